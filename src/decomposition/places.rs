//! Proposes which vertex of the graph each label stands for. The checker tests the proposal.

use std::collections::BTreeSet;

use crate::check::Blocks;
use crate::check::tally::{self, Tally};
use crate::claim::{Claim, Family, Host, Label};

/// Counts that differ are refused anyway, and finding places could then be long work.
pub fn if_likely(claim: &Claim, labels: &[Label], blocks: &Blocks) -> Option<Vec<u32>> {
    if labels.len() as u64 != claim.graph.order() || tally::edges_in(claim, blocks) != claim.graph.edges() {
        return None;
    }
    propose(claim, labels, blocks).ok()
}

/// The place of each label, or the first label that can have none. There are as many labels as places.
pub fn propose(claim: &Claim, labels: &[Label], blocks: &Blocks) -> Result<Vec<u32>, usize> {
    let order = labels.len();
    let by_label = |place: &dyn Fn(&Label) -> Option<usize>| {
        (0..order).map(|vertex| place(&labels[vertex]).map(|place| place as u32).ok_or(vertex)).collect()
    };
    let copies = claim.graph.copies;
    let in_order_of_places: Vec<u32> = match &claim.graph.family {
        Family::Complete(_) => (0..order as u32).collect(),
        Family::Listed { labels: listed, .. } => return by_label(&|label| listed.binary_search(label).ok()),
        Family::Circulant { .. } => {
            // The residues may be counted from 1.
            let first = u64::from(labels[0].as_number() == Some(1));
            let residues = first..first + order as u64;
            return by_label(&|label| label.as_number().filter(|n| residues.contains(n)).map(|n| n as usize % order));
        }
        Family::Hole { .. } => {
            let degrees = degrees(claim, order, blocks);
            let mut vertices: Vec<u32> = (0..order as u32).collect();
            vertices.sort_by_key(|&vertex| std::cmp::Reverse(degrees[vertex as usize]));
            vertices
        }
        Family::PlusMatching(_) | Family::Multipartite(_) | Family::LessMatching(_) => {
            let tally = Tally::of(claim, order, blocks);
            let usual = |u: u32, v: u32| tally.get(u, v).max(tally.get(v, u));
            let runs = claim.graph.runs().unwrap_or_default();
            match claim.graph.family {
                Family::PlusMatching(_) => gather(&runs, |u, v| tally.get(u, v) > copies),
                _ => gather(&runs, |u, v| usual(u, v) <= if claim.graph.changes_once { copies - 1 } else { 0 }),
            }
        }
        Family::MultipartiteWithHole(_) => {
            round_the_hole(&Tally::of(claim, order, blocks), &degrees(claim, order, blocks))
        }
        Family::BlownCycle { size, .. } => round_the_cycle(claim, order, *size as usize, blocks),
    };
    let mut places = vec![0; order];
    for (place, vertex) in (0..).zip(in_order_of_places) {
        places[vertex as usize] = place;
    }
    Ok(places)
}

/// A vertex of the greatest degree in its part lies outside the hole, and so is joined to all but that part.
fn round_the_hole(tally: &Tally, degrees: &[u64]) -> Vec<u32> {
    let mut left: Vec<u32> = (0..degrees.len() as u32).collect();
    left.sort_by_key(|&vertex| std::cmp::Reverse(degrees[vertex as usize]));
    let mut parts: Vec<Vec<u32>> = Vec::new();
    while let Some(&first) = left.first() {
        let part;
        (part, left) = left.iter().partition(|&&vertex| vertex == first || tally.get(first, vertex) == 0);
        parts.push(part);
    }
    parts.sort_by_cached_key(|part| {
        let hole = part.iter().filter(|&&vertex| degrees[vertex as usize] < degrees[part[0] as usize]).count();
        (hole > 0, part.len(), hole)
    });
    parts.concat()
}

