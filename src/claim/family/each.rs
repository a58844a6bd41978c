//! `factors = each`: every way to write the order of a graph as a sum of sizes of its blocks.

use crate::claim::Claim;

/// The sizes that the blocks of a factor may have, in ascending order.
fn sizes(claim: &Claim) -> Vec<u64> {
    let graph = &claim.graph;
    let least = if graph.is_directed || graph.copies > 1 || !claim.shapes.are_cycles() { 2 } else { 3 };
    (least..=graph.order()).filter(|&size| claim.shapes.has_size(size as usize)).collect()
}

/// The number of types, or some number above `most`. It counts partitions, taking in one size after another.
pub fn count(claim: &Claim, most: usize) -> usize {
    let order = claim.graph.order() as usize;
    let mut ways = vec![0_usize; order + 1];
    ways[0] = usize::from(order > 0);
    for size in sizes(claim).into_iter().map(|size| size as usize) {
        for sum in size..=order {
            ways[sum] = ways[sum].saturating_add(ways[sum - size]);
        }
        if ways[order] > most {
            break;
        }
    }
    ways[order]
}

/// The types in lexicographic order, each with its sizes ascending. They are made as they are asked for.
pub fn types(claim: &Claim) -> impl Iterator<Item = Vec<u64>> + Send + use<> {
    let sizes = if count(claim, 0) > 0 { sizes(claim) } else { Vec::new() };
    let mut left = claim.graph.order();
    // These two are positions in `sizes`.
    let mut chosen: Vec<usize> = Vec::new();
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            match sizes.get(next) {
                Some(&size) if size == left => {
                    next += 1;
                    return Some(chosen.iter().map(|&at| sizes[at]).chain([size]).collect());
                }
                Some(&size) if 2 * size <= left => {
                    chosen.push(next);
                    left -= size;
                }
                Some(&size) if size < left => next += 1,
                _ => {
                    let last = chosen.pop()?;
                    left += sizes[last];
                    next = last + 1;
                }
            }
        }
    })
}
