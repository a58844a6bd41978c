//! Looks for one solution under one action, with restarts.
//!
//! Most actions fail for their short orbits, which are few. So those are listed first, and the rows that no full orbits
//! could fill are covered from them. Only then are the full orbits listed, and only for what is left. While there would be
//! too many, one is placed at random.

use super::columns::ColumnList;
use super::intersections::Intersections;
use super::matrix::{Column, Matrix, Remainder};
use super::shapes::Block;
use crate::support::numbers::gcd;
use crate::support::random::Random;

/// The steps of the shortest run between two restarts.
const SHORTEST_RUN: u64 = 100_000;
const PROBES: usize = 12;

/// A base block, with its shape and the length of its orbit.
pub type BaseOrbit = (Block, usize, usize);

pub enum Catch {
    Found(Vec<BaseOrbit>),
    /// Nothing is left to try. That is no proof, since columns with equal entries were taken for one.
    Dead,
    /// With the fewest edges that were left, if it came as far as the full orbits.
    Open(Option<usize>),
}

struct Hunt<'a, const W: usize> {
    list: ColumnList<'a, W>,
    random: Random,
    chosen: Vec<BaseOrbit>,
    /// The most steps for one choice of short orbits.
    longest: u64,
    fewest_edges: Option<usize>,
    /// Whether this run has passed over some of the tree.
    has_skipped: bool,
}

/// Gives the steps that it took too.
pub fn hunt(matrix: &Matrix, budget: u64, seed: u64, is_called_off: &dyn Fn() -> bool) -> (Catch, u64) {
    fn with<const W: usize>(matrix: &Matrix, budget: u64, seed: u64, is_called_off: &dyn Fn() -> bool) -> (Catch, u64) {
        let mut list = ColumnList::<W>::new(matrix, budget);
        list.intersections = Intersections::of(matrix.design);
        let random = Random::new(seed);
        let mut hunt =
            Hunt { list, random, chosen: Vec::new(), longest: budget / 4, fewest_edges: None, has_skipped: false };
        (hunt.run(budget, is_called_off), hunt.list.steps)
    }
    match matrix.words {
        1 => with::<1>(matrix, budget, seed, is_called_off),
        2 => with::<2>(matrix, budget, seed, is_called_off),
        3 | 4 => with::<4>(matrix, budget, seed, is_called_off),
        _ => with::<8>(matrix, budget, seed, is_called_off),
    }
}

