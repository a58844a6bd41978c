//! The values in `facts.tex`, which a paper prints by `\CfiveFact` and the like.

use crate::render::design::claim_notation;
use std::collections::BTreeSet;
use std::path::Path;

use indexmap::IndexMap;

use super::macros::{Macros, OF_TRIPLE};
use super::{Printed, text};
use crate::audit::evidence::File;
use crate::audit::{Evidence, Report};
use crate::claim::{Triple, tuple};
use crate::decomposition::{Decomposition, Summary, isomorphism};
use crate::latex::syntax::{group, without_comment};
use crate::support::error::Problem;
use crate::support::wording::{counted, excerpt};

const WITHOUT_FILES: &str = "can be checked only against the certificates; give --certificates";

struct Fact<'a> {
    line: usize,
    key: &'a str,
    value: &'a str,
}

/// What a file says of each certificate, by its name or its sizes; and its commands for the whole collection.
fn parse(latex: &str) -> (IndexMap<&str, Vec<Fact<'_>>>, Vec<Fact<'_>>) {
    let mut subjects: IndexMap<&str, Vec<Fact>> = IndexMap::new();
    let mut totals = Vec::new();
    for (line, text) in (1..).zip(latex.lines().map(without_comment)) {
        for mut rest in text.split("\\cfivefact").skip(1) {
            let is_of_triple = rest.starts_with('s');
            rest = &rest[usize::from(is_of_triple)..];
            let Some(name) = group(&mut rest).filter(|name| !name.starts_with('#')) else { continue };
            let keys = if is_of_triple { OF_TRIPLE.to_vec() } else { Vec::from_iter(group(&mut rest)) };
            for key in keys {
                subjects.entry(name).or_default().push(Fact { line, key, value: group(&mut rest).unwrap_or_default() });
            }
        }
        for (key, mut rest) in text.split("command{\\").skip(1).filter_map(|rest| rest.split_once('}')) {
            if key.starts_with("Cfive")
                && let Some(value) = group(&mut rest)
            {
                totals.push(Fact { line, key, value });
            }
        }
    }
    (subjects, totals)
}

/// The certificate that some facts are about, as far as it is known.
struct FactSubject<'a> {
    summary: Summary,
    digest: Option<String>,
    file: Option<&'a File>,
}

impl<'a> FactSubject<'a> {
    /// A file with its name or its digest; or else its appendix; or else the arithmetic of 5-cycles.
    fn find(name: &str, facts: &[Fact], printed: &[(String, Summary)], evidence: &'a Evidence) -> Option<Self> {
        let value = |key: &str| facts.iter().find(|fact| fact.key == key).map(|fact| fact.value);
        let digest = value("digest");
        let sizes = if name.contains(',') { Triple::parse(name).ok() } else { None };
        let is_named =
            |file: &&File| if sizes.is_some() { file.summary.triple() == sizes } else { file.is_called(name) };
        let has_digest = |file: &&File| Some(file.digest.as_str()) == digest;
        let mut named = evidence.files().filter(is_named);
        let any = sizes.is_none().then(|| evidence.files());
        let file = evidence
            .files()
            .filter(is_named)
            .find(has_digest)
            .or_else(|| named.next())
            .or_else(|| any?.find(has_digest));
        if evidence.is_required() {
            return file.map(|file| Self {
                summary: file.summary.clone(),
                digest: Some(file.digest.clone()),
                file: Some(file),
            });
        }
        if let Some((digest, summary)) = printed.iter().find(|(own, _)| Some(own.as_str()) == digest) {
            return Some(Self { summary: summary.clone(), digest: Some(digest.clone()), file: None });
        }
        // `k9_19_23` is the name of the 5-cycles of that graph.
        let of_name = || {
            Triple::parse(&name.strip_prefix('k')?.replace('_', ","))
                .ok()
                .filter(|triple| triple.stem() == name && value("xA").is_some())
        };
        let triple = sizes.or_else(of_name)?;
        let summary = Summary::of_five_cycles(triple, triple.singleton_counts()?.map(|count| count as u64));
        Some(Self { summary, digest: None, file: None })
    }

    fn value(&self, key: &str) -> Option<String> {
        let summary = &self.summary;
        let singletons = self.summary.five_cycles.map(|(_, counts)| counts);
        Some(match key {
            "vertices" => summary.claim.graph.order().to_string(),
            "edges" => summary.edges().to_string(),
            "blocks" | "cycles" => summary.blocks.to_string(),
            "classes" => summary.classes.to_string(),
            "listed" => summary.listed.to_string(),
            "digest" => self.digest.clone()?,
            "graph" => claim_notation::graph(&summary.claim.graph),
            "xA" | "xB" | "xC" => singletons?[usize::from(key.as_bytes()[1] - b'A')].to_string(),
            "counts" => tuple(singletons?),
            "automorphisms" => {
                self.file?.decomposition()?.with_blocks(isomorphism::symmetry).ok()?.automorphisms.to_string()
            }
            _ => return None,
        })
    }
}

