//! A set of verified certificates in table order, each with a name of its own.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::spool::{Packed, Spool};
use crate::check::Checked;
use crate::check::induction::Proved;
use crate::claim::orders::induction::Induction;
use crate::claim::{Label, Triple};
use crate::decomposition::{Decomposition, Refutation, Summary};
use crate::read::{self, Options, Reading, store};
use crate::support::checksum::TextHashing;
use crate::support::error::{Cannot, Error, Problem, Result};
use crate::support::files;
use crate::support::parallel;
use crate::support::wording::{excerpt, nearest};

/// Certificates of so many bytes in all stay in memory. Others are read again if they are printed.
const BYTES_IN_MEMORY: u64 = 16_000_000;

/// What is known of a verified certificate.
pub struct Entry {
    /// Its file's stem; or `k9_19_23`, for the one list of 5-cycles of that graph.
    pub name: String,
    pub summary: Summary,
    pub digest: String,
    /// The file that it came from.
    pub source: PathBuf,
    pub source_sha256: String,
    /// If the collection was loaded with a spool.
    pub packed: Option<Packed>,
    kept: Option<Decomposition>,
}

impl Entry {
    /// Its graph, if it is 5-cycles in the published format.
    pub fn triple(&self) -> Option<Triple> {
        self.summary.triple()
    }

    /// Its name in an archive. The published verifier takes the sizes from there.
    pub fn file_name(&self) -> String {
        match self.triple() {
            Some(triple) if self.name == triple.stem() => triple.file_name(),
            Some(triple) if !self.name.starts_with(&format!("{}_", triple.stem())) => {
                format!("{}_{}.txt", triple.stem(), self.name)
            }
            _ => format!("{}.txt", self.name),
        }
    }

    pub fn decomposition(&self) -> Result<Cow<'_, Decomposition>> {
        if let Some(decomposition) = &self.kept {
            return Ok(Cow::Borrowed(decomposition));
        }
        let again = read::file(&self.source, &Options::default()).only().map(Decomposition::from).ok();
        let again = again.filter(|decomposition| decomposition.digest() == self.digest).map(Cow::Owned);
        again.ok_or_else(|| Error::failed("changed after it was verified; run this again").in_file(&self.source))
    }

    /// With its blocks in the order and the spelling of their file. `None` for 5-cycles, which have their own order.
    pub fn as_written(&self) -> Result<Option<Checked>> {
        if self.triple().is_some() {
            return Ok(None);
        }
        match read::file(&self.source, &Options::default()).only()? {
            Reading::General(checked) if Decomposition::from((*checked).clone()).digest() == self.digest => {
                Ok(Some(*checked))
            }
            _ => Err(Error::failed("changed after it was verified; run this again").in_file(&self.source)),
        }
    }

    fn has_published_name(&self) -> bool {
        self.triple().is_some_and(|triple| files::file_name(&self.source) == triple.file_name())
    }
}

pub struct Refuted {
    /// Its file's stem.
    pub name: String,
    pub refutation: Refutation,
    pub source: PathBuf,
}

impl Refuted {
    /// In the web edition.
    pub fn page(&self) -> String {
        format!("refutations/{}.html", self.name)
    }

    /// Where it is in an archive and in the web edition.
    pub fn path(&self) -> String {
        format!("refutations/{}.txt", self.name)
    }
}

pub struct SavedInduction {
    /// Its file's stem.
    pub name: String,
    pub proved: Proved,
    source: PathBuf,
}

impl SavedInduction {
    /// Where it is in an archive and in the web edition.
    pub fn path(&self) -> String {
        format!("inductions/{}.txt", self.name)
    }
}

enum Loaded {
    Induction(Box<Induction>, PathBuf),
    Certificate(Box<Entry>, Vec<Problem>),
    Refutation(Box<Refuted>),
}

/// Is told the number of files, each time that one has been read.
pub type Counting<'a> = &'a (dyn Fn(usize) + Sync);

#[derive(Default)]
pub struct Collection {
    /// Five-cycles come first. Never empty after `load`.
    pub entries: Vec<Entry>,
    pub refutations: Vec<Refuted>,
    pub inductions: Vec<SavedInduction>,
    pub notes: Vec<Problem>,
    /// By each entry's name, and by the stems of the files that hold it.
    positions: HashMap<String, usize>,
}

