//! A referee's file of claims: an entry for each run, which `--draft` begins and the referee completes.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::runs::labels;
use crate::claim::formula::{Polynomial, Values};
use crate::claim::{KEYS, Stated};
use crate::read::tolerant::Arrangement;
use crate::support::encoding::{self, line_at};
use crate::support::error::{Error, Problem, Result};
use crate::support::wording::excerpt;

const FORMAT: i64 = 1;
/// In a claim, the number with which a table's row begins.
const ROW: &str = "row";

const INTRODUCTION: &str = "\
# Each entry is a stretch of the paper that could be blocks, or a count beside a graph.
# Add to it what the paper claims there, by the keys graph, blocks, factors, group, as and also.
# Or add the key skip, with your reason, which waives the same text everywhere.
# Then give this file to `c5cert audit --claims`.
";

/// What a draft says of a run.
pub struct Draft {
    pub place: String,
    pub first: String,
    pub last: String,
    pub count: usize,
    /// To help the referee find it, or judge it.
    pub remark: String,
    pub is_count: bool,
}

/// Likely blocks come first. One block or count has one entry, however often the paper has it.
pub fn draft(runs: &[Draft]) -> String {
    let mut seen = HashSet::new();
    let mut runs: Vec<&Draft> = runs.iter().filter(|run| run.count > 1 || seen.insert(&run.first)).collect();
    let has_zero = |run: &Draft| labels(&run.first).iter().any(|label| label.starts_with(['0', '∞']));
    runs.sort_by_key(|run| (run.is_count, run.count < 3 && !has_zero(run), run.count < 2));
    let mut text = format!("{INTRODUCTION}format = {FORMAT}\n");
    for Draft { place, first, last, count, remark, .. } in runs {
        let [place, first, last] = [place, first, last].map(|text| toml::Value::from(text.as_str()));
        let remark =
            if remark.is_empty() { String::new() } else { format!("# {}\n", remark.replace(char::is_control, " ")) };
        text += &format!("\n{remark}[[run]]\nplace = {place}\nfirst = {first}\nlast = {last}\ncount = {count}\n");
    }
    text
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClaimsFile {
    #[serde(rename = "format")]
    _format: i64,
    #[serde(default)]
    run: Vec<Spanned<Keys>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    pub place: String,
    pub first: String,
    pub last: String,
    pub count: Option<usize>,
    graph: Option<String>,
    blocks: Option<String>,
    factors: Option<String>,
    group: Option<String>,
    #[serde(rename = "as")]
    arrangement: Option<String>,
    also: Option<Also>,
    pub skip: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a text with blocks, or a list of such texts or of lists of numbers")]
enum Also {
    Text(String),
    Texts(Vec<String>),
    Numbers(Vec<Vec<i64>>),
}

pub struct Entry {
    pub keys: Keys,
    pub arrangement: Arrangement,
    /// Where it is in the file of claims.
    origin: Problem,
    pub is_used: Cell<bool>,
    /// The blocks that it has waived.
    pub waived: RefCell<HashSet<String>>,
    /// Why it has not been used, if more is known than that nothing matches it.
    pub hint: RefCell<Option<String>>,
}

impl Entry {
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem { message: message.into(), ..self.origin.clone() }
    }

    fn values(&self) -> [&Option<String>; 4] {
        [&self.keys.graph, &self.keys.blocks, &self.keys.factors, &self.keys.group]
    }

    pub fn has_claim(&self) -> bool {
        self.keys.graph.is_some()
    }

    pub fn has_rows(&self) -> bool {
        self.values().into_iter().flatten().chain([&self.written_also()]).any(|value| value.contains(ROW))
    }

    /// The claim for the row that begins with a number, if the entry has rows.
    pub fn stated(&self, row: Option<u64>) -> Result<Stated> {
        let mut stated = Stated::default();
        for (key, value) in KEYS.into_iter().zip(self.values()) {
            if let Some(value) = value {
                stated.set(key, &filled(value, row)?)?;
            }
        }
        Ok(stated)
    }

    fn written_also(&self) -> String {
        match &self.keys.also {
            None => String::new(),
            Some(Also::Text(text)) => text.clone(),
            Some(Also::Texts(texts)) => texts.join("\n"),
            Some(Also::Numbers(blocks)) => blocks.iter().map(|block| format!("{block:?}\n")).collect(),
        }
    }

    /// The blocks that the referee adds.
    pub fn also(&self, row: Option<u64>) -> Result<String> {
        filled(self.written_also().trim(), row)
    }

    /// Refuses an entry that says too little or too much.
    fn validate(&mut self) -> Result<()> {
        let says_more = self.values().iter().any(|value| value.is_some())
            || self.keys.arrangement.is_some()
            || self.keys.also.is_some();
        match &self.keys.skip {
            Some(reason) if reason.trim().is_empty() => return Err(Error::failed("`skip` needs a reason")),
            Some(_) if says_more => return Err(Error::failed("this entry has both `skip` and a claim")),
            None if says_more && !self.has_claim() => {
                return Err(Error::failed("this entry does not say which `graph`"));
            }
            _ if self.keys.count == Some(0) => return Err(Error::failed("`count` is at least 1")),
            _ => {}
        }
        if !self.has_rows() {
            self.stated(None)?;
        }
        self.arrangement = self.keys.arrangement.as_deref().map(Arrangement::parse).transpose()?.unwrap_or_default();
        Ok(())
    }
}

/// With its value for each formula in braces that has `row`. Such a text may be a group or blocks, which are no formulas.
fn filled(text: &str, row: Option<u64>) -> Result<String> {
    let Some(row) = row else { return Ok(text.to_owned()) };
    let names = [ROW.to_owned()];
    let values = Values { names: &names, numbers: &[row.try_into().unwrap_or(i64::MAX)] };
    let mut filled = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('{') {
        filled += before;
        match after.split_once('}').filter(|(inside, _)| inside.contains(ROW) && !inside.contains(['{', ','])) {
            Some((formula, after)) => {
                if filled.ends_with(|c: char| c.is_ascii_digit()) || after.starts_with(|c: char| c.is_ascii_digit()) {
                    return Err(Error::invalid(format!(
                        "a digit touches `{{{}}}`, which is ambiguous",
                        excerpt(formula)
                    )));
                }
                filled += &Polynomial::parse(formula, &names)?.count_at(values)?.to_string();
                rest = after;
            }
            None => {
                filled.push('{');
                rest = after;
            }
        }
    }
    Ok(filled + rest)
}

/// A fault here is not the paper's, so each is a failure and never a finding.
pub fn read(path: &Path) -> Result<Vec<Entry>> {
    let text = encoding::read(path).map_err(Error::into_failure)?;
    parse(&text, path).map_err(|error| error.in_file(path).into_failure())
}

pub fn parse(text: &str, path: &Path) -> Result<Vec<Entry>> {
    let refuse = |error: toml::de::Error| {
        let line = error.span().map(|span| line_at(text, span.start));
        let shown = line.and_then(|line| text.lines().nth(line - 1)).map(excerpt).unwrap_or_default();
        Problem { line, ..Problem::new(format!("`{shown}`: {}", error.message().trim())) }
    };
    // The format comes first, so that a later one is not called damaged.
    match toml::from_str::<toml::Table>(text).map_err(refuse)?.get("format") {
        None => return Err(Error::failed(format!("a file of claims begins with `format = {FORMAT}`"))),
        Some(toml::Value::Integer(found)) if *found != FORMAT => return Err(Error::other_format(found, FORMAT)),
        Some(_) => {}
    }
    let mut line = 1;
    let mut counted_to = 0;
    let mut entries = Vec::new();
    for keys in toml::from_str::<ClaimsFile>(text).map_err(refuse)?.run {
        line += line_at(&text[counted_to..], keys.span().start.saturating_sub(counted_to)) - 1;
        counted_to = counted_to.max(keys.span().start);
        let mut entry = Entry {
            keys: keys.into_inner(),
            arrangement: Arrangement::default(),
            origin: Problem::at(line, "").in_file(path),
            is_used: Cell::new(false),
            waived: RefCell::default(),
            hint: RefCell::new(None),
        };
        entries.push(entry.validate().map(|()| entry).map_err(|error| error.at(line)));
    }
    Error::gather(entries)
}

/// A project's file as its archive has it, without the comments.
pub fn for_archive(path: &Path) -> Result<Vec<u8>> {
    let text = encoding::read(path)?;
    parse(&text, path).map_err(|error| error.in_file(path))?;
    Ok(toml::from_str::<toml::Table>(&text).expect("it has been parsed").to_string().into_bytes())
}

/// An error for each entry that matched nothing.
pub fn unused(entries: &[Entry]) -> Vec<Problem> {
    let error = |entry: &Entry| {
        let Keys { place, first, .. } = &entry.keys;
        let usual = || format!("no unread run at {} begins with `{}`", excerpt(place), excerpt(first));
        entry.problem(format!("this entry matches nothing: {}", entry.hint.borrow().clone().unwrap_or_else(usual)))
    };
    entries.iter().filter(|entry| !entry.is_used.get()).map(error).collect()
}
