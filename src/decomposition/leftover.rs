//! The edges that a packing leaves, or that a covering has to spare.

use std::collections::BTreeMap;

use crate::check::Checked;
use crate::check::tally::Tally;

/// More edges than this are told by their shape.
const MOST_LISTED: usize = 12;

pub enum Leftover {
    /// Each as often as it is left, or is spare.
    Edges(Vec<(u32, u32)>),
    /// How many of its components are each clique `K`, cycle `C`, path `P` or star `S`, by their numbers of vertices.
    Pieces(BTreeMap<(char, usize), usize>),
    /// How many of its vertices have each degree.
    Degrees(BTreeMap<u64, usize>),
}

#[derive(Clone, Default)]
struct Component {
    vertices: usize,
    degrees: u64,
    greatest_degree: u64,
}

impl Leftover {
    /// `None` for a decomposition.
    pub fn of(design: &Checked) -> Option<Self> {
        let claim = design.claim();
        let order = design.labels().len();
        if claim.graph.excess == 0 {
            return None;
        }
        let tally = Tally::of(claim, order, &design.blocks());
        let mut edges = Vec::new();
        let mut degrees = vec![0; order];
        let mut is_simple = !claim.graph.is_directed;
        let mut roots: Vec<usize> = (0..order).collect();
        for u in 0..order {
            for v in (if claim.graph.is_directed { 0 } else { u }..order).filter(|&v| v != u) {
                let count = tally.get(u as u32, v as u32).abs_diff(claim.graph.copies);
                if count > 0 {
                    edges.extend((0..count).take(MOST_LISTED + 1 - edges.len()).map(|_| (u as u32, v as u32)));
                    degrees[u] += count;
                    degrees[v] += count;
                    is_simple &= count == 1;
                    let joined = root(&mut roots, u);
                    roots[joined] = root(&mut roots, v);
                }
            }
        }
        if edges.len() <= MOST_LISTED {
            return Some(Self::Edges(edges));
        }
        let mut components = vec![Component::default(); order];
        let mut by_degree = BTreeMap::new();
        for (vertex, &degree) in degrees.iter().enumerate().filter(|&(_, &degree)| degree > 0) {
            let component = &mut components[root(&mut roots, vertex)];
            component.vertices += 1;
            component.degrees += degree;
            component.greatest_degree = component.greatest_degree.max(degree);
            *by_degree.entry(degree).or_default() += 1;
        }
        let mut pieces = BTreeMap::new();
        for component in components.iter().filter(|component| component.vertices > 0) {
            match component.letter() {
                Some(letter) if is_simple => *pieces.entry((letter, component.vertices)).or_default() += 1,
                _ => return Some(Self::Degrees(by_degree)),
            }
        }
        Some(Self::Pieces(pieces))
    }

    /// In words. `edge` spells an edge by its vertices, and `graph` a letter with its index.
    pub fn describe(&self, edge: impl Fn(u32, u32) -> String, graph: impl Fn(char, String) -> String) -> String {
        match self {
            Self::Edges(edges) => edges.iter().map(|&(u, v)| edge(u, v)).collect::<Vec<_>>().join(", "),
            Self::Pieces(pieces) => {
                let piece = |(&(letter, size), count): (&(char, usize), &usize)| {
                    let name = if letter == 'S' {
                        graph('K', format!("1,{}", size - 1))
                    } else {
                        graph(letter, size.to_string())
                    };
                    if *count == 1 { name } else { format!("{count} disjoint copies of {name}") }
                };
                pieces.iter().map(piece).collect::<Vec<_>>().join(" and ")
            }
            Self::Degrees(degrees) => {
                let each = degrees.iter().map(|(degree, count)| format!("{count} of degree {degree}"));
                let all: usize = degrees.values().sum();
                format!("a graph on {all} vertices, {}", each.collect::<Vec<_>>().join(" and "))
            }
        }
    }
}

impl Component {
    fn letter(&self) -> Option<char> {
        let size = self.vertices as u64;
        let edges = self.degrees / 2;
        match self.greatest_degree {
            _ if 2 * edges == size * (size - 1) => Some('K'),
            2 => Some(if edges == size { 'C' } else { 'P' }),
            degree => (degree == edges).then_some('S'),
        }
    }
}

fn root(roots: &mut [usize], mut vertex: usize) -> usize {
    while roots[vertex] != vertex {
        roots[vertex] = roots[roots[vertex]];
        vertex = roots[vertex];
    }
    vertex
}
