//! Where a web page draws each vertex: on a ring for each orbit of a cyclic group, or else round one circle by parts.

use std::f64::consts::{PI, TAU};

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::json;

use super::block_drawing::distance_to_segment;
use super::notation;
use crate::check::{Block, Checked, tally};
use crate::claim::{Family, Mark};

/// Coordinates are whole numbers, so that they print the same on every machine.
const RADIUS: f64 = 1000.0;
const MAX_FAINT_EDGES: u64 = 1500;
const MAX_NAMED_VERTICES: usize = 100;
const MAX_RINGS: usize = 4;

#[derive(Serialize)]
pub struct Drawing {
    vertices: Vec<Dot>,
    /// Of a vertex's disc. It has its label if that would be legible.
    radius: i64,
    has_labels: bool,
    /// The graph's edges as an SVG path, unless they would only be a grey disc.
    faint: String,
    /// The first listed block or class, as a path for each block. It is what a reader with no JavaScript sees.
    first: Vec<String>,
    /// What the colours stand for.
    colours: &'static str,
    /// For the script, as JSON.
    data: String,
}

#[derive(Serialize)]
struct Dot {
    x: i64,
    y: i64,
    colour: usize,
    stem: String,
    index: String,
}

impl Drawing {
    pub fn of(design: &Checked) -> Self {
        let claim = design.claim();
        let labels = design.labels();
        let permutations = design.permutations();
        let parts = Some(design.parts()).filter(|parts| parts.iter().any(|part| part.len() > 1));
        let orbits = permutations.first().map(|images| cycles(images));
        let moved = |orbits: &Vec<Vec<u32>>| orbits.iter().filter(|orbit| orbit.len() > 1).count();
        let rings = orbits.as_ref().filter(|orbits| {
            moved(orbits) <= MAX_RINGS
                && orbits.len() - moved(orbits) <= 8
                && orbits.iter().all(|orbit| orbit.len() != 2)
        });
        let all = vec![Vec::from_iter(0..labels.len() as u32)];
        let (points, room) = rings.map_or_else(
            || round_a_circle(parts.as_ref().or(orbits.as_ref()).unwrap_or(&all)),
            |rings| on_rings(rings),
        );
        let (sets, colours) = match (&parts, &orbits) {
            (Some(parts), _) if !matches!(claim.graph.family, Family::PlusMatching(_)) => {
                (parts, "Colours show the parts.")
            }
            (Some(parts), _) => (parts, "Colours show the matching."),
            (None, Some(orbits)) if orbits.len() > 1 => (orbits, "Colours show the orbits of the first generator."),
            _ => (&all, ""),
        };
        let mut colour_of = vec![0; labels.len()];
        for (colour, set) in (1..).zip(sets.iter().filter(|set| set.len() > 1)) {
            for &vertex in set.iter() {
                colour_of[vertex as usize] = 1 + (colour - 1) % 7;
            }
        }
        let dot = |vertex: usize| {
            let text = labels[vertex].to_string();
            let text = if labels[vertex].is_infinite() { text.replacen("inf", "∞", 1) } else { text };
            let (stem, index) = text.split_once('_').unwrap_or((&text, ""));
            Dot {
                x: points[vertex][0],
                y: points[vertex][1],
                colour: colour_of[vertex],
                stem: stem.to_owned(),
                index: index.replace('_', ","),
            }
        };
        let radius = (0.4 * room).clamp(6.0, 85.0) as i64;
        let at = |vertex: u32| points[vertex as usize].map(|own| own as f64);
        // An edge goes round another vertex of its block, or a triangle through the middle would look like a line.
        let path = |block: Block<'_>| {
            let mut path = String::new();
            tally::for_each_edge(claim, block, |u, v| {
                let [x, y] = points[u as usize];
                let [to_x, to_y] = points[v as usize];
                let is_in_the_way =
                    |&w: &u32| w != u && w != v && distance_to_segment(at(w), at(u), at(v)) < radius as f64;
                if block.iter().any(is_in_the_way) {
                    let via = [(x + to_x) / 2 + (to_y - y) / 4, (y + to_y) / 2 - (to_x - x) / 4];
                    path += &format!("M{x} {y}Q{} {} {to_x} {to_y}", via[0], via[1]);
                } else {
                    path += &format!("M{x} {y}L{to_x} {to_y}");
                }
            });
            path
        };
        let base = design.base();
        let units: Vec<Vec<Block<'_>>> = base.units().map(|unit| base.within(unit).collect()).collect();
        // The script is given the edges of each kind of block once, and each block with the number of its kind.
        let kinds: IndexSet<(usize, Mark)> = base.iter().map(|block| (block.len(), block.mark)).collect();
        let mut edges = Vec::new();
        for &(size, mark) in &kinds {
            let mut own = Vec::new();
            tally::for_each_edge(claim, Block { mark, vertices: &Vec::from_iter(0..size as u32) }, |i, j| {
                own.push([i, j])
            });
            edges.push(own);
        }
        let for_script = |block: &Block<'_>| json!([kinds.get_index_of(&(block.len(), block.mark)), block.vertices]);
        let listed: Vec<Vec<_>> = units.iter().map(|unit| unit.iter().map(for_script).collect()).collect();
        let names: Vec<String> = labels.iter().map(|label| notation::html(&notation::label(label))).collect();
        let data = json!({ "points": points, "radius": radius, "names": names, "units": listed, "edges": edges, "generators": permutations, "directed": claim.graph.is_directed });
        Self {
            vertices: (0..labels.len()).map(dot).collect(),
            radius,
            has_labels: labels.len() <= MAX_NAMED_VERTICES,
            faint: if claim.graph.edges() <= MAX_FAINT_EDGES {
                design.blocks().iter().map(path).collect()
            } else {
                String::new()
            },
            first: units[0].iter().copied().map(path).collect(),
            colours,
            data: data.to_string().replace('<', "\\u003c"),
        }
    }
}

