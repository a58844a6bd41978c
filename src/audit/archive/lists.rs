//! Holds an archive's own lists against its files: `SHA256SUMS`, a bag's manifests, `manifest.json`.

use std::collections::BTreeSet;

use super::container::Container;
use super::contents::{Contents, Member, Role};
use crate::audit::Report;
use crate::bundle::{bag, manifest, sums};
use crate::error::{Problem, Result, capped};
use crate::wording::excerpt;

/// The files below one folder of an archive, by their names from it.
struct Folder<'a> {
    /// Empty, or ending in `/`.
    prefix: &'a str,
    contents: &'a Contents,
    container: &'a mut Container,
    report: &'a mut Report,
}

pub fn check(contents: &Contents, container: &mut Container, report: &mut Report) -> Result<()> {
    let mut bags = BTreeSet::new();
    let mut in_manifest = BTreeSet::new();
    for name in contents.files.keys() {
        let (prefix, file) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
        let mut folder = Folder { prefix, contents, container, report };
        let result = match file.to_lowercase().as_str() {
            bag::DECLARATION | bag::MANIFEST if bags.insert(prefix) => folder.check_bag(),
            "sha256sums" | "sha256sums.txt" | "sha256sum.txt" => folder.check_plain_sums(file),
            manifest::FILE => folder.check_manifest().map(|files| in_manifest.extend(files)),
            other if other.ends_with(".sha256") && !other.starts_with("._") => {
                folder.check_sums(file, str::to_owned).map(drop)
            }
            _ => Ok(()),
        };
        result.or_else(|error| report.absorb(error))?;
    }
    // Only our manifest promises the canonical form.
    let others = contents.files.iter().filter(|(name, _)| !in_manifest.contains(*name));
    let departures = others
        .filter_map(|(_, member)| if let Role::Valid(_, departure) = &member.role { departure.clone() } else { None });
    report.notes.extend(capped(departures.map(|departure| Problem {
        message: format!("valid, but not in canonical form: {}", departure.message),
        ..departure
    })));
    Ok(())
}

