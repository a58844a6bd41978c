//! The checker. Every "VERIFIED" rests on this file alone; it shares nothing with the solvers.

use rayon::prelude::*;

use super::CYCLES_A_THREAD;
use crate::graph::{Cycle, MAX_EDGES, Triple, Vertex};

/// Cycles known to decompose a graph, still in the order in which they came.
pub struct Checked {
    triple: Triple,
    cycles: Vec<Cycle>,
    singletons: [u64; 3],
}

impl Checked {
    pub fn triple(&self) -> Triple {
        self.triple
    }

    pub fn cycles(&self) -> &[Cycle] {
        &self.cycles
    }

    /// As observed in the cycles, not as the formula gives them.
    pub fn singleton_counts(&self) -> [u64; 3] {
        self.singletons
    }

    pub(super) fn into_cycles(self) -> Vec<Cycle> {
        self.cycles
    }
}

/// Accepts the cycles if they decompose the graph, and otherwise hands them back.
///
/// There must be |E|/5 cycles, each step must be an edge of the graph, and |E| different edges
/// must occur. Then no edge occurs twice. Nor does a cycle repeat a vertex: two of its five
/// positions are at most two steps apart, so a repeat would be a loop or an edge walked twice.
pub fn check(triple: Triple, cycles: Vec<Cycle>) -> Result<Checked, Vec<Cycle>> {
    // Counting first keeps the table below in proportion to the file, whatever its name claims.
    if 5 * cycles.len() as u128 != triple.edges() || triple.edges() > u128::from(MAX_EDGES) {
        return Err(cycles);
    }
    // Each thread has a table of its own, so there are only a few.
    let share = cycles.len().div_ceil(rayon::current_num_threads().min(8)).max(CYCLES_A_THREAD);
    let tallies: Option<Vec<Tally>> = cycles.par_chunks(share).map(|cycles| tally(triple, cycles)).collect();
    let Some(tallies) = tallies else { return Err(cycles) };
    let in_any = |word: usize| tallies.iter().fold(0, |bits, tally| bits | tally.used[word]);
    let different_edges: u64 = (0..tallies[0].used.len()).map(|word| u64::from(in_any(word).count_ones())).sum();
    if u128::from(different_edges) != triple.edges() {
        return Err(cycles);
    }
    let singletons = [0, 1, 2].map(|part| tallies.iter().map(|tally| tally.singletons[part]).sum());
    Ok(Checked { triple, cycles, singletons })
}

struct Tally {
    /// A bit for each pair of vertices, in the row of the lesser, which is never in C.
    used: Vec<u64>,
    singletons: [u64; 3],
}

/// The edges that some cycles use, unless one of their steps is no edge.
fn tally(triple: Triple, cycles: &[Cycle]) -> Option<Tally> {
    let [r, s, t] = triple.sizes().map(|size| size as usize);
    let (sizes, first, order) = ([r, s, t, 0], [0, r, r + s, 0], r + s + t);
    let (mut used, mut singletons) = (vec![0u64; ((r + s) * order).div_ceil(64)], [0; 3]);
    for cycle in cycles {
        let vertices = cycle.vertices();
        let parts = vertices.map(Vertex::part_number);
        let steps_are_edges =
            (0..5).fold(true, |ok, i| ok & (vertices[i].index() < sizes[parts[i]]) & (parts[i] != parts[(i + 1) % 5]));
        if !steps_are_edges {
            return None;
        }
        let numbers = vertices.map(|vertex| first[vertex.part_number()] + vertex.index());
        for i in 0..5 {
            let (u, v) = (numbers[i], numbers[(i + 1) % 5]);
            let bit = u.min(v) * order + u.max(v);
            used[bit / 64] |= 1 << (bit % 64);
        }
        // Two vertices in every part would add up to 6, and the singleton's part lacks one.
        singletons[6 - parts.iter().sum::<usize>()] += 1;
    }
    Some(Tally { used, singletons })
}
