//! Chooses the paper's files that leave the machine, and says which stay behind.

use std::collections::BTreeSet;

use super::source_list::ReadFiles;
use super::typesetting::{SAVED_MAIN, Typesetting};
use crate::bundle::bag;
use crate::latex::{Engine, STAND_IN};
use crate::markdown::Document;
use crate::project::{Manuscript, looks_like_manuscript};
use crate::support::encoding;
use crate::support::error::{Problem, Result};
use crate::support::files::{self, Tree};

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
    /// The author's files in the archive, as they are listed for the author to see.
    pub packed: Vec<String>,
    /// How many figures lost their metadata.
    pub figures: usize,
    pub notes: Vec<Problem>,
}

impl Selection {
    /// `cleaned` has the published copies that differ from the author's files.
    pub fn new(typesetting: &Typesetting, document: &Document, sources: &ReadFiles, cleaned: &Tree) -> Result<Self> {
        let project = typesetting.project;
        let mut notes: Vec<Problem> =
            typesetting.uses.arxiv_faults.iter().map(|fault| typesetting.placed(fault.clone())).collect();
        let ReadFiles { read, derived, .. } = sources;
        let job = typesetting.job();
        let files = &typesetting.files;
        let mut typeset: Tree =
            read.iter().map(|name| Ok((name.clone(), job.readable(name)?))).collect::<Result<_>>()?;
        typeset.extend(derived.clone());
        for (name, bytes) in &mut typeset {
            if let Some(copy) = cleaned.get(name) {
                bytes.clone_from(copy);
            }
        }
        let readmes = ["paper", &typesetting.folder].map(|folder| format!("{folder}/{ARXIV_README}"));
        let readme =
            readmes.iter().rev().find(|name| files.contains(name)).map(|name| files.with_lf(name)).transpose()?;
        notes.extend(
            drop_old_bibliographies(&mut typeset, readme.as_deref()).into_iter().map(|note| typesetting.placed(note)),
        );
        typeset.extend(readme.clone().map(|bytes| (readmes[1].clone(), bytes)));
        match typesetting.engine {
            Engine::Lua => {
                notes.push(Problem::new("arXiv has no LuaLaTeX, so it will not compile arxiv.zip unless XeLaTeX can"))
            }
            Engine::Xe if readme.is_none() => notes.push(Problem::new("on arXiv, choose xelatex as the compiler")),
            _ => {}
        }

        let saved_name = |name: &String| if typesetting.is_made(name) { SAVED_MAIN.to_owned() } else { name.clone() };
        let of_markdown = document.sources.iter().map(|name| format!("paper/{name}"));
        let mut archived = Tree::new();
        let mut figures = 0;
        for name in read.iter().cloned().chain(of_markdown).collect::<BTreeSet<String>>() {
            let published = files.published(&name)?;
            figures += usize::from(published != files.bytes(&name)?);
            let bytes = cleaned.get(&name).cloned().unwrap_or_else(|| encoding::with_lf(published).into_owned());
            archived.insert(saved_name(&name), bytes);
        }
        archived.extend(derived.clone().into_iter().filter(|(_, bytes)| bytes == STAND_IN));
        archived.extend(typesetting.included.clone());
        let mut ancillary = typesetting.included.clone();
        ancillary.retain(|name, _| !typeset.contains_key(name));

        let encoded = archived.keys().filter(|name| bag::encode_path(name) != **name || name.ends_with(' '));
        notes.extend(encoded.map(|name| {
            Problem::new("some BagIt tools misread this name; better rename it").in_file(project.root.join(name))
        }));
        let is_left_out =
            |name: &&str| typesetting.is_authors(name) && !archived.contains_key(*name) && !typeset.contains_key(*name);
        let left_out: Vec<&str> = files.names().filter(is_left_out).collect();
        notes.extend(left_out_note(&left_out, &archived));
        notes.extend(left_out.iter().filter(|name| looks_like_manuscript(name, files)).take(3).map(|name| {
            let paper = match &project.paper.manuscript {
                Manuscript::None => "a default one".to_owned(),
                Manuscript::Latex(main) | Manuscript::Markdown(main) => format!("paper/{main}"),
            };
            Problem::new(format!(
                "looks like a manuscript, but the paper is {paper}; to use it, set main = \"{name}\" in c5cert.toml"
            ))
            .in_file(project.root.join(name))
        }));
        let readme = readme.map(|_| &readmes[1]).filter(|name| !archived.contains_key(*name));
        let packed = archived.keys().chain(readme).filter(|name| typesetting.is_authors(name)).cloned().collect();
        Ok(Self { archived, typeset, ancillary, packed, figures, notes })
    }
}

/// arXiv's default TeX Live stops at a biblatex `.bbl` of another format. Without one, it runs Biber on the `.bib`.
fn drop_old_bibliographies(typeset: &mut Tree, readme: Option<&[u8]>) -> Vec<Problem> {
    let chooses_2023 = readme.is_some_and(|bytes| encoding::decode(bytes).contains("2023"));
    let taken: &[&str] = if chooses_2023 { &["3.2", "3.3"] } else { &["3.3"] };
    let has_database = typeset.keys().any(|name| files::extension(name) == "bib");
    let mut notes = Vec::new();
    typeset.retain(|name, bytes| {
        let head = encoding::decode(&bytes[..bytes.len().min(200)]).into_owned();
        let format = head.split_once("biblatex bbl format version ").and_then(|(_, rest)| rest.split(' ').next());
        let refused = format.filter(|format| files::extension(name) == "bbl" && !taken.contains(format));
        if let Some(format) = refused
            && !has_database
        {
            let message = format!(
                "arXiv's default TeX Live refuses .bbl format {format}, so arxiv.zip has no bibliography; add the .bib \
                 file, from which arXiv makes its own"
            );
            notes.push(Problem::new(message).in_file(name));
        }
        refused.is_none()
    });
    notes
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
