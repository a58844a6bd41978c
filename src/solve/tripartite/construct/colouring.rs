//! A proper edge colouring of the node graph: a Latin pattern for the blocks, and Vizing's fan for the rest.

use super::routes::{Half, Routes};
use super::shape::{GridNode, Point, Region};

/// In the table, a colour that a node lacks.
pub const LACKING: u16 = u16::MAX;
/// So many rows are coloured together, so that each column's part of the table is written in one piece.
const BAND: usize = 32;

/// Parallel edges need no names, so this has only the node to which each colour leads from each node.
pub struct Colouring {
    colours: usize,
    table: Vec<u16>,
}

impl Colouring {
    pub fn new(shape: &Region, routes: &Routes) -> Option<Self> {
        let mut colouring =
            Self { colours: shape.colours, table: vec![LACKING; (shape.leftover() + 1) * shape.colours] };
        let links =
            routes.irregular.iter().flatten().flat_map(|route| route.links()).map(|(v, w)| (v.max(w), v.min(w)));
        // Of two twin links, this takes the one at the first vertex of the later node.
        let edges =
            links.filter(|&(later, earlier)| later.node() != earlier.node() && later == Point::of(later.node()));
        let (mut among_columns, mut others): (Vec<_>, Vec<_>) =
            edges.map(|(later, earlier)| (later.node(), earlier.node())).partition(|&(later, _)| later < shape.columns);

        among_columns.sort_unstable();
        for (later, earlier) in among_columns {
            colouring.add(later, earlier)?;
        }
        for band in (0..shape.rows).step_by(BAND) {
            for column in 0..shape.columns {
                for row in band..shape.rows.min(band + BAND) {
                    let diagonal =
                        if row + column < shape.columns { row + column } else { row + column - shape.columns };
                    for (half, _) in routes.halves[row * shape.columns + column]
                        .iter()
                        .enumerate()
                        .filter(|&(_, &route)| route < Half::Elsewhere)
                    {
                        if colouring.at(column)[2 * diagonal + half] == LACKING {
                            colouring.join(shape.row(row), column, 2 * diagonal + half);
                        } else {
                            others.push((shape.row(row), column));
                        }
                    }
                }
            }
        }
        others.sort_unstable();
        for (later, earlier) in others {
            colouring.add(later, earlier)?;
        }
        Some(colouring)
    }

    /// For each colour, the node to which it leads.
    pub fn at(&self, node: GridNode) -> &[u16] {
        &self.table[node * self.colours..][..self.colours]
    }

    fn join(&mut self, one: GridNode, other: GridNode, colour: usize) {
        self.table[one * self.colours + colour] = other as u16;
        self.table[other * self.colours + colour] = one as u16;
    }

    fn lacking(&self, node: GridNode) -> impl DoubleEndedIterator<Item = usize> {
        self.at(node).iter().enumerate().filter(|&(_, &end)| end == LACKING).map(|(colour, _)| colour)
    }

    /// The highest, since the pattern has used the low ones.
    fn lacking_at_both(&self, one: GridNode, other: GridNode) -> Option<usize> {
        const STRIDE: usize = 64;
        let both = |(ours, theirs): (&u16, &u16)| ours & theirs == LACKING;
        let mut strides = self.at(one).chunks(STRIDE).zip(self.at(other).chunks(STRIDE));
        let start = STRIDE
            * strides
                .rposition(|(ours, theirs)| ours.iter().zip(theirs).fold(false, |found, pair| found | both(pair)))?;
        Some(start + self.at(one)[start..].iter().zip(&self.at(other)[start..]).take(STRIDE).rposition(both)?)
    }

    /// Colours a new edge. Every coloured edge at `centre` must go to an earlier node.
    fn add(&mut self, centre: GridNode, first: GridNode) -> Option<()> {
        // Each edge of the fan, as its far end and its wish, which is the present colour of the next.
        let mut fan: Vec<(GridNode, usize)> = Vec::new();
        let mut end = first;
        let last_colour = loop {
            if let Some(colour) = self.lacking_at_both(centre, end) {
                break colour;
            }
            let wish = self.lacking(end).rev().find(|&colour| !fan.contains(&(end, colour)))?;
            let Some(repeat) = fan.iter().position(|&(_, earlier)| earlier == wish) else {
                fan.push((end, wish));
                end = self.at(centre)[wish].into();
                continue;
            };
            let free = self.lacking(centre).next_back()?;
            if self.path(centre, [wish, free]).last() != Some(&fan[repeat].0) {
                end = fan[repeat].0;
                fan.truncate(repeat);
            }
            for node in self.path(end, [free, wish]) {
                self.table.swap(node * self.colours + free, node * self.colours + wish);
            }
            break free;
        };
        for &(_, wish) in &fan {
            let loser = usize::from(self.at(centre)[wish]);
            self.table[loser * self.colours + wish] = LACKING;
        }
        for (end, colour) in fan.into_iter().chain([(end, last_colour)]) {
            self.join(centre, end, colour);
        }
        Some(())
    }

    /// The nodes of the path that has these colours in turn. `start` lacks the second.
    fn path(&self, start: GridNode, colours: [usize; 2]) -> Vec<GridNode> {
        let mut colours = colours.into_iter().cycle();
        std::iter::successors(Some(start), |&node| {
            Some(self.at(node)[colours.next()?]).filter(|&next| next != LACKING).map(GridNode::from)
        })
        .collect()
    }
}
