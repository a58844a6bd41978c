//! `c5cert canon`

use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::claim_flags::ReadingFlags;
use super::console;
use crate::check::Checked;
use crate::claim::limits::MAX_FILE_BYTES;
use crate::decomposition::Decomposition;
use crate::read::five::sizes_in_name;
use crate::read::store::{self, Existing};
use crate::read::{self, Found, Layout, Options, Reading};
use crate::support::encoding;
use crate::support::error::{Cannot, Error, Problem, Result, capped};
use crate::support::files;
use crate::support::wording::excerpt;

/// Print the canonical form, or report, rewrite or save files that are not in it
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  c5cert canon blocks.txt --graph K13 --blocks K3 --group 'mod 13' --out certificates"
)]
pub struct Arguments {
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Put each block's number before it
    #[arg(long, group = "action")]
    numbered: bool,
    /// Say which lines are not canonical, and fail if any is
    #[arg(long, group = "action", conflicts_with_all = ["field", "each_line"])]
    check: bool,
    /// Rewrite valid files in place; one that would lose anything is kept as .NAME.orig
    #[arg(long, group = "action", conflicts_with_all = ["field", "each_line"])]
    write: bool,
    /// Save each decomposition in this folder, as a file that needs no flags
    #[arg(long, group = "action", value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write every block, and no group
    #[arg(long)]
    develop: bool,
    #[command(flatten)]
    reading: ReadingFlags,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.write && arguments.paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Error::failed("--write needs files: standard input cannot be rewritten"));
    }
    let options = arguments.reading.options()?;
    let paths = store::find(&arguments.paths)?;
    Error::gather(paths.iter().map(|path| canon(path, &options, arguments).map_err(|error| error.in_file(path))))
        .map(drop)
}

fn canon(path: &Path, options: &Options, arguments: &Arguments) -> Result<()> {
    // Standard input cannot be read twice.
    let mut bytes = Vec::new();
    let contents = if arguments.check || arguments.write {
        files::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).cannot("read", path)?;
        read::stream(&bytes[..], Some(path), options)
    } else {
        read::file(path, options)
    };
    if let Some(kind) = contents.kind_without_blocks() {
        console::note(format!("{}: {kind}, which is left as it is", path.display()));
        return Ok(());
    }
    console::notes(contents.all_notes());
    let each = |Found { line, result, .. }: Found| {
        let reading = result?;
        if arguments.check
            && let Reading::FiveCycles(cycles) = &reading
        {
            return Error::if_any(capped(cycles.departures()));
        }
        console::notes(reading.note().map(|note| note.in_file(path)));
        let mut decomposition = Decomposition::from(reading);
        if arguments.develop && decomposition.claim().group.is_some() {
            decomposition = decomposition.with_blocks(Checked::developed)?.into();
        }
        if arguments.check {
            first_departure(&bytes, &decomposition.to_bytes()).map_or(Ok(()), |problem| Err(problem.into()))
        } else if arguments.write {
            rewrite(path, &bytes, &decomposition)
        } else if let Some(folder) = &arguments.out {
            let saved = folder.join(name(path, line, &decomposition));
            store::save_as(&decomposition, &saved, Existing::Keep).and_then(|()| console::line(saved.display()))
        } else {
            let write = if arguments.numbered { Decomposition::write_numbered } else { Decomposition::write_to };
            console::stream(|output| write(&decomposition, output))?;
            if options.layout == Layout::Whole { Ok(()) } else { console::line("") }
        }
    };
    Error::gather(contents.into_found().into_iter().map(each)).map(drop)
}

/// The name of the file that it came from, and its line there if that may hold several.
fn name(path: &Path, line: Option<usize>, decomposition: &Decomposition) -> String {
    let own = decomposition.file_name();
    let stem = files::portable(&path.file_stem().unwrap_or_default().to_string_lossy());
    let stem = if files::is_stdin(path) { own.trim_end_matches(".txt") } else { &stem };
    let stem = line.map_or(stem.to_owned(), |line| format!("{stem}-{line}"));
    match decomposition.five_cycles() {
        // The published verifier takes the sizes from the name.
        Some(_) if line.is_none() => own,
        Some(certificate) => format!("{}_{stem}.txt", certificate.triple().stem()),
        None => format!("{stem}.txt"),
    }
}

