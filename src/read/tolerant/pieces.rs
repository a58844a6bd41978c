//! Cuts the tokens into pieces: innermost brackets, and runs of words between separators. Every word is in one piece.

use std::ops::Range;

use super::text::Text;
use super::tokens::{Separation, Token, TokenKind};
use super::words::{Sort, WordId};

#[derive(Clone, Copy, PartialEq)]
pub enum PieceRole {
    Block,
    /// A name or a row's number.
    Marker,
    /// Anything else: a title, a log, or something that stops the reading.
    Aside,
}

#[derive(Clone)]
pub struct Piece {
    pub span: Range<usize>,
    pub role: PieceRole,
    pub is_bracketed: bool,
    pub line: u32,
    pub place: Span,
}

/// How many of each separator have gone before, and how many brackets are open.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub rows: u32,
    pub paragraphs: u32,
    pub cells: u32,
    pub brackets: u32,
    pub depth: u8,
    /// The least depth since the piece before.
    pub dip: u8,
}

impl Piece {
    pub fn tokens<'a>(&self, text: &Text<'a>) -> &'a [Token] {
        &text.tokens[self.span.clone()]
    }

    pub fn ids(&self, text: &Text<'_>) -> Vec<WordId> {
        self.tokens(text).iter().filter_map(Token::word).collect()
    }

    /// The tokens before it, and before its bracket.
    pub fn before<'a>(&self, text: &Text<'a>) -> &'a [Token] {
        &text.tokens[..self.span.start - usize::from(self.is_bracketed)]
    }

    pub fn after<'a>(&self, text: &Text<'a>) -> &'a [Token] {
        &text.tokens[self.span.end + usize::from(self.is_bracketed)..]
    }

    pub fn next_kind(&self, text: &Text<'_>) -> Option<TokenKind> {
        self.after(text).first().map(|token| token.kind)
    }

    pub fn spell(&self, text: &Text<'_>) -> String {
        let words = text.spell(self.tokens(text));
        if self.is_bracketed && self.role != PieceRole::Block { format!("({words})") } else { words }
    }
}

struct Cutter<'a> {
    text: &'a Text<'a>,
    pieces: Vec<Piece>,
    place: Span,
}

pub fn cut(text: &Text<'_>) -> Vec<Piece> {
    let mut cutter = Cutter { text, pieces: Vec::new(), place: Span::default() };
    let mut at = 0;
    while at < text.tokens.len() {
        at = cutter.take(at);
    }
    cutter.pieces
}

fn is_in_run(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Word(_) | TokenKind::Link)
}

