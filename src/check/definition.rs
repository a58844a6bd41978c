//! The checker: what it means for blocks to satisfy a claim.
//!
//! It is given every block, after the group has done its work, and a place in the graph for each vertex.
//! It trusts neither. Whatever is wrong, `diagnose` puts into words.

use std::ops::Range;

use super::Blocks;
use super::tally::{self, Tally};
use crate::claim::{Claim, Factors, Family, Graph};
use crate::support::parallel;

/// Whether the blocks are a decomposition as claimed, when vertex `v` stands at `places[v]`.
pub fn holds(claim: &Claim, places: &[u32], blocks: &Blocks) -> bool {
    let order = claim.graph.order() as usize;
    // The vertices are those of the graph, one to one.
    if places.len() != order || !Stamps::new(order).all_differ(places) {
        return false;
    }
    !parallel::map(&blocks.shares(usize::MAX), |share| have_their_shapes(claim, blocks, share.clone())).contains(&false)
        && have_their_numbers(claim, blocks)
        && use_each_edge_once(claim, places, blocks)
        && claim.factors.as_ref().is_none_or(|factors| form_factors(factors, &claim.graph, places, blocks))
}

/// Each block has a shape that the claim allows, and different vertices of the graph.
fn have_their_shapes(claim: &Claim, blocks: &Blocks, share: Range<usize>) -> bool {
    let mut stamps = Stamps::new(claim.graph.order() as usize);
    for (first, vertices) in blocks.runs(share) {
        if first.shape(claim).is_none() || !vertices.chunks_exact(first.len()).all(|block| stamps.all_differ(block)) {
            return false;
        }
    }
    true
}

/// There are as many blocks of each shape as claimed.
fn have_their_numbers(claim: &Claim, blocks: &Blocks) -> bool {
    for (position, shape) in claim.shapes.all().iter().enumerate() {
        let found = || blocks.iter().filter(|block| block.shape(claim) == Some(position)).count();
        if shape.count.is_some_and(|count| count != found() as u64) {
            return false;
        }
    }
    true
}

/// The uses add up to all the edges, or to those of a packing, and no pair is used more often than the graph has it.
/// In a covering, the uses that the graph has no room for add up to the excess.
fn use_each_edge_once(claim: &Claim, places: &[u32], blocks: &Blocks) -> bool {
    let graph = &claim.graph;
    let host = claim.graph.host();
    let tally = Tally::of(claim, places.len(), blocks);
    let surplus = match graph.family {
        // No block has a loop. To ask the host of each pair would be a quarter of the time for a triple system.
        Family::Complete(_) => tally.surplus(|_, _| graph.copies),
        _ => tally.surplus(|u, v| host.between(places[u], places[v])),
    };
    tally::edges_in(claim, blocks) == graph.edges() && surplus == graph.excess.max(0) as u64
}

/// Every block is in a class, the blocks of a class are disjoint, and the classes have the claimed types.
fn form_factors(factors: &Factors, graph: &Graph, places: &[u32], blocks: &Blocks) -> bool {
    let order = places.len();
    let holes = if factors.has_frame() { graph.frame_holes() } else { Vec::new() };
    let mut stamps = Stamps::new(order);
    let mut found = vec![0; factors.types().len()];
    for class in blocks.classes() {
        let vertices: Vec<u32> =
            blocks.within(class.clone()).flatten().map(|&vertex| places[vertex as usize]).collect();
        if !stamps.all_differ(&vertices) {
            return false;
        }
        let mut sizes: Vec<u64> = blocks.within(class).map(|block| block.len() as u64).collect();
        sizes.sort_unstable();
        let is_lacked = |hole: &Range<u64>| {
            vertices.len() as u64 + hole.end - hole.start == order as u64
                && !hole.clone().any(|place| stamps.has(place))
        };
        match factors.position(&sizes, holes.iter().any(is_lacked), vertices.len() == order) {
            Some(position) => found[position] += 1,
            None if factors.types().is_empty() && vertices.len() == order => {}
            None => return false,
        }
    }
    blocks.classes().map(|class| class.len()).sum::<usize>() == blocks.len()
        && factors.types().iter().zip(found).all(|(claimed, found)| claimed.count.is_none_or(|count| count == found))
}

/// For each number below a bound, the last list that it was seen in.
struct Stamps {
    last_seen: Vec<u64>,
    lists: u64,
}

impl Stamps {
    fn new(bound: usize) -> Self {
        Self { last_seen: vec![0; bound], lists: 0 }
    }

    /// Whether the last list had this number.
    fn has(&self, number: u64) -> bool {
        self.last_seen[number as usize] == self.lists
    }

    /// Whether the numbers are all below the bound, and all different.
    fn all_differ(&mut self, numbers: &[u32]) -> bool {
        self.lists += 1;
        for &number in numbers {
            match self.last_seen.get_mut(number as usize) {
                Some(seen) if *seen != self.lists => *seen = self.lists,
                _ => return false,
            }
        }
        true
    }
}
