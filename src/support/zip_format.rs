//! How our zip files are written, so that their bytes depend on their contents alone.

use std::fs::File;
use std::io::BufWriter;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, System, ZipWriter};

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
