//! Times whole processes side by side with a baseline verifier, and prints Markdown tables.
//!
//!     cargo bench -- --baseline path/to/verifier.py

mod commands;
mod designs;
#[path = "../../tests/suite/geometry.rs"]
mod geometry;
#[allow(dead_code)]
#[path = "../../tests/suite/harness.rs"]
mod harness;
mod helpers;
mod measure;
mod search;
mod writing;
#[allow(dead_code, unused_imports)]
#[path = "../../tests/suite/zenodo/mod.rs"]
mod zenodo;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use clap::{Parser, ValueEnum};

use helpers::Helper;
use measure::{Cost, Result, measure};

const BINARY: &str = env!("CARGO_BIN_EXE_c5cert");
const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");
const LARGE: &str = "501 703 1003";
const RUNS: usize = 15;

#[derive(Parser)]
struct Arguments {
    /// A Python verifier that takes one file [default: our independent verifier]
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// Another build of c5cert, to time beside this one in the part `commands`
    #[arg(long)]
    earlier: Option<PathBuf>,
    /// Run only these parts. `reading`, `designs`, `gap` and `orders` need nauty's tools and GAP's DESIGN under Debian's names;
    /// `cp-sat`, Python with ortools; `publishing`, lean and coqc; `writing`, latexmk and quarto
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    #[command(subcommand)]
    helper: Option<Helper>,
    /// `cargo bench` passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Baseline,
    Solvers,
    Commands,
    Memory,
    Census,
    Reading,
    Designs,
    Search,
    CpSat,
    Gap,
    Orders,
    Publishing,
    Writing,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if let Some(helper) = arguments.helper {
        return helper.run();
    }
    let baseline = fs::canonicalize(
        arguments.baseline.unwrap_or_else(|| Path::new(REPOSITORY).join("templates/verify_c5_tripartite.py")),
    )?;
    let earlier = arguments.earlier.map(fs::canonicalize).transpose()?;
    let scratch = tempfile::tempdir()?;
    env::set_current_dir(&scratch)?;
    for &part in Part::value_variants().iter().filter(|part| arguments.only.is_empty() || arguments.only.contains(part))
    {
        match part {
            Part::Baseline => against_baseline(&baseline)?,
            Part::Solvers => solvers()?,
            Part::Commands => commands::at_three_sizes(earlier.as_deref())?,
            Part::Memory => memory()?,
            Part::Census => census()?,
            Part::Reading => designs::reading()?,
            Part::Designs => designs::against_peers()?,
            Part::Search => search::lists()?,
            Part::CpSat => search::against_cp_sat()?,
            Part::Gap => search::against_gap()?,
            Part::Orders => search::all_orders()?,
            Part::Publishing => designs::publishing()?,
            Part::Writing => writing::against_peers()?,
        }
    }
    Ok(())
}

fn command(program: impl AsRef<Path>, arguments: &str) -> Command {
    let mut command = Command::new(program.as_ref());
    command.args(arguments.split(' '));
    command
}

fn helper(arguments: &str) -> Result<Command> {
    Ok(command(env::current_exe()?, arguments))
}

fn c5cert(arguments: &str, runs: usize) -> Result<Cost> {
    Cost::median(runs, || measure(&mut command(BINARY, arguments)))
}

/// Makes a shuffled certificate, and gives its name.
fn shuffled(sizes: &str) -> Result<String> {
    let name = format!("k{}_decomposition.txt", sizes.replace(' ', "_"));
    measure(&mut helper(&format!("shuffled {name} {sizes}"))?)?;
    Ok(name)
}

/// A project with the repository's certificates.
fn project(name: &str) -> Result<Vec<PathBuf>> {
    let folder = Path::new(name).join("certificates");
    measure(command(BINARY, "canon --out").arg(&folder).arg(Path::new(REPOSITORY).join("certificates")))?;
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}

