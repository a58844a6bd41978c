//! Audits a manuscript. LaTeX, a PDF and plain text all come here as one flat text.
//!
//! `own` and `five` check the layouts that they know. Whatever else could be blocks or a count goes to `referee`.

use std::path::{Path, PathBuf};

use super::counts::{self, StatedCount};
use super::paper::{Medium, Outline, Paper};
use super::referee::{self, Sheet};
use super::runs::{self, Candidates};
use super::{Evidence, Report, five, own, plain};
use crate::decomposition::{Decomposition, Summary};
use crate::latex::{Lookup, Source};
use crate::support::encoding::line_at;
use crate::support::error::{Problem, Result};

/// Audits the text of the main file at `path`. Gives the decompositions that it prints, and the files that it is made of.
pub fn audit_latex(
    text: &str,
    path: &Path,
    lookup: &dyn Lookup,
    evidence: &Evidence,
    report: &mut Report,
) -> Result<(Vec<Decomposition>, Vec<PathBuf>)> {
    let mut macros = own::Macros::default();
    let mut source = Source::flatten(text, path, lookup, &mut macros)?;
    report.has_manuscript = true;
    report.findings.append(&mut source.faults);
    report.notes.append(&mut source.absent);
    for (body, problem) in source.unexpanded.drain(..) {
        report.unread.extend(could_be_a_claim(&body)?.then_some(problem));
    }
    source.dropped.dedup();
    report.unread.append(&mut source.dropped);
    own::theorems::take(&mut source, &evidence.theorems, report);
    let appendices = own::take_from_latex(&mut source, evidence, report);
    // The flat text has no definitions, so c5cert's own are read from their files.
    let mut generated = Vec::new();
    for (position, file) in source.files.iter().enumerate() {
        let text = if position == 0 { text.to_owned() } else { lookup.text(file)? };
        own::facts::audit(&text, file, &macros, &appendices, evidence, report);
        generated.extend(text.contains("\\CfiveTableCaption").then_some((text, file)));
    }
    // A text with no command in it is not LaTeX, whatever its name.
    let medium = if text.contains('\\') { Medium::Latex } else { Medium::Plain };
    let printed = audit(&source, medium, appendices, evidence, report)?;
    for (text, file) in generated {
        let at = |offset: usize, message: String| Problem::at(line_at(&text, offset), message).in_file(file);
        own::headings::check_caption(&text, evidence, &at, report);
    }
    Ok((printed, source.files))
}

fn could_be_a_claim(latex: &str) -> Result<bool> {
    let paper = Paper::new(latex, Medium::Latex)?;
    let candidates = Candidates::find(&paper);
    let is_checked = vec![false; paper.tokens.len()];
    let is_listed = candidates.is_listed.clone();
    let runs = candidates.into_runs(&paper, &is_checked);
    Ok(!runs.blocks.is_empty() || !counts::find(&paper, &Outline::new(&paper), &runs, &is_listed).is_empty())
}

/// Audits a README, a CSV file or any other text.
pub fn audit_plain(text: &str, path: &Path, evidence: &Evidence, report: &mut Report) -> Result<()> {
    let source = Source::verbatim(&plain::as_latex(&own::without_examples(text)), path);
    audit(&source, Medium::Plain, Vec::new(), evidence, report).map(drop)
}

/// A program's constants are no claims, and its calls look like blocks. So only a list of some length is a run here.
pub fn audit_program(text: &str, path: &Path, evidence: &Evidence, report: &mut Report) -> Result<()> {
    let mut blocks = Vec::new();
    for run in runs::in_text(text, Medium::Plain)?.chunk_by(|_, next| !next.begins_run) {
        let numbers =
            |block: &runs::Block| block.labels().iter().filter(|label| label.contains(char::is_numeric)).count();
        let lengths = || run.iter().filter(|block| block.is_legible).map(numbers);
        if lengths().filter(|&length| length > 2).count() > 1 || lengths().sum::<usize>() > 10 {
            blocks.extend_from_slice(run);
        }
    }
    referee::settle(&Sheet::new(&Source::verbatim(text, path), blocks, Vec::new(), Vec::new()), &[], evidence, report);
    Ok(())
}

/// Gives the decompositions that the text prints, with those that `own` has taken out of it.
pub fn audit(
    source: &Source,
    medium: Medium,
    own_appendices: Vec<own::Printed>,
    evidence: &Evidence,
    report: &mut Report,
) -> Result<Vec<Decomposition>> {
    let paper = Paper::new(&source.text, medium)?;
    if let Some(place) = paper.unclosed {
        return Err(source.problem(place, "a brace here is never closed").into());
    }
    let mut outline = Outline::new(&paper);
    outline.has_five_cycles |= evidence.has_five_cycles();
    let mut read = five::audit(source, &paper, &outline, evidence, report);
    outline.has_five_cycles |= read.has_five_cycles;
    let mut printed: Vec<Decomposition> = read.printed.into_iter().map(Decomposition::from).collect();
    printed.extend(own_appendices.into_iter().map(|own| own.design.into()));

    let candidates = Candidates::find(&paper);
    let mut is_settled: Vec<bool> = read.is_checked.iter().zip(&candidates.is_listed).map(|(a, b)| a | b).collect();
    // Counts in a formula are no block, though they stand in brackets.
    for (at, is_checked) in read.is_checked.iter_mut().enumerate() {
        if !*is_checked && counts::stated(&paper, at).is_some() {
            *is_checked = true;
            is_settled[at] = false;
        }
    }
    let runs = candidates.into_runs(&paper, &read.is_checked);
    let mut counts = counts::find(&paper, &outline, &runs, &is_settled);
    counts.extend(counts::impossible_graphs(&paper));
    for (at, doubt) in read.doubts.into_iter().filter(|&(at, _)| !runs.is_in_block[at]) {
        counts.push(StatedCount::in_doubt(paper.tokens[at].place, paper.spelling(at), doubt));
    }
    counts.sort_by_key(|count| count.place);
    counts.dedup_by_key(|count| count.place);
    for count in counts.extract_if(.., |count| count.fault().is_some()) {
        report.findings.extend(count.fault().map(|fault| source.problem(count.place, fault)));
    }
    let named = paper.named_graphs();
    drop(paper);

    let summaries: Vec<Summary> = printed.iter().map(Summary::of).collect();
    let claimed = referee::settle(&Sheet::new(source, runs.blocks, counts, named), &summaries, evidence, report);
    printed.extend(claimed.into_iter().map(Decomposition::from));
    Ok(printed)
}
