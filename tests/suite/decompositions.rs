//! `verify` and `canon` of any decomposition.

use std::collections::{BTreeMap, BTreeSet};

use c5cert::{Certificate, Claim, Decomposition, Method, Triple};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::harness::*;

type Blocks = Vec<Vec<usize>>;

fn text_of(blocks: &Blocks) -> String {
    blocks.iter().map(|block| block.iter().map(usize::to_string).collect::<Vec<_>>().join(" ") + "\n").collect()
}

fn blocks_of(certificate: &str) -> Blocks {
    let lines = certificate.lines().filter(|line| !line.is_empty() && !line.contains(':'));
    lines.map(|line| line.split(' ').map(|label| label.parse().unwrap()).collect()).collect()
}

/// Slips that keep each block's length. Some are harmless.
fn slips() -> impl Strategy<Value = Vec<(u8, [Index; 4])>> {
    prop::collection::vec((0..7u8, any::<[Index; 4]>()), 0..3)
}

fn slipped(mut blocks: Blocks, slips: Vec<(u8, [Index; 4])>) -> Blocks {
    for (kind, [one, other, here, there]) in slips {
        let (one, other) = (one.index(blocks.len()), other.index(blocks.len()));
        let (here, there) = (here.index(blocks[one].len()), there.index(blocks[other].len()));
        match kind {
            0 => blocks[one][here] = blocks[other][there],
            1 if blocks.len() > 1 => drop(blocks.remove(one)),
            2 => blocks[one] = blocks[other].clone(),
            3 => blocks[one].swap(0, here),
            4 => blocks[one].reverse(),
            5 => blocks[one].rotate_left(here),
            _ => blocks.swap(one, other),
        }
    }
    blocks
}

/// A claim about a complete graph in plain terms: its order, each edge's multiplicity, and whether it has arcs.
struct Plain(&'static str, usize, usize, bool, &'static [(usize, usize)], &'static str);

const HEXAGON: &[(usize, usize)] = &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0)];
const TRIANGLE: &[(usize, usize)] = &[(0, 1), (1, 2), (2, 0)];
const PLAIN: [Plain; 5] = [
    Plain("graph: K13\nblocks: C6", 13, 1, false, HEXAGON, "0 1 12 2 10 4"),
    Plain("graph: 2K7\nblocks: C3", 7, 2, false, TRIANGLE, "0 1 3\n0 3 1"),
    Plain("graph: K7*\nblocks: C3", 7, 1, true, TRIANGLE, "0 1 3\n0 3 1"),
    Plain("graph: K13\nblocks: K4", 13, 1, false, &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)], "0 1 3 9"),
    Plain("graph: K9\nblocks: 1-2 2-3 1-3 3-4", 9, 1, false, &[(0, 1), (1, 2), (0, 2), (2, 3)], "0 1 3 7"),
];

impl Plain {
    fn developed(&self) -> Blocks {
        let moved =
            |block: Vec<usize>| (0..self.1).map(move |step| block.iter().map(|v| (v + step) % self.1).collect());
        blocks_of(self.5).into_iter().flat_map(moved).collect()
    }

