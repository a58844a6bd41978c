//! Lists the columns of the Kramer–Mesner matrix: the orbits of blocks that fit into what is left.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::intersections::Intersections;
use super::matrix::{Column, Matrix, Remainder};
use super::shapes::{Block, BlockShape, Growth, MAX_BLOCK, MAX_VERTICES, VertexSet, sorted_edges};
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
    room: Vec<i32>,
    /// The neighbours of each vertex in the rows that have room, after it and before it.
    neighbours: [[VertexSet; MAX_VERTICES]; 2],
}

/// An orbit of a stabilizer on the vertices.
struct Cell {
    vertices: Vec<u8>,
    /// Whether it stands for its images under the stabilizer's normalizer.
    is_first: bool,
}

/// The blocks of one shape that one subgroup fixes.
struct ShortOrbits<'a> {
    shape: usize,
    stabilizer: usize,
    generators: &'a [usize],
    cells: Vec<Cell>,
    /// The points of the factors that have this shape, and that the subgroup fixes.
    factor_points: Vec<u8>,
    /// The arrangements that the subgroup keeps, by what its generators do to the positions.
    kept: FxHashMap<Vec<u8>, Vec<Block>>,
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

    fn add(&mut self, shape: usize, block: &Block, stabilizer: usize) {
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

    /// Adds the orbits of the blocks that a subgroup of this class fixes. The vertices of one are a union of its orbits.
    pub fn add_short_orbits(&mut self, class: usize) {
        let matrix = self.matrix;
        let (subgroup, class) = (matrix.lattice.representative(class), &matrix.lattice.classes[class]);
        let mut cells = Vec::new();
        let mut is_seen = [false; MAX_VERTICES];
        for first in 0..matrix.design.vertices {
            if is_seen[first] {
                continue;
            }
            for (position, &element) in class.normalizer.iter().enumerate() {
                let start = matrix.elements[element][first] as usize;
                if !is_seen[start] {
                    let images = subgroup.elements.iter().map(|&member| matrix.elements[member][start]);
                    let vertices =
                        images.filter(|&image| !std::mem::replace(&mut is_seen[image as usize], true)).collect();
                    cells.push(Cell { vertices, is_first: position == 0 });
                }
            }
        }
        self.steps += 200 + (cells.len() * (class.order + 20)) as u64;
        cells.retain(|cell| cell.vertices.len() <= MAX_BLOCK);
        cells.sort_by_key(|cell| Reverse(cell.vertices.len()));
        // Edges within a cell are counted from both ends.
        self.room = matrix.rows.iter().map(|row| 2 * (row.demand as usize * class.order) as i32).collect();
        let all = Vec::from_iter(0..cells.len() as u8);
        let mut short = ShortOrbits {
            shape: 0,
            stabilizer: class.order,
            generators: &class.generators,
            cells,
            factor_points: Vec::new(),
            kept: FxHashMap::default(),
        };
        let is_fixed = |&point: &u8| class.generators.iter().all(|&own| matrix.elements[own][point as usize] == point);
        for (shape, own) in matrix.design.shapes.iter().enumerate() {
            short.shape = shape;
            short.factor_points = own.factor_points.clone().map(|point| point as u8).filter(is_fixed).collect();
            if short.factor_points.is_empty() && own.size > own.vertices {
                continue;
            }
            short.kept.clear();
            self.join_cells(&mut short, &all, &mut [0; MAX_BLOCK], 0);
        }
    }

    /// Takes the edges of a clique that a cell adds to some earlier vertices out of the room, or with -1 gives them back.
    #[inline]
    fn take_room(&mut self, cell: &[u8], earlier: &[u8], sign: i32) -> bool {
        let matrix = self.matrix;
        let times = sign * cell.len() as i32;
        let mut least = 0;
        let mut take = |row: usize, times: i32| {
            self.room[row] -= times * matrix.rows[row].weight;
            least = least.min(self.room[row]);
        };
        for &other in earlier {
            take(matrix.row(cell[0], other), 2 * times);
            if matrix.design.is_directed {
                take(matrix.row(other, cell[0]), 2 * times);
            }
        }
        for &other in &cell[1..] {
            take(matrix.row(cell[0], other), if matrix.design.is_directed { 2 * times } else { times });
        }
        self.steps += (2 + earlier.len() + cell.len()) as u64;
        least == 0
    }

    fn join_cells(&mut self, short: &mut ShortOrbits, offered: &[u8], block: &mut Block, size: usize) {
        let shape = &self.matrix.design.shapes[short.shape];
        if size == shape.size {
            return self.arrange(short, shape, block);
        }
        if size == shape.vertices {
            for at in 0..short.factor_points.len() {
                block[size] = short.factor_points[at];
                self.arrange(short, shape, block);
            }
            return;
        }
        let mut fitting = [0; MAX_VERTICES];
        let mut count = 0;
        for &cell in offered {
            let vertices = &short.cells[cell as usize].vertices;
            let mut fits = size + vertices.len() <= shape.vertices;
            if fits && shape.is_clique {
                fits = self.take_room(vertices, &block[..size], 1);
                self.take_room(vertices, &block[..size], -1);
            }
            fitting[count] = cell;
            count += usize::from(fits);
        }
        self.steps += 20 + 2 * offered.len() as u64;
        // Bit s says that the cells from here on can add up to s vertices.
        let mut sums = [1_u32; MAX_VERTICES + 1];
        for at in (0..count).rev() {
            sums[at] = sums[at + 1] | sums[at + 1] << short.cells[fitting[at] as usize].vertices.len();
        }
        for at in 0..count {
            let Cell { vertices, is_first } = &short.cells[fitting[at] as usize];
            let larger = size + vertices.len();
            if size == 0 && !is_first || sums[at + 1] >> (shape.vertices - larger) & 1 == 0 || self.is_stopped() {
                continue;
            }
            block[size..larger].copy_from_slice(vertices);
            if shape.is_clique {
                self.take_room(&block[size..larger], &block[..size], 1);
            }
            self.join_cells(short, &fitting[at + 1..count], block, larger);
            if shape.is_clique {
                self.take_room(&block[size..larger], &block[..size], -1);
            }
        }
    }

    /// Adds the blocks on some vertices that the subgroup keeps.
    fn arrange(&mut self, short: &mut ShortOrbits, shape: &BlockShape, vertices: &Block) {
        if shape.is_clique {
            return self.add(short.shape, vertices, short.stabilizer);
        }
        let matrix = self.matrix;
        let position = |vertex: u8| vertices.iter().position(|&own| own == vertex).unwrap_or(0) as u8;
        let of_generator = |&generator: &usize| {
            vertices[..shape.size].iter().map(move |&own| position(matrix.elements[generator][own as usize]))
        };
        let action: Vec<u8> = short.generators.iter().flat_map(of_generator).collect();
        self.steps += 60;
        let kept = short.kept.entry(action).or_insert_with_key(|action| {
            self.steps += (shape.arrangements.len() * shape.edges.len() * 20) as u64;
            let is_kept = |block: &&Block| {
                let own = sorted_edges(shape.edges_of(block), matrix.design.is_directed);
                let moved = |images: &[u8]| {
                    sorted_edges(
                        own.iter().map(|&(u, v)| (images[u as usize], images[v as usize])),
                        matrix.design.is_directed,
                    )
                };
                action.chunks(shape.size).all(|images| moved(images) == own)
            };
            shape.arrangements.iter().filter(is_kept).copied().collect()
        });
        for arrangement in kept.iter() {
            let block = std::array::from_fn(|at| if at < shape.size { vertices[arrangement[at] as usize] } else { 0 });
            self.add(short.shape, &block, short.stabilizer);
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
