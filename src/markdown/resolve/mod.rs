//! Numbers a document, and checks that all that it points to exists.

mod citations;
mod links;
mod numbers;

use std::collections::BTreeMap;

pub use numbers::{EQUATION, Target};

use super::bibliography::Library;
use super::tree::{Kind, Node};
use super::{Document, Sources};
use crate::support::error::Problem;

pub fn resolve(
    document: &mut Document,
    mut footnotes: BTreeMap<String, Node>,
    library: &Library,
    sources: Sources,
) -> Vec<Problem> {
    let mut parts =
        [&mut document.title, &mut document.subtitle, &mut document.summary, &mut document.body].map(std::mem::take);
    let mut problems = numbers::number(&mut parts, document, &mut footnotes, library, sources);
    citations::cite_unnamed(document, library, &mut problems);
    problems.extend(links::link(&mut parts, document, sources));
    let has_references = parts.iter().flatten().any(has_references);
    let unused = footnotes.iter().filter(|(name, _)| !name.starts_with('['));
    document.notes.extend(unused.map(|(name, note)| {
        Problem::at(note.line, format!("the footnote [^{name}] is never used, so it is not printed"))
    }));
    [document.title, document.subtitle, document.summary, document.body] = parts;
    if !has_references && !document.references.is_empty() {
        citations::place_references(&mut document.body);
    }
    let numbers = document.targets.iter().map(|(id, target)| (id.as_str(), target.number.as_str())).collect();
    document.math.convert(&numbers, &mut problems, &mut document.notes);
    problems
}

fn has_references(node: &Node) -> bool {
    node.kind == Kind::References || node.children.iter().any(has_references)
}
