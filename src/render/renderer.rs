//! The templates, with the variables that all of them share.

use tera::{Context, Value};

use super::facts::{self, Subject};
use super::templates::{Templates, VERIFIER};
use crate::project::{Collection, Metadata};
use crate::support::error::Result;

/// The templates, with the variables that all of them share.
pub struct Renderer<'a> {
    pub(super) templates: Templates,
    pub(super) context: Context,
    pub(super) metadata: &'a Metadata,
    pub(super) collection: &'a Collection,
    pub(super) appendices: &'a [usize],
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

pub fn value(data: &impl serde::Serialize) -> Value {
    Value::from_serializable(data)
}
