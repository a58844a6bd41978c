//! The templates, with the variables that all of them share.

use tera::{Context, Value};

use super::design::groups::{self, Group};
use super::design::names::Names;
use super::design::spectrum::Spectrum;
use super::facts::{self, Subject};
use super::templates::{Templates, VERIFIERS};
use crate::decomposition::isomorphism::symmetry;
use crate::project::{Accounted, Collection, Entry, Metadata, Paper};
use crate::support::error::{Problem, Result};
use crate::support::parallel;

/// The templates, with the variables that all of them share.
pub struct Renderer<'a> {
    pub(super) templates: Templates,
    pub(super) context: Context,
    /// The variables of each certificate.
    pub(super) facts: Vec<Value>,
    /// And of each family.
    pub(super) spectra: Vec<Value>,
    /// And of each graph of `names`.
    pub(super) block_graphs: Vec<Value>,
    pub(super) groups: Vec<Group>,
    pub(super) metadata: &'a Metadata,
    pub(super) collection: &'a Collection,
    pub(super) appendices: &'a [usize],
    pub(super) printed: &'a [usize],
    pub(super) prints_as_written: bool,
    pub(super) shows_file_names: bool,
    pub(super) names: Names,
    pub(super) families: &'a [Accounted],
    pub(super) paper: Option<&'a Paper>,
}

impl<'a> Renderer<'a> {
    pub fn new(subject: &Subject<'a>) -> Result<Self> {
        let templates = Templates::load(subject.root)?;
        // Finding a group can take far longer than all the rest.
        let word = "automorphisms";
        let is_asked = templates.own_mention(word)
            || subject
                .paper
                .is_some_and(|paper| paper.inputs(&format!(".{word}")) || paper.inputs(&format!("{{{word}}}")));
        let order = |entry: &Entry| {
            let found = entry.decomposition()?.with_blocks(symmetry).map_err(|error| error.in_file(&entry.source))?;
            Ok(found.automorphisms.to_string())
        };
        let asked = if is_asked { &subject.collection.entries[..] } else { &[] };
        let automorphisms: Vec<String> = parallel::map(asked, order).into_iter().collect::<Result<_>>()?;
        let names = Names::of(subject.collection, subject.names);
        let (mut context, facts) = facts::context(subject, &automorphisms, &names);
        let spectrum = |family| facts::value(&Spectrum::of(family, subject.collection, &names));
        let spectra: Vec<Value> = subject.families.iter().map(spectrum).collect();
        context.insert_value("families", spectra.clone().into());
        let block_graphs: Vec<Value> =
            parallel::up_to(names.graphs.len(), |position| facts::block_graph(position, &names.graphs[position]));
        context.insert_value("block_graphs", block_graphs.clone().into());
        Ok(Self {
            block_graphs,
            groups: groups::all(subject.collection, subject.families, &names),
            shows_file_names: subject.shows_file_names,
            templates,
            context,
            facts,
            spectra,
            metadata: subject.metadata,
            collection: subject.collection,
            appendices: subject.appendices,
            printed: subject.printed,
            prints_as_written: subject.prints_as_written,
            names,
            families: subject.families,
            paper: subject.paper,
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

    /// The name and the source of each independent verifier that the certificates need.
    pub fn verifiers(&self) -> impl Iterator<Item = (&'static str, &str)> {
        // Each of the last two imports those before it.
        let has_inductions = !self.collection.inductions.is_empty();
        let has_refutations = !self.collection.refutations.is_empty() || has_inductions;
        let has_others = self.collection.has_others() || has_refutations;
        let are_needed = [self.collection.has_five_cycles(), has_others, has_refutations, has_inductions];
        let needed = VERIFIERS.into_iter().zip(are_needed).filter(|&(_, is_needed)| is_needed);
        needed.map(|((name, template), _)| (name, self.templates.source(template)))
    }

    /// Once all has been rendered: the author's templates that replace one of ours, and were not needed.
    pub fn unused_templates(&self) -> Vec<Problem> {
        self.templates.unused()
    }

    /// A template that shows a verifier, once for each.
    pub(super) fn each_verifier(&self, template: &str) -> Result<String> {
        self.verifiers()
            .map(|(name, source)| self.render(template, [("verifier", source.into()), ("verifier_name", name.into())]))
            .collect()
    }
}
