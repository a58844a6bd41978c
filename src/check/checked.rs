//! Blocks that the checker has accepted, and the only way to get them.

use super::develop::{self, Developed};
use super::{Blocks, definition};
use crate::claim::{Claim, Label};
use crate::support::error::Error;

/// Blocks that the checker has accepted. Nothing else makes one.
#[derive(Clone)]
pub struct Checked {
    claim: Claim,
    labels: Vec<Label>,
    places: Vec<u32>,
    /// As listed or, under a group, the least of each orbit.
    base: Blocks,
    /// Under a group, the base blocks as they were listed.
    listed: Option<Blocks>,
    block_count: usize,
    class_count: usize,
}

/// Why there is no `Checked`.
pub enum Refusal {
    /// The group cannot act, or cannot develop the listed block at this position.
    Group(Option<usize>, Error),
    /// The blocks, which are these once developed, do not satisfy the claim.
    Blocks(Option<Box<Developed>>),
}

impl Checked {
    /// Develops the listed blocks, asks where the vertices stand in the graph, and decides.
    /// The labels ascend, and have all their images. `listed` is taken only if it is accepted.
    pub fn new(
        claim: &Claim,
        labels: &[Label],
        listed: &mut Blocks,
        propose_places: impl FnOnce(&Blocks) -> Option<Vec<u32>>,
    ) -> Result<Self, Refusal> {
        let mut developed = None;
        if claim.group.is_some() {
            let permutations = develop::permutations(claim, labels).map_err(|error| Refusal::Group(None, error))?;
            let images = develop::develop(claim, &permutations, listed);
            developed = Some(images.map_err(|(position, error)| Refusal::Group(Some(position), error))?);
        }
        let blocks = developed.as_ref().map_or(&*listed, |developed| &developed.blocks);
        let Some(places) = propose_places(blocks).filter(|places| definition::holds(claim, places, blocks)) else {
            return Err(Refusal::Blocks(developed.map(Box::new)));
        };
        let block_count = blocks.len();
        let class_count = blocks.classes().len();
        let (base, listed) = match developed {
            Some(developed) => (developed.least, Some(std::mem::take(listed))),
            None => (std::mem::take(listed), None),
        };
        Ok(Self { claim: claim.clone(), labels: labels.to_vec(), places, base, listed, block_count, class_count })
    }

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

    /// The same as their author wrote them, unless they have been `reordered`.
    pub fn listed(&self) -> &Blocks {
        self.listed.as_ref().unwrap_or(&self.base)
    }

    /// The number of blocks, once developed.
    pub fn block_count(&self) -> usize {
        self.block_count
    }

    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// For writing the same blocks in another order. It has no part in a verdict.
    pub fn reordered(self, reorder: impl FnOnce(&Claim, Blocks) -> Blocks) -> Self {
        Self { base: reorder(&self.claim, self.base), listed: None, ..self }
    }
}
