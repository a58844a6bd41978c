//! The greedy phase: covers the graph from the outside in, so that almost nothing is left.
//!
//! Covering at random leaves a few edges at each of the n vertices, and the climb then needs about
//! n swaps for each cycle. So each round splits the vertices into a *core* and a *rim*, and covers
//! every edge at the rim while sparing the edges within the core. The core is then still dense, and
//! the next round works on it alone. Against covering at random, this halves the climb's time on
//! graphs below 100,000 edges, and cuts it to under a third at 1.5 million.

use std::ops::Range;

use super::leave::{Leave, Walk, members};
use crate::support::random::Random;

/// The core's share of a round's vertices. A cycle that spares the core takes one edge within the
/// rim and four across, so the core must be over two thirds for the edges across to last.
const CORE_PERCENT: usize = 72;
const TRIES_A_ROUTE: usize = 6;

/// Some vertices of each part.
struct Zone {
    parts: [Range<usize>; 3],
    mask: Vec<u64>,
}

impl Zone {
    fn new(leave: &Leave, parts: [Range<usize>; 3]) -> Self {
        Self { mask: leave.mask(&parts), parts }
    }
}

/// Where the other three vertices of a cycle through a given edge are to lie.
type Route<'a> = [&'a Zone; 3];

/// Takes cycles out of the leave, and gives them.
pub fn fill(leave: &mut Leave, random: &mut Random) -> Vec<[u16; 5]> {
    let mut cycles = Vec::with_capacity(leave.due.iter().sum());
    let all = &Zone::new(leave, leave.parts.clone());
    let mut active = leave.parts.clone();
    let mut neighbours = Vec::new();
    while active.iter().any(|part| !part.is_empty()) {
        let shrink = |part: Range<usize>| part.start..part.start + (part.len() * CORE_PERCENT + 20) / 100;
        let core = &Zone::new(leave, active.clone().map(shrink));
        let rim = &Zone::new(leave, [0, 1, 2].map(|part| core.parts[part].end..active[part].end));
        // Edges within the rim go first, while their ends still have edges across. Of the routes,
        // each uses more of the core than the one before.
        for (far_end, best_route) in [(rim, [core, rim, core]), (all, [rim, core, core])] {
            let routes = [best_route, [core; 3], [all; 3]];
            for u in rim.parts.iter().flat_map(Range::clone).rev() {
                neighbours.extend(members(leave.row(u).iter().zip(&far_end.mask).map(|(row, mask)| row & mask)));
                while !neighbours.is_empty() {
                    let v = neighbours.swap_remove(random.below(neighbours.len()));
                    if leave.contains(u, v)
                        && let Some(cycle) = routes.iter().find_map(|route| cycle_through(leave, u, v, route, random))
                    {
                        leave.take(cycle);
                        cycles.push(cycle.map(|vertex| vertex as u16));
                    }
                }
            }
        }
        active = core.parts.clone();
    }
    cycles
}

/// A cycle u v x y z of a type that is still due: x and z at random, and y a common neighbour.
#[inline]
fn cycle_through(leave: &Leave, u: usize, v: usize, route: &Route, random: &mut Random) -> Option<Walk> {
    let (p, q) = (leave.part_of(u), leave.part_of(v));
    let o = 3 - p - q;
    // The five ways to put x, y and z in parts. Weighing each by the cycles due of its type makes
    // the three types run out together.
    let patterns = [[p, q, o], [p, o, q], [o, p, q], [o, p, o], [o, q, o]];
    let mut weights = [o, o, o, q, p].map(|singleton| leave.due[singleton]);
    for attempt in 0..TRIES_A_ROUTE {
        let chosen = random.weighted(weights)?;
        // A first failure is likely chance; after that, the other patterns get their turn.
        if attempt > 0 {
            weights[chosen] = 0;
        }
        let [x_part, y_part, z_part] = patterns[chosen];
        let Some(z) = pick(route[2], z_part, [leave.row(u)], random) else { continue };
        let Some(x) = pick(route[0], x_part, [leave.row(v)], random) else { continue };
        let Some(y) = pick(route[1], y_part, [leave.row(x), leave.row(z)], random) else { continue };
        if (z != v) & (x != z) & (x != u) & (y != u) & (y != v) {
            return Some([u, v, x, y, z]);
        }
    }
    None
}

/// A vertex of one part of a zone that is in all of some bit sets, sought from a random place.
#[inline]
fn pick<const N: usize>(zone: &Zone, part: usize, sets: [&[u64]; N], random: &mut Random) -> Option<usize> {
    let vertices = &zone.parts[part];
    let start = vertices.start + random.below(vertices.len());
    let (first, end) = (vertices.start / 64, vertices.end.div_ceil(64));
    let mut word = start / 64;
    for _ in first..end {
        let turned = sets.iter().fold(zone.mask[word], |bits, set| bits & set[word]).rotate_right(start as u32 % 64);
        if turned != 0 {
            return Some(word * 64 + (start + turned.trailing_zeros() as usize) % 64);
        }
        word = if word + 1 == end { first } else { word + 1 };
    }
    None
}
