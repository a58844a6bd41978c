//! Blocks in brackets of any kind.

use std::collections::BTreeSet;
use std::ops::Range;

use super::blocks::{Found, Weight};
use crate::audit::paper::{Gap, Kind, Paper};

const MAX_DEPTH: usize = 32;
/// A vertex may be a tuple of so many labels.
pub const MAX_ARITY: usize = 4;
/// Two blocks of one list have fewer tokens than this between them.
const NEAR: usize = 6;

/// The blocks in order, and the other brackets whose labels are not to be looked at again.
pub fn find(paper: &Paper) -> (Vec<Found>, Vec<Range<usize>>) {
    let mut found: Vec<Found> = Vec::new();
    let mut values = Vec::new();
    // Each open bracket, with the number of blocks before it.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut last_opened = 0;
    for at in 0..paper.tokens.len() {
        match paper.kind(at) {
            Kind::Break | Kind::Heading => open.clear(),
            Kind::Open => {
                open.drain(..open.len().saturating_sub(MAX_DEPTH));
                open.push((at, found.len()));
                last_opened = at;
            }
            Kind::Close if let Some((start, first)) = open.pop() => {
                let bracket = start..at + 1;
                let is_innermost = start == last_opened;
                if holds_values(paper, start, is_innermost) || is_innermost && is_notation(paper, bracket.clone()) {
                    found.truncate(first);
                    values.push(bracket);
                } else if is_innermost {
                    found.extend(
                        weight(paper, start + 1..at).map(|weight| Found::new(with_tail(paper, bracket), weight)),
                    );
                } else if adopt(paper, bracket, &mut found, first) {
                    join_earlier_tuples(paper, &mut found, open.last().map_or(0, |&(_, first)| first));
                }
            }
            _ => {}
        }
    }
    (found, values)
}

/// As in `n ∈ {5,7}`, `gcd(3,5)` or "of type [3,4,4]"; and the exceptions to a theorem, which may be tuples.
fn holds_values(paper: &Paper, start: usize, is_innermost: bool) -> bool {
    let before = start.wrapping_sub(1);
    let is_exception = || (start.saturating_sub(16)..start).any(|at| paper.is_word(at, "possibly"));
    match paper.kind(before) {
        Kind::NotIn => true,
        Kind::In => is_innermost || is_exception(),
        Kind::Name => is_exception(),
        Kind::Operator => paper.spelling(before) == "×" && paper.spelling(start) == "[",
        _ if paper.is_word(before, "to") => is_innermost && paper.is_word(before.wrapping_sub(1), "belong belongs"),
        _ => paper.is_word(before, "gcd lcm max min") || paper.is_word(before, "type") && paper.spelling(start) == "[",
    }
}

/// The parameters of a "(7,3,1)-design", a difference such as that in `(7-5)/2`, or a table such as `{A: r, B: s}`.
fn is_notation(paper: &Paper, bracket: Range<usize>) -> bool {
    let inside = bracket.start + 1..bracket.end - 1;
    let next = paper.kind(bracket.end);
    let gap = paper.gap(bracket.end);
    let is_difference = inside.len() == 2 && paper.gap(inside.start + 1).has(Gap::LINK);
    let kinds = [Kind::Letter, Kind::Name, Kind::Letter].into_iter().cycle();
    next == Kind::Word && gap == Gap::LINK
        || next == Kind::Operator && is_difference
        || inside.len() > 3 && inside.zip(kinds).all(|(at, kind)| paper.kind(at) == kind)
}

/// A kite may be written `(0,1,3)-7`.
fn with_tail(paper: &Paper, mut bracket: Range<usize>) -> Range<usize> {
    while paper.kind(bracket.end).is_label()
        && paper.gap(bracket.end).has(Gap::LINK)
        && !paper.gap(bracket.end).has(Gap::COMMA | Gap::WALL | Gap::ROW)
    {
        bracket.end += 1;
    }
    bracket
}

/// `None` if what a bracket holds is not one block.
fn weight(paper: &Paper, inside: Range<usize>) -> Option<Weight> {
    let gaps = || inside.clone().skip(1).map(|at| paper.gap(at));
    let is_matrix = gaps().any(|gap| gap.has(Gap::ROW)) && gaps().any(|gap| gap.has(Gap::WALL) && !gap.has(Gap::COMMA));
    let parts_entries =
        |at: usize| paper.gap(at).has(Gap::COMMA | Gap::SEMICOLON) || paper.kind_before(at) == Kind::Name;
    let members: Vec<usize> = inside.clone().filter(|&at| paper.kind(at) != Kind::Name).collect();
    if is_matrix || members.len() < 2 || gaps().any(|gap| gap.has(Gap::PARAGRAPH)) {
        return None;
    }
    let has_commas = members[1..].iter().any(|&at| parts_entries(at));
    let entries: Vec<&[usize]> = members.chunk_by(|_, &next| has_commas && !parts_entries(next)).collect();
    let is_label = |&at: &usize| paper.kind(at).is_label();
    let is_firm = |&at: &usize| matches!(paper.kind(at), Kind::Number | Kind::Label);
    let count = |is_wanted: &dyn Fn(&usize) -> bool| entries.iter().filter(|entry| entry.iter().all(is_wanted)).count();
    // In `{0 1 4, 0 2 7}` and `{abd, bce}` each entry is a block.
    if entries.iter().all(|entry| entry.len() > 1 && entry.iter().all(is_label) || paper.kind(entry[0]) == Kind::Packed)
    {
        return None;
    }
    let is_word = |&at: &usize| paper.kind(at) == Kind::Word;
    if members.iter().any(is_word)
        && (!has_commas || entries.iter().any(|entry| entry.len() > 1 && entry.iter().any(is_word)))
    {
        let has_only_words = members.iter().all(|at| is_word(at) || paper.kind(*at) == Kind::Letter);
        return (has_only_words && !has_commas && members.len() > 2).then_some(Weight::Phrase);
    }
    // A command may print a label, or put an accent on one.
    let is_command = |&at: &usize| paper.kind(at) == Kind::Macro;
    let labels = count(&|at| is_label(at) || is_word(at) || is_command(at));
    let firm = count(&|at| is_firm(at) || is_command(at)) - count(&is_command);
    let is_difference = !has_commas && members.len() == 2 && gaps().any(|gap| gap.has(Gap::LINK));
    if members.iter().any(|&at| paper.kind(at) == Kind::Dots) || labels < entries.len() {
        // What is mostly labels is a block with a misprint.
        let is_mostly_labels = has_commas
            && firm > 1
            && 2 * firm > entries.len()
            && members.iter().all(|&at| paper.kind(at) != Kind::Dots);
        return if is_mostly_labels { Some(Weight::Sure) } else { has_commas.then_some(Weight::Formula) };
    }
    let is_sure = firm > 1 && !is_difference
        || members.len() > 2 && members.iter().all(is_label) && (firm > 0 || are_no_variables(paper, &members));
    Some(if is_sure { Weight::Sure } else { Weight::Vague })
}

