//! A graph as it is written.

use super::polynomial::{Polynomial, Values};
use super::tokens::FormulaToken::{Number, Sign};
use super::tokens::{FormulaToken, Power, after_word, position, tokens};
use crate::claim::graph::{Family, Graph};
use crate::claim::limits::{MAX_EDGES, MAX_VERTICES};
use crate::claim::notation::too_many_vertices;
use crate::support::error::{Error, Result};

/// The fields mean what those of a `Graph` do.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GraphFormula {
    pub kind: GraphKind,
    pub copies: Polynomial,
    pub is_directed: bool,
    pub changes_once: bool,
    pub excess: Option<Excess>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum GraphKind {
    Complete(Polynomial),
    Multipartite(Vec<Power>),
    LessMatching(Polynomial),
    PlusMatching(Polynomial),
    Hole {
        order: Polynomial,
        hole: Polynomial,
    },
    /// The parts of the hole lie in the last parts of the graph, in the order in which both are written.
    MultipartiteWithHole {
        parts: Vec<Power>,
        hole: Vec<Power>,
    },
    BlownCycle {
        length: Polynomial,
        size: Polynomial,
    },
    Circulant {
        order: Polynomial,
        differences: Vec<Polynomial>,
    },
    /// It has no variable.
    Listed(Family),
}

/// The edges that a covering repeats, or that a packing leaves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Excess {
    pub is_packing: bool,
    pub edges: Polynomial,
}

impl Graph {
    pub fn parse(text: &str) -> Result<Self> {
        let graph = GraphFormula::parse(text, &[])?.at(Values::default())?;
        match graph.edges() {
            0 if graph.excess < 0 => Err(leaves_all()),
            0 => Err(Error::invalid("this graph has no edges")),
            _ => Ok(graph),
        }
    }
}

fn leaves_all() -> Error {
    Error::invalid("this packing would leave all the edges")
}

fn unknown() -> Error {
    Error::invalid(
        "write a graph as K13, K(3,5,7), K10-I, K13-K5, K(5^3)-K(2^3), 2K7, K7*, K8-4e, C5[3], Circ(13;1,3,4) or `edges a-b b-c`",
    )
}

fn no_hole() -> Error {
    Error::invalid("a hole has at least one vertex, and fewer than the graph")
}

fn no_blown_cycle() -> Error {
    Error::invalid("such a cycle has at least three parts, and none is empty")
}

impl GraphFormula {
    pub fn parse(text: &str, variables: &[String]) -> Result<Self> {
        if let Some(edges) = text.strip_prefix("edges") {
            return Ok(Self::from(&Graph::listed(edges)?));
        }
        let mut all = tokens(text, variables)?;
        let (length, excess) = match &all[..] {
            [graph @ .., Sign(sign @ ('+' | '-')), Sign('E')] => {
                (graph.len(), Some(Excess { is_packing: *sign == '-', edges: 1.into() }))
            }
            [graph @ .., Sign(sign @ ('+' | '-')), Number(edges), Sign('E')] if !edges.is(0) => {
                (graph.len(), Some(Excess { is_packing: *sign == '-', edges: edges.clone() }))
            }
            _ => (all.len(), None),
        };
        all.truncate(length);
        let is_directed = position(&all, "*").map(|star| all.remove(star)).is_some();
        let mut all = without_brackets(&all).to_vec();
        // In `(3K8)-I` the brackets close before the change.
        let has_brackets = all.first() == Some(&Sign('('));
        if has_brackets {
            all.remove(position(&all, ")").ok_or_else(unknown)?);
            all.remove(0);
        }
        let (copies, rest) = match &all[..] {
            [Number(copies), rest @ ..] if !copies.is(0) => (copies.clone(), rest),
            rest => (1.into(), rest),
        };
        let kind = GraphKind::parse(without_brackets(rest))?;
        if excess.is_some() && !matches!(kind, GraphKind::Complete(_)) {
            return Err(Error::invalid("a packing or a covering is of a complete graph: K32-64e, 2K8+2e or K7*-3e"));
        }
        let has_change =
            matches!(kind, GraphKind::LessMatching(_) | GraphKind::PlusMatching(_) | GraphKind::Hole { .. });
        if has_brackets && matches!(kind, GraphKind::MultipartiteWithHole { .. }) {
            return Err(Error::invalid("every copy has this hole; write it as 2K(5^3)-K(2^3)"));
        }
        let changes_once = has_brackets && has_change && !copies.is(1);
        Ok(Self { kind, copies, is_directed, changes_once, excess })
    }

