//! Makes the published copies of the author's sources, and confirms that they give the same paper.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::source_list::ReadFiles;
use super::typesetting::{Tex, Typesetting};
use crate::clean::{Cited, CutKind, Cuts, Findings};
use crate::latex::{self, Job, Uses};
use crate::markdown::{self, Document};
use crate::project::Manuscript;
use crate::render::{Downloads, Renderer};
use crate::support::checksum::sha256;
use crate::support::encoding::{self, for_tex};
use crate::support::error::{Problem, Result, capped};
use crate::support::files::{self, Tree};
use crate::support::notation::is_among;
use crate::support::wording::counted;

/// The endings of the files that are taken for LaTeX if TeX read them and the scan did not.
const LATEX: &str = "tex ltx sty cls clo def cfg tikz pgf pdf_tex pspdftex bbx cbx bbl inc";

/// What the trials of earlier builds found.
#[derive(Default, Serialize, Deserialize)]
struct Remembered {
    /// A digest of all on which that depends, beside the text of each cut.
    setup: String,
    findings: Findings,
}

#[derive(Default)]
pub struct Cleaned {
    /// Those that differ from the author's, by their paths from the project's root.
    pub files: Tree,
    /// For the list of sources.
    pub findings: Findings,
    pub notes: Vec<Problem>,
    counts: BTreeMap<CutKind, usize>,
}

impl Cleaned {
    /// `pdf` is what TeX has just made of the author's own files, if it has.
    pub fn new(
        typesetting: &Typesetting,
        sources: &ReadFiles,
        manuscript: (&Renderer, &Document),
        tex: Tex,
        pdf: Option<&[u8]>,
    ) -> Result<Self> {
        let mut cleaned = Self::default();
        if typesetting.project.settings.keeps_comments {
            return Ok(cleaned);
        }
        let (cuts, setup) = latex_cuts(typesetting, sources, manuscript.1)?;
        let findings = match pdf {
            Some(pdf) => cleaned.ask_tex(typesetting, &cuts, setup, tex, pdf),
            None => sources.findings.clone(),
        };
        let placed =
            |file: &str, line: usize, message: &str| typesetting.placed(Problem::at(line, message).in_file(file));
        let undecided = cuts.describe(&findings, |kind, stays| kind == CutKind::Doubtful && stays.is_none());
        let message =
            "only TeX can tell if this passage is printed, so the archives leave it out; `c5cert build` asks TeX";
        cleaned.notes.extend(capped(undecided.iter().map(|cut| placed(cut.file, cut.line, message))));
        let kept = cuts.describe(&findings, |kind, stays| kind <= CutKind::Passage && stays == Some(true));
        let message = "this looks hidden, but the PDF changes without it, so it is published";
        cleaned.notes.extend(capped(kept.iter().map(|cut| placed(cut.file, cut.line, message))));
        cleaned.files = cuts.apply(&findings);
        cleaned.findings = cuts.worth_saving(&findings);
        cuts.count(&findings, &mut cleaned.counts);

        if let Manuscript::Markdown(_) = typesetting.project.paper.manuscript {
            let mut made = cuts.describe(&findings, |_, stays| stays != Some(true));
            made.retain(|cut| typesetting.is_made(cut.file));
            let passages: Vec<String> = made.into_iter().map(|cut| cut.text).collect();
            cleaned.clean_markdown(typesetting, manuscript, &passages)?;
        }
        Ok(cleaned)
    }

