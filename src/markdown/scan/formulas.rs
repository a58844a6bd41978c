//! Formulas, in every delimiter.

use super::{Marker, Scanner, Taken};
use crate::markdown::tree::{Kind, Node};
use crate::support::error::Problem;

impl Scanner<'_, '_, '_> {
    pub(super) fn dollar(&mut self) -> Taken {
        let paragraph = self.paragraph();
        if let Some(rest) = paragraph.strip_prefix("$$") {
            let end = closing(rest, "$$")
                .ok_or("this formula is not closed; look for a blank line or an unbalanced brace in it")?;
            return self.formula(&rest[..end], true, end + 4);
        }
        let rest = &paragraph[1..];
        let is_digit = |c: char| c.is_ascii_digit();
        let end = closing(rest, "$").filter(|&end| {
            let tex = &rest[..end];
            let is_range_of_prices =
                tex.starts_with(is_digit) && rest[end + 1..].starts_with(is_digit) && !tex.contains('\\');
            !tex.starts_with(char::is_whitespace)
                && (!tex.ends_with(char::is_whitespace) || tex.ends_with("\\ "))
                && !is_range_of_prices
        });
        if let Some(end) = end {
            return self.formula(&rest[..end], false, end + 2);
        }
        // A price, or a dollar sign on its own, is text.
        let line_end = self.line_rest().len();
        let run = &paragraph[1..self.find("$", 1).map_or(line_end, |next| next.min(line_end))];
        if run.is_empty() || run.starts_with(|c: char| is_digit(c) || c == ' ') && !looks_like_tex(run) {
            return Ok(false);
        }
        Err("this formula is not closed, or has a space just inside a $; for a dollar sign, write \\$".into())
    }

    /// `\(`, anywhere; and `\[`, if the formula has its lines to itself.
    pub(super) fn escaped_bracket(&mut self) -> Taken {
        let is_display = self.rest().starts_with("\\[");
        match self.find(if is_display { "\\]" } else { "\\)" }, 2) {
            Some(end) if !is_display => self.formula(&self.rest()[2..end], false, end + 2),
            Some(end) if self.starts_line() && (self.ends_line(2) || self.ends_line(end + 2)) || self.ends_line(2) => {
                self.formula(&self.rest()[2..end], true, end + 2)
            }
            None if is_display && self.starts_line() && self.ends_line(2) => {
                Err("this formula is not closed with \\]".into())
            }
            _ => Ok(false),
        }
    }

    pub(super) fn math_environment(&mut self, name: &str) -> Taken {
        let closer = format!("\\end{{{name}}}");
        let end = self.search.next(&closer, self.at) - self.at + closer.len();
        let whole = self.rest().get(..end).ok_or_else(|| format!("this formula has no {closer}"))?;
        let lines: Vec<&str> = whole.lines().filter(|line| !line.trim().is_empty()).collect();
        self.formula(&lines.join("\n"), true, end)
    }

    fn formula(&mut self, tex: &str, is_display: bool, length: usize) -> Taken {
        let line = self.line();
        let mut tex = self.parser.math.macros.extract(&self.unquoted(tex), line)?;
        if tex.trim().is_empty() {
            return self.vanish(length);
        }
        // bookdown's spelling of a label.
        while let Some((before, (name, after))) = tex
            .split_once("(\\#")
            .and_then(|(before, rest)| Some((before, rest.split_once(')')?)))
            .filter(|(_, (name, _))| name.starts_with("eq:"))
        {
            tex = format!("{before}\\label{{{name}}}{after}");
        }
        let table = self.tables.get(self.tables.partition_point(|table| table.end <= self.at));
        if table.is_some_and(|table| table.contains(&self.at)) && tex.contains("\\|") {
            tex = tex.replace("\\|", "|");
            self.parser
                .notes
                .push(Problem::at(line, "in a pipe table, \\| is one bar; for a double bar, write \\Vert"));
        }
        let index = self.parser.math.add(&tex, is_display, line);
        self.node(Node::new(Kind::Formula(index), line), length)?;
        // CommonMark would not close the emphasis of **$n$**th, unless punctuation follows it.
        let stars = self.rest().bytes().take(3).take_while(|&byte| byte == b'*').count();
        if stars > 0 && self.rest()[stars..].starts_with(char::is_alphanumeric) {
            self.copy(stars);
            return self.inline(Marker::Nodes(Vec::new()), 0);
        }
        Ok(true)
    }
}

/// The first `closer` outside braces.
fn closing(tex: &str, closer: &str) -> Option<usize> {
    let mut depth = 0;
    let mut is_escaped = false;
    tex.bytes().enumerate().position(|(at, byte)| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        match byte {
            _ if was_escaped => {}
            b'\\' => is_escaped = true,
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'$' => return depth == 0 && tex[at..].starts_with(closer),
            _ => {}
        }
        false
    })
}

fn looks_like_tex(text: &str) -> bool {
    text.contains('{') || text.split('\\').skip(1).any(|after| after.starts_with(char::is_alphabetic))
}
