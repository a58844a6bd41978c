//! TeX outside formulas: definitions, environments, and commands that both editions can honour.

use super::{Marker, Scanner, Taken};
use crate::latex::syntax::{command, group, option};
use crate::markdown::attributes::Attributes;
use crate::markdown::raw::DRAWINGS;
use crate::markdown::tex_text::{self, TexText};
use crate::markdown::tree::{Heading, Kind, Node, ReferenceForm, THEOREMS};
use crate::markdown::{macros, math};
use crate::support::error::Problem;

const ADVICE: &str = "use Markdown, $...$ or a ```{=latex} block, or \\\\ for a backslash";

impl Scanner<'_, '_, '_> {
    pub(super) fn backslash(&mut self) -> Taken {
        match self.rest().as_bytes()[1..] {
            [b'(' | b'[', ..] if self.escaped_bracket()? => Ok(true),
            [b'@', b'r', b'e', b'f', b'(', ..] if self.find(")", 0).is_some() => {
                let end = self.find(")", 0).unwrap_or_default();
                let id = self.rest()["\\@ref(".len()..end].to_owned();
                let form = if id.starts_with("eq:") { ReferenceForm::Bracketed } else { ReferenceForm::Bare };
                self.node(Node::new(Kind::Reference { id, form }, 0), end + 1)
            }
            [b' ', ..] if !self.ends_line(1) => self.node(Node::text("\u{A0}"), 2),
            [sign, ..] if sign.is_ascii_punctuation() => {
                if let Some(length) = self.accent_length() {
                    return self.tex(length);
                }
                self.copy(2);
                Ok(true)
            }
            [letter, ..] if letter.is_ascii_alphabetic() => self.command(),
            _ => Ok(false),
        }
    }

    /// In Markdown `\'` is an apostrophe. It is TeX's accent before a letter in braces, or a vowel within a word.
    fn accent_length(&mut self) -> Option<usize> {
        let (sign, mut rest) = self.paragraph().get(1..)?.split_at_checked(1)?;
        tex_text::accent(sign)?;
        let is_letter =
            |text: &str| matches!(text, "\\i" | "\\j") || text.len() == 1 && text.starts_with(char::is_alphabetic);
        let is_braced = rest.starts_with(['{', '\\']);
        let letter = macros::argument(&mut rest)
            .filter(|letter| is_letter(letter.trim()) && !self.rest()[2..].starts_with(' '))?;
        let is_within_word = self.before().ends_with(char::is_alphabetic);
        if is_braced || is_within_word && matches!(sign, "'" | "\"") && "aeiouy".contains(letter) {
            return Some(self.paragraph().len() - rest.len());
        }
        let is_english = sign == "'" && "stdmlrv".contains(letter);
        if !is_english && (is_within_word || sign == "'" && "AEIOU".contains(letter)) {
            let advice = format!(
                "`\\{sign}{letter}` is read as Markdown's plain {sign}; for an accent, write \\{sign}{{{letter}}}"
            );
            self.parser.notes.push(Problem::at(self.line(), advice));
        }
        None
    }

    /// A group that begins with a command, as `{\em words}` and `{\"o}` do.
    pub(super) fn tex_group(&mut self) -> Taken {
        let mut rest = self.paragraph();
        let Some(mut inside) = group(&mut rest).and_then(|inside| inside.strip_prefix('\\')) else { return Ok(false) };
        let name = command(&mut inside);
        let length = self.paragraph().len() - rest.len();
        match tex_text::declared_style(name) {
            Some(style) => {
                let children = self.inner(length - 1 - inside.trim_start().len()..length - 1);
                self.node(Node::around(Kind::Styled(style), children), length)
            }
            None if tex_text::accent(name).is_some() => self.tex(length),
            None if name.starts_with(char::is_alphabetic) => {
                let mut children = self.inner(1..length - 1);
                // TeX drops the space after a command's name.
                if let Some(Node { kind: Kind::Text(text), .. }) = children.first_mut() {
                    *text = text.trim_start().to_owned();
                }
                self.inline(Marker::Nodes(children), length)
            }
            None => Ok(false),
        }
    }

    fn command(&mut self) -> Taken {
        let whole = self.rest();
        let line = self.line();
        let mut rest = whole;
        if macros::is_definition(whole) {
            self.parser.math.macros.define(&mut rest, line)?;
            return self.vanish(whole.len() - rest.len());
        }
        let paragraph = self.paragraph();
        let mut rest = &paragraph[1..];
        let name = command(&mut rest);
        let taken = |rest: &str| paragraph.len() - rest.len();
        match name {
            "begin" | "end" => return self.environment(name == "begin", rest),
            "section" | "subsection" | "subsubsection" => {
                let heading =
                    Heading { is_numbered: !rest.starts_with('*'), ..Heading::new(1 + name.matches("sub").count()) };
                return self.titled(Kind::Heading(heading), rest);
            }
            "caption" => return self.titled(Kind::Caption, rest),
            "includegraphics" => return self.graphic(rest),
            "appendix" => return self.block(Marker::Appendix, taken(rest)),
            "label" => {
                let id = group(&mut rest).map(str::to_owned);
                return self.inline(Marker::Attributes(Attributes { id, ..Attributes::default() }), taken(rest));
            }
            "footnote" if rest.starts_with('{') => {
                let start = taken(rest) + 1;
                group(&mut rest).ok_or("a brace is not closed")?;
                return self.footnote(start..taken(rest) - 1, taken(rest));
            }
            _ if tex_text::accent(name).is_some() => drop(macros::argument(&mut rest)),
            _ if tex_text::declared_style(name).is_some() => {
                let advice = format!("\\{name} changes nothing here; write {{\\{name} words}}, with its braces");
                self.parser.notes.push(Problem::at(line, advice));
            }
            "verb" => {
                let delimiter = rest.chars().next().unwrap_or_default();
                rest = rest
                    .get(delimiter.len_utf8()..)
                    .and_then(|code| code.split_once(delimiter))
                    .ok_or("this is not closed")?
                    .1;
            }
            _ => {
                rest = rest.strip_prefix('*').filter(|after| after.starts_with('{')).unwrap_or(rest);
                // A bracket is an option only if an argument follows it.
                let mut ahead = rest;
                while option(&mut ahead, '[', b']').is_some() || ahead.starts_with('{') {
                    if ahead.starts_with('{') {
                        group(&mut ahead).ok_or("a brace is not closed")?;
                        rest = ahead;
                    }
                }
            }
        }
        self.tex(taken(rest))
    }

    /// Reads so much as TeX's running text.
    fn tex(&mut self, length: usize) -> Taken {
        let line = self.line();
        let tex = self.parser.math.macros.expand(&self.unquoted(&self.rest()[..length]), line)?;
        let mut reader = TexText { math: &mut self.parser.math, line, unknown: Vec::new(), is_wary: false };
        let nodes = reader.read(&tex);
        match reader.unknown.first() {
            Some(unknown) => {
                Err(format!("{unknown} is a TeX command outside math, which the web edition would lose; {ADVICE}"))
            }
            None => self.inline(Marker::Nodes(nodes), length),
        }
    }

    /// `rest` is the paragraph after `\begin` or `\end`.
    fn environment(&mut self, is_opening: bool, mut rest: &str) -> Taken {
        let name = group(&mut rest).ok_or("an environment needs a name in braces")?;
        if is_opening && math::is_environment(name) {
            return self.math_environment(name);
        }
        if is_opening && DRAWINGS.contains(&name) {
            let closer = format!("\\end{{{name}}}");
            let end = self.search.next(&closer, self.at) - self.at + closer.len();
            let latex = self.rest().get(..end).ok_or_else(|| format!("this drawing has no {closer}"))?;
            let drawing = self.parser.raw_latex(self.unquoted(latex) + "\n", self.line());
            return self.block(Marker::Nodes(vec![drawing]), end);
        }
        if is_opening && name == "tabular" {
            return self.tabular();
        }
        let class = if name == "quotation" { "quote" } else { name.trim_end_matches('*') };
        if !["proof", "center", "quote", "figure", "table"].contains(&class)
            && !THEOREMS.iter().any(|theorem| theorem.name.eq_ignore_ascii_case(class))
        {
            return Err(format!("the web edition would lose the environment `{name}`; {ADVICE}"));
        }
        // A float's option is only its place on the page.
        let title = match option(&mut rest, '[', b']') {
            Some(title) if !matches!(class, "figure" | "table") => Some(("name".to_owned(), title.to_owned())),
            _ => None,
        };
        let mut attributes = Attributes { id: None, classes: vec![class.to_owned()], pairs: Vec::from_iter(title) };
        if let Some(mut label) = rest.trim_start().strip_prefix("\\label")
            && is_opening
        {
            attributes.id = group(&mut label).map(str::to_owned);
            rest = label;
        }
        self.block(
            if is_opening { Marker::Open(attributes) } else { Marker::Close },
            self.paragraph().len() - rest.len(),
        )
    }
}