    fn holds(&self, blocks: &Blocks) -> bool {
        let Self(_, order, times, is_directed, edges, _) = *self;
        let mut uses = BTreeMap::new();
        for (u, v) in blocks.iter().flat_map(|block| edges.iter().map(|&(i, j)| (block[i], block[j]))) {
            *uses.entry(if is_directed || u < v { (u, v) } else { (v, u) }).or_insert(0) += 1;
        }
        let pairs = (0..order).flat_map(|u| (0..order).map(move |v| (u, v)));
        let wanted = pairs.filter(|(u, v)| u < v || is_directed && u != v).map(|pair| (pair, times)).collect();
        uses == wanted && blocks.iter().all(|block| BTreeSet::from_iter(block).len() == block.len())
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_checker_agrees_with_a_plain_statement(which in 0..PLAIN.len(), slips in slips()) {
        let plain = &PLAIN[which];
        prop_assert!(plain.holds(&plain.developed()));
        let blocks = slipped(plain.developed(), slips);
        let verdict = Decomposition::check(&Claim::parse(plain.0).unwrap(), &text_of(&blocks));
        prop_assert_eq!(verdict.is_ok(), plain.holds(&blocks));
    }

    #[test]
    fn the_two_checkers_agree_on_five_cycles(seed in 0..20u64, slips in slips()) {
        let text = c5cert::solve(Triple::new(5, 5, 5).unwrap(), Method::Climb, seed).unwrap().to_text();
        let number = |label: &str| 5 * usize::from(label.as_bytes()[0] - b'A') + label[1..].parse::<usize>().unwrap();
        let blocks = slipped(text.lines().map(|line| line.split(' ').map(number).collect()).collect(), slips);
        let label = |&v: &usize| format!("{}{}", ["A", "B", "C"][v / 5], v % 5);
        let labelled: String = blocks.iter().map(|block| block.iter().map(label).collect::<Vec<_>>().join(" ") + "\n").collect();
        // Given edge by edge, the graph goes to the general checker.
        let edges = (0..15).flat_map(|u| (u / 5 * 5 + 5..15).map(move |v| format!(" {u}-{v}")));
        let claim = Claim::parse(&format!("graph: edges{}\nblocks: C5", edges.collect::<String>())).unwrap();
        prop_assert_eq!(Decomposition::check(&claim, &text_of(&blocks)).is_ok(), Certificate::parse(&labelled).is_ok());
    }

    #[test]
    fn the_canonical_text_ignores_how_cycles_are_written(slips in prop::collection::vec((4..7u8, any::<[Index; 4]>()), 0..40)) {
        let (claim, blocks) = (Claim::parse(PLAIN[0].0).unwrap(), PLAIN[0].developed());
        let canonical = |blocks: &Blocks| Decomposition::check(&claim, &text_of(blocks)).unwrap().to_text();
        prop_assert_eq!(canonical(&slipped(blocks.clone(), slips)), canonical(&blocks));
    }
}

#[test]
fn every_kind_holds_is_canonical_and_fails_without_its_last_line() {
    for (name, bytes) in kinds() {
        let (folder, text) = (Folder::new().with("whole.txt", &bytes), String::from_utf8(bytes).unwrap());
        folder.ok("verify whole.txt").says("VERIFIED: ");
        assert_eq!(folder.ok("canon whole.txt").out, text, "{name}");
        folder.write("developed.txt", folder.ok("canon --develop whole.txt").out);
        let blocks = |file: &str| folder.ok(&format!("verify --json {file}")).json()["files"][0]["blocks"].clone();
        assert_eq!(blocks("developed.txt"), blocks("whole.txt"), "{name}");
        folder.write("cut.txt", text.trim_end().rsplit_once('\n').unwrap().0);
        folder.run("verify cut.txt").exits(1).never_says("VERIFIED");
    }
}

#[test]
fn base_blocks_are_read_as_papers_and_programs_write_them() {
    let expected = "graph: K13\nblocks: C3\ngroup: mod 13\n\n0 1 4\n0 2 7\n";
    for (flags, text) in [
        ("", "0 1 4\n0 2 7\n"),
        ("", "{0,1,4}, {0,2,7}"),
        ("", "$\\{0,1,4\\}$, $\\{0,2,7\\}$."),
        ("", "Base blocks\nB_1 = (1, 2, 5)\nB_2 = (0, 2, 7)\n"),
        ("", "(0 1 4 0)(0 2 7 0)"),
        ("", "[[0,1,4],[0,2,7]]"),
        ("--field found", "n,found\r\n13,\"[[0,1,4],[0,2,7]]\"\r\n"),
        ("--field found", "{\"n\": 13, \"found\": [[0,1,4],[0,2,7]]}"),
        ("--field found", "sep=;\nMy search\nN;FOUND\n13;[[0,1,4],[0,2,7]]\n"),
        ("--each-line", "after 3 tries: [0,1,4] [0,2,7]\n"),
    ] {
        let folder = Folder::new().with("blocks.txt", text);
        let mut command = folder.command(&format!("canon blocks.txt --graph K13 --blocks C3 {flags}"));
        assert_eq!(Run::of(command.args(["--group", "mod 13"]), b"").exits(0).out.trim(), expected.trim(), "{text}");
    }
}

#[test]
fn a_refusal_says_what_to_mend() {
    for (text, reason) in [
        ("graph: K13\nblocks: C3\ngroup: mod 13\n\n0 1 4\n0 2 8\n0 1 3\n", "difference"),
        ("graph: K7\nblocks: C3\n\n0 1 3\n1 2 2\n", "d.txt:5: the block `1 2 2` has the vertex 2 twice"),
        ("graph: K6\nblocks: C3\n\n0 1 2\n", "no blocks can satisfy this claim"),
        (
            "graph: K3\nblocks: C3\n\nα β γ\n",
            "d.txt:4: `α β γ`: `α` is not a vertex label; labels are spelt with ASCII",
        ),
        // Two triangles that share a vertex are no hexagon.
        ("graph: edges a-b b-c c-a a-d d-e e-a\nblocks: C6\n\na b c a d e\n", "twice"),
        ("0 1 3\n1 2 4\n2 3 5\n3 4 6\n4 5 0\n5 6 1\n6 0 2\n", "--graph 'K7'"),
    ] {
        Folder::new().with("d.txt", text).run("verify d.txt").exits(1).says(reason).never_says("VERIFIED");
    }
    let folder = Folder::new().with("d.txt", "graph: K3\nblocks: C3\n\n0 1 2\n");
    assert_ne!(folder.run("verify d.txt --graph K5").never_says("VERIFIED").code, 0);
    // A later format may well hold a sound decomposition, so it is not called wrong.
    folder.write("later.txt", "format: 3\ngraph: K3\nblocks: C3\n\n0 1 2\n");
    folder.run("verify later.txt").exits(2).says("this file has format 3").never_says("VERIFIED");
    folder.write("huge.txt", "graph: K999999999\nblocks: C3\ngroup: mod 999999999\n\n0 1 3\n");
    folder.run("verify huge.txt").says("limit").never_says("VERIFIED");
}

#[test]
fn a_large_file_is_read_in_stretches_with_the_same_result_and_lines() {
    let folder = Folder::new();
    let text = folder.ok("solve --graph K801 --blocks C3").out;
    folder.write("large.txt", &text);
    assert!(text.len() > 1 << 20);
    for jobs in [1, 2, 5] {
        assert_eq!(folder.ok(&format!("canon large.txt -j {jobs}")).out, text);
    }
    folder.write("large.txt", text.clone() + "7 8 7\n");
    folder.run("verify large.txt -j 4").exits(1).says(&format!("large.txt:{}:", text.lines().count() + 1));
}
