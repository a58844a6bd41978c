//! A certificate as a Lean theorem. The definitions and the checker are in `templates/designs/checker.lean`.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use serde::Serialize;

use crate::check::tally::Tally;
use crate::check::{Block, Checked};
use crate::claim::{Claim, FactorType, Family, Form, Graph, Mark};
use crate::decomposition::Decomposition;
use crate::support::error::{Error, Result};

/// The kernel recurses along a run of blocks, and along the vertices.
const LABELS_A_RUN: usize = 250;
/// The kernel takes no power above 2^24, and keeps a number of order² bits for each block.
const MAX_VERTICES: u64 = 400;

/// The audit makes one again, to hold a written one against it.
#[derive(Serialize)]
pub struct LeanTheorem<'a> {
    pub name: &'a str,
    digest: &'a str,
    pub claim: String,
    pub statement: String,
    pub proof: String,
}

impl<'a> LeanTheorem<'a> {
    /// `names` are those of all the file's theorems, and `checker` is the text before them.
    pub fn of(
        name: &'a str,
        digest: &'a str,
        decomposition: &Decomposition,
        names: &BTreeSet<&str>,
        checker: &str,
    ) -> Result<Self> {
        let claim = decomposition.claim();
        if claim.graph.order() > MAX_VERTICES {
            return Err(Error::failed(format!("Lean's kernel is given graphs of at most {MAX_VERTICES} vertices")));
        }
        let is_five_cycles = decomposition.five_cycles().is_some();
        let (statement, proof) = decomposition.with_blocks(|design| statement_and_proof(design, is_five_cycles));
        let keys = claim.keys().into_iter().filter(|&(key, _)| key != "group");
        let keys =
            keys.map(
                |(key, value)| {
                    if value.starts_with("edges") { "graph: listed".to_owned() } else { format!("{key}: {value}") }
                },
            );
        let [statement, proof] = [statement, proof].map(|text| unshadowed(&text, names, checker));
        Ok(Self { name, digest, claim: keys.collect::<Vec<_>>().join("; "), statement, proof })
    }
}

pub(super) fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

/// The number with these digits, the lowest first.
pub(super) fn number(digits: &[u32], base: usize) -> String {
    format!("{:#x}", digits.iter().rev().fold(BigUint::ZERO, |code, &digit| code * base + digit))
}

/// The blocks of one shape, so many to a number. `shape` gives that of a block, unless they are 5-cycles.
pub(super) fn runs(mut blocks: Vec<Block<'_>>, order: usize, shape: &dyn Fn(Block<'_>) -> Option<String>) -> String {
    let kind = |block: &Block<'_>| (block.len(), block.mark);
    blocks.sort_by_key(kind);
    let mut runs = Vec::new();
    for same in blocks.chunk_by(|a, b| kind(a) == kind(b)) {
        for run in same.chunks(LABELS_A_RUN.div_ceil(same[0].len())) {
            let code = number(&run.iter().copied().flatten().copied().collect::<Vec<_>>(), order);
            runs.push(match shape(same[0]) {
                Some(shape) => format!("\n    ⟨{shape}, {}, {code}⟩", run.len()),
                None => format!("\n    ({}, {code})", run.len()),
            });
        }
    }
    format!("[{}]", runs.join(","))
}

