//! Audits a PDF: its glyphs are put back into lines and cells, and go through the same checks as LaTeX.

pub mod layout;
mod reading;

use std::io::Read;
use std::path::Path;

pub use reading::{SUBCOMMAND, print_pages};

use super::{Evidence, Report, manuscript};
use crate::latex::Source;
use crate::support::error::{Error, Problem, Result, capped};
use crate::tripartite::Certificate;
use layout::Page;

pub fn is_pdf(head: &[u8]) -> bool {
    head.trim_ascii_start().starts_with(b"%PDF-")
}

/// Gives the decompositions that it prints.
pub fn audit(source: impl Read, path: &Path, evidence: &Evidence, report: &mut Report) -> Result<Vec<Certificate>> {
    let pages = reading::pages(source).map_err(|reason| {
        Error::failed(format!("cannot read this PDF: {reason}; audit its LaTeX source")).in_file(path)
    })?;
    audit_pages(&pages, path, evidence, report)
}

pub fn audit_pages(pages: &[Page], path: &Path, evidence: &Evidence, report: &mut Report) -> Result<Vec<Certificate>> {
    let unread = (1..).zip(pages).filter_map(|(number, page)| {
        Some(Problem::new(format!("page {number}: {}", page.fault.as_ref()?)).in_file(path))
    });
    report.unread.extend(capped(unread));
    let (text, page_of_line) = layout::flatten(pages);
    let mut own = Report { has_manuscript: true, ..Report::default() };
    let printed = manuscript::audit(Source::verbatim(&text, path), evidence, &mut own)?;
    let page = |line: usize| page_of_line.get(line.wrapping_sub(1)).copied().unwrap_or(pages.len());
    own.unread.dedup_by_key(|problem| (problem.line.map(page), problem.message.clone()));
    report.merge(own, |problem| {
        let mut pieces = problem.message.split("line ");
        let mut message = problem.line.map(|line| format!("page {}: ", page(line))).unwrap_or_default()
            + pieces.next().unwrap_or_default();
        for piece in pieces {
            let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
            message += &piece[..piece.len() - rest.len()]
                .parse()
                .map_or_else(|_| format!("line {piece}"), |line| format!("page {}{rest}", page(line)));
        }
        Problem { line: None, message, ..problem }
    });
    Ok(printed)
}
