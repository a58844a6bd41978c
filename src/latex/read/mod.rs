//! Reads LaTeX without running it.

mod conditionals;
mod dropped;
pub mod lookup;
pub mod macros;
mod naming;
mod reader;
pub mod roles;
pub mod source;
pub mod syntax;
pub mod uses;
