//! The works that a manuscript may cite. Each is formatted once, for both editions.

mod csl;
mod names;
mod style;

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;

use super::macros::FormulaMacros;
use super::math::Math;
use super::tex_text::TexText;
use super::tree::{Kind, Node};
use super::{Header, Sources, header};
use crate::latex::bibtex::{self, Entry};
use crate::support::encoding;
use crate::support::error::{Problem, Result};
use crate::support::files;

const DEFAULT_FILE: &str = "references.bib";
/// What MathSciNet's entries and old style files take for granted. These win over a preamble's, which are plain TeX.
const COMMON_MACROS: &str = r"\def\cprime{$'$}\def\cdprime{$''$}\def\polhk{\k}\def\Dbar{\DJ}\def\dbar{\dj}\def\noopsort#1{}
    \def\Bbb{\mathbb}\def\bold{\mathbf}\def\germ{\mathfrak}\def\frak{\mathfrak}\def\scr{\mathcal}\def\Cal{\mathcal}\def\cal{\mathcal}
    \def\roman{\mathrm}\def\ssf{\mathsf}\def\sp{^}\def\sb{_}";

pub struct Reference {
    pub key: String,
    /// "Cavenagh and Billington", for a citation within a sentence.
    pub authors: Vec<Node>,
    pub text: Vec<Node>,
}

#[derive(Default)]
pub struct Library {
    entries: Vec<Entry>,
    /// Each entry's place, by its key and by its key in lower case.
    places: BTreeMap<String, usize>,
    macros: FormulaMacros,
    /// By their paths from `paper/`.
    pub files: Vec<String>,
}

impl Library {
    /// The works in the header and in the files that it names, or else in `references.bib` or the manuscript's namesake.
    pub fn load(header: &Header, sources: Sources) -> Result<Self> {
        let mut library = Self::default();
        let mut database = bibtex::Database::default();
        let (works, line) = &header.references;
        for work in works.iter() {
            library.add(csl::entry(work, *line));
        }
        // Pandoc's users often name the file on its command line.
        let namesake = format!("{}.bib", Path::new(sources.manuscript).file_stem().unwrap_or_default().display());
        let mut default = None;
        if header.bibliographies.is_empty() {
            default = sources.find(DEFAULT_FILE).or_else(|| sources.find(&namesake)).map(|name| (name, 1));
        }
        for (name, line) in header.bibliographies.iter().chain(&default) {
            let (found, text) = sources.text(name, *line)?;
            let path = sources.folder.join(&found);
            let from_csl = |works: Value| {
                let works = works.get("references").or(works.get("items")).unwrap_or(&works).as_array();
                let works =
                    works.ok_or_else(|| Problem::new("this is not a list of works in CSL's terms").in_file(&path))?;
                Result::<_>::Ok(works.iter().map(|work| csl::entry(work, 1)).collect())
            };
            let entries: Vec<Entry> = match files::extension(&found).as_str() {
                "json" => from_csl(
                    serde_json::from_str(&text)
                        .map_err(|error| Problem::at(error.line(), error.to_string()).in_file(&path))?,
                )?,
                "yaml" | "yml" => from_csl(header::parse_yaml(&text, 1).map_err(|error| error.in_file(&path))?)?,
                _ => database.read(&text).into_iter().filter(Entry::is_work).collect(),
            };
            for entry in entries.into_iter() {
                library.add(Entry { file: Some(path.clone()), ..entry });
            }
            library.files.push(found);
        }
        library.macros.gather(&database.preamble);
        library.macros.gather(COMMON_MACROS);
        Ok(library)
    }

    fn add(&mut self, entry: Entry) {
        if let Some(first) =
            self.places.get(&entry.key).map(|&place| &mut self.entries[place]).filter(|first| first.key == entry.key)
        {
            first.has_rival |= first.fields != entry.fields;
            return;
        }
        self.places.entry(entry.key.to_lowercase()).or_insert(self.entries.len());
        self.places.insert(entry.key.clone(), self.entries.len());
        self.entries.push(entry);
    }

