//! The canonical order of blocks.

use rayon::prelude::*;

use super::{Blocks, Claim};

/// Writes each block at its least, then sorts the blocks within each class, and the classes.
pub fn sort(claim: &Claim, mut blocks: Blocks) -> Blocks {
    blocks.rewrite_each(|block| {
        claim.shapes.form(block.len()).iter().for_each(|form| form.make_least(block, claim.graph.is_directed));
    });
    let mut sorted = Blocks::default();
    if claim.factors.is_none() {
        // Comparing one word for the first three vertices spares most visits to the blocks themselves.
        let prefix =
            |block: &[u32]| (0..3).fold(0, |word, at| word << 21 | block.get(at).map_or(0, |&v| u64::from(v) + 1));
        let mut keys: Vec<(u64, usize)> = blocks.iter().map(prefix).zip(0..).collect();
        keys.par_sort_unstable_by_key(|&(prefix, _)| prefix);
        for run in keys.chunk_by_mut(|a, b| a.0 == b.0) {
            run.sort_unstable_by_key(|&(_, position)| blocks.get(position));
        }
        keys.iter().for_each(|&(_, position)| sorted.push(blocks.get(position)));
        return sorted;
    }
    let mut classes: Vec<Vec<&[u32]>> = blocks.classes().map(|class| blocks.within(class).collect()).collect();
    classes.iter_mut().for_each(|class| class.sort_unstable());
    classes.sort_unstable();
    for class in classes {
        class.iter().for_each(|block| sorted.push(block));
        sorted.end_class();
    }
    sorted
}
