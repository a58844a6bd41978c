//! A set of verified certificates: one for each triple, in table order.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::certificate::read::{self, Mode};
use crate::certificate::{Certificate, store};
use crate::checksum::TextHashing;
use crate::error::{Cannot, Error, Problem, Result};
use crate::files;
use crate::graph::Triple;

pub struct Entry {
    pub certificate: Certificate,
    pub digest: String,
    /// The file that it came from.
    pub source: PathBuf,
    pub source_sha256: String,
}

impl Entry {
    pub fn triple(&self) -> Triple {
        self.certificate.triple()
    }
}

#[derive(Default)]
pub struct Collection {
    /// Never empty after `load`.
    pub entries: Vec<Entry>,
    pub notes: Vec<Problem>,
}

impl Collection {
    /// Fails, naming every bad file, unless all are valid and no two disagree about a triple.
    pub fn load(paths: &[PathBuf]) -> Result<Self> {
        let (collection, faults) = Self::load_valid(paths)?;
        Error::gather(faults.into_iter().map(Err::<(), _>)).map(|_| collection)
    }

    /// The valid certificates, and what is wrong with the other files.
    pub fn load_valid(paths: &[PathBuf]) -> Result<(Self, Vec<Error>)> {
        let results: Vec<_> = store::find(paths)?.par_iter().map(|path| load_entry(path)).collect();
        let mut faults = Vec::new();
        let valid = results.into_iter().filter_map(|result| result.map_err(|error| faults.push(error)).ok());
        let (mut all, notes): (Vec<Entry>, Vec<_>) = valid.unzip();
        let mut notes: Vec<Problem> = notes.into_iter().flatten().collect();
        // Of equal files, a sync service's copy has the longer name.
        all.sort_by_cached_key(|entry| {
            (
                entry.triple(),
                files::file_name(&entry.source) != entry.triple().file_name(),
                entry.source.as_os_str().len(),
            )
        });

        let mut entries: Vec<Entry> = Vec::new();
        let mut conflicts = Vec::new();
        for entry in all {
            let Some(first) = entries.last().filter(|first| first.triple() == entry.triple()) else {
                entries.push(entry);
                continue;
            };
            let (triple, other) = (entry.triple(), first.source.display());
            if first.digest == entry.digest {
                notes.push(
                    Problem::new(format!("the same decomposition of {triple} as {other}; counted once"))
                        .in_file(entry.source),
                );
            } else {
                conflicts.push(
                    Problem::new(format!("{other} is a different decomposition of {triple}; keep one of the two"))
                        .in_file(entry.source),
                );
            }
        }
        faults.extend(Error::unless_empty(conflicts).err());
        Ok((Self { entries, notes }, faults))
    }

    pub fn get(&self, triple: Triple) -> Option<&Entry> {
        self.entries.binary_search_by_key(&triple, Entry::triple).ok().map(|position| &self.entries[position])
    }
}

fn load_entry(path: &Path) -> Result<(Entry, Option<Problem>)> {
    let mut source = TextHashing::new(files::open(path)?);
    let reading = read::named_stream(&mut source, path, Mode::Tolerant)?;
    let note = reading.liberties.note().map(|note| note.in_file(path));
    let certificate = Certificate::from(reading.checked);
    let source_sha256 = source.finish().cannot("read", path)?;
    Ok((Entry { digest: certificate.digest(), certificate, source: path.to_owned(), source_sha256 }, note))
}
