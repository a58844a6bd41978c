//! A claim with an argument that it has no decomposition.

use crate::check::refutation::check;
use crate::claim::Claim;
use crate::support::checksum::sha256;
use crate::support::encoding::uncommented_lines;
use crate::support::error::{Error, Result};
use crate::support::wording::counted;

/// The line that ends the header. The version of the argument's format is the header's.
const MARK: &str = "exists: no";
/// A header is far shorter.
const HEADER_LINES: usize = 40;
pub const MAX_BYTES: usize = 64 << 20;

/// It exists only if the checker has accepted it.
#[derive(Clone)]
pub struct Refutation {
    pub claim: Claim,
    /// Without comments or indentation.
    pub text: String,
    /// None, if it counts roles.
    pub cases: u64,
    digest: String,
}

fn is_mark(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, value)| {
        key.trim().eq_ignore_ascii_case("exists") && value.trim().eq_ignore_ascii_case("no")
    })
}

impl Refutation {
    /// Whether a text, or its beginning, is meant as one.
    pub fn is_meant(text: &str) -> bool {
        uncommented_lines(text).take(HEADER_LINES).any(|(_, line)| is_mark(line))
    }

    /// `read_header` gives the claim of the lines before the mark.
    pub fn parse(text: &str, read_header: fn(&str) -> Result<Claim>) -> Result<Self> {
        if text.len() > MAX_BYTES {
            return Err(Error::failed(format!("larger than the limit of {} MiB for a refutation", MAX_BYTES >> 20)));
        }
        let all: Vec<(usize, &str)> = uncommented_lines(text).collect();
        let mark = all
            .iter()
            .position(|(_, line)| is_mark(line))
            .ok_or_else(|| Error::invalid(format!("`{MARK}` is missing")))?;
        let header = text.lines().take(all[mark].0 - 1).map(|line| line.split('#').next().unwrap_or_default());
        let claim = read_header(&header.collect::<Vec<_>>().join("\n"))?;
        claim.require_distinct_types()?;
        let argument = &all[mark + 1..];
        let cases = check(&claim, argument)?;
        let mut text = format!("{}{MARK}\n\n", claim.header());
        for (_, line) in argument {
            text.extend([line.split_whitespace().collect::<Vec<_>>().join(" ").as_str(), "\n"]);
        }
        Ok(Self { claim, digest: sha256(&text), text, cases })
    }

    pub fn of_argument(claim: &Claim, argument: &str) -> Result<Self> {
        Self::parse(&format!("{claim}{MARK}\n{argument}"), Claim::parse)
    }

    pub fn digest(&self) -> String {
        self.digest.clone()
    }

    pub fn file_name(&self) -> String {
        format!("no-{}", self.claim.file_name().replace("_decomposition", ""))
    }

    /// How it argues, as in "by 12 cases".
    pub fn manner(&self) -> String {
        match self.cases {
            0 if self.text.contains("\nroles ") => "by a count of degrees".to_owned(),
            0 => "since some edge can be in no block".to_owned(),
            cases => format!("by {}", counted(cases, "case")),
        }
    }

    /// Why there is no decomposition, for the reader of a paper.
    pub fn reason(&self) -> String {
        match (self.cases, self.text.rsplit_once("\nroles ")) {
            (0, Some((_, degree))) => format!(
                "the degree of each vertex is a sum of its degrees in the blocks, and no choice of these sums has the \
                 degree {} just as often as all the blocks do",
                degree.trim()
            ),
            (0, None) => "some edge can be in no block".to_owned(),
            (cases, _) => format!("an exhaustive search, in {}, finds none", counted(cases, "case")),
        }
    }

    /// A group's generators may act on other labels too, of which the argument says nothing.
    pub fn scope(&self) -> String {
        let Some(vertices) = self.text.lines().find_map(|line| line.strip_prefix("vertices ")) else {
            return String::new();
        };
        let labels: Vec<&str> = vertices.split(' ').collect();
        let is_run = labels.len() > 3 && labels.iter().zip(0..).all(|(label, number)| label.parse() == Ok(number));
        let shown = if is_run { format!("0 .. {}", labels.len() - 1) } else { vertices.to_owned() };
        format!(", with that group on the vertices {shown}")
    }

    pub fn statement(&self) -> String {
        format!("there is no decomposition of {}{}, {}", self.claim.name(), self.scope(), self.manner())
    }
}
