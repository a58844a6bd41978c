//! The one entry to the searches: it chooses the strategies for a claim, and gives them their turns.

use super::kramer_mesner::{ChosenGroup, Design, GivenGroup};
use super::strategy::{Answer, Progress, Settled, Strategy};
use super::{Method, cycles, exhaustive, local, ran_out, try_within};
use crate::claim::conditions::require_possible;
use crate::claim::{Claim, Shape, Triple};
use crate::group::catalogue::Recipe;
use crate::support::error::{Error, Result};

/// About a minute on two cores.
pub const DEFAULT_BUDGET: u64 = 60_000_000_000;
/// The most steps that the local search has before a small claim is searched through.
const HEAD_START: u64 = 100_000_000;
/// The same for the climb, in a graph of at most `FEW_EDGES`.
const CLIMBS_HEAD_START: u64 = 4_000_000;
const FEW_EDGES: u64 = 128;

/// Who chooses the group, where the claim has none.
#[derive(Clone, PartialEq, Default)]
pub enum GroupChoice {
    /// The search does, except for plain cycles.
    #[default]
    Unsaid,
    Auto,
    None,
    /// The search chooses how one of these acts.
    Named(Vec<Recipe>),
}

impl GroupChoice {
    pub fn asks_for_a_group(&self) -> bool {
        matches!(self, Self::Auto | Self::Named(_))
    }
}

/// A strategy, with the steps that it has after its first turn and after its last.
struct Entrant<'a> {
    strategy: Box<dyn Strategy + 'a>,
    first: u64,
    last: u64,
}

/// The triple, if the methods for 5-cycles in K(r,s,t) take the claim.
fn admissible_triple(claim: &Claim, choice: &GroupChoice) -> Option<Triple> {
    if choice.asks_for_a_group() { None } else { claim.five_cycle_triple().filter(|triple| triple.is_admissible()) }
}

fn is_for_the_climb(claim: &Claim, choice: &GroupChoice) -> bool {
    !choice.asks_for_a_group() && cycles::can_find(claim)
}

/// Those of the search that would take the claim.
pub fn require_within_limits(claim: &Claim, choice: &GroupChoice) -> Result<()> {
    if let Some(triple) = admissible_triple(claim, choice) {
        triple.require_within_limit()
    } else if is_for_the_climb(claim, choice) {
        cycles::require_within_limits(claim)
    } else if let GroupChoice::Named(_) = choice {
        let refused =
            |reason| Error::failed(format!("the search under a named group cannot take this claim: {reason}"));
        Design::of(claim).map(drop).map_err(refused)
    } else {
        local::require_within_limits(claim)
    }
}

/// Fails if counting rules the claim out.
///
/// The strategies take turns, each with half as many steps again as it has had so far, until one settles the claim or
/// all have spent their shares of the budget. Those that can refute have all of it, so that a budget never hides a
/// refutation that would cost less.
pub fn settle_within(
    claim: &Claim,
    choice: &GroupChoice,
    seed: u64,
    budget: Option<u64>,
    progress: Progress,
) -> Result<Answer> {
    let triple = admissible_triple(claim, choice);
    if triple.is_none() {
        claim.require_distinct_types()?;
        require_possible(claim)?;
    }
    if let Err(error) = require_within_limits(claim, choice) {
        return Ok(Answer::PastLimit(error));
    }
    if let Some(triple) = triple {
        return Ok(match try_within(triple, Method::Auto, seed, budget)? {
            Some((certificate, _)) => Answer::Settled(Settled::Found(certificate.into())),
            None => Answer::GaveUp(ran_out(triple, Method::Auto, seed)),
        });
    }
    // A small graph has been searched through long before a minute is over.
    let enough = claim.graph.edges().saturating_pow(5).saturating_add(200_000_000);
    let budget = budget.unwrap_or(DEFAULT_BUDGET.min(enough));
    let mut entrants = entrants(claim, choice, seed, budget);
    let mut given = vec![0; entrants.len()];
    while entrants.iter().zip(&given).any(|(entrant, &given)| given < entrant.last) {
        for (entrant, given) in entrants.iter_mut().zip(&mut given) {
            if *given < entrant.last {
                *given = given.saturating_add(*given / 2).max(entrant.first).max(2).min(entrant.last);
                if let Some(settled) = entrant.strategy.run(*given, progress)? {
                    return Ok(Answer::Settled(settled));
                }
            }
        }
    }
    let tried: String =
        entrants.iter().filter_map(|entrant| Some(format!(" {}.", entrant.strategy.tried()?))).collect();
    let chooses_group = claim.group.is_none() && *choice != GroupChoice::None && !is_for_the_climb(claim, choice);
    let group = if chooses_group { "a --group of your own" } else { "--group auto" };
    Ok(Answer::GaveUp(Error::failed(format!(
        "the search in {} gave up with seed {seed}, which does not show that there is no such decomposition.{tried} \
         Try another --seed, a --budget above {budget}, or {group}",
        claim.graph.name(),
    ))))
}

