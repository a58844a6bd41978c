//! TeX's own record of the files that it read and wrote.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::runner::Runner;
use crate::support::files;

/// Names are from the folder where TeX ran.
#[derive(Default, Clone)]
pub struct Recording {
    pub read: BTreeSet<String>,
    pub written: BTreeSet<String>,
    /// What was read from outside the project.
    pub elsewhere: BTreeSet<PathBuf>,
}

impl Recording {
    /// From the `.fls` file of TeX Live's or MiKTeX's engines.
    pub fn of_engine(runner: &Runner) -> Self {
        let mut recording = Self::default();
        for line in runner.read_own("fls").lines() {
            match line.split_once(' ') {
                Some(("INPUT", name)) => recording.add_input(runner, name),
                Some(("OUTPUT", name)) => recording.written.extend(inside(runner, name)),
                _ => {}
            }
        }
        recording
    }

    /// From Tectonic's rule for make, which names the files of its bundle as if they lay in the folder.
    pub fn of_rule(runner: &Runner, rule: &str) -> Self {
        let mut recording = Self::default();
        let Some((outputs, inputs)) = rule.split_once(" : ") else { return recording };
        recording.written.extend(outputs.split(" ./").filter_map(|name| inside(runner, name)));
        for name in inputs.split(" \\\n").map(str::trim).filter(|name| runner.folder.join(name).is_file()) {
            recording.add_input(runner, name);
        }
        recording
    }

    pub fn add_input(&mut self, runner: &Runner, name: &str) {
        match inside(runner, name) {
            Some(name) => self.read.insert(name),
            None => self.elsewhere.insert(files::normalized(&runner.folder.join(name))),
        };
    }

    /// The names of the written files that have this ending, without it.
    pub fn stems(&self, ending: &'static str) -> impl Iterator<Item = &str> {
        self.written.iter().filter_map(move |name| name.strip_suffix(ending))
    }
}

fn inside(runner: &Runner, name: &str) -> Option<String> {
    let path = files::normalized(&runner.folder.join(name));
    let path: &Path = path.strip_prefix(&runner.root).ok()?;
    Some(runner.job.name_of(&files::slashed(path)))
}
