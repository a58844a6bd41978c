//! Reads certificates of every kind, for every command and the library. A reader only proposes blocks, and `check` decides.
//!
//! 1. `header` and the flags give the claim. With none, the claim is that of the published format, and `five` proposes
//!    its three sizes.
//! 2. `claimed` cuts the text into decompositions, with `records` for `--field` and `--each-line`, and takes
//!    out the `marks` and the `by_lines`.
//! 3. `quick` reads text that has nothing but labels, and `tolerant` reads any other.

mod by_lines;
mod claimed;
mod edge_list;
pub mod five;
mod header;
mod ingredients;
mod library;
mod marks;
mod quick;
mod reading;
mod records;
pub mod store;
mod suggest;
pub mod tolerant;

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

pub use edge_list::edges_in;
pub use ingredients::Ingredients;
pub(crate) use reading::Reading;
pub use reading::{Contents, Found, Layout, Options};

use crate::claim::limits::MAX_FILE_BYTES;
use crate::claim::orders::induction::{self, Induction};
use crate::claim::{Claim, Stated, Triple};
use crate::decomposition::{Refutation, refutation};
use crate::support::encoding;
use crate::support::error::{Error, ErrorKind, Problem, Result};
use crate::support::files;
use crate::support::wording::excerpt;
use five::ParallelFile;

/// How much of a file is searched for a header, and the most that advice is given for.
const HEAD: u64 = 1 << 18;

/// Reads a file, or standard input for `-`.
pub fn file(path: &Path, options: &Options) -> Contents {
    if let Some(cycles) = large_published_file(path, options).and_then(|file| file.cycles()) {
        return Contents::one(Ok((Reading::FiveCycles(cycles), Vec::new())));
    }
    if let Some(result) = large_plain_file(path, options) {
        return Contents::one(result.map_err(|error| error.in_file(path)));
    }
    files::open(path).map_or_else(|error| Contents::one(Err(error)), |source| stream(source, Some(path), options))
}

/// A file that can be checked on all threads, if the options claim nothing else.
pub fn large_published_file<'a>(path: &'a Path, options: &Options) -> Option<ParallelFile<'a>> {
    let claimed = options.stated.clone().claim().ok().and_then(|claim| claim.five_cycle_triple());
    let agrees = |file: &ParallelFile<'_>| options.stated.adds_nothing() || claimed == Some(file.triple);
    ParallelFile::of(path).filter(|file| is_plain(options) && agrees(file))
}

fn is_plain(options: &Options) -> bool {
    options.layout == Layout::Whole && options.arrangement == tolerant::Arrangement::default()
}

/// A file can be read again if the quick reader gives up, so its text need not be kept.
fn large_plain_file(path: &Path, options: &Options) -> Option<Result<(Reading, Vec<Problem>)>> {
    const ENOUGH: u64 = 1 << 14;
    let length = path.metadata().ok().filter(|metadata| metadata.is_file())?.len();
    if !(HEAD..=MAX_FILE_BYTES).contains(&length) || !is_plain(options) {
        return None;
    }
    let mut file = File::open(path).ok()?;
    let mut head = String::new();
    let mut stated = options.stated.clone();
    file.by_ref().take(ENOUGH).read_to_string(&mut head).ok()?;
    let spans = header::read(&head, &mut stated).ok()?;
    if Refutation::is_meant(&head) || Induction::is_meant(&head) {
        return None;
    }
    let (start, line) = header::body_start(&head, &spans).filter(|&(start, _)| start < head.len())?;
    let notes = std::mem::take(&mut stated.notes);
    let claim = stated.claim().ok().filter(|claim| claim.five_cycle_triple().is_none())?;
    let listing = quick::listing(head.as_bytes()[start..].chain(file), line, claim.factors.is_some())?;
    Some(claimed::quickly(listing, &claim)?.map(|reading| (reading, notes)))
}

/// Reads what was opened from `path`, if it has one.
pub fn stream(source: impl Read, path: Option<&Path>, options: &Options) -> Contents {
    let name = path.filter(|path| !files::is_stdin(path)).map(files::file_name);
    let mut contents = named(source, name.as_deref(), options).unwrap_or_else(|error| Contents::one(Err(error)));
    if let (Some(path), Contents::Blocks { found, notes }) = (path, &mut contents) {
        let mut problems: Vec<&mut Problem> = notes.iter_mut().collect();
        for Found { result, notes, .. } in found {
            problems.extend(notes);
            problems.extend(result.as_mut().err().into_iter().flat_map(|error| &mut error.problems));
        }
        for problem in problems {
            *problem = problem.clone().in_file(path);
        }
    }
    contents
}

/// Whether the beginning of a file has the whole of a claim.
pub fn has_claim(bytes: &[u8]) -> bool {
    let mut stated = Stated::default();
    header::read(&head_text(bytes), &mut stated).is_ok() && stated.claim().is_ok()
}