/// In the order of their turns.
fn entrants<'a>(claim: &'a Claim, choice: &'a GroupChoice, seed: u64, budget: u64) -> Vec<Entrant<'a>> {
    let mut entrants = Vec::new();
    let mut enter = |strategy: Box<dyn Strategy + 'a>, first: u64, last: u64| {
        entrants.push(Entrant { strategy, first, last });
    };
    let edges = claim.graph.edges();
    let head_start = HEAD_START.min(500 * edges.min(1000).pow(3));
    let is_climbed = is_for_the_climb(claim, choice);
    let chooses_group = claim.group.is_none() && *choice != GroupChoice::None && !is_climbed;
    if let GroupChoice::Named(recipes) = choice {
        enter(Box::new(ChosenGroup::new(claim, Some(recipes), seed, budget)), budget, budget);
        return entrants;
    }
    if is_climbed {
        let climb = cycles::Climb::new(claim, seed);
        let last = budget.min(climb.enough());
        enter(Box::new(climb), if edges <= FEW_EDGES { CLIMBS_HEAD_START } else { last }, last);
    }
    // Kramer and Mesner's method does better the denser the blocks are, and the local search the sparser.
    let edges_a_vertex = |shape: &Shape| shape.size.map_or(0, |size| shape.form.edges(size, false) * 10 / size as u64);
    let local_share = match claim.shapes.all().iter().map(edges_a_vertex).max() {
        _ if !Design::may_take(claim) => 8,
        // Only an action that is chosen says how the group moves the factors.
        _ if claim.factors.is_some() && !chooses_group => 8,
        Some(16..) if claim.factors.is_none() => 1,
        _ => 6,
    };
    let share = |eighths: u64| budget / 8 * eighths;
    // Under a group of its own, a small claim is often settled at once.
    let is_given = local_share < 8 && !chooses_group;
    let is_given_first = is_given && claim.group.is_some() && claim.graph.order() <= 30;
    if is_given_first {
        enter(Box::new(GivenGroup::new(claim, seed)), head_start / 8, budget);
    }
    // The climb is weak where there is little room, so the local search follows it.
    if local::require_within_limits(claim).is_ok() {
        let search = local::LocalSearch::new(claim, chooses_group, seed, share(local_share));
        enter(Box::new(search), head_start, share(local_share));
    }
    enter(Box::new(exhaustive::Exhaustive { claim }), budget, budget);
    let first = head_start / local_share * (8 - local_share);
    if local_share < 8 && chooses_group {
        enter(Box::new(ChosenGroup::new(claim, None, seed, share(8 - local_share))), first, share(8 - local_share));
    } else if is_given && !is_given_first {
        enter(Box::new(GivenGroup::new(claim, seed)), first, budget);
    }
    entrants
}
