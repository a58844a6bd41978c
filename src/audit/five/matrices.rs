//! Edge-label matrices, whole or in blocks: the five cells with each number must form a cycle.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::Range;

use super::manuscript::FiveCyclePaper;
use crate::audit::paper::{Cell, Row};
use crate::audit::{Counted, Report};
use crate::check::five::check;
use crate::claim::{Cycle, Part, Triple, Vertex};
use crate::decomposition::five::Certificate;
use crate::support::error::Problem;
use crate::support::wording::counted;

pub type VertexPair = (Vertex, Vertex);

/// The three matrices of one graph.
pub struct Matrices {
    pub start: usize,
    pub triple: Triple,
    /// In the published labelling, each edge with its lesser end first.
    pub cells: BTreeMap<VertexPair, (u64, usize)>,
    pub certificate: Option<Certificate>,
    /// Numbers whose cells form no cycle. A valid list, if there is one, places the fault better.
    pub broken: Vec<Problem>,
}

struct WrittenMatrix {
    edge: VertexPair,
    number: u64,
    token: usize,
    /// The label above it, and where that stands.
    column: (Vertex, usize),
}

/// What has been read of one set of matrices.
#[derive(Default)]
struct Set {
    cells: Vec<WrittenMatrix>,
    /// The tokens of each header and row.
    rows: Vec<Range<usize>>,
    findings: Vec<Problem>,
}

impl Set {
    /// Whether most numbers are in about five cells. Tables of other things have such labels too.
    fn looks_like_five_cycles(&self) -> bool {
        let mut numbers: Vec<u64> = self.cells.iter().map(|cell| cell.number).collect();
        numbers.sort_unstable();
        let fives: usize = numbers.chunk_by(u64::eq).map(<[u64]>::len).filter(|&cells| cells == 5).sum();
        let parts = BTreeSet::from_iter(self.cells.iter().flat_map(|cell| [cell.edge.0.part(), cell.edge.1.part()]));
        3 * fives >= numbers.len() && parts.len() == 3
    }
}

fn label(manuscript: &FiveCyclePaper, cell: &Cell) -> Option<Vertex> {
    manuscript.label(manuscript.paper.only(cell)?)
}

/// The columns of a row that is mostly labels of one part; `None` for a damaged one.
fn header(manuscript: &FiveCyclePaper, row: &Row) -> Option<Vec<Option<Vertex>>> {
    let columns: Vec<Option<Vertex>> = row.cells[1..].iter().map(|cell| label(manuscript, cell)).collect();
    let share = |part: Part| columns.iter().flatten().filter(|vertex| vertex.part() == part).count();
    let part = Part::ALL.into_iter().find(|&part| 2 * share(part) > columns.len())?;
    Some(columns.iter().map(|column| column.filter(|vertex| vertex.part() == part)).collect())
}

/// Hands each graph's matrices to `found` as they end, so that only one set is in memory.
pub fn find(manuscript: &FiveCyclePaper, report: &mut Report, mut found: impl FnMut(Matrices, &mut Report)) {
    let mut set = Set::default();
    let mut finish = |set: Set, report: &mut Report| {
        let Some(start) = set.cells.first().map(|cell| cell.token) else { return };
        let is_announced = manuscript.outline.has_five_cycles
            && manuscript.mentions(start).next().is_some()
            && !manuscript.outline.section(start).has_other_blocks;
        if !is_announced && !set.looks_like_five_cycles() {
            return;
        }
        for row in set.rows {
            manuscript.claim(row);
        }
        report.find(set.findings);
        if let Some(matrices) = check_set(manuscript, &set.cells, report) {
            found(matrices, report);
        }
    };
    // The first cell of each block of the current set: when one comes again, a new set has begun.
    let mut corners: HashSet<VertexPair> = HashSet::new();
    let mut current: Option<(usize, Vec<Option<Vertex>>)> = None;
    let mut is_first_row = false;
    let mut head = 0..0;
    for row in manuscript.rows() {
        let end = row.cells[row.cells.len() - 1].end;
        if let Some(columns) = header(manuscript, &row) {
            head = row.cells[1].start..end;
            current = Some((row.table, columns));
            is_first_row = true;
            continue;
        }
        let anchor = row.cells[0].start;
        let cells = &row.cells[1..];
        if 2 * cells.iter().filter_map(|cell| manuscript.number_in(cell)).count() <= cells.len() {
            continue;
        }
        let columns = current.as_ref().filter(|(table, _)| *table == row.table).map(|(_, columns)| columns);
        let (vertex, columns) = match (label(manuscript, &row.cells[0]), columns) {
            (Some(vertex), Some(columns)) if columns.len() == cells.len() => (vertex, columns),
            (Some(vertex), Some(columns)) => {
                set.findings.push(manuscript.at(
                    anchor,
                    format!("row {vertex} has {}, and its header {}", counted(cells.len(), "cell"), columns.len()),
                ));
                continue;
            }
            (None, Some(columns)) if columns.len() == cells.len() && !is_first_row => {
                set.findings.push(manuscript.at(anchor, "this matrix row has no vertex label"));
                continue;
            }
            _ => continue,
        };

        let edge = |column: Vertex| (vertex.min(column), vertex.max(column));
        if std::mem::take(&mut is_first_row)
            && let Some(&first) = columns.iter().flatten().next()
        {
            let previous = set.cells.first().map(|cell| manuscript.heading_graph(cell.token));
            let is_origin = vertex.index() <= 1 && first.index() == vertex.index();
            if previous != Some(manuscript.heading_graph(anchor)) || is_origin && corners.contains(&edge(first)) {
                finish(std::mem::take(&mut set), report);
                corners.clear();
            }
            corners.insert(edge(first));
        }
        set.rows.extend([head.clone(), anchor..end]);
        for (cell, column) in cells.iter().zip(columns) {
            match (column.filter(|column| column.part() != vertex.part()), manuscript.number_in(cell)) {
                (Some(column), Some(number)) => set.cells.push(WrittenMatrix {
                    edge: edge(column),
                    number,
                    token: cell.start.min(end - 1),
                    column: (column, head.start),
                }),
                (None, ..) => set.findings.push(manuscript.at(
                    cell.start.min(end - 1),
                    format!("a cell of row {vertex} has no label of another part above it"),
                )),
                _ => set.findings.push(
                    manuscript.at(cell.start.min(end - 1), format!("a cell of row {vertex} is not a cycle's number")),
                ),
            }
        }
    }
    finish(set, report);
}

