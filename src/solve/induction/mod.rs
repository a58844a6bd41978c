//! Plans an induction for all orders, and builds any order from one.
//!
//! `plan` is the entry. `weighting` tries out the ways to get all large orders from two or three small designs, and
//! `detour` finds a construction for an order that these leave over. `stock` has the designs, and what a search for
//! each may cost; `counting` says which types are worth a search. `build` runs an induction that has been checked.

mod build;
mod construction;
mod counting;
mod detour;
mod plan;
mod stock;
mod transversal;
mod weighting;

pub use build::{build, relabelled};
pub use plan::plan;
pub use stock::Searching;
pub use transversal::field_tables;
