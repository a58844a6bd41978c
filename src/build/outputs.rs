//! Brings output folders in line with a build, without losing anything that a person wrote.
//!
//! New contents are first written whole into a hidden folder, so a full disk changes nothing.
//! Then each is renamed into place, so a kill leaves every file either old or new.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::project::GENERATED;
use crate::support::checksum::sha256;
use crate::support::content::{Content, Outputs, file_sha256};
use crate::support::encoding::with_lf;
use crate::support::error::{Cannot, Error, Problem, Result};
use crate::support::files;
use crate::support::output_record::{self, Record, SIGNATURE};
use crate::support::parallel;

const STAGING: &str = ".c5cert-staging";

#[derive(Default)]
pub struct Changes {
    pub written: usize,
    pub unchanged: usize,
    pub removed: usize,
    pub notes: Vec<Problem>,
}

/// What lies where an output belongs.
enum Present {
    Nothing,
    Wanted,
    /// As an earlier build left it.
    Ours,
    Other(Vec<u8>),
}

impl Present {
    /// Git may have changed the line ends. A file is read into memory only if its digest is unknown.
    fn at(path: &Path, is_wanted: impl Fn(&str) -> bool, is_ours: impl Fn(&str) -> bool) -> Result<Self> {
        let known = |digest: String| {
            if is_wanted(&digest) { Some(Self::Wanted) } else { is_ours(&digest).then_some(Self::Ours) }
        };
        let digest = match file_sha256(path) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(Self::Nothing),
            digest => digest.cannot("read", path)?,
        };
        if let Some(found) = known(digest) {
            return Ok(found);
        }
        let bytes = fs::read(path).cannot("read", path)?;
        Ok(known(sha256(with_lf(&bytes))).unwrap_or(Self::Other(bytes)))
    }
}

/// What has to happen in one folder.
struct FolderUpdate<'a> {
    folder: &'a Path,
    files: &'a Outputs,
    old: Record,
    new: Record,
    write: Vec<&'a str>,
    remove: Vec<String>,
    /// Ours once, but edited since, and about to be replaced.
    edited: Vec<(&'a str, Vec<u8>)>,
    /// No longer made, but edited since or missing from the record, so not ours to remove.
    abandoned: Vec<String>,
    /// Somebody else's, where an output belongs.
    foreign: Vec<&'a str>,
}

impl<'a> FolderUpdate<'a> {
    fn new(folder: &'a Path, files: &'a Outputs) -> Result<Self> {
        let old = Record::load(folder)?;
        let mut update = Self {
            folder,
            files,
            old: old.clone(),
            new: Record::of(files),
            write: Vec::new(),
            remove: Vec::new(),
            edited: Vec::new(),
            abandoned: Vec::new(),
            foreign: Vec::new(),
        };
        let recorded = old.names();
        let look = |name: &str| {
            Present::at(&folder.join(name), |digest| update.new.has(name, digest), |digest| old.has(name, digest))
        };
        let found: Vec<Result<Present>> = parallel::map(&Vec::from_iter(files.keys()), |name| look(name));
        let outdated: Vec<_> =
            recorded.iter().filter(|&&name| !files.contains_key(name)).map(|&name| (name, look(name))).collect();
        for (name, found) in files.keys().zip(found) {
            match found? {
                Present::Wanted => continue,
                Present::Nothing | Present::Ours => {}
                Present::Other(bytes) if recorded.contains(name.as_str()) || bytes.starts_with(SIGNATURE) => {
                    update.edited.push((name, bytes))
                }
                Present::Other(_) => update.foreign.push(name),
            }
            update.write.push(name);
        }
        let present = if folder.ends_with(GENERATED) && folder.exists() { files::walk(folder)? } else { Vec::new() };
        for path in present {
            let name = files::relative(&path, folder);
            if !files.contains_key(&name)
                && !recorded.contains(name.as_str())
                && fs::read(&path).cannot("read", &path)?.starts_with(SIGNATURE)
            {
                update.abandoned.push(name);
            }
        }
        // Where letter case is ignored, an old name may open the very file that a new one does.
        let removed = outdated.iter().filter(|(_, found)| matches!(found, Ok(Present::Ours)));
        let removed: BTreeSet<String> = removed.map(|(name, _)| name.to_lowercase()).collect();
        for name in files.keys().filter(|name| removed.contains(&name.to_lowercase())) {
            let is_old_file = file_sha256(&folder.join(name))
                .is_ok_and(|digest| recorded.iter().any(|other| old.has(other, &digest)));
            update.foreign.retain(|other| other != name || !is_old_file);
            update.write.extend((!update.write.contains(&name.as_str())).then_some(name.as_str()));
        }
        for (name, found) in outdated {
            match found? {
                Present::Ours => update.remove.push(name.to_owned()),
                Present::Other(_) => update.abandoned.push(name.to_owned()),
                Present::Nothing | Present::Wanted => {}
            }
        }
        Ok(update)
    }

    fn staged(&self, name: impl ToString) -> PathBuf {
        self.folder.join(STAGING).join(name.to_string())
    }

