//! When two sets of columns are the same, up to a symmetry of the problem.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::columns::ColumnList;
use super::given::Placed;
use super::matrix::Matrix;
use crate::check::Blocks;
use crate::claim::Family;
use crate::decomposition::isomorphism::{self, Signature};
use crate::group::{Permutation, normalizer};
use crate::support::error::Result;

/// Of the permutations of the normalizer, times the columns.
const MAX_ENTRIES: usize = 20_000_000;

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Canonical(Signature),
    LeastImage(Vec<u32>),
}

pub enum Equivalence {
    /// With no group, under all the automorphisms of the graph.
    Isomorphism,
    /// Under these permutations of the columns, which form a group.
    Normalizer(Vec<Permutation>),
}

impl Equivalence {
    pub fn of<const W: usize>(list: &ColumnList<W>, placed: &Placed) -> Self {
        let matrix = list.matrix;
        // The edges that are left will stand as blocks of two vertices.
        if matrix.group_order() == 1 && matrix.design.shapes.iter().all(|shape| shape.size > 2) {
            return Self::Isomorphism;
        }
        let most = (MAX_ENTRIES / list.columns.len().max(1)).min(20_000);
        let all = normalizer(&placed.lattice.group, &placed.permutations, most).unwrap_or_default();
        let mut on_columns = FxHashSet::from_iter([Vec::from_iter(0..list.columns.len() as u32)]);
        on_columns.extend(all.iter().filter_map(|images| permuted(list, images)));
        let mut on_columns = Vec::from_iter(on_columns);
        on_columns.sort_unstable();
        Self::Normalizer(on_columns)
    }

    /// In steps.
    pub fn cost<const W: usize>(&self, list: &ColumnList<W>, columns: &[u32]) -> u64 {
        match self {
            Self::Isomorphism => 300 * list.matrix.design.edges as u64,
            Self::Normalizer(all) => (all.len() * (10 + 4 * columns.len())) as u64,
        }
    }

    /// What equivalent sets share, and the number of symmetries that keep this one.
    pub fn of_partial<const W: usize>(&self, list: &ColumnList<W>, columns: &[u32]) -> Result<(Key, BigUint)> {
        let Self::Normalizer(all) = self else {
            let found = canonical(list, columns)?;
            return Ok((Key::Canonical(found.signature), found.automorphisms));
        };
        let mut least = columns.to_vec();
        let mut image = columns.to_vec();
        let mut symmetries = 0_u32;
        for images in all {
            for (own, &column) in image.iter_mut().zip(columns) {
                *own = images[column as usize];
            }
            image.sort_unstable();
            symmetries += u32::from(image == columns);
            if image < least {
                least.clone_from(&image);
            }
        }
        Ok((Key::LeastImage(least), symmetries.into()))
    }
}

/// What a permutation of the vertices does to the columns, if it keeps the graph.
fn permuted<const W: usize>(list: &ColumnList<W>, images: &Permutation) -> Option<Permutation> {
    let matrix = list.matrix;
    let orbit_of = list.orbit_of.as_ref()?;
    let images = std::array::from_fn(|at| images.get(at).map_or(0, |&image| image as u8));
    let keeps = |row: &super::matrix::EdgeRow| {
        matrix.rows[matrix.row(images[row.ends.0], images[row.ends.1])].demand == row.demand
    };
    if !matrix.rows[1..].iter().all(keeps) {
        return None;
    }
    let image = |(column, base): (&super::matrix::Column<W>, _)| {
        let shape = &matrix.design.shapes[column.shape as usize];
        let least = shape.least(&Matrix::image(base, shape.size, &images), matrix.design.is_directed);
        orbit_of.get(&(least, column.shape)).copied()
    };
    list.columns.iter().zip(&list.bases).map(image).collect()
}

fn canonical<const W: usize>(list: &ColumnList<W>, columns: &[u32]) -> Result<isomorphism::Symmetry> {
    let matrix = list.matrix;
    let claim = list.matrix.design.claim;
    let mut blocks = Blocks::default();
    let mut left = matrix.whole::<W>();
    for &base in columns {
        let column = &list.columns[base as usize];
        let shape = &matrix.design.shapes[column.shape as usize];
        blocks.push(shape.mark, &list.bases[base as usize].map(u32::from)[..shape.size]);
        left = matrix.without(&left, column);
    }
    // In a complete graph the blocks say what is left.
    let mut edges = Vec::new();
    if !matches!(claim.graph.family, Family::Complete(_)) {
        for (position, row) in matrix.rows.iter().enumerate().skip(1) {
            let times = matrix.entry(&left.demands, position) as usize;
            edges.extend(std::iter::repeat_n((row.ends.0 as u32, row.ends.1 as u32), times));
        }
    }
    isomorphism::of_packing(claim, &blocks, &edges)
}
