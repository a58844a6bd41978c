//! The rows of the Kramer–Mesner matrix: the orbits of a group on the edges.

use super::shapes::{Block, Design, MAX_INDEX, MAX_SHAPES, MAX_VERTICES, VertexSet};
use crate::group::Lattice;

/// A column is at most so many words.
pub const MAX_WORDS: usize = 8;

/// The image of each vertex.
pub type Images = [u8; MAX_VERTICES];

#[derive(Clone, Copy, Default)]
pub struct EdgeRow {
    pub ends: (usize, usize),
    /// Its number of pairs, and how often each is to be covered.
    pub length: usize,
    pub demand: u64,
    /// The order of the stabilizer of an edge. One edge of a block with a full orbit covers the row so often.
    pub weight: i32,
    /// Where a column has its entry.
    pub word: usize,
    pub shift: u32,
}

pub struct Matrix<'a> {
    pub design: &'a Design<'a>,
    pub lattice: &'a Lattice,
    pub elements: Vec<Images>,
    /// Row 0 stands for the pairs that are no edges.
    pub rows: Vec<EdgeRow>,
    row_of: Vec<u16>,
    pub orbit_of: Vec<usize>,
    pub orbit_lengths: Vec<usize>,
    /// The bits of an entry. With more than one, each has a guard bit above it, which shows a borrow.
    pub width: u32,
    pub words: usize,
    guards: [u64; MAX_WORDS],
}

/// What is still to be covered.
#[derive(Clone, Copy)]
pub struct Remainder<const W: usize> {
    pub demands: [u64; W],
    pub edges: usize,
    /// By shape, where the claim counts its blocks.
    pub blocks: [usize; MAX_SHAPES],
}

/// An orbit of blocks.
#[derive(Clone, Copy)]
pub struct Column<const W: usize> {
    pub entries: [u64; W],
    /// The position of its base block in a list of them.
    pub base: u32,
    pub length: u16,
    pub shape: u8,
    /// How much of `Intersections::slack` one of its blocks has used up.
    pub spread: u8,
}

impl<'a> Matrix<'a> {
    /// `None` if the group does not keep the edges, or has too many orbits.
    pub fn new(design: &'a Design<'a>, lattice: &'a Lattice, elements: Vec<Images>) -> Option<Self> {
        let host = design.claim.graph.host();
        let between = |from: usize, to: usize| match (from < design.vertices, to < design.vertices) {
            (true, true) => host.between(from as u32, to as u32),
            // In a digraph the arcs lead away from the point of a factor.
            (true, false) => u64::from(!design.is_directed),
            (false, is_vertex) => u64::from(is_vertex),
        };
        let mut rows = vec![EdgeRow { weight: 1, ..EdgeRow::default() }];
        let mut row_of = vec![0; MAX_VERTICES * design.order];
        let mut orbit_of = vec![usize::MAX; design.order];
        let mut orbit_lengths = Vec::new();
        for u in 0..design.order {
            if orbit_of[u] != usize::MAX {
                continue;
            }
            let is_new = |images: &&Images| {
                std::mem::replace(&mut orbit_of[images[u] as usize], orbit_lengths.len()) == usize::MAX
            };
            let length = elements.iter().filter(is_new).count();
            orbit_lengths.push(length);
            for v in 0..design.order {
                let demand = between(u, v);
                if demand == 0 || row_of[u * MAX_VERTICES + v] != 0 {
                    continue;
                }
                let mut length = 0;
                for images in &elements {
                    let (from, to) = (images[u] as usize, images[v] as usize);
                    if between(from, to) != demand || demand > MAX_INDEX {
                        return None;
                    }
                    length += usize::from(row_of[from * MAX_VERTICES + to] == 0);
                    row_of[from * MAX_VERTICES + to] = rows.len() as u16;
                    if !design.is_directed {
                        row_of[to * MAX_VERTICES + from] = rows.len() as u16;
                    }
                }
                rows.push(EdgeRow {
                    ends: (u, v),
                    length,
                    demand,
                    weight: (elements.len() / length) as i32,
                    word: 0,
                    shift: 0,
                });
            }
            if rows.len() > 64 * MAX_WORDS + 1 {
                return None;
            }
        }
        let width = 1 + rows.iter().map(|row| row.demand).max()?.checked_ilog2()?;
        let stride = if width == 1 { 1 } else { width + 1 };
        let in_a_word = (64 / stride) as usize;
        let words = (rows.len() - 1).div_ceil(in_a_word);
        let mut guards = [0; MAX_WORDS];
        for (position, row) in rows[1..].iter_mut().enumerate() {
            row.word = position / in_a_word;
            row.shift = (position % in_a_word) as u32 * stride;
            *guards.get_mut(row.word)? |= 1 << (row.shift + stride - 1);
        }
        Some(Self { design, lattice, elements, rows, row_of, orbit_of, orbit_lengths, width, words, guards })
    }

    #[inline]
    pub fn row(&self, from: u8, to: u8) -> usize {
        self.row_of[from as usize * MAX_VERTICES + to as usize] as usize
    }

    /// The row of the edge between a new vertex and an earlier one.
    #[inline]
    pub fn row_to(&self, new: u8, earlier: u8, leads_to_earlier: bool) -> usize {
        if leads_to_earlier && self.design.is_directed { self.row(new, earlier) } else { self.row(earlier, new) }
    }

