//! A local search for every kind of block and class, under a group that it may choose.
//!
//! `layout` lists groups, and `schedule` shares the work among them. Under each, an `attempt` draws a `plan`: the base
//! blocks with their stabilizers. The `model` has an unknown for each of their vertices, and the `constraints` say that
//! each orbit of edges is covered just as often as the graph demands. The `walk` meets them, and an exact `cover` may
//! finish its work.

mod action;
mod attempt;
mod candidate;
mod constraints;
mod cover;
mod exchange;
mod group_condition;
mod layout;
mod model;
mod plan;
mod quotient;
mod recipe;
mod schedule;
#[cfg(test)]
mod tests;
mod walk;

use action::{Action, Obstacle};
use candidate::{Candidate, GroupSource};
use schedule::Schedule;

use super::labels;
use super::strategy::{Progress, Settled, Strategy};
use crate::claim::{Claim, Condition, Family, Group};
use crate::decomposition::Decomposition;
use crate::support::error::{Error, Result};
use crate::support::wording::counted;

const MAX_VERTICES: u64 = 500;
const MAX_EDGES: u64 = 250_000;
/// Where the claim has its own group, the edges are those of the base blocks.
const MAX_VERTICES_UNDER_A_GROUP: u64 = 3000;
/// Until so many steps have been spent, the only groups are cyclic.
const CYCLIC_ONLY: u64 = 2_000_000;
/// After a result with several base blocks, so many steps more are given to larger groups.
const FOR_A_LARGER_GROUP: u64 = 3_000_000;
/// How many groups a message names.
const NAMED: usize = 6;

pub struct LocalSearch<'a> {
    schedule: Schedule<'a>,
    chooses_group: bool,
    lacks_other_groups: bool,
    budget: u64,
}

pub fn require_within_limits(claim: &Claim) -> Result<()> {
    let order = claim.graph.order();
    let edges = claim.graph.edges().max(claim.graph.own_edges());
    let modulus = claim.group.iter().flat_map(Group::moduli).flatten().fold(1, u64::saturating_mul);
    let most = if modulus > 1 { MAX_VERTICES_UNDER_A_GROUP } else { MAX_VERTICES };
    if order > most || edges / modulus.min(100) > MAX_EDGES {
        return Err(Error::failed(format!(
            "this search has limits of {most} vertices and {} edges, and {} has {order} and {edges}",
            MAX_EDGES * modulus.min(100),
            claim.graph.name()
        )));
    }
    Ok(())
}

impl<'a> LocalSearch<'a> {
    pub fn new(claim: &'a Claim, chooses_group: bool, seed: u64, budget: u64) -> Self {
        Self { schedule: Schedule::new(claim, seed), chooses_group, lacks_other_groups: chooses_group, budget }
    }

    fn first_candidates(&self) -> Result<Vec<Candidate>> {
        let claim = self.schedule.claim;
        if self.chooses_group {
            return cyclic_candidates(claim);
        }
        let (candidate, action) = given(claim)?;
        let is_hopeless = claim.group.is_some() && !group_condition::of(claim, &action).holds;
        Ok(if is_hopeless { Vec::new() } else { vec![candidate] })
    }
}

