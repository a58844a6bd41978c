//! A manuscript's title block: YAML between `---` lines, or Pandoc's lines that begin with `%`.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Map, Value};
use yaml_rust2::{Yaml, YamlLoader};

use super::tex_text;
use crate::support::error::{Error, Problem, Result};
use crate::support::notation::is_among;
use crate::support::wording::excerpt;

/// A value of the header, and the line on which it starts.
pub type Placed<T = String> = (T, usize);

/// These ask for what both editions do in any case.
const GRANTED: [&str; 3] = ["link-citations", "affiliations", "institute"];
/// The keys of an author's entry, beside those of the name's parts.
const AUTHOR_KEYS: &str =
    "name email orcid affiliations affiliation institute institution department address note thanks";
const NAME_PARTS: [&str; 7] =
    ["literal", "given", "given-names", "dropping-particle", "non-dropping-particle", "family", "surname"];
const PLACE_PARTS: [&str; 9] =
    ["group", "department", "name", "address", "city", "region", "state", "postal-code", "country"];

/// The title, the subtitle and the abstract are in Markdown.
#[derive(Default)]
pub struct Header {
    pub(super) title: Placed,
    pub(super) subtitle: Placed,
    pub(super) summary: Placed,
    pub authors: Vec<Person>,
    pub date: Option<String>,
    pub keywords: Vec<String>,
    pub(super) is_unnumbered: bool,
    pub(super) has_contents: bool,
    pub(super) bibliographies: Vec<Placed>,
    /// Works that are given in the header itself, in CSL's terms.
    pub(super) references: Placed<Vec<Value>>,
    pub(super) nocite: Placed,
    /// LaTeX for the preamble, and files of it.
    pub(super) includes: Vec<Placed>,
    pub(super) include_files: Vec<Placed>,
    pub(super) notes: Vec<Problem>,
}

#[derive(Default, Clone, Serialize)]
pub struct Person {
    pub name: String,
    pub affiliations: Vec<String>,
    pub email: Option<String>,
    pub orcid: Option<String>,
}

/// The header, the text after it, and the line on which that text starts.
pub fn split(text: &str) -> Result<(Header, &str, usize)> {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let after = |count: usize| &text[lines[..count].iter().map(|line| line.len()).sum()..];
    if text.starts_with("% ") {
        let count = lines.iter().take_while(|line| line.starts_with(['%', ' ']) && !line.trim().is_empty()).count();
        return Ok((percent_block(&lines[..count].concat())?, after(count), count + 1));
    }
    let start = lines.iter().take_while(|line| line.trim().is_empty()).count();
    if lines.get(start).is_none_or(|first| first.trim_end() != "---") {
        return Ok((Header::default(), text, 1));
    }
    let length = lines[start + 1..].iter().position(|line| matches!(line.trim_end(), "---" | "..."));
    let length = length.ok_or_else(|| Problem::at(start + 1, "the header that opens here is not closed with ---"))?;
    let end = start + length + 2;
    Ok((yaml_block(&lines[start + 1..end - 1], start + 2)?, after(end), end + 1))
}

fn percent_block(text: &str) -> Result<Header> {
    let fields: Vec<&str> = text[1..].split("\n%").map(str::trim).collect();
    if fields.len() > 3 {
        return Err(Problem::at(1, "a title block has three lines with %: the title, the authors and the date").into());
    }
    let names = fields.get(1).into_iter().flat_map(|names| names.split([';', '\n'])).map(str::trim);
    let mut header = Header {
        title: (fields[0].to_owned(), 1),
        authors: names.filter(|name| !name.is_empty()).map(named).collect(),
        ..Header::default()
    };
    header.read_authors_tex(2);
    header.set_date(fields.get(2).copied().unwrap_or_default(), 3);
    Ok(header)
}

pub fn parse_yaml(text: &str, first_line: usize) -> Result<Value> {
    let documents = YamlLoader::load_from_str(text)
        .map_err(|error| Problem::at(error.marker().line() + first_line - 1, error.info()))?;
    Ok(documents.into_iter().next().map_or(Value::Null, json))
}

/// Every scalar becomes text.
fn json(yaml: Yaml) -> Value {
    match yaml {
        Yaml::String(text) | Yaml::Real(text) => text.into(),
        Yaml::Integer(number) => number.to_string().into(),
        Yaml::Boolean(truth) => truth.to_string().into(),
        Yaml::Array(items) => items.into_iter().map(json).collect(),
        Yaml::Hash(fields) => {
            fields.into_iter().map(|(key, value)| (text(&json(key)).unwrap_or_default(), json(value))).collect()
        }
        _ => Value::Null,
    }
}

