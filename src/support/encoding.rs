//! Text as people save it: any byte-order mark, UTF-16, any line end.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::support::error::{Error, Problem, Result};

/// The largest settings file, manuscript, list or manifest that is read.
pub const MAX_TEXT_BYTES: usize = 64 << 20;

/// A stream of UTF-8 (or of a legacy code page, untouched) with no byte-order mark.
pub struct Decoded<'a> {
    pub stream: Box<dyn Read + 'a>,
    /// The encoding that a mark or the zero bytes of UTF-16 gave away.
    pub marked: Option<&'static Encoding>,
}

pub fn decode<'a>(mut source: impl Read + 'a) -> Result<Decoded<'a>> {
    let mut head = Vec::new();
    source.by_ref().take(4).read_to_end(&mut head).map_err(unreadable)?;
    let (marked, mark_length) = match head[..] {
        [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => {
            return Err(Error::invalid("the file is in UTF-32; save it as UTF-8"));
        }
        [1..=127, 0, 1..=127, 0] => (Some(UTF_16LE), 0),
        [0, 1..=127, 0, 1..=127] => (Some(UTF_16BE), 0),
        _ => Encoding::for_bom(&head).map_or((None, 0), |(found, length)| (Some(found), length)),
    };
    let rest = io::Cursor::new(head.split_off(mark_length)).chain(source);
    let stream: Box<dyn Read> = match marked {
        Some(encoding) if encoding != UTF_8 => {
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(rest))
        }
        _ => Box::new(rest),
    };
    Ok(Decoded { stream, marked })
}

pub fn unreadable(cause: io::Error) -> Error {
    Error::failed(format!("cannot read: {cause}"))
}

/// UTF-8 if the bytes are that, and otherwise the commonest legacy code page.
pub fn guess(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

/// What to do with bytes that are neither UTF-8 nor UTF-16.
#[derive(Clone, Copy)]
pub enum Legacy {
    /// For text that gets published: a wrong guess would misspell a name.
    Refuse,
    /// For text in which only the ASCII matters.
    Guess,
}

/// Reads a whole text, with LF for every line end.
pub fn read_from(source: impl Read, legacy: Legacy) -> Result<String> {
    let mut bytes = Vec::new();
    decode(source)?.stream.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(Error::failed(format!("larger than the limit of {} MiB for a text file", MAX_TEXT_BYTES >> 20)));
    }
    with_line_feeds(&bytes, legacy).map(Cow::into_owned)
}

/// As `read_from`, for bytes of any length that are in memory. Plain text is not copied.
pub fn text_of(bytes: &[u8], legacy: Legacy) -> Result<Cow<'_, str>> {
    let mut decoded = decode(bytes)?;
    if decoded.marked.is_none() {
        return with_line_feeds(bytes, legacy);
    }
    let mut unmarked = Vec::new();
    decoded.stream.read_to_end(&mut unmarked).map_err(unreadable)?;
    Ok(with_line_feeds(&unmarked, legacy)?.into_owned().into())
}

fn with_line_feeds(bytes: &[u8], legacy: Legacy) -> Result<Cow<'_, str>> {
    if let Some(offset) = memchr::memchr(0, bytes) {
        return Err(Problem::at(line_at(bytes, offset), BINARY).into());
    }
    if let Legacy::Refuse = legacy
        && let Err(cause) = str::from_utf8(bytes)
    {
        let line = line_at(bytes, cause.valid_up_to());
        return Err(Problem::at(line, "this line is not UTF-8; save the file as UTF-8").into());
    }
    let text = guess(bytes);
    Ok(if memchr::memchr(b'\r', bytes).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    })
}

pub const BINARY: &str = "this is binary data, not text";

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, legacy: Legacy) -> Result<String> {
    read_from(crate::support::files::open(path)?, legacy).map_err(|error| error.in_file(path))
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
