//! Settles the runs and the counts that no reader has checked. Each is claimed, waived, matched or left unread.

mod claimed;
mod locating;
mod matching;
mod reading;
mod rows;
mod sheet;

use std::ops::Range;

pub use sheet::Sheet;

use super::claims::{Draft, Entry, Keys};
use super::{Counted, Evidence, Report};
use crate::check::Checked;
use crate::decomposition::Summary;
use crate::support::wording::{counted, excerpt};
use locating::Located;
use matching::Matcher;

/// `printed` are the decompositions that the readers have found. Gives those that hold as the referee claims.
pub fn settle(sheet: &Sheet, printed: &[Summary], evidence: &Evidence, report: &mut Report) -> Vec<Checked> {
    let mut is_open = vec![true; sheet.blocks.len()];
    let mut designs = Vec::new();
    let mut claimed_counts = Vec::new();
    let mut matcher = Matcher::new(sheet, evidence);
    let mut verified: Vec<&Summary> = printed.iter().chain(evidence.files().map(|file| &file.summary)).collect();
    let is_drafted = if evidence.claims.is_empty() { Vec::new() } else { drafted(sheet, &mut matcher, &verified) };
    for Located { entry, blocks, has_changed } in locating::locate(&evidence.claims, sheet, &is_drafted) {
        if let Some(reason) = &entry.keys.skip {
            waive(sheet, &blocks, reason, report);
            entry.waived.borrow_mut().extend(blocks.iter().map(|&position| sheet.blocks[position].text.clone()));
        } else if !entry.has_claim() {
            continue;
        } else if sheet.count(blocks[0]).is_some() {
            claimed_counts.extend(blocks.iter().map(|&position| (entry, position)));
        } else {
            designs.extend(claimed::check_blocks(entry, &blocks, sheet, report));
        }
        if has_changed {
            report.notes.push(sheet.problem(blocks[0], "this run has changed since its entry was drafted"));
        }
        for position in blocks {
            is_open[position] = false;
        }
    }
    matcher.take_matches(&mut is_open, report);

    let claimed: Vec<Summary> = designs.iter().map(Summary::of_design).collect();
    verified.splice(..0, &claimed);
    for (entry, position) in claimed_counts {
        claimed::check_count(entry, position, sheet, &verified, report);
    }
    for run in sheet.runs() {
        let positions: Vec<usize> = run.collect();
        for open in positions.split(|&position| !is_open[position]).filter(|open| !open.is_empty()) {
            let doubt = match sheet.count(open[0]) {
                Some(count) if let Some(graph) = count.graph_if_right(&verified) => {
                    report.check(
                        Counted::StatedCount,
                        1,
                        sheet.problem(open[0], format!("a count of {}", graph.name())),
                    );
                    continue;
                }
                Some(count) => Some(count.doubt.clone()),
                None => matcher.difference(open[0]..open[0] + open.len()),
            };
            match waivers(sheet, open, &evidence.claims) {
                Some(reason) => waive(sheet, open, reason, report),
                None => leave_unread(sheet, open[0]..open[0] + open.len(), doubt, report),
            }
        }
    }
    designs
}

fn waive(sheet: &Sheet, positions: &[usize], reason: &str, report: &mut Report) {
    report.waived.push(sheet.problem(positions[0], format!("{}: {}", describe(sheet, positions), excerpt(reason))));
}

/// A waiver holds for the same text anywhere. Gives a reason, if the waivers cover all of a run.
fn waivers<'a>(sheet: &Sheet, positions: &[usize], entries: &'a [Entry]) -> Option<&'a str> {
    let texts: Vec<&String> = positions.iter().map(|&position| &sheet.blocks[position].text).collect();
    let waivers = || entries.iter().filter(|entry| entry.keys.skip.is_some());
    let is_whole = |Entry { keys, .. }: &&Entry| {
        keys.count == Some(texts.len()) && [&keys.first, &keys.last] == [texts[0], texts[texts.len() - 1]]
    };
    // A PDF may cut a list into other runs than its LaTeX.
    let of_block = |&text: &&String| {
        let is_end = |keys: &Keys| keys.count != Some(1) && [&keys.first, &keys.last].contains(&text);
        waivers().find(|Entry { keys, waived, .. }| {
            is_end(keys) || keys.first == *text && keys.last == *text || waived.borrow().contains(text)
        })
    };
    let used: Vec<&Entry> = match waivers().find(is_whole) {
        Some(entry) => vec![entry],
        None => texts.iter().map(of_block).collect::<Option<_>>()?,
    };
    for entry in &used {
        entry.is_used.set(true);
    }
    used[0].keys.skip.as_deref()
}

/// For each block and count, whether it would be unread with no claims.
fn drafted(sheet: &Sheet, matcher: &mut Matcher, verified: &[&Summary]) -> Vec<bool> {
    let is_right =
        |position: usize| sheet.count(position).is_some_and(|count| count.graph_if_right(verified).is_some());
    let mut is_open: Vec<bool> = (0..sheet.blocks.len()).map(|position| !is_right(position)).collect();
    matcher.take_matches(&mut is_open, &mut Report::default());
    is_open
}

/// As in "3 blocks, from `{0,1,4}` to `{0,5,10}`".
fn describe(sheet: &Sheet, positions: &[usize]) -> String {
    let text = |position: usize| excerpt(&sheet.blocks[position].text);
    let noun = if sheet.count(positions[0]).is_some() { "count" } else { "block" };
    match *positions {
        [first, .., last] => format!("{}, from `{}` to `{}`", counted(positions.len(), noun), text(first), text(last)),
        _ if noun == "count" => format!("`{}`", text(positions[0])),
        _ => format!("the block `{}`", text(positions[0])),
    }
}

fn leave_unread(sheet: &Sheet, run: Range<usize>, doubt: Option<String>, report: &mut Report) {
    let what = describe(sheet, &Vec::from_iter(run.clone()));
    let reason = doubt.as_deref().unwrap_or("nothing says what is claimed here");
    report.unread.push(sheet.problem(run.start, format!("{what}: {reason}")));
    let remark = match sheet.count(run.start) {
        Some(_) => format!("A count: {reason}."),
        None if doubt.is_some() => "A certificate has nearly these blocks.".to_owned(),
        None => String::new(),
    };
    let [first, last] = [run.start, run.end - 1].map(|position| sheet.blocks[position].text.clone());
    report.drafts.push(Draft {
        place: sheet.place(run.start),
        first,
        last,
        count: run.len(),
        remark,
        is_count: sheet.count(run.start).is_some(),
    });
}
