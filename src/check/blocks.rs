//! A list of blocks, which may fall into classes. A vertex is the position of its label in a list of labels.

use std::ops::{Deref, Range};

use rayon::prelude::*;

use super::series::Series;
use crate::claim::{Claim, Form, Mark};

/// How many blocks are worth a thread's while.
pub const BATCH: usize = 1 << 13;

/// It stands for the list of its vertices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block<'a> {
    pub mark: Mark,
    pub vertices: &'a [u32],
}

impl Block<'_> {
    /// The position of its shape among the claim's, if it has one of them.
    pub fn shape(self, claim: &Claim) -> Option<usize> {
        claim.shapes.position(self.len(), self.mark)
    }

    #[inline]
    pub fn form(self, claim: &Claim) -> Option<&Form> {
        claim.shapes.form(self.len(), self.mark)
    }
}

impl Deref for Block<'_> {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        self.vertices
    }
}

impl<'a> IntoIterator for Block<'a> {
    type Item = &'a u32;
    type IntoIter = std::slice::Iter<'a, u32>;

    fn into_iter(self) -> Self::IntoIter {
        self.vertices.iter()
    }
}

/// Kept flat, because there may be a hundred million.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Blocks {
    vertices: Vec<u32>,
    ends: Series,
    /// The number of blocks up to the end of each class. Empty if there are no classes.
    class_ends: Series,
    /// As far as the last block that has one.
    marks: Vec<Mark>,
}

impl Blocks {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, position: usize) -> Block<'_> {
        Block { mark: mark_at(&self.marks, position), vertices: &self.vertices[span(&self.ends, position)] }
    }

    pub fn iter(&self) -> impl Iterator<Item = Block<'_>> + Clone {
        self.within(0..self.len())
    }

    pub fn within(&self, positions: Range<usize>) -> impl Iterator<Item = Block<'_>> + Clone {
        positions.map(|position| self.get(position))
    }

    /// The positions of all the blocks, cut up for threads to share.
    pub fn batches(&self) -> Vec<Range<usize>> {
        (0..self.len()).step_by(BATCH).map(|start| start..self.len().min(start + BATCH)).collect()
    }

    /// The positions of all the blocks in one stretch for each thread, but in no more than `most`, and in at least one.
    pub fn shares(&self, most: usize) -> Vec<Range<usize>> {
        let count = if self.len() < 4 * BATCH { 1 } else { most.clamp(1, rayon::current_num_threads().min(8)) };
        (0..count).map(|share| share * self.len() / count..(share + 1) * self.len() / count).collect()
    }

    /// Whether there are some, and it is known at once that all have one shape.
    pub fn are_alike(&self) -> bool {
        self.ends.are_multiples() && self.marks.is_empty()
    }

    /// Some blocks in runs of one shape, each as its first block and all its vertices. Inner loops are twice as fast so.
    pub fn runs(&self, positions: Range<usize>) -> impl Iterator<Item = (Block<'_>, &[u32])> {
        let length = if self.are_alike() { positions.len().max(1) } else { 1 };
        positions.step_by(length).map(move |position| {
            let first = self.get(position);
            (first, &self.vertices[start(&self.ends, position)..][..length * first.len()])
        })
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
        let singles = if self.class_ends.len() == 0 { self.len() } else { 0 };
        self.classes().chain((0..singles).map(|position| position..position + 1))
    }

    #[inline]
    pub fn push(&mut self, mark: Mark, vertices: &[u32]) {
        self.set_mark(self.len(), mark);
        self.vertices.extend_from_slice(vertices);
        self.end_block();
    }

    #[inline]
    pub fn set_mark(&mut self, position: usize, mark: Mark) {
        if mark != mark_at(&self.marks, position) {
            self.marks.resize(self.marks.len().max(position + 1), Mark::NONE);
            self.marks[position] = mark;
        }
    }

    /// Adds blocks that are in no classes, and have no marks.
    pub fn append(&mut self, other: &Self) {
        self.ends.append(&other.ends, self.vertices.len() as u32);
        self.vertices.extend_from_slice(&other.vertices);
    }

    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        self.vertices.clear();
        *self = Self { vertices: std::mem::take(&mut self.vertices), ..Self::default() };
    }

    pub fn reserve(&mut self, vertices: usize) {
        self.vertices.reserve(vertices);
    }

    #[inline]
    pub fn push_vertex(&mut self, vertex: u32) {
        self.vertices.push(vertex);
    }

    /// Makes a block of the vertices that are in none. Returns false if there are none.
    #[inline]
    pub fn end_block(&mut self) -> bool {
        close(&mut self.ends, self.vertices.len())
    }

    /// Makes a class of the blocks that are in none, if there are any.
    pub fn end_class(&mut self) {
        close(&mut self.class_ends, self.ends.len());
    }

    pub fn rename(&mut self, names: &[u32]) {
        self.vertices.par_chunks_mut(4 * BATCH).for_each(|vertices| {
            for vertex in vertices {
                *vertex = names[*vertex as usize];
            }
        });
    }

    pub fn rewrite_each(&mut self, rewrite: impl Fn(Mark, &mut [u32]) + Sync) {
        let batches = self.batches();
        let Self { vertices, ends, marks, .. } = self;
        let mut rest = &mut vertices[..];
        let take =
            |batch: Range<usize>| (take_front(&mut rest, start(ends, batch.end) - start(ends, batch.start)), batch);
        batches.into_iter().map(take).collect::<Vec<_>>().into_par_iter().for_each(|(mut vertices, batch)| {
            for position in batch {
                rewrite(mark_at(marks, position), take_front(&mut vertices, span(ends, position).len()));
            }
        });
    }
}

#[inline]
fn mark_at(marks: &[Mark], position: usize) -> Mark {
    marks.get(position).copied().unwrap_or(Mark::NONE)
}

fn take_front<'a>(vertices: &mut &'a mut [u32], count: usize) -> &'a mut [u32] {
    vertices.split_off_mut(..count).expect("the ends lie within the vertices")
}

#[inline]
fn start(ends: &Series, position: usize) -> usize {
    position.checked_sub(1).map_or(0, |before| ends.at(before) as usize)
}

#[inline]
fn span(ends: &Series, position: usize) -> Range<usize> {
    start(ends, position)..ends.at(position) as usize
}

#[inline]
fn close(ends: &mut Series, end: usize) -> bool {
    let is_new = end > start(ends, ends.len());
    if is_new {
        ends.push(end as u32);
    }
    is_new
}
