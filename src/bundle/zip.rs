//! Zip files whose bytes depend on their contents alone: no clock, owner, host or umask.

use std::io::{Cursor, Write};

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, System, ZipWriter};

use crate::error::{Error, Result};
use crate::files::Tree;

/// A quick level: compressing is much of a build's time.
const LEVEL: i64 = 2;

pub fn pack(files: &Tree) -> Result<Vec<u8>> {
    write(files).map_err(|cause| Error::failed(format!("cannot make a zip file: {cause}")))
}

fn write(files: &Tree) -> ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::DEFAULT
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(LEVEL))
        .system(System::Unix)
        .unix_permissions(0o644);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, options)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