impl<'a> Folder<'a> {
    fn get(&self, name: &str) -> Option<&'a Member> {
        self.contents.files.get(&format!("{}{name}", self.prefix))
    }

    fn files(&self) -> impl Iterator<Item = (&'a str, &'a Member)> + use<'a> {
        let prefix = self.prefix;
        self.contents
            .files
            .range(prefix.to_owned()..)
            .map_while(move |(name, member)| Some((name.strip_prefix(prefix)?, member)))
    }

    fn problem(&self, name: &str, message: impl Into<String>) -> Problem {
        self.container.problem(&format!("{}{name}", self.prefix), message)
    }

    fn find(&mut self, name: &str, message: impl Into<String>) {
        self.report.findings.push(self.problem(name, message));
    }

    /// Empty for a file that is missing.
    fn text(&mut self, name: &str) -> Result<String> {
        self.get(name).map_or(Ok(String::new()), |_| self.container.text(&format!("{}{name}", self.prefix)))
    }

    /// Checks each line of a list of checksums, and gives the names in it.
    fn check_sums(&mut self, list: &str, decode: fn(&str) -> String) -> Result<BTreeSet<String>> {
        let mut listed = BTreeSet::new();
        let text = self.text(list)?;
        let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.starts_with('#'));
        let findings = capped(lines.filter_map(|(line, number)| {
            let fault = match sums::parse_line(line).map(|(digest, name)| (digest, decode(&name))) {
                None => format!("`{}` is not a SHA-256 and a file's name", excerpt(line)),
                Some((digest, name)) => {
                    let fault = match self.get(&name) {
                        None if !crate::files::stays_inside(&name) => Some("leads out of the archive"),
                        None => Some("is listed, but missing"),
                        Some(member) => (member.sha256 != digest).then_some("does not have this checksum"),
                    };
                    let fault = fault.map(|fault| format!("{} {fault}", excerpt(&name)));
                    listed.insert(name);
                    fault?
                }
            };
            Some(Problem { line: Some(number), ..self.problem(list, fault) })
        }));
        self.report.findings.extend(findings);
        self.report.count("checksum", listed.len());
        Ok(listed)
    }

    fn unlisted(&self, list: &str, is_unlisted: impl Fn(&str, &Member) -> bool) -> Vec<Problem> {
        let files = self.files().filter(|(name, member)| is_unlisted(name, member));
        capped(files.map(|(name, _)| self.problem(name, format!("unlisted: it is not in {list}"))))
    }

    /// Such lists often leave out a README, which is worth a note; but not data.
    fn check_plain_sums(&mut self, list: &str) -> Result<()> {
        let listed = self.check_sums(list, str::to_owned)?;
        let is_unlisted = |name: &str| name != list && !listed.contains(name) && !name.starts_with("__MACOSX/");
        let is_data = |name: &str, member: &Member| !matches!(member.role, Role::Other) || name.ends_with(".zip");
        self.report.findings.extend(self.unlisted(list, |name, member| is_unlisted(name) && is_data(name, member)));
        self.report.notes.extend(self.unlisted(list, |name, member| is_unlisted(name) && !is_data(name, member)));
        Ok(())
    }

    fn check_bag(&mut self) -> Result<()> {
        let declaration = self.text(bag::DECLARATION)?;
        let version = match declaration.lines().collect::<Vec<_>>()[..] {
            [version, encoding] if encoding.starts_with("Tag-File-Character-Encoding: ") => {
                version.strip_prefix("BagIt-Version: ")
            }
            _ => None,
        };
        if version.is_none() {
            self.find(bag::DECLARATION, "missing, or not the two lines that declare a bag");
        }
        let decode =
            if version.is_some_and(|version| version.starts_with("0.")) { str::to_owned } else { bag::decode_path };
        let info = self.text(bag::INFO)?;
        let field = |label: &str| {
            info.lines()
                .filter_map(|line| line.split_once(':'))
                .find(|(found, _)| found.trim().eq_ignore_ascii_case(label))
                .map(|(_, value)| value.trim())
        };
        let is_ours = field("Bag-Software-Agent") == Some(bag::AGENT);

        let payload: Vec<u64> =
            self.files().filter(|(name, _)| name.starts_with("data/")).map(|(_, member)| member.size).collect();
        let oxum = format!("{}.{}", payload.iter().sum::<u64>(), payload.len());
        if let Some(stated) = field("Payload-Oxum").filter(|&stated| stated != oxum) {
            self.find(
                bag::INFO,
                format!("Payload-Oxum is {}, but the payload's bytes and files are {oxum}", excerpt(stated)),
            );
        }
        let other_manifest = self.files().find(|(name, _)| name.starts_with("manifest-") && *name != bag::MANIFEST);
        if let Some((name, _)) = other_manifest {
            self.report.unread.push(self.problem(name, "only SHA-256 checksums are checked"));
        }
        if self.get(bag::MANIFEST).is_some() {
            let listed = self.check_sums(bag::MANIFEST, decode)?;
            self.report
                .findings
                .extend(self.unlisted(bag::MANIFEST, |name, _| name.starts_with("data/") && !listed.contains(name)));
        } else if is_ours || other_manifest.is_none() {
            self.find(bag::MANIFEST, "missing: a bag must list its files");
        }
        let tags = self.check_sums(bag::TAG_MANIFEST, decode)?;
        if is_ours { self.check_our_layout(&tags) } else { Ok(()) }
    }

    fn check_our_layout(&mut self, tags: &BTreeSet<String>) -> Result<()> {
        let is_tag = |name: &str| !name.starts_with("data/") && name != bag::TAG_MANIFEST;
        self.report.findings.extend(self.unlisted(bag::TAG_MANIFEST, |name, _| is_tag(name) && !tags.contains(name)));
        let outside =
            self.contents.files.keys().filter(|name| {
                self.container.is_zip() && !name.starts_with(self.prefix) && !name.starts_with("__MACOSX/")
            });
        self.report.find(outside.map(|name| self.container.problem(name, "unlisted: it lies outside the bag")));

        let (manifest, verifier) = (format!("data/{}", manifest::FILE), format!("data/{}", crate::render::VERIFIER));
        for name in [&manifest, &verifier].into_iter().filter(|name| self.get(name).is_none()).collect::<Vec<_>>() {
            self.find(name, "missing: every archive of c5cert's has it");
        }
        if self.get(&manifest).is_some() {
            let path = self.container.path_of(&format!("{}{manifest}", self.prefix));
            manifest::parse(&self.text(&manifest)?).map_err(|error| error.in_file(path))?;
        }
        if self.get(&verifier).is_some()
            && Some(self.text(&verifier)?.as_str()) != crate::render::built_in(crate::render::VERIFIER)
        {
            self.report
                .unread
                .push(self.problem(&verifier, "not this c5cert's verifier; read it before you trust or run it"));
        }
        Ok(())
    }

    /// Gives the full names of the files that the manifest lists.
    fn check_manifest(&mut self) -> Result<Vec<String>> {
        let Ok(manifest) = manifest::parse(&self.text(manifest::FILE)?) else {
            self.report.unread.push(self.problem(manifest::FILE, "not a manifest that this c5cert reads"));
            return Ok(Vec::new());
        };
        self.report.count("manifest row", manifest.certificates.len());
        let mut listed = BTreeSet::new();
        let mut findings = Vec::new();
        for row in &manifest.certificates {
            let about = |fault: &str| self.problem(manifest::FILE, format!("{}: {fault}", excerpt(&row.file)));
            if !listed.insert(row.file.as_str()) {
                findings.push(about("listed twice"));
            }
            match self.get(&row.file).map(|member| &member.role) {
                Some(Role::Valid(actual, departure)) => {
                    findings.extend(row.claims.differences(actual).iter().map(|difference| about(difference)));
                    findings.extend(departure.clone().map(|departure| Problem {
                        message: format!("not in canonical form: {}", departure.message),
                        ..departure
                    }));
                }
                Some(Role::Invalid) => {}
                Some(Role::Other) => findings.push(about("not a certificate")),
                None => findings.push(about("listed, but missing")),
            }
        }
        findings.extend(
            self.unlisted(manifest::FILE, |name, member| !matches!(member.role, Role::Other) && !listed.contains(name)),
        );
        self.report.find(findings);
        Ok(listed.into_iter().map(|name| format!("{}{name}", self.prefix)).collect())
    }
}
