//! The canonical form: the order of the cycles, their text, and how a list departs from it.

use rayon::prelude::*;

use crate::check::threads::{CYCLES_A_THREAD, share};
use crate::claim::{Cycle, Part, Triple};

/// Puts the cycles of a decomposition in canonical form and order.
///
/// No two cycles begin with the same edge, and each begins in A. So a cycle's place is the number
/// of first edges before its own, which a bit set counts without any comparisons.
pub(super) fn sort(triple: Triple, mut cycles: Vec<Cycle>) -> Vec<Cycle> {
    let [r, s, t] = Part::ALL.map(|part| triple.size(part));
    let first_edge = |cycle: &Cycle| {
        let [u, v, ..] = cycle.vertices();
        let bit = u.index() * (s + t) + (v.part_number() - 1) * s + v.index();
        (bit / 64, 1u64 << (bit % 64))
    };
    let words = (r * (s + t)).div_ceil(64);
    let share = share(cycles.len());
    let turn = |cycles: &mut [Cycle]| {
        let mut first_edges = vec![0u64; words];
        for cycle in cycles {
            *cycle = cycle.canonical();
            let (word, mask) = first_edge(cycle);
            first_edges[word] |= mask;
        }
        first_edges
    };
    let unite = |one: Vec<u64>, other: Vec<u64>| one.into_iter().zip(other).map(|(one, other)| one | other).collect();
    let first_edges = cycles.par_chunks_mut(share).map(turn).reduce_with(unite).unwrap_or_default();
    let running_count = |total: &mut u32, word: &u64| Some(std::mem::replace(total, *total + word.count_ones()));
    let before: Vec<u32> = first_edges.iter().scan(0, running_count).collect();
    let place = |cycle: &Cycle| {
        let (word, mask) = first_edge(cycle);
        before[word] + (first_edges[word] & (mask - 1)).count_ones()
    };

    let places: Vec<u32> = cycles.par_iter().with_min_len(CYCLES_A_THREAD).map(place).collect();
    let mut order = vec![0u32; cycles.len()];
    for (position, place) in (0..).zip(places) {
        order[place as usize] = position;
    }
    order.par_iter().with_min_len(CYCLES_A_THREAD).map(|&position| cycles[position as usize]).collect()
}

/// Hands over the canonical text piece by piece, so that it need never be in memory whole.
pub(super) fn write_text(triple: Triple, cycles: &[Cycle], mut write: impl FnMut(&[u8])) {
    const CYCLES_A_CHUNK: usize = 2048;
    // The digits of each index and a space, padded to one word; the last byte is their length.
    let endings: Vec<u64> = (0..triple.size(Part::C))
        .map(|index| {
            let text = format!("{index} ");
            let mut bytes = [0; 8];
            bytes[1..=text.len()].copy_from_slice(text.as_bytes());
            bytes[7] = 1 + text.len() as u8;
            u64::from_le_bytes(bytes)
        })
        .collect();
    let longest = endings.last().map_or(0, |ending| (ending >> 56) as usize);
    let print = |(buffer, chunk): (&mut Vec<u8>, &[Cycle])| {
        buffer.resize(buffer.len().max(chunk.len() * 5 * longest + 8), 0);
        let mut end = 0;
        for cycle in chunk {
            for vertex in cycle.vertices() {
                let label = endings[vertex.index()] | (u64::from(b'A') + vertex.part_number() as u64);
                buffer[end..end + 8].copy_from_slice(&label.to_le_bytes());
                end += (label >> 56) as usize;
            }
            buffer[end - 1] = b'\n';
        }
        end
    };
    let mut buffers = vec![Vec::new(); CYCLES_A_THREAD / CYCLES_A_CHUNK];
    for batch in cycles.chunks(CYCLES_A_THREAD) {
        let ends: Vec<usize> =
            buffers.par_iter_mut().zip(batch.par_chunks(CYCLES_A_CHUNK)).with_min_len(4).map(print).collect();
        for (buffer, end) in buffers.iter().zip(ends) {
            write(&buffer[..end]);
        }
    }
}

/// The positions at which a list is not canonical, each with the reason.
pub fn departures(cycles: &[Cycle]) -> impl Iterator<Item = (usize, String)> {
    cycles.iter().enumerate().flat_map(|(position, cycle)| {
        let canonical = cycle.canonical();
        let how = if canonical.vertices()[0] == cycle.vertices()[0] { "reversed" } else { "rotated" };
        let turned = (canonical != *cycle).then(|| format!("`{cycle}` is {how}: its canonical form is `{canonical}`"));
        let previous = position.checked_sub(1).map(|before| cycles[before]);
        let misplaced = previous
            .filter(|previous| previous.canonical() > canonical)
            .map(|previous| format!("`{cycle}` is out of order: it sorts before `{previous}`"));
        turned.into_iter().chain(misplaced).map(move |reason| (position, reason))
    })
}
