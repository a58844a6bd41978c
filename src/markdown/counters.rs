//! Tells LaTeX the numbers that the tree has given, wherever it might not arrive at them by itself.

use std::collections::BTreeMap;

use super::inputs::{Float, Insert};
use super::tree::{Kind, Node};

const SECTIONS: [&str; 3] = ["section", "subsection", "subsubsection"];
const OTHERS: [&str; 5] = ["equation", "figure", "table", "theorem", "footnote"];

/// The values of LaTeX's counters, as far as they are known.
pub struct Counters(BTreeMap<&'static str, usize>);

impl Counters {
    pub fn new() -> Self {
        Self(SECTIONS.into_iter().chain(OTHERS).map(|name| (name, 0)).collect())
    }

    /// After LaTeX that may have counted anything.
    pub fn forget(&mut self) {
        self.0.clear();
    }

    /// What must come before a node, for LaTeX to give it its number.
    pub fn before(&mut self, node: &Node) -> String {
        let Some(number) = &node.number else { return String::new() };
        let name = match node.kind {
            Kind::Formula(_) => "equation",
            Kind::Figure | Kind::Insert(Insert { float: Some((Float::Figure, _)), .. }) => "figure",
            Kind::Table { .. } | Kind::Insert(_) => "table",
            Kind::Theorem(_) => "theorem",
            _ => return String::new(),
        };
        let (first, last) = number.split_once("..").unwrap_or((number, number));
        self.step(name, value(first), value(last))
    }

    pub fn before_footnote(&mut self, number: &str) -> String {
        self.step("footnote", value(number), value(number))
    }

    pub fn before_heading(&mut self, number: Option<&str>, begins_appendix: bool) -> String {
        if begins_appendix {
            self.0.extend(SECTIONS.into_iter().take(2).map(|name| (name, 0)));
        }
        let values: Vec<usize> = number.into_iter().flat_map(|number| number.split('.')).map(value).collect();
        let Some((&own, outer)) = values.split_last() else { return String::new() };
        let told: String = SECTIONS.into_iter().zip(outer).map(|(name, &value)| self.set(name, value)).collect();
        self.0.extend(SECTIONS.into_iter().skip(values.len()).map(|name| (name, 0)));
        told + &self.step(SECTIONS[outer.len()], own, own)
    }

    fn step(&mut self, name: &'static str, first: usize, last: usize) -> String {
        let told = self.set(name, first.saturating_sub(1));
        self.0.insert(name, last);
        told
    }

    fn set(&mut self, name: &'static str, value: usize) -> String {
        match self.0.insert(name, value) {
            Some(known) if known == value => String::new(),
            _ => format!("\\setcounter{{{name}}}{{{value}}}"),
        }
    }
}

/// Of a number, or of an appendix's letter.
fn value(number: &str) -> usize {
    number.parse().unwrap_or_else(|_| number.bytes().next().map_or(0, |letter| letter.saturating_sub(b'A' - 1).into()))
}
