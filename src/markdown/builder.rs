//! Builds the tree from pulldown-cmark's events and our markers.

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Tag, TagEnd};

use super::attributes::Attributes;
use super::divisions;
use super::images::Image;
use super::lines::Lines;
use super::marker::{BLOCK_MARK, INLINE_MARK, Marker};
use super::numbering::Numbering;
use super::parser::Parser;
use super::tree::{Heading, Kind, Node, Style};
use crate::support::error::Problem;
use crate::support::wording::excerpt;

/// LaTeX gives up long before this, and the writers recurse.
const MAX_DEPTH: usize = 40;

/// The state of one text.
struct Builder<'a, 'b> {
    parser: &'a mut Parser<'b>,
    marked: &'a Lines,
    /// The nodes that are open, outermost first, each with whether `:::` opened it.
    open: Vec<(Node, bool)>,
    /// Text and HTML arrive in pieces.
    text: String,
    html: String,
    line: usize,
    appendix_is_next: bool,
}

/// Each event comes with its source and its line.
pub fn build<'e>(
    parser: &mut Parser,
    marked: &Lines,
    events: impl Iterator<Item = (Event<'e>, &'e str, usize)>,
) -> Vec<Node> {
    let open = vec![(Node::new(Kind::Group, 0), false)];
    let mut builder =
        Builder { parser, marked, open, text: String::new(), html: String::new(), line: 0, appendix_is_next: false };
    for (event, source, line) in events {
        builder.event(event, source, line);
        if builder.open.len() > MAX_DEPTH {
            builder.fault(format!("nested more than {MAX_DEPTH} deep"));
            return Vec::new();
        }
    }
    builder.close_block().children
}

impl Builder<'_, '_> {
    fn fault(&mut self, message: String) {
        self.parser.problems.push(Problem::at(self.line, message));
    }

    fn current(&mut self) -> &mut Node {
        &mut self.open.last_mut().expect("the root stays open").0
    }

