//! All that c5cert knows about other people's LaTeX: `read` goes through its source, and `run` has TeX set it.

mod read;
mod run;

pub use read::lookup::{Disk, Lookup};
pub use read::macros::Dialect;
pub use read::roles::{is_document, is_leftover};
pub use read::source::{Place, Source};
pub use read::uses::{Hidden, Hiding, Uses};
pub use read::{bibtex, lexer, syntax};
pub use run::cache::Compiled;
pub use run::compile::{compile, trial};
pub use run::engine::Engine;
pub use run::job::Job;
pub use run::pictures::pictures;
pub use run::{STAND_IN, is_outdated, set_outdated};
