//! Tries everything, where a claim is small. It finds a decomposition, or writes down why there is none.
//!
//! This is Knuth's Algorithm X with isomorph rejection. It branches on the edge that the fewest orbits of blocks can cover,
//! and of each orbit under the symmetries of what is left it tries one block. Its *units* are the parallel classes, or the
//! blocks where the claim has no classes.

mod symmetries;
mod units;

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels;
use super::strategy::{Progress, Settled, Strategy, as_bug, checked};
use crate::check::Blocks;
use crate::claim::{Claim, Mark};
use crate::decomposition::Refutation;
use crate::support::error::{ErrorKind, Result};
use units::{Mask, Units, positions};

const MAX_VERTICES: u64 = 24;
const MAX_EDGES: u64 = 600;
/// Both are well within what the checker takes.
const MAX_STEPS: u64 = 60_000_000;
const MAX_TEXT: usize = 16 << 20;
/// Among fewer possible units, symmetries save less than they cost.
const WORTH_SYMMETRY: usize = 12;

pub struct Exhaustive<'a> {
    pub claim: &'a Claim,
}

impl Strategy for Exhaustive<'_> {
    fn run(&mut self, steps: u64, _: Progress) -> Result<Option<Settled>> {
        // What has no decomposition at all has none with a group.
        let bare = Claim { group: None, ..self.claim.clone() };
        if let Some(refutation) = by_roles(&bare) {
            return Ok(Some(Settled::Refuted(refutation)));
        }
        let settled = settle(&bare, steps)?;
        Ok(settled.filter(|settled| self.claim.group.is_none() || matches!(settled, Settled::Refuted(_))))
    }
}

/// A refutation that counts how often the vertices take some degree in the blocks.
fn by_roles(claim: &Claim) -> Option<Refutation> {
    let most = 2 * claim.shapes.all()[0].pattern().map_or(1, |pattern| pattern.size());
    let is_small = claim.graph.order() <= 100 && claim.graph.copies <= 4;
    if !is_small {
        return None;
    }
    (1..=most).find_map(|degree| Refutation::of_argument(claim, &format!("roles {degree}")).ok())
}

/// `None` if there is too much to try. The claim has no group.
fn settle(claim: &Claim, steps: u64) -> Result<Option<Settled>> {
    if claim.graph.order() > MAX_VERTICES || claim.graph.edges() > MAX_EDGES || claim.graph.excess != 0 {
        return Ok(None);
    }
    let Some(units) = Units::of(claim, steps) else { return Ok(None) };
    let most_steps = steps.min(MAX_STEPS);
    let left = units.pairs.iter().map(|&(.., copies)| copies).collect();
    let used = vec![0; units.counts.len()];
    let chosen = Vec::new();
    let text = String::new();
    let mut search = Backtrack { claim, units: &units, left, used, chosen, text, steps: 0, most_steps };
    let settled = match search.node(&Vec::from_iter(0..units.all.len())) {
        Ok(()) => Refutation::of_argument(claim, &search.text).map(Settled::Refuted),
        Err(Stop::TooLong) => return Ok(None),
        Err(Stop::Found) => {
            return Ok(Some(Settled::Found(checked(claim, labels::of_places(claim)?, search.blocks())?)));
        }
    };
    match settled {
        Err(error) if error.kind() == ErrorKind::Invalid => Err(as_bug(error)),
        // Otherwise it is past the checker's limits.
        settled => Ok(settled.ok()),
    }
}

enum Stop {
    Found,
    TooLong,
}

struct Backtrack<'a> {
    claim: &'a Claim,
    units: &'a Units,
    /// The edges that each pair has left, and how many there are so far of what the claim counts.
    left: Vec<u64>,
    used: Vec<u64>,
    chosen: Vec<usize>,
    text: String,
    steps: u64,
    most_steps: u64,
}

