//! The files and packages that a manuscript names, found by reading it. TeX's recorder knows better.

use std::collections::BTreeSet;

use crate::support::error::Problem;

#[derive(Default)]
pub struct Uses {
    pub files: BTreeSet<String>,
    /// Those loaded under no test.
    pub packages: BTreeSet<String>,
    /// What works here, and will not on arXiv.
    pub arxiv_faults: Vec<Problem>,
    /// The endings of the lists that it prints, such as `bbl` and `ind`.
    pub lists: BTreeSet<&'static str>,
    /// Whether a database of the bibliography is not there.
    pub lacks_database: bool,
    pub(super) graphics_paths: Vec<String>,
}
