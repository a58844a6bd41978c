//! A build: everything is made from verified certificates in a scratch folder, and only then put in place.

mod cleaning;
mod outputs;
mod selection;
mod source_list;
mod typesetting;

use std::path::Path;

pub use outputs::Changes;
pub use typesetting::Tex;

use crate::audit::claims;
use crate::bundle::{self, PDF, arxiv};
use crate::markdown::Document;
use crate::project::{DIST, GENERATED, Manuscript, Project};
use crate::render::{Downloads, Renderer, Subject};
use crate::support::content::{Content, Outputs};
use crate::support::error::{Error, ErrorKind, Problem, Result};
use crate::support::files::{self, Tree};
use crate::support::scratch::Scratch;
use crate::support::wording::counted;
use crate::support::{content, sums};
use cleaning::Cleaned;
use selection::Selection;
use source_list::{ReadFiles, SourceList};
use typesetting::Typesetting;

/// In `dist/`, the folder for the logs of TeX and its helpers.
const LOGS: &str = "logs";
/// Beside the PDF, the map by which an editor and a viewer find each other's place.
const SYNCTEX: &str = "paper.synctex.gz";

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
    /// The author's own files that are published.
    pub packed: Vec<String>,
    /// What their published copies lack, in words.
    removed: Option<String>,
    /// Paths outside `paper/` that the manuscript may mean, and that are not there.
    pub sought: Vec<String>,
    /// The drawings as the page shows them.
    pub pictures: Tree,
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

fn renderer<'a>(project: &'a Project, doi: Option<&'a str>) -> Result<Renderer<'a>> {
    Renderer::new(&Subject {
        metadata: &project.settings.metadata,
        collection: &project.collection,
        appendices: &project.appendices,
        printed: &project.printed,
        prints_as_written: project.settings.prints_as_written,
        shows_file_names: project.settings.shows_file_names,
        names: &project.names,
        families: &project.families,
        doi,
        root: Some(&project.root),
        paper: Some(&project.paper),
    })
}

fn render<'a>(project: &'a Project, doi: Option<&'a str>) -> Result<Rendered<'a>> {
    let renderer = renderer(project, doi)?;
    let document = renderer.document(&project.paper)?;
    let has_own_latex = matches!(project.paper.manuscript, Manuscript::Latex(_));
    let generated = renderer.generated((!has_own_latex).then_some(&document))?;
    Ok(Rendered { renderer, document, generated })
}

/// The paper's web page and the files that it shows, without TeX. `pictures` are those of an earlier build.
pub fn front_page(project: &Project, has_pdf: bool, pictures: &Tree) -> Result<Tree> {
    let renderer = renderer(project, project.doi.as_deref())?;
    let mut document = renderer.document(&project.paper)?;
    document.pictures = pictures.clone();
    let archive = format!("{}.zip", bundle::archive_name(project));
    renderer.front_page(&document, &Downloads { pdf: has_pdf.then_some(PDF), archive: &archive })
}

/// A certificate's page or download, by its path in the site, without TeX.
pub fn certificate_file(project: &Project, name: &str) -> Result<Option<Vec<u8>>> {
    let entries = &project.collection.entries;
    if let Some(file) = name.strip_prefix("certificates/") {
        let entry = entries.iter().find(|entry| entry.file_name() == file);
        return entry.map(|entry| Ok(entry.decomposition()?.to_bytes())).transpose();
    }
    let Some(position) = entries.iter().position(|entry| name.strip_suffix(".html") == Some(&entry.name)) else {
        return Ok(None);
    };
    let renderer = renderer(project, project.doi.as_deref())?;
    Ok(Some(renderer.certificate_page(position, renderer.pages_in_full()[position])?.into_bytes()))
}

/// Fails, naming each file, unless `paper/generated/` is what a build would leave. Gives their number, and notes.
pub fn check(project: &Project) -> Result<(usize, Vec<Problem>)> {
    let Rendered { mut generated, document, .. } = render(project, project.doi.as_deref())?;
    let typesetting = Typesetting::new(project, &generated)?;
    let mut notes = Vec::new();
    let saved = SourceList::load(&project.root, &mut notes)?;
    let sources = ReadFiles::new(&typesetting, saved.as_ref(), &mut notes);
    notes.extend(Selection::new(&typesetting, &document, &sources, &Tree::new())?.notes);
    generated.extend(saved.iter().flat_map(SourceList::files));
    let generated = content::outputs(generated);
    Error::if_any(outputs::stale(&project.root.join(GENERATED), &generated)?).map(|()| (generated.len(), notes))
}

