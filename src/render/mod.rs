//! Turns verified certificates into LaTeX and HTML. Layout and wording live in `templates/`.

mod coq;
mod facts;
mod fragment;
mod fragments;
mod matrix;
mod paper;
mod plot;
mod renderer;
mod site;
mod templates;

pub use coq::COQ_FILE;
pub use facts::Subject;
pub use fragment::Fragment;
pub use paper::Downloads;
pub use renderer::Renderer;
pub use templates::{VERIFIER, built_in};
