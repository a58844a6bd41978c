//! Solves one triple, and makes its row.

use std::path::Path;

use super::ledger::Row;
use crate::decomposition::Decomposition;
use crate::decomposition::store::{self, Existing};
use crate::solve::{Method, solve_within};
use crate::support::error::Result;
use crate::tripartite::Triple;

pub fn settle(triple: Triple, method: Method, seed: u64, out: Option<&Path>) -> Result<Row> {
    let (certificate, method) = solve_within(triple, method, seed, None)?;
    let certificate = Decomposition::from(certificate);
    if let Some(folder) = out {
        store::save(&certificate, folder, Existing::Keep)?;
    }
    Ok(Row { triple, method, seed, digest: certificate.digest() })
}
