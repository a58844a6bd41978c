//! What the cycles that are still to be placed need of the unused edges. The climb makes no move that denies it.
//!
//! - A vertex with 2d unused edges needs d more cycles.
//! - Every odd cycle needs an edge that misses a given part, since the edges at a part form a bipartite graph.

use std::cmp::Reverse;
use std::ops::Range;

use crate::claim::Graph;
use crate::support::random::Random;

const MANY_VERTICES: usize = 500;

pub struct Needs {
    /// Each length, with how many cycles of it are still to be placed.
    lengths: Vec<(usize, u64)>,
    pub cycles: u64,
    /// For each vertex, how many more cycles it must lie on; and for each such number, how many vertices have it.
    visits: Vec<u32>,
    with_visits: Vec<u32>,
    /// The vertices that have unused edges, and where each is in that list.
    live: Vec<u32>,
    positions: Vec<u32>,
    /// The three parts of a tripartite graph, or the largest of another multipartite one.
    pub parts: Vec<PartNeeds>,
}

pub struct PartNeeds {
    pub vertices: Range<u32>,
    /// The unused edges that miss it, less one for each odd cycle that is still to be placed.
    pub spare: i64,
}

impl Needs {
    pub fn new(graph: &Graph, lengths: Vec<(usize, u64)>) -> Self {
        let visits: Vec<u32> = graph.host().degrees().iter().map(|&degree| (degree / 2) as u32).collect();
        let mut with_visits = vec![0; visits.iter().max().map_or(0, |&most| most as usize + 1)];
        for &count in visits.iter() {
            with_visits[count as usize] += 1;
        }
        let odd: u64 = lengths.iter().map(|&(length, count)| length as u64 % 2 * count).sum();
        let sizes = graph.parts().unwrap_or_default();
        let watched = if sizes.len() == 3 { 3 } else { usize::from(sizes.last().is_some_and(|&largest| largest > 1)) };
        let mut end = visits.len() as u32;
        let part = |&size: &u64| {
            let vertices = end - size as u32..end;
            end = vertices.start;
            PartNeeds {
                spare: (graph.edges() - 2 * size * u64::from(visits[end as usize])) as i64 - odd as i64,
                vertices,
            }
        };
        let parts = sizes.iter().rev().take(watched).map(part).collect();
        let cycles = lengths.iter().map(|&(_, count)| count).sum();
        let live = Vec::from_iter(0..visits.len() as u32);
        Self { lengths, cycles, visits, with_visits, positions: live.clone(), live, parts }
    }

    /// The length to try next. Long cycles are the hardest to place late, so they mostly go first.
    pub fn some_length(&self, random: &mut Random) -> usize {
        let mut open = self.lengths.iter().filter(|&&(_, count)| count > 0).map(|&(length, _)| length);
        let skipped =
            if self.lengths.len() > 1 && random.below(4) == 0 { random.below(open.clone().count()) } else { 0 };
        open.nth_back(skipped).expect("a cycle is still to be placed")
    }

    /// The busiest of a few. In a large graph, more of them keep the unused edges evenly spread, which saves exchanges.
    pub fn some_live_vertex(&self, random: &mut Random) -> u32 {
        let draws = if self.live.len() > MANY_VERTICES { 8 } else { 2 };
        let drawn = (0..draws).map(|_| self.live[random.below(self.live.len())]);
        drawn.min_by_key(|&vertex| Reverse(self.visits[vertex as usize])).expect("some were drawn")
    }

    /// The vertices that must lie on every cycle that is still to be placed.
    pub fn urgent(&self) -> impl Iterator<Item = u32> {
        let candidates = if self.urgent_count() > 0 { &self.live[..] } else { &[] };
        candidates.iter().copied().filter(|&vertex| self.is_urgent(vertex))
    }

    pub fn is_urgent(&self, vertex: u32) -> bool {
        u64::from(self.visits[vertex as usize]) == self.cycles
    }

    fn urgent_count(&self) -> usize {
        self.with_visits.get(self.cycles as usize).map_or(0, |&count| count as usize)
    }

    pub fn allow(&self, cycle: &[u32]) -> bool {
        let urgent = self.urgent_count();
        (urgent == 0 || cycle.iter().filter(|&&vertex| self.is_urgent(vertex)).count() == urgent)
            && self.parts.iter().all(|part| part.spent_by(cycle) <= part.spare)
    }

    pub fn place(&mut self, cycle: &[u32]) {
        self.count(cycle, -1);
        for &vertex in cycle.iter().filter(|&&vertex| self.visits[vertex as usize] == 0) {
            let position = self.positions[vertex as usize];
            self.live.swap_remove(position as usize);
            if let Some(&moved) = self.live.get(position as usize) {
                self.positions[moved as usize] = position;
            }
        }
    }

    pub fn withdraw(&mut self, cycle: &[u32]) {
        for &vertex in cycle.iter().filter(|&&vertex| self.visits[vertex as usize] == 0) {
            self.positions[vertex as usize] = self.live.len() as u32;
            self.live.push(vertex);
        }
        self.count(cycle, 1);
    }

    fn count(&mut self, cycle: &[u32], change: i32) {
        for &vertex in cycle {
            let visits = &mut self.visits[vertex as usize];
            self.with_visits[*visits as usize] -= 1;
            *visits = visits.wrapping_add_signed(change);
            self.with_visits[*visits as usize] += 1;
        }
        for part in &mut self.parts {
            part.spare += i64::from(change) * part.spent_by(cycle);
        }
        let counts = self.lengths.iter_mut().filter(|(length, _)| *length == cycle.len()).map(|(_, count)| count);
        for count in counts.chain([&mut self.cycles]) {
            *count = count.wrapping_add_signed(change.into());
        }
    }
}

impl PartNeeds {
    #[inline]
    pub fn has(&self, vertex: u32) -> bool {
        vertex.wrapping_sub(self.vertices.start) < self.vertices.end - self.vertices.start
    }

    /// The edges of a cycle that miss it, but for the one that an odd cycle needs.
    fn spent_by(&self, cycle: &[u32]) -> i64 {
        (cycle.len() / 2 * 2 - 2 * cycle.iter().filter(|&&vertex| self.has(vertex)).count()) as i64
    }
}
