//! Zip files whose bytes depend on their contents alone.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, Write};

use zip::ZipWriter;
use zip::result::ZipResult;

use crate::checksum::sha256;
use crate::error::{Cannot, Result};
use crate::project::{Packed, Unspooler, zip_options};
use crate::scratch::{Content, Scratch};

#[derive(Clone)]
pub enum Member<'a> {
    Bytes(Vec<u8>),
    /// Compressed already.
    Certificate(&'a Packed),
}

pub type Members<'a> = BTreeMap<String, Member<'a>>;

impl Member<'_> {
    pub fn sha256(&self) -> String {
        match self {
            Self::Bytes(bytes) => sha256(bytes),
            Self::Certificate(packed) => packed.text.sha256(),
        }
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::Certificate(packed) => packed.size,
        }
    }
}

pub fn pack(members: &Members, scratch: &Scratch) -> Result<Content> {
    let (path, file) = scratch.create()?;
    write(members, file).cannot("write", &path)?;
    Content::of_file(path)
}

fn write(members: &Members, file: File) -> ZipResult<()> {
    let (mut zip, mut unspooler) = (ZipWriter::new(BufWriter::with_capacity(1 << 16, file)), Unspooler::default());
    for (name, member) in members {
        match member {
            Member::Certificate(packed) => unspooler.copy(packed, name, &mut zip)?,
            Member::Bytes(bytes) => {
                zip.start_file(name, zip_options())?;
                zip.write_all(bytes)?;
            }
        }
    }
    Ok(zip.finish()?.flush()?)
}
