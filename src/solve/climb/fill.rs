//! The greedy phase: random cycles of the leave, for as long as they are easy to find.

use std::ops::Range;

use super::packing::{Packing, Walk};
use crate::solve::other_parts;
use crate::solve::random::Random;

/// A type is left to the climb when fewer than one try in this many succeeds.
const PATIENCE: usize = 4;

pub fn fill(packing: &mut Packing, random: &mut Random) {
    // x_C <= x_B <= x_A, and the rare types need the dense graph more.
    for singleton_part in [2, 1, 0] {
        let singletons = packing.parts[singleton_part].clone();
        let [one, other] = other_parts(singleton_part).map(|part| packing.parts[part].clone());
        loop {
            let mut added = 0;
            // Taking the vertices in turn keeps their degrees level.
            for singleton in singletons.clone() {
                if packing.due[singleton_part] == 0 {
                    break;
                }
                if let Some(cycle) = cycle_through(packing, singleton, &one, &other, random) {
                    packing.add(cycle);
                    added += 1;
                }
            }
            if added * PATIENCE < singletons.len() {
                break;
            }
        }
    }
}

/// A cycle x y1 z1 y2 z2: three random edges, closed through a common neighbour.
#[inline]
fn cycle_through(
    packing: &Packing,
    x: usize,
    ys: &Range<usize>,
    zs: &Range<usize>,
    random: &mut Random,
) -> Option<Walk> {
    let row = |vertex| packing.leave_row(vertex);
    let y1 = pick(ys, random, |word| row(x)[word])?;
    let z2 = pick(zs, random, |word| row(x)[word])?;
    let z1 = pick(zs, random, |word| row(y1)[word])?;
    let y2 = pick(ys, random, |word| row(z1)[word] & row(z2)[word])?;
    (y1 != y2 && z1 != z2).then_some([x, y1, z1, y2, z2])
}

/// A member of a bit set within a part, found from a random place.
#[inline]
fn pick(part: &Range<usize>, random: &mut Random, bits: impl Fn(usize) -> u64) -> Option<usize> {
    let start = part.start + random.below(part.len());
    let (first, end) = (part.start / 64, part.end.div_ceil(64));
    let mut word = start / 64;
    for _ in first..end {
        let turned = bits(word).rotate_right(start as u32 % 64);
        if turned != 0 {
            return Some(word * 64 + (start + turned.trailing_zeros() as usize) % 64);
        }
        word = if word + 1 == end { first } else { word + 1 };
    }
    None
}
