//! A Markdown manuscript within the templates of its two editions.

use serde::Serialize;
use tera::Value;

use super::design::spectrum;
use super::facts::value;
use super::{Renderer, plot};
use crate::markdown::{Document, Facts, Insert, Person, Sources, html, latex};
use crate::project::{Manuscript, Paper};
use crate::render::fragment::Fragment;
use crate::support::error::Result;

const DEFAULT_PAPER: &str = "markdown/default.md";

/// The paper's own title, authors and date as plain text, where its header gives them.
#[derive(Serialize)]
struct Front<'a> {
    title: Option<String>,
    authors: Vec<&'a str>,
    date: Option<&'a str>,
}

/// What is printed above the abstract: from the header, or else from the settings.
#[derive(Serialize)]
struct Byline<'a> {
    authors: Vec<Person>,
    /// In words, if it was given as YYYY-MM-DD.
    date: Option<String>,
    keywords: &'a [String],
}

/// The files beside the web edition that it links to.
#[derive(Serialize)]
pub struct Downloads<'a> {
    pub pdf: Option<&'a str>,
    pub archive: &'a str,
}

impl Facts for Renderer<'_> {
    fn evaluate(&self, expression: &str) -> Result<String, String> {
        self.templates.evaluate(expression, &self.context).map_err(|cause| {
            let fails_on = |certificates: &[Value]| {
                let mut context = self.context.clone();
                context.insert_value("certificates", certificates.to_vec().into());
                self.templates.evaluate(expression, &context).is_err()
            };
            let fails_alone = |position: &usize| fails_on(&self.facts[*position..=*position]);
            match (0..self.facts.len()).find(fails_alone) {
                Some(position) if !fails_on(&[]) => {
                    format!("{cause}, for the certificate `{}`", self.collection.entries[position].name)
                }
                _ => cause,
            }
        })
    }

    fn directive(&self, name: &str, argument: &str) -> Option<Result<Insert, String>> {
        Some(self.named(name, argument)?.map(|fragment| self.insert(fragment)))
    }

    fn directive_names(&self) -> &'static str {
        "table, decompositions, decompositions NAME, graphs NAME, drawing NAME, plot, blocks NAME, matrices NAME, \
         cycles NAME, spectrum NAME, reasons NAME, proof NAME, spectra, verifier"
    }

    fn appendices(&self) -> Result<String> {
        self.render("markdown/appendices.md", [])
    }
}

