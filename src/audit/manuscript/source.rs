//! Flattens a manuscript into the one text that TeX would typeset: inputs followed, simple macros
//! expanded, and comments, definitions and switched-off passages left out.

use std::fs;
use std::path::{Path, PathBuf};

use super::macros::Macros;
use super::syntax::{command, group, skip_options};
use crate::audit::Report;
use crate::error::{Error, Problem, Result};
use crate::files;
use crate::text::{self, Legacy, MAX_TEXT_BYTES, excerpt, without_tex_comment};

/// Of inputs and macros together.
const MAX_DEPTH: usize = 40;
const MAX_INPUTS: usize = 10_000;
/// Of macro calls, and of lines.
const MAX_PIECES: usize = 5_000_000;
const VERBATIM: [&str; 5] = ["verbatim", "verbatim*", "Verbatim", "lstlisting", "minted"];

/// A byte offset in the flat text.
pub type Place = u32;

#[derive(Default)]
pub struct Source {
    pub text: String,
    files: Vec<PathBuf>,
    /// Where each run of the text starts, with its file and line. A run is within one line.
    origins: Vec<(Place, Origin)>,
}

#[derive(Clone, Copy, PartialEq)]
struct Origin {
    file: u32,
    line: u32,
}

impl Source {
    pub fn flatten(text: &str, path: &Path, report: &mut Report) -> Result<Self> {
        let mut reader = Reader {
            source: Self::default(),
            macros: Macros::default(),
            report,
            folder: files::folder_of(path),
            open: Vec::new(),
            bytes_read: 0,
            inputs: 0,
            expansions: 0,
            in_preamble: false,
            has_ended: false,
        };
        reader.file(text, path, 0)?;
        // As each file ends, though \end{document} may have cut that off.
        reader.source.text.push('\n');
        Ok(reader.source)
    }

    fn origin(&self, place: Place) -> Origin {
        let run = self.origins.partition_point(|&(start, _)| start <= place).checked_sub(1);
        run.map_or(Origin { file: 0, line: 1 }, |run| self.origins[run].1)
    }

    pub fn line(&self, place: Place) -> usize {
        self.origin(place).line as usize
    }

    pub fn problem(&self, place: Place, message: impl Into<String>) -> Problem {
        self.problem_from(self.origin(place), message)
    }

    fn problem_from(&self, origin: Origin, message: impl Into<String>) -> Problem {
        Problem::at(origin.line as usize, message).in_file(&self.files[origin.file as usize])
    }

    fn push(&mut self, text: &str, origin: Origin) {
        let is_blank = text.trim_start().is_empty();
        if !is_blank && self.origins.last().is_none_or(|&(_, last)| last != origin) {
            self.origins.push((self.text.len() as Place, origin));
        }
        self.text += text;
    }
}

struct Reader<'a> {
    source: Source,
    macros: Macros,
    report: &'a mut Report,
    folder: &'a Path,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    bytes_read: usize,
    inputs: usize,
    expansions: usize,
    in_preamble: bool,
    has_ended: bool,
}

