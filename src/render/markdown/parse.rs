//! Builds the tree from pulldown-cmark's events and our markers.

use std::collections::BTreeMap;

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, LinkType, Tag};

use super::attributes::Attributes;
use super::divisions;
use super::extensions::{self, BLOCK_MARK, INLINE_MARK, Marker, OPTIONS};
use super::math::Math;
use super::tree::{Kind, Node};
use crate::error::Problem;
use crate::graph::Triple;
use crate::render::{Fragment, Renderer};
use crate::wording::excerpt;

/// LaTeX gives up long before this, and the writers recurse.
const MAX_DEPTH: usize = 40;

pub struct Parser<'a> {
    renderer: &'a Renderer<'a>,
    pub math: Math,
    pub footnotes: BTreeMap<String, Node>,
    pub problems: Vec<Problem>,
    has_appendices: bool,
}

/// The state of one text.
struct Builder<'a, 'b> {
    parser: &'a mut Parser<'b>,
    markers: Vec<Marker>,
    /// The nodes that are open, outermost first, each with whether `:::` opened it.
    open: Vec<(Node, bool)>,
    /// Text and HTML arrive in pieces.
    text: String,
    html: String,
    line: usize,
}

impl<'a> Parser<'a> {
    pub fn new(renderer: &'a Renderer) -> Self {
        Self {
            renderer,
            math: Math::default(),
            footnotes: BTreeMap::new(),
            problems: Vec::new(),
            has_appendices: false,
        }
    }

    pub fn parse(&mut self, source: &str, first_line: usize) -> Vec<Node> {
        let renderer = self.renderer;
        let evaluate = |expression: &str| match renderer.templates.evaluate(expression, &renderer.context)? {
            // The paper must build before a deposit can reserve its DOI.
            value if value.is_empty() && expression == "doi" => Ok("(DOI to be assigned)".to_owned()),
            value if value.is_empty() => Err("this has no value".to_owned()),
            value => Ok(value),
        };
        let marked = extensions::mark(source, first_line, &evaluate);
        self.problems.extend(marked.problems);
        let line_ends: Vec<usize> = memchr::memchr_iter(b'\n', marked.text.as_bytes()).collect();
        let line_of = |offset: usize| first_line + line_ends.partition_point(|&end| end < offset);

        let mut broken = Vec::new();
        let note_broken = |link: BrokenLink| {
            if link.link_type == LinkType::Reference && !link.reference.starts_with('^') {
                broken.push(Problem::at(
                    line_of(link.span.start),
                    format!("the link [{}] has no definition", link.reference),
                ));
            }
            None
        };
        let open = vec![(Node::new(Kind::Group, first_line), false)];
        let mut builder = Builder {
            parser: self,
            markers: marked.markers,
            open,
            text: String::new(),
            html: String::new(),
            line: first_line,
        };
        for (event, range) in
            pulldown_cmark::Parser::new_with_broken_link_callback(&marked.text, OPTIONS, Some(note_broken))
                .into_offset_iter()
        {
            builder.event(event, &marked.text[range.clone()], line_of(range.start));
            if builder.open.len() > MAX_DEPTH {
                builder.fault(format!("nested more than {MAX_DEPTH} deep"));
                return Vec::new();
            }
        }
        let root = builder.close_block();
        self.problems.extend(broken);
        root.children
    }

    /// The nodes that a shortcode on a line of its own stands for.
    fn directive(&mut self, words: &str, line: usize) -> Result<Vec<Node>, String> {
        let (name, rest) = words.split_once(' ').unwrap_or((words, ""));
        let triple = || {
            let triple = Triple::parse(rest).map_err(|error| error.to_string())?;
            self.renderer
                .collection
                .get(triple)
                .map(|_| triple)
                .ok_or_else(|| format!("there is no certificate for {triple}"))
        };
        let (kind, id) = match (name, rest) {
            ("table", "") => (Kind::Fragment(Fragment::Table), Some("tbl-certificates")),
            ("plot", "") => (Kind::Fragment(Fragment::Plot), Some("fig-region")),
            ("verifier", "") => (Kind::Fragment(Fragment::Verifier), None),
            ("references", "") => (Kind::References, None),
            ("matrices", _) => (Kind::Fragment(Fragment::Matrices(triple()?)), None),
            ("cycles", _) => (Kind::Fragment(Fragment::Cycles(triple()?)), None),
            ("appendices", "") if self.has_appendices => return Err("the appendices are placed twice".into()),
            ("appendices", "") => {
                self.has_appendices = true;
                let text = self.renderer.render("markdown/appendices.md", []).map_err(|error| error.to_string())?;
                return Ok(self.parse(&text, line));
            }
            _ => {
                return Err(format!(
                    "unknown directive `{}`; there are table, plot, appendices, matrices R S T, cycles R S T, verifier, references, var and meta",
                    excerpt(words)
                ));
            }
        };
        Ok(vec![Node { id: id.map(str::to_owned), ..Node::new(kind, line) }])
    }
}

