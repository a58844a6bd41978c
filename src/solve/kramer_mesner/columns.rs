//! Lists the columns of the Kramer–Mesner matrix: the orbits of blocks that fit into what is left.

use rustc_hash::{FxHashMap, FxHashSet};

use super::intersections::Intersections;
use super::matrix::{Column, Matrix, Remainder};
use super::shapes::{Block, Growth, MAX_BLOCK, MAX_VERTICES, VertexSet};
use crate::support::random::Random;

const MAX_COLUMNS: usize = 3_000_000;
/// Of the blocks in all the orbits of an exact list.
const MAX_BLOCKS: usize = 6_000_000;

pub struct ColumnList<'a, const W: usize> {
    pub matrix: &'a Matrix<'a>,
    /// A search uses it as a stack, whose top has the columns that still fit.
    pub columns: Vec<Column<W>>,
    pub bases: Vec<Block>,
    pub steps: u64,
    pub until: u64,
    /// An exact list has each orbit just once, and here the base of the orbit of each block, at its least. Any other keeps
    /// one of several columns with equal entries.
    pub orbit_of: Option<FxHashMap<(Block, u8), u32>>,
    pub intersections: Option<Intersections>,
    seen: FxHashSet<([u64; W], u8)>,
    /// For each row, how many more edges the block that is being built may have there, times the row's weight.
    pub room: Vec<i32>,
    /// The neighbours of each vertex in the rows that have room, after it and before it.
    neighbours: [[VertexSet; MAX_VERTICES]; 2],
}

impl<'a, const W: usize> ColumnList<'a, W> {
    pub fn new(matrix: &'a Matrix<'a>, until: u64) -> Self {
        Self {
            matrix,
            columns: Vec::new(),
            bases: Vec::new(),
            steps: 0,
            until,
            orbit_of: None,
            intersections: None,
            seen: FxHashSet::default(),
            room: Vec::new(),
            neighbours: [[0; MAX_VERTICES]; 2],
        }
    }

