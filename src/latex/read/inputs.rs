//! Finds the files that a manuscript names, as TeX would, and reads its inputs.

use std::path::{Path, PathBuf};

use super::reader::Reader;
use super::source::Origin;
use super::syntax::group;
use crate::support::error::Result;
use crate::support::files::{self, normalized};
use crate::support::wording::excerpt;

impl Reader<'_> {
    /// Finds a file by its name in the source, trying each of `endings`, also below each of `prefixes`.
    pub fn locate(&mut self, name: &str, endings: &[&str], prefixes: &[String], origin: Origin) -> Option<PathBuf> {
        let name = self.macros.spell_out(name);
        let mut folders: Vec<PathBuf> = self.imports.iter().rev().cloned().chain([self.folder.to_owned()]).collect();
        if self.uses.is_none() {
            // An audit is not told where TeX was run.
            folders.extend([
                files::folder_of(&self.source.files[origin.file as usize]).to_owned(),
                self.folder.join(".."),
            ]);
        }
        let below: Vec<PathBuf> =
            prefixes.iter().flat_map(|prefix| folders.iter().map(move |folder| folder.join(prefix))).collect();
        let name = &name;
        let mut candidates = endings
            .iter()
            .flat_map(|ending| folders.iter().chain(&below).map(move |folder| folder.join(format!("{name}{ending}"))));
        let found = candidates.find_map(|path| Some((self.lookup.find(&path)?, path)));
        let fault = match &found {
            _ if Path::new(name).has_root() => Some(format!("`{}` is a path on this machine", excerpt(name))),
            Some((found, asked)) if *found != normalized(asked) => {
                Some(format!("`{}` differs in letter case from the file {}", excerpt(name), found.display()))
            }
            _ => None,
        };
        let fault = fault.map(|fault| self.at(origin, format!("{fault}, so arXiv will not find it")));
        if let Some(uses) = &mut self.uses {
            let name = found.as_ref().map(|(path, _)| files::slashed(path));
            if !self.conditionals.in_doubt() {
                uses.sure_files.extend(name.clone());
            }
            uses.files.extend(name);
            uses.arxiv_faults.extend(fault);
        }
        found.map(|(path, _)| path)
    }

    pub fn part_name(&self, name: &str) -> String {
        self.macros.spell_out(name).trim_end_matches(".tex").to_owned()
    }

    pub fn is_left_out(&self, mut rest: &str) -> bool {
        self.included.as_ref().zip(group(&mut rest)).is_some_and(|(names, name)| !names.contains(&self.part_name(name)))
    }

    pub fn miss(&mut self, name: &str, origin: Origin) {
        let problem = self.at(origin, format!("cannot find the input `{}`, so it was not audited", excerpt(name)));
        if self.in_preamble && !name.contains('/') { &mut self.source.absent } else { &mut self.source.dropped }
            .push(problem);
    }

    /// With `is_import`, the file's own inputs are sought beside it first.
    pub fn input(&mut self, path: &Path, is_import: bool, origin: Origin, depth: usize) -> Result<()> {
        self.inputs += 1;
        self.check_limits(origin)?;
        if self.open.iter().any(|open| open.path == path) {
            return Err(self.at(origin, format!("an \\input loop: `{}` is already being read", path.display())).into());
        }
        let outer_imports = self.imports.len();
        self.imports.extend(is_import.then(|| files::folder_of(path).to_owned()));
        let result = self.lookup.text(path).and_then(|text| self.file(&text, path, depth + 1));
        self.imports.truncate(outer_imports);
        // One file that baffles the scan should not hide those after it.
        if self.uses.is_some() { self.check_limits(origin) } else { result }
    }
}