fn check_set(manuscript: &FiveCyclePaper, written: &[WrittenMatrix], report: &mut Report) -> Option<Matrices> {
    let start = written[0].token;
    report.check(Counted::Cell, written.len(), manuscript.at(start, format!("{} cells of matrices", written.len())));
    let (labelling, misnamed) = manuscript
        .identify(start, written.iter().flat_map(|cell| [cell.edge.0, cell.edge.1]), written.len())
        .map_err(|_| {
            report
                .findings
                .push(manuscript.at(start, "these matrices are incomplete: they do not reach all three parts"))
        })
        .ok()?;
    report.findings.extend(misnamed.map(|fault| manuscript.at(start, fault)));
    let triple = labelling.triple();

    let mut cells = BTreeMap::new();
    report.find(written.iter().flat_map(|cell| {
        let (u, v) = (labelling.published(cell.edge.0), labelling.published(cell.edge.1));
        let is_outside = |vertex: Vertex| vertex.index() as u64 >= triple.sizes()[vertex.part_number()];
        let at = |token, fault: &str| manuscript.at(token, format!("cell {}-{} {fault}", cell.edge.0, cell.edge.1));
        let (column, header) = cell.column;
        if is_outside(u) || is_outside(v) {
            let culprit = if is_outside(labelling.published(column)) { header } else { cell.token };
            return vec![at(culprit, &format!("is no edge of {triple}"))];
        }
        match cells.insert((u.min(v), u.max(v)), (cell.number, cell.token)) {
            None => Vec::new(),
            Some((_, first)) if manuscript.line(first) == manuscript.line(cell.token) => {
                vec![at(header, "is given twice in one row")]
            }
            // Either row's label may be the mistyped one.
            Some((_, first)) => vec![
                at(first, &format!("is given again, on {}", manuscript.whereabouts(cell.token))),
                at(cell.token, &format!("is given already, on {}", manuscript.whereabouts(first))),
            ],
        }
    }));
    if cells.len() as u128 != triple.edges() {
        report.findings.push(
            manuscript
                .at(start, format!("the matrices have {} of the {} cells of {triple}", cells.len(), triple.edges())),
        );
    }

    let mut by_number: Vec<(u64, VertexPair)> = cells.iter().map(|(&edge, &(number, _))| (number, edge)).collect();
    by_number.sort_unstable();
    let mut cycles = Vec::new();
    let mut broken = Vec::new();
    for group in by_number.chunk_by(|one, other| one.0 == other.0) {
        let number = group[0].0;
        let edges: Vec<VertexPair> = group.iter().map(|&(_, edge)| edge).collect();
        let at = |edge: VertexPair, fault: String| manuscript.at(cells[&edge].1, fault);
        if !(1..=triple.edges() / 5).contains(&number.into()) {
            broken.push(at(
                edges[0],
                format!("{number} is no cycle's number: they run from 1 to {}", triple.edges() / 5),
            ));
        }
        match (cycle_of(&edges), intruder(&edges)) {
            (Some(cycle), _) => cycles.push(cycle),
            (None, Some((u, v))) => {
                broken.push(at((u, v), format!("cell {u}-{v} has {number}, but five other cells form that cycle")))
            }
            (None, None) => broken.push(at(
                edges[0],
                format!("number {number} is in {}, which form no 5-cycle", counted(edges.len(), "cell")),
            )),
        }
    }
    let certificate = check(triple, cycles).ok().map(Certificate::from);
    if certificate.is_none() && broken.is_empty() {
        broken.push(manuscript.at(start, format!("these matrices are no decomposition of {triple}")));
    }
    Some(Matrices { start, triple, cells, certificate, broken })
}

/// The cycle that five different edges form.
fn cycle_of(edges: &[VertexPair]) -> Option<Cycle> {
    let mut unused = <[VertexPair; 5]>::try_from(edges).ok()?.to_vec();
    let mut walk = [edges[0].0; 6];
    for step in 0..5 {
        let here = walk[step];
        let (u, v) = unused.swap_remove(unused.iter().position(|&(u, v)| u == here || v == here)?);
        walk[step + 1] = if u == here { v } else { u };
    }
    let [a, b, c, d, e, end] = walk;
    (end == a).then_some(Cycle([a, b, c, d, e]))
}

/// The edge without which six are a cycle.
fn intruder(edges: &[VertexPair]) -> Option<VertexPair> {
    let without = |edge: &VertexPair| edges.iter().copied().filter(|other| other != edge).collect::<Vec<_>>();
    <[VertexPair; 6]>::try_from(edges).ok()?.into_iter().find(|edge| cycle_of(&without(edge)).is_some())
}
