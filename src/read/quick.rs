//! The quick reader, for text that has nothing but labels: a block to a line, or each in a bracket of its own.
//!
//! It sets nothing aside, and gives up on anything else. The text passes through a chunk at a time, on all cores.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::check::Blocks;
use crate::claim::Label;
use crate::decomposition::Listing;

/// Small enough to stay in the cache between the system's copy and our reading.
const CHUNK_BYTES: usize = 64 << 10;
/// Zeros after a chunk, so that eight bytes can be read wherever a word begins.
const PADDING: usize = 8;
const MAX_DEPTH: usize = 32;

/// `None` if the text is not of that kind. With `has_classes`, a blank line ends a class.
pub fn listing(text: impl Read + Send, first_line: u32, has_classes: bool) -> Option<Listing> {
    let mut source = Chunks { text, carried: Vec::new(), chunks: 0, is_bracketed: false, has_ended: false };
    source.fill(&mut Vec::new(), false)?;
    source.is_bracketed = source.carried.trim_ascii_start().first().is_some_and(|byte| b"([{".contains(byte));
    if has_classes && source.is_bracketed {
        return None;
    }
    let threads = if source.has_ended { 1 } else { rayon::current_num_threads() };
    let mut whole = Whole { line: first_line, ..Whole::default() };
    if !source.has_ended {
        // Pages that are never written cost nothing, and moving a long list stalls every thread.
        whole.listing.blocks.reserve(1 << 22);
    }
    let shared = Shared { source: Mutex::new(source), whole: Mutex::new(whole), labels: Mutex::default() };
    shared.work_on(threads)?;
    let Whole { mut listing, brackets, .. } = shared.whole.into_inner().ok()?;
    listing.labels = shared.labels.into_inner().ok()?;
    if has_classes {
        listing.blocks = in_paragraphs(&listing);
    }
    (brackets.is_empty() && !listing.blocks.is_empty()).then_some(listing)
}

fn in_paragraphs(listing: &Listing) -> Blocks {
    let mut blocks = Blocks::default();
    for (position, block) in listing.blocks.iter().enumerate() {
        blocks.push(block.mark, &block);
        if listing.line(position + 1) != listing.line(position).map(|line| line + 1) {
            blocks.end_class();
        }
    }
    blocks
}

struct Chunks<R> {
    text: R,
    /// What has been read, and is in no chunk yet.
    carried: Vec<u8>,
    chunks: usize,
    is_bracketed: bool,
    has_ended: bool,
}

impl<R: Read> Chunks<R> {
    /// Reads on. With `cuts`, all up to the end of the last whole block goes into `chunk`.
    fn fill(&mut self, chunk: &mut Vec<u8>, cuts: bool) -> Option<()> {
        chunk.clear();
        chunk.append(&mut self.carried);
        loop {
            let start = chunk.len();
            chunk.reserve(CHUNK_BYTES + PADDING);
            self.has_ended = self.text.by_ref().take(CHUNK_BYTES as u64).read_to_end(chunk).ok()? < CHUNK_BYTES;
            let last = if self.is_bracketed {
                memchr::memrchr3(b')', b']', b'}', &chunk[start..])
            } else {
                memchr::memrchr(b'\n', &chunk[start..])
            };
            let end = match last {
                _ if !cuts => 0,
                _ if self.has_ended => chunk.len(),
                Some(last) => start + last + 1,
                None => continue,
            };
            self.carried.extend(&chunk[end..]);
            chunk.truncate(end);
            return Some(());
        }
    }
}

struct Shared<R> {
    source: Mutex<Chunks<R>>,
    whole: Mutex<Whole>,
    labels: Mutex<Vec<Label>>,
}

