//! Numbers that seem to count something of a graph. Each is right, wrong beyond doubt, or unread.

mod find;
mod impossible;
mod nouns;
mod symbols;

pub use find::find;
pub use impossible::impossible_graphs;
pub use symbols::stated;

use crate::claim::conditions::block_counts;
use crate::claim::{Claim, Graph};
use crate::decomposition::Summary;
use crate::latex::Place;
use nouns::Noun;

pub struct StatedCount {
    pub place: Place,
    pub text: String,
    /// Why it is unread, if it stays so.
    pub doubt: String,
    said: Option<(u64, Noun)>,
    /// The graph that it is nearest to, if that is all of its formula.
    graph: Option<Graph>,
    /// What it should be, if that graph settles it.
    actual: Option<u64>,
    /// Whether its sentence says that the graph has so many, and nothing else.
    is_exact: bool,
}

impl StatedCount {
    /// One that only a person can judge.
    pub fn in_doubt(place: Place, text: &str, doubt: String) -> Self {
        Self { place, text: text.to_owned(), doubt, said: None, graph: None, actual: None, is_exact: false }
    }

    /// What is certainly wrong with it.
    pub fn fault(&self) -> Option<String> {
        let (value, noun) = self.said?;
        if !self.is_exact {
            return None;
        }
        let graph = self.graph.as_ref()?;
        let actual = self.actual.filter(|&actual| actual != value)?;
        Some(format!("{} has {actual} {}, not {value}", graph.name(), noun.name()))
    }

    /// Its graph, if it is a count of that graph or of one of its verified decompositions.
    pub fn graph_if_right(&self, verified: &[&Summary]) -> Option<&Graph> {
        let (value, noun) = self.said?;
        let graph = self.graph.as_ref()?;
        let is_of_one =
            || verified.iter().any(|own| own.claim.graph.is_same(graph) && noun.in_decomposition(own) == Some(value));
        (self.actual == Some(value) || is_of_one()).then_some(graph)
    }

    /// Holds it against what a referee says that it is about. `None` if that does not settle it.
    pub fn against(&self, graph: &Graph, claim: Option<&Claim>, verified: &[&Summary]) -> Option<Result<(), String>> {
        let (value, noun) = self.said?;
        let of_verified = || noun.in_decomposition(verified.iter().find(|own| Some(&own.claim) == claim)?);
        let of_claim = || {
            let Noun::Blocks(_) = noun else { return None };
            Some(block_counts(claim?)?.iter().map(|&(_, count)| count).sum())
        };
        let actual = of_verified().or_else(of_claim).or_else(|| noun.in_graph(graph))?;
        Some(if actual == value {
            Ok(())
        } else {
            Err(format!("{} has {actual} {}, not {value}", graph.name(), noun.name()))
        })
    }
}
