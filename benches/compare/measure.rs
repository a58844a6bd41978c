//! The time and peak memory of a process.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::helpers::{GAVE_UP, PATIENCE};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    pub core_seconds: f64,
    pub mebibytes: f64,
}

/// Runs a command with its output thrown away. It must succeed.
pub fn measure(command: &mut Command) -> Result<Cost> {
    measure_with_status(command, 0)
}

pub fn measure_with_status(command: &mut Command, status: i32) -> Result<Cost> {
    let start = Instant::now();
    let usage = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    match usage.status.code() {
        Some(code) if code == status => Ok(Cost {
            seconds: start.elapsed().as_secs_f64(),
            core_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
            mebibytes: usage.rusage.maxrss as f64 / f64::from(1 << 20),
        }),
        Some(GAVE_UP) => Err(format!("not done in {PATIENCE:?}, or too many rows to store").into()),
        _ => Err(format!("{command:?} ended with {}", usage.status).into()),
    }
}

impl Cost {
    /// The run with the median time.
    pub fn median(runs: usize, mut run: impl FnMut() -> Result<Self>) -> Result<Self> {
        let mut costs = (0..runs).map(|_| run()).collect::<Result<Vec<_>>>()?;
        costs.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
        Ok(costs[runs / 2])
    }

    /// The cost of this and then another.
    pub fn then(self, next: Self) -> Self {
        Self {
            seconds: self.seconds + next.seconds,
            core_seconds: self.core_seconds + next.core_seconds,
            mebibytes: self.mebibytes.max(next.mebibytes),
        }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.seconds < 1.0 {
            write!(f, "{:.0} ms, {:.0} MiB", 1000.0 * self.seconds, self.mebibytes)
        } else {
            write!(f, "{:.1} s, {:.0} MiB", self.seconds, self.mebibytes)
        }
    }
}
