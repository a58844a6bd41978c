//! The checksums that other people's archives use.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

use super::checksum::hex;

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
        let &(algorithm, ..) = ALGORITHMS.iter().find(|&&(.., length)| length == text.len())?;
        text.bytes().all(|byte| byte.is_ascii_hexdigit()).then_some(algorithm)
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
