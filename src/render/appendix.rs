//! The appendix, whole or by groups, and the blocks of one certificate.

use rayon::prelude::*;
use serde::Serialize;
use tera::Value;

use super::Renderer;
use super::design::block_drawing::BlockDrawing;
use super::design::entry::{self, Entry, Numbering};
use super::design::notation;
use super::facts::value;
use super::fragment::Fragment;
use crate::check::Checked;
use crate::decomposition::Stored;
use crate::support::error::{Error, Result};

/// A longer list would run to a hundred pages.
const MOST_PRINTED: usize = 20_000;

#[derive(Serialize)]
struct PrintedEntry<'a> {
    certificate: &'a Value,
    /// That of its group, if it is the first there and the appendix has several.
    heading: Option<String>,
    /// Its block graph, unless the entry before has the same.
    graph: Option<&'a Value>,
    /// `None` if it is too long.
    entry: Option<Entry>,
}

impl Renderer<'_> {
    /// The certificates of an appendix or of one group, each with the position of its group.
    pub(super) fn printed_in(&self, fragment: Fragment) -> Vec<(usize, usize)> {
        let mut printed = Vec::new();
        for (at, group) in self.groups.iter().enumerate() {
            for &position in &group.positions {
                let is_listed = self.printed.binary_search(&position).is_ok();
                let is_in = match fragment {
                    Fragment::Group(wanted) => at == wanted,
                    Fragment::OtherDecompositions => is_listed && self.collection.entries[position].triple().is_none(),
                    _ => is_listed,
                };
                if is_in {
                    printed.push((position, at));
                }
            }
        }
        printed
    }

    fn entry(&self, position: usize, numbering: Numbering) -> Result<Entry> {
        let source = &self.collection.entries[position];
        let graph = self.names.graph(&source.summary.claim).map(|graph| (graph.name.as_str(), &graph.shape));
        let of_design = |design: &Checked| Entry::of(design, design.listed(), graph, numbering);
        // The matrices refer to the canonical numbers.
        if self.prints_as_written
            && numbering == Numbering::Unnumbered
            && let Some(design) = source.as_written()?
        {
            return Ok(of_design(&design));
        }
        Ok(source.decomposition()?.with_blocks(of_design))
    }

    pub(super) fn decompositions(&self, fragment: Fragment) -> Result<String> {
        let printed = self.printed_in(fragment);
        let claim = |at: usize| &self.collection.entries[printed[at].0].summary.claim;
        let graphs: Vec<Option<usize>> = (0..printed.len()).map(|at| self.names.position(claim(at))).collect();
        let has_headings = printed.iter().any(|&(_, group)| group != printed[0].1);
        let of_position = |at: usize| {
            let (position, group) = printed[at];
            let begins_group = at == 0 || printed[at - 1].1 != group;
            let is_short = self.collection.entries[position].summary.listed <= MOST_PRINTED;
            let new_graph = if begins_group || graphs[at - 1] != graphs[at] { graphs[at] } else { None };
            Ok(PrintedEntry {
                certificate: &self.facts[position],
                heading: (has_headings && begins_group)
                    .then(|| self.groups[group].heading(self.collection, &self.names)),
                graph: new_graph.map(|graph| &self.block_graphs[graph]),
                entry: is_short.then(|| self.entry(position, Numbering::Unnumbered)).transpose()?,
            })
        };
        let entries = (0..printed.len()).into_par_iter().map(of_position).collect::<Result<Vec<_>>>()?;
        let defined = indexmap::IndexSet::<&usize>::from_iter(graphs.iter().flatten());
        let definitions: Vec<String> = defined
            .into_iter()
            .map(|&graph| entry::definition(&self.names.graphs[graph].name, &self.names.graphs[graph].shape))
            .collect();
        let convention = (0..printed.len()).any(|at| claim(at).group.is_some()).then_some(entry::CONVENTION);
        self.render(
            "decompositions.tex",
            [("entries", value(&entries)), ("definitions", value(&definitions)), ("convention", value(&convention))],
        )
    }

    pub(super) fn blocks(&self, position: usize) -> Result<String> {
        let source = &self.collection.entries[position];
        let facts = ("certificate", self.facts[position].clone());
        if source.triple().is_some()
            && let Stored::FiveCycles(certificate) = &source.decomposition()?.0
        {
            let lines = certificate.numbered_lines();
            let line_width = lines.iter().map(String::len).max();
            return self.render("cycles.tex", [facts, ("line_width", value(&line_width)), ("lines", value(&lines))]);
        }
        let claim = &source.summary.claim;
        let entry = self.entry(position, Numbering::Numbered)?;
        let full_orbits = entry.items.iter().filter(|item| !item.contains('['));
        let widest = value(&full_orbits.max_by_key(|item| notation::width(item)));
        let graph = value(&self.names.position(claim).map(|graph| &self.block_graphs[graph]));
        let convention = value(&claim.group.as_ref().map(|_| entry::CONVENTION));
        self.render(
            "designs/blocks.tex",
            [facts, ("entry", value(&entry)), ("widest", widest), ("graph", graph), ("convention", convention)],
        )
    }

    /// The definition and the drawing of the block of a group.
    pub(super) fn block_graph(&self, template: &str, group: usize) -> Result<String> {
        let own = &self.groups[group];
        let first = own.positions.first().expect("a group with a name has a certificate");
        let first = &self.collection.entries[*first].summary.claim;
        let is_one = own.blocks(self.collection, &self.names).is_some();
        let graph = match (self.names.position(first), first.shapes.all()) {
            (Some(graph), _) if is_one => self.block_graphs[graph].clone(),
            (None, [shape]) if is_one && shape.size.is_some_and(|size| size <= 64) => value(
                &serde_json::json!({ "definition": "", "drawing": BlockDrawing::of(shape, first.graph.is_directed) }),
            ),
            _ => return Err(Error::invalid(format!("`{}` has no one small block to draw", own.name))),
        };
        self.render(template, [("graph", graph)])
    }
}
