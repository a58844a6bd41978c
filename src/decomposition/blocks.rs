//! A list of blocks, which may fall into classes. A vertex is the position of its label in a list of labels.

use std::ops::Range;

/// Kept flat, because there may be a hundred million.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Blocks {
    vertices: Vec<u32>,
    ends: Vec<u32>,
    /// The number of blocks up to the end of each class. Empty if there are no classes.
    class_ends: Vec<u32>,
}

impl Blocks {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub fn get(&self, position: usize) -> &[u32] {
        &self.vertices[span(&self.ends, position)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.within(0..self.len())
    }

    pub fn within(&self, positions: Range<usize>) -> impl Iterator<Item = &[u32]> + Clone {
        positions.map(|position| self.get(position))
    }

    /// The vertices of all the blocks, one block after another.
    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    /// The positions of the blocks of each class.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        (0..self.class_ends.len()).map(|class| span(&self.class_ends, class))
    }

    /// What a group moves as one: each class, or each block if there are no classes.
    pub fn units(&self) -> impl Iterator<Item = Range<usize>> {
        let singles = if self.class_ends.is_empty() { self.len() } else { 0 };
        self.classes().chain((0..singles).map(|position| position..position + 1))
    }

    pub fn push(&mut self, block: &[u32]) {
        self.vertices.extend_from_slice(block);
        self.end_block();
    }

    /// Adds blocks that are in no classes, and whose labels stand after so many others.
    pub fn append(&mut self, other: &Self, labels_before: u32) {
        let before = self.vertices.len() as u32;
        self.ends.extend(other.ends.iter().map(|end| end + before));
        self.vertices.extend(other.vertices.iter().map(|vertex| vertex + labels_before));
    }

    pub fn push_vertex(&mut self, vertex: u32) {
        self.vertices.push(vertex);
    }

    /// Makes a block of the vertices that are in none. Returns false if there are none.
    pub fn end_block(&mut self) -> bool {
        close(&mut self.ends, self.vertices.len())
    }

    /// Makes a class of the blocks that are in none, if there are any.
    pub fn end_class(&mut self) {
        close(&mut self.class_ends, self.ends.len());
    }

    pub fn rename(&mut self, names: &[u32]) {
        self.vertices.iter_mut().for_each(|vertex| *vertex = names[*vertex as usize]);
    }

    pub fn rewrite_each(&mut self, mut rewrite: impl FnMut(&mut [u32])) {
        (0..self.len()).for_each(|position| rewrite(&mut self.vertices[span(&self.ends, position)]));
    }
}

#[inline]
fn span(ends: &[u32], position: usize) -> Range<usize> {
    position.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[position] as usize
}

fn close(ends: &mut Vec<u32>, end: usize) -> bool {
    let is_new = end > ends.last().map_or(0, |&last| last as usize);
    if is_new {
        ends.push(end as u32);
    }
    is_new
}
