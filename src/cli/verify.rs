//! `c5cert verify`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::claim_flags::ReadingFlags;
use super::console;
use super::unaccounted::{Required, Unaccounted};
use super::verdict::Verdict;
use crate::census::{MAX_BELOW, odd_length};
use crate::claim::orders::induction::Induction;
use crate::claim::{Claim, Triple};
use crate::read::{self, Contents, Found, Ingredients, Layout, Options, Reading, store};

use crate::support::error::{Error, ErrorKind, MAX_PROBLEMS, Problem, Result};
use crate::support::parallel;
use crate::support::wording::counted;

/// Check certificates, refutations and inductions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert verify blocks.txt --graph K13 --blocks K3 --group 'mod 13'")]
pub struct Arguments {
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take only 5-cycles in the published format
    #[arg(long, conflicts_with_all = ["graph", "blocks", "factors", "group", "field", "each_line", "arrangement"])]
    strict: bool,
    /// Also require every admissible triple with fewer than N edges, for 5-cycles or for the odd length in --blocks
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_BELOW)))]
    below: Option<u32>,
    /// Also require every member of the family that the flags state, as in --graph 'K{v}' --blocks K4 --for v=4..40
    #[arg(long = "for", value_name = "VALUES", conflicts_with_all = ["below", "strict", "field", "each_line", "arrangement"])]
    ranges: Vec<String>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
}

struct FileReport {
    path: PathBuf,
    line: Option<usize>,
    result: Result<Verdict>,
    notes: Vec<Problem>,
    /// It waits here until all the files are known.
    induction: Option<Induction>,
}

/// The most missing triples that are all named in messages.
const MAX_LISTED: usize = 1000;

#[derive(Serialize)]
struct Totals<M> {
    ok: bool,
    /// The first members of a family that have no file and fail no counting condition.
    unaccounted: Value,
    files: Value,
    missing: M,
    /// On what belongs to no one decomposition.
    notes: Vec<Problem>,
}

struct ListedInJson<I>(I);

impl<I: Iterator<Item = Triple> + Clone> Serialize for ListedInJson<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone().map(Triple::sizes))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let family =
        arguments.reading.family(&arguments.ranges)?.map(Required::new).transpose().map_err(Error::into_failure)?;
    let mut options = if family.is_some() { Options::default() } else { arguments.reading.options()? };
    let length = arguments.below.map_or(Ok(5), |_| odd_length(options.stated.shapes.as_ref()))?;
    if arguments.below.is_some() && options.stated.graph.is_none() {
        // There the flag says which census is meant, and a folder may hold other certificates too.
        options.stated.shapes = None;
    }
    let (results, notes) = verify_all(&options, arguments);
    console::notes(notes.iter().chain(results.iter().flat_map(|entry| &entry.notes)).cloned());
    let settled = results.iter().filter_map(|entry| entry.result.as_ref().ok()?.settles);
    let present: HashSet<Triple> = settled.filter(|&(_, own)| own == length).map(|(triple, _)| triple).collect();
    let required = Triple::admissible_below(arguments.below.unwrap_or(0), length);
    // There may be forty million, so they are listed anew whenever they are needed.
    let missing = || required.clone().filter(|triple| !present.contains(triple));
    let first_missing: Vec<Triple> = missing().take(MAX_LISTED + 1).collect();
    let unaccounted = family
        .as_ref()
        .map(|family| Unaccounted::of(family, results.iter().filter_map(|entry| entry.result.as_ref().ok())));
    let members = unaccounted.as_ref().map_or(&[][..], |found| &found.first);
    let is_complete = unaccounted.as_ref().is_none_or(|found| found.completeness().is_some());
    let valid = results.iter().filter(|entry| entry.result.is_ok()).count();

    if arguments.json {
        console::json(&Totals {
            ok: valid == results.len() && first_missing.is_empty() && is_complete,
            unaccounted: members.iter().map(Claim::to_json).collect(),
            files: results.iter().map(describe).collect(),
            missing: ListedInJson(missing()),
            notes,
        })?;
    } else {
        print(&results)?;
        if results.len() > 1 {
            let noun = if options.layout == Layout::Whole { "file" } else { "decomposition" };
            console::note(format!("{valid} of {} valid", counted(results.len(), noun)));
        }
        if let Some(line) = unaccounted.as_ref().and_then(Unaccounted::completeness) {
            console::line(line)?;
        }
        if let Some(below) = arguments.below
            && first_missing.is_empty()
        {
            console::line(format!(
                "COMPLETE: all {} with fewer than {below} edges",
                counted(required.clone().count(), "admissible triple")
            ))?;
        }
    }
    let gaps = missing().map(|triple| {
        Problem::new(format!(
            "missing: no valid certificate for {triple} ({})",
            Claim::tripartite(triple, length).file_name()
        ))
    });
    let gaps = Error::if_any(if first_missing.len() <= MAX_LISTED {
        gaps.collect()
    } else {
        gaps.take(MAX_PROBLEMS)
            .chain([Problem::new(format!("and {} more", missing().count() - MAX_PROBLEMS))])
            .collect()
    });
    Error::gather(
        results
            .into_iter()
            .map(|entry| entry.result.map(drop))
            .chain([gaps])
            .chain(unaccounted.map(Unaccounted::into_result)),
    )
    .map(drop)
}

