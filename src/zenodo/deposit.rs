//! Brings a draft in line with a project, and publishes it if asked.

use std::hash::{BuildHasher, RandomState};
use std::io::Read;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::api::require_accepted;
use super::client::{Client, Failure};
use super::plan::Plan;
use super::record::Record;
use super::{Site, Token, metadata};
use crate::build::{Build, DIST, GENERATED};
use crate::bundle::PDF;
use crate::encoding::{self, line_at};
use crate::error::{Error, Problem, Result};
use crate::files;
use crate::project::{Deposit, Deposits, Manuscript, Project, SANDBOX_DOI_PREFIX, SANDBOX_SITE};

/// The pauses before looking again, after each failure whose cause may pass.
const PAUSES: [Duration; 4] =
    [Duration::from_millis(250), Duration::from_secs(1), Duration::from_secs(2), Duration::from_secs(4)];

pub struct Options {
    pub publish: bool,
    pub with_pdf: bool,
    /// For one request, with more for a large upload.
    pub timeout: Duration,
}

impl Options {
    /// Unlike a plain build, one for a deposit is no use if TeX failed.
    pub(super) fn build(&self, project: &Project, doi: Option<&str>) -> Result<Build> {
        let mut build = Build::make(project, doi, self.with_pdf)?;
        build.tex_error.take().map_or(Ok(build), Err)
    }
}

/// How a deposit speaks to the user.
pub trait Observer {
    fn note(&self, text: &str);
    fn step(&self, text: &str);
    /// A reader of the bytes, through which their progress can be shown.
    fn uploading<'a>(&self, name: &str, bytes: &'a [u8]) -> Box<dyn Read + 'a>;
    fn confirm_publishing(&self, link: &str, doi: &str) -> bool;
}

pub struct Outcome {
    pub is_published: bool,
    pub changed_anything: bool,
    pub link: String,
    pub doi: String,
}

pub struct Session<'a> {
    project: &'a Project,
    client: Client<'a>,
    options: &'a Options,
    observer: &'a dyn Observer,
    deposits: Deposits,
    build: Build,
    has_asked_for_draft: bool,
    /// The draft that the user agreed to publish.
    confirmed: Option<String>,
    changed_anything: bool,
}

impl<'a> Session<'a> {
    pub fn run(
        project: &'a Project,
        site: &'a Site,
        token: Token,
        options: &'a Options,
        observer: &'a dyn Observer,
    ) -> Result<Outcome> {
        // Two deposits at once could make two drafts.
        let _lock = files::lock(&project.root.join(DIST).join(".c5cert-deposit-lock"))?;
        let deposits = Deposits::load(&project.root)?;
        // A paper that does not build must fail before the server hears of it.
        let doi = deposits.sites.get(&site.root).and_then(|state| state.doi.clone());
        let build = options.build(project, doi.as_deref())?;
        build.notes.iter().for_each(|note| observer.note(&note.to_string()));
        let client = Client::new(site, token, options.timeout, observer);
        let mut session = Self {
            project,
            client,
            options,
            observer,
            deposits,
            build,
            has_asked_for_draft: false,
            confirmed: None,
            changed_anything: false,
        };

        let mut pauses = PAUSES.into_iter();
        loop {
            match (session.attempt(), pauses.next()) {
                (Ok(outcome), _) => return Ok(outcome),
                (Err(Failure::Unknown(reason)), Some(pause)) => {
                    observer.note(&format!("{reason}; looking again"));
                    thread::sleep(pause);
                }
                (Err(Failure::Unknown(reason)), None) => {
                    return Err(Error::failed(format!(
                        "{reason}; giving up for now, and it is safe to run this again"
                    )));
                }
                (Err(failure), _) => return Err(failure.into()),
            }
        }
    }

