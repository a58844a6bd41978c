//! Audits a PDF: its glyphs are put back into lines and cells, and go through the same checks as LaTeX.

mod furniture;
mod glyphs;
pub mod layout;
mod reading;

use std::io::Read;
use std::path::Path;

pub use reading::{SUBCOMMAND, print_pages};

use super::{Evidence, Recovered, Report, designs, manuscript};
use crate::latex::Source;
use crate::support::error::{Error, Problem, Result, capped};
use layout::Page;

pub fn is_pdf(head: &[u8]) -> bool {
    head.trim_ascii_start().starts_with(b"%PDF-")
}

/// Gives the decompositions that it prints.
pub fn audit(source: impl Read, path: &Path, evidence: &Evidence, report: &mut Report) -> Result<Vec<Recovered>> {
    let pages = reading::pages(source).map_err(|reason| {
        Error::failed(format!("cannot read this PDF: {reason}; audit its LaTeX source")).in_file(path)
    })?;
    audit_pages(&pages, path, evidence, report)
}

pub fn audit_pages(pages: &[Page], path: &Path, evidence: &Evidence, report: &mut Report) -> Result<Vec<Recovered>> {
    let unread = (1..)
        .zip(pages)
        .filter_map(|(number, page)| Some(Problem::on_page(number, page.fault.as_ref()?).in_file(path)));
    report.unread.extend(capped(unread));
    let (lines, furniture) = furniture::separate(pages);
    let texts: Vec<&str> = lines.iter().map(|(_, line)| line.text.as_str()).collect();
    let at =
        |index: usize, message: String| Problem::on_page(lines[index.min(lines.len() - 1)].0, message).in_file(path);
    let mut own = Report { has_manuscript: true, ..Report::default() };
    let (of_any_kind, is_taken) = designs::read(&texts, false, &at, evidence, &mut own);
    let (text, page_of_line) = layout::flatten(&lines, &is_taken, &furniture);
    let printed = manuscript::audit(Source::of_pages(&text, page_of_line, path), evidence, &mut own)?;
    own.unread.dedup();
    report.merge(own, |problem| problem);
    Ok(printed.into_iter().chain(of_any_kind.into_iter().map(Recovered::from)).collect())
}
