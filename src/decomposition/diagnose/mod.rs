//! Says why the checker refused some blocks, in the author's labels and lines. It has no say in a verdict.

mod edges;

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Listing, places};
use crate::check::develop::Developed;
use crate::check::{Block, Blocks};
use crate::claim::conditions::conditions;
use crate::claim::{Claim, FactorType, Factors, Family};
use crate::group::Permutation;
use crate::support::error::{Problem, capped};
use crate::support::wording::{self, counted, excerpt, listed};

pub struct Diagnosis<'a> {
    pub claim: &'a Claim,
    pub listing: &'a Listing,
    pub permutations: &'a [Permutation],
    pub developed: Option<&'a Developed>,
}

impl Diagnosis<'_> {
    /// At least one problem.
    pub fn problems(&self) -> Vec<Problem> {
        let of_listed = self.of_listed();
        if !of_listed.is_empty() {
            return of_listed;
        }
        let mut problems =
            [self.of_claim(), self.of_vertices(), self.of_edges(), self.of_frame(), self.of_counts()].concat();
        if problems.is_empty() {
            problems.push(Problem::new(format!("the blocks do not decompose {}", self.claim.graph.name())));
        }
        problems
    }

    /// What is wrong with single blocks or classes, as they are listed.
    pub fn of_listed(&self) -> Vec<Problem> {
        let blocks = &self.listing.blocks;
        let mut problems = capped((0..blocks.len()).filter_map(|position| self.of_block(position)));
        if let Some(factors) = &self.claim.factors
            && problems.is_empty()
        {
            problems = capped(blocks.classes().filter_map(|class| {
                let fault = self.of_class(factors, blocks.within(class.clone()).collect())?;
                Some(self.at(class.start, format!("the class that begins with {} {fault}", self.spell(class.start))))
            }));
        }
        if problems.is_empty() { problems } else { [self.of_claim(), problems].concat() }
    }

    fn of_claim(&self) -> Vec<Problem> {
        let failed = conditions(self.claim).into_iter().find(|condition| !condition.holds);
        Vec::from_iter(
            failed.map(|failed| Problem::new(format!("no blocks can satisfy this claim: {}", failed.reason))),
        )
    }

    fn of_block(&self, position: usize) -> Option<Problem> {
        let block = self.listing.blocks.get(position);
        let fault = match repeated(block.iter()) {
            Some(vertex) => format!("has the vertex {} twice", self.label(vertex)),
            None if block.shape(self.claim).is_none() => {
                format!("has {}, and the blocks are {}", vertices(block.len()), excerpt(&self.claim.shapes.to_string()))
            }
            None => return None,
        };
        Some(self.at(position, format!("the block {} {fault}", self.spell(position))))
    }

    fn of_class(&self, factors: &Factors, class: Vec<Block<'_>>) -> Option<String> {
        let count = class.iter().map(|block| block.len()).sum::<usize>();
        let order = self.claim.graph.order();
        if let Some(vertex) = repeated(class.iter().copied().flatten()) {
            let advice = if count as u64 >= 2 * order { "; set classes apart by blank lines" } else { "" };
            return Some(format!("has the vertex {} twice{advice}", self.label(vertex)));
        }
        let sizes = sizes(class.iter().copied());
        if !factors.types().is_empty() {
            let is_claimed = factors.position(&sizes, (count as u64) < order, count as u64 == order).is_some();
            return (!is_claimed)
                .then(|| format!("has the type {}, and the factors are {factors}", FactorType::spell(&sizes)));
        }
        let present: BTreeSet<u32> = class.into_iter().flatten().copied().collect();
        let absent = (0..self.listing.labels.len() as u32).filter(|vertex| !present.contains(vertex));
        let absent = listed(absent.map(|vertex| self.label(vertex)));
        let lacks = if absent.is_empty() { absent } else { format!(": it lacks {absent}") };
        (count as u64 != order).then(|| format!("has {}, not {order}{lacks}", vertices(count)))
    }

    fn of_vertices(&self) -> Vec<Problem> {
        let found = self.listing.labels.len();
        let graph = &self.claim.graph;
        if found as u64 == graph.order() {
            return Vec::new();
        }
        let blocks = if self.developed.is_some() { "the blocks and their images" } else { "the blocks" };
        let summary = format!("{blocks} have {}, and {} has {}", vertices(found), graph.name(), graph.order());
        let mut uses = vec![0; found];
        for &vertex in self.blocks().vertices() {
            uses[vertex as usize] += 1;
        }
        let mut rarest: Vec<u32> = (0..found as u32).collect();
        rarest.sort_by_key(|&vertex| uses[vertex as usize]);
        let usual = uses[rarest[found / 2] as usize];
        rarest.truncate(found.saturating_sub(graph.order() as usize).min(5));
        let strays = rarest.into_iter().filter(|&vertex| uses[vertex as usize] < usual).filter_map(|vertex| {
            let position = self.listing.blocks.iter().position(|block| block.contains(&vertex))?;
            let label = self.label(vertex);
            let uses = counted(uses[vertex as usize], "block");
            Some(self.at(position, format!("{label} is in only {uses}, where {usual} is usual; is it mistyped?")))
        });
        std::iter::once(Problem::new(summary)).chain(strays).collect()
    }

    /// Classes of a frame that lack other vertices than those of one part. An image has the fault if its base class has.
    fn of_frame(&self) -> Vec<Problem> {
        let claim = self.claim;
        let listed = &self.listing.blocks;
        let Some(factors) = claim.factors.as_ref().filter(|factors| factors.has_frame()) else { return Vec::new() };
        let Some(places) = places::if_likely(claim, &self.listing.labels, self.blocks()) else { return Vec::new() };
        let holes = claim.graph.frame_holes();
        let mut problems = Vec::new();
        for class in listed.classes() {
            let present: BTreeSet<u32> = listed.within(class.clone()).flatten().copied().collect();
            let absent: Vec<u32> = (0..places.len() as u32).filter(|vertex| !present.contains(vertex)).collect();
            let is_lacked = |hole: &Range<u64>| {
                hole.end - hole.start == absent.len() as u64
                    && absent.iter().all(|&vertex| hole.contains(&places[vertex as usize].into()))
            };
            if factors
                .position(&sizes(listed.within(class.clone())), holes.iter().any(is_lacked), absent.is_empty())
                .is_none()
            {
                let absent = wording::listed(absent.iter().map(|&vertex| self.label(vertex)));
                let hole = if matches!(claim.graph.family, Family::Hole { .. }) { "the hole" } else { "one part" };
                let message = format!(
                    "the class that begins with {} lacks {absent}, which is not {hole}",
                    self.spell(class.start)
                );
                problems.push(self.at(class.start, message));
            }
        }
        capped(problems)
    }

    /// Numbers of blocks or of classes that are not those claimed.
    fn of_counts(&self) -> Vec<Problem> {
        let blocks = self.blocks();
        let of_shapes = self.claim.shapes.all().iter().enumerate().filter_map(|(position, shape)| {
            let found = blocks.iter().filter(|block| block.shape(self.claim) == Some(position)).count();
            (shape.count? != found as u64)
                .then(|| format!("the claim has {shape}, and the number of such blocks is {found}"))
        });
        let of_types = self.claim.factors.iter().flat_map(Factors::types).filter_map(|claimed| {
            let has_type = |class: &Range<usize>| {
                let sizes = sizes(blocks.within(class.clone()));
                let factors = self.claim.factors.as_ref();
                let is_spanning = sizes.iter().sum::<u64>() == self.claim.graph.order();
                factors.and_then(|factors| factors.types().get(factors.position(&sizes, !is_spanning, is_spanning)?))
                    == Some(claimed)
            };
            let found = blocks.classes().filter(has_type).count();
            (claimed.count? != found as u64)
                .then(|| format!("the claim has {claimed}, and the number of such classes is {found}"))
        });
        of_shapes.chain(of_types).map(Problem::new).collect()
    }

    /// All the blocks, once developed.
    fn blocks(&self) -> &Blocks {
        self.developed.map_or(&self.listing.blocks, |developed| &developed.blocks)
    }

    fn label(&self, vertex: u32) -> String {
        self.listing.labels[vertex as usize].to_string()
    }

    /// A listed block.
    fn spell(&self, position: usize) -> String {
        let block = self.listing.blocks.get(position);
        let labels: Vec<String> = block.iter().take(40).map(|&vertex| self.label(vertex)).collect();
        format!("`{}{}`", self.claim.shapes.spell_mark(block.len(), block.mark), excerpt(&labels.join(" ")))
    }

    fn at(&self, position: usize, message: String) -> Problem {
        Problem { line: self.listing.line(position), ..Problem::new(message) }
    }
}

fn repeated<'a>(vertices: impl Iterator<Item = &'a u32>) -> Option<u32> {
    let mut sorted: Vec<u32> = vertices.copied().collect();
    sorted.sort_unstable();
    sorted.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
}

fn sizes<'a>(class: impl Iterator<Item = Block<'a>>) -> Vec<u64> {
    let mut sizes: Vec<u64> = class.map(|block| block.len() as u64).collect();
    sizes.sort_unstable();
    sizes
}

fn vertices(count: usize) -> String {
    if count == 1 { "1 vertex".to_owned() } else { format!("{count} vertices") }
}
