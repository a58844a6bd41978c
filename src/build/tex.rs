//! Runs TeX on a copy of the sources, with no shell escape and within a time limit.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::tex_log::Log;
use crate::error::{Cannot, Error, Problem, Result};
use crate::files::{self, Tree};
use crate::project::Project;
use crate::text;

const TEX_OPTIONS: [&str; 4] = ["-interaction=nonstopmode", "-halt-on-error", "-file-line-error", "-no-shell-escape"];
const MAX_PASSES: usize = 5;
/// Stands in a PDF's properties if the project has no date: 1980, as in the zip files.
const NO_DATE: i64 = 315_532_800;
const TRANSCRIPT: &str = ".c5cert-transcript";

/// The PDF, or `None` with a note if no TeX is installed.
pub fn compile(project: &Project, main: &str, sources: &Tree, notes: &mut Vec<Problem>) -> Result<Option<Vec<u8>>> {
    let [latexmk, pdflatex, tectonic] = ["latexmk", "pdflatex", "tectonic"].map(|program| which::which(program).ok());
    if pdflatex.is_none() && tectonic.is_none() {
        notes.push(Problem::new(
            "no PDF, since TeX is not installed: install TeX Live or Tectonic, or upload dist/arxiv.zip to Overleaf",
        ));
        return Ok(None);
    }
    let scratch = tempfile::Builder::new().prefix("c5cert-").tempdir().cannot("create", std::env::temp_dir())?;
    for (name, bytes) in sources {
        files::write_scratch(&scratch.path().join(name), bytes)?;
    }
    let stem = Path::new(main).file_stem().unwrap_or_default().to_string_lossy();
    let job =
        Job { project, folder: scratch.path(), stem: &stem, deadline: Instant::now() + project.settings.tex_timeout };
    let main_path = format!("./{main}");
    let tex_arguments = [&TEX_OPTIONS[..], &[&main_path]].concat();
    let succeeded = match (latexmk, pdflatex, tectonic) {
        // A latexmkrc is a program, so it is not read.
        (Some(latexmk), Some(_), _) => job.run(&latexmk, &[&["-norc", "-pdf"], &tex_arguments[..]].concat())?,
        (_, Some(pdflatex), _) => job.passes(&pdflatex, &tex_arguments)?,
        (_, _, tectonic) => {
            job.run(&tectonic.unwrap_or_default(), &["--untrusted", "--keep-logs", "--outdir", ".", &main_path])?
        }
    };

    let log = Log {
        project,
        main,
        sources,
        text: job.read("log"),
        bibtex: job.read("blg"),
        transcript: job.read_file(TRANSCRIPT),
    };
    match fs::read(job.folder.join(format!("{stem}.pdf"))) {
        Ok(pdf) if succeeded => {
            notes.extend(log.warnings());
            Ok(Some(pdf))
        }
        _ => Err(log.error().into()),
    }
}

struct Job<'a> {
    project: &'a Project,
    folder: &'a Path,
    stem: &'a str,
    deadline: Instant,
}

impl Job<'_> {
    fn read_file(&self, name: &str) -> String {
        text::guess(&fs::read(self.folder.join(name)).unwrap_or_default()).into_owned()
    }

    fn read(&self, ending: &str) -> String {
        self.read_file(&format!("{}.{ending}", self.stem))
    }

    /// What latexmk would do: pdflatex, the bibliography, and pdflatex until the labels settle.
    fn passes(&self, pdflatex: &Path, arguments: &[&str]) -> Result<bool> {
        let mut labels = String::new();
        for pass in 0..MAX_PASSES {
            if !self.run(pdflatex, arguments)? {
                return Ok(false);
            }
            if std::mem::replace(&mut labels, self.read("aux")) == labels {
                break;
            }
            let program = if labels.contains("\\bibdata") {
                "bibtex"
            } else if !self.read("bcf").is_empty() {
                "biber"
            } else {
                continue;
            };
            if pass == 0
                && self.read("bbl").is_empty()
                && labels.contains("cit")
                && !self.run(&PathBuf::from(program), &[self.stem])?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the program succeeded.
    fn run(&self, program: &Path, arguments: &[&str]) -> Result<bool> {
        let transcript = File::create(self.folder.join(TRANSCRIPT)).cannot("write", self.folder)?;
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.folder).stdin(Stdio::null());
        command.stdout(transcript.try_clone().cannot("write", self.folder)?).stderr(transcript);
        // Long lines keep each message whole.
        command.envs([("shell_escape", "f"), ("openout_any", "p"), ("max_print_line", "10000"), ("TZ", "UTC")]);
        let date = self
            .project
            .settings
            .metadata
            .date
            .as_ref()
            .and_then(|date| format!("{date}T00:00:00Z").parse::<Timestamp>().ok());
        command.env("SOURCE_DATE_EPOCH", date.as_ref().map_or(NO_DATE, |date| date.as_second().max(0)).to_string());
        // With a date in the settings, \today prints that date.
        command.env("FORCE_SOURCE_DATE", if date.is_some() { "1" } else { "0" });
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let limit = self.project.settings.tex_timeout.as_secs();
        let mut child = command.spawn().cannot("run", program)?;
        limit_processor_time(&child, limit);
        loop {
            if let Some(status) = child.try_wait().cannot("run", program)? {
                return Ok(status.success());
            }
            if Instant::now() > self.deadline {
                stop(&mut child);
                return Err(Error::failed(format!(
                    "TeX was stopped at its time limit of {limit} s; raise `tex_timeout` in c5cert.toml, or look for a loop"
                )));
            }
            thread::sleep(Duration::from_millis(10));
        }
    }
}

/// Ends a looping TeX even if c5cert is killed first.
#[cfg(target_os = "linux")]
fn limit_processor_time(child: &Child, seconds: u64) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    let limit = Some(seconds + 5);
    let _ = prlimit(Some(Pid::from_child(child)), Resource::Cpu, Rlimit { current: limit, maximum: limit });
}

#[cfg(not(target_os = "linux"))]
fn limit_processor_time(_: &Child, _: u64) {}

/// Kills latexmk and the TeX that it started. They may have ended already.
fn stop(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(rustix::process::Pid::from_child(child), rustix::process::Signal::KILL);
    let _ = child.kill();
    let _ = child.wait();
}
