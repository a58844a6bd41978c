//! The built-in templates and a project's own. A name's ending decides how values are escaped.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::error::Error as _;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tera::{Context, Delimiters, EscapeFn, Kwargs, State, Tera, Value};

use crate::support::encoding;
use crate::support::error::{Error, Problem, Result};
use crate::support::{escape, files};

const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/templates.rs"));

/// The independent verifiers, for 5-cycles and for any other kind: the name of each, and of its template.
pub const VERIFIERS: [(&str, &str); 4] = [
    ("verify_c5_tripartite.py", "verify_c5_tripartite.py"),
    ("verify_decomposition.py", "designs/verify_decomposition.py"),
    ("verify_refutation.py", "designs/verify_refutation.py"),
    ("verify_induction.py", "designs/verify_induction.py"),
];

pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(found, _)| *found == name).map(|(_, source)| *source)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Format {
    Latex,
    Html,
    Markdown,
    Quoted,
    Plain,
}

impl Format {
    fn of(name: &str) -> Self {
        match files::extension(name).as_str() {
            "tex" | "sty" | "cls" | "bib" => Self::Latex,
            "html" | "htm" | "svg" | "xml" => Self::Html,
            "md" => Self::Markdown,
            "json" | "cff" | "yaml" | "yml" | "toml" => Self::Quoted,
            _ => Self::Plain,
        }
    }

    fn escape(self) -> EscapeFn {
        match self {
            Self::Latex => |text, out| out.write_all(escape::latex(text).as_bytes()),
            Self::Html => tera::escape_html,
            Self::Markdown => |text, out| out.write_all(escape::markdown(text).as_bytes()),
            Self::Quoted => |text, out| out.write_all(escape::quoted(text).as_bytes()),
            Self::Plain => |text, out| out.write_all(text.as_bytes()),
        }
    }

    fn engine(self) -> Tera {
        let mut tera = Tera::new();
        // Tera's usual `{{`, `{%` and `{#` are everyday TeX.
        let delimiters = Delimiters {
            block_start: "<%".into(),
            block_end: "%>".into(),
            variable_start: "<<".into(),
            variable_end: ">>".into(),
            comment_start: "<#".into(),
            comment_end: "#>".into(),
        };
        tera.set_delimiters(delimiters).expect("the delimiters are distinct");
        tera.set_escape_fn(self.escape());
        // Every name ends in the empty string.
        tera.autoescape_on([""]);
        let comma = if self == Self::Latex { "{,}" } else { "," };
        tera.register_filter("grouped", move |number: u64, _: Kwargs, _: &State| {
            Value::safe_string(&grouped(number, comma))
        });
        tera.register_filter("href", |address: &str, _: Kwargs, _: &State| {
            Value::safe_string(&escape::latex_url(address))
        });
        tera
    }
}

fn grouped(number: u64, comma: &str) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{}{comma}{:03}", grouped(number / 1000, comma), number % 1000),
    }
}

pub struct Templates {
    sources: BTreeMap<String, Cow<'static, str>>,
    /// Tera has one way of escaping for each instance.
    engines: BTreeMap<Format, Tera>,
    folder: PathBuf,
    used: Mutex<BTreeSet<String>>,
}

impl Templates {
    pub fn load(root: Option<&Path>) -> Result<Self> {
        let mut sources: BTreeMap<String, Cow<str>> =
            BUILT_IN.iter().map(|&(name, source)| (name.into(), source.into())).collect();
        let folder = root.unwrap_or(Path::new("")).join("templates");
        if root.is_some() && folder.exists() {
            for path in &files::walk(&folder)? {
                sources.insert(files::relative(path, &folder), encoding::read_exactly(path)?.into());
            }
        }
        let mut templates = Self { sources, engines: BTreeMap::new(), folder, used: Mutex::default() };
        for format in [Format::Latex, Format::Html, Format::Markdown, Format::Quoted, Format::Plain] {
            let own = templates.sources.iter().filter(|(name, _)| Format::of(name) == format && !is_copied(name));
            let mut engine = format.engine();
            engine.add_raw_templates(own).map_err(|error| templates.explain(&error, None))?;
            templates.engines.insert(format, engine);
        }
        Ok(templates)
    }

    pub fn render(&self, name: &str, context: &Context) -> Result<String> {
        self.mark_used(name);
        self.engines[&Format::of(name)].render(name, context).map_err(|error| self.explain(&error, Some(name)))
    }

    /// The value of one expression, as plain text.
    pub fn evaluate(&self, expression: &str, context: &Context) -> Result<String, String> {
        let rendered = self.engines[&Format::Plain].render_str(&format!("<< {expression} >>"), context, false);
        rendered.map_err(|error| headline(&error))
    }

    /// The text of a file that is copied, not rendered.
    pub fn source(&self, name: &str) -> &str {
        self.mark_used(name);
        &self.sources[name]
    }

    /// So are those that it includes or extends.
    fn mark_used(&self, name: &str) {
        if !self.is_customized() || !self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned()) {
            return;
        }
        for other in self.sources.keys().filter(|other| self.sources[name].contains(&format!("\"{other}\""))) {
            self.mark_used(other);
        }
    }

    pub fn unused(&self) -> Vec<Problem> {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        let mut notes = Vec::new();
        for (name, source) in self.sources.iter().filter(|(name, _)| !used.contains(*name)) {
            if built_in(name).is_some_and(|ours| ours != source) {
                let note = Problem::new("is not used: nothing in this project is made with it");
                notes.push(note.in_file(self.folder.join(name)));
            }
        }
        notes
    }

    /// Whether one of the project's own templates has a word.
    pub fn own_mention(&self, word: &str) -> bool {
        // An unchanged copy of a built-in template asks for nothing.
        self.sources.iter().any(|(name, source)| source.contains(word) && built_in(name) != Some(source))
    }

    pub fn is_customized(&self) -> bool {
        self.sources.values().any(|source| matches!(source, Cow::Owned(_)))
    }

    /// The project's templates that replace none of ours.
    pub fn additions(&self) -> impl Iterator<Item = &str> {
        self.sources.keys().map(String::as_str).filter(|name| built_in(name).is_none())
    }

    fn explain(&self, error: &tera::Error, rendering: Option<&str>) -> Error {
        let report = error.to_string();
        let place = report.lines().find_map(|line| {
            let (name, line) = line.trim().strip_prefix("--> ")?.rsplit_once(':')?.0.rsplit_once(':')?;
            Some((name, line.parse().ok()))
        });
        let (name, line) = place.unwrap_or((rendering.unwrap_or_default(), None));
        Problem { line, ..Problem::new(headline(error)) }.in_file(self.folder.join(name)).into()
    }
}

fn headline(error: &tera::Error) -> String {
    let report = error.to_string();
    let first = report.lines().next().unwrap_or_default().trim_start_matches("error: ");
    error.source().map_or_else(|| first.to_owned(), |cause| format!("{first}: {cause}"))
}

/// Our programs and style sheets have no variables, and `<<` means something else in them.
fn is_copied(name: &str) -> bool {
    built_in(name).is_some()
        && (name.starts_with("init/")
            || ["designs/checker.lean", "designs/induction.lean"].contains(&name)
            || matches!(files::extension(name).as_str(), "py" | "js" | "css"))
}
