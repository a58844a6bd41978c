//! Reads LaTeX without running it.

pub mod bibtex;
mod conditionals;
mod dropped;
mod hiding;
mod inputs;
pub mod lexer;
pub mod lookup;
pub mod macros;
mod naming;
mod reader;
pub mod roles;
pub mod source;
pub mod syntax;
pub mod uses;
