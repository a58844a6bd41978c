//! What a paper calls its block graphs and its certificates.

use super::claim_notation;
use super::notation::commas;
use crate::claim::{Claim, Form, Shape, Shapes};
use crate::project::{Collection, Name};

#[derive(Clone)]
pub struct BlockGraph {
    /// A formula, without dollar signs.
    pub name: String,
    /// With its positions numbered as in the first certificate that has it.
    pub shape: Shape,
    pub is_directed: bool,
}

#[derive(Default)]
pub struct Names {
    /// Those that are given by their edges. No two are isomorphic.
    pub graphs: Vec<BlockGraph>,
    /// By the certificates' positions.
    pub certificates: Vec<Option<String>>,
}

impl Names {
    pub fn of(collection: &Collection, given: &[(Name, String)]) -> Self {
        let mut names = Self { graphs: Vec::new(), certificates: vec![None; collection.entries.len()] };
        for (name, latex) in given {
            if let Name::Certificate(position) = name {
                names.certificates[*position] = Some(latex.clone());
            }
        }
        let mut unnamed = 0;
        let claims = collection.entries.iter().map(|entry| &entry.summary.claim);
        for (shape, is_directed) in
            claims.flat_map(|claim| claim.shapes.patterns().map(|own| (own, claim.graph.is_directed)))
        {
            if names.position(shape, is_directed).is_some() {
                continue;
            }
            let is_meant =
                |(name, _): &&(Name, String)| matches!(name, Name::Block(own) if own.is_isomorphic(shape, is_directed));
            let name = given.iter().find(is_meant).map(|(_, latex)| latex.clone()).unwrap_or_else(|| {
                // One with a usual name takes a number too, so that the others keep theirs when we learn a name.
                unnamed += 1;
                let usual = if is_directed { None } else { usual_name(shape) };
                usual.unwrap_or_else(|| format!("H_{{{unnamed}}}"))
            });
            names.graphs.push(BlockGraph { name, shape: Shape { count: None, ..shape.clone() }, is_directed });
        }
        names
    }

    /// Among `graphs`.
    pub fn position(&self, shape: &Shape, is_directed: bool) -> Option<usize> {
        self.graphs
            .iter()
            .position(|graph| graph.is_directed == is_directed && graph.shape.is_isomorphic(shape, is_directed))
    }

    /// Those of the blocks that a claim gives by their edges.
    pub fn positions(&self, claim: &Claim) -> Vec<usize> {
        claim.shapes.patterns().filter_map(|shape| self.position(shape, claim.graph.is_directed)).collect()
    }

    /// The name of each, unless no certificate has it.
    pub fn of_patterns(&self, patterns: &[Shape], is_directed: bool) -> Vec<Option<String>> {
        patterns.iter().map(|shape| Some(self.graphs[self.position(shape, is_directed)?].name.clone())).collect()
    }

    /// One for each shape of a claim.
    pub fn of_claim(&self, claim: &Claim) -> Vec<BlockGraph> {
        let is_directed = claim.graph.is_directed;
        let mut graphs = Vec::new();
        let mut patterns = 0;
        for shape in claim.shapes.all() {
            let mut graph = BlockGraph { name: claim_notation::shape(shape), shape: shape.clone(), is_directed };
            if shape.pattern().is_some() {
                graph.name = stand_in(patterns);
                patterns += 1;
                if let Some(position) = self.position(shape, is_directed) {
                    graph = self.graphs[position].clone();
                }
            }
            graphs.push(graph);
        }
        graphs
    }

    /// A claim's blocks as a formula, without their counts.
    pub fn blocks(&self, claim: &Claim) -> String {
        listed(&self.of_claim(claim))
    }
}

/// What a claim's first, second or later pattern is called, if it has no name.
pub fn stand_in(position: usize) -> String {
    format!("H{}", "'".repeat(position))
}

pub fn listed(graphs: &[BlockGraph]) -> String {
    let names: Vec<String> = graphs.iter().map(|graph| graph.name.clone()).collect();
    if graphs[0].shape.size.is_none() { "\\mathrm{cycles}".to_owned() } else { commas(&names) }
}

/// As in `3C_{4},2(K_{4}-e)`. There is one graph for each shape.
pub fn with_counts(shapes: &Shapes, graphs: &[BlockGraph]) -> String {
    let mut terms = Vec::new();
    for (shape, BlockGraph { name, .. }) in shapes.all().iter().zip(graphs) {
        terms.push(match shape.count {
            None if shape.size.is_none() => listed(graphs),
            None => name.clone(),
            Some(count) if shape.size.is_none() => format!("{count}\\ {}", listed(graphs)),
            Some(count) if is_one_symbol(name) => format!("{count}{name}"),
            Some(count) => format!("{count}({name})"),
        });
    }
    terms.join(",")
}

/// Whether a formula has no digit or operator outside its indices, so that a number before it counts all of it.
fn is_one_symbol(formula: &str) -> bool {
    let mut depth = 0;
    formula.chars().all(|next| {
        depth += i32::from(next == '{') - i32::from(next == '}');
        depth > 0 || next.is_alphabetic() || "\\_^'}".contains(next)
    })
}

/// Cliques, cycles and paths get none, since their names also say in which order a block lists its vertices.
fn usual_name(shape: &Shape) -> Option<String> {
    if !matches!(shape.by_name(false).form, Form::Pattern(_)) {
        return None;
    }
    let order = shape.size?;
    let edges = shape.edges(false)? as usize;
    // Each as it is typed, and as it is printed.
    let mut candidates = Vec::new();
    if edges + 1 == order * (order - 1) / 2 {
        candidates.push((format!("K{order}-e"), format!("K_{{{order}}}-e")));
    }
    for part in (1..=order / 2).filter(|part| part * (order - part) == edges) {
        let sizes = format!("{part},{}", order - part);
        candidates.push((format!("K({sizes})"), format!("K_{{{sizes}}}")));
    }
    if edges == 2 * (order - 1) {
        candidates.push((format!("W{}", order - 1), format!("W_{{{}}}", order - 1)));
    }
    candidates.push(("cube".to_owned(), "Q_{3}".to_owned()));
    candidates.push(("octahedron".to_owned(), "K_{2,2,2}".to_owned()));
    candidates.push(("petersen".to_owned(), "\\mathrm{Petersen}".to_owned()));
    if edges == order + 1 {
        for first in 1..=edges / 3 {
            for second in first..=(edges - first) / 2 {
                let lengths = format!("{first},{second},{}", edges - first - second);
                candidates.push((format!("theta({lengths})"), format!("\\Theta_{{{lengths}}}")));
            }
        }
    }
    let is_it = |typed: &str| Shapes::parse(typed).is_ok_and(|own| own.all()[0].is_isomorphic(shape, false));
    candidates.into_iter().find(|(typed, _)| is_it(typed)).map(|(_, printed)| printed)
}
