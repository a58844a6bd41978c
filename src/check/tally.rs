//! How often each pair of vertices has been used.

use std::ops::Range;
use std::slice::ChunksExact;

use rustc_hash::FxHashMap;

use super::{Block, Blocks};
use crate::claim::{Claim, Form};
use crate::support::parallel;

const MAX_TABLE_BYTES: usize = 64 << 20;
const ROWS_A_BATCH: usize = 128;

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
        let count = |positions: &Range<usize>| {
            let mut table = vec![0; if is_dense { cells } else { 0 }];
            // A fresh page that is read before it is written faults twice, and the second time stalls every thread.
            table.fill(std::hint::black_box(0));
            let mut tally = Self { order, is_directed, table, rest: FxHashMap::default() };
            for (first, vertices) in blocks.runs(positions.clone()) {
                if let Some(form) = first.form(claim) {
                    tally.add_blocks(form, vertices.chunks_exact(first.len()));
                }
            }
            tally
        };
        // Each share has a table of its own.
        let shares = if is_dense { blocks.shares(MAX_TABLE_BYTES / cells.max(1)) } else { blocks.shares(1) };
        parallel::map(&shares, count).into_iter().reduce(Self::merged).expect("there is always one share")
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
            if are_triangles && let &[u, v, w] = block {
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

    /// How many uses lie beyond the room that their pairs have.
    pub fn surplus(&self, room: impl Fn(usize, usize) -> u64 + Sync) -> u64 {
        let of_row = |u: usize| {
            let mut surplus = 0;
            for (v, &count) in self.table[self.row(u as u32)].iter().enumerate() {
                let uses = if count < u8::MAX { count.into() } else { self.get(u as u32, v as u32) };
                surplus += uses.saturating_sub(room(u, v));
            }
            surplus
        };
        if self.table.is_empty() {
            return self.rest.iter().map(|(&(u, v), &uses)| uses.saturating_sub(room(u as usize, v as usize))).sum();
        }
        let of_batch = |batch: usize| (ROWS_A_BATCH * batch..self.order).take(ROWS_A_BATCH).map(of_row).sum::<u64>();
        parallel::up_to(self.order.div_ceil(ROWS_A_BATCH), of_batch).into_iter().sum()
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
