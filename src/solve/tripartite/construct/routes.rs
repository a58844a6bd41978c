//! Decides the route of every half of every block.

use super::border::Border;
use super::route::Route;
use super::shape::{Point, Region};
use super::weights::{HEAVY, Weights};

/// The first three join the block's own row and column once in the node graph.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Half {
    ThroughRow,
    ThroughColumn,
    /// It begins two zigzags through the next heavy block of its column.
    Zigzag,
    /// It is in a heavy block, or its routes are among the irregular ones.
    Elsewhere,
}

pub struct Routes {
    /// Row by row, two for each block.
    pub halves: Vec<[Half; 2]>,
    /// For each column, the rows of its heavy blocks.
    pub heavy_rows: Vec<Vec<u16>>,
    /// For each row, the few routes that go through another node; and last, those that touch no row.
    pub irregular: Vec<Vec<Route>>,
}

impl Routes {
    pub fn new(shape: &Region, border: Border, weights: Weights) -> Option<Self> {
        let rows = || weights.blocks.chunks_exact(shape.columns).enumerate();
        let mut heavy_rows = vec![Vec::new(); shape.columns];
        let mut free = vec![0u16; shape.columns];
        for (row, blocks) in rows() {
            for (free, &weight) in free.iter_mut().zip(blocks) {
                *free += u16::from(2u8.saturating_sub(weight));
            }
            for column in memchr::memchr_iter(HEAVY, blocks) {
                heavy_rows[column].push(row as u16);
            }
        }
        // What each column still wants: halves for its zigzags, and then for its own excess.
        let mut wanted = Vec::new();
        let mut short = Vec::new();
        for (column, heavy) in heavy_rows.iter().map(Vec::len).enumerate() {
            let left = usize::from(free[column]).checked_sub(heavy)?;
            let need = (shape.beta + heavy).checked_sub(border.excess[column])?;
            wanted.push((heavy, need));
            short.extend(std::iter::repeat_n(Point::of(column), need.saturating_sub(left)));
        }

        let mut halves = vec![[Half::Elsewhere; 2]; weights.blocks.len()];
        let mut irregular = border.routes;
        for ((row, blocks), halves) in rows().zip(halves.chunks_exact_mut(shape.columns)) {
            let mut through_leftover = weights.through_leftover[row];
            for (column, &weight) in blocks.iter().enumerate().filter(|&(_, &weight)| weight != HEAVY) {
                let (zigzags, need) = &mut wanted[column];
                for (half, route) in halves[column].iter_mut().enumerate() {
                    let take = |count: &mut usize| count.checked_sub(1).map(|left| *count = left).is_some();
                    let middle = match half < usize::from(weight) {
                        true if take(&mut through_leftover) => Point::of(shape.leftover()),
                        true => {
                            *route = Half::ThroughRow;
                            continue;
                        }
                        false if take(zigzags) => {
                            *route = Half::Zigzag;
                            continue;
                        }
                        false if take(need) => {
                            *route = Half::ThroughColumn;
                            continue;
                        }
                        false => short.pop()?,
                    };
                    let (a, b) = shape.half(row, column, half);
                    irregular[row]
                        .extend([Route::Single(a, middle, b), Route::Single(a.mate(), middle.mate(), b.mate())]);
                }
            }
        }
        Some(Self { halves, heavy_rows, irregular })
    }
}
