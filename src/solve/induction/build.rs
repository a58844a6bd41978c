//! Runs an induction for one order. The result goes to the checker, as any other does.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::transversal;
use crate::check::Blocks;
use crate::check::induction::Proved;
use crate::claim::orders::Multiset;
use crate::claim::orders::induction::Step;
use crate::claim::{Claim, Label, Mark, Shape};
use crate::decomposition::Decomposition;
use crate::read::Ingredients;
use crate::solve::strategy::checked;
use crate::support::error::Result;

struct Builder<'a> {
    proved: &'a Proved,
    ingredients: &'a Ingredients,
    /// The block as the result spells it.
    shape: &'a Shape,
    /// The vertices of all the blocks of a design. Its parts ascend in size, and each is a run of numbers.
    designs: BTreeMap<Multiset, Rc<[u32]>>,
    blocks: Blocks,
}

/// The claim is a member of the induction's family, whose order it `gives`.
pub fn build(proved: &Proved, ingredients: &Ingredients, claim: &Claim) -> Result<Decomposition> {
    let order = claim.graph.order();
    let shape = &claim.shapes.all()[0];
    let mut builder = Builder { proved, ingredients, shape, designs: BTreeMap::new(), blocks: Blocks::default() };
    let count = claim.graph.edges() / shape.form.edges(builder.size(), claim.graph.is_directed);
    builder.blocks.reserve(count as usize * builder.size());
    let mut unfilled = vec![Vec::from_iter(0..order as u32)];
    while let Some(vertices) = unfilled.pop() {
        let order = vertices.len() as u64;
        if proved.designs.contains_key(&Multiset::ones(order)) {
            let design = builder.design(&Multiset::ones(order));
            builder.place(&design, &vertices);
        } else if order > 1 {
            // With a stride of 0, only 0 is a multiple.
            let gives = |step: &&Step| order >= step.order && (order - step.order).is_multiple_of(step.stride());
            let step = proved.steps.iter().find(gives).expect("the checker has found a step for each order");
            unfilled.extend(builder.run(step, &vertices));
        }
    }
    checked(claim, (0..order).map(Label::number).collect(), builder.blocks)
}

/// For each position of a block, where it is in another spelling.
fn positions(shape: &Shape, other: &Shape, is_directed: bool) -> Vec<usize> {
    shape.isomorphism(other, is_directed).expect("the checker has compared the blocks")
}

/// The places of all the blocks of an induction's design, each in the order that `shape` has.
pub fn relabelled(certificate: &Decomposition, shape: &Shape, is_directed: bool) -> Vec<u32> {
    certificate.with_blocks(|checked| {
        let form = shape
            .size
            .and_then(|size| checked.claim().shapes.form(size, Mark::NONE))
            .expect("its blocks have this size");
        let positions = positions(shape, &Shape { form: form.clone(), size: shape.size, count: None }, is_directed);
        let mut vertices = Vec::new();
        for block in checked.blocks().iter() {
            vertices.extend(positions.iter().map(|&position| checked.places()[block[position] as usize]));
        }
        vertices
    })
}

impl Builder<'_> {
    fn size(&self) -> usize {
        self.proved.family.size as usize
    }

    fn design(&mut self, parts: &Multiset) -> Rc<[u32]> {
        if !self.designs.contains_key(parts) {
            let vertices = match self.proved.designs.get(parts) {
                Some(digest) => {
                    relabelled(&self.ingredients.certificates[digest], self.shape, self.proved.family.is_directed)
                }
                None => self.inflated(parts),
            };
            self.designs.insert(parts.clone(), vertices.into());
        }
        self.designs[parts].clone()
    }

    fn inflated(&mut self, parts: &Multiset) -> Vec<u32> {
        let proved = self.proved;
        let inflation = proved.inflations.iter().find(|(small, factor)| small.scaled(*factor) == *parts);
        let (small, factor) = inflation.expect("the checker has found each type");
        let small = self.design(small);
        let positions = positions(self.shape, &proved.family.shape, proved.family.is_directed);
        let colours: Vec<usize> = positions.iter().map(|&position| proved.colours[position] as usize - 1).collect();
        let groups = colours.iter().max().map_or(0, |last| last + 1);
        let mut vertices = Vec::new();
        transversal::for_each_line(groups, *factor as usize, |line| {
            for (vertex, &colour) in small.iter().zip(colours.iter().cycle()) {
                vertices.push(vertex * *factor as u32 + line[colour] as u32);
            }
        });
        vertices
    }

    fn place(&mut self, design: &[u32], vertices: &[u32]) {
        for block in design.chunks_exact(self.size()) {
            for &place in block {
                self.blocks.push_vertex(vertices[place as usize]);
            }
            self.blocks.end_block();
        }
    }

    /// Gives the vertices of each complete graph that is left to fill.
    fn run(&mut self, step: &Step, vertices: &[u32]) -> Vec<Vec<u32>> {
        let repeats = (vertices.len() as u64 - step.order).checked_div(step.stride()).unwrap_or(0);
        let (extra, mut rest) = vertices.split_at(step.extra as usize);
        // Each point of the transversal design, as the vertices that it becomes.
        let mut groups: Vec<Vec<&[u32]>> = Vec::new();
        for (position, weights) in step.groups.iter().enumerate() {
            let mut weights = weights.clone();
            if let Some(repeat) = &step.repeat {
                weights = weights.with(repeat.weights[position], repeats * repeat.points);
            }
            let take = |weight: u64| rest.split_off(..weight as usize).expect("the weights add up to the order");
            groups.push(weights.to_vec().into_iter().map(take).collect());
        }
        self.cover_lines(&groups);
        let mut unfilled = Vec::new();
        for (position, group) in groups.iter().enumerate() {
            let own = group.concat();
            let filled = [&own, extra].concat();
            if extra.len() <= 1 || position + 1 == groups.len() {
                unfilled.push(filled);
            } else if !own.is_empty() {
                let design = self.design(&Multiset::ones(own.len() as u64).with(step.extra, 1));
                self.place(&design, &filled);
            }
        }
        unfilled
    }

    fn cover_lines(&mut self, groups: &[Vec<&[u32]>]) {
        let mut parts: Vec<&[u32]> = Vec::new();
        let mut vertices = Vec::new();
        // Most lines have the type of the one before.
        let mut sizes: Vec<u64> = Vec::new();
        let mut design: Rc<[u32]> = Rc::default();
        let mut cover = |line: &[usize]| {
            parts.clear();
            parts.extend(groups.iter().zip(line).map(|(group, &point)| group[point]).filter(|part| !part.is_empty()));
            if parts.len() < 2 {
                return;
            }
            parts.sort_by_key(|part| part.len());
            let own = parts.iter().map(|part| part.len() as u64);
            if !own.clone().eq(sizes.iter().copied()) {
                sizes = own.clone().collect();
                design = self.design(&own.collect());
            }
            vertices.clear();
            vertices.extend(parts.iter().copied().flatten());
            self.place(&design, &vertices);
        };
        let [first, second] = groups else {
            return transversal::for_each_line(groups.len(), groups[0].len(), cover);
        };
        // With two groups the lines are all pairs, and nearly all points of one group may have no weight.
        let weighted = |group: &[&[u32]]| Vec::from_iter((0..group.len()).filter(|&point| !group[point].is_empty()));
        let of_second = weighted(second);
        for a in weighted(first) {
            for &b in &of_second {
                cover(&[a, b]);
            }
        }
    }
}