    fn attempt(&mut self) -> Result<Outcome, Failure> {
        let record = match self.client.locate(&self.state())? {
            Some(record) => record,
            None => self.create()?,
        };
        let previous = if record.is_published { None } else { self.state().previous };
        self.remember(&record, previous)?;
        if !record.is_published {
            return self.fill(record);
        }

        self.rebuild(record.doi.as_deref())?;
        if !Plan::new(&self.build, &self.client.files(&record)?).is_new_version() {
            self.write_outputs()?;
            return Ok(self.outcome(&record));
        }
        if record.metadata["version"] == self.project.settings.metadata.version {
            self.observer.note("the project has changed since it was published, but its `version` has not");
        }
        let draft = self.client.new_version(&record.id)?;
        self.remember(&draft, Some(record.id.clone()))?;
        self.changed(&format!("draft {} is the next version of record {}", draft.id, record.id));
        self.fill(draft)
    }

    fn create(&mut self) -> Result<Record, Failure> {
        // The server's search lags a little, so not finding the draft at once proves nothing.
        if self.has_asked_for_draft {
            return Err(Failure::Unknown("the draft that was asked for is not among your records".into()));
        }
        let state = self.state();
        if let Some(id) = &state.record {
            self.observer.note(&format!("draft {id} has been deleted, and its DOI with it; starting a new one"));
        }
        let mark = state
            .pending
            .unwrap_or_else(|| format!("c5cert-pending-{:016x}", RandomState::new().hash_one(std::process::id())));
        self.save(Deposit { pending: Some(mark.clone()), ..Deposit::default() })?;
        let mut body = metadata::body(self.project, &Value::Null);
        // The first update takes the mark off again.
        body["metadata"]["subjects"] = json!([{ "subject": mark }]);
        self.has_asked_for_draft = true;
        let reply = self.client.create(&body)?;
        let draft = Record::from_reply(&reply)?;
        self.remember(&draft, None)?;
        self.changed(&format!("created draft {}", draft.id));
        require_accepted(&reply).map(|()| draft)
    }

    fn fill(&mut self, mut draft: Record) -> Result<Outcome, Failure> {
        let body = metadata::body(self.project, &draft.metadata);
        if !metadata::agrees(&body, &draft.metadata) {
            self.client.update(&draft.id, &body)?;
            self.changed("sent the metadata");
        }
        if draft.doi.is_none() {
            let doi = self.client.reserve_doi(&draft.id)?;
            self.changed(&format!("reserved {doi}"));
            draft.doi = Some(doi);
            self.remember(&draft, self.state().previous)?;
        }
        self.rebuild(draft.doi.as_deref())?;
        self.refuse_sandbox_dois()?;
        self.write_outputs()?;
        self.send_files(&draft)?;

        let outcome = self.outcome(&draft);
        if !self.options.publish {
            return Ok(outcome);
        }
        if self.confirmed.as_ref() != Some(&draft.id) && !self.observer.confirm_publishing(&outcome.link, &outcome.doi)
        {
            return Err(Error::failed(format!(
                "not published: that needs the answer yes, or --yes. The draft is ready at {}",
                outcome.link
            ))
            .into());
        }
        self.confirmed = Some(draft.id.clone());
        // The question may have waited long enough for the draft to be changed on the web.
        self.require_exact_files(&draft)?;
        self.changed_anything = true;
        let published = self.client.publish(&draft.id)?;
        self.remember(&published, None)?;
        Ok(self.outcome(&published))
    }

    fn send_files(&mut self, draft: &Record) -> Result<(), Failure> {
        let plan = Plan::new(&self.build, &self.client.files(draft)?);
        if plan.is_empty() {
            self.observer.step(&format!("all {} files are there already", plan.kept));
            return Ok(());
        }
        self.changed_anything = true;
        for name in &plan.delete {
            self.client.delete_file(&draft.id, name)?;
            self.observer.step(&format!("removed {}", crate::wording::excerpt(name)));
        }
        for (name, bytes) in &plan.upload {
            self.client.upload(&draft.id, name, bytes)?;
            self.observer.step(&format!("uploaded {name} ({} bytes; size and MD5 agree)", bytes.len()));
        }
        self.require_exact_files(draft)
    }

