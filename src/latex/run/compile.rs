//! Makes the PDF from a copy of the sources: TeX and its helpers in turn, until nothing changes.

use std::collections::BTreeSet;
use std::path::Path;

use super::cache::{self, Cache, Compiled};
use super::job::Job;
use super::pass::{Pass, Typesetter};
use super::process::HeldSignals;
use super::products::Products;
use super::runner::{READ_UNRECORDED, Runner};
use super::{bibliography, distribution, figures, indexes, log, probes, suggestions, synctex, warnings};
use crate::support::checksum::sha256;
use crate::support::error::{Cannot, ErrorKind, Problem, Result, capped};
use crate::support::files::{self, Tree};
use crate::support::notation::is_among;

/// Of those that end without an error.
const MAX_PASSES: usize = 7;

/// `None` if no TeX is installed. `logs` gets those of TeX and its helpers, whatever the outcome.
pub fn compile(job: &Job, logs: &mut Tree) -> Result<Option<Compiled>> {
    let Some(typesetter) = Typesetter::find(job.engine) else { return Ok(None) };
    let setting = cache::setting(job, typesetter.program());
    let earlier = job.cache.as_deref().and_then(Cache::load);
    let earlier = match earlier.filter(|earlier| earlier.setting == setting && earlier.has_same_tex()) {
        Some(earlier) if earlier.changed(job).next().is_none() => {
            logs.extend(earlier.logs);
            return Ok(Some(earlier.compiled));
        }
        _ if typesetter == Typesetter::Tectonic => None,
        earlier => earlier,
    };
    // Whatever goes wrong with old notes may be their fault, so only a run from nothing is believed to fail.
    let resumed = earlier.and_then(|earlier| run(job, typesetter, Some(&earlier), &mut Tree::new()).transpose());
    let mut cache = match resumed {
        Some(Ok(cache)) => cache,
        Some(Err(error)) if error.kind() == ErrorKind::Failed => return Err(error),
        _ => run(job, typesetter, None, logs)?.expect("a run from nothing has nothing left over"),
    };
    cache.setting = setting;
    if let Some(path) = &job.cache {
        cache.save(path);
    }
    logs.extend(cache.logs);
    Ok(Some(cache.compiled))
}

/// The PDF that other sources give, from the notes of the last run. Nothing is remembered, and `None` is any failure.
pub fn trial(job: &Job) -> Option<Vec<u8>> {
    let typesetter = Typesetter::find(job.engine)?;
    let earlier = if typesetter == Typesetter::Tectonic { None } else { job.cache.as_deref().and_then(Cache::load) };
    let job = &Job { cache: None, synctex_root: None, ..*job };
    let cache = match run(job, typesetter, earlier.as_ref(), &mut Tree::new()).ok()? {
        Some(cache) => cache,
        None => run(job, typesetter, None, &mut Tree::new()).ok()??,
    };
    Some(cache.compiled.pdf)
}

