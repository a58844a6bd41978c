//! A set of verified certificates: one for each triple, in table order.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::spool::{Packed, Spool};
use crate::decomposition::store;
use crate::support::checksum::TextHashing;
use crate::support::error::{Cannot, Error, Problem, Result};
use crate::support::files;
use crate::tripartite::read::{self, Mode};
use crate::tripartite::{Certificate, Triple};

/// Certificates with so many edges in all stay in memory, at two bytes an edge. Others are read again if they are printed.
const EDGES_IN_MEMORY: u64 = 8_000_000;

/// What is known of a verified certificate.
pub struct Entry {
    pub name: String,
    triple: Triple,
    pub singletons: [u64; 3],
    pub digest: String,
    /// The file that it came from.
    pub source: PathBuf,
    pub source_sha256: String,
    /// If the collection was loaded with a spool.
    pub packed: Option<Packed>,
    kept: Option<Certificate>,
}

impl Entry {
    pub fn triple(&self) -> Triple {
        self.triple
    }

    pub fn cycles(&self) -> usize {
        self.singletons.iter().sum::<u64>() as usize
    }

    pub fn certificate(&self) -> Result<Cow<'_, Certificate>> {
        if let Some(certificate) = &self.kept {
            return Ok(Cow::Borrowed(certificate));
        }
        let again = Certificate::read(&self.source).ok().filter(|certificate| certificate.digest() == self.digest);
        again
            .map(Cow::Owned)
            .ok_or_else(|| Error::failed("changed after it was verified; run this again").in_file(&self.source))
    }
}

/// Is told the number of files, each time that one has been read.
pub type Progress<'a> = &'a (dyn Fn(usize) + Sync);

#[derive(Default)]
pub struct Collection {
    /// Never empty after `load`.
    pub entries: Vec<Entry>,
    pub notes: Vec<Problem>,
}

impl Collection {
    /// Fails, naming every bad file, unless all are valid and no two disagree about a triple.
    pub fn load(paths: &[PathBuf], spool: Option<&Spool>, progress: Progress) -> Result<Self> {
        let (collection, faults) = Self::load_valid(paths, spool, progress)?;
        Error::gather(faults.into_iter().map(Err::<(), _>)).map(|_| collection)
    }

    /// The valid certificates, and what is wrong with the other files.
    pub fn load_valid(paths: &[PathBuf], spool: Option<&Spool>, progress: Progress) -> Result<(Self, Vec<Error>)> {
        let (paths, room) = (store::find(paths)?, AtomicU64::new(EDGES_IN_MEMORY));
        let load = |path: &PathBuf| {
            let loaded = load_entry(path, spool, &room);
            progress(paths.len());
            loaded
        };
        let results: Vec<_> = paths.par_iter().map(load).collect();
        spool.map(Spool::finish).transpose()?;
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
        faults.extend(Error::if_any(conflicts).err());
        Ok((Self { entries, notes }, faults))
    }

    /// The place of the certificate that has this name, or these part sizes.
    pub fn position(&self, name: &str) -> Result<usize, String> {
        let triple = Triple::parse(name).map_err(|error| error.to_string())?;
        self.entries
            .binary_search_by_key(&triple, Entry::triple)
            .map_err(|_| format!("there is no certificate for {triple}"))
    }
}

fn load_entry(path: &Path, spool: Option<&Spool>, room: &AtomicU64) -> Result<(Entry, Option<Problem>)> {
    let mut source = TextHashing::new(files::open(path)?);
    let reading = read::named_stream(&mut source, path, Mode::Tolerant)?;
    let note = reading.deviations.note().map(|note| note.in_file(path));
    let certificate = Certificate::from(reading.checked);
    let source_sha256 = source.finish().cannot("read", path)?;
    let packed = spool.map(|spool| spool.pack(&certificate)).transpose()?;
    let (triple, singletons) = (certificate.triple(), certificate.singleton_counts());
    let digest = packed.as_ref().map_or_else(|| certificate.digest(), |packed| packed.text.sha256());
    let take_room = |room: u64| room.checked_sub(triple.edges() as u64);
    // A pipe cannot be read again.
    let is_kept = room.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take_room).is_ok() || !path.is_file();
    Ok((
        Entry {
            name: triple.stem(),
            triple,
            singletons,
            digest,
            source: path.to_owned(),
            source_sha256,
            packed,
            kept: is_kept.then_some(certificate),
        },
        note,
    ))
}
