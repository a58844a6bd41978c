//! Runs TeX and its helpers on a copy of a paper's sources.

mod bibliography;
pub mod cache;
pub mod compile;
mod distribution;
pub mod engine;
mod figures;
mod indexes;
pub mod job;
mod log;
mod pass;
pub mod pictures;
mod postscript;
mod probes;
mod process;
mod products;
mod recorder;
mod runner;
mod suggestions;
mod synctex;
mod warnings;
pub use probes::STAND_IN;
pub use process::{is_outdated, set_outdated};
