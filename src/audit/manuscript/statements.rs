//! Counts stated in sentences and captions about a named graph: singletons, edges and cycles.

use super::Manuscript;
use super::outline::Outline;
use super::tokens::Kind::{self, Graph, Number, Sign, Singletons};
use super::tokens::{Token, Word};
use crate::audit::counts::{Count, Sizes};
use crate::audit::{Counted, Report};
use crate::support::error::capped;
use crate::tripartite::Part::{self, A, B, C};

/// The most tokens that are looked at on either side of a figure.
const REACH: usize = 60;
const E: Kind = Kind::Word(Word::E);

/// What it means if a figure is not the graph's.
#[derive(PartialEq)]
enum Force {
    /// "|E| = 815", "contains 163 cycles": it is wrong.
    Total,
    /// "we found 163 cycles": it may be wrong.
    Unclear,
    /// "each vertex is in 4 cycles": it is about something else.
    Partial,
}

/// The content of a sentence on one side of a token, nearest first.
fn side<'a>(tokens: impl Iterator<Item = &'a Token>) -> Vec<Token> {
    let within = tokens
        .take(REACH)
        .take_while(|token| !matches!(token.kind, Sign('.') | Kind::Heading(_) | Kind::NextCell | Kind::NextRow));
    within
        .filter(|token| !matches!(token.kind, Kind::NextLine | Kind::Boundary | Sign('$' | '|' | '(' | ')')))
        .copied()
        .collect()
}

fn kinds(tokens: &[Token]) -> Vec<Kind> {
    tokens.iter().map(|token| token.kind).filter(|kind| !matches!(kind, Sign(',') | Kind::Word(Word::And))).collect()
}

pub fn check(manuscript: &Manuscript, outline: &Outline, report: &mut Report) {
    let (mut findings, mut unread) = (Vec::new(), Vec::new());
    let mut read_up_to = None;
    for (position, pair) in manuscript.tokens.windows(2).enumerate() {
        let token = pair[0];
        let is_data = matches!(pair[1].kind, Kind::NextCell | Kind::NextRow | Kind::Label(_));
        if !matches!(token.kind, Number(_)) || is_data || Some(token.place) <= read_up_to {
            continue;
        }
        let (before, after) =
            (side(manuscript.tokens[..position].iter().rev()), side(manuscript.tokens[position..].iter()));
        let Some((count, force)) = claim(&kinds(&before), &kinds(&after)) else { continue };
        let numbers = after.iter().filter(|token| matches!(token.kind, Number(_)));
        let last = *numbers.take(if matches!(count, Count::Singletons(_)) { 3 } else { 1 }).last().unwrap_or(&token);
        read_up_to = Some(last.place);

        let graph = |tokens: &[Token]| {
            tokens.iter().find_map(|token| if let Graph(sizes) = token.kind { Some(sizes) } else { None })
        };
        let is_of_next = matches!(kinds(&after)[..], [_, _, Kind::Word(Word::Of | Word::Narrows), Graph(_), ..]);
        let in_sentence = if is_of_next { graph(&after) } else { graph(&before).or_else(|| graph(&after)) };
        let in_section =
            outline.heading_graph(token).filter(|&heading| outline.mentions(token).all(|other| other == heading));
        // A number of cycles or edges may be about anything, unless the graph is beyond doubt.
        let is_of_singletons = matches!(count, Count::Singletons(_) | Count::SingletonsIn(..));
        let sure = in_sentence.or(in_section).or_else(|| outline.mentions(token).next().filter(|_| is_of_singletons));
        let Some(sizes) = sure.or_else(|| outline.mentions(token).next()).or(outline.heading_graph(token)) else {
            if matches!(count, Count::Singletons(_)) {
                manuscript.claim(token, last);
                unread.push(manuscript.at(token, "these singleton counts follow no graph's name"));
            }
            continue;
        };
        let names_several =
            before.iter().chain(&after).any(|token| matches!(token.kind, Graph(other) if other != sizes));
        match (count.fault(sizes), force) {
            (None, _) => report.count(Counted::StatedCount, 1),
            (Some(fault), Force::Total) if sure.is_some() && !names_several => {
                report.count(Counted::StatedCount, 1);
                findings.push(manuscript.at(token, fault));
            }
            (Some(_), Force::Partial) if is_singleton_count(count, sizes) => {}
            (Some(_), Force::Partial) => continue,
            (Some(_), Force::Unclear) if sure.is_none() => continue,
            (Some(fault), _) => unread.push(manuscript.at(token, format!("it is not clear what this counts; {fault}"))),
        }
        manuscript.claim(token, last);
    }
    report.unread.extend(capped(unread));
    report.find(findings);
}

