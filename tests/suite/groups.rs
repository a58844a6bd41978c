//! Searches, refutations and classifications under a group.

use std::collections::BTreeSet;

use crate::harness::{Folder, Run, trials};
use crate::tiny::Dice;

type Edges = Vec<(usize, usize)>;

fn permutations(order: usize) -> Vec<Vec<usize>> {
    let insert =
        |shorter: Vec<usize>| (0..order).map(move |at| [&shorter[..at], &[order - 1], &shorter[at..]].concat());
    if order == 0 { vec![Vec::new()] } else { permutations(order - 1).into_iter().flat_map(insert).collect() }
}

/// Every decomposition of a complete graph, by brute force.
struct Listing {
    is_directed: bool,
    blocks: Vec<Edges>,
    left: Edges,
    found: BTreeSet<Vec<Edges>>,
    steps: usize,
}

impl Listing {
    fn image(&self, block: &Edges, images: &[usize]) -> Edges {
        let moved = block.iter().map(|&(u, v)| (images[u], images[v]));
        let mut edges: Edges = moved.map(|(u, v)| if self.is_directed || u < v { (u, v) } else { (v, u) }).collect();
        edges.sort_unstable();
        edges
    }

    fn moved(&self, design: &[Edges], images: &[usize]) -> Vec<Edges> {
        let mut design: Vec<Edges> = design.iter().map(|block| self.image(block, images)).collect();
        design.sort();
        design
    }

    fn complete(&mut self, chosen: &mut Vec<Edges>) {
        self.steps += 1;
        let Some(&edge) = self.left.first().filter(|_| self.steps < 20_000) else {
            let mut design = chosen.clone();
            design.sort();
            self.found.insert(design);
            return;
        };
        for block in self.blocks.clone().into_iter().filter(|block| block.contains(&edge)) {
            let before = self.left.clone();
            if block
                .iter()
                .all(|edge| self.left.iter().position(|own| own == edge).map(|at| self.left.remove(at)).is_some())
            {
                chosen.push(block);
                self.complete(chosen);
                chosen.pop();
            }
            self.left = before;
        }
    }
}

#[test]
fn all_classes_and_refutations_are_those_of_brute_force() {
    const BLOCKS: [&str; 8] = [
        "1-2 2-3 1-3",
        "1-2 2-3",
        "1-2 2-3 3-4",
        "1-2 2-3 3-4 1-4",
        "1-2 1-3 1-4",
        "1-2 1-2 2-3",
        "1>2 2>3 3>1",
        "1>2 2>3 1>3",
    ];
    let (mut dice, mut with_some, mut refuted) = (Dice(9), 0, 0);
    while with_some < trials(25) || refuted < trials(10) {
        let (order, copies, blocks) = (4 + dice.below(3), 1 + dice.below(2), dice.pick(&BLOCKS));
        let is_directed = blocks.contains('>');
        let digit = |byte: u8| usize::from(byte - b'1');
        let shape: Edges =
            blocks.split(' ').map(|edge| (digit(edge.as_bytes()[0]), digit(edge.as_bytes()[2]))).collect();
        let pairs =
            (0..order * order).map(|at| (at / order, at % order)).filter(|&(u, v)| u < v || is_directed && u != v);
        let left: Edges = pairs.flat_map(|pair| vec![pair; copies]).collect();
        let mut listing = Listing { is_directed, blocks: Vec::new(), left, found: BTreeSet::new(), steps: 0 };
        let all = permutations(order);
        listing.blocks =
            Vec::from_iter(all.iter().map(|images| listing.image(&shape, images)).collect::<BTreeSet<_>>());
        if !listing.left.len().is_multiple_of(shape.len()) {
            continue;
        }
        listing.complete(&mut Vec::new());
        let generator = if dice.below(4) == 0 { Vec::from_iter(0..order) } else { dice.shuffled(order) };
        let kept: Vec<_> =
            listing.found.iter().filter(|design| listing.moved(design, &generator) == **design).collect();
        if listing.steps >= 20_000 || kept.len() > 100 {
            continue;
        }
        let classes =
            BTreeSet::from_iter(kept.iter().map(|design| all.iter().map(|images| listing.moved(design, images)).min()));
        let mut cycles = String::new();
        for start in 0..order {
            let cycle = Vec::from_iter(std::iter::successors(Some(start), |&at| {
                Some(generator[at]).filter(|&next| next != start)
            }));
            if cycle.len() > 1 && cycle.iter().min() == Some(&start) {
                cycles += &format!("{cycle:?}").replace('[', "(").replace(']', ")");
            }
        }
        let graph = format!("{copies}K{order}{}", if is_directed { "*" } else { "" });
        let group = if cycles.is_empty() { "none" } else { &cycles };
        let folder = Folder::new();
        let run = folder
            .shell(&format!("$C5CERT solve --graph '{graph}' --blocks '{blocks}' --group '{group}' --all --out found"));
        if classes.is_empty() {
            let run = run.exits(1);
            refuted +=
                usize::from(run.out.contains("no-") && folder.ok("verify found").out.contains("with that group"));
        } else {
            assert!(
                run.out.starts_with(&format!("{} isomorphism class", classes.len())),
                "{graph} {blocks} {group}: {}",
                run.out
            );
            with_some += 1;
        }
    }
}

