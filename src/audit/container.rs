//! A folder, or a zip, tar or gzip file, as a list of regular files that can be read within limits.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use unicode_normalization::UnicodeNormalization;
use walkdir::WalkDir;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use crate::audit::Report;
use crate::support::error::{Cannot, Error, Problem, Result};
use crate::support::wording::excerpt;
use crate::support::{encoding, files};

/// Enough to tell what a file is.
pub const HEAD_BYTES: u64 = 16 << 10;
const MAX_FILES: usize = 200_000;
/// Unpacking may give so many times the archive's size, within these bounds. Certificates shrink to a third.
const MAX_RATIO: u64 = 100;
const BUDGET: (u64, u64) = (256 << 20, 16 << 30);

#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Zip,
    Tar,
    Gzip,
}

impl Packing {
    pub fn of(head: &[u8], name: &str) -> Option<Self> {
        match head {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            _ if head.get(257..262) == Some(b"ustar") || files::extension(name) == "tar" => Some(Self::Tar),
            _ => (files::extension(name) == "zip" && !name.contains("._")).then_some(Self::Zip),
        }
    }
}

/// What is left to unpack, for an archive and all those within it.
pub struct Budget {
    bytes: u64,
    files: usize,
}

impl Budget {
    fn new(packed_size: u64) -> Self {
        Self { bytes: packed_size.saturating_mul(MAX_RATIO).clamp(BUDGET.0, BUDGET.1), files: MAX_FILES }
    }

    fn spend(&mut self, bytes: u64, files: usize, path: &Path) -> Result<()> {
        let left = self.bytes.checked_sub(bytes).zip(self.files.checked_sub(files));
        (self.bytes, self.files) = left.unwrap_or_default();
        let limit =
            || format!("above the limit of {MAX_FILES} files, or of {MAX_RATIO} times the archive's size unpacked");
        left.map(drop).ok_or_else(|| Error::failed(limit()).in_file(path))
    }
}

enum Store {
    Folder,
    Zip(ZipArchive<BufReader<File>>),
    /// A tar file, or with a name, the one file that was gzipped.
    Flat(File, Option<String>),
}

/// Where a file is in its store.
#[derive(Clone)]
struct Location {
    path: PathBuf,
    /// An index in a zip file, or an offset in a flat one.
    position: u64,
    size: u64,
}

pub struct Container {
    /// For one within an archive, a path that is only shown.
    pub path: PathBuf,
    store: Store,
    /// By name, with `/` between folders and accents composed.
    members: BTreeMap<String, Location>,
}

/// A name as lists and archives are compared by it.
pub fn comparable(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches("./").nfc().collect()
}

/// What the system refuses, such as a read from a bad disk, says nothing about the archive.
fn unreadable(cause: &io::Error, path: &Path) -> Error {
    let message = format!("cannot read: {cause}");
    let is_the_machines = cause.raw_os_error().is_some() || cause.kind() == io::ErrorKind::OutOfMemory;
    if is_the_machines { Error::failed(message) } else { Error::invalid(message) }.in_file(path)
}

/// A copy in a temporary file with no name.
fn spool(source: impl Read, budget: &mut Budget, path: &Path) -> Result<File> {
    let mut file = tempfile::tempfile().cannot("create", std::env::temp_dir())?;
    let mut source = BufReader::with_capacity(1 << 16, source.take(budget.bytes + 1));
    let mut size = 0;
    loop {
        let bytes = source.fill_buf().map_err(|cause| unreadable(&cause, path))?;
        if bytes.is_empty() {
            break;
        }
        file.write_all(bytes).cannot("unpack", path)?;
        let length = bytes.len();
        source.consume(length);
        size += length as u64;
    }
    budget.spend(size, 0, path)?;
    file.rewind().map(|()| file).cannot("read", path)
}

