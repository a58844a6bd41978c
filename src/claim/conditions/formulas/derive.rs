//! Derives the usual necessary conditions from a family's formula. Edges are counted by their ends, to avoid halves.

use super::requirement::{Relation, Requirement};
use crate::claim::formula::{GraphFormula, GraphKind, Polynomial, Power, ShapeFormula, TypeFormula};
use crate::claim::{ClaimFamily, Form, Shape};
use crate::support::numbers::gcd;

/// The chromatic number of a block is looked for up to here.
const MAX_COLOURS: usize = 64;

/// Some vertices of the graph that have one degree.
struct VertexKind {
    count: Polynomial,
    degree: Polynomial,
}

struct Derivation<'a> {
    family: &'a ClaimFamily,
    graph: &'a GraphFormula,
    order: Polynomial,
    vertices: Vec<VertexKind>,
    /// Twice the number of edges in the blocks.
    ends: Polynomial,
    found: Vec<Requirement>,
}

fn number(value: u64) -> Polynomial {
    value.into()
}

pub fn all(family: &ClaimFamily) -> Vec<Requirement> {
    let graph = &family.graph;
    let vertices = vertices(graph);
    let mut ends: Polynomial = vertices.iter().map(|own| own.count.clone() * own.degree.clone()).sum();
    if let Some(excess) = &graph.excess {
        let change = number(2) * excess.edges.clone();
        ends = if excess.is_packing { ends - change } else { ends + change };
    }
    let mut derivation = Derivation { family, graph, order: graph.order(), vertices, ends, found: Vec::new() };
    if graph.excess.is_none() {
        derivation.degrees();
    }
    derivation.edges();
    derivation.classes();
    derivation.sizes();
    if let ([shape], None) = (&family.shapes[..], &graph.excess) {
        derivation.large_parts(shape);
        derivation.fisher(shape);
    }
    derivation.found
}

fn vertices(graph: &GraphFormula) -> Vec<VertexKind> {
    let order = graph.order();
    let less = |amount: Polynomial| order.clone() - amount;
    let simple = match &graph.kind {
        GraphKind::Complete(_) => vec![(order.clone(), less(number(1)))],
        GraphKind::LessMatching(_) => vec![(order.clone(), less(number(2)))],
        GraphKind::PlusMatching(_) => vec![(order.clone(), order.clone())],
        GraphKind::Multipartite(_) | GraphKind::Hole { .. } => {
            parts(graph).into_iter().map(|part| (part.base.clone() * part.exponent, less(part.base))).collect()
        }
        GraphKind::BlownCycle { size, .. } => vec![(order.clone(), number(2) * size.clone())],
        GraphKind::Circulant { differences, .. } => {
            let step = |difference: &Polynomial| if number(2) * difference.clone() == order { 1 } else { 2 };
            vec![(order.clone(), number(differences.iter().map(step).sum()))]
        }
        GraphKind::MultipartiteWithHole { .. } | GraphKind::Listed(_) => Vec::new(),
    };
    let in_all_copies = |(count, degree): (Polynomial, Polynomial)| {
        let other_copy = if graph.changes_once { less(number(1)) } else { degree.clone() };
        let degree = degree + (graph.copies.clone() - number(1)) * other_copy;
        VertexKind { count, degree: degree * arcs_in_an_edge(graph) }
    };
    simple.into_iter().map(in_all_copies).collect()
}

fn arcs_in_an_edge(graph: &GraphFormula) -> Polynomial {
    number(if graph.is_directed { 2 } else { 1 })
}

/// None, unless it is written as a complete or multipartite graph, or with a hole.
fn parts(graph: &GraphFormula) -> Vec<Power> {
    match &graph.kind {
        GraphKind::Complete(order) => vec![Power { base: number(1), exponent: order.clone() }],
        GraphKind::Multipartite(parts) => parts.clone(),
        GraphKind::Hole { order, hole } => vec![
            Power { base: number(1), exponent: order.clone() - hole.clone() },
            Power { base: hole.clone(), exponent: number(1) },
        ],
        _ => Vec::new(),
    }
}

