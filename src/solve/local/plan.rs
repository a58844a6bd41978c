//! A plan: the base classes of a decomposition, each with the subgroup that fixes it, and with unknown vertices.
//!
//! Where the claim has no parallel classes, each block is a class by itself. Everything is counted in the edges of the
//! whole graph: the *demand* of an orbit is its number of edges, and the *coverage* of an edge of a base block is the number
//! of its images.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::action::Action;
use super::quotient::{self, BlockQuotient};
use super::recipe::{self, ClassType};
use crate::claim::{Claim, Form, Mark};
use crate::support::random::Random;

#[derive(Default)]
pub struct Plan {
    pub classes: Vec<BaseClass>,
    pub base_blocks: Vec<BaseBlock>,
}

pub struct BaseClass {
    pub subgroup: usize,
    /// The places that it lacks.
    pub hole: Range<u64>,
}

/// A block that stands for its images within its class.
#[derive(Clone)]
pub struct BaseBlock {
    pub class: usize,
    pub mark: Mark,
    /// The cyclic subgroup that fixes it.
    pub stabilizer: usize,
    pub quotient: Rc<BlockQuotient>,
}

/// How often a choice is made again before the plan is given up.
const TRIES: usize = 12;

pub struct Planner<'a> {
    claim: &'a Claim,
    action: &'a Action,
    holes: Vec<Range<u64>>,
    /// By the mark and the symmetry.
    quotients: FxHashMap<(Mark, Vec<usize>), Rc<BlockQuotient>>,
    /// By their length, the demands of all the orbits of edges.
    all_demanded: Vec<i32>,
    demanded: Vec<i32>,
    /// By their size, how many orbits of vertices the class at hand has not used.
    room: Vec<i32>,
    /// For each orbit of vertices, how many of the classes so far lack it, in vertices.
    lacked: Vec<usize>,
    plan: Plan,
    pub steps: u64,
}

impl<'a> Planner<'a> {
    pub fn new(claim: &'a Claim, action: &'a Action) -> Self {
        let mut all_demanded = vec![0; action.order + 1];
        for orbit in &action.edge_orbits {
            all_demanded[orbit.length as usize] += orbit.demanded;
        }
        let holes = claim.graph.frame_holes();
        let quotients = FxHashMap::default();
        let plan = Plan::default();
        Self {
            claim,
            action,
            holes,
            quotients,
            all_demanded,
            demanded: Vec::new(),
            room: Vec::new(),
            lacked: Vec::new(),
            plan,
            steps: 0,
        }
    }

    pub fn draw(&mut self, random: &mut Random) -> Option<Plan> {
        let order = self.action.order;
        self.steps += 200;
        self.plan = Plan::default();
        self.lacked = vec![0; self.action.orbits.len()];
        self.demanded.clone_from(&self.all_demanded);
        let mut kinds = recipe::draw(self.claim, order, random)?;
        // Short orbits of classes come first: those that the counts or the short orbits of edges need, and some more.
        let mut extra = if random.below(3) == 0 { 1 + random.below(3) } else { 0 };
        let mut failures = 0;
        while failures < TRIES && order > 1 {
            let uneven: Vec<usize> = (0..kinds.len()).filter(|&kind| kinds[kind].count % order != 0).collect();
            let chosen = match uneven[..] {
                [] if extra == 0 && !self.demands_short_edges() => break,
                [] => random.below(kinds.len()),
                _ => uneven[random.below(uneven.len())],
            };
            extra -= usize::from(uneven.is_empty() && extra > 0);
            let kind = &mut kinds[chosen];
            match self.subgroup_for(kind, random).filter(|&subgroup| self.add_class(kind, subgroup, random)) {
                Some(subgroup) => kind.count -= order / self.action.subgroups.all[subgroup].order(),
                None => failures += 1,
            }
        }
        if self.demands_short_edges() || kinds.iter().any(|kind| kind.count % order != 0) {
            return None;
        }
        for kind in &kinds {
            for _ in 0..kind.count / order {
                self.add_class(kind, 0, random).then_some(())?;
            }
        }
        Some(std::mem::take(&mut self.plan))
    }

