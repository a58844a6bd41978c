//! Any decomposition, against `sha256sum`, GAP's DESIGN package, nauty and Coq.

use std::fs::{self, File};
use std::process::Command;

use crate::geometry::{hall_plane, relabelled, steiner_45};
use crate::measure::{Cost, Result, measure};
use crate::{BINARY, REPOSITORY, RUNS, build_from_nothing, c5cert, command, header, helper, output};

/// Only the check itself is timed, and not GAP's start or its reading of the file.
const GAP: &str = r#"LoadPackage("design");;
lines := SplitString(StringFile("bose.txt"), "\n");;
blocks := List(lines{[4..Length(lines)]}, line -> Set(SplitString(line, " "), label -> Int(label) + 1));;
start := Runtime();; lambdas := AllTDesignLambdas(BlockDesign(1755, blocks));;
if lambdas[3] = 1 then Print(Runtime() - start, "\n"); fi; QUIT;"#;
/// Traces, sparse nauty, and dense nauty with the invariants that suit triple systems. `-f` sets the points apart.
const NAUTY_MODES: [&str; 5] = ["-t", "-f -S", "-f -i6 -I1:2", "-f -i15 -I0:1", "-f -i15 -I0:2"];
const NAUTY_PATIENCE: &str = "10";

fn row(work: &str, ours: Cost, peer: &str, theirs: Cost) {
    println!("| {work} | {ours} | {peer} | {theirs} | {:.3} |", ours.seconds / theirs.seconds);
}

fn table() {
    header(&["Work", "c5cert", "Against", "Its cost", "Share of its time"]);
}

pub fn reading() -> Result<()> {
    measure(&mut helper("bose bose.txt 1755")?)?;
    table();
    let hashing = Cost::median(RUNS, || measure(&mut command("sha256sum", "bose.txt")))?;
    let verify = c5cert("verify bose.txt", RUNS)?;
    row("`verify`", verify, "`sha256sum`", hashing);
    row("`canon`", c5cert("canon bose.txt", RUNS)?, "`sha256sum`", hashing);
    row("`verify` with commas and brackets", c5cert("verify bose.list", RUNS)?, "the plain file", verify);
    for (name, blocks, copies) in [
        ("the plane of order 9", hall_plane(3), 1),
        ("the plane of order 16", hall_plane(4), 1),
        ("S(2,5,45)", steiner_45(), 20),
    ] {
        let folder = format!("cliques{}", blocks.len());
        with_incidence_graphs(&folder, (0..copies).map(|seed| relabelled(&blocks, seed)).collect())?;
        let arguments = format!("-q -t {folder}.s6");
        let traces = Cost::median(5, || measure(&mut command("nauty-labelg", &arguments)))?;
        row(&format!("`classes` of {copies} of {name}"), c5cert(&format!("classes {folder}"), 5)?, "Traces", traces);
    }
    Ok(())
}

pub fn against_peers() -> Result<()> {
    measure(&mut helper("bose bose.txt 1755")?)?;
    table();
    let verify = c5cert("verify bose.txt", RUNS)?;
    fs::write("check.g", GAP)?;
    let milliseconds: f64 = output(&mut command("gap", "-q -b -o 8g check.g"))?.trim().parse()?;
    println!(
        "| `verify` | {verify} | GAP's DESIGN | {:.1} s | {:.4} |",
        milliseconds / 1000.0,
        1000.0 * verify.seconds / milliseconds
    );
    for (order, systems, copies) in [(15, 80, 10), (63, 20, 1)] {
        let folder = triple_systems(order, systems, copies)?;
        let nauty = |mode: &&'static str| {
            let options = mode.replace("-f", &format!("-f{}", "a".repeat(order)));
            let arguments = format!("{NAUTY_PATIENCE} nauty-labelg -q {options} {folder}.s6");
            let run = || measure(&mut command("timeout", &arguments));
            Some((
                *mode,
                run().and_then(|first| if first.seconds > 2.0 { Ok(first) } else { Cost::median(5, run) }).ok()?,
            ))
        };
        let best = NAUTY_MODES.iter().filter_map(nauty).min_by(|one, other| one.1.seconds.total_cmp(&other.1.seconds));
        let (mode, theirs) = best.ok_or("nauty-labelg failed in every mode")?;
        let work = format!("`classes` of {} of order {order}", systems * copies);
        row(&work, c5cert(&format!("classes {folder}"), 5)?, &format!("`labelg {mode}`"), theirs);
    }
    Ok(())
}

/// Makes a folder of relabelled random systems.
fn triple_systems(order: usize, systems: usize, copies: usize) -> Result<String> {
    let (folder, mut texts) = (format!("order{order}"), Vec::new());
    for seed in 0..systems {
        let text = output(&mut command(BINARY, &format!("solve --graph K{order} --blocks C3 --seed {seed}")))?;
        let blocks = c5cert::Decomposition::parse(&text)?.blocks();
        texts.extend((0..copies).map(|copy| relabelled(&blocks, copy as u64)));
    }
    with_incidence_graphs(&folder, texts)?;
    Ok(folder)
}

/// Saves certificates in a folder, and their incidence graphs in a file beside it. Gives their number of vertices.
fn with_incidence_graphs(folder: &str, texts: Vec<String>) -> Result<usize> {
    let (mut graphs, mut order) = (String::new(), 0);
    fs::create_dir(folder)?;
    for (number, text) in texts.iter().enumerate() {
        fs::write(format!("{folder}/{number}.txt"), text)?;
        let blocks: Vec<&str> = text.lines().skip(3).collect();
        order = c5cert::Decomposition::parse(text)?.labels().len();
        graphs += &format!("n={} g {order}: {}.\n", order + blocks.len(), blocks.join(";"));
    }
    fs::write("graphs.dre", graphs)?;
    measure(&mut command("nauty-dretog", &format!("-s graphs.dre {folder}.s6")))?;
    Ok(order)
}

pub fn publishing() -> Result<()> {
    let build = |count: usize| {
        let project = format!("many{count}");
        fs::create_dir_all(format!("{project}/certificates"))?;
        for seed in 0..count {
            let text = output(&mut command(BINARY, &format!("solve --graph K15 --blocks C3 --seed {seed}")))?;
            fs::write(format!("{project}/certificates/system{seed}.txt"), text)?;
        }
        build_from_nothing(&project, 3)
    };
    table();
    row("`build --no-pdf` of 10,000", build(10_000)?, "of 1,000", build(1_000)?);
    let check = |language: &str, program: &str, file: &str| {
        Command::new(BINARY)
            .args(["render", language, &format!("{REPOSITORY}/certificates")])
            .stdout(File::create(file)?)
            .status()?;
        measure(&mut command(program, file))
    };
    row("Lean on the 117", check("lean", "lean", "All.lean")?, "Coq", check("coq", "coqc", "all.v")?);
    Ok(())
}
