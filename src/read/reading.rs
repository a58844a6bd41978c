//! What the reader is told, and what it gives.

use super::five::ReadCycles;
use super::tolerant::Arrangement;
use crate::check::Checked;
use crate::claim::Stated;
use crate::claim::orders::induction::Induction;
use crate::decomposition::five::Certificate;
use crate::decomposition::{Decomposition, Refutation};
use crate::support::error::{Error, Problem, Result};

#[derive(Default)]
pub struct Options {
    /// What the flags claim.
    pub stated: Stated,
    pub layout: Layout,
    pub arrangement: Arrangement,
}

#[derive(Default, PartialEq)]
pub enum Layout {
    #[default]
    Whole,
    EachLine,
    Field(String),
}

impl Options {
    /// Whether they say no more than a file with no claim means.
    pub fn add_nothing(&self) -> bool {
        self.stated.adds_nothing() && self.layout == Layout::Whole && self.arrangement == Arrangement::default()
    }
}

/// A decomposition that holds, before the work of sorting it.
pub(crate) enum Reading {
    FiveCycles(ReadCycles),
    General(Box<Checked>),
}

impl Reading {
    /// How it departs from the published format, if it has 5-cycles with that format's labels.
    pub fn note(&self) -> Option<Problem> {
        if let Self::FiveCycles(cycles) = self { cycles.deviations.note() } else { None }
    }
}

impl From<Reading> for Decomposition {
    fn from(reading: Reading) -> Self {
        match reading {
            Reading::FiveCycles(cycles) => Certificate::from(cycles.checked).into(),
            Reading::General(checked) => (*checked).into(),
        }
    }
}

pub struct Found {
    /// Where it is, in a file that may hold several.
    pub line: Option<usize>,
    pub result: Result<Reading>,
    /// What was set aside in reading it. A refusal has these among its problems.
    pub notes: Vec<Problem>,
}

pub enum Contents {
    Blocks {
        /// At least one.
        found: Vec<Found>,
        /// What was set aside between them.
        notes: Vec<Problem>,
    },
    /// One that is sound.
    Refutation(Box<Refutation>),
    /// It can be checked only with other files.
    Induction(Box<Induction>),
}

impl Contents {
    pub fn one(result: Result<(Reading, Vec<Problem>)>) -> Self {
        Self::Blocks { found: vec![Found::new(None, result)], notes: Vec::new() }
    }

    /// What the file is, if it is rightly without blocks.
    pub fn kind_without_blocks(&self) -> Option<&'static str> {
        match self {
            Self::Blocks { .. } => None,
            Self::Refutation(_) => Some("a sound refutation"),
            Self::Induction(_) => Some("an induction"),
        }
    }

    /// For the commands that need blocks. A file of another kind gives an error.
    pub fn into_found(self) -> Vec<Found> {
        let kind = match self {
            Self::Blocks { found, .. } => return found,
            Self::Refutation(_) => "a refutation",
            Self::Induction(_) => "an induction",
        };
        vec![Found::new(None, Err(Error::failed(format!("this is {kind}, and has no blocks"))))]
    }

    /// The one decomposition of a file that was read whole.
    pub fn only(self) -> Result<Reading> {
        self.into_found().swap_remove(0).result
    }

    pub fn all_notes(&self) -> Vec<Problem> {
        let Self::Blocks { found, notes } = self else { return Vec::new() };
        notes.iter().chain(found.iter().flat_map(|found| &found.notes)).cloned().collect()
    }
}

impl Found {
    pub fn new(line: Option<usize>, result: Result<(Reading, Vec<Problem>)>) -> Self {
        match (result, line) {
            (Ok((reading, notes)), _) => Self { line, result: Ok(reading), notes },
            (Err(error), Some(number)) => Self { line, result: Err(error.at(number)), notes: Vec::new() },
            (Err(error), None) => Self { line, result: Err(error), notes: Vec::new() },
        }
    }
}