fn cycles(images: &[u32]) -> Vec<Vec<u32>> {
    let mut is_seen = vec![false; images.len()];
    let cycle = |start: u32| {
        let walk = std::iter::successors(Some(start), |&vertex| Some(images[vertex as usize]));
        walk.take_while(|&vertex| !std::mem::replace(&mut is_seen[vertex as usize], true)).collect::<Vec<_>>()
    };
    (0..images.len() as u32).map(cycle).filter(|cycle| !cycle.is_empty()).collect()
}

fn polar(radius: f64, turns: f64) -> [i64; 2] {
    let (sine, cosine) = (turns * TAU).sin_cos();
    // The offset keeps exact halves, as at 30 degrees, from being rounded differently on different machines.
    [sine, -cosine].map(|share| (radius * share + 0.123).round() as i64)
}

/// The points, and the distance between neighbours.
fn round_a_circle(sets: &[Vec<u32>]) -> (Vec<[i64; 2]>, f64) {
    let gap = |set: &Vec<u32>| if sets.len() > 1 && set.len() > 1 { 0.35 } else { 0.0 };
    let steps: f64 = sets.iter().map(|set| set.len() as f64 + 2.0 * gap(set)).sum();
    let mut points = vec![[0, 0]; sets.iter().map(Vec::len).sum()];
    let mut step = 0.0;
    for set in sets {
        step += gap(set);
        for &vertex in set {
            points[vertex as usize] = polar(RADIUS, step / steps);
            step += 1.0;
        }
        step += gap(set);
    }
    (points, TAU * RADIUS / steps)
}

/// The generator then turns the picture. Fixed vertices are in the middle.
fn on_rings(orbits: &[Vec<u32>]) -> (Vec<[i64; 2]>, f64) {
    let (mut rings, fixed): (Vec<&Vec<u32>>, Vec<_>) = orbits.iter().partition(|orbit| orbit.len() > 1);
    rings.sort_by_key(|ring| std::cmp::Reverse(ring.len()));
    let fixed: Vec<u32> = fixed.into_iter().flatten().copied().collect();
    let mut points = vec![[0, 0]; orbits.iter().map(Vec::len).sum()];
    let mut room = RADIUS;
    let spacing = RADIUS * (0.6 / rings.len() as f64).min(0.36);
    let middle = if fixed.len() > 1 { 70.0 + 22.0 * fixed.len() as f64 } else { 0.0 };
    let circles =
        rings.iter().enumerate().map(|(depth, ring)| (&ring[..], RADIUS - spacing * depth as f64, 0.37 * depth as f64));
    for (circle, radius, offset) in circles.chain([(&fixed[..], middle, 0.25)]) {
        let count = circle.len() as f64;
        for (step, &vertex) in (0..).zip(circle) {
            points[vertex as usize] = polar(radius, (f64::from(step) + offset) / count);
        }
        room = if circle.len() > 1 { room.min(2.2 * radius * (PI / count).sin()) } else { room };
    }
    (points, if rings.len() > 1 { room.min(spacing) } else { room })
}
