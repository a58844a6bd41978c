//! Finds the syntax that pulldown-cmark lacks or reads otherwise than Pandoc, and puts a marker in its place.
//!
//! This runs on the source, where a backslash still shows what the author escaped, and before blocks are
//! parsed, so that no line of a formula can be taken for a list or a heading. Code is passed over.

mod brackets;
mod floats;
mod formulas;
mod search;
mod tags;
mod tex;

use std::collections::BTreeMap;
use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Tag};

use super::attributes::Attributes;
use super::lines::Lines;
use super::marker::{INLINE_MARK, Marker, block_mark};
use super::parser::Parser;
use super::tree::{Kind, Node, Style};
use crate::support::error::Problem;
use crate::support::wording::excerpt;
use search::Finder;

pub const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_DEFINITION_LIST)
    .union(Options::ENABLE_SMART_PUNCTUATION);
/// A fault may cost a search of its whole paragraph, so the scan gives up after so many.
const MAX_FAULTS: usize = 100;
const LONGEST_ATTRIBUTES: usize = 1000;

/// Whether something was taken, or a fault.
type Taken = Result<bool, String>;

struct Scanner<'s, 'p, 'a> {
    parser: &'p mut Parser<'a>,
    source: &'s str,
    numbers: &'s [usize],
    search: Finder<'s>,
    tables: Vec<Range<usize>>,
    /// The place in the source, and how many line ends lie before it.
    at: usize,
    row: usize,
    out: Lines,
}

pub fn mark(mut lines: Lines, parser: &mut Parser) -> Lines {
    let source = std::mem::take(&mut lines.text);
    let numbers = std::mem::take(&mut lines.numbers);
    parser.problems.append(&mut lines.problems);
    parser.examples.append(&mut lines.examples);
    let (literals, tables) = survey(&source, &numbers, parser);
    lines.numbers.extend(numbers.first());
    let mut scanner = Scanner {
        parser,
        source: &source,
        numbers: &numbers,
        search: Finder::new(&source),
        tables,
        at: 0,
        row: 0,
        out: lines,
    };

    let mut literals = literals.into_iter().peekable();
    while let Some(next) = scanner.rest().chars().next()
        && scanner.parser.problems.len() < MAX_FAULTS
    {
        while literals.next_if(|range| range.end <= scanner.at).is_some() {}
        if let Some(range) = literals.peek().filter(|range| range.start <= scanner.at) {
            scanner.copy(range.end - scanner.at);
            continue;
        }
        match scanner.extension(next) {
            Ok(true) => {}
            Ok(false) => scanner.copy(next.len_utf8()),
            Err(message) => {
                let shown = excerpt(scanner.line_rest());
                scanner.parser.problems.push(Problem::at(scanner.line(), format!("`{shown}`: {message}")));
                scanner.skip(scanner.rest().len() - scanner.rest()[next.len_utf8()..].trim_start_matches(next).len());
            }
        }
    }
    scanner.out
}

/// Where the text is literal and where it has pipe tables. It also tells the parser what `[name]` and `@name` may point to.
fn survey(source: &str, numbers: &[usize], parser: &mut Parser) -> (Vec<Range<usize>>, Vec<Range<usize>>) {
    let line_ends: Vec<usize> = memchr::memchr_iter(b'\n', source.as_bytes()).collect();
    let options = OPTIONS.union(Options::ENABLE_MATH);
    // These will be markers that end on their own line, as a rule does.
    let as_rule = |line: &str| {
        let content = line.trim_start_matches([' ', '\t', '>']).trim_end_matches('\n');
        let is_tag = ["<div", "</div", "<center", "</center", "<details", "</details"]
            .iter()
            .any(|tag| content.starts_with(tag));
        let is_fence = content.starts_with(":::") || is_tag && content.find('>') == Some(content.len() - 1);
        if is_fence { line.replacen(content, &"_".repeat(content.len()), 1) } else { line.to_owned() }
    };
    let surveyed: String = source.split_inclusive('\n').map(as_rule).collect();
    let mut events = pulldown_cmark::Parser::new_ext(&surveyed, options).into_offset_iter();
    let mut literals = Vec::new();
    let mut tables = Vec::new();
    for (event, range) in &mut events {
        match event {
            Event::Code(_)
            | Event::Start(Tag::CodeBlock(_) | Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }) => {
                literals.push(range)
            }
            Event::Start(Tag::Table(_)) => tables.push(range),
            Event::Start(Tag::Heading { .. }) => {
                let title = source[range.clone()].lines().next().unwrap_or_default().trim_matches(['#', ' ']);
                let title =
                    title.strip_suffix('}').and_then(|title| title.rsplit_once(" {")).map_or(title, |(title, _)| title);
                let line = numbers[line_ends.partition_point(|&end| end < range.start)];
                parser
                    .links
                    .entry(title.trim().to_lowercase())
                    .or_insert((format!("#{INLINE_MARK}{line}"), String::new()));
            }
            _ => {}
        }
    }
    let after_marks = source
        .match_indices('#')
        .filter(|&(at, _)| source[..at].ends_with(['{', ' ']))
        .map(|(at, _)| &source[at + 1..]);
    parser.ids.extend(after_marks.filter_map(brackets::key).map(|(id, _)| id.to_owned()));
    let mut defined = BTreeMap::new();
    for (name, link) in events.reference_definitions().iter() {
        literals.push(link.span.clone());
        defined
            .insert(name.to_lowercase(), (link.dest.to_string(), link.title.as_deref().unwrap_or_default().to_owned()));
    }
    parser.links.append(&mut defined);
    literals.sort_by_key(|range| range.start);
    (literals, tables)
}

