//! The figures that can be stated about a graph, and what each should be.

use crate::claim::{Part, Triple, tuple};

/// The part sizes, in the order in which they were written. None is 0.
pub type Sizes = [u16; 3];

pub fn triple(sizes: Sizes) -> Triple {
    Triple::of(sizes.map(u64::from)).expect("sizes are positive")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Edges(u32),
    Cycles(u32),
    Singletons([u32; 3]),
    SingletonsIn(Part, u32),
}

impl Count {
    /// What is wrong with it as a claim about this graph, if anything.
    pub fn fault(self, sizes: Sizes) -> Option<String> {
        let triple = triple(sizes);
        let total = |stated: u32, actual: u128, what: &str| {
            (u128::from(stated) != actual).then(|| format!("{triple} has {actual} {what}, not {stated}"))
        };
        let forced = triple
            .singleton_counts()
            .map(|forced| sizes.map(|size| forced[sizes.iter().filter(|&&other| other < size).count()]));
        match (self, forced) {
            (Self::Edges(stated), _) => total(stated, triple.edges(), "edges"),
            (_, None) => triple.require_admissible().err().map(|error| error.to_string()),
            (Self::Cycles(stated), _) => total(stated, triple.edges() / 5, "cycles"),
            (Self::SingletonsIn(part, stated), Some(forced)) => {
                total(stated, forced[part as usize], &format!("cycles with their singleton in {part}"))
            }
            (Self::Singletons(stated), Some(forced)) => (forced != stated.map(u128::from)).then(|| {
                format!("the singleton counts of K{} are {}, not {}", tuple(sizes), tuple(forced), tuple(stated))
            }),
        }
    }
}
