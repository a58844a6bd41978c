//! Brings a draft in line with a project, and publishes it if asked.

use crate::build::Tex;
use std::hash::{BuildHasher, RandomState};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::api::require_accepted;
use super::client::{Client, Failure};
use super::plan::{DepositPlan, Step};
use super::record::{Remote, RemoteRecord};
use super::{AccessToken, Observer, Site, doi, metadata};
use crate::build::Build;
use crate::project::{DIST, Deposit, Deposits, Project, SETTINGS_FILE};
use crate::support::error::{Error, Problem, Result};
use crate::support::files::{self, Tree};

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
    /// Unlike a plain build, one for a deposit is no use if TeX failed. The files to upload come with it.
    fn build(&self, project: &Project, doi: Option<&str>) -> Result<(Build, Tree)> {
        let mut build = Build::make(project, doi, if self.with_pdf { Tex::FromNothing } else { Tex::Skipped })?;
        build.tex_error.take().map_or(Ok(()), Err)?;
        let files =
            build.deposit.iter().map(|(name, content)| Ok((name.clone(), content.read()?))).collect::<Result<_>>()?;
        Ok((build, files))
    }
}

pub struct Deposited {
    pub is_published: bool,
    pub changed_anything: bool,
    pub link: String,
    pub doi: String,
}

pub struct Depositor<'a> {
    project: &'a Project,
    site: &'a Site,
    /// Only a dry run can do without one.
    client: Option<Client<'a>>,
    options: &'a Options,
    observer: &'a dyn Observer,
    deposits: Deposits,
    build: Build,
    /// In memory, so that nothing on the disk can change what is uploaded.
    files: Tree,
    has_asked_for_draft: bool,
    has_asked_about_license: bool,
    /// The draft that the user agreed to publish, and its summary then.
    confirmed: Option<(String, String)>,
    changed_anything: bool,
}

impl<'a> Depositor<'a> {
    pub fn new(
        project: &'a Project,
        site: &'a Site,
        token: Option<AccessToken>,
        options: &'a Options,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let deposits = Deposits::load(&project.root)?;
        // A paper that does not build must fail before the server hears of it.
        let (build, files) =
            options.build(project, deposits.sites.get(&site.root).and_then(|state| state.doi.as_deref()))?;
        for note in &build.notes {
            observer.note(&note.to_string());
        }
        if let Some(statement) = build.packing_statement() {
            observer.note(&statement);
        }
        let client =
            token.map(|token| Client::new(site, &project.settings, token, options.timeout, observer)).transpose()?;
        Ok(Self {
            project,
            site,
            client,
            options,
            observer,
            deposits,
            build,
            files,
            has_asked_for_draft: false,
            has_asked_about_license: false,
            confirmed: None,
            changed_anything: false,
        })
    }

    /// The plan, with nothing written here or there.
    pub fn dry_run(mut self) -> Result<DepositPlan> {
        if let (None, Some(id)) = (&self.client, self.state().record) {
            self.observer.note(&format!(
                "without ZENODO_TOKEN record {id} cannot be read, so this is the plan for a new record"
            ));
        }
        Ok(self.look()?.1)
    }