fn statement_and_proof(design: &Checked, is_five_cycles: bool) -> (String, String) {
    let claim = design.claim();
    let blocks = design.blocks();
    let order = design.labels().len();
    // The graph's definition has the places for its vertices.
    let mut placed = blocks.clone().into_owned();
    placed.rename(design.places());
    let runs = |positions: std::ops::Range<usize>| {
        runs(placed.within(positions).collect(), order, &|own| {
            (!is_five_cycles).then(|| shape(claim, own.len(), own.mark))
        })
    };
    let kinds: BTreeSet<(usize, Mark)> = blocks.iter().map(|block| (block.len(), block.mark)).collect();
    let shapes = list(kinds.iter().map(|&(size, mark)| shape(claim, size, mark)));
    if is_five_cycles {
        return (
            format!("∃ blocks, Decomposes ({}) {shapes} blocks", graph(&claim.graph)),
            format!("of_five_cycles {order} {} rfl (by decide +kernel)", runs(0..blocks.len())),
        );
    }
    // How often the blocks join two places.
    let tally = Tally::of(claim, order, &blocks);
    let mut vertex_at = vec![0; order];
    for (vertex, &place) in (0..).zip(design.places()) {
        vertex_at[place as usize] = vertex;
    }
    let uses = |p: u32, q: u32| tally.get(vertex_at[p as usize], vertex_at[q as usize]);
    let places = || 0..order as u32;
    let base = 1 + places().flat_map(|p| places().map(move |q| uses(p, q))).max().unwrap_or(1);
    let all = if claim.factors.is_some() { "classes.flatten" } else { "blocks" };
    let mut more = Vec::new();
    let mut binders = String::new();
    let mut witnesses = String::new();
    let mut host = graph(&claim.graph);
    if claim.graph.excess != 0 {
        let (name, operation) = if claim.graph.excess < 0 { ("leave", "minus") } else { ("excess", "plus") };
        let leftover = listed(order, |p, q| if p == q { 0 } else { uses(p, q).abs_diff(claim.graph.copies) });
        binders = format!("∃ {name}, ");
        witnesses = format!("{leftover}, ");
        host = format!("{operation} ({host}) {name}");
        more.push(format!("arcCount {all} = {}", claim.graph.edges() * if claim.graph.is_directed { 1 } else { 2 }));
    }
    for (position, own) in claim.shapes.all().iter().enumerate() {
        let number = match (own.size, claim.shapes.mark(position)) {
            (None, _) => format!("{all}.length"),
            (Some(size), Mark::NONE) => format!("(sizes {all}).count {size}"),
            (Some(size), mark) => format!("({all}.map Block.shape).count ({})", shape(claim, size, mark)),
        };
        more.extend(own.count.map(|count| format!("{number} = {count}")));
    }
    let mut proofs = vec!["by decide +kernel"; more.len()];
    for (position, clause) in factors(claim).into_iter().enumerate() {
        more.push(clause);
        proofs.push(if position == 0 {
            "of_bits (by decide +kernel) (by decide +kernel)"
        } else {
            "by decide +kernel"
        });
    }
    let statement = more
        .iter()
        .fold(format!("Decomposes ({host}) {shapes} {all}"), |text, clause| format!("{text} ∧\n    {clause}"));
    let rest: String = proofs.iter().map(|proof| format!(", {proof}")).collect();
    if claim.factors.is_none() {
        return (
            format!("{binders}∃ blocks, {statement}"),
            format!("⟨{witnesses}_, of_runs {base} {} (by decide +kernel){rest}⟩", runs(0..blocks.len())),
        );
    }
    let classes = blocks.classes().map(runs).collect::<Vec<_>>().join(", ");
    (
        format!("{binders}∃ classes : List (List Block), {statement}"),
        format!("⟨{witnesses}_, of_classes {base} [{classes}] (by decide +kernel){rest}⟩"),
    )
}

/// The first clause is about every class, and the others count them.
fn factors(claim: &Claim) -> Vec<String> {
    let Some(factors) = &claim.factors else { return Vec::new() };
    let order = claim.graph.order();
    let spans = format!("(sizes c).sum = {order}");
    let has_type = |claimed: &FactorType| {
        let has_sizes = format!("(sizes c).Perm {}", list(&claimed.sizes));
        let holes =
            claim.graph.frame_holes().into_iter().map(|hole| format!("({}, {})", hole.start, hole.end - hole.start));
        match (claimed.is_frame, claimed.sizes.is_empty()) {
            (false, true) => spans.clone(),
            (false, false) => has_sizes,
            (true, true) => format!("(∃ part ∈ ({} : List (Nat × Nat)), Misses {order} part c)", list(holes)),
            (true, false) => {
                format!("({has_sizes} ∧ ∃ part ∈ ({} : List (Nat × Nat)), Misses {order} part c)", list(holes))
            }
        }
    };
    let each = match factors.types() {
        [] => spans.clone(),
        types => types.iter().map(has_type).collect::<Vec<_>>().join(" ∨ "),
    };
    let test = |claimed: &FactorType| {
        if claimed.is_frame {
            format!("(c : List Block) => decide {}", has_type(claimed))
        } else {
            format!("c => {}", has_type(claimed))
        }
    };
    let counts = factors
        .types()
        .iter()
        .filter_map(|claimed| Some(format!("classes.countP (fun {}) = {}", test(claimed), claimed.count?)));
    [format!("(∀ c ∈ classes, AreDisjoint c ∧ ({each}))")].into_iter().chain(counts).collect()
}

