//! `c5cert scale`

use std::num::NonZeroU64;
use std::path::PathBuf;

use super::console;
use super::destination::{Destination, announce};
use crate::decomposition::Decomposition;
use crate::read::{self, Options};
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
    let contents = read::file(&arguments.file, &Options::default());
    console::notes(contents.all_notes());
    let reading = contents.only().map_err(|error| error.in_file(&arguments.file))?;
    console::notes(reading.note().map(|note| note.in_file(&arguments.file)));
    let certificate =
        Decomposition::from(reading).into_five_cycles().map_err(|error| error.in_file(&arguments.file))?;
    let scaled = scale(&certificate, arguments.factor.get())?;
    announce(arguments.destination.deliver(&scaled.into())?)
}