impl Cutter<'_> {
    /// Takes what begins at a position, and gives the position after it.
    fn take(&mut self, at: usize) -> usize {
        let tokens = self.text.tokens;
        match tokens[at].kind {
            TokenKind::Word(_) | TokenKind::Link => return self.take_cells(at),
            TokenKind::Open => {
                let inside = tokens[at + 1..]
                    .iter()
                    .take_while(|token| !matches!(token.kind, TokenKind::Open | TokenKind::Close));
                let end = at + 1 + inside.count();
                if tokens[end].kind == TokenKind::Close && self.is_one_piece(&tokens[at + 1..end]) {
                    self.push(at + 1..end, true);
                    return end + 1;
                }
                self.place.brackets += 1;
                self.place.depth += 1;
            }
            TokenKind::Close => {
                self.place.brackets += 1;
                self.place.depth -= 1;
                self.place.dip = self.place.dip.min(self.place.depth);
            }
            TokenKind::Cell => self.place.cells += 1,
            TokenKind::RowEnd => self.place.rows += 1,
            TokenKind::BlankLine => {
                self.place.rows += 1;
                self.place.paragraphs += 1;
            }
            TokenKind::Join | TokenKind::Name | TokenKind::Stop => {}
        }
        at + 1
    }

    fn push(&mut self, span: Range<usize>, is_bracketed: bool) {
        let is_block = self.text.looks_like_block(&self.text.tokens[span.clone()], is_bracketed);
        self.push_as(span, is_bracketed, if is_block { PieceRole::Block } else { PieceRole::Aside });
    }

    fn push_as(&mut self, span: Range<usize>, is_bracketed: bool, role: PieceRole) {
        let line = self.text.tokens[span.start - usize::from(is_bracketed)].line;
        self.pieces.push(Piece { span, role, is_bracketed, line, place: self.place });
        self.place.dip = self.place.depth;
    }

    /// An innermost bracket is one piece, unless it holds the rows of a matrix or several chains.
    fn is_one_piece(&self, inside: &[Token]) -> bool {
        if inside.iter().all(|token| token.word().is_some()) || !self.text.looks_like_block(inside, true) {
            return true;
        }
        let ids: Vec<WordId> = inside.iter().filter_map(Token::word).collect();
        if inside.iter().any(|token| token.kind == TokenKind::Link) {
            return self.text.is_chain(inside) && self.text.is_sound(ids);
        }
        let first = inside.iter().position(is_in_run).unwrap_or(0);
        let last = inside.iter().rposition(is_in_run).unwrap_or(0);
        // A line that ends in a comma goes on in the next.
        let divides = |token: &Token| !(is_in_run(token) || token.ends_row() && token.gap == Separation::Comma);
        !inside[first..last].iter().any(divides) || self.text.expected.shapes.has_pattern() || self.text.is_sound(ids)
    }

    /// In `0 & 1 & 3` the cells are labels, and in `1 & 0 1 3` they are not.
    fn take_cells(&mut self, start: usize) -> usize {
        let rest = &self.text.tokens[start..];
        let stretch =
            &rest[..rest.iter().take_while(|token| is_in_run(token) || token.kind == TokenKind::Cell).count()];
        let cells = || stretch.split(|token| token.kind == TokenKind::Cell);
        if cells().all(|cell| cell.len() < 2) {
            let length = 1 + stretch.iter().rposition(is_in_run).unwrap_or(0);
            self.take_run(start..start + length);
            return start + length;
        }
        let mut at = start;
        for cell in cells() {
            if at > start {
                self.place.cells += 1;
            }
            if !cell.is_empty() {
                self.take_run(at..at + cell.len());
            }
            at += cell.len() + 1;
        }
        start + stretch.len()
    }

    fn take_run(&mut self, span: Range<usize>) {
        let text = self.text;
        let run = &self.text.tokens[span.clone()];
        if !text.looks_like_block(run, false) {
            return self.push_as(span, false, PieceRole::Aside);
        }
        // In `0 1 3, B_2 = 0 2 7` the last word is the next block's name.
        let is_name = |token: &Token| token.word().is_some_and(|id| text.words[id].sort != Sort::Number);
        let last = span.end - 1;
        if text.tokens.get(span.end).is_some_and(|next| next.kind == TokenKind::Name) && is_name(&text.tokens[last]) {
            self.take_run(span.start..last);
            return self.push_as(last..span.end, false, PieceRole::Aside);
        }
        if run.iter().any(|token| token.kind == TokenKind::Link) {
            return self.take_chains(span);
        }
        // In `0 1 3, 0 2 7` the comma is between blocks.
        let lists = || run.chunk_by(|_, next| next.gap != Separation::Comma);
        let is_block = |list: &[Token]| text.expected.names_size(list.len());
        if text.expected.fits(run.len()) || !lists().all(is_block) {
            return self.push_as(span, false, PieceRole::Block);
        }
        let mut at = span.start;
        for list in lists() {
            self.push_as(at..at + list.len(), false, PieceRole::Block);
            at += list.len();
        }
    }

    /// Labels that are linked are a block of their own. Loose ones beside them are none, since a sign may be meant.
    fn take_chains(&mut self, span: Range<usize>) {
        let mut at = span.start;
        let mut loose_from = span.start;
        for chain in
            self.text.tokens[span.clone()].chunk_by(|a, b| a.kind == TokenKind::Link || b.kind == TokenKind::Link)
        {
            if chain.len() > 1 {
                if loose_from < at {
                    self.push_as(loose_from..at, false, PieceRole::Aside);
                }
                self.push_as(at..at + chain.len(), false, PieceRole::Block);
                loose_from = at + chain.len();
            }
            at += chain.len();
        }
        if loose_from < span.end {
            self.push_as(loose_from..span.end, false, PieceRole::Aside);
        }
    }
}
