//! How often each pair of vertices has been used.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Blocks, Claim};

pub struct Tally {
    order: usize,
    is_directed: bool,
    /// A byte for each pair, if the blocks are many enough to be worth it. Otherwise it is empty.
    table: Vec<u8>,
    /// What the table cannot hold.
    rest: FxHashMap<(u32, u32), u64>,
}

impl Tally {
    /// An empty one, with room for the edges of some blocks.
    pub fn new(claim: &Claim, order: usize, blocks: &Blocks) -> Self {
        let is_directed = claim.graph.is_directed;
        let cells = if is_directed { order * order } else { order * (order + 1) / 2 };
        let is_dense = cells <= 32 * blocks.vertices().len() || cells as u64 <= 16 * edges_in(claim, blocks);
        Self { order, is_directed, table: vec![0; if is_dense { cells } else { 0 }], rest: FxHashMap::default() }
    }

    /// The tally of all the edges of some blocks.
    pub fn of(claim: &Claim, order: usize, blocks: &Blocks) -> Self {
        let mut tally = Self::new(claim, order, blocks);
        blocks.iter().for_each(|block| for_each_edge(claim, block, |u, v| _ = tally.add(u, v)));
        tally
    }

    /// Counts one more use, and returns how many there are now.
    #[inline]
    pub fn add(&mut self, u: u32, v: u32) -> u64 {
        let (pair, cell) = self.locate(u, v);
        match self.table.get_mut(cell) {
            Some(count) if *count < u8::MAX => {
                *count += 1;
                u64::from(*count)
            }
            _ => {
                *self.rest.entry(pair).or_default() += 1;
                self.get(u, v)
            }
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
        let (low, high) = (u.min(v), u.max(v));
        ((low, high), high as usize * (high as usize + 1) / 2 + low as usize)
    }
}

/// Visits the edges of a block. One of a size that the claim does not allow has none.
#[inline]
pub fn for_each_edge(claim: &Claim, block: &[u32], visit: impl FnMut(u32, u32)) {
    if let Some(form) = claim.shapes.form(block.len()) {
        form.for_each_edge(block, claim.graph.is_directed, visit);
    }
}

pub fn edges_of(claim: &Claim, block: &[u32]) -> u64 {
    claim.shapes.form(block.len()).map_or(0, |form| form.edges(block.len(), claim.graph.is_directed))
}

pub fn edges_in(claim: &Claim, blocks: &Blocks) -> u64 {
    (0..blocks.len()).into_par_iter().with_min_len(1 << 16).map(|position| edges_of(claim, blocks.get(position))).sum()
}
