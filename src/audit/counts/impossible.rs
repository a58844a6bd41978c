//! Sentences that seem to decompose a graph which the counting conditions rule out.

use super::StatedCount;
use super::nouns::numeral;
use crate::audit::paper::{Gap, Kind, Paper};
use crate::claim::conditions::conditions;
use crate::claim::{Claim, Shapes};

const SPLITTING: &str = "decomposition decompositions decomposes decompose decomposed decomposable splits split \
    partitioned system";
const DENYING: &str = "no not cannot nor neither except unless if whether impossible";

pub fn impossible_graphs(paper: &Paper) -> Vec<StatedCount> {
    let mut counts = Vec::new();
    let mut last_sentence = None;
    for at in (0..paper.tokens.len()).filter(|&at| paper.kind(at) == Kind::Word && paper.is_word(at, SPLITTING)) {
        let sentence = paper.sentence(at);
        if last_sentence.replace(sentence.start) == Some(sentence.start)
            || sentence.clone().any(|own| paper.is_word(own, DENYING))
        {
            continue;
        }
        let mut named = sentence.clone().filter_map(|own| blocks(paper, own));
        let Some(shapes) = named.next().filter(|first| named.all(|other| other == *first)) else { continue };
        for own in sentence
            .filter(|&own| paper.kind(own) == Kind::Graph && paper.is_whole_graph(own) && blocks(paper, own).is_none())
        {
            let Some(graph) = paper.graph(own).filter(|graph| graph.order() < 10_000) else { continue };
            let claim = Claim { graph, shapes: shapes.clone(), factors: None, group: None };
            if let Some(failed) = conditions(&claim).into_iter().find(|condition| !condition.holds) {
                let doubt = format!("this seems to decompose {}, which cannot be: {}", claim.name(), failed.reason);
                counts.push(StatedCount::in_doubt(paper.tokens[own].place, paper.spelling(own), doubt));
            }
        }
    }
    counts
}

/// The blocks that a token names, as in "5-cycles", "cycles of length five", "triangles", "copies of K_4" or "C_5-decomposition".
fn blocks(paper: &Paper, at: usize) -> Option<Shapes> {
    let is_before_word = paper.gap(at + 1).has(Gap::LINK);
    let is_block = paper.is_word(at.wrapping_sub(2), "copies") || is_before_word && paper.is_word(at + 1, SPLITTING);
    let is_length = is_before_word && paper.is_word(at + 1, "cycle cycles")
        || paper.is_word(at.wrapping_sub(3), "cycles")
            && paper.is_word(at.wrapping_sub(1), "length")
            && !paper.is_word(at + 1, "or and");
    match paper.kind(at) {
        _ if is_length && let Some(length) = paper.number(at).or_else(|| numeral(paper, at)) => {
            Shapes::parse(&format!("C{length}")).ok()
        }
        Kind::Word if paper.is_word(at, "triangles") => Some(Shapes::cycles(3)),
        Kind::Word if paper.is_word(at, "pentagons") => Some(Shapes::cycles(5)),
        Kind::Graph | Kind::Label if is_block => Shapes::parse(&paper.spelling(at).replace('_', "")).ok(),
        _ => None,
    }
}
