//! Each command that works on certificates, and the library, on inputs of three sizes that are drawn afresh.

use std::path::Path;
use std::time::SystemTime;
use std::{env, fs};

use crate::measure::{Cost, Result, measure};
use crate::zenodo::{TOKEN, Zenodo};
use crate::{BINARY, command, header};

/// About so many edges.
const SIZES: [f64; 3] = [1_000.0, 150_000.0, 1_500_000.0];
const RUNS: usize = 5;

/// `TRIPLE` is an admissible triple, `K` a complete graph, `DIR` the folder of the inputs, and `SITE` a server on loopback.
const WORK: [(&str, &str); 20] = [
    ("`info`", "info --graph K --blocks K4"),
    ("`solve`, constructed 5-cycles", "solve TRIPLE"),
    ("`solve`, climbed 5-cycles", "solve TRIPLE --method climb --seed SEED"),
    ("`solve`, triples", "solve --graph K --blocks C3 --seed SEED"),
    ("`solve`, K4", "solve --graph K --blocks K4 --seed SEED"),
    ("`verify`, 5-cycles", "verify DIR/five/certificates"),
    ("`verify`, triples", "verify DIR/triples/certificates"),
    ("`canon`, 5-cycles", "canon DIR/five/certificates/found.txt"),
    ("`canon`, triples", "canon DIR/triples/certificates/found.txt"),
    ("`scale` by 3", "scale DIR/five/certificates/found.txt 3"),
    ("`classes`", "classes DIR/triples/certificates"),
    ("`render`", "render blocks DIR/triples/certificates"),
    ("`census`", "census --below BELOW"),
    ("`build --no-pdf`, 5-cycles", "build DIR/five --no-pdf"),
    ("`audit` of its archive", "audit DIR/five/dist/deposit"),
    ("`audit` of its appendix", "audit DIR/appendix.tex"),
    ("`build --no-pdf`, triples", "build DIR/triples --no-pdf"),
    ("`deposit --no-pdf`, to a stand-in", "deposit DIR/five --no-pdf --url SITE"),
    ("The library: read and digest", "read DIR/triples/certificates/found.txt"),
    ("The library: find", "find K SEED"),
];

/// Makes the inputs, and gives what each word of `WORK` stands for.
fn draw(edges: f64, seed: u64, site: &Zenodo) -> Result<[(&'static str, String); 6]> {
    let order = (2.0 * edges).sqrt() as u64 / 12 * 12 + 13;
    // Odd multiples of 5 are admissible.
    let least = (edges / 3.0).sqrt() as u64 / 10 * 10 + 5;
    let triple = format!("{least} {least} {}", least + 10 * (seed % 2));
    let folder = format!("edges{edges}");
    for (project, claim) in
        [("five", format!("{triple} --method climb")), ("triples", format!("--graph K{order} --blocks C3"))]
    {
        fs::create_dir_all(format!("{folder}/{project}/certificates"))?;
        fs::write(format!("{folder}/{project}/c5cert.toml"), "authors = ['A. Author']\nappendices = 'all'")?;
        let file = fs::File::create(format!("{folder}/{project}/certificates/found.txt"))?;
        command(BINARY, &format!("solve {claim} --seed {seed}")).stdout(file).status()?;
    }
    let appendix = fs::File::create(format!("{folder}/appendix.tex"))?;
    command(BINARY, &format!("render cycles {folder}/five/certificates --standalone")).stdout(appendix).status()?;
    // The edges of a census grow with about the power 2.5 of its bound.
    let below = (40.0 * edges.powf(0.4)) as u64;
    Ok([
        ("TRIPLE", triple),
        (" K ", format!(" K{order} ")),
        ("DIR", folder),
        ("SEED", seed.to_string()),
        ("BELOW", below.to_string()),
        ("SITE", site.url.clone()),
    ])
}

fn cost(program: &Path, arguments: &str) -> Result<Cost> {
    let run = || {
        if let ["build" | "deposit", project, ..] = arguments.split(' ').collect::<Vec<_>>()[..] {
            for made in ["dist", "paper", "c5cert-deposits.json"].map(|name| Path::new(project).join(name)) {
                if made.is_dir() {
                    fs::remove_dir_all(made)?;
                } else if made.exists() {
                    fs::remove_file(made)?;
                }
            }
        }
        measure(command(program, arguments).env("ZENODO_TOKEN", TOKEN))
    };
    let first = run()?;
    if first.seconds > 1.0 { Ok(first) } else { Cost::median(RUNS, run) }
}

pub fn at_three_sizes(earlier: Option<&Path>) -> Result<()> {
    let seed = SystemTime::UNIX_EPOCH.elapsed()?.as_secs() % 1_000_000;
    println!("\nThe seed is {seed}.");
    let site = Zenodo::start();
    let inputs = SIZES.iter().map(|&edges| draw(edges, seed, &site)).collect::<Result<Vec<_>>>()?;
    header(&["Work", "1,000 edges", "150,000", "1,500,000", "Last step", "Shares of the earlier build's times"]);
    for (work, pattern) in WORK {
        let is_library = work.starts_with("The library");
        let program = if is_library { env::current_exe()? } else { BINARY.into() };
        let mut costs = Vec::new();
        let mut shares = Vec::new();
        for words in &inputs {
            let arguments = words.iter().fold(pattern.to_owned(), |text, (word, value)| text.replace(word, value));
            // The earlier build goes first, so that the audits read what this one has built.
            let theirs = if is_library { None } else { earlier.map(|earlier| cost(earlier, &arguments)) };
            let ours = cost(&program, &arguments)?;
            match theirs {
                Some(Ok(theirs)) => shares.push(format!("{:.2}", ours.seconds / theirs.seconds)),
                Some(Err(_)) => shares.push("fails".to_owned()),
                None => {}
            }
            costs.push(ours);
        }
        let growth = costs[2].seconds / costs[1].seconds;
        println!("| {work} | {} | {} | {} | {growth:.1} | {} |", costs[0], costs[1], costs[2], shares.join(", "));
    }
    Ok(())
}
