//! A document's formulas: as they were written for LaTeX, and as MathML for the web.

use math_core::{LatexToMathML, MathDisplay};

use super::macros::Macros;
use crate::latex::syntax::without_comment;
use crate::support::error::Problem;
use crate::support::escape;

/// These are displays in their own right, and cannot stand inside `\[ \]`.
const DISPLAYS: [&str; 8] =
    ["equation", "align", "alignat", "gather", "multline", "eqnarray", "flalign", "displaymath"];
const INNER: [&str; 9] = ["aligned", "gathered", "split", "cases", "array", "matrix", "pmatrix", "bmatrix", "vmatrix"];
/// An inline formula that is longer may be wider than a phone.
const LONG_FORMULA: usize = 30;

#[derive(Default)]
pub struct Math {
    formulas: Vec<Formula>,
    pub macros: Macros,
}

struct Formula {
    tex: String,
    is_display: bool,
    label: Option<String>,
    line: usize,
    /// Set by `convert`.
    html: String,
}

/// Whether an environment holds a formula, and so needs no dollar signs around it.
pub fn is_environment(name: &str) -> bool {
    DISPLAYS.iter().chain(&INNER).any(|known| *known == name.trim_end_matches('*'))
}

pub fn converts(tex: &str) -> bool {
    LatexToMathML::default().convert_all(&[(&respelt(tex), MathDisplay::Inline)]).iter().all(Result::is_ok)
}

fn is_whole_display(tex: &str) -> bool {
    let name = tex.trim_start().strip_prefix("\\begin{").and_then(|rest| rest.split(['}', '*']).next());
    name.is_some_and(|name| DISPLAYS.contains(&name))
}

impl Formula {
    /// The formula, inside an `equation` if it has a label or a tag.
    fn source(&self) -> String {
        let is_named = self.is_display
            && !is_whole_display(&self.tex)
            && (self.tex.contains("\\label") || self.tex.contains("\\tag"));
        match &self.label {
            Some(label) if is_whole_display(&self.tex) => match self.tex.rsplit_once("\\end{") {
                Some((body, end)) => format!("{body}\\label{{{label}}}\\end{{{end}"),
                None => self.tex.clone(),
            },
            Some(label) => format!("\\begin{{equation}}\\label{{{label}}}{}\\end{{equation}}", self.tex),
            None if is_named => format!("\\begin{{equation}}{}\\end{{equation}}", self.tex),
            None => self.tex.clone(),
        }
    }
}

impl Math {
    pub fn add(&mut self, tex: &str, is_display: bool, line: usize) -> usize {
        let is_display = is_display || is_whole_display(tex);
        self.formulas.push(Formula { tex: tex.to_owned(), is_display, label: None, line, html: String::new() });
        self.formulas.len() - 1
    }

    pub fn label(&mut self, index: usize, label: Option<String>) -> Result<(), String> {
        let formula = &mut self.formulas[index];
        let is_starred =
            is_whole_display(&formula.tex) && formula.tex.split('}').next().is_some_and(|start| start.ends_with('*'));
        if label.is_some() && (!formula.is_display || is_starred) {
            return Err("only a display that can have a number takes an id".into());
        }
        formula.label = label;
        Ok(())
    }

    pub fn is_display(&self, index: usize) -> bool {
        self.formulas[index].is_display
    }

    pub fn plain(&self, index: usize) -> String {
        self.formulas[index].tex.replace("_{", "(").replace('}', ")").replace('{', "(").replace('\\', "")
    }

    /// The names given by `\label` inside formulas, with their lines.
    pub fn inner_labels(&self) -> impl Iterator<Item = (&str, usize)> {
        self.formulas.iter().flat_map(|formula| {
            formula.tex.split("\\label{").skip(1).filter_map(|rest| Some((rest.split_once('}')?.0, formula.line)))
        })
    }

    pub fn latex(&self, index: usize) -> String {
        let formula = &self.formulas[index];
        let tex = escape::latex_math(&self.macros.localized(&formula.source(), formula.line));
        let last = tex.rsplit('\n').next().unwrap_or_default();
        // A comment at the end would hide the closing sign.
        let end = if without_comment(last) == last { "" } else { "\n" };
        match formula.is_display {
            true if is_whole_display(&tex) => format!("{}{end}", tex.trim()),
            true => format!("\\[{tex}{end}\\]"),
            false => format!("${tex}{end}$"),
        }
    }

    pub fn html(&self, index: usize) -> &str {
        &self.formulas[index].html
    }

    /// Converts all formulas together, so that equations are numbered as LaTeX numbers them.
    /// One that LaTeX may well accept but the converter does not is shown as TeX, with a note.
    pub fn convert(&mut self, problems: &mut Vec<Problem>, notes: &mut Vec<Problem>) {
        let mut formulas: Vec<&mut Formula> = self.formulas.iter_mut().collect();
        formulas.sort_by_key(|formula| formula.line);
        let expanded = |formula: &&mut Formula| {
            let tex = self.macros.expand(&formula.source(), formula.line);
            respelt(&tex.map_err(|reason| problems.push(Problem::at(formula.line, reason))).unwrap_or_default())
        };
        let sources: Vec<String> = formulas.iter().map(expanded).collect();
        let display =
            |formula: &&mut Formula| if formula.is_display { MathDisplay::Block } else { MathDisplay::Inline };
        let snippets: Vec<_> = sources.iter().map(String::as_str).zip(formulas.iter().map(display)).collect();
        for (formula, result) in formulas.into_iter().zip(LatexToMathML::default().convert_all(&snippets)) {
            let html = match result {
                Ok(converted) => {
                    if converted.warnings.has_undefined_references() {
                        problems.push(Problem::at(formula.line, format!("`{}` refers to no equation", formula.tex)));
                    }
                    converted.mathml
                }
                Err(error) => {
                    notes
                        .push(Problem::at(formula.line, format!("the web edition shows this formula as TeX: {error}")));
                    format!("<code>{}</code>", escape::html(&formula.tex))
                }
            };
            formula.html = match formula.is_display {
                true => format!("<span class=\"display\">{html}</span>"),
                false if formula.tex.len() > LONG_FORMULA => format!("<span class=\"long\">{html}</span>"),
                false => html,
            };
        }
    }
}

/// The same formula, in the spellings that the converter knows.
fn respelt(tex: &str) -> String {
    const SPELLINGS: [(&str, &str); 8] = [
        ("{flalign", "{align"),
        ("{displaymath}", "{equation*}"),
        ("{split}", "{aligned}"),
        ("\\ensuremath", ""),
        ("\\xspace", ""),
        ("\\mbox", "\\text"),
        ("\\hbox", "\\text"),
        ("\\qedhere", ""),
    ];
    let tex = SPELLINGS.iter().fold(tex.to_owned(), |tex, (old, new)| tex.replace(old, new));
    // A formula within `\text` steps out of it.
    let mut signs = ["}", "\\text{"].into_iter().cycle();
    let step = |piece: &str| match piece.strip_suffix('$').filter(|before| !before.ends_with('\\')) {
        Some(before) => before.to_owned() + signs.next().unwrap_or_default(),
        None => piece.to_owned(),
    };
    let tex: String = tex.split_inclusive('$').map(step).collect();
    if !tex.contains("{eqnarray") {
        return tex;
    }
    // Its middle and right columns become one.
    let row = |row: &str| {
        row.split_once('&')
            .map_or_else(|| row.to_owned(), |(left, right)| format!("{left}&{}", right.replacen('&', "", 1)))
    };
    tex.replace("{eqnarray", "{align").split("\\\\").map(row).collect::<Vec<_>>().join("\\\\")
}
