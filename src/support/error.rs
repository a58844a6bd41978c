//! The one error type: a list of problems, each with its place, and whose fault they are.

use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job did not succeed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong: invalid, malformed, stale or inadmissible.
    Invalid,
    /// The job could not be done, which says nothing about the input: I/O, a limit, a budget.
    Failed,
}

/// One thing that is wrong, and where.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Problem {
    pub file: Option<String>,
    pub line: Option<usize>,
    pub message: String,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { file: None, line: None, message: message.into() }
    }

    pub fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    /// A PDF has no lines, and the JSON of a problem has no field for a page.
    pub fn on_page(page: usize, message: impl fmt::Display) -> Self {
        Self::new(format!("page {page}: {message}"))
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| {
            let file = file.as_ref();
            file.strip_prefix(".").ok().filter(|rest| rest != &Path::new("")).unwrap_or(file).display().to_string()
        });
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}

/// The most problems of one kind that are spelled out.
pub(crate) const MAX_PROBLEMS: usize = 20;

/// The first problems, and a count of the rest.
pub(crate) fn capped(problems: impl IntoIterator<Item = Problem>) -> Vec<Problem> {
    let mut problems = problems.into_iter();
    let mut shown: Vec<Problem> = problems.by_ref().take(MAX_PROBLEMS).collect();
    if let Some(next) = problems.next() {
        let rest = Problem::new(format!("and {} more", 1 + problems.count()));
        shown.push(Problem { file: next.file, ..rest });
    }
    shown
}

/// What went wrong. It displays as one line for each problem, with file and line where known.
#[derive(Debug, Clone)]
pub struct Error {
    kind: ErrorKind,
    pub(crate) problems: Vec<Problem>,
}

impl Error {
    /// Whether the input was wrong or the job could not be done.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Problem::new(message).into()
    }

    pub(crate) fn failed(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Failed, problems: vec![Problem::new(message)] }
    }

    /// For a stored file whose format version is not the one that is read.
    pub(crate) fn other_format(found: impl fmt::Display, ours: impl fmt::Display) -> Self {
        Self::failed(format!("this file has format {found}, and this c5cert reads format {ours}"))
    }

    pub(crate) fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.problems = self.problems.into_iter().map(|p| p.in_file(&file)).collect();
        self
    }

    /// Gives a line to each problem that has none.
    pub(crate) fn at(mut self, line: usize) -> Self {
        for problem in &mut self.problems {
            problem.line = problem.line.or(Some(line));
        }
        self
    }

    /// Says before each message what it is about.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        for problem in &mut self.problems {
            problem.message = format!("{subject}: {}", problem.message);
        }
        self
    }

    pub(crate) fn into_failure(self) -> Self {
        Self { kind: ErrorKind::Failed, ..self }
    }

    /// Succeeds if there are no problems.
    pub(crate) fn if_any(problems: Vec<Problem>) -> Result<()> {
        if problems.is_empty() { Ok(()) } else { Err(problems.into()) }
    }

    /// All the values, or all the errors as one: a batch reports every bad file.
    pub(crate) fn gather<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
        let mut values = Vec::new();
        let mut combined: Option<Self> = None;
        for result in results {
            match (result, &mut combined) {
                (Ok(value), _) => values.push(value),
                (Err(error), None) => combined = Some(error),
                (Err(error), Some(combined)) => {
                    combined.kind = combined.kind.max(error.kind);
                    combined.problems.extend(error.problems);
                }
            }
        }
        combined.map_or(Ok(values), Err)
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        vec![problem].into()
    }
}

impl From<Vec<Problem>> for Error {
    fn from(problems: Vec<Problem>) -> Self {
        Self { kind: ErrorKind::Invalid, problems }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.problems.iter().map(Problem::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

/// Turns an I/O failure into an error that says what was tried on which path.
pub(crate) trait Cannot<T> {
    fn cannot(self, action: &str, path: impl AsRef<Path>) -> Result<T>;
}

impl<T, E: fmt::Display> Cannot<T> for Result<T, E> {
    fn cannot(self, action: &str, path: impl AsRef<Path>) -> Result<T> {
        self.map_err(|cause| Error::failed(format!("cannot {action}: {cause}")).in_file(path))
    }
}
