//! All that c5cert knows about other people's LaTeX: reading it, and running TeX on it.

mod compile;
mod conditionals;
mod engine;
mod helpers;
mod log;
mod lookup;
mod macros;
mod process;
mod reader;
mod recorder;
mod source;
pub mod syntax;
mod uses;

pub use compile::{Compiled, Job, compile};
pub use engine::Engine;
pub use lookup::{Disk, InMemory, Lookup, normalized};
pub use source::{Place, Source};
pub use uses::Uses;

use crate::files;
use syntax::without_comment;

/// Whether a text is a paper's main file, and not a part or a drawing that compiles by itself.
pub fn is_document(text: &str) -> bool {
    text.lines()
        .map(without_comment)
        .any(|line| line.contains("\\documentclass") && !line.contains("{standalone}") && !line.contains("{subfiles}"))
}

/// Whether TeX or its helpers wrote this file, going by the sources beside it.
pub fn is_leftover(name: &str, main: &str, exists: impl Fn(&str) -> bool) -> bool {
    const OF_ANY_FILE: &str = "aux bcf blg dvi fdb_latexmk fls glg glo idx ilg lof log lot nav nlg nlo out snm toc xdv";
    let stem = |name: &str| name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
    let ending = files::extension(name);
    [".synctex.gz", ".run.xml", "-blx.bib", "-blx.aux"].iter().any(|end| name.ends_with(end))
        || crate::wording::is_among(OF_ANY_FILE, &ending) && exists(&format!("{}.tex", stem(name)))
        || matches!(ending.as_str(), "pdf" | "ps") && stem(name) == stem(main)
}
