//! Numbers a document as LaTeX will, and checks that all that it points to exists.

use std::collections::BTreeMap;

use super::bibliography::Library;
use super::inputs::{Float, Insert};
use super::marker::INLINE_MARK;
use super::tree::{Heading, Kind, Node};
use super::{Document, Sources, divisions, images};
use crate::support::error::Problem;
use crate::support::wording::nearest;

const NUMBERED_LEVELS: usize = 3;
pub const EQUATION: &str = "Equation";
/// The ids of the page's own parts.
const RESERVED: [&str; 4] = ["certificates", "filter", "shown", "more"];

/// What a reference prints: "Theorem" and "2".
pub struct Target {
    pub name: &'static str,
    pub number: String,
    /// Whether LaTeX's `\ref` gives this number.
    pub is_counted: bool,
    pub is_in_print: bool,
}

#[derive(Default)]
struct Counters {
    equations: usize,
    theorems: usize,
    figures: usize,
    panels: usize,
    tables: usize,
    footnotes: usize,
    sections: [usize; NUMBERED_LEVELS],
}

/// How many lists, and lists of each kind, lie around a node, and the editions that leave it out.
#[derive(Default, Clone, Copy)]
struct Nesting {
    all: usize,
    ordered: usize,
    bulleted: usize,
    is_off_print: bool,
    is_off_web: bool,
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
    let numbers = document.targets.iter().map(|(id, target)| (id.as_str(), target.number.as_str())).collect();
    document.math.convert(&numbers, &mut problems, &mut document.notes);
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
        if id.is_empty() || id.contains(['\\', '{', '}', '%', '#', '~']) {
            self.problems
                .push(Problem::at(line, format!("LaTeX takes no id `{id}`: it must not hold \\ {{ }} % # or ~")));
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
            Kind::Formula(index) => return self.number_formula(*index, node, nesting),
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
            Kind::Only { in_print, on_web } => {
                nesting.is_off_print |= !*in_print;
                nesting.is_off_web |= !*on_web;
            }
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
                Target {
                    name,
                    number: node.number.clone().unwrap_or_default(),
                    is_counted: node.kind != Kind::Panel,
                    is_in_print: !nesting.is_off_print,
                },
            );
        }
        self.number_all(&mut node.children, takes_caption, nesting);
    }

    /// Its `number` is the range of the counter that it takes, as in `3..5`, and its children are its anchors.
    fn number_formula(&mut self, index: usize, node: &mut Node, nesting: Nesting) {
        let before = self.counters.equations;
        let labels = self.document.math.number(index, !nesting.is_off_web, &mut self.counters.equations);
        node.number =
            (self.counters.equations > before).then(|| format!("{}..{}", before + 1, self.counters.equations));
        let mut ids = Vec::from_iter(
            node.id.take().filter(|id| labels.iter().all(|(label, _)| label != id)).map(|id| (id, String::new())),
        );
        ids.extend(labels);
        for (id, number) in ids {
            let target = Target { name: EQUATION, number, is_counted: true, is_in_print: !nesting.is_off_print };
            self.declare(&id, node.line, target);
            node.children.push(Node { id: Some(id), ..Node::new(Kind::Group, node.line) });
        }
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
            let advice = nearest(key, self.library.keys()).unwrap_or_else(|| "; for a plain @, write \\@".into());
            let message = format!("unknown citation @{key}: the bibliography has no such key{advice}");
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
            let target = Target {
                name: "Section",
                number: node.number.clone().unwrap_or_default(),
                is_counted: true,
                is_in_print: true,
            };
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

    fn unknown(&self, sign: char, id: &str) -> String {
        let advice = nearest(id, self.document.targets.keys().map(String::as_str)).unwrap_or_default();
        format!("unknown reference {sign}{id}: nothing has that id{advice}")
    }

    /// A file beside the paper goes to the site, so that the link leads to it there.
    fn link_file(&mut self, address: &mut String, line: usize) -> Result<(), String> {
        let (path, fragment) = address.split_at(address.find(['#', '?']).unwrap_or(address.len()));
        if path.is_empty() || path.contains(':') || path.starts_with('/') {
            return Ok(());
        }
        match self.sources.find(&percent_encoding::percent_decode_str(path).decode_utf8_lossy()) {
            Some(name) => {
                let bytes = self.sources.files.bytes(&name).map_err(|error| error.to_string())?;
                *address = images::linked_path(&name) + fragment;
                self.document.linked.insert(name, bytes.to_vec());
            }
            // The site's own pages and downloads lie beside the paper's page.
            None if !path.contains('/') && [".html", "paper.pdf", ".zip"].iter().any(|end| path.ends_with(end)) => {}
            None => self
                .document
                .notes
                .push(Problem::at(line, format!("the link to `{path}` leads to no file under paper/"))),
        }
        Ok(())
    }

    /// Runs once every id is known, since a reference may point ahead.
    fn link(&mut self, node: &mut Node) {
        let fault = match &mut node.kind {
            Kind::Reference { id, .. } => match self.true_id(id) {
                Some(found) => {
                    *id = found;
                    let target = &self.document.targets[id];
                    // An author's own tag is TeX.
                    if !target.number.chars().all(|c| c.is_ascii_alphanumeric() || ".()".contains(c)) {
                        let tag = self.document.math.add(&format!("\\text{{{}}}", target.number), false, node.line);
                        node.children = vec![Node::new(Kind::Formula(tag), node.line)];
                    }
                    target
                        .number
                        .is_empty()
                        .then(|| format!("@{id} has no number to print; link to it as [text](#{id})"))
                }
                None => Some(self.unknown('@', id)),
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
                    None => Some(self.unknown('#', id)),
                },
                None if address.to_lowercase().trim().starts_with("javascript:") => {
                    Some("a link cannot run a script".to_owned())
                }
                None => self.link_file(address, node.line).err(),
            },
            Kind::References if !node.children.is_empty() => Some("the ::: {#refs} block must be empty".to_owned()),
            _ => None,
        };
        self.problems.extend(fault.map(|message| Problem::at(node.line, message)));
        node.children.iter_mut().for_each(|child| self.link(child));
    }
}
