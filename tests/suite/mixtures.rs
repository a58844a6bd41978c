//! Claims with several block graphs of one order, whose blocks have marks.

use std::collections::BTreeSet;

use c5cert::{Claim, Decomposition, ErrorKind};

use crate::harness::*;
use crate::tiny::Dice;

type Edge = (usize, usize);
type Edges = Vec<Edge>;

/// As it is typed, as a claim spells it, and its edges.
const GRAPHS: [(&str, &str, &[Edge]); 8] = [
    ("C3", "C3", &[(0, 1), (1, 2), (2, 0)]),
    ("P3", "P3", &[(0, 1), (1, 2)]),
    ("C4", "C4", &[(0, 1), (1, 2), (2, 3), (3, 0)]),
    ("P4", "P4", &[(0, 1), (1, 2), (2, 3)]),
    ("K4", "K4", &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]),
    ("S3", "(1-2 1-3 1-4)", &[(0, 1), (0, 2), (0, 3)]),
    ("paw", "(1-2 2-3 1-3 3-4)", &[(0, 1), (1, 2), (0, 2), (2, 3)]),
    ("(1-2 3-4)", "(1-2 3-4)", &[(0, 1), (2, 3)]),
];
const TYPED: &str =
    "graph: K6\nblocks: S3^2, K4, C3\n\n$K_{1,3}$:\n(4, 3, 2, 1)\n0 4 5\n(5, 1, 2, 3)\nK_4: {3,1,2,0}\n";

fn size(graph: usize) -> usize {
    1 + GRAPHS[graph].2.iter().map(|&(i, j)| i.max(j)).max().unwrap()
}

fn edges_of(graph: usize, block: &[usize]) -> Edges {
    GRAPHS[graph].2.iter().map(|&(i, j)| (block[i].min(block[j]), block[i].max(block[j]))).collect()
}

/// A graph edge by edge, and some of `GRAPHS`, each perhaps with a count.
struct Mixture {
    order: usize,
    edges: Edges,
    terms: Vec<(usize, Option<usize>)>,
}

impl Mixture {
    fn draw(dice: &mut Dice) -> Self {
        loop {
            let order = 4 + dice.below(3);
            let mut edges: Edges = (0..order).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
            edges.retain(|_| dice.below(5) > 0);
            edges.sort_unstable();
            let is_counted = dice.below(3) > 0;
            let graphs = dice.shuffled(GRAPHS.len()).into_iter().take(2 + dice.below(2));
            let terms: Vec<_> = graphs.map(|graph| (graph, is_counted.then(|| 1 + dice.below(3)))).collect();
            let total: usize = terms.iter().map(|&(graph, count)| count.unwrap_or(0) * GRAPHS[graph].2.len()).sum();
            let is_joined = |v: usize| edges.iter().any(|edge| edge.0 == v || edge.1 == v);
            if size(terms[0].0) == size(terms[1].0) && (0..order).all(is_joined) && [0, edges.len()].contains(&total) {
                return Self { order, edges, terms };
            }
        }
    }

    fn header(&self) -> String {
        let edges: String = self.edges.iter().map(|(u, v)| format!(" {u}-{v}")).collect();
        let term = |&(graph, count): &(usize, Option<usize>)| {
            format!(" {}{}", GRAPHS[graph].0, count.map_or(String::new(), |count| format!("^{count}")))
        };
        format!("graph: edges{edges}\nblocks:{}\n", self.terms.iter().map(term).collect::<String>())
    }

    fn has_counts(&self, graphs: &[usize]) -> bool {
        let found = |graph: usize| graphs.iter().filter(|&&own| own == graph).count();
        self.terms.iter().all(|&(graph, count)| count.is_none_or(|count| count == found(graph)))
    }

    fn holds(&self, blocks: &[(usize, Vec<usize>)]) -> bool {
        let mut used: Edges = blocks.iter().flat_map(|(graph, block)| edges_of(*graph, block)).collect();
        used.sort_unstable();
        used == self.edges && self.has_counts(&Vec::from_iter(blocks.iter().map(|(graph, _)| *graph)))
    }

    fn exists(&self) -> bool {
        let mut blocks = BTreeSet::new();
        for &(graph, _) in &self.terms {
            for code in 0..self.order.pow(size(graph) as u32) {
                let block = Vec::from_iter((0..size(graph)).map(|at| code / self.order.pow(at as u32) % self.order));
                let bit = |edge: &Edge| Some(1_u32 << self.edges.iter().position(|own| own == edge)?);
                if BTreeSet::from_iter(&block).len() == block.len() {
                    blocks.extend(
                        edges_of(graph, &block).iter().map(bit).sum::<Option<u32>>().map(|edges| (graph, edges)),
                    );
                }
            }
        }
        self.can_complete(&Vec::from_iter(blocks), (1 << self.edges.len()) - 1, &mut Vec::new())
    }