    pub fn group_order(&self) -> usize {
        self.elements.len()
    }

    pub fn image(block: &Block, size: usize, images: &Images) -> Block {
        std::array::from_fn(|at| if at < size { images[block[at] as usize] } else { 0 })
    }

    #[inline]
    pub fn vertices(block: &[u8], images: &Images) -> VertexSet {
        block.iter().fold(0, |set, &vertex| set | 1 << (images[vertex as usize % MAX_VERTICES] & 127))
    }

    #[inline]
    pub fn entry<const W: usize>(&self, entries: &[u64; W], row: usize) -> u64 {
        entries[self.rows[row].word % W] >> self.rows[row].shift & ((1 << self.width) - 1)
    }

    pub fn whole<const W: usize>(&self) -> Remainder<W> {
        let mut demands = [0; W];
        for row in &self.rows {
            demands[row.word] |= row.demand << row.shift;
        }
        let count = |shape: usize| {
            self.design.shapes.get(shape).and_then(|shape| shape.count).map_or(usize::MAX, |count| count as usize)
        };
        Remainder { demands, edges: self.design.edges, blocks: std::array::from_fn(count) }
    }

    #[inline]
    pub fn without<const W: usize>(&self, left: &Remainder<W>, column: &Column<W>) -> Remainder<W> {
        let mut blocks = left.blocks;
        blocks[column.shape as usize] -= column.length as usize;
        let edges = left.edges - column.length as usize * self.design.shapes[column.shape as usize].edges.len();
        Remainder { demands: std::array::from_fn(|word| left.demands[word] - column.entries[word]), edges, blocks }
    }

    /// Whether nothing is left, not even of the counts.
    pub fn is_done<const W: usize>(&self, left: &Remainder<W>) -> bool {
        left.edges == 0
            && self.design.shapes.iter().zip(left.blocks).all(|(shape, blocks)| shape.count.is_none() || blocks == 0)
    }

    /// Appends to the list those of its columns in a range that fit into what is left.
    #[inline]
    pub fn append_fitting<const W: usize>(
        &self,
        columns: &mut Vec<Column<W>>,
        range: std::ops::Range<usize>,
        left: &Remainder<W>,
    ) {
        let start = columns.len();
        if self.width == 1 {
            for position in range {
                let column = columns[position];
                if (0..W).fold(0, |excess, word| excess | column.entries[word] & !left.demands[word]) == 0 {
                    columns.push(column);
                }
            }
        } else {
            let guarded: [u64; W] = std::array::from_fn(|word| left.demands[word] | self.guards[word]);
            for position in range {
                let column = columns[position];
                if (0..W).fold(0, |borrows, word| borrows | !(guarded[word] - column.entries[word]) & self.guards[word])
                    == 0
                {
                    columns.push(column);
                }
            }
        }
        if self.design.shapes.len() > 1 {
            columns
                .extract_if(start.., |column| column.length as usize > left.blocks[column.shape as usize])
                .for_each(drop);
        }
    }

    /// One bit for each row that has an entry.
    #[inline]
    pub fn support<const W: usize>(&self, entries: &[u64; W]) -> [u64; W] {
        if self.width == 1 {
            return *entries;
        }
        std::array::from_fn(|word| {
            ((entries[word] | self.guards[word]) - (self.guards[word] >> self.width)) & self.guards[word]
        })
    }

    /// Among the rows of a support, one that the fewest columns cover. `None` if one has no column at all.
    ///
    /// All rows are counted at once, with a word for each binary digit of their counts.
    pub fn scarcest<const W: usize>(&self, columns: &[Column<W>], mut among: [u64; W]) -> Option<usize> {
        let mut covered = [0; W];
        for column in columns {
            for (all, own) in covered.iter_mut().zip(column.entries) {
                *all |= own;
            }
        }
        if among.iter().zip(self.support(&covered)).any(|(wanted, covered)| wanted & !covered != 0) {
            return None;
        }
        let mut digits = [[0_u64; W]; 32];
        let places = (columns.len().max(1).ilog2() as usize + 1).min(31);
        // Seven columns at a time are counted in three digits, with no branch.
        for seven in columns.chunks(7) {
            let mut low = [[0_u64; W]; 3];
            for column in seven {
                let mut carry = self.support(&column.entries);
                for digit in &mut low {
                    for word in 0..W {
                        (digit[word], carry[word]) = (digit[word] ^ carry[word], digit[word] & carry[word]);
                    }
                }
            }
            let mut carry = [0; W];
            for (place, digit) in digits[..places].iter_mut().enumerate() {
                let added = low.get(place).unwrap_or(&[0; W]);
                for word in 0..W {
                    let half = digit[word] ^ added[word];
                    (digit[word], carry[word]) = (half ^ carry[word], digit[word] & added[word] | half & carry[word]);
                }
            }
        }
        for digit in digits[..places].iter().rev() {
            let fewer: [u64; W] = std::array::from_fn(|word| among[word] & !digit[word]);
            if fewer != [0; W] {
                among = fewer;
            }
        }
        let word = among.iter().position(|&bits| bits != 0)?;
        let stride = if self.width == 1 { 1 } else { self.width + 1 };
        Some(1 + word * (64 / stride) as usize + (among[word].trailing_zeros() / stride) as usize)
    }
}
