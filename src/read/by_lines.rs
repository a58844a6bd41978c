//! Lines such as `by mod 7:`, which replace the blocks below them by their distinct images.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexSet;

use crate::check::{Block, Blocks, Series};
use crate::claim::{Claim, Generator, Group, Label};
use crate::decomposition::Listing;
use crate::support::error::{Error, Problem, Result};
use crate::support::wording::excerpt;

pub struct By {
    /// From its own line to the next blank one.
    lines: Range<usize>,
    pub group: Group,
}

/// The text with those lines taken out, and what they say.
pub fn take(text: &str, first_line: u32) -> Result<(Cow<'_, str>, Vec<By>)> {
    if !text.contains("by ") {
        return Ok((text.into(), Vec::new()));
    }
    let mut rest = String::new();
    let mut all = Vec::<By>::new();
    for (number, line) in (first_line as usize..).zip(text.lines()) {
        let words = line.split('#').next().unwrap_or_default().trim();
        match words.strip_prefix("by ").and_then(|rest| rest.split_once(':')) {
            Some((generators, after)) => {
                let group = Group::of_value(generators)
                    .map_err(|error| error.about(&format!("`{}`", excerpt(words))).at(number))?;
                all.push(By { lines: number..usize::MAX, group });
                rest.extend(["~", after]);
            }
            None => rest.push_str(line),
        }
        rest.push('\n');
        for by in all.iter_mut().rev().take_while(|by| line.trim().is_empty() && by.lines.end == usize::MAX) {
            by.lines.end = number;
        }
    }
    Ok((rest.into(), all))
}

/// Each image has its block's line, and stays in its class.
pub fn apply(mut listing: Listing, all: &[By], claim: &Claim) -> Result<Listing> {
    if all.is_empty() {
        return Ok(listing);
    }
    let mut labels = IndexSet::new();
    let names: Vec<u32> = listing.labels.iter().map(|label| labels.insert_full(label.clone()).0 as u32).collect();
    listing.blocks.rename(&names);
    // One that stands within another's stretch acts first.
    for by in all.iter().rev() {
        let mut blocks = Blocks::default();
        let mut lines = Series::default();
        let mut has_moved = false;
        for unit in listing.blocks.units() {
            for position in unit {
                let block = listing.blocks.get(position);
                let line = listing.line(position).unwrap_or_default();
                let generators = if by.lines.contains(&line) { by.group.generators() } else { &[] };
                let images = orbit(block, generators, &mut labels, claim).map_err(|error| error.at(line))?;
                has_moved |= images.len() > 1;
                for image in images {
                    blocks.push(block.mark, &image);
                    lines.push(line as u32);
                }
                if blocks.vertices().len() as u64 > room(claim) {
                    return Err(Problem::at(line, "the images up to here have more edges than the graph").into());
                }
            }
            if claim.factors.is_some() {
                blocks.end_class();
            }
        }
        if !has_moved {
            return Err(
                Problem::at(by.lines.start, format!("`by {}:` moves none of the blocks below it", by.group)).into()
            );
        }
        listing.blocks = blocks;
        listing.lines = lines;
    }
    Ok(Listing { labels: labels.into_iter().collect(), ..listing })
}

/// In labels, with some slack, so that a repeated edge can still be named.
fn room(claim: &Claim) -> u64 {
    (4 * claim.graph.edges() + 10_000).min(1 << 25)
}

fn orbit(
    block: Block<'_>,
    generators: &[Generator],
    labels: &mut IndexSet<Label>,
    claim: &Claim,
) -> Result<Vec<Vec<u32>>> {
    let least = |mut vertices: Vec<u32>| {
        claim.make_least(block.mark, &mut vertices);
        vertices
    };
    let actions: Vec<_> = generators.iter().flat_map(Generator::actions).collect();
    let mut images = vec![block.to_vec()];
    let mut seen = IndexSet::from([least(block.to_vec())]);
    let mut next = 0;
    while next < images.len() {
        for action in &actions {
            let moved = |&vertex: &u32| labels.insert_full(action(&labels[vertex as usize])).0 as u32;
            let image: Vec<u32> = images[next].iter().map(moved).collect();
            if seen.insert(least(image.clone())) {
                images.push(image);
            }
        }
        if (images.len() * block.len()) as u64 > room(claim) {
            return Err(Error::invalid("the images of this block have more edges than the graph"));
        }
        next += 1;
    }
    Ok(images)
}
