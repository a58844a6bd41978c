//! The graph of a claim. Its vertices are *places*, numbered from 0; which label has which place is found elsewhere.

use std::collections::BTreeMap;
use std::ops::Range;

use super::label::Label;
use super::triple::Triple;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    pub family: Family,
    /// How many times each edge of the family's graph is taken.
    pub copies: u64,
    /// Then each edge is two opposite arcs, unless the arcs are listed.
    pub is_directed: bool,
    /// Whether the matching or the hole changes only one of the copies, as in `(3K8)-I`.
    pub changes_once: bool,
    /// The blocks of a covering have so many edges more than the graph. For a packing it is negative.
    pub excess: i64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Family {
    Complete(u64),
    /// The parts ascend in size, and each is a run of places.
    Multipartite(Vec<u64>),
    /// The matching joins places 0 and 1, 2 and 3, and so on.
    LessMatching(u64),
    PlusMatching(u64),
    /// The hole is the last places.
    Hole {
        order: u64,
        hole: u64,
    },
    /// The size of each part, and how many of its places, which are its last, lie in the hole. That is never all of them.
    /// The parts that miss the hole come first, and then they ascend.
    MultipartiteWithHole(Vec<(u64, u64)>),
    /// A cycle whose vertices have become runs of `size` places.
    BlownCycle {
        length: u64,
        size: u64,
    },
    /// The differences ascend, and none is more than half the order.
    Circulant {
        order: u64,
        differences: Vec<u64>,
    },
    /// Each edge with its multiplicity, by the positions of its labels. An edge that is no arc ascends.
    Listed {
        labels: Vec<Label>,
        edges: BTreeMap<(u32, u32), u64>,
    },
}

impl Graph {
    pub fn simple(family: Family) -> Self {
        Self { family, copies: 1, is_directed: false, changes_once: false, excess: 0 }
    }

    pub fn order(&self) -> u64 {
        match &self.family {
            Family::Complete(order) | Family::LessMatching(order) | Family::PlusMatching(order) => *order,
            Family::Hole { order, .. } | Family::Circulant { order, .. } => *order,
            Family::Multipartite(parts) => parts.iter().sum(),
            Family::MultipartiteWithHole(parts) => parts.iter().map(|part| part.0).sum(),
            Family::BlownCycle { length, size } => length.saturating_mul(*size),
            Family::Listed { labels, .. } => labels.len() as u64,
        }
    }

    /// The number of edges, or of arcs, that the blocks have.
    pub fn edges(&self) -> u64 {
        self.own_edges().saturating_add_signed(self.excess)
    }

    pub fn own_edges(&self) -> u64 {
        let pairs = |count: u64| count * count.saturating_sub(1) / 2;
        let order = self.order();
        let simple = match &self.family {
            Family::Complete(_) => pairs(order),
            Family::Multipartite(parts) => pairs(order) - parts.iter().copied().map(pairs).sum::<u64>(),
            Family::MultipartiteWithHole(parts) => {
                let hole = parts.iter().map(|part| part.1).sum();
                pairs(order) - pairs(hole) - parts.iter().map(|&(size, lost)| pairs(size) - pairs(lost)).sum::<u64>()
            }
            Family::LessMatching(_) => pairs(order) - order / 2,
            Family::PlusMatching(_) => pairs(order) + order / 2,
            Family::Hole { hole, .. } => pairs(order) - pairs(*hole),
            Family::Circulant { differences, .. } => {
                differences.iter().map(|difference| if 2 * difference == order { order / 2 } else { order }).sum()
            }
            Family::BlownCycle { size, .. } => order * size,
            Family::Listed { edges, .. } => return edges.values().sum(),
        };
        let other_copy = if self.changes_once { pairs(order) } else { simple };
        other_copy.saturating_mul(self.copies - 1).saturating_add(simple).saturating_mul(if self.is_directed {
            2
        } else {
            1
        })
    }

    /// The sizes of its parts in the order of its places, if it is complete multipartite.
    pub fn parts(&self) -> Option<Vec<u64>> {
        if self.changes_once || matches!(self.family, Family::PlusMatching(_) | Family::BlownCycle { .. }) {
            return None;
        }
        self.runs()
    }

    /// The sizes of the runs of places that have the same neighbours: parts, a hole, or the edges of a matching.
    pub fn runs(&self) -> Option<Vec<u64>> {
        match self.family {
            Family::BlownCycle { length, size } => Some(vec![size; length as usize]),
            Family::Complete(order) => Some(vec![1; order as usize]),
            Family::Multipartite(ref parts) => Some(parts.clone()),
            Family::LessMatching(order) | Family::PlusMatching(order) => Some(vec![2; order as usize / 2]),
            Family::Hole { order, hole } => Some([vec![1; (order - hole) as usize], vec![hole]].concat()),
            _ => None,
        }
    }

