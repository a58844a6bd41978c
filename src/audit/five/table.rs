//! Summary tables: graphs with their edges, cycles and singleton counts.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use super::columns::{Column, Entry};
use super::manuscript::FiveCyclePaper;
use super::sizes::Count;
use crate::audit::paper::Cell;
use crate::audit::{Counted, Evidence, Report};
use crate::claim::Triple;

/// What is wrong with an entry, if its table is what it seems to be.
struct RowFault {
    table: usize,
    token: usize,
    message: String,
    /// Whether that rests on a guess at what a column is.
    is_guess: bool,
    /// Whether it would be right with cycles of another length.
    is_of_cycles: bool,
}

/// Whatever it does not claim is left as a run or a count.
struct TableReader<'a> {
    manuscript: &'a FiveCyclePaper<'a>,
    evidence: &'a Evidence,
    /// The graphs that are listed as having 5-cycles.
    graphs: Vec<(usize, Triple)>,
    faults: Vec<RowFault>,
    /// The tables that have an entry with right counts.
    sound: BTreeSet<usize>,
    /// Whether the paper speaks of 5-cycles, or some entry rightly counts them.
    has_five_cycles: bool,
    seen: BTreeMap<(usize, Triple), usize>,
}

/// Checks every entry, and gives the graphs.
pub fn check(manuscript: &FiveCyclePaper, evidence: &Evidence, report: &mut Report) -> Vec<(usize, Triple)> {
    let mut reader = TableReader {
        manuscript,
        evidence,
        graphs: Vec::new(),
        faults: Vec::new(),
        sound: BTreeSet::new(),
        has_five_cycles: manuscript.outline.has_five_cycles,
        seen: BTreeMap::new(),
    };
    let lists = LazyCell::new(|| manuscript.lists_of_graphs());
    let mut current: Option<(usize, Vec<Column>)> = None;
    for row in manuscript.rows() {
        if let Some(columns) = manuscript.header(&row) {
            current = Some((row.table, columns));
            continue;
        }
        let headed =
            current.as_ref().filter(|(table, columns)| *table == row.table && columns.len() >= row.cells.len());
        let is_list = || row.cells.iter().all(|cell| cell.is_empty() || manuscript.is_admissible(cell));
        let mut columns = match headed {
            Some((_, columns)) => columns.clone(),
            None if is_list() && lists.contains(&row.table) => vec![Column::Graph; row.cells.len()],
            None => manuscript.by_position(&row.cells),
        };
        for (column, _) in columns.iter_mut().zip(&row.cells).filter(|(_, cell)| manuscript.graph_in(cell).is_some()) {
            *column = Column::Graph;
        }
        let Some(&first) = columns.iter().find(|column| matches!(column, Column::Graph | Column::Size(_))) else {
            continue;
        };
        let cells: Vec<(Column, &Cell)> =
            columns.into_iter().zip(&row.cells).skip_while(|(column, _)| *column != first).collect();
        for entry in cells.chunk_by(|_, (next, _)| *next != first) {
            reader.check(entry, row.table, headed.is_some(), report);
        }
    }
    // Among right entries a wrong one is a misprint. If all are wrong, the table may be about something else.
    let mut findings = Vec::new();
    for faults in reader.faults.chunk_by(|a, b| a.table == b.table) {
        let is_one_entry = faults.iter().all(|fault| fault.token == faults[0].token);
        for fault in faults {
            let is_sure = is_one_entry && !fault.is_guess && (reader.has_five_cycles || !fault.is_of_cycles);
            if is_sure || reader.sound.contains(&fault.table) {
                findings.push(manuscript.at(fault.token, &fault.message));
            } else if reader.has_five_cycles {
                manuscript.doubt(fault.token, format!("{}, if this table is read rightly", fault.message));
            }
        }
    }
    report.find(findings);
    reader.graphs
}

impl TableReader<'_> {
    fn check(&mut self, entry: &Entry, table: usize, is_headed: bool, report: &mut Report) {
        let manuscript = self.manuscript;
        let token = entry[0].1.start;
        let Some(sizes) = manuscript.graph_of(entry) else { return };
        let triple = sizes.triple();
        let has_other_blocks =
            manuscript.outline.section(token).has_other_blocks || self.evidence.has_other_kind(triple);
        let Some(counts) = manuscript.counts_of(entry) else {
            let is_mistyped = |(column, cell): &(Column, &Cell)| {
                !matches!(column, Column::Graph | Column::Other) && manuscript.is_mistyped(cell)
            };
            if !has_other_blocks && entry.iter().any(is_mistyped) {
                let message = format!("the entry for {triple} cannot be read as a graph and its counts");
                self.faults.push(RowFault { table, token, message, is_guess: !is_headed, is_of_cycles: false });
            }
            return;
        };
        let has_cycles = counts.iter().any(|(_, count)| !matches!(count, Count::Edges(_)));
        let is_of_five_cycles = !has_other_blocks && (manuscript.outline.has_five_cycles || has_cycles);
        if !has_cycles && !triple.is_admissible() && !has_other_blocks && (is_of_five_cycles || !counts.is_empty()) {
            // It may be a table of graphs that have no decomposition.
            manuscript.doubt(token, format!("{triple} is in a table, and has no decomposition into 5-cycles"));
        }
        let is_listed = is_of_five_cycles && triple.is_admissible();
        if counts.is_empty() && !is_listed {
            return;
        }
        let mut faults: Vec<String> = counts.iter().filter_map(|(_, count)| count.fault(sizes)).collect();
        faults.dedup();
        if let Some(first) = self.seen.insert((table, triple), token)
            && !counts.is_empty()
            && !has_other_blocks
            && !manuscript.source.is_conditional(manuscript.place(token))
        {
            faults.push(format!("{triple} is listed already, on {}", manuscript.whereabouts(first)));
        }
        let is_wrong_tuple = |(column, cell): &(Column, &Cell)| {
            *column == Column::Other
                && manuscript.tuple_in(cell).is_some_and(|counts| Count::Singletons(counts).fault(sizes).is_some())
        };
        let is_guess = !is_headed && manuscript.graph_in(entry[0].1).is_none() || entry.iter().any(is_wrong_tuple);
        let has_right_edges =
            counts.iter().all(|(_, count)| !matches!(count, Count::Edges(_)) || count.fault(sizes).is_none());
        if faults.is_empty() || !is_guess && !has_other_blocks && (self.has_five_cycles || !has_right_edges) {
            for &(column, cell) in entry {
                // A second name for the graph is read only if it is the same graph.
                let is_read = match column {
                    Column::Size(part) => manuscript.number_in(cell) == Some(sizes.written()[part as usize]),
                    Column::Graph => manuscript.graph_of(&[(column, cell)]) == Some(sizes),
                    _ => counts.iter().any(|(own, _)| *own == cell),
                };
                if is_read {
                    manuscript.claim(cell.clone());
                }
            }
            report.check(Counted::Row, 1, manuscript.at(token, format!("the row of {triple}")));
            self.graphs.extend(is_listed.then_some((token, triple)));
        }
        if faults.is_empty() && !counts.is_empty() {
            self.sound.insert(table);
            self.has_five_cycles |= has_cycles;
        }
        if !has_other_blocks {
            let fault = |message| RowFault { table, token, message, is_guess, is_of_cycles: has_right_edges };
            self.faults.extend(faults.into_iter().map(fault));
        }
    }
}
