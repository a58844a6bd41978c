//! `arxiv.zip`: the sources that the paper uses, with the certificates as ancillary files.

use std::collections::HashSet;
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
        let (keeps_all, arguments) = (computes_a_name(&text), arguments(&text));
        let is_used = |other: &&String| {
            let is_bibliography = Path::new(other) == Path::new(main).with_extension("bbl");
            !used.contains_key(*other) && (keeps_all || is_bibliography || is_among(other, &arguments))
        };
        waiting.extend(sources.keys().filter(is_used).cloned());
    }
    used
}

/// What could be a file's name in a text: each argument, or each piece of a list or a path in one.
fn arguments(text: &str) -> HashSet<&str> {
    let is_environment = |before: &str| before.ends_with("\\begin") || before.ends_with("\\end");
    let starts = text.match_indices(['{', '/', ',', '=', '"']).filter(|&(at, _)| !is_environment(&text[..at]));
    let pieces = starts.filter_map(|(at, _)| text[at + 1..].split(['{', '}', '/', ',', '=', '"', ']', '\\']).next());
    let unbraced = text
        .split("\\input ")
        .skip(1)
        .filter_map(|rest| rest.trim_start().split([' ', '\n', '\\', '}']).next()?.rsplit('/').next());
    pieces.chain(unbraced).map(str::trim).collect()
}

/// Whether a file is named, with or without its ending. TeX never reads Markdown.
fn is_among(path: &str, arguments: &HashSet<&str>) -> bool {
    let name = files::file_name(Path::new(path));
    // An argument was cut at these signs, so the name must be too.
    let name = name.split([',', '=']).next().unwrap_or_default();
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    files::extension(path) != "md" && (arguments.contains(name) || arguments.contains(stem))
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