fn verify_all(options: &Options, arguments: &Arguments) -> (Vec<FileReport>, Vec<Problem>) {
    let mut results = Vec::new();
    let mut notes = Vec::new();
    let mut paths = Vec::new();
    for path in &arguments.paths {
        match store::find(std::slice::from_ref(path)) {
            Ok(found) => {
                for (entries, passed_over) in parallel::map(&found, |path| verify(path, options, arguments)) {
                    results.extend(entries);
                    notes.extend(passed_over);
                }
                paths.extend(found);
            }
            Err(error) => {
                let path = path.clone();
                results.push(FileReport { path, line: None, result: Err(error), notes: Vec::new(), induction: None });
            }
        }
    }
    let mut ingredients = Ingredients::default();
    if results.iter().any(|report| report.induction.is_some()) {
        ingredients.add_files(&paths);
    }
    for report in &mut results {
        if let Some(induction) = report.induction.take() {
            let proved = ingredients.check(induction).map_err(|error| error.in_file(&report.path));
            report.result = proved.map(Verdict::of_induction);
        }
    }
    (results, notes)
}

/// The decompositions of a file, and notes on what was passed over.
fn verify(path: &Path, options: &Options, arguments: &Arguments) -> (Vec<FileReport>, Vec<Problem>) {
    let entry = |line, result, notes| FileReport { path: path.to_owned(), line, result, notes, induction: None };
    // The digest needs the cycles, and the verdict alone does not.
    if let Some(file) = read::large_published_file(path, options)
        && !arguments.json
        && let Some(singletons) = file.verify()
    {
        return (
            vec![entry(None, Ok(Verdict::of_five_cycles(file.triple, singletons, false)), Vec::new())],
            Vec::new(),
        );
    }
    let (found, mut notes) = match read::file(path, options) {
        Contents::Blocks { found, notes } => (found, notes),
        other if arguments.strict => (other.into_found(), Vec::new()),
        Contents::Refutation(refutation) => {
            return (vec![entry(None, Ok(Verdict::of_refutation(*refutation)), Vec::new())], Vec::new());
        }
        Contents::Induction(induction) => {
            let unchecked = entry(None, Err(Error::failed("this induction has not been checked")), Vec::new());
            return (vec![FileReport { induction: Some(*induction), ..unchecked }], Vec::new());
        }
    };
    let mut entries = Vec::new();
    for Found { line, mut result, notes: mut own } in found {
        if arguments.strict {
            result = result.and_then(published_only).map_err(|error| error.in_file(path));
        }
        if line.is_none() {
            own.append(&mut notes);
        }
        entries.push(entry(line, result.map(|reading| Verdict::of(reading, arguments.json)), own));
    }
    (entries, notes)
}

fn published_only(reading: Reading) -> Result<Reading> {
    match &reading {
        Reading::FiveCycles(cycles) => Error::if_any(cycles.deviations.refusals()).map(|()| reading),
        Reading::General(_) => Err(Error::invalid("not the published format: it has a header, or other labels")),
    }
}

fn print(results: &[FileReport]) -> Result<()> {
    for FileReport { path, line, result, .. } in results {
        let Ok(verdict @ Verdict { statement, remark, deviations, .. }) = result else { continue };
        let word = verdict.word();
        if let Some(note) = deviations.note() {
            console::note(note.in_file(path));
        }
        if results.len() == 1 {
            // For 5-cycles, standard output is exactly the published verifier's line.
            console::line(format!("{word}: {statement}"))?;
            if let Some(remark) = remark {
                console::note(remark);
            }
        } else {
            let remark = remark.as_ref().map_or(String::new(), |remark| format!(", {remark}"));
            console::line(format!("{word}: {statement}{remark}: {}", console::place(path, *line)))?;
        }
    }
    Ok(())
}

fn describe(entry: &FileReport) -> Value {
    let mut fields = Map::from_iter([("path".into(), entry.path.display().to_string().into())]);
    fields.extend(entry.line.map(|line| ("line".into(), line.into())));
    match &entry.result {
        Ok(verdict) => {
            fields.insert("status".into(), verdict.word().to_lowercase().into());
            fields.extend(verdict.fields.clone());
            let set_aside = entry.notes.iter().map(|note| note.message.clone());
            fields.insert("notes".into(), verdict.deviations.descriptions().into_iter().chain(set_aside).collect());
        }
        Err(error) => {
            let status = if error.kind() == ErrorKind::Invalid { "invalid" } else { "unreadable" };
            fields.extend([("status".into(), status.into()), ("errors".into(), json!(error.problems))]);
        }
    }
    fields.into()
}
