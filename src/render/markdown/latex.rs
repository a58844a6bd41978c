//! Writes a document as LaTeX.

use std::path::Path;

use pulldown_cmark::Alignment;

use super::tree::{Cited, Kind, Node};
use super::{Document, renamed_image};
use crate::render::{Fragment, escape};

/// A comment before each paragraph, by which an error of TeX's is traced to the manuscript.
pub const SOURCE_LINE_MARK: &str = "% manuscript line ";

const SECTIONS: [&str; 4] = ["section", "subsection", "subsubsection", "paragraph"];
/// A table with longer rows has its cells wrapped.
const CHARACTERS_A_LINE: usize = 72;

pub fn write(document: &Document, nodes: &[Node]) -> String {
    let writer = Writer { document, list_depth: 0 };
    let marked = |node: &Node| {
        if node.line > 0 {
            format!("{SOURCE_LINE_MARK}{}\n{}", node.line, writer.node(node))
        } else {
            writer.node(node)
        }
    };
    nodes.iter().map(marked).collect()
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    document: &'a Document,
    /// Of ordered lists, each level of which has its own counter.
    list_depth: usize,
}

impl Writer<'_> {
    fn all<'n>(self, nodes: impl IntoIterator<Item = &'n Node>) -> String {
        nodes.into_iter().map(|node| self.node(node)).collect()
    }

    fn node(self, node: &Node) -> String {
        let inner = || self.all(node.without_caption());
        let label = node.id.as_ref().map(|id| format!("\\label{{{id}}}")).unwrap_or_default();
        let named =
            || node.caption().map(|caption| format!("[{{{}}}]", self.all(&caption.children))).unwrap_or_default();
        match &node.kind {
            Kind::Text(text) => text.split('\n').map(escape::latex).collect::<Vec<_>>().join("\n"),
            Kind::Code(text) => format!("\\texttt{{{}}}", code(text)),
            Kind::CodeBlock(text) => {
                let line = |line: &str| format!("\\mbox{{}}{}\\par\n", code(&line.replace('\t', "    ")));
                environment("CfiveCode", "", &text.lines().map(line).collect::<String>())
            }
            Kind::RawLatex(text) => format!("{text}\n"),
            Kind::RawHtml(_) => String::new(),
            Kind::Formula(index) => self.document.math.latex(*index),
            Kind::LineBreak => "\\newline\n".into(),
            Kind::Rule => environment("center", "", "\\rule{0.4\\linewidth}{0.4pt}"),
            Kind::Group | Kind::Caption | Kind::Cell => inner(),
            Kind::Paragraph => format!("{}\n\n", inner()),
            Kind::Heading { level, numbered, begins_appendix } => {
                let appendix = if *begins_appendix { "\\clearpage\n\\appendix\n" } else { "" };
                let (command, star) = (SECTIONS[(*level).min(4) - 1], if *numbered { "" } else { "*" });
                let (title, bookmark) = (inner(), escape::latex(&self.document.plain(node)));
                let title =
                    if title == bookmark { title } else { format!("\\texorpdfstring{{{title}}}{{{bookmark}}}") };
                format!("{appendix}\\{command}{star}{{{title}}}{label}\n\n")
            }
            Kind::Quote => environment("quote", "", &inner()),
            Kind::List(None) => environment("itemize", "", &inner()),
            Kind::List(Some(first)) => {
                let counter = ["i", "ii", "iii", "iv"][self.list_depth.min(3)];
                let start = if *first == 1 {
                    String::new()
                } else {
                    format!("\\setcounter{{enum{counter}}}{{{}}}", i128::from(*first) - 1)
                };
                environment("enumerate", &start, &Self { list_depth: self.list_depth + 1, ..self }.all(&node.children))
            }
            Kind::Item => format!("\\item {}\n", inner().trim_end()),
            Kind::Emphasis => format!("\\emph{{{}}}", inner()),
            Kind::Strong => format!("\\textbf{{{}}}", inner()),
            Kind::Link(address) => match address.strip_prefix('#') {
                Some(id) => format!("\\hyperref[{id}]{{{}}}", inner()),
                None if self.document.plain(node) == *address => {
                    format!("\\href{{{}}}{{\\texttt{{{}}}}}", escape::latex_url(address), code(address))
                }
                None => format!("\\href{{{}}}{{{}}}", escape::latex_url(address), inner()),
            },
            Kind::Image { source, width } => format!("{}{label}", image(source, *width)),
            Kind::Figure => {
                let caption = self.all(&node.children[0].children);
                environment("figure", "[htbp]", &format!("\\centering\n{}\n\\caption{{{caption}}}{label}", inner()))
            }
            Kind::Table(alignments) => self.table(node, alignments, &label),
            // The empty group keeps a first cell from being read as an argument of the rule above.
            Kind::Row => format!(
                "{{}}{} \\\\\n",
                node.children.iter().map(|cell| self.node(cell)).collect::<Vec<_>>().join(" & ")
            ),
            Kind::Footnote(_) if node.children.is_empty() => {
                format!("\\footnotemark[{}]", node.number.as_deref().unwrap_or_default())
            }
            Kind::Footnote(_) => format!("\\protect\\footnote{{{}}}", inner().trim_end().replace("\n\n", "\\endgraf ")),
            Kind::Theorem(theorem) => environment(&theorem.name.to_lowercase(), &(named() + &label), &inner()),
            Kind::Proof => environment("proof", &(named() + &label), &inner()),
            Kind::Reference(id) => {
                let command = if node.children.is_empty() { "ref" } else { "eqref" };
                format!("{}~\\{command}{{{id}}}", self.document.targets[id].0)
            }
            Kind::Citation { works, in_text } => self.citation(works, *in_text),
            Kind::References if self.document.references.is_empty() => String::new(),
            Kind::References => {
                let items = self
                    .document
                    .references
                    .iter()
                    .map(|work| format!("\\bibitem{{{}}} {}\n", work.key, self.all(&work.text)));
                environment(
                    "CfiveReferences",
                    &format!("{{{}}}", self.document.references.len()),
                    &items.collect::<String>(),
                )
            }
            Kind::Fragment(Fragment::Plot) => "\\CfivePlotFigure\n\n".into(),
            Kind::Fragment(fragment) => format!("\\input{{generated/{}}}\n\n", fragment.file_name()),
        }
    }

    fn citation(self, works: &[Cited], in_text: bool) -> String {
        let authors = if in_text {
            format!("{}~", escape::latex(&self.document.reference(&works[0].key).1.authors))
        } else {
            String::new()
        };
        let cited = works.iter().map(|work| work.around(&format!("\\CfiveCite{{{}}}", work.key), escape::latex));
        format!("{authors}{{[}}{}{{]}}", cited.collect::<Vec<_>>().join(Cited::separator(works)))
    }

    fn table(self, node: &Node, alignments: &[Alignment], label: &str) -> String {
        let rows: Vec<&Node> = node.without_caption().collect();
        let width = |column: usize| {
            rows.iter()
                .filter_map(|row| row.children.get(column))
                .map(|cell| self.document.plain(cell).chars().count())
                .max()
        };
        let widths: Vec<usize> = (0..alignments.len()).map(|column| width(column).unwrap_or(0) + 3).collect();
        // Capping the long columns leaves the short ones room for their words.
        let total: usize = widths.iter().map(|&width| width.min(CHARACTERS_A_LINE / 2)).sum();
        let column = |(alignment, &width): (&Alignment, &usize)| {
            let (letter, ragged) = match alignment {
                Alignment::Right => ("r", "raggedleft"),
                Alignment::Center => ("c", "centering"),
                Alignment::Left | Alignment::None => ("l", "raggedright"),
            };
            if widths.iter().sum::<usize>() <= CHARACTERS_A_LINE {
                return letter.to_owned();
            }
            let share = 999 * width.min(CHARACTERS_A_LINE / 2) / total;
            format!(">{{\\{ragged}\\arraybackslash}}p{{\\dimexpr 0.{share:03}\\linewidth-2\\tabcolsep}}")
        };
        let columns: String = alignments.iter().zip(&widths).map(column).collect();
        let head = format!("\\toprule\n{}\\midrule\n", self.node(rows[0]));
        let (caption, uncount) = match node.caption() {
            Some(caption) => (format!("\\caption{{{}}}{label}\\\\\n", self.all(&caption.children)), ""),
            // longtable counts itself even without a caption.
            None => (String::new(), "\\addtocounter{table}{-1}\n\n"),
        };
        let body = format!(
            "{caption}{head}\\endfirsthead\n{head}\\endhead\n{}\\bottomrule",
            self.all(rows[1..].iter().copied())
        );
        environment("longtable", &format!("{{@{{}}{columns}@{{}}}}"), &body) + uncount
    }
}

