//! The commands that name a file or a font without being an input.

use std::path::Path;

use super::reader::Reader;
use super::source::Origin;
use super::syntax::{group, next_command, skip_options};
use crate::support::error::Result;
use crate::support::files;
use crate::support::notation::is_among;
use crate::support::wording::excerpt;

/// In pdfTeX's order.
const GRAPHICS: &[&str] = &[".pdf", ".png", ".jpg", ".mps", ".jpeg", ".PDF", ".PNG", ".JPG", ".JPEG", ".eps", ""];

const FONT_COMMANDS: &str = "setmainfont setromanfont setsansfont setmonofont setmathfont setCJKmainfont setCJKsansfont \
    setCJKmonofont fontspec newfontfamily newfontface setfontfamily babelfont";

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
        if is_among(FONT_COMMANDS, command) && !self.conditionals.in_doubt() {
            let fault = font_by_name(command, rest).map(|font| {
                let advice = "arXiv finds fonts only by their files' names, such as lmsans10-regular.otf";
                self.at(origin, format!("the font `{}` is loaded by name, and {advice}", excerpt(font)))
            });
            if let Some(uses) = &mut self.uses {
                uses.arxiv_faults.extend(fault);
            }
        }
        let Some(uses) = &mut self.uses else { return Ok(()) };
        uses.lists.extend(match command {
            "bibliography" | "printbibliography" | "addbibresource" => Some("bbl"),
            "printindex" => Some("ind"),
            "printnomenclature" => Some("nls"),
            "printglossary" | "printglossaries" => Some("gls"),
            _ => None,
        });
        if command.contains("cite") || command.contains("Cite") || command == "bibentry" {
            uses.citations.extend(cited_keys(rest));
        }
        if matches!(command, "begin" | "usepackage" | "documentclass") {
            let mut ahead = rest;
            skip_options(&mut ahead);
            if group(&mut ahead).is_some() {
                uses.setup.insert(rest[..rest.len() - ahead.len()].to_owned());
            }
        }
        let before = rest;
        skip_options(&mut rest);
        let options = &before[..before.len() - rest.len()];
        if let Some((_, style)) = options.split_once("-s ")
            && command == "makeindex"
        {
            let style = style.trim_start().split([' ', ',', '}', ']']).next().unwrap_or_default();
            self.locate(style, &["", ".ist"], &[], origin);
            return Ok(());
        }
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
                if let Some(uses) = &mut self.uses {
                    uses.lacks_database |= missing > 0;
                }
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

/// Some of biblatex's commands take several lists, each after its own options.
fn cited_keys(mut rest: &str) -> Vec<String> {
    let mut keys = Vec::new();
    loop {
        rest = rest.trim_start_matches(' ');
        skip_options(&mut rest);
        let Some(list) = group(&mut rest) else { return keys };
        keys.extend(list.split(',').map(|key| key.trim().to_lowercase()));
    }
}

/// The font that a command of fontspec's loads, unless it is given as a file.
fn font_by_name<'a>(command: &str, mut rest: &'a str) -> Option<&'a str> {
    let whole = rest;
    skip_options(&mut rest);
    if (command.starts_with("newfont") || matches!(command, "setfontfamily" | "babelfont"))
        && group(&mut rest).is_none()
    {
        next_command(&mut rest);
    }
    skip_options(&mut rest);
    let font = group(&mut rest)?;
    rest = rest.trim_start();
    skip_options(&mut rest);
    let call = whole[..whole.len() - rest.len()].to_lowercase();
    (![".otf", ".ttf", ".ttc", "extension", "path"].iter().any(|sign| call.contains(sign))).then_some(font)
}

/// The styles among biblatex's options.
fn named_by_options(package: &str, options: &str) -> Vec<String> {
    let pairs = options.split([',', '[', ']']).filter_map(|option| option.split_once('='));
    let styles = pairs.filter(|(key, _)| package == "biblatex" && key.trim().ends_with("style"));
    styles.flat_map(|(_, style)| ["bbx", "cbx", "dbx"].map(|ending| format!("{}.{ending}", style.trim()))).collect()
}
