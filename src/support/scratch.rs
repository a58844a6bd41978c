//! A hidden folder in which outputs wait, on the disk and not in memory, for a build to end.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use crate::support::checksum::sha256;
use crate::support::content::Content;
use crate::support::error::{Cannot, Result};
use crate::support::files;

const PREFIX: &str = ".c5cert-work-";
const LOCK: &str = "lock";

/// A hidden folder that goes when this is dropped. Its fields are dropped in their order.
pub struct Scratch {
    _lock: File,
    folder: TempDir,
    _parent: MadeFolder,
    count: AtomicUsize,
}

/// A folder that was made for a scratch folder, and goes with it unless it has gained anything else.
struct MadeFolder(Option<PathBuf>);

impl Drop for MadeFolder {
    fn drop(&mut self) {
        let _ = self.0.as_ref().map(fs::remove_dir);
    }
}

impl Scratch {
    pub fn within(parent: &Path) -> Result<Self> {
        let made = MadeFolder(fs::create_dir(parent).is_ok().then(|| parent.to_owned()));
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(parent).cannot("write", parent)?;
        Ok(Self { _lock: files::lock(&folder.path().join(LOCK))?, folder, _parent: made, count: AtomicUsize::new(0) })
    }

    /// Removes those that killed builds left. If that fails, the next build tries again.
    pub fn clear_abandoned(parent: &Path) {
        let folders = fs::read_dir(parent).into_iter().flatten().flatten().map(|entry| entry.path());
        for folder in folders.filter(|folder| files::file_name(folder).starts_with(PREFIX)) {
            if File::open(folder.join(LOCK)).map_or(true, |lock| lock.try_lock().is_ok()) {
                let _ = fs::remove_dir_all(folder);
            }
        }
    }

    pub fn create(&self) -> Result<(PathBuf, File)> {
        let path = self.folder.path().join(self.count.fetch_add(1, Ordering::Relaxed).to_string());
        let file = File::options().read(true).write(true).create_new(true).open(&path).cannot("write", &path)?;
        Ok((path, file))
    }

    pub fn keep(&self, bytes: &[u8]) -> Result<Content> {
        let (path, mut file) = self.create()?;
        std::io::Write::write_all(&mut file, bytes).cannot("write", &path)?;
        Ok(Content::File { path, sha256: sha256(bytes) })
    }

    /// The same content, for a second place.
    pub fn copy(&self, content: &Content) -> Result<Content> {
        let Content::File { path: original, sha256 } = content else { return Ok(content.clone()) };
        let (path, _) = self.create()?;
        fs::copy(original, &path).cannot("write", &path)?;
        Ok(Content::File { path, sha256: sha256.clone() })
    }
}
