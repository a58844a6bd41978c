//! Numbers a document as LaTeX will, and checks that all that it points to exists.

use std::collections::BTreeMap;

use super::bibliography::Library;
use super::inputs::{Float, Insert};
use super::marker::INLINE_MARK;
use super::tree::{Heading, Kind, Node};
use super::{Document, Sources, divisions};
use crate::support::error::Problem;

const NUMBERED_LEVELS: usize = 3;
pub const EQUATION: &str = "Equation";
/// The ids of the page's own parts.
const RESERVED: [&str; 4] = ["certificates", "filter", "shown", "more"];

/// What a reference prints: "Theorem" and "2".
pub struct Target {
    pub name: &'static str,
    pub number: String,
    /// Whether LaTeX keeps this count itself.
    pub is_counted: bool,
}

#[derive(Default)]
struct Counters {
    theorems: usize,
    figures: usize,
    panels: usize,
    tables: usize,
    footnotes: usize,
    sections: [usize; NUMBERED_LEVELS],
}

/// How many lists, and lists of each kind, lie around a node.
#[derive(Default, Clone, Copy)]
struct Nesting {
    all: usize,
    ordered: usize,
    bulleted: usize,
}

struct Resolver<'a> {
    document: &'a mut Document,
    sources: Sources<'a>,
    library: &'a Library,
    /// A note is taken out when it is used.
    footnotes: BTreeMap<String, Node>,
    footnote_numbers: BTreeMap<String, String>,
    /// Other names of headings: by their lines, and by ids that the page has taken.
    aliases: BTreeMap<String, String>,
    repeats: BTreeMap<String, usize>,
    counters: Counters,
    top_level: usize,
    in_appendix: bool,
    has_references: bool,
    problems: Vec<Problem>,
}

pub fn resolve(
    document: &mut Document,
    footnotes: BTreeMap<String, Node>,
    library: &Library,
    sources: Sources,
) -> Vec<Problem> {
    let mut parts =
        [&mut document.title, &mut document.subtitle, &mut document.summary, &mut document.body].map(std::mem::take);
    let mut resolver = Resolver {
        document,
        sources,
        library,
        footnotes,
        footnote_numbers: BTreeMap::new(),
        aliases: BTreeMap::new(),
        repeats: BTreeMap::new(),
        counters: Counters::default(),
        top_level: top_level(&parts[3]).unwrap_or(1),
        in_appendix: false,
        has_references: false,
        problems: Vec::new(),
    };
    let labels: Vec<(String, usize)> =
        resolver.document.math.inner_labels().map(|(label, line)| (label.to_owned(), line)).collect();
    for (label, line) in labels {
        resolver.declare(&label, line, Target { name: EQUATION, number: String::new(), is_counted: true });
    }
    parts.iter_mut().for_each(|part| resolver.number_all(part, false, Nesting::default()));
    let (nocite, line) = resolver.document.header.nocite.clone();
    for key in nocite.split([' ', ',', ';', '\n', '[', ']']).filter_map(|word| word.strip_prefix('@')) {
        let keys = if key == "*" { library.keys() } else { vec![key] };
        keys.into_iter().for_each(|key| resolver.cite(key, line));
    }
    parts.iter_mut().flatten().for_each(|node| resolver.name_headings(node));
    parts.iter_mut().flatten().for_each(|node| resolver.link(node));

    let Resolver { footnotes, has_references, mut problems, .. } = resolver;
    let unused = footnotes.iter().filter(|(name, _)| !name.starts_with('['));
    document.notes.extend(unused.map(|(name, note)| {
        Problem::at(note.line, format!("the footnote [^{name}] is never used, so it is not printed"))
    }));
    [document.title, document.subtitle, document.summary, document.body] = parts;
    if !has_references && !document.references.is_empty() {
        place_references(&mut document.body);
    }
    document.math.convert(&mut problems, &mut document.notes);
    problems
}

fn top_level(nodes: &[Node]) -> Option<usize> {
    let level = |node: &Node| match node.kind {
        Kind::Heading(heading) => heading.is_authors.then_some(heading.level),
        _ => top_level(&node.children),
    };
    nodes.iter().filter_map(level).min()
}

/// Before the appendices, or at the end; under the author's own last heading if that is empty.
fn place_references(body: &mut Vec<Node>) {
    let end = body
        .iter()
        .position(|node| matches!(node.kind, Kind::Heading(heading) if heading.begins_appendix))
        .unwrap_or(body.len());
    body.insert(end, Node::new(Kind::References, 0));
    if !matches!(body[..end].last(), Some(Node { kind: Kind::Heading(_), .. })) {
        let heading = Node::around(
            Kind::Heading(Heading { is_numbered: false, ..Heading::new(1) }),
            vec![Node::text("References")],
        );
        body.insert(end, Node { id: Some("cited-works".into()), ..heading });
    }
}

fn next(counter: &mut usize) -> Option<String> {
    *counter += 1;
    Some(counter.to_string())
}

