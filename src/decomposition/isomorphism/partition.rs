//! The nodes in cells, which are split until all nodes of a cell have equally many neighbours in each other cell.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::structure::Structure;
use crate::support::random::scramble;

/// A cell is a stretch of `nodes`, and is named by its start. The cells of vertices come first.
#[derive(Clone, Default)]
pub struct Partition {
    nodes: Vec<u32>,
    places: Vec<CellPlace>,
    lengths: Vec<u32>,
    /// How many have been split off.
    cells: usize,
    vertex_cells: usize,
}

#[derive(Clone, Copy, Default)]
struct CellPlace {
    position: u32,
    cell: u32,
}

impl Partition {
    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.places.clone_from(&other.places);
        self.lengths.clone_from(&other.lengths);
        self.cells = other.cells;
        self.vertex_cells = other.vertex_cells;
    }

    /// The vertices in the order of their cells, if each has its own.
    pub fn as_leaf(&self, order: usize) -> Option<&[u32]> {
        (self.vertex_cells == order).then(|| &self.nodes[..order])
    }

    /// The vertices to choose among. A large cell splits the others best, but the search begins with few choices,
    /// since none can be passed over yet.
    pub fn target(&self, order: usize, is_first: bool) -> &[u32] {
        let mut best = 0..0;
        let mut start = 0;
        while start < order {
            let length = self.lengths[start] as usize;
            if length > 1 && (best.is_empty() || if is_first { length < best.len() } else { length > best.len() }) {
                best = start..start + length;
            }
            start += length;
        }
        &self.nodes[best]
    }

    #[inline]
    fn move_to(&mut self, node: u32, position: u32) {
        let from = self.places[node as usize].position;
        let other = self.nodes[position as usize];
        self.nodes[from as usize] = other;
        self.places[other as usize].position = from;
        self.nodes[position as usize] = node;
        self.places[node as usize].position = position;
    }
}

/// Steps that make more cells are the greater, since they lead to shorter paths.
fn step(new_cells: usize, hash: u64) -> u64 {
    (new_cells.min(0xFFFF) as u64) << 48 | scramble(hash) >> 16
}

pub struct Refiner<'a> {
    structure: &'a Structure,
    /// For each node its neighbours in the splitting cell, and for each cell its nodes that have some.
    counts: Vec<u32>,
    touched: Vec<u32>,
    touched_cells: Vec<u32>,
    is_waiting: Vec<bool>,
    /// Cells of one node are cheap to split by, and so go first.
    waiting: [VecDeque<u32>; 2],
    /// A hash of each step of the last refinement. No relabelling changes it.
    pub trace: Vec<u64>,
    pub work: u64,
}

impl<'a> Refiner<'a> {
    pub fn new(structure: &'a Structure) -> Self {
        let nodes = structure.colours.len();
        let counts = vec![0; nodes];
        let touched = vec![0; nodes];
        let is_waiting = vec![false; nodes];
        let touched_cells = Vec::new();
        let trace = Vec::new();
        Self { structure, counts, touched, touched_cells, is_waiting, waiting: Default::default(), trace, work: 0 }
    }

    pub fn root(&mut self) -> Partition {
        let colours = &self.structure.colours;
        let mut nodes: Vec<u32> = (0..colours.len() as u32).collect();
        nodes.sort_by_key(|&node| colours[node as usize]);
        let mut places = vec![CellPlace::default(); nodes.len()];
        let mut lengths = vec![0; nodes.len()];
        let mut start = 0;
        let mut vertex_cells = 0;
        for cell in nodes.chunk_by(|&a, &b| colours[a as usize] == colours[b as usize]) {
            for (position, &node) in (start..).zip(cell) {
                places[node as usize] = CellPlace { position, cell: start };
            }
            lengths[start as usize] = cell.len() as u32;
            vertex_cells += usize::from((start as usize) < self.structure.order);
            self.enqueue(start, cell.len() as u32);
            start += cell.len() as u32;
        }
        let mut partition = Partition { nodes, places, lengths, cells: 0, vertex_cells };
        self.refine(&mut partition, &[]);
        partition
    }

    /// Gives a vertex a cell of its own, and refines. Says how the trace compares with `best`, and stops if it is less.
    pub fn single_out(&mut self, partition: &mut Partition, vertex: u32, best: &[u64]) -> Ordering {
        let cell = partition.places[vertex as usize].cell;
        partition.lengths[cell as usize] -= 1;
        let last = cell + partition.lengths[cell as usize];
        partition.move_to(vertex, last);
        partition.places[vertex as usize].cell = last;
        partition.lengths[last as usize] = 1;
        partition.vertex_cells += 1;
        self.enqueue(last, 1);
        self.trace.clear();
        if let Some(pairs) = &self.structure.pairs {
            let step = self.split_by_colours(partition, pairs.with(vertex as usize));
            self.trace.push(step);
        }
        self.refine(partition, best)
    }

