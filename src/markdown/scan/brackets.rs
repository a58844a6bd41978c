//! Citations, cross-references, footnotes and spans.

use std::ops::Range;

use super::{Marker, Scanner, Taken};
use crate::markdown::attributes::Attributes;
use crate::markdown::divisions;
use crate::markdown::tree::{Kind, Node, ReferenceForm, Style, is_cross_reference};

const LONGEST_CITATION: usize = 2000;

/// One work or target in a bracket. The ranges are of the scanner's rest.
struct Citation<'s> {
    key: &'s str,
    is_bare: bool,
    prefix: Range<usize>,
    suffix: Range<usize>,
}

impl<'s> Scanner<'s, '_, '_> {
    fn closer(&self, from: usize) -> Option<usize> {
        self.search.partner(self.at + from).map(|end| end - self.at)
    }

    pub(super) fn bracket(&mut self) -> Taken {
        if self.rest().starts_with(']') {
            return Ok(self.address());
        }
        let Some(end) = self.closer(0) else { return Ok(false) };
        let after = &self.rest()[end + 1..];
        if let Some(name) =
            self.rest()[..end].strip_prefix("[^").filter(|name| name.len() < 200 && !name.contains(['[', '\n']))
        {
            if after.starts_with(':') && self.starts_line() {
                self.copy(end + 2);
                return Ok(true);
            }
            return self.node(Node::new(Kind::Footnote(name.to_lowercase()), 0), end + 1);
        }
        if after.starts_with('(') || self.before().ends_with(['!', ']']) && !self.rest().starts_with("[@") {
            return Ok(false);
        }
        if let Some((attributes, length)) = self.attributes_at(end + 1) {
            let children = self.inner(1..end);
            return self.span(attributes, children, length);
        }
        match self.cited(1..end) {
            Some(works) => {
                let nodes = self.citation(&works);
                self.inline(Marker::Nodes(nodes), end + 1)
            }
            None => Ok(false),
        }
    }

    /// Nothing in a link's address is markup, but it may hold a variable.
    fn address(&mut self) -> bool {
        let end = if self.rest().starts_with("](") { self.closer(1) } else { None };
        let end = end.filter(|&end| self.find("{{<", 0).is_none_or(|variable| variable > end));
        let is_address = |end: &usize| {
            let inside = self.rest()[2..*end].trim_start();
            inside.starts_with('<')
                || inside
                    .split_once(char::is_whitespace)
                    .is_none_or(|(_, title)| title.trim_start().starts_with(['"', '\'']))
        };
        end.filter(is_address).inspect(|end| self.copy(end + 1)).is_some()
    }

    pub(super) fn span(&mut self, mut attributes: Attributes, children: Vec<Node>, length: usize) -> Taken {
        let styles = [("smallcaps", Style::SmallCaps), ("underline", Style::Underline), ("ul", Style::Underline)];
        let style =
            styles.into_iter().find(|(class, _)| attributes.take_class(class)).map(|(_, style)| Kind::Styled(style));
        let kind = style.or_else(|| divisions::visibility(&mut attributes)).unwrap_or(Kind::Group);
        let id = attributes.finish(self.line(), &mut self.parser.ignored);
        self.node(Node { id, ..Node::around(kind, children) }, length)
    }

    pub(super) fn inline_footnote(&mut self) -> Taken {
        match self.closer(1).filter(|&end| !self.rest()[end + 1..].starts_with('(')) {
            Some(end) => self.footnote(2..end, end + 1),
            None => self.raised_or_struck(),
        }
    }

    pub(super) fn footnote(&mut self, text: Range<usize>, length: usize) -> Taken {
        let note = Node::around(Kind::Group, vec![Node::around(Kind::Paragraph, self.inner(text))]);
        // A name that the author gives has no bracket in it.
        let name = format!("[{}", self.parser.footnotes.len());
        self.parser.footnotes.insert(name.clone(), note);
        self.node(Node::new(Kind::Footnote(name), 0), length)
    }

    /// `@key` within a sentence, perhaps with a place in brackets after it.
    pub(super) fn mention(&mut self) -> Taken {
        let cited = if may_cite_after(self.before()) { key(&self.paragraph()[1..]) } else { None };
        let Some((key, length)) = cited else {
            return Ok(false);
        };
        let line = self.line();
        let mut length = length + 1;
        if let Some(number) = self.parser.examples.get(key) {
            return self.node(Node::text(number.to_string()), length);
        }
        let is_bare = self
            .before()
            .strip_suffix('-')
            .is_some_and(|before| before.is_empty() || before.ends_with([' ', '\n', '(']));
        if is_bare {
            self.out.text.pop();
        }
        let pointer = self.pointer(key, is_bare);
        if matches!(pointer.kind, Kind::Reference { .. }) {
            return self.node(pointer, length);
        }
        let mut nodes = if is_bare {
            Vec::new()
        } else {
            vec![Node::new(Kind::Authors(key.to_owned()), line), Node::text("\u{A0}")]
        };
        nodes.extend([Node::text("["), pointer]);
        let open = length + usize::from(self.rest()[length..].starts_with([' ', '\n']));
        let is_place = |&end: &usize| {
            let inside = &self.rest()[open..end];
            let after = &self.rest()[end + 1..];
            inside.starts_with('[')
                && inside.len() < LONGEST_CITATION
                && !inside.contains('@')
                && !inside.starts_with("[^")
                && !after.starts_with(['(', '[', '{'])
        };
        if let Some(end) = self.closer(open).filter(is_place) {
            nodes.push(Node::text(", "));
            nodes.extend(self.inner(open + 1..end));
            length = end + 1;
        }
        nodes.push(Node::text("]"));
        self.inline(Marker::Nodes(nodes), length)
    }

