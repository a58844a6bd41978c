//! From base blocks, or base classes, to all their distinct images.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Blocks, tally};
use crate::claim::limits::{MAX_IMAGES, MAX_ORBIT_LABELS};
use crate::claim::{Claim, Generator, Group, Label, Mark};
use crate::group::Permutation;
use crate::support::error::{Error, Result};
use crate::support::wording::{counted, excerpt};

/// The labels with all their images, in order.
pub fn all_labels(claim: &Claim, listed: &[Label]) -> Result<Vec<Label>> {
    let generators = claim.group.iter().flat_map(Group::generators);
    let actions: Vec<_> = generators.flat_map(Generator::actions).collect();
    let mut labels: BTreeSet<Label> = listed.iter().cloned().collect();
    let mut waiting = if actions.is_empty() { Vec::new() } else { listed.to_vec() };
    // Some slack, so that a stray label can still be pointed out.
    let most = listed.len() as u64 + 2 * claim.graph.order() + 100;
    while let Some(label) = waiting.pop() {
        waiting.extend(actions.iter().map(|action| action(&label)).filter(|image| labels.insert(image.clone())));
        if labels.len() as u64 > most {
            let graph = claim.graph.name();
            let order = claim.graph.order();
            return Err(Error::invalid(format!(
                "the group takes the labels to more than the {order} vertices of {graph}"
            )));
        }
    }
    Ok(labels.into_iter().collect())
}

/// The generators as permutations of `all_labels`. One that has nothing to do with these labels is a mistake.
pub fn permutations(claim: &Claim, labels: &[Label]) -> Result<Vec<Permutation>> {
    let mut permutations = Vec::new();
    for generator in claim.group.iter().flat_map(Group::generators) {
        let fault =
            |fault: String| Error::invalid(format!("the generator `{}` {fault}", excerpt(&generator.to_string())));
        if let Some(images) = generator.named()
            && let Some(stranger) = images.keys().find(|label| labels.binary_search(label).is_err())
        {
            return Err(fault(format!("moves {stranger}, which no block has")));
        }
        for action in generator.actions() {
            let vertex = |label: &Label| labels.binary_search(&action(label)).expect("the labels are closed") as u32;
            let permutation: Permutation = labels.iter().map(vertex).collect();
            if BTreeSet::from_iter(&permutation).len() < permutation.len() {
                return Err(fault("takes two labels to one, and so is no permutation".to_owned()));
            }
            if permutation.is_sorted() {
                // The labels may be spelt in a way that the generator does not know, so the blocks may be sound.
                return Err(fault("moves none of the labels".to_owned()).into_failure());
            }
            permutations.push(permutation);
        }
    }
    Ok(permutations)
}

/// A block or a class, with each block at its least and the blocks in order.
type BaseUnit = Vec<(Mark, Vec<u32>)>;

pub struct Developed {
    /// The images of the first unit that was listed, then those of the second, and so on.
    pub blocks: Blocks,
    /// How many images each listed unit has.
    pub orbit_lengths: Vec<usize>,
    /// The least image of each listed unit.
    pub least: Blocks,
}

/// An error comes with the position of the block at which it arose.
pub fn develop(claim: &Claim, permutations: &[Permutation], listed: &Blocks) -> Result<Developed, (usize, Error)> {
    let mut developed = Developed { blocks: Blocks::default(), orbit_lengths: Vec::new(), least: Blocks::default() };
    let mut edges = 0;
    for positions in listed.units() {
        let unit: BaseUnit = listed.within(positions.clone()).map(|block| (block.mark, block.to_vec())).collect();
        let own_edges: u64 = listed.within(positions.clone()).map(|block| tally::edges_of(claim, block)).sum();
        let images = orbit(claim, permutations, unit, own_edges).map_err(|error| (positions.start, error))?;
        edges += own_edges * images.len() as u64;
        // A little too much is developed all the same, so that the repeated edges can be named.
        if edges > claim.graph.edges() + claim.graph.edges().min(1 << 22) {
            return Err((positions.start, overflow(claim, "the images of the blocks up to here")));
        }
        for image in &images {
            append(claim, &mut developed.blocks, image);
        }
        append(claim, &mut developed.least, images.iter().min().expect("a unit is its own image"));
        developed.orbit_lengths.push(images.len());
    }
    Ok(developed)
}

fn orbit(
    claim: &Claim,
    permutations: &[Permutation],
    unit: BaseUnit,
    edges: u64,
) -> Result<IndexSet<BaseUnit, FxBuildHasher>> {
    let labels: usize = unit.iter().map(|(_, vertices)| vertices.len()).sum();
    let mut images = IndexSet::default();
    images.insert(tidy(claim, unit));
    let mut next = 0;
    while next < images.len() {
        for permutation in permutations {
            let mut moved = images[next].clone();
            for vertex in moved.iter_mut().flat_map(|(_, vertices)| vertices) {
                *vertex = permutation[*vertex as usize];
            }
            images.insert(tidy(claim, moved));
        }
        next += 1;
        // As in `develop`, a small orbit that is too long is left for a better message.
        if images.len() as u64 * edges > claim.graph.edges().max(10_000) {
            return Err(overflow(claim, "the images of this one alone"));
        }
        if images.len() > MAX_IMAGES || images.len() * labels > MAX_ORBIT_LABELS {
            return Err(Error::failed(format!(
                "this orbit is past the limit of {MAX_IMAGES} images, with {MAX_ORBIT_LABELS} labels in all"
            )));
        }
    }
    Ok(images)
}

fn overflow(claim: &Claim, what: &str) -> Error {
    let edges = counted(claim.graph.edges(), claim.graph.edge_noun());
    Error::invalid(format!("under the group, {what} have more than the {edges} of {}", claim.graph.name()))
}

fn tidy(claim: &Claim, mut unit: BaseUnit) -> BaseUnit {
    for (mark, vertices) in &mut unit {
        claim.make_least(*mark, vertices);
    }
    unit.sort_unstable();
    unit
}

fn append(claim: &Claim, blocks: &mut Blocks, unit: &BaseUnit) {
    for (mark, vertices) in unit {
        blocks.push(*mark, vertices);
    }
    if claim.factors.is_some() {
        blocks.end_class();
    }
}