impl Container {
    /// `source` has its bytes, for when it is no file that can be opened again.
    pub fn open(path: &Path, source: impl Read) -> Result<(Self, Budget)> {
        if path.is_dir() {
            let sizes = WalkDir::new(path).into_iter().filter_map(|entry| Some(entry.ok()?.metadata().ok()?.len()));
            return Ok((
                Self { path: path.to_owned(), store: Store::Folder, members: BTreeMap::new() },
                Budget::new(sizes.take(MAX_FILES).sum()),
            ));
        }
        let file = if path.is_file() {
            File::open(path).cannot("read", path)?
        } else {
            spool(source, &mut Budget::new(u64::MAX), path)?
        };
        let mut budget = Budget::new(file.metadata().cannot("read", path)?.len());
        Ok((Self::of_file(file, path, &mut budget)?, budget))
    }

    fn of_file(mut file: File, path: &Path, budget: &mut Budget) -> Result<Self> {
        let packing = |file: &mut File, name: &str| {
            let mut head = Vec::new();
            file.take(HEAD_BYTES).read_to_end(&mut head).and_then(|_| file.rewind()).cannot("read", path)?;
            Ok::<_, Error>(Packing::of(&head, name))
        };
        let store = match packing(&mut file, &files::file_name(path))? {
            Some(Packing::Gzip) => {
                let mut file = spool(MultiGzDecoder::new(file), budget, path)?;
                let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                let is_tar = packing(&mut file, &name)? == Some(Packing::Tar);
                Store::Flat(file, (!is_tar).then_some(name))
            }
            Some(Packing::Tar) => Store::Flat(file, None),
            _ => Store::Zip(
                ZipArchive::new(BufReader::new(file))
                    .map_err(|cause| Error::invalid(format!("not a readable zip file: {cause}")).in_file(path))?,
            ),
        };
        Ok(Self { path: path.to_owned(), store, members: BTreeMap::new() })
    }

