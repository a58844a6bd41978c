//! The crude pass: marks each figure that looks like part of a claim, whatever its layout.
//!
//! It knows nothing of the readers, so that their blind spots are not its own.

mod lexer;

use std::ops::Range;

use crate::latex::Place;
use lexer::Piece::{
    self, Boundary, CountWord, Digest, Equals, Formula, KindWord, Label, Macro, NextCell, NextLine, NextRow, Number,
    Stop, Triple, Word,
};

/// The smallest decomposition has three cycles, of four steps each; one step may be spoilt.
const STEPS_OF_A_LIST: usize = 10;
/// The most words between two parts of one list.
const WORDS_IN_A_LIST: usize = 8;
/// Bounds the memory for a text with no sentences.
const LONGEST_PASSAGE: usize = 100_000;

type Placed = (Place, Piece);

/// A set of places in a text.
pub struct Suspects(Vec<u64>);

impl Suspects {
    /// In a program only lists count: its constants are no claims.
    pub fn find(text: &str, is_program: bool) -> Self {
        let mut suspects = Self(vec![0; text.len() / 64 + 1]);
        let (mut lists, mut passage) = (Lists::default(), Vec::new());
        for (place, piece) in lexer::pieces(text).chain([(0, Word), (0, Boundary)]) {
            lists.take(place, piece, &mut suspects);
            if is_program {
                continue;
            }
            passage.push((place, piece));
            if piece == Boundary || passage.len() > LONGEST_PASSAGE && matches!(piece, NextRow | NextLine) {
                suspects.in_table(&passage);
                passage
                    .split(|(_, piece)| matches!(piece, Stop | NextRow))
                    .for_each(|sentence| suspects.in_sentence(sentence));
                passage.clear();
            }
        }
        suspects
    }

    fn mark(&mut self, place: Place) {
        self.0[place as usize / 64] |= 1 << (place % 64);
    }

    /// A reader has checked this stretch.
    pub fn clear(&mut self, places: Range<Place>) {
        places.for_each(|place| self.0[place as usize / 64] &= !(1 << (place % 64)));
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        let words = (0..).zip(&self.0).filter(|&(_, &word)| word != 0);
        words.flat_map(|(at, &word): (Place, _)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
        })
    }

    /// A row of several numbers; and any number in a table that has a triple, or is about counts.
    fn in_table(&mut self, passage: &[Placed]) {
        let has = |pieces: &[Placed], wanted: Piece| pieces.iter().any(|&(_, piece)| piece == wanted);
        let rows = || passage.split(|(_, piece)| *piece == NextRow).filter(|row| has(row, NextCell));
        let is_data =
            |cell: &&[Placed]| !has(cell, Formula) && cell.iter().filter(|(_, piece)| *piece == Word).count() < 4;
        let has_triple = passage.iter().any(|(_, piece)| matches!(piece, Triple(_)));
        let figures = |row: &'_ [Placed]| -> Vec<Placed> {
            let cells = row.split(|(_, piece)| *piece == NextCell).filter(is_data);
            // A number after a word, as in "Lemma 2", is a name, unless the table has graphs in it.
            let is_name = |cell: &&[Placed]| {
                !has_triple
                    && matches!(cell, [.., (_, Word), (_, Number(_))] | [.., (_, Word), (_, Number(_)), (_, NextLine)])
            };
            cells
                .filter(|cell| !is_name(cell))
                .flatten()
                .copied()
                .filter(|(_, piece)| matches!(piece, Number(_) | Triple(_) | CountWord | Macro))
                .collect()
        };
        let is_about_graphs =
            rows().any(|row| figures(row).iter().any(|(_, piece)| !matches!(piece, Number(_) | Macro)));
        for figures in rows().map(figures) {
            let has_graph = figures.iter().any(|(_, piece)| matches!(piece, Triple(_)));
            let is_figure = |piece: Piece| {
                matches!(piece, Number(_)) || piece == Macro && has_graph || piece == Triple(false) && figures.len() > 1
            };
            if is_about_graphs || figures.len() >= 4 {
                figures.iter().filter(|(_, piece)| is_figure(*piece)).for_each(|&(place, _)| self.mark(place));
            }
        }
    }

    /// A digest; a figure given as a count; a figure right beside a triple; and any figure or unknown command in a
    /// sentence that has both a graph and a word such as "edges".
    fn in_sentence(&mut self, sentence: &[Placed]) {
        let has = |wanted: fn(Piece) -> bool| sentence.iter().any(|&(_, piece)| wanted(piece));
        let (has_triple, has_graph) = (has(|piece| matches!(piece, Triple(_))), has(|piece| piece == Triple(true)));
        let speaks_of_kinds = has(|piece| piece == KindWord);
        let speaks_of_counts = has_graph && has(|piece| piece == CountWord);
        let pieces: Vec<Placed> = sentence.iter().copied().filter(|(_, piece)| *piece != NextLine).collect();
        let near = |at: usize, offset: isize| {
            at.checked_add_signed(offset).and_then(|at| pieces.get(at)).map(|&(_, piece)| piece)
        };
        let mut follows_triple = false;
        // Commands before the graph and the word, such as those of a preamble, only set the sentence up.
        let mut is_under_way = false;
        for (at, &(place, piece)) in pieces.iter().enumerate() {
            let (before, after) = ([-3, -2, -1].map(|offset| near(at, offset)), near(at, 1));
            let is_assigned = matches!(before, [_, Some(CountWord), Some(Equals)]);
            let is_suspect = match piece {
                Digest => true,
                Number(_) if before[2] == Some(Formula) || after == Some(Formula) => false,
                // Every cycle has five edges, and one or two of anything is no total.
                Number(value) => {
                    let is_count = after == Some(CountWord)
                        || before[1..].contains(&Some(CountWord)) && before[2] != Some(Word)
                        || matches!(before, [Some(CountWord), Some(Word), Some(Word)]) && after.is_none();
                    follows_triple
                        || value > 2 && (is_assigned || (has_triple && is_count || speaks_of_counts) && value != 5)
                }
                Macro => {
                    // Its arguments and a few adjectives may stand between a command and what it counts.
                    let next = (1..=5)
                        .map_while(|offset| near(at, offset))
                        .find(|piece| !matches!(piece, Word | Formula | Label(..)));
                    speaks_of_counts && is_under_way
                        || has_triple
                            && (is_assigned
                                || next == Some(CountWord)
                                || matches!(before, [Some(CountWord), Some(Word), _]) && after.is_none())
                }
                Triple(false) => {
                    is_assigned
                        || before[2] == Some(Triple(true))
                        || has_graph && speaks_of_kinds
                        || follows_triple && matches!(before[2], Some(Number(_)))
                }
                _ => false,
            };
            if is_suspect {
                self.mark(place);
            }
            is_under_way |= matches!(piece, Triple(true) | CountWord);
            follows_triple = matches!(piece, Triple(_)) || follows_triple && matches!(piece, Number(_) | Equals);
        }
    }
}

