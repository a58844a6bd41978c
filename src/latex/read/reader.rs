//! Goes through a manuscript as TeX would, as far as that can be done without being TeX.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::conditionals::Conditionals;
use super::lookup::Lookup;
use super::macros::{Dialect, Macros};
use super::source::{Origin, Source};
use super::syntax::{bare_name, command, group, inert, skip_options, without_comments};
use super::uses::Uses;
use crate::support::encoding::{self, MAX_TEXT_BYTES};
use crate::support::error::{Error, Problem, Result};
use crate::support::files;
use crate::support::files::normalized;
use crate::support::wording::excerpt;

/// Of inputs and macros together.
const MAX_DEPTH: usize = 40;
const MAX_INPUTS: usize = 10_000;
/// Of macro calls, and of lines.
const MAX_PIECES: usize = 5_000_000;

pub struct Reader<'a> {
    pub source: Source,
    /// Present if the aim is the list of files, and not the text.
    pub uses: Option<Uses>,
    pub macros: Macros,
    dialect: Option<&'a mut dyn Dialect>,
    pub conditionals: Conditionals,
    pub lookup: &'a dyn Lookup,
    /// Where TeX is run.
    pub folder: &'a Path,
    /// The folders of the `\import`s being read, outermost first.
    imports: Vec<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    /// The files that `\includeonly` lets in.
    included: Option<Vec<String>>,
    programs_seen: HashSet<String>,
    bytes_read: usize,
    inputs: usize,
    expansions: usize,
    in_preamble: bool,
    has_ended: bool,
}

impl Source {
    /// Both branches of a test are kept, unless it is `\iftrue` or `\iffalse`.
    pub fn flatten(text: &str, path: &Path, lookup: &dyn Lookup, dialect: &mut dyn Dialect) -> Result<Self> {
        let mut reader = Reader::new(crate::support::files::folder_of(path), lookup, None);
        reader.dialect = Some(dialect);
        reader.file(text, path, 0)?;
        // As each file ends, though \end{document} may have cut that off.
        reader.source.text.push('\n');
        Ok(reader.source)
    }
}

impl Uses {
    /// TeX is taken to run in `folder`.
    pub fn scan(main: &Path, folder: &Path, lookup: &dyn Lookup) -> Self {
        let uses = Self { files: [files::slashed(main)].into(), ..Self::default() };
        let mut reader = Reader::new(folder, lookup, Some(uses));
        // What stops the scan is for TeX to report; the files found up to there still count.
        let _ = lookup.text(main).and_then(|text| reader.file(&text, main, 0));
        reader.uses.unwrap_or_default()
    }
}

impl<'a> Reader<'a> {
    pub fn new(folder: &'a Path, lookup: &'a dyn Lookup, uses: Option<Uses>) -> Self {
        let mut conditionals = Conditionals::default();
        conditionals.trusts_switches = uses.is_some();
        Self {
            source: Source::default(),
            macros: Macros::new(uses.is_some()),
            uses,
            dialect: None,
            included: None,
            conditionals,
            lookup,
            folder,
            imports: Vec::new(),
            open: Vec::new(),
            programs_seen: HashSet::new(),
            bytes_read: 0,
            inputs: 0,
            expansions: 0,
            in_preamble: false,
            has_ended: false,
        }
    }

    pub fn file(&mut self, text: &str, path: &Path, depth: usize) -> Result<()> {
        let origin = Origin { file: self.source.files.len() as u32, line: 1 };
        self.source.files.push(path.to_owned());
        self.open.push(normalized(path));
        let result = self.scan(&without_comments(text), origin, depth, true);
        self.open.pop();
        result
    }

