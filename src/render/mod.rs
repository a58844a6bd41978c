//! Turns verified certificates into LaTeX and HTML. Layout and wording live in `templates/`.

mod appendix;
mod coq;
pub mod design;
mod facts;
mod fragment;
mod fragments;
pub mod lean;
mod matrix;
mod paper;
mod plot;
mod renderer;
mod site;
mod templates;

pub use coq::COQ_FILE;
pub use facts::Subject;
pub use fragment::Fragment;
pub use lean::LEAN_FILE;
pub use paper::Downloads;
pub use renderer::Renderer;
pub use templates::{VERIFIERS, built_in};
