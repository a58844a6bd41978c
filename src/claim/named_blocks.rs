//! Block graphs by their usual names. A name is only a way of typing: a claim has the edges that it stands for.

use super::graph::{Family, Graph};
use super::limits::MAX_PATTERN;
use super::notation::{GRAPH6, number};
use super::pattern::Pattern;
use crate::support::error::{Error, Result};

const BY_WORD: [(&str, &str); 9] = [
    ("paw", "1-2 2-3 1-3 3-4"),
    ("diamond", "1-2 2-3 1-3 1-4 2-4"),
    ("bull", "1-2 2-3 1-3 1-4 2-5"),
    ("bowtie", "1-2 2-3 1-3 1-4 4-5 1-5"),
    ("house", "1-2 2-3 3-4 1-4 1-5 2-5"),
    ("prism", "1-2 2-3 1-3 4-5 5-6 4-6 1-4 2-5 3-6"),
    ("octahedron", "1-3 1-4 1-5 1-6 2-3 2-4 2-5 2-6 3-5 3-6 4-5 4-6"),
    ("cube", "1-2 2-3 3-4 1-4 5-6 6-7 7-8 5-8 1-5 2-6 3-7 4-8"),
    ("petersen", "1-2 2-3 3-4 4-5 1-5 1-6 2-7 3-8 4-9 5-10 6-8 8-10 7-10 7-9 6-9"),
];

/// By positions from 0.
type Edges = Vec<(usize, usize)>;

/// `None` if the text is no such name.
pub fn parse(text: &str) -> Option<Result<Pattern>> {
    if let Some(code) = text.strip_prefix(GRAPH6) {
        return Some(graph6(code.trim()).and_then(pattern));
    }
    let name = text.to_lowercase().replace(['_', '{', '}', '\\', ' '], "").replace('θ', "theta");
    let name = if name == "q3" { "cube" } else { &name };
    if let Some((_, edges)) = BY_WORD.iter().find(|(word, _)| *word == name) {
        return Some(Pattern::parse(edges));
    }
    // A larger number is refused as past the limit.
    let size = |digits: &str| Some(number(digits)?.min(MAX_PATTERN as u64 + 1) as usize);
    let edges = if let Some(leaves) = name.strip_prefix('s').and_then(size) {
        (1..=leaves).map(|leaf| (0, leaf)).collect()
    } else if let Some(spokes) = name.strip_prefix('w').and_then(size).filter(|&spokes| spokes > 2) {
        (1..=spokes).flat_map(|rim| [(0, rim), (rim, rim % spokes + 1)]).collect()
    } else if let Some(lengths) = name.strip_prefix("theta") {
        theta(&lengths.trim_matches(['(', ')']).split(',').take(MAX_PATTERN).map(size).collect::<Option<Vec<_>>>()?)?
    } else {
        of_graph(&Graph::parse(text).ok()?)?
    };
    if edges.is_empty() { None } else { Some(pattern(edges)) }
}

fn pattern(edges: Edges) -> Result<Pattern> {
    Pattern::parse(&edges.iter().map(|(i, j)| format!("{}-{} ", i + 1, j + 1)).collect::<String>())
}

/// Paths of these lengths between the first two positions.
fn theta(lengths: &[usize]) -> Option<Edges> {
    if lengths.len() < 3 || lengths.contains(&0) || lengths.iter().filter(|&&length| length == 1).count() > 1 {
        return None;
    }
    let mut edges = Vec::new();
    let mut next = 2;
    for length in lengths {
        let mut last = 0;
        for _ in 1..*length {
            edges.push((last, next));
            last = next;
            next += 1;
        }
        edges.push((last, 1));
    }
    Some(edges)
}

/// Any simple graph that a claim can decompose. `K4-e` lacks the edge between its last two positions.
fn of_graph(graph: &Graph) -> Option<Edges> {
    let is_clique = matches!(graph.family, Family::Complete(_)) && graph.excess == 0;
    let is_simple = graph.copies == 1 && !graph.is_directed && !matches!(graph.family, Family::Listed { .. });
    if is_clique || !is_simple || !(-1..=0).contains(&graph.excess) {
        return None;
    }
    let host = graph.host();
    let order = graph.order().min(MAX_PATTERN as u64 + 1) as usize;
    let mut edges = Vec::new();
    for j in 0..order {
        for i in 0..j {
            edges.extend(vec![(i, j); host.between(i as u32, j as u32) as usize]);
        }
    }
    if graph.excess < 0 {
        edges.pop();
    }
    if graph.order() > MAX_PATTERN as u64 {
        edges.push((0, MAX_PATTERN));
    }
    Some(edges)
}

/// B. D. McKay's format: the order, and then the upper triangle by columns, six bits to a character.
fn graph6(code: &str) -> Result<Edges> {
    let unknown = || Error::invalid("this is not the graph6 of a graph with up to 62 vertices");
    let values: Option<Vec<u8>> = code.bytes().map(|byte| (63..=126).contains(&byte).then(|| byte - 63)).collect();
    let values = values.ok_or_else(unknown)?;
    let (&order, bits) = values.split_first().ok_or_else(unknown)?;
    let order = usize::from(order);
    let pairs: Edges = (0..order).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    if !(2..63).contains(&order) || bits.len() != pairs.len().div_ceil(6) {
        return Err(unknown());
    }
    let mut edges = Vec::new();
    for (at, pair) in pairs.into_iter().enumerate() {
        if bits[at / 6] >> (5 - at % 6) & 1 == 1 {
            edges.push(pair);
        }
    }
    if edges.last().is_none_or(|&(_, last)| last + 1 < order) {
        return Err(Error::invalid(format!("position {order} is on no edge")));
    }
    Ok(edges)
}
