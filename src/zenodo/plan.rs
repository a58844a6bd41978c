//! What has to change for a record's files to be a build's.

use serde_json::Value;

use super::client::Client;
use super::record::{Fingerprint, RemoteFile};
use super::{Observer, Options, Site, Token, metadata};
use crate::build::Build;
use crate::bundle::{PDF, sums};
use crate::error::Result;
use crate::project::{DEPOSITS_FILE, Deposit, Deposits, Project};

pub struct Plan<'a> {
    /// Files that do not belong, or that must make way: nothing can be overwritten.
    pub delete: Vec<String>,
    pub upload: Vec<(&'a str, &'a [u8])>,
    pub kept: usize,
}

impl<'a> Plan<'a> {
    pub fn new(build: &'a Build, remote: &[RemoteFile]) -> Self {
        let is_there = |&(name, bytes): &(&str, &[u8])| {
            remote.iter().any(|file| file.name == name && file.stored == Some(Fingerprint::of(bytes)))
        };
        let (kept, upload): (Vec<_>, Vec<_>) = build.deposit().partition(is_there);
        let delete =
            remote.iter().map(|file| file.name.clone()).filter(|name| !kept.iter().any(|(other, _)| other == name));
        Self { delete: delete.collect(), upload, kept: kept.len() }
    }

    pub fn is_empty(&self) -> bool {
        self.delete.is_empty() && self.upload.is_empty()
    }

    /// Whether a published record needs a new version. The archive holds the paper's sources and
    /// all the metadata, so a PDF that differs alone comes from another TeX, or from none.
    pub fn is_new_version(&self) -> bool {
        let uploads = self.upload.iter().map(|&(name, _)| name);
        let adds_pdf = uploads.clone().any(|name| name == PDF) && !self.delete.iter().any(|name| name == PDF);
        adds_pdf || uploads.chain(self.delete.iter().map(String::as_str)).any(|name| name != PDF && name != sums::FILE)
    }

    pub fn steps(&self) -> Vec<String> {
        let removals = self.delete.iter().filter(|name| !self.upload.iter().any(|(other, _)| other == name));
        let uploads = self.upload.iter().map(|(name, bytes)| format!("upload {name} ({} bytes)", bytes.len()));
        removals.map(|name| format!("remove {}", crate::wording::excerpt(name))).chain(uploads).collect()
    }
}

/// The metadata that a deposit would send, and its steps. With a token, a record that exists is
/// read to see what differs. Nothing is written, here or there.
pub fn dry_run(
    project: &Project,
    site: &Site,
    token: Option<Token>,
    options: &Options,
    observer: &dyn Observer,
) -> Result<(Value, Vec<String>)> {
    let state = Deposits::load(&project.root)?.sites.remove(&site.root).unwrap_or_default();
    let client =
        token.filter(|_| state != Deposit::default()).map(|token| Client::new(site, token, options.timeout, observer));
    let record = client.as_ref().map(|client| client.locate(&state)).transpose()?.flatten();
    let remote = client
        .as_ref()
        .zip(record.as_ref())
        .map(|(client, record)| client.files(record))
        .transpose()?
        .unwrap_or_default();
    let doi = if client.is_some() { record.as_ref().and_then(|record| record.doi.clone()) } else { state.doi.clone() };
    let build = options.build(project, doi.as_deref())?;
    let body = metadata::body(project, record.as_ref().map_or(&Value::Null, |record| &record.metadata));

    let mut plan = Plan::new(&build, &remote);
    let mut steps = Vec::new();
    match (&record, &state.record) {
        (Some(record), _) if record.is_published && !plan.is_new_version() => {
            return Ok((body, vec![format!("nothing: record {} is published and up to date", record.id)]));
        }
        (Some(record), _) if record.is_published => {
            steps.push(format!("make a new version of record {}", record.id));
            plan = Plan::new(&build, &[]);
        }
        (Some(record), _) => steps.extend(
            (!metadata::agrees(&body, &record.metadata)).then(|| format!("update the metadata of draft {}", record.id)),
        ),
        (None, Some(id)) if client.is_none() => steps.push(format!(
            "read record {id} ({DEPOSITS_FILE}) and skip what it has; with ZENODO_TOKEN set, this plan is exact"
        )),
        (None, _) => steps.push("create a draft".into()),
    }
    if doi.is_none() || record.as_ref().is_some_and(|record| record.is_published) {
        steps.push("reserve its DOI, and rebuild with it".into());
    }
    steps.extend(plan.steps());
    steps.extend(options.publish.then(|| "publish, once confirmed".to_owned()));
    if steps.is_empty() {
        steps.push("nothing: the draft is up to date".into());
    }
    Ok((body, steps))
}
