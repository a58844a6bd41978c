//! The checker. Every "VERIFIED" rests on this file alone; it shares nothing with the solvers.

use super::threads::share;
use crate::claim::{Cycle, MAX_EDGES, Triple, Vertex};
use crate::support::parallel;

/// Cycles known to decompose a graph, still in the order in which they came.
pub struct CheckedCycles {
    triple: Triple,
    cycles: Vec<Cycle>,
    singletons: [u64; 3],
}

impl CheckedCycles {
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

    pub fn into_cycles(self) -> Vec<Cycle> {
        self.cycles
    }
}

/// Accepts the cycles if they decompose the graph, and otherwise hands them back.
pub fn check(triple: Triple, cycles: Vec<Cycle>) -> Result<CheckedCycles, Vec<Cycle>> {
    // Counting first keeps the tables in proportion to the file, whatever its name claims.
    if 5 * cycles.len() as u128 != triple.edges() {
        return Err(cycles);
    }
    let tally = |cycles: &[Cycle]| EdgeBits::new(triple).and_then(|mut tally| tally.add(cycles).map(|()| tally));
    let tallies: Option<Vec<EdgeBits>> =
        parallel::map(&Vec::from_iter(cycles.chunks(share(cycles.len()))), |own| tally(own)).into_iter().collect();
    match tallies.and_then(|tallies| conclude(&tallies)) {
        Some(singletons) => Ok(CheckedCycles { triple, cycles, singletons }),
        None => Err(cycles),
    }
}

/// The singleton counts, if the cycles of these tallies of one graph decompose it.
///
/// There must be |E|/5 cycles, each step must be an edge of the graph, and |E| different edges
/// must occur. Then no edge occurs twice. Nor does a cycle repeat a vertex: two of its five
/// positions are at most two steps apart, so a repeat would be a loop or an edge walked twice.
pub fn conclude(tallies: &[EdgeBits]) -> Option<[u64; 3]> {
    let EdgeBits { triple, used, .. } = tallies.first()?;
    let in_any = |word: usize| tallies.iter().fold(0, |bits, tally| bits | tally.used[word]);
    let different_edges: u64 = (0..used.len()).map(|word| u64::from(in_any(word).count_ones())).sum();
    let singletons = [0, 1, 2].map(|part| tallies.iter().map(|tally| tally.singletons[part]).sum());
    let cycles: u64 = singletons.iter().sum();
    (u128::from(different_edges) == triple.edges() && 5 * cycles == different_edges).then_some(singletons)
}

/// The edges that some cycles use.
pub struct EdgeBits {
    triple: Triple,
    /// A bit for each pair of vertices, in the row of the lesser, which is never in C.
    used: Vec<u64>,
    singletons: [u64; 3],
}

impl EdgeBits {
    pub fn new(triple: Triple) -> Option<Self> {
        let [r, s, t] = triple.sizes().map(|size| size as usize);
        let used = || vec![0; ((r + s) * (r + s + t)).div_ceil(64)];
        (triple.edges() <= u128::from(MAX_EDGES)).then(|| Self { triple, used: used(), singletons: [0; 3] })
    }

    /// `None` if some step is no edge of the graph.
    pub fn add(&mut self, cycles: &[Cycle]) -> Option<()> {
        let [r, s, t] = self.triple.sizes().map(|size| size as usize);
        let sizes = [r, s, t, 0];
        let first = [0, r, r + s, 0];
        let order = r + s + t;
        let used = &mut self.used[..];
        let mut singletons = self.singletons;
        for cycle in cycles {
            let vertices = cycle.vertices();
            let parts = vertices.map(Vertex::part_number);
            let steps_are_edges = (0..5)
                .fold(true, |ok, i| ok & (vertices[i].index() < sizes[parts[i]]) & (parts[i] != parts[(i + 1) % 5]));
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
        self.singletons = singletons;
        Some(())
    }
}
