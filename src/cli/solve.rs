//! `c5cert solve`

use std::path::PathBuf;

use clap::ValueEnum;
use rayon::prelude::*;

use super::console;
use super::destination::{Destination, announce};
use crate::solve::{Method, read_list, solve_within};
use crate::support::error::{Error, Result};
use crate::tripartite::Triple;

/// Make a certificate
#[derive(clap::Args)]
#[command(
    override_usage = "c5cert solve [OPTIONS] <R> <S> <T>\n       c5cert solve [OPTIONS] --from <LIST> --out <DIR>",
    after_help = "Example:\n  c5cert solve 11 17 21 --out certificates"
)]
pub struct Arguments {
    /// The part sizes, in any order
    #[arg(num_args = 3, value_names = ["R", "S", "T"], action = clap::ArgAction::Set, required_unless_present = "from")]
    sizes: Vec<u64>,
    /// Solve every triple in a file, one on each line; - is standard input
    #[arg(long, value_name = "LIST", conflicts_with = "sizes")]
    from: Option<PathBuf>,
    /// How to make it
    #[arg(long, value_enum, default_value = "auto")]
    method: MethodName,
    /// The same seed gives the same certificate
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give up after N tries of the climb, or N nodes of the exact cover
    #[arg(long, value_name = "N")]
    budget: Option<u64>,
    #[command(flatten)]
    destination: Destination,
}

/// `Method` again, so that clap stays out of the library's public types.
#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// The boundary construction where it applies, and otherwise the climb
    Auto,
    /// Pournader's construction for t(r+s) = 4rs
    Boundary,
    /// Pournader's backtracking search
    ExactCover,
    /// Hill climbing, the fast search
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
    let solve = |&triple: &Triple| {
        let (certificate, used) = solve_within(triple, method, arguments.seed, arguments.budget)?;
        if method == Method::Construct && used != method {
            console::note(format!("the construction does not apply to {triple}, so the {used} made it"));
        }
        arguments.destination.deliver(&certificate.into())
    };
    let triples = match (&arguments.from, &arguments.sizes[..]) {
        (Some(list), _) => read_list(list)?,
        (None, sizes) => vec![Triple::new(sizes[0], sizes[1], sizes[2])?],
    };
    if let [only] = &triples[..] {
        return announce(solve(only)?);
    }
    if arguments.destination.out.is_none() {
        return Err(Error::failed("several certificates cannot share standard output; add --out DIR"));
    }
    let bar = console::progress(triples.len() as u64, "{pos}/{len}");
    let results: Vec<_> = triples.par_iter().map(solve).inspect(|_| bar.inc(1)).collect();
    drop(bar);
    Error::gather(results.into_iter().map(|saved| announce(saved?))).map(drop)
}
