//! Tells what each file of an archive is, by what it holds, and verifies the certificates.

use std::collections::BTreeMap;
use std::path::Path;

use super::checksums;
use crate::audit::container::{Container, HEAD_BYTES, Packing};
use crate::audit::{Counted, Evidence, Report, own, pdf, plain};
use crate::bundle::CLAIMS;
use crate::bundle::manifest::{Claims, RefutedClaims};
use crate::claim::Lettered;
use crate::claim::orders::induction::Induction;
use crate::decomposition::{Decomposition, Summary};
use crate::latex;
use crate::read::five::{self as five_cycles, Deviation, sizes_in_name};
use crate::read::{self, Options, Reading};
use crate::support::algorithms::{Algorithm, Hashing};
use crate::support::encoding;
use crate::support::error::{Error, Problem, Result, capped};
use crate::support::files;
use crate::support::wording::counted;

const PROGRAMS: &str = "py c h cc cpp hpp rs go java js jl hs ml v lean r sh pl css sty cls clo bst bbx cbx def cfg bib bbl ind nls ist lock toml";
const PICTURES: &str = "eps svg tikz pgf pdf_tex";
/// Documents that may hold claims, in forms that the audit does not read.
const DOCUMENTS: &str = "docx docm xlsx xlsm pptx odt ods odp epub pages numbers rtf ps html htm xhtml";
/// PNG, JPEG, GIF, and fonts.
const PICTURE_MARKS: [&[u8]; 7] =
    [b"\x89PNG", b"\xFF\xD8\xFF", b"GIF8", b"OTTO", b"\0\x01\0\0\0", b"wOF", b"\xC5\xD0\xD3\xC6"];

pub struct ArchivedFile {
    pub size: u64,
    pub role: Role,
    /// Those that have been computed.
    pub digests: Vec<(Algorithm, String)>,
}

pub enum Role {
    /// With the first place at which the file is not its canonical text.
    Valid(Claims, Option<Problem>),
    Refutation(RefutedClaims),
    /// A certificate that is wrong, or a file that cannot be read. It has been reported.
    Invalid,
    Archive,
    Checksums,
    Pdf,
    Latex,
    Program,
    Text,
    /// A picture, litter, or a list that has been checked.
    Settled,
    Unknown,
}

impl ArchivedFile {
    pub fn is_certificate(&self) -> bool {
        matches!(self.role, Role::Valid(..) | Role::Refutation(_) | Role::Invalid)
    }
}

pub struct Contents(BTreeMap<String, ArchivedFile>);

impl std::ops::Deref for Contents {
    type Target = BTreeMap<String, ArchivedFile>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

pub fn is_litter(name: &str) -> bool {
    name.split('/').any(|part| files::is_litter(part) || part.starts_with(files::STAGING_PREFIX))
}

impl Contents {
    pub fn read(
        container: &mut Container,
        names: Vec<(String, u64)>,
        evidence: &mut Evidence,
        report: &mut Report,
    ) -> Self {
        let mut member = |(name, size): (String, u64)| {
            let mut member = ArchivedFile { size, role: Role::Invalid, digests: Vec::new() };
            member.read(container, &name, evidence, report).unwrap_or_else(|error| report.absorb(error));
            (name, member)
        };
        let contents = Self(names.into_iter().map(&mut member).collect());
        if let Some(own) = &mut evidence.own {
            own.check_inductions(report);
        }
        let unfinished =
            contents.keys().filter(|name| files::file_name(Path::new(name)).starts_with(files::STAGING_PREFIX));
        report.notes.extend(capped(
            unfinished.map(|name| container.problem(name, "left half written by a run that was killed; not read")),
        ));
        let unknown = contents.iter().filter(|(_, member)| matches!(member.role, Role::Unknown));
        report.unread.extend(unknown.map(|(name, _)| {
            container.problem(name, "a kind of file that the audit cannot open; unpack or convert it")
        }));
        contents
    }

    /// `None` if there is no such file.
    pub fn digest(&mut self, container: &mut Container, name: &str, algorithm: Algorithm) -> Option<Result<String>> {
        let member = self.0.get_mut(name)?;
        if let Some((_, digest)) = member.digests.iter().find(|(known, _)| *known == algorithm) {
            return Some(Ok(digest.clone()));
        }
        let digest = container.reader(name).map(|reader| Hashing::new(reader, algorithm).finish());
        let digest = digest.and_then(|digest| digest.map_err(|cause| container.damaged(name, cause)));
        Some(digest.inspect(|digest| member.digests.push((algorithm, digest.clone()))))
    }