impl Collection {
    /// Fails, naming every bad file, unless all are valid and have names of their own.
    pub fn load(paths: &[PathBuf], spool: Option<&Spool>, progress: Counting) -> Result<Self> {
        let (collection, faults) = Self::load_valid(paths, spool, progress)?;
        if collection.entries.is_empty() && faults.is_empty() {
            return Err(Error::invalid("there are only refutations, and this needs at least one certificate"));
        }
        Error::gather(faults.into_iter().chain(Error::if_any(collection.clashes()).err()).map(Err::<(), _>))
            .map(|_| collection)
    }

    /// The valid certificates, and what is wrong with the other files.
    pub fn load_valid(paths: &[PathBuf], spool: Option<&Spool>, progress: Counting) -> Result<(Self, Vec<Error>)> {
        let paths = store::find(paths)?;
        let room = AtomicU64::new(BYTES_IN_MEMORY);
        let load = |path: &PathBuf| {
            let loaded = load_entry(path, spool, &room);
            progress(paths.len());
            loaded
        };
        let results = parallel::map(&paths, load);
        spool.map(Spool::finish).transpose()?;
        let mut all = Vec::new();
        let mut notes = Vec::new();
        let mut refutations = Vec::new();
        let mut unchecked = Vec::new();
        let mut faults = Vec::new();
        for result in results {
            match result {
                Ok(Loaded::Certificate(entry, own)) => {
                    all.push(*entry);
                    notes.extend(own);
                }
                Ok(Loaded::Refutation(refuted)) => refutations.push(*refuted),
                Ok(Loaded::Induction(induction, source)) => unchecked.push((*induction, source)),
                Err(error) => faults.push(error),
            }
        }
        let certificate = |digest: &str| Some(all.iter().find(|entry| entry.digest == digest)?.summary.claim.clone());
        let refutation = |digest: &str| {
            Some(refutations.iter().find(|own| own.refutation.digest() == digest)?.refutation.claim.clone())
        };
        let mut inductions = Vec::new();
        for (induction, source) in unchecked {
            match Proved::check(induction, &certificate, &refutation) {
                Ok(proved) => inductions.push(SavedInduction { name: usable_stem(&source), proved, source }),
                Err(error) => faults.push(error.in_file(source)),
            }
        }
        Ok((Self { refutations, inductions, ..Self::of(all, notes) }, faults))
    }

    fn of(mut all: Vec<Entry>, mut notes: Vec<Problem>) -> Self {
        // Of equal files, a sync service's copy has the longer name.
        all.sort_by_cached_key(|entry| (entry.triple(), !entry.has_published_name(), entry.source.as_os_str().len()));
        let stems: Vec<(String, String)> = all.iter().map(|entry| (entry.name.clone(), entry.digest.clone())).collect();
        let mut sources: HashMap<String, PathBuf> = HashMap::new();
        all.retain(|entry| {
            let first = sources.entry(entry.digest.clone()).or_insert_with(|| entry.source.clone());
            let graph = entry.summary.claim.graph.name();
            let message = || format!("the same decomposition of {graph} as {}; counted once", first.display());
            let is_first = *first == entry.source;
            notes.extend((!is_first).then(|| Problem::new(message()).in_file(&entry.source)));
            is_first
        });
        all.dedup_by(|a, b| a.source == b.source);
        for same in all.chunk_by_mut(|a, b| a.triple() == b.triple()) {
            let Some(triple) = same[0].triple() else { continue };
            let first = same[0].source.display().to_string();
            notes.extend(same[1..].iter().map(|other| {
                Problem::new(format!("{first} is a different decomposition of {triple}; both are kept"))
                    .in_file(&other.source)
            }));
            if same.len() == 1 || same[0].has_published_name() {
                same[0].name = triple.stem();
            }
        }
        all.sort_by_cached_key(|entry| {
            // As a label, `sts-9` comes before `sts-10`.
            let name = Label::parse(&entry.name.replace(|c: char| !c.is_ascii_alphanumeric(), "x"));
            let size = (entry.summary.claim.graph.order(), entry.summary.edges());
            (entry.triple().is_none(), entry.triple(), size, !entry.has_published_name(), name, entry.name.clone())
        });
        let by_digest: HashMap<&str, usize> = all.iter().map(|entry| entry.digest.as_str()).zip(0..).collect();
        let stems = stems.into_iter().map(|(stem, digest)| (stem, by_digest[digest.as_str()]));
        let positions = stems.chain(all.iter().map(|entry| entry.name.clone()).zip(0..)).collect();
        Self { entries: all, notes, positions, ..Self::default() }
    }

