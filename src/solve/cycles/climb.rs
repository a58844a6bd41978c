//! Stinson's hill climbing, for cycles of any length.
//!
//! A move walks along unused edges until one more edge would close a cycle. If that edge is unused too, the packing has
//! gained a cycle. If not, the cycle that has it gives way, and the leave has changed, so no move loses anything.

use super::leave::{Leave, pick};
use super::needs::Needs;
use crate::check::Blocks;
use crate::claim::{Graph, Mark};
use crate::support::random::Random;

/// After this many tries with no move, a cycle is taken out.
const PATIENCE: u64 = 12;

pub fn search(
    graph: &Graph,
    wanted: Vec<(usize, u64)>,
    seed: u64,
    most_tries: u64,
    progress: &dyn Fn(u64),
) -> Option<Blocks> {
    let longest = wanted.iter().map(|&(length, _)| length).max()?;
    let leave = Leave::of(graph);
    let needs = Needs::new(graph, wanted);
    let count = needs.cycles as usize;
    let mut packing = Partial {
        vertices: vec![0; (count + 1) * longest],
        lengths: vec![0; count + 1],
        vacant: (1..=count as u32).rev().collect(),
        longest,
        path: Vec::new(),
        on_path: vec![0; leave.words],
        urgent: vec![0; leave.words],
        order: graph.order() as usize,
        leave,
        needs,
        random: Random::new(seed),
    };
    let mut idle = 0;
    let mut fewest = u64::MAX;
    let mut since_fewest = 0;
    for tries in 0..most_tries {
        idle = if packing.try_move() { 0 } else { idle + 1 };
        if packing.needs.cycles == 0 {
            let mut blocks = Blocks::default();
            for cycle in 1..=count as u32 {
                blocks.push(Mark::NONE, packing.cycle(cycle));
            }
            return Some(blocks);
        }
        (fewest, since_fewest) =
            if packing.needs.cycles < fewest { (packing.needs.cycles, 0) } else { (fewest, since_fewest + 1) };
        // Exchanges can go round in a circle, which counts as no move either.
        if idle >= PATIENCE || since_fewest % (100 * PATIENCE) == 100 * PATIENCE - 1 {
            packing.take_one_out();
            idle = 0;
        }
        if tries % (1 << 14) == 0 {
            progress(graph.edges() - graph.edges() * fewest / count as u64);
        }
    }
    None
}

struct Partial<'a> {
    leave: Leave<'a>,
    needs: Needs,
    random: Random,
    order: usize,
    /// Each cycle's number gives it room for `longest` vertices.
    vertices: Vec<u32>,
    lengths: Vec<u32>,
    longest: usize,
    vacant: Vec<u32>,
    path: Vec<u32>,
    /// Sets of vertices.
    on_path: Vec<u64>,
    urgent: Vec<u64>,
}

fn flip(set: &mut [u64], vertex: u32) {
    set[vertex as usize / 64] ^= 1 << (vertex % 64);
}

fn edges(cycle: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    cycle.iter().copied().zip(cycle[1..].iter().chain(&cycle[..1]).copied())
}