    pub fn run(mut self) -> Result<Deposited> {
        // Two deposits at once could make two drafts, and one may have ended since the state was read.
        let _lock = files::lock(&self.project.root.join(DIST).join(".c5cert-deposit-lock"))?;
        self.deposits = Deposits::load(&self.project.root)?;
        let mut pauses = PAUSES.into_iter();
        loop {
            match (self.attempt(), pauses.next()) {
                (Ok(outcome), _) => return Ok(outcome),
                (Err(Failure::Unknown(reason)), Some(pause)) => {
                    self.observer.note(&format!("{reason}; looking again"));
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

    /// Reads the record, and plans from what it is now.
    fn look(&mut self) -> Result<(Option<Remote>, DepositPlan), Failure> {
        let state = self.state();
        let remote = self.client.as_ref().map(|client| client.locate(&state)).transpose()?.flatten();
        if let Some(doi) = remote
            .as_ref()
            .and_then(|remote| remote.record.doi.as_deref())
            .filter(|&doi| self.build.doi.as_deref() != Some(doi))
        {
            (self.build, self.files) = self.options.build(self.project, Some(doi))?;
        }
        let plan = DepositPlan::new(self.project, &self.files, remote.as_ref(), &state, self.options.publish);
        if let (Some(client), Some(license)) = (&self.client, &self.project.settings.metadata.license)
            && plan.steps.contains(&Step::Describe)
            && !self.has_asked_about_license
        {
            if !client.knows_license(license)? {
                let message = format!(
                    "{} has no licence `{license}`; choose one that it offers, or leave `license` out and enter it on the web",
                    self.site.root
                );
                return Err(Error::from(Problem::new(message).in_file(self.project.root.join(SETTINGS_FILE))).into());
            }
            self.has_asked_about_license = true;
        }
        Ok((remote, plan))
    }

    /// Plans and acts in turn, until a fresh look finds nothing left to do.
    fn attempt(&mut self) -> Result<Deposited, Failure> {
        let mut done: Vec<Step> = Vec::new();
        loop {
            let (remote, mut plan) = self.look()?;
            // A site may store something else than it was sent without calling it an error.
            plan.steps.retain(|step| *step != Step::Describe || !done.contains(step));
            if let Some(step) = plan.steps.first().filter(|step| done.contains(step)) {
                return Err(Failure::Unknown(format!("the draft is not as it was left; still to do: {step}")));
            }
            let Some(Remote { record, files }) = remote else {
                done.push(Step::Create);
                self.create(plan.body)?;
                continue;
            };
            self.remember(&record, plan.preview.clone())?;
            if !plan.steps.iter().any(|step| matches!(step, Step::NewVersion(_) | Step::Describe | Step::ReserveDoi)) {
                self.write_outputs(!record.is_published && done.iter().all(|step| !matches!(step, Step::Upload(..))))?;
            }
            match plan.steps.first() {
                None => return Ok(self.outcome(&record)),
                Some(Step::Publish) if self.is_confirmed(&record, record.summary(&files))? => {
                    return self.publish(&record);
                }
                Some(Step::Publish) => {}
                Some(first) => {
                    // What follows any other step depends on its result.
                    let is_transfer = |step: &&Step| matches!(step, Step::Remove(_) | Step::Upload(..));
                    for step in &plan.steps[..plan.steps.iter().take_while(is_transfer).count().max(1)] {
                        self.take(step, &record, &plan)?;
                    }
                    done.extend(plan.steps.iter().take_while(is_transfer).chain([first]).cloned());
                }
            }
        }
    }

    fn client(&self) -> &Client<'a> {
        self.client.as_ref().expect("only a dry run has no token")
    }

    fn create(&mut self, mut body: Value) -> Result<(), Failure> {
        // The server's search lags a little, so not finding the draft at once proves nothing.
        if self.has_asked_for_draft {
            return Err(Failure::Unknown("the draft that was asked for is not among your records".into()));
        }
        let state = self.state();
        if let Some(id) = &state.record {
            self.observer
                .note(&format!("record {id} has been deleted, and no version of it is left; starting a new one"));
        }
        let mark = state.pending.unwrap_or_else(|| {
            format!("{}{:016x}", metadata::PENDING_MARK, RandomState::new().hash_one(std::process::id()))
        });
        self.save(Deposit { pending: Some(mark.clone()), ..Deposit::default() })?;
        body["metadata"]["subjects"] = json!([{ "subject": mark }]);
        self.has_asked_for_draft = true;
        let reply = self.client().create(&body)?;
        let draft = RemoteRecord::from_reply(&reply)?;
        self.remember(&draft, None)?;
        self.learn(&body, &reply)?;
        self.changed(&format!("created draft {}", draft.id));
        require_accepted(&reply)
    }

    fn take(&mut self, step: &Step, record: &RemoteRecord, plan: &DepositPlan) -> Result<(), Failure> {
        self.changed_anything = true;
        let client = self.client();
        let id = &record.id;
        let report = match step {
            Step::NewVersion(_) => {
                if record.whole["metadata"]["version"] == self.project.settings.metadata.version {
                    self.observer.note("the project has changed since it was published, but its `version` has not");
                }
                let draft = client.new_version(id)?;
                self.save(Deposit {
                    record: Some(draft.id.clone()),
                    doi: draft.doi,
                    previous: Some(id.clone()),
                    ..self.state()
                })?;
                format!("draft {} is the next version of record {id}", draft.id)
            }
            Step::Describe => {
                let reply = client.update(id, &plan.body)?;
                self.learn(&plan.body, &reply)?;
                "sent the metadata".into()
            }
            Step::ReserveDoi => format!("reserved {}", client.reserve_doi(id)?),
            Step::Remove(name) => {
                client.delete_file(id, name).map(|()| format!("removed {}", crate::support::wording::excerpt(name)))?
            }
            Step::Upload(name, size) => {
                client.upload(id, name, &self.files[name])?;
                format!("uploaded {name} ({size} bytes; size and MD5 agree)")
            }
            Step::RestorePreview(name) => {
                let mut body = plan.body.clone();
                body["files"]["default_preview"] = json!(name);
                client.update(id, &body).map(|_| format!("{name} is the default preview again"))?
            }
            Step::Create | Step::Publish => unreachable!("`attempt` takes these itself"),
        };
        self.observer.step(&report);
        Ok(())
    }

    /// False after asking: the question may have waited long enough for the draft to be changed on the web.
    fn is_confirmed(&mut self, draft: &RemoteRecord, summary: String) -> Result<bool> {
        let question = Some((draft.id.clone(), summary.clone()));
        let outcome = self.outcome(draft);
        if self.confirmed == question {
            return Ok(true);
        }
        if !self.observer.confirm_publishing(&summary, &outcome.link, &outcome.doi) {
            return Err(Error::failed(format!(
                "not published: that needs the answer yes, or --yes. The draft is ready at {}",
                outcome.link
            )));
        }
        self.confirmed = question;
        Ok(false)
    }

    fn publish(&mut self, draft: &RemoteRecord) -> Result<Deposited, Failure> {
        self.changed_anything = true;
        let published = self.client().publish(&draft.id)?;
        self.remember(&published, None)?;
        Ok(self.outcome(&published))
    }

    fn write_outputs(&self, is_about_to_upload: bool) -> Result<()> {
        if is_about_to_upload {
            doi::refuse_rehearsals(self.project, &self.build, &self.files, self.site, &self.deposits)?;
            if !doi::is_printed(self.project, &self.build) {
                self.observer.note("the paper does not print the DOI; \\input generated/facts.tex and use \\CfiveDOI");
            }
        }
        for note in self.build.write(&self.project.root)?.notes.iter() {
            self.observer.note(&note.to_string());
        }
        Ok(())
    }

    fn state(&self) -> Deposit {
        self.deposits.sites.get(&self.site.root).cloned().unwrap_or_default()
    }

    fn save(&mut self, state: Deposit) -> Result<()> {
        let is_same = self.deposits.sites.insert(self.site.root.clone(), state.clone()) == Some(state);
        if is_same { Ok(()) } else { self.deposits.save(&self.project.root) }
    }

    fn remember(&mut self, record: &RemoteRecord, preview: Option<String>) -> Result<()> {
        let mut state = self.state();
        state.previous.take_if(|id| *id == record.id);
        self.save(Deposit { record: Some(record.id.clone()), doi: record.doi.clone(), pending: None, preview, ..state })
    }

    fn learn(&mut self, sent: &Value, reply: &Value) -> Result<()> {
        let mut state = self.state();
        metadata::learn(&sent["metadata"], &reply["metadata"], &mut state.respellings);
        self.save(state)
    }

    fn changed(&mut self, step: &str) {
        self.changed_anything = true;
        self.observer.step(step);
    }

    fn outcome(&self, record: &RemoteRecord) -> Deposited {
        let page = if record.is_published { "records" } else { "uploads" };
        Deposited {
            is_published: record.is_published,
            changed_anything: self.changed_anything,
            link: record.link.clone().unwrap_or_else(|| format!("{}/{page}/{}", self.site.root, record.id)),
            doi: record.doi.clone().unwrap_or_default(),
        }
    }
}
