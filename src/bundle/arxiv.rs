//! `arxiv.zip`: the sources that the paper uses, with the certificates as ancillary files.

use std::path::Path;

use super::zip;
use crate::error::{Error, Result};
use crate::files::{self, Tree};
use crate::text::{self, without_tex_comment};

/// Files that can name other files.
const TEX_ENDINGS: [&str; 10] = ["tex", "sty", "cls", "clo", "def", "cfg", "tikz", "pgf", "bbx", "cbx"];

/// The sources that `main` leads to. arXiv asks for no unused file, but a missing one is worse: a
/// file stays if a kept one mentions its name, and all stay if a macro makes up a name.
pub fn used_sources(main: &str, sources: &Tree) -> Tree {
    let mut used = Tree::new();
    let mut waiting = vec![main.to_owned()];
    while let Some(name) = waiting.pop() {
        if used.insert(name.clone(), sources[&name].clone()).is_some()
            || !TEX_ENDINGS.contains(&files::extension(&name).as_str())
        {
            continue;
        }
        let text: String =
            text::guess(&sources[&name]).lines().flat_map(|line| [without_tex_comment(line), "\n"]).collect();
        let keeps_all = computes_a_name(&text);
        let is_used = |other: &&String| {
            let is_bibliography = Path::new(other) == Path::new(main).with_extension("bbl");
            !used.contains_key(*other) && (keeps_all || is_bibliography || mentions(&text, other))
        };
        waiting.extend(sources.keys().filter(is_used).cloned());
    }
    used
}

/// Whether the file's name, with or without folder and ending, stands as an argument.
fn mentions(text: &str, path: &str) -> bool {
    let name = files::file_name(Path::new(path));
    let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
    // A Markdown file is never read by TeX, and the others may be named in many ways.
    files::extension(path) != "md"
        && text.match_indices(stem).any(|(at, _)| {
            let (before, after) = (&text[..at], &text[at + stem.len()..]);
            let is_argument = before.trim_end().ends_with(['{', '/', ',', '=', '"']) || before.ends_with("\\input ");
            let is_environment = before.ends_with("\\begin{") || before.ends_with("\\end{");
            is_argument
                && !is_environment
                && (text[at..].starts_with(&name) || after.starts_with(['}', ',', ']', '"', ' ', '\n']))
        })
}

fn computes_a_name(text: &str) -> bool {
    ["\\input", "\\include", "\\includegraphics"].iter().flat_map(|command| text.split(command).skip(1)).any(|rest| {
        let rest = rest.strip_prefix('[').and_then(|options| Some(options.split_once(']')?.1)).unwrap_or(rest);
        rest.strip_prefix('{')
            .and_then(|argument| argument.split('}').next())
            .is_some_and(|name| name.contains(['#', '\\']))
    })
}

/// Fails on a name that arXiv would refuse.
pub fn pack(mut sources: Tree, evidence: &Tree) -> Result<Vec<u8>> {
    let is_allowed = |name: &&String| name.chars().all(|c| c.is_ascii_alphanumeric() || "/_+-.,=".contains(c));
    if let Some(name) = sources.keys().find(|name| !is_allowed(name)) {
        return Err(Error::invalid(format!("arXiv takes only a-z A-Z 0-9 _ + - . , = in names; rename paper/{name}")));
    }
    sources.extend(files::below("anc", evidence.clone()));
    zip::pack(&sources)
}
