//! Blocks without brackets: labels in a row, in a column, or run together as a word.

use std::ops::Range;

use super::blocks::{Found, Weight};
use super::joining::REACH;
use crate::audit::paper::{Gap, Kind, Paper};

/// The blocks among the tokens that no bracket has taken, in order.
pub fn find(paper: &Paper, is_taken: &[bool]) -> Vec<Found> {
    let is_free = |at: usize| paper.kind(at).is_label() && !is_taken[at] && !is_of_formula(paper, at);
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut at = 0;
    while at < paper.tokens.len() {
        let start = at;
        at += 1;
        if !is_free(start) {
            continue;
        }
        while is_free(at) && !ends_row(paper.gap(at)) {
            at += 1;
        }
        let is_of_variable = paper.kind_before(start) == Kind::Name && paper.is_parameter(start.wrapping_sub(2));
        let is_one_list = || (start + 1..at).all(|own| paper.gap(own) == Gap::COMMA);
        if !(matches!(paper.kind_before(start), Kind::In | Kind::NotIn) || is_of_variable && is_one_list()) {
            pieces.extend(split(paper, start..at));
        }
    }
    let pieces = with_columns(paper, with_last_joined(paper, with_wrapped_joined(paper, pieces)));
    pieces.into_iter().filter_map(|piece| Some(Found::new(piece.clone(), weight(paper, piece)?))).collect()
}

/// Whether a label is a term, a name, a modulus, or the 5 of "5-cycle".
fn is_of_formula(paper: &Paper, at: usize) -> bool {
    let is_close = |at: usize| !paper.gap(at).has(Gap::COMMA | Gap::SEMICOLON | Gap::WALL | Gap::ROW);
    let is_before_term = match paper.kind(at + 1) {
        Kind::Operator | Kind::In | Kind::NotIn => is_close(at + 1),
        Kind::Name => paper.kind(at) != Kind::Number,
        Kind::Open => paper.gap(at + 1) == Gap::NOTHING && paper.kind(at) != Kind::Number,
        Kind::Word => paper.gap(at + 1) == Gap::LINK,
        _ => false,
    };
    is_before_term || paper.kind_before(at) == Kind::Operator && is_close(at) || paper.is_modulus(at)
}

/// A line that ends in a comma or a dash goes on in the next.
fn ends_row(gap: Gap) -> bool {
    gap.has(Gap::ITEM | Gap::FRAME | Gap::PARAGRAPH) && !gap.has(Gap::COMMA)
        || gap.has(Gap::ROW | Gap::LINE)
            && (!gap.has(Gap::COMMA | Gap::LINK | Gap::WALL) || gap.has(Gap::ROW) && gap.has(Gap::WALL))
}

/// How strongly a gap parts two labels.
fn strength(gap: Gap) -> u8 {
    let is_apart = u8::from(gap.has(Gap::APART));
    if gap.has(Gap::WALL) {
        7
    } else if gap.has(Gap::SEMICOLON | Gap::UNION) {
        6
    } else if gap.has(Gap::COMMA) {
        4 + is_apart
    } else if gap.has(Gap::LINK) || gap == Gap::NOTHING {
        1
    } else {
        2 + is_apart
    }
}

/// The weakest separator of a row is the one within its blocks, as in `0 1 4, 0 2 7` and `0,1,4; 0,2,7`.
fn split(paper: &Paper, row: Range<usize>) -> Vec<Range<usize>> {
    let within_lines = row.clone().skip(1).map(|at| paper.gap(at)).filter(|gap| !gap.has(Gap::LINE | Gap::ROW));
    // Labels that touch and labels with a space between them may be of one block, as in `∞0 1`.
    let has_links = within_lines.clone().any(|gap| gap.has(Gap::LINK));
    let weakest = within_lines.map(strength).min().unwrap_or(7).max(if has_links { 1 } else { 2 });
    let is_packed = |at: usize| paper.kind(at) == Kind::Packed;
    let pieces = cut(row, |at| strength(paper.gap(at)) > weakest || is_packed(at) || is_packed(at - 1));
    // Lines of one length are blocks, though each ends in a comma.
    let by_lines = |piece: Range<usize>| {
        let lines = cut(piece.clone(), |at| paper.gap(at).has(Gap::LINE | Gap::ROW));
        if lines.iter().all(|line| line.len() > 2 && line.len() == lines[0].len()) { lines } else { vec![piece] }
    };
    pieces.into_iter().flat_map(by_lines).collect()
}

fn cut(tokens: Range<usize>, begins_piece: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    for at in tokens {
        match pieces.last_mut() {
            Some(last) if !begins_piece(at) => last.end += 1,
            _ => pieces.push(at..at + 1),
        }
    }
    pieces
}