impl Build {
    pub fn make(project: &Project, doi: Option<&str>, tex: Tex) -> Result<Self> {
        let Rendered { renderer, mut document, mut generated } = render(project, doi)?;
        let mut notes = document.notes.clone();
        let typesetting = Typesetting::new(project, &generated)?;
        let mut logs = Tree::new();
        let mut compiled = if tex == Tex::Skipped { Ok(None) } else { typesetting.compile(tex, &mut notes, &mut logs) };
        if let Ok(compiled) = &compiled {
            let labels = compiled.as_ref().map_or("", |compiled| &compiled.labels);
            notes.extend(typesetting.draw(tex, &mut document, labels));
        }
        let paths: Vec<String> = logs.keys().map(|name| format!("{DIST}/{LOGS}/{name}")).collect();
        let pointer = Problem::new(format!("for more, see {}", paths.join(" and ")));
        match &mut compiled {
            Err(error) if !logs.is_empty() => error.problems.push(pointer),
            Ok(Some(compiled)) if !compiled.warnings.is_empty() => notes.push(pointer),
            _ => {}
        }
        let set = compiled.as_ref().ok().and_then(Option::as_ref);
        let mut list = match set {
            Some(compiled) => Some(SourceList::new(&typesetting, compiled)),
            None => SourceList::load(&project.root, &mut notes)?,
        };
        let sources = ReadFiles::new(&typesetting, list.as_ref(), &mut notes);
        let mut cleaned =
            Cleaned::new(&typesetting, &sources, (&renderer, &document), tex, set.map(|compiled| &compiled.pdf[..]))?;
        let mut selection = Selection::new(&typesetting, &document, &sources, &cleaned.files)?;
        let claims = project.root.join(bundle::CLAIMS);
        if claims.exists() {
            selection.archived.entry(bundle::CLAIMS.into()).or_insert(claims::for_archive(&claims)?);
        }
        notes.append(&mut cleaned.notes);
        notes.append(&mut selection.notes);
        if let Some(list) = &mut list
            && set.is_some()
        {
            list.stays = cleaned.findings.clone();
        }
        generated.extend(list.iter().flat_map(SourceList::files));

        let scratch = &project.spool.as_ref().expect("a build has a spool").scratch;
        let evidence = bundle::evidence(project, &renderer);
        let pdf = set.map(|compiled| (PDF.to_owned(), Content::Bytes(compiled.pdf.clone())));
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

        let mut site = site?;
        let mut deposit = deposit?;
        notes.extend(renderer.unused_templates());
        site.extend(bundle::certificates(project).map(|(name, packed)| (name, packed.text.clone())).chain(pdf.clone()));
        site.insert(archive.clone(), scratch.copy(&deposit[&archive])?);
        deposit.extend(pdf.clone());
        let listing = sums::write(deposit.iter().map(|(name, content)| (name.clone(), content.sha256())));
        deposit.insert(sums::FILE.into(), Content::Bytes(listing));
        let mut dist: Outputs =
            files::below("site", site).chain(files::below("deposit", deposit.clone())).chain(pdf).collect();
        let synctex =
            compiled.iter().flatten().map(|compiled| compiled.synctex.clone()).find(|bytes| !bytes.is_empty());
        dist.extend(synctex.map(|bytes| (SYNCTEX.to_owned(), Content::Bytes(bytes))));
        dist.extend(files::below(LOGS, content::outputs(logs)));
        match arxiv {
            Ok(zip) => dist.extend([("arxiv.zip".to_owned(), zip)]),
            Err(error) if error.kind() == ErrorKind::Invalid => {
                notes.push(Problem::new(format!("no arxiv.zip: {error}")))
            }
            Err(error) => return Err(error),
        }
        Ok(Self {
            doi: doi.map(str::to_owned),
            generated: content::outputs(generated),
            dist,
            deposit,
            archived: selection.archived,
            packed: selection.packed,
            removed: cleaned.statement(selection.figures),
            sought: typesetting.sought,
            pictures: document.pictures,
            notes,
            tex_error: compiled.err(),
        })
    }

    /// After an error of TeX's, leaves the last PDF where a viewer has it open. It stays out of the site and the deposit.
    pub fn keep_last_pdf(&mut self, root: &Path) {
        if self.tex_error.is_none() {
            return;
        }
        for name in [PDF, SYNCTEX] {
            self.dist.extend(
                std::fs::read(root.join(DIST).join(name)).map(|bytes| (name.to_owned(), Content::Bytes(bytes))),
            );
        }
    }

    /// Which of the author's files leave the machine.
    pub fn packing_statement(&self) -> Option<String> {
        let names: Vec<String> =
            self.packed.iter().map(|name| format!("\n  {}", name.replace(char::is_control, "?"))).collect();
        let removed = self.removed.as_ref().map(|removed| format!("\n{removed}")).unwrap_or_default();
        (!names.is_empty())
            .then(|| format!("Packed {} of yours:{}{removed}", counted(names.len(), "file"), names.concat()))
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
