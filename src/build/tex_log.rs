//! Reads what TeX wrote, and says it in terms of the author's files.

use super::MADE_MAIN;
use crate::error::{Problem, capped};
use crate::files::Tree;
use crate::project::{Manuscript, Project};
use crate::render::SOURCE_LINE_MARK;
use crate::text::{self, counted, excerpt};

pub struct Log<'a> {
    pub project: &'a Project,
    pub main: &'a str,
    pub sources: &'a Tree,
    pub text: String,
    pub bibtex: String,
    /// What the program printed.
    pub transcript: String,
}

impl Log<'_> {
    /// The first error, with its file and line where the log has them.
    pub fn error(&self) -> Problem {
        let lines: Vec<&str> = self.text.lines().chain(self.transcript.lines()).collect();
        let placed = lines.iter().enumerate().find_map(|(at, line)| Some((at, file_line_message(line)?)));
        let unplaced = lines.iter().position(|line| line.starts_with("! "));
        // A missing file is reported without a place; the stop that follows has one.
        let cause = unplaced.filter(|&first| placed.is_none_or(|(at, _)| first < at)).map(|first| &lines[first][2..]);
        if let Some((at, (file, line, message))) = placed {
            let context = lines[at..].iter().take(20).find_map(|text| text.strip_prefix(&format!("l.{line} ")));
            let context = context.map(|text| format!(" At `{}`", excerpt(text))).unwrap_or_default();
            return self.at(file, line, format!("TeX: {}{context}", cause.unwrap_or(message)));
        }
        let of_bibtex = self.bibtex.lines().find_map(|line| {
            let (message, place) = line.split_once("---line ")?;
            let (line, file) = place.split_once(" of file ")?;
            Some(self.at(
                file,
                line.parse().ok()?,
                format!("BibTeX: {}", if message.is_empty() { "cannot go on" } else { message }),
            ))
        });
        of_bibtex.unwrap_or_else(|| {
            let last_words = self.transcript.lines().rev().find(|line| !line.trim().is_empty());
            self.at(self.main, 0, format!("TeX made no PDF: {}", cause.or(last_words).unwrap_or("it gave no reason")))
        })
    }

    pub fn warnings(&self) -> Vec<Problem> {
        let undefined =
            self.text.lines().filter(|line| line.contains("Warning: ") && line.contains(" undefined on input line"));
        let mut warnings: Vec<Problem> = undefined.map(|line| Problem::new(format!("TeX: {line}"))).collect();
        let overfull: Vec<&str> = self.text.lines().filter(|line| line.starts_with("Overfull \\")).collect();
        if let Some(first) = overfull.first() {
            warnings.push(Problem::new(format!(
                "TeX: {} past the margin; the first: {first}",
                counted(overfull.len(), "line")
            )));
        }
        capped(warnings)
    }

    /// A line of 0 is unknown.
    fn at(&self, file: &str, line: usize, message: String) -> Problem {
        let file = file.trim_start_matches("./");
        let paper = &self.project.paper;
        let (file, line) = match &paper.manuscript {
            Manuscript::Latex(_) => (file.to_owned(), line),
            _ if file != MADE_MAIN => (file.to_owned(), line),
            manuscript => match (manuscript, self.manuscript_line(line)) {
                (Manuscript::Markdown(name), Some(line)) => (name.clone(), line),
                _ => (format!("generated/{MADE_MAIN}"), line),
            },
        };
        Problem { line: (line > 0).then_some(line), ..Problem::new(message) }.in_file(paper.folder.join(file))
    }

    fn manuscript_line(&self, line: usize) -> Option<usize> {
        let made = text::guess(&self.sources[MADE_MAIN]);
        let marks = made
            .lines()
            .take(line)
            .enumerate()
            .filter_map(|(at, text)| Some((at + 1, text.strip_prefix(SOURCE_LINE_MARK)?.parse::<usize>().ok()?)));
        marks.last().map(|(mark_line, source_line)| source_line + line.saturating_sub(mark_line + 1))
    }
}

/// `./paper.tex:12: Undefined control sequence.`, which Tectonic begins with `error: `.
fn file_line_message(text: &str) -> Option<(&str, usize, &str)> {
    let (place, message) = text.trim_start_matches("error: ").split_once(": ")?;
    let (file, line) = place.rsplit_once(':')?;
    file.contains('.').then_some((file, line.parse().ok()?, message.trim()))
}
