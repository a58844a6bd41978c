//! Tells the files that TeX typeset from those that it only looked for, as `\IfFileExists` and `\includeonly` do.
//!
//! Its record lists both alike. So where the log does not show a file being set, TeX is run with that file empty.

use std::collections::BTreeSet;
use std::fs;

use super::pass::{Pass, Typesetter};
use super::runner::Runner;
use crate::support::error::{Cannot, Result};
use crate::support::files::{self, Tree};

/// The most files that are tried one by one. With more, they count as sources unless none of them matters.
const MOST_TRIED: usize = 8;

/// What is packed for a file of which the paper only asks whether it exists.
pub const STAND_IN: &[u8] = b"%\n";

/// Takes those out of `read` whose contents make no difference to `pdf`. Gives the stand-ins that it needs for them.
pub fn drop_unread(
    runner: &Runner,
    typesetter: Typesetter,
    last: &Pass,
    pdf: &[u8],
    read: &mut BTreeSet<String>,
) -> Result<Tree> {
    let job = runner.job;
    let is_doubtful = |path: &&String| {
        // The scan takes both branches of a test, and a part may be input in the branch that TeX skipped.
        let is_named = job.expected.contains(*path) && files::extension(path) != "tex";
        **path != job.main && !is_named && job.sources.size(path) > 0 && !is_shown(&last.log, &job.name_of(path))
    };
    let mut doubtful: Vec<String> = read.iter().filter(is_doubtful).cloned().collect();
    // Text is the likeliest to be private.
    doubtful.sort_by_key(|path| !matches!(files::extension(path).as_str(), "tex" | "txt" | "md"));
    let mut notes: Vec<(&String, Vec<u8>)> = Vec::new();
    if !doubtful.is_empty() {
        notes.extend(last.recording.written.iter().map(|name| (name, runner.bytes(name))));
    }
    let is_same_without = |paths: &[String], are_removed: bool| -> Result<bool> {
        for path in paths.iter().map(|path| runner.root.join(path)) {
            if are_removed { fs::remove_file(&path) } else { fs::write(&path, STAND_IN) }.cannot("write", &path)?;
        }
        let is_same = typesetter.run(runner)?.succeeded && runner.bytes(&format!("{}.pdf", job.stem())) == pdf;
        for path in paths.iter() {
            runner.supply(path)?;
        }
        for (name, bytes) in notes.iter() {
            files::write_scratch(&runner.folder.join(name), bytes)?;
        }
        Ok(is_same)
    };

    let mut unread = Vec::new();
    let matters = !doubtful.is_empty() && !is_same_without(&doubtful, true)?;
    if !matters {
        unread = doubtful;
    } else {
        for path in doubtful.chunks(1).take(MOST_TRIED) {
            if is_same_without(path, false)? {
                unread.extend_from_slice(path);
            }
        }
    }
    read.retain(|path| !unread.contains(path));
    if !matters || unread.is_empty() || is_same_without(&unread, true)? {
        return Ok(Tree::new());
    }
    Ok(unread.into_iter().map(|path| (path, STAND_IN.to_vec())).collect())
}

/// Whether the log shows the file being input, as `(./part.tex`, or being placed, as `<./figure.png>`.
fn is_shown(log: &str, name: &str) -> bool {
    // Tectonic gives the name as it was typed.
    let name = name.strip_suffix(".tex").unwrap_or(name);
    log.match_indices(name).any(|(at, _)| {
        let before = log[..at].trim_end_matches("./").trim_end_matches('"');
        let after = &log[at + name.len()..];
        let after = after.strip_prefix(".tex").unwrap_or(after);
        (before.ends_with(['(', '<', '{', '[']) || before.ends_with("<use "))
            && after.starts_with([' ', '\n', ')', '>', '}', ']', '"', ','])
    })
}