fn yaml_block(lines: &[&str], first_line: usize) -> Result<Header> {
    let fields = match parse_yaml(&lines.concat(), first_line)? {
        Value::Null => Map::new(),
        Value::Object(fields) => fields,
        _ => return Err(Problem::at(first_line, "the header must be lines of `key: value`").into()),
    };
    let mut header = Header::default();
    let mut problems = Vec::new();
    let mut unused = Vec::new();
    let mut at = 0;
    for (key, value) in fields.iter().filter(|(_, value)| !value.is_null()) {
        let is_key =
            |line: &&str| line.strip_prefix(key.as_str()).is_some_and(|rest| rest.trim_start().starts_with(':'));
        at += lines[at..].iter().position(is_key).unwrap_or(0);
        let is_block = lines[at].trim_end().trim_end_matches(['-', '+']).ends_with(['|', '>', ':']);
        let line = first_line + at + usize::from(is_block);
        match header.take(key, value, line, &fields) {
            Some(true) => {}
            Some(false) => unused.push((key.as_str(), first_line + at)),
            None => problems.push(Problem::at(first_line + at, format!("`{key}` is not in a form that is understood"))),
        }
    }
    if let Some(&(_, line)) = unused.first() {
        let keys: Vec<&str> = unused.iter().map(|&(key, _)| key).collect();
        header.notes.push(Problem::at(line, format!("these keys of the header are not used: {}", keys.join(", "))));
    }
    Error::if_any(problems).map(|()| header)
}

impl Header {
    /// Whether the key is used, or `None` if its value is not understood.
    fn take(&mut self, key: &str, value: &Value, line: usize, all: &Map<String, Value>) -> Option<bool> {
        let texts = || each(value).map(text).collect::<Option<Vec<String>>>();
        match key {
            "title" => {
                let thanks = all.get("thanks").and_then(text).map(|thanks| format!("^[{}]", thanks.trim()));
                self.title = (texts()?.join(" ").trim().to_owned() + &thanks.unwrap_or_default(), line);
            }
            "thanks" if all.contains_key("title") => {}
            "number-sections" | "numbersections" => self.is_unnumbered = value == "false",
            "subtitle" => self.subtitle = (texts()?.join(" "), line),
            "abstract" => self.summary = (texts()?.join("\n\n"), line),
            "date" => self.set_date(&texts()?.join(", "), line),
            "author" | "authors" => {
                self.authors = each(value).map(|author| person(author, all)).collect::<Option<_>>()?;
                self.read_authors_tex(line);
                self.notes.extend(unused_of_authors(value, line));
            }
            "toc" | "table-of-contents" => self.has_contents = value != "false",
            "keywords" => {
                self.keywords = texts()?.iter().map(|text| without_tex(text, line, &mut self.notes)).collect()
            }
            "bibliography" => self.bibliographies = texts()?.into_iter().map(|name| (name, line)).collect(),
            "references" => self.references = (value.as_array()?.clone(), line),
            "nocite" => self.nocite = (texts()?.join(" "), line),
            // YAML reads an item with ": " in it as a key and a value.
            "header-includes" => self.includes.extend(each(value).map(|item| (flattened(item), line))),
            "include-in-header" => each(value).for_each(|item| match (text(&item["text"]), text(&item["file"])) {
                (Some(latex), _) => self.includes.push((latex, line)),
                (_, file) => self.include_files.extend(file.or_else(|| text(item)).map(|file| (file, line))),
            }),
            "format" | "output" => {
                let print = [&value["pdf"], &value["pdf_document"], &value["bookdown::pdf_document2"]];
                for options in print {
                    self.take("include-in-header", &options["include-in-header"], line, all);
                    self.take("include-in-header", &options["includes"]["in_header"], line, all);
                    self.take("header-includes", &options["header-includes"], line, all);
                }
                return Some(false);
            }
            _ => {
                return Some(
                    GRANTED.contains(&key) && value != "false" || key == "lang" && text(value)?.starts_with("en"),
                );
            }
        }
        Some(true)
    }

    fn read_authors_tex(&mut self, line: usize) {
        let texts =
            self.authors.iter_mut().flat_map(|author| [&mut author.name].into_iter().chain(&mut author.affiliations));
        for text in texts {
            *text = without_tex(text, line, &mut self.notes);
        }
    }

    /// A build gives the same bytes on any day, so it does not ask the clock.
    fn set_date(&mut self, date: &str, line: usize) {
        if ["today", "now", "last-modified", "\\today"].contains(&date) || date.contains("`r ") {
            self.notes
                .push(Problem::at(line, format!("for the date `{date}`, the `date` of c5cert.toml is used, if any")));
        } else if !date.is_empty() {
            self.date = Some(without_tex(date, line, &mut self.notes));
        }
    }
}

