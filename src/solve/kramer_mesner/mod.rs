//! The method of Kramer and Mesner (t-designs on hypergraphs, Discrete Math. 15, 1976).
//!
//! A decomposition that a group keeps is a union of orbits of blocks. So take a matrix with a row for each orbit of edges and
//! a column for each orbit of blocks, whose entry says how often that orbit covers an edge of the row. The decompositions are
//! the sets of columns that add up to the index in every row: an exact cover. Under `mod 7` the rows of K7 are the
//! differences 1, 2 and 3, and the column of the triple 0 1 3 has a 1 in each, so it is a solution by itself.
//!
//! `matrix` has the rows, `columns` lists the orbits of blocks, and `factors` makes rows of the factors. `hunt` looks for
//! one solution, under the claim's own group (`given`) or under one that is drawn from the catalogue (`actions`,
//! `choosing`). `classify` finds them all.

mod actions;
mod choosing;
mod classify;
mod columns;
mod equivalence;
mod factors;
mod given;
mod hunt;
mod intersections;
mod matrix;
mod shapes;
mod short_orbits;
mod solution;
mod spelling;

pub use choosing::ChosenGroup;
pub use classify::{Keeper, classify};
pub use given::{GivenGroup, Placed};
pub use shapes::Design;
