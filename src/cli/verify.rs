//! `c5cert verify`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::console;
use crate::census::MAX_BELOW;
use crate::support::error::{Error, ErrorKind, MAX_PROBLEMS, Problem, Result};
use crate::support::wording::counted;
use crate::tripartite::read::{self, Deviations, Mode};
use crate::tripartite::{Certificate, Triple, store, tuple};

/// Check that certificates are decompositions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert verify certificates/k9_19_23_decomposition.txt")]
pub struct Arguments {
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take only the published format
    #[arg(long)]
    strict: bool,
    /// Also require every admissible triple with fewer than N edges
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_BELOW)))]
    below: Option<u32>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

/// What is kept of a valid file, so that memory does not grow with a batch.
struct Verified {
    triple: Triple,
    singletons: [u64; 3],
    deviations: Deviations,
    digest: Option<String>,
}

/// The most missing triples that are all named in messages.
const MAX_LISTED: usize = 1000;

#[derive(Serialize)]
struct Summary<M> {
    ok: bool,
    files: Value,
    missing: M,
}

struct Listed<I>(I);

impl<I: Iterator<Item = Triple> + Clone> Serialize for Listed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone().map(Triple::sizes))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut results: Vec<(PathBuf, Result<Verified>)> = Vec::new();
    for path in &arguments.paths {
        let verify = |path: &PathBuf| (path.clone(), verify(path, arguments));
        match store::find(std::slice::from_ref(path)).as_deref() {
            Ok(found) => results.par_extend(found.par_iter().map(verify)),
            Err(error) => results.push((path.clone(), Err(error.clone()))),
        }
    }
    let present: HashSet<Triple> =
        results.iter().filter_map(|(_, result)| Some(result.as_ref().ok()?.triple)).collect();
    let required = Triple::admissible_below(arguments.below.unwrap_or(0));
    // There may be forty million, so they are listed anew whenever they are needed.
    let missing = || required.clone().filter(|triple| !present.contains(triple));
    let first_missing: Vec<Triple> = missing().take(MAX_LISTED + 1).collect();
    let valid = results.iter().filter(|(_, result)| result.is_ok()).count();

    if arguments.json {
        console::json(&Summary {
            ok: valid == results.len() && first_missing.is_empty(),
            files: results.iter().map(|(path, result)| describe(path, result)).collect(),
            missing: Listed(missing()),
        })?;
    } else {
        print(&results)?;
        if results.len() > 1 {
            console::note(format!("{valid} of {} valid", counted(results.len(), "file")));
        }
        if let (Some(below), true) = (arguments.below, first_missing.is_empty()) {
            console::line(format!(
                "COMPLETE: all {} with fewer than {below} edges",
                counted(required.clone().count(), "admissible triple")
            ))?;
        }
    }
    let gaps = missing()
        .map(|triple| Problem::new(format!("missing: no valid certificate for {triple} ({})", triple.file_name())));
    let gaps = Error::if_any(if first_missing.len() <= MAX_LISTED {
        gaps.collect()
    } else {
        gaps.take(MAX_PROBLEMS)
            .chain([Problem::new(format!("and {} more", missing().count() - MAX_PROBLEMS))])
            .collect()
    });
    Error::gather(results.into_iter().map(|(_, result)| result.map(drop)).chain([gaps])).map(drop)
}

fn verify(path: &Path, arguments: &Arguments) -> Result<Verified> {
    // The digest needs the cycles, and the verdict alone does not.
    if let Some(file) = read::ParallelFile::of(path).filter(|_| !arguments.json)
        && let Some(singletons) = file.verify()
    {
        return Ok(Verified { triple: file.triple, singletons, deviations: Deviations::default(), digest: None });
    }
    let reading = read::file(path, if arguments.strict { Mode::Strict } else { Mode::Tolerant })?;
    Ok(Verified {
        triple: reading.checked.triple(),
        singletons: reading.checked.singleton_counts(),
        deviations: reading.deviations,
        digest: arguments.json.then(|| Certificate::from(reading.checked).digest()),
    })
}

fn print(results: &[(PathBuf, Result<Verified>)]) -> Result<()> {
    for (path, verified) in results.iter().filter_map(|(path, result)| Some((path, result.as_ref().ok()?))) {
        if let Some(note) = verified.deviations.note() {
            console::note(note.in_file(path));
        }
        let ([r, s, t], edges) = (verified.triple.sizes(), verified.triple.edges());
        let verdict = format!("VERIFIED: K_{{{r},{s},{t}}}, {} cycles, {edges} edges", edges / 5);
        let singletons = format!("singleton counts {}", tuple(verified.singletons));
        if results.len() == 1 {
            // Standard output is exactly the published verifier's line.
            console::line(verdict)?;
            console::note(singletons);
        } else {
            console::line(format!("{verdict}, {singletons}: {}", path.display()))?;
        }
    }
    Ok(())
}

fn describe(path: &Path, result: &Result<Verified>) -> Value {
    let path = path.display().to_string();
    match result {
        Ok(verified) => json!({
            "path": path,
            "status": "verified",
            "triple": verified.triple.sizes(),
            "edges": verified.triple.edges() as u64,
            "cycles": verified.singletons.iter().sum::<u64>(),
            "singleton_counts": verified.singletons,
            "digest": verified.digest,
            "notes": verified.deviations.descriptions(),
        }),
        Err(error) => json!({
            "path": path,
            "status": if error.kind() == ErrorKind::Invalid { "invalid" } else { "unreadable" },
            "errors": error.problems,
        }),
    }
}
