//! Any decomposition, against `sha256sum`, GAP's DESIGN package, nauty and Coq.

use std::fs::{self, File};
use std::process::Command;

use sha2::{Digest, Sha256};

use crate::measure::{Cost, Result, measure};
use crate::{BINARY, REPOSITORY, RUNS, build_from_nothing, c5cert, command, header, helper};

/// Only the check itself is timed, and not GAP's start or its reading of the file.
const GAP: &str = r#"LoadPackage("design");;
lines := SplitString(StringFile("bose.txt"), "\n");;
blocks := List(lines{[4..Length(lines)]}, line -> Set(SplitString(line, " "), label -> Int(label) + 1));;
start := Runtime();; lambdas := AllTDesignLambdas(BlockDesign(1755, blocks));;
if lambdas[3] = 1 then Print(Runtime() - start, "\n"); fi; QUIT;"#;
/// Traces, sparse nauty, and dense nauty with the invariants that suit triple systems. `-f` sets the points apart.
const NAUTY_MODES: [&str; 5] = ["-t", "-f -S", "-f -i6 -I1:2", "-f -i15 -I0:1", "-f -i15 -I0:2"];
const NAUTY_PATIENCE: &str = "10";

fn output(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?} ended with {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn row(work: &str, ours: Cost, peer: &str, theirs: Cost) {
    println!("| {work} | {ours} | {peer} | {theirs} | {:.3} |", ours.seconds / theirs.seconds);
}

fn table() {
    header(&["Work", "c5cert", "Against", "Its cost", "Share of its time"]);
}

pub fn against_peers() -> Result<()> {
    measure(&mut helper("bose bose.txt 1755")?)?;
    table();
    let hashing = Cost::median(RUNS, || measure(&mut command("sha256sum", "bose.txt")))?;
    let verify = c5cert("verify bose.txt", RUNS)?;
    row("`verify`", verify, "`sha256sum`", hashing);
    row("`canon`", c5cert("canon bose.txt", RUNS)?, "`sha256sum`", hashing);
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

/// Makes a folder of relabelled random systems, and a file of their incidence graphs beside it.
fn triple_systems(order: usize, systems: usize, copies: usize) -> Result<String> {
    let (folder, mut graphs) = (format!("order{order}"), String::new());
    fs::create_dir(&folder)?;
    for seed in 0..systems {
        let text = output(&mut command(BINARY, &format!("solve --graph K{order} --blocks C3 --seed {seed}")))?;
        for copy in 0..copies {
            let mut labels: Vec<usize> = (0..order).collect();
            labels.sort_by_key(|label| <[u8; 32]>::from(Sha256::digest(format!("{seed} {copy} {label}"))));
            let relabelled = |line: &str| {
                let block = line.split(' ').filter_map(|label| Some(labels[label.parse::<usize>().ok()?].to_string()));
                block.collect::<Vec<_>>().join(" ")
            };
            let blocks: Vec<String> = text.lines().skip(3).map(relabelled).collect();
            fs::write(
                format!("{folder}/{seed}-{copy}.txt"),
                format!("graph: K{order}\nblocks: C3\n\n{}\n", blocks.join("\n")),
            )?;
            graphs += &format!("n={} g {order}: {}.\n", order + blocks.len(), blocks.join(";"));
        }
    }
    fs::write("graphs.dre", graphs)?;
    measure(&mut command("nauty-dretog", &format!("-s graphs.dre {folder}.s6")))?;
    Ok(folder)
}

pub fn cycles() -> Result<()> {
    table();
    let sevens = c5cert("solve --graph K(497,701,1001) --blocks C7", 5)?;
    row(
        "7-cycles of K(497,701,1001)",
        sevens,
        "5-cycles of K(501,703,1003)",
        c5cert("solve 501 703 1003 --method climb", 5)?,
    );
    row(
        "7-cycles of K(1575,2219,3171)",
        c5cert("solve --graph K(1575,2219,3171) --blocks C7", 3)?,
        "a tenth of the edges",
        sevens,
    );
    Ok(())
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