impl<const W: usize> Hunt<'_, W> {
    fn run(&mut self, budget: u64, is_called_off: &dyn Fn() -> bool) -> Catch {
        let matrix = self.list.matrix;
        if !self.list_short_orbits() {
            return if self.list.is_stopped() { Catch::Open(None) } else { Catch::Dead };
        }
        // With repeated edges the short orbits decide less, so it pays to list the full ones just once.
        let mut lacks_full_orbits = matrix.group_order() <= matrix.design.blocks() || matrix.design.shapes.len() > 1;
        if lacks_full_orbits && matrix.width > 1 && budget > 200 * SHORTEST_RUN {
            let short = self.list.columns.len();
            self.list.until = self.list.steps.midpoint(budget);
            self.list.add_full_orbits(&matrix.whole());
            lacks_full_orbits = self.list.is_stopped();
            if lacks_full_orbits {
                self.list.columns.truncate(short);
                self.list.bases.truncate(short);
            }
        }
        let listed = self.list.columns.len();
        let mut length = budget.saturating_sub(self.list.steps) / 3;
        while self.list.steps < budget && !is_called_off() {
            self.list.until = self.list.steps + length;
            self.has_skipped = false;
            if self.cover(&matrix.whole(), 0, lacks_full_orbits) {
                return Catch::Found(std::mem::take(&mut self.chosen));
            }
            if !self.list.is_stopped() && !self.has_skipped {
                return Catch::Dead;
            }
            self.list.columns.truncate(listed);
            self.list.steps += 200;
            let share = self.random.fraction();
            length = between(SHORTEST_RUN, budget.saturating_sub(self.list.steps), share);
        }
        Catch::Open(self.fewest_edges)
    }

    /// False if it is stopped, or sees that there is no solution.
    fn list_short_orbits(&mut self) -> bool {
        let matrix = self.list.matrix;
        let classes = &matrix.lattice.classes;
        let design = matrix.design;
        let blocks = if design.shapes.len() == 1 { design.blocks() } else { design.edges };
        let mut covered = [0; W];
        let mut lengths = 0;
        for class in (1..classes.len()).rev().take_while(|&class| matrix.group_order() / classes[class].order <= blocks)
        {
            // The stabilizer of an edge permutes the blocks that have it, so theirs are at most λ times smaller.
            let is_lost = |row: usize| {
                let own = &matrix.rows[row];
                own.weight as u64 > own.demand * classes[class].order as u64 && matrix.entry(&covered, row) == 0
            };
            let to_come =
                classes[..=class].iter().map(|own| matrix.group_order() / own.order).filter(|&length| length <= blocks);
            let divisor = to_come.fold(lengths, |divisor, length| gcd(divisor, length as u64));
            if (1..matrix.rows.len()).any(is_lost) || !(blocks as u64).is_multiple_of(divisor) {
                return false;
            }
            let before = self.list.columns.len();
            self.list.add_short_orbits(class);
            self.list.steps += (2 * matrix.rows.len() + 10 * class) as u64;
            for column in &self.list.columns[before..] {
                covered = std::array::from_fn(|word| covered[word] | column.entries[word]);
                lengths = gcd(lengths, column.length.into());
            }
            if self.list.is_stopped() {
                return false;
            }
        }
        true
    }

    /// Whether the degrees that are left can be shared among the blocks that are left, or with `by_full_orbits` among
    /// full orbits of them.
    fn degrees_allow(&mut self, left: &Remainder<W>, by_full_orbits: bool) -> bool {
        let matrix = self.list.matrix;
        let design = matrix.design;
        if design.roles.is_empty() || design.roles.len() == 1 && !by_full_orbits {
            return true;
        }
        let mut degrees = vec![0; matrix.orbit_lengths.len()];
        for (position, row) in matrix.rows.iter().enumerate().skip(1) {
            let edges = matrix.entry(&left.demands, position) as usize * row.length;
            degrees[matrix.orbit_of[row.ends.0]] += edges;
            degrees[matrix.orbit_of[row.ends.1]] += edges;
        }
        self.list.steps += 20 + 2 * matrix.rows.len() as u64;
        let blocks = left.edges / design.shapes[0].edges.len();
        design.roles.iter().all(|role| {
            let mut least = 0;
            let mut most = 0;
            for (&degree, &length) in degrees.iter().zip(&matrix.orbit_lengths) {
                let unit = if by_full_orbits { matrix.group_order() } else { length };
                if degree % unit != 0 {
                    return false;
                }
                let Some(times) = role.times[degree / unit] else { return false };
                least += times.0 * unit;
                most += times.1 * unit;
            }
            (least..=most).contains(&(role.positions * blocks))
        })
    }

    /// The rows whose demands no full orbits can make up, as a support.
    fn uneven_rows(&mut self, left: &Remainder<W>) -> [u64; W] {
        let matrix = self.list.matrix;
        let mut uneven = [0; W];
        for (position, row) in matrix.rows.iter().enumerate().filter(|(_, row)| row.weight > 1) {
            if !matrix.entry(&left.demands, position).is_multiple_of(row.weight as u64) {
                uneven[row.word] |= 1 << row.shift;
            }
        }
        self.list.steps += matrix.rows.len() as u64;
        matrix.support(&uneven)
    }

    /// The edges of a full orbit, or what those of all shapes are multiples of.
    fn full_orbit(&self) -> usize {
        let shapes = &self.list.matrix.design.shapes;
        self.list.matrix.group_order()
            * shapes.iter().fold(0, |divisor, shape| gcd(divisor, shape.edges.len() as u64)) as usize
    }

    /// Algorithm X, on the columns from `start` on. If they lack the full orbits, it covers just what needs short ones.
    fn cover(&mut self, left: &Remainder<W>, start: usize, lacks_full_orbits: bool) -> bool {
        let matrix = self.list.matrix;
        let end = self.list.columns.len();
        if left.edges == 0 {
            return matrix.is_done(left);
        }
        if self.list.is_stopped() || (lacks_full_orbits || end - start > 30) && !self.degrees_allow(left, false) {
            return false;
        }
        let lacks_full_orbits = lacks_full_orbits && left.edges >= self.full_orbit();
        let among = if lacks_full_orbits { self.uneven_rows(left) } else { matrix.support(&left.demands) };
        if !lacks_full_orbits {
            self.fewest_edges = Some(self.fewest_edges.map_or(left.edges, |fewest| fewest.min(left.edges)));
        }
        self.list.steps += (15 + (end - start) * W / 2) as u64;
        let mut choices = end;
        if among != [0; W] {
            let Some(row) = matrix.scarcest(&self.list.columns[start..], among) else { return false };
            self.list.steps += (40 + (end - start) * (W + 2)) as u64;
            choices = start;
            for position in start..end {
                if matrix.entry(&self.list.columns[position].entries, row) > 0 {
                    self.list.columns.swap(position, choices);
                    choices += 1;
                }
            }
        } else if left.edges.is_multiple_of(self.full_orbit()) && self.degrees_allow(left, true) {
            // Now and then it takes more short orbits than are needed.
            if start == end || left.edges <= 3 * self.full_orbit() || self.random.below(4) > 0 {
                return self.finish(left, start);
            }
            self.has_skipped = true;
        } else if !self.can_make_up(left, start) {
            return false;
        }
        for position in start..choices {
            self.list.columns.swap(position, position + self.random.below(choices - position));
            let column = self.list.columns[position];
            let rest = matrix.without(left, &column);
            let first = if matrix.width == 1 && among != [0; W] { choices } else { position };
            matrix.append_fitting(&mut self.list.columns, first..end, &rest);
            self.list.steps += (15 + (end - first) * (W + 2) / 4) as u64;
            let ColumnList { intersections, bases, columns, steps, .. } = &mut self.list;
            if let Some(intersections) = intersections
                && columns.len() > end
            {
                *steps += intersections.keep_those_that_meet(matrix, bases, columns, &column, end);
            }
            if self.cover(&rest, end, lacks_full_orbits) {
                self.choose(&column);
                return true;
            }
            self.list.columns.truncate(end);
            if self.list.is_stopped() {
                break;
            }
        }
        false
    }

    fn choose(&mut self, column: &Column<W>) {
        self.chosen.push((self.list.bases[column.base as usize], column.shape.into(), column.length.into()));
    }

    /// Whether short and full orbits could add up to the edges that are left.
    fn can_make_up(&self, left: &Remainder<W>, start: usize) -> bool {
        let shapes = &self.list.matrix.design.shapes;
        let mut divisor = self.full_orbit() as u64;
        for column in &self.list.columns[start..] {
            if (left.edges as u64).is_multiple_of(divisor) {
                break;
            }
            divisor = gcd(divisor, (column.length as usize * shapes[column.shape as usize].edges.len()) as u64);
        }
        (left.edges as u64).is_multiple_of(divisor)
    }

    /// Covers the rest with full orbits, and with the short ones from `start` on.
    fn finish(&mut self, left: &Remainder<W>, start: usize) -> bool {
        let matrix = self.list.matrix;
        let end = self.list.columns.len();
        let bases = self.list.bases.len();
        let until = self.list.until;
        let share = self.random.fraction();
        let length = between(SHORTEST_RUN, self.longest, share * share);
        let share = self.random.fraction();
        let most_columns = length as f64 / between(100, 2000, share) as f64;
        let mut left = *left;
        let mut placed = Vec::new();
        let mut is_stuck = false;
        while left.edges >= 2 * self.full_orbit() {
            let mut open = self.list.open_rows(&left);
            let estimate = self.estimate(&open);
            let can_try_all = estimate * 200.0 < until.saturating_sub(self.list.steps) as f64;
            if estimate < most_columns || placed.is_empty() && can_try_all && left.edges <= 3 * self.full_orbit() {
                break;
            }
            // The edges at the shortest orbits of vertices are the hardest to cover late.
            let shortest = |row: &usize| {
                let (u, v) = matrix.rows[*row].ends;
                matrix.orbit_lengths[matrix.orbit_of[u]].min(matrix.orbit_lengths[matrix.orbit_of[v]])
            };
            let least = open.iter().map(shortest).min();
            open.retain(|row| Some(shortest(row)) == least);
            let Some((column, block)) = (0..60).find_map(|_| self.random_orbit(&left, &open)) else {
                is_stuck = !placed.is_empty();
                break;
            };
            left = matrix.without(&left, &column);
            placed.push((block, column.shape.into(), column.length.into()));
        }
        if !placed.is_empty() {
            self.list.until = until.min(self.list.steps + length);
        }
        if !is_stuck {
            matrix.append_fitting(&mut self.list.columns, start..end, &left);
            self.list.steps += (end - start) as u64;
            self.list.add_full_orbits(&left);
            if self.cover(&left, end, false) {
                self.chosen.append(&mut placed);
                return true;
            }
        }
        // A random choice ends the run, so that the next one takes other short orbits too.
        self.list.until = if placed.is_empty() { self.list.until } else { 0 };
        self.list.columns.truncate(end);
        self.list.bases.truncate(bases);
        false
    }

    /// About how many full orbits fit.
    fn estimate(&mut self, open: &[usize]) -> f64 {
        let shapes = &self.list.matrix.design.shapes;
        let mut sum = 0.0;
        for _ in 0..PROBES.min(open.len() * PROBES) {
            let shape = self.random.below(shapes.len());
            let row = self.random.pick(open);
            if let Some((_, blocks)) = self.list.probe(shape, row, &mut self.random) {
                sum += blocks / shapes[shape].edges.len() as f64;
            }
        }
        sum * (open.len() * shapes.len()) as f64 / PROBES as f64
    }

    fn random_orbit(&mut self, left: &Remainder<W>, open: &[usize]) -> Option<(Column<W>, Block)> {
        let matrix = self.list.matrix;
        let shape = self.random.below(matrix.design.shapes.len());
        let row = self.random.pick(open);
        let (block, _) = self.list.probe(shape, row, &mut self.random)?;
        let column = self.list.column(shape, &block, 1)?;
        let is_counted_out = left.blocks[shape] < matrix.group_order();
        (!is_counted_out && self.degrees_allow(&matrix.without(left, &column), true)).then_some((column, block))
    }
}

/// So that each scale between the two gets the same share of the draws.
fn between(least: u64, most: u64, share: f64) -> u64 {
    (least as f64 * libm::pow((most as f64 / least as f64).max(1.0), share)) as u64
}
