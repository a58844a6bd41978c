//! Checks a run against what its referee says that the paper claims.

use super::reading::Run;
use super::rows;
use super::sheet::Sheet;
use crate::audit::claims::Entry;
use crate::audit::runs::Block;
use crate::audit::{Counted, Report};
use crate::check::Checked;
use crate::decomposition::Summary;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::wording::{counted, excerpt};

/// Gives the decompositions that hold.
pub fn check_blocks(entry: &Entry, positions: &[usize], sheet: &Sheet, report: &mut Report) -> Vec<Checked> {
    let blocks: Vec<Block> = positions.iter().map(|&position| sheet.blocks[position].clone()).collect();
    let mut designs = Vec::new();
    let check = |blocks: &[Block], row: Option<u64>| {
        let mut own = Report::default();
        let design = check_one(entry, blocks, row, sheet, &mut own).map_err(|error| {
            own.errors.extend(error.problems.into_iter().map(|problem| entry.problem(problem.message)));
        });
        (design.ok().flatten(), own)
    };
    let mut results = Vec::new();
    if !entry.has_rows() {
        results.push(check(&blocks, None));
    } else if let Some(rows) = rows::of(&blocks) {
        // Rows with one parameter are several decompositions, or else the parts of one.
        for same in rows.chunk_by(|a, b| a.0 == b.0) {
            let each: Vec<_> = same.iter().map(|(row, blocks)| check(blocks, Some(*row))).collect();
            if same.len() > 1 && each.iter().all(|(design, _)| design.is_none()) {
                let all: Vec<Block> = same.iter().flat_map(|(_, blocks)| blocks.clone()).collect();
                results.push(check(&all, Some(same[0].0)));
            } else {
                results.extend(each);
            }
        }
    } else {
        let place = sheet.place(positions[0]);
        report.errors.push(entry.problem(format!("it has {{row}}, but the row at {place} begins with no number")));
    }
    for (design, own) in results {
        designs.extend(design);
        report.merge(own, |problem| problem);
    }
    designs
}

/// An error is the entry's, and a fault of the blocks goes into the report.
fn check_one(
    entry: &Entry,
    blocks: &[Block],
    row: Option<u64>,
    sheet: &Sheet,
    report: &mut Report,
) -> Result<Option<Checked>> {
    let in_row = |error: Error| row.map_or(error.clone(), |row| error.about(&format!("where row is {row}")));
    let mut stated = entry.stated(row).map_err(in_row)?;
    let also = entry.also(row).map_err(in_row)?;
    report.notes.extend(stated.notes.drain(..).map(|note| entry.problem(note.message)));
    if stated.shapes.is_none() && stated.clone().claim().is_err() {
        return Err(Error::failed("this entry does not say what the blocks are; add `blocks` or `factors`"));
    }
    let claim = stated.claim().map_err(in_row)?;
    let at = |message: String| sheet.source.problem(blocks[0].place, message);
    let mut name = claim.name();
    name.extend(claim.group.as_ref().map(|group| format!(" under {}", excerpt(&group.to_string()))));
    if !also.is_empty() {
        report.notes.push(at(format!("the referee's blocks, which the paper does not print: {}", excerpt(&also))));
    }
    let with_also = if also.is_empty() { "" } else { ", with the referee's," };
    match (Run { source: sheet.source, blocks, also: &also }).check(&claim, entry.arrangement) {
        Ok((design, notes)) => {
            report.notes.extend(notes);
            let what = format!("{}{with_also} as {name}, as the referee claims", counted(blocks.len(), "block"));
            report.check(Counted::Block, if also.is_empty() { design.listed().len() } else { blocks.len() }, at(what));
            return Ok(Some(design));
        }
        Err(error) if error.kind() == ErrorKind::Invalid => {
            report.findings.push(at(format!("these blocks{with_also} do not decompose {name}")));
            report.find(error.problems);
        }
        Err(error) => report.absorb(error.about(&format!("as {name}"))),
    }
    Ok(None)
}

pub fn check_count(entry: &Entry, position: usize, sheet: &Sheet, verified: &[&Summary], report: &mut Report) {
    let stated = entry.stated(None).unwrap_or_default();
    let graph = stated.graph.clone();
    let claim = stated.claim().ok();
    let verdict =
        sheet.count(position).zip(graph).and_then(|(count, graph)| count.against(&graph, claim.as_ref(), verified));
    match verdict {
        Some(Ok(())) => {
            report.check(Counted::StatedCount, 1, sheet.problem(position, "a count, as the referee claims"))
        }
        Some(Err(fault)) => report.findings.push(sheet.problem(position, fault)),
        None => {
            let count = excerpt(&sheet.blocks[position].text);
            let message = format!("`{count}` is no count that its entry settles; check it by eye, and add `skip`");
            report.unread.push(sheet.problem(position, message));
        }
    }
}
