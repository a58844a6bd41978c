//! The valid certificate files that a manuscript is held against.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::claims::Entry;
use super::{Counted, Report};
use crate::bundle::manifest::ListedFamily;
use crate::check::induction::Proved;
use crate::claim::known::Known;
use crate::claim::orders::induction::Induction;
use crate::claim::{Claim, Triple};
use crate::decomposition::{Decomposition, Refutation, Summary};
use crate::project::{self, Accounted};
use crate::render::design::theorem::Theorem;
use crate::support::error::{Problem, capped};
use crate::support::wording::excerpt;

/// The certificates of an archive stay in memory as far as so many bytes, since a nested archive is read only once.
const BYTES_IN_MEMORY: u64 = 128 << 20;

/// Those that the user gave are kept apart from an archive's own, so that an archive cannot vouch for itself.
#[derive(Default)]
pub struct Evidence {
    pub given: Option<Files>,
    pub own: Option<Files>,
    /// What the referee says that the paper claims.
    pub claims: Vec<Entry>,
    /// What the files give for each family that a manifest or a project states, with its name.
    pub theorems: Vec<(String, Theorem)>,
    consulted: RefCell<BTreeSet<String>>,
}

#[derive(Default)]
pub struct Files {
    /// By the header of their claim.
    by_claim: BTreeMap<String, Vec<File>>,
    pub refutations: Vec<Refutation>,
    pub proofs: Vec<Proved>,
    /// They wait until the files that they name have been read.
    pub inductions: Vec<(PathBuf, Induction)>,
    bytes_kept: u64,
}

pub struct File {
    pub summary: Summary,
    pub digest: String,
    pub path: PathBuf,
    /// The number of blocks that it lists.
    pub base_blocks: usize,
    blocks: SortedBlocks,
}

enum SortedBlocks {
    InProject(Box<project::Entry>),
    Kept(Decomposition),
    TooMany,
}

impl File {
    pub fn decomposition(&self) -> Option<Cow<'_, Decomposition>> {
        match &self.blocks {
            SortedBlocks::InProject(entry) => entry.decomposition().ok(),
            SortedBlocks::Kept(decomposition) => Some(Cow::Borrowed(decomposition)),
            SortedBlocks::TooMany => None,
        }
    }

    /// Whether a project may call it so. An archive has the files of 5-cycles under longer names.
    pub fn is_called(&self, name: &str) -> bool {
        let stem = project::usable(&self.path.file_stem().unwrap_or_default().to_string_lossy());
        let is_of_triple = |triple: Triple| name == triple.stem() || stem == format!("{}_{name}", triple.stem());
        stem == name || self.summary.triple().is_some_and(is_of_triple)
    }
}

impl Files {
    pub fn add_entry(&mut self, entry: project::Entry) {
        let summary = entry.summary.clone();
        let digest = entry.digest.clone();
        let path = entry.source.clone();
        self.push(File {
            base_blocks: summary.listed,
            summary,
            digest,
            path,
            blocks: SortedBlocks::InProject(entry.into()),
        });
    }

    pub fn add(&mut self, decomposition: Decomposition, summary: Summary, digest: String, path: PathBuf) {
        let is_kept = self.bytes_kept + summary.bytes_in_memory() <= BYTES_IN_MEMORY;
        self.bytes_kept += if is_kept { summary.bytes_in_memory() } else { 0 };
        let blocks = if is_kept { SortedBlocks::Kept(decomposition) } else { SortedBlocks::TooMany };
        self.push(File { base_blocks: summary.listed, summary, digest, path, blocks });
    }

    fn push(&mut self, mut file: File) {
        // With factors, a summary lists classes.
        if file.summary.claim.factors.is_some() {
            let count = file.decomposition().map(|own| own.with_blocks(|design| design.base().len()));
            file.base_blocks = count.unwrap_or(file.summary.blocks);
        }
        self.by_claim.entry(file.summary.claim.to_string()).or_default().push(file);
    }

    pub fn iter(&self) -> impl Iterator<Item = &File> {
        self.by_claim.values().flatten()
    }

    pub fn check_inductions(&mut self, report: &mut Report) {
        for (path, induction) in std::mem::take(&mut self.inductions) {
            let certificate =
                |digest: &str| Some(self.iter().find(|file| file.digest == digest)?.summary.claim.clone());
            let refutation =
                |digest: &str| Some(self.refutations.iter().find(|own| own.digest() == digest)?.claim.clone());
            match Proved::check(induction, &certificate, &refutation) {
                Ok(proved) => {
                    report.check(Counted::Theorem, 1, Problem::new(proved.statement()).in_file(path));
                    self.proofs.push(proved);
                }
                Err(error) => report.absorb(error.in_file(path)),
            }
        }
    }

