//! The conditions that parallel classes give.

use super::terms::Terms;
use crate::claim::{Condition, Family};
use crate::support::numbers::gcd;
use crate::support::wording::counted;

/// The types fit into the graph, and their edges add up to its own.
pub fn edges(terms: &Terms) -> Option<Condition> {
    let types = &terms.types;
    // With marks, the sizes in a class do not give its edges.
    if types.is_empty() || types.iter().any(|claimed| claimed.sizes.is_empty()) || terms.claim.shapes.need_marks() {
        return None;
    }
    let order = terms.graph.order();
    let total = terms.graph.edges();
    let fails = |reason| Some(Condition { name: "factors", holds: false, reason });
    let mut each = Vec::new();
    for claimed in types {
        match (claimed.sizes.iter().sum::<u64>(), terms.claim.edges_in_class(claimed)) {
            (sum, Some(edges)) if sum <= order => each.push(edges),
            _ if claimed.count.is_none() && types.len() > 1 => {}
            (_, None) => {
                return fails(format!(
                    "the factors {claimed} have a size that the blocks {} do not",
                    terms.claim.shapes
                ));
            }
            (sum, _) => {
                return fails(format!("a class of type {claimed} has {sum} vertices, and the graph has {order}"));
            }
        }
    }
    let has = format!("the graph has {}", counted(total, terms.graph.edge_noun()));
    let products =
        types.iter().zip(&each).map(|(claimed, &edges)| Some(u128::from(claimed.count?) * u128::from(edges)));
    let (holds, reason) = match products.sum::<Option<u128>>() {
        Some(sum) if each.len() == types.len() => {
            (sum == total.into(), format!("{has}, and the claimed classes have {sum}"))
        }
        _ => {
            let step = Some(each.into_iter().fold(0, gcd)).filter(|&step| step > 0)?;
            (total.is_multiple_of(step), format!("{has}, and the classes have a multiple of {step}"))
        }
    };
    Some(Condition { name: "factors", holds, reason })
}

/// The vertices of a class whose sizes are free must be a sum of sizes of blocks.
pub fn vertices(terms: &Terms) -> Option<Condition> {
    let order = terms.graph.order();
    let step = terms.claim.shapes.all().iter().map(|shape| shape.size.unwrap_or(1) as u64).fold(0, gcd);
    let counts = match terms.claim.factors.as_ref()?.types() {
        [] => vec![order],
        [only] if only.sizes.is_empty() && only.is_frame => {
            terms.graph.frame_holes().into_iter().map(|hole| order + hole.start - hole.end).collect()
        }
        [only] if only.sizes.is_empty() => vec![order],
        _ => return None,
    };
    let fitting = counts.iter().find(|&count| count % step == 0);
    let verdict = if fitting.is_some() { "a" } else { "no" };
    let reason = format!("a class has {} vertices, which is {verdict} multiple of {step}", fitting.or(counts.first())?);
    (step > 1).then_some(Condition { name: "classes", holds: fitting.is_some(), reason })
}

/// Classes that have every vertex, and one degree throughout, give all vertices the same degree.
pub fn regular(terms: &Terms) -> Option<Condition> {
    terms.only_degree()?;
    if terms.types.is_empty() || !terms.types.iter().all(|claimed| claimed.spans(terms.graph.order())) {
        return None;
    }
    let first = terms.degrees[0];
    let other = terms.degrees.iter().find(|&&degree| degree != first)?;
    let reason =
        format!("every class gives each vertex the same degree, and the graph has the degrees {first} and {other}");
    Some(Condition { name: "regular", holds: false, reason })
}

/// Let each class lack a part, and give all other vertices the degree d. Counting the classes at a vertex of each part
/// shows that in λ copies of the graph, just λg/d classes lack a part of size g.
pub fn frame(terms: &Terms) -> Option<Condition> {
    let graph = terms.graph;
    let degree = terms.only_degree()?;
    let is_frame = !terms.types.is_empty() && terms.types.iter().all(|claimed| claimed.is_frame);
    if !is_frame || matches!(graph.family, Family::Hole { .. }) {
        return None;
    }
    let copies = graph.copies * if graph.is_directed { 2 } else { 1 };
    let part = terms.parts.as_ref()?.iter().find(|&part| !(copies * part).is_multiple_of(degree))?;
    let reason = format!("a part of size {part} would be missed by {}/{degree} classes", copies * part);
    Some(Condition { name: "frame", holds: false, reason })
}