    fn get(&self, key: &str) -> Option<&Entry> {
        self.places.get(key).or_else(|| self.places.get(&key.to_lowercase())).map(|&place| &self.entries[place])
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The key as its entry spells it.
    pub fn spelling(&self, key: &str) -> Option<&str> {
        self.get(key).map(|entry| entry.key.as_str())
    }

    pub fn keys(&self) -> Vec<&str> {
        self.entries.iter().map(|entry| entry.key.as_str()).collect()
    }

    /// The reference for a known key, and the keys that it cites in turn.
    pub fn format(
        &self,
        key: &str,
        math: &mut Math,
        problems: &mut Vec<Problem>,
        notes: &mut Vec<Problem>,
    ) -> (Reference, Vec<String>) {
        let mut entry = self.get(key).expect("the key is known").clone();
        let mut remarks =
            Vec::from_iter(entry.has_rival.then(|| "a later entry has the same key, and is not used".to_owned()));

        if let Some(other) = entry.fields.get("crossref").cloned() {
            match self.get(&other) {
                Some(parent) => entry.inherit(parent),
                None => remarks.push(format!("its crossref `{other}` is not in the bibliography")),
            }
        }
        let mut reader = TexText { math, line: 0, unknown: Vec::new(), is_wary: true };
        let mut read = |tex: &str| {
            let expanded =
                self.macros.expand(tex, usize::MAX).and_then(|tex| reader.math.macros.expand(&tex, usize::MAX));
            reader.read(&expanded.unwrap_or_else(|_| tex.to_owned()))
        };
        let mut reference = style::format(&entry, &mut read);
        remarks.extend(
            (!reader.unknown.is_empty())
                .then(|| format!("printed without the TeX that is not known: {}", reader.unknown.join(" "))),
        );
        let is_printed = |name: &&String| {
            reference
                .text
                .iter()
                .any(|node| node.holds(&|node| matches!(&node.kind, Kind::Text(text) if text.contains(*name))))
        };
        remarks.extend(
            entry
                .undefined
                .iter()
                .filter(is_printed)
                .map(|name| format!("no @string defines `{name}`, so it is printed as it stands")),
        );
        let is_undecoded = |node: &Node| matches!(&node.kind, Kind::Text(text) if text.contains(encoding::UNDECODED));
        if reference.text.iter().any(|node| node.holds(&is_undecoded)) {
            entry.fault = Some("this entry is not UTF-8; save the file as UTF-8".to_owned());
        }
        let mut cites = Vec::new();
        for node in &mut reference.text {
            self.settle_pointers(node, &mut cites);
        }

        let placed = |message: &String| {
            let problem = Problem::at(entry.line, format!("in `{key}`: {message}"));
            entry.file.iter().fold(problem, Problem::in_file)
        };
        problems.extend(entry.fault.iter().map(placed));
        notes.extend(remarks.iter().map(placed));
        (reference, cites)
    }

    /// A field may cite another work. What else it points to is not in this paper, and is printed as its name.
    fn settle_pointers(&self, node: &mut Node, cites: &mut Vec<String>) {
        match &node.kind {
            Kind::Cite(key) if self.has(key) => cites.push(key.clone()),
            Kind::Cite(name) | Kind::Authors(name) | Kind::Reference { id: name, .. } => {
                node.kind = Kind::Text(name.clone())
            }
            Kind::Link { address, .. } if !address.starts_with("http") && !address.starts_with("ftp") => {
                node.kind = Kind::Group
            }
            _ => {}
        }
        for child in &mut node.children {
            self.settle_pointers(child, cites);
        }
    }
}

impl Entry {
    fn inherit(&mut self, parent: &Self) {
        let container = if self.kind.starts_with("in") && self.fields.contains_key("title") {
            parent.fields.get("title")
        } else {
            None
        };
        let container = container.map(|title| ("booktitle".to_owned(), title.clone()));
        for (name, value) in parent.fields.clone().into_iter().chain(container) {
            self.fields.entry(name).or_insert(value);
        }
    }
}