impl Resolver<'_> {
    fn declare(&mut self, id: &str, line: usize, target: Target) {
        if id.is_empty() || id.contains(|c: char| "\"<>&\\{}%#~$^".contains(c)) {
            self.problems.push(Problem::at(line, format!("the id `{id}` may hold only letters, digits and - _ : .")));
        } else if self.document.targets.insert(id.to_owned(), target).is_some() {
            self.problems.push(Problem::at(line, format!("the id `{id}` is used twice")));
        }
    }

    /// `takes_caption` is of their parent.
    fn number_all(&mut self, nodes: &mut [Node], takes_caption: bool, nesting: Nesting) {
        let strays = nodes.iter().filter(|node| node.kind == Kind::Caption).skip(usize::from(takes_caption));
        self.problems
            .extend(strays.map(|caption| Problem::at(caption.line, "this caption belongs to no figure or table")));
        for at in 0..nodes.len() {
            // `\label` at the start of what follows a heading names that heading.
            if let [
                heading @ Node { kind: Kind::Heading(_), id: None, .. },
                Node { kind: Kind::Paragraph, children, .. },
                ..,
            ] = &mut nodes[at..]
                && let Some(label) =
                    children.first_mut().filter(|first| first.kind == Kind::Group && first.children.is_empty())
            {
                heading.id = label.id.take();
            }
            self.number(&mut nodes[at], nesting);
        }
    }

    fn number(&mut self, node: &mut Node, mut nesting: Nesting) {
        let has_caption = node.caption().is_some();
        if matches!(node.kind, Kind::Figure | Kind::Panel | Kind::Table { .. } | Kind::Theorem(_)) && node.id.is_none()
        {
            node.id = divisions::take_label(node);
        }
        let takes_caption = matches!(
            node.kind,
            Kind::Figure | Kind::Panel | Kind::Table { .. } | Kind::Theorem(_) | Kind::Proof | Kind::Callout
        );
        let counters = &mut self.counters;
        let (name, number) = match &mut node.kind {
            Kind::Heading(heading) => (self.section(heading), self.section_number(*heading)),
            Kind::Theorem(theorem) => (theorem.name, next(&mut counters.theorems)),
            Kind::Figure | Kind::Insert(Insert { float: Some((Float::Figure, _)), .. }) => {
                counters.panels = 0;
                ("Figure", next(&mut counters.figures))
            }
            Kind::Panel => {
                counters.panels += 1;
                (
                    "Figure",
                    ('a'..='z')
                        .cycle()
                        .nth(counters.panels - 1)
                        .map(|letter| format!("{}({letter})", counters.figures)),
                )
            }
            Kind::Insert(Insert { float: Some((Float::Table, _)), .. }) => ("Table", next(&mut counters.tables)),
            Kind::Table { .. } if has_caption => ("Table", next(&mut counters.tables)),
            Kind::Formula(_) => (EQUATION, None),
            Kind::Footnote(name) => {
                if let Some(note) = self.footnotes.remove(name) {
                    self.footnote_numbers.extend(next(&mut counters.footnotes).map(|number| (name.clone(), number)));
                    node.children = if note.children.is_empty() { vec![Node::text("")] } else { note.children };
                } else if !self.footnote_numbers.contains_key(name) {
                    self.problems.push(Problem::at(node.line, format!("the footnote [^{name}] has no definition")));
                }
                ("", self.footnote_numbers.get(name).cloned())
            }
            _ => ("", None),
        };
        match &mut node.kind {
            Kind::Only { in_print: false, on_web: false } => node.children.clear(),
            Kind::Insert(insert) => self.document.inserts.push(insert.key.clone()),
            Kind::Cite(key) => self.cite(key, node.line),
            Kind::References => self.has_references = true,
            Kind::Image(image) => {
                let found = image.find(self.sources, &mut self.document.images);
                self.problems.extend(found.err().map(|message| Problem::at(node.line, message)));
            }
            kind @ (Kind::List(_) | Kind::Quote | Kind::Callout | Kind::Definitions | Kind::CodeBlock(_)) => {
                nesting.all += 1;
                nesting.ordered += usize::from(matches!(kind, Kind::List(Some(_))));
                nesting.bulleted += usize::from(*kind == Kind::List(None));
                if nesting.all > 6 || nesting.ordered > 4 || nesting.bulleted > 4 {
                    return self
                        .problems
                        .push(Problem::at(node.line, "LaTeX cannot nest lists and quotations this deep"));
                }
            }
            _ => {}
        }
        node.number = number;
        if let Some(id) = &node.id {
            self.declare(
                id,
                node.line,
                Target { name, number: node.number.clone().unwrap_or_default(), is_counted: node.kind != Kind::Panel },
            );
        }
        self.number_all(&mut node.children, takes_caption, nesting);
    }

    /// Settles a heading's level, and gives what it is called.
    fn section(&mut self, heading: &mut Heading) -> &'static str {
        if heading.is_authors {
            heading.level = (heading.level + 1).saturating_sub(self.top_level).max(1);
            heading.is_numbered &= !self.document.header.is_unnumbered;
        }
        // Only the first such heading restarts the count.
        heading.begins_appendix &= !self.in_appendix;
        if heading.begins_appendix {
            (self.in_appendix, self.counters.sections) = (true, [0; NUMBERED_LEVELS]);
        }
        if self.in_appendix { "Appendix" } else { "Section" }
    }

    fn section_number(&mut self, Heading { level, is_numbered, .. }: Heading) -> Option<String> {
        if !is_numbered || level > NUMBERED_LEVELS {
            return None;
        }
        let sections = &mut self.counters.sections;
        sections[level - 1] += 1;
        sections[level..].fill(0);
        let mut parts: Vec<String> = sections[..level].iter().map(usize::to_string).collect();
        if let Some(letter) = ('A'..='Z').nth(sections[0].wrapping_sub(1)).filter(|_| self.in_appendix) {
            parts[0] = letter.to_string();
        }
        Some(parts.join("."))
    }

    fn cite(&mut self, key: &str, line: usize) {
        let Some(spelling) = self.library.spelling(key) else {
            let message =
                format!("unknown citation @{key}: the bibliography has no such key; for a plain @, write \\@");
            return self.problems.push(Problem::at(line, message));
        };
        let document = &mut *self.document;
        let known = document.cited.get(spelling).copied();
        let place = known.unwrap_or(document.references.len());
        document.cited.extend([key, spelling].map(|key| (key.to_owned(), place)));
        if known.is_none() {
            let (reference, cites) =
                self.library.format(spelling, &mut document.math, &mut self.problems, &mut document.notes);
            document.references.push(reference);
            cites.iter().for_each(|other| self.cite(other, line));
        }
    }

    /// Gives each heading that has no id the one that Pandoc derives.
    fn name_headings(&mut self, node: &mut Node) {
        if !matches!(node.kind, Kind::Heading(_)) {
            return node.children.iter_mut().for_each(|child| self.name_headings(child));
        }
        let words = self
            .document
            .plain(&node.children)
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric() && !c.is_whitespace() && !"_-.".contains(c), "");
        let joined = words.split_whitespace().collect::<Vec<_>>().join("-");
        let stem = Some(joined.trim_start_matches(|c: char| !c.is_alphabetic()))
            .filter(|stem| !stem.is_empty())
            .unwrap_or("section");
        let id = node.id.get_or_insert_with(|| {
            let mut id = stem.to_owned();
            while self.document.targets.contains_key(&id) || RESERVED.contains(&id.as_str()) {
                id = format!("{stem}-{}", next(self.repeats.entry(stem.to_owned()).or_default()).unwrap_or_default());
            }
            let target = Target { name: "Section", number: node.number.clone().unwrap_or_default(), is_counted: true };
            self.document.targets.insert(id.clone(), target);
            id
        });
        // GitHub's id for it keeps leading digits, and drops full stops.
        for alias in [format!("{INLINE_MARK}{}", node.line), stem.to_owned(), joined.replace('.', "")] {
            self.aliases.entry(alias).or_insert_with(|| id.clone());
        }
    }

    /// Quarto capitalises an id to begin a sentence, and bookdown refers to a theorem `name` as `thm:name`.
    fn true_id(&self, id: &str) -> Option<String> {
        let lowered: String = id.chars().take(1).flat_map(char::to_lowercase).chain(id.chars().skip(1)).collect();
        let names = [
            Some(id),
            Some(&lowered),
            self.aliases.get(id).map(String::as_str),
            id.split_once(':').map(|(_, name)| name),
        ];
        names.into_iter().flatten().find(|name| self.document.targets.contains_key(*name)).map(str::to_owned)
    }

    /// Runs once every id is known, since a reference may point ahead.
    fn link(&mut self, node: &mut Node) {
        let fault = match &mut node.kind {
            Kind::Reference { id, .. } => match self.true_id(id) {
                Some(found) => {
                    *id = found;
                    let target = &self.document.targets[id];
                    if target.name == EQUATION {
                        // The MathML converter counts equations, so it is the one to ask.
                        let number = self.document.math.add(&format!("\\eqref{{{id}}}"), false, node.line);
                        node.children = vec![Node::new(Kind::Formula(number), node.line)];
                    }

                    (target.name != EQUATION && target.number.is_empty())
                        .then(|| format!("@{id} has no number to print; link to it as [text](#{id})"))
                }
                None => Some(format!("unknown reference @{id}: nothing has that id")),
            },
            // Pandoc gives each of the references such an id.
            Kind::Link { address, .. }
                if let Some(place) = address.strip_prefix("#ref-").and_then(|key| self.document.cited.get(key)) =>
            {
                *address = format!("#ref-{}", place + 1);
                None
            }
            Kind::Link { address, .. } => match address.strip_prefix('#').filter(|id| !id.is_empty()) {
                Some(id) => match self.true_id(&percent_encoding::percent_decode_str(id).decode_utf8_lossy()) {
                    Some(found) => {
                        *address = format!("#{found}");
                        None
                    }
                    None => Some(format!("unknown reference #{id}: nothing has that id")),
                },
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
