//! `c5cert solve`

use std::path::PathBuf;

use clap::ValueEnum;

use super::claim_flags::ClaimFlags;
use super::console;
use super::destination::{Destination, announce};
use crate::claim::{Claim, Triple};
use crate::decomposition::Decomposition;
use crate::read::{Ingredients, store};
use crate::solve::{
    GroupChoice, Method, Settled, by_induction, find_all, find_several, read_list, settle, solve_within,
};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::parallel;
use crate::support::wording::counted;

/// Find a decomposition, and a group that makes it short to print
#[derive(clap::Args)]
#[command(
    override_usage = "c5cert solve [OPTIONS] --graph <GRAPH> --blocks <BLOCKS>\n       c5cert solve [OPTIONS] <R> <S> <T>\n       c5cert solve [OPTIONS] --from <LIST> --out <DIR>",
    after_help = "Example:\n  c5cert solve --graph K25 --blocks K4 --out certificates"
)]
pub struct Arguments {
    /// For 5-cycles of K(r,s,t): the part sizes, in any order
    #[arg(num_args = 3, value_names = ["R", "S", "T"], action = clap::ArgAction::Set, required_unless_present_any = ["from", "graph"], conflicts_with = "graph")]
    sizes: Vec<u64>,
    /// Solve every triple in a file, one on each line; - is standard input
    #[arg(long, value_name = "LIST", conflicts_with_all = ["sizes", "graph"])]
    from: Option<PathBuf>,
    /// How to make 5-cycles of K(r,s,t)
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodName,
    /// The same seed gives the same certificate
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give up after N steps, of about two nanoseconds each [default: about a minute]
    #[arg(long, value_name = "N")]
    budget: Option<u64>,
    /// Save one decomposition of each isomorphism class, among those with the given group
    #[arg(long, requires_all = ["graph", "out"], conflicts_with_all = ["seed", "method"])]
    all: bool,
    /// Save N decompositions, no two of them isomorphic
    #[arg(long, value_name = "N", requires_all = ["graph", "out"], conflicts_with_all = ["all", "method"], value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// Build the graph by an induction in this folder, as `census --for v=5..` saves one
    #[arg(long, value_name = "DIR", requires = "graph", conflicts_with_all = ["all", "count", "method", "seed", "budget"])]
    using: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    claim: ClaimFlags,
}

/// `Method` again, so that clap stays out of the library's public types.
#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// A construction or, with a seed, the climb
    Auto,
    /// Pournader's construction for t(r+s) = 4rs
    Boundary,
    /// Pournader's backtracking search
    ExactCover,
    /// Hill climbing, which gives another certificate for each seed
    Climb,
    /// A direct construction, with no search; the fastest
    Construct,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let method = match arguments.method {
        MethodName::Auto => Method::Auto,
        MethodName::Boundary => Method::Boundary,
        MethodName::ExactCover => Method::ExactCover,
        MethodName::Climb => Method::Climb,
        MethodName::Construct => Method::Construct,
    };
    let (flags, choice) = arguments.claim.for_search();
    if arguments.all || arguments.count.is_some() {
        return several(&flags.claim(None)?, &choice, arguments);
    }
    if let Some(folder) = &arguments.using {
        if choice.asks_for_a_group() {
            return Err(Error::failed("an induction gives no group; leave out --group"));
        }
        let claim = flags.claim(None)?;
        let mut files = Ingredients::default();
        files.add_files(&store::find(std::slice::from_ref(folder)).map_err(Error::into_failure)?);
        return announce(deliver(by_induction(&claim, &files)?, arguments)?);
    }
    let is_bare = flags.stated()?.adds_nothing() && !choice.asks_for_a_group();
    let solve = |triple: Option<Triple>| {
        let triple = match triple {
            Some(triple) if is_bare => triple,
            _ => {
                let claim = flags.claim(triple)?;
                let published = if choice.asks_for_a_group() { None } else { claim.five_cycle_triple() };
                let Some(triple) = published else {
                    return search(&claim, &choice, method, arguments);
                };
                triple
            }
        };
        let (certificate, used) = solve_within(triple, method, arguments.seed, arguments.budget)?;
        if method == Method::Construct && used != method {
            console::note(format!("the construction does not apply to {triple}, so the {used} made it"));
        }
        arguments.destination.deliver(&certificate.into())
    };
    let triples = match (&arguments.from, &arguments.sizes[..]) {
        (Some(list), _) => read_list(list)?,
        (None, &[r, s, t]) => vec![Triple::new(r, s, t)?],
        (None, _) => return announce(solve(None)?),
    };
    if let [only] = triples[..] {
        return announce(solve(Some(only))?);
    }
    if arguments.destination.out.is_none() {
        return Err(Error::failed("several certificates cannot share standard output; add --out DIR"));
    }
    let bar = console::progress(triples.len() as u64, "{pos}/{len}");
    let results = parallel::map(&triples, |&triple| {
        let saved = solve(Some(triple));
        bar.inc(1);
        saved
    });
    drop(bar);
    Error::gather(results.into_iter().map(|saved| announce(saved?))).map(drop)
}

