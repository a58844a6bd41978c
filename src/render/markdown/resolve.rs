//! Numbers a document as LaTeX will, and checks that all that it points to exists.

use std::collections::BTreeMap;
use std::path::Path;

use biblatex::Entry;

use super::tree::{Cited, Kind, Node};
use super::{Document, bibliography};
use crate::error::{Problem, Result};
use crate::files;
use crate::project::Paper;
use crate::render::Fragment;

const NUMBERED_LEVELS: usize = 3;
const EQUATION: &str = "Equation";

struct Resolver<'a> {
    document: &'a mut Document,
    paper: &'a Paper,
    works: BTreeMap<String, Entry>,
    /// A note is taken out when it is used.
    footnotes: BTreeMap<String, Node>,
    footnote_numbers: BTreeMap<String, String>,
    counters: BTreeMap<&'static str, usize>,
    sections: [usize; NUMBERED_LEVELS],
    in_appendix: bool,
    has_references: bool,
    problems: Vec<Problem>,
}

pub fn resolve(document: &mut Document, footnotes: BTreeMap<String, Node>, paper: &Paper) -> Result<Vec<Problem>> {
    let mut parts = [std::mem::take(&mut document.summary), std::mem::take(&mut document.body)];
    let mut resolver = Resolver {
        works: bibliography::load(paper, &document.front_matter.bibliographies)?,
        document,
        paper,
        footnotes,
        footnote_numbers: BTreeMap::new(),
        counters: BTreeMap::new(),
        sections: [0; NUMBERED_LEVELS],
        in_appendix: false,
        has_references: false,
        problems: Vec::new(),
    };
    let labels: Vec<(String, usize)> =
        resolver.document.math.inner_labels().map(|(label, line)| (label.to_owned(), line)).collect();
    for (label, line) in labels {
        resolver.declare(&label, line, EQUATION, String::new());
    }
    parts.iter_mut().flatten().for_each(|node| resolver.number(node));
    parts.iter_mut().flatten().for_each(|node| resolver.link(node));
    let Resolver { footnotes, has_references, mut problems, .. } = resolver;
    problems.extend(
        footnotes.iter().map(|(name, note)| Problem::at(note.line, format!("the footnote [^{name}] is never used"))),
    );

    [document.summary, document.body] = parts;
    if !has_references && !document.references.is_empty() {
        place_references(&mut document.body);
    }
    document.math.convert(&mut problems, &mut document.notes);
    Ok(problems)
}

/// Before the appendices, or at the end; under the author's own last heading if that is empty.
fn place_references(body: &mut Vec<Node>) {
    let end = body
        .iter()
        .position(|node| matches!(node.kind, Kind::Heading { begins_appendix: true, .. }))
        .unwrap_or(body.len());
    body.insert(end, Node::new(Kind::References, 0));
    if !matches!(body[..end].last(), Some(Node { kind: Kind::Heading { .. }, .. })) {
        let heading = Kind::Heading { level: 1, numbered: false, begins_appendix: false };
        body.insert(end, Node::around(heading, vec![Node::text("References")]));
    }
}

