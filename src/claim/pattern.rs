//! A small graph that is given by its edges, and its symmetries.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use super::limits::{MAX_PATTERN, MAX_SYMMETRY_STEPS};
use super::notation::{self, number};
use crate::support::error::{Error, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern {
    /// By positions from 0, with whether each is an arc.
    edges: Vec<(usize, usize, bool)>,
    /// For each position, one symmetry for each other place that it can go to while those before it stay.
    /// A star with 20 leaves has 20! symmetries, and needs 190 here.
    chain: Arc<[Vec<Vec<usize>>]>,
}

impl Pattern {
    pub fn parse(text: &str) -> Result<Self> {
        let position = |word: &str| match number(word) {
            Some(0) | None => Err(Error::invalid("the ends of an edge are positions in the block, counted from 1")),
            Some(position) if position <= MAX_PATTERN as u64 => Ok(position as usize - 1),
            _ => Err(Error::failed(format!("this is past the limit of {MAX_PATTERN} vertices for such a block"))),
        };
        let mut edges = Vec::new();
        for (from, to, is_arc) in notation::edges(text)? {
            let (i, j) = (position(from)?, position(to)?);
            if i == j {
                return Err(Error::invalid(format!("position {from} is joined to itself")));
            }
            edges.push(if is_arc { (i, j, true) } else { (i.min(j), i.max(j), false) });
        }
        edges.sort_unstable_by_key(|&(i, j, is_arc)| (i.max(j), Reverse(i.min(j)), i, is_arc));
        let size = edges.last().map_or(0, |&(i, j, _)| i.max(j) + 1);
        let mut arcs = vec![vec![0; size]; size];
        for &(i, j, is_arc) in &edges {
            arcs[i][j] += 1;
            arcs[j][i] += usize::from(!is_arc);
        }
        if let Some(idle) = (0..size).find(|&at| edges.iter().all(|&(i, j, _)| i != at && j != at)) {
            return Err(Error::invalid(format!("position {} is on no edge", idle + 1)));
        }
        Ok(Self { edges, chain: Symmetries { arcs, steps: 0 }.chain()?.into() })
    }

    pub fn size(&self) -> usize {
        self.chain.len()
    }

    pub fn edges(&self) -> &[(usize, usize, bool)] {
        &self.edges
    }

    /// False only if no colouring with so many colours tells the ends of each edge apart.
    pub fn may_be_coloured(&self, colours: usize) -> bool {
        let mut chosen = Vec::<usize>::new();
        let mut next = 0;
        for _ in 0..100_000 {
            let at = chosen.len();
            let clashes = |&(i, j, _): &(usize, usize, bool)| i.max(j) == at && chosen[i.min(j)] == next;
            if at == self.size() {
                break;
            } else if next == colours {
                match chosen.pop() {
                    Some(last) if at > 1 => next = last + 1,
                    _ => return false,
                }
            } else if self.edges.iter().any(clashes) {
                next += 1;
            } else {
                chosen.push(std::mem::take(&mut next));
            }
        }
        true
    }

    pub fn make_least(&self, block: &mut [u32]) {
        for (position, symmetries) in self.chain.iter().enumerate() {
            let best = symmetries.iter().min_by_key(|symmetry| block[symmetry[position]]);
            if let Some(symmetry) = best.filter(|symmetry| block[symmetry[position]] < block[position]) {
                let moved: Vec<u32> = symmetry.iter().map(|&from| block[from]).collect();
                block.copy_from_slice(&moved);
            }
        }
    }
}

/// The image of each position, for two tables of arcs of one size. `None` too if that would take too long to find.
pub fn isomorphism(one: &[Vec<usize>], other: &[Vec<usize>]) -> Option<Vec<usize>> {
    fn extend(one: &[Vec<usize>], other: &[Vec<usize>], images: &mut Vec<(usize, usize)>, steps: &mut u64) -> bool {
        let is_free = |&at: &usize| images.iter().all(|&(from, _)| from != at);
        let ties = |&at: &usize| images.iter().map(|&(from, _)| one[from][at] + one[at][from]).sum::<usize>();
        let Some(next) = (0..one.len()).filter(is_free).max_by_key(ties) else { return true };
        for target in 0..other.len() {
            *steps += 1;
            let agrees = |&(from, to): &(usize, usize)| {
                to != target && (one[from][next], one[next][from]) == (other[to][target], other[target][to])
            };
            if *steps < MAX_SYMMETRY_STEPS
                && one[next].iter().sum::<usize>() == other[target].iter().sum::<usize>()
                && images.iter().all(agrees)
            {
                images.push((next, target));
                if extend(one, other, images, steps) {
                    return true;
                }
                images.pop();
            }
        }
        false
    }
    let mut images = Vec::new();
    if !extend(one, other, &mut images, &mut 0) {
        return None;
    }
    images.sort_unstable();
    Some(images.into_iter().map(|(_, image)| image).collect())
}

struct Symmetries {
    arcs: Vec<Vec<usize>>,
    steps: u64,
}

impl Symmetries {
    fn chain(&mut self) -> Result<Vec<Vec<Vec<usize>>>> {
        let mut options = self.alike();
        let mut chain = Vec::new();
        for position in 0..options.len() {
            let later = |position: usize| (position + 1..options.len()).collect::<Vec<_>>();
            let mut found = Vec::new();
            for target in members(options[position]).filter(|&target| target != position) {
                found.extend(self.complete(&self.narrowed(&options, position, target), &later(position))?);
            }
            chain.push(found);
            options = self.narrowed(&options, position, position);
        }
        Ok(chain)
    }

    /// For each position, the set of those that counting neighbours cannot tell from it.
    fn alike(&self) -> Vec<u64> {
        let size = self.arcs.len();
        let mut sets = vec![0; size];
        for _ in 0..size {
            let view = |i: usize| {
                let mut seen: Vec<_> = (0..size).map(|j| (self.arcs[i][j], self.arcs[j][i], sets[j])).collect();
                seen.sort_unstable();
                (sets[i], seen)
            };
            let views: Vec<_> = (0..size).map(view).collect();
            sets = views.iter().map(|own| (0..size).filter(|&j| views[j] == *own).map(|j| 1 << j).sum()).collect();
        }
        sets
    }

    /// Where each position may still go once `position` goes to `target`.
    fn narrowed(&self, options: &[u64], position: usize, target: usize) -> Vec<u64> {
        let fits = |i: usize, j: usize| {
            (i == position) == (j == target)
                && (self.arcs[position][i], self.arcs[i][position]) == (self.arcs[target][j], self.arcs[j][target])
        };
        let narrow = |(i, &set): (usize, &u64)| members(set).filter(|&j| fits(i, j)).map(|j| 1 << j).sum();
        options.iter().enumerate().map(narrow).collect()
    }

    fn complete(&mut self, options: &[u64], open: &[usize]) -> Result<Option<Vec<usize>>> {
        self.steps += 1;
        if self.steps > MAX_SYMMETRY_STEPS {
            return Err(Error::failed("the search for this block's symmetries is past its limit"));
        }
        let Some(&position) = open.iter().min_by_key(|&&position| options[position].count_ones()) else {
            return Ok(options.iter().map(|&set| members(set).next()).collect());
        };
        let rest: Vec<usize> = open.iter().copied().filter(|&other| other != position).collect();
        for target in members(options[position]) {
            if let Some(symmetry) = self.complete(&self.narrowed(options, position, target), &rest)? {
                return Ok(Some(symmetry));
            }
        }
        Ok(None)
    }
}

fn members(set: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell =
            |&(i, j, is_arc): &(usize, usize, bool)| format!("{}{}{}", i + 1, if is_arc { '>' } else { '-' }, j + 1);
        f.write_str(&self.edges.iter().map(spell).collect::<Vec<_>>().join(" "))
    }
}