/// What the value of a command for the whole collection may be. Releases differ on whether the smallest and the largest
/// are those of the 5-cycles alone. `None` for a command that holds no number.
fn totals(key: &str, all: &[(&str, Summary)]) -> Option<Vec<String>> {
    let count = |is_wanted: fn(Triple) -> bool| {
        all.iter().filter_map(|(_, own)| own.triple()).filter(|&own| is_wanted(own)).count()
    };
    let total = match key.strip_prefix("Cfive")? {
        "Count" => all.len(),
        "BoundaryCount" => count(Triple::is_on_boundary),
        "InteriorCount" => count(|triple| !triple.is_on_boundary()),
        "TotalEdges" => all.iter().map(|(_, own)| own.edges() as usize).sum(),
        "TotalCycles" => all.iter().map(|(_, own)| own.blocks).sum(),
        key if key.starts_with("Smallest") || key.starts_with("Largest") => {
            let mut values = Vec::new();
            for only_five_cycles in [true, false] {
                let among = || all.iter().filter(|(_, own)| !only_five_cycles || own.triple().is_some());
                let edges = among().map(|(_, own)| own.edges());
                let extreme = if key.starts_with('S') { edges.min() } else { edges.max() };
                for (name, own) in among().filter(|(_, own)| Some(own.edges()) == extreme) {
                    let sizes = own.triple().map(|triple| triple.sizes().map(|size| size.to_string()).join(","));
                    values.extend(if key.ends_with("Edges") {
                        vec![own.edges().to_string()]
                    } else {
                        sizes.into_iter().chain([(*name).to_owned()]).collect()
                    });
                }
            }
            return Some(values);
        }
        _ => return None,
    };
    Some(vec![total.to_string()])
}

/// What a value shows.
fn shown(value: &str) -> String {
    let value = if value.contains("\\PackageWarning") {
        value.rsplit_once("sizes}").map_or(value, |(_, name)| name)
    } else {
        value
    };
    text::plain(&value.replace("^{*}", "*").replace("\\_", "_")).replace(['(', ')', ' '], "")
}

/// A value that cannot be checked is unread only if the paper prints it.
pub fn audit(latex: &str, path: &Path, macros: &Macros, printed: &[Printed], evidence: &Evidence, report: &mut Report) {
    let (subjects, commands) = parse(latex);
    if subjects.is_empty() {
        return;
    }
    let of_printed = |found: &Printed| Decomposition::from(found.design.clone());
    let printed: Vec<_> = printed.iter().map(of_printed).map(|own| (own.digest(), Summary::of(&own))).collect();
    let at = |fact: &Fact, message: String| Problem::at(fact.line, message).in_file(path);
    let mut findings = Vec::new();
    let mut known = Vec::new();
    let mut checked = 0;
    // The first releases listed each certificate by its sizes alone.
    let has_names = subjects.keys().any(|name| !name.contains(','));
    let is_listing = |name: &str| !has_names || !name.contains(',');
    for (&name, facts) in &subjects {
        let subject = FactSubject::find(name, facts, &printed, evidence);
        for fact in facts {
            let what = format!("the fact `{}` of {}", excerpt(fact.key), excerpt(name));
            match subject.as_ref().and_then(|subject| subject.value(fact.key)) {
                Some(actual) if shown(&actual) == shown(fact.value) => checked += 1,
                Some(actual) => findings.push(at(fact, format!("{what} is {actual}, not {}", excerpt(fact.value)))),
                None if !macros.uses_fact(name, fact.key) => {}
                None if evidence.is_required() => {
                    report.unread.push(at(fact, format!("no certificate here gives {what}")))
                }
                None => report.unread.push(at(fact, format!("{what} {WITHOUT_FILES}"))),
            }
        }
        if is_listing(name)
            && let Some(subject) = subject
        {
            known.push((name, subject.summary));
        }
    }
    let listed = subjects.keys().filter(|name| is_listing(name)).count();
    let counts = evidence.all().map(|files| BTreeSet::from_iter(files.iter().map(|file| &file.digest)).len());
    let other_count = counts.into_iter().find(|&count| count != listed);
    for fact in &commands {
        let Some(values) = totals(fact.key, &known) else { continue };
        let is_known = known.len() == listed;
        let name = fact.key;
        if is_known && !values.iter().any(|value| shown(value) == shown(fact.value)) {
            findings.push(at(fact, format!("\\{name} is {}, not {}", values[0], excerpt(&shown(fact.value)))));
        } else if is_known && other_count.is_none() {
            checked += 1;
        } else if macros.uses_command(name) {
            let files = other_count
                .map(|count| format!("is that of {}, and here there are {count}", counted(listed, "certificate")));
            report.unread.push(at(fact, format!("\\{name} {}", files.as_deref().unwrap_or(WITHOUT_FILES))));
        }
    }
    report.work.push(Problem::new(format!("{} for the prose", counted(checked, "value"))).in_file(path));
    report.find(findings);
}
