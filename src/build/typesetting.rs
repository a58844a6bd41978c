//! The project as TeX is to see it: the files, the main one, the folder to run in and the engine.

use std::path::{Path, PathBuf};

use super::{DIST, GENERATED};
use crate::encoding::{self, Legacy};
use crate::error::{Error, Problem, Result};
use crate::files::{self, Tree};
use crate::latex::{self, Compiled, Disk, Engine, InMemory, Job, Lookup, Uses};
use crate::markdown::latex::SOURCE_LINE_MARK;
use crate::project::{Manuscript, Project, read_source};

const PAPER: &str = "paper";
/// What is made from a Markdown manuscript: where it is saved, and where TeX and arXiv find it.
pub const SAVED_MAIN: &str = "paper/generated/paper.tex";
const MADE_MAIN: &str = "paper/paper.tex";

/// Paths are from the project's root.
pub struct Typesetting<'a> {
    pub project: &'a Project,
    /// All that TeX may read, in the author's own bytes.
    pub files: Tree,
    /// The files that `include` names.
    pub included: Tree,
    pub main: String,
    pub folder: String,
    pub engine: Engine,
    /// What one scan of the source finds.
    pub uses: Uses,
}

/// `paper/` as it was read, and the rest of the project on the disk.
struct ProjectFiles<'a> {
    paper: InMemory<'a>,
    root: &'a Path,
}

impl Lookup for ProjectFiles<'_> {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let path = latex::normalized(path);
        let name = files::slashed(&path);
        let is_elsewhere = files::stays_inside(&name) && !path.starts_with(PAPER) && !path.starts_with(DIST);
        self.paper.find(&path).or_else(|| (is_elsewhere && self.root.join(&path).is_file()).then_some(path))
    }

    fn text(&self, path: &Path) -> Result<String> {
        if path.starts_with(PAPER) { self.paper.text(path) } else { Disk.text(&self.root.join(path)) }
    }
}

impl<'a> Typesetting<'a> {
    pub fn new(project: &'a Project, generated: &Tree) -> Result<Self> {
        let mut files: Tree = files::below(PAPER, project.paper.sources.clone())
            .chain(files::below(GENERATED, generated.clone()))
            .collect();
        let included = project.included(&files)?;
        let main = match &project.paper.manuscript {
            Manuscript::Latex(name) => format!("{PAPER}/{name}"),
            _ => {
                let made = files.remove(SAVED_MAIN).expect("it is generated unless the author has LaTeX");
                files.insert(MADE_MAIN.into(), made);
                MADE_MAIN.into()
            }
        };

        let lookup = ProjectFiles { paper: InMemory(&files), root: &project.root };
        let scan = |folder: &str| (folder.to_owned(), Uses::scan(Path::new(&main), Path::new(folder), &lookup));
        // A main file in a subfolder may have been written to be run there.
        let own_folder = main.rsplit_once('/').map(|(folder, _)| folder).filter(|&folder| folder != PAPER);
        let (folder, mut uses) = own_folder
            .map(scan)
            .into_iter()
            .chain([scan(PAPER)])
            .max_by_key(|(_, uses)| uses.files.len())
            .expect("there is one");
        let engine =
            match (project.settings.engine, Engine::requested(&lookup.text(Path::new(&main)).unwrap_or_default())) {
                (Some(engine), _) => engine,
                (None, Some((_, program))) if program.parse::<Engine>().is_ok() => {
                    program.parse().map_err(Error::invalid)?
                }
                (None, requested) => {
                    let unknown = requested.map(|(line, program)| {
                        Problem::at(
                            line,
                            format!("`{program}` is not pdflatex, xelatex or lualatex, so the packages decide"),
                        )
                    });
                    uses.arxiv_faults.extend(unknown.map(|problem| problem.in_file(&main)));
                    Engine::for_packages(&uses.packages)
                }
            };

        for name in uses.files.iter().filter(|name| !Path::new(name).starts_with(PAPER)) {
            files.insert(name.clone(), read_source(&project.root.join(name))?);
        }
        files.extend(included.clone().into_iter().filter(|(name, _)| !Path::new(name).starts_with(PAPER)));
        // A bibliography left by an earlier run is made anew, if its databases are there.
        let has_databases = !uses.lacks_database && uses.files.iter().any(|name| files::extension(name) == "bib");
        let is_outdated = |name: &&String| {
            !uses.files.contains(*name)
                && (latex::is_leftover(name, &main, |twin| files.contains_key(twin))
                    || has_databases && name.ends_with(".bbl"))
        };
        for name in files.keys().filter(is_outdated).cloned().collect::<Vec<_>>() {
            files.remove(&name);
        }
        let stem = Path::new(&main).file_stem().unwrap_or_default().to_string_lossy();
        let lists = uses.lists.iter().map(|ending| format!("{folder}/{stem}.{ending}"));
        let figures =
            uses.files.iter().filter_map(|name| Some(format!("{}-eps-converted-to.pdf", name.strip_suffix(".eps")?)));
        let supplied: Vec<String> = lists.chain(figures).filter(|name| files.contains_key(name)).collect();
        uses.files.extend(supplied);
        Ok(Self { project, files, included, main, folder, engine, uses })
    }

