//! A user's project: its settings, its verified certificates and the sources of its paper.

mod collection;
mod deposits;
mod families;
pub mod identifiers;
mod include;
mod metadata;
mod paper;
mod settings;
mod spool;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use collection::{Collection, Counting, Entry, Refuted, SavedInduction, usable};
pub use deposits::{DEPOSITS_FILE, Deposit, Deposits, PRODUCTION_SITE, SANDBOX_DOI_PREFIX, SANDBOX_SITE};
pub use families::{Account, Accounted, StatedFamily};
pub use metadata::{Author, Metadata};
pub use paper::{GENERATED, MANUSCRIPT, Manuscript, Paper, SOURCE_LIST, looks_like_manuscript};
pub use settings::{Purpose, SETTINGS_FILE, Settings};
pub use spool::{Packed, Spool};

use crate::claim::{Shape, Shapes, Triple};
use crate::support::error::{Error, Problem, Result};
use crate::support::wording::excerpt;
use settings::Appendices;

pub const DIST: &str = "dist";
/// Above this, appendices run to thousands of pages.
const MAX_EDGES_UNASKED: u64 = 1_000_000;

pub struct Project {
    pub root: PathBuf,
    pub settings: Settings,
    pub collection: Collection,
    pub paper: Paper,
    /// The places in the collection of the certificates that are printed in full.
    pub appendices: Vec<usize>,
    /// Those that `decompositions.tex` has: all, unless the settings list some.
    pub printed: Vec<usize>,
    /// The author's own, each with its LaTeX.
    pub names: Vec<(Name, String)>,
    pub families: Vec<Accounted>,
    /// The DOI that a deposit reserved, or else the one in the settings.
    pub doi: Option<String>,
    pub notes: Vec<Problem>,
    /// What a build needs, and a mere check does not.
    pub spool: Option<Spool>,
}

/// What a line of `[names]` is about.
pub enum Name {
    Certificate(usize),
    Block(Shape),
}

impl Project {
    /// Reads everything and verifies every certificate. Writes only in a scratch folder within `scratch`.
    pub fn load(root: &Path, purpose: Purpose, scratch: Option<&Path>, progress: Counting) -> Result<Self> {
        let folder = root.join("certificates");
        if !root.is_dir() {
            return Err(Error::failed("no such folder; `c5cert init` starts a project").in_file(root));
        }
        let mut settings = Settings::load(root, purpose)?;
        if !folder.exists() {
            return Err(Error::invalid("no certificates: this folder is missing; `c5cert init` starts a project")
                .in_file(folder));
        }
        let spool = scratch.map(Spool::within).transpose()?;
        let mut collection = Collection::load(&[folder], spool.as_ref(), progress)?;
        if !settings.gives_title && collection.has_others() {
            settings.metadata.title = Metadata::GENERAL_TITLE.into();
        }
        let mut notes = std::mem::take(&mut collection.notes);
        let mut appendices = choose_appendices(&settings.appendices, &collection)
            .map_err(|error| error.in_file(root.join(SETTINGS_FILE)))?;
        let is_listed = matches!(settings.appendices, Appendices::Listed(..));
        let printed = if is_listed { appendices.clone() } else { (0..collection.entries.len()).collect() };
        let names = names(&settings, &collection).map_err(|error| error.in_file(root.join(SETTINGS_FILE)))?;
        let families = families::account(&settings.families, &collection)
            .map_err(|error| error.in_file(root.join(SETTINGS_FILE)))?;
        let mut paper = Paper::load(root, settings.main.as_deref())?;
        if !settings.keeps_comments {
            paper.sources.filter = Some(crate::clean::without_metadata);
        }

        let is_too_large = |entry: &Entry| entry.summary.edges() > MAX_EDGES_UNASKED && !paper.inputs(&entry.name);
        if matches!(settings.appendices, Appendices::First)
            && let Some(large) = appendices.pop_if(|&mut first| is_too_large(&collection.entries[first]))
        {
            let large = collection.entries[large].summary.claim.graph.name();
            notes.push(Problem::new(format!("{large} has more than a million edges, so it gets no appendices unless `appendices` in {SETTINGS_FILE} lists it")));
        }
        let reserved = Deposits::load(root)?.lasting_doi();
        if let Some((reserved, given)) =
            reserved.as_ref().zip(settings.doi.as_ref()).filter(|(reserved, given)| reserved != given)
        {
            notes.push(
                Problem::new(format!("`doi` is {given}, but {reserved} from {DEPOSITS_FILE} is used"))
                    .in_file(root.join(SETTINGS_FILE)),
            );
        }
        let doi = reserved.or_else(|| settings.doi.clone());
        Ok(Self {
            root: root.to_owned(),
            settings,
            collection,
            paper,
            appendices,
            printed,
            names,
            families,
            doi,
            notes,
            spool,
        })
    }
}

/// What each line of `[names]` is about, with its LaTeX.
pub fn names(settings: &Settings, collection: &Collection) -> Result<Vec<(Name, String)>> {
    Error::gather(settings.names.iter().map(|(line, key, latex)| {
        Ok((name(key, collection).map_err(|cause| Problem::at(*line, cause))?, latex.clone()))
    }))
}

fn name(key: &str, collection: &Collection) -> Result<Name, String> {
    let as_certificate = collection.position(key).map(Name::Certificate);
    match Shapes::parse(key) {
        Ok(shapes) if as_certificate.is_err() && shapes.is_lone_pattern() => {
            let shape = &shapes.all()[0];
            let mut claims = collection.entries.iter().map(|entry| &entry.summary.claim);
            if claims.any(|claim| claim.shapes.patterns().any(|own| own.is_isomorphic(shape, claim.graph.is_directed)))
            {
                Ok(Name::Block(shape.clone()))
            } else {
                Err(format!("`names` has the block `{}`, which no certificate has", excerpt(key)))
            }
        }
        _ => as_certificate.map_err(|cause| format!("in `names`, {cause}")),
    }
}

fn choose_appendices(choice: &Appendices, collection: &Collection) -> Result<Vec<usize>> {
    let all = 0..collection.entries.len();
    match choice {
        Appendices::First => Ok(all.take(1).collect()),
        Appendices::All => Ok(all.collect()),
        Appendices::Listed(line, names) => {
            let position = |name: &String| {
                let unknown = |cause: String| match Triple::parse(name) {
                    Ok(triple) => format!("`appendices` names {triple}, which has no certificate"),
                    Err(_) => format!(
                        r#"appendices `{}` is not "first", "all" or a list of certificates: {cause}"#,
                        excerpt(name)
                    ),
                };
                collection.position(name).map_err(|cause| Problem::at(*line, unknown(cause)).into())
            };
            Ok(Error::gather(names.iter().map(position))?.into_iter().collect::<BTreeSet<_>>().into_iter().collect())
        }
    }
}
