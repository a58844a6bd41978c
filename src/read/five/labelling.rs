//! Works out how a file labels its vertices: from 0 or from 1, and which letter is which part.

use crate::claim::{Cycle, Part, Triple, Vertex};
use crate::support::error::{Error, Result};

/// A one-to-one renaming of a file's labels to the published ones.
pub struct Labelling {
    triple: Triple,
    /// The file's letter for each part, smallest part first.
    letters: [Part; 3],
    first_index: usize,
}

/// Which indices occur under each letter.
fn survey(vertices: impl Iterator<Item = Vertex>) -> [Vec<bool>; 3] {
    let mut seen = Part::ALL.map(|_| vec![false; Vertex::INDICES]);
    for vertex in vertices {
        seen[vertex.part_number()][vertex.index()] = true;
    }
    seen
}

/// Counting labels, not taking the highest, lets one wild index show as the fault that it is.
fn sizes(seen: &[Vec<bool>; 3]) -> [u64; 3] {
    seen.each_ref().map(|indices| indices.iter().filter(|&&occurs| occurs).count() as u64)
}

impl Labelling {
    pub fn infer(cycles: &[Cycle], claimed: Option<[u64; 3]>) -> Result<Self> {
        Self::of_vertices(cycles.iter().flat_map(Cycle::vertices), 5 * cycles.len(), claimed)
    }

    /// The labelling of a list or matrices with so many edges. The sizes are the observed ones
    /// if those fit the number of edges or nothing else is claimed.
    pub fn of_vertices(
        vertices: impl Iterator<Item = Vertex>,
        edges: usize,
        claimed: Option<[u64; 3]>,
    ) -> Result<Self> {
        let seen = survey(vertices);
        let observed = sizes(&seen);
        let fits = |sizes: [u64; 3]| Triple::of(sizes).is_ok_and(|triple| triple.edges() == edges as u128);
        let sizes = if !fits(observed) { claimed } else { None };
        if sizes.is_none() && observed.contains(&0) {
            return Err(Error::invalid("the cycles do not visit all three parts A, B and C"));
        }
        let triple = Triple::of(sizes.unwrap_or(observed))?;

        // A fragment of a file says too little to overrule the published labelling.
        let is_substantial = sizes.is_none() || 2 * edges as u128 > triple.edges();
        let mut letters = Part::ALL;
        let mut ordered = letters;
        ordered.sort_by_key(|&letter| observed[letter as usize]);
        let misfit = |letters: [Part; 3]| -> u64 {
            letters.iter().zip(triple.sizes()).map(|(&letter, size)| observed[letter as usize].abs_diff(size)).sum()
        };
        if is_substantial && misfit(ordered) < misfit(letters) {
            letters = ordered;
        }
        let first_index = usize::from(is_substantial && seen.iter().all(|indices| !indices[0]));
        Ok(Self { triple, letters, first_index })
    }

    pub fn triple(&self) -> Triple {
        self.triple
    }

    pub fn counts_from_one(&self) -> bool {
        self.first_index == 1
    }

    pub fn reorders_parts(&self) -> bool {
        self.letters != Part::ALL
    }

    /// The published label of one of the vertices that this was inferred from.
    pub fn published(&self, vertex: Vertex) -> Vertex {
        let part = usize::from(self.letters[1] == vertex.part()) + 2 * usize::from(self.letters[2] == vertex.part());
        Vertex::new(Part::ALL[part], vertex.index() - self.first_index)
    }

    pub fn apply(&self, cycles: &mut [Cycle]) {
        if self.counts_from_one() || self.reorders_parts() {
            for cycle in cycles.iter_mut() {
                cycle.0 = cycle.0.map(|vertex| self.published(vertex));
            }
        }
    }

    /// The file's label for a published one.
    pub fn original(&self, vertex: Vertex) -> Vertex {
        let index = (vertex.index() + self.first_index).min(Vertex::INDICES - 1);
        Vertex::new(self.letters[vertex.part_number()], index)
    }
}
