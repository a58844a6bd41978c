//! The rows of anything set with `&`, whatever its environment.

use std::ops::Range;

use super::{Gap, Kind, Paper};
use crate::latex::syntax::command;

/// The positions of its tokens. An empty one stands before the next token.
pub type Cell = Range<usize>;

pub struct Row {
    /// Rows between the same two frames or headings are of one table.
    pub table: usize,
    /// Two or more.
    pub cells: Vec<Cell>,
}

#[derive(PartialEq)]
enum Border {
    Cell,
    Row,
    Table,
}

/// A gap does not say how many cells end in it, nor on which side of a row's end, so its text is asked.
fn borders(mut text: &str) -> Vec<Border> {
    let mut borders = Vec::new();
    while let Some(at) = text.find(['&', '\\']) {
        let is_cell = text[at..].starts_with('&');
        text = &text[at + 1..];
        match if is_cell { "" } else { command(&mut text) } {
            "" => borders.push(Border::Cell),
            "\\" | "tabularnewline" | "cr" => borders.push(Border::Row),
            "begin" | "end" => borders.push(Border::Table),
            _ => {}
        }
    }
    borders
}

impl Paper {
    /// `text` is that of the paper.
    pub fn rows<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Row> + 'a {
        let mut cells: Vec<Cell> = Vec::new();
        let mut start = 0;
        let mut table = 0;
        (0..=self.tokens.len()).filter_map(move |at| {
            let place = |at: usize| self.tokens.get(at).map(|token| token.place as usize);
            let mut own = Vec::new();
            if at == self.tokens.len() || self.gap(at).has(Gap::CELL | Gap::ITEM | Gap::FRAME) {
                let between = place(at.wrapping_sub(1)).unwrap_or(0)..place(at).unwrap_or(text.len());
                own = borders(text.get(between).unwrap_or_default());
            }
            if matches!(self.kind(at), Kind::Heading | Kind::Break) {
                own.push(Border::Table);
            }
            let mut row = None;
            for border in own {
                if cells.is_empty() {
                    // Text may run up to a table with nothing to part them, so only the last line counts.
                    start = (start..at).rfind(|&own| self.gap(own).has(Gap::LINE | Gap::ROW)).unwrap_or(start);
                }
                cells.push(std::mem::replace(&mut start, at)..at);
                if border != Border::Cell {
                    let cells = std::mem::take(&mut cells);
                    row = row.or((cells.len() > 1).then_some(Row { table, cells }));
                }
                table += usize::from(border == Border::Table);
            }
            row
        })
    }

    /// The tokens of a cell, but for commands.
    pub fn content(&self, cell: &Cell) -> impl Iterator<Item = usize> {
        cell.clone().filter(|&at| self.kind(at) != Kind::Macro)
    }

    /// The content of a cell, if that is one token.
    pub fn only(&self, cell: &Cell) -> Option<usize> {
        let mut content = self.content(cell);
        let first = content.next()?;
        content.next().is_none().then_some(first)
    }
}
