//! Who made the work and how it is cited. These fields are also template variables.

use serde::Serialize;

#[derive(Serialize)]
pub struct Metadata {
    pub title: String,
    pub authors: Vec<Author>,
    pub version: String,
    pub date: Option<String>,
    /// An SPDX id.
    pub license: Option<String>,
    pub description: Option<String>,
    pub keywords: Vec<String>,
    pub related: Vec<Related>,
}

impl Metadata {
    /// The title where none is given, and not all certificates are 5-cycles.
    pub const GENERAL_TITLE: &str = "Decompositions of graphs";
}

impl Default for Metadata {
    fn default() -> Self {
        Self {
            title: "5-cycle decompositions of complete tripartite graphs".into(),
            authors: Vec::new(),
            version: "1".into(),
            date: None,
            license: None,
            description: None,
            keywords: Vec::new(),
            related: Vec::new(),
        }
    }
}

#[derive(Serialize, PartialEq, Default)]
pub struct Author {
    /// As it is printed.
    pub name: String,
    pub given: Option<String>,
    /// `None` for an organization.
    pub family: Option<String>,
    pub orcid: Option<String>,
    pub affiliation: Option<String>,
}

#[derive(Serialize)]
pub struct Related {
    pub identifier: String,
    pub scheme: &'static str,
    pub relation: String,
}

impl Author {
    pub fn person(given: Option<&str>, family: &str) -> Self {
        let name = given.map_or_else(|| family.to_owned(), |given| format!("{given} {family}"));
        Self { name, given: given.map(str::to_owned), family: Some(family.to_owned()), ..Self::default() }
    }

    /// From "Family, Given", or from "Given Family" whose last word is the family name.
    pub fn named(name: &str) -> Self {
        let split = name.split_once(',').map(|(family, given)| (given, family)).or_else(|| name.rsplit_once(' '));
        match split.map(|(given, family)| (given.trim(), family.trim())) {
            Some((given, family)) if !given.is_empty() && !family.is_empty() => Self::person(Some(given), family),
            _ => Self::person(None, name),
        }
    }
}
