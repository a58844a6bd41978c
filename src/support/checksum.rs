//! Digests in hexadecimal, of bytes or of a stream as it passes.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

pub fn hex(bytes: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(bytes))
}

pub fn is_sha256(text: &str) -> bool {
    Algorithm::of_digest(text) == Some(Algorithm::Sha256)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Algorithm {
    Md5,
    Sha1,
    Sha224,
    Sha256,
    Sha384,
    Sha512,
}

/// With its name, and the length of its digests in hexadecimal.
const ALGORITHMS: [(Algorithm, &str, usize); 6] = [
    (Algorithm::Md5, "md5", 32),
    (Algorithm::Sha1, "sha1", 40),
    (Algorithm::Sha224, "sha224", 56),
    (Algorithm::Sha256, "sha256", 64),
    (Algorithm::Sha384, "sha384", 96),
    (Algorithm::Sha512, "sha512", 128),
];

impl Algorithm {
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace("sha2-", "sha").replace('-', "");
        ALGORITHMS.iter().find(|(_, known, _)| *known == name).map(|&(algorithm, ..)| algorithm)
    }

    pub fn of_digest(text: &str) -> Option<Self> {
        let found = ALGORITHMS.iter().find(|&&(.., length)| length == text.len());
        found.filter(|_| text.bytes().all(|byte| byte.is_ascii_hexdigit())).map(|&(algorithm, ..)| algorithm)
    }
}

/// Hashes what is read through it, so that the bytes checked are the bytes hashed.
pub struct Hashing<R> {
    source: R,
    hasher: Box<dyn sha2::digest::DynDigest>,
}

impl<R: Read> Hashing<R> {
    pub fn new(source: R, algorithm: Algorithm) -> Self {
        let hasher: Box<dyn sha2::digest::DynDigest> = match algorithm {
            Algorithm::Md5 => Box::new(md5::Md5::new()),
            Algorithm::Sha1 => Box::new(sha1::Sha1::new()),
            Algorithm::Sha224 => Box::new(sha2::Sha224::new()),
            Algorithm::Sha256 => Box::new(Sha256::new()),
            Algorithm::Sha384 => Box::new(sha2::Sha384::new()),
            Algorithm::Sha512 => Box::new(sha2::Sha512::new()),
        };
        Self { source, hasher }
    }

    /// Reads what is left, and gives the digest of the whole stream.
    pub fn finish(mut self) -> io::Result<String> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(hex(&self.hasher.finalize()))
    }
}

impl<R: Read> Read for Hashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.hasher.update(&buffer[..length]);
        Ok(length)
    }
}

/// Like `Hashing`, but with LF for each CRLF, so that Git's choice of line ends does not count.
pub struct TextHashing<R> {
    source: R,
    hasher: Sha256,
    /// Whether the last piece ended in a CR, which is not hashed yet.
    holds_return: bool,
}

impl<R: Read> TextHashing<R> {
    pub fn new(source: R) -> Self {
        Self { source, hasher: Sha256::new(), holds_return: false }
    }

    /// Reads what is left, and gives the SHA-256 of the whole stream.
    pub fn finish(mut self) -> io::Result<String> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(hex(&self.hasher.finalize()))
    }
}

impl<R: Read> Read for TextHashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\r', &buffer[..length]).chain([length]) {
            let piece = &buffer[start..end];
            if self.holds_return && !piece.starts_with(b"\n") && (start < length || length == 0) {
                self.hasher.update(b"\r");
            }
            self.hasher.update(piece);
            self.holds_return = end < length || self.holds_return && start == length && length > 0;
            start = end + 1;
        }
        Ok(length)
    }
}
