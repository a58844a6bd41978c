//! The pieces of a paper that are made from the certificates.

use super::Renderer;
use super::design::matrix;
use crate::markdown::{Float, Insert};
use crate::project::Collection;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fragment {
    Table,
    Plot,
    Verifier,
    Decompositions,
    /// The same without the 5-cycles of K(r,s,t), which have appendices of their own.
    OtherDecompositions,
    /// These two are of a certificate, by its place in the collection.
    Matrices(usize),
    Blocks(usize),
    /// These three are of a group of the appendix: its entries, the list of its graphs, and its block graph.
    Group(usize),
    Graphs(usize),
    BlockGraph(usize),
    /// The statement of a family, by its place in the settings.
    Spectrum(usize),
    /// Why each of its exceptions fails.
    Reasons(usize),
    /// Its proof, if it is for all orders.
    Proof(usize),
    Spectra,
}

impl Fragment {
    pub fn matrices(position: usize, collection: &Collection) -> Result<Self, String> {
        let entry = &collection.entries[position];
        let obstacle = if entry.triple().is_some() { None } else { matrix::obstacle(&entry.summary.claim) };
        match obstacle {
            Some(obstacle) => Err(format!("{} has no matrices, since {obstacle}", entry.name)),
            None => Ok(Self::Matrices(position)),
        }
    }
}

impl Renderer<'_> {
    /// The fragment that a directive such as `matrices 9 19 23` names. `None` if there is no such directive.
    pub(super) fn named(&self, kind: &str, subject: &str) -> Option<Result<Fragment, String>> {
        let collection = self.collection;
        let family = || {
            let position = self.families.iter().position(|own| own.name == subject);
            position.ok_or_else(|| format!("the settings have no family called `{subject}`"))
        };
        let group = || {
            let with_entries = || self.groups.iter().enumerate().filter(|(_, own)| !own.positions.is_empty());
            with_entries().find(|(_, own)| own.name == subject).map(|(position, _)| position).ok_or_else(|| {
                let names: Vec<&str> = with_entries().take(20).map(|(_, own)| own.name.as_str()).collect();
                format!("the appendix has no group called `{subject}`; it has {}", names.join(", "))
            })
        };
        Some(match (kind, subject) {
            ("table", "") => Ok(Fragment::Table),
            ("plot", "") if !collection.has_five_cycles() => {
                Err("the plot is of 5-cycles in complete tripartite graphs, and there are none".into())
            }
            ("plot", "") => Ok(Fragment::Plot),
            ("verifier", "") => Ok(Fragment::Verifier),
            ("decompositions", "") => Ok(Fragment::Decompositions),
            ("decompositions", "other") => Ok(Fragment::OtherDecompositions),
            ("decompositions", _) => group().map(Fragment::Group),
            ("graphs", _) => group().map(Fragment::Graphs),
            ("drawing", _) => group().map(Fragment::BlockGraph),
            ("spectra", "") => Ok(Fragment::Spectra),
            ("spectrum", _) => family().map(Fragment::Spectrum),
            ("reasons", _) => family().map(Fragment::Reasons),
            ("proof", _) => family().map(Fragment::Proof),
            ("matrices", _) => collection.position(subject).and_then(|at| Fragment::matrices(at, collection)),
            ("cycles" | "blocks", _) => collection.position(subject).map(Fragment::Blocks),
            _ => return None,
        })
    }

    /// The name of a fragment's file without `.tex`, and its key in a Markdown document.
    pub(super) fn key(&self, fragment: Fragment) -> String {
        let entries = &self.collection.entries;
        match fragment {
            Fragment::Table => "table".into(),
            Fragment::Plot => "plot".into(),
            Fragment::Verifier => "verifier".into(),
            Fragment::Decompositions => "decompositions".into(),
            Fragment::OtherDecompositions => "other-decompositions".into(),
            Fragment::Spectra => "spectra".into(),
            Fragment::Group(at) => format!("{}-decompositions", self.groups[at].name),
            Fragment::Graphs(at) => format!("{}-graphs", self.groups[at].name),
            Fragment::BlockGraph(at) => format!("{}-drawing", self.groups[at].name),
            Fragment::Spectrum(at) => format!("{}-spectrum", self.families[at].name),
            Fragment::Reasons(at) => format!("{}-reasons", self.families[at].name),
            Fragment::Proof(at) => format!("{}-proof", self.families[at].name),
            Fragment::Matrices(at) => format!("{}-matrices", entries[at].name),
            Fragment::Blocks(at) if entries[at].triple().is_some() => format!("{}-cycles", entries[at].name),
            Fragment::Blocks(at) => format!("{}-blocks", entries[at].name),
        }
    }

    pub(super) fn of_key(&self, key: &str) -> Fragment {
        let (subject, kind) = key.rsplit_once('-').unwrap_or(("", key));
        self.named(kind, subject).and_then(Result::ok).expect("the key is one that `key` gave")
    }

    pub(super) fn insert(&self, fragment: Fragment) -> Insert {
        let key = self.key(fragment);
        let input = format!("\\input{{generated/{key}.tex}}");
        let (latex, float) = match fragment {
            Fragment::Plot => ("\\CfivePlotFigure".into(), Some((Float::Figure, "fig-region"))),
            Fragment::Table => (input, Some((Float::Table, "tbl-certificates"))),
            _ => (input, None),
        };
        Insert { key, latex, float }
    }
}