    /// Says that a list has been read, and is no mere text.
    pub fn settle(&mut self, name: &str) {
        if let Some(member) = self.0.get_mut(name).filter(|member| !member.is_certificate()) {
            member.role = Role::Settled;
        }
    }
}

impl ArchivedFile {
    fn read(
        &mut self,
        container: &mut Container,
        name: &str,
        evidence: &mut Evidence,
        report: &mut Report,
    ) -> Result<()> {
        let head = container.bytes(name, HEAD_BYTES)?;
        let Some(role) = role_of(name, &head) else {
            // Whether it was meant as a certificate is only a guess, unless its name, its header or all its lines say so.
            let file = files::file_name(Path::new(name));
            let is_sure = has_certificates_name(&file.to_lowercase())
                || read::has_claim(&head)
                || Induction::is_meant(&encoding::decode(&head))
                || is_all_cycles(&encoding::decode(&head));
            let doubt = |error: Error| error.about("if this is meant as a certificate").into_failure();
            return self
                .verify(container, name, evidence, report)
                .map_err(|error| if is_sure { error } else { doubt(error) });
        };
        self.role = role;
        // Any text may turn out to be a certificate in some other notation. One that goes on in words is a text.
        if matches!(self.role, Role::Text | Role::Program)
            && five_cycles::stream(container.reader(name)?, None)
                .is_ok_and(|(read, _)| !read.deviations.has(Deviation::Remarks))
        {
            self.role = Role::Invalid;
            return self.verify(container, name, evidence, report);
        }
        Ok(())
    }