impl Resolver<'_> {
    fn count(&mut self, counter: &'static str) -> String {
        let count = self.counters.entry(counter).or_default();
        *count += 1;
        count.to_string()
    }

    fn declare(&mut self, id: &str, line: usize, name: &'static str, number: String) {
        if self.document.targets.insert(id.to_owned(), (name, number)).is_some() {
            self.problems.push(Problem::at(line, format!("the id `{id}` is used twice")));
        }
    }

    fn number(&mut self, node: &mut Node) {
        if let Kind::Fragment(fragment) = node.kind {
            self.document.fragments.push(fragment);
        }
        let (name, number) = match &mut node.kind {
            Kind::Heading { level, numbered, begins_appendix } => {
                // Only the first such heading restarts the count.
                *begins_appendix &= !self.in_appendix;
                if *begins_appendix {
                    (self.in_appendix, self.sections) = (true, [0; NUMBERED_LEVELS]);
                }
                let number = (*numbered && *level <= NUMBERED_LEVELS).then(|| self.section_number(*level));
                (if self.in_appendix { "Appendix" } else { "Section" }, number)
            }
            Kind::Theorem(theorem) => (theorem.name, Some(self.count("theorem"))),
            Kind::Figure | Kind::Fragment(Fragment::Plot) => ("Figure", Some(self.count("figure"))),
            Kind::Fragment(Fragment::Table) => ("Table", Some(self.count("table"))),
            Kind::Table(_) if node.children.iter().any(|child| child.kind == Kind::Caption) => {
                ("Table", Some(self.count("table")))
            }
            Kind::Formula(_) => (EQUATION, None),
            Kind::Footnote(name) => {
                if let Some(note) = self.footnotes.remove(name) {
                    let number = self.count("footnote");
                    self.footnote_numbers.insert(name.clone(), number);
                    node.children = note.children;
                }
                ("", self.footnote_numbers.get(name).cloned())
            }
            Kind::Citation { works, .. } => {
                works.iter().for_each(|work| self.cite(work, node.line));
                ("", None)
            }
            Kind::Image { source, .. } => {
                self.take_image(source).unwrap_or_else(|message| self.problems.push(Problem::at(node.line, message)));
                ("", None)
            }
            kind => {
                self.has_references |= *kind == Kind::References;
                ("", None)
            }
        };
        node.number = number;
        if let Some(id) = &node.id {
            self.declare(id, node.line, name, node.number.clone().unwrap_or_default());
        }
        node.children.iter_mut().for_each(|child| self.number(child));
    }

    fn section_number(&mut self, level: usize) -> String {
        self.sections[level - 1] += 1;
        self.sections[level..].fill(0);
        let mut parts: Vec<String> = self.sections[..level].iter().map(usize::to_string).collect();
        if let Some(letter) = ('A'..='Z').nth(self.sections[0].wrapping_sub(1)).filter(|_| self.in_appendix) {
            parts[0] = letter.to_string();
        }
        parts.join(".")
    }

    fn cite(&mut self, work: &Cited, line: usize) {
        match self.works.get(&work.key) {
            Some(_) if self.document.references.iter().any(|reference| reference.key == work.key) => {}
            Some(entry) => self.document.references.push(bibliography::format(entry, &mut self.document.math, line)),
            None => self.problems.push(Problem::at(
                line,
                format!("unknown citation @{}: the bibliography has no such key; for a plain @, write \\@", work.key),
            )),
        }
    }

    /// Both editions must be able to show it: a PNG, a JPEG, or a PDF beside an SVG.
    fn take_image(&mut self, source: &mut String) -> Result<(), String> {
        *source = source.trim_start_matches("./").replace("%20", " ");
        let needed = match files::extension(&source).as_str() {
            "png" | "jpg" | "jpeg" => vec![source.clone()],
            "pdf" | "svg" => ["pdf", "svg"]
                .map(|ending| Path::new(source).with_extension(ending).to_string_lossy().into_owned())
                .to_vec(),
            _ => {
                return Err(format!(
                    "the image `{source}` must be a PNG, a JPEG, or a PDF with an SVG of the same name"
                ));
            }
        };
        for name in needed {
            let bytes = self
                .paper
                .sources
                .get(&name)
                .ok_or_else(|| format!("the image `{name}` is not a file under paper/"))?;
            self.document.images.insert(name, bytes.clone());
        }
        Ok(())
    }

    /// Runs once every id is known, since a reference may point ahead.
    fn link(&mut self, node: &mut Node) {
        let fault = match &node.kind {
            Kind::Reference(id) => match self.document.targets.get(id) {
                Some((EQUATION, _)) => {
                    // The MathML converter counts equations, so it is the one to ask.
                    let number = Node::new(
                        Kind::Formula(self.document.math.add(&format!("\\eqref{{{id}}}"), false, node.line)),
                        node.line,
                    );
                    node.children = vec![number];
                    None
                }
                Some((_, number)) => {
                    number.is_empty().then(|| format!("@{id} has no number to print; link to it as [text](#{id})"))
                }
                None => Some(format!("unknown reference @{id}: nothing has that id")),
            },
            Kind::Link(address) => match address.strip_prefix('#') {
                Some(id) => (!self.document.targets.contains_key(id))
                    .then(|| format!("unknown reference #{id}: nothing has that id")),
                None => address
                    .to_lowercase()
                    .trim()
                    .starts_with("javascript:")
                    .then(|| "a link cannot run a script".to_owned()),
            },
            Kind::References if !node.children.is_empty() => Some("the ::: {#refs} block must be empty".to_owned()),
            _ => None,
        };
        self.problems.extend(fault.map(|message| Problem::at(node.line, message)));
        node.children.iter_mut().for_each(|child| self.link(child));
    }
}
