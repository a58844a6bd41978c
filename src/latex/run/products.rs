//! What the helpers have made between TeX's passes, and what they read and said.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::checksum::sha256;
use crate::support::error::Problem;

/// Names are from the folder where TeX runs.
#[derive(Default)]
pub struct Products {
    /// Each output, with a digest of what it was made from.
    pub made: BTreeMap<String, String>,
    pub read: BTreeSet<String>,
    /// For each converted figure, its original.
    pub originals: BTreeMap<String, String>,
    /// By output, so that only a helper's last run speaks.
    pub warnings: BTreeMap<String, Vec<Problem>>,
    pub logs: BTreeSet<String>,
}

impl Products {
    /// Whether `output` has yet to be made from this input.
    pub fn is_due(&mut self, output: &str, input: &str) -> bool {
        let digest = sha256(input);
        self.made.insert(output.to_owned(), digest.clone()) != Some(digest)
    }
}
