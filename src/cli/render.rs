//! `c5cert render`

use std::path::PathBuf;

use super::console;
use crate::project::{Collection, Metadata};
use crate::render::{Fragment, Renderer, Subject};
use crate::support::error::{Error, Result};

/// Print a LaTeX fragment, or a Lean or Coq file, with no project needed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert render decompositions certificates --standalone > appendix.tex")]
pub struct Arguments {
    /// What to print
    what: What,
    /// Files, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Make LaTeX a whole document; a Lean or Coq file always is one
    #[arg(long)]
    standalone: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum What {
    /// The summary table of all the certificates
    Table,
    /// An appendix with all the certificates, in one piece
    Decompositions,
    /// The matrices of each, which say which block has each edge
    Matrices,
    /// The numbered blocks, base blocks or factors of each
    Blocks,
    /// The same as blocks
    Cycles,
    /// A Lean 4 file with a theorem for each certificate and induction, and a checker that is proved sound
    Lean,
    /// The same in Coq, for 5-cycles of K(r,s,t) only
    Coq,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let collection = Collection::load(&arguments.paths, None, &|_| {})?;
    for note in &collection.notes {
        console::note(note);
    }
    let metadata = Metadata::default();
    let all = Vec::from_iter(0..collection.entries.len());
    let renderer = Renderer::new(&Subject {
        metadata: &metadata,
        collection: &collection,
        appendices: &[],
        printed: &all,
        prints_as_written: false,
        shows_file_names: false,
        names: &[],
        families: &[],
        doi: None,
        root: None,
        paper: None,
    })?;
    let positions = 0..collection.entries.len();
    let fragments: Vec<Fragment> = match arguments.what {
        What::Coq => return console::write(renderer.coq(false)?.as_bytes()),
        What::Lean => return console::write(renderer.lean()?.as_bytes()),
        What::Table => vec![Fragment::Table],
        What::Decompositions => vec![Fragment::Decompositions],
        What::Matrices => {
            Error::gather(positions.map(|position| Fragment::matrices(position, &collection).map_err(Error::failed)))?
        }
        What::Blocks | What::Cycles => positions.map(Fragment::Blocks).collect(),
    };
    let latex: String = fragments.into_iter().map(|fragment| renderer.fragment(fragment)).collect::<Result<_>>()?;
    console::write(if arguments.standalone { renderer.standalone(&latex)? } else { latex }.as_bytes())
}
