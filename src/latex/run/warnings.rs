//! The warnings in TeX's log. Each is passed on, unless it is known to be harmless.

use std::collections::HashSet;

use crate::support::error::{Problem, capped};
use crate::support::wording::counted;

/// These change nothing that a reader would miss, or only sum up other warnings.
const HARMLESS: [&str; 15] = [
    "hell escape",
    "Remember to run",
    "float specifier changed to",
    "Token not allowed in a PDF string",
    "There were undefined",
    "There were multiply-defined",
    "Some font shapes were not available",
    "Size substitutions with differences",
    "inputenc package ignored",
    "fontenc already loaded",
    "has been already used, duplicate ignored",
    "ignoring duplicate destination",
    "already defined.",
    "PDF inclusion: ",
    "Trying to include PDF file with version",
];

/// `transcript` has what the program that makes the PDF from XeTeX's output said.
pub fn of_log(log: &str, transcript: &str) -> Vec<Problem> {
    let lines: Vec<&str> = log.lines().collect();
    let of_driver = transcript.lines().filter(|line| line.contains("dvipdfmx:warning")).map(str::to_owned);
    let mut seen = HashSet::new();
    let messages = (0..lines.len()).filter_map(|at| message(&lines[at..])).chain(of_driver);
    let messages =
        messages.filter(|text| !HARMLESS.iter().any(|harmless| text.contains(harmless)) && seen.insert(text.clone()));
    // A flood of one kind must not push the others out.
    let (lost, others): (Vec<String>, Vec<String>) = messages.partition(|text| text.starts_with("Missing character"));
    let (undefined, others): (Vec<String>, Vec<String>) =
        others.into_iter().partition(|text| text.contains(" undefined on "));
    let note = |text: String| Problem::new(format!("TeX: {text}"));
    let mut warnings: Vec<Problem> =
        [others, lost, undefined].into_iter().flat_map(|kind| capped(kind.into_iter().map(note))).collect();
    let overfull: Vec<&&str> = lines.iter().filter(|line| line.starts_with("Overfull \\")).collect();
    warnings.extend(
        overfull
            .first()
            .map(|first| note(format!("{} past the margin; the first: {first}", counted(overfull.len(), "line")))),
    );
    warnings
}

/// The warning that begins on the first of these lines.
fn message(lines: &[&str]) -> Option<String> {
    let line = lines[0];
    if let Some((command, _)) = line.strip_prefix("runsystem(").and_then(|rest| rest.split_once(")...disabled")) {
        return (!command.contains("epstopdf") && !command.starts_with("makeindex"))
            .then(|| format!("the paper asks to run `{command}`, which is not done"));
    }
    if let Some(name) = line.strip_prefix("No file ").and_then(|name| name.strip_suffix('.')) {
        // A font's description is only sought, and a part that is left out has no notes.
        return (!name.ends_with(".fd") && !name.ends_with(".aux"))
            .then(|| format!("{name} was not made, so what it holds is missing from the PDF"));
    }
    if line.starts_with("Missing character: ") {
        return (!line.contains("nullfont")).then(|| line.to_owned());
    }
    let start = ["pdfTeX warning", "warning  (", "(\\end occurred "].iter().find_map(|sign| line.find(sign));
    let is_latex = line.split_once(" Warning: ").is_some_and(|(who, _)| who.split(' ').count() <= 3);
    let first = &line[start.or(is_latex.then_some(0))?..];
    // A package goes on in lines that begin with its name in brackets, and LaTeX in indented ones.
    let more = lines[1..].iter().take(if is_latex { 12 } else { 0 }).map_while(|line| {
        let named = line
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(") "))
            .filter(|(name, _)| !name.contains(['/', '.', ' ']));
        named.map(|(_, text)| text).or_else(|| line.strip_prefix("    "))
    });
    let text = [first].into_iter().chain(more).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    // A font in another size is harmless, and one in another shape is not.
    (!(text.contains("Font shape") && text.contains("in size <"))).then_some(text)
}
