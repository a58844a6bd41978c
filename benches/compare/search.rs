//! The search for any decomposition: on lists of claims, against CP-SAT and GAP, and for all orders.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Cost, Result, measure, measure_with_status};
use crate::{BINARY, REPOSITORY, command, header, output};

const SECONDS: f64 = 30.0;
/// The order of the graph, that of a cyclic group which has a solution, and the block or the type of the factors.
const AGAINST_CP_SAT: [(u32, u32, &str); 6] = [
    (23, 11, "3,4,5,11"),
    (39, 19, "3,4,5,9,18"),
    (59, 29, "3,4,5,9,18,20"),
    (49, 49, "K4"),
    (41, 41, "K5"),
    (61, 61, "K5"),
];

fn solve(graph: &str, blocks: &str, factors: &str) -> Result<Cost> {
    let mut solve = command("timeout", &SECONDS.to_string());
    solve.args([BINARY, "solve", "--graph", graph]);
    for (flag, value) in
        [("--blocks", blocks), ("--factors", factors)].into_iter().filter(|(_, value)| !value.is_empty())
    {
        solve.args([flag, value]);
    }
    measure(&mut solve)
}

pub fn lists() -> Result<()> {
    for list in ["known", "open"] {
        header(&["Graph", "Blocks", "Factors", "Time and memory"]);
        let text = fs::read_to_string(Path::new(REPOSITORY).join(format!("benches/claims/{list}.tsv")))?;
        let (mut found, mut all) = (0, 0);
        for row in text.lines().skip(1) {
            let [graph, blocks, factors, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
                return Err(format!("`{row}` is no claim").into());
            };
            let cost = solve(graph, blocks, factors);
            (found, all) = (found + usize::from(cost.is_ok()), all + 1);
            let cost = cost.map_or("not found".to_owned(), |cost| cost.to_string());
            println!("| {graph} | {blocks:.40} | {factors} | {cost} |");
        }
        println!("\n{found} of the {all} claims in {list}.tsv were found.");
    }
    Ok(())
}

/// CP-SAT is told the group, and only its search is timed. c5cert is told nothing, and its whole run is timed.
pub fn against_cp_sat() -> Result<()> {
    header(&["Claim", "c5cert", "CP-SAT", "Times faster"]);
    let mut logarithms = 0.0;
    for (order, modulus, block) in AGAINST_CP_SAT {
        let (blocks, factors) = if block.starts_with('K') { (block, "") } else { ("", block) };
        let mut direct = command(BINARY, &format!("solve --graph K{order}"));
        direct.args(if factors.is_empty() { ["--blocks", blocks] } else { ["--factors", factors] });
        let ours = Cost::median(5, || measure(&mut direct))?;
        let mut python = Command::new("python3");
        python.arg(Path::new(REPOSITORY).join("benches/cp_sat.py"));
        let output = python.args([&order.to_string(), &modulus.to_string(), block, &SECONDS.to_string()]).output()?;
        let theirs: f64 =
            String::from_utf8(output.stdout)?.trim().parse().map_err(|_| "CP-SAT needs Python with ortools")?;
        println!("| K{order} into {block} | {ours} | {theirs:.2} s | {:.0} |", theirs / ours.seconds);
        logarithms += (theirs / ours.seconds).ln();
    }
    println!("\nThe geometric mean is {:.0}.", (logarithms / AGAINST_CP_SAT.len() as f64).exp());
    Ok(())
}

/// GAP's start is not timed. It is stopped after a minute.
pub fn against_gap() -> Result<()> {
    header(&["All classes of", "c5cert", "GAP's DESIGN", "Times faster"]);
    for (index, order, size, is_cyclic) in [
        (1, 25, 3, true),
        (1, 31, 3, true),
        (1, 9, 3, true),
        (1, 16, 4, true),
        (1, 25, 4, true),
        (1, 13, 3, false),
        (2, 10, 4, false),
        (3, 9, 4, false),
    ] {
        let group = format!(",requiredAutSubgroup:=Group(PermList(Concatenation([2..{order}],[1])))");
        let script = format!(
            r#"LoadPackage("design");; start := NanosecondsSinceEpoch();;
            all := BlockDesigns(rec(v:={order},blockSizes:=[{size}],tSubsetStructure:=rec(t:=2,lambdas:=[{index}]){}));;
            Print(Length(all), " ", NanosecondsSinceEpoch() - start, "\n");
            QUIT;"#,
            if is_cyclic { &group } else { "" }
        );
        fs::write("classify.g", script)?;
        let answer = output(command("timeout", "60 gap -q -b").stdin(fs::File::open("classify.g")?))?;
        let (classes, nanoseconds) = answer.trim().split_once(' ').ok_or("GAP needs its DESIGN package")?;
        let theirs = nanoseconds.parse::<f64>()? / 1e9;
        let graph = if index > 1 { format!("{index}K{order}") } else { format!("K{order}") };
        let ours = Cost::median(5, || {
            let folder = tempfile::tempdir()?;
            let mut solve = command(BINARY, &format!("solve --graph {graph} --blocks K{size} --all --out"));
            solve.arg(folder.path());
            if is_cyclic {
                solve.args(["--group", &format!("mod {order}")]);
            }
            // With no class, the status is 1 and the one file is a refutation.
            let (status, files) = if classes == "0" { (1, "1") } else { (0, classes) };
            let cost = measure_with_status(&mut solve, status)?;
            if fs::read_dir(folder.path())?.count().to_string() != files {
                return Err(format!("GAP has {classes} classes of {graph}").into());
            }
            Ok(cost)
        })?;
        let group = if is_cyclic { ", cyclic" } else { "" };
        println!("| {graph} into K{size}{group} | {ours} | {theirs:.2} s | {:.0} |", theirs / ours.seconds);
    }
    Ok(())
}

/// Theorems for all orders, on one core.
pub fn all_orders() -> Result<()> {
    header(&["Graphs with seven edges", "Complete theorems", "Time and memory"]);
    let mut graphs = String::new();
    for order in 5..=14 {
        graphs += &output(&mut command("nauty-geng", &format!("-q -d1 {order} 7:7")))?;
    }
    let mut total = Cost::default();
    let mut complete = 0;
    for (number, graph) in graphs.lines().enumerate() {
        let arguments = format!("census --jobs 1 --graph K{{n}} --blocks graph6:{graph} --for n=2.. --out all{number}");
        if let Ok(cost) = measure(&mut command(BINARY, &arguments)) {
            total = total.then(cost);
            complete += 1;
        }
    }
    println!("| {} | {complete} | {total} |", graphs.lines().count());
    Ok(())
}
