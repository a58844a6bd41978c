//! `c5cert.toml`. Unknown keys are errors, and all wrong values are reported together.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use glob::Pattern;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::metadata::{Author, Metadata, Related};
use super::{families, identifiers};
use crate::latex::Engine;
use crate::support::encoding::{self, line_at};
use crate::support::error::{Error, Problem, Result};
use crate::support::wording::{excerpt, nearest};

pub const SETTINGS_FILE: &str = "c5cert.toml";
const FORMAT: u32 = 1;
const DEFAULT_TEX_SECONDS: u64 = 300;

pub struct Settings {
    pub metadata: Metadata,
    /// The NAME of `NAME-VERSION.zip`.
    pub name: String,
    pub doi: Option<String>,
    /// Whether these are given, and not defaults, which must not replace what was entered on the web.
    pub gives_title: bool,
    pub gives_version: bool,
    pub contact: Option<String>,
    pub appendices: Appendices,
    /// What `[names]` says: its line, a certificate or a block graph, and LaTeX.
    pub names: Vec<(usize, String, String)>,
    /// Whether `decompositions.tex` has the blocks as their files do, and not in canonical form.
    pub prints_as_written: bool,
    /// Whether the table has a column with the name of each certificate's file.
    pub shows_file_names: bool,
    /// Each with its line.
    pub families: Vec<(usize, families::StatedFamily)>,
    /// The manuscript, from the project's root.
    pub main: Option<String>,
    pub tex_timeout: Duration,
    pub engine: Option<Engine>,
    /// Whether the archive holds the certificates as Coq theorems too.
    pub coq: bool,
    /// The same for Lean.
    pub lean: bool,
    /// Whether sources and figures are published as they are.
    pub keeps_comments: bool,
    /// Files to archive though the paper does not use them, each pattern with its line.
    pub include: Vec<(usize, Pattern)>,
}

pub enum Appendices {
    First,
    All,
    /// With the line of the setting.
    Listed(usize, Vec<String>),
}

/// A deposit needs more metadata than a build.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Build,
    Deposit,
}

type Setting = Option<Spanned<String>>;

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
struct RawSettings {
    format: Option<u32>,
    title: Setting,
    authors: Vec<Spanned<Value>>,
    version: Setting,
    date: Option<Spanned<Value>>,
    #[serde(alias = "licence")]
    license: Setting,
    doi: Setting,
    arxiv: Setting,
    related: Vec<RawRelated>,
    description: Setting,
    keywords: Vec<Spanned<String>>,
    name: Setting,
    appendices: Option<Spanned<Value>>,
    names: BTreeMap<String, Spanned<String>>,
    printed: Setting,
    family: Vec<Spanned<families::StatedFamily>>,
    main: Setting,
    tex_timeout: Option<u32>,
    engine: Setting,
    coq: bool,
    lean: bool,
    keep_comments: bool,
    file_names: bool,
    contact: Setting,
    include: Vec<Spanned<String>>,
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
struct RawAuthor {
    name: Option<String>,
    given: Option<String>,
    family: Option<String>,
    #[serde(alias = "organisation")]
    organization: Option<String>,
    orcid: Option<String>,
    affiliation: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawRelated {
    identifier: Spanned<String>,
    relation: Spanned<String>,
}

/// The parser's message for an unknown key names it, and then each key that is known.
fn with_advice(message: &str) -> String {
    let mut keys = message.split('`').skip(1).step_by(2);
    let unknown = if message.starts_with("unknown field") { keys.next() } else { None };
    match unknown.and_then(|key| Some((key, nearest(key, keys)?))) {
        Some((key, advice)) => format!("unknown field `{key}`{advice}"),
        None => message.to_owned(),
    }
}

impl Settings {
    pub fn load(root: &Path, purpose: Purpose) -> Result<Self> {
        let path = root.join(SETTINGS_FILE);
        let text = if path.symlink_metadata().is_ok() { encoding::read_exactly(&path)? } else { String::new() };
        Self::parse(&text, purpose).map_err(|error| error.in_file(path))
    }