    fn stage(&self) -> Result<()> {
        let staging = self.folder.join(STAGING);
        // Left by a build that was killed.
        if staging.exists() {
            fs::remove_dir_all(&staging).cannot("remove", &staging)?;
        }
        if self.is_settled() {
            return Ok(());
        }
        let targets: Vec<PathBuf> = self.write.iter().map(|name| self.folder.join(name)).collect();
        for folder in
            targets.iter().map(|path| files::folder_of(path)).chain([staging.as_path()]).collect::<BTreeSet<_>>()
        {
            fs::create_dir_all(folder).cannot("create", folder)?;
        }
        let write = |position: usize| match &self.files[self.write[position]] {
            Content::Bytes(bytes) => fs::write(self.staged(position), bytes).cannot("write", &targets[position]),
            Content::File { .. } => Ok(()),
        };
        parallel::up_to(self.write.len(), write).into_iter().collect::<Result<()>>()?;
        let records = [("both", self.old.union(&self.new).to_bytes()), ("new", self.new.to_bytes())];
        for (name, bytes) in records {
            fs::write(self.staged(name), bytes).cannot("write", self.folder.join(output_record::FILE))?;
        }
        Ok(())
    }

    fn is_settled(&self) -> bool {
        self.write.is_empty() && self.old == self.new
    }

    /// On Windows a viewer may hold a file so that it cannot be replaced. Renaming it to its own name finds that out
    /// while nothing has changed yet. Elsewhere this does nothing.
    fn require_unlocked(&self) -> Result<()> {
        for name in self.write.iter().copied().chain(self.remove.iter().map(String::as_str)) {
            let path = self.folder.join(name);
            if let Err(cause) = fs::rename(&path, &path)
                && cause.kind() != std::io::ErrorKind::NotFound
            {
                let advice = "close any program that has it open, and build again; nothing was changed";
                return Err(Error::failed(format!("cannot be replaced: {cause}; {advice}")).in_file(path));
            }
        }
        Ok(())
    }

    /// Whenever this is cut short, the record covers every file of ours that is there.
    fn commit(&self) -> Result<()> {
        let rename = |from: PathBuf, name: &str| {
            fs::rename(from, self.folder.join(name)).cannot("write", self.folder.join(name))
        };
        rename(self.staged("both"), output_record::FILE)?;
        for name in &self.remove {
            let path = self.folder.join(name);
            fs::remove_file(&path).cannot("remove", &path)?;
        }
        for (position, name) in self.write.iter().enumerate() {
            match &self.files[*name] {
                Content::Bytes(_) => rename(self.staged(position), name)?,
                Content::File { path, .. } => rename(path.clone(), name)?,
            }
        }
        rename(self.staged("new"), output_record::FILE)
    }

    fn about(&self, name: &str, message: impl Into<String>) -> Problem {
        Problem::new(message).in_file(self.folder.join(name))
    }
}

/// The files in which a folder differs from what a build would leave.
pub fn stale(folder: &Path, files: &Outputs) -> Result<Vec<Problem>> {
    let update = FolderUpdate::new(folder, files)?;
    let differing = update
        .write
        .iter()
        .map(|name| (*name, if folder.join(name).exists() { "differs from the data" } else { "is missing" }));
    let outdated = update.remove.iter().map(|name| (name.as_str(), "is no longer made"));
    Ok(differing
        .chain(outdated)
        .map(|(name, state)| update.about(name, format!("stale: it {state}; run `c5cert build`")))
        .chain(
            update
                .abandoned
                .iter()
                .map(|name| update.about(name, "stale: it is no longer made; delete it, or move it elsewhere")),
        )
        .collect())
}

/// `dist` holds the lock, and copies of edited outputs.
pub fn write(folders: &[(&Path, &Outputs)], dist: &Path) -> Result<Changes> {
    let _lock = files::lock(&dist.join(".c5cert-lock"))?;
    let updates: Vec<FolderUpdate> =
        folders.iter().map(|&(folder, files)| FolderUpdate::new(folder, files)).collect::<Result<_>>()?;
    let in_the_way = updates.iter().flat_map(|update| update.foreign.iter().map(|name| update.folder.join(name)));
    Error::gather::<()>(in_the_way.map(|path| {
        Err(Error::failed("c5cert did not write this file and will not replace it; move it away").in_file(path))
    }))?;

    for update in &updates {
        update.require_unlocked()?;
    }

    let mut changes = Changes::default();
    for update in &updates {
        for (name, bytes) in &update.edited {
            let copy = dist.join("edited").join(format!("{}-{}", &sha256(bytes)[..8], name.replace('/', "_")));
            files::replace(&copy, bytes)?;
            changes.notes.push(
                update
                    .about(name, format!("was edited by hand and is made anew; the edited copy is {}", copy.display())),
            );
        }
        changes.notes.extend(
            update
                .abandoned
                .iter()
                .map(|name| update.about(name, "is no longer made, but may have been edited by hand, so it stays")),
        );
        changes.written += update.write.len();
        changes.unchanged += update.files.len() - update.write.len();
        changes.removed += update.remove.len();
    }

    let staged = updates.iter().try_for_each(FolderUpdate::stage);
    let result =
        staged.and_then(|()| updates.iter().filter(|update| !update.is_settled()).try_for_each(FolderUpdate::commit));
    for update in &updates {
        // If this fails, the next build clears it.
        let _ = fs::remove_dir_all(update.folder.join(STAGING));
    }
    result.map(|()| changes)
}
