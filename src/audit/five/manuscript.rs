//! A paper as the readers of 5-cycles see it, and what they have checked of it.

use std::cell::RefCell;
use std::ops::Range;

use super::sizes::Sizes;
use crate::audit::paper::{Cell, Outline, Paper, Row};
use crate::claim::{Lettered, Vertex};
use crate::latex::{Place, Source};
use crate::read::five::Labelling;
use crate::support::error::{Problem, Result};

pub struct FiveCyclePaper<'a> {
    pub source: &'a Source,
    pub paper: &'a Paper,
    pub outline: &'a Outline,
    pub is_checked: RefCell<Vec<bool>>,
    pub doubts: RefCell<Vec<(usize, String)>>,
}

impl<'a> FiveCyclePaper<'a> {
    pub fn new(source: &'a Source, paper: &'a Paper, outline: &'a Outline) -> Self {
        Self { source, paper, outline, is_checked: vec![false; paper.tokens.len()].into(), doubts: RefCell::default() }
    }

    /// An empty cell at the end has the place of the last token.
    pub fn place(&self, token: usize) -> Place {
        self.paper.tokens[token.min(self.paper.tokens.len() - 1)].place
    }

    pub fn at(&self, token: usize, message: impl Into<String>) -> Problem {
        self.source.problem(self.place(token), message)
    }

    pub fn line(&self, token: usize) -> usize {
        self.source.line(self.place(token))
    }

    pub fn whereabouts(&self, token: usize) -> String {
        self.source.whereabouts(self.place(token))
    }

    /// Says that some tokens have been checked, or reported.
    pub fn claim(&self, tokens: Range<usize>) {
        self.is_checked.borrow_mut()[tokens].fill(true);
    }

    pub fn doubt(&self, token: usize, message: impl Into<String>) {
        self.doubts.borrow_mut().push((token, message.into()));
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.paper.rows(&self.source.text)
    }

    /// Also one such as `013`, which may have been taken for a block.
    pub fn number(&self, token: usize) -> Option<u64> {
        self.paper.spelling(token).parse::<u32>().ok().map(u64::from)
    }

    pub fn number_in(&self, cell: &Cell) -> Option<u64> {
        self.number(self.paper.only(cell)?)
    }

    pub fn label(&self, token: usize) -> Option<Vertex> {
        if self.paper.kind(token).is_label() { Lettered::parse(self.paper.spelling(token))?.vertex() } else { None }
    }

    pub fn heading_graph(&self, token: usize) -> Option<Sizes> {
        Sizes::at(self.paper, self.outline.section(token).graph?)
    }

    /// The complete tripartite graphs named earlier in the section, latest first.
    pub fn mentions(&self, token: usize) -> impl Iterator<Item = Sizes> {
        self.outline.mentions(token).filter_map(|at| Sizes::at(self.paper, at))
    }

    /// How the appendix that starts at a token labels its graph, and a fault if the text calls it another graph.
    pub fn identify(
        &self,
        token: usize,
        vertices: impl Iterator<Item = Vertex> + Clone,
        edges: usize,
    ) -> Result<(Labelling, Option<String>)> {
        let seen = Labelling::of_vertices(vertices.clone(), edges, None).ok().map(|labelling| labelling.triple());
        let named =
            self.heading_graph(token).or_else(|| self.mentions(token).find(|sizes| Some(sizes.triple()) == seen));
        let named = named.or_else(|| self.mentions(token).next());
        let labelling = Labelling::of_vertices(vertices, edges, named.map(Sizes::written))?;
        let other = named.map(Sizes::triple).filter(|&named| named != labelling.triple());
        let fault =
            other.map(|named| format!("the text names {named}, but these labels are those of {}", labelling.triple()));
        Ok((labelling, fault))
    }
}