    /// The places that a class of a frame may lack: those of a part, or of the hole.
    pub fn frame_holes(&self) -> Vec<Range<u64>> {
        let mut holes = Vec::new();
        let mut start = 0;
        for size in self.parts().unwrap_or_default() {
            holes.push(start..start + size);
            start += size;
        }
        if let Family::Hole { .. } = self.family { holes.split_off(holes.len().saturating_sub(1)) } else { holes }
    }

    /// Whether the two differ at most in spelling, as `K10-I` and `K(2^5)` do.
    pub fn is_same(&self, other: &Self) -> bool {
        let facts = |graph: &Self| Some((graph.parts()?, graph.copies, graph.is_directed, graph.excess));
        self == other || facts(self).is_some() && facts(self) == facts(other)
    }

    /// Its sizes, if it is a simple complete tripartite graph.
    pub fn triple(&self) -> Option<Triple> {
        if self.copies != 1 || self.is_directed || self.excess != 0 {
            return None;
        }
        let sizes = self.parts()?;
        Triple::of(sizes.try_into().ok()?).ok()
    }

    pub fn edge_noun(&self) -> &'static str {
        if self.is_directed { "arc" } else { "edge" }
    }

    pub fn host(&self) -> Host<'_> {
        let mut runs = self.runs().unwrap_or_default();
        let mut is_in_hole = Vec::new();
        if let Family::MultipartiteWithHole(parts) = &self.family {
            for &(size, hole) in parts {
                runs.push(size);
                is_in_hole.extend((0..size).map(|place| place + hole >= size));
            }
        }
        let part_of = (0..).zip(runs).flat_map(|(part, size)| std::iter::repeat_n(part, size as usize)).collect();
        Host { graph: self, part_of, is_in_hole }
    }
}

/// A graph that is ready to be asked about its edges.
pub struct Host<'a> {
    graph: &'a Graph,
    part_of: Vec<u32>,
    /// Empty unless the graph is multipartite with a hole.
    pub is_in_hole: Vec<bool>,
}

impl Host<'_> {
    /// How many edges join two places, or how many arcs lead from the first to the second.
    #[inline(always)]
    pub fn between(&self, p: u32, q: u32) -> u64 {
        let simple = match &self.graph.family {
            _ if p == q => 0,
            Family::Complete(_) => 1,
            Family::Multipartite(_) | Family::LessMatching(_) | Family::Hole { .. } => {
                u64::from(self.part_of[p as usize] != self.part_of[q as usize])
            }
            Family::MultipartiteWithHole(_) => {
                let (p, q) = (p as usize, q as usize);
                u64::from(self.part_of[p] != self.part_of[q] && !(self.is_in_hole[p] && self.is_in_hole[q]))
            }
            Family::PlusMatching(_) => 1 + u64::from(p / 2 == q / 2),
            Family::BlownCycle { length, .. } => {
                let distance = u64::from(self.part_of[p as usize].abs_diff(self.part_of[q as usize]));
                u64::from(distance == 1 || distance == length - 1)
            }
            Family::Circulant { order, differences } => {
                let difference = u64::from(p.abs_diff(q));
                u64::from(differences.binary_search(&difference.min(order - difference)).is_ok())
            }
            Family::Listed { edges, .. } => {
                let pair = if self.graph.is_directed { (p, q) } else { (p.min(q), p.max(q)) };
                edges.get(&pair).copied().unwrap_or(0)
            }
        };
        if self.graph.changes_once && p != q { simple + self.graph.copies - 1 } else { simple * self.graph.copies }
    }

    /// The run of each place, if the graph has `runs` or parts.
    pub fn part_of(&self) -> &[u32] {
        &self.part_of
    }

    /// For each place, how many edges or arcs it is on.
    pub fn degrees(&self) -> Vec<u64> {
        let order = self.graph.order();
        let factor = self.graph.copies * if self.graph.is_directed { 2 } else { 1 };
        if let Family::Listed { edges, .. } = &self.graph.family {
            let mut degrees = vec![0; order as usize];
            for (&(p, q), count) in edges.iter() {
                for &end in [p, q].iter() {
                    degrees[end as usize] += count;
                }
            }
            degrees
        } else if let Some(parts) = self.graph.parts() {
            self.part_of.iter().map(|&part| (order - parts[part as usize]) * factor).collect()
        } else if let Family::MultipartiteWithHole(parts) = &self.graph.family {
            let whole_hole: u64 = parts.iter().map(|part| part.1).sum();
            let degree = |(&part, &is_in_hole): (&u32, &bool)| {
                let (size, hole) = parts[part as usize];
                (order - size - if is_in_hole { whole_hole - hole } else { 0 }) * factor
            };
            self.part_of.iter().zip(&self.is_in_hole).map(degree).collect()
        } else if let Family::Hole { hole, .. } = self.graph.family {
            let lost = |place: u64| if place < order - hole { 0 } else { (hole - 1) * factor / self.graph.copies };
            (0..order).map(|place| (order - 1) * factor - lost(place)).collect()
        } else {
            vec![2 * self.graph.own_edges() / order; order as usize]
        }
    }
}
