//! The headings and the caption that c5cert writes, and where one of its paragraphs begins in a PDF.

use std::ops::Range;

use super::{PrintLines, Printed, text};
use crate::audit::{Counted, Evidence, Report};
use crate::render::design::{claim_notation, entry, groups, matrix};
use crate::support::error::Problem;
use crate::support::wording::counted;

const WORDS: &str = "The decomposition of";

/// The heading of an entry or of its group, if one of the lines `above` it is that.
pub(super) fn check_above(lines: &mut PrintLines, above: Range<usize>, found: &Printed, report: &mut Report) {
    let reach = if lines.is_exact { 40 } else { 3 };
    let free: Vec<usize> = above.rev().filter(|&index| !lines.is_taken[index]).take(reach).collect();
    let of_group = text::skeleton(&format!("{} {}", groups::HEADING, found.blocks));
    let of_entry = format!("{WORDS} {} into {}", claim_notation::graph(&found.design.claim().graph), found.blocks);
    for (distance, &index) in free.iter().enumerate() {
        let line = lines.lines[index];
        if text::skeleton(line) == of_group {
            return lines.take([index]);
        }
        let Some(start) = line.find(WORDS) else { continue };
        let mut heading = line[start..].split("\\label").next().unwrap_or_default().to_owned();
        // In a PDF it may take several lines.
        let rest = if lines.is_exact { &[][..] } else { &free[..distance] };
        heading.extend(rest.iter().rev().map(|&own| lines.lines[own]));
        // An author's sentence may begin so too.
        let is_sentence = !line.contains("section") && (lines.is_exact || !heading.contains("into"));
        if text::skeleton(&heading) == text::skeleton(&of_entry) {
            lines.take(if lines.is_exact { Vec::new() } else { free[..=distance].to_vec() });
        } else if !is_sentence {
            report
                .unread
                .push((lines.at)(index, "this heading is not the one that c5cert gives the blocks below".into()));
        }
        return;
    }
}

/// The caption of c5cert's table says how many rows it has. `report` is that of its paper alone.
pub fn check_caption(text: &str, evidence: &Evidence, at: &dyn Fn(usize, String) -> Problem, report: &mut Report) {
    let rows = report.counts.get(&Counted::Row).copied().unwrap_or(0);
    for (offset, _) in text.match_indices(" verified decomposition") {
        let Some(Ok(count)) = text[..offset].rsplit_once("The ").map(|(_, count)| count.parse::<usize>()) else {
            continue;
        };
        let is_of_files = evidence.all().any(|files| files.iter().count() == count);
        if count > rows || count < rows && !is_of_files && evidence.is_required() {
            report
                .unread
                .push(at(offset, format!("this caption has {count}, and {} could be checked", counted(rows, "row"))));
        }
    }
}

/// Where one of c5cert's paragraphs begins within a line of a PDF, after a run-in heading such as "Proof."
pub fn run_in(line: &str, next_lines: &[&str]) -> Option<usize> {
    // The whole appendix begins with its convention, or else with a definition or an entry.
    let openings = [matrix::OPENING, entry::CONVENTION];
    let mut starts = line.match_indices([' ', '\t']).map(|(at, _)| at + 1);
    starts.find(|&at| {
        let (before, rest) = line.split_at(at);
        let words = || [rest].iter().chain(next_lines).map(|line| text::skeleton(line)).collect::<String>();
        let begins = |opening: &&str| {
            let opening = &opening[..opening.len().min(40)];
            opening.starts_with(&rest[..rest.floor_char_boundary(3)])
                && rest.len() > 2
                && words().starts_with(&text::skeleton(opening))
        };
        let is_numbered = rest.split_once(". ").is_some_and(|(number, _)| number.parse::<u32>().is_ok());
        let is_entry = (is_numbered || rest.starts_with(entry::OPENING))
            && rest.contains("into")
            && words().contains(&text::skeleton(entry::VERTICES));
        let is_definition = begins(&entry::DEFINITION) && !before.contains(['{', '⦃', '⦄', '(']);
        openings.iter().any(begins) || is_entry || is_definition
    })
}
