//! `.c5cert-outputs`: the files that builds wrote in a folder, so that they remove no others.

use std::collections::BTreeSet;
use std::path::Path;

use crate::bundle::sums;
use crate::error::{Error, Result};
use crate::files;
use crate::scratch::Outputs;

pub const FILE: &str = ".c5cert-outputs";
const HEADER: &str = "# c5cert outputs, format ";
const FORMAT: &str = "1";

/// Names with digests. While a build is replacing a file, the name has both its digests.
#[derive(Default, PartialEq, Clone)]
pub struct Record(BTreeSet<(String, String)>);

impl Record {
    pub fn of(files: &Outputs) -> Self {
        Self(files.iter().map(|(name, content)| (name.clone(), content.sha256())).collect())
    }

    /// A line that cannot be read is passed over: at worst, an outdated file stays.
    pub fn load(folder: &Path) -> Result<Self> {
        let path = folder.join(FILE);
        let text = String::from_utf8_lossy(&files::read_if_present(&path)?.unwrap_or_default()).into_owned();
        if let Some(format) = text.lines().find_map(|line| line.strip_prefix(HEADER)).filter(|&format| format != FORMAT)
        {
            return Err(Error::other_format(format, FORMAT).in_file(path));
        }
        let entries = text.lines().filter_map(sums::parse_line).map(|(digest, name)| (name, digest));
        Ok(Self(entries.filter(|(name, _)| files::stays_inside(name)).collect()))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let lines = self.0.iter().map(|(name, digest)| format!("{digest}  {name}\n"));
        format!("{HEADER}{FORMAT}\n{}", lines.collect::<String>()).into_bytes()
    }

    pub fn union(&self, other: &Self) -> Self {
        Self(&self.0 | &other.0)
    }

    pub fn names(&self) -> BTreeSet<&str> {
        self.0.iter().map(|(name, _)| name.as_str()).collect()
    }

    pub fn has(&self, name: &str, digest: &str) -> bool {
        self.0.contains(&(name.to_owned(), digest.to_owned()))
    }
}