    /// Names that would share a page or a file, where letter case is ignored.
    fn clashes(&self) -> Vec<Problem> {
        let mut taken = HashMap::from([("index".to_owned(), "the web edition's first page".to_owned())]);
        let clash = |entry: &Entry| {
            let owners = [entry.name.clone(), entry.file_name()]
                .map(|name| taken.insert(name.to_lowercase(), entry.source.display().to_string()));
            let other = owners.into_iter().flatten().next()?;
            Some(
                Problem::new(format!("its name, {}, is that of {other} too; rename it", entry.name))
                    .in_file(&entry.source),
            )
        };
        let mut clashes: Vec<Problem> = self.entries.iter().filter_map(clash).collect();
        let refutations = self.refutations.iter().map(|own| (own.path(), &own.source));
        for (path, source) in refutations.chain(self.inductions.iter().map(|own| (own.path(), &own.source))) {
            if let Some(other) = taken.insert(path.to_lowercase(), source.display().to_string()) {
                clashes.push(Problem::new(format!("its name is that of {other} too; rename it")).in_file(source));
            }
        }
        clashes
    }

    pub fn has_five_cycles(&self) -> bool {
        self.entries.first().is_some_and(|entry| entry.triple().is_some())
    }

    /// Whether any certificate is of another kind than the published one.
    pub fn has_others(&self) -> bool {
        self.entries.last().is_some_and(|entry| entry.triple().is_none())
    }

    /// The place of the certificate that has this name, or of the first with 5-cycles and these part sizes.
    pub fn position(&self, name: &str) -> Result<usize, String> {
        let name = name.trim_matches('"');
        if let Some(&position) = self.positions.get(&usable(name.trim_end_matches(".txt"))) {
            return Ok(position);
        }
        let Ok(triple) = Triple::parse(name) else {
            let names = self.entries.iter().map(|entry| entry.name.as_str());
            let advice = nearest(name, names)
                .unwrap_or_else(|| "; give its file's stem, or three part sizes, such as 9 19 23".into());
            return Err(format!("there is no certificate called `{}`{advice}", excerpt(name)));
        };
        let position = self.entries.partition_point(|entry| entry.triple().is_some_and(|own| own < triple));
        let is_there = self.entries.get(position).is_some_and(|entry| entry.triple() == Some(triple));
        is_there.then_some(position).ok_or_else(|| format!("there is no certificate for {triple}"))
    }
}

/// A stem that can stand in a file's name, a link, a label of LaTeX's and an identifier of Markdown's.
pub fn usable(stem: &str) -> String {
    stem.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_")
}

fn usable_stem(path: &Path) -> String {
    usable(&path.file_stem().unwrap_or_default().to_string_lossy())
}

fn load_entry(path: &Path, spool: Option<&Spool>, room: &AtomicU64) -> Result<Loaded> {
    let mut source = TextHashing::new(files::open(path)?);
    let contents = read::stream(&mut source, Some(path), &Options::default());
    let mut notes = contents.all_notes();
    let valid = match contents {
        read::Contents::Induction(induction) => return Ok(Loaded::Induction(induction, path.to_owned())),
        read::Contents::Refutation(refutation) => {
            let refuted = Refuted { name: usable_stem(path), refutation: *refutation, source: path.to_owned() };
            return Ok(Loaded::Refutation(refuted.into()));
        }
        blocks => blocks.only()?,
    };
    notes.extend(valid.note().map(|note| note.in_file(path)));
    let decomposition = Decomposition::from(valid);
    let source_sha256 = source.finish().cannot("read", path)?;
    let packed = spool.map(|spool| spool.pack(&decomposition)).transpose()?;
    let summary = Summary::of(&decomposition);
    let digest = packed.as_ref().map_or_else(|| decomposition.digest(), |packed| packed.text.sha256());
    let bytes = summary.bytes_in_memory();
    // A pipe cannot be read again.
    let is_kept = room.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |room| room.checked_sub(bytes)).is_ok()
        || !path.is_file();
    let file = if files::is_stdin(path) { decomposition.file_name().into() } else { path.to_owned() };
    let name = usable_stem(&file);
    Ok(Loaded::Certificate(
        Box::new(Entry {
            name,
            summary,
            digest,
            source: path.to_owned(),
            source_sha256,
            packed,
            kept: is_kept.then_some(decomposition),
        }),
        notes,
    ))
}
