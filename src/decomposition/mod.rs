//! Verified decompositions: the way of a [`Listing`] to the checker, why one was refused, and the canonical form.

mod canonical;
mod design;
mod diagnose;
pub mod five;
pub mod isomorphism;
mod leftover;
mod listing;
mod places;
pub mod refutation;
mod sorting;
mod summary;
mod verified;
mod verifying;
mod widening;

pub use leftover::Leftover;
pub use listing::Listing;
pub use refutation::Refutation;
pub use summary::Summary;
pub use verified::Decomposition;
