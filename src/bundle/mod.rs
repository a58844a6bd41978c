//! What is published beside the paper: the archive, the deposit's files and arXiv's sources.

pub mod arxiv;
pub mod bag;
pub mod manifest;
mod zip;

use self::zip::{Members, ZipMember};
use crate::project::{Packed, Project};
use crate::render::{COQ_FILE, LEAN_FILE, Renderer};
use crate::support::content::{Content, Outputs};
use crate::support::error::Result;
use crate::support::files::{self, Tree};
use crate::support::scratch::Scratch;

/// What the paper claims of the blocks that it types, for the audit.
pub const CLAIMS: &str = "claims.toml";
pub const PDF: &str = "paper.pdf";

/// `NAME-VERSION`.
pub fn archive_name(project: &Project) -> String {
    files::portable(&format!("{}-{}", project.settings.name, project.settings.metadata.version).replace('/', "_"))
}

/// The certificates, refutations and inductions in canonical text, and their verifiers.
pub fn evidence<'a>(project: &'a Project, renderer: &Renderer) -> Members<'a> {
    let certificates = certificates(project).map(|(name, packed)| (name, ZipMember::Certificate(packed)));
    let refutations = project
        .collection
        .refutations
        .iter()
        .map(|own| (own.path(), ZipMember::Bytes(own.refutation.text.clone().into())));
    let inductions = project.collection.inductions.iter();
    certificates
        .chain(refutations)
        .chain(inductions.map(|own| (own.path(), ZipMember::Bytes(own.proved.to_string().into()))))
        .chain(renderer.verifiers().map(|(name, source)| (name.to_owned(), ZipMember::Bytes(source.into()))))
        .collect()
}

pub fn certificates(project: &Project) -> impl Iterator<Item = (String, &Packed)> {
    project.collection.entries.iter().map(|entry| {
        (format!("certificates/{}", entry.file_name()), entry.packed.as_ref().expect("a build has a spool"))
    })
}

/// The files of `dist/deposit/`, but for the PDF and the checksums. `paper` is from the project's root.
pub fn deposit(
    project: &Project,
    renderer: &Renderer,
    evidence: &Members,
    paper: &Tree,
    doi: Option<&str>,
    scratch: &Scratch,
) -> Result<Outputs> {
    let name = archive_name(project);
    let readme = renderer
        .render(
            "archive/README.md",
            [
                ("archive", name.as_str().into()),
                ("has_coq", project.settings.coq.into()),
                ("has_claims", paper.contains_key(CLAIMS).into()),
                ("has_lean", project.settings.lean.into()),
            ],
        )?
        .into_bytes();
    let mut payload = Tree::new();

    payload.insert(manifest::FILE.into(), manifest::write(project, doi));
    payload.insert("README.md".into(), readme.clone());
    if project.settings.coq {
        payload.insert(COQ_FILE.into(), renderer.coq(true)?.into_bytes());
    }
    if project.settings.lean {
        payload.insert(LEAN_FILE.into(), renderer.lean()?.into_bytes());
    }
    if !project.settings.metadata.authors.is_empty() {
        let license = project.settings.metadata.license.as_deref();
        let is_listed = include_str!("cff-licenses.txt").lines().any(|id| Some(id) == license);
        payload.insert(
            "CITATION.cff".into(),
            renderer.render("archive/CITATION.cff", [("license_is_listed", is_listed.into())])?.into_bytes(),
        );
    }
    let mut payload: Members =
        payload.into_iter().map(|(name, bytes)| (name, ZipMember::Bytes(bytes))).chain(evidence.clone()).collect();
    for (name, bytes) in paper {
        let theirs = ZipMember::Bytes(bytes.clone());
        let is_taken = payload
            .get(name)
            .map_or(["certificates/", "refutations/", "inductions/"].iter().any(|own| name.starts_with(own)), |ours| {
                ours.sha256() != theirs.sha256()
            });
        payload.insert(if is_taken { format!("project/{name}") } else { name.clone() }, theirs);
    }
    let bag = bag::make(payload, project.settings.metadata.date.as_deref(), doi);
    let mut deposit = Outputs::from([
        (format!("{name}.zip"), zip::pack(&files::below(&name, bag).collect(), scratch)?),
        ("README.md".into(), Content::Bytes(readme)),
    ]);
    deposit.extend(renderer.verifiers().map(|(name, source)| (name.into(), Content::Bytes(source.into()))));
    Ok(deposit)
}