    pub fn nested(&mut self, name: &str, budget: &mut Budget) -> Result<Self> {
        let path = self.path_of(name);
        let file = spool(self.reader(name)?, budget, &path)?;
        Self::of_file(file, &path, budget)
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.store, Store::Folder)
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        // Joining as text keeps an absolute name from replacing the archive's own.
        format!("{}/{}", self.path.display().to_string().trim_end_matches('/'), name.replace(char::is_control, "?"))
            .into()
    }

    pub fn problem(&self, name: &str, message: impl Into<String>) -> Problem {
        Problem::new(message).in_file(self.path_of(name))
    }

    pub fn damaged(&self, name: &str, cause: io::Error) -> Error {
        unreadable(&cause, &self.path_of(name))
    }

    /// The regular files in order, with their sizes. Anything else is a finding.
    pub fn list(&mut self, report: &mut Report, budget: &mut Budget) -> Result<Vec<(String, u64)>> {
        let mut entries = self.entries(report)?;
        // Git's own records are no part of what is published.
        entries.retain(|(name, _)| {
            !comparable(name).split('/').rev().skip(1).any(|folder| folder == ".git")
                || !files::stays_inside(&comparable(name))
        });
        let size = entries
            .iter()
            .flat_map(|(_, location)| location)
            .map(|location| location.size)
            .fold(0, u64::saturating_add);
        budget.spend(size, entries.len(), &self.path)?;
        let findings: Vec<Problem> = entries
            .into_iter()
            .filter_map(|(name, location)| {
                let name = comparable(&name);
                match location {
                    _ if !files::stays_inside(&name) => Some(
                        Problem::new(format!("the name `{}` leads out of the archive; not read", excerpt(&name)))
                            .in_file(&self.path),
                    ),
                    None => Some(self.problem(&name, "a link or a special file; not followed")),
                    // Another program could unpack other bytes than those audited.
                    Some(location) => self
                        .members
                        .insert(name.clone(), location)
                        .map(|_| self.problem(&name, "two entries have the same name")),
                }
            })
            .collect();
        report.find(findings);
        Ok(self.members.iter().map(|(name, location)| (name.clone(), location.size)).collect())
    }

    /// Everything but folders, each with its location if it is a regular file.
    fn entries(&mut self, report: &mut Report) -> Result<Vec<(String, Option<Location>)>> {
        let mut entries: Vec<(String, Option<Location>)> = Vec::new();
        let invalid = |message: String| Problem::new(message).in_file(&self.path);
        let at = |position: u64, size: u64| Location { path: PathBuf::new(), position, size };
        match &mut self.store {
            Store::Folder => {
                for entry in WalkDir::new(&self.path)
                    .into_iter()
                    .filter_entry(|entry| entry.depth() != 1 || entry.file_name() != ".git")
                {
                    let entry = entry.cannot("read", &self.path)?;
                    if !entry.file_type().is_dir() && entries.len() <= MAX_FILES {
                        let location = Location {
                            path: entry.path().to_owned(),
                            ..at(0, entry.metadata().cannot("read", entry.path())?.len())
                        };
                        entries.push((
                            files::relative(entry.path(), &self.path),
                            entry.file_type().is_file().then_some(location),
                        ));
                    }
                }
            }
            Store::Zip(zip) => {
                if zip.has_duplicate_names() {
                    report.findings.push(invalid("two entries have the same name".into()));
                }
                match zip.validate_header_consistency() {
                    // Each such member is named as unread when it is opened.
                    Ok(()) | Err(ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_)) => {}
                    Err(cause) => {
                        report.findings.push(invalid(format!("its headers disagree with its directory: {cause}")))
                    }
                }
                for index in 0..zip.len().min(MAX_FILES + 1) {
                    let entry = zip.by_index_data(index).map_err(|cause| invalid(cause.to_string()))?;
                    let name = entry.name().map_err(|cause| invalid(cause.to_string()))?.into_owned();
                    if !entry.is_dir() || entry.size() > 0 {
                        entries.push((name, (!entry.is_symlink()).then(|| at(index as u64, entry.size()))));
                    }
                }
            }
            Store::Flat(file, Some(name)) => {
                entries.push((name.clone(), Some(at(0, file.metadata().cannot("read", &self.path)?.len()))))
            }
            Store::Flat(file, None) => {
                let unreadable =
                    |cause: io::Error| invalid(format!("not a readable tar file: {}", excerpt(&cause.to_string())));
                let length = file.metadata().cannot("read", &self.path)?.len();
                let mut archive = tar::Archive::new(&*file);
                // Whatever follows the end mark is read too.
                archive.set_ignore_zeros(true);
                for entry in archive.entries_with_seek().map_err(unreadable)?.take(MAX_FILES + 1) {
                    let entry = entry.map_err(unreadable)?;
                    let kind = entry.header().entry_type();
                    let name = encoding::decode(&entry.path_bytes()).into_owned();
                    if entry.raw_file_position().saturating_add(entry.size()) > length && kind.is_file() {
                        return Err(invalid(format!("it is cut short in {}", excerpt(&name))).into());
                    }
                    let twin = if kind.is_hard_link() { entry.link_name_bytes() } else { None };
                    let twin = twin.and_then(|target| {
                        let target = encoding::decode(&target);
                        entries.iter().rev().take(1000).find(|(name, _)| *name == target)?.1.clone()
                    });
                    if !kind.is_dir() && !kind.is_pax_global_extensions() {
                        entries
                            .push((name, kind.is_file().then(|| at(entry.raw_file_position(), entry.size())).or(twin)));
                    }
                }
            }
        }
        Ok(entries)
    }

    /// Only for a name that `list` gave.
    pub fn reader(&mut self, name: &str) -> Result<Box<dyn Read + '_>> {
        let shown = self.path_of(name);
        let Location { path, position, size } = &self.members[name];
        Ok(match &mut self.store {
            Store::Folder => Box::new(File::open(path).cannot("read", shown)?),
            Store::Flat(file, _) => {
                file.seek(SeekFrom::Start(*position)).cannot("read", shown)?;
                Box::new(file.take(*size))
            }
            // One byte more than is declared lets the reader reach its end, where it checks the CRC.
            Store::Zip(zip) => {
                let member = zip.by_index(*position as usize).cannot("unpack", &shown)?;
                if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&member.compression()) {
                    return Err("its method of compression is not Deflate").cannot("unpack", shown);
                }
                Box::new(member.take(size.saturating_add(1)))
            }
        })
    }

    /// The start of a file, or all of it.
    pub fn bytes(&mut self, name: &str, most: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let result = self.reader(name)?.take(most).read_to_end(&mut bytes);
        result.map(|_| bytes).map_err(|cause| self.damaged(name, cause))
    }
}
