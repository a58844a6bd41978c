//! The fast path: lines that are exactly in the published format.
//!
//! Label lengths vary at random, so a loop over digits mispredicts on most labels. Here each label
//! is taken from one 64-bit word with no branch. Anything unusual is left to the general reader.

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

#[inline]
fn line(window: &[u8; WINDOW]) -> Option<(Cycle, usize)> {
    let mut vertices = [Vertex::new(Part::A, 0); 5];
    let mut at = 0;
    let mut clean = true;
    for (vertex, separator) in vertices.iter_mut().zip(*b"    \n") {
        let word = u64::from_le_bytes(*window[at..].first_chunk()?);
        let part = (word as u8).wrapping_sub(b'A');
        // Digits have bit 4 set, and neither separator has.
        let digit_bits = (!(word >> 8) & 0x1010_1010_1000 | 0x1000_0000_0000).trailing_zeros() & !7;
        // One to five digits, moved to the high end so that missing ones read as leading zeros.
        let digits = (word >> 8 ^ 0x30_3030_3030) << (64 - digit_bits);
        let all_digits = (digits.wrapping_add(0x7676_7676_7676_7676) | digits) & 0x8080_8080_8080_8080 == 0;
        let leading_zero = ((word >> 8) as u8 == b'0') & (digit_bits > 8);

        let pairs = ((digits >> 32) as u32).wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
        let index = (pairs.wrapping_mul(100 << 16 | 1) >> 16) as usize + 10_000 * usize::from((digits >> 24) as u8);
        let is_ended = (word >> (8 + digit_bits)) as u8 == separator;
        clean &= (part < 3) & all_digits & !leading_zero & is_ended & (index < Vertex::INDICES);
        *vertex = Vertex::new(Part::ALL[usize::from(part.min(2))], index % Vertex::INDICES);
        at += digit_bits as usize / 8 + 2;
    }
    clean.then_some((Cycle(vertices), at))
}