fn spell<T: ToString>(numbers: &[T]) -> String {
    numbers.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

impl Backtrack<'_> {
    fn blocks(&self) -> Blocks {
        let mut blocks = Blocks::default();
        for &unit in &self.chosen {
            for (mark, vertices) in &self.units.all[unit].blocks {
                blocks.push(*mark, vertices);
            }
            if self.claim.factors.is_some() {
                blocks.end_class();
            }
        }
        blocks
    }

    fn choose(&mut self, unit: usize, change: i64) {
        let unit = &self.units.all[unit];
        for pair in positions(unit.pairs).chain(positions(unit.doubled)) {
            self.left[pair] = self.left[pair].wrapping_add_signed(-change);
        }
        for &count in &unit.counted {
            self.used[count] = self.used[count].wrapping_add_signed(change);
        }
    }

    fn pairs_with(&self, edges: u64) -> Mask {
        (0..self.left.len()).filter(|&pair| self.left[pair] >= edges).map(|pair| 1 << pair).sum()
    }

    /// Writes the argument that what is left has no decomposition.
    fn node(&mut self, before: &[usize]) -> Result<(), Stop> {
        self.steps += before.len() as u64 + 50;
        if self.steps > self.most_steps || self.text.len() > MAX_TEXT {
            return Err(Stop::TooLong);
        }
        let units = self.units;
        let open = self.pairs_with(1);
        let twice = self.pairs_with(2);
        if open == 0 {
            self.text += "counts\n";
            let is_met = |(count, used): (&Option<u64>, &u64)| count.is_none_or(|count| count == *used);
            return if units.counts.iter().zip(&self.used).all(is_met) { Err(Stop::Found) } else { Ok(()) };
        }
        let fits = |unit: &usize| {
            let unit = &units.all[*unit];
            let has_room = |same: &[usize]| {
                units.counts[same[0]].is_none_or(|most| self.used[same[0]] + same.len() as u64 <= most)
            };
            unit.pairs & !open == 0 && unit.doubled & !twice == 0 && unit.counted.chunk_by(|a, b| a == b).all(has_room)
        };
        let mut possible: Vec<usize> = before.iter().copied().filter(fits).collect();
        let symmetries = if possible.len() >= WORTH_SYMMETRY { self.symmetries() } else { Vec::new() };
        let orbit_of = self.orbits(&possible, &symmetries);
        let orbit = |unit: usize| orbit_of.get(&unit).copied().unwrap_or(unit);
        let mut reach: FxHashMap<usize, Mask> = FxHashMap::default();
        for &unit in &possible {
            *reach.entry(orbit(unit)).or_default() |= units.all[unit].pairs;
        }
        let mut ways = [0; Mask::BITS as usize];
        for pair in reach.values().copied().flat_map(positions) {
            ways[pair] += 1;
        }
        let pair = positions(open).min_by_key(|&pair| ways[pair]).unwrap_or(0);
        self.text += &format!("edge {} {}\n", units.pairs[pair].0, units.pairs[pair].1);
        if ways[pair] > 0 {
            for symmetry in symmetries.iter() {
                self.text += &format!("symmetry {}\n", spell(symmetry));
            }
        }
        while let Some(&unit) = possible.iter().find(|&&unit| units.all[unit].pairs >> pair & 1 == 1) {
            let spell_block =
                |(mark, own): &(Mark, Vec<u32>)| self.claim.shapes.spell_mark(own.len(), *mark) + &spell(own);
            let blocks: Vec<String> = units.all[unit].blocks.iter().map(spell_block).collect();
            self.text += &format!("case {}\n", blocks.join(" | "));
            self.choose(unit, 1);
            self.chosen.push(unit);
            self.node(&possible)?;
            self.chosen.pop();
            self.choose(unit, -1);
            possible.retain(|&other| orbit(other) != orbit(unit));
        }
        self.text += "end\n";
        Ok(())
    }

    /// Those of what is left. For a frame they keep the parts too.
    fn symmetries(&mut self) -> Vec<Vec<usize>> {
        let order = self.units.bits.len();
        let left = |&bit: &Mask| if bit == 0 { 0 } else { 2 * self.left[bit.trailing_zeros() as usize] };
        let mut matrix: Vec<Vec<u64>> = self.units.bits.iter().map(|row| row.iter().map(left).collect()).collect();
        let is_frame = self.claim.factors.as_ref().is_some_and(|factors| factors.has_frame());
        if is_frame {
            for hole in self.claim.graph.frame_holes().into_iter() {
                for (u, v) in hole.clone().flat_map(|u| hole.clone().map(move |v| (u, v))) {
                    matrix[u as usize][v as usize] += 1;
                }
            }
        }
        self.steps += (4 * order * order) as u64;
        symmetries::generators(&matrix)
    }

    /// The first unit of its orbit, for each that has one with others.
    fn orbits(&mut self, possible: &[usize], symmetries: &[Vec<usize>]) -> FxHashMap<usize, usize> {
        let units = self.units;
        let mut orbit_of = FxHashMap::default();
        let mut seen = FxHashSet::default();
        if !symmetries.is_empty() {
            for &first in possible.iter() {
                let mut waiting = Vec::from_iter(seen.insert(first).then_some(first));
                while let Some(unit) = waiting.pop() {
                    orbit_of.insert(unit, first);
                    self.steps += 10 * symmetries.len() as u64;
                    for images in symmetries {
                        let moved = |pair: usize| {
                            units.bits[images[units.pairs[pair].0 as usize]][images[units.pairs[pair].1 as usize]]
                        };
                        let own = &units.all[unit];
                        let [pairs, doubled] = [own.pairs, own.doubled].map(|mask| positions(mask).map(moved).sum());
                        let key = (pairs, doubled, own.kinds());
                        waiting.extend(units.by_pairs.get(&key).filter(|&&image| seen.insert(image)));
                    }
                }
            }
        }
        orbit_of
    }
}
