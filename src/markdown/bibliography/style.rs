//! How a reference is worded: authors, title, where it appeared, date, pages, links.

use super::{Entry, Reference, bibtex, names};
use crate::markdown::tree::{Kind, Node, Style};

struct Fields<'a>(&'a Entry);

impl Fields<'_> {
    /// The first of these fields that is there, in braces so that no declaration in it reaches further.
    fn any(&self, names: &[&str]) -> Option<String> {
        self.raw(names).map(|value| format!("{{{value}}}"))
    }

    fn raw(&self, names: &[&str]) -> Option<&str> {
        names
            .iter()
            .filter_map(|name| self.0.fields.get(*name))
            .map(String::as_str)
            .find(|value| !matches!(*value, "" | "{}"))
    }

    fn worded(&self, name: &str, before: &str, after: &str) -> Option<String> {
        self.any(&[name]).map(|value| format!("{before}{value}{after}"))
    }

    fn people(&self, role: &str) -> Option<(String, usize)> {
        let people = names::parse(self.raw(&[role])?);
        Some((names::listed(&people.iter().map(|name| name.full.as_str()).collect::<Vec<_>>()), people.len()))
    }

    fn editors(&self) -> Option<String> {
        self.people("editor").map(|(names, count)| format!("{names} ({})", if count > 1 { "eds." } else { "ed." }))
    }

    fn title(&self, main: &str, sub: &str) -> Option<String> {
        Some(self.any(&[main])? + &self.worded(sub, ": ", "").unwrap_or_default())
    }

    /// What the work is, with its number if it is a report.
    fn nature(&self) -> Option<String> {
        let nature = match (self.raw(&["type"]), self.0.kind.as_str()) {
            (Some("phdthesis"), _) | (None, "phdthesis") => "PhD thesis",
            (Some("mathesis"), _) | (None, "mastersthesis") => "Master's thesis",
            (Some("techreport"), _) | (None, "techreport" | "report") => "Technical Report",
            (None, "thesis") => "Thesis",
            (Some(_), _) if self.raw(&["chapter"]).is_some() => return None,
            (given, _) => given?,
        };
        let number = if self.is_report() { self.worded("number", " ", "") } else { None };
        Some(format!("{{{nature}}}{}", number.unwrap_or_default()))
    }

    fn is_report(&self) -> bool {
        self.0.kind.ends_with("report")
    }

    fn venue(&self) -> Option<String> {
        let number = if !self.is_report() { self.any(&["number", "issue"]) } else { None };
        let series = self.any(&["series"]);
        let volume = self.any(&["volume"]);
        let numbers = match (volume, number) {
            (Some(volume), Some(number)) => Some(format!("{volume}({number})")),
            (volume, number) => volume.or(number.map(|number| format!("no.~{number}"))),
        };
        match (self.any(&["journal", "journaltitle"]), series) {
            (Some(journal), series) => Some(
                [Some(journal), series.map(|series| format!("({series})")), numbers]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(" "),
            ),
            (None, Some(series)) => Some(series + &numbers.map(|numbers| format!(" {numbers}")).unwrap_or_default()),
            (None, None) => {
                numbers.map(|numbers| if numbers.starts_with("no.") { numbers } else { format!("vol.~{numbers}") })
            }
        }
    }

    fn edition(&self) -> Option<String> {
        let edition = self.raw(&["edition"])?;
        let ordinal = match edition.parse::<u32>() {
            Ok(number) if (11..14).contains(&(number % 100)) => "th",
            Ok(number) => ["th", "st", "nd", "rd"].get(number as usize % 10).unwrap_or(&"th"),
            Err(_) => "",
        };
        let says_so = ["edition", " ed"].iter().any(|word| edition.to_lowercase().contains(word));
        Some(format!("{{{edition}}}{ordinal}{}", if says_so { "" } else { " edition" }))
    }

    fn date(&self) -> Option<String> {
        let date: Vec<&str> = self.raw(&["date"]).map(|date| date.split('-').collect()).unwrap_or_default();
        let year = self.raw(&["year"]).or(date.first().copied())?;
        let month = self.raw(&["month"]).or(date.get(1).copied().filter(|month| month.len() == 2));
        let month = month.map(|month| format!("{{{}}} ", bibtex::month(month).unwrap_or(month)));
        Some(format!("{}{{{year}}}", month.unwrap_or_default()))
    }

    /// An electronic journal has an article's number in place of pages, or beside them.
    fn pages(&self) -> Option<String> {
        let article = self.raw(&["eid", "articleno", "article-number"]).map(|number| format!("article~{{{number}}}"));
        let pages = self.raw(&["pages"]).map(|pages| {
            let ends: Vec<&str> = pages.split('-').map(str::trim).filter(|part| !part.is_empty()).collect();
            format!("{{{}}}", ends.join("--"))
        });
        [article, pages].into_iter().flatten().reduce(|article, pages| format!("{article}, {pages}"))
    }

    /// Each address with its text. None is given twice.
    fn links(&self) -> Vec<(Option<String>, String)> {
        let verbatim = |names: &[&str]| {
            let value = self.raw(names)?;
            Some(
                value
                    .strip_prefix("\\url")
                    .unwrap_or(value)
                    .replace("\\textunderscore", "_")
                    .replace(['\\', '{', '}'], ""),
            )
        };
        let mut links = Vec::new();
        let archive =
            verbatim(&["eprinttype", "archiveprefix"]).filter(|archive| !archive.eq_ignore_ascii_case("arxiv"));
        links.extend(verbatim(&["eprint", "arxiv"]).map(|eprint| {
            let id = eprint.rsplit_once("arxiv.org/abs/").map_or(eprint.as_str(), |(_, id)| id);
            let id = id.trim_start_matches("arXiv:").trim_start_matches("arxiv:");
            match archive {
                _ if id.contains("://") => (Some(id.to_owned()), id.to_owned()),
                Some(archive) => (None, format!("{archive}:{id}")),
                None if is_arxiv_id(id) => (Some(format!("https://arxiv.org/abs/{id}")), format!("arXiv:{id}")),
                None => (None, id.to_owned()),
            }
        }));
        links.extend(verbatim(&["doi"]).map(|doi| match doi.find("10.") {
            Some(start) => (Some(crate::support::escape::doi_url(&doi[start..])), format!("doi:{}", &doi[start..])),
            None => (None, doi),
        }));
        let path = |address: &str| {
            address.split_once("://").map_or(address, |(_, rest)| rest).trim_start_matches("dx.").to_lowercase()
        };
        let is_new = |url: &String| {
            !links.iter().any(|(address, _)| address.as_deref().is_some_and(|address| path(address) == path(url)))
        };
        let url = verbatim(&["url"]).filter(is_new);
        links.extend(url.map(|url| (Some(url.clone()), url)));
        links
    }
}

