//! What can be worked out from blocks that the checker has accepted.

use std::borrow::Cow;

use super::Listing;
use super::five::Certificate;
use super::sorting;
use crate::check::develop::{self, Developed};
use crate::check::{Block, Blocks, Checked};
use crate::claim::{Claim, Cycle, Family, Label, Mark, Part, Triple, Vertex};
use crate::group::{self, Permutation};
use crate::support::error::Result;

impl Checked {
    /// The same blocks, each at its least and all in order.
    pub fn into_sorted(self) -> Self {
        self.reordered(sorting::sort)
    }

    /// The generators of its group, on its vertices.
    pub fn permutations(&self) -> Vec<Permutation> {
        develop::permutations(self.claim(), self.labels()).expect("the group acted on these labels before")
    }

    /// The orbits of its base blocks or base classes, if it has a group.
    pub fn orbits(&self) -> Option<Developed> {
        let develop = |_| develop::develop(self.claim(), &self.permutations(), self.base()).ok();
        self.claim().group.as_ref().map(develop).map(|developed| developed.expect("these blocks were developed before"))
    }

    /// The order of its group, if that is small enough to be counted quickly.
    pub fn group_order(&self) -> Option<usize> {
        group::elements(&self.permutations(), self.labels().len(), 2_000_000).map(|elements| elements.len())
    }

    /// The vertices of each part, or of each edge of the matching, by size and then by their least labels.
    /// Those of a blown-up cycle go round it.
    pub fn parts(&self) -> Vec<Vec<u32>> {
        let graph = &self.claim().graph;
        let host = self.claim().graph.host();
        let mut parts = vec![Vec::new(); self.labels().len()];
        for (vertex, &place) in (0..).zip(self.places()) {
            parts[host.part_of().get(place as usize).copied().unwrap_or(place) as usize].push(vertex);
        }
        parts.retain(|part| !part.is_empty());
        if !matches!(graph.family, Family::BlownCycle { .. }) {
            parts.sort_by_key(|part| (part.len(), part[0]));
        }
        parts
    }

    /// Every block.
    pub fn blocks(&self) -> Cow<'_, Blocks> {
        self.orbits().map_or(Cow::Borrowed(self.base()), |orbits| Cow::Owned(orbits.blocks))
    }

    /// The same decomposition with every block, and no group.
    pub fn developed(&self) -> Result<Self> {
        let listing =
            Listing { labels: self.labels().to_vec(), blocks: self.blocks().into_owned(), ..Listing::default() };
        listing.check(&Claim { group: None, ..self.claim().clone() })
    }

    /// The same in the published format, if it has only 5-cycles of a complete tripartite graph.
    /// Parts of equal size are taken in the order of their least labels.
    pub fn as_five_cycles(&self) -> Option<Certificate> {
        let claim = self.claim();
        let is_bare = claim.factors.is_none() && claim.group.is_none();
        let triple = claim.graph.triple()?;
        if !is_bare || !claim.shapes.are_cycles() || self.base().iter().any(|block| block.len() != 5) {
            return None;
        }
        let mut renamed = vec![None; self.labels().len()];
        for (part, members) in Part::ALL.into_iter().zip(self.parts()) {
            for (index, vertex) in (0..).zip(members) {
                renamed[vertex as usize] = Vertex::checked(part, index);
            }
        }
        let cycle = |block: Block<'_>| {
            Cycle::from_walk(&block.iter().map(|&v| renamed[v as usize]).collect::<Option<Vec<_>>>()?)
        };
        Certificate::from_solver(triple, self.base().iter().map(cycle).collect::<Option<_>>()?).ok()
    }

    /// Cycles that their own checker has accepted, as blocks of any kind are held.
    pub fn of_five_cycles(triple: Triple, cycles: &[Cycle]) -> Self {
        let vertices = || Part::ALL.into_iter().flat_map(|part| triple.vertices(part));
        let labels = vertices().filter_map(|vertex| Label::parse(&vertex.to_string())).collect();
        let starts = [0, triple.size(Part::A), triple.size(Part::A) + triple.size(Part::B)];
        let mut blocks = Blocks::default();
        for cycle in cycles {
            blocks.push(
                Mark::NONE,
                &cycle.vertices().map(|vertex| (starts[vertex.part_number()] + vertex.index()) as u32),
            );
        }
        Listing { labels, blocks, ..Listing::default() }
            .check(&Claim::tripartite(triple, 5))
            .expect("the two checkers agree")
    }
}
