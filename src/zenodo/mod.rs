//! Deposits on Zenodo, through InvenioRDM's native `/api/records`.
//!
//! A deposit never replays a request whose fate is unknown. It reads the remote state and sends
//! what differs; after a lost reply it starts over from that reading. Running it again is the same.

mod api;
mod client;
mod deposit;
mod doi;
mod metadata;
mod network;
mod observer;
mod plan;
mod record;
mod site;

pub use client::AccessToken;
pub use deposit::{Depositor, Options};
pub use observer::Observer;
pub use site::Site;