impl Reader<'_> {
    fn file(&mut self, text: &str, path: &Path, depth: usize) -> Result<()> {
        let origin = Origin { file: self.source.files.len() as u32, line: 1 };
        self.source.files.push(path.to_owned());
        self.open.push(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()));
        self.scan(&without_comments(text), origin, depth, true)?;
        self.open.pop();
        Ok(())
    }

    /// The text of a macro has the line of its call, so there lines are not counted.
    fn scan(&mut self, text: &str, mut origin: Origin, depth: usize, is_file: bool) -> Result<()> {
        self.bytes_read += text.len();
        if depth > MAX_DEPTH {
            return Err(self
                .source
                .problem_from(origin, format!("inputs or macros are nested more than {MAX_DEPTH} deep"))
                .into());
        }
        let mut rest = text;
        while !rest.is_empty() && !self.has_ended {
            self.check_limits(origin)?;
            let before = rest;
            if let Some(after) = rest.strip_prefix('\\') {
                rest = after;
                let name = command(&mut rest);
                if !self.obey(name, &mut rest, origin, depth)? {
                    rest = &after[name.len()..];
                    self.source.push(&before[..=name.len()], origin);
                } else if is_file && rest.is_empty() && !matches!(name, "end" | "endinput") {
                    // A file ends with a line end, which only an unclosed command takes.
                    let message = format!("\\{name} is never closed, so the rest of the file was not audited");
                    self.report.findings.push(self.source.problem_from(origin, message));
                }
            } else {
                let end = memchr::memchr2(b'\\', b'\n', rest.as_bytes())
                    .map_or(rest.len(), |at| at + usize::from(rest[at..].starts_with('\n')));
                self.source.push(&rest[..end], origin);
                rest = &rest[end..];
            }
            if is_file {
                origin.line += text::line_at(before, before.len() - rest.len()) as u32 - 1;
            }
        }
        Ok(())
    }

    fn check_limits(&self, origin: Origin) -> Result<()> {
        if self.bytes_read <= MAX_TEXT_BYTES
            && self.inputs <= MAX_INPUTS
            && self.expansions.max(self.source.origins.len()) <= MAX_PIECES
        {
            return Ok(());
        }
        let limits = format!(
            "above the limit of {} MiB, {MAX_INPUTS} inputs or {MAX_PIECES} lines or macro calls",
            MAX_TEXT_BYTES >> 20
        );
        Err(Error::failed(self.source.problem_from(origin, limits).to_string()))
    }

    /// Whether the command was one for this stage.
    fn obey(&mut self, name: &str, rest: &mut &str, origin: Origin, depth: usize) -> Result<bool> {
        match name {
            "input" | "include" | "subfile" | "verbatiminput" | "lstinputlisting" => {
                skip_options(rest);
                let file = group(rest).unwrap_or_else(|| bare_name(rest));
                self.input(file, origin, depth)?;
            }
            "import" | "subimport" => {
                let file = [group(rest), group(rest)].into_iter().flatten().collect::<Vec<_>>().join("/");
                self.input(&file, origin, depth)?;
            }
            "iffalse" => skip_false_branch(rest),
            "endinput" => *rest = "",
            // Its two commands are only named here, as in \let\ifdraft\iffalse.
            "let" => {
                for _ in 0..2 {
                    if let Some(after) = rest.trim_start_matches([' ', '=']).strip_prefix('\\') {
                        *rest = after;
                        command(rest);
                    }
                }
            }
            "verb" => *rest = rest.chars().next().and_then(|mark| rest.splitn(3, [mark, '\n']).nth(2)).unwrap_or(rest),
            "documentclass" => self.in_preamble = self.open.len() == 1,
            "begin" if rest.starts_with("{comment}") => {
                *rest = rest.split_once("\\end{comment}").map_or("", |(_, after)| after)
            }
            "begin" if rest.starts_with("{document}") => self.in_preamble = false,
            "end" if rest.starts_with("{document}") => (self.has_ended, *rest) = (self.open.len() == 1, ""),
            _ if self.macros.define(name, rest) => {}
            _ => {
                let length = rest.len();
                let Some(text) = self.macros.expand(name, rest) else {
                    // The search for its arguments is work too, and may be repeated.
                    self.bytes_read += length - rest.len();
                    return self.check_limits(origin).map(|()| false);
                };
                self.expansions += 1;
                // The braces keep a command at the macro's end from joining the letters after it.
                self.scan(&format!("{{{text}}}"), origin, depth + 1, false)?;
            }
        }
        Ok(true)
    }

    fn input(&mut self, name: &str, origin: Origin, depth: usize) -> Result<()> {
        self.inputs += 1;
        self.check_limits(origin)?;
        let name = self.expand_name(name);
        let including = files::folder_of(&self.source.files[origin.file as usize]);
        // TeX looks in the folder where it is run, which may be the one above the main file.
        let folders = [self.folder.to_owned(), including.to_owned(), self.folder.join("..")];
        let mut candidates = folders.iter().flat_map(|folder| [folder.join(format!("{name}.tex")), folder.join(&name)]);
        let Some(path) = candidates.find(|path| path.is_file()) else {
            let problem = self
                .source
                .problem_from(origin, format!("cannot find the input `{}`, so it was not audited", excerpt(&name)));
            // In a preamble it is likely one of TeX's own files; in the text, part of the paper.
            if self.in_preamble { &mut self.report.unread } else { &mut self.report.findings }.push(problem);
            return Ok(());
        };
        if fs::canonicalize(&path).is_ok_and(|path| self.open.contains(&path)) {
            return Err(self
                .source
                .problem_from(origin, format!("an \\input loop: `{}` is already being read", excerpt(&name)))
                .into());
        }
        let shown = match path.strip_prefix(self.folder.join("..")) {
            Ok(rest) if self.folder.file_name().is_some() => files::folder_of(self.folder).join(rest),
            _ => path.clone(),
        };
        // Some of the system's files claim no length, and reading them never ends.
        let is_empty = path.metadata().is_ok_and(|metadata| metadata.len() == 0);
        let text = if is_empty { String::new() } else { text::read(&path, Legacy::Guess)? };
        self.file(&text, if shown.is_file() { &shown } else { &path }, depth + 1)
    }

    /// `\folder/table`, with the macro's text.
    fn expand_name(&self, name: &str) -> String {
        let name = name.trim().trim_matches('"');
        let expanded = name
            .strip_prefix('\\')
            .and_then(|mut rest| Some(self.macros.expand(command(&mut rest), &mut rest)? + rest.trim_start()));
        expanded.unwrap_or_else(|| name.to_owned())
    }
}

/// The name in `\input table`.
fn bare_name<'a>(rest: &mut &'a str) -> &'a str {
    let text = rest.trim_start_matches(' ');
    let (name, after) =
        text.split_at(text.find(|c: char| c.is_whitespace() || "\\}".contains(c)).unwrap_or(text.len()));
    *rest = after;
    name
}

fn skip_false_branch(rest: &mut &str) {
    let mut depth = 1;
    while depth > 0 && !rest.is_empty() {
        *rest = rest.split_once('\\').map_or("", |(_, after)| after);
        match command(rest) {
            "fi" => depth -= 1,
            "else" if depth == 1 => depth = 0,
            // \iff is an arrow, and a test with arguments, such as \ifthenelse, has no \fi.
            name if name.starts_with("if") && name != "iff" && !rest.starts_with('{') => depth += 1,
            _ => {}
        }
    }
}

/// The same lines without comments. Verbatim text stays, since it may list cycles, but with
/// nothing in it that could be taken for a command.
fn without_comments(text: &str) -> String {
    let mut result = String::with_capacity(text.len() + 1);
    let mut verbatim_end: Option<String> = None;
    for line in text.lines() {
        if verbatim_end.as_ref().is_some_and(|end| !line.contains(end)) {
            result += &line.replace(['\\', '{', '}'], " ");
        } else {
            let line = without_tex_comment(line);
            let begun = line.rsplit_once("\\begin{").and_then(|(_, rest)| rest.split_once('}'));
            let begun = begun.filter(|(name, rest)| VERBATIM.contains(name) && !rest.contains("\\end"));
            verbatim_end = begun.map(|(name, _)| format!("\\end{{{name}}}"));
            result += line;
        }
        result.push('\n');
    }
    result
}
