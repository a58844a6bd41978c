//! The author's files under `paper/`, and which of them is the manuscript.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Cannot, Error, Result};
use crate::files::{self, Tree};
use crate::text::{self, Legacy, without_tex_comment};

pub const MANUSCRIPT: &str = "paper.md";

/// What TeX and editors leave behind.
const LEFTOVERS: [&str; 16] = [
    "aux",
    "bcf",
    "blg",
    "dvi",
    "fdb_latexmk",
    "fls",
    "lof",
    "log",
    "lot",
    "out",
    "toc",
    "xdv",
    "bak",
    "swp",
    "synctex",
    "nav",
];

/// Paths are from `paper/`.
pub enum Manuscript {
    None,
    Markdown(String),
    Latex(String),
}

pub struct Paper {
    pub folder: PathBuf,
    /// Everything but `generated/`, hidden files and what TeX made.
    pub sources: Tree,
    pub manuscript: Manuscript,
}

impl Paper {
    pub fn load(root: &Path, main: Option<&str>) -> Result<Self> {
        let folder = root.join("paper");
        let paths = if folder.exists() { files::walk(&folder)? } else { Vec::new() };
        let names: Vec<String> = paths.iter().map(|path| files::relative(path, &folder)).collect();
        let mut sources = Tree::new();
        for (path, name) in paths.iter().zip(&names).filter(|(_, name)| is_source(name, &names)) {
            sources.insert(name.clone(), fs::read(path).cannot("read", path)?);
        }
        let manuscript = match main {
            Some(main) => {
                chosen_manuscript(&sources, main).map_err(|error| error.in_file(root.join(super::SETTINGS_FILE)))?
            }
            None => find_manuscript(&sources).map_err(|error| error.in_file(&folder))?,
        };
        Ok(Self { folder, sources, manuscript })
    }

    /// A source as text, if there is one of that name.
    pub fn text(&self, name: &str) -> Option<Result<String>> {
        let bytes = self.sources.get(name)?;
        Some(text::read_from(&bytes[..], Legacy::Refuse).map_err(|error| error.in_file(self.folder.join(name))))
    }
}

fn is_source(name: &str, all: &[String]) -> bool {
    let has_twin = |ending: &str| all.iter().any(|other| Path::new(other) == Path::new(name).with_extension(ending));
    let is_made_by_tex = match files::extension(name).as_str() {
        // A figure may have its own .tex in a subfolder, and is still needed.
        "pdf" | "ps" => !name.contains('/') && (has_twin("tex") || has_twin("md")),
        "bbl" => all.iter().any(|other| files::extension(other) == "bib"),
        ending => LEFTOVERS.contains(&ending) || [".synctex.gz", ".run.xml", "~"].iter().any(|end| name.ends_with(end)),
    };
    !is_made_by_tex && !name.starts_with("generated/")
}

fn chosen_manuscript(sources: &Tree, main: &str) -> Result<Manuscript> {
    let name = [main.strip_prefix("paper/"), Some(main)].into_iter().flatten().find(|name| sources.contains_key(*name));
    match (name, files::extension(main).as_str()) {
        (Some(name), "md") => Ok(Manuscript::Markdown(name.to_owned())),
        (Some(name), "tex") => Ok(Manuscript::Latex(name.to_owned())),
        _ => Err(Error::invalid(format!("main `{main}` is not a .tex or .md file under paper/"))),
    }
}

fn find_manuscript(sources: &Tree) -> Result<Manuscript> {
    let is_document = |bytes: &[u8]| {
        let text = text::read_from(bytes, Legacy::Guess).unwrap_or_default();
        text.lines().map(without_tex_comment).any(|line| {
            line.contains("\\documentclass") && !line.contains("{standalone}") && !line.contains("{subfiles}")
        })
    };
    let documents = sources.iter().filter(|(name, bytes)| {
        *name == MANUSCRIPT || !name.contains('/') && files::extension(name) == "tex" && is_document(bytes)
    });
    match documents.map(|(name, _)| name.as_str()).collect::<Vec<_>>()[..] {
        [] => Ok(Manuscript::None),
        [only] => chosen_manuscript(sources, only),
        ref several => Err(Error::invalid(format!(
            "{} could each be the paper; choose in c5cert.toml, as in main = \"paper/{}\"",
            several.join(" and "),
            several[0]
        ))),
    }
}
