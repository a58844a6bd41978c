//! Audits a PDF: its glyphs are put back into lines and cells, and go through the same checks as LaTeX.

mod flat;
mod furniture;
mod glyphs;
pub mod layout;
mod reading;

use std::io::Read;
use std::path::Path;

pub use reading::{SUBCOMMAND, print_pages};

use super::paper::Medium;
use super::{Evidence, Report, manuscript, own};
use crate::decomposition::Decomposition;
use crate::latex::{Place, Source};
use crate::support::error::{Error, Problem, Result};
use layout::{Line, Page, Placed};

pub fn is_pdf(head: &[u8]) -> bool {
    head.trim_ascii_start().starts_with(b"%PDF-")
}

/// Gives the decompositions that it prints.
pub fn audit(source: impl Read, path: &Path, evidence: &Evidence, report: &mut Report) -> Result<Vec<Decomposition>> {
    let pages = reading::pages(source).map_err(|reason| {
        Error::failed(format!("cannot read this PDF: {reason}; audit its LaTeX source")).in_file(path)
    })?;
    audit_pages(&pages, path, evidence, report)
}

pub fn audit_pages(
    pages: &[Page],
    path: &Path,
    evidence: &Evidence,
    report: &mut Report,
) -> Result<Vec<Decomposition>> {
    let unread = (1..)
        .zip(pages)
        .filter_map(|(number, page)| Some(Problem::on_page(number, page.fault.as_ref()?).in_file(path)));
    report.unread.extend(unread);
    let (lines, furniture) = furniture::separate(pages);
    let lines = with_run_in_headings_apart(&lines);
    let texts: Vec<&str> = lines.iter().map(|(_, line)| line.text.as_str()).collect();
    let at =
        |index: usize, message: String| Problem::on_page(lines[index.min(lines.len() - 1)].0, message).in_file(path);
    let mut own = Report { has_manuscript: true, ..Report::default() };
    let (appendices, is_taken) = own::read(&texts, false, &at, evidence, &mut own);
    let (text, page_of_line) = flat::flatten(&lines, &is_taken, &furniture);
    let mut source = Source::of_pages(&text, page_of_line, path);
    own::theorems::take(&mut source, &evidence.theorems, &mut own);
    let printed = manuscript::audit(&source, Medium::Pdf, appendices, evidence, &mut own)?;
    let at = |offset: usize, message: String| source.problem(offset as Place, message);
    own::headings::check_caption(&source.text, evidence, &at, &mut own);
    // Recognised text has slips of its own.
    if pages.iter().any(|page| page.fault.as_deref() == Some(glyphs::HIDDEN_TEXT)) {
        own.unread.append(&mut own.findings);
    }
    report.merge(own, |problem| problem);
    Ok(printed)
}

/// The readers of c5cert's appendices look for them at the beginning of a line.
fn with_run_in_headings_apart(lines: &[Placed]) -> Vec<(usize, Line)> {
    let mut all = Vec::new();
    for (index, &(page, line)) in lines.iter().enumerate() {
        let next: Vec<&str> = lines[index + 1..].iter().take(3).map(|(_, line)| line.text.as_str()).collect();
        match own::headings::run_in(&line.text, &next).map(|at| line.text.split_at(at)) {
            Some((heading, rest)) => all.extend([heading.trim_end(), rest].map(|text| (page, line.with_text(text)))),
            None => all.push((page, line.clone())),
        }
    }
    all
}
