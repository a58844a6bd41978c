//! `c5cert classes`

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::Serialize;
use serde_json::json;

use super::claim_flags::ReadingFlags;
use super::console;
use crate::check::Checked;
use crate::decomposition::isomorphism::{Signature, Symmetry, symmetry};
use crate::read::{self, Found, Options, Reading, store};
use crate::support::error::{Error, Result};
use crate::support::parallel;
use crate::support::wording::counted;

/// Sort decompositions into classes up to relabelling, and count their symmetries
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert classes certificates")]
pub struct Arguments {
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the classes as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Serialize)]
struct Class {
    automorphisms: String,
    members: Vec<Classified>,
}

#[derive(Serialize)]
struct Classified {
    path: String,
    line: Option<usize>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let options = arguments.reading.options()?;
    let spinner = console::spinner("searching for symmetries");
    let results = parallel::map(&store::find(&arguments.paths)?, |path| symmetries(path, &options));
    drop(spinner);
    let mut classes: IndexMap<Signature, Class, FxBuildHasher> = IndexMap::default();
    let outcome = Error::gather(results.into_iter().flatten().map(|result| {
        let (member, Symmetry { signature, automorphisms }) = result?;
        let class = classes
            .entry(signature)
            .or_insert_with(|| Class { automorphisms: automorphisms.to_string(), members: Vec::new() });
        class.members.push(member);
        Ok(())
    }));
    let classes: Vec<Class> = classes.into_values().collect();
    if arguments.json {
        console::json(&json!({ "classes": classes }))?;
    } else {
        for (number, class) in (1..).zip(&classes) {
            let members: Vec<String> =
                class.members.iter().map(|member| console::place(Path::new(&member.path), member.line)).collect();
            console::line(format!(
                "class {number}, with {}: {}",
                counted(&class.automorphisms, "automorphism"),
                members.join(", ")
            ))?;
        }
        let members = counted(classes.iter().map(|class| class.members.len()).sum::<usize>(), "decomposition");
        console::note(format!("{members} in {}", counted(classes.len(), "class")));
    }
    outcome.map(drop)
}

fn symmetries(path: &Path, options: &Options) -> Vec<Result<(Classified, Symmetry)>> {
    let contents = read::file(path, options);
    if let Some(kind) = contents.kind_without_blocks() {
        console::note(format!("{}: {kind}, which is in no class", path.display()));
        return Vec::new();
    }
    console::notes(contents.all_notes());
    let each = |&Found { line, ref result, .. }: &Found| {
        let found = match result.as_ref().map_err(Error::clone)? {
            Reading::General(checked) => symmetry(checked),
            Reading::FiveCycles(cycles) => {
                symmetry(&Checked::of_five_cycles(cycles.checked.triple(), cycles.checked.cycles()))
            }
        };
        let found = found.map_err(|error| line.into_iter().fold(error, Error::at).in_file(path))?;
        Ok((Classified { path: path.display().to_string(), line }, found))
    };
    parallel::map(&contents.into_found(), each)
}
