//! 2-factors under a cyclic group of even order with two long orbits, as Salassa and others find them
//! (arXiv:1903.12112).
//!
//! The edges that join opposite vertices have orbits of half the length, which a factor with no symmetry would cover
//! twice. So a base factor takes both such edges and lacks one orbit of edges between the two long orbits. In half of
//! its images those two edges are exchanged for two of the orbit that it lacks. The result has no group.

use super::action::{Action, NO_EDGE};
use super::model::Model;
use crate::check::Blocks;
use crate::claim::Mark;
use crate::support::random::Random;

pub struct Exchange {
    halves: [u32; 2],
    lacked: u32,
}

impl Exchange {
    /// Changes the demands of the orbits of a cyclic group, if they are as described.
    pub fn of(action: &mut Action) -> Option<Self> {
        let order = action.order as i32;
        let short = (1..).zip(&action.edge_orbits[1..]).filter(|(_, orbit)| orbit.length != order);
        let [(one, first), (other, second)] = short.map(|(at, orbit)| (at, *orbit)).collect::<Vec<_>>()[..] else {
            return None;
        };
        let lacked = action.forward[first.ends.0 * action.n + second.ends.0];
        if !action.is_simple
            || action.is_directed()
            || lacked == NO_EDGE
            || first.length * 2 != order
            || second.length * 2 != order
        {
            return None;
        }
        for half in [one, other] {
            let orbit = &mut action.edge_orbits[half as usize];
            orbit.length = order;
            orbit.demanded = order;
        }
        action.edge_orbits[lacked as usize].demanded = 0;
        Some(Self { halves: [one, other], lacked })
    }

    /// Gives the ends of those two edges their vertices, in a cycle where the exchange keeps the length.
    pub fn pin(&self, model: &mut Model, random: &mut Random) -> Option<()> {
        let [(a, opposite_a), (b, opposite_b)] = self.halves.map(|half| model.action.edge_orbits[half as usize].ends);
        let long: Vec<_> =
            model.spans.iter().map(|(cycle, _)| cycle.clone()).filter(|cycle| cycle.len() >= 4).collect();
        let cycle = long.get(random.below(long.len()))?;
        if model.plan.classes.iter().any(|class| class.subgroup != 0) {
            return None;
        }
        let second = cycle.start + 2 + random.below(cycle.len() - 3);
        for (unknown, vertex) in
            [(cycle.start, a), (cycle.start + 1, opposite_a), (second, b), (second + 1, opposite_b)]
        {
            model.unknowns[unknown].domain = model.domains.len();
            model.domains.push(vec![vertex as u32]);
        }
        Some(())
    }

    /// All the factors, if the exchange keeps the lengths of the cycles.
    pub fn develop(&self, model: &Model, values: &[u32]) -> Option<Blocks> {
        let action = model.action;
        let orbit = |from: u32, to: u32| action.forward[from as usize * action.n + to as usize];
        let (class, exchanged) =
            model.spans.iter().zip(&model.plan.base_blocks).find_map(|((unknowns, _), base_block)| {
                let cycle = &values[unknowns.clone()];
                let is_half = |&at: &usize| self.halves.contains(&orbit(cycle[at], cycle[(at + 1) % cycle.len()]));
                let [p, q] = (0..cycle.len()).filter(is_half).collect::<Vec<_>>()[..] else { return None };
                let mut exchanged = values.to_vec();
                exchanged[unknowns.start + p + 1..=unknowns.start + q].reverse();
                (orbit(cycle[p], cycle[q]) == self.lacked).then_some((base_block.class, exchanged))
            })?;
        let mut blocks = Blocks::default();
        let powers = &action.subgroups.all[*action.subgroups.by_order.last()?.first()?].elements;
        for (exponent, &element) in powers.iter().enumerate() {
            for own in 0..model.plan.classes.len() {
                let values = if own == class && exponent < action.order / 2 { &exchanged } else { values };
                for ((unknowns, _), _) in
                    model.spans.iter().zip(&model.plan.base_blocks).filter(|(_, base_block)| base_block.class == own)
                {
                    let place = |&vertex: &u32| action.places[action.element(element)[vertex as usize] as usize];
                    blocks.push(Mark::NONE, &values[unknowns.clone()].iter().map(place).collect::<Vec<_>>());
                }
                blocks.end_class();
            }
        }
        Some(blocks)
    }
}
