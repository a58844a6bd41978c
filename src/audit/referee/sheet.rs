//! All that no reader has checked in one text: the blocks of its runs, and then its counts.

use std::ops::Range;

use crate::audit::counts::StatedCount;
use crate::audit::paper::{Gap, Named};
use crate::audit::runs::Block;
use crate::claim::{Claim, Graph};
use crate::latex::Source;
use crate::support::error::Problem;
use crate::support::files;

pub struct Sheet<'a> {
    pub source: &'a Source,
    /// Each count is here too, as a run of one.
    pub blocks: Vec<Block>,
    counts: Vec<StatedCount>,
    named: Vec<Named>,
}

impl<'a> Sheet<'a> {
    pub fn new(source: &'a Source, mut blocks: Vec<Block>, counts: Vec<StatedCount>, named: Vec<Named>) -> Self {
        blocks.extend(counts.iter().map(|count| Block {
            text: count.text.clone(),
            place: count.place,
            gap: Gap::PARAGRAPH,
            begins_run: true,
            lead: None,
            parent: None,
            is_legible: false,
        }));
        Self { source, blocks, counts, named }
    }

    /// A graph that the sentence of some blocks names, if it does not name that of their claim. One that is as large
    /// as a block may be the block.
    pub fn other_graph(&self, stretch: &Range<usize>, claim: &Claim) -> Option<&Graph> {
        let ends = [stretch.start, stretch.end - 1].map(|position| self.blocks[position].place);
        let sentences = self.named.iter().filter(|named| ends.iter().any(|place| named.places.contains(place)));
        let mut graphs = sentences.flat_map(|named| &named.graphs);
        let whole = Graph { excess: 0, ..claim.graph.clone() };
        if graphs.clone().any(|graph| graph.is_same(&whole) || graph.is_same(&claim.graph)) {
            return None;
        }
        graphs.find(|graph| claim.shapes.all().iter().all(|shape| shape.size != Some(graph.order() as usize)))
    }

    pub fn first_count(&self) -> usize {
        self.blocks.len() - self.counts.len()
    }

    pub fn count(&self, position: usize) -> Option<&StatedCount> {
        self.counts.get(position.checked_sub(self.first_count())?)
    }

    /// From a block to the end of its run.
    pub fn run_from(&self, start: usize) -> Range<usize> {
        start..start + 1 + self.blocks[start + 1..].iter().take_while(|block| !block.begins_run).count()
    }

    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.blocks.len()).filter(|&start| self.blocks[start].begins_run).map(|start| self.run_from(start))
    }

    /// As a file of claims has it, which does not depend on the folder that the audit is run in.
    pub fn place(&self, position: usize) -> String {
        let place = self.blocks[position].place;
        let file = files::file_name(self.source.file(place));
        match self.source.page(place) {
            Some(page) => format!("{file}, page {page}"),
            None => format!("{file}:{}", self.source.line(place)),
        }
    }

    pub fn problem(&self, position: usize, message: impl Into<String>) -> Problem {
        self.source.problem(self.blocks[position].place, message)
    }
}
