//! Reads the decompositions of a text whose claim is known.

use std::borrow::Cow;
use std::ops::Range;

use super::marks::{self, Marks};
use super::reading::{Found, Layout, Options, Reading};
use super::tolerant::{self, Arrangement, Expected};
use super::{by_lines, five, header, quick, records};
use crate::claim::Claim;
use crate::decomposition::Listing;
use crate::support::error::{Error, Problem, Result};
use crate::support::parallel;
use crate::support::wording::{counted, excerpt};

/// So many blocks that are wrong as the quick reader has them are not read a second time, in the slow way.
const MANY_BLOCKS: usize = 200_000;

/// The decompositions, and notes on what was set aside between them. The header's lines in `body` are blank.
pub fn all(body: &str, first_line: u32, claim: &Claim, options: &Options) -> Result<(Vec<Found>, Vec<Problem>)> {
    let expected = Expected::of(claim, options.arrangement);
    let (found, notes) = match &options.layout {
        Layout::Whole => {
            let result = whole(body, first_line, claim, &expected);
            let result = result.map_err(|error| advice_on_field(body, claim, &expected).unwrap_or(error));
            (vec![Found::new(None, result)], Vec::new())
        }
        Layout::EachLine => {
            header::refuse_strays(body, first_line)?;
            each_line(body, first_line, claim, &expected)
        }
        Layout::Field(name) => {
            let records::Cells { mut cells, mut notes } = records::cells(body, name)?;
            let empty = cells.extract_if(.., |(_, text)| text.trim().is_empty()).count();
            if empty > 0 {
                notes.push(Problem::new(format!("passed over {}", counted(empty, "empty cell"))));
            }
            let read =
                |(line, text): &(u32, String)| Found::new(Some(*line as usize), whole(text, *line, claim, &expected));
            (parallel::map(&cells, read), notes)
        }
    };
    if found.is_empty() {
        return Err([vec![Problem::new("no blocks were found")], notes].concat().into());
    }
    Ok((found, notes))
}

/// For a text that was refused as a whole, and has a key under which the blocks hold.
fn advice_on_field(text: &str, claim: &Claim, expected: &Expected) -> Option<Error> {
    let holds = |key: &&str| {
        let cells = records::cells(text, key).map(|found| found.cells).unwrap_or_default();
        cells.first().is_some_and(|(line, cell)| whole(cell, *line, claim, expected).is_ok())
    };
    let key = records::keys(text).into_iter().find(holds)?;
    Some(Error::failed(format!("this looks like records; if it is, add --field {}", excerpt(key))))
}

/// The verdict on what the quick reader found, unless the text should be read again.
pub fn quickly(listing: Listing, claim: &Claim) -> Option<Result<Reading>> {
    let has_sizes = listing.blocks.iter().take(100).all(|block| claim.shapes.has_size(block.len()));
    if !has_sizes {
        return None;
    }
    let is_final = listing.blocks.len() > MANY_BLOCKS && claim.factors.is_none();
    Some(judge(listing, claim)).filter(|result| result.is_ok() || is_final)
}

fn judge(listing: Listing, claim: &Claim) -> Result<Reading> {
    // Published labels keep their parts, which may have equal sizes.
    if let Some(triple) = claim.five_cycle_triple()
        && let Ok(cycles) = five::judge(&listing, None)
        && cycles.checked.triple() == triple
    {
        return Ok(Reading::FiveCycles(cycles));
    }
    Ok(Reading::General(Box::new(listing.check(claim)?)))
}

fn whole(text: &str, first_line: u32, claim: &Claim, expected: &Expected) -> Result<(Reading, Vec<Problem>)> {
    if expected.arrangement == Arrangement::default()
        && let Some(listing) = quick::listing(text.as_bytes(), first_line, expected.has_classes())
        && let Some(result) = quickly(listing, claim)
    {
        return Ok((result?, Vec::new()));
    }
    let (text, marks) = if claim.shapes.need_marks() {
        let (rest, marks) = marks::take(text, first_line, &claim.shapes)?;
        (Cow::Owned(rest), marks)
    } else {
        (Cow::Borrowed(text), Marks::default())
    };
    header::refuse_strays(&text, first_line)?;
    let (text, all) = by_lines::take(&text, first_line)?;
    let mut expected = expected.clone();
    if let Some(moduli) = all.first().map(|by| by.group.moduli())
        && expected.moduli.is_empty()
        && all.iter().all(|by| by.group.moduli() == moduli)
    {
        expected.moduli = moduli;
    }
    let judge = |listing| judge(by_lines::apply(marks.apply(listing), &all, claim)?, claim);
    let (reading, account) = tolerant::decide(&text, first_line, &expected, &judge).map_err(|refusal| refusal.error)?;
    Ok((reading, account.notes()))
}

fn each_line(text: &str, first_line: u32, claim: &Claim, expected: &Expected) -> (Vec<Found>, Vec<Problem>) {
    let plain = tolerant::plain(text);
    let is_blank = |text: &str| text.chars().all(|c| c.is_whitespace() || "~,;.$".contains(c));
    let text = records::without_outer_list(&plain.text);
    let lines: Vec<(u32, &str)> = (first_line..).zip(text.lines()).filter(|(_, line)| !is_blank(line)).collect();
    let read = |&(number, line): &(u32, &str)| {
        let read_at = |span: Range<usize>| match tolerant::decide(&line[span.clone()], number, expected, &|own| {
            judge(own, claim)
        }) {
            Err(refusal) if refusal.found_no_blocks() => None,
            Err(refusal) => Some((span, Err(refusal.error))),
            Ok((reading, account)) => Some((span, Ok((reading, account.notes())))),
        };
        let (span, mut result) = records::places_of_blocks(line).into_iter().find_map(read_at)?;
        let around = [&line[..span.start], &line[span.end..]].into_iter().filter(|text| !is_blank(text));
        let note = tolerant::passed_over(&around.map(|text| (number, excerpt(text))).collect::<Vec<_>>());
        match &mut result {
            Ok((_, notes)) => notes.extend(note),
            Err(Error { problems, .. }) => problems.extend(note),
        }
        Some(Found::new(Some(number as usize), result))
    };
    let mut found = Vec::new();
    let mut titles = Vec::new();
    for (&(number, line), result) in lines.iter().zip(parallel::map(&lines, read)) {
        match result {
            Some(result) => found.push(result),
            None => titles.push((number, excerpt(line))),
        }
    }
    let account = tolerant::Account { passed_over: titles, comment: plain.comment, ..Default::default() };
    (found, account.notes())
}