fn head_text(bytes: &[u8]) -> String {
    let head = &bytes[..bytes.len().min(HEAD as usize)];
    encoding::text_of(head).unwrap_or_default().into_owned()
}

/// The beginning of the file decides its kind.
fn named(mut source: impl Read, name: Option<&str>, options: &Options) -> Result<Contents> {
    let mut bytes = Vec::new();
    source.by_ref().take(HEAD).read_to_end(&mut bytes).map_err(encoding::unreadable)?;
    let head = head_text(&bytes);
    let is_all = (bytes.len() as u64) < HEAD;
    let mut read_on =
        |bytes: &mut Vec<u8>, most: u64| source.by_ref().take(most).read_to_end(bytes).map_err(encoding::unreadable);
    if Induction::is_meant(&head) {
        if !options.stated.is_empty() {
            return Err(Error::invalid("this is an induction for all orders, and the flags state one claim"));
        }
        read_on(&mut bytes, induction::MAX_BYTES as u64)?;
        Ok(Contents::Induction(Induction::parse(&encoding::text_of(&bytes)?)?.into()))
    } else if Refutation::is_meant(&head) {
        read_on(&mut bytes, refutation::MAX_BYTES as u64)?;
        refuting(&encoding::text_of(&bytes)?, options)
    } else if options.add_nothing() && !header::is_in(&head) {
        match published(&mut Cursor::new(&bytes).chain(source), name) {
            Err(error) if is_all && error.kind() == ErrorKind::Invalid => Err(suggest::advise(&head, error)),
            result => result,
        }
    } else {
        // So that a large file that is no text is refused at once.
        encoding::text_of(&bytes)?;
        read_on(&mut bytes, MAX_FILE_BYTES)?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::failed(format!("larger than the limit of {} GiB", MAX_FILE_BYTES >> 30)));
        }
        with_claim(&bytes, name, options)
    }
}

fn refuting(text: &str, options: &Options) -> Result<Contents> {
    let found = Refutation::parse(text, header::claim)?;
    let wanted = options.stated.clone().claim_or(&found.claim)?;
    if !wanted.implies(&found.claim) {
        let scope = found.scope();
        let [refuted, wanted] = [&found.claim, &wanted].map(|claim| excerpt(&claim.name()));
        return Err(Error::invalid(format!("this refutes `{refuted}`{scope}, which does not rule out `{wanted}`")));
    }
    Ok(Contents::Refutation(found.into()))
}

/// Five-cycles of K(r,s,t), with no claim.
fn published(source: &mut dyn Read, name: Option<&str>) -> Result<Contents> {
    let (cycles, notes) = five::stream(source, name)?;
    Ok(Contents::one(Ok((Reading::FiveCycles(cycles), notes))))
}

fn with_claim(bytes: &[u8], name: Option<&str>, options: &Options) -> Result<Contents> {
    let text = encoding::text_of(bytes)?;
    let mut stated = options.stated.clone();
    let (spans, claim) = match header::read(&text, &mut stated).and_then(|spans| Ok((spans, stated.clone().claim()?))) {
        Ok(header) => header,
        // A title such as `Graph: K(9,19,23)` looks like half a header.
        Err(error) if options.add_nothing() && !has_own_claim(&text) => {
            return published(&mut &bytes[..], name)
                .map_err(|refusal| if header::is_meant(&text) { error } else { refusal });
        }
        Err(error) => return Err(error),
    };
    let five_cycles = if options.layout == Layout::Whole { claim.five_cycle_triple() } else { None };
    if let (Some(triple), Some(sizes)) = (five_cycles, name.and_then(five::sizes_in_name))
        && Triple::of(sizes)? != triple
    {
        return Err(Error::invalid(format!("the name says {}, but the claim is {triple}", Triple::of(sizes)?)));
    }
    // Most files need no copy with the header blanked out.
    let (mut found, mut notes) = match header::body_start(&text, &spans) {
        Some((start, line)) if options.layout == Layout::Whole => claimed::all(&text[start..], line, &claim, options)?,
        _ => {
            let mut body = text.to_string();
            for span in spans {
                body.replace_range(span.clone(), &" ".repeat(span.len()));
            }
            claimed::all(&body, 1, &claim, options)?
        }
    };
    if let (Some(_), Ok(Reading::FiveCycles(cycles))) = (five_cycles, &mut found[0].result) {
        cycles.survey(bytes, &text, name);
    }
    notes.extend(stated.notes);
    Ok(Contents::Blocks { found, notes })
}

/// Whether a header has a graph and blocks that are understood, whatever else is wrong with it.
fn has_own_claim(text: &str) -> bool {
    let states = |wanted: &str| {
        text.lines()
            .take(100)
            .filter_map(header::key_and_value)
            .any(|(key, value)| key == wanted && Claim::is_header_line(key, value))
    };
    states("graph") && (states("blocks") || states("factors"))
}
