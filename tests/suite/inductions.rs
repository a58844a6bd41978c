//! Theorems for all orders: planning, checking, building and printing.

use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Folder, Run, changed, stride, trials, unzip};
use crate::tiny::Dice;

const DIAMOND: &str = "1-2 2-3 1-3 1-4 2-4";
const FLAGS: &str = "--graph 'K{n}' --blocks '1-2 2-3 1-3 1-4 2-4' --for n=4..";

fn run(folder: &Folder, arguments: &str) -> Run {
    folder.shell(&format!("$C5CERT {arguments}"))
}

fn proved(folder: &Folder, path: &str) -> Option<Value> {
    let all = folder.run(&format!("verify --json {path}")).json();
    all["files"].as_array().unwrap().iter().find(|file| file["status"] == "proved").cloned()
}

fn induction(folder: &Folder, path: &str) -> String {
    let name = folder.files(path).into_keys().find(|name| name.starts_with("induction")).unwrap();
    format!("{path}/{name}")
}

fn diamonds(path: &str) -> Folder {
    let folder = Folder::new();
    run(&folder, &format!("census {FLAGS} --out {path}")).exits(0);
    folder
}

#[test]
fn known_spectra_come_out_and_their_orders_are_built() {
    for (graph, blocks, modulus, residues, none, orders) in [
        ("K{n}", "K3", 6, json!([1, 3]), json!([]), [99, 127]),
        ("K{n}", "K4", 12, json!([1, 4]), json!([]), [100, 361]),
        ("2K{n}", "K3", 3, json!([0, 1]), json!([]), [48, 100]),
        ("K{n}", "C4", 8, json!([1]), json!([]), [9, 97]),
        ("K{n}", DIAMOND, 5, json!([0, 1]), json!([5]), [36, 200]),
        ("K{n}*", "C3", 3, json!([0, 1]), json!([6]), [22, 99]),
        ("K{n}*", "1>2 1>3 1>4", 3, json!([1]), json!([]), [4, 40]),
    ] {
        let folder = Folder::new();
        run(&folder, &format!("census --graph '{graph}' --blocks '{blocks}' --for n=1.. --out found")).exits(0);
        let theorem = proved(&folder, "found").unwrap();
        let stated = ["modulus", "residues", "none", "open"].map(|key| theorem[key].clone());
        assert_eq!(stated, [json!(modulus), residues, none, json!([])], "{blocks}");
        let text = folder.read(&induction(&folder, "found"));
        assert_eq!(folder.files("found").len(), 1 + text.split_whitespace().filter(|word| word.len() == 64).count());
        for order in orders {
            let claim = format!("--graph '{}' --blocks '{blocks}'", graph.replace("{n}", &order.to_string()));
            run(&folder, &format!("solve {claim} --using found | $C5CERT verify - {claim}")).exits(0).says("VERIFIED");
        }
    }
}

#[test]
fn a_theorem_needs_all_its_files_and_answers_for_each_order() {
    let folder = diamonds("found");
    run(&folder, &format!("verify found {FLAGS}")).exits(0).says("COMPLETE").says("n ≡ 0, 1 (mod 5) and n ≠ 5");
    run(&folder, &format!("verify found {FLAGS}300")).exits(0).says("COMPLETE");
    run(&folder, "verify found --graph 'K{n}' --blocks C5 --for n=5..").exits(1).says("no induction");
    let solve =
        |order: u32, blocks: &str| run(&folder, &format!("solve --graph K{order} --blocks '{blocks}' --using found"));
    solve(5, DIAMOND).exits(1);
    solve(7, DIAMOND).exits(1);
    solve(15, "C5").exits(2).says("none of these files");
    solve(101, "4-3 3-2 4-2 4-1 3-1").exits(0);
    for (name, bytes) in folder.files("found").into_iter().filter(|(name, _)| !name.starts_with("induction")) {
        folder.remove(&format!("found/{name}"));
        folder.run("verify found").exits(1).never_says("PROVED").says("has the digest");
        folder.write(&format!("found/{name}"), bytes);
    }
}

