//! Which blocks belong to one run, and what stands between two of them.
//!
//! No verdict rests on this. Every block is in some run, and a referee can join runs or cut them.

use std::collections::BTreeSet;
use std::ops::Range;

use super::blocks::{Found, Weight};
use crate::audit::paper::{Gap, Kind, Paper};
use crate::support::notation::digit_runs;

/// The most tokens between two blocks of a run.
pub const REACH: usize = 80;
/// Words that go on with a list, or are a remark on a block.
const CONNECTING: &str = "and or then also plus together with the short full orbit orbits of length mod modulo";

/// Letters such as `(a,b,c)` are no variables if a block near them has one too.
pub fn confirm_letters(paper: &Paper, blocks: &mut [Found]) {
    const NEAR: usize = 30;
    for position in 0..blocks.len() {
        let block = &blocks[position];
        if block.weight != Weight::Vague || !has_only_letters(paper, block) {
            continue;
        }
        let letters = block.members(paper);
        let is_witness = |other: &Found| {
            other.weight == Weight::Sure
                && other.style(paper) == block.style(paper)
                && other.tokens.len().abs_diff(block.tokens.len()) < 2
                && other.tokens.start.abs_diff(block.tokens.start) < NEAR * block.tokens.len()
                && other.labels(paper).any(|at| letters.contains(&paper.spelling(at)))
        };
        if blocks[position.saturating_sub(NEAR)..].iter().take(2 * NEAR).any(is_witness) {
            blocks[position].weight = Weight::Sure;
        }
    }
}

/// The blocks of each run, in the order of their first blocks. The columns of a table may be runs side by side.
pub fn groups(paper: &Paper, blocks: Vec<Found>) -> Vec<Vec<Found>> {
    let mut runs: Vec<Vec<Found>> = Vec::new();
    // The runs that may go on, the latest last.
    let mut open: Vec<usize> = Vec::new();
    for block in blocks {
        open.retain(|&run| runs[run].last().is_some_and(|last| block.tokens.start - last.tokens.end <= REACH));
        let of_style = open
            .iter()
            .rposition(|&run| runs[run].iter().rev().take(4).any(|own| own.style(paper) == block.style(paper)));
        let latest = open.len().checked_sub(1);
        let goes_on = |&position: &usize| continues(paper, &runs[open[position]], &block);
        match latest.filter(goes_on).or(of_style.filter(goes_on)) {
            Some(position) => {
                let run = open.remove(position);
                runs[run].push(block);
                open.push(run);
            }
            None => {
                open.push(runs.len());
                runs.push(vec![block]);
            }
        }
    }
    runs.retain(|run| is_run(paper, run));
    runs
}

fn is_run(paper: &Paper, blocks: &[Found]) -> bool {
    // Parameters such as `(v,3,1)` stand alone in their sentences, and blocks stand together.
    let has_parameter = |block: &Found| {
        block.labels(paper).any(|at| paper.is_parameter(at))
            && block.labels(paper).any(|at| paper.kind(at) == Kind::Number)
            && block.labels(paper).all(|at| !matches!(paper.spelling(at), "0" | "∞"))
    };
    if blocks.iter().all(has_parameter) && blocks.windows(2).all(|pair| pair[0].tokens.end < pair[1].tokens.start) {
        return false;
    }
    if blocks.iter().any(|block| block.weight == Weight::Sure) {
        return true;
    }
    let vague = || blocks.iter().filter(|block| block.weight != Weight::Formula);
    match Vec::from_iter(BTreeSet::from_iter(vague().map(|block| block.members(paper))))[..] {
        [] | [_] => false,
        // Two lists of variables are common, but they have words between them, and two long blocks meet.
        [ref one, ref other] if vague().all(|block| has_only_letters(paper, block)) => {
            let are_adjacent = blocks.windows(2).any(|pair| pair[0].tokens.end == pair[1].tokens.start);
            one.len().max(other.len()) > 2 && (are_adjacent || one.iter().any(|label| other.contains(label)))
        }
        _ => true,
    }
}

fn has_only_letters(paper: &Paper, block: &Found) -> bool {
    block.labels(paper).all(|at| paper.kind(at) == Kind::Letter)
}

/// All the separators from the end of one block to the beginning of another.
pub fn gap(paper: &Paper, between: Range<usize>) -> Gap {
    let mut gap = paper.gap(between.end);
    for at in between {
        gap |= paper.gap(at);
        gap |= match paper.kind(at) {
            Kind::Stop | Kind::Close => Gap::END,
            Kind::Name | Kind::Number => Gap::NAME,
            Kind::Word if !paper.is_word(at, CONNECTING) => Gap::NAME,
            _ => Gap::NOTHING,
        };
    }
    gap
}

