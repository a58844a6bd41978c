//! The graph, the blocks and the types of a claim in LaTeX, without dollar signs.
//!
//! One claim is typeset as a formula with no variable, so a theorem and an appendix cannot disagree.

use std::cmp::Reverse;

use super::notation::commas;
use crate::claim::formula::{GraphFormula, GraphKind, Polynomial, Power, ShapeFormula};
use crate::claim::{FactorType, Form, Graph, Shape};
use crate::support::notation::is_among;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi \
    psi omega ell";
/// A graph with more parts than this is written by its type, as in K(2^6).
const MAX_PARTS_AS_INDICES: i128 = 4;

pub fn variable(name: &str) -> String {
    if name.len() == 1 {
        name.to_owned()
    } else if is_among(GREEK, name) {
        format!("\\{name} ")
    } else {
        format!("\\mathrm{{{name}}}")
    }
}

fn monomial(variables: &[String]) -> String {
    let mut factors = Vec::new();
    for same in variables.chunk_by(String::eq) {
        let exponent = if same.len() > 1 { format!("^{{{}}}", same.len()) } else { String::new() };
        factors.push(variable(&same[0]) + &exponent);
    }
    factors.join(if factors.iter().any(|factor| factor.starts_with("\\mathrm")) { "\\," } else { "" })
}

/// The positive terms come first, as in `3t+1-a`.
pub fn polynomial(polynomial: &Polynomial) -> String {
    let mut terms: Vec<_> = polynomial.terms().collect();
    terms.sort_by_key(|&(variables, coefficient)| (coefficient < 0, Reverse(variables.len())));
    let mut latex = String::new();
    for (variables, coefficient) in terms {
        if coefficient < 0 {
            latex.push('-');
        } else if !latex.is_empty() {
            latex.push('+');
        }
        if coefficient.unsigned_abs() != 1 || variables.is_empty() {
            latex += &coefficient.unsigned_abs().to_string();
        }
        latex += &monomial(variables);
    }
    if latex.is_empty() { "0".to_owned() } else { latex }
}

/// With the variables that all terms share taken out, as in `n(n-1)`.
pub fn factored(whole: &Polynomial) -> String {
    let (common, rest) = whole.factored();
    if common.is_empty() || rest.constant().is_some() {
        polynomial(whole)
    } else {
        format!("{}({})", monomial(&common), polynomial(&rest))
    }
}

/// Nothing for 1, and a sum in brackets.
fn coefficient(factor: &Polynomial) -> String {
    if factor.is(1) {
        String::new()
    } else if factor.terms().count() > 1 {
        format!("({})", polynomial(factor))
    } else {
        polynomial(factor)
    }
}

/// As in `3^{3},7`.
pub fn powers(powers: &[Power]) -> String {
    let power = |Power { base, exponent }: &Power| {
        let latex = polynomial(base);
        let is_atom = base.constant().is_some() || base.variables().into_iter().map(variable).eq([latex.clone()]);
        if exponent.is(1) {
            latex
        } else if is_atom {
            format!("{latex}^{{{}}}", polynomial(exponent))
        } else {
            format!("({latex})^{{{}}}", polynomial(exponent))
        }
    };
    commas(&powers.iter().map(power).collect::<Vec<_>>())
}

/// The size of each part, if there are few.
fn few_parts(parts: &[Power]) -> Option<Vec<String>> {
    let mut sizes = Vec::new();
    for Power { base, exponent } in parts {
        let times = exponent.constant().filter(|times| (0..=MAX_PARTS_AS_INDICES).contains(times))?;
        sizes.extend(vec![polynomial(base); times as usize]);
    }
    (2..=MAX_PARTS_AS_INDICES).contains(&(sizes.len() as i128)).then_some(sizes)
}

pub fn graph(graph: &Graph) -> String {
    let excess = if graph.excess == 0 { String::new() } else { format!("{:+}e", graph.excess) };
    whole_graph(&graph.into()) + &excess
}

/// Without the edges that a packing leaves or a covering repeats.
pub fn whole_graph(graph: &GraphFormula) -> String {
    let star = if graph.is_directed { "^{*}" } else { "" };
    let copies = coefficient(&graph.copies);
    let changed = |order: &Polynomial, change: &str| {
        let order = polynomial(order);
        if graph.changes_once {
            format!("({copies}K{star}_{{{order}}}){change}")
        } else if graph.is_directed || !copies.is_empty() {
            format!("{copies}(K_{{{order}}}{change}){star}")
        } else {
            format!("K_{{{order}}}{change}")
        }
    };
    match &graph.kind {
        GraphKind::Complete(order) => format!("{copies}K{star}_{{{}}}", polynomial(order)),
        GraphKind::Multipartite(parts) => match few_parts(parts) {
            Some(sizes) => format!("{copies}K{star}_{{{}}}", sizes.join(",")),
            None => format!("{copies}K{star}({})", powers(parts)),
        },
        GraphKind::MultipartiteWithHole { parts, hole } => {
            let [parts, hole] = [parts, hole].map(|own| match few_parts(own) {
                Some(sizes) => format!("K_{{{}}}", sizes.join(",")),
                None => format!("K({})", powers(own)),
            });
            if graph.is_directed || !copies.is_empty() {
                format!("{copies}({parts}-{hole}){star}")
            } else {
                format!("{parts}-{hole}")
            }
        }
        GraphKind::LessMatching(order) => changed(order, "-I"),
        GraphKind::PlusMatching(order) => changed(order, "+I"),
        GraphKind::Hole { order, hole } => changed(order, &format!("-K_{{{}}}", polynomial(hole))),
        GraphKind::BlownCycle { length, size } => {
            format!("{copies}C_{{{}}}[{}]{star}", polynomial(length), polynomial(size))
        }
        GraphKind::Circulant { order, differences } => {
            let differences = commas(&differences.iter().map(polynomial).collect::<Vec<_>>());
            format!("{copies}\\mathrm{{Circ}}{star}({};{differences})", polynomial(order))
        }
        GraphKind::Listed(_) => "G".to_owned(),
    }
}

/// `[3^{5}]`, after the word `frame` for such a class.
pub fn factor_type(claimed: &FactorType) -> String {
    let sizes = powers(&Power::of_sizes(&claimed.sizes));
    match (claimed.is_frame, sizes.as_str()) {
        (true, "") => "\\mathrm{frame}".to_owned(),
        (true, sizes) => format!("\\mathrm{{frame}}\\ [{sizes}]"),
        (false, "") => "\\mathrm{any}".to_owned(),
        (false, sizes) => format!("[{sizes}]"),
    }
}

/// Without its count.
pub fn shape(shape: &Shape) -> String {
    shape_formula(&shape.into())
}

pub fn shape_formula(shape: &ShapeFormula) -> String {
    let letter = match shape.form {
        Form::Cycle => "C",
        Form::Clique => "K",
        Form::Path => "P",
        Form::Pattern(_) => return "H".to_owned(),
    };
    shape.size.as_ref().map_or(letter.to_owned(), |size| format!("{letter}_{{{}}}", polynomial(size)))
}