/// Runs of labels or of integers that lie close together.
#[derive(Default)]
struct Lists {
    run: Vec<Placed>,
    /// The members of earlier runs, until there are enough to mark.
    waiting: Vec<Place>,
    steps: usize,
    words: usize,
}

impl Lists {
    fn take(&mut self, place: Place, piece: Piece, suspects: &mut Suspects) {
        let is_label = |piece: Piece| matches!(piece, Label(..));
        match piece {
            Label(..) | Number(_) | Triple(false) => {
                if self.run.last().is_some_and(|&(_, last)| is_label(last) != is_label(piece))
                    || self.run.len() > LONGEST_PASSAGE
                {
                    self.end_run(suspects);
                }
                self.run.push((place, piece));
            }
            Word | CountWord | KindWord | Formula | Digest | Triple(true) => {
                self.end_run(suspects);
                self.words += 1;
            }
            _ => {}
        }
    }

    fn end_run(&mut self, suspects: &mut Suspects) {
        let has_descent = self.run.windows(2).any(|pair| {
            matches!((pair[0].1, pair[1].1), (Number(one), Number(other)) if other <= one) || pair[1].1 == Triple(false)
        });
        // Naming the members of a set in order is no list of cycles, and nor is naming graphs.
        let step = |pair: &[Placed]| match (pair[0].1, pair[1].1) {
            (Label(letter, index), Label(next_letter, next_index)) => {
                usize::from(letter != next_letter || next_index != index.wrapping_add(1))
            }
            (Triple(_), Triple(_)) => 0,
            (_, Triple(_)) => 3,
            _ => usize::from(has_descent),
        };
        let steps: usize = self.run.windows(2).map(step).sum();
        if steps >= 3 {
            if std::mem::take(&mut self.words) > WORDS_IN_A_LIST {
                (self.steps, self.waiting) = (0, Vec::new());
            }
            self.steps += steps;
            self.waiting.extend(self.run.iter().map(|&(place, _)| place));
            if self.steps >= STEPS_OF_A_LIST {
                self.waiting.drain(..).for_each(|place| suspects.mark(place));
            }
        }
        self.run.clear();
    }
}
