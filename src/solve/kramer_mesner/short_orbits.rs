//! The columns whose blocks are fixed by some subgroup, and so have fewer images than the group has elements.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::columns::ColumnList;
use super::shapes::{Block, BlockShape, MAX_BLOCK, MAX_VERTICES, sorted_edges};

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

impl<const W: usize> ColumnList<'_, W> {
    /// Adds the orbits of the blocks that a subgroup of this class fixes. The vertices of one are a union of its orbits.
    pub fn add_short_orbits(&mut self, class: usize) {
        let matrix = self.matrix;
        let subgroup = matrix.lattice.representative(class);
        let class = &matrix.lattice.classes[class];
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
}
