//! Makes the PDF from a copy of the sources: TeX and its helpers in turn, until nothing changes.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use super::helpers::Helpers;
use super::process::{HeldSignals, Workshop};
use super::recorder::Recording;
use super::{Engine, log};
use crate::checksum::sha256;
use crate::error::{Cannot, Problem, Result};
use crate::files::{self, Tree};

const OPTIONS: [&str; 5] =
    ["-interaction=nonstopmode", "-halt-on-error", "-file-line-error", "-no-shell-escape", "-recorder"];
const MAX_PASSES: usize = 7;

/// All paths here and in the result are from the project's root.
pub struct Job<'a> {
    pub sources: &'a Tree,
    pub main: &'a str,
    /// Where TeX runs: the main file's folder, or one above it.
    pub folder: &'a str,
    pub engine: Engine,
    pub date: Option<&'a str>,
    pub timeout: Duration,
}

pub struct Compiled {
    pub pdf: Vec<u8>,
    /// The sources that were read. Tectonic does not say.
    pub read: Option<BTreeSet<String>>,
    /// What helpers made and TeX then read: bibliographies, indexes and converted figures.
    pub derived: Tree,
    pub warnings: Vec<Problem>,
}

impl Job<'_> {
    pub fn stem(&self) -> String {
        Path::new(self.main).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The path from the root of a file that TeX named.
    pub(super) fn path_of(&self, name: &str) -> String {
        files::slashed(&super::normalized(&Path::new(self.folder).join(name)))
    }
}

/// `None` if no TeX is installed.
pub fn compile(job: &Job) -> Result<Option<Compiled>> {
    let is_installed = |program: &str| which::which(program).is_ok();
    let has_engine = is_installed(job.engine.program());
    let uses_tectonic = !has_engine && is_installed("tectonic");
    if !has_engine && !uses_tectonic && !is_installed(Engine::Pdf.program()) {
        return Ok(None);
    }
    // Made before the folder, so that it is dropped after it.
    let _signals = HeldSignals::new();
    let scratch = tempfile::Builder::new().prefix("c5cert-").tempdir().cannot("create", std::env::temp_dir())?;
    let root = fs::canonicalize(scratch.path()).cannot("read", scratch.path())?;
    for (name, bytes) in job.sources {
        files::write_scratch(&root.join(name), bytes)?;
    }
    let workshop = Workshop { job, folder: root.join(job.folder), root, deadline: Instant::now() + job.timeout };
    let main = format!("./{}", files::relative(Path::new(job.main), Path::new(job.folder)));

    let mut helpers = Helpers::default();
    let succeeded = if uses_tectonic {
        workshop.run("tectonic", &["--untrusted", "--keep-logs", "--outdir", ".", &main])?
    } else {
        passes(&workshop, &main, &mut helpers)?
    };
    let text = workshop.read(&format!("{}.log", job.stem()));
    let pdf = fs::read(workshop.folder.join(format!("{}.pdf", job.stem()))).ok().filter(|_| succeeded);
    let pdf = pdf.ok_or_else(|| log::error(job, &text, &workshop.transcript()))?;
    let (read, derived) = Recording::read(&workshop).sort(&workshop, &helpers, &text)?;
    Ok(Some(Compiled { pdf, read: (!uses_tectonic).then_some(read), derived, warnings: log::warnings(&text) }))
}

fn passes(workshop: &Workshop, main: &str, helpers: &mut Helpers) -> Result<bool> {
    let mut previous = None;
    for _ in 0..MAX_PASSES {
        let succeeded = workshop.run(workshop.job.engine.program(), &[&OPTIONS[..], &[main]].concat())?;
        let log = workshop.read(&format!("{}.log", workshop.job.stem()));
        let has_converted = helpers.convert_figures(workshop, &log)?;
        if !succeeded && !has_converted {
            return Ok(false);
        }
        let recording = Recording::read(workshop);
        let has_helped = succeeded && helpers.make_lists(workshop, &recording, &log)?;
        let notes =
            recording.written.iter().filter(|name| !matches!(files::extension(name).as_str(), "log" | "pdf" | "xdv"));
        let state: Vec<String> = notes.map(|name| sha256(workshop.read(name))).collect();
        if previous.replace(state.clone()) == Some(state) && !has_converted && !has_helped {
            break;
        }
    }
    Ok(true)
}
