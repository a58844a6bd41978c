//! Counting conditions that every decomposition meets. If one fails, no list of blocks can satisfy the claim.
//!
//! `blocks`, `classes` and `designs` decide them for one claim, and a verdict rests on these. `formulas` states the
//! usual ones for a whole family, and its statements are held against the verdicts before they are printed.

mod blocks;
mod classes;
mod designs;
pub mod formulas;
mod terms;

use super::{Claim, Condition, Shape};
use crate::support::error::{Error, Problem, Result};
use terms::Terms;

type Test = fn(&Terms) -> Option<Condition>;

const OF_DECOMPOSITIONS: &[Test] = &[
    blocks::size,
    blocks::colours,
    blocks::balance,
    blocks::degrees,
    blocks::edges,
    blocks::busiest_vertex,
    blocks::large_part,
    blocks::large_part_at_a_vertex,
    classes::edges,
    classes::vertices,
    classes::regular,
    classes::frame,
    designs::fisher,
    designs::bruck_ryser_chowla,
];
const OF_PACKINGS_AND_COVERINGS: &[Test] =
    &[blocks::size, blocks::leftover, blocks::edges, classes::edges, classes::vertices];

fn each_condition(claim: &Claim) -> impl Iterator<Item = Condition> {
    let tests = match claim.graph.excess {
        _ if claim.graph.edges() == 0 || claim.counts_nothing() => &[blocks::nothing as Test][..],
        0 => OF_DECOMPOSITIONS,
        _ => OF_PACKINGS_AND_COVERINGS,
    };
    let terms = Terms::of(claim);
    tests.iter().filter_map(move |test| test(&terms))
}

/// Those that apply to the claim.
pub fn conditions(claim: &Claim) -> Vec<Condition> {
    each_condition(claim).collect()
}

pub fn first_failed(claim: &Claim) -> Option<Condition> {
    each_condition(claim).find(|condition| !condition.holds)
}

/// Refuses a claim that counting rules out.
pub fn require_possible(claim: &Claim) -> Result<()> {
    let failed = each_condition(claim).filter(|condition| !condition.holds);
    let name = claim.graph.name();
    Error::if_any(
        failed.map(|failed| Problem::new(format!("{name} has no such decomposition: {}", failed.reason))).collect(),
    )
}

/// The size of each shape, with the number of such blocks, if the claim settles both.
pub fn block_counts(claim: &Claim) -> Option<Vec<(usize, u64)>> {
    let shapes = claim.shapes.all();
    let count = |shape: &Shape| {
        let edges = shape.edges(claim.graph.is_directed)?;
        Some((shape.size?, shape.count.or((shapes.len() == 1).then(|| claim.graph.edges().div_ceil(edges)))?))
    };
    shapes.iter().map(count).collect()
}
