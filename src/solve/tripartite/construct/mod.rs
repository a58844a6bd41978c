//! A direct construction, in time proportional to the edges. `proof/paper/proof.tex` has the argument in full.
//!
//! Write r = 2p + o and s = 2q + o, with o = 0 or 1, and t = s + 2α = r + 2β. Each step names its file here, and those
//! of `proof/theories/`.
//!
//! 1. **Routes** (`cycles.rs`; `Routes.v`). Leave C out of each cycle. What remains is one or three edges between A and
//!    B, and a *link* between the neighbours of each visit to C. If every vertex has t links, a proper colouring of the
//!    links with the vertices of C gives the cycles back.
//! 2. **Nodes** (`shape.rs`; `Points.v`, `Twins.v`). Pair off A into p *rows* and B into q *columns*. Every route has a
//!    mirror image within those pairs, so it is enough to colour a graph on the pairs. A link inside a pair takes any
//!    colour that is left.
//! 3. **Border** (`border.rs`; `Border.v`). Odd sizes leave a vertex of A and one of B over. Four fixed patterns cover
//!    their edges.
//! 4. **Weights** (`weights.rs`; `Weights.v`). A row and a column share four edges, in two *halves*. A row needs some
//!    of these halves for its own cycles; the number that it takes from a column is a *weight*. The rows choose in
//!    turn, and each gives its largest weights to the columns whose totals are least so far. So every column's total
//!    ends within 3 of the mean.
//! 5. **Jobs** (`routes.rs`; `Halves.v`, `Interior.v`, `Assembly.v`). Every half is now given a use. Most become two
//!    cycles, which are mirror images, and which add links to the half's row or to its column. Others serve in longer
//!    routes that also pass through a third pair. The weights leave some columns with a few links too many and others
//!    with too few, and the longer routes even that out.
//! 6. **Colouring** (`colouring.rs`; `Vizing.v`). The links must get t colours, with different colours at each vertex.
//!    Vizing's theorem alone would need a few more than t. But the links inside a pair can be coloured last, and each
//!    pair has at least as many of those as it has links to any one later pair. That leaves enough free colours for
//!    Vizing's recolouring argument, the *fan*.
//!
//! Most edges are coloured by the pattern of a Latin square, and the fan is used only for the rest.

mod border;
mod colouring;
mod cycles;
mod route;
mod routes;
mod shape;
mod weights;

use crate::claim::{Cycle, Triple};
use shape::Region;

/// `None` for the few small triples for which some step has no room.
pub fn construct(triple: Triple) -> Option<Vec<Cycle>> {
    let shape = Region::new(triple);
    let border = border::Border::new(&shape)?;
    let weights = weights::Weights::new(&shape, &border.excess)?;
    let routes = routes::Routes::new(&shape, border, weights)?;
    let colouring = colouring::Colouring::new(&shape, &routes)?;
    Some(cycles::close(&shape, &routes, &colouring))
}
