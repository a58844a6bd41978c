//! Turns verified certificates into LaTeX and HTML. Layout and wording live in `templates/`.

mod coq;
mod facts;
mod fragments;
mod matrix;
mod paper;
mod plot;
mod site;
mod templates;

pub use coq::COQ_FILE;
pub use paper::Downloads;
pub use templates::{VERIFIER, built_in};

use std::path::Path;

use tera::{Context, Value};

use crate::error::Result;
use crate::graph::Triple;
use crate::project::{Collection, Metadata};
use templates::Templates;

/// The templates, with the variables that all of them share.
pub struct Renderer<'a> {
    templates: Templates,
    context: Context,
    metadata: &'a Metadata,
    collection: &'a Collection,
    appendices: &'a [Triple],
}

/// What the templates speak of.
pub struct Subject<'a> {
    pub metadata: &'a Metadata,
    pub collection: &'a Collection,
    pub appendices: &'a [Triple],
    pub doi: Option<&'a str>,
    /// The project, whose `templates/` replace the built-in ones.
    pub root: Option<&'a Path>,
}

impl<'a> Renderer<'a> {
    pub fn new(subject: &Subject<'a>) -> Result<Self> {
        let templates = Templates::load(subject.root)?;
        Ok(Self {
            templates,
            context: facts::context(subject),
            metadata: subject.metadata,
            collection: subject.collection,
            appendices: subject.appendices,
        })
    }

    /// Renders a template with the shared variables and some of its own.
    pub fn render<const N: usize>(&self, name: &str, variables: [(&'static str, Value); N]) -> Result<String> {
        let mut context = self.context.clone();
        for (key, value) in variables {
            context.insert_value(key, value);
        }
        self.templates.render(name, &context)
    }

    /// The independent verifier's source.
    pub fn verifier(&self) -> &str {
        self.templates.source(VERIFIER)
    }
}

fn value(data: &impl serde::Serialize) -> Value {
    Value::from_serializable(data)
}