/// Names, places and dates are plain text, but may be spelt with TeX's accents.
fn without_tex(text: &str, line: usize, notes: &mut Vec<Problem>) -> String {
    if !text.contains('\\') {
        return text.to_owned();
    }
    tex_text::plain(text).unwrap_or_else(|| {
        notes.push(Problem::at(
            line,
            format!("`{}` is printed as it stands: only accents and signs are read here", excerpt(text)),
        ));
        text.to_owned()
    })
}

fn unused_of_authors(authors: &Value, line: usize) -> Option<Problem> {
    let keys = each(authors).filter_map(Value::as_object).flat_map(Map::keys).map(String::as_str);
    // A key with a space in it is a name.
    let is_used = |key: &str| is_among(AUTHOR_KEYS, key) || NAME_PARTS.contains(&key) || key.contains(' ');
    let unused = Vec::from_iter(keys.filter(|key| !is_used(key)).collect::<BTreeSet<_>>());
    (!unused.is_empty())
        .then(|| Problem::at(line, format!("these keys of an author are not used: {}", unused.join(", "))))
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn flattened(value: &Value) -> String {
    let pairs = value.as_object().into_iter().flatten();
    text(value).unwrap_or_else(|| pairs.map(|(key, value)| format!("{key}: {}", flattened(value))).collect())
}

/// The items of a list, or a lone value.
fn each(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().filter(|item| !item.is_null())
}

/// Pandoc's users put an affiliation in a footnote to the name, or on a line below it.
fn named(written: &str) -> Person {
    let written = written.replace("^[", "\n").replace("\\\\", "\n").replace("<br>", "\n");
    let mut lines =
        written.lines().map(|line| line.trim_matches([' ', '|', '\\', ']'])).filter(|line| !line.is_empty());
    let name = lines.next().unwrap_or_default().to_owned();
    // A name may be a link to its owner's address.
    let link = name.strip_prefix('[').and_then(|link| link.strip_suffix(')')?.split_once("]("));
    let email = link
        .map(|(_, address)| address.trim_start_matches("mailto:").to_owned())
        .filter(|address| address.contains('@'));
    let name = match link {
        Some((name, _)) if email.is_some() => name.to_owned(),
        _ => name.clone(),
    };
    Person { name, email, affiliations: lines.map(str::to_owned).collect(), ..Person::default() }
}

fn person(author: &Value, header: &Map<String, Value>) -> Option<Person> {
    let Some(fields) = author.as_object() else { return author.as_str().map(named) };
    if let Some((name, details)) = fields.iter().next().filter(|(key, _)| fields.len() == 1 && key.contains(' ')) {
        return Some(Person { name: name.clone(), ..describe(details, header) });
    }
    let from_parts = |name: &Value| {
        Some(NAME_PARTS.iter().filter_map(|part| name[part].as_str()).collect::<Vec<_>>().join(" "))
            .filter(|name| !name.is_empty())
    };
    let name = text(&author["name"]).or_else(|| from_parts(&author["name"])).or_else(|| from_parts(author))?;
    let mut person = named(&name);
    let details = describe(author, header);
    person.affiliations.extend(details.affiliations);
    Some(Person { name: person.name, affiliations: person.affiliations, ..details })
}

fn describe(author: &Value, header: &Map<String, Value>) -> Person {
    let shared: Vec<&Value> =
        ["affiliations", "affiliation", "institute"].iter().filter_map(|&key| header.get(key)).flat_map(each).collect();
    let look_up = |id: &str| {
        let by_id = shared.iter().find(|place| place["id"] == id || place["index"] == id).copied();
        by_id
            .or_else(|| shared.iter().find_map(|place| place.get(id)))
            .or_else(|| shared.get(id.parse::<usize>().ok()?.checked_sub(1)?).copied())
    };
    let spelt = |place: &Value| {
        let parts = PLACE_PARTS.iter().filter_map(|part| place[part].as_str());
        text(place).unwrap_or_else(|| parts.collect::<Vec<_>>().join(", "))
    };
    let own = ["affiliations", "affiliation", "institute", "institution"].iter().flat_map(|key| each(&author[key]));
    let affiliations = own.flat_map(|place| {
        let ids = place.as_str().or(place["ref"].as_str());
        let found = ids.and_then(|ids| ids.split(',').map(|id| look_up(id.trim())).collect::<Option<Vec<_>>>());
        found.unwrap_or_else(|| vec![place]).into_iter().map(spelt)
    });
    let lines = |keys: &'static [&str]| keys.iter().flat_map(|key| each(&author[key])).map(flattened);
    Person {
        name: String::new(),
        affiliations: lines(&["department"])
            .chain(affiliations)
            .chain(lines(&["address", "note", "thanks"]))
            .filter(|place| !place.is_empty())
            .collect(),
        email: text(&author["email"]),
        orcid: text(&author["orcid"]),
    }
}
