//! Audits an archive: one of ours, any BagIt bag, a paper's sources, or a plain heap of certificates.
//!
//! A name in a list is only ever looked up among the archive's files, never opened, so no path can
//! lead out of it. Texts come last, when the certificates of every nested archive are known.

mod bag;
pub mod checksums;
mod contents;
mod coq;
mod folder;
mod lists;
mod manifest;
mod texts;

pub use contents::verify_certificate;

use super::container::{Budget, Container};
use super::{Counted, Evidence, Report};
use crate::decomposition::Decomposition;
use crate::support::error::{Problem, Result};
use contents::{Contents, Role};

const MAX_NESTING: usize = 5;

/// Gives the decompositions that its manuscripts print.
pub fn audit(
    (container, mut budget): (Container, Budget),
    evidence: &mut Evidence,
    report: &mut Report,
) -> Result<Vec<Decomposition>> {
    let path = container.path.clone();
    let mut texts = Vec::new();
    open(container, 0, &mut budget, evidence, &mut texts, report)?;
    evidence.compare(report);
    let mut own = Report::default();
    let printed = texts.iter().rev().flat_map(|texts| texts.audit(evidence, &mut own)).collect();
    let count = |report: &Report, thing| report.counts.get(&thing).copied().unwrap_or(0);
    if count(report, Counted::Certificate) == 0 {
        report.notes.push(Problem::new("it holds no certificate file").in_file(&path));
    } else {
        let printed_cycles = own.counts.remove(&Counted::Cycle).unwrap_or(0);
        own.count(Counted::PrintedCycle, printed_cycles);
        report.notes.extend(
            (count(report, Counted::Checksum) == 0)
                .then(|| Problem::new("no checksums came with the files").in_file(&path)),
        );
    }
    report.merge(own, |problem| problem);
    Ok(printed)
}

fn open(
    mut container: Container,
    depth: usize,
    budget: &mut Budget,
    evidence: &mut Evidence,
    texts: &mut Vec<texts::Texts>,
    report: &mut Report,
) -> Result<()> {
    let names = container.list(report, budget)?;
    let mut contents = Contents::read(&mut container, names, evidence, report);
    lists::check_lists(&mut contents, &mut container, evidence, report);
    for (name, _) in contents.iter().filter(|(_, member)| matches!(member.role, Role::Archive)) {
        if depth == MAX_NESTING {
            report
                .unread
                .push(container.problem(name, format!("an archive nested more than {MAX_NESTING} deep is not opened")));
        } else if let Err(error) =
            container.nested(name, budget).and_then(|nested| open(nested, depth + 1, budget, evidence, texts, report))
        {
            report.absorb(error);
        }
    }
    texts.push(texts::Texts::new(&contents, container));
    Ok(())
}
