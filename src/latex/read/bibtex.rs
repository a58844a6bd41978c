//! Reads a `.bib` file as BibTeX does: a fault spoils its own entry and no other.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// Abbreviations can double a value at each step.
const LONGEST_VALUE: usize = 1 << 20;

/// A work, or an `@string` or an `@preamble`.
#[derive(Default, Clone)]
pub struct Entry {
    pub kind: String,
    pub key: String,
    /// In TeX, by names in lower case.
    pub fields: BTreeMap<String, String>,
    pub file: Option<PathBuf>,
    pub line: usize,
    /// Why it could not be read to its end.
    pub fault: Option<String>,
    /// Abbreviations that nothing defines.
    pub undefined: Vec<String>,
    /// Whether a later entry has the same key and other contents.
    pub has_rival: bool,
    /// Its place in the text, from the `@` to the closing brace.
    pub range: Range<usize>,
    pub written: Vec<WrittenField>,
}

/// A field with the comma after it or, with no name, a comment between fields.
#[derive(Default, Clone)]
pub struct WrittenField {
    pub name: String,
    pub range: Range<usize>,
    /// Those that its value uses, in lower case.
    pub abbreviations: Vec<String>,
}

impl Entry {
    pub fn is_work(&self) -> bool {
        self.kind != "string" && self.kind != "preamble"
    }
}

/// Abbreviations and preambles carry over from one file to the next.
#[derive(Default)]
pub struct Database {
    strings: BTreeMap<String, String>,
    pub preamble: String,
}

/// The name of a month, from its number or the start of its name.
pub fn month(text: &str) -> Option<&'static str> {
    let by_name = |name: &&str| text.len() >= 3 && name.to_lowercase().starts_with(&text.to_lowercase());
    text.parse::<usize>()
        .ok()
        .and_then(|number| MONTHS.get(number.checked_sub(1)?).copied())
        .or_else(|| MONTHS.into_iter().find(by_name))
}

impl Database {
    pub fn read(&mut self, text: &str) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut rest = text;
        let mut line = 1;
        let mut counted = 0;
        while let Some((_, after)) = rest.split_once('@') {
            let start = text.len() - after.len() - 1;
            rest = after;
            let kind = word(&mut rest).to_lowercase();
            let closer = match rest.trim_start().chars().next() {
                Some('{') if kind != "comment" => '}',
                Some('(') if kind != "comment" => ')',
                _ => continue,
            };
            rest = &rest.trim_start()[1..];
            line += text[counted..text.len() - rest.len()].matches('\n').count();
            counted = text.len() - rest.len();
            let mut entry = Entry { kind, line, ..Entry::default() };
            match entry.kind.as_str() {
                "preamble" => {
                    entry.written.push(WrittenField { name: entry.kind.clone(), ..WrittenField::default() });
                    self.preamble += &self.value(&mut rest, &mut entry).unwrap_or_default();
                }
                "string" => {
                    entry.fault = self.fields(text, &mut rest, closer, &mut entry).err();
                    self.strings.extend(entry.fields.clone());
                }
                _ => {
                    let (key, after) = rest.split_at(rest.find([',', closer, '@']).unwrap_or(rest.len()));
                    entry.key = key.trim().to_owned();
                    rest = after;
                    entry.fault = self.fields(text, &mut rest, closer, &mut entry).err();
                }
            }
            rest = rest.trim_start().strip_prefix(closer).unwrap_or(rest);
            entry.range = start..text.len() - rest.len();
            entries.push(entry);
        }
        entries
    }

    fn fields(&self, text: &str, rest: &mut &str, closer: char, entry: &mut Entry) -> Result<(), String> {
        let offset = |rest: &str| text.len() - rest.len();
        loop {
            *rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
            let start = offset(rest);
            if rest.starts_with('%') {
                *rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
                entry.written.push(WrittenField { range: start..offset(rest), ..WrittenField::default() });
                continue;
            }
            if rest.starts_with([closer, '@']) || rest.is_empty() {
                return Ok(());
            }
            let name = word(rest).to_lowercase();
            *rest = rest.trim_start().strip_prefix('=').ok_or_else(|| format!("`=` is missing after `{name}`"))?;
            entry.written.push(WrittenField { name: name.clone(), ..WrittenField::default() });
            let value = self.value(rest, entry).ok_or_else(|| format!("the value of `{name}` is not closed"))?;
            *rest = rest.trim_start().strip_prefix(',').unwrap_or(rest);
            entry.written.last_mut().expect("it was added above").range = start..offset(rest);
            let spaced = value.split_whitespace().collect::<Vec<_>>().join(" ");
            entry.fields.entry(name).or_insert(if entry.kind == "string" { value } else { spaced });
        }
    }

    /// Pieces that are joined with `#`.
    fn value(&self, rest: &mut &str, entry: &mut Entry) -> Option<String> {
        let mut value = String::new();
        loop {
            *rest = rest.trim_start();
            match rest.bytes().next()? {
                opener @ (b'{' | b'"') => value += delimited(rest, if opener == b'{' { b'}' } else { b'"' })?,
                _ => {
                    let name = word(rest);
                    if let Some(field) = entry.written.last_mut() {
                        field.abbreviations.push(name.to_lowercase());
                    }
                    let known = self.strings.get(&name.to_lowercase()).map(String::as_str);
                    let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
                    let known = known.or_else(|| if is_number { Some(name) } else { month(name) });
                    entry.undefined.extend(known.is_none().then(|| name.to_owned()));
                    value += known.unwrap_or(name);
                }
            }
            match rest.trim_start().strip_prefix('#') {
                Some(after) if value.len() < LONGEST_VALUE => *rest = after,
                _ => return Some(value),
            }
        }
    }
}

fn word<'a>(rest: &mut &'a str) -> &'a str {
    let text = rest.trim_start();
    let (word, after) =
        text.split_at(text.find(|c: char| c.is_whitespace() || "\"#%(),={}@".contains(c)).unwrap_or(text.len()));
    *rest = after;
    word
}

/// BibTeX counts every brace, even after a backslash. A value that runs into the next entry is not closed.
fn delimited<'a>(rest: &mut &'a str, closer: u8) -> Option<&'a str> {
    let inside = &rest[1..];
    let mut depth = 0;
    for (at, byte) in inside.bytes().enumerate() {
        match byte {
            _ if byte == closer && depth == 0 => {
                *rest = &inside[at + 1..];
                return Some(&inside[..at]);
            }
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'@' if inside[..at].ends_with('\n')
                && inside[at + 1..].trim_start_matches(char::is_alphabetic).starts_with('{') =>
            {
                break;
            }
            _ => {}
        }
    }
    None
}
