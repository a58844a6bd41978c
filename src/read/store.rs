//! Certificates in folders: which files count, and saving one without losing another.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Contents, Options};
use crate::claim::Claim;
use crate::decomposition::{Decomposition, Refutation};
use crate::support::error::{Error, Result};
use crate::support::files;

/// The files that these paths name. Folders are searched, passing over READMEs and hidden files;
/// one that holds no certificate is an error.
pub fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let in_path = |path: &PathBuf| {
        if !path.is_dir() {
            return Ok(vec![path.clone()]);
        }
        let mut found = files::walk(path)?;
        found.retain(|file| !files::file_name(file).to_lowercase().starts_with("readme"));
        if let Some(stub) = found.iter().find(|file| files::extension(file) == "icloud") {
            return Err(Error::failed("this stands for a file that is in iCloud and not on the disk; download it")
                .in_file(stub));
        }
        if found.is_empty() {
            return Err(Error::invalid("no certificates found in this folder").in_file(path));
        }
        Ok(found)
    };
    Ok(Error::gather(paths.iter().map(in_path))?.concat())
}

/// What to do if the name is taken by something else.
#[derive(Clone, Copy)]
pub enum Existing {
    Keep,
    /// As `Keep`, for a command that has `--force`.
    KeepUnlessForced,
    Replace,
}

/// Saves a decomposition in a folder under its usual name.
pub fn save(decomposition: &Decomposition, folder: &Path, existing: Existing) -> Result<PathBuf> {
    let path = folder.join(decomposition.file_name());
    save_as(decomposition, &path, existing).map(|()| path)
}

/// A file that already holds the same decomposition is left as it is.
pub fn save_as(decomposition: &Decomposition, path: &Path, existing: Existing) -> Result<()> {
    let write = |file: &mut dyn Write| decomposition.write_to(file);
    keep(path, &write, &|| decomposition.digest(), existing)
}

pub fn save_refutation(refutation: &Refutation, folder: &Path, existing: Existing) -> Result<PathBuf> {
    let path = folder.join(refutation.file_name());
    keep(&path, &|file| file.write_all(refutation.text.as_bytes()), &|| refutation.digest(), existing).map(|()| path)
}

/// A file that is a valid certificate or refutation.
pub struct Stored {
    pub claim: Claim,
    pub is_refutation: bool,
    pub digest: String,
}

impl Stored {
    pub fn at(path: &Path) -> Option<Self> {
        let contents = super::file(path, &Options::default());
        if let Contents::Refutation(refutation) = contents {
            return Some(Self { digest: refutation.digest(), claim: refutation.claim, is_refutation: true });
        }
        let decomposition = Decomposition::from(contents.only().ok()?);
        Some(Self { claim: decomposition.claim(), is_refutation: false, digest: decomposition.digest() })
    }
}

fn keep(
    path: &Path,
    write: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    own: &dyn Fn() -> String,
    existing: Existing,
) -> Result<()> {
    if files::create_with(path, write)? || Stored::at(path).is_some_and(|file| file.digest == own()) {
        return Ok(());
    }
    let advice = match existing {
        Existing::Replace => return files::replace_with(path, write),
        Existing::Keep => "move it away, or choose another folder",
        Existing::KeepUnlessForced => "--force replaces it",
    };
    Err(Error::failed(format!("exists and is not this certificate; {advice}")).in_file(path))
}