fn search(claim: &Claim, choice: &GroupChoice, method: Method, arguments: &Arguments) -> Result<Option<PathBuf>> {
    if !matches!(method, Method::Auto | Method::Climb) {
        return Err(Error::failed(format!("--method {method} makes only 5-cycles of K(r,s,t); leave it out")));
    }
    let bar = arguments.from.is_none().then(|| console::progress(100, "{percent}% {msg}"));
    let settled = settle(claim, choice, arguments.seed, arguments.budget, &|percent, words| {
        if let Some(bar) = bar.as_ref().filter(|bar| !bar.is_hidden()) {
            bar.set_message(words());
            bar.set_position(percent);
        }
    })?;
    drop(bar);
    deliver(settled, arguments)
}

fn deliver(settled: Settled, arguments: &Arguments) -> Result<Option<PathBuf>> {
    let refutation = match settled {
        Settled::Found(found) => return arguments.destination.deliver(&found),
        Settled::Refuted(refutation) => refutation,
    };
    let saved = arguments.destination.keep(&refutation)?;
    let advice = if saved.is_some() { "" } else { "; --out DIR saves the argument" };
    announce(saved)?;
    Err(Error::invalid(refutation.statement() + advice))
}

/// Each is saved as soon as it is found, so a run that is stopped keeps them.
fn several(claim: &Claim, choice: &GroupChoice, arguments: &Arguments) -> Result<()> {
    if arguments.all && choice.asks_for_a_group() {
        return Err(Error::failed("--all needs the group's generators, such as --group 'mod 31', or no group"));
    }
    let wanted = arguments.count.map_or(usize::MAX, |count| count as usize);
    let bar = console::progress(100, "{percent}% {msg}");
    let progress = |percent: u64, words: &dyn Fn() -> String| {
        bar.set_message(words());
        bar.set_position(percent);
    };
    let mut count = 0;
    let mut keep = |mut found: Vec<Decomposition>| {
        found.truncate(wanted - count);
        let save = |at: usize| arguments.destination.save_numbered(claim, &found[at], count + at + 1);
        parallel::up_to(found.len(), save).into_iter().collect::<Result<()>>()?;
        count += found.len();
        Ok(count < wanted)
    };
    let is_all = if arguments.all {
        find_all(claim, arguments.budget, &mut keep, &progress)?
    } else {
        find_several(claim, choice, arguments.seed, arguments.budget, &mut keep, &progress)?
    };
    drop(bar);
    let classes = format!("{} of {}", counted(count, "isomorphism class"), claim.name());
    let classes = claim.group.iter().fold(classes, |classes, group| format!("{classes} under {group}"));
    let saved = format!("saved in {}", arguments.destination.out.clone().unwrap_or_default().display());
    if is_all && count == 0 {
        // A refutation can be checked, and a count cannot.
        let with_group = if claim.group.is_some() { " with that group" } else { "" };
        return match search(claim, choice, Method::Auto, arguments) {
            Err(refuted) if refuted.kind() == ErrorKind::Invalid => Err(refuted),
            _ => Err(Error::invalid(format!(
                "{classes}: there is none{with_group}, but too many cases for a refutation"
            ))),
        };
    }
    if count == wanted || is_all && arguments.all {
        console::line(format!("{classes}, {saved}"))
    } else if is_all {
        Err(Error::invalid(format!("there is no more than {classes}, {saved}")))
    } else {
        Err(Error::failed(format!("the search was stopped at its budget or a limit, with at least {classes}, {saved}")))
    }
}
