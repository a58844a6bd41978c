//! `c5cert build`

use std::path::{Path, PathBuf};

use super::console;
use crate::build::{self, Build, Changes, Tex};
use crate::bundle::PDF;
use crate::project::{DIST, GENERATED, Project, Purpose};
use crate::support::error::Result;
use crate::support::wording::{counted, listed};

/// Verify a project's certificates, and make its LaTeX, PDF, web edition and archives
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert build --no-pdf")]
pub struct Arguments {
    /// The project: a folder with certificates/ in it
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Write nothing, and fail if paper/generated/ is stale
    #[arg(long)]
    check: bool,
    /// Do not run TeX
    #[arg(long)]
    no_pdf: bool,
}

/// Loads a project, with its progress and its notes.
pub fn load(root: &Path, purpose: Purpose, scratch: Option<&Path>) -> Result<Project> {
    let bar = console::progress(0, "{pos}/{len} certificates verified");
    let project = Project::load(root, purpose, scratch, &|total| {
        bar.set_length(total as u64);
        bar.inc(1);
    })?;
    drop(bar);
    for note in &project.notes {
        console::note(note);
    }
    Ok(project)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scratch = (!arguments.check).then(|| arguments.dir.join(DIST));
    let project = load(&arguments.dir, Purpose::Build, scratch.as_deref())?;
    let entries = &project.collection.entries;
    let blocks: usize = entries.iter().map(|entry| entry.summary.blocks).sum();
    let edges: u64 = entries.iter().map(|entry| entry.summary.edges()).sum();
    let noun = if project.collection.has_others() { "blocks" } else { "cycles" };
    let verified = format!("Verified {} ({blocks} {noun}, {edges} edges)", counted(entries.len(), "certificate"));
    if arguments.check {
        let (files, notes) = build::check(&project)?;
        for note in notes.iter() {
            console::note(note);
        }
        return console::line(format!("{verified}\n{GENERATED}/ is up to date ({})", counted(files, "file")));
    }

    let spinner = console::spinner("rendering and bundling");
    let build =
        Build::make(&project, project.doi.as_deref(), if arguments.no_pdf { Tex::Skipped } else { Tex::Remembering })?;
    let Changes { written, unchanged, removed, notes } = build.write(&project.root)?;
    drop(spinner);
    for note in build.notes.iter().chain(&notes) {
        console::note(note);
    }

    console::line(verified)?;
    for family in &project.families {
        let cited = listed(family.citations().map(|citation| citation.member.clone()));
        if !cited.is_empty() {
            console::line(format!("Cited in the family `{}`, and not checked here: {cited}", family.name))?;
        }
    }
    let row = |path: &str, what: &str| console::line(format!("  {path:<22}{what}"));
    row(&format!("{GENERATED}/"), &format!("{} to \\input and commit", counted(build.generated.len(), "file")))?;
    for (name, what) in
        [(PDF, "the paper"), ("site/index.html", "the web edition"), ("arxiv.zip", "the sources for arXiv")]
    {
        if build.dist.contains_key(name) {
            row(&format!("{DIST}/{name}"), what)?;
        }
    }
    row(&format!("{DIST}/deposit/"), &build.deposit.keys().cloned().collect::<Vec<_>>().join(", "))?;
    if let Some(statement) = build.packing_statement() {
        console::line(statement)?;
    }
    console::line(format!("{} written, {unchanged} unchanged, {removed} removed", counted(written, "file")))?;
    build.tex_error.map_or(Ok(()), Err)
}