    fn require_exact_files(&self, draft: &Record) -> Result<(), Failure> {
        let plan = Plan::new(&self.build, &self.client.files(draft)?);
        if plan.is_empty() {
            Ok(())
        } else {
            Err(Failure::Unknown(format!(
                "the draft's files are not those sent; still to do: {}",
                plan.steps().join(", ")
            )))
        }
    }

    fn rebuild(&mut self, doi: Option<&str>) -> Result<()> {
        if self.build.doi.as_deref() != doi {
            self.build = self.options.build(self.project, doi)?;
        }
        Ok(())
    }

    fn write_outputs(&self) -> Result<()> {
        let paper = &self.project.paper;
        let prints_doi =
            self.build.archived.iter().filter(|(name, _)| !name.starts_with(GENERATED)).any(|(_, bytes)| {
                ["\\CfiveDOI", self.build.doi.as_deref().unwrap_or("\\CfiveDOI")]
                    .iter()
                    .any(|sign| encoding::guess(bytes).contains(sign))
            });
        if matches!(paper.manuscript, Manuscript::Latex(_)) && !prints_doi {
            self.observer.note("the paper does not print the DOI; \\input generated/facts.tex and use \\CfiveDOI");
        }
        self.build.write(&self.project.root)?.notes.iter().for_each(|note| self.observer.note(&note.to_string()));
        Ok(())
    }

    /// The build has this draft's DOI, but one from a rehearsal may have been pasted into the sources.
    fn refuse_sandbox_dois(&self) -> Result<()> {
        if self.client.site.root == SANDBOX_SITE
            || self.build.doi.as_ref().is_some_and(|doi| doi.starts_with(SANDBOX_DOI_PREFIX))
        {
            return Ok(());
        }
        let rehearsal = self
            .deposits
            .sites
            .get(SANDBOX_SITE)
            .and_then(|state| state.doi.as_deref())
            .filter(|&doi| Some(doi) != self.build.doi.as_deref());
        let sources = self.build.archived.iter().map(|(name, bytes)| (self.project.root.join(name), &bytes[..]));
        let deposited = self
            .build
            .deposit()
            .filter(|(name, _)| *name != PDF && !name.ends_with(".zip"))
            .map(|(name, bytes)| (name.into(), bytes));
        let found = sources.chain(deposited).filter_map(|(path, bytes)| {
            let text = encoding::read_from(bytes, encoding::Legacy::Guess).ok()?;
            let at = [SANDBOX_DOI_PREFIX].into_iter().chain(rehearsal).find_map(|doi| text.find(doi))?;
            Some(
                Problem::at(
                    line_at(&text, at),
                    "a sandbox DOI must not go into a real deposit; let c5cert print the DOI",
                )
                .in_file(path),
            )
        });
        Error::unless_empty(found.collect())
    }

    fn state(&self) -> Deposit {
        self.deposits.sites.get(&self.client.site.root).cloned().unwrap_or_default()
    }

    fn save(&mut self, state: Deposit) -> Result<()> {
        if self.deposits.sites.insert(self.client.site.root.clone(), state.clone()) == Some(state) {
            Ok(())
        } else {
            self.deposits.save(&self.project.root)
        }
    }

    fn remember(&mut self, record: &Record, previous: Option<String>) -> Result<()> {
        self.save(Deposit { record: Some(record.id.clone()), doi: record.doi.clone(), previous, pending: None })
    }

    fn changed(&mut self, step: &str) {
        self.changed_anything = true;
        self.observer.step(step);
    }

    fn outcome(&self, record: &Record) -> Outcome {
        let page = if record.is_published { "records" } else { "uploads" };
        Outcome {
            is_published: record.is_published,
            changed_anything: self.changed_anything,
            link: record.link.clone().unwrap_or_else(|| format!("{}/{page}/{}", self.client.site.root, record.id)),
            doi: record.doi.clone().unwrap_or_default(),
        }
    }
}
