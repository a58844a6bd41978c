//! `c5cert deposit`

use std::io::Read;
use std::path::PathBuf;
use std::time::Duration;

use super::console;
use crate::project::{Purpose, SANDBOX_DOI_PREFIX};
use crate::support::error::{Error, Result};
use crate::zenodo::{AccessToken, Depositor, Observer, Options, Site};

/// Bring a Zenodo draft in line with the project; the token is in ZENODO_TOKEN
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert deposit --sandbox --dry-run")]
pub struct Arguments {
    /// The project
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Rehearse on sandbox.zenodo.org, which has its own accounts and tokens
    #[arg(long, conflicts_with = "url")]
    sandbox: bool,
    /// The root of another InvenioRDM site
    #[arg(long)]
    url: Option<String>,
    /// Print the metadata and the plan, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Publish the draft, after asking. This cannot be undone
    #[arg(long)]
    publish: bool,
    /// With --publish, do not ask
    #[arg(long)]
    yes: bool,
    /// Deposit no PDF, and do not run TeX
    #[arg(long)]
    no_pdf: bool,
    /// How long to wait for a reply
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let site = Site::choose(arguments.url.as_deref(), arguments.sandbox)?;
    let scratch = if arguments.dry_run { std::env::temp_dir() } else { arguments.dir.join(crate::project::DIST) };
    let project = super::build::load(&arguments.dir, Purpose::Deposit, Some(&scratch))?;
    if project.settings.metadata.license.is_none() {
        console::note("c5cert.toml has no `license`, so the record has none unless you enter one on the web");
    }
    let options = Options {
        publish: arguments.publish,
        with_pdf: !arguments.no_pdf,
        timeout: Duration::from_secs(arguments.timeout.into()),
    };
    let token = AccessToken::from_environment().transpose()?;
    if arguments.dry_run {
        let plan = Depositor::new(&project, &site, token, &options, arguments)?.dry_run()?;
        console::json(&plan.body)?;
        let mut steps: Vec<String> = plan.steps.iter().map(ToString::to_string).collect();
        steps.extend(steps.is_empty().then(|| "nothing: the record is up to date".to_owned()));
        return console::line(format!(
            "Plan for {} (a dry run: nothing was changed)\n  {}",
            site.root,
            steps.join("\n  ")
        ));
    }

    let token = token.ok_or_else(|| {
        Error::failed(format!("set ZENODO_TOKEN to a token from {}/account/settings/applications/", site.root))
    })?;
    let outcome = Depositor::new(&project, &site, Some(token), &options, arguments)?.run()?;
    if outcome.doi.starts_with(SANDBOX_DOI_PREFIX) || arguments.sandbox {
        console::note("the outputs now carry a sandbox DOI; `c5cert build` takes it out again");
    }
    let state = match (outcome.is_published, outcome.changed_anything) {
        (true, true) => "Published",
        (true, false) => "Published already, and unchanged",
        (false, true) => "Draft ready to review",
        (false, false) => "Draft unchanged",
    };
    console::line(format!("{state}: {}\nDOI: {}", outcome.link, outcome.doi))
}

impl Observer for Arguments {
    fn note(&self, text: &str) {
        console::note(text);
    }

    fn step(&self, text: &str) {
        // A deposit under way is not given up for a line that cannot be printed.
        let _ = console::line(text);
    }

    fn uploading<'a>(&self, name: &str, bytes: &'a [u8]) -> Box<dyn Read + 'a> {
        let bar = console::progress(bytes.len() as u64, "{bytes}/{total_bytes} {msg}").with_message(name.to_owned());
        Box::new(bar.wrap_read(bytes))
    }

    fn confirm_publishing(&self, summary: &str, link: &str, doi: &str) -> bool {
        self.step(&format!("Publishing makes this permanent:\n{summary}"));
        self.yes || console::confirm(&format!("Publish {link} as {doi}? This cannot be undone."))
    }
}