    /// pandoc-xnos writes a bare number as `{@eq:name}`.
    pub(super) fn braced_reference(&mut self) -> Taken {
        match key(&self.rest()[2..])
            .filter(|&(key, length)| key.contains(':') && self.rest()[2 + length..].starts_with('}'))
        {
            Some((key, length)) if is_cross_reference(key) => self.node(self.pointer(key, true), length + 3),
            _ => Ok(false),
        }
    }

    fn pointer(&self, key: &str, is_bare: bool) -> Node {
        let kind = if (is_cross_reference(key) || self.parser.ids.contains(key)) && !self.parser.library.has(key) {
            Kind::Reference {
                id: key.to_owned(),
                form: if is_bare { ReferenceForm::Bare } else { ReferenceForm::Named },
            }
        } else {
            Kind::Cite(key.to_owned())
        };
        Node::new(kind, self.line())
    }

    /// The parts of `see @a, p. 3; @b`.
    fn cited(&mut self, inside: Range<usize>) -> Option<Vec<Citation<'s>>> {
        self.find("@", 0).filter(|&first| first < inside.end && inside.len() < LONGEST_CITATION)?;
        let mut works: Vec<Citation> = Vec::new();
        let mut start = inside.start;
        for item in self.rest()[inside].split(';') {
            let end = start + item.len();
            let keys =
                item.match_indices('@').filter(|&(at, _)| may_cite_after(&item[..at]) && !item[..at].ends_with('\\'));
            let keys: Vec<_> = keys.filter_map(|(at, _)| Some((at, key(&item[at + 1..])?))).collect();
            if keys.is_empty() {
                works.last_mut()?.suffix.end = end;
            }
            // Writers often put a comma between keys, where a semicolon is due.
            let mut from = start;
            for (position, &(at, (key, length))) in keys.iter().enumerate() {
                let is_bare = item[..at].ends_with('-');
                let stop = keys
                    .get(position + 1)
                    .map_or(end, |&(next, _)| start + next - usize::from(item[..next].ends_with('-')));
                works.push(Citation {
                    key,
                    is_bare,
                    prefix: from..start + at - usize::from(is_bare),
                    suffix: start + at + 1 + length..stop,
                });
                from = stop;
            }
            start = end + 1;
        }
        Some(works)
    }

    fn citation(&mut self, works: &[Citation]) -> Vec<Node> {
        let rest = self.rest();
        let trimmed = |range: &Range<usize>| {
            let text = rest.get(range.clone()).unwrap_or_default().trim_start_matches([',', ' ', '\n']);
            let start = range.end - text.len();
            let text = text.trim_end_matches([',', ' ', '\n']);
            // Pandoc lets braces mark a place in the work.
            let braces = usize::from(text.starts_with('{') && text.find('}') == Some(text.len() - 1));
            start + braces..start + text.len() - braces
        };
        let mut items = Vec::new();
        for work in works {
            let prefix = trimmed(&work.prefix);
            let suffix = trimmed(&work.suffix);
            let mut pointer = self.pointer(work.key, work.is_bare);
            let mut item = Vec::new();
            if !prefix.is_empty() {
                item = [self.inner(prefix), vec![Node::text(" ")]].concat();
                // In Quarto, what stands before a reference replaces its name.
                if let Kind::Reference { form, .. } = &mut pointer.kind
                    && rest[work.prefix.clone()].trim_start().starts_with(char::is_uppercase)
                {
                    *form = ReferenceForm::Bare;
                }
            }
            item.push(pointer);
            if !suffix.is_empty() {
                item.push(Node::text(", "));
                item.extend(self.inner(suffix));
            }
            items.push(item);
        }
        let cites = items.iter().flatten().any(|node| matches!(node.kind, Kind::Cite(_)));
        let separator = if works.iter().all(|work| trimmed(&work.suffix).is_empty()) { ", " } else { "; " };
        let nodes = items.join(&Node::text(separator));
        if cites { [vec![Node::text("[")], nodes, vec![Node::text("]")]].concat() } else { nodes }
    }
}

/// Not in an e-mail address or a URL.
fn may_cite_after(before: &str) -> bool {
    !before.ends_with(|c: char| c.is_alphanumeric() || c == '/')
}

/// The key that a text begins with, and its length as written. Punctuation belongs to it only between letters.
pub(super) fn key(text: &str) -> Option<(&str, usize)> {
    let text = &text[..text.floor_char_boundary(300)];
    if let Some((key, _)) = text.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        return (!key.is_empty()).then_some((key, key.len() + 2));
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_:.-+/&".contains(c)).unwrap_or(text.len());
    let key = text[..end].split("--").next().unwrap_or_default().trim_end_matches(|c: char| !c.is_alphanumeric());
    (!key.is_empty()).then_some((key, key.len()))
}