fn is_arxiv_id(id: &str) -> bool {
    let number = id.rsplit('/').next().unwrap_or(id).split(['v', ' ']).next().unwrap_or_default();
    let digits: Vec<usize> = number
        .split('.')
        .map(|part| if part.bytes().all(|byte| byte.is_ascii_digit()) { part.len() } else { 0 })
        .collect();
    matches!(digits[..], [4, 4 | 5]) && !id.contains('/') || digits == [7] && id.contains('/')
}

/// `read` turns TeX into nodes.
pub fn format(entry: &Entry, read: &mut dyn FnMut(&str) -> Vec<Node>) -> Reference {
    let fields = Fields(entry);
    let authors = fields.people("author").map(|(names, _)| names);
    let editors = if authors.is_some() { fields.editors() } else { None };
    let lead = authors.or_else(|| fields.editors());
    let book = fields
        .title("booktitle", "booksubtitle")
        .filter(|book| Some(book) != fields.title("title", "subtitle").as_ref());
    let chapter = fields
        .any(&["chapter"])
        .map(|number| format!("{}~{number}", fields.any(&["type"]).unwrap_or("chapter".into())));
    let details = [
        book.map(|book| format!("in {book}")),
        editors,
        fields.people("translator").map(|(names, _)| format!("translated by {names}")),
        chapter,
        fields.nature(),
        fields.venue(),
        fields.edition(),
        fields.worded("version", "version~", ""),
        fields.any(&["howpublished"]),
        fields.any(&["school", "institution"]),
        fields.any(&["organization"]),
        fields.any(&["publisher"]),
        fields.any(&["address", "location"]),
        fields.date(),
        fields.pages(),
        fields.any(&["note"]),
        fields.any(&["addendum"]),
    ];

    let mut parts = Vec::from_iter(lead.map(|names| read(&names)));
    parts.extend(
        fields.title("title", "subtitle").map(|title| vec![Node::around(Kind::Styled(Style::Emphasis), read(&title))]),
    );
    parts.extend(details.iter().flatten().map(|tex| read(tex)));
    parts.extend(fields.links().into_iter().map(|(address, text)| match address {
        Some(address) => vec![Node::link(address, vec![Node::text(text)])],
        None => vec![Node::text(text)],
    }));
    parts.retain(|part| !part.is_empty());
    if parts.is_empty() {
        parts.push(vec![Node::text(&entry.key)]);
    }
    let mut text = parts.join(&Node::text(", "));
    if !matches!(text.last(), Some(Node { kind: Kind::Text(last), .. }) if last.ends_with('.')) {
        text.push(Node::text("."));
    }

    let people = names::parse(fields.raw(&["author", "editor"]).unwrap_or_default());
    let families: Vec<&str> = people.iter().map(|name| name.family.as_str()).collect();
    let short = match families[..] {
        [] => fields.any(&["organization", "key", "title"]).unwrap_or_default(),
        [first, _, _, ..] => format!("{{{first}}} et al."),
        _ => names::listed(&families),
    };
    Reference { key: entry.key.clone(), authors: read(&short), text }
}
