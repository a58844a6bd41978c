//! Text as people save it: UTF-8 or, after a byte-order mark, UTF-16, with any line end.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use crate::support::error::{Error, Problem, Result};

/// The largest settings file, manuscript, list or manifest that is read.
pub const MAX_TEXT_BYTES: usize = 64 << 20;
/// What stands for bytes that do not decode.
pub const UNDECODED: char = char::REPLACEMENT_CHARACTER;
pub const NOT_UTF_8: &str = "this line is not UTF-8; save the file as UTF-8";
pub const BINARY: &str = "this is binary data, not text; if it is UTF-32, or UTF-16 with no mark, save it as UTF-8";

pub fn unreadable(cause: io::Error) -> Error {
    Error::failed(format!("cannot read: {cause}"))
}

/// With `UNDECODED` for each byte that does not decode, and with the line ends as they are.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    UTF_8.decode(bytes).0
}

/// As `decode`, with LF for every line end. It refuses binary data. Plain text is not copied.
pub fn text_of(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let mut text = decode(bytes);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    require_text(&text)?;
    Ok(text)
}

pub fn require_text(text: &str) -> Result<()> {
    match text.find('\0') {
        Some(offset) => Err(Problem::at(line_at(text, offset), BINARY).into()),
        None => Ok(()),
    }
}

/// For text that gets published, in which a lost letter would misspell a name.
pub fn require_decoded(text: String) -> Result<String> {
    match text.find(UNDECODED) {
        Some(offset) => Err(Problem::at(line_at(&text, offset), NOT_UTF_8).into()),
        None => Ok(text),
    }
}

pub fn read_bytes(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(Error::failed(format!("larger than the limit of {} MiB for a text file", MAX_TEXT_BYTES >> 20)));
    }
    Ok(bytes)
}

/// As `text_of`, for a whole stream.
pub fn read_from(source: impl Read) -> Result<String> {
    Ok(text_of(&read_bytes(source)?)?.into_owned())
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<String> {
    read_from(crate::support::files::open(path)?).map_err(|error| error.in_file(path))
}

/// As `read`, with `require_decoded`.
pub fn read_exactly(path: &Path) -> Result<String> {
    require_decoded(read(path)?).map_err(|error| error.in_file(path))
}

/// A source with LF for its line ends, and in UTF-8 if it had a mark. Other bytes stay, since the source may tell TeX
/// of its code page.
pub fn for_tex(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = match Encoding::for_bom(bytes) {
        Some(_) => with_lf(decode(bytes).as_bytes()).into_owned(),
        None => with_lf(bytes).into_owned(),
    };
    for byte in &mut bytes {
        if *byte == b'\r' {
            *byte = b'\n';
        }
    }
    bytes
}

/// Text of the same length, with `?` for each byte that is not UTF-8.
pub fn masked(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &"?".repeat(chunk.invalid().len());
    }
    text
}

/// The lines that say something, with their numbers, and without what follows a `#`.
pub fn uncommented_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let said = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..).zip(said).filter(|(_, line)| !line.is_empty())
}

/// The number, from 1, of the line that holds a byte offset.
pub fn line_at(text: impl AsRef<[u8]>, offset: usize) -> usize {
    let bytes = text.as_ref();
    1 + memchr::memchr_iter(b'\n', &bytes[..offset.min(bytes.len())]).count()
}

/// The bytes with LF for each CRLF, if they are text. Git may have changed them either way.
pub fn with_lf(bytes: &[u8]) -> Cow<'_, [u8]> {
    let is_text = || {
        // Of the control codes, text has only tabs, line and page ends, DOS's end of file, and a terminal's escapes.
        let is_control = |byte: &u8| matches!(byte, 0..=8 | 14..=25 | 28..=31);
        !bytes.starts_with(b"%PDF")
            && !bytes.iter().any(is_control)
            && memchr::memmem::find(bytes, b"%%BeginBinary").is_none()
    };
    if memchr::memchr(b'\r', bytes).is_none() || !is_text() {
        return bytes.into();
    }
    let kept = bytes.iter().enumerate().filter(|&(at, _)| !bytes[at..].starts_with(b"\r\n"));
    kept.map(|(_, &byte)| byte).collect()
}
