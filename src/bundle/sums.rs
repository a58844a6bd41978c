//! Lists of checksums: `SHA256SUMS`, and the manifests of a bag.

use crate::checksum::{is_sha256, sha256};
use crate::files::Tree;

pub const FILE: &str = "SHA256SUMS";

/// Lines that `sha256sum -c` reads, with each name spelled by `encode`.
pub fn write(files: &Tree, encode: fn(&str) -> String) -> Vec<u8> {
    files.iter().map(|(name, bytes)| format!("{}  {}\n", sha256(bytes), encode(name))).collect::<String>().into_bytes()
}

/// A digest and a name, from a line as GNU, BSD or BagIt tools write it.
pub fn parse_line(line: &str) -> Option<(String, String)> {
    let (is_escaped, line) = line.strip_prefix('\\').map_or((false, line), |rest| (true, rest));
    let (digest, name) = match line.strip_prefix("SHA256 (") {
        Some(rest) => rest.rsplit_once(") = ").map(|(name, digest)| (digest, name))?,
        None => {
            let (digest, rest) = line.split_once([' ', '\t'])?;
            // The end of a name is never trimmed: it may be a space.
            (digest, rest.strip_prefix('*').unwrap_or_else(|| rest.trim_start_matches([' ', '\t'])))
        }
    };
    let name = name.strip_prefix("./").unwrap_or(name);
    let unescape = || {
        name.split("\\\\").map(|piece| piece.replace("\\n", "\n").replace("\\r", "\r")).collect::<Vec<_>>().join("\\")
    };
    (is_sha256(digest) && !name.is_empty())
        .then(|| (digest.to_ascii_lowercase(), if is_escaped { unescape() } else { name.to_owned() }))
}
