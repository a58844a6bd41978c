//! The way of a listing to the checker, and what comes of it.

use super::develop::{self, Developed};
use super::diagnose::Diagnosis;
use super::{Blocks, Claim, Label, Listing, check, places, sorting, tally};
use crate::support::error::{Error, Result};

/// Blocks that the checker has accepted. Nothing else makes one.
#[derive(Clone)]
pub struct Checked {
    claim: Claim,
    labels: Vec<Label>,
    places: Vec<u32>,
    /// As listed or, under a group, the least of each orbit.
    base: Blocks,
    block_count: usize,
    class_count: usize,
}

impl Listing {
    pub fn check(mut self, claim: &Claim) -> Result<Checked> {
        if self.blocks.is_empty() {
            return Err(Error::invalid("no blocks were found"));
        }
        self.put_labels_in_order(claim)?;
        let mut diagnosis = Diagnosis { claim, listing: &self, permutations: &[], developed: None };
        if claim.group.is_some() {
            // A mistyped base block is best named before it has hundreds of images.
            Error::if_any(diagnosis.of_listed())?;
        }
        let permutations = develop::permutations(claim, &self.labels)?;
        let developed = claim.group.as_ref().map(|_| develop::develop(claim, &permutations, &self.blocks));
        let developed = developed.transpose().map_err(|(position, error)| match self.line(position) {
            Some(line) => error.at(line),
            None => error,
        })?;
        let blocks = developed.as_ref().map_or(&self.blocks, |developed| &developed.blocks);
        // Counts that differ are refused anyway, and finding places could then be long work.
        let counts_agree =
            self.labels.len() as u64 == claim.graph.order() && tally::edges_in(claim, blocks) == claim.graph.edges();
        let places = counts_agree.then(|| places::propose(claim, &self.labels, blocks).ok()).flatten();
        let Some(places) = places.filter(|places| check::holds(claim, places, blocks)) else {
            (diagnosis.permutations, diagnosis.developed) = (&permutations, developed.as_ref());
            return Err(diagnosis.problems().into());
        };
        let (block_count, class_count) = (blocks.len(), blocks.classes().len());
        let base = developed.map_or(self.blocks, |Developed { least, .. }| least);
        Ok(Checked { claim: claim.clone(), labels: self.labels, places, base, block_count, class_count })
    }
}

impl Checked {
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// In their order: vertex `v` has the label at position `v`.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Where each vertex stands in the graph.
    pub fn places(&self) -> &[u32] {
        &self.places
    }

    /// The base blocks or, without a group, all the blocks.
    pub fn base(&self) -> &Blocks {
        &self.base
    }

    /// The number of blocks, once developed.
    pub fn block_count(&self) -> usize {
        self.block_count
    }

    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// The same blocks, each at its least and all in order.
    pub fn sorted(self) -> Self {
        Self { base: sorting::sort(&self.claim, self.base), ..self }
    }
}
