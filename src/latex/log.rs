//! Reads the logs of TeX, BibTeX and Biber.

use std::collections::BTreeSet;

use super::Job;
use crate::error::{Problem, capped};
use crate::wording::{counted, excerpt};

/// The first error, with its file and line where the log has them.
pub fn error(job: &Job, log: &str, transcript: &str) -> Problem {
    let lines: Vec<&str> = log.lines().chain(transcript.lines()).collect();
    let placed = lines.iter().enumerate().find_map(|(at, line)| Some((at, file_line_message(line)?)));
    let unplaced = lines.iter().position(|line| line.starts_with("! "));
    // A missing file is reported without a place; the stop that follows has one.
    let cause = unplaced.filter(|&first| placed.is_none_or(|(at, _)| first < at)).map(|first| &lines[first][2..]);
    let Some((at, (file, line, message))) = placed else {
        return last_words(job, "TeX made no PDF", cause.unwrap_or(transcript));
    };
    let context = lines[at..].iter().take(20).find_map(|text| text.strip_prefix(&format!("l.{line} ")));
    let context = context.map(|text| format!(" At `{}`", excerpt(text))).unwrap_or_default();
    Problem::at(line, format!("TeX: {}{context}", cause.unwrap_or(message))).in_file(job.path_of(file))
}

pub fn last_words(job: &Job, failure: &str, transcript: &str) -> Problem {
    let words = transcript.lines().rev().find(|line| !line.trim().is_empty());
    Problem::new(format!("{failure}: {}", words.unwrap_or("it gave no reason"))).in_file(job.main)
}

pub fn bibliography_error(job: &Job, log: &str, transcript: &str) -> Problem {
    let (mut database, mut previous) = (None, "");
    for text in log.lines() {
        database = bibliography_input(text).or(database);
        if let Some((message, place)) = text.split_once("---line ")
            && let Some((line, file)) = place.split_once(" of file ")
        {
            let message = format!("BibTeX: {}", if message.is_empty() { previous } else { message });
            let problem = Problem { line: line.parse().ok(), ..Problem::new(message) };
            return if file.ends_with(".aux") {
                Problem::new(problem.message).in_file(job.main)
            } else {
                problem.in_file(job.path_of(file))
            };
        }
        if let Some((_, message)) = text.split_once("ERROR - ") {
            // Biber names its own copy of the database.
            let placed = message.split_once(", line ").and_then(|(_, rest)| rest.split_once(", ")).zip(database);
            return match placed {
                Some(((line, message), file)) => {
                    Problem { line: line.parse().ok(), ..Problem::new(format!("Biber: {message}")) }
                        .in_file(job.path_of(file))
                }
                None => Problem::new(format!("Biber: {message}")).in_file(job.main),
            };
        }
        previous = text;
    }
    last_words(job, "the bibliography failed", transcript)
}

/// The database or style that a line of a `.blg` file names.
pub fn bibliography_input(line: &str) -> Option<&str> {
    let of_bibtex =
        line.split_once(": ").filter(|(label, _)| label.starts_with("Database file") || *label == "The style file");
    of_bibtex
        .map(|(_, name)| name.trim())
        .or_else(|| line.split_once("Found BibTeX data source '")?.1.strip_suffix('\''))
}

/// Each EPS figure that pdfTeX or LuaTeX wanted, with the name under which it looked for a PDF.
pub fn conversions(log: &str) -> Vec<(&str, &str)> {
    let names = |label: &'static str| {
        log.lines()
            .filter(|line| line.contains("epstopdf"))
            .filter_map(move |line| line.split_once(label)?.1.strip_suffix('>'))
    };
    names("Source file: <").zip(names("Output file: <")).collect()
}

pub fn warnings(log: &str) -> Vec<Problem> {
    let lost: BTreeSet<&str> = log
        .lines()
        .filter(|line| {
            line.starts_with("Missing character: ") && !line.contains("nullfont")
                || line.starts_with("Package c5cert Warning")
        })
        .collect();
    let is_undefined = |line: &&str| {
        line.contains("Warning: ") && (line.contains(" undefined on input line") || line.contains("' not found"))
    };
    let note = |line: &str| Problem::new(format!("TeX: {line}"));
    let mut warnings = capped(lost.into_iter().map(note));
    warnings.extend(capped(log.lines().filter(is_undefined).map(note)));
    let overfull: Vec<&str> = log.lines().filter(|line| line.starts_with("Overfull \\")).collect();
    warnings.extend(
        overfull
            .first()
            .map(|first| note(&format!("{} past the margin; the first: {first}", counted(overfull.len(), "line")))),
    );
    warnings
}

/// `./paper.tex:12: Undefined control sequence.`, which Tectonic begins with `error: `.
fn file_line_message(text: &str) -> Option<(&str, usize, &str)> {
    let (place, message) = text.trim_start_matches("error: ").split_once(": ")?;
    let (file, line) = place.rsplit_once(':')?;
    file.contains('.').then_some((file, line.parse().ok()?, message.trim()))
}
