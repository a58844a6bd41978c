//! A zip file or a folder, as a list of regular files that can be read within limits.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use zip::ZipArchive;

use crate::audit::Report;
use crate::encoding::{self, Legacy};
use crate::error::{Cannot, Error, Problem, Result};
use crate::files;
use crate::wording::excerpt;

pub const MAX_TOTAL_BYTES: u64 = 4 << 30;
const MAX_FILES: usize = 200_000;
/// A zip file within an archive is held in memory.
const MAX_NESTED_BYTES: u64 = 256 << 20;

pub trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

pub struct Container {
    /// For a zip file within an archive, a path that is only shown.
    path: PathBuf,
    zip: Option<ZipArchive<Box<dyn Seekable>>>,
}

impl Container {
    pub fn open(path: &Path) -> Result<Self> {
        if path.is_dir() {
            return Ok(Self { path: path.to_owned(), zip: None });
        }
        Self::of_zip(Box::new(BufReader::new(File::open(path).cannot("read", path)?)), path)
    }

    fn of_zip(source: Box<dyn Seekable>, path: &Path) -> Result<Self> {
        let zip = ZipArchive::new(source)
            .map_err(|cause| Error::invalid(format!("not a readable zip file: {cause}")).in_file(path))?;
        Ok(Self { path: path.to_owned(), zip: Some(zip) })
    }

    pub fn nested(&mut self, name: &str) -> Result<Self> {
        let path = self.path.join(name);
        if self.zip.is_none() {
            return Self::open(&path);
        }
        let mut bytes = Vec::new();
        let read = self.reader(name)?.take(MAX_NESTED_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|cause| self.damaged(name, cause))?;
        if bytes.len() as u64 > MAX_NESTED_BYTES {
            return Err(Error::failed(format!(
                "above the limit of {} MiB for a zip in a zip; audit it on its own",
                MAX_NESTED_BYTES >> 20
            ))
            .in_file(path));
        }
        Self::of_zip(Box::new(Cursor::new(bytes)), &path)
    }

    pub fn is_zip(&self) -> bool {
        self.zip.is_some()
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        // Joining as text keeps an absolute name from replacing the archive's own.
        format!("{}/{}", self.path.display().to_string().trim_end_matches('/'), name.replace(char::is_control, "?"))
            .into()
    }

    pub fn problem(&self, name: &str, message: impl Into<String>) -> Problem {
        Problem::new(message).in_file(self.path_of(name))
    }

    /// In a zip file, failing to read is the archive's fault; in a folder it is the machine's.
    pub fn damaged(&self, name: &str, cause: impl std::fmt::Display) -> Error {
        let message = format!("cannot read: {cause}");
        if self.is_zip() { Error::invalid(message) } else { Error::failed(message) }.in_file(self.path_of(name))
    }

    /// The names of the regular files, in order. Anything else is a finding.
    pub fn list(&mut self, report: &mut Report, budget: &mut u64) -> Result<Vec<String>> {
        let entries = self.entries(report)?;
        let size = entries.iter().filter_map(|&(_, size)| size).fold(0, u64::saturating_add);
        if entries.len() > MAX_FILES || size > *budget {
            return Err(Error::failed(format!(
                "above the limit of {MAX_FILES} files or {} GiB unpacked",
                MAX_TOTAL_BYTES >> 30
            ))
            .in_file(&self.path));
        }
        *budget -= size;
        let mut names = Vec::new();
        report.find(entries.into_iter().filter_map(|(name, size)| {
            match size {
                _ if !files::stays_inside(&name) => Some(
                    Problem::new(format!("the name `{}` leads out of the archive; not read", excerpt(&name)))
                        .in_file(&self.path),
                ),
                None => Some(self.problem(&name, "a link or a special file; not followed")),
                Some(_) => {
                    names.push(name);
                    None
                }
            }
        }));
        names.sort_unstable();
        Ok(names)
    }

    /// Everything but folders, each with its size if it is a regular file.
    fn entries(&mut self, report: &mut Report) -> Result<Vec<(String, Option<u64>)>> {
        let mut entries = Vec::new();
        let Some(zip) = &mut self.zip else {
            for entry in WalkDir::new(&self.path)
                .into_iter()
                .filter_entry(|entry| entry.depth() != 1 || entry.file_name() != ".git")
            {
                let entry = entry.cannot("read", &self.path)?;
                if !entry.file_type().is_dir() && entries.len() <= MAX_FILES {
                    let size = entry.metadata().cannot("read", entry.path())?.len();
                    entries
                        .push((files::relative(entry.path(), &self.path), entry.file_type().is_file().then_some(size)));
                }
            }
            return Ok(entries);
        };
        let invalid = |message: String| Problem::new(message).in_file(&self.path);
        // With either of these, another program could unpack other bytes than those audited.
        if zip.has_duplicate_names() {
            report.findings.push(invalid("two entries have the same name".into()));
        }
        if let Err(cause) = zip.validate_header_consistency() {
            report.findings.push(invalid(format!("its headers disagree with its directory: {cause}")));
        }
        for index in 0..zip.len().min(MAX_FILES + 1) {
            let entry = zip.by_index_data(index).map_err(|cause| invalid(cause.to_string()))?;
            let name = entry.name().map_err(|cause| invalid(cause.to_string()))?.into_owned();
            if !entry.is_dir() || entry.size() > 0 {
                entries.push((name, (!entry.is_symlink()).then_some(entry.size())));
            }
        }
        Ok(entries)
    }

    /// Only for a name that `list` gave.
    pub fn reader(&mut self, name: &str) -> Result<Box<dyn Read + '_>> {
        let shown = self.path_of(name);
        let Some(zip) = &mut self.zip else {
            return Ok(Box::new(File::open(self.path.join(name)).cannot("read", shown)?));
        };
        let entry =
            zip.by_name(name).map_err(|cause| Error::invalid(format!("cannot read: {cause}")).in_file(shown))?;
        // One byte more than is declared lets the reader reach its end, where it checks the CRC.
        let limit = entry.size().saturating_add(1);
        Ok(Box::new(entry.take(limit)))
    }

    pub fn text(&mut self, name: &str) -> Result<String> {
        let shown = self.path_of(name);
        encoding::read_from(self.reader(name)?, Legacy::Guess).map_err(|error| error.in_file(shown))
    }
}
