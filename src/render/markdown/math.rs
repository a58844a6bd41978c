//! A document's formulas and macros: untouched for LaTeX, and as MathML for the web.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::error::Problem;
use crate::render::escape;

/// These are displays in their own right, and cannot stand inside `\[ \]`.
const ENVIRONMENTS: [&str; 5] = ["equation", "align", "alignat", "gather", "multline"];
const DEFINERS: [&str; 3] = ["\\newcommand", "\\renewcommand", "\\DeclareMathOperator"];

#[derive(Default)]
pub struct Math {
    formulas: Vec<Formula>,
    macros: Vec<Macro>,
    /// For each formula, once `convert` has run.
    html: Vec<String>,
}

struct Formula {
    tex: String,
    is_display: bool,
    label: Option<String>,
    line: usize,
}

struct Macro {
    name: String,
    body: String,
    source: String,
    line: usize,
}

pub fn is_definition(line: &str) -> bool {
    DEFINERS.iter().any(|definer| line.starts_with(definer))
}

impl Formula {
    fn is_environment(&self) -> bool {
        let name = self.tex.trim_start().strip_prefix("\\begin{").and_then(|rest| rest.split(['}', '*']).next());
        self.is_display && name.is_some_and(|name| ENVIRONMENTS.contains(&name))
    }

    /// The formula, inside an `equation` if it has a label.
    fn source(&self) -> String {
        match &self.label {
            Some(label) => format!("\\begin{{equation}}\\label{{{label}}}{}\\end{{equation}}", self.tex),
            None => self.tex.clone(),
        }
    }
}

impl Math {
    pub fn add(&mut self, tex: &str, is_display: bool, line: usize) -> usize {
        self.formulas.push(Formula { tex: tex.to_owned(), is_display, label: None, line });
        self.formulas.len() - 1
    }

    pub fn label(&mut self, index: usize, label: Option<String>) -> Result<(), String> {
        let formula = &mut self.formulas[index];
        if !formula.is_display || formula.is_environment() {
            return Err("only a plain $$ formula takes an id; in an environment such as align, use \\label".into());
        }
        formula.label = label;
        Ok(())
    }

    /// Takes `\newcommand{\name}[n]{body}` or `\DeclareMathOperator{\name}{text}`, on one line.
    pub fn define(&mut self, source: &str, line: usize) -> Result<(), String> {
        let parts = || {
            let rest = source[1..].split_once('\\')?.1;
            let (name, rest) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic())?);
            Some((name, rest.split_once('{')?.1.trim_end().strip_suffix('}')?))
        };
        let (name, body) =
            parts().ok_or("a definition must be whole on one line, as in \\newcommand{\\Z}{\\mathbb{Z}}")?;
        let body = if source.starts_with(DEFINERS[2]) { format!("\\operatorname{{{body}}}") } else { body.to_owned() };
        self.macros.push(Macro { name: name.to_owned(), body, source: source.to_owned(), line });
        Ok(())
    }

    pub fn definitions(&self) -> String {
        self.macros.iter().map(|definition| format!("{}\n", definition.source)).collect()
    }

    pub fn tex(&self, index: usize) -> &str {
        &self.formulas[index].tex
    }

    /// The names given by `\label` inside formulas, with their lines.
    pub fn inner_labels(&self) -> impl Iterator<Item = (&str, usize)> {
        self.formulas.iter().flat_map(|formula| {
            formula.tex.split("\\label{").skip(1).filter_map(|rest| Some((rest.split_once('}')?.0, formula.line)))
        })
    }

    pub fn latex(&self, index: usize) -> String {
        match &self.formulas[index] {
            formula if formula.label.is_some() || formula.is_environment() => formula.source().trim().to_owned(),
            Formula { tex, is_display: true, .. } => format!("\\[{tex}\\]"),
            Formula { tex, .. } => format!("${tex}$"),
        }
    }

    pub fn html(&self, index: usize) -> &str {
        &self.html[index]
    }

    /// Converts all formulas together, so that equations are numbered as LaTeX numbers them.
    /// One that LaTeX may well accept but the converter does not is shown as TeX, with a note.
    pub fn convert(&mut self, problems: &mut Vec<Problem>, notes: &mut Vec<Problem>) {
        let macros = self.macros.iter().map(|definition| (definition.name.clone(), definition.body.clone())).collect();
        let converter = LatexToMathML::new(MathCoreConfig { macros, ..MathCoreConfig::default() }).unwrap_or_else(
            |(error, index, _)| {
                notes.push(Problem::at(
                    self.macros[index].line,
                    format!("the web edition cannot use the macros: {error}"),
                ));
                LatexToMathML::default()
            },
        );
        let sources: Vec<String> = self.formulas.iter().map(Formula::source).collect();
        let display = |formula: &Formula| if formula.is_display { MathDisplay::Block } else { MathDisplay::Inline };
        let snippets: Vec<_> = sources.iter().map(String::as_str).zip(self.formulas.iter().map(display)).collect();
        for (formula, result) in self.formulas.iter().zip(converter.convert_all(&snippets)) {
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
            self.html.push(if formula.is_display { format!("<span class=\"display\">{html}</span>") } else { html });
        }
    }
}
