//! Runs makeindex for each index, glossary or list of symbols, with the files and the style that TeX's own notes give.

use std::collections::BTreeMap;

use super::log::last_words;
use super::pass::Pass;
use super::products::Products;
use super::runner::{Runner, is_installed};
use crate::latex::read::syntax::group;
use crate::support::error::{Problem, Result};
use crate::support::files;

/// For packages that leave no note: the endings of makeindex's input and output, and its style; `*` is the job's name.
const CUSTOMARY: [(&str, &str, Option<&str>); 3] =
    [(".idx", ".ind", None), (".nlo", ".nls", Some("nomencl.ist")), (".glo", ".gls", Some("*.gst"))];
/// makeindex's options that name no file.
const SWITCHES: [&str; 6] = ["-c", "-g", "-l", "-L", "-r", "-T"];

#[derive(Default)]
struct IndexJob {
    output: String,
    style: Option<String>,
    switches: Vec<String>,
    /// The program that is asked for, if it is not makeindex.
    other_program: Option<String>,
}

/// Makes the indexes that are due.
pub fn make(runner: &Runner, pass: &Pass, products: &mut Products) -> Result<()> {
    for (input, index) in requested(runner, pass) {
        let entries = runner.read(&input);
        if entries.is_empty() || !files::stays_inside(&index.output) {
            continue;
        }
        let absent = (!is_installed("makeindex")).then(|| "makeindex, which is not installed".to_owned());
        if let Some(need) =
            index.other_program.map(|program| format!("{program}, which c5cert does not run")).or(absent)
        {
            let outcome = match runner.job.source(&index.output) {
                Some(_) => "your own copy is printed, and may be out of date",
                None => "it is missing from the PDF; make it yourself, and put it beside the manuscript",
            };
            let note = Problem::new(format!("{} needs {need}, so {outcome}", index.output));
            products.warnings.insert(index.output, vec![note]);
            continue;
        }
        let style = index.style.as_deref().unwrap_or_default();
        let request = [entries, style.to_owned(), runner.read(style), index.switches.concat()].concat();
        if !products.is_due(runner, &index.output, &request) {
            continue;
        }
        let source = format!("./{input}");
        let log = format!("{input}.ilg");
        let mut arguments = vec![&*source, "-o", &index.output, "-t", &log];
        arguments.extend(
            index.switches.iter().map(String::as_str).chain(index.style.iter().flat_map(|style| ["-s", style])),
        );
        products.logs.insert(log.clone());
        if !runner.run("makeindex", &arguments)? {
            let transcript = runner.transcript();
            let words = transcript.split("Usage:").next().unwrap_or_default();
            return Err(last_words(runner.job, "makeindex failed", words).into());
        }
        let default_style = format!("{}.mst", input.rsplit_once('.').map_or(&*input, |(stem, _)| stem));
        let style = index.style.filter(|style| !pass.recording.written.contains(style)).unwrap_or(default_style);
        products.was_made(runner, &index.output, &request, vec![style]);
        products.warnings.insert(index.output, warnings(&runner.read(&log), runner));
    }
    Ok(())
}

/// By their inputs. A package's own note overrules custom.
fn requested(runner: &Runner, pass: &Pass) -> BTreeMap<String, IndexJob> {
    let mut indexes = BTreeMap::new();
    for input in &pass.recording.written {
        let Some((stem, ending)) = input.rsplit_once('.') else { continue };
        if let Some((_, to, style)) = CUSTOMARY.iter().find(|(from, ..)| from[1..] == *ending) {
            let style = style.map(|style| style.replace('*', stem));
            indexes.insert(input.clone(), IndexJob { output: format!("{stem}{to}"), style, ..IndexJob::default() });
        } else if let Some(start) = ending.strip_suffix("dx")
            && runner.bytes(input).starts_with(b"\\indexentry")
        {
            // The index package pairs .adx with .and, and so on.
            indexes.insert(input.clone(), IndexJob { output: format!("{stem}.{start}nd"), ..IndexJob::default() });
        }
    }
    indexes.extend(of_glossaries(&runner.read_own("aux"), &runner.job.stem()));
    indexes.extend(pass.log.lines().filter_map(|line| of_imakeidx(line, &runner.job.stem())));
    indexes.retain(|input, _| pass.recording.written.contains(input));
    indexes
}

fn of_glossaries(notes: &str, stem: &str) -> Vec<(String, IndexJob)> {
    let calls = |command: &'static str| notes.lines().filter_map(move |line| line.strip_prefix(command));
    let setting = |command| calls(command).find_map(|mut rest| group(&mut rest));
    let Some(style) = setting("\\@istfilename").map(|style| style.replace('"', "")) else { return Vec::new() };
    let glossary = |mut rest: &str| {
        let [_, _, output, input] = [(); 4].map(|()| group(&mut rest).map(|ending| format!("{stem}.{ending}")));
        let index = IndexJob {
            output: output?,
            style: Some(style.clone()),
            switches: Vec::from_iter((setting("\\@glsorder") == Some("letter")).then(|| "-l".to_owned())),
            other_program: style.ends_with(".xdy").then(|| "xindy".to_owned()),
        };
        Some((input?, index))
    };
    calls("\\@newglossary").filter_map(glossary).collect()
}

/// From the command that it would have run: "(imakeidx)  `makeindex -s letters.ist main.idx'".
fn of_imakeidx(line: &str, stem: &str) -> Option<(String, IndexJob)> {
    let command = line.strip_prefix("(imakeidx)")?.trim().strip_prefix('`')?.strip_suffix('\'')?;
    // The paper's name is one word, whatever spaces it has.
    let command = command.replace('"', "").replace(stem, &stem.replace(' ', "\0"));
    let words: Vec<String> = command.split_whitespace().map(|word| word.replace('\0', " ")).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let [program, options @ .., input] = &words[..] else { return None };
    let index = IndexJob {
        output: format!("{}.ind", input.strip_suffix(".idx")?),
        style: options.windows(2).find(|pair| pair[0] == "-s").map(|pair| pair[1].to_owned()),
        switches: options.iter().filter(|option| SWITCHES.contains(option)).map(|&option| option.to_owned()).collect(),
        other_program: (*program != "makeindex").then(|| (*program).to_owned()),
    };
    Some(((*input).to_owned(), index))
}

/// An entry that makeindex refuses is missing from the index. Its log gives the place, and the reason on the next line.
fn warnings(log: &str, runner: &Runner) -> Vec<Problem> {
    let lines: Vec<&str> = log.lines().collect();
    let warning = |pair: &[&str]| {
        let reason = pair[1].trim().strip_prefix("-- ")?;
        let (file, line) = pair[0].split_once(" = ")?.1.split_once(", line = ")?;
        let line: usize = line.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
        let entry =
            crate::support::wording::excerpt(runner.read(file).lines().nth(line.wrapping_sub(1)).unwrap_or(file));
        Some(Problem::new(format!("makeindex: `{entry}`: {reason}")))
    };
    lines.windows(2).filter_map(warning).collect()
}
