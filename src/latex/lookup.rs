//! Where the files that a manuscript names are looked for: on the disk, or in memory.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::encoding::{self, Legacy};
use crate::error::Result;
use crate::files::{self, Tree};

pub trait Lookup {
    /// The file that TeX would open for this path.
    fn find(&self, path: &Path) -> Option<PathBuf>;
    /// The text of a file that `find` gave.
    fn text(&self, path: &Path) -> Result<String>;
}

/// The path with each `.` and `folder/..` taken out.
pub fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        match (part, result.file_name()) {
            (Component::ParentDir, Some(_)) => drop(result.pop()),
            _ => result.push(part),
        }
    }
    result
}

pub struct Disk;

impl Lookup for Disk {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let (real, short) = (fs::canonicalize(path).ok()?, normalized(path));
        // Past a link, `..` may lead elsewhere than it seems to.
        real.is_file().then(|| if fs::canonicalize(&short).ok() == Some(real) { short } else { path.to_owned() })
    }

    fn text(&self, path: &Path) -> Result<String> {
        // Some of the system's files claim no length, and reading them never ends.
        let is_empty = path.metadata().is_ok_and(|metadata| metadata.len() == 0);
        if is_empty { Ok(String::new()) } else { encoding::read(path, Legacy::Guess) }
    }
}

/// Like TeX Live, this settles for a name in another letter case.
pub struct InMemory<'a>(pub &'a Tree);

impl Lookup for InMemory<'_> {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let name = files::slashed(&normalized(path));
        let exact = self.0.get_key_value(&name).map(|(name, _)| name);
        exact.or_else(|| self.0.keys().find(|other| other.eq_ignore_ascii_case(&name))).map(PathBuf::from)
    }

    fn text(&self, path: &Path) -> Result<String> {
        encoding::read_from(&self.0[&files::slashed(path)][..], Legacy::Guess).map_err(|error| error.in_file(path))
    }
}
