//! The matrix that says which block has each edge, cut into pieces that a page can hold.

use std::ops::Range;

use serde::Serialize;

use super::{claim_notation, notation};
use crate::check::{Checked, tally};
use crate::claim::{Claim, Family};
use crate::render::matrix::{CHARACTERS_A_ROW, ROWS_A_BLOCK, even_pieces};

/// How its sentence begins, and the word in the corner of each piece.
pub const OPENING: &str = "Each cell of this matrix is an ordered pair of vertices of";
pub const CORNER: &str = "pair";
const MAX_VERTICES: u64 = 300;

/// Why a claim's certificates have no matrix, if they have none.
pub fn obstacle(claim: &Claim) -> Option<String> {
    let repeats = match &claim.graph.family {
        Family::Listed { edges, .. } => edges.values().any(|&count| count > 1),
        family => claim.graph.copies > 1 || claim.graph.excess > 0 || matches!(family, Family::PlusMatching(_)),
    };
    let too_large =
        || (claim.graph.order() > MAX_VERTICES).then(|| format!("it has more than {MAX_VERTICES} vertices"));
    repeats.then(|| "its graph has repeated edges".to_owned()).or_else(too_large)
}

/// For each pair of vertices, row by row, the number of the listed block or class that has it, or 0.
pub fn cells(design: &Checked) -> Vec<usize> {
    let claim = design.claim();
    let order = design.labels().len();
    let orbits = design.orbits();
    let blocks = orbits.as_ref().map_or(design.base(), |orbits| &orbits.blocks);
    let images = |unit: usize| orbits.as_ref().map_or(1, |orbits| orbits.orbit_lengths[unit]);
    let numbers = (0..design.base().units().count()).flat_map(|unit| std::iter::repeat_n(unit + 1, images(unit)));
    let mut cells = vec![0; order * order];
    for (number, block) in
        numbers.zip(blocks.units()).flat_map(|(number, unit)| blocks.within(unit).map(move |block| (number, block)))
    {
        tally::for_each_edge(claim, block, |u, v| {
            cells[u as usize * order + v as usize] = number;
            if !claim.graph.is_directed {
                cells[v as usize * order + u as usize] = number;
            }
        });
    }
    cells
}

/// `blocks` is the formula for the blocks.
pub fn sentence(claim: &Claim, blocks: &str) -> String {
    let letter = if claim.factors.is_some() { 'F' } else { 'B' };
    let holder =
        if claim.group.is_some() { format!("an image of ${letter}_{{i}}$") } else { format!("${letter}_{{i}}$") };
    let edge = if claim.graph.is_directed { "arc from its row to its column" } else { "edge that joins them" };
    let graph = claim_notation::graph(&claim.graph);
    format!("{OPENING} ${graph}$, and holds $i$ if its decomposition into ${blocks}$ has the {edge} in {holder}:")
}

#[derive(Serialize)]
pub struct MatrixPiece {
    columns: usize,
    /// In LaTeX, with `&` between the cells.
    header: String,
    rows: Vec<String>,
}

pub fn pieces(design: &Checked) -> Vec<MatrixPiece> {
    let cells = cells(design);
    let order = design.labels().len();
    let label = |vertex: usize| format!("${}$", notation::label(&design.labels()[vertex]));
    let widths = design
        .labels()
        .iter()
        .map(|label| label.to_string().len())
        .chain(cells.iter().max().map(|most| most.to_string().len()));
    let most_columns = (CHARACTERS_A_ROW / (1 + widths.max().unwrap_or(0).max(2))).max(1);
    let ranges = even_pieces(order, ROWS_A_BLOCK)
        .flat_map(|rows| even_pieces(order, most_columns).map(move |columns| (rows.clone(), columns)));
    let piece = |(rows, columns): (Range<usize>, Range<usize>)| {
        let line = |first: String, rest: &dyn Fn(usize) -> String| {
            [first].into_iter().chain(columns.clone().map(rest)).collect::<Vec<_>>().join(" & ")
        };
        let cell = |row: usize, column: usize| {
            Some(cells[row * order + column])
                .filter(|&number| number > 0)
                .map_or("--".to_owned(), |number| number.to_string())
        };
        let rows = rows.map(|row| line(label(row), &|column| cell(row, column))).collect();
        MatrixPiece { columns: columns.len(), header: line(CORNER.to_owned(), &label), rows }
    };
    ranges.map(piece).collect()
}
