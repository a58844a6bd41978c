//! Notices that a project's files have changed, by looking at them often. That works on every file system.
//!
//! A date only prompts a build. The build itself goes by contents.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::project::{DEPOSITS_FILE, GENERATED, SETTINGS_FILE};
use crate::support::files;

const WATCHED: [&str; 5] = [SETTINGS_FILE, DEPOSITS_FILE, "certificates", "paper", "templates"];
const SHORTEST_PAUSE: Duration = Duration::from_millis(15);

/// A file's length and date, and where there is one, the time of its last change of any kind.
type Stamp = Option<(u64, Option<SystemTime>, (i64, i64))>;

pub struct Snapshot {
    watched: BTreeMap<PathBuf, Stamp>,
    others: BTreeMap<PathBuf, Stamp>,
    cost: Duration,
}

fn stamp(path: PathBuf) -> (PathBuf, Stamp) {
    let stamp = path.metadata().ok().map(|metadata| (metadata.len(), metadata.modified().ok(), change_time(&metadata)));
    (path, stamp)
}

#[cfg(unix)]
fn change_time(metadata: &std::fs::Metadata) -> (i64, i64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn change_time(_: &std::fs::Metadata) -> (i64, i64) {
    (0, 0)
}

impl Snapshot {
    /// `others` are the sources that the last build found, some of which may lie elsewhere in the project.
    pub fn take(root: &Path, others: &[String]) -> Self {
        let (start, generated) = (Instant::now(), root.join(GENERATED));
        let paths = WATCHED.iter().flat_map(|name| files::walk(&root.join(name)).unwrap_or_default());
        Self {
            watched: paths.filter(|path| !path.starts_with(&generated)).map(stamp).collect(),
            others: others.iter().map(|name| stamp(root.join(name))).collect(),
            cost: start.elapsed(),
        }
    }

    pub fn differs_from(&self, earlier: &Self) -> bool {
        let has_changed = |(path, stamp): (&PathBuf, &Stamp)| earlier.others.get(path).is_some_and(|old| old != stamp);
        self.watched != earlier.watched || self.others.iter().any(has_changed)
    }

    /// Looking takes at most a twentieth of one processor.
    pub fn pause(&self) -> Duration {
        SHORTEST_PAUSE.max(20 * self.cost)
    }
}
