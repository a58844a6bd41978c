//! Edge-disjoint cycles, and the edges that they leave.
//!
//! Vertices are numbered through all three parts, each part starting at a multiple of 64, so that
//! a vertex's neighbours in one part are whole words of its bit set.

use std::ops::Range;

use crate::graph::{Cycle, Part, Triple, Vertex};
use crate::solve::{cycles_due, singleton_of};

pub type Walk = [usize; 5];

pub struct Packing {
    /// The vertices of each part.
    pub parts: [Range<usize>; 3],
    /// How many more cycles of each singleton type are needed.
    pub due: [usize; 3],
    words_a_row: usize,
    leave: Vec<u64>,
    /// Added to an edge's greater end (wrapping), the entry for its lesser end gives its owner's slot.
    owner_rows: Vec<usize>,
    owners: Vec<u32>,
    cycles: Vec<[u16; 5]>,
}

pub fn steps(walk: Walk) -> [(usize, usize); 5] {
    let [a, b, c, d, e] = walk;
    [(a, b), (b, c), (c, d), (d, e), (e, a)]
}

impl Packing {
    pub fn empty(triple: Triple) -> Self {
        let mut next = 0;
        let parts = Part::ALL.map(|part| {
            let vertices = next..next + triple.size(part);
            next = vertices.end.next_multiple_of(64);
            vertices
        });
        let (order, words_a_row) = (parts[2].end, next / 64);

        let mut leave = vec![0; order * words_a_row];
        for part in &parts {
            let mut row = vec![0u64; words_a_row];
            for neighbour in parts.iter().filter(|&other| other != part).flat_map(Range::clone) {
                row[neighbour / 64] |= 1 << (neighbour % 64);
            }
            for vertex in part.clone() {
                leave[vertex * words_a_row..][..words_a_row].copy_from_slice(&row);
            }
        }

        let mut owner_rows = vec![0; order];
        let mut slots: usize = 0;
        for (part, later) in parts.iter().zip(&parts[1..]) {
            for vertex in part.clone() {
                owner_rows[vertex] = slots.wrapping_sub(later.start);
                slots += order - later.start;
            }
        }
        let due = cycles_due(triple);
        let cycles = Vec::with_capacity(due.iter().sum());
        Self { parts, due, words_a_row, leave, owner_rows, owners: vec![0; slots], cycles }
    }

    /// One more than the greatest vertex number.
    pub fn order(&self) -> usize {
        self.parts[2].end
    }

    pub fn part_of(&self, vertex: usize) -> usize {
        usize::from(vertex >= self.parts[1].start) + usize::from(vertex >= self.parts[2].start)
    }

    pub fn singleton(&self, cycle: Walk) -> usize {
        singleton_of(cycle.map(|vertex| self.part_of(vertex)))
    }

    pub fn is_complete(&self) -> bool {
        self.due == [0; 3]
    }

    /// A vertex's neighbours in the leave, as a bit set.
    pub fn leave_row(&self, vertex: usize) -> &[u64] {
        &self.leave[vertex * self.words_a_row..][..self.words_a_row]
    }

    pub fn is_uncovered(&self, u: usize, v: usize) -> bool {
        self.leave[u * self.words_a_row + v / 64] >> (v % 64) & 1 == 1
    }

    /// The position of the cycle that covers an edge.
    pub fn owner(&self, u: usize, v: usize) -> usize {
        self.owners[self.owner_slot(u, v)] as usize
    }

    pub fn cycle(&self, position: usize) -> Walk {
        self.cycles[position].map(usize::from)
    }

    /// Adds a cycle of the leave.
    #[inline]
    pub fn add(&mut self, cycle: Walk) {
        self.cycles.push([0; 5]);
        self.place(self.cycles.len() - 1, cycle);
    }

    /// Puts a cycle in the place of another, whose edges it may use.
    pub fn exchange(&mut self, position: usize, cycle: Walk) {
        self.release(position);
        self.place(position, cycle);
    }

    pub fn remove(&mut self, position: usize) {
        self.release(position);
        self.cycles.swap_remove(position);
        if position < self.cycles.len() {
            self.record_owner(position, self.cycle(position));
        }
    }

    pub fn into_cycles(self) -> Vec<Cycle> {
        let vertex = |number: u16| {
            let part = self.part_of(number.into());
            Vertex::new(Part::ALL[part], usize::from(number) - self.parts[part].start)
        };
        self.cycles.iter().map(|cycle| Cycle(cycle.map(vertex))).collect()
    }

    #[inline]
    fn place(&mut self, position: usize, cycle: Walk) {
        self.due[self.singleton(cycle)] -= 1;
        self.cycles[position] = cycle.map(|vertex| vertex as u16);
        self.toggle(cycle);
        self.record_owner(position, cycle);
    }

    fn release(&mut self, position: usize) {
        let cycle = self.cycle(position);
        self.due[self.singleton(cycle)] += 1;
        self.toggle(cycle);
    }

    #[inline]
    fn toggle(&mut self, cycle: Walk) {
        for (u, v) in steps(cycle) {
            self.leave[u * self.words_a_row + v / 64] ^= 1 << (v % 64);
            self.leave[v * self.words_a_row + u / 64] ^= 1 << (u % 64);
        }
    }

    #[inline]
    fn record_owner(&mut self, position: usize, cycle: Walk) {
        for (u, v) in steps(cycle) {
            let slot = self.owner_slot(u, v);
            self.owners[slot] = position as u32;
        }
    }

    fn owner_slot(&self, u: usize, v: usize) -> usize {
        self.owner_rows[u.min(v)].wrapping_add(u.max(v))
    }
}
