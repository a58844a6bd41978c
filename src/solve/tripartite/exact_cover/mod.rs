//! Pournader's exact-cover search (arXiv:2608.17227, section 5.1): edges are the columns, and
//! 5-cycles the rows.
//!
//! It branches on the edge with the fewest live cycles, and tries first the cycle whose five edges
//! have the fewest between them. Its running time has a heavy tail, so runs are short and each
//! starts with a new seed.

mod columns;

use super::types::{cycles_due, singleton_of};
use crate::claim::{Cycle, Part, Triple, Vertex};
use crate::support::error::{Error, Result};
use crate::support::random::{Random, scramble};
use columns::{Columns, MAX_PART};

/// The nodes that one run may spend on backtracking.
const SPARE_NODES: u64 = 2000;
const DEFAULT_RUNS: u64 = 2000;
/// A triple is near the boundary if fewer than one cycle in this many has its singleton in C.
const NEAR_BOUNDARY: usize = 20;

pub fn search(triple: Triple, seed: u64, budget: Option<u64>) -> Result<Option<Vec<Cycle>>> {
    if triple.size(Part::C) > MAX_PART {
        return Err(Error::failed(format!(
            "the exact-cover search takes parts of at most {MAX_PART} vertices; use --method climb for {triple}"
        )));
    }
    let due = cycles_due(triple);
    let cycles: usize = due.iter().sum();
    let nodes_a_run = cycles as u64 + SPARE_NODES;
    let mut budget = budget.unwrap_or(DEFAULT_RUNS * nodes_a_run);
    let near_boundary = due[2] * NEAR_BOUNDARY < cycles;
    let complete = Columns::complete(triple);
    let mut random = Random::new(seed);
    // Placing the C-singleton cycles first rescues some triples and stalls others: runs alternate.
    let mut c_first = near_boundary;
    while budget > 0 {
        let nodes = budget.min(nodes_a_run);
        budget -= nodes;
        let run = Restart { columns: complete.clone(), due, c_first, salt: random.word() };
        if let Some(found) = run.explore(nodes) {
            return Ok(Some(found));
        }
        c_first = near_boundary && !c_first;
    }
    Ok(None)
}

/// A branch's place in the order of trial: the sizes of its five columns, then the tie-break.
type Rank = (u32, u64);

struct Restart {
    columns: Columns,
    due: [usize; 3],
    c_first: bool,
    salt: u64,
}

impl Restart {
    fn explore(mut self, nodes: u64) -> Option<Vec<Cycle>> {
        // Every decomposition has an A-singleton cycle, and can be relabelled to hold this one.
        let first = Cycle(
            [(Part::A, 0), (Part::B, 0), (Part::C, 0), (Part::B, 1), (Part::C, 1)]
                .map(|(part, index)| Vertex::new(part, index)),
        );
        self.choose(first);
        // Undo restores the state exactly, so a branch's rank is all that is needed to find the next.
        let mut chosen: Vec<(Rank, Cycle)> = Vec::new();
        let mut last_tried = None;
        for _ in 0..nodes {
            if self.due == [0; 3] {
                break;
            }
            if let Some((rank, cycle)) = self.next_branch(last_tried.take()) {
                self.choose(cycle);
                chosen.push((rank, cycle));
            } else {
                let (rank, cycle) = chosen.pop()?;
                self.undo(cycle);
                last_tried = Some(rank);
            }
        }
        (self.due == [0; 3]).then(|| chosen.into_iter().map(|(_, cycle)| cycle).chain([first]).collect())
    }

    /// The best branch after `last_tried`, on the column with the fewest rows.
    fn next_branch(&self, last_tried: Option<Rank>) -> Option<(Rank, Cycle)> {
        let only_c = self.c_first && self.due[2] > 0;
        let types = if only_c { [false, false, true] } else { self.due.map(|count| count > 0) };
        let sizes = self.columns.edges().map(|edge| (self.columns.size(edge, types), edge));
        // An edge that no C-singleton cycle can take is no dead end while only those are placed.
        let (_, edge) = sizes.filter(|&(size, _)| size > 0 || !only_c).min()?;

        let mut best: Option<(Rank, Cycle)> = None;
        self.columns.for_each_row(edge, types, |weight, cycle| {
            if best.is_some_and(|((least, _), _)| weight > least) {
                return;
            }
            let packed = cycle.vertices().iter().fold(0, |bits, &vertex| bits << 9 | columns::number(vertex) as u64);
            let rank = (weight, scramble(packed ^ self.salt));
            if Some(rank) > last_tried && best.is_none_or(|(least, _)| rank < least) {
                best = Some((rank, cycle));
            }
        });
        best
    }

    fn choose(&mut self, cycle: Cycle) {
        self.due[singleton_of(cycle.vertices().map(Vertex::part_number))] -= 1;
        for edge in cycle.edges() {
            self.columns.cover(edge);
        }
    }

    fn undo(&mut self, cycle: Cycle) {
        self.due[singleton_of(cycle.vertices().map(Vertex::part_number))] += 1;
        for edge in cycle.edges() {
            self.columns.uncover(edge);
        }
    }
}
