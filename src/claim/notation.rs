//! Notation that the keys of a claim share: LaTeX's markup, `2^9`, and lists of edges.

use super::limits::MAX_VERTICES;
use crate::support::error::{Error, Result};
use crate::support::wording::excerpt;

/// What follows this is no LaTeX, though it has such signs.
pub const GRAPH6: &str = "graph6:";

/// A value as it may be pasted from a paper, with the markup that means nothing taken out.
pub fn without_markup(value: &str) -> String {
    const SPELLINGS: [(&str, &str); 20] = [
        ("$", ""),
        ("\\infty", "inf"),
        ("\\mapsto", "->"),
        ("\\to", "->"),
        ("↦", "->"),
        ("→", "->"),
        ("\\ldots", ".."),
        ("\\dots", ".."),
        ("…", ".."),
        ("\\setminus", "-"),
        ("\\times", " x "),
        ("\\pmod", "mod "),
        ("\\bmod", "mod "),
        ("\\ast", "*"),
        ("\\,", " "),
        ("×", " x "),
        ("−", "-"),
        ("–", "-"),
        ("^{*}", "*"),
        ("^*", "*"),
    ];
    if value.trim().starts_with(GRAPH6) {
        return value.trim().to_owned();
    }
    SPELLINGS.iter().fold(value.to_owned(), |text, (from, to)| text.replace(from, to)).trim().to_owned()
}

/// Digits and nothing else. A number too large to hold is past every limit, so it is the largest.
pub fn number(text: &str) -> Option<u64> {
    let text = text.trim();
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().unwrap_or(u64::MAX))
}

pub fn too_many_vertices() -> Error {
    Error::failed(format!("this is past the limit of {MAX_VERTICES} vertices"))
}

/// Sizes with commas between them. A run of at least `shortest_run` equal ones is written as a power.
pub fn spell_sizes(sizes: &[u64], shortest_run: usize) -> String {
    let terms = sizes.chunk_by(u64::eq).flat_map(|run| match run.len() {
        length if length >= shortest_run => vec![format!("{}^{length}", run[0])],
        length => vec![run[0].to_string(); length],
    });
    terms.collect::<Vec<_>>().join(",")
}

/// The ends of each edge in `a-b b>c`, and whether it is an arc.
pub fn edges(text: &str) -> Result<Vec<(&str, &str, bool)>> {
    let terms = text.split(|c: char| c.is_whitespace() || c == ',').filter(|term| !term.is_empty());
    terms
        .map(|term| {
            let arc = term.split_once("->").or_else(|| term.split_once('>')).map(|(from, to)| (from, to, true));
            let edge = arc.or_else(|| term.split_once('-').map(|(from, to)| (from, to, false)));
            edge.ok_or_else(|| Error::invalid(format!("`{}` is not an edge a-b or an arc a>b", excerpt(term))))
        })
        .collect()
}
