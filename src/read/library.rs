//! The library's ways in, which use the same reader as the commands.

use std::fs::File;
use std::path::Path;

use super::Options;
use crate::claim::{Claim, Stated};
use crate::decomposition::Decomposition;
use crate::decomposition::five::Certificate;
use crate::support::error::{Cannot, Result};

impl Decomposition {
    /// Checks blocks against a claim. They may be in any notation that `c5cert verify` takes.
    ///
    /// # Errors
    /// If the blocks do not satisfy the claim.
    pub fn check(claim: &Claim, blocks: &str) -> Result<Self> {
        let options = Options { stated: Stated::from(claim.clone()), ..Options::default() };
        super::stream(blocks.as_bytes(), None, &options).only().map(Self::from)
    }

    /// Reads and verifies a file that states its claim, or one that lists 5-cycles of some K(r,s,t).
    ///
    /// # Errors
    /// If the file cannot be read, or is not a decomposition.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let source = File::open(&path).cannot("read", &path)?;
        super::stream(source, Some(path.as_ref()), &Options::default()).only().map(Self::from)
    }

    /// Verifies a text, as `read` does a file.
    ///
    /// # Errors
    /// If the text is not a decomposition.
    pub fn parse(text: &str) -> Result<Self> {
        super::stream(text.as_bytes(), None, &Options::default()).only().map(Self::from)
    }
}

impl Certificate {
    /// Reads and verifies a file, in any notation that `c5cert verify` takes. Sizes in the file's
    /// name, such as `k9_19_23`, must agree with its contents.
    ///
    /// # Errors
    /// If the file cannot be read, or is not a decomposition of some K(r,s,t) into 5-cycles.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Decomposition::read(&path)?.into_five_cycles().map_err(|error| error.in_file(path))
    }

    /// Verifies a text, taking the part sizes from its header or its cycles.
    ///
    /// # Errors
    /// If the text is not a decomposition of some K(r,s,t) into 5-cycles.
    pub fn parse(text: &str) -> Result<Self> {
        Decomposition::parse(text)?.into_five_cycles()
    }
}
