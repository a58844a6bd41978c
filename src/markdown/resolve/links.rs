//! Leads each reference and link to its target, once every id is known.

use std::collections::BTreeMap;

use super::numbers::Target;
use crate::markdown::marker::INLINE_MARK;
use crate::markdown::tree::{Kind, Node};
use crate::markdown::{Document, Sources, images};
use crate::support::error::Problem;
use crate::support::wording::nearest;

/// The ids of the page's own parts.
const RESERVED: [&str; 4] = ["certificates", "filter", "shown", "more"];

struct Linker<'a> {
    document: &'a mut Document,
    sources: Sources<'a>,
    /// Other names of headings: by their lines, and by ids that the page has taken.
    aliases: BTreeMap<String, String>,
    repeats: BTreeMap<String, usize>,
    problems: Vec<Problem>,
}

pub fn link(parts: &mut [Vec<Node>], document: &mut Document, sources: Sources) -> Vec<Problem> {
    let mut linker =
        Linker { document, sources, aliases: BTreeMap::new(), repeats: BTreeMap::new(), problems: Vec::new() };
    for node in parts.iter_mut().flatten() {
        linker.name_headings(node);
    }
    for node in parts.iter_mut().flatten() {
        linker.link(node);
    }
    linker.problems
}

impl Linker<'_> {
    /// Gives each heading that has no id the one that Pandoc derives.
    fn name_headings(&mut self, node: &mut Node) {
        if !matches!(node.kind, Kind::Heading(_)) {
            return node.children.iter_mut().for_each(|child| self.name_headings(child));
        }
        let words = self
            .document
            .plain(&node.children)
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric() && !c.is_whitespace() && !"_-.".contains(c), "");
        let joined = words.split_whitespace().collect::<Vec<_>>().join("-");
        let stem = Some(joined.trim_start_matches(|c: char| !c.is_alphabetic()))
            .filter(|stem| !stem.is_empty())
            .unwrap_or("section");
        let id = node.id.get_or_insert_with(|| {
            let mut id = stem.to_owned();
            while self.document.targets.contains_key(&id) || RESERVED.contains(&id.as_str()) {
                id = format!(
                    "{stem}-{}",
                    self.repeats.entry(stem.to_owned()).and_modify(|count| *count += 1).or_insert(1)
                );
            }
            let target = Target {
                name: "Section",
                number: node.number.clone().unwrap_or_default(),
                is_counted: true,
                is_in_print: true,
            };
            self.document.targets.insert(id.clone(), target);
            id
        });
        // GitHub's id for it keeps leading digits, and drops full stops.
        for alias in [format!("{INLINE_MARK}{}", node.line), stem.to_owned(), joined.replace('.', "")] {
            self.aliases.entry(alias).or_insert_with(|| id.clone());
        }
    }

    /// Quarto capitalises an id to begin a sentence, and bookdown refers to a theorem `name` as `thm:name`.
    fn true_id(&self, id: &str) -> Option<String> {
        let lowered: String = id.chars().take(1).flat_map(char::to_lowercase).chain(id.chars().skip(1)).collect();
        let names = [
            Some(id),
            Some(&lowered),
            self.aliases.get(id).map(String::as_str),
            id.split_once(':').map(|(_, name)| name),
        ];
        names.into_iter().flatten().find(|name| self.document.targets.contains_key(*name)).map(str::to_owned)
    }

    fn unknown(&self, sign: char, id: &str) -> String {
        let advice = nearest(id, self.document.targets.keys().map(String::as_str)).unwrap_or_default();
        format!("unknown reference {sign}{id}: nothing has that id{advice}")
    }

    /// A file beside the paper goes to the site, so that the link leads to it there.
    fn link_file(&mut self, address: &mut String, line: usize) -> Result<(), String> {
        let (path, fragment) = address.split_at(address.find(['#', '?']).unwrap_or(address.len()));
        if path.is_empty() || path.contains(':') || path.starts_with('/') {
            return Ok(());
        }
        match self.sources.find(&percent_encoding::percent_decode_str(path).decode_utf8_lossy()) {
            Some(name) => {
                let bytes = self.sources.files.published(&name).map_err(|error| error.to_string())?;
                *address = images::linked_path(&name) + fragment;
                self.document.linked.insert(name, bytes.to_vec());
            }
            // The site's own pages and downloads lie beside the paper's page.
            None if !path.contains('/') && [".html", "paper.pdf", ".zip"].iter().any(|end| path.ends_with(end)) => {}
            None => self
                .document
                .notes
                .push(Problem::at(line, format!("the link to `{path}` leads to no file under paper/"))),
        }
        Ok(())
    }

    fn link(&mut self, node: &mut Node) {
        let fault = match &mut node.kind {
            Kind::Reference { id, .. } => match self.true_id(id) {
                Some(found) => {
                    *id = found;
                    let target = &self.document.targets[id];
                    // An author's own tag is TeX.
                    if !target.number.chars().all(|c| c.is_ascii_alphanumeric() || ".()".contains(c)) {
                        let tag = self.document.math.add(&format!("\\text{{{}}}", target.number), false, node.line);
                        node.children = vec![Node::new(Kind::Formula(tag), node.line)];
                    }
                    target
                        .number
                        .is_empty()
                        .then(|| format!("@{id} has no number to print; link to it as [text](#{id})"))
                }
                None => Some(self.unknown('@', id)),
            },
            // Pandoc gives each of the references such an id.
            Kind::Link { address, .. }
                if let Some(place) = address.strip_prefix("#ref-").and_then(|key| self.document.cited.get(key)) =>
            {
                *address = format!("#ref-{}", place + 1);
                None
            }
            Kind::Link { address, .. } => match address.strip_prefix('#').filter(|id| !id.is_empty()) {
                Some(id) => match self.true_id(&percent_encoding::percent_decode_str(id).decode_utf8_lossy()) {
                    Some(found) => {
                        *address = format!("#{found}");
                        None
                    }
                    None => Some(self.unknown('#', id)),
                },
                None if address.to_lowercase().trim().starts_with("javascript:") => {
                    Some("a link cannot run a script".to_owned())
                }
                None => self.link_file(address, node.line).err(),
            },
            Kind::References if !node.children.is_empty() => Some("the ::: {#refs} block must be empty".to_owned()),
            _ => None,
        };
        self.problems.extend(fault.map(|message| Problem::at(node.line, message)));
        for child in &mut node.children {
            self.link(child);
        }
    }
}