fn is_singleton_count(count: Count, sizes: Sizes) -> bool {
    matches!(count, Count::Cycles(stated) if Part::ALL.iter().any(|&part| Count::SingletonsIn(part, stated).fault(sizes).is_none()))
}

/// The claim about the number that `after` begins with. `before` runs backwards.
fn claim(before: &[Kind], after: &[Kind]) -> Option<(Count, Force)> {
    let &[Number(value), ref following @ ..] = after else { return None };
    // In |E| = 5 + 10 the number is only a term.
    if matches!(following, [Sign('+' | '-' | '*' | '/' | '^'), ..])
        || matches!(before, [Sign('+' | '-' | '*' | '/' | '^' | '_' | '<' | '>'), ..])
    {
        return None;
    }
    let count = match (before, following) {
        ([Sign('='), Singletons(C), Singletons(B), Singletons(A), ..], &[Number(b), Number(c), ..])
        | ([Kind::Word(Word::Counts), ..] | [_, Kind::Word(Word::Counts), ..], &[Number(b), Number(c), ..])
        | (
            [Sign('='), Singletons(A), ..],
            &[Singletons(B), Sign('='), Number(b), Singletons(C), Sign('='), Number(c), ..],
        ) => Count::Singletons([value, b, c]),
        // The boundary is where x_C = 0, whichever graph was named last.
        (&[Sign('='), Singletons(part), ref earlier @ ..], _)
            if value > 0 && !matches!(earlier, [Sign(_) | Number(_), ..]) =>
        {
            Count::SingletonsIn(part, value)
        }
        ([Sign('='), E, ..] | [Sign('='), Graph(_), E, ..] | [Sign('=' | ':'), Kind::Word(Word::Edges), ..], _) => {
            Count::Edges(value)
        }
        ([Sign('='), Number(5), Sign('/'), E, ..] | [Sign('=' | ':'), Kind::Word(Word::Cycles), ..], _) => {
            Count::Cycles(value)
        }
        (_, [Kind::Word(Word::Edges), rest @ ..]) if value > 5 => {
            return Some((Count::Edges(value), force(before, rest)));
        }
        (_, [Kind::Word(Word::Cycles), rest @ ..]) if value > 1 => {
            return Some((Count::Cycles(value), force(before, rest)));
        }
        _ => return None,
    };
    Some((count, Force::Total))
}

fn force(before: &[Kind], after_noun: &[Kind]) -> Force {
    let is_narrowed = matches!(after_noun, [Kind::Word(Word::Narrows), next, ..] if !matches!(next, Graph(_) | Kind::Word(Word::Totals)));
    if is_narrowed || before.iter().take(8).chain(after_noun.iter().take(2)).any(|kind| *kind == Kind::Word(Word::Some))
    {
        Force::Partial
    } else if matches!(
        before,
        [Kind::Word(Word::Totals) | Graph(_) | Sign('=' | ':'), ..]
            | [Kind::Word(Word::Of | Word::Narrows), Graph(_), ..]
    ) {
        Force::Total
    } else {
        Force::Unclear
    }
}
