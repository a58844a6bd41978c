//! What c5cert's own archives promise: their layout, and `manifest.json`.

use std::collections::BTreeSet;

use super::contents::{Role, is_litter};
use super::folder::Folder;
use crate::audit::Counted;
use crate::bundle::{bag, manifest};
use crate::support::error::{Problem, Result};
use crate::support::wording::excerpt;

impl Folder<'_> {
    pub fn check_our_layout(&mut self, tags: &BTreeSet<String>) -> Result<()> {
        let is_tag = |name: &str| !name.starts_with("data/") && name != bag::TAG_MANIFEST;
        self.report.findings.extend(self.unlisted(bag::TAG_MANIFEST, |name, _| is_tag(name) && !tags.contains(name)));
        let outside = self
            .contents
            .keys()
            .filter(|name| !self.container.is_folder() && !name.starts_with(self.prefix) && !is_litter(name));
        let outside: Vec<Problem> =
            outside.map(|name| self.container.problem(name, "unlisted: it lies outside the bag")).collect();
        self.report.find(outside);

        let (manifest, verifier) = (format!("data/{}", manifest::FILE), format!("data/{}", crate::render::VERIFIER));
        for name in [&manifest, &verifier].into_iter().filter(|name| self.get(name).is_none()).collect::<Vec<_>>() {
            self.find(name, "missing: every archive of c5cert's has it");
        }
        if self.get(&manifest).is_some() {
            let path = self.container.path_of(&format!("{}{manifest}", self.prefix));
            manifest::parse(&self.text(&manifest, None)?).map_err(|error| error.in_file(path))?;
        }
        if self.get(&verifier).is_some()
            && Some(self.text(&verifier, None)?.as_str()) != crate::render::built_in(crate::render::VERIFIER)
        {
            self.report
                .unread
                .push(self.problem(&verifier, "not this c5cert's verifier; read it before you trust or run it"));
        }
        Ok(())
    }

    /// Gives the full names of the files that the manifest lists.
    pub fn check_manifest(&mut self) -> Result<Vec<String>> {
        let Ok(manifest) = manifest::parse(&self.text(manifest::FILE, None)?) else {
            // Somebody else's is audited as any other text is.
            return Ok(Vec::new());
        };
        self.contents.settle(&self.full(manifest::FILE));
        self.report.count(Counted::ManifestRow, manifest.certificates.len());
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
                Some(_) => findings.push(about("not a certificate")),
                None => findings.push(about("listed, but missing")),
            }
        }
        findings
            .extend(self.unlisted(manifest::FILE, |name, member| member.is_certificate() && !listed.contains(name)));
        self.report.find(findings);
        Ok(listed.into_iter().map(|name| format!("{}{name}", self.prefix)).collect())
    }
}
