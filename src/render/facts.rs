//! The variables that every template sees. `docs/templates.md` lists them, and they are for good.

use std::path::Path;

use serde::Serialize;
use tera::Context;

use crate::project::{Collection, Entry, Metadata};
use crate::support::{escape, files};
use crate::tripartite::tuple;

/// What the templates speak of.
pub struct Subject<'a> {
    pub metadata: &'a Metadata,
    pub collection: &'a Collection,
    pub appendices: &'a [usize],
    pub doi: Option<&'a str>,
    /// The project, whose `templates/` replace the built-in ones.
    pub root: Option<&'a Path>,
}

#[derive(Serialize)]
pub struct CertificateFacts<'a> {
    r: u64,
    s: u64,
    t: u64,
    /// "9,19,23".
    sizes: String,
    edges: u64,
    cycles: usize,
    x_a: u64,
    x_b: u64,
    x_c: u64,
    /// "(137,22,4)".
    counts: String,
    boundary: bool,
    digest: &'a str,
    name: String,
    file: String,
    source: String,
}

impl<'a> CertificateFacts<'a> {
    pub fn of(entry: &'a Entry) -> Self {
        let triple = entry.triple();
        let ([r, s, t], [x_a, x_b, x_c]) = (triple.sizes(), entry.singletons);
        Self {
            r,
            s,
            t,
            sizes: format!("{r},{s},{t}"),
            edges: triple.edges() as u64,
            cycles: entry.cycles(),
            x_a,
            x_b,
            x_c,
            counts: tuple([x_a, x_b, x_c]),
            boundary: triple.is_on_boundary(),
            digest: &entry.digest,
            name: triple.stem(),
            file: triple.file_name(),
            source: files::file_name(Path::new(&entry.source)),
        }
    }
}

pub fn context(subject: &Subject) -> Context {
    let all: Vec<CertificateFacts> = subject.collection.entries.iter().map(CertificateFacts::of).collect();
    let boundary_count = all.iter().filter(|facts| facts.boundary).count();

    let mut context = Context::from_serialize(subject.metadata).expect("the metadata is a plain struct");
    // `preamble.tex` is told when a fragment needs these.
    context.insert("has_greek", &false);
    context.insert("has_cyrillic", &false);
    context.insert("doi", &subject.doi);
    context.insert("doi_url", &subject.doi.map(escape::doi_url));
    // The schema of CITATION.cff allows fewer signs than a DOI may have.
    let is_plain = |doi: &str| doi.chars().all(|c| c.is_ascii_alphanumeric() || ":/_;-.()[]".contains(c));
    context.insert("doi_is_plain", &subject.doi.is_some_and(is_plain));
    context.insert("count", &all.len());
    context.insert("boundary_count", &boundary_count);
    context.insert("interior_count", &(all.len() - boundary_count));
    context.insert("total_edges", &all.iter().map(|facts| facts.edges).sum::<u64>());
    context.insert("total_cycles", &all.iter().map(|facts| facts.cycles).sum::<usize>());
    context.insert("smallest", &all.iter().min_by_key(|facts| facts.edges));
    context.insert("largest", &all.iter().max_by_key(|facts| facts.edges));
    context.insert("appendices", &subject.appendices.iter().map(|&position| &all[position]).collect::<Vec<_>>());
    context.insert("certificates", &all);
    context
}
