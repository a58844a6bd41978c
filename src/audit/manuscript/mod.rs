//! Audits a LaTeX manuscript that has no markers of ours.
//!
//! `source` flattens it and `tokens` strips its formatting. Then `table`, `lists`, `matrices` and
//! `statements` each find and check what they know, and `appendix` holds those against each other.

mod appendix;
mod lists;

mod matrices;
mod outline;
mod rows;

mod statements;

mod table;
mod tokens;

use std::collections::BTreeSet;
use std::path::Path;

use super::Report;
use crate::certificate::Certificate;
use crate::error::{Problem, Result, capped};
use crate::latex::{Disk, Source};
use crate::project::Collection;
use outline::Outline;
use tokens::Token;

/// The tokens of a manuscript, and the way back to its files.
struct Manuscript {
    tokens: Vec<Token>,
    source: Source,
}

impl Manuscript {
    fn at(&self, token: Token, message: impl Into<String>) -> Problem {
        self.source.problem(token.place, message)
    }

    fn line(&self, token: Token) -> usize {
        self.source.line(token.place)
    }
}

/// Audits the text of the main file at `path`, against `certificates` if they are given. Also gives
/// the decompositions that the manuscript holds.
pub fn audit(text: &str, path: &Path, certificates: Option<&Collection>) -> Result<(Report, Vec<Certificate>)> {
    let mut report = Report::counting(&["row", "cell", "cycle", "stated count", "certificate"]);
    let source = Source::flatten(text, path, &Disk)?;
    report.findings.extend(source.faults.clone());
    report.unread.extend(source.absent.clone());
    let manuscript = Manuscript { tokens: tokens::tokenize(&source).map_err(|error| error.in_file(path))?, source };
    let outline = Outline::new(&manuscript.tokens);

    let rows = table::check(&manuscript, &mut report);
    let lists = lists::find(&manuscript, &outline, &mut report);
    let matrices = matrices::find(&manuscript, &outline, &mut report);
    statements::check(&manuscript, &outline, &mut report);
    let printed = appendix::cross_check(&manuscript, &lists, &matrices, &mut report);

    if let Some(collection) = certificates {
        let mut compared = BTreeSet::new();
        let claims = rows.iter().map(|&(token, triple)| (token, triple, None));
        let claims =
            claims.chain(printed.iter().map(|&(token, certificate)| (token, certificate.triple(), Some(certificate))));
        for (token, triple, certificate) in claims {
            let Some(entry) = collection.get(triple) else {
                report.findings.push(manuscript.at(token, format!("{triple} has no valid certificate file")));
                continue;
            };
            compared.insert(triple);
            if certificate.is_some_and(|certificate| *certificate != entry.certificate) {
                report.findings.push(
                    manuscript
                        .at(token, format!("this is not the decomposition of {triple} in {}", entry.source.display())),
                );
            }
        }
        report.count("certificate", compared.len());
        let unmentioned = collection.entries.iter().filter(|entry| !compared.contains(&entry.triple()));
        let notes = unmentioned.map(|entry| Problem::new("valid, but in no row or appendix").in_file(&entry.source));
        report.notes.extend(capped(notes));
    }
    if rows.is_empty() && lists.is_empty() && matrices.is_empty() {
        report.findings.push(
            Problem::new("nothing to check: no table row, edge-label matrix or numbered cycle list was found")
                .in_file(path),
        );
    }
    report
        .notes
        .push(Problem::new("proofs, and figures in prose other than the counts of a named graph, are not checked"));
    Ok((report, appendix::undisputed(&printed)))
}
