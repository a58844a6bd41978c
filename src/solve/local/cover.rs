//! Finishes a search by exact cover: some base blocks are taken out, every way to place one of them in what is left is
//! listed, and a choice among those is sought that fills it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::model::Model;
use crate::support::random::Random;

/// A set of open orbits of edges and of open vertices of classes.
type OpenSet = u128;
const MAX_OPTIONS: usize = 30_000;

/// Pieces that could change places.
struct Interchangeable {
    base_blocks: Vec<usize>,
    left: usize,
}

#[derive(Clone, Copy)]
struct Placing {
    mask: OpenSet,
    sort: u32,
    /// Where its vertices are in `Cover::vertices`.
    start: u32,
}

pub enum CoverOutcome {
    Found,
    /// The base blocks that were left in place are in no solution.
    Exhausted,
    TooLarge,
}

pub struct Cover<'a> {
    model: &'a Model<'a>,
    has_classes: bool,
    /// The bit of each orbit of edges, and of each vertex of a class. What is taken has none.
    edge_bits: Vec<OpenSet>,
    slot_bits: Vec<OpenSet>,
    sorts: Vec<Interchangeable>,
    vertices: Vec<u32>,
    options: Vec<Placing>,
    seen: FxHashSet<OpenSet>,
    chosen: Vec<Placing>,
    pub steps: u64,
    until: u64,
}

/// Whether a base block is small enough for all its placings to be listed.
pub fn can_list(model: &Model, base_block: usize) -> bool {
    let (unknowns, links) = &model.spans[base_block];
    unknowns.len() <= 7 || links.len() >= 2 * unknowns.len()
}

impl<'a> Cover<'a> {
    pub fn new(model: &'a Model<'a>, has_classes: bool) -> Self {
        let edge_bits = Vec::new();
        let slot_bits = Vec::new();
        let seen = FxHashSet::default();
        let sorts = Vec::new();
        let vertices = Vec::new();
        let options = Vec::new();
        let chosen = Vec::new();
        Self { model, has_classes, edge_bits, slot_bits, sorts, vertices, options, seen, chosen, steps: 0, until: 0 }
    }

    /// The base blocks that are not `open` must be in no conflict. If it finds a solution, `values` has it.
    pub fn run(&mut self, values: &mut [u32], is_open: &[bool], allowed: u64, random: &mut Random) -> CoverOutcome {
        self.until = self.steps + allowed;
        let Some(needed) = self.number_the_open(values, is_open) else { return CoverOutcome::TooLarge };
        self.sort_blocks(is_open);
        self.vertices.clear();
        self.options.clear();
        self.chosen.clear();
        for sort in 0..self.sorts.len() {
            let base_block = self.sorts[sort].base_blocks[0];
            let before = self.options.len();
            self.seen.clear();
            let lister = Lister::new(self, base_block);
            if !self.list(&lister, sort, &mut Vec::new(), 0) {
                return CoverOutcome::TooLarge;
            }
            if self.options.len() == before {
                return CoverOutcome::Exhausted;
            }
        }
        let count = self.options.len();
        self.options.rotate_left(random.below(count));
        if !self.search(0, needed) {
            return if self.steps < self.until { CoverOutcome::Exhausted } else { CoverOutcome::TooLarge };
        }
        for choice in &self.chosen {
            let unknowns = self.model.spans[self.sorts[choice.sort as usize].base_blocks.pop().unwrap_or(0)].0.clone();
            let own = &self.vertices[choice.start as usize..][..unknowns.len()];
            values[unknowns].copy_from_slice(own);
        }
        CoverOutcome::Found
    }

