//! What a manuscript's header asks of LaTeX's preamble, and what its text needs there.

use super::parser::Parser;
use super::tree::{IN_TEMPLATE, THEOREMS};
use super::{Document, Header};
use crate::latex::syntax::{command, group, option, without_comments};
use crate::support::error::{Problem, Result};
use crate::support::notation::is_among;
use crate::support::wording::excerpt;

/// The template loads these itself.
const LOADED: &str = "amsmath amssymb amsfonts amsthm graphicx color array booktabs longtable hyperref url microtype inputenc \
    fontenc lmodern listings";
/// These would fight the template over the page, the fonts or the references.
const REFUSED: &str = "geometry fullpage fontspec unicode-math mathspec xeCJK ctex polyglossia babel biblatex natbib cite \
    cleveref ntheorem thmtools titlesec titling authblk fancyhdr setspace minted";
/// MathJax knows these commands with no package, so manuscripts use them with none.
const IMPLIED: [(&str, &str); 8] = [
    (
        "mathtools",
        "coloneqq eqqcolon coloneq mathclap mathllap mathrlap xleftrightarrow xRightarrow xmapsto begin{dcases} begin{rcases}",
    ),
    ("bm", "bm{"),
    ("mathrsfs", "mathscr"),
    ("cancel", "cancel bcancel xcancel"),
    ("stmaryrd", "llbracket"),
    ("dsfont", "mathds"),
    ("amscd", "begin{CD}"),
    ("braket", "braket bra{ ket{"),
];
const IMPLIED_MACROS: [(&str, &str); 8] = [
    ("lt", "<"),
    ("gt", ">"),
    ("R", "\\mathbb{R}"),
    ("N", "\\mathbb{N}"),
    ("Z", "\\mathbb{Z}"),
    ("xspace", ""),
    ("argmin", "\\operatorname*{arg\\,min}"),
    ("argmax", "\\operatorname*{arg\\,max}"),
];

/// Takes the header's macros, and gives its packages with their options.
pub fn read(header: &Header, parser: &mut Parser) -> Result<Vec<(String, String)>> {
    let mut texts = header.includes.clone();
    for (name, line) in &header.include_files {
        let (found, text) = parser.sources.text(name, *line)?;
        parser.used.push(found);
        texts.push((text, *line));
    }
    let (mut packages, mut unused) = (Vec::new(), Vec::new());
    for (text, line) in texts {
        let latex: String = text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("```")).collect();
        let left =
            parser.math.macros.extract(&without_comments(&latex), line).map_err(|reason| Problem::at(line, reason))?;
        for (position, mut piece) in left.split("\\usepackage").enumerate() {
            let options = option(&mut piece, '[', b']').unwrap_or_default();
            let names = if position > 0 { group(&mut piece).unwrap_or_default() } else { "" };
            for name in names.split(',').map(str::trim).filter(|name| !name.is_empty() && !is_among(LOADED, name)) {
                match is_among(REFUSED, name) {
                    true => unused.push((line, name.to_owned())),
                    false => packages.push((name.to_owned(), options.to_owned())),
                }
            }
            let first = piece.trim().strip_prefix('\\').map(|mut rest| format!("\\{}", command(&mut rest)));
            unused.extend(
                first.or_else(|| Some(excerpt(piece))).filter(|text| !text.is_empty()).map(|text| (line, text)),
            );
        }
    }
    if let Some(&(line, _)) = unused.first() {
        let names: Vec<String> = unused.into_iter().map(|(_, name)| name).collect();
        let message =
            format!("of the header's LaTeX only macros and most packages are used, and not: {}", names.join(", "));
        parser.notes.push(Problem::at(line, message));
    }
    Ok(packages)
}

impl Document {
    /// The definitions that this LaTeX needs, which was written from the document.
    pub fn preamble(&self, latex: &str) -> String {
        let definitions = self.math.macros.definitions();
        let uses = |name: &str| {
            let wanted = format!("\\{name}");
            let is_whole = |text: &str, at: usize| {
                name.ends_with(['{', '}']) || !text[at + wanted.len()..].starts_with(char::is_alphabetic)
            };
            !self.math.macros.has(name.trim_end_matches('{'))
                && [latex, &definitions]
                    .iter()
                    .any(|text| text.match_indices(&wanted).any(|(at, _)| is_whole(text, at)))
        };
        let implied = IMPLIED.iter().filter(|(_, commands)| commands.split(' ').any(uses)).map(|&(name, _)| (name, ""));
        let strikes = uses("sout").then_some(("ulem", "normalem"));
        let packages =
            self.packages.iter().map(|(name, options)| (name.as_str(), options.as_str())).chain(implied).chain(strikes);

        let mut preamble = String::new();
        for (name, options) in packages {
            preamble += &format!("\\IfFileExists{{{name}.sty}}{{\\usepackage[{options}]{{{name}}}}}{{}}\n");
        }
        for (name, body) in IMPLIED_MACROS.into_iter().filter(|(name, _)| uses(name)) {
            preamble += &format!("\\providecommand{{\\{name}}}{{{body}}}\n");
        }
        if strikes.is_some() {
            preamble += "\\providecommand{\\sout}[1]{{\\sbox0{#1}\\rlap{\\rule[.5ex]{\\wd0}{.4pt}}\\usebox0}}\n";
        }
        for theorem in
            THEOREMS[IN_TEMPLATE..].iter().filter(|theorem| uses(&format!("begin{{{}}}", theorem.environment())))
        {
            let style = if theorem.is_italic { "plain" } else { "definition" };
            preamble += &format!(
                "\\theoremstyle{{{style}}}\\newtheorem{{{}}}[theorem]{{{}}}\n",
                theorem.environment(),
                theorem.name
            );
        }
        preamble + &definitions
    }
}
