//! Holds a graph's matrices and its cycle list against each other.

use std::collections::BTreeMap;

use super::Manuscript;
use super::lists::List;
use super::matrices::Matrices;
use super::tokens::Token;
use crate::audit::Report;
use crate::certificate::Certificate;
use crate::graph::Triple;

/// Reports where the two disagree, and gives each valid list or set of matrices with its place.
pub fn cross_check<'a>(
    manuscript: &Manuscript,
    lists: &'a [List],
    all_matrices: &'a [Matrices],
    report: &mut Report,
) -> Vec<(Token, &'a Certificate)> {
    // A graph's first matrices go with its first list, and so on.
    let mut unpaired: BTreeMap<Triple, Vec<&List>> = BTreeMap::new();
    lists.iter().rev().for_each(|list| unpaired.entry(list.triple).or_default().push(list));
    let mut last_paired = BTreeMap::new();
    for matrices in all_matrices {
        last_paired.extend(unpaired.get_mut(&matrices.triple).and_then(Vec::pop).map(|list| (list.triple, list)));
        let list = last_paired.get(&matrices.triple);
        match list {
            Some(list) if list.certificate.is_some() => blame_cells(manuscript, list, matrices, report),
            Some(list) if matrices.certificate.is_some() => blame_cycles(manuscript, list, matrices, report),
            _ => {}
        }
        if list.is_none_or(|list| list.certificate.is_none()) {
            report.find(matrices.broken.iter().cloned());
        }
    }
    let of_lists = lists.iter().map(|list| (list.start, &list.certificate));
    let of_matrices = all_matrices.iter().map(|matrices| (matrices.start, &matrices.certificate));
    of_lists.chain(of_matrices).filter_map(|(start, certificate)| Some((start, certificate.as_ref()?))).collect()
}

fn blame_cells(manuscript: &Manuscript, list: &List, matrices: &Matrices, report: &mut Report) {
    let edges = list.entries.iter().flat_map(|entry| entry.cycle.edges().map(|edge| (entry, edge)));
    report.find(edges.filter_map(|(entry, (u, v))| {
        let &(number, token) = matrices.cells.get(&(u, v)).filter(|&&(number, _)| number != entry.number)?;
        let line = manuscript.line(entry.token);
        Some(manuscript.at(
            token,
            format!("cell {u}-{v} has {number}, but the list has that edge in cycle {} (line {line})", entry.number),
        ))
    }));
}

fn blame_cycles(manuscript: &Manuscript, list: &List, matrices: &Matrices, report: &mut Report) {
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

/// One certificate for each graph of which the manuscript prints only one decomposition.
pub fn undisputed(printed: &[(Token, &Certificate)]) -> Vec<Certificate> {
    let mut certificates: Vec<&Certificate> = printed.iter().map(|&(_, certificate)| certificate).collect();
    certificates.sort_by_key(|certificate| certificate.triple());
    let by_graph = certificates.chunk_by(|one, other| one.triple() == other.triple());
    by_graph.filter(|same| same.iter().all(|certificate| *certificate == same[0])).map(|same| same[0].clone()).collect()
}