#[test]
fn other_families_with_no_end_are_refused() {
    for flags in [
        "--graph 'K{2*n}' --blocks K3 --for n=2..",
        "--graph 'K{n}-I' --blocks K3 --for n=2..",
        "--graph 'K{n}' --blocks 'C3 C4' --for n=2..",
        "--graph 'K{n}' --blocks 'C{n}' --for n=3..",
        "--graph 'K{n}' --blocks K3 --factors any --for n=3..",
        "--graph 'K{n}' --blocks K3 --for n=3,9..",
    ] {
        run(&Folder::new(), &format!("census {flags}")).exits(2).says("a range with no end");
    }
}

#[test]
fn a_graph_past_the_search_is_planned_on_the_spot() {
    run(&Folder::new(), "solve --graph K601 --blocks K4 | $C5CERT verify -").exits(0).says("30050 blocks");
}

/// Changes one number, or takes away one line.
fn mutated(text: &str, dice: &mut Dice) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let at = 5 + dice.below(lines.len() - 5);
    let line = lines[at].clone();
    let numbers: Vec<&str> =
        line.split([' ', '^']).filter(|word| word.len() < 5 && word.parse::<u32>().is_ok()).collect();
    if dice.below(6) == 0 {
        lines.remove(at);
    } else {
        let number = dice.pick(&numbers);
        let start = number.as_ptr() as usize - line.as_ptr() as usize;
        let old: usize = number.parse().unwrap();
        let new = dice.pick(&[0, 1, old + 1, old / 2, 2 * old, old + 5]);
        lines[at].replace_range(start..start + number.len(), &new.to_string());
        // The order must add up, or little else would be tested.
        if let Some((groups, rest)) =
            lines[at].clone().split_once(" from ").and_then(|(_, own)| own.split_once(" plus "))
        {
            let power = |word: &str| word.split('^').map(|part| part.parse::<usize>().unwrap_or(0)).product::<usize>();
            let order = groups.split(' ').chain(rest.split(' ').take(1)).map(power).sum::<usize>();
            lines.insert(at + 1, format!("order {order} from {groups} plus {rest}"));
            lines[at] = if dice.below(2) == 0 { line.clone() } else { String::new() };
        }
    }
    // The first step that gives an order is the one that runs.
    let (steps, others): (Vec<_>, Vec<_>) =
        lines.into_iter().enumerate().partition(|(_, line)| line.starts_with("order"));
    let (changed, same): (Vec<_>, Vec<_>) = steps.into_iter().partition(|(place, _)| *place == at + 1);
    [others, changed, same]
        .concat()
        .into_iter()
        .filter(|(place, line)| *place == 4 || !line.is_empty())
        .map(|(_, line)| line + "\n")
        .collect()
}

#[test]
fn an_altered_induction_is_refused_or_still_builds_designs() {
    let folder = diamonds("found");
    let path = induction(&folder, "found");
    let text = folder.read(&path);
    let mut dice = Dice(7);
    let mut accepted = 0;
    for _ in 0..trials(120) {
        let altered = mutated(&text, &mut dice);
        folder.write(&path, &altered);
        let Some(theorem) = proved(&folder, "found") else { continue };
        assert_eq!(theorem["none"], json!([5]), "{altered}");
        accepted += 1;
        let first = altered.lines().find_map(|line| line.strip_prefix("order ")).unwrap().split(' ').next().unwrap();
        for order in [0, 15, 30, 60].map(|more| first.parse::<usize>().unwrap() + more) {
            run(&folder, &format!("solve --graph K{order} --blocks '{DIAMOND}' --using found > /dev/null")).exits(0);
        }
    }
    assert!((5 / stride()..trials(60)).contains(&accepted), "{accepted}");
}