fn environment(name: &str, arguments: &str, body: &str) -> String {
    format!("\\begin{{{name}}}{arguments}\n{}\n\\end{{{name}}}\n\n", body.trim_end())
}

/// Code with its spaces kept, and places to break within a long word such as a digest.
fn code(text: &str) -> String {
    const PIECE: usize = 16;
    let word = |word: &str| {
        let characters: Vec<char> = word.chars().collect();
        let pieces = characters.chunks(if characters.len() > 2 * PIECE { PIECE / 2 } else { 2 * PIECE });
        let pieces = pieces.map(|piece| escape::latex(&String::from_iter(piece)).replace('\'', "\\textquotesingle{}"));
        pieces.collect::<Vec<_>>().join("\\allowbreak{}")
    };
    text.split(' ').map(word).collect::<Vec<_>>().join("\\ ")
}

fn image(source: &str, width: Option<u32>) -> String {
    let source = source
        .strip_suffix(".svg")
        .map_or_else(|| source.to_owned(), |_| Path::new(source).with_extension("pdf").to_string_lossy().into_owned());
    let path = renamed_image(&source).map_or(source, |name| format!("generated/{name}"));
    let size =
        width.map(|percent| format!("[width={}.{:02}\\linewidth]", percent / 100, percent % 100)).unwrap_or_default();
    format!("\\CfiveFit{{\\includegraphics{size}{{{path}}}}}")
}
