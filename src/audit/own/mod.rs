//! What c5cert itself generates, held against the certificates: the theorems, the appendices, the
//! table and their headings, from LaTeX or a PDF; `facts.tex`; and the Lean file.
//!
//! The readers of the print work on lines, before any other. The lines that they check are taken away, and all the rest,
//! such as a footnote in the middle of a list, go on to the audit of the manuscript.

mod entries;
pub mod facts;
pub mod headings;
pub mod lean;
mod macros;
mod matrix;
pub mod releases;
mod table;
mod text;
pub mod theorems;
pub mod verifier;

use std::ops::Range;

pub use macros::Macros;

use super::{Evidence, Report};
use crate::check::Checked;
use crate::latex::{Place, Source};
use crate::support::error::Problem;

/// How many lines of something else may interrupt a list or a table.
const MAX_INTERRUPTION: usize = 80;

pub struct Printed {
    /// The formula by which the print calls its blocks.
    blocks: String,
    pub design: Checked,
}

struct PrintLines<'a> {
    lines: &'a [&'a str],
    is_taken: Vec<bool>,
    /// A problem at the line with some index.
    at: &'a dyn Fn(usize, String) -> Problem,
    /// In a PDF a stray line cannot always be told from one of a list.
    is_exact: bool,
}

/// Gives the decompositions that are printed, and says which lines have been dealt with.
pub fn read(
    lines: &[&str],
    is_exact: bool,
    at: &dyn Fn(usize, String) -> Problem,
    evidence: &Evidence,
    report: &mut Report,
) -> (Vec<Printed>, Vec<bool>) {
    let mut lines = PrintLines { lines, is_taken: vec![false; lines.len()], at, is_exact };
    let printed = entries::read_all(&mut lines, evidence, report);
    matrix::read_all(&mut lines, &printed, report);
    table::read_all(&mut lines, &printed, evidence, report);
    verifier::take_listings(&mut lines);
    (printed, lines.is_taken)
}

/// Checks the appendices and the table of a LaTeX text, and leaves spaces in their place.
pub fn take_from_latex(source: &mut Source, evidence: &Evidence, report: &mut Report) -> Vec<Printed> {
    let lines: Vec<&str> = source.text.split_inclusive('\n').collect();
    let starts: Vec<usize> =
        lines.iter().scan(0, |end, line| Some(std::mem::replace(end, *end + line.len()))).collect();
    let at = |index: usize, message: String| {
        source.problem((starts[index] + lines[index].len() - lines[index].trim_start().len()) as Place, message)
    };
    let (printed, is_taken) = read(&lines, true, &at, evidence, report);
    if is_taken.contains(&true) {
        let blank = |line: &str| {
            line.bytes().map(|byte| if b"{}\n".contains(&byte) { char::from(byte) } else { ' ' }).collect()
        };
        source.text = lines
            .iter()
            .zip(is_taken)
            .map(|(line, is_taken)| if is_taken { blank(line) } else { (*line).to_owned() })
            .collect();
    }
    printed
}

/// A text without the labels that the README of every archive gives as examples.
pub fn without_examples(text: &str) -> String {
    text.replace("such as `A0`, `B12`, `C7`, numbered", "numbered")
}

impl PrintLines<'_> {
    /// The lines at which a paragraph begins with some words.
    fn openings(&self, words: &str) -> Vec<usize> {
        let first = words.split(' ').next().unwrap_or_default();
        let wanted = text::skeleton(words);
        let begins = |&index: &usize| {
            self.lines[index].trim_start().starts_with(first)
                && self.lines[index..]
                    .iter()
                    .take(4)
                    .map(|line| text::skeleton(line))
                    .collect::<String>()
                    .starts_with(&wanted)
        };
        (0..self.lines.len()).filter(begins).collect()
    }

    /// The lines, among some, that spell out a text in turn. `None` unless they spell all of it.
    fn spelling(&self, among: Range<usize>, latex: &str) -> Option<Vec<usize>> {
        let wanted = text::skeleton(latex);
        let mut rest = wanted.as_str();
        let mut found = Vec::new();
        for index in among {
            let own = text::skeleton(self.lines[index]);
            if let Some(after) = rest.strip_prefix(&own)
                && !own.is_empty()
            {
                found.push(index);
                rest = after;
            } else if index > found.last().map_or(index, |last| last + MAX_INTERRUPTION) {
                break;
            }
            if rest.is_empty() {
                return Some(found);
            }
        }
        None
    }

    fn take(&mut self, indices: impl IntoIterator<Item = usize>) {
        for index in indices {
            self.is_taken[index] = true;
        }
    }
}