fn continues(paper: &Paper, run: &[Found], next: &Found) -> bool {
    let last = &run[run.len() - 1];
    if (last.weight == Weight::Phrase) != (next.weight == Weight::Phrase) {
        return false;
    }
    let between = last.tokens.end..next.tokens.start;
    let gap = gap(paper, between.clone());
    let has = |kind: Kind| between.clone().any(|at| paper.kind(at) == kind);
    let words: Vec<usize> =
        between.clone().filter(|&at| paper.kind(at) == Kind::Word && !paper.is_word(at, CONNECTING)).collect();
    let is_direct = between.clone().all(|at| paper.is_word(at, "and or")) && !gap.has(Gap::CELL | Gap::PARAGRAPH);
    let is_bracketed = |block: &Found| !block.style(paper).is_empty();
    if is_direct && is_bracketed(last) && is_bracketed(next) && (!gap.has(Gap::WALL) || gap.has(Gap::COMMA)) {
        return true;
    }
    let is_packed = |block: &Found| paper.kind(block.tokens.start) == Kind::Packed;
    let are_unlike = has_only_letters(paper, last) != has_only_letters(paper, next)
        && (last.weight == Weight::Vague || next.weight == Weight::Vague);
    if has(Kind::Break)
        || run.iter().rev().take(4).all(|own| own.style(paper) != next.style(paper))
        || !is_direct && (last.weight == Weight::Formula || next.weight == Weight::Formula || are_unlike)
        || is_packed(last) != is_packed(next) && !is_direct
    {
        return false;
    }
    let ends_sentence = between.clone().any(|at| paper.kind(at) == Kind::Stop && paper.kind_before(at) != Kind::Number);
    let is_in_table =
        between.clone().chain([between.end]).any(|at| paper.gap(at).has(Gap::WALL) && !paper.gap(at).has(Gap::COMMA));
    if is_in_table && (words.is_empty() || words.len() <= 4 && !ends_sentence) && gap.has(Gap::ROW | Gap::CELL) {
        return !(gap.has(Gap::PARAGRAPH) && gap.has(Gap::FRAME) && !words.is_empty());
    }
    if changes_modulus(paper, between.clone()) || has_other_name(paper, last, next) {
        return false;
    }
    let heading = words.first().copied();
    let begins_row = gap.has(Gap::ROW | Gap::LINE) || heading.is_some();
    match lead(paper, next.tokens.start, last.tokens.end) {
        // Rows that count up are one list, and rows with parameters are several.
        Some(number) if begins_row => {
            let earlier = run.iter().rev().take(500).find_map(|own| lead(paper, own.tokens.start, 0));
            earlier.is_some_and(|earlier| earlier.checked_add(1) == Some(number))
                && words.len() <= 2
                && !has(Kind::Graph)
                && !words.iter().any(|&at| paper.is_naming(at))
        }
        _ if let Some(word) = heading => {
            words.len() == 1 && paper.kind(word + 1) == Kind::Name && paper.gap(word).has(Gap::ROW)
        }
        _ => !(has(Kind::Graph) || ends_sentence && has(Kind::Word)),
    }
}

/// As in "(0,1,3) mod 7, (0,1,4), (0,2,7) mod 13".
fn changes_modulus(paper: &Paper, between: Range<usize>) -> bool {
    let modulus = |mut among: Range<usize>| among.find(|&at| paper.is_modulus(at)).map(|at| paper.spelling(at));
    modulus(between.clone()).is_some_and(|own| modulus(between.end..between.end + 300).is_some_and(|next| next != own))
}

/// As in "V = {0,1,2,3,4,5,6} and B = {0,1,3}".
fn has_other_name(paper: &Paper, last: &Found, next: &Found) -> bool {
    let name = |block: &Found| {
        let sign =
            block.parent.unwrap_or(block.tokens.start).checked_sub(1).filter(|&at| paper.kind(at) == Kind::Name)?;
        paper.spelling(sign.wrapping_sub(1)).chars().next().filter(|c| c.is_alphabetic())
    };
    name(last).zip(name(next)).is_some_and(|(one, other)| one != other) && last.tokens.len() != next.tokens.len()
}

/// The number with which the row of a block begins, as in `13 &`, `v = 13:` or `K_{13}`. It is sought from `earliest` on.
pub fn lead(paper: &Paper, start: usize, earliest: usize) -> Option<u64> {
    let earliest = earliest.max(start.saturating_sub(REACH));
    let begins_row = |at: usize| {
        paper.gap(at).has(Gap::ROW)
            || paper.kind_before(at) == Kind::Break
            || paper.kind_before(at) == Kind::Stop && paper.kind(at.wrapping_sub(2)) != Kind::Number
    };
    let row_of = |end: usize| (earliest..=end).rev().find(|&at| begins_row(at));
    let first_number = |tokens: Range<usize>| {
        let is_in_list = |at: usize| {
            [at, at + 1].iter().any(|&at| {
                paper.gap(at).has(Gap::COMMA) && paper.kind(at).is_label() && paper.kind_before(at).is_label()
            })
        };
        let is_remark = |at: usize| paper.is_word(at.wrapping_sub(1), "mod modulo length orbit");
        tokens.filter(|&at| !is_remark(at) && !is_in_list(at)).find_map(|at| match paper.kind(at) {
            Kind::Graph => {
                digit_runs(paper.spelling(at).trim_start_matches(|c: char| c.is_ascii_digit())).next()?.parse().ok()
            }
            _ => paper.number(at),
        })
    };
    let Some(row) = row_of(start) else {
        // Two tables may stand side by side, and a list may be numbered within a paragraph.
        let is_marked = paper.gap(start).has(Gap::WALL) || matches!(paper.kind_before(start), Kind::Name | Kind::Stop);
        return if is_marked { first_number(earliest.max(start.saturating_sub(2))..start) } else { None };
    };
    // A row may have a heading above it.
    let heading = || {
        row_of(row.checked_sub(1)?)
            .filter(|&above| row - above <= 4 && (above..row).filter(|&at| paper.kind(at) == Kind::Number).count() < 2)
    };
    first_number(row..start).or_else(|| first_number(heading()?..row))
}
