//! Complete tripartite graphs, their vertices and their 5-cycles. No I/O.

mod cycle;
mod triple;

pub(crate) use cycle::Edge;
pub use cycle::{Cycle, Part, Vertex};
pub use triple::{BoundaryParameters, Condition, Triple};

/// The most edges of a graph whose certificate is read or made.
pub const MAX_EDGES: u64 = 200_000_000;

/// "(137,22,4)".
pub fn tuple<T: std::fmt::Display>([a, b, c]: [T; 3]) -> String {
    format!("({a},{b},{c})")
}
