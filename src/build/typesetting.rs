//! The project as TeX is to see it: the files, the main one, the folder to run in and the engine.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use crate::latex::{self, Compiled, Disk, Engine, Job, Lookup, Uses};
use crate::markdown::Document;
use crate::markdown::latex::SOURCE_LINE_MARK;
use crate::project::{DIST, GENERATED, Manuscript, Project};
use crate::support::encoding;
use crate::support::error::{Error, Problem, Result};
use crate::support::file_set::FileSet;
use crate::support::files::{self, Tree};

const PAPER: &str = "paper";
/// What is made from a Markdown manuscript: where it is saved, and where TeX and arXiv find it.
pub const SAVED_MAIN: &str = "paper/generated/paper.tex";
const MADE_MAIN: &str = "paper/paper.tex";

/// In `dist/`, the folder of what TeX's runs leave for the next build.
const MEMORY: &str = ".c5cert-cache";

/// Whether and how TeX is run.
#[derive(Clone, Copy, PartialEq)]
pub enum Tex {
    Skipped,
    FromNothing,
    Remembering,
    /// As `Remembering`, and with no trial of the cleaned sources.
    Previewing,
}

/// Paths are from the project's root.
pub struct Typesetting<'a> {
    pub project: &'a Project,
    /// All that TeX may read.
    pub files: FileSet,
    /// The files that `include` names.
    pub included: Tree,
    pub main: String,
    pub folder: String,
    pub engine: Engine,
    /// What one scan of the source finds.
    pub uses: Uses,
    /// What it looked for outside `paper/`, and did not find.
    pub sought: Vec<String>,
}

/// `paper/` as it was read, and the rest of the project on the disk.
struct ProjectFiles<'a> {
    paper: &'a FileSet,
    root: &'a Path,
    sought: RefCell<Vec<String>>,
}

impl Lookup for ProjectFiles<'_> {
    fn find(&self, path: &Path) -> Option<PathBuf> {
        let path = files::normalized(path);
        let name = files::slashed(&path);
        // A hidden file is taken only if the paper names it.
        let is_unread = !path.starts_with(PAPER) || name.contains("/.");
        let is_elsewhere = files::stays_inside(&name) && is_unread && !path.starts_with(DIST);
        if !is_elsewhere {
            return Lookup::find(self.paper, &path);
        }
        if self.root.join(&path).is_file() {
            return Some(path);
        }
        self.sought.borrow_mut().push(name);
        None
    }

    fn text(&self, path: &Path) -> Result<String> {
        if self.paper.contains(&files::slashed(path)) {
            self.paper.text(path)
        } else {
            Disk.text(&self.root.join(path))
        }
    }
}

impl<'a> Typesetting<'a> {
    pub fn new(project: &'a Project, generated: &Tree) -> Result<Self> {
        let mut files = project.paper.sources.below(PAPER);
        for (name, bytes) in files::below(GENERATED, generated.clone()) {
            files.add_bytes(name, bytes);
        }
        let included = project.included(&files)?;
        let main = match &project.paper.manuscript {
            Manuscript::Latex(name) => format!("{PAPER}/{name}"),
            _ => {
                files.add_bytes(MADE_MAIN.into(), files.bytes(SAVED_MAIN)?.to_vec());
                files.remove(SAVED_MAIN);
                MADE_MAIN.into()
            }
        };

        let lookup = ProjectFiles { paper: &files, root: &project.root, sought: RefCell::default() };
        let scan = |folder: &str| (folder.to_owned(), Uses::scan(Path::new(&main), &[], Path::new(folder), &lookup));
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

        let sought = lookup.sought.into_inner();
        for name in &uses.files {
            if !files.contains(name) {
                files.add_file(name.clone(), project.root.join(name));
            }
        }
        for (name, bytes) in included.iter().filter(|(name, _)| !Path::new(name).starts_with(PAPER)) {
            files.add_bytes(name.clone(), bytes.clone());
        }
        // A bibliography left by an earlier run is made anew, if its databases are there.
        let has_databases = !uses.lacks_database && uses.files.iter().any(|name| files::extension(name) == "bib");
        let is_outdated = |name: &&str| {
            !uses.files.contains(*name)
                && (latex::is_leftover(name, &main, |twin| files.contains(twin))
                    || has_databases && name.ends_with(".bbl"))
        };
        for name in files.names().filter(is_outdated).map(str::to_owned).collect::<Vec<_>>() {
            files.remove(&name);
        }
        let stem = Path::new(&main).file_stem().unwrap_or_default().to_string_lossy();
        let lists = uses.lists.iter().map(|ending| format!("{folder}/{stem}.{ending}"));
        let figures =
            uses.files.iter().filter_map(|name| Some(format!("{}-eps-converted-to.pdf", name.strip_suffix(".eps")?)));
        let supplied: Vec<String> = lists.chain(figures).filter(|name| files.contains(name)).collect();
        uses.sure_files.extend(supplied.clone());
        uses.files.extend(supplied);
        Ok(Self { project, files, included, main, folder, engine, uses, sought })
    }

