//! The YAML header of a manuscript.

use serde::Serialize;
use yaml_rust2::{Yaml, YamlLoader};

use crate::error::{Error, Problem, Result};

#[derive(Default, Serialize)]
pub struct FrontMatter {
    title: Option<String>,
    authors: Vec<String>,
    date: Option<String>,
    /// The abstract, in Markdown, and the line on which it starts.
    #[serde(skip)]
    pub summary: (String, usize),
    #[serde(skip)]
    pub bibliographies: Vec<String>,
}

/// The header, the text after it, and the line on which that text starts.
pub fn split(text: &str) -> Result<(FrontMatter, &str, usize)> {
    let Some((_, rest)) = text.split_once('\n').filter(|(first, _)| first.trim_end() == "---") else {
        return Ok((FrontMatter::default(), text, 1));
    };
    let lines: Vec<&str> = rest.split_inclusive('\n').collect();
    let end = lines.iter().position(|line| matches!(line.trim_end(), "---" | "..."));
    let end = end.ok_or_else(|| Problem::at(1, "the header that opens here is not closed with ---"))?;
    let header = lines[..end].concat();
    let documents =
        YamlLoader::load_from_str(&header).map_err(|error| Problem::at(error.marker().line() + 1, error.info()))?;
    let fields = match documents.into_iter().next() {
        None => Default::default(),
        Some(Yaml::Hash(fields)) => fields,
        Some(_) => return Err(Problem::at(2, "the header must be lines of `key: value`").into()),
    };

    let mut front = FrontMatter::default();
    let mut problems = Vec::new();
    for (key, value) in &fields {
        let key = key.as_str().unwrap_or_default();
        let at = lines[..end].iter().position(|line| line.starts_with(key)).unwrap_or(0);
        let is_block = lines[at].trim_end().trim_end_matches(['-', '+']).ends_with(['|', '>', ':']);
        match (key, texts(value).as_deref()) {
            ("title", Some([title])) => front.title = Some(title.clone()),
            ("date", Some([date])) => front.date = Some(date.clone()),
            ("abstract", Some([summary])) => front.summary = (summary.clone(), at + 2 + usize::from(is_block)),
            ("author", Some(names)) => front.authors = names.to_vec(),
            ("bibliography", Some(names)) => front.bibliographies = names.to_vec(),
            ("title" | "date" | "abstract" | "author" | "bibliography", _) => {
                problems.push(Problem::at(at + 2, format!("`{key}` must be plain text")))
            }
            _ => problems.push(Problem::at(
                at + 2,
                format!("unknown key `{key}`; the header takes title, author, date, abstract and bibliography"),
            )),
        }
    }
    Error::unless_empty(problems)?;
    Ok((front, &rest[header.len() + lines[end].len()..], end + 3))
}

/// A text, or each of a list of texts.
fn texts(value: &Yaml) -> Option<Vec<String>> {
    let text = |value: &Yaml| match value {
        Yaml::String(text) | Yaml::Real(text) => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    };
    value.as_vec().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(text).collect()
}
