//! Goes through a manuscript as TeX would, as far as that can be done without being TeX.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::conditionals::{Conditionals, Fate};
use super::lexer::{self, Lexer, Span};
use super::lookup::Lookup;
use super::macros::{Dialect, Macros};
use super::source::{Origin, Source};
use super::syntax::{addresses, bare_name, command, group, inert, skip_options};
use super::uses::{Hidden, Hiding, Uses};
use crate::support::encoding::{self, MAX_TEXT_BYTES};
use crate::support::error::{Error, Problem, Result};
use crate::support::files;
use crate::support::files::normalized;
use crate::support::output_record::SIGNATURE;

/// Of inputs and macros together.
const MAX_DEPTH: usize = 40;
const MAX_INPUTS: usize = 10_000;
/// Of macro calls, and of lines.
const MAX_PIECES: usize = 5_000_000;

pub struct OpenFile {
    pub path: PathBuf,
    /// Whether it is an input that a build has made.
    is_fragment: bool,
    /// Where its code lies in memory, by which a passage of it is told from the text of a macro.
    pub addresses: Range<usize>,
    pub hidden: Vec<Hidden>,
}

/// What holds for all of a manuscript, but may be said after the text that depends on it was read.
#[derive(Default)]
struct Hindsight {
    lexer: Lexer,
    volatile: BTreeSet<String>,
}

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
    pub imports: Vec<PathBuf>,
    /// The files being read, outermost first.
    pub open: Vec<OpenFile>,
    lexer: Lexer,
    /// The lexer as it was when it had been through the main file.
    first_lexer: Option<Lexer>,
    /// Those that are not printed, or may not be.
    pub environments: HashMap<String, Fate>,
    /// How many definitions and settings there have been, and what was worked out since the last.
    pub settings: usize,
    pub known_fates: HashMap<String, Vec<Fate>>,
    /// The files that `\includeonly` lets in.
    pub included: Option<Vec<String>>,
    programs_seen: HashSet<String>,
    bytes_read: usize,
    pub inputs: usize,
    expansions: usize,
    pub in_preamble: bool,
    /// Whether the text at hand is that of a file which the manuscript writes.
    in_filecontents: bool,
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
    /// TeX is taken to run in `folder`. `others` are read after the main file, if it does not lead to them.
    pub fn scan(main: &Path, others: &[&str], folder: &Path, lookup: &dyn Lookup) -> Self {
        let read = |hindsight: Hindsight| {
            let named = BTreeSet::from([files::slashed(main)]);
            let uses = Self { files: named.clone(), sure_files: named, ..Self::default() };
            let mut reader = Reader::new(folder, lookup, Some(uses));
            reader.lexer = hindsight.lexer;
            reader.conditionals.volatile = hindsight.volatile;
            for path in [main].into_iter().chain(others.iter().map(Path::new)) {
                reader.has_ended = false;
                if !reader.source.files.iter().any(|read| read == path) {
                    // What stops the scan is for TeX to report; the files found up to there still count.
                    let _ = lookup.text(path).and_then(|text| reader.file(&text, path, 0));
                }
            }
            reader
        };
        let mut reader = read(Hindsight::default());
        let is_settled = reader.first_lexer.as_ref() == Some(&reader.lexer) && !reader.conditionals.was_too_sure;
        if !is_settled {
            reader = read(Hindsight { lexer: reader.lexer, volatile: reader.conditionals.volatile });
        }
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
            lexer: Lexer::default(),
            first_lexer: None,
            environments: HashMap::from([("comment".to_owned(), Fate::Unprinted)]),
            settings: 0,
            known_fates: HashMap::new(),
            in_filecontents: false,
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
        let mut hidden = Vec::new();
        let code = if self.uses.is_some() {
            let spans = self.lexer.spans(text);
            for span in &spans {
                match span {
                    Span::Comment(range) => hidden.push(Hidden { range: range.clone(), hiding: Hiding::Comment }),
                    Span::Database(range) => hidden.push(Hidden { range: range.clone(), hiding: Hiding::Database }),
                    _ => {}
                }
            }
            lexer::code(text, &spans)
        } else {
            self.lexer.shown(text)
        };
        self.first_lexer.get_or_insert_with(|| self.lexer.clone());
        let is_fragment = !self.open.is_empty() && text.as_bytes().starts_with(SIGNATURE);
        self.open.push(OpenFile { path: normalized(path), is_fragment, addresses: addresses(&code), hidden });
        let tests = self.conditionals.open_tests();
        let result = self.scan(&code, origin, depth, true);
        let file = self.open.pop().expect("it was opened above");
        if let Some(uses) = &mut self.uses {
            self.conditionals.close_to(tests);
            // What is input twice is hidden only if it is so both times.
            let known = uses.hidden.entry(files::slashed(&file.path));
            known
                .and_modify(|known| {
                    known.retain(|own| {
                        own.hiding == Hiding::Comment || file.hidden.iter().any(|other| other.range == own.range)
                    })
                })
                .or_insert(file.hidden);
        }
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
        self.macros.depth += match text {
            "\\begin" | "\\begingroup" => 1,
            "\\end" | "\\endgroup" => -1,
            _ if text.starts_with('\\') => 0,
            _ => text.bytes().map(|byte| i64::from(byte == b'{') - i64::from(byte == b'}')).sum(),
        };
        if self.uses.is_none() {
            self.source.push(text, origin, self.conditionals.in_doubt());
        }
    }

    pub fn at(&self, origin: Origin, message: String) -> Problem {
        self.source.problem_from(origin, message)
    }

    pub fn check_limits(&self, origin: Origin) -> Result<()> {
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
        let may_end = !self.conditionals.in_doubt() && !self.in_filecontents;
        let is_sure = |rest: &str| may_end && !rest.trim_start().starts_with('}');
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
                let base = match self.imports.last() {
                    Some(outer) if name.starts_with("sub") => outer,
                    _ => self.folder,
                };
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
            "endinput" if is_sure(rest) => {
                // TeX still reads the rest of its line.
                self.hide(&rest[rest.find('\n').unwrap_or(rest.len())..], &Fate::Unprinted);
                *rest = "";
            }
            "end" if rest.strip_prefix("{document}").is_some_and(is_sure) => {
                self.hide(&rest["{document}".len()..], &Fate::Unprinted);
                self.has_ended = self.open.len() == 1;
                *rest = "";
            }
            "begin" if rest.starts_with("{document}") => {
                self.in_preamble = false;
                self.macros.has_begun = true;
                return Ok(false);
            }
            "begin" | "end" if rest.starts_with("{filecontents") => {
                self.in_filecontents = name == "begin";
                return Ok(false);
            }
            "begin" if self.skip_environment(rest) => {}
            _ => return self.obey_other(name, rest, origin, depth),
        }
        Ok(true)
    }

    /// A definition, a test, or a command that the author or a package has defined.
    fn obey_other(&mut self, name: &str, rest: &mut &str, origin: Origin, depth: usize) -> Result<bool> {
        let before = *rest;
        let is_declaration = self.declare_environment(name, rest);
        let is_definition = self.macros.define(name, rest, self.conditionals.in_doubt());
        let is_own = self.macros.knows(name);
        if is_definition || !is_own && self.conditionals.set(name, rest, self.macros.is_in_group()) {
            let statement = &before[..before.len() - rest.len()];
            if is_definition {
                self.conditionals.distrust_those_set_in(statement);
            }
            self.note_setting(name, statement);
            return Ok(true);
        }
        if is_declaration {
            self.note_setting(name, group(&mut { before }).unwrap_or_default());
        }
        if self.uses.is_some()
            && let Some(arguments) = self.unprinted_arguments(name, rest, 0)
        {
            self.expand(name, &mut { before }, origin, depth)?;
            for (argument, fate) in arguments {
                self.hide(argument, &fate);
                if fate != Fate::Unprinted {
                    let tests = self.conditionals.open_tests();
                    self.conditionals.open(fate == Fate::Printed);
                    self.scan(argument, origin, depth + 1, false)?;
                    self.conditionals.close_to(tests);
                }
            }
            return Ok(true);
        }
        let mut branches = Vec::new();
        if !is_own && self.conditionals.obey(name, rest, &self.macros, &mut branches) {
            for (branch, fate) in branches {
                self.hide(branch, &fate);
            }
            return Ok(true);
        }
        self.in_preamble |= name == "documentclass" && self.open.len() == 1;
        self.note_use(name, rest, origin, depth)?;
        self.note_dropped(name, rest, origin);
        let is_expanded = self.expand(name, rest, origin, depth)?;
        // A scan goes on into the arguments where they stand, since they may hide something.
        Ok(is_expanded && self.uses.is_none())
    }

    fn note_setting(&mut self, command: &str, statement: &str) {
        self.known_fates.clear();
        // A new certificate or DOI changes no answer of TeX's about the author's passages.
        if let Some(uses) = &mut self.uses
            && !self.open.last().is_some_and(|file| file.is_fragment)
        {
            self.settings += 1;
            uses.setup.insert(format!("{command} {}", statement.split_whitespace().collect::<String>()));
        }
    }

    fn expand(&mut self, name: &str, rest: &mut &str, origin: Origin, depth: usize) -> Result<bool> {
        let length = rest.len();
        let called = if name == "begin" { group(&mut { *rest }).unwrap_or(name) } else { name };
        let known = self.dialect.as_mut().and_then(|dialect| dialect.expand(name, rest));
        let Some(text) = known.or_else(|| self.macros.expand(name, rest)) else {
            if let Some(body) = self.macros.body(called)
                && self.programs_seen.insert(called.to_owned())
            {
                let message = format!("\\{called} holds what looks like a claim, and is too intricate to expand");
                self.source.unexpanded.push((body.to_owned(), self.at(origin, message)));
            }
            // The search for its arguments is work too, and may be repeated.
            self.bytes_read += length - rest.len();
            return self.check_limits(origin).map(|()| false);
        };
        self.expansions += 1;
        if self.uses.is_some() && !self.macros.body(name).is_some_and(|body| body.contains('\\')) {
            return Ok(true);
        }
        // The braces keep a command at the macro's end from joining the letters after it.
        self.scan(&format!("{{{text}}}"), origin, depth + 1, false).map(|()| true)
    }
}
