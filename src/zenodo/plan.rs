//! The steps that would bring a record in line with a project. A deposit carries them out; a dry run prints them.

use std::fmt;

use serde_json::Value;

use super::metadata;
use super::record::{Fingerprint, Remote, RemoteFile};
use crate::bundle::PDF;
use crate::project::{Deposit, Project};
use crate::support::files::Tree;
use crate::support::sums;
use crate::support::wording::excerpt;

#[derive(PartialEq, Clone)]
pub enum Step {
    Create,
    NewVersion(String),
    Describe,
    ReserveDoi,
    /// A file that does not belong, or that must make way: nothing can be overwritten.
    Remove(String),
    Upload(String, usize),
    RestorePreview(String),
    Publish,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Create => write!(f, "create a draft"),
            Self::NewVersion(id) => write!(f, "make a new version of record {id}"),
            Self::Describe => write!(f, "update the draft's metadata"),
            Self::ReserveDoi => write!(f, "reserve its DOI, and rebuild with it"),
            Self::Remove(name) => write!(f, "remove {}", excerpt(name)),
            Self::Upload(name, size) => write!(f, "upload {name} ({size} bytes)"),
            Self::RestorePreview(name) => write!(f, "make {} the default preview again", excerpt(name)),
            Self::Publish => write!(f, "publish, once confirmed"),
        }
    }
}

pub struct DepositPlan {
    pub steps: Vec<Step>,
    /// What `Create` or `Describe` sends.
    pub body: Value,
    /// The default preview, which the site forgets when its file is replaced or a version is made.
    pub preview: Option<String>,
}

impl DepositPlan {
    /// `deposit` has the files of a build with the record's DOI.
    pub fn new(project: &Project, deposit: &Tree, remote: Option<&Remote>, state: &Deposit, publish: bool) -> Self {
        let whole = remote.map_or(&Value::Null, |remote| &remote.record.whole);
        let body = metadata::body(project, whole, &state.respellings);
        let current_preview = whole["files"]["default_preview"].as_str();
        let preview = current_preview
            .map(str::to_owned)
            .or_else(|| state.preview.clone())
            .filter(|name| deposit.contains_key(name));

        let mut steps = match remote {
            None => vec![Step::Create, Step::Describe, Step::ReserveDoi],
            Some(remote) if !remote.record.is_published => {
                let agrees = metadata::covers(&whole["metadata"], &body["metadata"], &state.respellings);
                (!agrees)
                    .then_some(Step::Describe)
                    .into_iter()
                    .chain(remote.record.doi.is_none().then_some(Step::ReserveDoi))
                    .collect()
            }
            Some(remote) if is_new_version(&file_steps(deposit, &remote.files)) => {
                vec![Step::NewVersion(remote.record.id.clone()), Step::Describe, Step::ReserveDoi]
            }
            Some(_) => return Self { steps: Vec::new(), body, preview: None },
        };
        let draft = remote.filter(|remote| !remote.record.is_published);
        steps.extend(file_steps(deposit, draft.map_or(&[], |draft| &draft.files)));
        let is_lost =
            |name: &String| draft.is_none() || current_preview.is_none() || steps.contains(&Step::Remove(name.clone()));
        let preview = preview.filter(is_lost);
        steps.extend(preview.clone().map(Step::RestorePreview));
        steps.extend(publish.then_some(Step::Publish));
        Self { steps, body, preview }
    }
}

fn file_steps(deposit: &Tree, remote: &[RemoteFile]) -> Vec<Step> {
    let is_right =
        |file: &&RemoteFile| deposit.get(&file.name).is_some_and(|bytes| file.stored == Some(Fingerprint::of(bytes)));
    let (kept, wrong): (Vec<_>, Vec<_>) = remote.iter().partition(is_right);
    let missing = deposit.iter().filter(|(name, _)| !kept.iter().any(|file| file.name == **name));
    let removals = wrong.iter().map(|file| Step::Remove(file.name.clone()));
    removals.chain(missing.map(|(name, bytes)| Step::Upload(name.clone(), bytes.len()))).collect()
}

/// Whether a published record needs a new version. The archive holds the paper's sources and all
/// the metadata, so a PDF that differs alone comes from another TeX, or from none.
fn is_new_version(file_steps: &[Step]) -> bool {
    file_steps.iter().any(|step| match step {
        Step::Upload(name, _) if name == PDF => !file_steps.contains(&Step::Remove(PDF.into())),
        Step::Upload(name, _) | Step::Remove(name) => name != PDF && name != sums::FILE,
        _ => false,
    })
}