    /// It may have no edges.
    pub fn at(&self, values: Values) -> Result<Graph> {
        let mut graph = Graph::simple(self.kind.at(values)?);
        graph.is_directed = self.is_directed;
        if graph.order() > MAX_VERTICES {
            return Err(too_many_vertices());
        }
        match self.copies.count_at(values)? {
            0 if self.changes_once || self.excess.is_some() => {
                return Err(Error::invalid("there is no copy to change"));
            }
            0 => graph.family = Family::Multipartite(vec![graph.order()]),
            copies => graph.copies = copies,
        }
        graph.changes_once = self.changes_once && graph.copies > 1 && !matches!(graph.family, Family::Complete(_));
        if let Some(Excess { is_packing, edges }) = &self.excess {
            let edges = edges.count_at(values)?.min(2 * MAX_EDGES);
            if *is_packing && edges > graph.own_edges() {
                return Err(leaves_all());
            }
            graph.excess = if *is_packing { -(edges as i64) } else { edges as i64 };
        }
        if graph.edges().max(graph.own_edges()) > MAX_EDGES {
            return Err(Error::failed(format!("this is past the limit of {MAX_EDGES} edges")));
        }
        Ok(graph)
    }

    pub fn order(&self) -> Polynomial {
        match &self.kind {
            GraphKind::Complete(order) | GraphKind::LessMatching(order) | GraphKind::PlusMatching(order) => {
                order.clone()
            }
            GraphKind::Hole { order, .. } | GraphKind::Circulant { order, .. } => order.clone(),
            GraphKind::Multipartite(parts) | GraphKind::MultipartiteWithHole { parts, .. } => Power::sum(parts),
            GraphKind::BlownCycle { length, size } => length.clone() * size.clone(),
            GraphKind::Listed(family) => Graph::simple(family.clone()).order().into(),
        }
    }
}

impl GraphKind {
    fn parse(tokens: &[FormulaToken]) -> Result<Self> {
        let count = |tokens: &[FormulaToken]| match without_brackets(tokens) {
            [Number(count)] => Ok(count.clone()),
            _ => Err(unknown()),
        };
        if let Some(rest) = after_word(tokens, "CIRC").map(without_brackets) {
            let (order, differences) = rest.split_at(position(rest, ";").ok_or_else(unknown)?);
            let differences = differences[1..].split(|token| *token == Sign(',')).map(count).collect::<Result<_>>()?;
            return Ok(Self::Circulant { order: count(order)?, differences });
        }
        if let [Sign('C'), length @ .., Sign('['), Number(size), Sign(']')] = tokens {
            if size.is(0) {
                return Err(no_blown_cycle());
            }
            return Ok(Self::BlownCycle { length: count(length)?, size: size.clone() });
        }
        let rest = after_word(tokens, "K").ok_or_else(unknown)?;
        let (main, change) = rest.split_at(position(rest, "+-").unwrap_or(rest.len()));
        Ok(match change {
            [] if position(main, ",^").is_some() => Self::Multipartite(Power::parse_all(without_brackets(main))?),
            [] => Self::Complete(count(main)?),
            [Sign('-'), Sign('I')] => Self::LessMatching(count(main)?),
            [Sign('+'), Sign('I')] => Self::PlusMatching(count(main)?),
            [Sign('-'), Sign('K'), hole @ ..] if position(main, ",^").is_some() => Self::MultipartiteWithHole {
                parts: Power::parse_all(without_brackets(main))?,
                hole: Power::parse_all(without_brackets(hole))?,
            },
            [Sign('-'), Sign('K'), hole @ ..] => {
                let order = count(main)?;
                let hole = count(hole)?;
                if hole.is(0) || hole == order {
                    return Err(no_hole());
                }
                Self::Hole { order, hole }
            }
            _ => return Err(unknown()),
        })
    }

