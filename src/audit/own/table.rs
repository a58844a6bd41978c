//! The table of a collection with more than 5-cycles. A row is held against a certificate, or else against arithmetic.

use std::collections::{HashMap, HashSet};

use super::{MAX_INTERRUPTION, PrintLines, Printed, text};
use crate::audit::{Counted, Evidence, Report};
use crate::claim::conditions::{block_counts, conditions};
use crate::claim::{Claim, Shapes};
use crate::decomposition::Summary;
use crate::render::design::names::Names;
use crate::render::design::table::{self, HEADINGS};

pub fn read_all(lines: &mut PrintLines, printed: &[Printed], evidence: &Evidence, report: &mut Report) {
    let printed: Vec<Summary> = printed.iter().map(|found| Summary::of_design(&found.design)).collect();
    for start in 0..lines.lines.len() {
        if !lines.lines[start].contains(HEADINGS[6]) {
            continue;
        }
        let column = |cell: &&str| HEADINGS.iter().position(|heading| text::skeleton(heading) == text::skeleton(cell));
        let columns: Option<Vec<usize>> = text::cells(lines.lines[start], &['\t']).iter().map(column).collect();
        if let Some(columns) = columns.filter(|columns| columns.contains(&1) && columns.ends_with(&[5, 6])) {
            read(lines, start, &columns, &printed, evidence, report);
        }
    }
}

/// What a row is compared by: its cells in some columns. The names of certificates and of block graphs are the author's.
fn key(row: &[String; 7], columns: &[usize], has_pattern: bool) -> Vec<String> {
    let is_name = |column: usize| column == 0 || column == 2 && has_pattern;
    columns.iter().filter(|&&column| !is_name(column)).map(|&column| text::skeleton(&row[column])).collect()
}

fn read(
    lines: &mut PrintLines,
    start: usize,
    columns: &[usize],
    printed: &[Summary],
    evidence: &Evidence,
    report: &mut Report,
) {
    let key_of = |own: &Summary| key(&table::cells(own, &Names::default()), columns, own.claim.shapes.has_pattern());
    let in_print: HashSet<Vec<String>> = printed.iter().map(key_of).collect();
    let in_files: Vec<HashMap<_, _>> =
        evidence.sources().map(|files| files.map(|summary| (key_of(summary), &summary.claim)).collect()).collect();
    lines.take([start]);
    let mut findings = Vec::new();
    let mut last = start;
    for index in start + 1..lines.lines.len() {
        let cells = text::cells(lines.lines[index], &['\t']);
        let is_count = |cell: &&str| text::skeleton(cell).parse::<u64>().is_ok();
        if lines.is_taken[index] || cells.len() != columns.len() || !cells.iter().rev().take(2).all(is_count) {
            if index > last + MAX_INTERRUPTION { break } else { continue }
        }
        let mut row: [String; 7] = Default::default();
        for (&column, cell) in columns.iter().zip(cells) {
            row[column] = cell.to_owned();
        }
        // A cycle, a clique or a path is no name of the author's.
        let is_named = shapes(&row[2]).is_none_or(|shapes| shapes.has_pattern());
        let keys = [key(&row, columns, false), key(&row, columns, is_named)];
        let claims: Option<Vec<&Claim>> =
            in_files.iter().map(|files| keys.iter().find_map(|key| files.get(key).copied())).collect();
        for claim in claims.iter().flatten() {
            evidence.consult(claim);
        }
        let name = format!("the row of {}", text::plain(&row[1]).replace(' ', ""));
        let at = |message: String| (lines.at)(index, message);
        let by_arithmetic = by_arithmetic(&row);
        if let Some(Err(fault)) = by_arithmetic {
            // An author may call a path with five edges P_5.
            let as_named = key(&row, columns, true);
            let may_be_name =
                in_print.contains(&as_named) || in_files.iter().any(|files| files.contains_key(&as_named));
            if may_be_name { &mut report.unread } else { &mut findings }.push(at(fault));
        } else if claims.is_none() {
            report.unread.push(at(format!("no valid certificate file agrees with {name}")));
        } else if evidence.is_required() || by_arithmetic.is_some() || keys.iter().any(|key| in_print.contains(key)) {
            report.check(Counted::Row, 1, at(name));
        } else {
            report.unread.push(at(format!("{name} can be checked only against its file; give --certificates")));
        }
        lines.take([index]);
        last = index;
    }
    report.find(findings);
}

fn shapes(cell: &str) -> Option<Shapes> {
    Shapes::parse(&text::shapes(cell)).ok()
}

/// `None` unless the row's graph and blocks settle its counts.
fn by_arithmetic(row: &[String; 7]) -> Option<Result<(), String>> {
    let graph = text::plain(&row[1].replace("_{", "{")).replace(' ', "");
    let star = if graph.contains('*') { "*" } else { "" };
    let graph = graph.replace("^*", "");
    let graph = if graph.contains("(K") { graph.replace(['(', ')'], "") } else { graph };
    let shapes = shapes(&row[2]).filter(|shapes| !shapes.has_pattern())?;
    let claim = Claim::parse(&format!("graph: {graph}{star}\nblocks: {shapes}")).ok()?;
    let count = block_counts(&claim)?.iter().fold(0_u64, |sum, &(_, count)| sum.saturating_add(count));
    let wrong = [(5, claim.graph.edges(), "edges"), (6, count, "blocks")]
        .into_iter()
        .find(|&(column, actual, _)| text::skeleton(&row[column]) != actual.to_string());
    let failed = conditions(&claim).into_iter().find(|condition| !condition.holds).map(|condition| condition.reason);
    let fault = failed
        .or(wrong
            .map(|(column, actual, noun)| format!("there are {actual} {noun}, not {}", text::skeleton(&row[column]))));
    Some(fault.map_or(Ok(()), |fault| Err(format!("for {} into {}, {fault}", claim.graph, claim.shapes))))
}
