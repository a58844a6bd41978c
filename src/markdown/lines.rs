//! Respells, line by line, the blocks that Pandoc has and CommonMark lacks.

use std::collections::BTreeMap;

use super::marker::{Marker, block_mark};
use super::numbering::Numbering;
use super::tables;
use crate::support::error::Problem;

/// A text in which each line knows its number in the manuscript.
#[derive(Default)]
pub struct Lines {
    pub text: String,
    pub numbers: Vec<usize>,
    pub markers: Vec<Marker>,
    /// The labels of list items as they were written, by line.
    pub labels: BTreeMap<usize, String>,
    /// The numbers of the `(@name)` examples.
    pub examples: BTreeMap<String, usize>,
    pub problems: Vec<Problem>,
}

#[derive(Default)]
struct LineState {
    /// What ends the code, formula or comment that is open.
    closer: Option<String>,
    in_paragraph: bool,
    in_list: bool,
    in_pipe_table: bool,
    follows_table: bool,
}

pub fn respell(source: &str, number_of: impl Fn(usize) -> usize) -> Lines {
    let all: Vec<&str> = source.lines().collect();
    let mut lines = Lines::default();
    let mut state = LineState::default();
    let mut at = 0;
    while at < all.len() {
        at += lines.take(&all[at..], &mut state, &|offset| number_of(at + offset));
    }
    lines
}

impl Lines {
    fn push(&mut self, number: usize, parts: &[&str]) {
        self.text.extend(parts.iter().copied().chain(["\n"]));
        self.numbers.push(number);
    }

    /// Gives how many lines it took.
    fn take(&mut self, rest: &[&str], state: &mut LineState, number_of: &dyn Fn(usize) -> usize) -> usize {
        let line = rest[0];
        let number = number_of(0);
        let content = line.trim_start_matches([' ', '\t', '>']);
        let margin = &line[..line.len() - content.len()];
        let is_indented = !margin.contains('>') && (margin.len() >= 4 || margin.contains('\t'));
        if state.is_literal(content, is_indented) {
            self.push(number, &[line]);
            return 1;
        }
        let starts_block =
            !std::mem::replace(&mut state.in_paragraph, !content.starts_with('#') && !content.starts_with(":::"));
        let follows_table = std::mem::take(&mut state.follows_table);
        if starts_block && margin.is_empty() {
            state.in_list = false;
        }
        if starts_block && let Some(found) = tables::find(rest, number_of) {
            match found {
                Ok((table, length)) => {
                    self.push(number, &[margin, &block_mark(self.markers.len())]);
                    self.markers.push(Marker::Table(table));
                    state.follows_table = true;
                    state.in_paragraph = false;
                    return length;
                }
                Err(problem) => self.problems.push(problem),
            }
        }
        if starts_block && is_late_header(rest) {
            self.problems.push(Problem::at(number, "a YAML header must come first in the file; move these keys there"));
        }

        let caption = [": ", "Table:", "table:"].iter().find_map(|start| content.strip_prefix(start));
        if let Some(caption) = caption
            && (follows_table || starts_block && precedes_table(rest))
        {
            self.push(number, &[margin]);
            self.push(number, &[margin, "Table: ", caption.trim_start()]);
            state.in_pipe_table = false;
        } else if state.in_pipe_table && content.contains('|') || is_pipe_rule(content) {
            self.push(number, &[&with_code_whole(line)]);
            state.in_pipe_table = true;
            state.follows_table = true;
        } else if (starts_block || state.in_list)
            && let Some((label, text)) = list_item(content)
        {
            state.in_list = true;
            self.item(number, margin, label, text);
        } else if starts_block && let length @ 1.. = line_block(rest) {
            for (offset, line) in rest[..length].iter().enumerate() {
                let text = line[1..].strip_prefix(' ').unwrap_or_default();
                let indent = "\u{A0}".repeat(text.len() - text.trim_start().len());
                let end = if offset + 1 < length { "\\" } else { "" };
                self.push(number_of(offset), &[&indent, text.trim(), end]);
            }
            return length;
        } else if let Some(text) = [": ", ":\t", "~ "].iter().find_map(|start| content.strip_prefix(start)) {
            state.in_list = true;
            self.push(number, &[margin, ": ", text]);
        } else {
            // pulldown-cmark would begin a definition at any colon.
            let escape = if content.starts_with(':') && !content.starts_with(":::") { "\\" } else { "" };
            state.in_list |= ["- ", "* ", "+ ", "[^"].iter().any(|start| content.starts_with(start));
            self.push(number, &[margin, escape, content]);
        }
        1
    }

