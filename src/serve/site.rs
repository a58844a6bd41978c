//! What the preview shows: the newest page, the rest of the last build, and what is wrong now.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::json;

use crate::bundle::PDF;
use crate::project::DIST;
use crate::support::checksum::sha256;
use crate::support::error::Problem;
use crate::support::files::Tree;

const SCRIPT: &str = include_str!("preview.js");
const PDF_PAGE: &str = r#"<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>The PDF</title></head>
<body style="margin:0"><iframe title="The PDF" src="/paper.pdf" style="display:block;border:0;width:100%;height:100vh"></iframe></body></html>"#;
const WAITING_PAGE: &str = r#"<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>Not built yet</title></head>
<body><p>This page will appear once the project has been built.</p></body></html>"#;
/// The browser then asks again.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

#[derive(Default)]
pub struct State {
    /// The paper's page and its files, which are newer than the build's.
    pub front: Tree,
    /// The digests of the files that the last build put in `dist/site/`. No other file there is served.
    pub built: BTreeMap<String, String>,
    /// The last that TeX made.
    pub pdf: Option<Vec<u8>>,
    pub pictures: Tree,
    /// Rises when TeX has made something that the paper's page shows.
    pub typeset_count: u64,
    pub other_sources: Vec<String>,
    pub page_errors: Vec<Problem>,
    pub build_errors: Vec<Problem>,
    serial: u64,
}

pub struct Site {
    folder: PathBuf,
    state: Mutex<State>,
    changed: Condvar,
}

impl State {
    /// Changes when the browser should load this page anew.
    fn version(&self, page: &str) -> String {
        if page == ".preview/pdf" {
            return sha256(self.pdf.as_deref().unwrap_or_default());
        }
        let shared = self.front.iter().filter(|(name, _)| page == "index.html" || *name != "index.html");
        let own = self.built.get(page).filter(|_| !self.front.contains_key(page)).cloned();
        sha256(shared.map(|(_, bytes)| sha256(bytes)).chain(own).collect::<String>())
    }
}

impl Site {
    pub fn new(root: &Path) -> Self {
        let state = State { pdf: std::fs::read(root.join(DIST).join(PDF)).ok(), ..State::default() };
        Self { folder: root.join(DIST).join("site"), state: Mutex::new(state), changed: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn read<T>(&self, look: impl FnOnce(&State) -> T) -> T {
        look(&self.lock())
    }

    pub fn change<T>(&self, edit: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.lock();
        state.serial += 1;
        self.changed.notify_all();
        edit(&mut state)
    }

    /// Waits for anything to differ from what the browser saw as `serial`.
    pub fn news(&self, page: &str, serial: Option<u64>) -> Vec<u8> {
        let waited = self.changed.wait_timeout_while(self.lock(), LONGEST_WAIT, |state| Some(state.serial) == serial);
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let errors = if state.page_errors.is_empty() { &state.build_errors } else { &state.page_errors };
        let errors: Vec<String> = errors.iter().map(Problem::to_string).collect();
        json!({ "serial": state.serial, "version": state.version(page), "errors": errors }).to_string().into_bytes()
    }

    /// Pages get the script that keeps them current.
    pub fn file(&self, name: &str) -> Option<Vec<u8>> {
        let state = self.lock();
        let mut bytes = match name {
            ".preview/script.js" => SCRIPT.into(),
            ".preview/pdf" => PDF_PAGE.into(),
            PDF => state.pdf.clone()?,
            _ if state.front.contains_key(name) => state.front[name].clone(),
            _ if state.built.contains_key(name) => std::fs::read(self.folder.join(name)).ok()?,
            _ if name.ends_with(".html") && !name.contains('/') && state.built.is_empty() => WAITING_PAGE.into(),
            _ => return None,
        };
        if name.ends_with(".html") || name == ".preview/pdf" {
            let end = memchr::memmem::rfind(&bytes, b"</body>").unwrap_or(bytes.len());
            let script =
                format!(r#"<script src="/.preview/script.js" data-version="{}"></script>"#, state.version(name));
            bytes.splice(end..end, script.into_bytes());
        }
        Some(bytes)
    }
}