    /// Splits each cell of vertices, and gives that step's hash.
    fn split_by_colours(&mut self, partition: &mut Partition, colours: &[u32]) -> u64 {
        let cells_before = partition.cells;
        let mut cell = 0;
        let mut hash = 0;
        while (cell as usize) < self.structure.order {
            let length = partition.lengths[cell as usize];
            if length > 1 {
                for &vertex in &partition.nodes[cell as usize..(cell + length) as usize] {
                    self.counts[vertex as usize] = colours[vertex as usize] + 1;
                }
                self.touched[cell as usize] = length;
                hash = scramble(hash ^ self.split(partition, cell));
            }
            cell += length;
        }
        self.work += self.structure.order as u64;
        step(partition.cells - cells_before, hash)
    }

    fn enqueue(&mut self, cell: u32, length: u32) {
        if !std::mem::replace(&mut self.is_waiting[cell as usize], true) {
            self.waiting[usize::from(length > 1)].push_back(cell);
        }
    }

    fn refine(&mut self, partition: &mut Partition, best: &[u64]) -> Ordering {
        let mut order = self.trace[..].cmp(&best[..self.trace.len().min(best.len())]);
        while let Some(cell) = self.waiting[0].pop_front().or_else(|| self.waiting[1].pop_front()) {
            self.is_waiting[cell as usize] = false;
            if order != Ordering::Less && partition.vertex_cells < self.structure.order {
                let cells_before = partition.cells;
                let hash = self.split_by(partition, cell);
                let step = step(partition.cells - cells_before, hash);
                order = order.then(Some(&step).cmp(&best.get(self.trace.len())));
                self.trace.push(step);
            }
        }
        // The count of cells is no hash, so nodes with equal traces are all leaves or all not.
        self.trace.extend([0, partition.vertex_cells as u64]);
        order.then_with(|| self.trace[..].cmp(best))
    }

    fn split_by(&mut self, partition: &mut Partition, splitter: u32) -> u64 {
        let mut step = u64::from(splitter);
        for position in splitter..splitter + partition.lengths[splitter as usize] {
            let neighbours = self.structure.neighbours(partition.nodes[position as usize]);
            self.work += neighbours.len() as u64;
            for &node in neighbours {
                let cell = partition.places[node as usize].cell;
                let length = partition.lengths[cell as usize];
                if length == 1 {
                    step = step.wrapping_add(u64::from(cell).pow(2) << 16);
                    continue;
                }
                self.counts[node as usize] += 1;
                if self.counts[node as usize] == 1 {
                    if self.touched[cell as usize] == 0 {
                        self.touched_cells.push(cell);
                    }
                    self.touched[cell as usize] += 1;
                    partition.move_to(node, cell + length - self.touched[cell as usize]);
                }
            }
        }
        self.touched_cells.sort_unstable_by(|a, b| b.cmp(a));
        while let Some(cell) = self.touched_cells.pop() {
            step = scramble(step ^ self.split(partition, cell));
        }
        step
    }

    /// The nodes of the cell that have neighbours in the splitter are at its end.
    fn split(&mut self, partition: &mut Partition, cell: u32) -> u64 {
        let end = cell + partition.lengths[cell as usize];
        let first_touched = end - std::mem::take(&mut self.touched[cell as usize]);
        let count = |node: &u32| self.counts[*node as usize];
        partition.nodes[first_touched as usize..end as usize].sort_unstable_by_key(count);
        let mut hash = u64::from(cell);
        let mut start = cell;
        let mut largest = cell;
        let mut previous = if first_touched == cell { count(&partition.nodes[cell as usize]) } else { 0 };
        for position in first_touched..=end {
            let node = if position < end { partition.nodes.get(position as usize) } else { None };
            let own = node.map_or(u32::MAX, |&node| std::mem::take(&mut self.counts[node as usize]));
            if own != previous {
                hash = hash.wrapping_mul(0x1_0000_01B3) ^ (u64::from(previous) << 32 | u64::from(position));
                partition.lengths[start as usize] = position - start;
                if position - start > partition.lengths[largest as usize] {
                    largest = start;
                }
                start = position;
                previous = own;
            }
            if let Some(&node) = node {
                partition.places[node as usize] = CellPlace { position, cell: start };
            }
        }
        // If the others have been split by the whole cell, one fragment has nothing to add.
        let spared = if self.is_waiting[cell as usize] { cell } else { largest };
        let mut fragment = cell;
        while fragment < end {
            let length = partition.lengths[fragment as usize];
            if fragment != spared {
                self.enqueue(fragment, length);
            }
            partition.cells += usize::from(fragment != cell);
            partition.vertex_cells += usize::from(fragment != cell && (cell as usize) < self.structure.order);
            fragment += length;
        }
        hash
    }
}
