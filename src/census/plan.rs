//! Which triples a census, or one shard of it, has to settle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;

use crate::solve::Method;
use crate::tripartite::Triple;

/// Even listing the 40 million triples below this takes seconds.
pub const MAX_BELOW: u32 = 10_000_000;
const MAX_SHARDS: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CensusPlan {
    pub below: u32,
    pub seed: u64,
    pub shard: Shard,
    /// `Auto` or `Construct`.
    pub method: Method,
}

/// Shard `number`, from 1, of `count`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    pub number: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').and_then(|(k, m)| Some((k.parse().ok()?, m.parse().ok()?)));
        match numbers {
            Some((number, count)) if (1..=count).contains(&number) && count <= MAX_SHARDS => Ok(Self { number, count }),
            _ => Err(format!("expected K/M with 1 <= K <= M <= {MAX_SHARDS}, such as 3/8")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl CensusPlan {
    /// The options that choose its triples and certificates.
    pub(super) fn options(self) -> String {
        let method = if self.method == Method::Auto { String::new() } else { format!(" --method {}", self.method) };
        format!("--below {} --seed {}{method}", self.below, self.seed)
    }

    /// All triples in table order, each with the number of its shard. Each goes to the shard with
    /// the fewest edges so far, so no two shards differ by more than the largest graph.
    pub(super) fn assignments(self) -> impl Iterator<Item = (Triple, usize)> + Send {
        let mut loads: BinaryHeap<_> = (1..=self.shard.count).map(|number| Reverse((0, number))).collect();
        Triple::admissible_below(self.below).map(move |triple| {
            let Reverse((edges, number)) = &mut *loads.peek_mut().expect("there is a shard");
            *edges += triple.edges();
            (triple, *number)
        })
    }

    pub(super) fn triples(self) -> impl Iterator<Item = Triple> + Send {
        self.assignments().filter(move |&(_, number)| number == self.shard.number).map(|(triple, _)| triple)
    }
}
