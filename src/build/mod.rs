//! A build: everything is made from verified certificates in a scratch folder, and only then put in place.

mod outputs;
mod record;
mod selection;
mod source_list;
mod typesetting;

use std::path::Path;

pub use outputs::Changes;

use crate::bundle::{self, PDF, arxiv, sums};
use crate::error::{Error, ErrorKind, Problem, Result};
use crate::files::{self, Tree};
use crate::markdown::Document;
use crate::project::{Manuscript, Project};
use crate::render::{Downloads, Renderer, Subject};
use crate::scratch::{self, Content, Outputs, Scratch};
use selection::Selection;
use source_list::SourceList;
use typesetting::Typesetting;

pub const GENERATED: &str = "paper/generated";
pub const DIST: &str = "dist";
/// What a build made.
pub struct Build {
    /// The DOI that it prints.
    pub doi: Option<String>,
    pub generated: Outputs,
    pub dist: Outputs,
    /// The files of `dist/deposit/`.
    pub deposit: Outputs,
    /// The paper's files in the archive, by their paths from the project's root.
    pub archived: Tree,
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

/// Fails, naming each file, unless `paper/generated/` is what a build would leave. Gives their number, and notes.
pub fn check(project: &Project) -> Result<(usize, Vec<Problem>)> {
    let Rendered { mut generated, document, .. } = render(project, project.doi.as_deref())?;
    let typesetting = Typesetting::new(project, &generated)?;
    let mut notes = Vec::new();
    let saved = SourceList::load(&project.root, &mut notes)?;
    notes.extend(Selection::new(&typesetting, &document, saved.as_ref())?.notes);
    generated.extend(saved.iter().flat_map(SourceList::files));
    let generated = scratch::outputs(generated);
    Error::unless_empty(outputs::stale(&project.root.join(GENERATED), &generated)?).map(|()| (generated.len(), notes))
}

impl Build {
    pub fn make(project: &Project, doi: Option<&str>, with_pdf: bool) -> Result<Self> {
        let Rendered { renderer, document, mut generated } = render(project, doi)?;
        let mut notes = document.notes.clone();
        let typesetting = Typesetting::new(project, &generated)?;
        let compiled = if with_pdf { typesetting.compile(&mut notes) } else { Ok(None) };
        let recorded = compiled.iter().flatten().find_map(|compiled| SourceList::new(&typesetting, compiled));
        let list = if recorded.is_some() { recorded } else { SourceList::load(&project.root, &mut notes)? };
        let mut selection = Selection::new(&typesetting, &document, list.as_ref())?;
        notes.append(&mut selection.notes);
        generated.extend(list.iter().flat_map(SourceList::files));

        let scratch = &project.spool.as_ref().expect("a build has a spool").scratch;
        let evidence = bundle::evidence(project, &renderer);
        let pdf =
            compiled.iter().flatten().next().map(|compiled| (PDF.to_owned(), Content::Bytes(compiled.pdf.clone())));
        let archive = format!("{}.zip", bundle::archive_name(project));
        let downloads = Downloads { pdf: pdf.is_some().then_some(PDF), archive: &archive };
        let (site, (deposit, arxiv)) = rayon::join(
            || renderer.site(&document, &downloads, scratch),
            || {
                rayon::join(
                    || bundle::deposit(project, &renderer, &evidence, &selection.archived, doi, scratch),
                    || arxiv::pack(&selection.typeset, &selection.ancillary, &typesetting.folder, &evidence, scratch),
                )
            },
        );

        let (mut site, mut deposit) = (site?, deposit?);
        site.extend(bundle::certificates(project).map(|(name, packed)| (name, packed.text.clone())).chain(pdf.clone()));
        site.insert(archive.clone(), scratch.copy(&deposit[&archive])?);
        deposit.extend(pdf.clone());
        let listing = sums::write(deposit.iter().map(|(name, content)| (name.clone(), content.sha256())));
        deposit.insert(sums::FILE.into(), Content::Bytes(listing));
        let mut dist: Outputs =
            files::below("site", site).chain(files::below("deposit", deposit.clone())).chain(pdf).collect();
        match arxiv {
            Ok(zip) => dist.extend([("arxiv.zip".to_owned(), zip)]),
            Err(error) if error.kind() == ErrorKind::Invalid => {
                notes.push(Problem::new(format!("no arxiv.zip: {error}")))
            }
            Err(error) => return Err(error),
        }
        Ok(Self {
            doi: doi.map(str::to_owned),
            generated: scratch::outputs(generated),
            dist,
            deposit,
            archived: selection.archived,
            notes,
            tex_error: compiled.err(),
        })
    }

    pub fn write(&self, root: &Path) -> Result<Changes> {
        let dist = root.join(DIST);
        let mut changes = outputs::write(&[(&root.join(GENERATED), &self.generated), (&dist, &self.dist)], &dist)?;
        Scratch::clear_abandoned(&dist);
        let folder = dist.join("deposit");
        let strays =
            files::walk(&folder)?.into_iter().filter(|path| !self.dist.contains_key(&files::relative(path, &dist)));
        changes.notes.extend(
            strays.map(|path| Problem::new("not made by this build, so it is no part of the deposit").in_file(path)),
        );
        Ok(changes)
    }
}
