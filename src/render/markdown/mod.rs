//! One Markdown manuscript, for both LaTeX and HTML.
//!
//! 1. `front_matter` takes the YAML header.
//! 2. `extensions` finds what Pandoc and Quarto add to Markdown, outside code and math.
//! 3. `parse` builds the tree from pulldown-cmark's events.
//! 4. `resolve` numbers things, and checks every reference, citation, footnote and image.
//! 5. `latex` and `html` write the tree out. Only a template can fail by then.

mod attributes;
mod bibliography;
mod divisions;
mod extensions;
mod front_matter;
mod html;
mod latex;
mod math;
mod parse;
mod resolve;
mod tree;

use std::collections::BTreeMap;

use tera::Value;

pub use latex::SOURCE_LINE_MARK;

use super::{Fragment, Renderer, value};
use crate::error::{Error, Problem, Result};
use crate::files::{self, Tree};
use crate::project::{Manuscript, Paper};
use front_matter::FrontMatter;
use tree::{Kind, Node};

const DEFAULT_PAPER: &str = "markdown/default.md";

/// A manuscript in which everything resolves.
#[derive(Default)]
pub struct Document {
    front_matter: FrontMatter,
    summary: Vec<Node>,
    body: Vec<Node>,
    /// The cited works, in the order of their first citation.
    references: Vec<bibliography::Reference>,
    /// For each id, what a reference to it prints: "Theorem" and "2".
    targets: BTreeMap<String, (&'static str, String)>,
    math: math::Math,
    /// By their paths from `paper/`.
    images: Tree,
    pub(super) fragments: Vec<Fragment>,
    /// The files that it was made from, by their paths from `paper/`.
    pub sources: Vec<String>,
    pub notes: Vec<Problem>,
}

impl Document {
    /// The text without markup, for bookmarks, descriptions of images and measuring.
    fn plain(&self, node: &Node) -> String {
        match &node.kind {
            Kind::Text(text) | Kind::Code(text) => text.clone(),
            Kind::Formula(index) => {
                self.math.tex(*index).replace("_{", "(").replace('}', ")").replace('{', "(").replace('\\', "")
            }
            Kind::Footnote(_) => String::new(),
            _ => node.children.iter().map(|child| self.plain(child)).collect(),
        }
    }

    /// A cited work, with its number.
    fn reference(&self, key: &str) -> (usize, &bibliography::Reference) {
        (1..).zip(&self.references).find(|(_, work)| work.key == key).expect("every citation was resolved")
    }

    /// Copies of the images whose names arXiv would refuse.
    pub(super) fn renamed_images(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.images.iter().filter_map(|(name, bytes)| Some((renamed_image(name)?, bytes.clone())))
    }

    pub(super) fn web_images(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        let shown = self.images.iter().filter(|(name, _)| files::extension(name) != "pdf");
        shown.map(|(name, bytes)| (web_image(name), bytes.clone()))
    }
}

/// The checksum keeps apart names that differ only in what was replaced.
fn renamed_image(name: &str) -> Option<String> {
    let portable = files::portable(name);
    (portable != name).then(|| format!("images/{}-{}", &crate::checksum::sha256(name)[..8], portable.replace('/', "_")))
}

fn web_image(name: &str) -> String {
    renamed_image(name).unwrap_or_else(|| format!("images/{name}"))
}

impl Renderer<'_> {
    /// The project's Markdown manuscript, or else a default one with the table and the appendices.
    pub fn document(&self, paper: &Paper) -> Result<Document> {
        let (path, text) = match &paper.manuscript {
            Manuscript::Markdown(name) => {
                (paper.folder.join(name), paper.text(name).expect("the manuscript is a source")?)
            }
            _ => (format!("templates/{DEFAULT_PAPER}").into(), self.render(DEFAULT_PAPER, [])?),
        };
        let mut document = self.read(&text, paper).map_err(|error| error.in_file(&path))?;
        if let Manuscript::Markdown(name) = &paper.manuscript {
            document.sources.push(name.clone());
            document.sources.extend(document.images.keys().cloned());
            document.sources.extend(document.front_matter.bibliographies.iter().cloned());
            document.sources.extend(
                (document.front_matter.bibliographies.is_empty() && paper.sources.contains_key("references.bib"))
                    .then(|| "references.bib".to_owned()),
            );
        }
        document.notes = document.notes.into_iter().map(|note| note.in_file(&path)).collect();
        Ok(document)
    }

    fn read(&self, text: &str, paper: &Paper) -> Result<Document> {
        let (front_matter, body, first_line) = front_matter::split(text)?;
        let mut parser = parse::Parser::new(self);
        let (summary, summary_line) = &front_matter.summary;
        let (summary, body) = (parser.parse(summary, *summary_line), parser.parse(body, first_line));
        let mut document = Document { front_matter, summary, body, math: parser.math, ..Document::default() };
        let mut problems = parser.problems;
        problems.extend(resolve::resolve(&mut document, parser.footnotes, paper)?);
        problems.sort_by_key(|problem| problem.line);
        Error::unless_empty(problems).map(|()| document)
    }

    pub(super) fn paper_latex(&self, document: &Document) -> Result<String> {
        let write = |nodes| Value::safe_string(latex::write(document, nodes).trim());
        let macros = Value::safe_string(&document.math.definitions());
        self.render(
            "paper.tex",
            [
                self.heading(document),
                ("macros", macros),
                ("abstract", write(&document.summary)),
                ("body", write(&document.body)),
            ],
        )
    }

    pub(super) fn paper_html(&self, document: &Document) -> Result<String> {
        let mut writer = html::Writer::new(self, document);
        let (summary, body) = (writer.write(&document.summary)?, writer.write(&document.body)?);
        self.render(
            "site/index.html",
            [
                self.heading(document),
                ("abstract", Value::safe_string(&summary)),
                ("body", Value::safe_string(&body)),
                ("contents", Value::safe_string(&writer.contents)),
                ("footnotes", Value::safe_string(&writer.footnotes)),
                ("has_table", document.fragments.contains(&Fragment::Table).into()),
                ("has_plot", document.fragments.contains(&Fragment::Plot).into()),
                ("plot", value(&super::plot::plot(self.collection))),
            ],
        )
    }

    /// The paper's own title, authors and date, where they differ from the project's.
    fn heading(&self, document: &Document) -> (&'static str, Value) {
        ("front", value(&document.front_matter))
    }
}
