//! Holds a graph's matrices and its cycle list against each other.

use std::collections::BTreeMap;

use super::lists::List;
use super::manuscript::FiveCyclePaper;
use super::matrices::{self, Matrices};
use crate::audit::Report;
use crate::claim::Triple;
use crate::decomposition::five::Certificate;

/// Reports where the two disagree, and gives each valid list or set of matrices with its place.
pub fn cross_check(manuscript: &FiveCyclePaper, lists: Vec<List>, report: &mut Report) -> Vec<(usize, Certificate)> {
    // A graph's first matrices go with its first numbered list, and so on.
    let mut unpaired: BTreeMap<Triple, Vec<&List>> = BTreeMap::new();
    for list in lists.iter().rev().filter(|list| list.is_numbered) {
        unpaired.entry(list.triple).or_default().push(list);
    }
    let mut last_paired = BTreeMap::new();
    let mut of_matrices = Vec::new();
    matrices::find(manuscript, report, |matrices, report| {
        last_paired.extend(unpaired.get_mut(&matrices.triple).and_then(Vec::pop).map(|list| (list.triple, list)));
        let list = last_paired.get(&matrices.triple);
        match list {
            Some(list) if list.certificate.is_some() => blame_cells(manuscript, list, &matrices, report),
            Some(list) if matrices.certificate.is_some() => blame_cycles(manuscript, list, &matrices, report),
            _ => {}
        }
        if list.is_none_or(|list| list.certificate.is_none()) {
            report.find(matrices.broken);
        }
        of_matrices.push((matrices.start, matrices.certificate));
    });
    let of_lists = lists.into_iter().map(|list| (list.start, list.certificate));
    of_lists.chain(of_matrices).filter_map(|(start, certificate)| Some((start, certificate?))).collect()
}

fn blame_cells(manuscript: &FiveCyclePaper, list: &List, matrices: &Matrices, report: &mut Report) {
    let edges = list.entries.iter().flat_map(|entry| entry.cycle.edges().map(|edge| (entry, edge)));
    report.find(edges.filter_map(|(entry, (u, v))| {
        let &(number, token) = matrices.cells.get(&(u, v)).filter(|&&(number, _)| number != entry.number)?;
        let place = manuscript.whereabouts(entry.token);
        Some(manuscript.at(
            token,
            format!("cell {u}-{v} has {number}, but the list has that edge in cycle {} ({place})", entry.number),
        ))
    }));
}

fn blame_cycles(manuscript: &FiveCyclePaper, list: &List, matrices: &Matrices, report: &mut Report) {
    report.find(list.entries.iter().filter_map(|entry| {
        let number_of = |edge| matrices.cells.get(edge).map(|&(number, _)| number);
        let edges = entry.cycle.edges();
        let (u, v) = edges.iter().find(|edge| number_of(edge) != Some(entry.number))?;
        Some(
            manuscript.at(
                entry.token,
                format!("cycle {} has the edge {u}-{v}, which the matrices do not give it", entry.number),
            ),
        )
    }));
}

/// Each decomposition once. Two of one graph in one section were meant to be the same, and then neither is given.
pub fn undisputed(manuscript: &FiveCyclePaper, printed: &mut [(usize, Certificate)]) -> Vec<Certificate> {
    let key =
        |(token, certificate): &(usize, Certificate)| (certificate.triple(), manuscript.outline.section(*token).start);
    printed.sort_by_key(key);
    let mut found: Vec<&Certificate> = Vec::new();
    for same in printed.chunk_by(|one, other| key(one) == key(other)) {
        let (first, certificate) = &same[0];
        match same.iter().find(|(_, other)| other != certificate) {
            Some((token, _)) => manuscript.doubt(
                *token,
                format!(
                    "this decomposition of {} and the one on {} are both valid, but they differ",
                    certificate.triple(),
                    manuscript.whereabouts(*first)
                ),
            ),
            None if found
                .iter()
                .rev()
                .take_while(|other| other.triple() == certificate.triple())
                .any(|other| *other == certificate) => {}
            None => found.push(certificate),
        }
    }
    found.into_iter().cloned().collect()
}