/// `None` if the result might differ from that of a run from nothing.
fn run(job: &Job, typesetter: Typesetter, earlier: Option<&Cache>, logs: &mut Tree) -> Result<Option<Cache>> {
    // Made before the folder, so that it is dropped after it.
    let _signals = HeldSignals::new();
    let scratch = tempfile::Builder::new().prefix("c5cert-").tempdir().cannot("create", std::env::temp_dir())?;
    let mut runner = Runner::new(job, scratch.path())?;
    let Some(mut products) = earlier.map_or(Ok(Some(Products::default())), |earlier| restore(&mut runner, earlier))?
    else {
        return Ok(None);
    };
    let start = earlier.map(|earlier| state(earlier.written.iter().filter(|(name, _)| is_tex_own(name, &products))));
    let last = passes(&mut runner, typesetter, &mut products, start);
    for name in products.logs.iter().chain([&format!("{}.log", job.stem())]) {
        let text = runner.read(name).replace(&format!("{}/", runner.root.display()), "");
        logs.extend((!text.is_empty()).then(|| (files::file_name(Path::new(name)), text.into_bytes())));
    }
    let (mut last, is_settled) = last?;
    let is_left_over = |name: &String| is_tex_own(name, &products) && !last.recording.written.contains(name);
    let is_used_figure = |name: &String| products.originals.contains_key(name) && last.recording.read.contains(name);
    let is_unwanted = |name: &String| !products.wanted.contains(name) && !is_used_figure(name);
    if earlier.is_some_and(|earlier| {
        !is_settled || earlier.written.keys().any(is_left_over) || products.made.keys().any(is_unwanted)
    }) {
        return Ok(None);
    }

    let names =
        last.recording.written.iter().filter(|name| is_note(name)).chain(products.made.keys()).chain(&products.logs);
    let written = names
        .filter(|name| runner.folder.join(name).is_file())
        .map(|name| (name.clone(), runner.bytes(name)))
        .collect();
    let mut compiled = collect(&runner, typesetter, &mut last, &products)?;
    if !is_settled {
        let message = format!(
            "the paper does not settle: after {MAX_PASSES} runs TeX still changes its notes, so numbers in the PDF may be wrong"
        );
        compiled.warnings.push(Problem::new(message).in_file(job.main));
    }
    let named = last.recording.read.iter().chain(products.read()).chain(products.originals.values());
    let unrecorded = job.sources.names().filter(|path| is_among(READ_UNRECORDED, &files::extension(path)));
    let opened = named.filter_map(|name| job.source(name)).chain(unrecorded).chain([job.main]);
    Ok(Some(Cache {
        setting: String::new(),
        sources: opened.map(|path| (path.to_owned(), cache::source_digest(job, path))).collect(),
        installed: job.cache.as_ref().map(|_| cache::installed_digests(last.recording.elsewhere)).unwrap_or_default(),
        compiled,
        products,
        written,
        logs: std::mem::take(logs),
    }))
}

/// Puts the last run's notes back. `None` if they cannot be used.
fn restore(runner: &mut Runner, earlier: &Cache) -> Result<Option<Products>> {
    let job = runner.job;
    let products = earlier.products.clone();
    let changed: BTreeSet<&str> = earlier.changed(job).collect();
    let has_changed = |name: &String| job.source(name).is_some_and(|path| changed.contains(path));
    // A file that TeX both read and wrote would hide the author's edit to it.
    if products.originals.values().chain(earlier.written.keys()).any(has_changed)
        || earlier.written.keys().any(|name| !files::stays_inside(&job.path_of(name)))
    {
        return Ok(None);
    }
    let large: Vec<String> = runner.withheld.extract_if(.., |path| earlier.sources.contains_key(path)).collect();
    for path in large.iter() {
        runner.supply(path)?;
    }
    for (name, bytes) in earlier.written.iter() {
        files::write_scratch(&runner.folder.join(name), bytes)?;
    }
    Ok(Some(products))
}

/// Whether a file that TeX wrote may be read by its next pass.
fn is_note(name: &str) -> bool {
    !matches!(files::extension(name).as_str(), "log" | "pdf" | "xdv") && !name.contains(".synctex")
}

fn is_tex_own(name: &str, products: &Products) -> bool {
    !products.made.contains_key(name) && !products.logs.contains(name)
}

fn state<'a>(notes: impl Iterator<Item = (&'a String, impl AsRef<[u8]>)>) -> Vec<String> {
    notes.map(|(name, bytes)| name.clone() + &sha256(bytes.as_ref())).collect()
}