    /// The text of a macro has the line of its call, so there lines are not counted.
    fn scan(&mut self, text: &str, mut origin: Origin, depth: usize, is_file: bool) -> Result<()> {
        self.bytes_read += text.len();
        if depth > MAX_DEPTH {
            return Err(self.at(origin, format!("inputs or macros are nested more than {MAX_DEPTH} deep")).into());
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
                    self.keep(&before[..=name.len()], origin);
                } else if is_file && rest.is_empty() && !matches!(name, "end" | "endinput") {
                    // A file ends with a line end, which only an unclosed command takes.
                    let message = format!("\\{name} is never closed, so the rest of the file was not audited");
                    self.source.faults.push(self.at(origin, message));
                }
            } else {
                let end = memchr::memchr2(b'\\', b'\n', rest.as_bytes())
                    .map_or(rest.len(), |at| at + usize::from(rest[at..].starts_with('\n')));
                self.keep(&rest[..end], origin);
                rest = &rest[end..];
            }
            if is_file {
                origin.line += encoding::line_at(before, before.len() - rest.len()) as u32 - 1;
            }
        }
        Ok(())
    }

    fn keep(&mut self, text: &str, origin: Origin) {
        if self.uses.is_none() {
            self.macros.depth += match text {
                "\\begin" | "\\begingroup" => 1,
                "\\end" | "\\endgroup" => -1,
                _ if text.starts_with('\\') => 0,
                _ => text.bytes().map(|byte| i64::from(byte == b'{') - i64::from(byte == b'}')).sum(),
            };
            self.source.push(text, origin, self.conditionals.in_doubt());
        }
    }

    pub fn at(&self, origin: Origin, message: String) -> Problem {
        self.source.problem_from(origin, message)
    }

    fn check_limits(&self, origin: Origin) -> Result<()> {
        let pieces = self.expansions.max(self.source.origins.len());
        if self.bytes_read <= MAX_TEXT_BYTES && self.inputs <= MAX_INPUTS && pieces <= MAX_PIECES {
            return Ok(());
        }
        let megabytes = MAX_TEXT_BYTES >> 20;
        let limits =
            format!("above the limit of {megabytes} MiB, {MAX_INPUTS} inputs or {MAX_PIECES} lines or macro calls");
        Err(Error::failed(self.at(origin, limits).to_string()))
    }

    /// Whether the command was one for this stage.
    fn obey(&mut self, name: &str, rest: &mut &str, origin: Origin, depth: usize) -> Result<bool> {
        // A closing brace after it shows the argument of a test such as \ifthenelse.
        let is_sure = |rest: &str| !self.conditionals.in_doubt() && !rest.trim_start().starts_with('}');
        match name {
            "includeonly" if !self.conditionals.in_doubt() => {
                let names = group(rest).unwrap_or_default().split(',');
                self.included = Some(names.map(|name| self.part_name(name)).collect());
            }
            "include" if self.is_left_out(rest) => drop(group(rest)),
            "input" | "include" | "subfile" | "subfileinclude" | "includestandalone" | "InputIfFileExists" => {
                skip_options(rest);
                let file = group(rest).unwrap_or_else(|| bare_name(rest));
                match self.locate(file, &[".tex", ""], &[], origin) {
                    Some(path) => self.input(&path, name.starts_with("sub"), origin, depth)?,
                    None if name == "InputIfFileExists" => {}
                    None => self.miss(file, origin),
                }
            }
            "import" | "inputfrom" | "includefrom" | "subimport" | "subinputfrom" | "subincludefrom" => {
                skip_options(rest);
                let (Some(folder), Some(file)) = (group(rest), group(rest)) else { return Ok(false) };
                let base =
                    self.imports.last().filter(|_| name.starts_with("sub")).map_or(self.folder, PathBuf::as_path);
                self.imports.push(base.join(self.macros.spell_out(folder)));
                match self.locate(file, &[".tex", ""], &[], origin) {
                    Some(path) => self.input(&path, false, origin, depth)?,
                    None => self.miss(file, origin),
                }
                self.imports.pop();
            }
            "verbatiminput" | "lstinputlisting" | "VerbatimInput" | "BVerbatimInput" | "inputminted" => {
                skip_options(rest);
                if name == "inputminted" {
                    group(rest);
                }
                let Some(file) = group(rest) else { return Ok(false) };
                match self.locate(file, &["", ".tex"], &[], origin) {
                    Some(path) if self.uses.is_none() => {
                        let text = inert(&self.lookup.text(&path)?);
                        self.inputs += 1;
                        self.file(
                            &format!("\\begin{{verbatim}}{}\n\\end{{verbatim}}", text.replace('%', " ")),
                            &path,
                            depth + 1,
                        )?;
                    }
                    Some(_) => {}
                    None => self.miss(file, origin),
                }
            }
            "endinput" if is_sure(rest) => *rest = "",
            "verb" | "lstinline" => {
                skip_options(rest);
                let mark = rest.chars().next().map(|mark| if mark == '{' && name != "verb" { '}' } else { mark });
                let pieces = mark.and_then(|mark| rest[rest.ceil_char_boundary(1)..].split_once([mark, '\n']));
                let (shown, after) = pieces.unwrap_or(("", rest));
                self.keep(&format!("{{{}}}", inert(shown).replace('&', " ")), origin);
                *rest = after;
            }
            "begin" if rest.starts_with("{comment}") => {
                *rest = rest.split_once("\\end{comment}").map_or("", |(_, after)| after)
            }
            "begin" if rest.starts_with("{document}") => {
                self.in_preamble = false;
                return Ok(false);
            }
            "end" if rest.strip_prefix("{document}").is_some_and(is_sure) => {
                (self.has_ended, *rest) = (self.open.len() == 1, "")
            }
            _ if self.macros.define(name, rest, self.conditionals.in_doubt()) => {}
            _ if !self.macros.knows(name) && self.conditionals.obey(name, rest) => {}
            _ => {
                self.in_preamble |= name == "documentclass" && self.open.len() == 1;
                self.note_use(name, rest, origin, depth)?;
                self.note_dropped(name, rest, origin);
                return self.expand(name, rest, origin, depth);
            }
        }
        Ok(true)
    }

    fn expand(&mut self, name: &str, rest: &mut &str, origin: Origin, depth: usize) -> Result<bool> {
        let length = rest.len();
        let called = if name == "begin" { group(&mut { *rest }).unwrap_or(name) } else { name };
        let known = self.dialect.as_mut().and_then(|dialect| dialect.expand(name, rest));
        let Some(text) = known.or_else(|| self.macros.expand(name, rest)) else {
            if let Some(body) = self.macros.body(called).filter(|_| self.programs_seen.insert(called.to_owned())) {
                let message = format!("\\{called} holds what looks like a claim, and is too intricate to expand");
                self.source.unexpanded.push((body.to_owned(), self.at(origin, message)));
            }
            // The search for its arguments is work too, and may be repeated.
            self.bytes_read += length - rest.len();
            return self.check_limits(origin).map(|()| false);
        };
        self.expansions += 1;
        // The braces keep a command at the macro's end from joining the letters after it.
        self.scan(&format!("{{{text}}}"), origin, depth + 1, false).map(|()| true)
    }

    /// Finds a file by its name in the source, trying each of `endings`, also below each of `prefixes`.
    pub fn locate(&mut self, name: &str, endings: &[&str], prefixes: &[String], origin: Origin) -> Option<PathBuf> {
        let name = self.macros.spell_out(name);
        let mut folders: Vec<PathBuf> = self.imports.iter().rev().cloned().chain([self.folder.to_owned()]).collect();
        if self.uses.is_none() {
            // An audit is not told where TeX was run.
            folders.extend([
                files::folder_of(&self.source.files[origin.file as usize]).to_owned(),
                self.folder.join(".."),
            ]);
        }
        let below: Vec<PathBuf> =
            prefixes.iter().flat_map(|prefix| folders.iter().map(move |folder| folder.join(prefix))).collect();
        let name = &name;
        let mut candidates = endings
            .iter()
            .flat_map(|ending| folders.iter().chain(&below).map(move |folder| folder.join(format!("{name}{ending}"))));
        let found = candidates.find_map(|path| Some((self.lookup.find(&path)?, path)));
        let fault = match &found {
            _ if Path::new(name).has_root() => Some(format!("`{}` is a path on this machine", excerpt(name))),
            Some((found, asked)) if *found != normalized(asked) => {
                Some(format!("`{}` differs in letter case from the file {}", excerpt(name), found.display()))
            }
            _ => None,
        };
        let fault = fault.map(|fault| self.at(origin, format!("{fault}, so arXiv will not find it")));
        if let Some(uses) = &mut self.uses {
            uses.files.extend(found.as_ref().map(|(path, _)| files::slashed(path)));
            uses.arxiv_faults.extend(fault);
        }
        found.map(|(path, _)| path)
    }

    fn part_name(&self, name: &str) -> String {
        self.macros.spell_out(name).trim_end_matches(".tex").to_owned()
    }

    fn is_left_out(&self, mut rest: &str) -> bool {
        self.included.as_ref().zip(group(&mut rest)).is_some_and(|(names, name)| !names.contains(&self.part_name(name)))
    }

    fn miss(&mut self, name: &str, origin: Origin) {
        let problem = self.at(origin, format!("cannot find the input `{}`, so it was not audited", excerpt(name)));
        if self.in_preamble && !name.contains('/') { &mut self.source.absent } else { &mut self.source.dropped }
            .push(problem);
    }

    /// With `is_import`, the file's own inputs are sought beside it first.
    pub fn input(&mut self, path: &Path, is_import: bool, origin: Origin, depth: usize) -> Result<()> {
        self.inputs += 1;
        self.check_limits(origin)?;
        if self.open.iter().any(|open| open == path) {
            return Err(self.at(origin, format!("an \\input loop: `{}` is already being read", path.display())).into());
        }
        let outer_imports = self.imports.len();
        self.imports.extend(is_import.then(|| files::folder_of(path).to_owned()));
        let result = self.lookup.text(path).and_then(|text| self.file(&text, path, depth + 1));
        self.imports.truncate(outer_imports);
        // One file that baffles the scan should not hide those after it.
        if self.uses.is_some() { self.check_limits(origin) } else { result }
    }
}
