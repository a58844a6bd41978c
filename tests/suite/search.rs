//! `solve` for blocks and classes of any kind.

use c5cert::{Claim, ErrorKind};

use crate::harness::{Folder, trials};
use crate::tiny::{Dice, Tiny};

/// What `solve` prints for some flags, with `|` between them, once `verify` has accepted it.
fn solved(flags: &str) -> String {
    let quoted: Vec<String> = flags.split('|').map(|flag| format!("'{flag}'")).collect();
    let folder = Folder::new();
    folder.shell(&format!("$C5CERT solve --graph {} > found.txt", quoted.join(" "))).exits(0);
    folder.ok("verify found.txt").says("VERIFIED");
    folder.read("found.txt")
}

#[test]
fn finds_what_brute_force_finds_and_counting_denies_none_of_it() {
    let (mut dice, mut found) = (Dice(32), 0);
    while found < trials(400) as u64 {
        let tiny = Tiny::draw_any(&mut dice);
        let (Some(Some(_)), Ok(claim)) = (tiny.search(), Claim::parse(&tiny.header())) else { continue };
        if let Err(error) = c5cert::find(&claim, found) {
            // Under a permutation the search may choose other labels than those that will do.
            assert!(error.kind() == c5cert::ErrorKind::Failed && tiny.header().contains("group"), "{claim}{error}");
        }
        found += 1;
    }
}

#[test]
fn finds_every_kind_of_claim() {
    for flags in [
        "K7|--blocks|K3",
        "K9|--blocks|P4",
        "K10|--blocks|K3 K4",
        "K15|--blocks|K3|--factors|any",
        "K19|--factors|3,3,3,4,6",
        "K12*|--factors|4^3",
        "K24-I|--factors|5 x 3^8; 6 x 4^6",
        "K(2^4)|--blocks|K3|--factors|frame",
        "K(4^4)|--blocks|K3|--factors|frame 3^4",
        "K11-4e|--blocks|K3",
        "K8+5e|--blocks|K3",
        "C5[3]|--factors|5^3",
        "K13-K4|--blocks|K4",
        "Circ(13;1,3,4)|--blocks|K3",
        "2K7|--blocks|K4",
        "K7*|--blocks|1>2 2>3 1>3",
        "K20|--blocks|1-3 3-2 1-4 4-2 1-5 5-6 6-7 7-8 8-9 9-2",
        "K17|--factors|3,14",
    ] {
        solved(flags);
    }
}

#[test]
fn writes_the_group_as_a_person_would() {
    assert!(solved("K13|--blocks|K4").contains("group: mod 13\n"));
    assert!(solved("K25|--blocks|K4").contains("group: mod (5,5)\n"));
    assert!(!solved("K13|--blocks|K4|--group|none").contains("group"));
    assert!(!solved("K15|--blocks|C3").contains("group"));
    assert!(solved("K13|--blocks|C3|--group|auto").contains("group: mod 13\n"));
    for (claim, group) in [
        ("K15|--blocks|K3|--factors|any", "mod 7"),
        ("K19|--blocks|K3", "mod 19; *7 mod 19"),
        ("K9|--blocks|K3|--factors|any", "mod (3,3)"),
        ("K7|--blocks|K3", "(a b c)(d e f)"),
        ("K(3^8)|--blocks|K4|--factors|any", "mod 21 with (a b c)"),
    ] {
        assert!(solved(&format!("{claim}|--group|{group}")).contains(&format!("group: {group}\n")));
    }
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let run = |seed: u32, jobs: u32| solved(&format!("K33|--factors|12 x 3^11; 4 x 11^3|--seed|{seed}|--jobs|{jobs}"));
    let first = run(1, 1);
    assert_eq!([run(1, 2), run(1, 7)], [first.clone(), first.clone()]);
    assert_ne!(run(2, 2), first);
}

#[test]
fn says_why_it_has_no_result() {
    let folder = Folder::new();
    folder
        .run("solve --graph K15* --factors 3^5 --group none --budget 2000000")
        .exits(2)
        .says("It tried")
        .says("--seed");
    folder.run("solve --graph K(1000,1000) --blocks P3").exits(2).says("limits of 500 vertices");
    folder.run("solve --graph K(6,6,6) --blocks K4").exits(1).says("3 parts");
    folder.run("info --graph K10 --blocks K3 --factors any").exits(1).says("FAILS");
    folder.run("info --graph K11-1e --blocks K3").exits(1).says("FAILS");
    folder.shell("$C5CERT info --graph K13 --blocks K4 --group 'mod 6'").exits(0).says("order 6");
    folder.shell("$C5CERT info --graph K13 --blocks K4 --group 'mod 11'").exits(0).says("must fix one of 13 blocks");
    let claim = Claim::parse("graph: K8\nblocks: K3").unwrap();
    assert_eq!(c5cert::find(&claim, 0).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn blocks_with_multiple_edges_are_found_or_refuted() {
    let folder = Folder::new();
    for (graph, blocks, code) in [("K6+I", "1-2 1-2 2-3", 1), ("2K4", "1-2 1-2 2-3", 0), ("3K3", "1-2 1-2 1-2", 0)] {
        folder.shell(&format!("$C5CERT solve --graph {graph} --blocks '{blocks}'")).exits(code);
    }
}
