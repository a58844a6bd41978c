//! `c5cert canon`

use std::path::{Path, PathBuf};

use super::console;
use crate::support::error::{Cannot, Error, Result, capped};
use crate::support::files;
use crate::tripartite::read::{self, Deviation, Deviations, Mode};
use crate::tripartite::{Certificate, store};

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
    /// Rewrite valid files in place; one with comments or in another notation is kept as .NAME.orig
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
        return Error::if_any(capped(reading.departures()));
    }
    if let Some(note) = reading.deviations.note() {
        console::note(note.in_file(path));
    }
    if arguments.write && reading.departures().next().is_none() {
        return Ok(());
    }
    if arguments.write {
        keep_original(path, &reading.deviations)?;
    }
    let certificate = Certificate::from(reading.checked);
    if arguments.write {
        files::replace_with(path, |file| certificate.write_to(file))?;
        console::line(format!("rewrote {}", path.display()))
    } else if arguments.numbered {
        console::line(certificate.numbered_lines().join("\n"))
    } else {
        console::certificate(&certificate)
    }
}

/// Refuses a file that must not be rewritten, and copies one that holds more than its cycles.
fn keep_original(path: &Path, deviations: &Deviations) -> Result<()> {
    use Deviation::{Comments, CycleNumbers, FromOne, Integers, LabelSpelling, PartOrder, Punctuation, Title};
    if path.metadata().cannot("read", path)?.permissions().readonly() {
        return Err(Error::failed("is read-only, so it was not rewritten"));
    }
    let ending = files::extension(path);
    let is_plain = matches!(ending.as_str(), "" | "txt" | "dat" | "out" | "cert");
    if ending == "tsv" || !is_plain && deviations.has(Punctuation) {
        return Err(Error::failed(format!(
            "the canonical text is no .{ending} file, so this was not rewritten; print it with `c5cert canon`, into a .txt file"
        )));
    }
    if [Comments, Title, Punctuation, CycleNumbers, Integers, LabelSpelling, FromOne, PartOrder]
        .iter()
        .any(|&deviation| deviations.has(deviation))
    {
        // Hidden, so that it is not taken for a second certificate.
        let mut copy = format!(".{}.orig", files::file_name(path));
        while !files::create_copy(path, &path.with_file_name(&copy))? {
            copy += ".orig";
        }
        console::note(format!(
            "its comments and notation are dropped; the original is {}",
            path.with_file_name(copy).display()
        ));
    }
    Ok(())
}
