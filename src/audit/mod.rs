//! Audits of other people's manuscripts and archives. Nothing in them is trusted, or run.
//!
//! Each stage that makes a flat text of LaTeX, a PDF or an archive reports what it leaves out. `own` and `five` check the
//! layouts that they know. `runs` and `counts` find all else that could be a claim, and `referee` holds that against a
//! file of claims and the certificates. Whatever was left out or is left over keeps the audit from passing.

pub mod archive;
pub mod claims;
pub mod container;
mod counts;
mod evidence;
mod five;
pub mod manuscript;
mod own;
mod paper;
pub mod pdf;
mod plain;
mod referee;
mod report;
mod runs;

use std::io::Read;
use std::path::Path;

pub use evidence::Evidence;
pub use report::{Counted, Report, Verdict};

use crate::decomposition::Decomposition;
use crate::latex::{self, Disk};
use crate::read::{self, Options};
use crate::support::encoding;
use crate::support::error::{Error, Problem, Result};
use crate::support::files;
use container::{Container, Packing};

/// Audits whatever `path` is into `report`, and gives the decompositions that a manuscript prints.
pub fn audit(path: &Path, evidence: &mut Evidence, report: &mut Report) -> Result<Vec<Decomposition>> {
    let mut source = if path.is_dir() { Box::new(std::io::empty()) } else { files::open(path)? };
    let mut head = Vec::new();
    source.by_ref().take(container::HEAD_BYTES).read_to_end(&mut head).map_err(encoding::unreadable)?;
    report.is_of_archive = path.is_dir() || Packing::of(&head, &files::file_name(path)).is_some();
    let whole = head.as_slice().chain(source);
    let printed = if report.is_of_archive {
        archive::audit(Container::open(path, whole)?, evidence, report)?
    } else {
        let printed = match files::extension(path).as_str() {
            ending if ending == "pdf" || pdf::is_pdf(&head) => pdf::audit(whole, path, evidence, report)?,
            "md" | "qmd" => {
                return Err(Error::failed("Markdown is not audited; build it, and audit paper/generated/paper.tex")
                    .in_file(path));
            }
            _ if read::has_claim(&head) && !latex::is_document(&encoding::decode(&head)) => {
                let contents = read::stream(whole, Some(path), &Options::default());
                archive::verify_certificate(contents, "", path, evidence, report)?;
                evidence.compare(report);
                Vec::new()
            }
            _ => {
                // What cannot be opened is not thereby wrong.
                let unopened = |error: Error| {
                    error.about("the audit cannot open this kind of file, so unpack or convert it").into_failure()
                };
                let text = encoding::read_from(whole).map_err(|error| unopened(error).in_file(path))?;
                manuscript::audit_latex(&text, path, &Disk, evidence, report)?.0
            }
        };
        evidence.report_use(report);
        printed
    };
    report.errors.extend(claims::unused(&evidence.claims));
    if report.has_checked_nothing() && report.verdict() == Verdict::Passed {
        report.unread.push(Problem::new("nothing to check: no certificate, block or count was found").in_file(path));
    }
    if report.has_manuscript {
        report.notes.push(Problem::new(
            "proofs, pictures, formulas, and numbers in prose other than the counts of a named graph, are not checked",
        ));
    }
    Ok(printed)
}