impl Renderer<'_> {
    /// The project's Markdown manuscript, or else a default one with the table and the appendices.
    pub fn document(&self, paper: &Paper) -> Result<Document> {
        let (name, path, text) = match &paper.manuscript {
            Manuscript::Markdown(name) => (Some(name), paper.folder.join(name), paper.text(name)?),
            _ => (None, format!("templates/{DEFAULT_PAPER}").into(), self.render(DEFAULT_PAPER, [])?),
        };
        let sources = Sources {
            folder: &paper.folder,
            files: &paper.sources,
            manuscript: name.map_or("default.md", String::as_str),
        };
        let mut document = Document::read(&text, sources, self).map_err(|error| error.in_file(&path))?;
        match name {
            Some(name) => document.sources.push(name.clone()),
            None => document.sources.clear(),
        }
        document.notes = document.notes.into_iter().map(|note| note.in_file(&path)).collect();
        Ok(document)
    }

    pub fn paper_latex(&self, document: &Document) -> Result<String> {
        let mut writer = latex::Writer::new(document);
        let [title, subtitle] = [&document.title, &document.subtitle].map(|nodes| writer.title(nodes));
        let [summary, body] = [&document.summary, &document.body].map(|nodes| writer.blocks(nodes));
        let macros = document.preamble(&[title.as_str(), &subtitle, &summary, &body].concat());
        let [front, byline] = self.title_block(document);
        let written = |name, text: &str| (name, Value::safe_string(text));
        self.render(
            "paper.tex",
            [
                front,
                byline,
                written("heading", &title),
                written("subtitle", &subtitle),
                written("macros", &macros),
                written("abstract", &summary),
                written("body", &body),
                ("has_plot", body.contains("\\CfivePlotFigure").into()),
            ],
        )
    }

    pub fn paper_html(&self, document: &Document, downloads: &Downloads) -> Result<String> {
        let fragment = |key: &str, number: &str| {
            let fragment = self.of_key(key);
            let beside = match fragment {
                Fragment::Spectrum(position) => {
                    let is_drawn = document.inserts.contains(&self.key(Fragment::BlockGraph(position)));
                    self.render(
                        "site/members.html",
                        [("family", self.spectra[position].clone()), ("is_drawn", is_drawn.into())],
                    )?
                }
                _ => String::new(),
            };
            Ok(html::Inserted { html: self.web_fragment(fragment, number, document)?, beside })
        };
        let mut writer = html::Writer::new(document, &fragment);
        let [title, subtitle, summary, body] =
            [&document.title, &document.subtitle, &document.summary, &document.body].map(|nodes| writer.write(nodes));
        let [front, byline] = self.title_block(document);
        let written = |name, text: &str| (name, Value::safe_string(text));
        self.render(
            "site/index.html",
            [
                front,
                byline,
                written("heading", &title?),
                written("subtitle", &subtitle?),
                written("abstract", &summary?),
                written("body", &body?),
                written("contents", &writer.contents),
                written("footnotes", &writer.footnotes),
                ("downloads", value(downloads)),
                ("has_table", document.inserts.contains(&self.key(Fragment::Table)).into()),
                ("has_plot", document.inserts.contains(&self.key(Fragment::Plot)).into()),
                ("plot", value(&plot::plot(self.collection))),
            ],
        )
    }

    fn title_block(&self, document: &Document) -> [(&'static str, Value); 2] {
        let header = &document.header;
        let settings = self.metadata;
        let front = Front {
            title: Some(document.plain(&document.title)).filter(|title| !title.is_empty()),
            authors: header.authors.iter().map(|author| author.name.as_str()).collect(),
            date: header.date.as_deref(),
        };
        let from_settings = settings.authors.iter().map(|author| Person {
            name: author.name.clone(),
            affiliations: Vec::from_iter(author.affiliation.clone()),
            email: None,
            orcid: author.orcid.clone(),
        });
        let in_words = |date: &String| {
            date.parse::<jiff::civil::Date>()
                .map_or_else(|_| date.clone(), |date| date.strftime("%-d %B %Y").to_string())
        };
        let byline = Byline {
            authors: if header.authors.is_empty() { from_settings.collect() } else { header.authors.clone() },
            date: header.date.as_ref().or(settings.date.as_ref()).map(in_words),
            keywords: &header.keywords,
        };
        [("front", value(&front)), ("byline", value(&byline))]
    }

    fn web_fragment(&self, fragment: Fragment, number: &str, document: &Document) -> Result<String> {
        let card = |position: usize, section: &str| {
            let certificate = self.facts[position].clone();
            self.render("site/card.html", [("certificate", certificate), ("section", section.into())])
        };
        let has_blocks = |position: usize| document.inserts.contains(&self.key(Fragment::Blocks(position)));
        match fragment {
            Fragment::Decompositions | Fragment::OtherDecompositions | Fragment::Group(_) => {
                let printed = self.printed_in(fragment);
                let groups = printed.chunk_by(|one, other| one.1 == other.1);
                let list = |group: &[(usize, usize)]| {
                    let own: Vec<Value> = group.iter().map(|&(position, _)| self.facts[position].clone()).collect();
                    self.render("site/group.html", [("group", own.into())])
                };
                groups.map(list).collect()
            }
            Fragment::Graphs(group) => {
                Ok(spectrum::in_html(&self.groups[group].graphs(self.collection, &self.names), self.collection))
            }
            Fragment::BlockGraph(group) => self.block_graph("site/block.html", group),
            // Its page has no matrix, so the card would be the same again.
            Fragment::Matrices(position)
                if self.collection.entries[position].triple().is_none() && has_blocks(position) =>
            {
                Ok(String::new())
            }
            Fragment::Spectrum(position) => self.spectrum("site/spectrum.html", position),
            Fragment::Reasons(position) => self.spectrum("site/reasons.html", position),
            Fragment::Proof(position) => self.proof("site/proof.html", position),
            Fragment::Spectra => self.render("site/spectra.html", []),
            Fragment::Table => self.render("site/table.html", [("number", number.into())]),
            Fragment::Plot => self
                .render("site/plot.html", [("number", number.into()), ("plot", value(&plot::plot(self.collection)))]),
            Fragment::Verifier => self.each_verifier("site/verifier.html"),
            Fragment::Matrices(position) => card(position, "matrices"),
            Fragment::Blocks(position) => card(position, "cycles"),
        }
    }
}
