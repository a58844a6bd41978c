//! The published kind of certificate: 5-cycles of a complete tripartite graph, packed small and read fast.

mod canonical;
mod certificate;
mod check;
mod cycle;
mod diagnose;
pub mod label;
mod matrices;
pub mod read;
mod threads;
mod triple;

pub use canonical::departures;
pub use certificate::Certificate;
pub use check::{Checked, check};
pub(crate) use cycle::Edge;
pub use cycle::{Cycle, Part, Vertex};
pub use diagnose::{Wording, diagnose};
pub use matrices::Matrix;
pub use triple::{BoundaryParameters, Condition, MAX_EDGES, Triple, tuple};