    fn ask_tex(&mut self, typesetting: &Typesetting, cuts: &Cuts, setup: String, tex: Tex, pdf: &[u8]) -> Findings {
        let path = typesetting.cache(tex, "cuts");
        let earlier =
            path.as_ref().and_then(|path| serde_json::from_slice::<Remembered>(&std::fs::read(path).ok()?).ok());
        let earlier = earlier.filter(|earlier| earlier.setup == setup).unwrap_or_default().findings;
        let mut findings = earlier.clone();
        let is_same = |changed: Tree| {
            let mut sources = typesetting.files.clone();
            for (name, bytes) in changed {
                // A list that Biber made is made again.
                if sources.contains(&name) {
                    sources.add_bytes(name, bytes);
                }
            }
            let job = Job { sources: &sources, cache: typesetting.cache(tex, "paper"), ..typesetting.job() };
            latex::trial(&job).is_some_and(|own| own == pdf)
        };
        if tex != Tex::Previewing && !cuts.confirm(&mut findings, &is_same) {
            self.notes.push(Problem::new(
                "the paper gives another PDF at each run, so TeX cannot confirm that its cleaned sources give the same",
            ));
        }
        if let Some(path) = path
            && findings != earlier
        {
            let remembered = Remembered { setup, findings: findings.clone() };
            // If this fails, the next build asks again.
            let _ = files::replace(&path, &serde_json::to_vec(&remembered).expect("it is plain data"));
        }
        findings
    }

    /// First what reaches neither edition, and then the `passages` of raw LaTeX, which TeX has seen to be hidden.
    fn clean_markdown(
        &mut self,
        typesetting: &Typesetting,
        (renderer, document): (&Renderer, &Document),
        passages: &[String],
    ) -> Result<()> {
        let paper = &typesetting.project.paper;
        let editions = |changed: &Tree| {
            let mut paper = paper.clone();
            for (name, bytes) in changed {
                paper.sources.add_bytes(name.clone(), bytes.clone());
            }
            let document = renderer.document(&paper).ok()?;
            let page = renderer.paper_html(&document, &Downloads { pdf: None, archive: "" }).ok()?;
            Some([renderer.paper_latex(&document).ok()?, page].map(|text| text.split_whitespace().collect::<String>()))
        };
        let original = std::cell::LazyCell::new(|| editions(&Tree::new()));
        let cuts = markdown_cuts(typesetting, document)?;
        let mut findings = Findings::new();
        cuts.confirm(&mut findings, &|changed| editions(&changed) == *original);
        let mut changed = cuts.apply(&findings);
        cuts.count(&findings, &mut self.counts);
        for cut in cuts.describe(&findings, |kind, stays| kind == CutKind::Comment && stays == Some(true)) {
            let is_shown = |word: &str| original.iter().flatten().any(|edition| edition.contains(word));
            if !cut.text.split(|c: char| !c.is_ascii_alphabetic()).all(is_shown) {
                let message = "this looks hidden, but the paper changes without it, so it is published";
                self.notes.push(Problem::at(cut.line, message).in_file(paper.folder.join(cut.file)));
            }
        }

        let mut cuts = Cuts::default();
        let mut findings = Findings::new();
        for name in document.sources.iter().filter(|name| is_text(name)) {
            let bytes = changed.get(name).map_or(paper.sources.bytes(name), |bytes| Ok(bytes))?;
            cuts.add_raw_latex(name, &encoding::text_of(bytes)?, passages);
        }
        let page = |editions: &Option<[String; 2]>| editions.as_ref().map(|[_, page]| page.clone());
        cuts.confirm(&mut findings, &|more| {
            page(&editions(&changed.clone().into_iter().chain(more).collect())) == page(&original)
        });
        changed.extend(cuts.apply(&findings));
        self.files.extend(files::below("paper", changed));
        Ok(())
    }

    /// `figures` is how many lost their metadata.
    pub fn statement(&self, figures: usize) -> Option<String> {
        let noun = |kind: CutKind| match kind {
            CutKind::Comment => "comment",
            CutKind::Passage | CutKind::Doubtful => "hidden passage",
            CutKind::Entry => "uncited reference",
            CutKind::Field => "unprinted field",
        };
        let mut parts: Vec<String> = self.counts.iter().map(|(&kind, count)| counted(count, noun(kind))).collect();
        if figures > 0 {
            parts.push(format!("the metadata of {}", counted(figures, "figure")));
        }
        (!parts.is_empty()).then(|| format!("Removed from the published copies: {}", parts.join(", ")))
    }
}

fn is_text(name: &str) -> bool {
    is_among("md qmd rmd markdown tex sty", &files::extension(name))
}

