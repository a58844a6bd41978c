//! Finds the syntax that pulldown-cmark lacks, and puts a marker in its place.
//!
//! This runs on the source, where a backslash still shows what the author escaped. Code and math
//! are passed over, and every line keeps its number.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use super::attributes::Attributes;
use super::tree::{Cited, Kind, is_cross_reference};
use crate::error::Problem;
use crate::wording::excerpt;

pub const OPTIONS: Options = Options::ENABLE_MATH
    .union(Options::ENABLE_TABLES)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_SMART_PUNCTUATION);

/// Around the index of a marker within text. A marker on a line of its own is an HTML comment.
pub const INLINE_MARK: char = '\u{E000}';
pub const BLOCK_MARK: &str = "<!--c5cert:";

#[derive(Clone)]
pub enum Marker {
    Inline(Kind),
    Attributes(Attributes),
    Open(Attributes),
    Close,
    /// The words of a shortcode that stands alone.
    Directive(String),
    Definition(String),
}

#[derive(Default)]
pub struct Marked {
    pub text: String,
    pub markers: Vec<Marker>,
    pub problems: Vec<Problem>,
}

/// `evaluate` gives the value of a `var` or `meta` shortcode.
pub fn mark(source: &str, first_line: usize, evaluate: &dyn Fn(&str) -> Result<String, String>) -> Marked {
    let mut marked = Marked::default();
    let mut literals = literal_ranges(source).into_iter().peekable();
    let (mut at, mut line) = (0, first_line);
    while let Some(next) = source[at..].chars().next() {
        while literals.next_if(|range| range.end <= at).is_some() {}
        let (before, rest) = source.split_at(at);
        let length = match literals.peek().filter(|range| range.start <= at) {
            Some(range) => marked.copy(&source[at..range.end]),
            None => marked
                .extension(before, rest, evaluate)
                .unwrap_or_else(|(length, message)| {
                    marked.problems.push(Problem::at(line, message));
                    Some(marked.copy(&rest[..length]))
                })
                .unwrap_or_else(|| marked.copy(&rest[..next.len_utf8()])),
        };
        line += rest[..length].matches('\n').count();
        at += length;
    }
    marked
}

fn literal_ranges(source: &str) -> Vec<Range<usize>> {
    let is_literal = |event: &Event| {
        matches!(
            event,
            Event::Code(_)
                | Event::InlineMath(_)
                | Event::DisplayMath(_)
                | Event::InlineHtml(_)
                | Event::FootnoteReference(_)
                | Event::Start(
                    Tag::CodeBlock(_)
                        | Tag::HtmlBlock
                        | Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }
                )
        )
    };
    let mut ranges: Vec<_> = Parser::new_ext(source, OPTIONS)
        .into_offset_iter()
        .filter(|(event, _)| is_literal(event))
        .map(|(_, range)| range)
        .collect();
    ranges.sort_by_key(|range| range.start);
    ranges
}

/// The length that was taken, if any; or a fault, with the length to pass over.
type Taken = Result<Option<usize>, (usize, String)>;

impl Marked {
    fn copy(&mut self, text: &str) -> usize {
        self.text += text;
        text.len()
    }

    /// Line ends within `source` are kept inside the marker.
    fn inline(&mut self, marker: Marker, source: &str) -> Taken {
        self.text +=
            &format!("{INLINE_MARK}{}{}{INLINE_MARK}", self.markers.len(), "\n".repeat(source.matches('\n').count()));
        self.markers.push(marker);
        Ok(Some(source.len()))
    }

    fn block(&mut self, marker: Marker, source: &str) -> Taken {
        self.text += &format!("{BLOCK_MARK}{}-->", self.markers.len());
        self.markers.push(marker);
        Ok(Some(source.len()))
    }

