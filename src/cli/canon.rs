//! `c5cert canon`

use std::path::{Path, PathBuf};

use super::console;
use crate::certificate::read::{self, Mode};
use crate::certificate::{Certificate, store};
use crate::error::{Error, Result, capped};
use crate::files;

/// Print the canonical form, or report or rewrite files that are not in it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert canon --numbered certificates/k9_19_23_decomposition.txt")]
pub struct Arguments {
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Put each cycle's number before it
    #[arg(long, group = "action")]
    numbered: bool,
    /// Say which lines are not canonical, and fail if any is
    #[arg(long, group = "action")]
    check: bool,
    /// Rewrite valid files in place; their titles and comments are dropped
    #[arg(long, group = "action")]
    write: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.write && arguments.paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Error::failed("--write needs files: standard input cannot be rewritten"));
    }
    let paths = store::find(&arguments.paths)?;
    Error::gather(paths.iter().map(|path| canon(path, arguments).map_err(|error| error.in_file(path)))).map(drop)
}

fn canon(path: &Path, arguments: &Arguments) -> Result<()> {
    let reading = read::file(path, Mode::Tolerant)?;
    if arguments.check {
        return Error::unless_empty(capped(reading.departures()));
    }
    if let Some(note) = reading.liberties.note() {
        console::note(note.in_file(path));
    }
    if arguments.write && reading.departures().next().is_none() {
        return Ok(());
    }
    let certificate = Certificate::from(reading.checked);
    if arguments.write {
        files::replace(path, &certificate.to_bytes())?;
        console::line(format!("rewrote {}", path.display()))
    } else if arguments.numbered {
        console::line(certificate.numbered_lines().join("\n"))
    } else {
        console::certificate(&certificate)
    }
}
