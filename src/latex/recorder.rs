//! TeX's own record of the files that it read and wrote.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::helpers::Helpers;
use super::process::Workshop;
use super::{InMemory, Lookup};
use crate::error::{Cannot, Result};
use crate::files::{self, Tree};

/// Names are from the folder where TeX ran. Files outside the project are left out.
#[derive(Default)]
pub struct Recording {
    pub read: BTreeSet<String>,
    pub written: BTreeSet<String>,
}

impl Recording {
    pub fn read(workshop: &Workshop) -> Self {
        let mut recording = Self::default();
        let up = "../".repeat(Path::new(workshop.job.folder).iter().count());
        for line in workshop.read(&format!("{}.fls", workshop.job.stem())).lines() {
            let (list, name) = match line.split_once(' ') {
                Some(("INPUT", name)) => (&mut recording.read, name),
                Some(("OUTPUT", name)) => (&mut recording.written, name),
                _ => continue,
            };
            let path = super::normalized(&workshop.folder.join(name));
            if path.starts_with(&workshop.folder) {
                list.insert(files::relative(&path, &workshop.folder));
            } else if path.starts_with(&workshop.root) {
                list.insert(up.clone() + &files::relative(&path, &workshop.root));
            }
        }
        recording
    }

    /// The sources that were read, and the derived files.
    pub fn sort(&self, workshop: &Workshop, helpers: &Helpers, log: &str) -> Result<(BTreeSet<String>, Tree)> {
        let job = workshop.job;
        let mut derived = Tree::new();
        for name in self.read.iter().filter(|name| helpers.made.contains_key(*name)) {
            derived.insert(job.path_of(name), fs::read(workshop.folder.join(name)).cannot("read", name)?);
        }
        let inputs = self.read.iter().filter(|name| !self.written.contains(*name) && !helpers.made.contains_key(*name));
        let originals = self.read.iter().filter_map(|name| helpers.originals.get(name));
        let found = inputs
            .chain(&helpers.read)
            .chain(originals)
            .filter_map(|name| InMemory(job.sources).find(Path::new(&job.path_of(name))));
        // XeTeX does not record the fonts that it opens, but its log names them.
        let fonts = job.sources.keys().filter(|name| {
            let path = Path::new(name);
            let [file, stem] =
                [path.file_name(), path.file_stem()].map(|part| part.unwrap_or_default().to_string_lossy());
            matches!(files::extension(name).as_str(), "otf" | "ttf" | "ttc")
                && (log.contains(&format!("{file}]")) || log.contains(&format!("{stem}]")))
        });
        Ok((found.map(|path| files::slashed(&path)).chain(fonts.cloned()).collect(), derived))
    }
}
