//! The climbing phase: walk the leave, closing a cycle where possible and trading one where not.

use super::leave::{Walk, members, steps};
use super::packing::Packing;
use crate::support::random::Random;

/// Tries without a gain, for each vertex, before a cycle is given up. Only a gain resets the
/// clock: if swaps did, some triples would swap for ever.
const TRIES_BEFORE_KICK: usize = 8;
/// The walk stays in one component of the leave, so it starts afresh this often.
const TRIES_BEFORE_JUMP: usize = 64;

/// Whether the packing was completed within so many tries.
pub fn climb(packing: &mut Packing, random: &mut Random, tries: u64) -> bool {
    let kick_after = TRIES_BEFORE_KICK * packing.leave.parts.iter().map(ExactSizeIterator::len).sum::<usize>();
    let mut climber = Climber::new(packing, random);
    let mut path = None;
    let mut since_gain = 0;
    for _ in 0..tries {
        if climber.packing.leave.is_empty() {
            break;
        }
        since_gain += 1;
        if since_gain > kick_after {
            climber.kick();
            (since_gain, path) = (0, None);
        }
        let current = path.filter(|_| since_gain % TRIES_BEFORE_JUMP != 0).unwrap_or_else(|| {
            let start = climber.busy_vertex();
            climber.path_from(start)
        });
        path = if climber.gain(current) {
            since_gain = 0;
            None
        } else {
            Some(climber.swap_or_advance(current))
        };
    }
    climber.packing.leave.is_empty()
}

/// Three edges of the leave, none the same as the one before it.
type Path = [usize; 4];

struct Climber<'a> {
    packing: &'a mut Packing,
    random: &'a mut Random,
    /// The leave again: it is sparse by now, so a list gives a random neighbour faster than a bit set.
    neighbours: Vec<Vec<u16>>,
}

impl<'a> Climber<'a> {
    fn new(packing: &'a mut Packing, random: &'a mut Random) -> Self {
        let list = |vertex| members(packing.leave.row(vertex).iter().copied()).map(|member| member as u16).collect();
        let neighbours = (0..packing.leave.order()).map(list).collect();
        Self { packing, random, neighbours }
    }

    /// A vertex that the leave touches.
    fn busy_vertex(&mut self) -> usize {
        let start = self.random.below(self.neighbours.len());
        let mut vertices = (start..self.neighbours.len()).chain(0..start);
        vertices.find(|&vertex| !self.neighbours[vertex].is_empty()).expect("cycles are due, so edges are left")
    }

    /// A neighbour other than `previous`. Every degree in the leave is even, so there is one.
    fn next(&mut self, previous: usize, vertex: usize) -> usize {
        let list = &self.neighbours[vertex];
        let chosen = usize::from(list[self.random.below(list.len() - 1)]);
        let last = usize::from(list[list.len() - 1]);
        if chosen == previous { last } else { chosen }
    }

    fn path_from(&mut self, a: usize) -> Path {
        let b = usize::from(self.neighbours[a][self.random.below(self.neighbours[a].len())]);
        let c = self.next(a, b);
        [a, b, c, self.next(b, c)]
    }

    /// Adds a cycle if the path's ends have a common neighbour in the leave.
    fn gain(&mut self, [a, b, c, d]: Path) -> bool {
        let packing = &*self.packing;
        let closes = |&e: &usize| {
            packing.leave.contains(a, e)
                && a != d
                && e != b
                && e != c
                && packing.leave.due[packing.leave.singleton([a, b, c, d, e])] > 0
        };
        let Some(e) = self.neighbours[d].iter().map(|&e| usize::from(e)).find(closes) else { return false };
        self.packing.add([a, b, c, d, e]);
        for (u, v) in steps([a, b, c, d, e]) {
            self.unlink(u, v);
        }
        true
    }

    /// Takes a fourth edge, closes the cycle with a covered one and evicts that edge's owner, if
    /// the types allow. Returns the path to try next.
    fn swap_or_advance(&mut self, [a, b, c, d]: Path) -> Path {
        let e = self.next(c, d);
        let (cycle, packing) = ([a, b, c, d, e], &*self.packing);
        if packing.leave.part_of(a) == packing.leave.part_of(e) || a == d || b == e || packing.leave.contains(a, e) {
            return [b, c, d, e];
        }
        let owner = packing.owner(a, e);
        let evicted = packing.cycle(owner);
        let singleton = packing.leave.singleton(cycle);
        if packing.leave.due[singleton] == 0 && singleton != packing.leave.singleton(evicted) {
            return [b, c, d, e];
        }
        self.packing.exchange(owner, cycle);
        self.link_all(evicted);
        for (u, v) in steps(cycle) {
            self.unlink(u, v);
        }
        // Any new cycle of the leave runs through the evicted edges.
        let start = evicted[self.random.below(5)];
        self.path_from(start)
    }

    /// Gives up a cycle that touches the leave.
    fn kick(&mut self) {
        let vertex = self.busy_vertex();
        let part = (self.packing.leave.part_of(vertex) + 1 + self.random.below(2)) % 3;
        let other = self.packing.leave.parts[part].start + self.random.below(self.packing.leave.parts[part].len());
        if !self.packing.leave.contains(vertex, other) {
            let owner = self.packing.owner(vertex, other);
            self.link_all(self.packing.cycle(owner));
            self.packing.remove(owner);
        }
    }

    fn link_all(&mut self, cycle: Walk) {
        for (u, v) in steps(cycle) {
            self.neighbours[u].push(v as u16);
            self.neighbours[v].push(u as u16);
        }
    }

    fn unlink(&mut self, u: usize, v: usize) {
        for (vertex, neighbour) in [(u, v), (v, u)] {
            let list = &mut self.neighbours[vertex];
            let at = list.iter().position(|&found| usize::from(found) == neighbour);
            list.swap_remove(at.expect("the lists mirror the leave"));
        }
    }
}
