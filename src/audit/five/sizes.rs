//! The counts that can be stated about a complete tripartite graph, and what each should be.

use crate::audit::paper::{Kind, Paper};
use crate::claim::{Part, Triple, tuple};

/// The part sizes, in the order in which they were written.
#[derive(Clone, Copy, PartialEq)]
pub struct Sizes([u64; 3]);

impl Sizes {
    pub fn new(sizes: [u64; 3]) -> Option<Self> {
        sizes.iter().all(|size| (1..=u64::from(u16::MAX)).contains(size)).then_some(Self(sizes))
    }

    /// Those of the token `K_{9,19,23}`, unless it is part of a longer name.
    pub fn at(paper: &Paper, at: usize) -> Option<Self> {
        if paper.kind(at) != Kind::Graph || !paper.is_whole_graph(at) {
            return None;
        }
        let sizes = paper.spelling(at).strip_prefix("K(")?.strip_suffix(')')?.split(',');
        Self::new(sizes.map(|size| size.parse().ok()).collect::<Option<Vec<u64>>>()?.try_into().ok()?)
    }

    pub fn written(self) -> [u64; 3] {
        self.0
    }

    pub fn triple(self) -> Triple {
        Triple::of(self.0).expect("sizes are positive")
    }

    /// In the order of the sizes.
    pub fn singleton_counts(self) -> Option<[u64; 3]> {
        let forced = self.triple().singleton_counts()?;
        Some(self.0.map(|size| forced[self.0.iter().filter(|&&other| other < size).count()] as u64))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Edges(u64),
    Cycles(u64),
    Singletons([u64; 3]),
    SingletonsIn(Part, u64),
}

impl Count {
    /// What is wrong with it as a claim about this graph, if anything.
    pub fn fault(self, sizes: Sizes) -> Option<String> {
        let triple = sizes.triple();
        let edges = triple.edges() as u64;
        let total = |stated: u64, actual: u64, what: &str| {
            (stated != actual).then(|| format!("{triple} has {actual} {what}, not {stated}"))
        };
        match (self, sizes.singleton_counts()) {
            (Self::Edges(stated), _) => total(stated, edges, "edges"),
            (_, None) => triple.require_admissible().err().map(|error| error.to_string()),
            (Self::Cycles(stated), _) => total(stated, edges / 5, "cycles"),
            (Self::SingletonsIn(part, stated), Some(forced)) => {
                total(stated, forced[part as usize], &format!("cycles with their singleton in {part}"))
            }
            (Self::Singletons(stated), Some(forced)) => (forced != stated).then(|| {
                format!("the singleton counts of K{} are {}, not {}", tuple(sizes.0), tuple(forced), tuple(stated))
            }),
        }
    }
}

/// The part whose singletons a token such as `x_A` counts.
pub fn singleton_part(paper: &Paper, at: usize) -> Option<Part> {
    match paper.spelling(at).as_bytes() {
        [b'x', b'_', letter] | [b'x', letter] => Part::from_letter(*letter),
        _ => None,
    }
}
