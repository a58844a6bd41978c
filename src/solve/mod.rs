//! Makes certificates. Every result goes through the checker before anyone sees it.
//!
//! `any` is the entry. It gives turns to the strategies: `cycles` for plain cycles in a large graph, `local` for any claim,
//! `kramer_mesner` for dense blocks under any small group, and `exhaustive` for a small claim.
//! `large` goes on past their limits, by an `induction`. `tripartite` has the constructions for 5-cycles in K(r,s,t).

mod any;
mod classes;
pub mod cycles;
mod exhaustive;
pub mod induction;
mod kramer_mesner;
mod labels;
mod large;
mod list;
pub mod local;
mod strategy;
mod tripartite;

use std::fmt;

pub use any::{DEFAULT_BUDGET, GroupChoice, require_within_limits, settle_within};
pub use classes::{find_all, find_several};
pub use large::{by_induction, find, settle};
pub use list::read_list;
pub use strategy::{Answer, Progress, Settled};
pub use tripartite::scale::scale;

use crate::claim::{Claim, Triple};
use crate::decomposition::five::Certificate;
use crate::support::error::{Error, Result};

use tripartite::{boundary, construct, exact_cover};

/// Goes up whenever any method and seed would give another result than before. Ledgers record it.
pub const SOLVER_VERSION: u32 = 2;

/// Of the exact cover.
const STEPS_A_NODE: u64 = 200;

/// How to make a certificate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The boundary construction where it applies, and otherwise the direct one. A seed other than 0 asks for the climb.
    Auto,
    /// Pournader's construction, for odd triples with t(r+s) = 4rs and their multiples.
    Boundary,
    /// A backtracking search, for parts of up to 128 vertices.
    ExactCover,
    /// Hill climbing, which gives another certificate for each seed.
    Climb,
    /// A direct construction with no search and no use for a seed. A few tiny triples are left to the climb.
    Construct,
}

impl Method {
    /// The method that runs first.
    pub(crate) fn resolve(self, triple: Triple, seed: u64) -> Self {
        match self {
            Self::Auto if triple.boundary_parameters().is_some() => Self::Boundary,
            Self::Auto if seed == 0 => Self::Construct,
            Self::Auto => Self::Climb,
            chosen => chosen,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Boundary => "boundary",
            Self::ExactCover => "exact-cover",
            Self::Climb => "climb",
            Self::Construct => "construct",
        })
    }
}

/// Makes and verifies a certificate. A version of this crate, a method and a seed determine it.
///
/// # Errors
/// [`Invalid`](crate::ErrorKind::Invalid) if the triple is not admissible.
/// [`Failed`](crate::ErrorKind::Failed) if the method does not apply, the graph is too large or
/// the search gives up, none of which means that there is no decomposition.
pub fn solve(triple: Triple, method: Method, seed: u64) -> Result<Certificate> {
    solve_within(triple, method, seed, None).map(|(certificate, _)| certificate)
}

/// `budget` bounds a search's steps. Also gives the method that made the certificate.
pub fn solve_within(triple: Triple, method: Method, seed: u64, budget: Option<u64>) -> Result<(Certificate, Method)> {
    try_within(triple, method, seed, budget)?.ok_or_else(|| ran_out(triple, method, seed))
}

/// `None` if the budget runs out.
fn try_within(triple: Triple, method: Method, seed: u64, budget: Option<u64>) -> Result<Option<(Certificate, Method)>> {
    triple.require_admissible()?;
    triple.require_within_limit()?;
    let method = method.resolve(triple, seed);
    let cycles = match method {
        Method::Boundary => return Ok(Some((boundary::construct(triple)?, method))),
        Method::Construct => match construct::construct(triple) {
            None => return try_within(triple, Method::Climb, seed, budget),
            cycles => cycles,
        },
        Method::ExactCover => exact_cover::search(triple, seed, budget.map(|steps| steps / STEPS_A_NODE))?,
        Method::Auto | Method::Climb => {
            let claim = Claim::tripartite(triple, 5);
            let climb = cycles::Climb::new(&claim, seed);
            let found = climb.search(budget.unwrap_or(climb.enough()), &|_, _| ())?;
            return Ok(found.and_then(|found| Some((found.into_five_cycles().ok()?, method))));
        }
    };
    cycles.map(|cycles| Ok((Certificate::from_solver(triple, cycles)?, method))).transpose()
}

fn ran_out(triple: Triple, method: Method, seed: u64) -> Error {
    let search = if method == Method::ExactCover { method } else { Method::Climb };
    Error::failed(format!(
        "the {search} search for {triple} ran out of budget with seed {seed}; \
         a decomposition exists, so try another --seed, a larger --budget or --method construct"
    ))
}
