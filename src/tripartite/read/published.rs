//! The fast path: lines that are exactly in the published format.
//!
//! Label lengths vary at random, so a loop over digits mispredicts on most labels. Here all of a line's
//! separators are found at once, and each label is taken from one 64-bit word with no branch. Anything unusual is left to the general reader.

use wide::i8x16;

use crate::tripartite::{Cycle, Part, Vertex};

/// Room for the longest line taken here, and for reading a whole word at its last label.
pub const WINDOW: usize = 64;

/// Takes lines from the start of `bytes` while they are clean, and says how many bytes that was.
pub fn take_lines(bytes: &[u8], cycles: &mut Vec<Cycle>) -> usize {
    let mut taken = 0;
    while let Some((cycle, length)) = bytes[taken..].first_chunk().and_then(line) {
        cycles.push(cycle);
        taken += length;
    }
    taken
}

/// A bit for each of the first 48 bytes that comes before `0`, and all the bits above those.
#[inline]
fn separators(window: &[u8; WINDOW]) -> u64 {
    let (chunks, _) = window.as_chunks::<16>();
    let below_digits =
        |chunk: &[u8; 16]| i8x16::from_array(chunk.map(u8::cast_signed)).simd_lt(i8x16::splat(b'0'.cast_signed()));
    (0..3).fold(u64::MAX << 48, |bits, at| bits | u64::from(below_digits(&chunks[at]).to_bitmask()) << (16 * at))
}

#[inline]
fn line(window: &[u8; WINDOW]) -> Option<(Cycle, usize)> {
    let mut vertices = [Vertex::new(Part::A, 0); 5];
    let (mut at, mut ends) = (0, separators(window));
    let mut clean = true;
    for (vertex, separator) in vertices.iter_mut().zip(*b"    \n") {
        let word = u64::from_le_bytes(*window[at..].first_chunk()?);
        let part = (word as u8).wrapping_sub(b'A');
        let end = ends.trailing_zeros() as usize;
        ends &= ends - 1;
        let more_digits = (end - at).wrapping_sub(2);
        let digit_bits = 8 * (more_digits % 8 + 1) as u32;
        // One to five digits, moved to the high end so that missing ones read as leading zeros.
        let digits = (word >> 8 ^ 0x30_3030_3030) << (64 - digit_bits);
        let all_digits = (digits.wrapping_add(0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080 == 0;
        let leading_zero = ((word >> 8) as u8 == b'0') & (digit_bits > 8);

        let pairs = ((digits >> 32) as u32).wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
        let index = (pairs.wrapping_mul(100 << 16 | 1) >> 16) as usize + 10_000 * usize::from((digits >> 24) as u8);
        let is_ended = (more_digits < 5) & (window[end % WINDOW] == separator);
        clean &= (part < 3) & all_digits & !leading_zero & is_ended & (index < Vertex::INDICES);
        *vertex = Vertex::new(Part::ALL[usize::from(part.min(2))], index % Vertex::INDICES);
        at = end + 1;
    }
    clean.then_some((Cycle(vertices), at))
}
