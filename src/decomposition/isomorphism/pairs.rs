//! Tells the pairs of a Steiner system apart, where counting neighbours sees nothing.
//!
//! The blocks through one point and those through another form a bipartite graph, in which each further point is an edge.
//! For triples it falls into cycles, whose lengths are the *cycle structure* of Cole, Cummings and White. For larger blocks
//! its 4-cycles are counted.

use rayon::prelude::*;

use crate::check::Blocks;
use crate::support::random::scramble;

/// The table has the square of this.
const MAX_ORDER: usize = 2048;

/// For each ordered pair of points, a number that no relabelling changes.
pub struct PairColours {
    order: usize,
    colours: Vec<u32>,
}

impl PairColours {
    /// `None` unless the blocks, which are cliques, have one size and every pair once.
    pub fn of(order: usize, blocks: &Blocks) -> Option<Self> {
        let size = blocks.iter().next()?.len();
        let is_full =
            blocks.len() * size * (size - 1) == order * (order - 1) && blocks.iter().all(|own| own.len() == size);
        // In a projective plane all pairs look alike.
        if !is_full
            || order > MAX_ORDER
            || size < 3
            || size > 3 && (blocks.len() == order || order - 1 > 64 * (size - 1))
        {
            return None;
        }
        // For a pair: its third point or, in a larger block, which of the first point's blocks that is.
        let mut table = vec![u32::MAX; order * order];
        let mut blocks_at = vec![0; order];
        for block in blocks.iter() {
            let sum: u32 = block.iter().sum();
            for &a in block {
                for &b in block.iter().filter(|&&b| b != a) {
                    let entry = if size == 3 { sum - a - b } else { blocks_at[a as usize] };
                    if std::mem::replace(&mut table[a as usize * order + b as usize], entry) != u32::MAX {
                        return None;
                    }
                }
                blocks_at[a as usize] += 1;
            }
        }
        let rows: Vec<&[u32]> = table.chunks(order).collect();
        let mut colours = vec![0; order * order];
        // The work grows with the cube of the order.
        let rows_a_task = (1 << 20) / (order * order) + 1;
        colours.par_chunks_mut(order).with_min_len(rows_a_task).enumerate().for_each(|(a, row)| {
            let mut is_seen = vec![0; order];
            for (b, colour) in row[..a].iter_mut().enumerate() {
                let hash = if size == 3 {
                    cycle_structure(rows[a], rows[b], [a, b], &mut is_seen)
                } else {
                    four_cycles(rows[a], rows[b], blocks_at[a] as usize)
                };
                *colour = (hash >> 33) as u32;
            }
        });
        for a in 0..order {
            for b in 0..a {
                colours[b * order + a] = colours[a * order + b];
            }
        }
        Some(Self { order, colours })
    }

    pub fn with(&self, point: usize) -> &[u32] {
        &self.colours[point * self.order..][..self.order]
    }
}

fn cycle_structure(third_with_a: &[u32], third_with_b: &[u32], [a, b]: [usize; 2], is_seen: &mut [u8]) -> u64 {
    is_seen.fill(0);
    for point in [a, b, third_with_a[b] as usize] {
        is_seen[point] = 1;
    }
    let mut hash = 0_u64;
    let mut start = 0;
    while let Some(skipped) = memchr::memchr(0, &is_seen[start..]) {
        start += skipped;
        let mut point = start;
        let mut length = 0;
        while is_seen[point] == 0 {
            let partner = third_with_a[point] as usize;
            is_seen[point] = 1;
            is_seen[partner] = 1;
            point = third_with_b[partner] as usize;
            length += 1;
        }
        hash = hash.wrapping_add(scramble(length));
    }
    hash
}

/// A hash of how many 4-cycles go through each block.
fn four_cycles(block_with_a: &[u32], block_with_b: &[u32], degree: usize) -> u64 {
    let mut sides = [[0_u64; 64]; 2];
    for (&one, &other) in block_with_a.iter().zip(block_with_b) {
        if one != u32::MAX && other != u32::MAX {
            sides[0][one as usize] |= 1 << other;
            sides[1][other as usize] |= 1 << one;
        }
    }
    let mut hash = 0_u64;
    for side in &sides {
        let mut through = [1_u64; 64];
        for first in 0..degree {
            for second in 0..first {
                let shared = side[first] & side[second];
                if shared & shared.wrapping_sub(1) != 0 {
                    let weight = u64::from(shared.count_ones()).pow(5);
                    through[first] += weight;
                    through[second] += weight;
                }
            }
        }
        hash = through[..degree].iter().fold(hash, |hash, &count| hash.wrapping_add(scramble(count)));
    }
    hash
}