    fn parse(text: &str, purpose: Purpose) -> Result<Self> {
        let mut raw: RawSettings = toml::from_str(text).map_err(|error| {
            let line = error.span().map(|span| line_at(text, span.start));
            let shown = line.and_then(|line| text.lines().nth(line - 1)).map(excerpt).unwrap_or_default();
            Problem { line, ..Problem::new(format!("`{shown}`: {}", with_advice(error.message().trim()))) }
        })?;
        if let Some(format) = raw.format.filter(|&format| format != FORMAT) {
            return Err(Error::other_format(format, FORMAT));
        }
        let mut checker = Checker { text, problems: Vec::new() };
        let families = raw.family.drain(..).map(|family| (checker.line(&family), family.into_inner())).collect();
        let settings = Self {
            families,
            metadata: checker.metadata(&raw),
            name: checker.text("name", &raw.name, archive_name).unwrap_or_else(|| "certificates".into()),
            doi: checker.text("doi", &raw.doi, identifiers::doi),
            appendices: raw.appendices.as_ref().map_or(Appendices::First, |value| checker.appendices(value)),
            names: raw
                .names
                .iter()
                .filter_map(|(key, latex)| {
                    Some((checker.line(latex), key.clone(), checker.one("names", latex, formula)?))
                })
                .collect(),
            prints_as_written: raw.printed.as_ref().and_then(|printed| checker.one("printed", printed, is_as_written))
                == Some(true),
            gives_title: raw.title.is_some(),
            gives_version: raw.version.is_some(),
            contact: checker.text("contact", &raw.contact, one_line),
            main: checker.text("main", &raw.main, one_line),
            coq: raw.coq,
            lean: raw.lean,
            shows_file_names: raw.file_names,
            keeps_comments: raw.keep_comments,
            engine: raw.engine.as_ref().and_then(|engine| checker.one("engine", engine, str::parse)),
            include: raw
                .include
                .iter()
                .filter_map(|text| Some((checker.line(text), checker.one("include", text, pattern)?)))
                .collect(),
            tex_timeout: Duration::from_secs(raw.tex_timeout.map_or(DEFAULT_TEX_SECONDS, u64::from)),
        };
        if purpose == Purpose::Deposit {
            let needs = [
                (raw.authors.is_empty(), "at least one of `authors`"),
                (settings.metadata.title.chars().count() < 3, "a `title` of 3 characters or more"),
                (settings.metadata.version.chars().count() > 191, "a `version` of 191 characters or fewer"),
            ];
            let unmet = needs.into_iter().filter(|(is_unmet, _)| *is_unmet);
            checker.problems.extend(unmet.map(|(_, need)| Problem::new(format!("a deposit needs {need}"))));
        }
        checker.problems.sort_by_key(|problem| problem.line);
        Error::if_any(checker.problems).map(|()| settings)
    }
}

fn is_as_written(text: &str) -> Result<bool, String> {
    match text {
        "as written" => Ok(true),
        "canonical" => Ok(false),
        _ => Err(r#"is not "canonical" or "as written""#.into()),
    }
}

fn formula(text: &str) -> Result<String, String> {
    let text = text.trim().trim_matches('$');
    if text.is_empty()
        || text.contains(['$', '%', ':', '&', '\n'])
        || text.matches('{').count() != text.matches('}').count()
    {
        return Err("is not a formula on one line, with its braces in pairs and no $, %, & or colon".into());
    }
    Ok(text.to_owned())
}

struct Checker<'a> {
    text: &'a str,
    problems: Vec<Problem>,
}

impl Checker<'_> {
    fn line<T>(&self, value: &Spanned<T>) -> usize {
        line_at(self.text, value.span().start)
    }

    fn check<T>(&mut self, line: usize, key: &str, value: &str, rule: impl Fn(&str) -> Result<T, String>) -> Option<T> {
        rule(value)
            .map_err(|fault| self.problems.push(Problem::at(line, format!("{key} `{}` {fault}", excerpt(value)))))
            .ok()
    }

    fn one<T>(&mut self, key: &str, value: &Spanned<String>, rule: impl Fn(&str) -> Result<T, String>) -> Option<T> {
        self.check(self.line(value), key, value.get_ref(), rule)
    }

    fn text(&mut self, key: &str, value: &Setting, rule: impl Fn(&str) -> Result<String, String>) -> Option<String> {
        self.one(key, value.as_ref()?, rule)
    }

