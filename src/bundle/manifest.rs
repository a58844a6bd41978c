//! `manifest.json`: what an archive claims about each of its certificates.

use serde::{Deserialize, Serialize};

use crate::decomposition::{Refutation, Summary};
use crate::project::{Entry, Project, Settings, StatedFamily};
use crate::render::design::names::Names;
use crate::support::error::Result;
use crate::support::files;

pub const FILE: &str = "manifest.json";
/// Format 2 adds other kinds than 5-cycles, 3 refutations, and 4 families.
const FORMAT: u64 = 4;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    format: u64,
    title: String,
    version: String,
    doi: Option<String>,
    pub certificates: Vec<Listed>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub refutations: Vec<ListedRefutation>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub families: Vec<ListedFamily>,
}

/// All that is needed to write a family's theorem again from the files.
#[derive(Serialize, Deserialize)]
pub struct ListedFamily {
    pub stated: StatedFamily,
    /// What the paper calls each block that is given by its edges.
    pub block_names: Vec<Option<String>>,
}

impl ListedFamily {
    pub fn all(settings: &Settings, names: &Names) -> Vec<Self> {
        let listed = |(_, stated): &(usize, StatedFamily)| {
            let (patterns, is_directed) = stated.patterns().unwrap_or_default();
            Self { stated: stated.clone(), block_names: names.of_patterns(&patterns, is_directed) }
        };
        settings.families.iter().map(listed).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub struct ListedRefutation {
    pub file: String,
    #[serde(flatten)]
    pub claims: RefutedClaims,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct RefutedClaims {
    claim: serde_json::Value,
    digest: String,
}

impl RefutedClaims {
    pub fn of(refutation: &Refutation) -> Self {
        Self { claim: refutation.claim.to_json(), digest: refutation.digest() }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Listed {
    /// From the manifest's folder.
    pub file: String,
    #[serde(flatten)]
    pub claims: Claims,
    source: OriginalFile,
}

/// What can be checked against the certificate.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Claims {
    FiveCycles { triple: [u64; 3], edges: u64, cycles: u64, singleton_counts: [u64; 3], digest: String },
    General { claim: serde_json::Value, vertices: u64, edges: u64, blocks: usize, digest: String },
}

/// The author's file, without the folder that it lay in.
#[derive(Serialize, Deserialize)]
struct OriginalFile {
    name: String,
    sha256: String,
}

impl Claims {
    pub fn of(summary: &Summary, digest: String) -> Self {
        let claim = &summary.claim;
        let edges = summary.edges();
        let blocks = summary.blocks;
        match summary.five_cycles {
            Some((triple, singleton_counts)) => {
                Self::FiveCycles { triple: triple.sizes(), edges, cycles: blocks as u64, singleton_counts, digest }
            }
            None => Self::General { claim: claim.to_json(), vertices: claim.graph.order(), edges, blocks, digest },
        }
    }

    /// Each field in which these claims are wrong, in words.
    pub fn differences(&self, actual: &Self) -> Vec<String> {
        let claimed = serde_json::json!(self);
        let actual = serde_json::json!(actual);
        let fields = claimed.as_object().into_iter().flatten();
        fields
            .filter(|&(key, value)| actual[key] != *value)
            .map(|(key, value)| format!("{key} is given as {value}, but is {}", actual[key]))
            .collect()
    }
}

pub fn write(project: &Project, doi: Option<&str>) -> Vec<u8> {
    let listed = |entry: &Entry| Listed {
        file: format!("certificates/{}", entry.file_name()),
        claims: Claims::of(&entry.summary, entry.digest.clone()),
        source: OriginalFile { name: files::file_name(&entry.source), sha256: entry.source_sha256.clone() },
    };
    let metadata = &project.settings.metadata;
    let refutations = &project.collection.refutations;
    let families = ListedFamily::all(&project.settings, &Names::of(&project.collection, &project.names));
    let manifest = Manifest {
        format: FORMAT,
        families,
        refutations: refutations
            .iter()
            .map(|own| ListedRefutation { file: own.path(), claims: RefutedClaims::of(&own.refutation) })
            .collect(),
        title: metadata.title.clone(),
        version: metadata.version.clone(),
        doi: doi.map(str::to_owned),
        certificates: project.collection.entries.iter().map(listed).collect(),
    };
    (serde_json::to_string_pretty(&manifest).expect("the manifest is plain data") + "\n").into_bytes()
}

pub fn parse(text: &str) -> Result<Manifest> {
    crate::support::versioned::from_json(text, FORMAT)
}