impl<'s> Scanner<'s, '_, '_> {
    fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    fn before(&self) -> &'s str {
        &self.source[..self.at]
    }

    fn line(&self) -> usize {
        self.numbers[self.row.min(self.numbers.len() - 1)]
    }

    /// How far on the next `needle` is, after `from` bytes and within the paragraph.
    fn find(&mut self, needle: &str, from: usize) -> Option<usize> {
        Some(self.search.next(needle, self.at + from) - self.at).filter(|&found| found < self.paragraph().len())
    }

    fn line_rest(&mut self) -> &'s str {
        &self.source[self.at..self.search.next("\n", self.at)]
    }

    fn paragraph(&self) -> &'s str {
        &self.source[self.at..self.search.paragraph_end(self.at)]
    }

    /// The indentation and quotation marks of this line.
    fn margin(&self) -> &'s str {
        let line = &self.source[self.search.line_start(self.row)..];
        &line[..line.bytes().take(200).take_while(|byte| b" \t>".contains(byte)).count()]
    }

    fn starts_line(&self) -> bool {
        self.search.line_start(self.row) + self.margin().len() >= self.at
    }

    fn ends_line(&self, length: usize) -> bool {
        self.rest()[length..].trim_start_matches([' ', '\t']).starts_with('\n')
    }

    /// Some of the source without the quotation marks that its later lines have.
    fn unquoted(&self, text: &str) -> String {
        let depth = self.margin().matches('>').count();
        let unquote = |line| (0..depth).fold(line, |line: &str, _| line.trim_start().strip_prefix('>').unwrap_or(line));
        text.split('\n')
            .enumerate()
            .map(|(row, line)| if row == 0 { line } else { unquote(line) })
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn skip(&mut self, length: usize) {
        self.row += self.rest()[..length].matches('\n').count();
        self.at += length;
    }

    fn copy(&mut self, length: usize) {
        for piece in self.rest()[..length].split_inclusive('\n') {
            self.out.text += piece;
            self.skip(piece.len());
            if piece.ends_with('\n') {
                self.out.numbers.push(self.line());
            }
        }
    }

    fn inline(&mut self, marker: Marker, length: usize) -> Taken {
        self.out.text += &format!("{INLINE_MARK}{}{INLINE_MARK}", self.out.markers.len());
        self.out.markers.push(marker);
        self.skip(length);
        Ok(true)
    }

    fn node(&mut self, node: Node, length: usize) -> Taken {
        self.inline(Marker::Nodes(vec![Node { line: self.line(), ..node }]), length)
    }

    /// Gives the marker a line of its own.
    fn block(&mut self, marker: Marker, length: usize) -> Taken {
        let new_line = format!("\n{}", self.margin());
        let before = !self.starts_line();
        let after = !self.ends_line(length);
        let mark = block_mark(self.out.markers.len());
        self.out.text.extend([if before { &new_line } else { "" }, &mark, if after { &new_line } else { "" }]);
        self.out.numbers.extend(before.then(|| self.line()));
        self.out.markers.push(marker);
        self.skip(length);
        self.out.numbers.extend(after.then(|| self.line()));
        Ok(true)
    }

    /// For a comment or a definition, which prints nothing.
    fn vanish(&mut self, length: usize) -> Taken {
        let nothing = Marker::Nodes(Vec::new());
        if self.starts_line() && self.ends_line(length) {
            self.block(nothing, length)
        } else {
            self.inline(nothing, length)
        }
    }

    /// Parses a stretch of the rest by itself.
    fn inner(&mut self, range: Range<usize>) -> Vec<Node> {
        let text = self.unquoted(&self.rest()[range]);
        let line = self.line();
        self.parser.inline(&text, line)
    }

    fn extension(&mut self, next: char) -> Taken {
        match next {
            '$' => self.dollar(),
            '\\' => self.backslash(),
            '[' | ']' => self.bracket(),
            '@' => self.mention(),
            '<' => self.tag(),
            '^' if self.rest().starts_with("^[") => self.inline_footnote(),
            '^' | '~' => self.raised_or_struck(),
            '{' if self.rest().starts_with("{{<") => self.shortcode(),
            '{' if self.rest().starts_with("{@") => self.braced_reference(),
            '{' if self.rest().starts_with("{\\") => self.tex_group(),
            '{' => self.attributes(),
            ':' if self.rest().starts_with(":::") && self.starts_line() => {
                let line = self.line_rest();
                let inside = line.trim_matches([':', ' ', '\t']);
                let attributes =
                    inside.strip_suffix('}').map_or(inside.to_owned(), |inside| inside.replacen('{', " ", 1));
                self.block(
                    if inside.is_empty() { Marker::Close } else { Marker::Open(Attributes::parse(&attributes)) },
                    line.len(),
                )
            }
            // `Parser::inline` puts this pair first.
            INLINE_MARK if self.at == 0 && self.parser.is_inline => {
                self.inline(Marker::Nodes(Vec::new()), next.len_utf8())
            }
            INLINE_MARK => Err("the character U+2E3F cannot be typeset".into()),
            _ => Ok(false),
        }
    }

    fn raised_or_struck(&mut self) -> Taken {
        let (mark, style) = match self.rest().as_bytes() {
            [b'~', b'~', ..] => ("~~", Style::Strikeout),
            [b'~', ..] => ("~", Style::Subscript),
            _ => ("^", Style::Superscript),
        };
        let Some(end) = self.find(mark, mark.len()) else { return Ok(false) };
        let inside = &self.rest()[mark.len()..end];
        let after = &self.rest()[end + mark.len()..];
        let is_spaced = match style {
            Style::Strikeout => inside.trim() != inside,
            _ => inside.replace("\\ ", "").contains(char::is_whitespace),
        };
        // Neither x^2+y^2 nor A.~B.~Name has a script in it.
        let is_chance = style != Style::Strikeout
            && after.starts_with(char::is_alphanumeric)
            && !inside.chars().all(char::is_alphanumeric);
        if inside.is_empty() || is_spaced || is_chance {
            return Ok(false);
        }
        let children = self.inner(mark.len()..end);
        self.node(Node::around(Kind::Styled(style), children), end + mark.len())
    }

    fn shortcode(&mut self) -> Taken {
        let end = self.find(">}}", 3).filter(|&end| end < self.line_rest().len());
        let end = end.ok_or("this shortcode is not closed with >}} on its line")?;
        let words = self.rest()[3..end].split_whitespace().collect::<Vec<_>>().join(" ");
        match words.split_once(' ') {
            Some(("var" | "meta", expression)) => {
                let value = match self.parser.facts.evaluate(expression)? {
                    // The paper must build before a deposit can reserve its DOI.
                    value if value.is_empty() && expression == "doi" => "(DOI to be assigned)".to_owned(),
                    value if value.is_empty() => return Err("this has no value".into()),
                    value => value.replace('\n', " "),
                };
                // Escaping every sign keeps the value from being read as Markdown, and lets it stand in an address.
                self.out.text.extend(
                    value.chars().flat_map(|c| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c])),
                );
                self.skip(end + 3);
                Ok(true)
            }
            _ if self.starts_line() && self.ends_line(end + 3) => self.block(Marker::Directive(words), end + 3),
            _ => Err("within a line, only {{< var ... >}} and {{< meta ... >}} are known".into()),
        }
    }

    /// The attributes that begin `from` bytes on, and where they end.
    fn attributes_at(&self, from: usize) -> Option<(Attributes, usize)> {
        let end = self.search.partner(self.at + from)? - self.at;
        if !self.rest()[from..].starts_with('{') {
            return None;
        }
        let inside = &self.rest()[from + 1..end];
        (inside.len() < LONGEST_ATTRIBUTES && Attributes::are_spelt(inside))
            .then(|| (Attributes::parse(inside), end + 1))
    }

    fn attributes(&mut self) -> Taken {
        if self.before().ends_with('`')
            && self.rest().starts_with("{=")
            && let Some(end) = self.find("}", 0)
        {
            return self
                .inline(Marker::Attributes(Attributes::parse(&format!("raw{}", &self.rest()[1..end]))), end + 1);
        }
        let Some((attributes, end)) = self.attributes_at(0) else { return Ok(false) };
        let is_named = attributes.id.is_some() || !attributes.classes.is_empty();
        if is_named || self.before().ends_with([')', ']', '`']) {
            self.inline(Marker::Attributes(attributes), end)
        } else {
            Ok(false)
        }
    }
}
