//! Summary tables: a graph, then its edges, perhaps its cycles, and its singleton counts.

use std::collections::{BTreeMap, BTreeSet};

use super::rows::{Cell, rows};
use super::tokens::{Kind, Token};
use super::{Manuscript, outline};
use crate::audit::Report;
use crate::error::capped;
use crate::graph::{Triple, tuple};

/// What one entry claims.
struct Figures {
    edges: Option<u64>,
    cycles: Option<u64>,
    singletons: [u64; 3],
}

/// Checks every entry, and gives the graphs.
pub fn check(manuscript: &Manuscript, report: &mut Report) -> Vec<(Token, Triple)> {
    let mut entries = Vec::new();
    let mut seen: BTreeMap<(usize, Triple), Token> = BTreeMap::new();
    let (mut findings, mut unreadable) = (Vec::new(), Vec::new());
    for row in rows(&manuscript.tokens) {
        for entry in row.cells.chunk_by(|_, next| !matches!(next.only(), Some(Kind::Graph(_)))) {
            let token = entry[0].anchor;
            let Some(Kind::Graph(sizes)) = entry[0].only() else {
                let has_figures = entry.iter().any(|cell| counts(cell).is_some());
                unreadable.extend(has_figures.then_some((row.table, token, None)));
                continue;
            };
            let triple = outline::triple(sizes);
            let Some(figures) = figures(&entry[1..]) else {
                unreadable.push((row.table, token, Some(triple)));
                continue;
            };
            let twin = seen.insert((row.table, triple), token);
            let repeat = twin.map(|first| format!("{triple} is listed already, on line {}", manuscript.line(first)));
            findings.extend(
                faults(triple, sizes, &figures).into_iter().chain(repeat).map(|fault| manuscript.at(token, fault)),
            );
            entries.push((token, triple));
        }
    }

    // Among good entries an unreadable one is damage; elsewhere it is another kind of table.
    let summary_tables: BTreeSet<usize> = seen.keys().map(|&(table, _)| table).collect();
    let mut unread = Vec::new();
    for (table, token, triple) in unreadable {
        let entry = triple.map_or("this entry".to_owned(), |triple| format!("the entry for {triple}"));
        let problem = manuscript.at(token, format!("{entry} cannot be read as a graph, its edges and (x_A,x_B,x_C)"));
        if summary_tables.contains(&table) {
            findings.push(problem);
        } else if triple.is_some() {
            unread.push(problem);
        }
    }
    report.unread.extend(capped(unread));
    report.count("row", entries.len());
    report.find(findings);
    entries
}

fn figures(cells: &[Cell]) -> Option<Figures> {
    let cells: Vec<&Cell> = cells.iter().filter(|cell| cell.content().next().is_some()).collect();
    let (singletons, before) = match cells.iter().position(|cell| counts(cell).is_some()) {
        // A remark may follow, but not the figures of an entry whose graph is unreadable.
        Some(at) if cells[at + 1..].iter().all(|cell| counts(cell).is_none() && number(cell).is_none()) => {
            (counts(cells[at])?, &cells[..at])
        }
        Some(_) => return None,
        None => {
            let (before, last) = cells.split_last_chunk::<3>().filter(|(before, _)| !before.is_empty())?;
            ([number(last[0])?, number(last[1])?, number(last[2])?], before)
        }
    };
    let before: Vec<u64> = before.iter().map(|cell| number(cell)).collect::<Option<_>>()?;
    (before.len() <= 2).then(|| Figures { edges: before.first().copied(), cycles: before.get(1).copied(), singletons })
}

/// `815`, or `1,095`.
fn number(cell: &Cell) -> Option<u64> {
    match cell.content().take(4).collect::<Vec<_>>()[..] {
        [Kind::Number(value)] => Some(value.into()),
        [Kind::Number(thousands), Kind::Sign(','), Kind::Number(units @ ..1000)] => {
            Some(u64::from(thousands) * 1000 + u64::from(units))
        }
        _ => None,
    }
}

fn counts(cell: &Cell) -> Option<[u64; 3]> {
    use Kind::{Number, Sign};
    match cell.content().take(8).collect::<Vec<_>>()[..] {
        [Sign('('), Number(a), Sign(','), Number(b), Sign(','), Number(c), Sign(')')] => Some([a, b, c].map(u64::from)),
        _ => None,
    }
}

fn faults(triple: Triple, sizes: [u32; 3], figures: &Figures) -> Vec<String> {
    let totals = [
        figures.edges.and_then(|edges| edge_fault(triple, edges)),
        figures.cycles.and_then(|cycles| cycle_fault(triple, cycles)),
    ];
    totals.into_iter().chain([singleton_fault(sizes, figures.singletons)]).flatten().collect()
}

pub fn edge_fault(triple: Triple, stated: u64) -> Option<String> {
    total_fault(triple, stated, triple.edges(), "edges")
}

pub fn cycle_fault(triple: Triple, stated: u64) -> Option<String> {
    total_fault(triple, stated, triple.edges() / 5, "cycles")
}

fn total_fault(triple: Triple, stated: u64, actual: u128, what: &str) -> Option<String> {
    (u128::from(stated) != actual).then(|| format!("{triple} has {actual} {what}, not {stated}"))
}

/// What is wrong with singleton counts stated for the parts in this order, if anything.
pub fn singleton_fault(sizes: [u32; 3], stated: [u64; 3]) -> Option<String> {
    let triple = outline::triple(sizes);
    let Some(forced) = triple.singleton_counts() else {
        return triple.require_admissible().err().map(|error| error.to_string());
    };
    let forced = sizes.map(|size| forced[sizes.iter().filter(|&&other| other < size).count()]);
    (forced != stated.map(u128::from))
        .then(|| format!("the singleton counts of K{} are {}, not {}", tuple(sizes), tuple(forced), tuple(stated)))
}
