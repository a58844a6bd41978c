//! Counts that a formula states, as `|E| = 815` and `(x_A,x_B,x_C) = (137,22,4)` do.

use super::nouns::Noun;
use crate::audit::five::sizes::singleton_part;
use crate::audit::paper::{Gap, Kind, Paper};
use crate::claim::Part;

/// What the number at a position counts, if a formula says so.
pub fn stated(paper: &Paper, at: usize) -> Option<Noun> {
    let kind = |back: usize| paper.kind(at.wrapping_sub(back));
    let is_edges =
        |back: usize| paper.spelling(at.wrapping_sub(back)) == "E" && paper.gap(at - back).has(Gap::SEMICOLON);
    let part = |back: usize| singleton_part(paper, at.wrapping_sub(back));
    if kind(0) != Kind::Number || paper.kind(at + 1) == Kind::Operator {
        None
    } else if let Some(part) =
        Part::ALL.into_iter().find(|&part| begins_singletons(paper, at.wrapping_sub(part as usize)))
    {
        Some(Noun::Singletons(part))
    } else if kind(1) != Kind::Name {
        None
    } else if is_edges(2) || kind(3) == Kind::Graph && is_edges(5) {
        Some(Noun::Edges)
    } else if is_edges(4) && kind(3) == Kind::Operator && paper.number(at - 2) == Some(5) {
        Some(Noun::Blocks(Some(5)))
    } else {
        // The boundary is where x_C = 0, whichever graph was named last.
        let is_alone = part(5).or(part(6)).is_none() && paper.number(at) == Some(0);
        let is_term = matches!(kind(3), Kind::Operator | Kind::Name) || kind(3) == Kind::Number && part(5).is_none();
        if is_alone || is_term { None } else { part(2).map(Noun::Singletons) }
    }
}

/// Whether three numbers begin here that follow `(x_A,x_B,x_C) =` or "singleton counts".
fn begins_singletons(paper: &Paper, first: usize) -> bool {
    let is_next = |at: usize| paper.kind(at) == Kind::Number && paper.gap(at).has(Gap::COMMA);
    if paper.kind(first) != Kind::Number || !is_next(first + 1) || !is_next(first + 2) || is_next(first + 3) {
        return false;
    }
    let mut before = (0..first).rev().take(12).filter(|&at| {
        !matches!(paper.kind(at), Kind::Open | Kind::Close | Kind::Name | Kind::Graph) && !paper.is_word(at, "are of")
    });
    match [(); 3].map(|()| before.next().unwrap_or(usize::MAX)) {
        [counts, singleton, _] if paper.is_word(counts, "counts") => paper.is_word(singleton, "singleton"),
        [c, b, a] => [a, b, c].map(|at| singleton_part(paper, at)) == Part::ALL.map(Some),
    }
}