    fn extension(&mut self, before: &str, rest: &str, evaluate: &dyn Fn(&str) -> Result<String, String>) -> Taken {
        if !rest.starts_with([':', '\\', '{', '[', '@', '$', '^', INLINE_MARK]) {
            return Ok(None);
        }
        let line = rest.lines().next().unwrap_or_default();
        let line_so_far = before.rsplit('\n').next().unwrap_or_default();
        let starts_line = line_so_far.trim_matches([' ', '\t', '>']).is_empty();
        let fault = |length: usize, message: &str| Err((length, format!("`{}`: {message}", excerpt(line))));
        match line.as_bytes() {
            [b':', b':', b':', ..] if starts_line => match line.trim_matches([':', ' ', '{', '}']) {
                "" => self.block(Marker::Close, line),
                attributes => self.block(Marker::Open(Attributes::parse(attributes)), line),
            },
            [b'\\', ..] if starts_line && super::math::is_definition(line) => {
                self.block(Marker::Definition(line.to_owned()), line)
            }
            [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => Ok(Some(self.copy(&line[..2]))),
            [b'\\', letter, ..] if letter.is_ascii_alphabetic() => fault(
                1,
                "a TeX command outside math; use Markdown, $...$ or a ```{=latex} block, or \\\\ for a backslash",
            ),
            [b'{', b'{', b'<', ..] => {
                let Some(end) = line.find(">}}") else {
                    return fault(3, "this shortcode is not closed with >}} on its line");
                };
                let (words, whole) = (tidy(&line[3..end]), &line[..end + 3]);
                match words.split_once(' ') {
                    Some(("var" | "meta", expression)) => {
                        let value = evaluate(expression.trim())
                            .map_err(|reason| (whole.len(), format!("`{}`: {reason}", excerpt(whole))))?;
                        // Escaping every sign keeps the value from being read as Markdown.
                        self.text.extend(
                            value
                                .replace('\n', " ")
                                .chars()
                                .flat_map(|c| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c])),
                        );
                        Ok(Some(whole.len()))
                    }
                    _ if starts_line && line.trim_end() == whole => self.block(Marker::Directive(words.clone()), line),
                    _ => fault(whole.len(), "within a line, only {{< var ... >}} and {{< meta ... >}} are known"),
                }
            }
            [b'{', first, ..]
                if b"#.".contains(first)
                    || line.starts_with("{-}")
                    || before.ends_with(')') && line.starts_with("{width") =>
            {
                match line.find('}') {
                    Some(end) => self.inline(Marker::Attributes(Attributes::parse(&line[1..end])), &line[..=end]),
                    None => Ok(None),
                }
            }
            [b'[', b'^', ..] if !(starts_line && line.contains("]:")) => fault(2, "this footnote has no definition"),
            [b'^', b'[', ..] => {
                fault(2, "inline footnotes are not read; write [^name] here, and `[^name]: text` below")
            }
            [b'[', ..] => match bracketed_citation(rest) {
                Some((kind, length)) => self.inline(Marker::Inline(kind), &rest[..length]),
                None => Ok(None),
            },
            [b'@', ..] if may_cite_after(before) && !key(&line[1..]).is_empty() => {
                let key = key(&line[1..]);
                self.inline(Marker::Inline(mention(key)), &line[..=key.len()])
            }
            [b'$', b'$', ..] => {
                fault(2, "this formula is not closed; look for a blank line or an unbalanced brace in it")
            }
            // A price, or a dollar sign on its own, is text.
            [b'$', next, ..]
                if !(next.is_ascii_digit() || *next == b' ')
                    || line[1..].split('$').next().is_some_and(|run| run.contains(['{', '\\'])) =>
            {
                fault(1, "this formula is not closed, or a brace in it is not; for a dollar sign, write \\$")
            }
            _ if line.starts_with(INLINE_MARK) => {
                fault(INLINE_MARK.len_utf8(), "the private character U+E000 cannot be typeset")
            }
            _ => Ok(None),
        }
    }
}

/// With one plain space between words.
fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Not in an e-mail address or a URL.
fn may_cite_after(before: &str) -> bool {
    !before.ends_with(|c: char| c.is_alphanumeric() || c == '/')
}

/// Punctuation belongs to a key only between letters.
fn key(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_:.-+/".contains(c)).unwrap_or(text.len());
    text[..end].split("--").next().unwrap_or_default().trim_end_matches(|c: char| !c.is_alphanumeric())
}

fn mention(key: &str) -> Kind {
    if is_cross_reference(key) {
        return Kind::Reference(key.to_owned());
    }
    Kind::Citation {
        works: vec![Cited { key: key.to_owned(), prefix: String::new(), suffix: String::new() }],
        in_text: true,
    }
}

/// `[see @a, p. 3; @b]` or `[@sec-c]`, with its length.
fn bracketed_citation(text: &str) -> Option<(Kind, usize)> {
    let end = 1 + text[1..].find(['[', ']', '$', '`'])?;
    let inside = &text[1..end];
    if !text[end..].starts_with(']') || text[end + 1..].starts_with('(') || inside.contains("\n\n") {
        return None;
    }
    let cited = |item: &str| {
        let (prefix, rest) =
            item.split_once('@').filter(|(prefix, _)| may_cite_after(prefix) && !prefix.ends_with('\\'))?;
        let key = Some(key(rest)).filter(|key| !key.is_empty() && !rest.contains('@'))?;
        Some(Cited {
            key: key.to_owned(),
            prefix: tidy(prefix.trim_end_matches('-')),
            suffix: tidy(rest[key.len()..].trim_start_matches(',')),
        })
    };
    let works: Vec<Cited> = inside.split(';').map(cited).collect::<Option<_>>()?;
    let kind = match &works[..] {
        [only] if is_cross_reference(&only.key) && only.prefix.is_empty() && only.suffix.is_empty() => {
            mention(&only.key)
        }
        _ if works.iter().any(|work| is_cross_reference(&work.key)) => return None,
        _ => Kind::Citation { works, in_text: false },
    };
    Some((kind, end + 1))
}
