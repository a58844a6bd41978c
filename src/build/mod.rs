//! A build: everything is made in memory from verified certificates, and only then written.

mod outputs;
mod record;
mod tex;
mod tex_log;

use std::path::Path;

pub use outputs::Changes;

use crate::bundle::{self, PDF, arxiv, bag, sums};
use crate::error::{Error, Problem, Result};
use crate::files::{self, Tree};
use crate::project::{Manuscript, Project};
use crate::render::{Document, Renderer, Subject};
use crate::text::{self, Legacy};

pub const GENERATED: &str = "paper/generated";
pub const DIST: &str = "dist";
/// The main file that is made from a Markdown manuscript.
const MADE_MAIN: &str = "paper.tex";

/// What a build made.
pub struct Build {
    /// The DOI that it prints.
    pub doi: Option<String>,
    pub generated: Tree,
    pub dist: Tree,
    pub notes: Vec<Problem>,
    /// Why TeX gave no PDF. The rest is still worth writing: the author may need it to mend the paper.
    pub tex_error: Option<Error>,
}

/// The paper's files, before anything is bundled.
struct Rendered<'a> {
    renderer: Renderer<'a>,
    document: Document,
    generated: Tree,
}

fn render<'a>(project: &'a Project, doi: Option<&'a str>) -> Result<Rendered<'a>> {
    let renderer = Renderer::new(&Subject {
        metadata: &project.settings.metadata,
        collection: &project.collection,
        appendices: &project.appendices,
        doi,
        root: Some(&project.root),
    })?;
    let document = renderer.document(&project.paper)?;
    let has_own_latex = matches!(project.paper.manuscript, Manuscript::Latex(_));
    let generated = renderer.generated((!has_own_latex).then_some(&document))?;
    Ok(Rendered { renderer, document, generated })
}

/// Fails, naming each file, unless `paper/generated/` is what a build would leave. Gives their number.
pub fn check(project: &Project) -> Result<usize> {
    let generated = render(project, project.doi.as_deref())?.generated;
    Error::unless_empty(outputs::stale(&project.root.join(GENERATED), &generated)?).map(|()| generated.len())
}

impl Build {
    pub fn make(project: &Project, doi: Option<&str>, with_pdf: bool) -> Result<Self> {
        let Rendered { renderer, document, generated } = render(project, doi)?;
        let mut notes = document.notes.clone();
        let mut paper = project.paper.sources.clone();
        paper.extend(files::below("generated", generated.clone()));
        let encoded = paper.keys().filter(|name| bag::encode_path(name) != **name || name.ends_with(' '));
        notes.extend(encoded.map(|name| {
            Problem::new("some BagIt tools misread this name; better rename it")
                .in_file(project.paper.folder.join(name))
        }));

        let (main, tex_sources) = tex_sources(project, &paper);
        let evidence = bundle::evidence(project, &renderer);
        let (site, (deposit, arxiv)) = rayon::join(
            || renderer.site(&document),
            || {
                rayon::join(
                    || bundle::deposit(project, &renderer, &evidence, &paper, doi),
                    || arxiv::pack(arxiv::used_sources(&main, &tex_sources), &evidence),
                )
            },
        );
        let mut dist: Tree = files::below("site", site?).collect();
        let mut deposit = deposit?;
        match arxiv {
            Ok(zip) => dist.extend([("arxiv.zip".to_owned(), zip)]),
            Err(error) => notes.push(Problem::new(format!("no arxiv.zip: {error}"))),
        }

        let compiled = if with_pdf { tex::compile(project, &main, &tex_sources, &mut notes) } else { Ok(None) };
        if let Ok(Some(pdf)) = &compiled {
            dist.insert(PDF.into(), pdf.clone());
            deposit.insert(PDF.into(), pdf.clone());
        }
        deposit.insert(sums::FILE.into(), sums::write(&deposit, str::to_owned));
        dist.extend(files::below("deposit", deposit));
        Ok(Self { doi: doi.map(str::to_owned), generated, dist, notes, tex_error: compiled.err() })
    }

    /// The files of `dist/deposit/`, by name.
    pub fn deposit(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.dist.iter().filter_map(|(path, bytes)| Some((path.strip_prefix("deposit/")?, &bytes[..])))
    }

    pub fn write(&self, root: &Path) -> Result<Changes> {
        let dist = root.join(DIST);
        let mut changes = outputs::write(&[(&root.join(GENERATED), &self.generated), (&dist, &self.dist)], &dist)?;
        let folder = dist.join("deposit");
        let strays =
            files::walk(&folder)?.into_iter().filter(|path| !self.dist.contains_key(&files::relative(path, &dist)));
        changes.notes.extend(
            strays.map(|path| Problem::new("not made by this build, so it is no part of the deposit").in_file(path)),
        );
        Ok(changes)
    }
}

/// The main file and all that it may use, laid out as TeX and arXiv are to see them.
fn tex_sources(project: &Project, paper: &Tree) -> (String, Tree) {
    let mut sources = paper.clone();
    // TeX reads no UTF-16, and BibTeX no byte-order mark. Only these copies are changed.
    for (_, bytes) in sources.iter_mut().filter(|(name, _)| matches!(files::extension(name).as_str(), "tex" | "bib")) {
        let is_marked = text::decode(&bytes[..]).is_ok_and(|decoded| decoded.marked.is_some());
        if is_marked && let Ok(text) = text::read_from(&bytes[..], Legacy::Refuse) {
            *bytes = text.into_bytes();
        }
    }
    if let Manuscript::Latex(main) = &project.paper.manuscript {
        return (main.clone(), sources);
    }
    let main = sources.remove(&format!("generated/{MADE_MAIN}")).expect("it is generated unless the author has LaTeX");
    sources.insert(MADE_MAIN.into(), main);
    (MADE_MAIN.into(), sources)
}
