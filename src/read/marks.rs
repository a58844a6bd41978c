//! Marks such as `C4:`, which say what a block is where several graphs of the claim have its number of vertices.
//!
//! A mark begins a line, and holds for the blocks of its size from there on, as far as the next mark of that size.

use std::collections::HashMap;

use crate::claim::{Mark, Shape, Shapes};
use crate::decomposition::Listing;
use crate::support::error::{Problem, Result};
use crate::support::wording::excerpt;

/// For each size, its marks with their lines, in order.
#[derive(Default)]
pub struct Marks(HashMap<usize, Vec<(usize, Mark)>>);

/// The text without its marks, and what they say.
pub fn take(text: &str, first_line: u32, shapes: &Shapes) -> Result<(String, Marks)> {
    // Finding the symmetries of a pattern takes far longer than reading a line.
    let mut known: HashMap<&str, Option<Shape>> = HashMap::new();
    let mut named = |name| known.entry(name).or_insert_with(|| Shape::named(name)).clone();
    let mut rest = String::new();
    let mut marks = Marks::default();
    for (number, mut line) in (first_line as usize..).zip(text.lines()) {
        let code = line.split(['#', '%']).next().unwrap_or_default();
        let mut before_colons = code.split_inclusive(':').filter_map(|piece| piece.strip_suffix(':'));
        let name = before_colons.next().unwrap_or_default();
        if let Some(shape) = named(name) {
            let Some((position, size)) = shapes.find(&shape).zip(shape.size) else {
                let message = format!("`{}:` is none of the blocks {}", excerpt(name), excerpt(&shapes.to_string()));
                return Err(Problem::at(number, message).into());
            };
            marks.0.entry(size).or_default().push((number, shapes.mark(position)));
            line = &line[name.len() + 1..];
            // A line with nothing but a mark ends no class.
            rest.push('~');
        } else if named(last_term(name)).is_some_and(|shape| shapes.find(&shape).is_some()) {
            return Err(out_of_place(number, name).into());
        }
        if let Some(later) = before_colons.find(|piece| named(last_term(piece)).is_some()) {
            return Err(out_of_place(number, later).into());
        }
        rest.extend([line, "\n"]);
    }
    Ok((rest, marks))
}

fn last_term(text: &str) -> &str {
    let mut depth = 0;
    let ends_earlier_term = |c: char| {
        depth += i32::from(")}".contains(c)) - i32::from("({".contains(c));
        depth <= 0 && (c.is_whitespace() || ",;&".contains(c))
    };
    text.trim_end().rsplit(ends_earlier_term).next().unwrap_or_default()
}

fn out_of_place(line: usize, before_colon: &str) -> Problem {
    Problem::at(line, format!("the mark `{}:` must begin a line", excerpt(last_term(before_colon))))
}

impl Marks {
    pub fn apply(&self, mut listing: Listing) -> Listing {
        for position in 0..listing.blocks.len() {
            let Some(marks) = self.0.get(&listing.blocks.get(position).len()) else { continue };
            let above = marks.partition_point(|&(line, _)| Some(line) <= listing.line(position));
            if let Some(&(_, mark)) = marks[..above].last() {
                listing.blocks.set_mark(position, mark);
            }
        }
        listing
    }
}
