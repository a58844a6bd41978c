//! Runs TeX's programs with no shell escape, until a deadline or a signal.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::Job;
use crate::encoding;
use crate::error::{Cannot, Error, Result};

/// Stands in a PDF's properties if the project has no date: 1980, as in the zip files.
const NO_DATE: i64 = 315_532_800;
const TRANSCRIPT: &str = ".c5cert-transcript";

/// While TeX is at work a signal is only noted, so that TeX can be stopped and its folder removed.
struct Signals {
    is_idle: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { is_idle: Arc::new(true.into()), received: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // Without these, the limit on processor time still ends TeX.
        let _ = signal_hook::flag::register_conditional_default(signal, signals.is_idle.clone())
            .and_then(|_| signal_hook::flag::register_usize(signal, signals.received.clone(), signal as usize));
    }
    signals
});

/// Holds signals back. When it is dropped, one that came meanwhile ends the process.
pub struct HeldSignals(());

impl HeldSignals {
    pub fn new() -> Self {
        SIGNALS.is_idle.store(false, Ordering::SeqCst);
        Self(())
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        SIGNALS.is_idle.store(true, Ordering::SeqCst);
        if let signal @ 1.. = SIGNALS.received.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

/// A scratch copy of the sources, with the time that is left.
pub struct Workshop<'a> {
    pub job: &'a Job<'a>,
    /// The copy of the project's root.
    pub root: PathBuf,
    /// Where the programs run.
    pub folder: PathBuf,
    pub deadline: Instant,
}

impl Workshop<'_> {
    /// Empty for a file that is not there.
    pub fn read(&self, name: &str) -> String {
        encoding::guess(&fs::read(self.folder.join(name)).unwrap_or_default()).into_owned()
    }

    /// What the last program printed.
    pub fn transcript(&self) -> String {
        self.read(TRANSCRIPT)
    }

    /// Whether the program succeeded.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Result<bool> {
        let path = which::which(program)
            .map_err(|_| Error::failed(format!("the paper needs {program}, which is not installed")))?;
        let transcript = File::create(self.folder.join(TRANSCRIPT)).cannot("write", &self.folder)?;
        let mut command = Command::new(&path);
        command.args(arguments).current_dir(&self.folder).stdin(Stdio::null());
        command.stdout(transcript.try_clone().cannot("write", &self.folder)?).stderr(transcript);
        // Long lines keep each message whole.
        command.envs([("shell_escape", "f"), ("openout_any", "p"), ("max_print_line", "10000"), ("TZ", "UTC")]);
        let date = self.job.date.and_then(|date| format!("{date}T00:00:00Z").parse::<Timestamp>().ok());
        command.env("SOURCE_DATE_EPOCH", date.as_ref().map_or(NO_DATE, |date| date.as_second().max(0)).to_string());
        // With a date in the settings, \today prints that date.
        command.env("FORCE_SOURCE_DATE", if date.is_some() { "1" } else { "0" });

        let limit = self.job.timeout.as_secs();
        let mut child = command.spawn().cannot("run", &path)?;
        limit_processor_time(&child, limit);
        loop {
            if let Some(status) = child.try_wait().cannot("run", &path)? {
                return Ok(status.success());
            }
            if Instant::now() > self.deadline || SIGNALS.received.load(Ordering::SeqCst) != 0 {
                // It may have ended already.
                let _ = child.kill().and_then(|()| child.wait());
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
