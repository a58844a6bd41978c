//! The sizes past which a claim is refused at once. docs/decompositions.md states them.

pub const MAX_VERTICES: u64 = 1_000_000;
pub const MAX_EDGES: u64 = 200_000_000;
/// The vertices of a block that is given by its edges.
pub const MAX_PATTERN: usize = 64;
/// The steps that may go into finding the symmetries of such a block.
pub const MAX_SYMMETRY_STEPS: u64 = 2_000_000;
/// The images of one base block or base class, and the labels in all of them.
pub const MAX_IMAGES: usize = 1_000_000;
pub const MAX_ORBIT_LABELS: usize = 50_000_000;
/// Positions in a file must fit in 32 bits.
pub const MAX_FILE_BYTES: u64 = 2 << 30;
/// Of one size, in one claim.
pub const MAX_SHAPES: usize = 100;
