//! The search for a canonical relabelling, which finds the group on its way.

use num_bigint::BigUint;

use super::structure::Structure;
use crate::support::error::{Error, Result};
use crate::support::random::scramble;

/// The edges that may be visited, which takes about a minute, and the vertices that may be singled out in a row.
const MAX_WORK: u64 = 10_000_000_000;
const MAX_DEPTH: usize = 1000;

/// The canonical list of edges, and the order of the group.
pub fn run(structure: &Structure) -> Result<(Vec<u64>, BigUint)> {
    let mut search =
        Search { structure, path: Vec::new(), traces: Vec::new(), leaves: Vec::new(), symmetries: Vec::new(), work: 0 };
    search.explore(vec![1; structure.order])?;
    // Each vertex of the first path multiplies the order by its orbit under the symmetries that fix those before it.
    let path = &search.leaves[0].path;
    let orbit_length =
        |depth: usize| search.orbit(&path[..depth], &[path[depth]]).iter().filter(|&&is_in| is_in).count();
    let order = (0..path.len()).map(orbit_length).map(BigUint::from).product();
    Ok((search.leaves.pop().map(|best| best.edges).unwrap_or_default(), order))
}

/// A colouring that tells all the vertices apart.
struct Leaf {
    path: Vec<u32>,
    traces: Vec<u64>,
    /// The vertices in the order of their colours.
    vertices: Vec<u32>,
    edges: Vec<u64>,
}

struct Search<'a> {
    structure: &'a Structure,
    /// The vertices that have been singled out, and a hash of the colouring before the first and after each.
    path: Vec<u32>,
    traces: Vec<u64>,
    /// The first leaf and, if it is another, the best so far.
    leaves: Vec<Leaf>,
    symmetries: Vec<Vec<u32>>,
    work: u64,
}

impl Search<'_> {
    /// Returns the depth at which there may be something new to find.
    fn explore(&mut self, colours: Vec<u64>) -> Result<usize> {
        let depth = self.path.len();
        let (colours, sorted) = self.refine(colours)?;
        self.traces.truncate(depth);
        self.traces.push(colours.iter().fold(0, |sum, &colour| sum.wrapping_add(colour)));
        if let (Some(first), Some(best)) = (self.leaves.first(), self.leaves.last())
            && !first.traces.starts_with(&self.traces)
            && self.traces[..] < best.traces[..best.traces.len().min(depth + 1)]
        {
            return Ok(depth);
        }
        // A large cell splits the others best. The search begins with few choices, since none can be passed over yet.
        let cells = sorted.chunk_by(|a, b| a.0 == b.0).filter(|cell| cell.len() > 1);
        let Some(cell) =
            (if depth == 0 { cells.min_by_key(|cell| cell.len()) } else { cells.max_by_key(|cell| cell.len()) })
        else {
            return Ok(self.reach_leaf(sorted.iter().map(|&(_, vertex)| vertex).collect()));
        };
        let (mut tried, mut is_covered) = (Vec::new(), vec![false; colours.len()]);
        for &(colour, vertex) in cell {
            if is_covered[vertex as usize] {
                continue;
            }
            let mut finer = colours.clone();
            finer[vertex as usize] = scramble(!colour);
            self.path.push(vertex);
            let resume_at = self.explore(finer)?;
            self.path.pop();
            if resume_at < depth {
                return Ok(resume_at);
            }
            tried.push(vertex);
            is_covered = self.orbit(&self.path, &tried);
            self.work += (self.symmetries.len() * (depth + tried.len()) + colours.len()) as u64;
        }
        Ok(depth)
    }

    /// Recolours until no more vertices are told apart. Also gives the vertices sorted by colour.
    #[expect(clippy::type_complexity)]
    fn refine(&mut self, mut colours: Vec<u64>) -> Result<(Vec<u64>, Vec<(u64, u32)>)> {
        let mut cells_before = 0;
        loop {
            let mut sorted: Vec<(u64, u32)> = colours.iter().copied().zip(0..).collect();
            sorted.sort_unstable();
            let cells = sorted.chunk_by(|a, b| a.0 == b.0).count();
            if cells <= cells_before || cells == colours.len() {
                return Ok((colours, sorted));
            }
            self.work += (self.structure.size() + 4 * colours.len()) as u64;
            if self.work > MAX_WORK || self.path.len() > MAX_DEPTH {
                return Err(Error::failed("the search for its symmetries is past its limit"));
            }
            (colours, cells_before) = (self.structure.recolour(&colours), cells);
        }
    }

    fn reach_leaf(&mut self, vertices: Vec<u32>) -> usize {
        let mut names = vec![0; vertices.len()];
        (0..).zip(&vertices).for_each(|(name, &vertex)| names[vertex as usize] = name);
        let leaf = Leaf {
            path: self.path.clone(),
            traces: self.traces.clone(),
            vertices,
            edges: self.structure.relabelled(&names),
        };
        self.work += 8 * self.structure.size() as u64;
        if let Some(twin) = self.leaves.iter().find(|known| known.traces == leaf.traces && known.edges == leaf.edges) {
            let symmetry: Vec<u32> = names.iter().map(|&name| twin.vertices[name as usize]).collect();
            // Then it turns this whole branch into one that has been searched.
            let maps_the_path = leaf.path.iter().map(|&vertex| &symmetry[vertex as usize]).eq(&twin.path);
            let shared = leaf.path.iter().zip(&twin.path).take_while(|(a, b)| a == b).count();
            self.symmetries.push(symmetry);
            return if maps_the_path { shared } else { leaf.path.len() };
        }
        if self.leaves.last().is_none_or(|best| (&leaf.traces, &leaf.edges) > (&best.traces, &best.edges)) {
            self.leaves.truncate(1);
            self.leaves.push(leaf);
        }
        self.path.len()
    }

    /// Where the known symmetries that fix some vertices can take some others.
    fn orbit(&self, fixed: &[u32], start: &[u32]) -> Vec<bool> {
        let fixes = |symmetry: &&Vec<u32>| fixed.iter().all(|&vertex| symmetry[vertex as usize] == vertex);
        let symmetries: Vec<&Vec<u32>> = self.symmetries.iter().filter(fixes).collect();
        let (mut is_reached, mut waiting) = (vec![false; self.structure.order], start.to_vec());
        while let Some(vertex) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[vertex as usize], true) {
                waiting.extend(symmetries.iter().map(|symmetry| symmetry[vertex as usize]));
            }
        }
        is_reached
    }
}
