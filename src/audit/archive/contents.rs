//! Reads each file of an archive once: its checksum, and its cycles if it is a certificate.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use super::container::Container;
use crate::audit::Report;
use crate::bundle::manifest::Claims;
use crate::certificate::Certificate;
use crate::certificate::read::{self, Mode, NO_CYCLES, sizes_in_name};
use crate::checksum::Hashing;
use crate::error::{Problem, Result, capped};
use crate::files;

pub struct Contents {
    pub files: BTreeMap<String, Member>,
}

pub struct Member {
    pub sha256: String,
    pub size: u64,
    pub role: Role,
}

pub enum Role {
    Other,
    Invalid,
    /// With the first place at which the file is not its canonical text.
    Valid(Claims, Option<Problem>),
}

/// Whether the file has to be a certificate, may be one, or (`None`) is something else.
fn must_be_certificate(name: &str) -> Option<bool> {
    const DOCUMENTS: [&str; 12] = ["pdf", "tex", "html", "png", "jpg", "svg", "md", "py", "zip", "sha256", "log", "gz"];
    const PAPERWORK: [&str; 11] = [
        "readme",
        "licen",
        "copying",
        "citation",
        "change",
        "manifest",
        "tagmanifest",
        "bag",
        "sha",
        "md5",
        "checksum",
    ];
    let (file, ending) = (files::file_name(Path::new(name)).to_lowercase(), files::extension(name));
    let is_source = name.split('/').collect::<Vec<_>>().windows(2).any(|folders| folders == ["data", "paper"]);
    if file.starts_with("._") || name.starts_with("__MACOSX/") || DOCUMENTS.contains(&ending.as_str()) || is_source {
        return None;
    }
    if sizes_in_name(&file).is_some() {
        return Some(true);
    }
    let is_data = matches!(ending.as_str(), "txt" | "csv" | "tsv" | "json" | "dat" | "g" | "m" | "sage" | "");
    (is_data && !file.starts_with('.') && !PAPERWORK.iter().any(|start| file.starts_with(start)))
        .then(|| name.contains("certificates/"))
}

impl Contents {
    pub fn read(container: &mut Container, names: &[String], report: &mut Report) -> Result<Self> {
        let mut files = BTreeMap::new();
        let mut passed_over = Vec::new();
        for name in names {
            let member = read_member(container, name, report).or_else(|error| {
                report.absorb(error).map(|()| Member { sha256: String::new(), size: 0, role: Role::Invalid })
            })?;
            let is_packed =
                matches!(files::extension(name).as_str(), "gz" | "tgz" | "tar" | "xz" | "bz2" | "7z" | "rar");
            if matches!(member.role, Role::Other) && (is_packed || must_be_certificate(name).is_some()) {
                passed_over.push(container.problem(
                    name,
                    if is_packed {
                        "only zip files are opened; unpack this one to audit it"
                    } else {
                        "holds no cycles, so it is taken for no certificate"
                    },
                ));
            }
            files.insert(name.clone(), member);
        }
        report.unread.extend(capped(passed_over));
        Ok(Self { files })
    }
}

fn read_member(container: &mut Container, name: &str, report: &mut Report) -> Result<Member> {
    let path = container.path_of(name);
    let mut limited = container.reader(name)?.take(u64::MAX);
    let mut source = Hashing::new(&mut limited);
    let required = must_be_certificate(name);
    let reading = required.map(|_| read::named_stream(&mut source, &path, Mode::Tolerant));
    let sha256 = source.finish();
    let size = u64::MAX - limited.limit();
    drop(limited);
    let sha256 = sha256.map_err(|cause| container.damaged(name, cause))?;

    let role = match reading {
        None => Role::Other,
        Some(Err(error)) if required == Some(false) && error.problems[0].message == NO_CYCLES => Role::Other,
        Some(Err(error)) => {
            report.count("certificate", 1);
            report.absorb(error)?;
            Role::Invalid
        }
        Some(Ok(reading)) => {
            report.count("certificate", 1);
            report.count("cycle", reading.checked.cycles().len());
            report.notes.extend(reading.liberties.note().map(|note| note.in_file(&path)));
            let departure = reading.departures().next().map(|departure| departure.in_file(&path));
            let certificate = Certificate::from(reading.checked);
            Role::Valid(Claims::of(&certificate, certificate.digest()), departure)
        }
    };
    Ok(Member { sha256, size, role })
}
