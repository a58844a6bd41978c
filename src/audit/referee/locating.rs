//! Finds the blocks that each entry of a file of claims speaks of.

use std::collections::HashMap;

use super::sheet::Sheet;
use crate::audit::claims::Entry;
use crate::audit::runs::labels;
use crate::support::wording::{counted, excerpt};

pub struct Located<'a> {
    pub entry: &'a Entry,
    /// Positions in the sheet.
    pub blocks: Vec<usize>,
    /// Whether the run is no longer quite what the entry says.
    pub has_changed: bool,
}

struct Locator<'a> {
    sheet: &'a Sheet<'a>,
    is_free: Vec<bool>,
    is_drafted: &'a [bool],
    by_labels: HashMap<Vec<&'a str>, Vec<usize>>,
}

/// Entries for whole runs choose first, and then the shorter ones. So one that joins runs passes over those between
/// them that have entries of their own. `is_drafted` is false for the blocks and counts that need no entry.
pub fn locate<'a>(entries: &'a [Entry], sheet: &Sheet<'_>, is_drafted: &[bool]) -> Vec<Located<'a>> {
    let mut waiting: Vec<&Entry> = entries.iter().filter(|entry| !entry.is_used.get()).collect();
    let mut locator = Locator { sheet, is_free: vec![true; sheet.blocks.len()], is_drafted, by_labels: HashMap::new() };
    if !waiting.is_empty() {
        for (position, block) in sheet.blocks.iter().enumerate() {
            locator.by_labels.entry(block.labels()).or_default().push(position);
        }
    }
    waiting.sort_by_key(|entry| entry.keys.count.unwrap_or(usize::MAX));
    let mut located = Vec::new();
    for round in [Pass::WholeRun, Pass::AtItsPlace, Pass::Moved, Pass::Changed] {
        for &entry in waiting.iter().filter(|entry| !entry.is_used.get()) {
            let Some(blocks) = locator.find(entry, round) else { continue };
            for &position in &blocks {
                locator.is_free[position] = false;
            }
            entry.is_used.set(true);
            located.push(Located { entry, blocks, has_changed: round == Pass::Changed });
        }
    }
    located.sort_by_key(|own| own.blocks[0]);
    located
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    WholeRun,
    AtItsPlace,
    /// The paper has gained or lost some lines.
    Moved,
    Changed,
}

/// The file, and the line or the page.
fn parts(place: &str) -> (&str, &str) {
    let (file, number) = place.rsplit_once([':', ' ']).unwrap_or(("", place));
    (file.trim_end_matches(", page"), number)
}

impl Locator<'_> {
    fn find(&self, entry: &Entry, round: Pass) -> Option<Vec<usize>> {
        if round == Pass::Changed {
            return self.changed_run(entry);
        }
        let (file, number) = parts(&entry.keys.place);
        let mut stretches = Vec::new();
        for &start in self.by_labels.get(&labels(&entry.keys.first))?.iter().filter(|&&start| self.is_free[start]) {
            // The paper may have been renamed, or else have moved, but not both.
            let place = self.sheet.place(start);
            if if round == Pass::Moved { parts(&place).0 != file } else { parts(&place).1 != number } {
                continue;
            }
            // The draft may have been made with the certificates, or without them.
            let as_drafted = self.stretch(entry, start, &|at| self.is_drafted[at] || !self.is_drafted[start]);
            match as_drafted.or_else(|| self.stretch(entry, start, &|_| true)) {
                Some(blocks) if round == Pass::Moved => stretches.push(blocks),
                Some(blocks)
                    if round == Pass::AtItsPlace
                        || blocks.iter().copied().eq(self.sheet.run_from(start))
                            && self.sheet.blocks[start].begins_run =>
                {
                    return Some(blocks);
                }
                _ => {}
            }
        }
        if stretches.len() > 1 {
            let places: Vec<String> = stretches.iter().take(5).map(|blocks| self.sheet.place(blocks[0])).collect();
            entry.hint.replace(Some(format!("such a run is not at its place, but at each of {}", places.join(", "))));
            return None;
        }
        stretches.pop()
    }

    /// The free blocks from one on, if they end as the entry says.
    fn stretch(&self, entry: &Entry, start: usize, counts: &dyn Fn(usize) -> bool) -> Option<Vec<usize>> {
        let end = if start < self.sheet.first_count() { self.sheet.first_count() } else { self.sheet.blocks.len() };
        let free = || (start..end).filter(|&position| self.is_free[position] && counts(position));
        let last = labels(&entry.keys.last);
        let is_last = |position: usize| self.sheet.blocks[position].labels() == last;
        let count = entry.keys.count.or_else(|| Some(1 + free().position(is_last)?))?;
        if free().nth(count - 1).is_some_and(is_last) {
            return Some(free().take(count).collect());
        }
        let last = excerpt(&entry.keys.last);
        entry.hint.replace(Some(match free().take(count + 10_000).position(is_last) {
            Some(position) => format!("as far as `{last}` there are {}, not {count}", counted(position + 1, "block")),
            None => format!("its first block is at {}, but no `{last}` follows", self.sheet.place(start)),
        }));
        None
    }

    /// A run at the entry's place that begins or ends nearly as it says. A claim is checked all the same, so that a
    /// misprint in a later version is found. A waiver is for the run that its referee saw.
    fn changed_run(&self, entry: &Entry) -> Option<Vec<usize>> {
        let is_near = |position: usize, wanted: &str| {
            let own = self.sheet.blocks[position].labels();
            let wanted = labels(wanted);
            let distance = match (&own[..], &wanted[..]) {
                ([one], [other]) => strsim::damerau_levenshtein(one, other),
                _ => strsim::generic_damerau_levenshtein(&own, &wanted),
            };
            distance <= 1
        };
        let is_there = |start: usize| parts(&self.sheet.place(start)).1 == parts(&entry.keys.place).1;
        let fits = |run: &std::ops::Range<usize>| {
            let ends = [is_near(run.start, &entry.keys.first), is_near(run.end - 1, &entry.keys.last)];
            let difference = entry.keys.count.map(|count| count.abs_diff(run.len()));
            matches!((ends, difference), ([true, true], None | Some(0 | 1)) | ([true, false] | [false, true], Some(1)))
        };
        let runs = self.sheet.runs().filter(|run| entry.has_claim() && is_there(run.start));
        runs.filter(|run| run.clone().all(|position| self.is_free[position])).find(fits).map(Vec::from_iter)
    }
}
