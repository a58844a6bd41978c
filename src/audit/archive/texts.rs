//! The manuscripts and other texts of an archive, which are read one at a time.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::contents::{Contents, Role};
use crate::audit::container::Container;
use crate::audit::{Evidence, Report, manuscript, own, pdf};
use crate::decomposition::Decomposition;
use crate::latex::{self, Lookup, Uses};
use crate::support::encoding::{self, MAX_TEXT_BYTES};
use crate::support::error::{Problem, Result};
use crate::support::files;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TextForm {
    /// These come first, since they account for their parts and figures.
    Document,
    Fragment,
    Pdf,
    Program,
    Plain,
}

pub struct Texts {
    container: RefCell<Container>,
    names: BTreeSet<String>,
    to_audit: Vec<(TextForm, String)>,
}

impl Lookup for Texts {
    /// Like TeX Live, this settles for a name in another letter case.
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let name = files::slashed(&files::normalized(path));
        self.names
            .get(&name)
            .or_else(|| self.names.iter().find(|other| other.eq_ignore_ascii_case(&name)))
            .map(PathBuf::from)
    }

    fn text(&self, path: &Path) -> Result<String> {
        encoding::read_from(&self.bytes(path)?[..]).map_err(|error| error.in_file(path))
    }
}

impl Texts {
    pub fn new(contents: &Contents, container: Container) -> Self {
        let mut texts =
            Self { container: container.into(), names: contents.keys().cloned().collect(), to_audit: Vec::new() };
        for (name, member) in contents.iter() {
            let form = match member.role {
                Role::Latex if texts.text(Path::new(name)).is_ok_and(|text| latex::is_document(&text)) => {
                    TextForm::Document
                }
                Role::Latex => TextForm::Fragment,
                Role::Pdf => TextForm::Pdf,
                Role::Program => TextForm::Program,
                Role::Text => TextForm::Plain,
                _ => continue,
            };
            texts.to_audit.push((form, name.clone()));
        }
        texts.to_audit.sort();
        texts
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>> {
        self.container.borrow_mut().bytes(&files::slashed(path), MAX_TEXT_BYTES as u64 + 1)
    }

    pub fn audit(&self, evidence: &Evidence, report: &mut Report) -> Vec<Decomposition> {
        let mut printed = Vec::new();
        let mut accounted_for = BTreeSet::new();
        let root = self.container.borrow().path_of("").display().to_string();
        for (form, name) in &self.to_audit {
            if accounted_for.contains(name) {
                continue;
            }
            let mut own = Report::default();
            match self.audit_one(*form, Path::new(name), evidence, &mut accounted_for, &mut own) {
                Ok(found) => printed.extend(found),
                // A text that makes no claim to be a paper is not wrong for being hard to read.
                Err(error) if *form != TextForm::Document => own.unread.extend(error.problems),
                Err(error) => own.absorb(error),
            }
            report.merge(own, |problem| {
                let file = problem.file.as_deref().unwrap_or(name);
                Problem { file: None, ..problem.clone() }
                    .in_file(format!("{root}{}", file.strip_prefix(&root).unwrap_or(file)))
            });
        }
        printed
    }

    fn audit_one(
        &self,
        form: TextForm,
        path: &Path,
        evidence: &Evidence,
        accounted_for: &mut BTreeSet<String>,
        report: &mut Report,
    ) -> Result<Vec<Decomposition>> {
        match form {
            TextForm::Pdf => {
                return pdf::audit(self.container.borrow_mut().reader(&files::slashed(path))?, path, evidence, report);
            }
            TextForm::Program => match self.text(path)? {
                text if super::coq::is_ours(&text) => super::coq::audit(&text, path, evidence, report)?,
                text if own::lean::is_ours(&text) => own::lean::audit(&text, path, evidence, report),
                text if own::verifier::is_ours(&text) => {}
                text => manuscript::audit_program(&text, path, evidence, report)?,
            },
            TextForm::Plain => manuscript::audit_plain(&self.text(path)?, path, evidence, report)?,
            TextForm::Document | TextForm::Fragment => {
                let (printed, parts) = manuscript::audit_latex(&self.text(path)?, path, self, evidence, report)?;
                accounted_for.extend(parts.iter().map(|part| files::slashed(part)));
                // A PDF that is a figure is a picture. One that is brought in as pages has been named as unread.
                for folder in path.ancestors().skip(1).take(2) {
                    accounted_for.extend(
                        Uses::scan(path, &[], folder, self)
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
