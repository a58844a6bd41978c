//! Holds an archive's own lists against its files.

use std::collections::BTreeSet;
use std::path::Path;

use encoding_rs::Encoding;

use super::checksums::{self, Checksum};
use super::contents::{ArchivedFile, Contents, Role, is_litter};
use crate::audit::container::{Container, comparable};
use crate::audit::{Counted, Report};
use crate::support::encoding::{self, MAX_TEXT_BYTES};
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

    pub fn get(&self, name: &str) -> Option<&ArchivedFile> {
        self.contents.get(&self.full(name))
    }

    pub fn files(&self) -> impl Iterator<Item = (&str, &ArchivedFile)> {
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
        encoding::read_from(decoded.as_ref().map_or(&bytes[..], |text| text.as_bytes()))
            .map_err(|error| error.in_file(self.container.path_of(&self.full(name))))
    }

    /// The file that a name in a list stands for, and whether that is beyond doubt. A bag's names are taken as they are.
    fn resolve(&self, name: &str, is_bag: bool) -> Option<(String, bool)> {
        let beside = if is_bag || name.starts_with('/') {
            self.full(name)
        } else {
            files::slashed(&files::normalized(Path::new(&self.full(name))))
        };
        // A list in a subfolder may have been made from the top.
        let from_top = Some(name.to_owned()).filter(|name| name.starts_with(self.prefix));
        if let Some(exact) = [beside].into_iter().chain(from_top).find(|full| self.contents.contains_key(full)) {
            return Some((exact, true));
        }
        if is_bag {
            return None;
        }
        let file = |name: &str| name.rsplit('/').next().unwrap_or_default().to_owned();
        let mut namesakes =
            self.contents.keys().filter(|other| other.ends_with(&file(name)) && file(other) == file(name));
        let first = namesakes.next()?;
        namesakes.next().is_none().then(|| (first.clone(), false))
    }

    /// Checks the lines of a list, and gives the names in it. `is_of_known_kind` says that its algorithm is no guess.
    pub fn check_sums(
        &mut self,
        list: &str,
        lines: Vec<(usize, Result<Checksum, &str>)>,
        is_bag: bool,
        is_of_known_kind: bool,
    ) -> Result<BTreeSet<String>> {
        let mut listed = BTreeSet::new();
        let mut findings = Vec::new();
        let mut unread = Vec::new();
        let mut mismatches = Vec::new();
        let mut has_a_match = false;
        for (number, line) in lines {
            let place = Problem { line: Some(number), ..self.problem(list, "") };
            let at = |message: String| Problem { message, ..place.clone() };
            let Ok(Checksum { algorithm, digest, name }) = line else {
                unread.push(at(format!(
                    "`{}` is not a checksum and a file's name",
                    excerpt(line.err().unwrap_or_default())
                )));
                continue;
            };
            let name = comparable(&name);
            let shown = excerpt(&name);
            let Some((full, is_sure)) = self.resolve(&name, is_bag) else {
                findings.push(at(format!(
                    "{shown} {}",
                    if files::stays_inside(&name) { "is listed, but missing" } else { "leads out of the archive" }
                )));
                listed.insert(name);
                continue;
            };
            let actual = self.contents.digest(self.container, &full, algorithm).transpose()?.unwrap_or_default();
            let is_same = actual == digest;
            // Another algorithm would not give half of the digits.
            has_a_match |= 2 * actual.bytes().zip(digest.bytes()).filter(|(a, b)| a == b).count() > digest.len();
            match (is_same, is_sure) {
                (true, _) => self.report.work.push(at(format!("the checksum of {shown}"))),
                (false, true) => mismatches.push(at(format!("{shown} does not have this checksum"))),
                (false, false) => {
                    unread.push(at(format!("there is no {shown}, and {full} does not have this checksum")))
                }
            }
            listed.insert(full.strip_prefix(self.prefix).unwrap_or(&full).to_owned());
        }
        if is_of_known_kind || has_a_match { &mut findings } else { &mut unread }.extend(mismatches);
        findings.sort_by_key(|finding| finding.line);
        self.contents.settle(&self.full(list));
        self.report.find(findings);
        self.report.unread.extend(unread);
        self.report.count(Counted::Checksum, listed.len());
        Ok(listed)
    }

    pub fn unlisted(&self, list: &str, is_unlisted: impl Fn(&str, &ArchivedFile) -> bool) -> Vec<Problem> {
        let files = self
            .files()
            .filter(|(name, member)| is_unlisted(name, member) && (!is_litter(name) || member.is_certificate()));
        capped(files.map(|(name, _)| self.problem(name, format!("unlisted: it is not in {list}"))))
    }

    /// A list of everything often leaves out a README, which is worth a note; but not data.
    pub fn check_plain_list(&mut self, list: &str) -> Result<()> {
        let text = self.text(list, None)?;
        let lines = checksums::parse(list, &text);
        // A line that was not understood may be that of any file.
        let is_understood = lines.iter().all(|(_, line)| line.is_ok());
        let listed = self.check_sums(list, lines, false, checksums::names_its_algorithm(list, &text))?;
        if checksums::lists_everything(list) && is_understood {
            let is_unlisted = |name: &str| name != list && !listed.contains(name);
            let is_data = |member: &ArchivedFile| member.is_certificate() || matches!(member.role, Role::Archive);
            let [findings, notes] = [true, false]
                .map(|wanted| self.unlisted(list, |name, member| is_unlisted(name) && is_data(member) == wanted));
            self.report.findings.extend(findings);
            self.report.notes.extend(notes);
        }
        Ok(())
    }
}
