//! The author's files under `paper/`, and which of them is the manuscript.

use std::fs;
use std::path::{Path, PathBuf};

use crate::encoding::{self, Legacy};
use crate::error::{Cannot, Error, Result};
use crate::files::{self, Tree};
use crate::latex;

pub const MANUSCRIPT: &str = "paper.md";
const QUARTO_MANUSCRIPT: &str = "paper.qmd";

/// Paths are from `paper/`.
pub enum Manuscript {
    None,
    Markdown(String),
    Latex(String),
}

pub struct Paper {
    pub folder: PathBuf,
    /// Everything but `generated/`, hidden files and litter. Text has LF for CRLF.
    pub sources: Tree,
    pub manuscript: Manuscript,
}

impl Paper {
    pub fn load(root: &Path, main: Option<&str>) -> Result<Self> {
        let folder = root.join("paper");
        let paths = if folder.exists() { files::walk(&folder)? } else { Vec::new() };
        let names: Vec<String> = paths.iter().map(|path| files::relative(path, &folder)).collect();
        let mut sources = Tree::new();
        for (path, name) in paths.iter().zip(&names).filter(|(_, name)| !name.starts_with("generated/")) {
            sources.insert(name.clone(), read_source(path)?);
        }
        let manuscript = match main {
            Some(main) => {
                chosen_manuscript(&sources, main).map_err(|error| error.in_file(root.join(super::SETTINGS_FILE)))?
            }
            None => find_manuscript(&sources).map_err(|error| error.in_file(&folder))?,
        };
        Ok(Self { folder, sources, manuscript })
    }

    /// Whether the author's LaTeX or Markdown names the fragments with this stem, other than as a certificate's file.
    pub fn inputs(&self, stem: &str) -> bool {
        let names_it = |bytes: &[u8]| encoding::guess(bytes).split(stem).skip(1).any(|after| !after.starts_with('_'));
        self.sources.iter().any(|(name, bytes)| {
            matches!(files::extension(name).as_str(), "tex" | "ltx" | "md" | "qmd") && names_it(bytes)
        })
    }

    /// A source as text, if there is one of that name.
    pub fn text(&self, name: &str) -> Option<Result<String>> {
        let bytes = self.sources.get(name)?;
        Some(encoding::read_from(&bytes[..], Legacy::Refuse).map_err(|error| error.in_file(self.folder.join(name))))
    }
}

pub fn read_source(path: &Path) -> Result<Vec<u8>> {
    Ok(encoding::with_lf(&fs::read(path).cannot("read", path)?).into_owned())
}

/// Whether a file could be chosen as the paper.
pub fn looks_like_manuscript(name: &str, bytes: &[u8]) -> bool {
    const PAPERWORK: [&str; 6] = ["readme", "licen", "change", "todo", "notes", "contributing"];
    let file = files::file_name(Path::new(name)).to_lowercase();
    match files::extension(name).as_str() {
        "tex" | "ltx" => latex::is_document(&encoding::read_from(bytes, Legacy::Guess).unwrap_or_default()),
        "md" | "qmd" | "rmd" | "markdown" => !PAPERWORK.iter().any(|start| file.starts_with(start)),
        _ => false,
    }
}

fn chosen_manuscript(sources: &Tree, main: &str) -> Result<Manuscript> {
    let name = [main.strip_prefix("paper/"), Some(main)].into_iter().flatten().find(|name| sources.contains_key(*name));
    match (name, files::extension(main).as_str()) {
        (Some(name), "md" | "qmd" | "rmd" | "markdown") => Ok(Manuscript::Markdown(name.to_owned())),
        (Some(name), "tex" | "ltx") => Ok(Manuscript::Latex(name.to_owned())),
        _ => Err(Error::invalid(format!("main `{main}` is not a .tex or .md file under paper/"))),
    }
}

fn find_manuscript(sources: &Tree) -> Result<Manuscript> {
    let documents = sources.iter().filter(|(name, bytes)| {
        *name == MANUSCRIPT
            || !name.contains('/') && files::extension(name) == "tex" && looks_like_manuscript(name, bytes)
    });
    match documents.map(|(name, _)| name.as_str()).collect::<Vec<_>>()[..] {
        [] if sources.contains_key(QUARTO_MANUSCRIPT) => chosen_manuscript(sources, QUARTO_MANUSCRIPT),
        [] => Ok(Manuscript::None),
        [only] => chosen_manuscript(sources, only),
        ref several => Err(Error::invalid(format!(
            "{} could each be the paper; choose in c5cert.toml, as in main = \"paper/{}\"",
            several.join(" and "),
            several[0]
        ))),
    }
}
