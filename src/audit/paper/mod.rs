//! Any paper as a row of tokens: labels, words, brackets and names of graphs, each with the gap before it.
//!
//! It knows no graph and no layout. What a label is, is for the reader of certificates to say.

mod atoms;
mod chains;
mod commands;
mod lexer;
mod outline;
mod rows;
mod series;
mod subject;
mod token;

use std::ops::Range;

pub use outline::Outline;
pub use rows::{Cell, Row};
pub use subject::Named;
pub use token::{Gap, Kind, Medium, Token};

use crate::claim::Graph;
use crate::latex::Place;
use crate::read::tolerant::Words;
use crate::support::error::Result;

/// A number after one of these is a name or a parameter, and counts nothing.
const NAMING: &str = "theorem lemma corollary proposition conjecture definition example remark table figure fig section \
    appendix chapter page equation case step algorithm line version length order index mod modulo";

pub struct Paper {
    /// Those of footnotes come last, so that they interrupt nothing.
    pub tokens: Vec<Token>,
    /// A command whose argument never ends, and so hides all that follows.
    pub unclosed: Option<Place>,
    words: Words,
}

impl Paper {
    pub fn new(text: &str, medium: Medium) -> Result<Self> {
        let lexer::Lexed { mut tokens, mut asides, words, unclosed } = lexer::lex(text, medium)?;
        chains::link(&mut tokens, text, &words);
        chains::link(&mut asides, text, &words);
        tokens.extend(asides);
        series::mark(&mut tokens, &words);
        Ok(Self { tokens, unclosed, words })
    }

    /// Beyond either end there is a break.
    pub fn kind(&self, position: usize) -> Kind {
        self.tokens.get(position).map_or(Kind::Break, |token| token.kind)
    }

    pub fn kind_before(&self, position: usize) -> Kind {
        self.kind(position.wrapping_sub(1))
    }

    pub fn gap(&self, position: usize) -> Gap {
        self.tokens.get(position).map_or(Gap::ROW | Gap::PARAGRAPH, |token| token.gap)
    }

    pub fn spelling(&self, position: usize) -> &str {
        self.tokens.get(position).map_or("", |token| &self.words[token.word].text)
    }

    /// Whether the token is one of some words, which are in lower case with spaces between them.
    pub fn is_word(&self, position: usize, words: &str) -> bool {
        matches!(self.kind(position), Kind::Word | Kind::Letter)
            && words.split(' ').any(|word| word.eq_ignore_ascii_case(self.spelling(position)))
    }

    pub fn is_naming(&self, position: usize) -> bool {
        self.is_word(position, NAMING)
    }

    /// Whether a token is one of the letters that papers keep for numbers, as in `v` or `2n`.
    pub fn is_parameter(&self, position: usize) -> bool {
        let letter = self.spelling(position).trim_start_matches(|c: char| c.is_ascii_digit());
        self.kind(position) == Kind::Letter && ["k", "m", "n", "p", "q", "t", "v", "λ"].contains(&letter)
    }

    pub fn is_modulus(&self, position: usize) -> bool {
        self.kind(position) == Kind::Number && self.is_word(position.wrapping_sub(1), "mod modulo")
    }

    pub fn number(&self, position: usize) -> Option<u64> {
        if self.kind(position) == Kind::Number { self.spelling(position).parse().ok() } else { None }
    }

    /// The graph that a token names, if a claim could name it too.
    pub fn graph(&self, position: usize) -> Option<Graph> {
        if self.kind(position) == Kind::Graph { Graph::parse(self.spelling(position)).ok() } else { None }
    }

    /// Whether a sentence, an item or a row of a table begins with this token.
    pub fn begins_sentence(&self, position: usize) -> bool {
        matches!(self.kind_before(position), Kind::Stop | Kind::Break | Kind::Heading)
            || matches!(self.kind(position), Kind::Break | Kind::Heading)
            || self.gap(position).has(Gap::PARAGRAPH | Gap::FRAME | Gap::ITEM)
            || self.gap(position).has(Gap::ROW)
                && self.spelling(position) == "Table"
                && self.kind(position + 2) == Kind::Name
    }

    /// The sentence that a token is in, as far as it is near.
    pub fn sentence(&self, position: usize) -> Range<usize> {
        const REACH: usize = 100;
        let earliest = position.saturating_sub(REACH);
        let start = (earliest..=position).rev().find(|&at| self.begins_sentence(at)).unwrap_or(earliest);
        start..(position + 1..position + REACH).find(|&at| self.begins_sentence(at)).unwrap_or(position + REACH)
    }
}
