//! The canonical order of blocks.

use rayon::prelude::*;

use crate::check::{BATCH, Block, Blocks};
use crate::claim::Claim;

/// Writes each block at its least, then sorts the blocks within each class, and the classes.
pub fn sort(claim: &Claim, mut blocks: Blocks) -> Blocks {
    blocks.rewrite_each(|mark, vertices| claim.make_least(mark, vertices));
    let mut sorted = Blocks::default();
    if claim.factors.is_none() {
        for block in in_order(&blocks, claim).map(|position| blocks.get(position)) {
            sorted.push(block.mark, &block);
        }
        return sorted;
    }
    let mut classes: Vec<Vec<Block<'_>>> = blocks.classes().map(|class| blocks.within(class).collect()).collect();
    for class in classes.iter_mut() {
        class.sort_unstable();
    }
    classes.sort_unstable();
    for class in classes {
        for block in class {
            sorted.push(block.mark, &block);
        }
        sorted.end_class();
    }
    sorted
}

/// The positions of the blocks, least block first. It sorts words that hold a block's mark and as many of its first vertices
/// as fit above its position, which spares most visits to the blocks themselves.
fn in_order(blocks: &Blocks, claim: &Claim) -> impl Iterator<Item = usize> {
    let mark_bits = if claim.shapes.need_marks() { u8::BITS } else { 0 };
    let vertex_bits = claim.graph.order().ilog2() + 1;
    let position_bits = blocks.len().max(1).ilog2() + 1;
    let fitting = ((u64::BITS - mark_bits - position_bits) / vertex_bits) as usize;
    let key = |position: usize| {
        let block = blocks.get(position);
        let mut first = u64::from(block.mark.0);
        for at in 0..fitting {
            first = first << vertex_bits | block.get(at).map_or(0, |&vertex| u64::from(vertex) + 1);
        }
        first << position_bits | position as u64
    };
    let position = move |key: u64| (key & ((1 << position_bits) - 1)) as usize;
    let mut keys: Vec<u64> = (0..blocks.len()).into_par_iter().with_min_len(BATCH).map(key).collect();
    keys.par_sort_unstable();
    for run in keys.chunk_by_mut(|a, b| a >> position_bits == b >> position_bits) {
        run.sort_unstable_by_key(|&key| blocks.get(position(key)));
    }
    keys.into_iter().map(position)
}
