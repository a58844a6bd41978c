//! Counts stated in the text about a named graph: singletons, edges and cycles.

use super::Manuscript;
use super::outline::{self, Outline};
use super::table::{cycle_fault, edge_fault, singleton_fault};
use super::tokens::Kind::{self, Graph, Number, Sign, Singletons};
use super::tokens::{Token, Word};
use crate::audit::Report;
use crate::error::capped;
use crate::graph::Part::{A, B, C};

/// The most tokens in a statement.
const WINDOW: usize = 24;

enum Claim {
    Singletons([u32; 3]),
    Edges(u32),
    Cycles(u32),
}

pub fn check(manuscript: &Manuscript, outline: &Outline, report: &mut Report) {
    let (mut findings, mut unread) = (Vec::new(), Vec::new());
    for (position, &token) in manuscript.tokens.iter().enumerate() {
        if !matches!(token.kind, Singletons(A) | Kind::Word(Word::E | Word::Totals)) {
            continue;
        }
        let window = manuscript.tokens[position..].iter().take(WINDOW).filter(|token| token.kind != Kind::NextLine);
        let tokens: Vec<Token> = window.copied().collect();
        let Some((claim, named)) = claim(&tokens.iter().map(|token| token.kind).collect::<Vec<_>>()) else { continue };
        let figure = tokens.into_iter().find(|token| matches!(token.kind, Number(_))).unwrap_or(token);

        // A number of cycles or edges may be about anything, unless the graph is beyond doubt.
        let graph = match claim {
            Claim::Singletons(_) => outline.mentions(token).next().or(outline.heading_graph(token)),
            _ => named.or(outline
                .heading_graph(token)
                .filter(|&heading| outline.mentions(token).all(|other| other == heading))),
        };
        let Some(sizes) = graph else {
            if matches!(claim, Claim::Singletons(_)) {
                unread.push(manuscript.at(figure, "these singleton counts follow no graph's name"));
            }
            continue;
        };
        report.count("stated count", 1);
        let triple = outline::triple(sizes);
        let fault = match claim {
            Claim::Singletons(counts) => singleton_fault(sizes, counts.map(u64::from)),
            Claim::Edges(edges) => edge_fault(triple, edges.into()),
            Claim::Cycles(cycles) => cycle_fault(triple, cycles.into()),
        };
        findings.extend(fault.map(|fault| manuscript.at(figure, fault)));
    }
    report.unread.extend(capped(unread));
    report.find(findings);
}

/// The claim that these tokens begin with, and the graph if the claim itself names one.
fn claim(kinds: &[Kind]) -> Option<(Claim, Option<[u32; 3]>)> {
    const E: Kind = Kind::Word(Word::E);
    const CYCLES: Kind = Kind::Word(Word::Cycles);
    // The formula must end with the number: in |E| = 5g^2 it is only a factor.
    match *kinds {
        [E, Sign('|'), Sign('='), Number(edges), Sign('$'), ..] => return Some((Claim::Edges(edges), None)),
        [E, Sign('('), Graph(sizes), Sign(')'), Sign('|'), Sign('='), Number(edges), Sign('$'), ..] => {
            return Some((Claim::Edges(edges), Some(sizes)));
        }
        _ => {}
    }
    let is_filler = |kind: &Kind| matches!(kind, Sign('$' | ',' | '(' | ')' | '=') | Kind::Word(Word::And));
    match kinds.iter().copied().filter(|kind| !is_filler(kind)).collect::<Vec<_>>()[..] {
        [Singletons(A), Singletons(B), Singletons(C), Number(a), Number(b), Number(c), ..]
        | [Singletons(A), Number(a), Singletons(B), Number(b), Singletons(C), Number(c), ..] => {
            Some((Claim::Singletons([a, b, c]), None))
        }
        [Kind::Word(Word::Totals), Number(cycles), CYCLES, Kind::Word(Word::Narrows), Graph(sizes), ..] => {
            Some((Claim::Cycles(cycles), Some(sizes)))
        }
        [Kind::Word(Word::Totals), Number(cycles), CYCLES, Sign('.'), ..] => Some((Claim::Cycles(cycles), None)),
        _ => None,
    }
}
