//! `c5cert audit`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::{Map, json};

use super::console;
use crate::audit::{self, Evidence, Report, Verdict, claims};
use crate::bundle::manifest::ListedFamily;
use crate::decomposition::Decomposition;
use crate::project::{self, Collection, Purpose, SETTINGS_FILE, Settings};
use crate::read::store::{self, Existing};
use crate::render::design::names::Names;
use crate::support::error::{Error, MAX_PROBLEMS, Problem, Result};
use crate::support::wording::counted;

/// Check a manuscript, as LaTeX or PDF, or an archive
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  c5cert audit paper/generated/paper.tex --certificates certificates\n  c5cert audit dist/deposit\n  c5cert audit paper.pdf --draft > claims.toml\n  c5cert audit paper.pdf --claims claims.toml"
)]
pub struct Arguments {
    /// A main .tex file or a PDF; a certificate; a zip, tar or gzip file; a folder; or - for standard input
    file: PathBuf,
    /// Require a valid file here for each row, and match the printed blocks with the files
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
    /// Print a file of claims to complete, with an entry for each run of blocks and each count that is unread
    #[arg(long, conflicts_with_all = ["json", "verbose", "extract"])]
    draft: bool,
    /// Check each run against what this file says that the paper claims of it
    #[arg(long, value_name = "CLAIMS.toml")]
    claims: Option<PathBuf>,
    /// Save the decompositions that the manuscript prints in this folder
    #[arg(long, value_name = "DIR")]
    extract: Option<PathBuf>,
    /// Exit with status 0 though something was not read. A finding still fails
    #[arg(long)]
    allow_unread: bool,
    /// List each thing that was checked, and every place that was not read
    #[arg(long, short)]
    verbose: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut report = Report::default();
    let mut evidence =
        arguments.certificates.as_deref().map(|folder| evidence(folder, &mut report)).transpose()?.unwrap_or_default();
    // Input too wrong to audit is reported too, so that --json always gives a report.
    let printed = match arguments.claims.as_deref().map(claims::read).transpose() {
        Ok(entries) => {
            evidence.claims = entries.unwrap_or_default();
            audit::audit(&arguments.file, &mut evidence, &mut report)
        }
        Err(error) if arguments.json => {
            report.errors = error.problems;
            Ok(Vec::new())
        }
        Err(error) => return Err(error),
    };
    if arguments.draft {
        return printed.and_then(|_| print_draft(&report));
    }
    let printed = printed.unwrap_or_else(|error| {
        report.absorb(error);
        Vec::new()
    });
    let folder = arguments.extract.as_ref();
    let saved = folder.map(|folder| extract(&printed, folder)).unwrap_or_default();
    let extracted: Vec<String> = saved.iter().flatten().map(|path| path.display().to_string()).collect();
    if folder.is_some() && printed.is_empty() {
        report.notes.push(Problem::new("nothing was extracted: no graph has one valid decomposition in print"));
    }

    let outcome = outcome(&report, arguments.allow_unread).map_err(|error| error.in_file(&arguments.file));
    if arguments.json {
        let key = |noun: &str| format!("{}s", noun.replace(' ', "_"));
        let checked: Map<_, _> =
            report.checked().iter().map(|(thing, count)| (key(thing.noun()), json!(count))).collect();
        console::json(&json!({
            "ok": outcome.is_ok(),
            "verdict": report.verdict(),
            "kind": if report.is_of_archive { "archive" } else { "manuscript" },
            "checked": checked,
            "findings": report.findings,
            "unread": report.unread,
            "waived": report.waived,
            "errors": report.errors,
            "notes": report.notes,
            "extracted": extracted,
            "work": arguments.verbose.then_some(&report.work),
        }))?;
    } else {
        print(&report, &extracted, arguments.verbose)?;
    }
    Error::gather(saved.into_iter().map(|result| result.map(drop)).chain([outcome])).map(drop)
}

fn outcome(report: &Report, allows_unread: bool) -> Result<()> {
    let advice = if report.drafts.is_empty() {
        "check the rest by eye, and accept that with --allow-unread"
    } else {
        "begin a file of claims with --draft, or accept what is unread with --allow-unread"
    };
    match report.verdict() {
        Verdict::Failed => Err(Error::invalid(format!("the audit has {}", counted(report.findings.len(), "finding")))),
        _ if !report.errors.is_empty() => Err(Error::failed("its file of claims must be mended")),
        Verdict::Incomplete if report.has_checked_nothing() && report.drafts.is_empty() => {
            Err(Error::failed("nothing could be checked"))
        }
        Verdict::Incomplete if report.has_checked_nothing() => {
            Err(Error::failed("nothing could be checked; begin a file of claims with --draft"))
        }
        Verdict::Incomplete if !allows_unread => Err(Error::failed(format!("the audit is incomplete; {advice}"))),
        _ => Ok(()),
    }
}

