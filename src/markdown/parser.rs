//! What the texts of one manuscript share while they are parsed.

use std::collections::{BTreeMap, BTreeSet};

use super::attributes::Ignored;
use super::bibliography::Library;
use super::inputs::{Facts, Sources};
use super::math::Math;
use super::tree::Node;
use crate::support::error::Problem;

pub struct Parser<'a> {
    pub facts: &'a dyn Facts,
    pub sources: Sources<'a>,
    pub library: &'a Library,
    pub math: Math,
    pub footnotes: BTreeMap<String, Node>,
    /// The address and the title that `[name]` stands for.
    pub links: BTreeMap<String, (String, String)>,
    pub examples: BTreeMap<String, usize>,
    /// What look like ids in the source, so that `@name` can be told from a citation.
    pub ids: BTreeSet<String>,
    /// The files that were included.
    pub used: Vec<String>,
    pub ignored: Ignored,
    pub problems: Vec<Problem>,
    pub notes: Vec<Problem>,
    pub has_appendices: bool,
    pub is_inline: bool,
    pub depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(facts: &'a dyn Facts, sources: Sources<'a>, library: &'a Library) -> Self {
        Self {
            facts,
            sources,
            library,
            math: Math::default(),
            footnotes: BTreeMap::new(),
            links: BTreeMap::new(),
            examples: BTreeMap::new(),
            ids: BTreeSet::new(),
            used: Vec::new(),
            ignored: Ignored::new(),
            problems: Vec::new(),
            notes: Vec::new(),
            has_appendices: false,
            is_inline: false,
            depth: 0,
        }
    }
}