    /// A decimal label of the same width keeps the item's later lines aligned.
    fn item(&mut self, number: usize, margin: &str, label: &str, text: &str) {
        if label.starts_with(|c: char| c.is_ascii_digit()) {
            return self.push(number, &[margin, label, text]);
        }
        let written = match label.strip_prefix("(@") {
            Some(name) => {
                let name = name.trim_end_matches(')');
                let count = self.examples.len() + 1;
                self.examples.insert(if name.is_empty() { format!(" {count}") } else { name.to_owned() }, count);
                format!("({count})")
            }
            None => label.to_owned(),
        };
        self.labels.insert(number, written);
        let width = if label.starts_with("(@") { 2 } else { (label.len() - 1).min(9) };
        self.push(number, &[margin, &format!("{:0width$}.", 1), text]);
    }
}

impl LineState {
    /// Whether the line is blank, or lies in code, a display or a comment.
    fn is_literal(&mut self, content: &str, is_indented: bool) -> bool {
        if content.trim().is_empty() {
            self.closer.take_if(|closer| closer == "$$" || closer == "\\]");
            self.in_paragraph = false;
            self.in_pipe_table = false;
            return true;
        }
        if let Some(closer) = &self.closer {
            let is_fence = closer.starts_with(['`', '~']);
            if if is_fence { content.starts_with(closer) } else { content.contains(closer) } {
                self.closer = None;
            }
            return true;
        }
        if is_indented && !self.in_list {
            return true;
        }
        let fence = &content[..content.len() - content.trim_start_matches(['`', '~']).len()];
        if fence.len() >= 3 && !content[fence.len()..].contains('`') {
            self.closer = Some(fence.to_owned());
            self.in_paragraph = false;
            self.follows_table = false;
            return true;
        }
        let environment = content.strip_prefix("\\begin{").and_then(|rest| rest.split_once('}'));
        let environment = environment.filter(|(name, _)| super::math::is_environment(name));
        self.closer = match () {
            () if content.matches("$$").count() % 2 == 1 && !content.contains('`') => Some("$$".to_owned()),
            () if content.starts_with("\\[") => Some("\\]".to_owned()).filter(|closer| !content.contains(closer)),
            () if content.starts_with("<!--") => Some("-->".to_owned()).filter(|closer| !content.contains(closer)),
            () => environment.map(|(name, _)| format!("\\end{{{name}}}")).filter(|closer| !content.contains(closer)),
        };
        false
    }
}

/// An ordered item's label, and the text after it.
fn list_item(content: &str) -> Option<(&str, &str)> {
    let (label, text) = content.split_at(content.find([' ', '\t'])?);
    let name = label.strip_prefix("(@").and_then(|rest| rest.strip_suffix(')'));
    let is_example = name.is_some_and(|name| name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)));
    // As in Pandoc, neither "B. Russell" nor "p. 42" begins a list.
    let is_initial =
        matches!(label.as_bytes(), [b'A'..=b'Z', b'.']) && !text.starts_with("  ") && !text.starts_with('\t');
    let is_page = label == "p." && text.trim_start().starts_with(|c: char| c.is_ascii_digit());
    (is_example || label.len() <= 10 && Numbering::of(label, None).is_some() && !is_initial && !is_page)
        .then_some((label, text))
}

fn is_pipe_rule(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-: \t>".contains(c))
}

/// For Pandoc, a bar in code ends no cell.
fn with_code_whole(row: &str) -> String {
    let is_balanced = row.matches('`').count().is_multiple_of(2);
    let piece = |(position, piece): (usize, &str)| {
        if position % 2 == 1 && is_balanced { piece.replace("\\|", "|").replace('|', "\\|") } else { piece.to_owned() }
    };
    row.split('`').enumerate().map(piece).collect::<Vec<_>>().join("`")
}

fn line_block(rest: &[&str]) -> usize {
    let count = rest.iter().take_while(|line| line.starts_with("| ") || **line == "|").count();
    if rest.get(1).is_some_and(|next| is_pipe_rule(next)) { 0 } else { count }
}

fn precedes_table(rest: &[&str]) -> bool {
    let next = &rest[rest.iter().position(|line| line.trim().is_empty()).map_or(rest.len(), |blank| blank + 1)..];
    next.get(1).is_some_and(|second| is_pipe_rule(second)) || !next.is_empty() && tables::find(next, &|_| 0).is_some()
}

fn is_late_header(rest: &[&str]) -> bool {
    let is_field = |line: &&&str| {
        line.starts_with([' ', '-']) && **line != "---"
            || line.split_once(':').is_some_and(|(key, _)| !key.contains(' '))
    };
    let fields = if rest[0] == "---" { rest[1..].iter().take_while(is_field).count() } else { 0 };
    fields > 0 && rest[1].contains(':') && rest.get(fields + 1).is_some_and(|end| matches!(*end, "---" | "..."))
}
