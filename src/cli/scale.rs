//! `c5cert scale`

use std::num::NonZeroU64;
use std::path::PathBuf;

use super::destination::{Destination, announce};
use super::input;
use crate::solve::scale;
use crate::support::error::Result;

/// From a certificate for K(r,s,t), make one for K(ar,as,at)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert scale certificates/k9_19_23_decomposition.txt 3 --out scaled")]
pub struct Arguments {
    /// A certificate, or - for standard input
    file: PathBuf,
    /// The factor a
    factor: NonZeroU64,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scaled = scale(&input::certificate(&arguments.file)?, arguments.factor.get())?;
    announce(arguments.destination.deliver(&scaled.into())?)
}