    /// Gives the bits that a solution must have, or `None` if a mask is too short.
    fn number_the_open(&mut self, values: &[u32], is_open: &[bool]) -> Option<OpenSet> {
        let model = self.model;
        let n = self.model.action.n;
        self.edge_bits = model.action.edge_orbits.iter().map(|orbit| OpenSet::from(orbit.demanded > 0)).collect();
        self.slot_bits = vec![0; if self.has_classes { model.plan.classes.len() * n } else { 0 }];
        self.steps += (8 * model.links.len() + 2 * self.slot_bits.len() + 300) as u64;
        let mut waiting = vec![0; model.plan.classes.len()];
        for (base_block, (unknowns, _)) in
            model.spans.iter().enumerate().filter(|&(base_block, _)| self.has_classes && is_open[base_block])
        {
            let class = model.plan.base_blocks[base_block].class;
            waiting[class] += unknowns.len();
            for &vertex in unknowns.clone().flat_map(|unknown| &model.domains[model.unknowns[unknown].domain]) {
                self.slot_bits[class * n + model.slots(class)[vertex as usize] as usize] = 1;
            }
        }
        for (base_block, (unknowns, links)) in
            model.spans.iter().enumerate().filter(|&(base_block, _)| !is_open[base_block])
        {
            let class = model.plan.base_blocks[base_block].class;
            for link in &model.links[links.clone()] {
                self.edge_bits[model.edge_orbit(link, values[link.a], values[link.b]) as usize] = 0;
            }
            let in_classes = if self.has_classes { unknowns.clone() } else { 0..0 };
            for unknown in in_classes {
                self.slot_bits[class * n + model.slots(class)[values[unknown] as usize] as usize] = 0;
            }
        }
        let mut next = 0..OpenSet::BITS;
        let mut needed = 0;
        for bit in self.edge_bits.iter_mut().filter(|bit| **bit != 0) {
            *bit = 1 << next.next()?;
            needed |= *bit;
        }
        for (slots, waiting) in self.slot_bits.chunks_mut(n).zip(waiting) {
            let mut own: OpenSet = 0;
            for bit in slots.iter_mut().filter(|bit| **bit != 0) {
                *bit = 1 << next.next()?;
                own |= *bit;
            }
            needed |= if own.count_ones() as usize == waiting { own } else { 0 };
        }
        Some(needed)
    }

    fn sort_blocks(&mut self, is_open: &[bool]) {
        let base_blocks = &self.model.plan.base_blocks;
        self.sorts.clear();
        for (position, base_block) in base_blocks.iter().enumerate().filter(|&(position, _)| is_open[position]) {
            let is_alike = |sort: &&mut Interchangeable| {
                let other = &base_blocks[sort.base_blocks[0]];
                (other.class == base_block.class || !self.has_classes)
                    && other.stabilizer == base_block.stabilizer
                    && Rc::ptr_eq(&other.quotient, &base_block.quotient)
            };
            match self.sorts.iter_mut().find(is_alike) {
                Some(sort) => {
                    sort.base_blocks.push(position);
                    sort.left += 1;
                }
                None => self.sorts.push(Interchangeable { base_blocks: vec![position], left: 1 }),
            }
        }
    }

    /// Adds every way to complete a base block of which some vertices are `placed`. False if there are too many.
    fn list(&mut self, lister: &Lister, sort: usize, placed: &mut Vec<u32>, mask: OpenSet) -> bool {
        let Some(level) = lister.levels.get(placed.len()) else {
            if self.seen.insert(mask) {
                self.options.push(Placing { mask, sort: sort as u32, start: self.vertices.len() as u32 });
                self.vertices.extend_from_slice(placed);
            }
            self.steps += 30;
            return self.options.len() < MAX_OPTIONS;
        };
        let least = level.above.map_or(0, |earlier| placed[earlier] + 1);
        let candidates = &level.candidates[level.candidates.partition_point(|&(vertex, _)| vertex < least)..];
        self.steps += 10 + 3 * candidates.len() as u64;
        'candidates: for &(vertex, slot) in candidates {
            let mut with = mask | slot;
            for &(link, a, b) in &level.links {
                let value = |end: usize| placed.get(end).copied().unwrap_or(vertex);
                let bit = self.edge_bits[self.model.edge_orbit(&self.model.links[link], value(a), value(b)) as usize];
                if bit & !with == 0 {
                    continue 'candidates;
                }
                with |= bit;
            }
            let is_taken = |&other: &u32| lister.slots[other as usize] == lister.slots[vertex as usize];
            if mask & slot != 0 || placed.iter().any(is_taken) {
                continue;
            }
            placed.push(vertex);
            let goes_on = self.list(lister, sort, placed, with) && self.steps < self.until;
            placed.pop();
            if !goes_on {
                return false;
            }
        }
        true
    }

    /// The options from `start` on are those that still fit. It branches on the bit that the fewest of them have.
    fn search(&mut self, start: usize, needed: OpenSet) -> bool {
        if needed == 0 {
            return self.sorts.iter().all(|sort| sort.left == 0);
        }
        let end = self.options.len();
        self.steps += 20 + 2 * (end - start) as u64;
        if self.options[start..].iter().fold(0, |all, option| all | option.mask) & needed != needed {
            return false;
        }
        let bit = rarest(&self.options[start..], needed);
        self.steps += 8 * (end - start) as u64;
        for position in start..end {
            let choice = self.options[position];
            if choice.mask & bit == 0 || self.steps >= self.until {
                continue;
            }
            self.sorts[choice.sort as usize].left -= 1;
            let spent = if self.sorts[choice.sort as usize].left == 0 { choice.sort } else { u32::MAX };
            for other in start..end {
                let other = self.options[other];
                if other.mask & choice.mask == 0 && other.sort != spent {
                    self.options.push(other);
                }
            }
            self.steps += 2 * (end - start) as u64;
            self.chosen.push(choice);
            if self.search(end, needed & !choice.mask) {
                return true;
            }
            self.chosen.pop();
            self.options.truncate(end);
            self.sorts[choice.sort as usize].left += 1;
        }
        false
    }
}

