//! Audits an archive: one of ours, any BagIt bag, or a plain zip or folder of certificates.
//!
//! Every file is read once, and the checks then work from what was seen. A name in a list is only
//! ever looked up among those files, never opened, so no path can lead out of the archive.

mod container;
mod contents;
mod lists;

use std::path::Path;

use super::Report;
use crate::error::{Problem, Result};
use container::Container;
use contents::Contents;

/// A record on Zenodo often holds a zip file, so one within the archive is audited too.
const MAX_NESTING: usize = 1;

pub fn audit(path: &Path) -> Result<Report> {
    let mut report = Report::counting(&["certificate", "cycle", "checksum", "manifest row"]);
    let mut budget = container::MAX_TOTAL_BYTES;
    audit_container(Container::open(path)?, &mut report, &mut budget, 0)?;
    match report.checked[..] {
        [(_, 0), ..] => report.findings.push(Problem::new("nothing to check: no certificate was found").in_file(path)),
        [_, _, (_, 0), _] => report.notes.push(Problem::new("no SHA-256 checksums came with the files").in_file(path)),
        _ => {}
    }
    Ok(report)
}

fn audit_container(mut container: Container, report: &mut Report, budget: &mut u64, depth: usize) -> Result<()> {
    let names = container.list(report, budget)?;
    let contents = Contents::read(&mut container, &names, report)?;
    lists::check(&contents, &mut container, report)?;
    for name in names.iter().filter(|name| crate::files::extension(name) == "zip") {
        if depth == MAX_NESTING {
            report.unread.push(container.problem(name, "a zip file nested this deep is not opened"));
            continue;
        }
        match container.nested(name) {
            Ok(nested) => audit_container(nested, report, budget, depth + 1)?,
            Err(error) => report.absorb(error)?,
        }
    }
    Ok(())
}