/// Variables come in the order of the alphabet, as in `(r,s,t)`, or from its end, or have letters for their indices.
fn are_no_variables(paper: &Paper, letters: &[usize]) -> bool {
    let spellings: Vec<&[u8]> = letters.iter().map(|&at| paper.spelling(at).as_bytes()).collect();
    let are_in_order = spellings.windows(2).all(|pair| pair[0][0].wrapping_add(1) == pair[1][0]);
    spellings.iter().all(|letter| letter.is_ascii() && !letter.contains(&b'_') && !b"xyz".contains(&letter[0]))
        && BTreeSet::from_iter(&spellings).len() == spellings.len()
        && (!are_in_order || spellings[0].len() > 1)
}

/// An outer bracket that holds nothing but the blocks from `first` on is their parent, or a block of which they are the
/// vertices. The reader is given both brackets either way, so a wrong choice only changes how the blocks are counted.
/// Gives whether it is a block.
fn adopt(paper: &Paper, bracket: Range<usize>, found: &mut Vec<Found>, first: usize) -> bool {
    let (earlier, children) = found.split_at_mut(first);
    if children.is_empty() || children.iter().any(|child| child.parent.is_some()) {
        return false;
    }
    let mut loose = Vec::new();
    let mut at = bracket.start + 1;
    for child in children.iter() {
        loose.extend(at..child.tokens.start);
        at = child.tokens.end;
    }
    loose.extend(at..bracket.end - 1);
    let repeats = |blocks: &[Found]| {
        let labels: Vec<&str> =
            blocks.iter().flat_map(|block| block.labels(paper)).map(|at| paper.spelling(at)).collect();
        labels.len() - BTreeSet::from_iter(&labels).len()
    };
    let follows_tuples = earlier.last().is_some_and(|last| {
        bracket.start - last.tokens.end.min(bracket.start) < NEAR
            && last.tokens.clone().skip(1).any(|at| paper.kind(at) == Kind::Open)
    });
    let shows_tuples = || match children[0].tokens.len() {
        4 => children.len() <= 12 && repeats(children) > 1,
        _ => children.chunks(1).map(repeats).sum::<usize>() > 1,
    };
    if !loose.iter().all(|&at| paper.kind(at).is_label() || paper.kind(at) == Kind::Other) {
        return false;
    }
    let is_block = may_be_tuples(paper, children)
        && (loose.iter().any(|&at| paper.kind(at).is_label()) || follows_tuples || shows_tuples());
    if is_block {
        let tuples = found.split_off(first);
        found.push(of_tuples(bracket, &tuples));
    } else {
        for child in children {
            child.parent = Some(bracket.start);
        }
    }
    is_block
}

/// The last block has tuples for its vertices. Those before it in its list have too, though they did not show it.
/// The blocks before `earliest` are in another bracket.
fn join_earlier_tuples(paper: &Paper, found: &mut Vec<Found>, earliest: usize) {
    let mut joined = found.split_off(found.len() - 1);
    while let Some(tuples) = found[earliest..].chunk_by(|a, b| a.parent.is_some() && a.parent == b.parent).next_back()
        && let Some(start) = tuples[0].parent
    {
        let close = tuples[tuples.len() - 1].tokens.end;
        let next = &joined[joined.len() - 1];
        let is_in_list = paper.kind(close) == Kind::Close
            && next.tokens.start - close <= NEAR
            && paper.spelling(start) == next.style(paper);
        if !is_in_list || !may_be_tuples(paper, tuples) {
            break;
        }
        joined.push(of_tuples(start..close + 1, tuples));
        found.truncate(found.len() - tuples.len());
    }
    found.extend(joined.into_iter().rev());
}

fn may_be_tuples(paper: &Paper, lists: &[Found]) -> bool {
    let length = lists[0].tokens.len();
    length <= MAX_ARITY + 2
        && lists.iter().all(|list| matches!(list.style(paper), "(" | "[") && list.tokens.len() == length)
}

fn of_tuples(bracket: Range<usize>, tuples: &[Found]) -> Found {
    let is_sure = tuples.iter().any(|tuple| tuple.weight == Weight::Sure);
    Found::new(bracket, if is_sure { Weight::Sure } else { tuples[0].weight })
}