/// All the bits are counted at once, with a mask for each binary digit of the counts.
fn rarest(options: &[Placing], among: OpenSet) -> OpenSet {
    let mut digits = [0 as OpenSet; 16];
    for option in options {
        let mut carry = option.mask;
        for digit in &mut digits {
            (*digit, carry) = (*digit ^ carry, *digit & carry);
            if carry == 0 {
                break;
            }
        }
    }
    let fewest = digits.iter().rev().fold(among, |left, digit| if left & !digit != 0 { left & !digit } else { left });
    fewest & fewest.wrapping_neg()
}

/// What must be looked at as each unknown of a base block gets its vertex.
struct Lister<'a> {
    levels: Vec<Depth>,
    slots: &'a [u32],
}

struct Depth {
    /// Each vertex with the bit that it takes in its class.
    candidates: Vec<(u32, OpenSet)>,
    /// The links back to earlier unknowns, with their ends as levels.
    links: Vec<(usize, usize, usize)>,
    /// An earlier level with a lesser vertex, so that a block is not met in all its spellings.
    above: Option<usize>,
}

impl<'a> Lister<'a> {
    fn new(cover: &Cover<'a>, position: usize) -> Self {
        let model = cover.model;
        let base_block = &cover.model.plan.base_blocks[position];
        let action = model.action;
        let (unknowns, links) = model.spans[position].clone();
        let slots = model.slots(base_block.class);
        let is_free = base_block.stabilizer == 0;
        let is_cycle = is_free && base_block.quotient.is_cycle;
        let level = |unknown: usize| {
            let depth = unknown - unknowns.start;
            let bit = |vertex: u32| {
                if cover.has_classes {
                    Some(cover.slot_bits[base_block.class * action.n + slots[vertex as usize] as usize])
                        .filter(|&bit| bit != 0)
                } else {
                    Some(0)
                }
            };
            // Any image of a base block would do as well, so its first vertex may be the least of its orbit.
            let is_least = |vertex: u32| {
                if cover.has_classes {
                    slots[vertex as usize] == vertex
                } else {
                    action.orbits[action.orbit_of[vertex as usize] as usize].start == vertex as usize
                }
            };
            let domain = model.domains[model.unknowns[unknown].domain].iter().copied();
            let candidates = domain.filter(|&vertex| depth > 0 || !is_free || is_least(vertex));
            let ends = |link: usize| (link, model.links[link].a - unknowns.start, model.links[link].b - unknowns.start);
            Depth {
                candidates: candidates.filter_map(|vertex| Some((vertex, bit(vertex)?))).collect(),
                links: links.clone().map(ends).filter(|&(_, a, b)| a.max(b) == depth).collect(),
                above: match depth {
                    0 => None,
                    _ if is_free && base_block.quotient.is_clique => Some(depth - 1),
                    _ if is_cycle && depth > 1 && unknown + 1 == unknowns.end && !action.is_directed() => Some(1),
                    _ => is_cycle.then_some(0),
                },
            }
        };
        Self { levels: unknowns.clone().map(level).collect(), slots }
    }
}
