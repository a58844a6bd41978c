//! The files and packages that a manuscript names, found by reading it. TeX's recorder knows better.

use std::collections::BTreeSet;
use std::path::Path;

use super::Lookup;
use super::reader::Reader;
use super::source::Origin;
use super::syntax::{group, skip_options};
use crate::error::{Problem, Result};
use crate::files;

/// In pdfTeX's order.
const GRAPHICS: &[&str] = &[".pdf", ".png", ".jpg", ".mps", ".jpeg", ".PDF", ".PNG", ".JPG", ".JPEG", ".eps", ""];

#[derive(Default)]
pub struct Uses {
    pub files: BTreeSet<String>,
    /// Those loaded under no test.
    pub packages: BTreeSet<String>,
    /// Names that work here, and will not on arXiv.
    pub arxiv_faults: Vec<Problem>,
    /// The endings of the lists that it prints, such as `bbl` and `ind`.
    pub lists: BTreeSet<&'static str>,
    /// Whether a database of the bibliography is not there.
    pub lacks_database: bool,
    graphics_paths: Vec<String>,
}

impl Uses {
    /// TeX is taken to run in `folder`.
    pub fn scan(main: &Path, folder: &Path, lookup: &dyn Lookup) -> Self {
        let uses = Self { files: [files::slashed(main)].into(), ..Self::default() };
        let mut reader = Reader::new(folder, lookup, Some(uses));
        // What stops the scan is for TeX to report; the files found up to there still count.
        let _ = lookup.text(main).and_then(|text| reader.file(&text, main, 0));
        reader.uses.unwrap_or_default()
    }
}

/// What a command's argument names: the pattern of the file's name around each item of the list.
fn patterns(command: &str) -> &'static [(&'static str, &'static str)] {
    match command {
        "documentclass" | "LoadClass" | "LoadClassWithOptions" => &[("", ".cls")],
        "usepackage" | "RequirePackage" | "RequirePackageWithOptions" => &[("", ".sty"), ("", ".cfg")],
        "usetikzlibrary" | "usepgflibrary" => &[("tikzlibrary", ".code.tex"), ("pgflibrary", ".code.tex")],
        "usetheme" => &[("beamertheme", ".sty")],
        "bibliographystyle" => &[("", ".bst")],
        "RequireBibliographyStyle" => &[("", ".bbx")],
        "RequireCitationStyle" => &[("", ".cbx")],
        "loadglsentries" => &[("", ".tex"), ("", "")],
        _ => &[],
    }
}

impl Reader<'_> {
    /// Takes note of a command that names a file without being an input.
    pub(super) fn note_use(&mut self, command: &str, mut rest: &str, origin: Origin, depth: usize) -> Result<()> {
        let Some(uses) = &mut self.uses else { return Ok(()) };
        uses.lists.extend(match command {
            "bibliography" | "printbibliography" | "addbibresource" => Some("bbl"),
            "printindex" => Some("ind"),
            "printnomenclature" => Some("nls"),
            "printglossary" | "printglossaries" => Some("gls"),
            _ => None,
        });
        let before = rest;
        skip_options(&mut rest);
        let options = &before[..before.len() - rest.len()];
        if command.starts_with("addplot") {
            let plot = rest.trim_start_matches(['+', '3', ' ']);
            let statement = &plot[..plot.bytes().take(400).position(|byte| byte == b';').unwrap_or(0)];
            rest = statement.rfind('{').map_or("", |brace| &statement[brace..]);
        }
        let takes_file = matches!(
            command,
            "addplot"
                | "pgfplotstableread"
                | "pgfplotstabletypeset"
                | "csvreader"
                | "csvautotabular"
                | "csvautobooktabular"
                | "IfFileExists"
                | "includepdf"
        );
        let is_special = matches!(
            command,
            "includegraphics" | "includesvg" | "graphicspath" | "bibliography" | "addbibresource" | "directlua"
        );
        let is_wanted = takes_file || is_special || !patterns(command).is_empty();
        let Some(argument) = is_wanted.then(|| group(&mut rest)).flatten() else { return Ok(()) };
        let graphics_paths = uses.graphics_paths.clone();
        if matches!(command, "usepackage" | "RequirePackage" | "directlua") && !self.conditionals.in_doubt() {
            let packages = if command == "directlua" { "luacode" } else { argument };
            uses.packages.extend(packages.split(',').map(|package| package.trim().to_owned()));
        }
        match command {
            "graphicspath" => {
                let mut list = argument;
                uses.graphics_paths =
                    std::iter::from_fn(|| group(&mut list)).map(|path| self.macros.spell_out(path)).collect();
            }
            "includegraphics" => drop(self.locate(argument, GRAPHICS, &graphics_paths, origin)),
            "includesvg" => {
                self.locate(argument, &[".svg", ""], &graphics_paths, origin);
                let name = files::file_name(Path::new(argument.trim_end_matches(".svg")));
                for ending in ["_svg-tex.pdf_tex", "_svg-tex.pdf", "_svg-raw.pdf"] {
                    self.locate(&format!("svg-inkscape/{name}"), &[ending], &[], origin);
                }
            }
            "bibliography" | "addbibresource" => {
                let missing =
                    argument.split(',').filter(|name| self.locate(name, &[".bib", ""], &[], origin).is_none()).count();
                self.uses.iter_mut().for_each(|uses| uses.lacks_database |= missing > 0);
            }
            _ if takes_file => drop(self.locate(argument, &["", ".tex", ".pdf"], &[], origin)),
            _ => {}
        }
        let named = argument.split(',').flat_map(|item| {
            patterns(command).iter().map(move |(before, after)| format!("{before}{}{after}", item.trim()))
        });
        for name in named.chain(named_by_options(argument, options)) {
            let is_new = |path: &std::path::PathBuf, reader: &Self| {
                !reader.source.files.contains(path) && !name.ends_with(".bst")
            };
            if let Some(path) = self.locate(&name, &[""], &[], origin).filter(|path| is_new(path, self)) {
                self.input(&path, false, origin, depth)?;
            }
        }
        Ok(())
    }
}

/// The styles among biblatex's options.
fn named_by_options(package: &str, options: &str) -> Vec<String> {
    let pairs = options.split([',', '[', ']']).filter_map(|option| option.split_once('='));
    let styles = pairs.filter(|(key, _)| package == "biblatex" && key.trim().ends_with("style"));
    styles.flat_map(|(_, style)| ["bbx", "cbx", "dbx"].map(|ending| format!("{}.{ending}", style.trim()))).collect()
}
