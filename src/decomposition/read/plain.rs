//! The quick reader, for a block to a line with spaces between its labels, as in the canonical text.

use rustc_hash::FxHashMap;

use crate::decomposition::{Label, Listing};

/// `None` if the text has anything but labels. With `has_classes`, a blank line ends a class.
pub fn listing(text: &str, has_classes: bool) -> Option<Listing> {
    let mut listing = Listing::default();
    let mut vertices = Vertices::default();
    let (bytes, mut at, mut line) = (text.as_bytes(), 0, 1);
    while at <= bytes.len() {
        let (length, word) = short_word(&bytes[at..]);
        if length > 0 {
            listing.blocks.push_vertex(vertices.of(word, || &text[at..at + length], &mut listing.labels)?);
        }
        at += length + 1;
        match bytes.get(at - 1) {
            Some(b' ' | b'\t') => {}
            Some(b'\n') | None => {
                if listing.blocks.end_block() {
                    listing.lines.push(line);
                } else if has_classes {
                    listing.blocks.end_class();
                }
                line += 1;
            }
            Some(_) => return None,
        }
    }
    if has_classes {
        listing.blocks.end_class();
    }
    Some(listing)
}

/// The length of the word that some bytes begin with, and the word as a number if it has fewer than eight bytes.
#[inline]
fn short_word(bytes: &[u8]) -> (usize, Option<u64>) {
    const ONES: u64 = u64::MAX / 255;
    if let Some(eight) = bytes.first_chunk().copied().map(u64::from_le_bytes) {
        // The lowest of these bits is in the first byte that is a space or a control code.
        let length = (eight.wrapping_sub(ONES * 0x21) & !eight & (ONES << 7)).trailing_zeros() / 8;
        if length < 8 {
            return (length as usize, Some(eight & ((1 << (8 * length)) - 1)));
        }
    }
    (bytes.iter().take_while(|&&byte| byte > b' ').count(), None)
}

/// The vertex for each spelling that has been seen.
#[derive(Default)]
struct Vertices<'a> {
    short: FxHashMap<u64, u32>,
    long: FxHashMap<&'a str, u32>,
}

impl<'a> Vertices<'a> {
    #[inline]
    fn of(&mut self, short: Option<u64>, word: impl Fn() -> &'a str, labels: &mut Vec<Label>) -> Option<u32> {
        let known = match short {
            Some(short) => self.short.get(&short),
            None => self.long.get(word()),
        };
        known.copied().or_else(|| self.add(short, word(), labels))
    }

    #[cold]
    fn add(&mut self, short: Option<u64>, word: &'a str, labels: &mut Vec<Label>) -> Option<u32> {
        let vertex = labels.len() as u32;
        labels.push(Label::parse(word)?);
        match short {
            Some(short) => self.short.insert(short, vertex),
            None => self.long.insert(word, vertex),
        };
        Some(vertex)
    }
}
