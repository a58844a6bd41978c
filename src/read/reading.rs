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

pub struct Contents {
    /// At least one.
    pub found: Vec<Found>,
    /// What was set aside between them.
    pub notes: Vec<Problem>,
    /// If the file is a sound refutation. Then `found` has only an error, for the commands that need blocks.
    pub refutation: Option<Refutation>,
    /// The same if it reads as an induction, which can be checked only with other files.
    pub induction: Option<Induction>,
}

impl Contents {
    pub fn refuting(refutation: Refutation) -> Self {
        let lacks_blocks = Error::failed("this is a refutation, and has no blocks");
        Self { refutation: Some(refutation), ..Self::one(Err(lacks_blocks)) }
    }

    pub fn of_induction(induction: Induction) -> Self {
        let lacks_blocks = Error::failed("this is an induction, and has no blocks");
        Self { induction: Some(induction), ..Self::one(Err(lacks_blocks)) }
    }

    pub fn one(result: Result<(Reading, Vec<Problem>)>) -> Self {
        Self { found: vec![Found::new(None, result)], notes: Vec::new(), refutation: None, induction: None }
    }

    /// What the file is, if it is rightly without blocks.
    pub fn kind_without_blocks(&self) -> Option<&'static str> {
        self.refutation.as_ref().map(|_| "a sound refutation").or(self.induction.as_ref().map(|_| "an induction"))
    }

    /// The one decomposition of a file that was read whole.
    pub fn only(mut self) -> Result<Reading> {
        self.found.swap_remove(0).result
    }

    pub fn all_notes(&self) -> impl Iterator<Item = Problem> {
        self.notes.iter().chain(self.found.iter().flat_map(|found| &found.notes)).cloned()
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
