//! When one claim implies another. This is trusted code: it decides which files settle a member of a family.
//!
//! A certificate settles a claim that its own implies, and a refutation settles a claim that implies its own. The rule
//! may miss an implication, and must never invent one. It has two steps. `spelled_out` adds to a claim what follows
//! from it by division, such as the number of its blocks. `is_case_of` then compares the two claims term by term.

use std::collections::BTreeMap;

use super::{Claim, FactorType, Factors, Form, Mark, Shape, Shapes};

impl Claim {
    /// Whether every decomposition that satisfies this claim satisfies the other, once its classes or its group are
    /// forgotten where the other has none.
    pub(crate) fn implies(&self, other: &Self) -> bool {
        self.spelled_out().is_case_of(other)
    }

    /// A claim that all the same decompositions satisfy, with the sizes and the counts that this one leaves unsaid.
    pub(crate) fn spelled_out(&self) -> Self {
        let mut claim = self.clone();
        claim.factors = self.factors.as_ref().map(|factors| self.spelled_out_types(factors));
        let types = claim.factors.as_ref().map_or(&[][..], Factors::types);
        let mut shapes = self.shapes.all().to_vec();
        let has_sizes = types.iter().all(|claimed| !claimed.sizes.is_empty());
        if has_sizes && shapes[0].count.is_none() && !self.shapes.need_marks() {
            let mut counts: BTreeMap<usize, Option<u64>> = BTreeMap::new();
            for claimed in types {
                for &size in &claimed.sizes {
                    let count = counts.entry(size as usize).or_insert(Some(0));
                    *count = sum([*count, claimed.count]);
                }
            }
            let is_counted = counts.values().all(Option::is_some);
            let of_size = |(size, count): (usize, Option<u64>)| {
                let count = if is_counted { count } else { None };
                Some(Shape { form: self.shapes.form(size, Mark::NONE)?.clone(), size: Some(size), count })
            };
            let in_classes: Vec<Shape> = counts.into_iter().filter_map(of_size).collect();
            if !in_classes.is_empty() {
                shapes = in_classes;
            }
        }
        if let [Shape { form, size: Some(size), count: count @ None }] = &mut shapes[..] {
            *count = quotient(self.graph.edges(), form.edges(*size, self.graph.is_directed));
        }
        claim.shapes = Shapes::of(shapes);
        claim
    }

    fn spelled_out_types(&self, factors: &Factors) -> Factors {
        let order = self.graph.order();
        let mut types = factors.types().to_vec();
        if types.is_empty() {
            types.push(FactorType { is_frame: false, sizes: Vec::new(), count: None });
        }
        if let [only] = &mut types[..] {
            let holes = if only.is_frame { self.graph.frame_holes() } else { Vec::new() };
            let lacked = holes.first().map_or(0, |hole| hole.end - hole.start);
            if let [Shape { size: Some(size), .. }] = *self.shapes.all()
                && only.sizes.is_empty()
                && holes.iter().all(|hole| hole.end - hole.start == lacked)
                && let Some(blocks) = quotient(order - lacked, size as u64)
            {
                only.sizes = vec![size as u64; blocks as usize];
            }
            only.count = only.count.or_else(|| quotient(self.graph.edges(), self.edges_in_class(only)?));
        }
        Factors::of(types)
    }

    /// `None` if the type has a size that no shape has, or several.
    pub(crate) fn edges_in_class(&self, claimed: &FactorType) -> Option<u64> {
        let edges = |&size: &u64| {
            Some(self.shapes.form(size as usize, Mark::NONE)?.edges(size as usize, self.graph.is_directed))
        };
        claimed.sizes.iter().map(edges).sum()
    }

    /// As `implies`, for a claim that is spelled out.
    pub(crate) fn is_case_of(&self, other: &Self) -> bool {
        self.has_classes_of(other)
            && self.has_blocks_of(other)
            && self.graph.is_same(&other.graph)
            && (other.group.is_none() || other.group == self.group)
    }

    fn has_blocks_of(&self, other: &Self) -> bool {
        let is_among = |shape: &Shape, wanted: &Shape| match wanted.size {
            Some(_) => shape.is_isomorphic(wanted, self.graph.is_directed),
            None => shape.is_isomorphic(&Shape { form: Form::Cycle, ..*shape }, self.graph.is_directed),
        };
        are_sorted_into(self.shapes.all(), other.shapes.all(), is_among, |shape| shape.count)
    }

    fn has_classes_of(&self, other: &Self) -> bool {
        let Some(wanted) = &other.factors else { return true };
        let Some(own) = &self.factors else { return false };
        let spans = |claimed: &FactorType| claimed.spans(self.graph.order());
        if wanted.types().is_empty() {
            return own.types().iter().all(spans);
        }
        let is_among = |claimed: &FactorType, wanted: &FactorType| match (wanted.is_frame, &wanted.sizes[..]) {
            (false, []) => spans(claimed),
            (false, sizes) => claimed.sizes == sizes,
            (true, sizes) => claimed.is_frame && (sizes.is_empty() || claimed.sizes == sizes),
        };
        // K7-K3 and K(1^4,3) are one graph, but a frame's class may lack only the hole of the first.
        are_sorted_into(own.types(), wanted.types(), is_among, |claimed| claimed.count)
            && (!wanted.has_frame() || self.graph.frame_holes() == other.graph.frame_holes())
    }
}

/// Whether each of some terms falls under just one of those that are wanted, and each count that is wanted comes out.
fn are_sorted_into<T>(
    own: &[T],
    wanted: &[T],
    is_among: impl Fn(&T, &T) -> bool,
    count: fn(&T) -> Option<u64>,
) -> bool {
    let found = |wanted: &T| sum(own.iter().filter(|term| is_among(term, wanted)).map(count));
    own.iter().all(|term| wanted.iter().filter(|wanted| is_among(term, wanted)).count() == 1)
        && wanted.iter().all(|wanted| count(wanted).is_none() || count(wanted) == found(wanted))
}

fn sum(counts: impl IntoIterator<Item = Option<u64>>) -> Option<u64> {
    counts.into_iter().try_fold(0_u64, |sum, count| sum.checked_add(count?))
}

fn quotient(total: u64, each: u64) -> Option<u64> {
    (each > 0 && total.is_multiple_of(each)).then(|| total / each)
}