/// Gives the last, and whether it changed nothing. `previous` is the state of the notes that are there at the start.
fn passes(
    runner: &mut Runner,
    typesetter: Typesetter,
    products: &mut Products,
    mut previous: Option<Vec<String>>,
) -> Result<(Pass, bool)> {
    let job = runner.job;
    if typesetter == Typesetter::Tectonic {
        figures::convert_in_place(runner, |path| job.expected.contains(path))?;
    }
    let mut count = 0;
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
        for path in lacking.iter() {
            runner.supply(path)?;
        }
        let has_converted = match typesetter {
            Typesetter::Tectonic => figures::convert_in_place(runner, is_opened)?,
            Typesetter::Engine(_) => {
                figures::convert_missing(runner, &pass.log, products).map(|()| products.made != made)?
            }
        };
        if has_converted || !lacking.is_empty() {
            previous = None;
            continue;
        }
        if !pass.succeeded {
            return Err(log::error(job, &pass.log, &pass.transcript).into());
        }
        products.wanted.clear();
        bibliography::make(runner, typesetter, &pass, products)?;
        let with_bibliography = products.made.clone();
        indexes::make(runner, &pass, products)?;
        let state =
            state(pass.recording.written.iter().filter(|name| is_note(name)).map(|name| (name, runner.bytes(name))));
        let is_settled = match typesetter {
            Typesetter::Tectonic => products.made == with_bibliography,
            Typesetter::Engine(_) => previous.replace(state.clone()) == Some(state) && products.made == made,
        };
        count += 1;
        if is_settled || count == MAX_PASSES {
            return Ok((pass, is_settled));
        }
    }
}

fn collect(runner: &Runner, typesetter: Typesetter, last: &mut Pass, products: &Products) -> Result<Compiled> {
    let job = runner.job;
    let synctex = synctex::collect(runner);
    let foreign = match typesetter {
        Typesetter::Tectonic => Vec::new(),
        Typesetter::Engine(_) => distribution::foreign_files(runner, &mut last.recording, products)?,
    };
    let recording = &last.recording;
    let last = &*last;
    let pdf = runner.bytes(&format!("{}.pdf", job.stem()));
    if !pdf.starts_with(b"%PDF") {
        return Err(log::error(job, &last.log, &last.transcript).into());
    }
    let is_used = |name: &&String| recording.read.contains(*name) || recording.written.contains(*name);
    let mut derived: Tree =
        products.made.keys().filter(is_used).map(|name| (job.path_of(name), runner.bytes(name))).collect();
    let mut warnings = warnings::of_log(&last.log, &last.transcript);
    warnings.extend(products.warnings.values().flat_map(|of_one| capped(of_one.iter().cloned())));
    suggestions::add(runner, recording, &mut warnings);
    warnings.extend(foreign);

    let source = |name: &String| job.source(name).map(str::to_owned);
    let inputs =
        recording.read.iter().filter(|name| !recording.written.contains(*name) && !products.made.contains_key(*name));
    let of_helpers: BTreeSet<String> = products
        .read()
        .chain(recording.read.iter().filter_map(|name| products.originals.get(name)))
        .filter_map(source)
        .collect();
    let mut read = &inputs.filter_map(source).collect::<BTreeSet<String>>() - &of_helpers;
    derived.extend(probes::drop_unread(runner, typesetter, last, &pdf, &mut read)?);
    // XeTeX does not record the fonts that it opens, but its log names them.
    let fonts = job.sources.names().filter(|path| {
        let [file, stem] = [Path::new(path).file_name(), Path::new(path).file_stem()]
            .map(|part| part.unwrap_or_default().to_string_lossy());
        matches!(files::extension(path).as_str(), "otf" | "ttf" | "ttc")
            && (last.log.contains(&format!("{file}]")) || last.log.contains(&format!("{stem}]")))
    });
    read.extend(of_helpers.into_iter().chain(fonts.map(str::to_owned)));
    let is_label = |line: &&str| line.starts_with("\\newlabel") || line.starts_with("\\bibcite");
    let labels = runner.read_own("aux").split_inclusive('\n').filter(is_label).collect();
    Ok(Compiled { pdf, synctex, read, derived, warnings, labels })
}
