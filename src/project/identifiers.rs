//! Checks identifiers and gives each its one spelling. An error says what was expected.

use jiff::civil::Date;

type Spelling = Result<String, String>;

fn without_prefixes<'a>(text: &'a str, prefixes: &[&str]) -> &'a str {
    prefixes.iter().fold(text.trim(), |text, prefix| match text.split_at_checked(prefix.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(prefix) => rest,
        _ => text,
    })
}

fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn doi(text: &str) -> Spelling {
    let bare = without_prefixes(text, &["https://", "http://", "dx.", "doi.org/", "doi:"]);
    // In an address, the signs of a DOI are spelt with %.
    let is_address = text.trim().to_ascii_lowercase().starts_with("http");
    let bare = if is_address { percent_encoding::percent_decode_str(bare).decode_utf8_lossy() } else { bare.into() };
    let allowed = |c: char| c.is_ascii_alphanumeric() || ":/_;-.()[]<>#+*=,'@?&".contains(c);
    match bare.strip_prefix("10.").and_then(|rest| rest.split_once('/')) {
        Some((owner, suffix))
            if owner.len() >= 4
                && owner.split('.').all(all_digits)
                && !suffix.is_empty()
                && suffix.chars().all(allowed) =>
        {
            Ok(bare.to_string())
        }
        _ => Err("is not a DOI such as 10.5281/zenodo.1234".into()),
    }
}

pub fn arxiv(text: &str) -> Spelling {
    let bare = without_prefixes(text, &["https://", "http://", "arxiv.org/abs/", "arxiv:"]);
    let unversioned = bare.rsplit_once('v').filter(|(_, version)| all_digits(version)).map_or(bare, |(id, _)| id);
    let has_month = |digits: &str| all_digits(digits) && ("01"..="12").contains(&&digits[2..4]);
    let is_valid = match unversioned.split_once('/') {
        Some((archive, number)) => {
            !archive.is_empty()
                && archive.chars().all(|c| c.is_ascii_alphabetic() || "-.".contains(c))
                && number.len() == 7
                && has_month(number)
        }
        None => unversioned.split_once('.').is_some_and(|(date, number)| {
            date.len() == 4 && has_month(date) && (4..=5).contains(&number.len()) && all_digits(number)
        }),
    };
    is_valid.then(|| format!("arXiv:{bare}")).ok_or_else(|| "is not an arXiv id such as 2608.17227".into())
}

pub fn orcid(text: &str) -> Spelling {
    let bare = without_prefixes(text, &["https://", "http://", "orcid.org/"]).to_uppercase();
    let digits = bare.replace('-', "");
    if !bare.is_ascii() || !bare.split('-').map(str::len).eq([4; 4]) || !all_digits(&digits[..15]) {
        return Err("is not an ORCID iD, which is four groups of four digits".into());
    }
    // ISO 7064, MOD 11-2.
    let sum = digits.bytes().take(15).fold(0, |sum, digit| (sum + usize::from(digit - b'0')) * 2);
    let has_check_digit = digits.as_bytes()[15] == b"0123456789X"[(12 - sum % 11) % 11];
    has_check_digit.then_some(bare).ok_or_else(|| "fails its check digit; look for a typing slip".into())
}

pub fn license(text: &str) -> Spelling {
    let mut known = spdx::identifiers::LICENSES.iter().map(|license| license.name);
    let found = known.find(|name| name.eq_ignore_ascii_case(text.trim()));
    found.map(str::to_owned).ok_or_else(|| "is not an SPDX licence id such as CC-BY-4.0, CC0-1.0 or MIT".into())
}

pub fn date(text: &str) -> Spelling {
    let date =
        text.parse::<Date>().ok().map(|date| date.to_string()).filter(|spelled| spelled == text && spelled.len() == 10);
    date.ok_or_else(|| "is not a date in the form YYYY-MM-DD".into())
}

/// A related work's identifier, with its scheme.
pub fn related(text: &str) -> Result<(String, &'static str), String> {
    let is_url =
        ["https://", "http://"].iter().any(|scheme| text.strip_prefix(scheme).is_some_and(|rest| rest.contains('.')));
    let url = (is_url && !text.contains(char::is_whitespace)).then(|| (text.to_owned(), "url"));
    let known = doi(text).map(|id| (id, "doi")).or_else(|_| arxiv(text).map(|id| (id, "arxiv")));
    known.ok().or(url).ok_or_else(|| "is not a DOI, an arXiv id or an http(s) address".into())
}

/// DataCite's relation types, as Zenodo spells them.
pub fn relation(text: &str) -> Spelling {
    const RELATIONS: &str = "cites iscitedby issupplementto issupplementedby iscontinuedby continues \
        describes isdescribedby hasmetadata ismetadatafor hasversion isversionof isnewversionof \
        ispreviousversionof ispartof haspart references isreferencedby documents isdocumentedby compiles \
        iscompiledby isvariantformof isoriginalformof isidenticalto reviews isreviewedby isderivedfrom \
        issourceof requires isrequiredby obsoletes isobsoletedby ispublishedin \
        collects iscollectedby hastranslation istranslationof other";
    let found = RELATIONS.split(' ').find(|relation| relation.eq_ignore_ascii_case(text.trim()));
    found
        .map(str::to_owned)
        .ok_or_else(|| "is not a DataCite relation such as isSupplementTo, references or isDerivedFrom".into())
}
