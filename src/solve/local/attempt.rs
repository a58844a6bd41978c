//! Some work under one group: plans are drawn, and each gets a search that is as long as it deserves.

use super::action::Action;
use super::constraints::{self, OrbitMatrix};
use super::cover::{self, Cover, CoverOutcome};
use super::exchange::Exchange;
use super::model::{Model, Unknown};
use super::plan::Planner;
use super::walk::{Constraints, Walk};
use crate::claim::Claim;
use crate::support::random::Random;

pub struct Attempt<'a> {
    pub claim: &'a Claim,
    pub action: &'a Action,
    pub matrix: &'a OrbitMatrix,
    pub exchange: Option<&'a Exchange>,
    /// Whether the work is no longer wanted.
    pub is_called_off: &'a dyn Fn() -> bool,
    pub random: Random,
    pub effort: Effort,
}

#[derive(Default, Clone, Copy)]
pub struct Effort {
    pub steps: u64,
    pub drawn: u64,
    /// How many plans came as far as the search for vertices, and the most solutions that one was expected to have, as a logarithm.
    pub plans: u64,
    pub log_solutions: Option<f64>,
}

impl Attempt<'_> {
    /// Works for about `allowed` steps. `accept` is shown each solution, and may refuse it.
    pub fn run<T>(&mut self, allowed: u64, accept: &dyn Fn(&Model, &[u32]) -> Option<T>) -> Option<T> {
        let mut planner = Planner::new(self.claim, self.action);
        while self.effort.steps < allowed && !(self.is_called_off)() {
            let plan = planner.draw(&mut self.random);
            self.effort.steps += std::mem::take(&mut planner.steps);
            let Some(mut model) = plan.as_ref().and_then(|plan| Model::new(self.action, plan)) else { continue };
            self.effort.steps += (40 * model.links.len() + 4 * model.domains.len() * self.action.n) as u64;
            self.effort.drawn += 1;
            let log_solutions = model.log_solutions();
            if self.exchange.is_some_and(|exchange| exchange.pin(&mut model, &mut self.random).is_none()) {
                continue;
            }
            // A plan that is expected to have no solution is seldom searched, and never for long.
            if log_solutions < 0.0
                && self
                    .effort
                    .log_solutions
                    .is_some_and(|best| log_solutions < best - 3.0 - self.random.below(8) as f64)
            {
                continue;
            }
            let shortest = (model.links.len() * self.action.n * 40) as u64;
            // Each length of search gets about the same share of the work.
            let doublings = self.random.word().trailing_zeros().min(if log_solutions < 0.0 { 2 } else { 16 });
            let length = (shortest << doublings).min(allowed.max(shortest));
            let Some(orbits) = self.share_out(&model, length) else { continue };
            self.effort.plans += 1;
            self.effort.log_solutions =
                Some(self.effort.log_solutions.map_or(log_solutions, |best| best.max(log_solutions)));
            let found = self.place(&model, &orbits, 8 * length).and_then(|values| accept(&model, &values));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn excess(&self) -> i64 {
        self.claim.graph.excess.max(0)
    }

    /// Gives each unknown an orbit of vertices.
    fn share_out(&mut self, model: &Model, allowed: u64) -> Option<Vec<u32>> {
        let orbit_of = |domain: &Vec<u32>| {
            let mut orbits: Vec<u32> = domain.iter().map(|&vertex| self.action.orbit_of[vertex as usize]).collect();
            orbits.dedup();
            orbits
        };
        let domains: Vec<Vec<u32>> = model.domains.iter().map(orbit_of).collect();
        let allowed = if domains.iter().any(|domain| domain.len() > 1) { allowed } else { 0 };
        let matrix = self.matrix;
        let excess = self.excess();
        let start = model.unknowns.iter().map(|unknown| self.random.pick(&domains[unknown.domain])).collect();
        let by_degrees = || matrix.constraints(model, &domains, excess, false);
        if !matrix.has_edges() {
            return self.solve(&by_degrees(), start, allowed);
        }
        let mut by_edges = matrix.constraints(model, &domains, excess, true);
        if !self.has_roles() || self.random.below(2) == 0 {
            return self.solve(&by_edges, start, allowed);
        }
        let balanced = self.solve(&by_degrees(), start, allowed)?;
        constraints::keep_balance(&mut by_edges, model, &balanced, matrix.identity());
        self.solve(&by_edges, balanced, allowed)
    }

    /// Whether the vertices of a block may have different degrees.
    fn has_roles(&self) -> bool {
        self.claim.shapes.has_pattern() || self.claim.shapes.all().len() > 1
    }

    fn solve(&mut self, constraints: &Constraints, start: Vec<u32>, allowed: u64) -> Option<Vec<u32>> {
        let mut walk = Walk::new(constraints, start);
        let is_found = walk.run(walk.steps + allowed, 4 * constraints.limits.len(), &mut self.random);
        self.effort.steps += walk.steps;
        is_found.then_some(walk.values)
    }

    /// Gives each unknown a vertex.
    fn place(&mut self, model: &Model, orbits: &[u32], allowed: u64) -> Option<Vec<u32>> {
        let keeps_balance = self.has_roles() && self.random.below(2) == 0;
        let action = self.action;
        let random = &mut self.random;
        let within = |unknown: usize| {
            let domain = &model.domains[model.unknowns[unknown].domain];
            let orbit = &action.orbits[orbits[unknown] as usize];
            let before = |end: usize| domain.partition_point(|&vertex| (vertex as usize) < end);
            &domain[before(orbit.start)..before(orbit.end)]
        };
        // Unknowns of an unusual degree may keep their orbits, and with them the balance of the degrees.
        let usual = model.usual_degree();
        let all_keep = !keeps_balance && self.matrix.has_edges() && action.order > 2 && random.below(4) == 0;
        let unusual_keep = !keeps_balance && random.below(2) == 0;
        let domain = |(position, unknown): (usize, &Unknown)| {
            if all_keep || unusual_keep && unknown.degree != usual {
                within(position)
            } else {
                &model.domains[unknown.domain][..]
            }
        };
        let loops = constraints::loops(model);
        let excess = self.claim.graph.excess.max(0);
        let mut constraints =
            constraints::of_vertices(model, &loops, model.unknowns.iter().enumerate().map(domain).collect(), excess);
        if keeps_balance {
            constraints::keep_balance(&mut constraints, model, orbits, &action.orbit_of);
            constraints.chains.clear();
        }
        let start = (0..orbits.len()).map(|unknown| random.pick(within(unknown))).collect();
        let mut walk = Walk::new(&constraints, start);
        let fade_after = model.links.len() * (2 << random.below(5));
        let can_cover = action.is_simple
            && self.claim.graph.excess == 0
            && (0..model.spans.len()).any(|base_block| cover::can_list(model, base_block));
        let wants_cover = can_cover && self.exchange.is_none() && random.below(3) == 0;
        let mut cover = Cover::new(model, self.claim.factors.is_some());
        let stride = (model.links.len() * action.n * 20) as u64;
        let mut open = 3;
        let mut found = None;
        while found.is_none() && walk.steps + cover.steps < allowed && !(self.is_called_off)() {
            if walk.run(walk.steps + stride, fade_after, random) {
                found = Some(walk.values.clone());
            } else if wants_cover && cover.steps <= 4 * walk.steps {
                let Some(is_open) = blocks_to_lift(model, &walk, open, random) else { continue };
                let mut values = walk.values.clone();
                let before = cover.steps;
                let most = (allowed / 2).min(64 * stride);
                match cover.run(&mut values, &is_open, most, random) {
                    CoverOutcome::Found => found = Some(values),
                    CoverOutcome::Exhausted if !is_open.contains(&false) => break,
                    CoverOutcome::Exhausted => open += usize::from(cover.steps - before < most / 4),
                    CoverOutcome::TooLarge => open = open.max(3) - 1,
                }
            }
        }
        self.effort.steps += walk.steps + cover.steps;
        found
    }
}

/// Those that are in conflict, and others at random until there are `count`.
fn blocks_to_lift(model: &Model, walk: &Walk, count: usize, random: &mut Random) -> Option<Vec<bool>> {
    let mut is_open: Vec<bool> =
        model.spans.iter().map(|(unknowns, _)| unknowns.clone().any(|unknown| walk.is_in_trouble(unknown))).collect();
    if (0..is_open.len()).any(|base_block| is_open[base_block] && !cover::can_list(model, base_block)) {
        return None;
    }
    let mut others: Vec<usize> =
        (0..is_open.len()).filter(|&base_block| !is_open[base_block] && cover::can_list(model, base_block)).collect();
    let lacking = count.saturating_sub(is_open.iter().filter(|&&is_open| is_open).count());
    for _ in 0..lacking.min(others.len()) {
        is_open[others.swap_remove(random.below(others.len()))] = true;
    }
    Some(is_open)
}
