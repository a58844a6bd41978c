//! What an audit found, and its verdict.

use std::collections::BTreeMap;

use super::claims::Draft;
use crate::support::error::{Error, ErrorKind, Problem, capped};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Counted {
    Certificate,
    Refutation,
    Theorem,
    Row,
    Cell,
    Cycle,
    /// A cycle in a manuscript, within an archive whose certificates have cycles too.
    PrintedCycle,
    /// One of a decomposition of another kind than 5-cycles.
    Block,
    StatedCount,
    Checksum,
    ManifestRow,
}

impl Counted {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Certificate => "certificate",
            Self::Refutation => "refutation",
            Self::Theorem => "theorem",
            Self::Row => "row",
            Self::Cell => "cell",
            Self::Cycle => "cycle",
            Self::PrintedCycle => "printed cycle",
            Self::Block => "block",
            Self::StatedCount => "stated count",
            Self::Checksum => "checksum",
            Self::ManifestRow => "manifest row",
        }
    }
}

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Passed,
    Failed,
    Incomplete,
}

#[derive(Default)]
pub struct Report {
    pub is_of_archive: bool,
    pub has_manuscript: bool,
    /// A bag is worth checking for its checksums alone.
    pub has_bag: bool,
    pub(super) counts: BTreeMap<Counted, usize>,
    /// What is wrong.
    pub findings: Vec<Problem>,
    /// What looked as if it should be checked, but could not be read.
    pub unread: Vec<Problem>,
    /// The runs and counts among those, for a file of claims.
    pub drafts: Vec<Draft>,
    /// What the referee has chosen not to check, with the reason.
    pub waived: Vec<Problem>,
    /// What is wrong with the file of claims, which is no fault of the paper.
    pub errors: Vec<Problem>,
    pub notes: Vec<Problem>,
    /// Each thing that was checked, with its place.
    pub work: Vec<Problem>,
}

impl Report {
    pub fn verdict(&self) -> Verdict {
        match (self.findings.is_empty(), self.unread.is_empty() && self.errors.is_empty()) {
            (false, _) => Verdict::Failed,
            (_, false) => Verdict::Incomplete,
            _ => Verdict::Passed,
        }
    }

    /// How many of each thing were checked. The usual things are there even if there were none.
    pub fn checked(&self) -> Vec<(Counted, usize)> {
        use Counted::{Cell, Certificate, Checksum, Cycle, ManifestRow, Row, StatedCount};
        let usual: &[Counted] = if self.is_of_archive {
            &[Certificate, Cycle, Checksum, ManifestRow]
        } else {
            &[Row, Cell, Cycle, StatedCount, Certificate]
        };
        let others =
            self.counts.iter().filter(|&(thing, &count)| count > 0 && !usual.contains(thing)).map(|(thing, _)| thing);
        usual.iter().chain(others).map(|thing| (*thing, self.counts.get(thing).copied().unwrap_or(0))).collect()
    }

    pub fn has_checked_nothing(&self) -> bool {
        self.waived.is_empty()
            && self.counts.iter().all(|(&thing, &count)| count == 0 || thing == Counted::Checksum && !self.has_bag)
    }

    /// Counts some things as checked, and says what and where they are.
    pub(super) fn check(&mut self, thing: Counted, count: usize, what: Problem) {
        self.count(thing, count);
        self.work.push(what);
    }

    pub(super) fn count(&mut self, thing: Counted, more: usize) {
        *self.counts.entry(thing).or_default() += more;
    }

    /// Wrong input is a finding; what could not be done is unread. Either way the audit goes on.
    pub fn absorb(&mut self, error: Error) {
        if error.kind() == ErrorKind::Failed { &mut self.unread } else { &mut self.findings }.extend(error.problems);
    }

    /// Adds findings of one kind, of which there may be very many.
    pub(super) fn find(&mut self, findings: impl IntoIterator<Item = Problem>) {
        self.findings.extend(capped(findings));
    }

    /// Takes over the report on one part, with each problem passed through `relocate`.
    pub(super) fn merge(&mut self, part: Self, relocate: impl Fn(Problem) -> Problem) {
        self.has_manuscript |= part.has_manuscript;
        for (thing, count) in part.counts {
            self.count(thing, count);
        }
        self.findings.extend(part.findings.into_iter().map(&relocate));
        self.unread.extend(part.unread.into_iter().map(&relocate));
        self.waived.extend(part.waived.into_iter().map(&relocate));
        self.drafts.extend(part.drafts);
        self.errors.extend(part.errors);
        self.work.extend(part.work.into_iter().map(&relocate));
        self.notes.extend(part.notes.into_iter().map(&relocate));
    }
}