/// Vertices with the same neighbours are a run, and each run is followed by one that it is joined to.
fn round_the_cycle(claim: &Claim, order: usize, size: usize, blocks: &Blocks) -> Vec<u32> {
    let mut neighbours = vec![BTreeSet::new(); order];
    for block in blocks.iter() {
        tally::for_each_edge(claim, block, |u, v| {
            neighbours[u as usize].insert(v);
            neighbours[v as usize].insert(u);
        });
    }
    let mut left = BTreeSet::from_iter(0..order as u32);
    let mut vertices = Vec::<u32>::new();
    while let Some(&any) = left.first() {
        let next = vertices.last().and_then(|&last| neighbours[last as usize].iter().find(|next| left.contains(next)));
        let first = next.copied().unwrap_or(any);
        let own = &neighbours[first as usize];
        let mut run: Vec<u32> = own.iter().take(2).flat_map(|&other| &neighbours[other as usize]).copied().collect();
        run.extend(left.iter().take(size));
        run.retain(|vertex| left.contains(vertex));
        run.sort_by_cached_key(|&vertex| {
            (neighbours[vertex as usize].symmetric_difference(own).count(), vertex != first, vertex)
        });
        run.dedup();
        for &vertex in run.iter().take(size) {
            left.remove(&vertex);
            vertices.push(vertex);
        }
    }
    vertices
}

pub fn degrees(claim: &Claim, order: usize, blocks: &Blocks) -> Vec<u64> {
    let mut degrees = vec![0; order];
    let mut count = |u: u32, v: u32| {
        degrees[u as usize] += 1;
        degrees[v as usize] += 1;
    };
    for block in blocks.iter() {
        tally::for_each_edge(claim, block, &mut count);
    }
    degrees
}

/// The vertices, ordered so that those that belong together fill runs of the given ascending sizes, as far as they can.
fn gather(sizes: &[u64], belong_together: impl Fn(u32, u32) -> bool) -> Vec<u32> {
    let mut left: Vec<u32> = (0..sizes.iter().sum::<u64>() as u32).collect();
    let mut groups: Vec<Vec<u32>> = Vec::new();
    while let Some(&first) = left.first()
        && groups.len() < 2 * sizes.len()
    {
        let group;
        (group, left) = left.iter().partition(|&&vertex| vertex == first || belong_together(first, vertex));
        groups.push(group);
    }
    groups.sort_by_key(Vec::len);
    left.extend(groups.drain(..groups.len().saturating_sub(sizes.len())).flatten());
    groups.splice(..0, vec![Vec::new(); sizes.len() - groups.len()]);
    for (group, &size) in groups.iter_mut().zip(sizes) {
        left.extend(group.drain(group.len().min(size as usize)..));
    }
    for (group, &size) in groups.iter_mut().zip(sizes) {
        group.extend(left.drain(left.len() - (size as usize - group.len())..));
    }
    groups.concat()
}

/// For blocks that are wrong: exchanges places while that leaves fewer wrong pairs, so that the fewest are blamed.
pub fn improve(host: &Host<'_>, tally: &Tally, places: &mut [u32]) {
    const MAX_LOOKUPS: u64 = 50_000_000;
    let order = places.len() as u32;
    let mut lookups = 0;
    let wrong_at = |places: &[u32], u: u32| -> u64 {
        let wrong = |u: u32, v: u32| tally.get(u, v).abs_diff(host.between(places[u as usize], places[v as usize]));
        (0..order).map(|v| wrong(u, v) + wrong(v, u)).sum()
    };
    while lookups + u64::from(order).pow(2) < MAX_LOOKUPS {
        let mut suspects: Vec<(u64, u32)> = (0..order).map(|u| (wrong_at(places, u), u)).collect();
        suspects.retain(|&(wrong, _)| wrong > 0);
        suspects.sort_unstable_by(|a, b| b.cmp(a));
        suspects.truncate(64);
        lookups += u64::from(order) * (u64::from(order) + 2 * (suspects.len() as u64).pow(2));
        let mut has_improved = false;
        for (u, v) in suspects.iter().flat_map(|a| suspects.iter().map(|b| (a.1, b.1))).filter(|(u, v)| u < v) {
            let before = wrong_at(places, u) + wrong_at(places, v);
            places.swap(u as usize, v as usize);
            if wrong_at(places, u) + wrong_at(places, v) < before {
                has_improved = true;
            } else {
                places.swap(u as usize, v as usize);
            }
        }
        if !has_improved {
            return;
        }
    }
}