impl Builder<'_, '_> {
    fn fault(&mut self, message: String) {
        self.parser.problems.push(Problem::at(self.line, message));
    }

    fn current(&mut self) -> &mut Node {
        &mut self.open.last_mut().expect("the root stays open").0
    }

    fn add(&mut self, kind: Kind) {
        let node = Node::new(kind, self.line);
        self.current().children.push(node);
    }

    fn event(&mut self, event: Event, source: &str, line: usize) {
        if !matches!(event, Event::Text(_) | Event::SoftBreak) {
            self.flush_text();
        }
        if self.text.is_empty() && self.html.is_empty() {
            self.line = line;
        }
        match event {
            Event::Text(text) => self.text += &text,
            Event::SoftBreak => self.text.push('\n'),
            Event::Html(html) => self.html += &html,
            Event::InlineHtml(html) => self.take_html(&html),
            Event::Start(Tag::HtmlBlock) => {}
            Event::End(pulldown_cmark::TagEnd::HtmlBlock) => {
                let html = std::mem::take(&mut self.html);
                self.take_html(html.trim());
            }
            Event::Start(tag) => self.start(tag, source),
            Event::End(_) => self.end(),
            Event::Code(code) => self.add(Kind::Code(code.to_string())),
            Event::InlineMath(tex) => self.formula(&tex, false),
            Event::DisplayMath(tex) => self.formula(&tex, true),
            Event::FootnoteReference(name) => self.add(Kind::Footnote(name.to_lowercase())),
            Event::HardBreak => self.add(Kind::LineBreak),
            Event::Rule => self.add(Kind::Rule),
            Event::TaskListMarker(_) => unreachable!("task lists are not switched on"),
        }
    }

    fn formula(&mut self, tex: &str, is_display: bool) {
        let index = self.parser.math.add(tex, is_display, self.line);
        self.add(Kind::Formula(index));
    }

