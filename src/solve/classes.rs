//! Several decompositions of one claim, no two of them isomorphic.

use rustc_hash::FxHashSet;

use super::any::{DEFAULT_BUDGET, GroupChoice, settle_within};
use super::kramer_mesner::{self, Design, Keeper, Placed};
use super::strategy::{Answer, Progress, Settled};
use crate::claim::Claim;
use crate::claim::conditions::require_possible;
use crate::decomposition::isomorphism::{Signature, symmetry};
use crate::support::error::{Error, Result};

/// After so many seeds in a row that give no new class, all the classes are listed instead.
const PATIENCE: usize = 40;
const SHORT_TRY: u64 = 50_000_000;

/// Gives one decomposition of each class to `keep`. False if it was stopped before the end.
pub fn find_all(claim: &Claim, budget: Option<u64>, keep: Keeper, progress: Progress) -> Result<bool> {
    require_possible(claim)?;
    list_classes(claim, budget, &mut FxHashSet::default(), keep, progress)
}

fn list_classes(
    claim: &Claim,
    budget: Option<u64>,
    known: &mut FxHashSet<Signature>,
    keep: Keeper,
    progress: Progress,
) -> Result<bool> {
    let refused = |reason: &str| Error::failed(format!("the search for all classes cannot take this claim: {reason}"));
    if claim.factors.is_some() {
        return Err(refused("it takes no factors"));
    }
    let design = Design::of(claim).map_err(|reason| refused(&reason))?;
    let placements = Placed::all(claim)?;
    if placements.is_empty() {
        return Err(refused("the group has too many elements or subgroups"));
    }
    let mut is_whole = placements.len() < super::labels::MAX_PLACEMENTS;
    for placed in &placements {
        let matrix = placed.matrix(&design);
        let matrix = matrix
            .ok_or_else(|| refused("the group does not act on the graph, or has too many orbits on its edges"))?;
        let budget = budget.unwrap_or(DEFAULT_BUDGET) / placements.len() as u64;
        is_whole &= kramer_mesner::classify(&matrix, placed, budget, known, keep, progress)?;
    }
    Ok(is_whole)
}

/// Gives decompositions to `keep` until it wants no more. True if there are no more to give.
pub fn find_several(
    claim: &Claim,
    choice: &GroupChoice,
    seed: u64,
    budget: Option<u64>,
    keep: Keeper,
    progress: Progress,
) -> Result<bool> {
    let mut known = FxHashSet::default();
    let mut repeats = 0;
    let mut seed = seed;
    while repeats < PATIENCE {
        // A large group has few designs, so after a repeat every other try is a short one with no group.
        let is_bare = repeats % 2 == 1 && *choice == GroupChoice::Unsaid && claim.group.is_none();
        let answer = if is_bare {
            settle_within(claim, &GroupChoice::None, seed, Some(SHORT_TRY), progress)?
        } else {
            settle_within(claim, choice, seed, budget, progress)?
        };
        seed = seed.wrapping_add(1);
        repeats += 1;
        let found = match answer {
            Answer::Settled(Settled::Found(found)) => found,
            Answer::Settled(Settled::Refuted(_)) => return Ok(true),
            Answer::GaveUp(_) if is_bare => continue,
            Answer::GaveUp(_) => return Ok(false),
            Answer::PastLimit(error) => return Err(error),
        };
        if known.insert(found.with_blocks(symmetry)?.signature) {
            repeats = 0;
            if !keep(vec![found])? {
                return Ok(false);
            }
        }
    }
    let can_list = Design::may_take(claim) && claim.factors.is_none() && !matches!(choice, GroupChoice::Named(_));
    Ok(can_list && list_classes(claim, budget, &mut known, keep, progress)?)
}