/// The cuts in all that TeX reads, and the digest of the setup.
fn latex_cuts(typesetting: &Typesetting, sources: &ReadFiles, document: &Document) -> Result<(Cuts, String)> {
    let files = &typesetting.files;
    let is_biblatex = |text: &[u8]| text.starts_with(b"% $ biblatex");
    let mut unscanned: Vec<&str> = sources.read.iter().map(String::as_str).collect();
    unscanned.retain(|name| {
        is_among(LATEX, &files::extension(name))
            && !typesetting.uses.hidden.contains_key(*name)
            && (!typesetting.uses.files.contains(*name) || name.ends_with(".bbl"))
    });
    let again = (!unscanned.is_empty())
        .then(|| Uses::scan(Path::new(&typesetting.main), &unscanned, Path::new(&typesetting.folder), files));
    let uses = again.as_ref().unwrap_or(&typesetting.uses);

    let mut lists = sources.derived.iter().filter(|(name, _)| name.ends_with(".bbl")).peekable();
    let cited = match lists.peek() {
        Some(_) => Cited::in_lists(&String::from_iter(lists.map(|(_, list)| encoding::decode(list))), &uses.citations),
        None => Cited { keys: uses.citations.clone() },
    };
    let own = own_text(typesetting, document)?;
    let mut cuts = Cuts::default();
    let mut databases = Vec::new();
    for name in &sources.read {
        let text = || files.bytes(name).map(for_tex);
        match uses.hidden.get(name) {
            _ if is_biblatex(files.bytes(name)?) && name.ends_with(".bbl") => cuts.add_biblatex_list(name, text()?),
            Some(hidden) if typesetting.is_authors(name) => cuts.add_latex(name, text()?, hidden, &cited),
            Some(hidden) if !own.is_empty() => cuts.add_generated(name, text()?, hidden, &own),
            None if files::extension(name) == "bib" => databases.push((name.clone(), text()?)),
            _ => {}
        }
    }
    cuts.add_databases(databases, &cited);
    for (name, list) in sources.derived.iter().filter(|(_, list)| is_biblatex(list)) {
        cuts.add_biblatex_list(name, list.clone());
    }
    Ok((cuts, sha256(format!("{} {:?}", typesetting.engine.program(), uses.setup))))
}

/// What the author wrote that may be in a generated file: a Markdown manuscript, and templates.
fn own_text(typesetting: &Typesetting, document: &Document) -> Result<String> {
    let project = typesetting.project;
    let mut own = String::new();
    for name in document.sources.iter().filter(|name| is_text(name)) {
        own += &encoding::decode(project.paper.sources.bytes(name)?);
    }
    let templates = project.root.join("templates");
    if templates.is_dir() {
        for path in files::walk(&templates)? {
            own += &encoding::read(&path)?;
        }
    }
    Ok(own)
}

/// Names are from `paper/`.
fn markdown_cuts(typesetting: &Typesetting, document: &Document) -> Result<Cuts> {
    let sources = &typesetting.project.paper.sources;
    let cited = Cited { keys: document.cited_keys() };
    let latex = encoding::decode(typesetting.files.bytes(&typesetting.main)?);
    let mut cuts = Cuts::default();
    let mut databases = Vec::new();
    for name in BTreeSet::from_iter(&document.sources) {
        if document.bibliographies.contains(name) {
            let text = for_tex(sources.bytes(name)?);
            let works = match files::extension(name).as_str() {
                "json" => serde_json::from_slice(&text).unwrap_or_default(),
                "yaml" | "yml" => markdown::parse_yaml(&encoding::decode(&text), 1)?,
                _ => {
                    databases.push((name.clone(), text));
                    continue;
                }
            };
            cuts.add_csl(name, text, &works, &cited);
        } else if is_text(name) {
            let mut uses = Uses::scan(Path::new(name), &[], Path::new(""), sources);
            let text = encoding::masked(&for_tex(sources.bytes(name)?));
            cuts.add_markdown(name, &text, &uses.hidden.remove(name).unwrap_or_default(), &latex, &cited);
        }
    }
    cuts.add_databases(databases, &cited);
    Ok(cuts)
}