    fn demands_short_edges(&self) -> bool {
        self.action.is_simple
            && self.claim.graph.excess == 0
            && self.demanded[..self.action.order].iter().any(|&demanded| demanded > 0)
    }

    /// One with an orbit that is not too long. Long orbits are likelier, since many short ones seldom fit together.
    fn subgroup_for(&self, kind: &ClassType, random: &mut Random) -> Option<usize> {
        let subgroups = &self.action.subgroups;
        let order = self.action.order;
        let most =
            if !kind.count.is_multiple_of(order) && random.below(4) > 0 { kind.count % order } else { kind.count };
        let fits = |same: &&Vec<usize>| {
            let own = subgroups.all[same[0]].order();
            order / own <= most && (self.claim.factors.is_some() || own <= kind.blocks[0].0 * 2 || own == order)
        };
        let fitting: Vec<&Vec<usize>> = subgroups.by_order[1..].iter().filter(fits).collect();
        let same = fitting.get(random.below(fitting.len()).min(random.below(2 * fitting.len())))?;
        Some(same[random.below(same.len())])
    }

    /// Changes nothing if it fails.
    fn add_class(&mut self, kind: &ClassType, subgroup: usize, random: &mut Random) -> bool {
        let demanded = self.demanded.clone();
        let base_blocks = self.plan.base_blocks.len();
        self.steps += 150;
        let Some(hole) = self.hole(kind, subgroup, random) else { return false };
        let orbits = self.action.orbits_under(subgroup);
        self.room = vec![0; self.action.order + 1];
        for &(size, count) in &orbits.census {
            self.room[size] = count as i32;
        }
        let lacks = |vertex: &usize| hole.contains(&self.action.places[*vertex].into());
        let lacked: Vec<usize> = if hole.is_empty() { Vec::new() } else { (0..self.action.n).filter(lacks).collect() };
        for &vertex in &lacked {
            self.room[orbits.size[vertex]] -= i32::from(orbits.least[vertex] as usize == vertex);
        }
        if !self.add_blocks(kind, subgroup, random) {
            self.demanded = demanded;
            self.plan.base_blocks.truncate(base_blocks);
            return false;
        }
        for vertex in lacked {
            self.lacked[self.action.orbit_of[vertex] as usize] +=
                self.action.order / self.action.subgroups.all[subgroup].order();
        }
        self.plan.classes.push(BaseClass { subgroup, hole });
        true
    }

    /// A part that the subgroup keeps. Equal parts are lacked equally often, so it is one that has been lacked least.
    fn hole(&mut self, kind: &ClassType, subgroup: usize, random: &mut Random) -> Option<Range<u64>> {
        let Some(size) = kind.hole else { return Some(0..0) };
        let action = self.action;
        let orbits = action.orbits_under(subgroup);
        self.steps += (self.holes.len() * action.n) as u64;
        let need = |hole: &Range<u64>| {
            let is_in = |vertex: usize| hole.contains(&action.places[vertex].into());
            let orbit = action.orbit_of[(0..action.n).find(|&vertex| is_in(vertex))?] as usize;
            let is_kept = (0..action.n).all(|vertex| is_in(vertex) == is_in(orbits.least[vertex] as usize));
            (is_kept && hole.clone().count() == size).then(|| self.lacked[orbit] * 1024 / action.orbits[orbit].len())
        };
        let ranked = self.holes.iter().filter_map(|hole| Some((need(hole)?, random.word(), hole.start, hole.end)));
        ranked.min().map(|(.., start, end)| start..end)
    }

