//! The way of a cycle through the cells.

use super::shape::Point;

#[derive(Clone, Copy)]
pub enum Route {
    /// The cell between the first point and the last, with links to the one in the middle.
    Single(Point, Point, Point),
    /// A path of three cells, with a link between its ends.
    Zigzag(Point, Point, Point, Point),
}

impl Route {
    pub fn links(self) -> impl Iterator<Item = (Point, Point)> {
        match self {
            Self::Single(a, middle, b) => [Some((a, middle)), Some((middle, b))],
            Self::Zigzag(a, _, _, b) => [Some((a, b)), None],
        }
        .into_iter()
        .flatten()
    }
}