    /// All the columns, exactly. `None` if that takes more than `until` steps.
    pub fn exact(matrix: &'a Matrix<'a>, until: u64) -> Option<Self> {
        let mut list = Self { orbit_of: Some(FxHashMap::default()), ..Self::new(matrix, until) };
        for class in (1..matrix.lattice.classes.len()).rev() {
            list.add_short_orbits(class);
        }
        list.add_full_orbits(&matrix.whole());
        (!list.is_stopped()).then_some(list)
    }

    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.steps > self.until
    }

    /// The column of a block that a subgroup of this order fixes, if its entries are within the demands.
    pub fn column(&self, shape: usize, block: &Block, stabilizer: usize) -> Option<Column<W>> {
        let matrix = self.matrix;
        let mut entries = [0; W];
        let edges = matrix.design.shapes[shape].edges_of(block);
        if stabilizer == 1 {
            // Such a block was built within the room.
            for row in edges.map(|(u, v)| &matrix.rows[matrix.row(u, v)]) {
                entries[row.word % W] += (row.weight as u64) << row.shift;
            }
        } else {
            let mut rows: Vec<usize> = edges.map(|(u, v)| matrix.row(u, v)).collect();
            rows.sort_unstable();
            for equal in rows.chunk_by(|a, b| a == b) {
                let row = &matrix.rows[equal[0]];
                let coverage = (equal.len() * row.weight as usize) as u64;
                if coverage > row.demand * stabilizer as u64 {
                    return None;
                }
                entries[row.word] += (coverage / stabilizer as u64) << row.shift;
            }
        }
        let length = (matrix.group_order() / stabilizer) as u16;
        Some(Column { entries, base: self.bases.len() as u32, length, shape: shape as u8, spread: 0 })
    }

    pub fn add(&mut self, shape: usize, block: &Block, stabilizer: usize) {
        let matrix = self.matrix;
        let own = &matrix.design.shapes[shape];
        self.steps += 10 + own.edges.len() as u64 * if stabilizer == 1 { 1 } else { 6 };
        let Some(mut column) = self.column(shape, block, stabilizer) else { return };
        if own.count.is_some_and(|count| count < column.length.into()) {
            return;
        }
        if let Some(intersections) = &self.intersections {
            let Some(spread) = intersections.within_orbit(matrix, &block[..own.size], stabilizer, &mut self.steps)
            else {
                return;
            };
            column.spread = spread;
        }
        if let Some(orbit_of) = &mut self.orbit_of {
            // Larger stabilizers come first, so a block with more symmetry than this is known already.
            let least = |block: &Block| (own.least(block, matrix.design.is_directed), shape as u8);
            self.steps += 40;
            if orbit_of.contains_key(&least(block)) {
                return;
            }
            orbit_of.extend(
                matrix.elements.iter().map(|images| (least(&Matrix::image(block, own.size, images)), column.base)),
            );
            self.steps += 60 * matrix.group_order() as u64;
            if orbit_of.len() > MAX_BLOCKS {
                self.until = 0;
            }
        } else if stabilizer > 1 || matrix.width > 1 {
            self.steps += 15;
            // Blocks with equal entries may meet others in different ways.
            let is_told_apart = self.intersections.as_ref().is_some_and(Intersections::is_strict);
            if !self.seen.insert((column.entries, column.shape)) && !is_told_apart {
                return;
            }
        }
        self.columns.push(column);
        self.bases.push(*block);
        if self.bases.len() > MAX_COLUMNS {
            self.until = 0;
        }
    }

    /// Makes the room that of blocks with full orbits in what is left. Gives the rows that have some.
    pub fn open_rows(&mut self, left: &Remainder<W>) -> Vec<usize> {
        let matrix = self.matrix;
        self.room = (0..matrix.rows.len())
            .map(|row| if row == 0 { 0 } else { matrix.entry(&left.demands, row) as i32 })
            .collect();
        let open: Vec<usize> =
            (1..matrix.rows.len()).filter(|&row| self.room[row] >= matrix.rows[row].weight).collect();
        self.neighbours = [[0; MAX_VERTICES]; 2];
        for &row in &open {
            self.toggle(row, true);
        }
        self.steps += 200 + 4 * matrix.rows.len() as u64;
        open
    }

    fn toggle(&mut self, row: usize, is_open: bool) {
        let (u, v) = self.matrix.rows[row].ends;
        let backward = usize::from(self.matrix.design.is_directed);
        for images in &self.matrix.elements {
            let (from, to) = (images[u] as usize % MAX_VERTICES, images[v] as usize % MAX_VERTICES);
            for (side, vertex, other) in [(0, from, to), (backward, to, from)] {
                let set = &mut self.neighbours[side][vertex];
                *set = if is_open { *set | 1 << other } else { *set & !(1 << other) };
            }
        }
        self.steps += 3 * self.matrix.group_order() as u64;
    }

    /// Adds the full orbits that fit. Each is found from its first row, by a block that has that row's own edge.
    pub fn add_full_orbits(&mut self, left: &Remainder<W>) {
        let matrix = self.matrix;
        self.seen.clear();
        for row in self.open_rows(left) {
            for (shape, own) in matrix.design.shapes.iter().enumerate() {
                if left.blocks[shape] < matrix.group_order() {
                    continue;
                }
                for growth in &own.growths {
                    let ends = matrix.rows[row].ends;
                    if starts_on(growth, ends) {
                        let (mut block, first) = start(growth, ends);
                        self.grow(shape, &growth[1..], &mut block, first, 1 << ends.1);
                    }
                }
            }
            self.room[row] = 0;
            self.toggle(row, false);
        }
    }

    /// The vertices that may come next, for all that the neighbours tell.
    #[inline]
    fn candidates(&self, step: &Growth, block: &Block, taken: VertexSet) -> VertexSet {
        let is_directed = self.matrix.design.is_directed;
        let all = !taken & step.allowed;
        let joined = |set: VertexSet, &(other, leads_there): &(usize, bool)| {
            set & self.neighbours[usize::from(leads_there && is_directed)]
                [block[other % MAX_BLOCK] as usize % MAX_VERTICES]
        };
        step.neighbours.iter().fold(all, joined)
    }

    /// Takes a new vertex's edges out of the room, unless one has none.
    #[inline]
    fn place(&mut self, step: &Growth, block: &Block, vertex: u8) -> bool {
        let matrix = self.matrix;
        for (done, &(other, leads_there)) in step.neighbours.iter().enumerate() {
            let row = matrix.row_to(vertex, block[other % MAX_BLOCK], leads_there);
            if self.room[row] < matrix.rows[row].weight {
                self.lift(&step.neighbours[..done], block, vertex);
                return false;
            }
            self.room[row] -= matrix.rows[row].weight;
        }
        true
    }

    #[inline]
    fn lift(&mut self, neighbours: &[(usize, bool)], block: &Block, vertex: u8) {
        for &(other, leads_there) in neighbours {
            let row = self.matrix.row_to(vertex, block[other % MAX_BLOCK], leads_there);
            self.room[row] += self.matrix.rows[row].weight;
        }
        self.steps += 3 + 2 * neighbours.len() as u64;
    }

    fn grow(&mut self, shape: usize, growth: &[Growth], block: &mut Block, taken: VertexSet, allowed: VertexSet) {
        let Some((step, later)) = growth.split_first() else { return self.add(shape, block, 1) };
        let mut candidates = allowed & self.candidates(step, block, taken);
        if let Some(twin) = step.twin {
            candidates &= VertexSet::MAX << block[twin];
        }
        self.steps += 8;
        while candidates != 0 && !self.is_stopped() {
            let vertex = candidates.trailing_zeros() as u8;
            candidates &= candidates - 1;
            if self.place(step, block, vertex) {
                block[step.position] = vertex;
                self.grow(shape, later, block, taken | 1 << vertex, VertexSet::MAX);
                self.lift(&step.neighbours, block, vertex);
            }
        }
    }

    /// Knuth's estimate: one random path down the tree that `grow` would walk, within the room that `open_rows` made. Gives
    /// the block at its end, and the product of the numbers of choices, which estimates the blocks through the row's edge.
    pub fn probe(&mut self, shape: usize, row: usize, random: &mut Random) -> Option<(Block, f64)> {
        let own = &self.matrix.design.shapes[shape];
        let ends = self.matrix.rows[row].ends;
        let mut growths = own.growths.iter().filter(|growth| starts_on(growth, ends));
        let growth = growths.nth(random.below(growths.clone().count().max(1)))?;
        let (mut block, mut taken) = start(growth, ends);
        let mut estimate = (2 * own.edges.len()) as f64 / own.automorphisms as f64;
        let mut depth = 1;
        while let Some(step) = growth.get(depth) {
            let mut candidates =
                self.candidates(step, &block, taken) & if depth == 1 { 1 << ends.1 } else { VertexSet::MAX };
            let mut fitting = [0; MAX_VERTICES];
            let mut count = 0;
            while candidates != 0 {
                fitting[count] = candidates.trailing_zeros() as u8;
                candidates &= candidates - 1;
                if self.place(step, &block, fitting[count]) {
                    self.lift(&step.neighbours, &block, fitting[count]);
                    count += 1;
                }
            }
            if count == 0 {
                break;
            }
            let vertex = random.pick(&fitting[..count]);
            self.place(step, &block, vertex);
            block[step.position] = vertex;
            taken |= 1 << vertex;
            estimate *= count as f64;
            depth += 1;
        }
        for step in &growth[1..depth] {
            self.lift(&step.neighbours, &block, block[step.position]);
        }
        self.steps += 50;
        (depth == growth.len()).then_some((block, estimate))
    }
}

fn starts_on(growth: &[Growth], ends: (usize, usize)) -> bool {
    growth[0].allowed >> ends.0 & growth[1].allowed >> ends.1 & 1 == 1
}

fn start(growth: &[Growth], ends: (usize, usize)) -> (Block, VertexSet) {
    let mut block = [0; MAX_BLOCK];
    block[growth[0].position] = ends.0 as u8;
    (block, 1 << ends.0)
}
