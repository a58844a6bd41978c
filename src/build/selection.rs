//! Chooses the paper's files that leave the machine, and says which stay behind.

use std::collections::BTreeSet;
use std::path::Path;

use super::GENERATED;
use super::source_list::{self, SourceList};
use super::typesetting::{SAVED_MAIN, Typesetting};
use crate::bundle::bag;
use crate::error::{Problem, Result};
use crate::files::{self, Tree};
use crate::latex::Engine;
use crate::markdown::Document;
use crate::project::{Manuscript, looks_like_manuscript};

const ARXIV_README: &str = "00README.json";
const NAMES_SHOWN: usize = 12;

/// Paths are from the project's root.
pub struct Selection {
    /// For the deposit.
    pub archived: Tree,
    /// What arXiv needs to make the PDF.
    pub typeset: Tree,
    /// What else goes to arXiv.
    pub ancillary: Tree,
    pub notes: Vec<Problem>,
}

impl Selection {
    pub fn new(typesetting: &Typesetting, document: &Document, list: Option<&SourceList>) -> Result<Self> {
        let project = typesetting.project;
        let mut notes: Vec<Problem> =
            typesetting.uses.arxiv_faults.iter().map(|fault| typesetting.placed(fault.clone())).collect();
        let (read, derived) = match list.and_then(|list| Some((list.current(typesetting)?, list.derived_files.clone())))
        {
            Some(recorded) => recorded,
            None => {
                notes.extend(scan_note(typesetting, list.is_some()));
                (typesetting.uses.files.clone(), Tree::new())
            }
        };

        let mut typeset: Tree = read.iter().map(|name| typesetting.for_tex(name)).chain(derived).collect();
        let readmes = ["paper", &typesetting.folder].map(|folder| format!("{folder}/{ARXIV_README}"));
        let readme = readmes.iter().rev().find_map(|name| typesetting.files.get(name));
        typeset.extend(readme.map(|bytes| (readmes[1].clone(), bytes.clone())));
        match typesetting.engine {
            Engine::Lua => {
                notes.push(Problem::new("arXiv has no LuaLaTeX, so it will not compile arxiv.zip unless XeLaTeX can"))
            }
            Engine::Xe if readme.is_none() => notes.push(Problem::new("on arXiv, choose xelatex as the compiler")),
            _ => {}
        }

        let saved_name = |name: &String| if typesetting.is_made(name) { SAVED_MAIN.to_owned() } else { name.clone() };
        let mut archived: Tree = read.iter().map(|name| (saved_name(name), typesetting.files[name].clone())).collect();
        archived
            .extend(document.sources.iter().map(|name| (format!("paper/{name}"), project.paper.sources[name].clone())));
        archived.extend(typesetting.included.clone());
        let mut ancillary = typesetting.included.clone();
        ancillary.retain(|name, _| !typeset.contains_key(name));

        let encoded = archived.keys().filter(|name| bag::encode_path(name) != **name || name.ends_with(' '));
        notes.extend(encoded.map(|name| {
            Problem::new("some BagIt tools misread this name; better rename it").in_file(project.root.join(name))
        }));
        let is_kept = |name: &str| {
            archived.contains_key(name)
                || typeset.contains_key(name)
                || Path::new(name).starts_with(GENERATED)
                || typesetting.is_made(name)
        };
        let left_out: Vec<&str> = typesetting.files.keys().map(String::as_str).filter(|name| !is_kept(name)).collect();
        notes.extend(left_out_note(&left_out, &archived));
        notes.extend(
            left_out.iter().filter(|name| looks_like_manuscript(name, &typesetting.files[**name])).take(3).map(
                |name| {
                    let paper = match &project.paper.manuscript {
                        Manuscript::None => "a default one".to_owned(),
                        Manuscript::Latex(main) | Manuscript::Markdown(main) => format!("paper/{main}"),
                    };
                    Problem::new(format!(
                    "looks like a manuscript, but the paper is {paper}; to use it, set main = \"{name}\" in c5cert.toml"
                ))
                .in_file(project.root.join(name))
                },
            ),
        );
        Ok(Self { archived, typeset, ancillary, notes })
    }
}

/// LaTeX that is all ours leaves a scan nothing to miss.
fn scan_note(typesetting: &Typesetting, has_list: bool) -> Option<Problem> {
    let is_authors = |name: &String| {
        !Path::new(name).starts_with(GENERATED)
            && !typesetting.is_made(name)
            && !matches!(files::extension(name).as_str(), "png" | "jpg" | "jpeg" | "pdf")
    };
    let state = if has_list { "was made from other sources" } else { "is missing" };
    typesetting.uses.files.iter().any(is_authors).then(|| {
        Problem::new(format!(
            "{GENERATED}/{} {state}, so the paper's files were found by a scan of its source; a build with TeX makes sure",
            source_list::FILE
        ))
    })
}

/// A folder of which nothing is archived is named as a whole.
fn left_out_note(left_out: &[&str], archived: &Tree) -> Option<Problem> {
    let is_unused = |folder: &&str| {
        *folder != "paper/"
            && archived.range((*folder).to_owned()..).next().is_none_or(|(name, _)| !name.starts_with(folder))
    };
    let shortest =
        |name: &str| name.match_indices('/').map(|(at, _)| &name[..=at]).find(is_unused).unwrap_or(name).to_owned();
    let names: BTreeSet<String> = left_out.iter().map(|name| shortest(name)).collect();
    let mut shown: Vec<String> =
        names.iter().take(NAMES_SHOWN).map(|name| name.replace(char::is_control, "?")).collect();
    shown.extend((names.len() > NAMES_SHOWN).then(|| format!("and {} more", names.len() - NAMES_SHOWN)));
    (!shown.is_empty()).then(|| {
        Problem::new(format!(
            "left out, since the paper does not use them (`include` in c5cert.toml keeps a file): {}",
            shown.join(", ")
        ))
    })
}