    fn verify(
        &mut self,
        container: &mut Container,
        name: &str,
        evidence: &mut Evidence,
        report: &mut Report,
    ) -> Result<()> {
        let path = container.path_of(name);
        let mut source = Hashing::new(container.reader(name)?, Algorithm::Sha256);
        let contents = read::stream(&mut source, Some(&path), &Options::default());
        let sha256 = source.finish().map_err(|cause| container.damaged(name, cause))?;
        self.digests.push((Algorithm::Sha256, sha256.clone()));
        if let read::Contents::Induction(induction) = contents {
            evidence.own.get_or_insert_default().inductions.push((path, *induction));
            self.role = Role::Settled;
            return Ok(());
        }
        self.role = verify_certificate(contents, &sha256, &path, evidence, report)?;
        Ok(())
    }
}

/// Counts a certificate or a refutation that holds, and keeps it as evidence. `sha256` is that of its file.
pub fn verify_certificate(
    contents: read::Contents,
    sha256: &str,
    path: &Path,
    evidence: &mut Evidence,
    report: &mut Report,
) -> Result<Role> {
    if let read::Contents::Refutation(refutation) = &contents {
        report.check(Counted::Refutation, 1, Problem::new(refutation.statement()).in_file(path));
        evidence.own.get_or_insert_default().refutations.push((**refutation).clone());
        return Ok(Role::Refutation(RefutedClaims::of(refutation)));
    }
    report.count(Counted::Certificate, 1);
    report.notes.extend(contents.all_notes());
    let valid = contents.only().map_err(|error| error.in_file(path))?;
    let mut departure = None;
    if let Reading::FiveCycles(reading) = &valid {
        report.notes.extend(reading.deviations.note().map(|note| note.in_file(path)));
        departure = reading.departures().next();
    }
    let is_canonical = matches!(valid, Reading::FiveCycles(_)) && departure.is_none();
    let decomposition = Decomposition::from(valid);
    let digest = if is_canonical { sha256.to_owned() } else { decomposition.digest() };
    let departure = departure.or_else(|| (digest != sha256).then(|| Problem::new("`c5cert canon --check` says where")));
    let summary = Summary::of(&decomposition);
    let thing = if summary.five_cycles.is_some() { Counted::Cycle } else { Counted::Block };
    let what =
        format!("a decomposition of {} into {}", summary.claim.graph.name(), counted(summary.blocks, thing.noun()));
    report.check(thing, summary.blocks, Problem::new(what).in_file(path));
    let role = Role::Valid(Claims::of(&summary, digest.clone()), departure.map(|departure| departure.in_file(path)));
    evidence.own.get_or_insert_default().add(decomposition, summary, digest, path.to_owned());
    Ok(role)
}

/// `None` for what is meant as a certificate.
fn role_of(name: &str, head: &[u8]) -> Option<Role> {
    let ending = files::extension(name);
    let is_among = |endings: &str| endings.split(' ').any(|known| known == ending);
    let file = files::file_name(Path::new(name)).to_lowercase();
    let has_certificates_name = has_certificates_name(&file);
    let text = match encoding::read_from(head) {
        _ if file.starts_with(files::STAGING_PREFIX) => return Some(Role::Settled),
        _ if is_among(DOCUMENTS) && !is_litter(name) || is_office_file(head) => return Some(Role::Unknown),
        _ if Packing::of(head, name).is_some() => return Some(Role::Archive),
        _ if pdf::is_pdf(head) => return Some(Role::Pdf),
        _ if PICTURE_MARKS.iter().any(|mark| head.starts_with(mark)) => return Some(Role::Settled),
        Ok(text)
            if text.chars().filter(|c| c.is_control() && !c.is_whitespace() && *c != '\u{1B}').count() * 50
                <= text.len() =>
        {
            text
        }
        _ if is_litter(name) || ending == "pyc" => return Some(Role::Settled),
        _ => return (!has_certificates_name).then_some(Role::Unknown),
    };
    let is_markdown = is_among("md qmd");
    if ending == "tex" || latex::is_document(&text) && !is_among(PROGRAMS) && !is_markdown {
        Some(Role::Latex)
    } else if super::coq::is_ours(&text) || own::lean::is_ours(&text) {
        Some(Role::Program)
    } else if file == CLAIMS && text.starts_with("format = ") {
        Some(Role::Settled)
    } else if Induction::is_meant(&text) || read::has_claim(head) && !is_markdown && !file.starts_with("readme") {
        None
    } else if checksums::is_list(&file, &text) {
        Some(Role::Checksums)
    } else if plain::is_table_of_counts(&text) {
        Some(Role::Text)
    } else if has_certificates_name || is_mostly_cycles(&text, sizes_in_name(&file).is_some()) {
        None
    } else if is_among(PICTURES) {
        Some(Role::Settled)
    } else {
        Some(if is_among(PROGRAMS) { Role::Program } else { Role::Text })
    }
}

/// `file` is in lower case.
fn has_certificates_name(file: &str) -> bool {
    let rest_of_stem = file[file.ceil_char_boundary(1)..].split('.').next().unwrap_or_default();
    sizes_in_name(file).is_some()
        && "txt csv tsv json dat cert g m sage ".split(' ').any(|ending| ending == files::extension(file))
        && (file.contains("decomposition") || !rest_of_stem.contains(char::is_alphabetic))
}

/// Whether two lines in three have five labels, or six.
fn is_all_cycles(text: &str) -> bool {
    let labels =
        |line: &str| line.split(|c: char| !c.is_alphanumeric() && c != '_').filter_map(Lettered::parse).count();
    let counts: Vec<usize> =
        text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')).map(labels).collect();
    counts.len() > 2 && 3 * counts.iter().filter(|count| (5..=6).contains(*count)).count() >= 2 * counts.len()
}

/// A zip file whose first member says that it is a word processor's or a spreadsheet's.
fn is_office_file(head: &[u8]) -> bool {
    head.starts_with(b"PK")
        && ["[Content_Types].xml", "mimetype", "_rels/"]
            .iter()
            .any(|name| head.get(30..).is_some_and(|rest| rest.starts_with(name.as_bytes())))
}

/// Whether most of the words outside comments are labels; or with `may_be_integers`, numbers in rows of a cycle's length.
fn is_mostly_cycles(text: &str, may_be_integers: bool) -> bool {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let words = |line| str::split(line, |c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let labels = lines().flat_map(words).filter_map(Lettered::parse).count();
    let is_integer_row = |line: &&str| {
        !line.contains(char::is_alphabetic)
            && (5..=7).contains(&line.split(|c: char| !c.is_ascii_digit()).filter(|word| !word.is_empty()).count())
    };
    labels >= 5 && 2 * labels > lines().flat_map(words).count()
        || may_be_integers && 2 * lines().filter(is_integer_row).count() > lines().count()
}
