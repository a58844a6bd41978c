//! A false REFUTED must be impossible.

use c5cert::{Claim, ErrorKind};

use crate::harness::{Folder, trials};
use crate::tiny::{Dice, Tiny};

const NONE: [&str; 8] = [
    "graph: K6-I\nfactors: 3,3",
    "graph: K9\nfactors: 4,5",
    "graph: K4*\nfactors: 4",
    "graph: K6*\nblocks: C3",
    "graph: 2K6\nfactors: 3,3",
    "graph: K(2^4)\nblocks: K4",
    "graph: K9\nblocks: 1-3 1-4 1-5 2-3 2-4 2-5",
    "graph: K14\nblocks: 1-3 1-4 1-5 2-3 2-4 2-5 3-4",
];

/// What `solve` saves for a header, if that is a refutation.
fn refuted(header: &str) -> Option<String> {
    let folder = Folder::new();
    let mut command = folder.command("solve --out saved");
    for (key, value) in header.lines().filter_map(|line| line.split_once(": ")) {
        command.arg(format!("--{key}={value}"));
    }
    let output = command.output().unwrap();
    let path = String::from_utf8(output.stdout).unwrap();
    (output.status.code() == Some(1) && !path.is_empty()).then(|| folder.read(path.trim()))
}

/// How many of some texts `verify` calls refuted, or with `python` the archive's checker.
fn accepted(texts: &[String], python: bool) -> usize {
    let folder = Folder::new()
        .with("verify_refutation.py", include_str!("../../templates/designs/verify_refutation.py"))
        .with("verify_decomposition.py", include_str!("../../templates/designs/verify_decomposition.py"));
    for (number, text) in texts.iter().enumerate() {
        folder.write(&format!("all/{number}.txt"), text);
    }
    let run = if python {
        folder.shell("python=$(python3 -c 'import sys; print(sys.executable)'); for file in all/*; do $python verify_refutation.py $file; done")
    } else {
        folder.run("verify all").never_says("panicked")
    };
    run.out.matches("REFUTED").count()
}

/// Tiny claims that brute force finds true, and refutations of those that it finds false.
fn tiny_claims(count: usize) -> (Vec<String>, Vec<String>) {
    let (mut dice, mut true_ones, mut refutations) = (Dice(33), Vec::new(), Vec::new());
    while refutations.len() < count {
        let tiny = Tiny::draw(&mut dice);
        let Ok(claim) = Claim::parse(&tiny.header()) else { continue };
        match tiny.search() {
            Some(Some(_)) => true_ones.push(claim.to_string()),
            Some(None) => {
                let error = c5cert::find(&claim, 0).err().unwrap_or_else(|| panic!("{claim} was found"));
                assert_eq!(error.kind(), ErrorKind::Invalid, "{claim}{error}");
                refutations
                    .extend(error.to_string().starts_with("there is no").then(|| refuted(&tiny.header()).unwrap()));
            }
            None => {}
        }
    }
    (true_ones, refutations)
}

/// The text without each of its first cases in turn, with what is nested in it.
fn without_a_case(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().collect();
    let without = |start: usize| {
        let (mut depth, mut end) = (0, start);
        while depth > 0 || end == start {
            end += 1;
            depth += i32::from(lines[end].starts_with("edge")) - i32::from(lines[end] == "end");
        }
        [&lines[..start], &lines[end + 1..]].concat().join("\n")
    };
    (0..lines.len()).filter(|&at| lines[at].starts_with("case")).take(4).map(without).collect()
}

fn holds_against_brute_force(python: bool, count: usize) {
    let (true_ones, refutations) = tiny_claims(count);
    assert_eq!(accepted(&refutations, python), refutations.len());
    let mut forged: Vec<String> = refutations.iter().flat_map(|text| without_a_case(text)).collect();
    assert!(forged.len() > count / 4);
    // Each argument under true claims about the same graph, and each count of roles.
    for (position, header) in true_ones.iter().enumerate().take(4 * count) {
        let alike = refutations.iter().filter(|text| text.lines().next() == header.lines().next()).take(3);
        forged.extend(alike.map(|text| format!("{header}exists: no{}", text.split_once("exists: no").unwrap().1)));
        forged.push(format!("{header}exists: no\n\nroles {}\n", 1 + position % 3));
    }
    assert_eq!(accepted(&forged, python), 0);
}

#[test]
fn refutes_just_what_brute_force_does_and_takes_no_forgery() {
    holds_against_brute_force(false, trials(60));
}

#[test]
#[ignore = "needs python3"]
fn the_archives_checker_agrees() {
    holds_against_brute_force(true, 40);
    assert_eq!(accepted(&NONE.map(|header| refuted(header).unwrap()), true), NONE.len());
}

#[test]
fn known_exceptions_are_refuted_and_a_spoilt_argument_is_not() {
    let texts = NONE.map(|header| refuted(header).expect(header));
    assert_eq!(accepted(&texts, false), NONE.len());
    let text = &texts[1];
    let lines: Vec<&str> = text.lines().collect();
    let mut spoilt: Vec<String> = (4..lines.len()).step_by(7).map(|end| lines[..end].join("\n")).collect();
    spoilt.extend(without_a_case(text));
    spoilt.extend([format!("{text}end\n"), text.replace("4,5", "3,6"), text.replace("exists", "group: mod 9\nexists")]);
    spoilt.extend([
        text.replace("symmetry 0 ", "symmetry 1 "),
        text.replace("K9", "K999"),
        text.replace("edge 0", "edge 99"),
    ]);
    assert_eq!(accepted(&spoilt, false), 0);
    let folder = Folder::new().with("cut.txt", lines[..20].join("\n")).with("whole.txt", text);
    folder.run("verify cut.txt").exits(1).says("cut.txt:20").says("stops before its end");
    assert_eq!(folder.ok("verify whole.txt --json").json()["files"][0]["status"], "refuted");
    folder.run("verify whole.txt --graph K11").exits(1).never_says("REFUTED");
}