    /// Accounts for every member of the families that are stated in the file at `path`.
    pub fn theorems(&self, families: &[ListedFamily], path: &Path, report: &mut Report) -> Vec<(String, Theorem)> {
        let refutations: Vec<&Refutation> = self.refutations.iter().collect();
        let refuted = refutations.iter().map(|refutation| &refutation.claim).collect();
        let known = Known::new(self.iter().map(|file| &file.summary.claim), refuted);
        let mut theorems = Vec::new();
        for ListedFamily { stated, block_names } in families {
            let about = format!("family `{}`", excerpt(&stated.name));
            match Accounted::of(stated, &known, &self.proofs) {
                Ok(accounted) => {
                    let cited = accounted.citations().map(|citation| {
                        let [member, by] = [&citation.member, &citation.by].map(|text| excerpt(text));
                        Problem::new(format!("{about}: {member} is not checked, and rests on {by}")).in_file(path)
                    });
                    report.notes.extend(capped(cited));
                    theorems.push((stated.name.clone(), Theorem::of(&accounted, block_names, &refutations)));
                }
                Err(error) => report.absorb(error.about(&about).in_file(path)),
            }
        }
        theorems
    }

    fn fault(&self, claim: &Claim, digest: Option<&str>) -> Option<String> {
        let graph = claim.graph.name();
        let Some(files) = self.by_claim.get(&claim.to_string()) else {
            return Some(format!("{graph} has no valid certificate file"));
        };
        let is_other = digest.is_some_and(|digest| files.iter().all(|file| file.digest != digest));
        is_other.then(|| format!("this is not the decomposition of {graph} in {}", files[0].path.display()))
    }
}

impl Evidence {
    pub(super) fn all(&self) -> impl Iterator<Item = &Files> {
        self.given.iter().chain(&self.own)
    }

    /// Whether every row and appendix must have a file.
    pub fn is_required(&self) -> bool {
        self.all().next().is_some()
    }

    /// The certificates of each source that a row must have a file in.
    pub(super) fn sources(&self) -> impl Iterator<Item = impl Iterator<Item = &Summary>> {
        self.all().map(|files| files.iter().map(|file| &file.summary))
    }

    pub(super) fn has_digest(&self, triple: Triple, digest: &str) -> bool {
        self.all().any(|files| files.fault(&Claim::tripartite(triple, 5), Some(digest)).is_none())
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &File> {
        self.all().flat_map(Files::iter)
    }

    /// Whether each source has this file.
    pub(super) fn vouches_for(&self, file: &File) -> bool {
        self.all().all(|files| files.fault(&file.summary.claim, Some(&file.digest)).is_none())
    }

    pub(super) fn has_five_cycles(&self) -> bool {
        self.files().any(|file| file.summary.five_cycles.is_some())
    }

    /// Whether some file decomposes this graph into something other than 5-cycles.
    pub(super) fn has_other_kind(&self, triple: Triple) -> bool {
        let prefix = format!("graph: {triple}\n");
        let of_graph = |files: &Files| {
            files
                .by_claim
                .range(prefix.clone()..)
                .take_while(|(header, _)| header.starts_with(&prefix))
                .any(|(_, files)| files[0].summary.five_cycles.is_none())
        };
        self.all().any(of_graph)
    }

    /// Notes that the files of a claim have been used.
    pub(super) fn consult(&self, claim: &Claim) {
        self.consulted.borrow_mut().insert(claim.to_string());
    }

    /// What is wrong with a row, or with a printed decomposition that has this digest.
    pub(super) fn fault(&self, claim: &Claim, digest: Option<&str>) -> Option<String> {
        self.consult(claim);
        self.all().find_map(|files| files.fault(claim, digest))
    }

    /// Holds an archive's certificates against those that were given.
    pub(super) fn compare(&self, report: &mut Report) {
        let Some((given, own)) = self.given.as_ref().zip(self.own.as_ref()) else { return };
        let fault =
            |file: &File| Some(Problem::new(given.fault(&file.summary.claim, Some(&file.digest))?).in_file(&file.path));
        report.find(own.iter().filter_map(fault));
    }

    pub(super) fn report_use(&self, report: &mut Report) {
        let consulted = self.consulted.borrow();
        let (used, unused): (Vec<_>, Vec<_>) =
            self.given.iter().flat_map(|files| &files.by_claim).partition(|(header, _)| consulted.contains(*header));
        for file in used.into_iter().flat_map(|(_, files)| files) {
            report.check(Counted::Certificate, 1, Problem::new("a valid certificate").in_file(&file.path));
        }
        report.notes.extend(capped(
            unused
                .into_iter()
                .map(|(_, files)| Problem::new("valid, but in no row or appendix").in_file(&files[0].path)),
        ));
    }
}