    /// Whether this place is in neither edition.
    fn is_hidden(&self) -> bool {
        let is_within = |test: fn(&Kind) -> bool| self.open.iter().any(|(node, _)| test(&node.kind));
        is_within(|kind| matches!(kind, Kind::Only { in_print: false, .. }))
            && is_within(|kind| matches!(kind, Kind::Only { on_web: false, .. }))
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
        let is_code = matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_)));
        if is_code && (source.contains(INLINE_MARK) || source.contains(BLOCK_MARK)) {
            self.fault(
                "it is not clear whether this is code; put blank lines around it, and code between ``` lines".into(),
            );
        }
        match event {
            Event::Text(text) => self.text += &text,
            Event::SoftBreak => self.text.push('\n'),
            Event::Html(html) => self.html += &html,
            Event::InlineHtml(html) => self.take_html(&html),
            Event::Start(Tag::HtmlBlock) => {}
            Event::End(TagEnd::HtmlBlock) => {
                let html = std::mem::take(&mut self.html);
                self.take_html(html.trim());
            }
            Event::Start(tag) => self.start(tag, source),
            Event::End(_) => self.end(),
            Event::Code(code) => {
                let runs_r = code.starts_with("r ") && !self.parser.sources.manuscript.ends_with(".md");
                if runs_r || ["{r} ", "{python} ", "{julia} "].iter().any(|start| code.starts_with(start)) {
                    self.fault(format!("`{}`: c5cert runs no code; put its result here", excerpt(&code)));
                }
                self.add(Kind::Code(code.to_string()));
            }
            Event::FootnoteReference(name) => self.add(Kind::Footnote(name.to_lowercase())),
            Event::HardBreak => self.add(Kind::LineBreak),
            Event::Rule => self.add(Kind::Rule),
            _ => unreachable!("no other syntax is switched on"),
        }
    }

    fn start(&mut self, tag: Tag, source: &str) {
        let kind = match tag {
            Tag::Paragraph => Kind::Paragraph,
            Tag::Heading { level, .. } => Kind::Heading(Heading {
                begins_appendix: std::mem::take(&mut self.appendix_is_next),
                ..Heading::new(level as usize)
            }),
            Tag::BlockQuote(_) => Kind::Quote,
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => self.fenced(info.trim(), source),
            Tag::CodeBlock(_) => Kind::CodeBlock(String::new()),
            Tag::List(first) => Kind::List(first.map(Numbering::decimal)),
            Tag::Item => {
                self.label_item(source);
                Kind::Item
            }
            Tag::DefinitionList => Kind::Definitions,
            Tag::DefinitionListTitle => Kind::Term,
            Tag::DefinitionListDefinition => Kind::Definition,
            Tag::FootnoteDefinition(name) => Kind::Footnote(name.to_lowercase()),
            Tag::Table(alignments) => Kind::Table { alignments, has_head: true },
            Tag::TableHead | Tag::TableRow => {
                self.check_row(source);
                Kind::Row
            }
            Tag::TableCell => Kind::Cell,
            Tag::Emphasis => Kind::Styled(Style::Emphasis),
            Tag::Strong => Kind::Styled(Style::Strong),
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } if dest_url.matches(INLINE_MARK).count() > 1 => {
                self.fault("in this address, put a backslash before each @, $ and {".into());
                Kind::Group
            }
            Tag::Link { link_type, dest_url, title, .. } => {
                let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                Kind::Link { address: format!("{scheme}{dest_url}"), title: title.to_string() }
            }
            Tag::Image { dest_url, title, .. } => {
                Kind::Image(Image { source: dest_url.to_string(), title: title.to_string(), ..Image::default() })
            }
            _ => unreachable!("no other syntax is switched on"),
        };
        self.open.push((Node::new(kind, self.line), false));
    }

    fn fenced(&mut self, info: &str, source: &str) -> Kind {
        let inside = info.strip_prefix('{').unwrap_or_default().trim_end_matches('}').trim();
        if let Some(format) = inside.strip_prefix('=') {
            return self.raw(format, String::new());
        }
        let is_inert =
            ["eval: false", "eval=FALSE", "eval = FALSE", "eval=F"].iter().any(|option| source.contains(option));
        if inside.starts_with(char::is_alphabetic) && !is_inert {
            self.fault(format!(
                "c5cert runs no code chunks; put its result here, or write ```{{.{}}} for a listing",
                excerpt(inside)
            ));
        }
        Kind::CodeBlock(String::new())
    }

    fn raw(&mut self, format: &str, text: String) -> Kind {
        match format {
            "latex" | "tex" => Kind::RawLatex(text),
            "html" | "html5" => Kind::RawHtml(text),
            _ => {
                self.parser.notes.push(Problem::at(self.line, format!("text for `{format}` is in neither edition")));
                Kind::Only { in_print: false, on_web: false }
            }
        }
    }

    /// An item whose label is of another style begins another list.
    fn label_item(&mut self, source: &str) {
        let line = self.line;
        let written = self.marked.labels.get(&self.line);
        let list = self.current();
        let Kind::List(Some(numbering)) = list.kind else { return };
        let previous = if !list.children.is_empty() { Some(numbering) } else { None };
        let label = written.map(String::as_str).or(source.split_whitespace().next());
        let Some(own) = label.and_then(|label| Numbering::of(label, previous)) else { return };
        if previous.is_none() {
            list.kind = Kind::List(Some(own));
        } else if !own.is_like(numbering) && (label != Some("#.") || numbering.after != ".") {
            self.end();
            self.open.push((Node::new(Kind::List(Some(own)), line), false));
        }
    }

    /// pulldown-cmark drops the cells beyond the header's without a word.
    fn check_row(&mut self, source: &str) {
        let cells = source.trim().replace("\\|", "").trim_matches(['|', ' ']).split('|').count();
        if matches!(&self.current().kind, Kind::Table { alignments, .. } if cells > alignments.len()) {
            self.fault("this row has more cells than the header; for a bar in a cell, write \\|".into());
        }
    }

    /// Ends the innermost node that Markdown opened. A `:::` inside it must have been closed.
    fn close_block(&mut self) -> Node {
        loop {
            match self.open.pop().expect("events are balanced") {
                (node, false) => return node,
                (node, true) => self.parser.problems.push(Problem::at(node.line, "this block is never closed")),
            }
        }
    }

    fn end(&mut self) {
        let mut node = self.close_block();
        match &mut node.kind {
            Kind::Footnote(name) => {
                let name = name.clone();
                if let Some(first) = self.parser.footnotes.insert(name.clone(), node) {
                    self.fault(format!("the footnote [^{name}] is already defined on line {}", first.line));
                }
                return;
            }
            Kind::Table { has_head, .. }
                if node.children[0].children.iter().all(|cell| cell.children.is_empty()) && node.children.len() > 1 =>
            {
                *has_head = false;
                node.children.remove(0);
            }
            Kind::RawLatex(latex) => node = self.parser.raw_latex(std::mem::take(latex), node.line),
            _ => {}
        }
        divisions::append(self.current(), node);
    }

    fn flush_text(&mut self) {
        let text = std::mem::take(&mut self.text);
        if let Kind::CodeBlock(code) | Kind::RawLatex(code) | Kind::RawHtml(code) = &mut self.current().kind {
            return *code += &text;
        }
        for (position, piece) in text.split(INLINE_MARK).enumerate().filter(|(_, piece)| !piece.is_empty()) {
            let marker = if position % 2 == 1 { self.marker(piece) } else { None };
            match marker {
                Some(Marker::Nodes(nodes)) => self.current().children.extend(nodes),
                Some(Marker::Attributes(attributes)) => {
                    self.attach(attributes).unwrap_or_else(|message| self.fault(message))
                }
                _ => self.add(Kind::Text(piece.to_owned())),
            }
            self.line += piece.matches('\n').count();
        }
    }

    fn marker(&self, index: &str) -> Option<Marker> {
        self.marked.markers.get(index.parse::<usize>().ok()?).cloned()
    }

    /// Gives attributes to the image, formula, link or code that they follow, or to the heading or caption that they end.
    fn attach(&mut self, mut attributes: Attributes) -> Result<(), String> {
        if let Some(format) = attributes.take_value("raw") {
            let code = self.current().children.pop_if(|last| matches!(last.kind, Kind::Code(_)));
            let Some(Node { kind: Kind::Code(text), .. }) = code else { return Err("a format goes after code".into()) };
            let kind = self.raw(&format, text);
            self.add(kind);
            return Ok(());
        }
        let line = self.line;
        let parent = &mut self.open.last_mut().expect("the root stays open").0;
        let is_adjacent = matches!(
            parent.children.last(),
            Some(Node { kind: Kind::Image(_) | Kind::Link { .. } | Kind::Code(_), .. })
        );
        let is_for_parent = !is_adjacent && (matches!(parent.kind, Kind::Heading(_)) || divisions::is_caption(parent));
        let gap = parent.children.pop_if(|last| last.is_blank());
        let target = match parent.children.last_mut() {
            Some(Node { kind: Kind::Text(text), .. }) if is_for_parent => {
                text.truncate(text.trim_end().len());
                parent
            }
            _ if is_for_parent => parent,
            Some(last @ Node { kind: Kind::Image(_) | Kind::Formula(_) | Kind::Link { .. } | Kind::Code(_), .. }) => last,
            // A label in running text, or on the line after a heading.
            _ if attributes.classes.is_empty() && attributes.pairs.is_empty() => {
                parent.children.extend(gap);
                parent.children.push(Node { id: attributes.id, ..Node::new(Kind::Group, line) });
                return Ok(());
            }
            _ => return Err("attributes go after a heading, an image, a formula, a [span] or a table's caption; for a brace as text, write \\{".into()),
        };
        match &mut target.kind {
            Kind::Heading(heading) => {
                heading.is_numbered = !(attributes.take_class("unnumbered") | attributes.take_class("-"));
                heading.begins_appendix |= attributes.take_class("appendix");
            }
            Kind::Image(image) => image.take(&mut attributes)?,
            Kind::Formula(index) => self.parser.math.label(*index, attributes.id.clone())?,
            _ => {}
        }
        target.id = attributes.finish(line, &mut self.parser.ignored);
        Ok(())
    }

    fn take_html(&mut self, html: &str) {
        let line = self.line;
        match html.strip_prefix(BLOCK_MARK).and_then(|rest| self.marker(rest.strip_suffix("-->")?)) {
            Some(Marker::Open(attributes)) => self.open.push((divisions::open(attributes, line, self.parser), true)),
            Some(Marker::Close) => self.close_division(),
            // A file that is included here would count as a source, and be published.
            Some(Marker::Directive(_)) if self.is_hidden() => {}
            Some(Marker::Directive(words)) => match self.parser.directive(&words, line) {
                Ok(nodes) => self.current().children.extend(nodes),
                Err(message) => self.fault(message),
            },
            Some(Marker::Table(table)) => {
                let table = self.parser.table(&table, line);
                divisions::append(self.current(), table);
            }
            Some(Marker::Nodes(nodes)) => self.current().children.extend(nodes),
            Some(Marker::Appendix) => self.appendix_is_next = true,
            _ => self.fault(format!(
                "`{}`: this HTML would be missing from the PDF; use a ```{{=html}} block, or write \\<",
                excerpt(html)
            )),
        }
    }

    fn close_division(&mut self) {
        match self.open.pop_if(|(_, is_division)| *is_division) {
            Some((node, _)) => divisions::append(self.current(), divisions::close(node)),
            None => self.fault("this closes nothing".into()),
        }
    }
}