impl<R: Read + Send> Shared<R> {
    fn work_on(&self, threads: usize) -> Option<()> {
        if threads > 1 {
            let (one, other) = rayon::join(|| self.work_on(threads / 2), || self.work_on(threads.div_ceil(2)));
            return one.and(other);
        }
        let mut vertices = Interned {
            labels: &self.labels,
            numbers: Vec::new(),
            short: FxHashMap::default(),
            long: FxHashMap::default(),
        };
        let mut text = Vec::new();
        let mut spare = Blocks::default();
        loop {
            let mut source = self.source.lock().ok()?;
            if source.has_ended && source.carried.is_empty() {
                return Some(());
            }
            source.fill(&mut text, true)?;
            let number = source.chunks;
            let is_bracketed = source.is_bracketed;
            source.chunks += 1;
            drop(source);
            text.extend([0; PADDING]);
            let chunk = if is_bracketed {
                Chunk::read::<true>(&text, &mut vertices, spare)
            } else {
                Chunk::read::<false>(&text, &mut vertices, spare)
            };
            let Some(emptied) = chunk.and_then(|chunk| self.whole.lock().ok()?.add(number, chunk)) else {
                // The other threads can stop too.
                let mut source = self.source.lock().ok()?;
                source.has_ended = true;
                source.carried = Vec::new();
                return None;
            };
            spare = emptied;
        }
    }
}

/// The chunks so far, joined in their order.
#[derive(Default)]
struct Whole {
    listing: Listing,
    line: u32,
    brackets: Vec<u8>,
    joined: usize,
    waiting: BTreeMap<usize, Chunk>,
}

impl Whole {
    /// Gives memory for the next chunk.
    fn add(&mut self, number: usize, chunk: Chunk) -> Option<Blocks> {
        let mut spare = Blocks::default();
        self.waiting.insert(number, chunk);
        while let Some(chunk) = self.waiting.remove(&self.joined) {
            self.listing.blocks.append(&chunk.listing.blocks);
            self.listing.lines.append(&chunk.listing.lines, self.line);
            for bracket in chunk.brackets {
                pair_off(&mut self.brackets, bracket);
            }
            if self.brackets.len() > MAX_DEPTH {
                return None;
            }
            self.line += chunk.lines;
            self.joined += 1;
            spare = chunk.listing.blocks;
        }
        spare.clear();
        Some(spare)
    }
}

/// Keeps the brackets that have no partner yet.
#[inline]
fn pair_off(brackets: &mut Vec<u8>, bracket: u8) {
    if let (Some(b'('), b')') | (Some(b'['), b']') | (Some(b'{'), b'}') = (brackets.last(), bracket) {
        brackets.pop();
    } else {
        brackets.push(bracket);
    }
}

#[derive(Default)]
struct Chunk {
    /// Its lines count from 0.
    listing: Listing,
    lines: u32,
    brackets: Vec<u8>,
}

impl Chunk {
    /// `text` ends in padding.
    fn read<const IS_BRACKETED: bool>(text: &[u8], vertices: &mut Interned<'_>, empty: Blocks) -> Option<Self> {
        let mut chunk = Self::default();
        let end = text.len() - PADDING;
        chunk.listing.blocks = empty;
        chunk.listing.blocks.reserve(end / 2);
        let mut at = 0;
        let mut is_inside = !IS_BRACKETED;
        let mut first_line = 0;
        while at < end {
            let length = word_length(&text[at..]);
            if length > 0 {
                if !is_inside {
                    return None;
                }
                chunk.listing.blocks.push_vertex(vertices.of(&text[at..], length)?);
            }
            at += length + 1;
            match text[at - 1] {
                b' ' | b',' | b'\t' => {}
                b'\r' if text[at] == b'\n' => {}
                b'\n' if IS_BRACKETED => chunk.lines += 1,
                b'\n' => {
                    chunk.end_block(chunk.lines);
                    chunk.lines += 1;
                }
                // No label stands between two opening brackets, and no bracket is empty.
                bracket @ (b'(' | b'[' | b'{') if IS_BRACKETED && !chunk.listing.blocks.end_block() => {
                    is_inside = true;
                    first_line = chunk.lines;
                    chunk.brackets.push(bracket);
                }
                bracket @ (b')' | b']' | b'}') if IS_BRACKETED && (!is_inside || chunk.end_block(first_line)) => {
                    is_inside = false;
                    pair_off(&mut chunk.brackets, bracket);
                }
                0 if at > end => {}
                _ => return None,
            }
        }
        chunk.end_block(chunk.lines);
        Some(chunk)
    }

