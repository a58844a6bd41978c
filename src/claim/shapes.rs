//! What the blocks of a claim may be.
//!
//! A block's number of vertices tells which shape it has. Where several shapes have that number, it has a *mark* too.

use std::fmt;
use std::ops::Range;

use super::limits::MAX_PATTERN;
use super::pattern::{self, Pattern};

/// In ascending order of size, and then of name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shapes(Vec<Shape>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shape {
    pub form: Form,
    /// Its number of vertices, unless any will do.
    pub size: Option<usize>,
    /// How many blocks have it, unless any number may.
    pub count: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Form {
    Cycle,
    Clique,
    Path,
    Pattern(Pattern),
}

/// Which of the shapes of its size a block has, from 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark(pub u8);

impl Mark {
    /// That of a block whose size leaves no choice.
    pub const NONE: Self = Self(0);
}

impl Shapes {
    pub fn any_cycles() -> Self {
        Self(vec![Shape { form: Form::Cycle, size: None, count: None }])
    }

    pub fn cycles(length: usize) -> Self {
        Self(vec![Shape { form: Form::Cycle, size: Some(length), count: None }])
    }

    /// There is at least one. One that has any size is alone.
    pub(super) fn of(mut shapes: Vec<Shape>) -> Self {
        shapes.sort_by(|a, b| a.size.cmp(&b.size).then_with(|| a.name().cmp(&b.name())));
        Self(shapes)
    }

    pub fn all(&self) -> &[Shape] {
        &self.0
    }

    /// The positions of those that a block with so many vertices may have.
    #[inline]
    pub fn of_size(&self, size: usize) -> Range<usize> {
        let allows = |shape: &Shape| shape.size.map_or(size >= 2, |own| own == size);
        let first = self.0.iter().position(allows).unwrap_or(self.0.len());
        first..first + self.0[first..].iter().take_while(|shape| allows(shape)).count()
    }

    pub fn has_size(&self, size: usize) -> bool {
        !self.of_size(size).is_empty()
    }

    /// Of the shape that a block with this size and this mark has, if it has one.
    #[inline]
    pub fn position(&self, size: usize, mark: Mark) -> Option<usize> {
        let mut positions = self.of_size(size);
        if positions.len() == 1 && mark == Mark::NONE {
            Some(positions.start)
        } else if positions.len() > 1 && mark != Mark::NONE {
            positions.nth(usize::from(mark.0) - 1)
        } else {
            None
        }
    }

    #[inline]
    pub fn form(&self, size: usize, mark: Mark) -> Option<&Form> {
        Some(&self.0[self.position(size, mark)?].form)
    }

    /// That of the blocks which have the shape at a position.
    pub fn mark(&self, position: usize) -> Mark {
        let same = self.0[position].size.map_or(0..1, |size| self.of_size(size));
        if same.len() > 1 { Mark((1 + position - same.start) as u8) } else { Mark::NONE }
    }

    pub fn need_marks(&self) -> bool {
        self.0.windows(2).any(|pair| pair[0].size == pair[1].size)
    }

    /// What stands before a block in a text, as in `C4: `.
    pub fn spell_mark(&self, size: usize, mark: Mark) -> String {
        match self.position(size, mark) {
            Some(position) if mark != Mark::NONE => format!("{}: ", self.0[position].name()),
            _ => String::new(),
        }
    }

    /// The position of the shape that has just these edges between just these positions.
    pub fn find(&self, wanted: &Shape) -> Option<usize> {
        self.0.iter().position(|shape| shape.size == wanted.size && shape.form == wanted.form)
    }

    pub fn are_cycles(&self) -> bool {
        self.0.iter().all(|shape| shape.form == Form::Cycle)
    }

    /// The length, if the blocks are cycles of one length.
    pub fn cycle_length(&self) -> Option<usize> {
        if self.0.len() == 1 && self.are_cycles() { self.0[0].size } else { None }
    }

    /// Those that are given by their edges.
    pub fn patterns(&self) -> impl Iterator<Item = &Shape> {
        self.0.iter().filter(|shape| shape.pattern().is_some())
    }

    pub fn has_pattern(&self) -> bool {
        self.patterns().next().is_some()
    }

    pub fn has_arcs(&self) -> bool {
        self.0.iter().filter_map(Shape::pattern).flat_map(Pattern::edges).any(|&(.., is_arc)| is_arc)
    }

    /// Whether they are one pattern with no count, which is written without brackets.
    pub fn is_lone_pattern(&self) -> bool {
        matches!(self.0[..], [Shape { form: Form::Pattern(_), count: None, .. }])
    }