    /// Whether the main file is made from Markdown.
    pub fn is_made(&self, name: &str) -> bool {
        name == MADE_MAIN && !matches!(self.project.paper.manuscript, Manuscript::Latex(_))
    }

    /// A file as TeX can read it: TeX takes no UTF-16, and BibTeX no byte-order mark.
    pub fn for_tex(&self, name: &str) -> (String, Vec<u8>) {
        let bytes = &self.files[name][..];
        let is_marked = matches!(files::extension(name).as_str(), "tex" | "bib")
            && encoding::decode(bytes).is_ok_and(|decoded| decoded.marked.is_some());
        let text = is_marked.then(|| encoding::read_from(bytes, Legacy::Refuse).ok()).flatten();
        (name.to_owned(), text.map_or_else(|| bytes.to_vec(), String::into_bytes))
    }

    /// `None`, with a note, if no TeX is installed.
    pub fn compile(&self, notes: &mut Vec<Problem>) -> Result<Option<Compiled>> {
        let settings = &self.project.settings;
        let job = Job {
            sources: &self.files.keys().map(|name| self.for_tex(name)).collect(),
            main: &self.main,
            folder: &self.folder,
            engine: self.engine,
            date: settings.metadata.date.as_deref(),
            timeout: settings.tex_timeout,
        };
        let compiled = latex::compile(&job).map_err(|mut error| {
            error.problems = error.problems.into_iter().map(|problem| self.placed(problem)).collect();
            error
        })?;
        match &compiled {
            Some(compiled) => notes.extend(compiled.warnings.clone()),
            None => notes.push(Problem::new("no PDF, since TeX is not installed: install TeX Live or Tectonic, or upload dist/arxiv.zip to Overleaf")),
        }
        Ok(compiled)
    }

    /// The problem at its place in the author's files.
    pub fn placed(&self, problem: Problem) -> Problem {
        let Some(file) = &problem.file else { return problem };
        let (file, line) =
            match (&self.project.paper.manuscript, problem.line.and_then(|line| self.manuscript_line(line))) {
                _ if !self.is_made(file) => (file.clone(), problem.line),
                (Manuscript::Markdown(name), Some(line)) => (format!("{PAPER}/{name}"), Some(line)),
                _ => (SAVED_MAIN.to_owned(), problem.line),
            };
        Problem { line, ..Problem::new(problem.message) }.in_file(self.project.root.join(file))
    }

    fn manuscript_line(&self, line: usize) -> Option<usize> {
        let made = encoding::guess(&self.files[&self.main]);
        let marks = (1..=line)
            .zip(made.lines())
            .filter_map(|(at, text)| Some((at, text.strip_prefix(SOURCE_LINE_MARK)?.parse::<usize>().ok()?)));
        marks.last().map(|(mark_line, source_line)| source_line + line.saturating_sub(mark_line + 1))
    }
}
