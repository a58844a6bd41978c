//! Reads `.bib` files, and writes each cited work the same way for both editions.

use std::collections::BTreeMap;

use biblatex::{Bibliography, Chunk, ChunksExt, Entry, EntryType, Person};

use super::math::Math;
use super::tree::{Kind, Node};
use crate::encoding::line_at;
use crate::error::{Error, Problem, Result};
use crate::project::Paper;

const DEFAULT_FILE: &str = "references.bib";

pub struct Reference {
    pub key: String,
    /// "Cavenagh and Billington", for a citation within a sentence.
    pub authors: String,
    pub text: Vec<Node>,
}

/// The works in the named files, or in `references.bib` if none is named and it exists.
pub fn load(paper: &Paper, names: &[String]) -> Result<BTreeMap<String, Entry>> {
    let default = (names.is_empty() && paper.sources.contains_key(DEFAULT_FILE)).then_some(DEFAULT_FILE);
    let mut works = BTreeMap::new();
    for name in names.iter().map(String::as_str).chain(default) {
        let text = paper
            .text(name)
            .ok_or_else(|| Error::invalid(format!("the bibliography `{name}` is not a file under paper/")))??;
        let parsed = Bibliography::parse(&text).map_err(|error| {
            Problem::at(line_at(&text, error.span.start), error.kind.to_string()).in_file(paper.folder.join(name))
        })?;
        for entry in parsed.into_vec() {
            if let Some(twin) = works.insert(entry.key.clone(), entry) {
                return Err(Error::invalid(format!("the key `{}` is in an earlier bibliography too", twin.key))
                    .in_file(paper.folder.join(name)));
            }
        }
    }
    Ok(works)
}

/// Authors, title, where it appeared, year, pages, links.
pub fn format(entry: &Entry, math: &mut Math, line: usize) -> Reference {
    let people: Vec<Person> = entry.get_as("author").or_else(|_| entry.get_as("editor")).unwrap_or_default();
    let joined = |parts: &[&String]| {
        parts.iter().filter(|part| !part.is_empty()).map(|part| part.as_str()).collect::<Vec<_>>().join(" ")
    };
    let full_names: Vec<String> =
        people.iter().map(|p| joined(&[&p.given_name, &p.prefix, &p.name, &p.suffix])).collect();
    let family_names: Vec<String> = people.iter().map(|p| joined(&[&p.prefix, &p.name])).collect();
    let authors = if people.len() > 2 { format!("{} et al.", family_names[0]) } else { listed(&family_names) };

    let plain = |key: &str| entry.get(key).map(|chunks| chunks.format_verbatim());
    let mut rich = |key: &str| {
        let node = |chunk: &Chunk, math: &mut Math| match chunk {
            Chunk::Math(tex) => Node::new(Kind::Formula(math.add(tex, false, line)), line),
            other => Node::text(other.get().replace('~', "\u{A0}")),
        };
        entry
            .get(key)
            .map(|chunks| Node::around(Kind::Group, chunks.iter().map(|chunk| node(&chunk.v, math)).collect()))
    };
    let link = |address: String, text: String| Node::around(Kind::Link(address), vec![Node::text(text)]);
    let thesis = match entry.entry_type {
        EntryType::PhdThesis => Some("PhD thesis"),
        EntryType::MastersThesis => Some("Master\u{2019}s thesis"),
        _ => None,
    };

    let mut parts = vec![(!people.is_empty()).then(|| Node::text(listed(&full_names)))];
    parts.push(rich("title").map(|title| Node::around(Kind::Emphasis, vec![title])));
    parts.push(rich("booktitle").map(|book| Node::around(Kind::Group, vec![Node::text("in "), book])));
    parts.push(rich("type").or_else(|| thesis.map(Node::text)));
    let issue = plain("number").map(|number| format!("({number})")).unwrap_or_default();
    let volume = plain("volume").map(|volume| Node::text(format!(" {volume}{issue}")));
    let venue = ["journal", "journaltitle", "series"]
        .into_iter()
        .find_map(&mut rich)
        .into_iter()
        .chain(volume)
        .collect::<Vec<_>>();
    parts.push((!venue.is_empty()).then(|| Node::around(Kind::Group, venue)));
    parts.extend(["edition", "publisher", "school", "institution", "howpublished"].map(&mut rich));
    parts.push(plain("year").or_else(|| plain("date")).map(Node::text));
    parts.push(plain("pages").map(|pages| Node::text(pages.replace("--", "\u{2013}").replace('-', "\u{2013}"))));
    parts.push(rich("note"));
    parts.push(plain("eprint").map(|id| match plain("eprinttype").or_else(|| plain("archiveprefix")) {
        Some(archive) if !archive.eq_ignore_ascii_case("arxiv") => Node::text(format!("{archive}:{id}")),
        _ => link(format!("https://arxiv.org/abs/{id}"), format!("arXiv:{id}")),
    }));
    parts.push(plain("doi").map(|doi| link(format!("https://doi.org/{doi}"), format!("doi:{doi}"))));
    parts.push(plain("url").map(|url| link(url.clone(), url)));

    let mut text: Vec<Node> = parts.into_iter().flatten().flat_map(|part| [part, Node::text(", ")]).collect();
    text.pop();
    text.push(Node::text("."));
    Reference { key: entry.key.clone(), authors, text }
}

fn listed(names: &[String]) -> String {
    match names {
        [first @ .., last] if !first.is_empty() && last == "others" => format!("{} et al.", first.join(", ")),
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}
