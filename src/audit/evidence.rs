//! The valid certificate files that a manuscript is held against.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::{Counted, Report};
use crate::support::error::{Problem, capped};
use crate::tripartite::Triple;

#[derive(Default)]
pub struct Evidence {
    /// Whether every row and appendix must have a file.
    pub is_required: bool,
    /// Each file with the digest of its canonical text.
    files: BTreeMap<Triple, Vec<(String, PathBuf)>>,
    consulted: RefCell<BTreeSet<Triple>>,
}

impl Evidence {
    pub fn add(&mut self, triple: Triple, digest: String, path: PathBuf) {
        self.is_required = true;
        self.files.entry(triple).or_default().push((digest, path));
    }

    pub(super) fn has_digest(&self, triple: Triple, digest: &str) -> bool {
        self.files.get(&triple).is_some_and(|files| files.iter().any(|(known, _)| known == digest))
    }

    /// What is wrong with a row, or with a printed decomposition that has this digest.
    pub(super) fn fault(&self, triple: Triple, digest: Option<&str>) -> Option<String> {
        let Some(files) = self.files.get(&triple) else {
            return self.is_required.then(|| format!("{triple} has no valid certificate file"));
        };
        self.consulted.borrow_mut().insert(triple);
        let is_other = digest.is_some_and(|digest| !self.has_digest(triple, digest));
        is_other.then(|| format!("this is not the decomposition of {triple} in {}", files[0].1.display()))
    }

    pub(super) fn report_use(&self, report: &mut Report) {
        let consulted = self.consulted.borrow();
        report.count(Counted::Certificate, consulted.len());
        let unmentioned = self.files.iter().filter(|(triple, _)| !consulted.contains(triple));
        report.notes.extend(capped(
            unmentioned.map(|(_, files)| Problem::new("valid, but in no row or appendix").in_file(&files[0].1)),
        ));
    }
}