    fn start(&mut self, tag: Tag, source: &str) {
        let kind = match tag {
            Tag::Paragraph => Kind::Paragraph,
            Tag::Heading { level, .. } => {
                Kind::Heading { level: level as usize, numbered: true, begins_appendix: false }
            }
            Tag::BlockQuote(_) => Kind::Quote,
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) if matches!(&*info, "{=latex}" | "{=tex}") => {
                Kind::RawLatex(String::new())
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) if &*info == "{=html}" => Kind::RawHtml(String::new()),
            Tag::CodeBlock(_) => Kind::CodeBlock(String::new()),
            Tag::List(first) => Kind::List(first),
            Tag::Item => Kind::Item,
            Tag::FootnoteDefinition(name) => Kind::Footnote(name.to_lowercase()),
            Tag::Table(alignments) => Kind::Table(alignments),
            Tag::TableHead | Tag::TableRow => {
                self.check_row(source);
                Kind::Row
            }
            Tag::TableCell => Kind::Cell,
            Tag::Emphasis => Kind::Emphasis,
            Tag::Strong => Kind::Strong,
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } if dest_url.contains(INLINE_MARK) => {
                self.fault("in an address, write \\@ for @ and \\{ for {".into());
                Kind::Group
            }
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => Kind::Link(format!("mailto:{dest_url}")),
            Tag::Link { dest_url, .. } => Kind::Link(dest_url.to_string()),
            Tag::Image { dest_url, .. } => Kind::Image { source: dest_url.to_string(), width: None },
            _ => unreachable!("no other syntax is switched on"),
        };
        self.open.push((Node::new(kind, self.line), false));
    }

    /// pulldown-cmark drops the cells beyond the header's without a word.
    fn check_row(&mut self, source: &str) {
        let cells = source.trim().replace("\\|", "").trim_matches('|').split('|').count();
        if matches!(&self.current().kind, Kind::Table(columns) if cells > columns.len()) {
            self.fault("this row has more cells than the header; in a table, write \\lvert, \\rvert or \\mid for a bar in math".into());
        }
    }

    /// Ends the innermost node that Markdown opened. A `:::` inside it must have been closed.
    fn close_block(&mut self) -> Node {
        loop {
            match self.open.pop().expect("events are balanced") {
                (node, false) => return node,
                (node, true) => self.parser.problems.push(Problem::at(node.line, "this ::: block is never closed")),
            }
        }
    }

    fn end(&mut self) {
        let node = self.close_block();
        if let Kind::Footnote(name) = &node.kind {
            if let Some(first) = self.parser.footnotes.insert(name.clone(), node.clone()) {
                self.fault(format!("the footnote [^{name}] is already defined on line {}", first.line));
            }
            return;
        }
        divisions::append(self.current(), node);
    }

    fn flush_text(&mut self) {
        let text = std::mem::take(&mut self.text);
        if let Kind::CodeBlock(code) | Kind::RawLatex(code) | Kind::RawHtml(code) = &mut self.current().kind {
            return *code += &text;
        }
        for (position, piece) in text.split(INLINE_MARK).enumerate().filter(|(_, piece)| !piece.is_empty()) {
            match self.marker(piece).filter(|_| position % 2 == 1) {
                Some(Marker::Inline(kind)) => self.add(kind),
                Some(Marker::Attributes(attributes)) => {
                    self.attach(attributes).unwrap_or_else(|message| self.fault(message))
                }
                _ => self.add(Kind::Text(piece.to_owned())),
            }
            self.line += piece.matches('\n').count();
        }
    }

    fn marker(&self, index: &str) -> Option<Marker> {
        self.markers.get(index.trim().parse::<usize>().ok()?).cloned()
    }

    /// Gives attributes to the heading that they end, the image or formula that they follow, or
    /// the caption that they end.
    fn attach(&mut self, mut attributes: Attributes) -> Result<(), String> {
        let parent = &mut self.open.last_mut().expect("the root stays open").0;
        if let Some(Node { kind: Kind::Text(text), .. }) = parent.children.last_mut() {
            text.truncate(text.trim_end().len());
        }
        parent.children.pop_if(|node| node.kind == Kind::Text(String::new()));
        let is_caption = divisions::is_caption(parent);
        if let Kind::Heading { numbered, begins_appendix, .. } = &mut parent.kind {
            *numbered = !(attributes.take_class("unnumbered") || attributes.take_class("-"));
            *begins_appendix = attributes.take_class("appendix");
        } else if !is_caption {
            return match parent.children.last_mut() {
                Some(Node { kind: Kind::Image { width, .. }, id, .. }) => {
                    let percent = |text: String| text.strip_suffix('%').and_then(|n| n.parse().ok()).filter(|n| (1..=100).contains(n));
                    *width = attributes.take_value("width").map(|text| percent(text).ok_or("width must be a percentage, such as 60%")).transpose()?;
                    attributes.finish().map(|found| *id = found)
                }
                Some(Node { kind: Kind::Formula(index), id, .. }) => {
                    *id = attributes.finish()?;
                    self.parser.math.label(*index, id.clone())
                }
                _ => Err("attributes go after a heading, an image, a $$ formula or a table's caption; for a brace as text, write \\{".into()),
            };
        }
        attributes.finish().map(|id| parent.id = id)
    }

    fn take_html(&mut self, html: &str) {
        let marker = html.strip_prefix(BLOCK_MARK).and_then(|rest| self.marker(rest.strip_suffix("-->")?));
        let result = match marker {
            Some(Marker::Open(attributes)) => {
                let line = self.line;
                let division = divisions::open(attributes, line, |name| self.parser.parse(name, line));
                self.open.push((division.clone().unwrap_or_else(|_| Node::new(Kind::Group, line)), true));
                division.map(drop)
            }
            Some(Marker::Close) => match self.open.pop_if(|(_, is_division)| *is_division) {
                Some((node, _)) => {
                    divisions::append(self.current(), node);
                    Ok(())
                }
                None => Err("this ::: closes nothing".into()),
            },
            Some(Marker::Directive(words)) => {
                self.parser.directive(&words, self.line).map(|nodes| self.current().children.extend(nodes))
            }
            Some(Marker::Definition(line)) => self.parser.math.define(&line, self.line),
            _ if html.starts_with("<!--") && html.find("-->") == Some(html.len() - 3) => Ok(()),
            _ => Err(format!(
                "`{}`: HTML would be missing from the PDF; use a ```{{=html}} block, or write \\<",
                excerpt(html)
            )),
        };
        result.unwrap_or_else(|message| self.fault(message));
    }
}
