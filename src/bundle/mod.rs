//! What is published beside the paper: the archive, the deposit's files and arXiv's sources.

pub mod arxiv;
pub mod bag;
pub mod manifest;
pub mod sums;
mod zip;

use crate::error::Result;
use crate::files::{self, Tree};
use crate::project::Project;
use crate::render::{COQ_FILE, Renderer, VERIFIER};

pub const PDF: &str = "paper.pdf";

/// `NAME-VERSION`.
pub fn archive_name(project: &Project) -> String {
    files::portable(&format!("{}-{}", project.settings.name, project.settings.metadata.version).replace('/', "_"))
}

/// The certificates in canonical text under their published names, and the verifier.
pub fn evidence(project: &Project, renderer: &Renderer) -> Tree {
    let certificates = project.collection.entries.iter();
    let certificates = certificates
        .map(|entry| (format!("certificates/{}", entry.triple().file_name()), entry.certificate.to_bytes()));
    certificates.chain([(VERIFIER.to_owned(), renderer.verifier().into())]).collect()
}

/// The files of `dist/deposit/`, but for the PDF and the checksums. `paper` is from the project's root.
pub fn deposit(
    project: &Project,
    renderer: &Renderer,
    evidence: &Tree,
    paper: &Tree,
    doi: Option<&str>,
) -> Result<Tree> {
    let name = archive_name(project);
    let readme = renderer
        .render("archive/README.md", [("archive", name.as_str().into()), ("has_coq", project.settings.coq.into())])?
        .into_bytes();
    let mut payload = evidence.clone();

    payload.insert(manifest::FILE.into(), manifest::write(project, doi));
    payload.insert("README.md".into(), readme.clone());
    if project.settings.coq {
        payload.insert(COQ_FILE.into(), renderer.coq()?.into_bytes());
    }
    if !project.settings.metadata.authors.is_empty() {
        let license = project.settings.metadata.license.as_deref();
        let is_listed = include_str!("cff-licenses.txt").lines().any(|id| Some(id) == license);
        payload.insert(
            "CITATION.cff".into(),
            renderer.render("archive/CITATION.cff", [("license_is_listed", is_listed.into())])?.into_bytes(),
        );
    }
    for (name, bytes) in paper {
        let is_taken = payload.get(name).map_or(name.starts_with("certificates/"), |ours| ours != bytes);
        payload.insert(if is_taken { format!("project/{name}") } else { name.clone() }, bytes.clone());
    }
    let bag = bag::make(payload, project.settings.metadata.date.as_deref(), doi);
    let archive = zip::pack(&files::below(&name, bag).collect())?;
    Ok(Tree::from([
        (format!("{name}.zip"), archive),
        (VERIFIER.into(), renderer.verifier().into()),
        ("README.md".into(), readme),
    ]))
}