/// A draft is no verdict, so what the audit has found besides is only noted.
fn print_draft(report: &Report) -> Result<()> {
    console::write(claims::draft(&report.drafts).as_bytes())?;
    let others =
        [(report.findings.len(), "finding"), (report.unread.len() - report.drafts.len(), "other unread place")];
    for (count, noun) in others.into_iter().filter(|&(count, _)| count > 0) {
        console::note(format!("the audit also has {}; run it without --draft", counted(count, noun)));
    }
    Error::if_any(report.errors.clone()).map_err(Error::into_failure)
}

/// Saves each decomposition once, under its usual name.
fn extract(printed: &[Decomposition], folder: &Path) -> Vec<Result<PathBuf>> {
    let mut digests = HashSet::new();
    let mut names = HashSet::new();
    let save = |decomposition: &Decomposition| {
        let stem = decomposition.file_name().trim_end_matches(".txt").to_owned();
        let mut choices = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
        let path = folder.join(choices.find(|name| names.insert(name.clone())).unwrap_or(stem) + ".txt");
        store::save_as(decomposition, &path, Existing::Keep).map(|()| path)
    };
    printed.iter().filter(|found| digests.insert(found.digest())).map(save).collect()
}

fn evidence(folder: &Path, report: &mut Report) -> Result<Evidence> {
    let mut evidence = Evidence::default();
    let given = evidence.given.insert(Default::default());
    let (collection, faults) =
        Collection::load_valid(&[folder.to_owned()], None, &|_| {}).or_else(|error| match error.kind() {
            crate::ErrorKind::Invalid => Ok((Collection::default(), vec![error])),
            _ => Err(error),
        })?;
    for fault in faults {
        report.absorb(fault);
    }
    let settings = folder.with_file_name(SETTINGS_FILE);
    let mut families = Vec::new();
    if folder.ends_with("certificates") && settings.exists() {
        match stated_families(&settings, &collection) {
            Ok(stated) => families = stated,
            Err(error) => report.absorb(error.into_failure()),
        }
    }
    report.notes.extend(collection.notes);
    given.refutations = collection.refutations.into_iter().map(|own| own.refutation).collect();
    given.proofs = collection.inductions.into_iter().map(|own| own.proved).collect();
    for entry in collection.entries {
        given.add_entry(entry);
    }
    evidence.theorems = given.theorems(&families, &settings, report);
    Ok(evidence)
}

/// Those of the project that a collection belongs to.
fn stated_families(path: &Path, collection: &Collection) -> Result<Vec<ListedFamily>> {
    let settings = Settings::load(path.parent().unwrap_or(path), Purpose::Build)?;
    if settings.families.is_empty() {
        return Ok(Vec::new());
    }
    let names = project::names(&settings, collection).map_err(|error| error.in_file(path))?;
    Ok(ListedFamily::all(&settings, &Names::of(collection, &names)))
}

fn print(report: &Report, extracted: &[String], is_verbose: bool) -> Result<()> {
    let (work, shown) = if is_verbose { (&report.work[..], usize::MAX) } else { (&[][..], MAX_PROBLEMS) };
    for work in work {
        console::line(format!("checked: {work}"))?;
    }
    for note in &report.notes {
        console::note(note);
    }
    for (word, problems) in [("waived", &report.waived), ("not read", &report.unread)] {
        for problem in problems.iter().take(shown) {
            console::line(format!("{word}: {problem}"))?;
        }
        if problems.len() > shown {
            console::line(format!("{word}: and {} more, which --verbose lists", problems.len() - shown))?;
        }
    }
    for finding in &report.findings {
        console::line(finding)?;
    }
    for path in extracted {
        console::line(format!("extracted {path}"))?;
    }
    console::errors(&report.errors);
    let checked: Vec<String> = report.checked().iter().map(|(thing, count)| counted(count, thing.noun())).collect();
    let mut summary = checked.join(", ");
    if !report.waived.is_empty() {
        summary += &format!("; {} by the referee", counted(report.waived.len(), "waiver"));
    }
    if !report.unread.is_empty() {
        summary += &format!("; {} not read", counted(report.unread.len(), "thing"));
    }
    console::line(format!(
        "{}: checked {summary}",
        match report.verdict() {
            Verdict::Passed => "PASSED",
            Verdict::Failed => "FAILED",
            Verdict::Incomplete => "INCOMPLETE",
        }
    ))
}
