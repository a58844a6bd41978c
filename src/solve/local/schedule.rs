//! Shares the work among the groups. It is counted in steps and handed out in rounds, so the result does not depend on
//! the clock or on the number of threads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::candidate::{Candidate, Prospect};
use crate::claim::Claim;
use crate::decomposition::Decomposition;
use crate::support::parallel;
use crate::support::random::scramble;

/// The work of the first round, and the most of any.
const FIRST_ROUND: u64 = 150_000;
const LARGEST_ROUND: u64 = 1_000_000_000;
/// A round is cut into about so many tasks.
const TASKS: u64 = 32;
/// The tables of the groups are freed when they may have more entries than this.
const MAX_ENTRIES: usize = 30_000_000;

const SHARES: [(Prospect, i64); 3] = [(Prospect::Hopeful, 11), (Prospect::Untried, 7), (Prospect::Barren, 2)];

struct Task {
    candidate: usize,
    steps: u64,
    /// Its position in `SHARES`.
    share: usize,
}

pub struct Schedule<'a> {
    pub claim: &'a Claim,
    pub candidates: Vec<Candidate>,
    pub seed: u64,
    pub spent: u64,
    tasks: u64,
    /// The steps that are due to the candidates of each standing.
    credit: [i64; 3],
}

impl<'a> Schedule<'a> {
    pub fn new(claim: &'a Claim, seed: u64) -> Self {
        Self { claim, candidates: Vec::new(), seed, spent: 0, tasks: 0, credit: [0; 3] }
    }

    /// The tasks of a round, with the largest groups first.
    fn hand_out(&mut self, work: u64) -> Vec<Task> {
        let weights: Vec<f64> = self.candidates.iter().map(|candidate| candidate.weight(self.claim)).collect();
        let members = SHARES.map(|(standing, _)| {
            Vec::from_iter(
                (0..weights.len()).filter(|&at| weights[at] > 0.0 && self.candidates[at].standing() == standing),
            )
        });
        let all: i64 =
            SHARES.iter().zip(&members).filter(|(_, own)| !own.is_empty()).map(|((_, share), _)| share).sum();
        let mut given: Vec<u64> = self.candidates.iter().map(|candidate| candidate.effort.steps).collect();
        let least: Vec<u64> = self.candidates.iter().map(|candidate| candidate.least_work(self.claim)).collect();
        let mut tasks = Vec::new();
        for (share, own) in members.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            self.credit[share] = self.credit[share].min(work as i64) + work as i64 * SHARES[share].1 / all;
            let mut credit = self.credit[share];
            // The next task goes to the candidate that is furthest behind its share.
            let due =
                |at: usize, given: &[u64]| Reverse((((given[at] + least[at]) as f64 / weights[at]).to_bits(), at));
            let mut queue: BinaryHeap<_> = own.iter().map(|&at| due(at, &given)).collect();
            while let Some(Reverse((_, candidate))) = queue.pop()
                && credit > 0
            {
                let steps = (given[candidate] / 4).min(work / TASKS).max(least[candidate]);
                given[candidate] += steps;
                credit -= steps as i64;
                tasks.push(Task { candidate, steps, share });
                queue.extend((SHARES[share].0 != Prospect::Untried).then(|| due(candidate, &given)));
            }
        }
        tasks.sort_by_key(|task| Reverse(self.candidates[task.candidate].printed_order()));
        tasks
    }

    /// One round, of at most about `left` steps. Of several results it gives that of the first task, with the order of its group.
    pub fn round(&mut self, left: u64) -> Option<(Decomposition, usize)> {
        let tasks = self.hand_out((self.spent / 3).clamp(FIRST_ROUND, LARGEST_ROUND).min(left));
        let work = |position: usize, is_called_off: &dyn Fn() -> bool| {
            let Task { candidate, steps, .. } = tasks[position];
            let seed = scramble(scramble(self.seed).wrapping_add(self.tasks + position as u64));
            self.candidates[candidate].work(self.claim, steps.min(left), seed, is_called_off)
        };
        let results = parallel::race(tasks.len(), work, |(_, found)| found.is_some());
        self.tasks += tasks.len() as u64;
        self.spent += 1000;
        for (task, (effort, found)) in tasks.iter().zip(results) {
            let own = &mut self.candidates[task.candidate].effort;
            own.steps += effort.steps;
            self.credit[task.share] -= effort.steps as i64;
            own.drawn += effort.drawn;
            own.plans += effort.plans;
            own.log_solutions = own.log_solutions.into_iter().chain(effort.log_solutions).reduce(f64::max);
            self.spent += effort.steps;
            if let Some(found) = found {
                return Some((found, self.candidates[task.candidate].printed_order()));
            }
        }
        let order = self.claim.graph.order() as usize;
        let used = self.candidates.iter().filter(|candidate| candidate.effort.steps > 0);
        if used.map(|candidate| order * (2 * order + 4 * candidate.order)).sum::<usize>() > MAX_ENTRIES {
            for candidate in &mut self.candidates {
                candidate.forget_tables();
            }
        }
        None
    }

    /// The names of the groups that have had plans, with the busiest first.
    pub fn busiest(&self) -> Vec<String> {
        let mut tried: Vec<&Candidate> =
            self.candidates.iter().filter(|candidate| candidate.effort.plans > 0).collect();
        tried.sort_by_key(|candidate| std::cmp::Reverse(candidate.effort.steps));
        let names: indexmap::IndexSet<String> = tried.iter().map(|candidate| candidate.name()).collect();
        names.into_iter().collect()
    }
}
