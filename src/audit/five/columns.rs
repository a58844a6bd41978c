//! What the columns of a summary table are, and what their cells say.
//!
//! A header says what each column is. With none, a graph is followed by its edges, perhaps its
//! cycles, and its singleton counts.

use std::collections::{BTreeMap, BTreeSet};

use super::manuscript::FiveCyclePaper;
use super::sizes::{Count, Sizes, singleton_part};
use crate::audit::paper::{Cell, Gap, Kind, Row};
use crate::claim::Part;

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Graph,
    Size(Part),
    Edges,
    Cycles,
    Singletons,
    SingletonsIn(Part),
    Other,
}

/// A graph with its counts. A row may have several.
pub type Entry<'a> = [(Column, &'a Cell)];

impl FiveCyclePaper<'_> {
    fn column(&self, header: &Cell) -> Column {
        let paper = self.paper;
        let is_word = |&at: &usize| paper.kind(at).is_label() || matches!(paper.kind(at), Kind::Word | Kind::Operator);
        let content: Vec<usize> = header.clone().filter(is_word).take(9).collect();
        let has = |words: &str| content.iter().any(|&at| paper.is_word(at, words));
        let size = |at: usize| Part::ALL.into_iter().find(|&part| paper.is_word(at, ["r", "s", "t"][part as usize]));
        match content[..] {
            [only] if let Some(part) = size(only) => Column::Size(part),
            [only] if let Some(part) = singleton_part(paper, only) => Column::SingletonsIn(part),
            [a, b, c] if [a, b, c].map(|at| singleton_part(paper, at)) == Part::ALL.map(Some) => Column::Singletons,
            [e, _, five] if paper.is_word(e, "e") && paper.number(five) == Some(5) => Column::Cycles,
            _ if content.len() > 4 || content.iter().any(|&at| paper.kind(at) == Kind::Operator) => Column::Other,
            _ if has("edges e") => Column::Edges,
            [.., length, _] if paper.number(length).is_some_and(|length| length != 5) => Column::Other,
            [.., last] if paper.is_word(last, "cycles pentagons copies") => Column::Cycles,
            _ if has("graph triple sizes file") || has("r") && has("t") => Column::Graph,
            _ => Column::Other,
        }
    }

    pub(super) fn header(&self, row: &Row) -> Option<Vec<Column>> {
        if row.cells.iter().any(|cell| self.number_in(cell).is_some()) {
            return None;
        }
        let columns: Vec<Column> = row.cells.iter().map(|cell| self.column(cell)).collect();
        columns
            .iter()
            .any(|column| !matches!(column, Column::Other | Column::Size(Part::A | Part::B)))
            .then_some(columns)
    }

    /// The cell may have the name of the graph's file.
    pub(super) fn graph_in(&self, cell: &Cell) -> Option<Sizes> {
        let is_file = cell.len() == 3 && self.paper.spelling(cell.end - 1) == "txt";
        Sizes::at(self.paper, if is_file { cell.start } else { self.paper.only(cell)? })
    }

    /// `(137,22,4)`, with any brackets or none.
    pub(super) fn tuple_in(&self, cell: &Cell) -> Option<[u64; 3]> {
        let paper = self.paper;
        let is_bracket = |at: usize| matches!(paper.spelling(at), "(" | ")" | "[" | "]");
        let mut content = paper.content(cell).filter(|&at| !is_bracket(at));
        let [Some(a), Some(b), Some(c), None] = [(); 4].map(|()| content.next()) else { return None };
        let are_parted = [b, c].iter().all(|&at| paper.gap(at).has(Gap::COMMA | Gap::SEMICOLON));
        are_parted.then_some([self.number(a)?, self.number(b)?, self.number(c)?])
    }

    pub(super) fn is_admissible(&self, cell: &Cell) -> bool {
        self.tuple_in(cell).and_then(Sizes::new).is_some_and(|sizes| sizes.triple().is_admissible())
    }

    /// The tables whose triples are mostly admissible. In a table of blocks, a few are so by chance.
    pub(super) fn lists_of_graphs(&self) -> BTreeSet<usize> {
        let mut surplus: BTreeMap<usize, isize> = BTreeMap::new();
        for row in self.rows() {
            for cell in row.cells.iter().filter(|cell| self.tuple_in(cell).is_some()) {
                *surplus.entry(row.table).or_default() += if self.is_admissible(cell) { 1 } else { -1 };
            }
        }
        surplus.into_iter().filter(|&(_, surplus)| surplus > 0).map(|(table, _)| table).collect()
    }

    /// The columns of a row that has no header.
    pub(super) fn by_position(&self, cells: &[Cell]) -> Vec<Column> {
        let mut columns = Vec::new();
        for entry in cells.chunk_by(|_, next| self.graph_in(next).is_none()) {
            let end = columns.len() + entry.len();
            let graph = self.graph_in(&entry[0]);
            if graph.is_some() || entry[1..].iter().any(|cell| self.tuple_in(cell).is_some()) {
                let numbers: Vec<u64> = entry[1..].iter().map_while(|cell| self.number_in(cell)).collect();
                let [a, b, c] = Part::ALL.map(Column::SingletonsIn);
                let has_edges = || graph.is_some_and(|sizes| Count::Edges(numbers[0]).fault(sizes).is_none());
                columns.push(Column::Graph);
                columns.extend(match (entry.iter().position(|cell| self.tuple_in(cell).is_some()), numbers.len()) {
                    (Some(1), _) => vec![Column::Singletons],
                    (Some(2), _) => vec![Column::Edges, Column::Singletons],
                    (Some(3), _) => vec![Column::Edges, Column::Cycles, Column::Singletons],
                    (None, 4) => vec![Column::Edges, a, b, c],
                    (None, 5) => vec![Column::Edges, Column::Cycles, a, b, c],
                    // One or two bare numbers could be anything, unless the first is the number of edges.
                    (None, 1 | 2) if has_edges() => [Column::Edges, Column::Cycles][..numbers.len()].to_vec(),
                    _ => Vec::new(),
                });
            }
            columns.resize(end, Column::Other);
        }
        columns
    }

    pub(super) fn graph_of(&self, entry: &Entry) -> Option<Sizes> {
        let size = |part| self.number_in(entry.iter().find(|(column, _)| *column == Column::Size(part))?.1);
        let named = entry
            .iter()
            .filter(|(column, _)| *column == Column::Graph)
            .find_map(|(_, cell)| self.graph_in(cell).or_else(|| Sizes::new(self.tuple_in(cell)?)));
        named.or_else(|| Sizes::new([size(Part::A)?, size(Part::B)?, size(Part::C)?]))
    }

    /// `None` if a cell has a count that cannot be read.
    pub(super) fn counts_of<'a>(&self, entry: &Entry<'a>) -> Option<Vec<(&'a Cell, Count)>> {
        let mut counts = Vec::new();
        for &(column, cell) in entry {
            let count = match column {
                _ if cell.clone().all(|at| self.number(at).is_none()) => continue,
                Column::Edges => Count::Edges(self.number_in(cell)?),
                Column::Cycles => Count::Cycles(self.number_in(cell)?),
                Column::SingletonsIn(part) => Count::SingletonsIn(part, self.number_in(cell)?),
                Column::Singletons => Count::Singletons(self.tuple_in(cell)?),
                Column::Other if let Some(tuple) = self.tuple_in(cell) => Count::Singletons(tuple),
                _ => continue,
            };
            counts.push((cell, count));
        }
        Some(counts)
    }

    /// Whether a cell has a number with a slip in it, as `1,95` or `l,095`, and not one with a remark or a mark.
    pub(super) fn is_mistyped(&self, cell: &Cell) -> bool {
        let paper = self.paper;
        let pieces: Vec<usize> = paper.content(cell).filter(|&at| !matches!(paper.spelling(at), "(" | ")")).collect();
        pieces.len() > 1
            && pieces[1..].iter().all(|&at| paper.gap(at).has(Gap::COMMA))
            && pieces.iter().filter(|&&at| self.number(at).is_none()).count() < 2
    }
}
