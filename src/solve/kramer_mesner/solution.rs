//! From columns to a verified decomposition.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::hunt::BaseOrbit;
use super::matrix::{Images, Matrix};
use super::shapes::{Block, Design};
use crate::check::Blocks;
use crate::claim::{Claim, Label};
use crate::decomposition::Decomposition;
use crate::solve::strategy::checked;
use crate::support::error::Result;

/// `claim` has the group whose `elements` these are.
pub fn decomposition(
    design: &Design,
    claim: &Claim,
    labels: Vec<Label>,
    elements: &[Images],
    orbits: &[BaseOrbit],
) -> Result<Decomposition> {
    let mut blocks = Blocks::default();
    if claim.factors.is_some() {
        push_base_factors(design, elements, orbits, &mut blocks);
        return checked(claim, labels, blocks);
    }
    for (block, shape, length) in orbits {
        let shape = &design.shapes[*shape];
        let image = |images: &Images| shape.least(&Matrix::image(block, shape.size, images), design.is_directed);
        // Where edges are repeated, a block may have more symmetry than its column has counted on.
        for _ in 0..length / elements.iter().map(image).collect::<FxHashSet<_>>().len() {
            blocks.push(shape.mark, &block.map(u32::from)[..shape.size]);
        }
    }
    checked(claim, labels, blocks)
}

/// One whole factor of each orbit.
fn push_base_factors(design: &Design, elements: &[Images], orbits: &[BaseOrbit], blocks: &mut Blocks) {
    for shape in &design.shapes {
        // It drops the point of the factor.
        let image = |block: &Block, images: &Images| {
            shape.least(&Matrix::image(block, shape.vertices, images), design.is_directed)
        };
        for point in shape.factor_points.clone() {
            let points: BTreeSet<usize> = elements.iter().map(|images| images[point].into()).collect();
            if points.first() != Some(&point) {
                continue;
            }
            let mut factor = BTreeSet::new();
            for (block, own, _) in orbits {
                let factor_point = block[design.shapes[*own].vertices] as usize;
                for images in elements.iter().filter(|images| images[factor_point] as usize == point) {
                    factor.insert(image(block, images));
                }
            }
            let moved = |images: &Images| BTreeSet::from_iter(factor.iter().map(|block| image(block, images)));
            // Where edges are repeated, several points of an orbit may have the same factor.
            for _ in 0..points.len() / elements.iter().map(moved).collect::<BTreeSet<_>>().len() {
                for block in &factor {
                    blocks.push(shape.mark, &block.map(u32::from)[..shape.vertices]);
                }
                blocks.end_class();
            }
        }
    }
}
