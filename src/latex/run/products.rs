//! What the helpers have made between TeX's passes, and what they read and said.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::support::checksum::sha256;
use crate::support::error::Problem;

/// Names are from the folder where TeX runs.
#[derive(Default, Clone, Serialize, Deserialize)]
pub struct Products {
    /// Each output, with a digest of what it was made from.
    pub made: BTreeMap<String, String>,
    /// By output, so that only a helper's last run counts.
    pub inputs: BTreeMap<String, Vec<String>>,
    /// For each converted figure, its original.
    pub originals: BTreeMap<String, String>,
    /// By output, so that only a helper's last run speaks.
    pub warnings: BTreeMap<String, Vec<Problem>>,
    pub logs: BTreeSet<String>,
    /// The outputs that this build has asked for. Any other is left from an earlier one.
    #[serde(skip)]
    pub wanted: BTreeSet<String>,
}

impl Products {
    /// The databases and styles that the helpers read.
    pub fn read(&self) -> impl Iterator<Item = &String> {
        self.inputs.values().flatten()
    }

    /// Whether `output` has yet to be made from this input.
    pub fn is_due(&mut self, output: &str, input: &str) -> bool {
        self.wanted.insert(output.to_owned());
        let digest = sha256(input);
        self.made.insert(output.to_owned(), digest.clone()) != Some(digest)
    }
}