    fn metadata(&mut self, raw: &RawSettings) -> Metadata {
        let default = Metadata::default();
        let mut metadata = Metadata {
            title: self.text("title", &raw.title, one_line).unwrap_or(default.title),
            version: self.text("version", &raw.version, one_line).unwrap_or(default.version),
            license: self.text("license", &raw.license, identifiers::license),
            description: self.text("description", &raw.description, one_line),
            ..default
        };
        if let Some(date) = &raw.date {
            metadata.date = self.check(self.line(date), "date", &plain(date.get_ref()), identifiers::date);
        }
        for keyword in &raw.keywords {
            let keyword = self.one("keyword", keyword, one_line).filter(|keyword| !metadata.keywords.contains(keyword));
            metadata.keywords.extend(keyword);
        }
        for value in &raw.authors {
            match self.author(value) {
                Some(author) if metadata.authors.contains(&author) => {
                    self.problems
                        .push(Problem::at(self.line(value), format!("author `{}` is listed twice", author.name)));
                }
                author => metadata.authors.extend(author),
            }
        }
        if let Some(identifier) = self.text("arxiv", &raw.arxiv, identifiers::arxiv) {
            metadata.related.push(Related { identifier, scheme: "arxiv", relation: "issupplementto".into() });
        }
        for work in &raw.related {
            let identifier = self.one("identifier", &work.identifier, identifiers::related);
            if let Some(((identifier, scheme), relation)) =
                identifier.zip(self.one("relation", &work.relation, identifiers::relation))
            {
                metadata.related.push(Related { identifier, scheme, relation });
            }
        }
        metadata
    }

    fn author(&mut self, value: &Spanned<Value>) -> Option<Author> {
        let line = self.line(value);
        let raw = match value.get_ref() {
            Value::String(name) => Ok(RawAuthor { name: Some(name.clone()), ..RawAuthor::default() }),
            table => table.clone().try_into::<RawAuthor>(),
        };
        let raw = raw
            .map_err(|error| {
                self.problems.push(Problem::at(line, format!("in this author: {}", error.message().trim())))
            })
            .ok()?;
        let orcid = raw.orcid.and_then(|orcid| self.check(line, "orcid", &orcid, identifiers::orcid));
        let mut field = |key: &str, text: Option<String>| self.check(line, key, &text?, one_line);
        let affiliation = field("affiliation", raw.affiliation);
        let names = (
            field("name", raw.name),
            field("given", raw.given),
            field("family", raw.family),
            field("organization", raw.organization),
        );
        let author = match names {
            (Some(name), None, None, None) => Author::named(&name),
            (None, given, Some(family), None) => Author::person(given.as_deref(), &family),
            (None, None, None, Some(name)) => Author { name, ..Author::default() },
            _ => {
                self.problems
                    .push(Problem::at(line, "an author needs one of: `name`; `family`, with `given`; `organization`"));
                return None;
            }
        };
        Some(Author { orcid, affiliation, ..author })
    }

    fn appendices(&mut self, value: &Spanned<Value>) -> Appendices {
        let line = self.line(value);
        let items = match value.get_ref() {
            Value::String(word) if word == "first" => return Appendices::First,
            Value::String(word) if word == "all" => return Appendices::All,
            Value::Array(items) if !items.first().is_some_and(Value::is_integer) => &items[..],
            one => std::slice::from_ref(one),
        };
        Appendices::Listed(line, items.iter().map(plain).collect())
    }
}

/// A value as typed, without the quotes of a string.
fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Datetime(date) => date.to_string(),
        other => other.to_string(),
    }
}

/// Text wrapped over several lines is one paragraph.
fn one_line(text: &str) -> Result<String, String> {
    let joined = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    match joined.chars().find(|c| c.is_control()) {
        Some(c) => {
            Err(format!("holds the control character U+{:04X}; a backslash needs 'single quotes'", u32::from(c)))
        }
        None if joined.is_empty() => Err("is empty".into()),
        None => Ok(joined),
    }
}

fn archive_name(text: &str) -> Result<String, String> {
    let is_valid = text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && crate::support::files::portable(text) == text
        && !text.contains('/');
    is_valid
        .then(|| text.to_owned())
        .ok_or_else(|| "may hold only letters, digits and . _ - +, and no sign comes first".into())
}

fn pattern(text: &str) -> Result<Pattern, String> {
    let text = text.trim_start_matches("./").trim_end_matches('/');
    if !crate::support::files::stays_inside(text) || text.contains('\\') {
        return Err("must be a path within the project, with / between its folders".into());
    }
    Pattern::new(text).map_err(|error| format!("is no pattern: {}", error.msg))
}