#[test]
fn each_condition_of_a_step_is_enforced() {
    let folder = Folder::new();
    for (graph, block) in [("K(2,2,2)", "K3"), ("K3", "K3"), ("K7", "K3")] {
        run(&folder, &format!("solve --graph '{graph}' --blocks {block} --out found")).exits(0);
    }
    let mut header = "induction: 1\ngraph: K{n}\nblocks: K3\nfor: n=3..\n\n".to_owned();
    for file in folder.ok("verify --json found").json()["files"].as_array().unwrap() {
        let parts = match file["vertices"].as_u64().unwrap() {
            6 => "2^3".to_owned(),
            order => format!("1^{order}"),
        };
        header += &format!("design {parts} is {}\n", file["digest"].as_str().unwrap());
    }
    for (lines, fault) in [
        ("order 9 from 1^3 | 1^3 | 1^3 plus 0", "no step gives order 13"),
        ("order 10 from 1^3 | 1^3 | 1^3 plus 0", "add up to 9"),
        ("order 7 from 1^3 | 1^3 | 1 plus 0", "different numbers of points"),
        ("order 24 from 1^6 | 1^6 | 1^6 | 1^6 plus 0", "no TD(4,6)"),
        ("order 13 from 1^3 | 1^3 | 2^2 3 plus 0", "no design of type 1^2 2"),
        ("order 15 from 1^5 | 1^5 | 1^5 plus 0", "needs order 5"),
        ("order 9 from 1^9 | 0^9 plus 0", "needs order 9"),
        ("order 15 from 2^2 | 2^2 | 2^2 plus 3", "no design of type 1^4 3"),
        ("order 9 from 1^3 | 1^3 | 1^3 plus 0 repeat 2 of 1 1 1", "may not be admissible"),
        ("order 3 from 1 | 1 | 1 plus 0 repeat 6 of 1 1 1", "may not be admissible"),
        ("order 9 from 1^3 | 1^3 | 1^3 plus 0 repeat 6 of 2 1 1", "no design of type 1^2 2"),
        ("order 9 from 1^3 | 1^3 | 1^3 | 0^3 plus 0 repeat 3 of 2 2 2 0", "2 may divide"),
        ("open 15\norder 9 from 1^3 | 1^3 | 1^3 plus 0 repeat 6 of 1 1 1", "meets the exception 15"),
        ("order 15 from 2^2 | 2^2 | 2^2 plus 3 repeat 3 of 2 2 2", "cannot grow"),
        ("none 13 by counting", "no counting condition fails"),
        ("colours 1 2 2\ninflate 2^3 by 3", "no proper colouring"),
        ("order 99999999999999999999 from 1^99999999999999999999 | 1 plus 0", "past the limit"),
        ("orders 9", "induction.txt:9: "),
    ] {
        folder.write("found/induction.txt", format!("{header}{lines}\n"));
        folder.run("verify found").never_says("PROVED").says(fault);
    }
}

#[test]
fn a_census_goes_on_from_what_it_has_and_loses_no_file() {
    let folder = diamonds("found");
    let before = folder.files("found");
    run(&folder, &format!("census {FLAGS} --out found --budget 1")).exits(0);
    assert_eq!(folder.files("found"), before);
    run(&folder, &format!("census {FLAGS} --out empty --budget 1")).exits(2).says("no induction was found");
    let path = induction(&folder, "found");
    folder.write(&path, "my notes");
    run(&folder, &format!("census {FLAGS} --out found")).exits(0).says("is kept as");
    assert!(folder.files("found").values().any(|bytes| bytes == b"my notes"));
}

fn project() -> Folder {
    let family =
        format!("[[family]]\nname = \"diamond\"\ngraph = \"K{{n}}\"\nblocks = \"{DIAMOND}\"\nfor = [\"n=4..\"]\n");
    diamonds("certificates").with("c5cert.toml", family)
}

#[test]
fn a_project_prints_the_theorem_and_its_proof_and_the_audit_checks_them() {
    let folder = project();
    folder.ok("build --no-pdf");
    let theorem = folder.read("paper/generated/diamond-spectrum.tex");
    assert!(
        theorem.contains("For $n\\ge 4$,") && theorem.contains("$n\\equiv 0,1\\pmod{5}$ and $n\\ne 5$."),
        "{theorem}"
    );
    assert!(folder.read("dist/site/index.html").contains("Call an order <em>good</em> if it is"));
    run(&folder, "audit dist/deposit/*.zip").exits(0).says("PASSED");
    let audit = "audit paper/generated/diamond-proof.tex --certificates certificates";
    folder.ok("audit paper/generated/paper.tex --certificates certificates");
    let proof = folder.read("paper/generated/diamond-proof.tex");
    for (old, new) in [("$3$ &", "$4$ &"), ("at least $k-1$", "at least $k-2$")] {
        folder.write("paper/generated/diamond-proof.tex", changed(&proof, old, new));
        folder.run(audit).never_says("PASSED").says("is not all as its induction gives it");
    }
    let settings = folder.read("c5cert.toml");
    folder.write("c5cert.toml", format!("{settings}cited = [{{ member = \"n=10\", exists = false, by = \"me\" }}]\n"));
    folder.run("build --no-pdf").exits(1).says("`cited` is wrong about n=10");
    folder.write("c5cert.toml", settings);
    folder.remove(&induction(&folder, "certificates"));
    folder.run("build --no-pdf").exits(1).says("no file is an induction");
}

