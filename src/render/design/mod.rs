//! How decompositions of any kind are printed. Five-cycles in the published format have templates of their own.

pub mod block_drawing;
pub mod claim_notation;
pub mod drawing;
pub mod entry;
pub mod groups;
pub mod matrix;
pub mod names;
pub mod notation;
pub mod spectrum;
pub mod table;
pub mod theorem;
