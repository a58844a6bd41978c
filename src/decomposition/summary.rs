//! What is known of a verified decomposition once its blocks have been put aside.

use std::collections::BTreeSet;

use super::Decomposition;
use crate::check::Checked;
use crate::claim::{Claim, Triple};

#[derive(Clone)]
pub struct Summary {
    pub claim: Claim,
    /// The numbers of blocks and of classes, once developed.
    pub blocks: usize,
    pub classes: usize,
    /// The base blocks or base classes, or without a group all of them.
    pub listed: usize,
    /// The numbers of vertices that its blocks have.
    pub block_sizes: BTreeSet<usize>,
    /// Of the claimed group, if that can be counted quickly.
    pub group_order: Option<usize>,
    /// The graph and the singleton counts, for 5-cycles in the published format.
    pub five_cycles: Option<(Triple, [u64; 3])>,
}

impl Summary {
    pub fn of(decomposition: &Decomposition) -> Self {
        match decomposition.five_cycles() {
            Some(certificate) => Self::of_five_cycles(certificate.triple(), certificate.singleton_counts()),
            None => decomposition.with_blocks(Self::of_design),
        }
    }

    pub fn of_five_cycles(triple: Triple, singleton_counts: [u64; 3]) -> Self {
        let blocks = (triple.edges() / 5) as usize;
        Self {
            claim: Claim::tripartite(triple, 5),
            blocks,
            classes: 0,
            listed: blocks,
            block_sizes: BTreeSet::from([5]),
            group_order: None,
            five_cycles: Some((triple, singleton_counts)),
        }
    }

    pub fn of_design(design: &Checked) -> Self {
        let blocks = design.block_count();
        let classes = design.class_count();
        let listed = design.base().units().count();
        let mut block_sizes = BTreeSet::new();
        for block in design.base().iter() {
            if block_sizes.last() != Some(&block.len()) {
                block_sizes.insert(block.len());
            }
        }
        let group_order = design.claim().group.as_ref().and_then(|_| design.group_order());
        Self { claim: design.claim().clone(), blocks, classes, listed, block_sizes, group_order, five_cycles: None }
    }

    pub fn triple(&self) -> Option<Triple> {
        self.five_cycles.map(|(triple, _)| triple)
    }

    /// About what its decomposition takes.
    pub fn bytes_in_memory(&self) -> u64 {
        if self.five_cycles.is_some() { 2 * self.edges() } else { 8 * self.edges() + 200 * self.claim.graph.order() }
    }

    pub fn edges(&self) -> u64 {
        self.claim.graph.edges()
    }
}
