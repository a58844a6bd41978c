//! The trusted code, and nothing else. Readers and solvers only propose; a verdict is reached here.
//!
//! `develop` applies the group, `definition` says what it means for blocks to satisfy a claim, and `five` says the
//! same of 5-cycles in a complete tripartite graph, faster. `refutation` checks an argument that there are no such blocks,
//! and `induction` one for all orders.

mod blocks;
mod checked;
mod definition;
pub mod develop;
pub mod five;
pub mod induction;
pub mod refutation;
mod series;
pub mod tally;
pub mod threads;

pub use blocks::{BATCH, Block, Blocks};
pub use checked::{Checked, Refusal};
pub use develop::permutations;
pub use series::Series;

#[cfg(test)]
mod tests;