#[test]
fn the_known_numbers_of_classes_come_out() {
    for (flags, count) in
        [("K31 --blocks K3 --group 'mod 31'", 80), ("2K10 --blocks K4", 3), ("'K(4^3)' --blocks K3", 2)]
    {
        let folder = Folder::new();
        folder
            .shell(&format!("$C5CERT solve --graph {flags} --all --out found"))
            .exits(0)
            .says(&format!("{count} isomorphism classes"));
        folder.ok("classes found").says(&format!("{count} decompositions in {count} classes"));
    }
    let folder = Folder::new();
    folder.run("solve --graph K15 --blocks K3 --all --budget 20000000 --out some").exits(2).says("at least");
    folder.run("solve --graph K15 --factors 3^5 --all --out some").exits(2).says("takes no factors");
    folder.ok("solve --graph K19 --blocks K3 --count 5 --out five");
    folder.ok("classes five").says("5 decompositions in 5 classes");
    folder.run("solve --graph K13 --blocks K3 --count 3 --out two").exits(1).says("no more than 2");
}

#[test]
fn a_refutation_with_a_group_settles_nothing_without_it() {
    let folder = Folder::new();
    folder.shell("$C5CERT solve --graph K9 --blocks K3 --group 'mod 9' --out none").exits(1).says("with that group");
    folder.ok("verify none").says("REFUTED").says("with that group");
    folder.run("verify none --graph K{n} --blocks K3 --for n=9").exits(1).never_says("COMPLETE:");
    let name = "none/no-k9-k3-mod-9.txt";
    let text = folder.read(name);
    for (old, new) in [
        ("group: mod 9\n", ""),
        ("mod 9", "+3 mod 9"),
        (" 8\n", " 9\n"),
        ("vertices 0 1", "vertices 0 0"),
        ("K9", "2K9"),
    ] {
        folder.write(name, text.replacen(old, new, 1));
        folder.run("verify none").exits(1).never_says("REFUTED");
    }
}

#[test]
fn a_group_is_taken_by_name_from_gap_or_from_a_file() {
    let folder = Folder::new().with("group.g", "Group([ (1,2,3,4,5,6,7),\n  (1,2,4)(3,6,5), () ]);\n");
    folder.ok("solve --graph K7 --blocks K3 --group @group.g").says("group: (1 2 3 4 5 6 7); (1 2 4)(3 6 5)");
    folder.ok("solve --graph K21 --blocks K5 --group Z7:Z3").says("mod 7");
    folder.ok("solve --graph K9 --blocks K3 --group SL(2,3)").says("group: ");
    folder.ok("solve --graph K8-I --blocks K3 --group Q8").says("group: ");
    folder.ok("solve --graph K9 --blocks K3 --group Z3^2").says("group: ");
}

#[test]
fn a_named_group_moves_the_factors_too() {
    for (graph, blocks, factors, group) in [
        ("K15", "K3", "any", "Z7"),
        ("K28", "K4", "4^7", "Z7"),
        ("3K8", "K4", "any", "Z3"),
        ("2K9", "K3", "any", "Z3"),
        ("K(4^3)", "K3", "any", "Z3"),
        ("K10*", "C5", "any", "Z3"),
        ("K15*", "C3 C5", "13 x 3^5; 1 x 5^3", "Z5"),
    ] {
        let folder = Folder::new();
        let mut solve = folder.command(&format!("solve --graph {graph} --group {group} --out found"));
        Run::of(solve.args(["--blocks", blocks, "--factors", factors]), b"").exits(0);
        folder.ok("verify found").says("VERIFIED").says(&format!("mod {}", &group[1..]));
    }
    Folder::new().run("solve --graph K9 --factors 4,5 --group S3").exits(2).says("blocks of one shape");
    Folder::new().run("solve --graph K9 --factors 3^3 --all --out all").exits(2).says("no factors");
}

#[test]
fn dense_blocks_are_found_with_the_same_bytes_on_any_number_of_threads() {
    let found = |jobs: u32| Folder::new().ok(&format!("solve --graph K76 --blocks K6 --jobs {jobs}")).out;
    assert_eq!(found(1), found(3));
}
