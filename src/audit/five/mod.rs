//! The published layouts of 5-cycles in K(r,s,t). No more are to be added: a referee says what any other claims.
//!
//! `table`, `lists` and `matrices` each find and check what they know, and `appendix` holds the last two against each
//! other. A token is known by its position in the paper.

mod appendix;
mod columns;
mod lists;
mod manuscript;
mod matrices;
pub mod sizes;
mod table;

use super::paper::{Kind, Outline, Paper};
use super::{Evidence, Report};
use crate::claim::Claim;
use crate::decomposition::five::Certificate;
use crate::latex::Source;
use manuscript::FiveCyclePaper;
use sizes::Sizes;

/// How many tokens may stand between a graph and its digest.
const REACH: usize = 60;

pub struct Read {
    pub printed: Vec<Certificate>,
    /// Whether it has found a row or an appendix.
    pub has_five_cycles: bool,
    /// For each token of the paper, whether it has been checked, or reported as wrong.
    pub is_checked: Vec<bool>,
    /// The tokens that would be wrong if they meant what they seem to.
    pub doubts: Vec<(usize, String)>,
}

pub fn audit(source: &Source, paper: &Paper, outline: &Outline, evidence: &Evidence, report: &mut Report) -> Read {
    let manuscript = FiveCyclePaper::new(source, paper, outline);
    let rows = table::check(&manuscript, evidence, report);
    let lists = lists::find(&manuscript, report);
    let mut printed = appendix::cross_check(&manuscript, lists, report);
    lists::claim_examples(&manuscript, &printed);

    let of_rows = rows.iter().map(|&(token, triple)| (token, triple, None));
    let of_printed = printed.iter().map(|(at, own)| (*at, own.triple(), evidence.is_required().then(|| own.digest())));
    for (token, triple, digest) in of_rows.chain(of_printed) {
        let fault = evidence.fault(&Claim::tripartite(triple, 5), digest.as_deref());
        report.findings.extend(fault.map(|fault| manuscript.at(token, fault)));
    }
    check_digests(&manuscript, &printed, evidence, report);
    Read {
        has_five_cycles: !printed.is_empty() || !rows.is_empty(),
        printed: appendix::undisputed(&manuscript, &mut printed),
        is_checked: manuscript.is_checked.take(),
        doubts: manuscript.doubts.take(),
    }
}

/// A digest is right if it is that of a decomposition of the graph that was named last.
fn check_digests(
    manuscript: &FiveCyclePaper,
    printed: &[(usize, Certificate)],
    evidence: &Evidence,
    report: &mut Report,
) {
    let paper = manuscript.paper;
    for at in (0..paper.tokens.len()).filter(|&at| paper.kind(at) == Kind::Digest) {
        let digest = paper.spelling(at).to_lowercase();
        let Some(sizes) = (0..at).rev().take(REACH).find_map(|own| Sizes::at(paper, own)) else { continue };
        let is_printed = || printed.iter().any(|(_, own)| own.triple() == sizes.triple() && own.digest() == digest);
        if evidence.has_digest(sizes.triple(), &digest) || is_printed() {
            manuscript.claim(at..at + 1);
            report.work.push(manuscript.at(at, "a digest"));
        }
    }
}
