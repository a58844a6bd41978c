//! The classes that the blocks of a claim fall into.

use std::fmt;

use super::notation;

/// The types that a class may have. With none, any class will do that has every vertex once.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Factors(Vec<FactorType>);

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FactorType {
    /// Whether such a class has every vertex but those of one part, or of the hole.
    pub is_frame: bool,
    /// The sizes of its blocks, in ascending order. With none, any will do that give it all its vertices.
    pub sizes: Vec<u64>,
    /// How many classes have it, unless any number may.
    pub count: Option<u64>,
}

impl Factors {
    pub(super) fn of(mut types: Vec<FactorType>) -> Self {
        types.sort();
        Self(types)
    }

    pub fn types(&self) -> &[FactorType] {
        &self.0
    }

    pub fn has_frame(&self) -> bool {
        self.0.iter().any(|claimed| claimed.is_frame)
    }

    /// Which type a class of disjoint blocks has, if they have these sizes and lack a frame's hole or no vertex at all.
    pub fn position(&self, sizes: &[u64], lacks_hole: bool, is_spanning: bool) -> Option<usize> {
        self.0.iter().position(|claimed| {
            let has_vertices = if claimed.is_frame { lacks_hole } else { is_spanning || !claimed.sizes.is_empty() };
            has_vertices && (claimed.sizes.is_empty() || claimed.sizes == sizes)
        })
    }
}

impl FactorType {
    /// Whether such a class has every vertex of a graph of this order.
    pub fn spans(&self, order: u64) -> bool {
        !self.is_frame && (self.sizes.is_empty() || self.sizes.iter().sum::<u64>() == order)
    }

    pub fn spell(sizes: &[u64]) -> String {
        notation::spell_sizes(sizes, 2)
    }
}

impl fmt::Display for FactorType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(count) = self.count {
            write!(f, "{count} x ")?;
        }
        match (self.is_frame, &self.sizes[..]) {
            (true, []) => f.write_str("frame"),
            (true, sizes) => write!(f, "frame {}", Self::spell(sizes)),
            (false, []) => f.write_str("any"),
            (false, sizes) => f.write_str(&Self::spell(sizes)),
        }
    }
}

impl fmt::Display for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let types: Vec<String> = self.0.iter().map(FactorType::to_string).collect();
        if types.is_empty() { f.write_str("any") } else { f.write_str(&types.join("; ")) }
    }
}