    /// Whether a set of edges can be decomposed, after some blocks with these graphs.
    fn can_complete(&self, blocks: &[(usize, u32)], left: u32, graphs: &mut Vec<usize>) -> bool {
        if left == 0 {
            return self.has_counts(graphs);
        }
        for &(graph, edges) in blocks.iter().filter(|(_, edges)| edges & !left == 0 && edges & left & !(left - 1) != 0)
        {
            graphs.push(graph);
            if self.can_complete(blocks, left - edges, graphs) {
                return true;
            }
            graphs.pop();
        }
        false
    }
}

fn blocks_of(found: &Decomposition) -> Vec<(usize, Vec<usize>)> {
    let graph = |name: &String| GRAPHS.iter().position(|graph| graph.1 == name).unwrap();
    found.block_graphs().iter().map(graph).zip(found.blocks()).collect()
}

fn typed(blocks: &[(usize, Vec<usize>)]) -> String {
    blocks.iter().map(|(graph, block)| format!("{}: {block:?}\n", GRAPHS[*graph].0)).collect()
}

#[test]
fn searches_refutations_and_verdicts_agree_with_brute_force() {
    let mut dice = Dice(5);
    let mut outcomes = [0; 3];
    for _ in 0..120 {
        let mixture = Mixture::draw(&mut dice);
        let header = mixture.header();
        let claim = Claim::parse(&header).unwrap();
        let exists = mixture.exists();
        let result = c5cert::find(&claim, 0);
        outcomes[usize::from(exists)] += 1;
        let Ok(found) = result else {
            assert!(!exists && result.unwrap_err().kind() == ErrorKind::Invalid, "{header}");
            continue;
        };
        let mut blocks = blocks_of(&found);
        assert!(exists && mixture.holds(&blocks), "{header}{blocks:?}");
        blocks.reverse();
        assert_eq!(Decomposition::check(&claim, &typed(&blocks)).unwrap().digest(), found.digest(), "{header}");
        assert_eq!(Decomposition::parse(&found.to_text()).unwrap().digest(), found.digest());

        // Two blocks exchange their marks, or one takes another's.
        let [one, other] = [(); 2].map(|()| dice.below(blocks.len()));
        if blocks[one].1.len() == blocks[other].1.len() {
            let graph = blocks[other].0;
            if dice.below(2) == 0 {
                blocks[other].0 = blocks[one].0;
            }
            blocks[one].0 = graph;
            assert_eq!(
                Decomposition::check(&claim, &typed(&blocks)).is_ok(),
                mixture.holds(&blocks),
                "{header}{blocks:?}"
            );
            outcomes[2] += usize::from(!mixture.holds(&blocks));
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn a_mark_holds_until_the_next_of_its_size_and_the_canonical_text_has_one_on_each_block() {
    let folder = Folder::new().with("typed.txt", TYPED);
    let canonical = "format: 2\ngraph: K6\nblocks: C3^1 (1-2 1-3 1-4)^2 K4^1\n\n\
        0 4 5\n(1-2 1-3 1-4): 4 1 2 3\n(1-2 1-3 1-4): 5 1 2 3\nK4: 0 1 2 3\n";
    assert_eq!(folder.ok("canon typed.txt").out, canonical);
    for (old, new, status, message) in [
        ("$K_{1,3}$:\n", "", 2, "typed.txt:4: this block may be (1-2 1-3 1-4) or K4"),
        ("K_4: ", "", 1, "the claim has K4^1, and the number of such blocks is 0"),
        ("K_4:", "C4:", 1, "typed.txt:8: `C4:` is none of the blocks"),
        ("(5, 1, 2, 3)\n", "(5, 1, 2, 3), ", 1, "typed.txt:7: the mark `K_4:` must begin a line"),
        ("(5, 1, 2, 3)", "(1, 5, 2, 3)", 1, "`(1-2 1-3 1-4): 1 5 2 3` on line 7"),
        ("K4, C3", "K4, C3, K3", 1, "C3 and K3 are the same graph"),
        ("K4, C3", "K4, K4", 1, "K4 stands twice"),
        ("K4, C3", "K4, C", 1, "stands alone"),
    ] {
        folder.write("typed.txt", changed(TYPED, old, new));
        folder.run("verify typed.txt").exits(status).says(message).never_says("VERIFIED");
    }
}

const SETTINGS: &str = "appendices = 'all'\nlean = true\n\n[[family]]\nname = 'pairs'\ngraph = 'K5'\n\
    blocks = 'C4^{a} paw^{2-a} P3'\nfor = ['a=0..2']\n";
const PAPER: &str = r"\documentclass{amsart}
\input{generated/preamble}
\begin{document}
\input{generated/pairs-spectrum}
\input{generated/table}
\input{generated/decompositions}
\end{document}
";

/// With groups, factors, arcs, a family, a refutation, and one graph in two spellings.
fn project() -> Folder {
    let folder = Folder::new().with("c5cert.toml", SETTINGS).with("paper/main.tex", PAPER);
    folder.write("certificates/typed.txt", TYPED);
    for (name, header) in [
        ("cyclic", "graph: K19\nblocks: C4^19 K4-e^19\ngroup: mod 19"),
        ("factors", "graph: K8\nblocks: C4^4 K4^2\nfactors: 3 x 4^2"),
        ("arcs", "graph: K4*\nblocks: C3^2 (1>2 2>3 1>3)^2"),
        ("respelt", "graph: K9\nblocks: (1-4 2-4 3-4)^2 bull^6"),
        ("packing", "graph: K7-1e\nblocks: C4^2 S3^4"),
    ] {
        match c5cert::find(&Claim::parse(header).unwrap(), 0) {
            Ok(found) => folder.write(&format!("certificates/{name}.txt"), found.to_text()),
            Err(error) => panic!("{header}: {error}"),
        }
    }
    for blocks in ["paw^2,P3", "C4^1,paw,P3", "C4^2,P3"] {
        assert!(folder.run(&format!("solve --graph K5 --blocks {blocks} --out certificates")).code < 2);
    }
    folder.run("solve --graph K4 --blocks P4^1,S3 --out certificates").exits(1);
    folder
}

#[test]
fn a_paper_names_each_blocks_graph_and_its_audit_reads_that_back() {
    let folder = project();
    folder.ok("build --no-pdf");
    let appendix = folder.read("paper/generated/decompositions.tex");
    assert!(appendix.contains("$K_{19}$ into $19(K_{4}-e),19C_{4}$") && appendix.contains("$(4,1,2,3)$~[$K_{1,3}$]"));
    assert!(folder.read("paper/generated/pairs-spectrum.tex").contains("$a$ copies of $C_{4}$, $2-a$ copies of $H_{"));
    folder.ok("audit dist/deposit").says("PASSED");
    folder.edit("paper/generated/decompositions.tex", "$(4,1,2,3)$~[$K_{1,3}$]", "$(4,1,2,3)$~[$K_{4}$]");
    folder.run("audit paper/main.tex --certificates certificates").exits(1);
}

#[test]
#[ignore = "needs pdflatex, python3 and lean"]
fn the_pdf_the_archives_verifiers_and_lean_agree() {
    let folder = project();
    folder.shell("$C5CERT build && $C5CERT audit dist/paper.pdf --certificates certificates").exits(0);
    let python = |script: &str, text: &str| {
        folder.write("one.txt", text);
        folder.shell(&format!("python3 dist/site/verify_{script}.py one.txt")).code
    };
    for (name, text) in folder.files("dist/site/certificates") {
        let text = String::from_utf8(text).unwrap();
        assert_eq!(python("decomposition", &text), 0, "{name}");
        for (old, new) in [("\nC4: ", "\nK4: "), ("\nC4: ", "\n"), ("\nC3: ", "\n(1>2 2>3 1>3): ")] {
            assert!(!text.contains(old) || python("decomposition", &text.replacen(old, new, 1)) != 0, "{name}");
        }
    }
    let mut refutations = folder.files("dist/site/refutations");
    refutations.retain(|name, _| name.ends_with(".txt"));
    assert!(!refutations.is_empty());
    for text in refutations.into_values().map(|text| String::from_utf8(text).unwrap()) {
        assert_eq!(python("refutation", &text), 0, "{text}");
    }
    let refutation = folder.read("certificates/no-k4-1-2-1-3-1-4-x1-p4x1.txt");
    assert_ne!(python("refutation", &refutation.replace("^1", "")), 0);

    let theorems = folder.ok("render lean certificates").out;
    folder.write("All.lean", &theorems);
    folder.shell("lean All.lean").exits(0).never_says("sorry").never_says("warning");
    folder.write("All.lean", changed(&theorems, ".count (cycle 4) = 19", ".count (cycle 4) = 38"));
    assert_ne!(folder.shell("lean All.lean").code, 0);
}
