//! How often each pair of vertices has been used.

use std::ops::Range;
use std::slice::ChunksExact;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Block, Blocks};
use crate::claim::{Claim, Form};

const MAX_TABLE_BYTES: usize = 64 << 20;

pub struct Tally {
    order: usize,
    is_directed: bool,
    /// A byte for each pair, if the blocks are many enough to be worth it. Otherwise it is empty.
    table: Vec<u8>,
    /// What the table cannot hold.
    rest: FxHashMap<(u32, u32), u64>,
}

impl Tally {
    /// The tally of all the edges of some blocks.
    pub fn of(claim: &Claim, order: usize, blocks: &Blocks) -> Self {
        let is_directed = claim.graph.is_directed;
        let cells = if is_directed { order * order } else { order * (order + 1) / 2 };
        let is_dense = cells <= 32 * blocks.vertices().len() || cells as u64 <= 16 * edges_in(claim, blocks);
        let count = |positions: Range<usize>| {
            let table = vec![0; if is_dense { cells } else { 0 }];
            let mut tally = Self { order, is_directed, table, rest: FxHashMap::default() };
            for (first, vertices) in blocks.runs(positions) {
                if let Some(form) = first.form(claim) {
                    tally.add_blocks(form, vertices.chunks_exact(first.len()));
                }
            }
            tally
        };
        // Each share has a table of its own.
        let shares = if is_dense { blocks.shares(MAX_TABLE_BYTES / cells.max(1)) } else { blocks.shares(1) };
        shares.into_par_iter().map(count).reduce_with(Self::merged).expect("there is always one share")
    }

    fn merged(mut self, other: Self) -> Self {
        for (pair, count) in other.rest {
            *self.rest.entry(pair).or_default() += count;
        }
        for u in 0..self.order as u32 {
            let row = self.row(u);
            let own = &mut self.table[row.clone()];
            let more = &other.table[row];
            let mut most = 0;
            for (count, more) in own.iter().zip(more) {
                most = most.max(count.saturating_add(*more));
            }
            if most < u8::MAX {
                for (count, more) in own.iter_mut().zip(more) {
                    *count += more;
                }
                continue;
            }
            for (v, &more) in (0..).zip(more) {
                for _ in 0..more {
                    self.add(u, v);
                }
            }
        }
        self
    }

    /// The cells of the pairs (u, 0), (u, 1) and so on.
    fn row(&self, u: u32) -> Range<usize> {
        let start = self.locate(u, 0).1;
        start..start + if self.is_directed { self.order } else { u as usize + 1 }
    }

    fn add_blocks(&mut self, form: &Form, blocks: ChunksExact<'_, u32>) {
        // Triples are the commonest large designs, and a loop over three edges costs as much as counting them.
        let are_triangles = !self.is_directed && matches!(form, Form::Cycle | Form::Clique);
        for block in blocks {
            if let (&[u, v, w], true) = (block, are_triangles) {
                self.add(u, v);
                self.add(v, w);
                self.add(w, u);
            } else {
                form.for_each_edge(block, self.is_directed, |u, v| self.add(u, v));
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, u: u32, v: u32) {
        let (pair, cell) = self.locate(u, v);
        match self.table.get_mut(cell) {
            Some(count) if *count < u8::MAX => *count += 1,
            _ => self.add_to_rest(pair),
        }
    }

    #[cold]
    fn add_to_rest(&mut self, pair: (u32, u32)) {
        *self.rest.entry(pair).or_default() += 1;
    }

    /// How many uses there are within the room that each pair has, and how many beyond it.
    pub fn split(&self, room: impl Fn(usize, usize) -> u64 + Sync) -> (u64, u64) {
        let of_pair = |u: usize, v: usize, uses: u64| (uses.min(room(u, v)), uses.saturating_sub(room(u, v)));
        let add = |one: (u64, u64), other: (u64, u64)| (one.0 + other.0, one.1 + other.1);
        let of_row = |u: usize| {
            let mut sums = (0, 0);
            for (v, &count) in self.table[self.row(u as u32)].iter().enumerate() {
                sums =
                    add(sums, of_pair(u, v, if count < u8::MAX { count.into() } else { self.get(u as u32, v as u32) }));
            }
            sums
        };
        if self.table.is_empty() {
            self.rest.iter().map(|(&(u, v), &uses)| of_pair(u as usize, v as usize, uses)).fold((0, 0), add)
        } else {
            (0..self.order).into_par_iter().with_min_len(64).map(of_row).reduce(|| (0, 0), add)
        }
    }

    pub fn get(&self, u: u32, v: u32) -> u64 {
        let (pair, cell) = self.locate(u, v);
        self.table.get(cell).map_or(0, |&count| u64::from(count)) + self.rest.get(&pair).copied().unwrap_or(0)
    }

    #[inline]
    fn locate(&self, u: u32, v: u32) -> ((u32, u32), usize) {
        if self.is_directed {
            return ((u, v), u as usize * self.order + v as usize);
        }
        let low = u.min(v);
        let high = u.max(v);
        ((low, high), high as usize * (high as usize + 1) / 2 + low as usize)
    }
}

/// Visits the edges of a block. One that has none of the claim's shapes has none.
#[inline]
pub fn for_each_edge(claim: &Claim, block: Block<'_>, visit: impl FnMut(u32, u32)) {
    if let Some(form) = block.form(claim) {
        form.for_each_edge(&block, claim.graph.is_directed, visit);
    }
}

pub fn edges_of(claim: &Claim, block: Block<'_>) -> u64 {
    block.form(claim).map_or(0, |form| form.edges(block.len(), claim.graph.is_directed))
}

pub fn edges_in(claim: &Claim, blocks: &Blocks) -> u64 {
    if blocks.are_alike() {
        return edges_of(claim, blocks.get(0)) * blocks.len() as u64;
    }
    blocks.iter().map(|block| edges_of(claim, block)).sum()
}
