//! `c5cert audit`

use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::{Map, json};

use super::console;
use crate::audit::{Report, archive, manuscript};
use crate::certificate::store::{self, Existing};
use crate::encoding::{self, Legacy};
use crate::error::{Error, Problem, Result};
use crate::files;
use crate::project::Collection;
use crate::wording::counted;

/// Check a LaTeX manuscript, or an archive
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  c5cert audit paper/generated/paper.tex --certificates certificates\n  c5cert audit dist/deposit"
)]
pub struct Arguments {
    /// A main .tex file (- for standard input), a zip file or a folder
    file: PathBuf,
    /// Require a valid file here for each row, and each appendix to match its file
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
    /// Save the decompositions that the manuscript prints in this folder
    #[arg(long, value_name = "DIR")]
    extract: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let is_archive = is_archive(&arguments.file)?;
    if is_archive && (arguments.certificates.is_some() || arguments.extract.is_some()) {
        return Err(Error::failed("--certificates and --extract are for manuscripts, and this is an archive")
            .in_file(&arguments.file));
    }
    let mut extracted = Vec::new();
    let mut report = Report::default();
    // Input too wrong to audit is a finding too, so that --json always gives a report.
    match if is_archive { archive::audit(&arguments.file) } else { audit_manuscript(arguments, &mut extracted) } {
        Ok(finished) => report = finished,
        Err(error) => report.absorb(error)?,
    }

    if arguments.json {
        let checked: Map<_, _> = report
            .checked
            .iter()
            .map(|(thing, count)| (format!("{}s", thing.replace(' ', "_")), json!(count)))
            .collect();
        console::json(&json!({
            "ok": report.findings.is_empty(),
            "kind": if is_archive { "archive" } else { "manuscript" },
            "checked": checked,
            "findings": report.findings,
            "unread": report.unread,
            "notes": report.notes,
            "extracted": extracted,
        }))?;
    } else {
        print(&report, &extracted)?;
    }
    let verdict =
        Problem::new(format!("the audit has {}", counted(report.findings.len(), "finding"))).in_file(&arguments.file);
    if report.findings.is_empty() { Ok(()) } else { Err(verdict.into()) }
}

fn is_archive(path: &Path) -> Result<bool> {
    let mut start = Vec::new();
    if path.is_file() {
        files::open(path)?.take(4).read_to_end(&mut start).map_err(encoding::unreadable)?;
    }
    let advice = match (&start[..], files::extension(path).as_str()) {
        (b"%PDF", _) => "a PDF cannot be audited; give its LaTeX source",
        ([0x1F, 0x8B, ..], _) => "only zip files are opened; unpack this one, and audit the folder or its .tex file",
        (_, "md") => "Markdown is not audited; build it, and audit paper/generated/paper.tex",
        (start, ending) => return Ok(path.is_dir() || ending == "zip" || start == b"PK\x03\x04"),
    };
    Err(Error::failed(advice).in_file(path))
}

fn audit_manuscript(arguments: &Arguments, extracted: &mut Vec<String>) -> Result<Report> {
    let text = encoding::read(&arguments.file, Legacy::Guess)?;
    let loaded = arguments
        .certificates
        .as_ref()
        .map(|folder| Collection::load_valid(std::slice::from_ref(folder)))
        .transpose()?;
    let (mut report, printed) =
        manuscript::audit(&text, &arguments.file, loaded.as_ref().map(|(collection, _)| collection))?;
    if let Some((collection, faults)) = loaded {
        report.notes.extend(collection.notes);
        faults.into_iter().try_for_each(|fault| report.absorb(fault))?;
    }
    if let Some(folder) = &arguments.extract {
        for certificate in &printed {
            extracted.push(store::save(certificate, folder, Existing::Keep)?.display().to_string());
        }
        if printed.is_empty() {
            report.notes.push(Problem::new("nothing was extracted: no graph has one valid decomposition in print"));
        }
    }
    Ok(report)
}

fn print(report: &Report, extracted: &[String]) -> Result<()> {
    report.notes.iter().for_each(console::note);
    report.findings.iter().try_for_each(console::line)?;
    report.unread.iter().try_for_each(|problem| console::line(format!("not read: {problem}")))?;
    extracted.iter().try_for_each(|path| console::line(format!("extracted {path}")))?;
    let checked: Vec<String> = report.checked.iter().map(|(thing, count)| counted(count, thing)).collect();
    let checked = if checked.is_empty() { "nothing".to_owned() } else { checked.join(", ") };
    let unread = if report.unread.is_empty() {
        String::new()
    } else {
        format!("; {} not read", counted(report.unread.len(), "thing"))
    };
    console::line(format!(
        "{}: checked {checked}{unread}",
        if report.findings.is_empty() { "PASSED" } else { "FAILED" }
    ))
}
