//! Accounts, for an audit, for what a command may put on the page that the flat text will not have.

use super::lexer::without_comments;
use super::reader::Reader;
use super::source::Origin;
use super::syntax::{group, skip_options};
use crate::support::files;
use crate::support::notation::is_among;
use crate::support::wording::excerpt;

/// Pictures are not audited.
const HARMLESS: &str = "includegraphics includesvg";
const DATA: &str = "pdf tex csv tsv dat txt md json lua";

impl Reader<'_> {
    pub(super) fn note_dropped(&mut self, command: &str, mut rest: &str, origin: Origin) {
        if self.uses.is_some() {
            return;
        }
        if self.macros.is_ambiguous(command) {
            let problem =
                self.at(origin, format!("\\{command} has two definitions, and which one TeX takes is not known"));
            self.source.dropped.push(problem);
        }
        skip_options(&mut rest);
        let head = &rest[..rest.floor_char_boundary(300)];
        let brace = if command.starts_with("addplot") {
            head.split(';').next().and_then(|plot| plot.rfind('{'))
        } else {
            head.starts_with('{').then_some(0)
        };
        let Some(mut arguments) = brace.map(|brace| &head[brace..]) else { return };
        let Some(argument) = group(&mut arguments) else { return };
        if command == "usepackage" {
            for package in argument.split(',') {
                self.take_figures(package.trim(), origin);
            }
        }
        let loads = |name: &&str| {
            let is_loader = ["input", "include", "read", "load", "csv", "plot", "import"]
                .iter()
                .any(|word| command.to_lowercase().contains(word));
            command == "includepdf"
                || is_loader && !name.contains([' ', '\n']) && is_among(DATA, &files::extension(name))
        };
        let second = arguments.starts_with('{').then(|| group(&mut arguments)).flatten();
        if let Some(name) = [argument].into_iter().chain(second).find(loads)
            && !is_among(HARMLESS, command)
            && !self.macros.knows(command)
        {
            let problem = self
                .at(origin, format!("\\{command} loads `{}`, which is not read as part of the paper", excerpt(name)));
            self.source.dropped.push(problem);
        }
    }

    /// Takes over the macros of a package beside the manuscript that stand for figures. Its others are left to TeX.
    fn take_figures(&mut self, package: &str, origin: Origin) {
        let text = self.locate(package, &[".sty"], &[], origin).and_then(|path| self.lookup.text(&path).ok());
        self.macros.take_figures(&without_comments(&text.unwrap_or_default()));
    }
}
