//! A `-matrices` appendix, which is held against the printed blocks that it speaks of.

use std::ops::Range;

use super::{MAX_INTERRUPTION, PrintLines, Printed, text};
use crate::audit::{Counted, Report};
use crate::claim::Label;
use crate::render::design::matrix::{self, CORNER, OPENING};
use crate::support::error::Problem;

#[derive(Default)]
struct Reading {
    lines: Vec<usize>,
    cells: usize,
    findings: Vec<Problem>,
}

pub fn read_all(lines: &mut PrintLines, printed: &[Printed], report: &mut Report) {
    let openings = lines.openings(OPENING);
    let ends = openings.iter().skip(1).copied().chain([lines.lines.len()]);
    for (&start, end) in openings.iter().zip(ends) {
        // Several decompositions may have one claim.
        let mut readings = Vec::new();
        for found in printed.iter().filter(|found| matrix::obstacle(found.design.claim()).is_none()) {
            if let Some(sentence) = lines.spelling(start..end, &matrix::sentence(found.design.claim(), &found.blocks)) {
                readings.push((sentence, read(lines, start..end, found), found.design.labels().len().pow(2)));
            }
        }
        // One that differs in over a quarter of the cells is another decomposition.
        let nearest = readings.into_iter().min_by_key(|(_, own, all)| own.findings.len() + all - own.cells);
        let Some((sentence, reading, all)) = nearest.filter(|(_, own, _)| 4 * own.findings.len() <= own.cells) else {
            report.unread.push((lines.at)(start, "this matrix is checked only beside its printed blocks".into()));
            continue;
        };
        lines.take(sentence.into_iter().chain(reading.lines));
        report.find(reading.findings);
        let seen = reading.cells;
        report.check(Counted::Cell, seen, (lines.at)(start, format!("{seen} cells against their blocks")));
        if seen < all {
            report.unread.push((lines.at)(start, format!("only {seen} of the {all} cells of this matrix were found")));
        }
    }
}

fn read(lines: &PrintLines, among: Range<usize>, found: &Printed) -> Reading {
    let labels = found.design.labels();
    let cells = matrix::cells(&found.design);
    let vertex = |word: &String| labels.binary_search(&Label::parse(word)?).ok();
    let number = |word: &String| if word == "--" { Some(0) } else { word.parse().ok().filter(|&number| number > 0) };
    let mut columns = Vec::new();
    let mut is_seen = vec![false; cells.len()];
    let mut reading = Reading::default();
    for index in among.clone() {
        if reading.cells == cells.len() || index > reading.lines.last().unwrap_or(&among.start) + MAX_INTERRUPTION {
            break;
        }
        let words = text::cells(lines.lines[index], &[' ', '\t']);
        let words: Vec<String> = words.iter().map(|cell| text::plain(cell).trim().to_owned()).collect();
        let [first, rest @ ..] = &words[..] else { continue };
        if first == CORNER
            && let Some(header) = rest.iter().map(vertex).collect()
        {
            columns = header;
        } else if let Some(row) = vertex(first)
            && let Some(numbers) = rest.iter().map(number).collect::<Option<Vec<usize>>>()
            && !rest.is_empty()
            && rest.len() == columns.len()
        {
            for (&column, number) in columns.iter().zip(numbers) {
                let cell = row * labels.len() + column;
                reading.cells += usize::from(!std::mem::replace(&mut is_seen[cell], true));
                if number != cells[cell] {
                    let message =
                        format!("the cell for {} and {} does not agree with the blocks", labels[row], labels[column]);
                    reading.findings.push((lines.at)(index, message));
                }
            }
        } else {
            continue;
        }
        reading.lines.push(index);
    }
    reading
}