    fn at(&self, values: Values) -> Result<Family> {
        let even = |order: &Polynomial| match order.count_at(values)? {
            order if order % 2 == 0 => Ok(order),
            _ => Err(Error::invalid("an odd number of vertices have no perfect matching")),
        };
        Ok(match self {
            Self::Complete(order) => Family::Complete(order.count_at(values)?),
            Self::Multipartite(parts) => Family::Multipartite(Power::sizes_at(parts, values)?),
            Self::MultipartiteWithHole { parts, hole } => {
                with_hole(&Power::as_written(parts, values)?, &Power::as_written(hole, values)?)?
            }
            Self::LessMatching(order) => Family::LessMatching(even(order)?),
            Self::PlusMatching(order) => Family::PlusMatching(even(order)?),
            Self::Hole { order, hole } => match (order.count_at(values)?, hole.count_at(values)?) {
                (order, 0) => Family::Complete(order),
                (order, hole) if hole <= order => Family::Hole { order, hole },
                _ => return Err(no_hole()),
            },
            Self::BlownCycle { length, size } => match length.count_at(values)? {
                length @ 3.. => Family::BlownCycle { length, size: size.count_at(values)? },
                _ => return Err(no_blown_cycle()),
            },
            Self::Circulant { order, differences } => {
                let differences = differences.iter().map(|own| own.count_at(values)).collect::<Result<_>>()?;
                circulant(order.count_at(values)?, differences)?
            }
            Self::Listed(family) => family.clone(),
        })
    }
}

/// Without a pair of brackets that goes round all of it.
fn without_brackets(tokens: &[FormulaToken]) -> &[FormulaToken] {
    let [Sign('('), inside @ .., Sign(')')] = tokens else { return tokens };
    match (position(inside, "("), position(inside, ")")) {
        (None, None) => inside,
        (Some(open), Some(close)) if open < close => inside,
        _ => tokens,
    }
}

fn with_hole(sizes: &[u64], hole: &[u64]) -> Result<Family> {
    let misfit = || Error::invalid("a hole has two parts or more, each smaller than its part of the graph");
    let without = sizes.len().checked_sub(hole.len()).ok_or_else(misfit)?;
    let mut parts: Vec<(u64, u64)> = sizes.iter().copied().zip([&vec![0; without], hole].concat()).collect();
    if hole.len() < 2 || hole.contains(&0) || parts.iter().any(|&(size, hole)| hole >= size) {
        return Err(misfit());
    }
    parts.sort_unstable_by_key(|&(size, hole)| (hole > 0, size, hole));
    Ok(Family::MultipartiteWithHole(parts))
}

fn circulant(order: u64, mut differences: Vec<u64>) -> Result<Family> {
    for difference in &mut differences {
        if !(1..order).contains(difference) {
            return Err(Error::invalid(format!("the difference {difference} is not between 0 and {order}")));
        }
        *difference = (*difference).min(order - *difference);
    }
    differences.sort_unstable();
    match differences.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Error::invalid(format!("the difference ±{} is given twice", pair[0]))),
        None => Ok(Family::Circulant { order, differences }),
    }
}

impl From<&Graph> for GraphFormula {
    fn from(graph: &Graph) -> Self {
        let kind = match graph.family {
            Family::Complete(order) => GraphKind::Complete(order.into()),
            Family::Multipartite(ref parts) => GraphKind::Multipartite(Power::of_sizes(parts)),
            Family::MultipartiteWithHole(ref parts) => {
                let (sizes, mut hole): (Vec<u64>, Vec<u64>) = parts.iter().copied().unzip();
                hole.retain(|&size| size > 0);
                GraphKind::MultipartiteWithHole { parts: Power::of_sizes(&sizes), hole: Power::of_sizes(&hole) }
            }
            Family::LessMatching(order) => GraphKind::LessMatching(order.into()),
            Family::PlusMatching(order) => GraphKind::PlusMatching(order.into()),
            Family::Hole { order, hole } => GraphKind::Hole { order: order.into(), hole: hole.into() },
            Family::BlownCycle { length, size } => GraphKind::BlownCycle { length: length.into(), size: size.into() },
            Family::Circulant { order, ref differences } => GraphKind::Circulant {
                order: order.into(),
                differences: differences.iter().copied().map(Polynomial::from).collect(),
            },
            Family::Listed { .. } => GraphKind::Listed(graph.family.clone()),
        };
        let excess = Excess { is_packing: graph.excess < 0, edges: graph.excess.unsigned_abs().into() };
        Self {
            kind,
            copies: graph.copies.into(),
            is_directed: graph.is_directed,
            changes_once: graph.changes_once,
            excess: (graph.excess != 0).then_some(excess),
        }
    }
}
