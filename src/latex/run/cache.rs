//! What one run of TeX leaves for the next: what it read, by content, and all that it made.
//!
//! It is one file that begins with a checksum of the rest. One that is cut short, damaged or of another format is
//! ignored, which only costs time.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::job::Job;
use super::products::Products;
use crate::support::checksum::sha256;
use crate::support::error::Problem;
use crate::support::files::{self, Tree};
use crate::support::parallel;

const FORMAT: u32 = 3;
/// The variables of the environment that begin or end so tell TeX where to look.
const SEARCH_VARIABLES: [&str; 6] = ["TEX", "TECTONIC", "INPUTS", "FONTS", "FONTDIR", "FONTCONFIG"];

/// Paths are from the project's root.
#[derive(Default, Clone, Serialize, Deserialize)]
pub struct Compiled {
    #[serde(skip)]
    pub pdf: Vec<u8>,
    #[serde(skip)]
    pub synctex: Vec<u8>,
    /// The sources that were typeset.
    pub read: BTreeSet<String>,
    /// What helpers made and TeX then read: bibliographies, indexes and converted figures. Also `STAND_IN`s.
    #[serde(skip)]
    pub derived: Tree,
    pub warnings: Vec<Problem>,
    /// The lines of the `.aux` file that give labels and citations their numbers.
    pub labels: String,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Cache {
    /// A digest of all that the result depends on, beside the contents of files.
    pub setting: String,
    /// The digest of each source that was opened.
    pub sources: BTreeMap<String, String>,
    /// The same for TeX's own files.
    pub installed: BTreeMap<PathBuf, Option<(u32, u32)>>,
    pub compiled: Compiled,
    pub products: Products,
    /// What TeX and its helpers wrote, by names from the folder where they ran.
    #[serde(skip)]
    pub written: Tree,
    #[serde(skip)]
    pub logs: Tree,
}

/// The names of the sources count, since TeX may ask whether a file exists.
pub fn setting(job: &Job, program: &str) -> String {
    let is_searching = |name: &str| SEARCH_VARIABLES.iter().any(|part| name.starts_with(part) || name.ends_with(part));
    let variables: BTreeMap<_, _> =
        std::env::vars_os().filter(|(name, _)| is_searching(&name.to_string_lossy())).collect();
    let programs = [program, "bibtex", "biber", "makeindex", "gs", "rungs"].map(|program| {
        which::which(program).ok().map(|path| (path.metadata().map(|metadata| metadata.len()).ok(), path))
    });
    let names: Vec<&str> = job.sources.names().collect();
    let version = (FORMAT, env!("CARGO_PKG_VERSION"), job.sources.filter.is_some());
    sha256(format!("{:?}", (version, programs, variables, job.main, job.folder, job.day(), &job.synctex_root, names)))
}

pub fn source_digest(job: &Job, path: &str) -> String {
    job.sources.contains(path).then(|| job.sources.bytes(path).ok()).flatten().map(sha256).unwrap_or_default()
}

/// A CRC and a length: TeX's own files are many megabytes, and nobody forges them to mislead a build.
pub fn installed_digests(paths: impl IntoIterator<Item = PathBuf>) -> BTreeMap<PathBuf, Option<(u32, u32)>> {
    let digest = |path: &Path| {
        if !path.is_file() {
            return None;
        }
        let mut reader = BufReader::with_capacity(1 << 16, File::open(path).ok()?);
        let mut writer = flate2::CrcWriter::new(io::sink());
        io::copy(&mut reader, &mut writer).ok()?;
        Some((writer.crc().sum(), writer.crc().amount()))
    };
    parallel::map(&Vec::from_iter(paths), |path| (path.clone(), digest(path))).into_iter().collect()
}

impl Cache {
    /// The sources that differ from those that were read.
    pub fn changed<'a>(&'a self, job: &'a Job) -> impl Iterator<Item = &'a str> {
        self.sources.iter().filter(|(path, digest)| source_digest(job, path) != **digest).map(|(path, _)| path.as_str())
    }

    pub fn has_same_tex(&self) -> bool {
        installed_digests(self.installed.keys().cloned()) == self.installed
    }

    pub fn load(path: &Path) -> Option<Self> {
        let bytes = fs::read(path).ok()?;
        let (digest, body) = bytes.split_at_checked(64)?;
        if digest != sha256(body).as_bytes() {
            return None;
        }
        let (header, mut rest) = body.split_at(memchr::memchr(b'\n', body)? + 1);
        let (mut cache, sizes): (Self, [BTreeMap<String, usize>; 4]) = serde_json::from_slice(header).ok()?;
        let tree = |sizes: BTreeMap<String, usize>| {
            let file = |(name, size): (String, usize)| Some((name, rest.split_off(..size)?.to_vec()));
            sizes.into_iter().map(file).collect::<Option<Tree>>()
        };
        let [outputs, derived, written, logs] = sizes.map(tree);
        let mut outputs = outputs?;
        cache.compiled.pdf = outputs.remove("pdf")?;
        cache.compiled.synctex = outputs.remove("synctex")?;
        cache.compiled.derived = derived?;
        cache.written = written?;
        cache.logs = logs?;
        let mut paths = cache.compiled.derived.keys().chain(cache.logs.keys()).chain(&cache.compiled.read);
        paths.all(|path| files::stays_inside(path)).then_some(cache)
    }

    /// If this fails, the next build starts from nothing or from an older cache, and either is sound.
    pub fn save(&self, path: &Path) {
        let outputs =
            Tree::from([("pdf".into(), self.compiled.pdf.clone()), ("synctex".into(), self.compiled.synctex.clone())]);
        let trees = [&outputs, &self.compiled.derived, &self.written, &self.logs];
        let sizes = trees.map(|tree| tree.iter().map(|(name, bytes)| (name, bytes.len())).collect::<BTreeMap<_, _>>());
        let Ok(mut body) = serde_json::to_vec(&(self, sizes)) else { return };
        body.push(b'\n');
        for bytes in trees.into_iter().flat_map(Tree::values) {
            body.extend(bytes);
        }
        let _ = files::replace(path, &[sha256(&body).as_bytes(), &body].concat());
    }
}
