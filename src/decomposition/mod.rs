//! Any decomposition: a claim, and blocks that bear it out.
//!
//! `read` proposes a [`Listing`], `develop` applies its group, `places` proposes where its labels stand in the graph,
//! and `check` decides. Only then is there a [`Checked`] list, and only of that a [`Decomposition`].

mod blocks;
mod canonical;
mod check;
mod checked;
pub mod claim;
pub mod conditions;
mod design;
mod develop;
mod diagnose;
pub mod isomorphism;
mod label;
mod limits;
mod listing;
mod places;
pub mod read;
mod series;
mod sorting;
pub mod store;
mod summary;
pub mod tally;
mod verified;

pub use blocks::Blocks;
pub use checked::Checked;
pub use claim::Claim;
pub use design::Design;
pub use develop::{elements, permutations};
pub use label::Label;
pub use listing::Listing;
pub use summary::Summary;
pub use verified::Decomposition;
pub(crate) use verified::Kind;
