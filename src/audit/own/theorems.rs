//! The theorems of families. Each is made again from the files, and then looked for in the print.
//!
//! LaTeX and a PDF are compared by their letters, digits and signs. What is found is taken away. Whatever is then left of
//! a generated file is unread, and so is a sentence that says what a theorem does with other numbers.

use std::path::Path;

use crate::audit::{Counted, Report};
use crate::latex::syntax::{command, group};
use crate::latex::{Place, Source};
use crate::render::design::theorem::{Proof, REFERENCE, RESTS_ON, Subject, Theorem};
use crate::support::files;

const TABLE_HEADING: &str = "Family & Members";
/// What a command of ours prints. Any other prints nothing that counts.
const COMMANDS: [(&str, &str); 8] = [
    ("le", "≤"),
    ("ge", "≥"),
    ("ne", "/="),
    ("in", "∈"),
    ("notin", "/∈"),
    ("equiv", "≡"),
    ("ldots", "..."),
    ("to", "→"),
];

/// The signs of a text that a reader would compare, each with its offset there.
#[derive(Default)]
struct Signs {
    text: String,
    /// One for each byte.
    offsets: Vec<usize>,
}

impl Signs {
    fn of(text: &str) -> Self {
        let mut signs = Self::default();
        let mut rest = text;
        while let Some(next) = rest.chars().next() {
            let offset = text.len() - rest.len();
            rest = &rest[next.len_utf8()..];
            match next {
                '\\' => match command(&mut rest) {
                    "begin" => {
                        // Its columns follow.
                        if let Some("tabular" | "longtable") = group(&mut rest) {
                            group(&mut rest);
                        }
                    }
                    "end" | REFERENCE => _ = group(&mut rest),
                    "pmod" => signs.push(&format!("(mod{})", group(&mut rest).unwrap_or_default()), offset),
                    name => signs.push(COMMANDS.iter().find(|own| own.0 == name).map_or("", |own| own.1), offset),
                },
                // What a reference to the appendix prints.
                '[' if let Some(number) = rest.strip_prefix("entry")
                    && let Some(after) = number.trim_start().trim_start_matches(char::is_numeric).strip_prefix(']') =>
                {
                    rest = after;
                }
                // Before a word it is a hyphen.
                '-' | '−' if rest.trim_start().bytes().take_while(u8::is_ascii_lowercase).count() > 1 => {}
                '−' => signs.push("-", offset),
                '…' => signs.push("...", offset),
                '≠' => signs.push("/=", offset),
                '∉' => signs.push("/∈", offset),
                // A PDF may have the stroke of these two before or after the sign.
                '/' | '\u{338}' => match signs.text.strip_suffix('∈').map(str::len) {
                    Some(length) => {
                        signs.text.truncate(length);
                        signs.offsets.truncate(length);
                        signs.push("/∈", offset);
                    }
                    None => signs.push("/", offset),
                },
                _ if next.is_ascii_alphanumeric() || "+-=,.()[]>≤≥≡∈→".contains(next) => {
                    signs.push(next.encode_utf8(&mut [0; 4]), offset);
                }
                _ => {}
            }
        }
        signs
    }

    fn push(&mut self, signs: &str, offset: usize) {
        self.text += signs;
        self.offsets.resize(self.text.len(), offset);
    }
}

struct Print {
    signs: Signs,
    /// For each byte of the signs.
    is_taken: Vec<bool>,
}

impl Print {
    /// Takes each place that has these words, and gives the offset of the first.
    fn take(&mut self, latex: &str) -> Option<usize> {
        let wanted = Signs::of(latex).text;
        let mut first = None;
        for start in memchr::memmem::find_iter(self.signs.text.as_bytes(), &wanted) {
            self.is_taken[start..start + wanted.len()].fill(true);
            first = first.or(Some(self.signs.offsets[start]));
        }
        first
    }

