//! The appendix, whole or by groups, and the blocks of one certificate.

use serde::Serialize;
use tera::Value;

use super::Renderer;
use super::design::block_drawing::BlockDrawing;
use super::design::entry::{self, Entry, Numbering};
use super::design::notation;
use super::facts::value;
use super::fragment::Fragment;
use crate::check::Checked;
use crate::claim::limits::MAX_PATTERN;
use crate::support::error::{Error, Result};
use crate::support::parallel;

/// A longer list would run to a hundred pages.
const MOST_PRINTED: usize = 20_000;

#[derive(Serialize)]
struct PrintedEntry<'a> {
    certificate: &'a Value,
    /// That of its group, if it is the first there and the appendix has several.
    heading: Option<String>,
    /// Its block graphs, unless the entry before has the same.
    graphs: Vec<&'a Value>,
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
        let graphs = self.names.of_claim(&source.summary.claim);
        let of_design = |design: &Checked| Entry::of(design, design.listed(), &graphs, numbering);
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
        let graphs: Vec<Vec<usize>> = (0..printed.len()).map(|at| self.names.positions(claim(at))).collect();
        let has_headings = printed.iter().any(|&(_, group)| group != printed[0].1);
        let of_position = |at: usize| {
            let (position, group) = printed[at];
            let begins_group = at == 0 || printed[at - 1].1 != group;
            let is_short = self.collection.entries[position].summary.listed <= MOST_PRINTED;
            let new_graphs = if begins_group || graphs[at - 1] != graphs[at] { &graphs[at][..] } else { &[] };
            Ok(PrintedEntry {
                certificate: &self.facts[position],
                heading: (has_headings && begins_group)
                    .then(|| self.groups[group].heading(self.collection, &self.names)),
                graphs: self.block_graphs_at(new_graphs),
                entry: is_short.then(|| self.entry(position, Numbering::Unnumbered)).transpose()?,
            })
        };
        let entries = parallel::up_to(printed.len(), of_position).into_iter().collect::<Result<Vec<_>>>()?;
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
            && let Some(certificate) = source.decomposition()?.five_cycles()
        {
            let lines = certificate.numbered_lines();
            let line_width = lines.iter().map(String::len).max();
            return self.render("cycles.tex", [facts, ("line_width", value(&line_width)), ("lines", value(&lines))]);
        }
        let claim = &source.summary.claim;
        let entry = self.entry(position, Numbering::Numbered)?;
        let full_orbits = entry.items.iter().filter(|item| !item.contains("[orbit"));
        let widest = value(&full_orbits.max_by_key(|item| notation::width(item)));
        let graphs = value(&self.block_graphs_at(&self.names.positions(claim)));
        let convention = value(&claim.group.as_ref().map(|_| entry::CONVENTION));
        self.render(
            "designs/blocks.tex",
            [facts, ("entry", value(&entry)), ("widest", widest), ("graphs", graphs), ("convention", convention)],
        )
    }

    fn block_graphs_at(&self, positions: &[usize]) -> Vec<&Value> {
        positions.iter().map(|&position| &self.block_graphs[position]).collect()
    }

    /// The definitions and the drawings of the blocks of a group.
    pub(super) fn block_graph(&self, template: &str, group: usize) -> Result<String> {
        let own = &self.groups[group];
        let first = own.positions.first().expect("a group with a name has a certificate");
        let first = &self.collection.entries[*first].summary.claim;
        let is_directed = first.graph.is_directed;
        let are_small = first.shapes.all().iter().all(|shape| shape.size.is_some_and(|size| size <= MAX_PATTERN));
        if !are_small || own.blocks(self.collection, &self.names).is_none() {
            return Err(Error::invalid(format!("`{}` has no one small block to draw", own.name)));
        }
        let mut text = String::new();
        for shape in first.shapes.all() {
            let graph = match shape.pattern().and_then(|_| self.names.position(shape, is_directed)) {
                Some(position) => self.block_graphs[position].clone(),
                None => {
                    value(&serde_json::json!({ "definition": "", "drawing": BlockDrawing::of(shape, is_directed) }))
                }
            };
            text += &self.render(template, [("graph", graph)])?;
        }
        Ok(text)
    }
}
