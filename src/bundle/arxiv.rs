//! `arxiv.zip`: the sources that the paper uses, with the certificates as ancillary files.

use super::zip::{self, Members, ZipMember};
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::files::{self, Tree};
use crate::support::scratch::Scratch;

/// Fails on what arXiv would refuse. Paths are from the project's root, and TeX runs in `folder`.
pub fn pack(typeset: &Tree, ancillary: &Tree, folder: &str, evidence: &Members, scratch: &Scratch) -> Result<Content> {
    let inside = |path: &str| path.strip_prefix(folder)?.strip_prefix('/').map(str::to_owned);
    if let Some(path) = typeset.keys().find(|path| inside(path).is_none()) {
        return Err(Error::invalid(format!(
            "the paper reads {path}, and arXiv can see nothing above {folder}/; move it there"
        )));
    }
    let mut members = Members::new();
    // arXiv wants no TeX among the ancillary files, where it could take a document for a second paper.
    let ancillary_name = |path: &str| {
        let ending = if matches!(files::extension(path).as_str(), "tex" | "ltx") { ".txt" } else { "" };
        let is_taken = evidence.contains_key(path);
        format!("anc/{}{path}{ending}", if is_taken { "project/" } else { "" })
    };
    for (path, bytes) in typeset.iter().chain(ancillary) {
        let name = match inside(path) {
            Some(name) if typeset.contains_key(path) => name,
            _ => ancillary_name(path),
        };
        if !name.chars().all(|c| c.is_ascii_alphanumeric() || "/_+-.,=".contains(c)) {
            return Err(Error::invalid(format!("arXiv takes only a-z A-Z 0-9 _ + - . , = in names; rename {path}")));
        }
        if name.split('/').any(|part| part.starts_with('.')) {
            return Err(Error::invalid(format!("arXiv deletes hidden files and folders; rename {path}")));
        }
        members.insert(name, ZipMember::Bytes(bytes.clone()));
    }
    members.extend(files::below("anc", evidence.clone()));
    zip::pack(&members, scratch)
}