impl Partial<'_> {
    fn cycle(&self, number: u32) -> &[u32] {
        &self.vertices[number as usize * self.longest..][..self.lengths[number as usize] as usize]
    }

    /// Wanders with a path of some wanted length until it can be closed.
    fn try_move(&mut self) -> bool {
        let length = self.needs.some_length(&mut self.random);
        for vertex in self.path.drain(..) {
            flip(&mut self.on_path, vertex);
        }
        self.urgent.fill(0);
        for vertex in self.needs.urgent() {
            flip(&mut self.urgent, vertex);
        }
        let start = self.needs.some_live_vertex(&mut self.random);
        self.path.push(start);
        flip(&mut self.on_path, start);
        // A long path is too dear to give up for an exchange as soon as it is found.
        let mut changes = 0;
        let first_exchange = length / 2;
        while changes < 8 + 4 * length {
            if self.path.len() < length && self.extend(length) {
                continue;
            }
            if self.path.len() == length && self.close(changes >= first_exchange) {
                return true;
            }
            changes += 1;
            self.change_path(length);
        }
        false
    }

    /// Adds a vertex: if it can, one that closes the cycle, or one that the cycle must have.
    fn extend(&mut self, length: usize) -> bool {
        let first = self.path[0];
        let last = self.path[self.path.len() - 1];
        // Once the path has spent what a part can spare, every other vertex must be in that part.
        let mut allowed = 0..self.order as u32;
        for part in self.needs.parts.iter().filter(|part| part.spare < length as i64 && !part.has(last)) {
            let spent = self.path.windows(2).filter(|edge| !part.has(edge[0]) && !part.has(edge[1])).count();
            if spent as i64 >= part.spare + length as i64 % 2 {
                allowed = allowed.start.max(part.vertices.start)..allowed.end.min(part.vertices.end);
            }
        }
        let below = |bound: u32, word: usize| u64::MAX.unbounded_shr((64 * word as u32 + 64).saturating_sub(bound));
        let onward = self.leave.onward(last);
        let is_restricted = allowed.len() < self.order;
        let open = |word: usize| {
            let range = if is_restricted { below(allowed.end, word) & !below(allowed.start, word) } else { u64::MAX };
            !self.on_path[word] & range
        };
        let liked = if self.path.len() + 1 == length {
            Some(self.leave.backward(first))
        } else {
            (self.needs.cycles <= self.order as u64 && self.random.below(8) > 0).then_some(&self.urgent[..])
        };
        let next = liked.and_then(|liked| pick(onward, |word| open(word) & liked[word], &mut self.random));
        let Some(next) = next.or_else(|| pick(onward, open, &mut self.random)) else { return false };
        self.path.push(next);
        flip(&mut self.on_path, next);
        true
    }

    /// Gives the path another end: by turning it round, by Pósa's rotation, or by dropping a vertex.
    fn change_path(&mut self, length: usize) {
        if !self.leave.is_directed && self.random.below(3) == 0 {
            self.path.reverse();
        }
        let is_full = self.path.len() == length;
        if self.random.below(if is_full { 2 } else { 8 }) > 0 && self.rotate() || self.path.len() == 1 {
            return;
        }
        let is_first = is_full && (!self.needs.is_urgent(self.path[0]) || self.random.below(2) == 0);
        let dropped = self.path.remove(if is_first { 0 } else { self.path.len() - 1 });
        flip(&mut self.on_path, dropped);
    }

    /// Leads the last vertex back into the path, and opens the path at another edge.
    fn rotate(&mut self) -> bool {
        let last = self.path.len() - 1;
        let Some(entry) = self.some_position_after(last, 0..last.saturating_sub(usize::from(!self.leave.is_directed)))
        else {
            return false;
        };
        if !self.leave.is_directed {
            self.path[entry + 1..].reverse();
        } else if entry == 0 {
            self.path.rotate_left(1 + self.random.below(last));
        } else {
            // Arcs cannot be turned, so the vertex before the entry needs a way into the loop that was closed.
            let Some(exit) = self.some_position_after(entry - 1, entry + 1..last + 1) else { return false };
            self.path[entry..].rotate_left(exit - entry);
        }
        true
    }

    /// One of some positions of the path, to which an unused edge leads from the vertex at `from`.
    fn some_position_after(&mut self, from: usize, among: std::ops::Range<usize>) -> Option<usize> {
        let mut positions = among.filter(|&position| self.leave.is_unused(self.path[from], self.path[position]));
        positions.nth(self.random.below(positions.clone().count()))
    }

    fn close(&mut self, may_exchange: bool) -> bool {
        let from = self.path[self.path.len() - 1];
        let to = self.path[0];
        let is_same_pair = self.path.len() == 2 && !self.leave.is_directed;
        let is_unused = if is_same_pair { self.leave.unused(from, to) > 1 } else { self.leave.is_unused(from, to) };
        let path = std::mem::take(&mut self.path);
        let mut is_placed = is_unused && self.needs.allow(&path);
        if !is_unused
            && may_exchange
            && let Some(owner) = self.leave.owner(from, to, &mut self.random)
        {
            let other = self.cycle(owner).to_vec();
            self.needs.withdraw(&other);
            is_placed = self.needs.allow(&path) && (other.len() <= path.len() || self.random.below(4) == 0);
            self.needs.place(&other);
            if is_placed {
                self.take_out(owner);
            }
        }
        if is_placed {
            let number = self.vacant.pop().expect("a cycle is still to be placed");
            self.vertices[number as usize * self.longest..][..path.len()].copy_from_slice(&path);
            self.lengths[number as usize] = path.len() as u32;
            for (from, to) in edges(&path) {
                self.leave.take(from, to, number);
            }
            self.needs.place(&path);
        }
        self.path = path;
        is_placed
    }

    fn take_out(&mut self, number: u32) {
        let cycle = self.cycle(number).to_vec();
        for (from, to) in edges(&cycle) {
            self.leave.release(from, to, number);
        }
        self.needs.withdraw(&cycle);
        self.vacant.push(number);
    }

    /// Takes out a cycle that touches an unused edge, if it can at two vertices.
    fn take_one_out(&mut self) {
        for attempt in 0..4 * self.order {
            let from = self.needs.some_live_vertex(&mut self.random);
            let to = if attempt < 4 {
                self.needs.some_live_vertex(&mut self.random)
            } else {
                self.random.below(self.order) as u32
            };
            if let Some(owner) = self.leave.owner(from, to, &mut self.random) {
                return self.take_out(owner);
            }
        }
    }
}