    #[inline(always)]
    fn end_block(&mut self, line: u32) -> bool {
        let is_block = self.listing.blocks.end_block();
        if is_block {
            self.listing.lines.push(line);
        }
        is_block
    }
}

#[inline(always)]
fn first_eight(bytes: &[u8]) -> u64 {
    u64::from_le_bytes(*bytes.first_chunk().expect("the text is padded"))
}

/// A word ends at a bracket, or at any byte before `0` but a prime.
#[inline(always)]
fn word_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'';
    // The lowest of these bits is in the first byte that is before `0`, or is one of `[]{}` or a neighbour of theirs.
    let eight = first_eight(bytes);
    let brackets = (eight & (ONES * 0x59)) ^ (ONES * 0x59);
    let ends = (eight.wrapping_sub(ONES * 0x30) & !eight | brackets.wrapping_sub(ONES) & !brackets) & (ONES << 7);
    let mut length = (ends.trailing_zeros() / 8) as usize;
    if !matches!(bytes.get(length), Some(b' ' | b'\n' | b',')) {
        length = bytes.iter().take_while(|&&byte| is_in_word(byte)).count();
    }
    length
}

/// The value of a word of up to four digits.
#[inline(always)]
fn small_number(eight: u64, length: usize) -> Option<usize> {
    // With zeros in front, so that each place has its own byte.
    let digits = (eight as u32 ^ 0x3030_3030) << (8 * 4_usize.checked_sub(length)?);
    if (digits | digits.wrapping_add(0x0606_0606)) & 0xF0F0_F0F0 != 0 {
        return None;
    }
    let pairs = 10 * digits + (digits >> 8);
    Some((100 * (pairs & 0xFF) + (pairs >> 16 & 0xFF)) as usize)
}

/// The vertex for each spelling that one thread has seen.
struct Interned<'a> {
    labels: &'a Mutex<Vec<Label>>,
    /// By value. Most labels are small numbers, and hashing them would be half the time of reading.
    numbers: Vec<Option<u32>>,
    short: FxHashMap<u64, u32>,
    long: FxHashMap<Vec<u8>, u32>,
}

impl Interned<'_> {
    /// `length` is not 0.
    #[inline(always)]
    fn of(&mut self, text: &[u8], length: usize) -> Option<u32> {
        let eight = first_eight(text);
        let number = small_number(eight, length);
        let short = (length < 8).then(|| eight & ((1 << (8 * length)) - 1));
        let known = match (number, short) {
            (Some(number), _) => self.numbers.get(number).copied().flatten(),
            (None, Some(short)) => self.short.get(&short).copied(),
            (None, None) => self.long.get(&text[..length]).copied(),
        };
        known.or_else(|| self.add(number, short, &text[..length]))
    }

    #[cold]
    fn add(&mut self, number: Option<usize>, short: Option<u64>, word: &[u8]) -> Option<u32> {
        let label = Label::parse(str::from_utf8(word).ok()?)?;
        let mut labels = self.labels.lock().ok()?;
        let vertex = labels.len() as u32;
        labels.push(label);
        match (number, short) {
            (Some(number), _) => {
                self.numbers.resize(self.numbers.len().max(number + 1), None);
                self.numbers[number].replace(vertex)
            }
            (None, Some(short)) => self.short.insert(short, vertex),
            (None, None) => self.long.insert(word.to_vec(), vertex),
        };
        Some(vertex)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_small_number_is_just_what_parsing_finds() {
        let bytes = b"0159:?/aA_'\xF9";
        for length in 1..=5 {
            for code in 0..bytes.len().pow(length as u32) {
                let mut word = *b"        ";
                for (at, byte) in word[..length].iter_mut().enumerate() {
                    *byte = bytes[code / bytes.len().pow(at as u32) % bytes.len()];
                }
                let parsed = str::from_utf8(&word[..length]).ok().and_then(|text| text.parse().ok());
                let expected = if length <= 4 { parsed } else { None };
                assert_eq!(super::small_number(u64::from_le_bytes(word), length), expected, "{word:?}");
            }
        }
    }
}
