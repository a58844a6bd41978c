//! Audits of other people's manuscripts and archives. Nothing in them is trusted, or run.

pub mod archive;
pub mod manuscript;

use crate::error::{Error, ErrorKind, Problem, Result, capped};

/// What an audit found.
#[derive(Default)]
pub struct Report {
    /// How many of each thing were checked, by the thing's name.
    pub checked: Vec<(&'static str, usize)>,
    /// What is wrong.
    pub findings: Vec<Problem>,
    /// What looked as if it should be checked, but could not be read.
    pub unread: Vec<Problem>,
    pub notes: Vec<Problem>,
}

impl Report {
    /// Starts every count at zero, so that the report also says what there was none of.
    fn counting(things: &[&'static str]) -> Self {
        Self { checked: things.iter().map(|&thing| (thing, 0)).collect(), ..Self::default() }
    }

    fn count(&mut self, thing: &str, more: usize) {
        let (_, count) =
            self.checked.iter_mut().find(|(name, _)| *name == thing).expect("it is one of the things counted");
        *count += more;
    }

    /// Wrong input is a finding, and the audit goes on. Failing to do the job ends it.
    pub fn absorb(&mut self, error: Error) -> Result<()> {
        if error.kind() == ErrorKind::Failed {
            return Err(error);
        }
        self.findings.extend(error.problems);
        Ok(())
    }

    /// Adds findings of one kind, of which there may be very many.
    fn find(&mut self, findings: impl IntoIterator<Item = Problem>) {
        self.findings.extend(capped(findings));
    }
}
