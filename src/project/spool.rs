//! Each certificate's canonical text, printed, hashed and compressed in one pass as soon as it is verified.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, System, ZipArchive, ZipWriter};

use crate::certificate::Certificate;
use crate::checksum::hex;
use crate::error::{Cannot, Result};
use crate::scratch::{Content, Scratch};

/// A quick level: compressing is much of a build's time.
const LEVEL: i64 = 2;

pub type ZipFile = ZipWriter<BufWriter<File>>;

/// No clock, owner, host or umask gets into a zip file.
pub fn zip_options() -> SimpleFileOptions {
    SimpleFileOptions::DEFAULT
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(LEVEL))
        .system(System::Unix)
        .unix_permissions(0o644)
}

/// Where a certificate's text is, plain and compressed.
pub struct Packed {
    pub text: Content,
    pub size: u64,
    volume: PathBuf,
    index: usize,
}

/// A zip file of certificates, which one thread fills at a time.
struct Volume {
    path: PathBuf,
    zip: ZipFile,
    count: usize,
}

pub struct Spool {
    idle: Mutex<Vec<Volume>>,
    pub scratch: Scratch,
}

impl Spool {
    pub fn within(parent: &Path) -> Result<Self> {
        Ok(Self { idle: Mutex::default(), scratch: Scratch::within(parent)? })
    }

    pub(super) fn pack(&self, certificate: &Certificate) -> Result<Packed> {
        let idle = self.idle.lock().expect("no thread panics").pop();
        let new = || {
            self.scratch.create().map(|(path, file)| Volume {
                path,
                zip: ZipWriter::new(BufWriter::new(file)),
                count: 0,
            })
        };
        let mut volume = idle.map_or_else(new, Ok)?;
        let (path, file) = self.scratch.create()?;
        volume.zip.start_file(volume.count.to_string(), zip_options()).cannot("write", &volume.path)?;
        let mut copies = Copies { file, zip: &mut volume.zip, hasher: Sha256::new(), size: 0 };
        certificate.write_to(&mut copies).cannot("write", &path)?;

        let (text, size) = (Content::File { path, sha256: hex(&copies.hasher.finalize()) }, copies.size);
        let packed = Packed { text, size, volume: volume.path.clone(), index: volume.count };
        volume.count += 1;
        self.idle.lock().expect("no thread panics").push(volume);
        Ok(packed)
    }

    pub(super) fn finish(&self) -> Result<()> {
        let volumes = std::mem::take(&mut *self.idle.lock().expect("no thread panics"));
        volumes.into_iter().try_for_each(|Volume { path, zip, .. }| {
            zip.finish().cannot("write", &path)?.flush().cannot("write", &path)
        })
    }
}

struct Copies<'a> {
    file: File,
    zip: &'a mut ZipFile,
    hasher: Sha256,
    size: u64,
}

impl Write for Copies<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.hasher.update(bytes);
        self.size += bytes.len() as u64;
        self.file.write_all(bytes).and_then(|()| self.zip.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Copies compressed certificates into other zip files.
#[derive(Default)]
pub struct Unspooler(Vec<(PathBuf, ZipArchive<BufReader<File>>)>);

impl Unspooler {
    pub fn copy(&mut self, packed: &Packed, name: &str, zip: &mut ZipFile) -> zip::result::ZipResult<()> {
        let known = self.0.iter().position(|(path, _)| *path == packed.volume);
        let position = known.unwrap_or(self.0.len());
        if known.is_none() {
            self.0.push((packed.volume.clone(), ZipArchive::new(BufReader::new(File::open(&packed.volume)?))?));
        }
        zip.raw_copy_file_rename(self.0[position].1.by_index_raw(packed.index)?, name)
    }
}
