//! What TeX is asked to set.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use encoding_rs::Encoding;
use jiff::Timestamp;

use super::engine::Engine;
use crate::support::encoding;
use crate::support::error::Result;
use crate::support::file_set::FileSet;
use crate::support::files;

/// All paths here are from the project's root.
pub struct Job<'a> {
    /// All that TeX may read.
    pub sources: &'a FileSet,
    /// Those that a scan of the source finds.
    pub expected: &'a BTreeSet<String>,
    pub main: &'a str,
    /// Where TeX runs: the main file's folder, or one above it.
    pub folder: &'a str,
    pub engine: Engine,
    pub date: Option<&'a str>,
    pub timeout: Duration,
    /// The file that remembers the last run. With none, TeX starts from nothing.
    pub cache: Option<PathBuf>,
    /// If SyncTeX's map is wanted, the absolute path of the project, which editors will ask for.
    pub synctex_root: Option<PathBuf>,
}

impl Job<'_> {
    pub fn stem(&self) -> String {
        Path::new(self.main).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The start of the day that the paper is dated, in seconds.
    pub(super) fn day(&self) -> i64 {
        let date = self.date.map_or_else(|| Timestamp::now().strftime("%Y-%m-%d").to_string(), str::to_owned);
        format!("{date}T00:00:00Z").parse::<Timestamp>().map_or(0, |day| day.as_second().max(0))
    }

    /// The path from the root of a file that TeX named.
    pub(super) fn path_of(&self, name: &str) -> String {
        files::slashed(&files::normalized(&Path::new(self.folder).join(name)))
    }

    /// The name by which TeX reaches a path from the root.
    pub(super) fn name_of(&self, path: &str) -> String {
        let inside = Path::new(path).strip_prefix(self.folder).map(files::slashed);
        inside.unwrap_or_else(|_| "../".repeat(Path::new(self.folder).iter().count()) + path)
    }

    /// The source that TeX opens under this name.
    pub(super) fn source(&self, name: &str) -> Option<&str> {
        self.sources.find(&self.path_of(name))
    }

    /// A source as TeX can read it: TeX takes no UTF-16, and BibTeX no byte-order mark.
    pub fn readable(&self, path: &str) -> Result<Vec<u8>> {
        let bytes = self.sources.published(path)?;
        let is_marked = matches!(files::extension(path).as_str(), "tex" | "bib") && Encoding::for_bom(bytes).is_some();
        Ok(if is_marked { encoding::for_tex(bytes) } else { encoding::with_lf(bytes).into_owned() })
    }
}