impl Strategy for LocalSearch<'_> {
    fn run(&mut self, steps: u64, progress: Progress) -> Result<Option<Settled>> {
        if self.schedule.spent == 0 {
            self.schedule.candidates = self.first_candidates()?;
            self.schedule.spent = 1;
        }
        let mut best = None;
        let mut until = steps;
        while self.schedule.spent < until && !self.schedule.candidates.is_empty() {
            let found = self.schedule.round(self.budget.min(until.saturating_mul(2)) - self.schedule.spent);
            let is_short =
                |(found, _): &(Decomposition, usize)| found.with_blocks(|design| design.base().units().count()) <= 2;
            if found.as_ref().is_some_and(is_short) {
                return Ok(found.map(|(found, _)| Settled::Found(found)));
            }
            if self.lacks_other_groups && (self.schedule.spent > CYCLIC_ONLY || found.is_some()) {
                self.schedule.candidates.extend(chosen(self.schedule.claim, false));
                self.lacks_other_groups = false;
            }
            if let Some((found, order)) = found {
                self.schedule.candidates.retain(|candidate| candidate.printed_order() > order);
                best = Some(found);
                until = self.budget.min(self.schedule.spent + FOR_A_LARGER_GROUP);
            }
            let trying = || format!("of the budget; trying {}", named(&self.schedule.busiest()));
            progress(self.schedule.spent / self.budget.div_ceil(100), &trying);
        }
        Ok(best.map(Settled::Found))
    }

    fn tried(&self) -> Option<String> {
        if let Ok(Some(failed @ Condition { holds: false, .. })) = group_condition(self.schedule.claim) {
            return Some(format!("It found no labels on which this group will do: {}", failed.reason));
        }
        Some(match self.schedule.candidates.iter().map(|candidate| candidate.effort.plans).sum::<u64>() {
            0 => "It found no way to share the edges among base blocks".to_owned(),
            plans => format!("It tried {} with {}", counted(plans, "plan"), named(&self.schedule.busiest())),
        })
    }
}

fn named(groups: &[String]) -> String {
    let more = groups.len().checked_sub(NAMED + 1).map(|more| format!(" and {} more", more + 1));
    groups[..groups.len().min(NAMED)].join(", ") + &more.unwrap_or_default()
}

/// `None` if the claim has no group.
pub fn group_condition(claim: &Claim) -> Result<Option<Condition>> {
    claim.group.as_ref().map(|_| Ok(group_condition::of(claim, &given(claim)?.1))).transpose()
}

fn given(claim: &Claim) -> Result<(Candidate, Action)> {
    let labels = labels::of_places(claim)?;
    let generators = labels::generators_on_places(claim, &labels)?;
    let action = Action::new(&claim.graph, &generators, false).map_err(|refusal| match refusal {
        Obstacle::NoSymmetry => labels::no_action(claim),
        Obstacle::TooLarge => Error::failed(format!(
            "on {} vertices, the search has a limit of {} for the order of a group",
            labels.len(),
            action::MAX_ENTRIES / labels.len()
        )),
    })?;
    Ok((Candidate::new(GroupSource::Given(claim.clone(), labels, generators), action.order, 1.0), action))
}

/// The cyclic groups, and no group at all.
fn cyclic_candidates(claim: &Claim) -> Result<Vec<Candidate>> {
    let mut candidates = chosen(claim, true);
    if let Family::Circulant { order, .. } = claim.graph.family {
        for step in (1..order).filter(|step| order % step == 0) {
            let group = Some(Group::parse(&format!("+{step} mod {order}"))?);
            candidates.push(given(&Claim { group, ..claim.clone() })?.0);
        }
    }
    candidates.push(Candidate::new(GroupSource::Given(claim.clone(), labels::of_places(claim)?, Vec::new()), 1, 1.0));
    Ok(candidates)
}

fn chosen(claim: &Claim, are_cyclic: bool) -> Vec<Candidate> {
    let order = claim.graph.order() as usize;
    let mut candidates = Vec::new();
    let layouts = layout::all(&claim.graph, are_cyclic);
    let fewest_spare = layouts.iter().map(layout::GridAction::spare).min().unwrap_or(0);
    for layout in layouts {
        let prior = if are_cyclic { 1.0 } else { 0.1 } / (layout.spare() - fewest_spare).max(1) as f64;
        let has_two_even_orbits = layout.order() % 2 == 0 && order - layout.spare() == 2 * layout.order();
        if are_cyclic && has_two_even_orbits && claim.factors.is_some() && claim.shapes.are_cycles() {
            candidates.push(Candidate::new(GroupSource::Exchanged(layout.clone()), layout.order(), prior));
        }
        candidates.push(Candidate::new(GroupSource::Chosen(layout.clone()), layout.order(), prior));
    }
    candidates
}
