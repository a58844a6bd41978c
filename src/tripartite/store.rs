//! Certificates in folders: which files count, and saving one without losing another.

use std::path::{Path, PathBuf};

use super::Certificate;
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

/// Saves a certificate in a folder under its published name. A file that already holds the same
/// decomposition is left as it is.
pub fn save(certificate: &Certificate, folder: &Path, existing: Existing) -> Result<PathBuf> {
    let path = folder.join(certificate.triple().file_name());
    let write = |file: &mut dyn std::io::Write| certificate.write_to(file);
    if files::create_with(&path, write)? || Certificate::read(&path).is_ok_and(|found| found == *certificate) {
        return Ok(path);
    }
    match existing {
        Existing::Replace => files::replace_with(&path, write).map(|()| path),
        Existing::Keep => {
            Err(Error::failed("exists and is not this certificate; move it away, or choose another folder")
                .in_file(&path))
        }
        Existing::KeepUnlessForced => {
            Err(Error::failed("exists and is not this certificate; --force replaces it").in_file(&path))
        }
    }
}