/// In a paragraph a line may end within a block. Its two pieces are then as long as the block beside them.
fn with_wrapped_joined(paper: &Paper, pieces: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let mut joined: Vec<Range<usize>> = Vec::new();
    for (position, piece) in pieces.iter().enumerate() {
        let is_in_line = |at: usize| !paper.gap(at).has(Gap::LINE | Gap::ROW | Gap::WALL);
        let is_wrapped = |first: &Range<usize>| {
            let gap = paper.gap(piece.start);
            let length = first.len() + piece.len();
            let before =
                joined.iter().rev().nth(1).filter(|before| before.end == first.start && is_in_line(first.start));
            let after = pieces.get(position + 1).filter(|after| after.start == piece.end && is_in_line(after.start));
            let is_in_sentence = paper.kind_before(first.start) == Kind::Word
                && is_in_line(first.start)
                && matches!(paper.kind(piece.end), Kind::Word | Kind::Stop)
                && paper.kind(first.start) != Kind::Packed
                && first.len().min(piece.len()) < 3;
            first.end == piece.start
                && gap.has(Gap::LINE)
                && !gap.has(Gap::COMMA | Gap::SEMICOLON | Gap::WALL | Gap::PARAGRAPH)
                && (is_in_sentence && length > 2 || before.into_iter().chain(after).any(|other| other.len() == length))
        };
        if joined.last().is_some_and(is_wrapped) {
            let last = joined.len() - 1;
            joined[last].end = piece.end;
        } else {
            joined.push(piece.clone());
        }
    }
    joined
}

/// In prose the last label comes after a word, as in "0, 1 and 4".
fn with_last_joined(paper: &Paper, pieces: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let mut joined: Vec<Range<usize>> = Vec::new();
    for piece in pieces {
        let ends_list = |list: &Range<usize>| {
            list.len() > 1
                && paper.gap(list.end - 1).has(Gap::COMMA)
                && paper.is_word(list.end, "and")
                && piece == (list.end + 1..list.end + 2)
        };
        match joined.last_mut() {
            Some(list) if ends_list(list) => list.end = piece.end,
            _ => joined.push(piece),
        }
    }
    joined
}

/// Three or more rows with one label each are a column.
fn with_columns(paper: &Paper, pieces: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let is_row = |piece: &Range<usize>| {
        piece.len() == 1
            && paper.kind(piece.start) != Kind::Packed
            && [piece.start, piece.end].iter().all(|&at| ends_row(paper.gap(at)))
    };
    let mut all = Vec::new();
    for rows in
        pieces.chunk_by(|a, b| is_row(a) && is_row(b) && a.end == b.start && !paper.gap(b.start).has(Gap::PARAGRAPH))
    {
        // A long word is a row of a matrix.
        if rows.len() > 2 && rows.iter().any(|row| paper.spelling(row.start).len() < 5) {
            all.push(rows[0].start..rows[rows.len() - 1].end);
        } else {
            all.extend_from_slice(rows);
        }
    }
    all
}

fn weight(paper: &Paper, piece: Range<usize>) -> Option<Weight> {
    let firm = piece.clone().filter(|&at| !matches!(paper.kind(at), Kind::Letter | Kind::Word)).count();
    let is_row = [piece.start, piece.end].iter().all(|&at| ends_row(paper.gap(at)));
    match piece.len() {
        1 if paper.kind(piece.start) == Kind::Packed => Some(Weight::Sure),
        1 if is_word_in_cell(paper, piece.start) => Some(Weight::Vague),
        1 => (is_row && firm == 1 && paper.spelling(piece.start).len() > 4).then_some(Weight::Vague),
        _ if paper.kind_before(piece.start) == Kind::Dots || paper.kind(piece.end) == Kind::Dots => {
            Some(Weight::Formula)
        }
        // Three numbers in a sentence are mostly orders, or the numbers of tables.
        4 if paper.is_word(piece.start + 2, "and") => {
            let are_vertices = paper.spelling(piece.start) == "0"
                || paper.is_word(piece.start.wrapping_sub(1), "vertices points on joins through");
            Some(if are_vertices && firm > 1 { Weight::Sure } else { Weight::Vague })
        }
        // Variables stand in a sentence, or head a column each.
        3.. if firm > 1 || fills_row_or_cell(paper, piece) => Some(Weight::Sure),
        _ => Some(Weight::Vague),
    }
}

fn fills_row_or_cell(paper: &Paper, piece: Range<usize>) -> bool {
    let has_wall = |at: usize| paper.gap(at).has(Gap::WALL);
    [piece.start, piece.end].iter().all(|&at| has_wall(at) || ends_row(paper.gap(at))) && !piece.skip(1).any(has_wall)
}

/// As the `25` of a row in which `∞0` is the only cell with two labels, and so shows that digits may be labels.
fn is_word_in_cell(paper: &Paper, at: usize) -> bool {
    let goes_on = |&own: &usize| own < paper.tokens.len() && !paper.gap(own).has(Gap::ROW | Gap::FRAME);
    let before = (1..=at).rev().take(REACH).take_while(goes_on);
    let after = (at + 1..at + REACH).take_while(goes_on);
    let mut within_cells = before.chain(after).filter(|&own| !paper.gap(own).has(Gap::WALL));
    paper.spelling(at).len() == 2
        && within_cells.next().is_some_and(|own| paper.spelling(own - 1) == "∞" && paper.kind(own).is_label())
        && within_cells.next().is_none()
}