    /// In a PDF the author's reference has become a number.
    fn take_sentence(&mut self, sentence: &str) -> Option<usize> {
        self.take(sentence).or_else(|| self.take(&sentence[..sentence.find(RESTS_ON)? + RESTS_ON.len()]))
    }
}

/// `theorems` have the names of their families.
pub fn take(source: &mut Source, theorems: &[(String, Theorem)], report: &mut Report) {
    if theorems.is_empty() && !source.files.iter().any(|file| is_generated(file)) {
        return;
    }
    let signs = Signs::of(&source.text);
    let mut print = Print { is_taken: vec![false; signs.text.len()], signs };
    print.take(TABLE_HEADING);
    for (name, theorem) in theorems {
        let places: Vec<Option<usize>> = theorem.sentences.iter().map(|own| print.take_sentence(own)).collect();
        if let Some(offset) = places[theorem.subject.definitions.len()] {
            let problem = |words: &str| source.problem(offset as Place, format!("the theorem on `{name}`{words}"));
            if places.contains(&None) {
                report.unread.push(problem(" lacks a sentence that the files give it"));
            } else {
                report.check(Counted::Theorem, 1, problem(""));
            }
        }
        let pieces = theorem.proof.as_ref().map(Proof::pieces).unwrap_or_default();
        let places: Vec<Option<usize>> = pieces.iter().map(|piece| print.take_sentence(piece)).collect();
        if let Some(&Some(offset)) = places.first()
            && places.contains(&None)
        {
            let message = format!("the proof for `{name}` is not all as its induction gives it");
            report.unread.push(source.problem(offset as Place, message));
        }
        for reason in &theorem.reasons {
            print.take_sentence(reason);
        }
        print.take(&(theorem.heading() + &theorem.outcomes));
    }
    report_the_rest(source, &print, theorems, report);
    blank(source, &print);
}

fn is_generated(file: &Path) -> bool {
    let name = files::file_name(file);
    file.parent().is_some_and(|folder| folder.ends_with("generated"))
        && (["-spectrum.tex", "-reasons.tex", "-proof.tex"].iter().any(|end| name.ends_with(end))
            || name == "spectra.tex")
}

fn report_the_rest(source: &Source, print: &Print, theorems: &[(String, Theorem)], report: &mut Report) {
    let advice = if theorems.is_empty() {
        "a generated theorem is checked only against its archive, or with --certificates from its project"
    } else {
        "this is not what the files give for any family"
    };
    let mut last_file = None;
    for (&offset, &is_taken) in print.signs.offsets.iter().zip(&print.is_taken) {
        let file = source.file(offset as Place);
        if !is_taken && last_file.replace(file) != Some(file) && is_generated(file) {
            report.unread.push(source.problem(offset as Place, advice));
        }
    }
    for (name, theorem) in theorems {
        let Subject { graph, object, .. } = &theorem.subject;
        for article in ["a", "no"] {
            let words = Signs::of(&format!("he graph {graph} has {article} {object}")).text;
            for (start, _) in print.signs.text.match_indices(&words).filter(|&(start, _)| !print.is_taken[start]) {
                let place = print.signs.offsets[start] as Place;
                if !is_generated(source.file(place)) {
                    report.unread.push(source.problem(place, format!("this is not the theorem that `{name}` has")));
                }
            }
        }
    }
}

/// Leaves spaces for what was taken.
fn blank(source: &mut Source, print: &Print) {
    let mut text = std::mem::take(&mut source.text);
    let mut start = 0;
    for stretch in print.is_taken.chunk_by(bool::eq) {
        let end = start + stretch.len();
        if stretch[0] {
            let span = print.signs.offsets[start]..text.ceil_char_boundary(print.signs.offsets[end - 1] + 1);
            let kept = |byte: u8| if b"{}\n".contains(&byte) { char::from(byte) } else { ' ' };
            let spaces: String = text[span.clone()].bytes().map(kept).collect();
            text.replace_range(span, &spaces);
        }
        start = end;
    }
    source.text = text;
}
