//! What a paper calls its block graphs and its certificates.

use super::claim_notation;
use crate::claim::{Claim, Form, Shape, Shapes};
use crate::project::{Collection, Name};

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
        for claim in collection.entries.iter().map(|entry| &entry.summary.claim) {
            let shape = &claim.shapes.all()[0];
            let is_directed = claim.graph.is_directed;
            if claim.shapes.pattern().is_none() || names.position(claim).is_some() {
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
            names.graphs.push(BlockGraph { name, shape: shape.clone(), is_directed });
        }
        names
    }

    /// Of a claim's block among `graphs`.
    pub fn position(&self, claim: &Claim) -> Option<usize> {
        claim.shapes.pattern()?;
        self.position_of_shape(&claim.shapes.all()[0], claim.graph.is_directed)
    }

    pub fn position_of_shape(&self, shape: &Shape, is_directed: bool) -> Option<usize> {
        self.graphs
            .iter()
            .position(|graph| graph.is_directed == is_directed && graph.shape.is_isomorphic(shape, is_directed))
    }

    pub fn graph(&self, claim: &Claim) -> Option<&BlockGraph> {
        Some(&self.graphs[self.position(claim)?])
    }

    pub fn of_pattern(&self, pattern: Option<(Shape, bool)>) -> Option<&str> {
        let (shape, is_directed) = pattern?;
        Some(&self.graphs[self.position_of_shape(&shape, is_directed)?].name)
    }

    /// A claim's blocks as a formula.
    pub fn blocks(&self, claim: &Claim) -> String {
        self.graph(claim).map_or_else(|| claim_notation::shapes(&claim.shapes), |graph| graph.name.clone())
    }
}

/// Cliques, cycles and paths get none, since their names also say in which order a block lists its vertices.
fn usual_name(shape: &Shape) -> Option<String> {
    if !matches!(shape.by_name(false).form, Form::Pattern(_)) {
        return None;
    }
    let (order, edges) = (shape.size?, shape.edges(false)? as usize);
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
