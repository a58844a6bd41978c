//! The files that an induction may name, by their digests.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::{Contents, Options};
use crate::check::induction::Proved;
use crate::claim::orders::induction::Induction;
use crate::decomposition::{Decomposition, Refutation};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::support::parallel;

/// A larger certificate is not kept.
const MAX_EDGES: u64 = 2_000_000;

#[derive(Default)]
pub struct Ingredients {
    pub certificates: BTreeMap<String, Decomposition>,
    pub refutations: BTreeMap<String, Refutation>,
    /// These have not been checked.
    pub inductions: Vec<(PathBuf, Induction)>,
    /// Of the files that are none of these.
    pub faults: Vec<Error>,
}

impl Ingredients {
    pub fn add_files(&mut self, paths: &[PathBuf]) {
        let readable: Vec<&PathBuf> = paths.iter().filter(|path| !files::is_stdin(path)).collect();
        for batch in readable.chunks(16) {
            let read = parallel::map(batch, |path| super::file(path, &Options::default()));
            for (&path, contents) in batch.iter().zip(read) {
                match contents {
                    Contents::Induction(induction) => self.inductions.push((path.clone(), *induction)),
                    Contents::Refutation(refutation) => drop(self.refutations.insert(refutation.digest(), *refutation)),
                    blocks => match blocks.only().map(Decomposition::from) {
                        Ok(found) if found.claim().graph.edges() > MAX_EDGES => {}
                        Ok(found) => drop(self.certificates.insert(found.digest(), found)),
                        Err(fault) => self.faults.push(fault),
                    },
                }
            }
        }
    }

    pub fn check(&self, induction: Induction) -> Result<Proved> {
        let certificate = |digest: &str| Some(self.certificates.get(digest)?.claim());
        let refutation = |digest: &str| Some(self.refutations.get(digest)?.claim.clone());
        Proved::check(induction, &certificate, &refutation)
    }
}
