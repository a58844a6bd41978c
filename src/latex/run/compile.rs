//! Makes the PDF from a copy of the sources: TeX and its helpers in turn, until nothing changes.

use std::collections::BTreeSet;
use std::path::Path;

use super::job::Job;
use super::pass::{Pass, Typesetter};
use super::process::HeldSignals;
use super::products::Products;
use super::runner::Runner;
use super::{bibliography, distribution, figures, indexes, log, probes, warnings};
use crate::support::checksum::sha256;
use crate::support::error::{Cannot, Problem, Result, capped};
use crate::support::files::{self, Tree};

/// Of those that end without an error. LaTeX itself warns if its labels have not settled by then.
const MAX_PASSES: usize = 7;

/// Paths are from the project's root.
pub struct Compiled {
    pub pdf: Vec<u8>,
    /// The sources that were typeset.
    pub read: BTreeSet<String>,
    /// What helpers made and TeX then read: bibliographies, indexes and converted figures.
    pub derived: Tree,
    pub warnings: Vec<Problem>,
}

/// `None` if no TeX is installed. `logs` gets those of TeX and its helpers, whatever the outcome.
pub fn compile(job: &Job, logs: &mut Tree) -> Result<Option<Compiled>> {
    let Some(typesetter) = Typesetter::find(job.engine) else { return Ok(None) };
    // Made before the folder, so that it is dropped after it.
    let _signals = HeldSignals::new();
    let scratch = tempfile::Builder::new().prefix("c5cert-").tempdir().cannot("create", std::env::temp_dir())?;
    let mut runner = Runner::new(job, scratch.path())?;
    let mut products = Products::default();
    let last = passes(&mut runner, typesetter, &mut products);
    for name in products.logs.iter().chain([&format!("{}.log", job.stem())]) {
        let text = runner.read(name).replace(&format!("{}/", runner.root.display()), "");
        logs.extend((!text.is_empty()).then(|| (files::file_name(Path::new(name)), text.into_bytes())));
    }
    collect(&runner, typesetter, &last?, &products).map(Some)
}

/// Gives the last.
fn passes(runner: &mut Runner, typesetter: Typesetter, products: &mut Products) -> Result<Pass> {
    let job = runner.job;
    if typesetter == Typesetter::Tectonic {
        figures::convert_in_place(runner, |path| job.expected.contains(path))?;
    }
    let (mut previous, mut count) = (None, 0);
    loop {
        let pass = typesetter.run(runner)?;
        let made = products.made.clone();
        let is_opened = |path: &str| {
            let is_recorded = pass.recording.read.iter().any(|name| job.source(name) == Some(path));
            // Tectonic keeps no record of a run that failed.
            is_recorded
                || !pass.succeeded && typesetter == Typesetter::Tectonic && pass.log.contains(&job.name_of(path))
        };
        let is_lacking = |path: &String| {
            is_opened(path)
                && !pass.recording.written.contains(&job.name_of(path))
                && !made.contains_key(&job.name_of(path))
        };
        let lacking: Vec<String> = runner.withheld.extract_if(.., is_lacking).collect();
        lacking.iter().try_for_each(|path| runner.supply(path))?;
        let has_converted = match typesetter {
            Typesetter::Tectonic => figures::convert_in_place(runner, is_opened)?,
            Typesetter::Engine(_) => {
                figures::convert_missing(runner, &pass.log, products).map(|()| products.made != made)?
            }
        };
        if has_converted || !lacking.is_empty() {
            continue;
        }
        if !pass.succeeded {
            return Err(log::error(job, &pass.log, &pass.transcript).into());
        }
        bibliography::make(runner, typesetter, &pass, products)?;
        let with_bibliography = products.made.clone();
        indexes::make(runner, &pass, products)?;
        let notes = pass
            .recording
            .written
            .iter()
            .filter(|name| !matches!(files::extension(name).as_str(), "log" | "pdf" | "xdv"));
        let state: Vec<String> = notes.map(|name| sha256(runner.bytes(name))).collect();
        let is_settled = match typesetter {
            Typesetter::Tectonic => products.made == with_bibliography,
            Typesetter::Engine(_) => previous.replace(state.clone()) == Some(state) && products.made == made,
        };
        count += 1;
        if is_settled || count == MAX_PASSES {
            return Ok(pass);
        }
    }
}

fn collect(runner: &Runner, typesetter: Typesetter, last: &Pass, products: &Products) -> Result<Compiled> {
    let (job, recording) = (runner.job, &last.recording);
    let pdf = runner.bytes(&format!("{}.pdf", job.stem()));
    if !pdf.starts_with(b"%PDF") {
        return Err(log::error(job, &last.log, &last.transcript).into());
    }
    let is_used = |name: &&String| recording.read.contains(*name) || recording.written.contains(*name);
    let derived = products.made.keys().filter(is_used).map(|name| (job.path_of(name), runner.bytes(name))).collect();
    let mut warnings = warnings::of_log(&last.log, &last.transcript);
    warnings.extend(products.warnings.values().flat_map(|of_one| capped(of_one.iter().cloned())));
    if typesetter != Typesetter::Tectonic {
        warnings.extend(distribution::foreign_files(runner, recording, products)?);
    }

    let source = |name: &String| job.source(name).map(str::to_owned);
    let inputs =
        recording.read.iter().filter(|name| !recording.written.contains(*name) && !products.made.contains_key(*name));
    let of_helpers: BTreeSet<String> = products
        .read
        .iter()
        .chain(recording.read.iter().filter_map(|name| products.originals.get(name)))
        .filter_map(source)
        .collect();
    let mut read = &inputs.filter_map(source).collect::<BTreeSet<String>>() - &of_helpers;
    warnings.extend(probes::drop_unread(runner, typesetter, last, &pdf, &mut read)?);
    // XeTeX does not record the fonts that it opens, but its log names them.
    let fonts = job.sources.names().filter(|path| {
        let [file, stem] = [Path::new(path).file_name(), Path::new(path).file_stem()]
            .map(|part| part.unwrap_or_default().to_string_lossy());
        matches!(files::extension(path).as_str(), "otf" | "ttf" | "ttc")
            && (last.log.contains(&format!("{file}]")) || last.log.contains(&format!("{stem}]")))
    });
    read.extend(of_helpers.into_iter().chain(fonts.map(str::to_owned)));
    Ok(Compiled { pdf, read, derived, warnings })
}
