//! Reading a certificate for a command, with a note on any liberty taken.

use std::path::Path;

use super::console;
use crate::certificate::Certificate;
use crate::certificate::read::{self, Mode};
use crate::error::Result;

pub fn certificate(path: &Path) -> Result<Certificate> {
    let reading = read::file(path, Mode::Tolerant)?;
    if let Some(note) = reading.liberties.note() {
        console::note(note.in_file(path));
    }
    Ok(reading.checked.into())
}
