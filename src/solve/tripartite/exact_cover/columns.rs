//! The uncovered edges, and for each the number of live cycles of each singleton type through it.
//!
//! No row is stored: K(33,35,45) has about 200 million. Rows are listed from bit sets when needed.

use crate::claim::{Cycle, Edge, Part, Triple, Vertex};
use crate::solve::tripartite::types::singleton_of;

pub const MAX_PART: usize = 128;
const SLOTS: usize = 3 * MAX_PART;

/// Which singleton types may still be used.
type Types = [bool; 3];

#[derive(Clone)]
pub struct Columns {
    triple: Triple,
    /// For each vertex, its uncovered neighbours in each part.
    neighbours: Vec<[u128; 3]>,
    live: Vec<[i32; 3]>,
}

pub fn number(vertex: Vertex) -> usize {
    vertex.part_number() * MAX_PART + vertex.index()
}

fn slot((u, v): Edge) -> usize {
    number(u.min(v)) * SLOTS + number(u.max(v))
}

fn members(part: Part, mut bits: u128) -> impl Iterator<Item = Vertex> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(Vertex::new(part, index))
    })
}

impl Columns {
    pub fn complete(triple: Triple) -> Self {
        let mut columns = Self { triple, neighbours: vec![[0; 3]; SLOTS], live: vec![[0; 3]; 2 * MAX_PART * SLOTS] };
        for (low, high) in Part::PAIRS {
            for u in triple.vertices(low) {
                for v in triple.vertices(high) {
                    columns.uncover((u, v));
                }
            }
        }
        columns
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        Part::PAIRS.into_iter().flat_map(move |(low, high)| {
            let at = move |u: Vertex| members(high, self.neighbours[number(u)][high as usize]).map(move |v| (u, v));
            self.triple.vertices(low).flat_map(at)
        })
    }

    /// The number of live rows in a column.
    pub fn size(&self, edge: Edge, types: Types) -> u32 {
        self.live[slot(edge)].iter().zip(types).map(|(&count, allowed)| count as u32 * u32::from(allowed)).sum()
    }

    pub fn cover(&mut self, edge: Edge) {
        self.toggle(edge);
        self.count_cycles_through(edge, -1);
    }

    pub fn uncover(&mut self, edge: Edge) {
        self.count_cycles_through(edge, 1);
        self.toggle(edge);
    }

    /// Visits each live cycle through an edge, with the sum of the sizes of its other four columns.
    pub fn for_each_row(&self, (u, v): Edge, types: Types, mut visit: impl FnMut(u32, Cycle)) {
        let size = |edge| self.size(edge, types);
        for x in all(self.neighbours[number(v)]).filter(|&x| x != u) {
            for y in all(self.neighbours[number(x)]).filter(|&y| y != u && y != v) {
                let so_far = size((v, x)) + size((x, y));
                for (part, singleton) in closing_parts([u, v, x, y]) {
                    let common = self.neighbours[number(y)][part as usize] & self.neighbours[number(u)][part as usize];
                    for z in members(part, if types[singleton] { common } else { 0 }).filter(|&z| z != v && z != x) {
                        visit(so_far + size((y, z)) + size((z, u)), Cycle([u, v, x, y, z]));
                    }
                }
            }
        }
    }

    fn toggle(&mut self, (u, v): Edge) {
        self.neighbours[number(u)][v.part_number()] ^= 1 << v.index();
        self.neighbours[number(v)][u.part_number()] ^= 1 << u.index();
    }

    /// Adds `sign` to the five columns of each cycle that a covered edge would close.
    ///
    /// The cycles u v x y z that share x and y are counted at once, and credited to vx and xy.
    /// Doing the same from the other end credits yz and zu. That is n^2 steps, where listing is n^3.
    fn count_cycles_through(&mut self, edge: Edge, sign: i32) {
        for (u, v) in [edge, (edge.1, edge.0)] {
            let at_u = self.neighbours[number(u)];
            let mut common = [[0; 3]; SLOTS];
            for y in Part::ALL.into_iter().flat_map(|part| self.triple.vertices(part)) {
                common[number(y)] =
                    [0, 1, 2].map(|part| (self.neighbours[number(y)][part] & at_u[part]).count_ones() as i32);
            }
            for x in all(self.neighbours[number(v)]) {
                // z may not be x again.
                let mut x_itself = [0; 3];
                x_itself[x.part_number()] = (at_u[x.part_number()] >> x.index() & 1) as i32;
                for y_part in Part::ALL {
                    for (z_part, singleton) in closing_parts([u, v, x, Vertex::new(y_part, 0)]) {
                        let mut total = 0;
                        for y in
                            members(y_part, self.neighbours[number(x)][y_part as usize]).filter(|&y| y != u && y != v)
                        {
                            let cycles = sign * (common[number(y)][z_part as usize] - x_itself[z_part as usize]);
                            self.live[slot((x, y))][singleton] += cycles;
                            total += cycles;
                        }
                        self.live[slot((v, x))][singleton] += total;
                        if u < v {
                            self.live[slot(edge)][singleton] += total;
                        }
                    }
                }
            }
        }
    }
}

fn all(sets: [u128; 3]) -> impl Iterator<Item = Vertex> {
    Part::ALL.into_iter().flat_map(move |part| members(part, sets[part as usize]))
}

/// The parts in which a fifth vertex could close a path, each with the cycle's singleton type.
fn closing_parts(path: [Vertex; 4]) -> impl Iterator<Item = (Part, usize)> {
    let [u, v, x, y] = path.map(Vertex::part_number);
    let closes = move |&part: &Part| x != y && part as usize != y && part as usize != u;
    Part::ALL.into_iter().filter(closes).map(move |part| (part, singleton_of([u, v, x, y, part as usize])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_match_the_listed_rows_after_cover_and_undo() {
        let mut columns = Columns::complete(Triple::new(3, 5, 5).unwrap());
        let start = columns.live.clone();
        let covered: Vec<Edge> = columns.edges().step_by(4).collect();
        for &edge in covered.iter() {
            columns.cover(edge);
        }
        for edge in columns.edges() {
            for types in [[true, false, false], [false, true, false], [false, false, true]] {
                let mut rows = 0;
                columns.for_each_row(edge, types, |_, _| rows += 1);
                assert_eq!(columns.size(edge, types), rows);
            }
        }
        assert_ne!(columns.live, start);
        for &edge in covered.iter() {
            columns.uncover(edge);
        }
        assert_eq!(columns.live, start);
    }
}