impl Derivation<'_> {
    /// The block by its usual name, if its size has no variable.
    fn fixed(&self, shape: &ShapeFormula) -> Option<Shape> {
        let size = shape.size.as_ref()?.constant()?.try_into().ok().filter(|&size| size > 1)?;
        Some(Shape { form: shape.form.clone(), size: Some(size), count: None }.by_name(self.graph.is_directed))
    }

    fn is_clique(&self, shape: &ShapeFormula) -> bool {
        self.fixed(shape).map_or(shape.form == Form::Clique, |fixed| fixed.form == Form::Clique)
    }

    fn ends_of(&self, form: &Form, size: &Polynomial) -> Polynomial {
        let others = size.clone() - number(1);
        match form {
            Form::Cycle => number(2) * size.clone(),
            Form::Path => number(2) * others,
            Form::Clique => size.clone() * others * arcs_in_an_edge(self.graph),
            Form::Pattern(pattern) => number(2 * form.edges(pattern.size(), self.graph.is_directed)),
        }
    }

    /// What divides all the degrees in the blocks.
    fn degree_step(&self) -> Option<Polynomial> {
        let step = |shape: &ShapeFormula| match (self.fixed(shape), &shape.form) {
            (Some(fixed), _) => Some(number(fixed.degrees(self.graph.is_directed).into_iter().fold(0, gcd))),
            (None, Form::Cycle) => Some(number(2)),
            (None, Form::Clique) => Some((shape.size.clone()? - number(1)) * arcs_in_an_edge(self.graph)),
            (None, _) => None,
        };
        Some(common_divisor(&self.family.shapes.iter().map(step).collect::<Option<Vec<_>>>()?))
    }

    fn degrees(&mut self) {
        let Some(step) = self.degree_step() else { return };
        for vertices in &self.vertices {
            self.found.push(Relation::divides(&step, &vertices.degree).when(&vertices.count));
        }
    }

    /// `terms` are the ends in each kind of block or class, with its count if it has one.
    fn add_up(&mut self, terms: &[(Polynomial, Option<Polynomial>)]) {
        let products = terms.iter().map(|(ends, count)| Some(ends.clone() * count.clone()?));
        let relation = match products.sum::<Option<Polynomial>>() {
            Some(sum) => Relation::equal(sum, self.ends.clone()),
            None => {
                let each: Vec<Polynomial> = terms.iter().map(|(ends, _)| ends.clone()).collect();
                Relation::divides(&common_divisor(&each), &self.ends)
            }
        };
        self.found.push(relation.always());
    }

    fn edges(&mut self) {
        let term = |shape: &ShapeFormula| Some((self.ends_of(&shape.form, shape.size.as_ref()?), shape.count.clone()));
        if let Some(terms) = self.family.shapes.iter().map(term).collect::<Option<Vec<_>>>() {
            self.add_up(&terms);
        }
    }

    fn sizes(&mut self) {
        let shapes = &self.family.shapes;
        let part_count: Polynomial = parts(self.graph).into_iter().map(|part| part.exponent).sum();
        for shape in shapes.iter().filter(|shape| shapes.len() == 1 || shape.count.is_some()) {
            let Some(size) = shape.size.clone() else { continue };
            let count = shape.count.clone().unwrap_or(number(1));
            let colours = match self.fixed(shape) {
                _ if self.is_clique(shape) => Some(size.clone()),
                Some(fixed) => {
                    (2..MAX_COLOURS).find(|&colours| fixed.may_be_coloured(colours)).map(|own| number(own as u64))
                }
                None => None,
            };
            if let Some(colours) = colours
                && !part_count.is(0)
            {
                self.found.push(Relation::at_most(colours, part_count.clone()).when(&count));
            }
            self.found.push(Relation::at_most(size, self.order.clone()).when(&count));
        }
    }

    fn classes(&mut self) {
        let family = self.family;
        let Some(types) = &family.factors else { return };
        match &types[..] {
            [] => self.free_classes(false),
            [only] if only.sizes.is_empty() => self.free_classes(only.is_frame),
            _ if types.iter().all(|claimed| !claimed.sizes.is_empty()) => self.sized_classes(types),
            _ => {}
        }
        if !types.is_empty()
            && types.iter().all(|claimed| claimed.is_frame)
            && let Some(degree) = self.degree_step()
        {
            let copies = self.graph.copies.clone() * arcs_in_an_edge(self.graph);
            for part in parts(self.graph) {
                self.found.push(Relation::divides(&degree, &(copies.clone() * part.base)).when(&part.exponent));
            }
        }
    }

    fn free_classes(&mut self, is_frame: bool) {
        let Some(sizes) = self.family.shapes.iter().map(|shape| shape.size.clone()).collect::<Option<Vec<_>>>() else {
            return;
        };
        let step = common_divisor(&sizes);
        if is_frame {
            let Some(lacked) = parts(self.graph).pop() else { return };
            return self.found.push(Relation::divides(&step, &(self.order.clone() - lacked.base)).always());
        }
        self.found.push(Relation::divides(&step, &self.order).always());
        // A class has order/size blocks, and a regular graph has order × degree ends.
        if let ([shape], [vertices]) = (&self.family.shapes[..], &self.vertices[..]) {
            let ends = self.ends_of(&shape.form, &step);
            if !matches!(shape.form, Form::Cycle | Form::Clique) {
                self.found.push(Relation::divides(&ends, &(step * vertices.degree.clone())).always());
            }
        }
    }

    fn sized_classes(&mut self, types: &[TypeFormula]) {
        let form = &self.family.shapes[0].form;
        let mut terms = Vec::new();
        for claimed in types {
            let count = claimed.count.clone().unwrap_or(number(1));
            self.found.push(Relation::at_most(Power::sum(&claimed.sizes), self.order.clone()).when(&count));
            let ends = claimed.sizes.iter().map(|power| self.ends_of(form, &power.base) * power.exponent.clone());
            terms.push((ends.sum(), claimed.count.clone()));
        }
        // Where factors of cycles share out the edges, the degrees have said it all.
        let are_two_factors =
            *form == Form::Cycle && terms.iter().all(|(ends, _)| *ends == number(2) * self.order.clone());
        if !are_two_factors || terms.iter().all(|(_, count)| count.is_some()) {
            self.add_up(&terms);
        }
    }

    fn large_parts(&mut self, shape: &ShapeFormula) {
        let all = parts(self.graph);
        for large in all.iter().filter(|part| !part.base.is(1)) {
            let rest = self.order.clone() - large.base.clone();
            let others: Vec<&Power> = all.iter().filter(|&other| !std::ptr::eq(other, large)).collect();
            if let Some(size) = shape.size.as_ref()
                && self.is_clique(shape)
            {
                for other in others {
                    let needed = (size.clone() - number(1)) * large.base.clone();
                    let relation = Relation::at_most(needed, self.order.clone() - other.base.clone());
                    self.found.push(relation.when(&(other.base.clone() * other.exponent.clone())));
                }
            } else if let Some(fixed) = self.fixed(shape)
                && let Some(edges) = fixed.edges(self.graph.is_directed)
                && let Some(at_part) = fixed.most_edges_at_a_part(self.graph.is_directed)
            {
                // The share of the edges that meet the part is at most a block's. With one other term, `rest` cancels.
                let (meeting, ends) = match others[..] {
                    [other] if large.exponent.is(1) => {
                        (number(2) * large.base.clone(), rest - other.base.clone() + number(2) * large.base.clone())
                    }
                    _ => {
                        let ends = |part: &Power| {
                            part.base.clone() * part.exponent.clone() * (self.order.clone() - part.base.clone())
                        };
                        (number(2) * large.base.clone() * rest, all.iter().map(ends).sum())
                    }
                };
                self.found.push(Relation::at_most(number(edges) * meeting, number(at_part) * ends).always());
            }
        }
    }

    fn fisher(&mut self, shape: &ShapeFormula) {
        if let GraphKind::Complete(_) = self.graph.kind
            && let Some(size) = &shape.size
            && self.is_clique(shape)
        {
            let ends = self.ends_of(&Form::Clique, size);
            self.found.push(Relation::at_most(ends, self.vertices[0].degree.clone()).always());
        }
    }
}

/// The only one of them, or else the greatest number that divides them all.
fn common_divisor(all: &[Polynomial]) -> Polynomial {
    match all {
        [first, rest @ ..] if rest.iter().all(|other| other == first) => first.clone(),
        _ => number(all.iter().map(Polynomial::content).fold(0, gcd)),
    }
}
