//! Lists of checksums, as GNU, BSD, OpenSSL and Windows' certutil write them.

use crate::bundle::sums;
use crate::checksum::Algorithm;
use crate::files;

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
    let line = |(number, line): (usize, &'a str)| {
        let heading =
            line.split_once(" hash of ").and_then(|(_, name)| name.trim_start_matches("file ").strip_suffix(':'));
        in_signature = line.starts_with("-----BEGIN PGP SIGNATURE") || in_signature && !line.starts_with("-----END");
        let is_framing = ["#", ";", "-----", "Hash: ", "CertUtil: "].iter().any(|start| line.starts_with(start));
        if in_signature || is_framing || line.trim().is_empty() || heading.is_some() {
            return (None, heading);
        }
        let name_first = || {
            line.trim_end().rsplit_once([' ', '\t', ',']).filter(|(name, _)| !name.trim().contains([' ', '\t', ',']))
        };
        let found = sums::parse_line(line).and_then(|(digest, name)| checksum(&digest, &name));
        (
            Some((
                number,
                found
                    .or_else(|| {
                        name_first().and_then(|(name, digest)| checksum(digest, name.trim().trim_end_matches(':')))
                    })
                    .ok_or(line),
            )),
            None,
        )
    };
    let mut named = None;
    let resolve = |(entry, heading): (Option<(usize, Result<Checksum, &'a str>)>, Option<&'a str>)| {
        named = heading.or(named);
        let (number, result) = entry?;
        let mut bare = |line: &str| {
            checksum(&line.trim_end_matches('-').replace([' ', '*'], ""), named.take().or(subject.take())?)
        };
        Some((
            number,
            match result {
                Ok(found) if found.name != "-" => Ok(found),
                Ok(found) => bare(&found.digest).ok_or("a digest of standard input"),
                Err(line) => bare(line).ok_or(line),
            },
        ))
    };
    (1..).zip(text.lines()).map(line).filter_map(resolve).collect()
}