fn build_from_nothing(project: &str, runs: usize) -> Result<Cost> {
    Cost::median(runs, || {
        for output in ["dist", "paper/generated"]
            .map(|folder| Path::new(project).join(folder))
            .iter()
            .filter(|path| path.exists())
        {
            fs::remove_dir_all(output)?;
        }
        c5cert(&format!("build {project} --no-pdf"), 1)
    })
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?} ended with {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

fn against_baseline(baseline: &Path) -> Result<()> {
    // A version manager's wrapper would add its own start-up to every run.
    let python = Command::new("python3").args(["-c", "import sys; print(sys.executable, end='')"]).output()?;
    let python = String::from_utf8(python.stdout)?;
    let check = |file: &Path| measure(Command::new(&python).arg(baseline).arg(file));
    let file = shuffled(LARGE)?;

    header(&["Work", "c5cert", "Baseline", "Times faster", "Share of its memory"]);
    let row = |work: &str, ours: Cost, theirs: Cost| {
        println!(
            "| {work} | {ours} | {theirs} | {:.0} | {:.2} |",
            theirs.seconds / ours.seconds,
            ours.mebibytes / theirs.mebibytes
        );
    };
    let theirs = Cost::median(3, || check(Path::new(&file)))?;
    let verify = c5cert(&format!("verify {file}"), RUNS)?;
    row("`verify`", verify, theirs);
    row("`canon`", c5cert(&format!("canon {file}"), RUNS)?, theirs);
    row("`solve --method climb`", c5cert(&format!("solve {LARGE} --method climb"), RUNS)?, theirs);

    let files = project("report")?;
    fs::create_dir("report/paper")?;
    for name in ["c5cert.toml", "paper/paper.md", "paper/references.bib"] {
        fs::copy(Path::new(REPOSITORY).join(name), Path::new("report").join(name))?;
    }
    let each_file =
        Cost::median(3, || files.iter().try_fold(Cost::default(), |total, file| Ok(total.then(check(file)?))))?;
    row(&format!("`build --no-pdf` of {}", files.len()), build_from_nothing("report", RUNS)?, each_file);

    header(&["Yardstick", "Time and memory", "`verify` takes"]);
    for (program, arguments) in [("sha256sum", file.clone()), ("wc", format!("-l {file}"))] {
        let cost = Cost::median(RUNS, || measure(&mut command(program, &arguments)))?;
        println!("| `{program}` | {cost} | {:.2} times as long |", verify.seconds / cost.seconds);
    }
    Ok(())
}

fn solvers() -> Result<()> {
    header(&["Triple", "Climb", "Our exact cover", "Dancing links (`exact-covers` crate)"]);
    for sizes in ["5 5 5", "6 10 10", "10 10 10", "11 17 21", "33 35 45"] {
        let [climb, exact] =
            ["climb", "exact-cover"].map(|method| c5cert(&format!("solve {sizes} --method {method}"), 3));
        let outside = measure(&mut helper(&format!("dancing-links {sizes}"))?);
        println!(
            "| {sizes} | {} | {} | {} |",
            climb?,
            exact?,
            outside.map_or_else(|error| error.to_string(), |cost| cost.to_string())
        );
    }
    Ok(())
}

fn memory() -> Result<()> {
    header(&["Work", "Time and memory"]);
    c5cert("census --below 20000 --ledger many.tsv --out many/certificates", 1)?;
    println!("| `build --no-pdf` of the 4,013 triples below 20,000 edges | {} |", build_from_nothing("many", 1)?);
    c5cert("solve 1845 2585 3693 --method construct --out one/certificates", 1)?;
    println!("| `build --no-pdf` of K(1845,2585,3693) | {} |", build_from_nothing("one", 1)?);
    println!(
        "| `solve --method construct` of K(5005,7005,9605), with 1.5 × 10⁸ edges | {} |",
        c5cert("solve 5005 7005 9605 --method construct --out huge", 1)?
    );
    println!("| `verify` of that | {} |", c5cert("verify huge", 1)?);
    Ok(())
}

fn census() -> Result<()> {
    header(&["Census", "Time and memory", "Core-seconds", "Share of the first"]);
    let mut first = None;
    for method in ["auto", "construct"] {
        let cost = c5cert(&format!("census --below 100000 --method {method} --ledger {method}.tsv"), 1)?;
        println!(
            "| `--method {method}` | {cost} | {:.0} | {:.2} |",
            cost.core_seconds,
            cost.seconds / *first.get_or_insert(cost.seconds)
        );
    }
    Ok(())
}
