//! The manuscripts and other texts of an archive.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::contents::{Contents, Role};
use crate::audit::container::Container;
use crate::audit::{Evidence, Report, manuscript, pdf};
use crate::latex::{self, Lookup, Uses};
use crate::support::encoding::MAX_TEXT_BYTES;
use crate::support::error::{Problem, Result};
use crate::support::file_set::FileSet;
use crate::support::files;
use crate::tripartite::Certificate;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// These come first, since they account for their parts and figures.
    Document,
    Fragment,
    Pdf,
    Program,
    Plain,
}

pub struct Texts {
    path: PathBuf,
    /// Also the files that a manuscript may show, such as certificates.
    files: FileSet,
    to_audit: Vec<(Form, String)>,
}

impl Texts {
    pub fn take(contents: &Contents, container: &mut Container, report: &mut Report) -> Self {
        let mut texts = Self { path: container.path_of(""), files: FileSet::default(), to_audit: Vec::new() };
        let mut latex = Vec::new();
        for (name, member) in contents.iter() {
            let form = match member.role {
                Role::Latex => Form::Fragment,
                Role::Pdf => Form::Pdf,
                Role::Program => Form::Program,
                Role::Text => Form::Plain,
                _ => continue,
            };
            let is_document = |bytes: &[u8]| {
                form == Form::Fragment
                    && crate::support::encoding::read_from(bytes, crate::support::encoding::Legacy::Guess)
                        .is_ok_and(|text| latex::is_document(&text))
            };
            match container.bytes(name, MAX_TEXT_BYTES as u64 + 1) {
                Ok(bytes) => {
                    texts.to_audit.push((if is_document(&bytes) { Form::Document } else { form }, name.clone()));
                    latex.extend(if form == Form::Fragment { &bytes[..] } else { &[] });
                    texts.files.add_bytes(name.clone(), bytes);
                }
                Err(error) => report.absorb(error),
            }
        }
        // Only a listing reads a file that is neither LaTeX nor a text.
        let latex = crate::support::encoding::guess(&latex);
        let listings: Vec<&str> =
            latex.lines().filter(|line| line.to_lowercase().contains("input")).take(10_000).collect();
        for name in contents.keys().filter(|name| !texts.files.contains(name)).collect::<Vec<_>>() {
            let file = files::file_name(Path::new(name));
            if listings.iter().any(|line| line.contains(&file))
                && let Ok(bytes) = container.bytes(name, MAX_TEXT_BYTES as u64 + 1)
            {
                texts.files.add_bytes(name.clone(), bytes);
            }
        }
        texts.to_audit.sort();
        texts
    }

    /// Gives the decompositions that are printed.
    pub fn audit(&self, evidence: &Evidence, report: &mut Report) -> Vec<Certificate> {
        let (mut printed, mut accounted_for) = (Vec::new(), BTreeSet::new());
        for (form, name) in &self.to_audit {
            if accounted_for.contains(name) {
                continue;
            }
            let mut own = Report::default();
            match self.audit_one(*form, Path::new(name), evidence, &mut accounted_for, &mut own) {
                Ok(found) => printed.extend(found),
                // A text that makes no claim to be a paper is not wrong for being hard to read.
                Err(error) if *form != Form::Document => own.unread.extend(error.problems),
                Err(error) => own.absorb(error),
            }
            report.merge(own, |problem| {
                Problem { file: None, ..problem.clone() }.in_file(format!(
                    "{}{}",
                    self.path.display(),
                    problem.file.as_deref().unwrap_or(name)
                ))
            });
        }
        printed
    }

    fn audit_one(
        &self,
        form: Form,
        path: &Path,
        evidence: &Evidence,
        accounted_for: &mut BTreeSet<String>,
        report: &mut Report,
    ) -> Result<Vec<Certificate>> {
        let lookup = &self.files;
        match form {
            Form::Pdf => return pdf::audit(self.files.bytes(&files::slashed(path))?, path, evidence, report),
            Form::Program => match lookup.text(path)? {
                text if super::coq::is_ours(&text) => super::coq::audit(&text, path, report),
                text => manuscript::audit_program(&text, path, report),
            },
            Form::Plain => manuscript::audit_plain(&lookup.text(path)?, path, evidence, report)?,
            Form::Document | Form::Fragment => {
                let (printed, parts) = manuscript::audit_latex(&lookup.text(path)?, path, lookup, evidence, report)?;
                accounted_for.extend(parts.iter().map(|part| files::slashed(part)));
                for folder in path.ancestors().skip(1).take(2) {
                    accounted_for.extend(
                        Uses::scan(path, folder, lookup)
                            .files
                            .into_iter()
                            .filter(|name| files::extension(name) == "pdf"),
                    );
                }
                return Ok(printed);
            }
        }
        Ok(Vec::new())
    }
}