    /// Whether the main file is made from Markdown.
    pub fn is_made(&self, name: &str) -> bool {
        name == MADE_MAIN && !matches!(self.project.paper.manuscript, Manuscript::Latex(_))
    }

    /// Whether the author wrote this file, and not a build.
    pub fn is_authors(&self, name: &str) -> bool {
        let in_paper = || name.strip_prefix("paper/").is_some_and(|name| self.project.paper.sources.contains(name));
        !self.is_made(name) && (!Path::new(name).starts_with(GENERATED) || in_paper())
    }

    pub fn job(&self) -> Job<'_> {
        let settings = &self.project.settings;
        Job {
            sources: &self.files,
            expected: &self.uses.files,
            main: &self.main,
            folder: &self.folder,
            engine: self.engine,
            date: settings.metadata.date.as_deref(),
            timeout: settings.tex_timeout,
            cache: None,
            synctex_root: if self.is_made(&self.main) { None } else { files::canonical(&self.project.root).ok() },
        }
    }

    pub fn cache(&self, tex: Tex, name: &str) -> Option<PathBuf> {
        matches!(tex, Tex::Remembering | Tex::Previewing).then(|| self.project.root.join(DIST).join(MEMORY).join(name))
    }

    /// Gives the document the pictures of its drawings. Gives notes for those that get none.
    pub fn draw(&self, tex: Tex, document: &mut Document, labels: &str) -> Vec<Problem> {
        let (Manuscript::Markdown(name), paths @ [_, ..]) = (&self.project.paper.manuscript, &document.drawings()[..])
        else {
            return Vec::new();
        };
        let mut sources = self.files.clone();
        let paper = encoding::decode(self.files.bytes(&self.main).unwrap_or_default());
        sources.add_bytes(self.main.clone(), document.drawings_latex(&paper, labels).into_bytes());
        let job = Job { sources: &sources, cache: self.cache(tex, "drawings"), ..self.job() };
        let reason = match (tex != Tex::Skipped).then(|| latex::compile(&job, &mut Tree::new())) {
            None | Some(Ok(None)) => "since it takes TeX to make a picture of it".to_owned(),
            Some(Err(error)) => {
                format!("since TeX could not set the drawings by themselves: {}", error.problems[0].message)
            }
            Some(Ok(Some(compiled))) => {
                let pictures = Some(latex::pictures(compiled.pdf)).filter(|pictures| pictures.len() == paths.len());
                document.pictures.extend(paths.iter().map(|(path, _)| path.clone()).zip(pictures.unwrap_or_default()));
                "since the drawings did not come to a page each".to_owned()
            }
        };
        document.undrawn(&reason).map(|note| note.in_file(self.project.paper.folder.join(name))).collect()
    }

    /// `None`, with a note, if no TeX is installed.
    pub fn compile(&self, tex: Tex, notes: &mut Vec<Problem>, logs: &mut Tree) -> Result<Option<Compiled>> {
        let compiled =
            latex::compile(&Job { cache: self.cache(tex, "paper"), ..self.job() }, logs).map_err(|mut error| {
                error.problems = error.problems.into_iter().map(|problem| self.placed(problem)).collect();
                error
            })?;
        match &compiled {
            Some(compiled) => notes.extend(compiled.warnings.iter().map(|warning| self.placed(warning.clone()))),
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
        let made = encoding::decode(self.files.bytes(&self.main).ok()?);
        let marks = (1..=line)
            .zip(made.lines())
            .filter_map(|(at, text)| Some((at, text.strip_prefix(SOURCE_LINE_MARK)?.parse::<usize>().ok()?)));
        marks.last().map(|(mark_line, source_line)| source_line + line.saturating_sub(mark_line + 1))
    }
}
