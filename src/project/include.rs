//! The `include` setting: files to archive though the paper does not use them.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

use super::{Project, SETTINGS_FILE};
use crate::support::error::{Cannot, Error, Problem, Result};
use crate::support::file_set::FileSet;
use crate::support::files::{self, Tree};

const OPTIONS: MatchOptions =
    MatchOptions { case_sensitive: true, require_literal_separator: true, require_literal_leading_dot: true };

impl Project {
    /// By their paths from the root, and byte for byte. `paper` has what is under `paper/`, by such paths.
    pub fn included(&self, paper: &FileSet) -> Result<Tree> {
        let matches = |(line, pattern): &(usize, Pattern)| {
            let is_named =
                |name: &str| pattern.matches_with(name, OPTIONS) || Path::new(name).starts_with(pattern.as_str());
            let of_paper = paper.names().filter(|name| is_named(name));
            let mut found: Tree =
                of_paper.map(|name| Ok((name.to_owned(), paper.bytes(name)?.to_vec()))).collect::<Result<_>>()?;
            for path in self.candidates(pattern)? {
                let name = files::relative(&path, &self.root);
                if is_named(&name) && !name.starts_with("paper/") && !name.starts_with("dist/") {
                    found.insert(name, std::fs::read(&path).cannot("read", &path)?);
                }
            }
            if found.is_empty() {
                let message = format!(
                    "include `{pattern}` matches no file; paths start at the project's root, as in \"paper/extra/*\""
                );
                return Err(Problem::at(*line, message).in_file(self.root.join(SETTINGS_FILE)).into());
            }
            Ok(found)
        };
        Ok(Error::gather(self.settings.include.iter().map(matches))?.into_iter().flatten().collect())
    }

    /// The files below the part of a pattern that has no wildcard.
    fn candidates(&self, pattern: &Pattern) -> Result<Vec<PathBuf>> {
        let fixed: PathBuf = pattern.as_str().split('/').take_while(|part| !part.contains(['*', '?', '['])).collect();
        let start = self.root.join(&fixed);
        if start.exists() && !fixed.starts_with("paper") { files::walk(&start) } else { Ok(Vec::new()) }
    }
}
