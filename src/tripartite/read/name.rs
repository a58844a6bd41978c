//! The part sizes that a file's name claims.

use crate::support::notation::digit_runs;
use crate::tripartite::Triple;

/// The three numbers after a `k`, in their order there: `k9_19_23`, `K(9,19,23)`, `new-K_9-19-23`.
pub fn sizes_in_name(name: &str) -> Option<[u64; 3]> {
    name.match_indices(['k', 'K']).find_map(|(at, _)| {
        if name[..at].ends_with(char::is_alphabetic) {
            return None;
        }
        let rest = &name[at + 1..];
        let end = rest.find(|c: char| !c.is_ascii_digit() && !"_-,.x ({[".contains(c)).unwrap_or(rest.len());
        let mut sizes = digit_runs(&rest[..end]).map(|digits| digits.parse().unwrap_or(u64::MAX));
        Some([sizes.next()?, sizes.next()?, sizes.next()?])
    })
}

/// Whether the name begins as the published verifier needs it to.
pub fn is_published(name: &str) -> bool {
    let triple = sizes_in_name(name).and_then(|sizes| Triple::of(sizes).ok());
    triple.is_some_and(|triple| name.to_lowercase().starts_with(&triple.stem()))
}
