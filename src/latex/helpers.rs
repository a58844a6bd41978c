//! The programs that run between TeX's passes: BibTeX, Biber, makeindex and Ghostscript.

use std::collections::{BTreeMap, BTreeSet};

use super::log;
use super::process::Workshop;
use super::recorder::Recording;
use crate::checksum::sha256;
use crate::error::{Error, Problem, Result};

/// The endings of makeindex's input and output, and its style file; `*` is the job's name.
const INDEXES: [(&str, &str, Option<&str>); 4] = [
    (".idx", ".ind", None),
    (".nlo", ".nls", Some("nomencl.ist")),
    (".glo", ".gls", Some("*.ist")),
    (".acn", ".acr", Some("*.ist")),
];

/// Names are from the folder where TeX runs.
#[derive(Default)]
pub struct Helpers {
    /// Each output, with a digest of what it was made from.
    pub made: BTreeMap<String, String>,
    pub read: BTreeSet<String>,
    /// For each converted figure, its original.
    pub originals: BTreeMap<String, String>,
}

impl Helpers {
    /// Whether `output` has yet to be made from this input.
    fn is_due(&mut self, output: &str, input: &str) -> bool {
        let digest = sha256(input);
        self.made.insert(output.to_owned(), digest.clone()) != Some(digest)
    }

    /// Does what the epstopdf package would do if it had a shell. Says whether there was anything to do.
    pub fn convert_figures(&mut self, workshop: &Workshop, log: &str) -> Result<bool> {
        let mut has_converted = false;
        let job = workshop.job;
        let asked = log::conversions(log).into_iter().filter(|(_, converted)| converted.ends_with("-converted-to.pdf"));
        let asked = asked.map(|(original, converted)| (original.to_owned(), converted.to_owned()));
        // With no shell, pdfTeX does not look for an EPS file whose ending was left out.
        let misses_figure = log.lines().any(|line| line.contains("Error: File `") && line.contains("' not found"));
        let has_twin = |stem: &str| {
            ["pdf", "png", "jpg", "jpeg"].iter().any(|ending| job.sources.contains_key(&format!("{stem}.{ending}")))
        };
        let unseen = job
            .sources
            .keys()
            .filter_map(|name| name.strip_suffix(".eps"))
            .filter(|stem| misses_figure && !has_twin(stem));
        let unseen = unseen
            .filter_map(|stem| stem.strip_prefix(job.folder)?.strip_prefix('/'))
            .map(|stem| (format!("{stem}.eps"), format!("{stem}.pdf")));
        for (original, converted) in asked.chain(unseen) {
            let (original, converted) = (original.as_str(), converted.trim_start_matches("./"));
            if !crate::files::stays_inside(&job.path_of(converted)) || !self.is_due(converted, "") {
                continue;
            }
            let ghostscript = ["gs", "gswin64c", "mgs"].into_iter().find(|program| which::which(program).is_ok());
            let Some(ghostscript) = ghostscript else {
                if job.sources.contains_key(&job.path_of(converted)) {
                    continue;
                }
                return Err(Error::failed("converting this figure needs Ghostscript, which is not installed")
                    .in_file(job.path_of(original)));
            };
            let (output, input) = (format!("-sOutputFile=./{}", converted.replace('%', "%%")), format!("./{original}"));
            let options = "-q -dSAFER -dBATCH -dNOPAUSE -dEPSCrop -dAutoRotatePages=/None -sDEVICE=pdfwrite -dPDFSETTINGS=/prepress \
                -dCompatibilityLevel=1.5 -dOmitInfoDate -dOmitID -dOmitXMP";
            let arguments: Vec<&str> = options.split(' ').chain([&*output, &*input]).collect();
            if !workshop.run(ghostscript, &arguments)? {
                let reason = crate::wording::excerpt(workshop.transcript().lines().next().unwrap_or_default());
                return Err(Problem::new(format!("Ghostscript cannot convert it: {reason}"))
                    .in_file(job.path_of(original))
                    .into());
            }
            self.originals.insert(converted.to_owned(), original.to_owned());
            has_converted = true;
        }
        Ok(has_converted)
    }

    /// Makes the bibliographies and indexes that are due, and says whether any was.
    pub fn make_lists(&mut self, workshop: &Workshop, recording: &Recording, log: &str) -> Result<bool> {
        let before = self.made.clone();
        let written = |ending: &'static str| recording.written.iter().filter_map(move |name| name.strip_suffix(ending));
        let requests = |stem: &str| -> String {
            let text = workshop.read(&format!("{stem}.aux"));
            text.split_inclusive('\n')
                .filter(|line| ["\\citation", "\\bibdata", "\\bibstyle"].iter().any(|start| line.starts_with(start)))
                .collect()
        };
        for stem in written(".aux") {
            // The main file's includes the others.
            let input =
                if stem == workshop.job.stem() { written(".aux").map(requests).collect() } else { requests(stem) };
            let is_wanted = stem.ends_with("-blx") || log.contains(&format!("{stem}.bbl"));
            if is_wanted && input.contains("\\bibdata") && input.contains("\\citation") {
                self.bibliography(workshop, "bibtex", stem, &input)?;
            }
        }
        for stem in written(".bcf") {
            self.bibliography(workshop, "biber", stem, &workshop.read(&format!("{stem}.bcf")))?;
        }
        for (from, to, style) in INDEXES {
            for stem in written(from) {
                let (input, output) = (format!("./{stem}{from}"), format!("{stem}{to}"));
                let entries = workshop.read(&input);
                if entries.is_empty() || !self.is_due(&output, &entries) {
                    continue;
                }
                let style = style.map(|style| style.replace('*', stem));
                let mut arguments = vec![&*input, "-o", &output];
                arguments.extend(style.iter().flat_map(|style| ["-s", style]));
                if !workshop.run("makeindex", &arguments)? {
                    return Err(log::last_words(workshop.job, "makeindex failed", &workshop.transcript()).into());
                }
                self.read.extend(style.into_iter().chain([format!("{stem}.mst")]));
            }
        }
        Ok(self.made != before)
    }

    fn bibliography(&mut self, workshop: &Workshop, program: &str, stem: &str, input: &str) -> Result<()> {
        let output = format!("{stem}.bbl");
        let is_supplied = workshop.job.sources.contains_key(&workshop.job.path_of(&output));
        if is_supplied || !self.is_due(&output, input) {
            return Ok(());
        }
        let succeeded = workshop.run(program, &[&format!("./{stem}")])?;
        let log = workshop.read(&format!("{stem}.blg"));
        if !succeeded {
            return Err(log::bibliography_error(workshop.job, &log, &workshop.transcript()).into());
        }
        self.read.extend(log.lines().filter_map(log::bibliography_input).map(str::to_owned));
        Ok(())
    }
}
