//! Holds an archive's own lists against its files.

use std::collections::BTreeSet;

use encoding_rs::Encoding;

use super::checksums::{self, Checksum};
use super::contents::{Contents, Member, Role, is_litter};
use crate::audit::container::{Container, comparable};
use crate::audit::{Counted, Report};
use crate::support::encoding::{self, Legacy, MAX_TEXT_BYTES};
use crate::support::error::{Problem, Result, capped};
use crate::support::files;
use crate::support::wording::excerpt;

/// The files below one folder of an archive, by their names from it.
pub struct Folder<'a> {
    /// Empty, or ending in `/`.
    pub prefix: &'a str,
    pub contents: &'a mut Contents,
    pub container: &'a mut Container,
    pub report: &'a mut Report,
}

impl Folder<'_> {
    pub fn full(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    pub fn get(&self, name: &str) -> Option<&Member> {
        self.contents.get(&self.full(name))
    }

    pub fn files(&self) -> impl Iterator<Item = (&str, &Member)> {
        self.contents
            .range(self.prefix.to_owned()..)
            .map_while(|(name, member)| Some((name.strip_prefix(self.prefix)?, member)))
    }

    pub fn problem(&self, name: &str, message: impl Into<String>) -> Problem {
        self.container.problem(&self.full(name), message)
    }

    pub fn find(&mut self, name: &str, message: impl Into<String>) {
        self.report.findings.push(self.problem(name, message));
    }

    /// Empty for a file that is missing.
    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>> {
        let full = self.full(name);
        if self.contents.contains_key(&full) {
            self.container.bytes(&full, MAX_TEXT_BYTES as u64 + 1)
        } else {
            Ok(Vec::new())
        }
    }

    pub fn text(&mut self, name: &str, declared: Option<&'static Encoding>) -> Result<String> {
        let bytes = self.bytes(name)?;
        let decoded = declared.map(|encoding| encoding.decode(&bytes).0);
        encoding::read_from(decoded.as_ref().map_or(&bytes[..], |text| text.as_bytes()), Legacy::Guess)
            .map_err(|error| error.in_file(self.container.path_of(&self.full(name))))
    }

    /// Checks the lines of a list, and gives the names in it.
    pub fn check_sums(&mut self, list: &str, lines: Vec<(usize, Result<Checksum, &str>)>) -> Result<BTreeSet<String>> {
        let (mut listed, mut findings, mut unread) = (BTreeSet::new(), Vec::new(), Vec::new());
        for (number, line) in lines {
            let at = Problem { line: Some(number), ..self.problem(list, "") };
            let Ok(Checksum { algorithm, digest, name }) = line else {
                let message =
                    format!("`{}` is not a checksum and a file's name", excerpt(line.err().unwrap_or_default()));
                unread.push(Problem { message, ..at });
                continue;
            };
            let name = comparable(&name);
            // A list in a subfolder may have been made from the top.
            let full = Some(self.full(&name))
                .filter(|full| self.contents.contains_key(full) || !name.starts_with(self.prefix))
                .unwrap_or_else(|| name.clone());
            let fault = match self.contents.digest(self.container, &full, algorithm).transpose()? {
                None if !files::stays_inside(&name) => Some("leads out of the archive"),
                None => Some("is listed, but missing"),
                Some(actual) => (actual != digest).then_some("does not have this checksum"),
            };
            findings.extend(fault.map(|fault| Problem { message: format!("{} {fault}", excerpt(&name)), ..at }));
            listed.insert(full[self.prefix.len()..].to_owned());
        }
        self.contents.settle(&self.full(list));
        self.report.find(findings);
        self.report.unread.extend(capped(unread));
        self.report.count(Counted::Checksum, listed.len());
        Ok(listed)
    }

    pub fn unlisted(&self, list: &str, is_unlisted: impl Fn(&str, &Member) -> bool) -> Vec<Problem> {
        let files = self
            .files()
            .filter(|(name, member)| is_unlisted(name, member) && (!is_litter(name) || member.is_certificate()));
        capped(files.map(|(name, _)| self.problem(name, format!("unlisted: it is not in {list}"))))
    }

    /// A list of everything often leaves out a README, which is worth a note; but not data.
    pub fn check_plain_list(&mut self, list: &str) -> Result<()> {
        let text = self.text(list, None)?;
        let listed = self.check_sums(list, checksums::parse(list, &text))?;
        if checksums::lists_everything(list) {
            let is_unlisted = |name: &str| name != list && !listed.contains(name);
            let is_data = |member: &Member| member.is_certificate() || matches!(member.role, Role::Archive);
            let [findings, notes] = [true, false]
                .map(|wanted| self.unlisted(list, |name, member| is_unlisted(name) && is_data(member) == wanted));
            self.report.findings.extend(findings);
            self.report.notes.extend(notes);
        }
        Ok(())
    }
}