    fn add_blocks(&mut self, kind: &ClassType, subgroup: usize, random: &mut Random) -> bool {
        let subgroups = &self.action.subgroups;
        let is_class = self.claim.factors.is_some();
        let order = subgroups.all[subgroup].order();
        if !is_class {
            return self.add_block(kind.blocks[0], subgroup, subgroup, random);
        }
        let mut left: Vec<((usize, Mark), usize)> =
            kind.blocks.chunk_by(|a, b| a == b).map(|equal| (equal[0], equal.len())).collect();
        let is_full =
            kind.blocks.iter().map(|&(size, _)| size).sum::<usize>() + kind.hole.unwrap_or(0) == self.action.n;
        let cyclic = &subgroups.cyclic_within(subgroup)[1..];
        let mut extra = random.below(3);
        let mut failures = 0;
        while failures < TRIES && order > 1 {
            let uneven: Vec<usize> = (0..left.len()).filter(|&at| !left[at].1.is_multiple_of(order)).collect();
            let has_short_orbits = is_full && self.room[..order].iter().any(|&room| room > 0);
            let chosen = match uneven[..] {
                [] if !has_short_orbits && (extra == 0 || !self.demands_short_edges() && random.below(4) > 0) => break,
                [] => random.below(left.len()),
                _ => uneven[random.below(uneven.len())],
            };
            extra -= usize::from(uneven.is_empty() && extra > 0);
            let (block, count) = &mut left[chosen];
            let images = |stabilizer: usize| order / subgroups.all[stabilizer].order();
            let fitting: Vec<usize> =
                cyclic.iter().copied().filter(|&stabilizer| images(stabilizer) <= *count).collect();
            match fitting.get(random.below(fitting.len())) {
                Some(&stabilizer) if self.add_block(*block, subgroup, stabilizer, random) => {
                    *count -= images(stabilizer)
                }
                _ => failures += 1,
            }
        }
        left.iter().all(|(_, count)| count % order == 0)
            && left.iter().all(|&(block, count)| (0..count / order).all(|_| self.add_block(block, subgroup, 0, random)))
    }

    /// Changes nothing if it fails.
    fn add_block(
        &mut self,
        (size, mark): (usize, Mark),
        subgroup: usize,
        stabilizer: usize,
        random: &mut Random,
    ) -> bool {
        let action = self.action;
        let is_directed = self.claim.graph.is_directed;
        let all = &action.subgroups.all;
        let Some(form) = self.claim.shapes.form(size, mark) else { return false };
        self.steps += 40 + 8 * size as u64;
        let symmetry = match stabilizer {
            0 => Some((0..size).collect()),
            _ => {
                self.steps += if matches!(form, Form::Pattern(_)) { 20 * (size * size) as u64 } else { 40 };
                let periods: Vec<usize> =
                    action.orbits_under(stabilizer).census.iter().map(|&(period, _)| period).collect();
                quotient::symmetry(form, size, is_directed, all[stabilizer].order(), &periods, random)
            }
        };
        let Some(symmetry) = symmetry else { return false };
        let new = |(_, symmetry): &(Mark, Vec<usize>)| Rc::new(BlockQuotient::new(form, symmetry, is_directed));
        let quotient = self.quotients.entry((mark, symmetry)).or_insert_with_key(new).clone();
        let within = all[subgroup].order() / all[stabilizer].order();
        let overall = action.order / all[stabilizer].order();
        let take = |planner: &mut Self, sign: i32| {
            let mut fits = true;
            for period in &quotient.periods {
                planner.room[within * period] -= sign;
                fits &= planner.room[within * period] >= 0;
            }
            if action.is_simple {
                for coverage in quotient.links.iter().map(|link| overall * link.edges) {
                    planner.demanded[coverage] -= sign * coverage as i32;
                    fits &= planner.demanded[coverage] >= 0;
                }
            }
            fits
        };
        if !take(self, 1) {
            take(self, -1);
            return false;
        }
        self.plan.base_blocks.push(BaseBlock { class: self.plan.classes.len(), mark, stabilizer, quotient });
        true
    }
}