fn first_departure(found: &[u8], canonical: &[u8]) -> Option<Problem> {
    let lines = |text| <[u8]>::split_inclusive(text, |&byte| byte == b'\n');
    let same = lines(found).zip(lines(canonical)).take_while(|(a, b)| a == b).count();
    let wanted = lines(canonical).nth(same).map(String::from_utf8_lossy);
    let message = match wanted.as_deref().map(str::trim) {
        None => "the canonical text ends before this line".to_owned(),
        Some("") => "the canonical text has a blank line here".to_owned(),
        Some(line) => format!("the canonical text has `{}` here, and then a line feed", excerpt(line)),
    };
    (found != canonical).then(|| Problem::at(same + 1, format!("not canonical: {message}")))
}

/// Whether the canonical text lacks a word of the original, or one of its paragraphs. Only order may be lost.
fn drops_something(original: &str, canonical: &str) -> bool {
    let mut left: FxHashMap<&str, usize> = FxHashMap::default();
    for word in canonical.split_whitespace() {
        *left.entry(word).or_default() += 1;
    }
    for word in original.split_whitespace() {
        match left.get_mut(word) {
            Some(count) if *count > 0 => *count -= 1,
            _ => return true,
        }
    }
    paragraphs(original) > paragraphs(canonical)
}

/// Those of the blocks, since the header may or may not be set apart.
fn paragraphs(text: &str) -> usize {
    let mut count = 0;
    let mut is_inside = false;
    for line in text.lines() {
        let has_blocks = !line.trim().is_empty() && !line.contains(':');
        count += usize::from(has_blocks && !is_inside);
        is_inside = has_blocks;
    }
    count
}

/// Refuses a file that must not be rewritten, and first copies one that holds more than the new text will.
fn rewrite(path: &Path, bytes: &[u8], decomposition: &Decomposition) -> Result<()> {
    let original = encoding::text_of(bytes)?;
    let canonical = decomposition.to_text();
    if bytes == canonical.as_bytes() {
        return Ok(());
    }
    if path.metadata().cannot("read", path)?.permissions().readonly() {
        return Err(Error::failed("is read-only, so it was not rewritten"));
    }
    if sizes_in_name(&files::file_name(path)).is_some_and(|sizes| !sizes.is_sorted())
        && decomposition.five_cycles().is_some()
    {
        return Err(Error::failed(format!(
            "the canonical text has its smallest part first and this name does not, so it was not rewritten; `c5cert canon --out DIR` saves it as {}",
            decomposition.file_name()
        )));
    }
    let ending = files::extension(path);
    let is_plain = matches!(ending.as_str(), "" | "txt" | "dat" | "out" | "cert");
    let has_punctuation =
        |line: &str| !line.contains(':') && line.contains([',', ';', '[', '(', '{', '&', '|', '"', '\\']);
    if ending == "tsv" || !is_plain && (original.contains('[') || original.lines().any(has_punctuation)) {
        return Err(Error::failed(format!(
            "the canonical text is no .{ending} file, so this was not rewritten; print it with `c5cert canon`, into a .txt file"
        )));
    }
    if drops_something(&original, &canonical) {
        // Hidden, so that it is not taken for a second certificate.
        let mut copy = format!(".{}.orig", files::file_name(path));
        while !files::create_copy(path, &path.with_file_name(&copy))? {
            copy += ".orig";
        }
        console::note(format!(
            "the canonical text lacks some of its words, spellings or blank lines; the original is {}",
            path.with_file_name(copy).display()
        ));
    }
    files::replace(path, canonical.as_bytes())?;
    console::line(format!("rewrote {}", path.display()))
}
