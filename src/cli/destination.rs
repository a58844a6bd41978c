//! Where a new certificate goes: the options that `solve` and `scale` share.

use std::path::PathBuf;

use super::console;
use crate::support::error::Result;
use crate::tripartite::Certificate;
use crate::tripartite::store::{self, Existing};

#[derive(clap::Args)]
pub struct Destination {
    /// Save in this folder under the published name, instead of printing
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Replace a different file of that name
    #[arg(long, requires = "out")]
    force: bool,
}

impl Destination {
    /// Prints the certificate, or saves it and gives its path.
    pub fn deliver(&self, certificate: &Certificate) -> Result<Option<PathBuf>> {
        let existing = if self.force { Existing::Replace } else { Existing::KeepUnlessForced };
        match &self.out {
            Some(folder) => store::save(certificate, folder, existing).map(Some),
            None => console::certificate(certificate).map(|()| None),
        }
    }
}

pub fn announce(saved: Option<PathBuf>) -> Result<()> {
    saved.map_or(Ok(()), |path| console::line(path.display()))
}