#[test]
#[ignore = "needs Python"]
fn the_archives_checker_agrees_with_ours() {
    let folder = project();
    folder.ok("build --no-pdf");
    let archive = folder.files("dist/deposit").into_iter().find(|(name, _)| name.ends_with(".zip")).unwrap().1;
    for (name, bytes) in unzip(&archive) {
        folder.write(name.split_once('/').unwrap().1, bytes);
    }
    let path = induction(&folder, "data/inductions");
    let text = folder.read(&path);
    let mut dice = Dice(11);
    for round in 0..60 {
        folder.write(&path, if round == 0 { text.clone() } else { mutated(&text, &mut dice) });
        let mut python = Command::new("python3");
        python.args(["data/verify_induction.py", &path, "data/certificates", "data/refutations"]);
        let is_proved = python.current_dir(folder.path("")).output().unwrap().status.success();
        assert_eq!(
            is_proved,
            proved(&folder, "data/certificates data/refutations data/inductions").is_some(),
            "{}",
            folder.read(&path)
        );
        assert!(is_proved || round > 0);
    }
}

#[test]
#[ignore = "needs lean"]
fn lean_accepts_the_theorems_for_all_orders_and_no_altered_one() {
    let folder = Folder::new().with("c5cert.toml", "lean = true");
    let families = [
        "K{n} K3",
        "K{n} K4",
        "K{n} K4-e",
        "K{n} petersen",
        "K{n} K2",
        "2K{n} K3",
        "K{n}* C3",
        "K{n}* 1>2,1>3,2>3,3>4",
    ];
    for family in families {
        let (graph, blocks) = family.split_once(' ').unwrap();
        folder.ok(&format!("census --graph {graph} --blocks {blocks} --for n=2.. --out certificates"));
    }
    let file = folder.ok("render lean certificates").out;
    assert!(file.contains(
        "(n : Nat) (large : 4 ≤ n) :\n    (∃ blocks, Decomposes (complete n) [clique 4] blocks) ↔ n % 12 ∈ [1, 4] :="
    ));
    assert!(file.contains("(outside : n ∉ [6])") && file.contains("It says nothing of 6, which is refuted."));
    // Lean needs minutes to run out of heartbeats, as it would on K5 - e.
    assert_eq!(file.matches("set_option maxHeartbeats 0 in\n/--").count(), families.len());
    folder.write("All.lean", &file);
    let run = folder.shell("lean All.lean").exits(0).never_says("sorry").never_says("warning").never_says("ofReduce");
    assert_eq!(run.out.matches("all orders: ").count(), families.len());

    folder.ok("census --graph K{n} --blocks K3 --for n=2.. --out triples");
    let file = folder.ok("render lean triples").out;
    let (before, after) = file.split_once("def «").unwrap();
    let altered = [("[1, 3]", "[1, 3, 5]"), ("[1, 3]", "[1]"), ("least := 3", "least := 1")];
    let copies = altered.iter().enumerate().map(|(at, (old, new))| {
        let own = format!("def «{}", after.trim_end().strip_suffix("end Certificate").unwrap());
        format!("namespace Copy{at}\n{}\nend Copy{at}\n", own.replace(old, new))
    });
    folder.write("Wrong.lean", format!("{before}{}", copies.collect::<String>()));
    assert_eq!(folder.shell("lean Wrong.lean").exits(1).out.matches("sorryAx").count(), altered.len());
}

#[test]
fn the_audit_holds_a_lean_theorem_against_its_induction() {
    let folder = Folder::new();
    folder.ok("census --graph K{n} --blocks K3 --for n=2.. --out record");
    folder.write("record/All.lean", folder.ok("render lean record").out);
    folder.ok("audit record --verbose").says("the theorem for all orders on K{n} into K3");
    folder.edit("record/All.lean", "↔ n % 6 ∈ [1, 3]", "→ n % 6 ∈ [1, 3]");
    folder.run("audit record").exits(2).says("not the theorem that c5cert writes of any induction");
}
