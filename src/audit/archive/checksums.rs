//! Lists of checksums, as GNU, BSD, OpenSSL and Windows' certutil write them.

use crate::support::checksum::Algorithm;
use crate::support::{files, sums};

/// How comments begin, and the lines that PGP and certutil add.
const FRAMING: [&str; 5] = ["#", ";", "-----", "Hash: ", "CertUtil: "];
const GAPS: [char; 3] = [' ', '\t', ','];

pub struct Checksum {
    pub algorithm: Algorithm,
    pub digest: String,
    pub name: String,
}

/// `file` is in lower case.
pub fn is_list(file: &str, text: &str) -> bool {
    let lines = parse(file, text);
    let understood = lines.iter().filter(|(_, line)| line.is_ok()).count();
    lists_everything(file) || Algorithm::named(&files::extension(file)).is_some() || 2 * understood > lines.len()
}

/// `SHA256SUMS` and its kin speak for their whole folder.
pub fn lists_everything(file: &str) -> bool {
    let name = file.to_lowercase();
    name.trim_end_matches(".txt").trim_end_matches('s').strip_suffix("sum").and_then(Algorithm::named).is_some()
}

/// Each line that should be a checksum, with its number; the line itself if it is not one.
pub fn parse<'a>(file: &str, text: &'a str) -> Vec<(usize, Result<Checksum, &'a str>)> {
    // A bare digest is of the file that the list is named after, or that certutil has just named.
    let mut subject =
        file.rsplit_once('.').filter(|(_, ending)| Algorithm::named(ending).is_some()).map(|(name, _)| name);
    let mut in_signature = false;
    let checksum = |digest: &str, name: &str| {
        Some(Checksum {
            algorithm: Algorithm::of_digest(digest)?,
            digest: digest.to_ascii_lowercase(),
            name: name.to_owned(),
        })
    };
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        in_signature = line.starts_with("-----BEGIN PGP SIGNATURE") || in_signature && !line.starts_with("-----END");
        if let Some(name) =
            line.split_once(" hash of ").and_then(|(_, name)| name.trim_start_matches("file ").strip_suffix(':'))
        {
            subject = Some(name);
        } else if !in_signature && !line.trim().is_empty() && !FRAMING.iter().any(|start| line.starts_with(start)) {
            let digest_first = || {
                sums::parse_line(line)
                    .filter(|(_, name)| name != "-")
                    .and_then(|(digest, name)| checksum(&digest, &name))
            };
            let name_first = || {
                let (name, digest) =
                    line.trim_end().rsplit_once(GAPS).filter(|(name, _)| !name.trim().contains(GAPS))?;
                checksum(digest, name.trim().trim_end_matches(':'))
            };
            let bare =
                || checksum(&line.trim_end_matches('-').replace([' ', '*'], ""), subject?).inspect(|_| subject = None);
            lines.push((number, digest_first().or_else(name_first).or_else(bare).ok_or(line)));
        }
    }
    lines
}
