//! Turns factors into vertices, so that a factorization is a decomposition like any other.
//!
//! Each factor becomes a new point that is joined to all the vertices, and each block takes its factor's point as one more
//! position, joined to all the others. A factor has every vertex once just when the edges at its point are covered once. The
//! group then acts on these points too. This needs factors whose blocks all have one size.

use crate::claim::{Claim, Mark, Shape};

/// A type of factor.
pub struct Uniform {
    pub shape: Shape,
    pub factors: usize,
}

/// `None` unless each type spans the graph with blocks of one size, and the claim tells how many factors have it.
pub fn uniform_types(claim: &Claim) -> Option<Vec<Uniform>> {
    let graph = &claim.graph;
    let types = claim.factors.as_ref()?.types();
    let only_size = if let [only] = claim.shapes.all() { only.size } else { None };
    let mut sizes_and_counts = if types.is_empty() { vec![(only_size?, None)] } else { Vec::new() };
    for own in types {
        if !own.spans(graph.order()) || own.sizes.first() != own.sizes.last() {
            return None;
        }
        sizes_and_counts.push((own.sizes.first().map(|&size| size as usize).or(only_size)?, own.count));
    }
    // A type with no count takes the edges that the others leave.
    sizes_and_counts.sort_by_key(|(_, count)| count.is_none());
    let mut edges_left = graph.edges();
    let mut all = Vec::new();
    for &(size, count) in &sizes_and_counts {
        let form = claim.shapes.form(size, Mark::NONE)?.clone();
        let edges = graph.order() / size as u64 * form.edges(size, graph.is_directed);
        let is_last = all.len() + 1 == sizes_and_counts.len();
        let factors = if is_last { count.or(edges_left.checked_div(edges))? } else { count? };
        edges_left = edges_left.checked_sub(factors.checked_mul(edges)?)?;
        all.push(Uniform { shape: Shape { form, size: Some(size), count: None }, factors: factors as usize });
    }
    all.sort_by_key(|own| own.shape.size);
    (edges_left == 0).then_some(all)
}
