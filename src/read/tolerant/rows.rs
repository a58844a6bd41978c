//! The pieces that are blocks, as rows of vertices, and the ways in which they may fall into classes.

use super::account::Account;
use super::pieces::{Piece, PieceRole};
use super::text::Text;
use super::tokens::TokenKind;
use super::words::Word;
use crate::claim::{Label, Mark};
use crate::decomposition::Listing;
use crate::support::error::Problem;
use crate::support::wording::excerpt;

/// Classes may be set apart by blank lines or headings, outer brackets, rows, names, cells, or still outer brackets.
const DIVIDERS: usize = 6;

#[derive(Clone)]
pub struct BlockRow {
    pub vertices: Vec<u32>,
    pub line: u32,
    pub text_row: u32,
    /// For each way of setting classes apart, a number that changes where a class ends.
    pub dividers: [u32; DIVIDERS],
}

#[derive(Clone, Default)]
pub struct Rows {
    /// One may stand twice.
    pub labels: Vec<Label>,
    pub rows: Vec<BlockRow>,
}

impl BlockRow {
    pub fn paragraph(&self) -> u32 {
        self.dividers[0]
    }

    /// How many outer brackets have opened or closed before it.
    pub fn brackets(&self) -> u32 {
        self.dividers[1]
    }

    pub fn in_class(self, class: u32) -> Self {
        Self { dividers: [class; DIVIDERS], ..self }
    }

    pub fn labels<'a>(&'a self, rows: &'a Rows) -> impl Iterator<Item = &'a Label> {
        self.vertices.iter().map(|&vertex| &rows.labels[vertex as usize])
    }
}

impl Rows {
    pub fn of(text: &Text<'_>, pieces: &[Piece], account: &mut Account, problems: &mut Vec<Problem>) -> Self {
        let mut all = Self::default();
        let mut vertex_of = vec![None; text.words.all().len()];
        let mut headings = 0;
        let mut names = 0;
        let mut dips = Vec::new();
        let mut dip = u8::MAX;
        let mut last_row = 0;
        for piece in pieces {
            let place = piece.place;
            let tokens = piece.tokens(text);
            dip = dip.min(place.dip);
            if piece.role != PieceRole::Block {
                names += 1;
                let begins_row = place.rows > last_row || all.rows.is_empty();
                let ends_row = piece
                    .after(text)
                    .iter()
                    .find(|token| token.kind != TokenKind::Name && token.kind != TokenKind::Stop);
                headings += u32::from(begins_row && ends_row.is_some_and(|token| token.ends_row()));
                continue;
            }
            if tokens.iter().any(|token| token.kind == TokenKind::Link) && !text.is_chain(tokens) {
                let message = format!("`{}` has a dash that joins no two labels", piece.spell(text));
                problems.push(Problem::at(piece.line as usize, message));
            }
            let mut vertices = Vec::with_capacity(tokens.len());
            for (id, line) in tokens.iter().filter_map(|token| Some((token.word()?, token.line))) {
                match &text.words[id].label {
                    Some(label) => vertices.push(*vertex_of[id as usize].get_or_insert_with(|| {
                        all.labels.push(label.clone());
                        all.labels.len() as u32 - 1
                    })),
                    None => problems.push(Problem::at(line as usize, no_label(&text.words[id], &piece.spell(text)))),
                }
            }
            let is_joined = piece.before(text).last().is_some_and(|token| token.kind == TokenKind::Join);
            match all.rows.last_mut() {
                Some(last) if is_joined && text.expected.shapes.has_pattern() => last.vertices.extend(vertices),
                _ => {
                    let label = |vertex: Option<&u32>| vertex.map(|&vertex| &all.labels[vertex as usize]);
                    if text.expected.fits_closed(vertices.len()) && label(vertices.first()) == label(vertices.last()) {
                        vertices.pop();
                        account.closed_walk.get_or_insert(piece.line);
                    }
                    let dividers = [place.paragraphs + headings, place.brackets, place.rows, names, place.cells, 0];
                    all.rows.push(BlockRow { vertices, line: piece.line, text_row: place.rows, dividers });
                    dips.push(std::mem::replace(&mut dip, u8::MAX));
                }
            }
            last_row = place.rows;
        }
        let deepest = dips.iter().skip(1).max().copied().unwrap_or(0);
        let mut class = 0;
        for (row, dip) in all.rows.iter_mut().zip(dips) {
            class += u32::from(dip < deepest);
            row.dividers[DIVIDERS - 1] = class;
        }
        all
    }

    /// One listing for each way of setting classes apart that gives other classes. All have the same blocks.
    pub fn listings(&self, has_classes: bool) -> impl Iterator<Item = Listing> {
        let mut partitions = Vec::new();
        for divider in 0..if has_classes { DIVIDERS } else { 1 } {
            let differ = |pair: &[BlockRow]| has_classes && pair[0].dividers[divider] != pair[1].dividers[divider];
            let ends: Vec<bool> = self.rows.windows(2).map(differ).chain([has_classes]).collect();
            if !partitions.contains(&ends) {
                partitions.push(ends);
            }
        }
        partitions.into_iter().map(|ends| self.listing(&ends))
    }

    fn listing(&self, ends_class: &[bool]) -> Listing {
        let mut listing = Listing { labels: self.labels.clone(), ..Listing::default() };
        for (row, &ends_class) in self.rows.iter().zip(ends_class).filter(|(row, _)| !row.vertices.is_empty()) {
            listing.blocks.push(Mark::NONE, &row.vertices);
            listing.lines.push(row.line);
            if ends_class {
                listing.blocks.end_class();
            }
        }
        listing
    }
}

fn no_label(word: &Word, block: &str) -> String {
    let advice = match &*word.text {
        text if !text.is_ascii() => "; labels are spelt with ASCII letters and digits",
        text if text.starts_with('-') || text.contains("_-") => "; a negative number needs a group with a modulus",
        text if text.starts_with("..") || text.ends_with("dots") => "; write the labels out, or as a range [1 .. 5]",
        text if Label::parse(&text.replace(|c: char| c.is_ascii_digit(), "0")).is_some() => {
            "; its number is out of range"
        }
        _ => "",
    };
    format!("`{block}`: `{}` is not a vertex label{advice}", excerpt(&word.text))
}