fn listed(order: usize, arcs: impl Fn(u32, u32) -> u64) -> String {
    let ends = |p: u32| list((0..order as u32).flat_map(|q| std::iter::repeat_n(q, arcs(p, q) as usize)));
    format!("listed {}", list((0..order as u32).map(ends)))
}

fn graph(graph: &Graph) -> String {
    let simple = match &graph.family {
        Family::Complete(order) => format!("complete {order}"),
        Family::Multipartite(parts) => format!("multipartite {}", list(parts)),
        Family::MultipartiteWithHole(parts) => {
            let host = Graph::simple(graph.family.clone());
            let host = host.host();
            let is_lost =
                |p: u32, q: u32| host.part_of()[p as usize] != host.part_of()[q as usize] && host.between(p, q) == 0;
            let hole = listed(graph.order() as usize, |p, q| is_lost(p, q).into());
            format!("minus (multipartite {}) ({hole})", list(parts.iter().map(|part| part.0)))
        }
        Family::LessMatching(order) => format!("lessMatching {order}"),
        Family::PlusMatching(order) => format!("plusMatching {order}"),
        Family::Hole { order, hole } => format!("withHole {order} {hole}"),
        Family::BlownCycle { length, size } => format!("blownCycle {length} {size}"),
        Family::Circulant { order, differences } => format!("circulant {order} {}", list(differences)),
        Family::Listed { labels, .. } => listed(labels.len(), |p, q| graph.host().between(p, q)),
    };
    match graph.copies {
        1 => simple,
        copies if graph.changes_once => format!("plus ({simple}) (copies {} (complete {}))", copies - 1, graph.order()),
        copies => format!("copies {copies} ({simple})"),
    }
}

/// A theorem may be called `cycle`, and would then hide that definition from those after it.
pub(super) fn unshadowed(text: &str, theorems: &BTreeSet<&str>, checker: &str) -> String {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || "_.".contains(c);
    let mut spelled = String::new();
    for piece in text.split_inclusive(|c| !is_in_word(c)) {
        let word = piece.trim_end_matches(|c| !is_in_word(c));
        let defines = |kind: &&str| checker.contains(&format!("\n{kind} {word} "));
        if theorems.contains(word) && word.starts_with("of_") {
            spelled += "Checker.";
        } else if theorems.contains(word)
            && (["def", "abbrev", "structure"].iter().any(defines) || ["List", "rfl"].contains(&word))
        {
            spelled += "_root_.";
        }
        spelled += piece;
    }
    spelled
}

pub(super) fn shape(claim: &Claim, size: usize, mark: Mark) -> String {
    let di = if claim.graph.is_directed { "di" } else { "" };
    match claim.shapes.form(size, mark).expect("the block was checked") {
        Form::Cycle => format!("{di}cycle {size}"),
        Form::Path => format!("{di}path {size}"),
        Form::Clique => format!("clique {size}"),
        form @ Form::Pattern(_) => {
            let mut arcs = Vec::new();
            form.for_each_edge(&Vec::from_iter(0..size as u32), claim.graph.is_directed, |i, j| {
                arcs.push(format!("({i}, {j})"))
            });
            format!("{}⟨{size}, {}⟩", if claim.graph.is_directed { "" } else { "undirected " }, list(arcs))
        }
    }
}