    /// Two that are the same graph, so that a block could be either.
    pub fn twins(&self, is_directed: bool) -> Option<(&Shape, &Shape)> {
        for same in self.0.chunk_by(|a, b| a.size == b.size) {
            for (position, shape) in same.iter().enumerate() {
                if let Some(earlier) = same[..position].iter().find(|own| own.is_isomorphic(shape, is_directed)) {
                    return Some((earlier, shape));
                }
            }
        }
        None
    }
}

impl Shape {
    pub fn pattern(&self) -> Option<&Pattern> {
        if let Form::Pattern(pattern) = &self.form { Some(pattern) } else { None }
    }

    /// Without its count, as in `C4` or `(1-2 1-3 1-4)`.
    pub fn name(&self) -> String {
        let size = self.size.map_or(String::new(), |size| size.to_string());
        match &self.form {
            Form::Cycle => format!("C{size}"),
            Form::Clique => format!("K{size}"),
            Form::Path => format!("P{size}"),
            Form::Pattern(pattern) => format!("({pattern})"),
        }
    }

    /// As it stands among others.
    fn term(&self) -> String {
        self.count.map_or_else(|| self.name(), |count| format!("{}^{count}", self.name()))
    }

    pub fn is_isomorphic(&self, other: &Self, is_directed: bool) -> bool {
        self.size == other.size && (self.form == other.form || self.isomorphism(other, is_directed).is_some())
    }

    /// Where each of its positions is in the other, for a block of up to `MAX_PATTERN` vertices.
    pub fn isomorphism(&self, other: &Self, is_directed: bool) -> Option<Vec<usize>> {
        let arcs = |form: &Form, size: usize| {
            let mut arcs = vec![vec![0; size]; size];
            form.for_each_edge(&Vec::from_iter(0..size as u32), is_directed, |i, j| {
                arcs[i as usize][j as usize] += 1;
                arcs[j as usize][i as usize] += usize::from(!is_directed);
            });
            arcs
        };
        let size = self.size.filter(|&size| size <= MAX_PATTERN && other.size == self.size)?;
        if self.form == other.form {
            return Some(Vec::from_iter(0..size));
        }
        pattern::isomorphism(&arcs(&self.form, size), &arcs(&other.form, size))
    }
}

impl Form {
    /// Visits the edges of a block. In a digraph cycles and paths run as written, and any other edge is two arcs.
    #[inline]
    pub fn for_each_edge(&self, block: &[u32], is_directed: bool, mut visit: impl FnMut(u32, u32)) {
        let mut edge = |from: u32, to: u32, is_arc: bool| {
            visit(from, to);
            if is_directed && !is_arc {
                visit(to, from);
            }
        };
        let size = block.len();
        match self {
            Self::Path => {
                for j in 1..size {
                    edge(block[j - 1], block[j], true);
                }
            }
            Self::Cycle => {
                for i in 0..size {
                    edge(block[i], block[if i + 1 < size { i + 1 } else { 0 }], true);
                }
            }
            Self::Clique => {
                for j in 1..size {
                    for i in 0..j {
                        edge(block[i], block[j], false);
                    }
                }
            }
            Self::Pattern(pattern) => {
                for &(i, j, is_arc) in pattern.edges() {
                    edge(block[i], block[j], is_arc);
                }
            }
        }
    }

    /// How many edges, or arcs, `for_each_edge` visits.
    #[inline]
    pub fn edges(&self, size: usize, is_directed: bool) -> u64 {
        let size = size as u64;
        let both = if is_directed { 2 } else { 1 };
        match self {
            Self::Path => size - 1,
            Self::Cycle => size,
            Self::Clique => size * (size - 1) / 2 * both,
            Self::Pattern(pattern) => pattern.edges().iter().map(|&(.., is_arc)| if is_arc { 1 } else { both }).sum(),
        }
    }

    /// Rewrites a block as the least of the ways to write it.
    pub fn make_least(&self, block: &mut [u32], is_directed: bool) {
        let last = block.len() - 1;
        match self {
            Self::Cycle if is_directed || last > 2 => {
                block.rotate_left((0..=last).min_by_key(|&position| block[position]).unwrap_or(0));
                if !is_directed && block[last] < block[1] {
                    block[1..].reverse();
                }
            }
            Self::Cycle | Self::Clique => block.sort_unstable(),
            Self::Path if !is_directed && block[last] < block[0] => block.reverse(),
            Self::Path => {}
            Self::Pattern(pattern) => pattern.make_least(block),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.form, self.count) {
            (Form::Pattern(pattern), None) => pattern.fmt(f),
            _ => f.write_str(&self.term()),
        }
    }
}

impl fmt::Display for Shapes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [only] => only.fmt(f),
            all => f.write_str(&all.iter().map(Shape::term).collect::<Vec<_>>().join(" ")),
        }
    }
}
