//! Writes a document as LaTeX.

use pulldown_cmark::Alignment;

use super::Document;
use super::counters::Counters;
use super::images::Image;
use super::numbering::Numbering;
use super::resolve::EQUATION;
use super::tex_text::LAYOUT;
use super::tree::{Heading, Kind, Node, ReferenceForm, Style};
use crate::support::escape;
use crate::support::notation::is_among;

/// A comment before each paragraph, by which an error of TeX's is traced to the manuscript.
pub const SOURCE_LINE_MARK: &str = "% manuscript line ";
const SECTIONS: [&str; 4] = ["section", "subsection", "subsubsection", "paragraph"];
/// A table with longer rows has its cells wrapped.
const CHARACTERS_A_LINE: usize = 72;

pub struct Writer<'a> {
    document: &'a Document,
    /// Of ordered lists, each level of which has its own counter.
    list_depth: usize,
    /// Within a caption, a table or a footnote, LaTeX loses footnotes and allows no floats.
    is_boxed: bool,
    /// The footnotes that wait for the box to end, by their numbers.
    waiting: Vec<(usize, String)>,
    counters: Counters,
}

impl<'a> Writer<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, list_depth: 0, is_boxed: false, waiting: Vec::new(), counters: Counters::new() }
    }

    /// Its footnotes come at the start of the next `blocks`.
    pub fn title(&mut self, nodes: &[Node]) -> String {
        self.is_boxed = true;
        let latex = self.bookmarked(nodes);
        self.is_boxed = false;
        latex
    }

    pub fn blocks(&mut self, nodes: &[Node]) -> String {
        let mut latex = if nodes.is_empty() { String::new() } else { self.waiting_notes() };
        for node in nodes {
            if node.line > 0 {
                latex += &format!("{SOURCE_LINE_MARK}{}\n", node.line);
            }
            latex += &self.node(node);
        }
        latex.trim().to_owned()
    }

    fn all<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> String {
        let mut latex = String::new();
        for node in nodes {
            let piece = self.node(node);
            // What printed nothing must not leave a blank line, which would end the paragraph.
            let is_gap = matches!(node.kind, Kind::Text(_)) && latex.trim_end_matches(' ').ends_with('\n');
            latex += if is_gap { piece.trim_start() } else { &piece };
        }
        latex
    }

    fn boxed(&mut self, write: impl FnOnce(&mut Self, bool) -> String) -> String {
        let was_boxed = std::mem::replace(&mut self.is_boxed, true);
        let latex = write(self, was_boxed);
        self.is_boxed = was_boxed;
        if was_boxed { latex } else { latex + &self.waiting_notes() }
    }

    fn waiting_notes(&mut self) -> String {
        self.waiting.sort();
        // Without the number in brackets, hyperref seeks a mark to link from, and warns.
        let note =
            |(number, text)| format!("\\setcounter{{footnote}}{{{number}}}\\footnotetext[{number}]{{{text}}}%\n");
        self.waiting.drain(..).map(note).collect()
    }

    fn bookmarked(&mut self, nodes: &[Node]) -> String {
        let title = self.all(nodes);
        let bookmark = escape::latex(&self.document.plain(nodes));
        if title == bookmark { title } else { format!("\\texorpdfstring{{{title}}}{{{bookmark}}}") }
    }

    fn inner(&mut self, node: &Node) -> String {
        // A list's first item must begin before a heading or a table can.
        let is_bare =
            matches!(node.without_caption().next(), Some(Node { kind: Kind::Heading(_) | Kind::Table { .. }, .. }));
        let start = if is_bare && !matches!(node.kind, Kind::Group | Kind::Only { .. }) { "\\mbox{}\n" } else { "" };
        start.to_owned() + &self.all(node.without_caption())
    }

    fn caption(&mut self, node: &Node) -> Option<String> {
        node.caption().map(|caption| self.all(&caption.children))
    }

    fn node(&mut self, node: &Node) -> String {
        let latex = self.counters.before(node) + &self.content(node);
        match &node.kind {
            Kind::RawLatex(raw) if !is_layout(raw) => self.counters.forget(),
            Kind::Formula(index) if self.document.math.is_opaque(*index) => self.counters.forget(),
            _ => {}
        }
        latex
    }

    fn content(&mut self, node: &Node) -> String {
        let label = node.id.as_ref().map(|id| format!("\\label{{{id}}}")).unwrap_or_default();
        let anchor = if label.is_empty() { String::new() } else { format!("\\protect\\phantomsection{label}") };
        match &node.kind {
            Kind::Text(text) => {
                text.split('\n').map(escape::latex).collect::<Vec<_>>().join("\n").replace("\n\n", "\n")
            }
            Kind::Code(text) => format!("{anchor}\\texttt{{{}}}", code(text)),
            Kind::CodeBlock(text) => {
                let line = |line: &str| format!("\\mbox{{}}{}\\par\n", code(&line.replace('\t', "    ")));
                environment("CfiveCode", "", &text.lines().map(line).collect::<String>())
            }
            Kind::RawLatex(text) => format!("{text}\n"),
            Kind::RawHtml(_) | Kind::Drawing(_) | Kind::Only { in_print: false, .. } => String::new(),
            Kind::Formula(index) => self.document.math.latex(*index),
            Kind::LineBreak => "\\leavevmode\\newline\n".into(),
            Kind::Rule => environment("center", "", "\\rule{0.4\\linewidth}{0.4pt}"),
            Kind::Group | Kind::Only { .. } | Kind::Caption | Kind::Cell => anchor + &self.inner(node),
            Kind::Paragraph => format!("{}\n\n", self.inner(node)),
            Kind::Heading(heading) => self.boxed(|writer, _| writer.heading(node, *heading) + &label + "\n\n"),
            Kind::Quote => environment("quote", &anchor, &self.inner(node)),
            Kind::Center => environment("center", &anchor, &self.inner(node)),
            Kind::Callout => {
                let title = self
                    .caption(node)
                    .map(|title| format!("\\textbf{{{title}}}\\par\\nopagebreak\n"))
                    .unwrap_or_default();
                environment("quote", &anchor, &(title + &self.inner(node)))
            }
            Kind::List(None) => environment("itemize", "", &self.inner(node)),
            Kind::List(Some(numbering)) => self.ordered(node, *numbering),
            Kind::Item => format!("\\item {}\n", self.inner(node).trim_end()),
            Kind::Definitions => environment("description", "", &self.inner(node)),
            Kind::Term => self.boxed(|writer, _| format!("\\item[{{{}}}] ", writer.inner(node))),
            Kind::Definition => format!("{}\n\n", self.inner(node).trim_end()),
            Kind::Styled(style) => format!("{anchor}\\{}{{{}}}", style_command(*style), self.inner(node)),
            Kind::Link { address, .. } => anchor + &self.link(node, address),
            Kind::Image(image) => anchor + &graphic(image),
            Kind::Figure | Kind::Panel => self.boxed(|writer, was_boxed| writer.figure(node, was_boxed, &label)),
            Kind::Table { alignments, has_head } => {
                self.boxed(|writer, was_boxed| writer.table(node, alignments, *has_head, was_boxed, &label))
            }
            // The empty group keeps a first cell from being read as an argument of the rule above.
            Kind::Row => format!(
                "{{}}{} \\\\\n",
                node.children.iter().map(|cell| self.node(cell).trim_end().to_owned()).collect::<Vec<_>>().join(" & ")
            ),
            Kind::Footnote(_) => self.footnote(node),
            Kind::Theorem(_) | Kind::Proof => {
                let name = if let Kind::Theorem(theorem) = node.kind { theorem.environment() } else { "proof".into() };
                let head = self
                    .boxed(|writer, _| writer.caption(node).map(|name| format!("[{{{name}}}]")).unwrap_or_default());
                let inner = self.inner(node);
                // A list or a display would swallow the head, and with it the target of a link.
                let start = if inner.trim_start().starts_with("\\begin") { "\\leavevmode" } else { "" };
                environment(&name, &(head + &label + start), &inner)
            }
            Kind::Reference { id, form } => self.reference(id, *form),
            Kind::Cite(key) => format!("\\CfiveCite{{{}}}", citation_key(&self.document.reference(key).1.key)),
            Kind::Authors(key) => self.all(&self.document.reference(key).1.authors),
            Kind::References if self.document.references.is_empty() => String::new(),
            Kind::References => {
                let references = &self.document.references;
                let items: String = references
                    .iter()
                    .map(|work| format!("\\bibitem{{{}}} {}\n", citation_key(&work.key), self.all(&work.text)))
                    .collect();
                environment("CfiveReferences", &format!("{{{}}}", references.len()), &items)
            }
            Kind::Insert(insert) => format!("{}\n\n", insert.latex),
        }
    }

    fn heading(&mut self, node: &Node, heading: Heading) -> String {
        let appendix = if heading.begins_appendix { "\\clearpage\n\\appendix\n" } else { "" };
        let command = SECTIONS[heading.level.min(4) - 1];
        let star = if heading.is_numbered { "" } else { "*" };
        let told = self.counters.before_heading(node.number.as_deref(), heading.begins_appendix);
        let title = self.bookmarked(&node.children);
        let is_listed_by_hand = self.document.header.has_contents && !heading.is_numbered;
        let entry =
            if is_listed_by_hand { format!("\\addcontentsline{{toc}}{{{command}}}{{{title}}}") } else { String::new() };
        format!("{appendix}{told}\\{command}{star}{{{title}}}{entry}")
    }

    fn ordered(&mut self, node: &Node, Numbering { first, style, before, after }: Numbering) -> String {
        let counter = format!("enum{}", ["i", "ii", "iii", "iv"][self.list_depth.min(3)]);
        let command = match style {
            _ if first + node.children.len() as u64 > 27 && matches!(style, 'a' | 'A') => "arabic",
            'a' => "alph",
            'A' => "Alph",
            'i' => "roman",
            'I' => "Roman",
            _ => "arabic",
        };
        let mut settings = format!("\\def\\label{counter}{{{before}\\{command}{{{counter}}}{after}}}");
        if first != 1 {
            settings += &format!("\\setcounter{{{counter}}}{{{}}}", i128::from(first) - 1);
        }
        self.list_depth += 1;
        let items = self.inner(node);
        self.list_depth -= 1;
        environment("enumerate", &settings, &items)
    }

    fn link(&mut self, node: &Node, address: &str) -> String {
        match address.strip_prefix('#') {
            Some(id) if self.document.targets.get(id).is_none_or(|target| !target.is_in_print) => self.inner(node),
            None if address.is_empty() => self.inner(node),
            Some(id) => format!("\\hyperref[{{{id}}}]{{{}}}", self.inner(node)),
            None if self.document.plain(&node.children) == address => {
                format!("\\href{{{}}}{{\\texttt{{{}}}}}", escape::latex_url(address), code(address))
            }
            None => format!("\\href{{{}}}{{{}}}", escape::latex_url(address), self.inner(node)),
        }
    }

    fn reference(&self, id: &str, form: ReferenceForm) -> String {
        let target = &self.document.targets[id];
        let number = if !target.is_in_print {
            target.number.clone()
        } else if target.is_counted {
            format!("\\ref{{{id}}}")
        } else {
            format!("\\hyperref[{{{id}}}]{{{}}}", target.number)
        };
        let bracketed = if target.is_in_print { format!("\\eqref{{{id}}}") } else { format!("({number})") };
        match form {
            ReferenceForm::Bare => number,
            ReferenceForm::Bracketed => bracketed,
            ReferenceForm::Named if target.name == EQUATION => format!("{EQUATION}~{bracketed}"),
            ReferenceForm::Named => format!("{}~{number}", target.name),
        }
    }

    fn footnote(&mut self, node: &Node) -> String {
        let number = node.number.as_deref().unwrap_or_default();
        let mark = format!("\\textsuperscript{{\\normalfont {number}}}");
        if node.children.is_empty() {
            return mark;
        }
        self.boxed(|writer, was_boxed| {
            let told = writer.counters.before_footnote(number);
            let text = writer.inner(node).trim_end().replace("\n\n", "\\endgraf ");
            if !was_boxed {
                return format!("{told}\\protect\\footnote{{{text}}}");
            }
            writer.waiting.push((number.parse().unwrap_or(0), text));
            mark
        })
    }

    fn figure(&mut self, node: &Node, was_boxed: bool, label: &str) -> String {
        let content = self.inner(node);
        let caption = self.caption(node).unwrap_or_default();
        let number = node.number.as_deref().unwrap_or_default();
        match number.find('(') {
            Some(letter) => {
                format!("{content}\\par\\phantomsection{label}{} {caption}\\par\\medskip\n", &number[letter..])
            }
            None if was_boxed => {
                format!("{content}\\endgraf\\refstepcounter{{figure}}{label}Figure~{number}: {caption}\\endgraf\n")
            }
            None => environment("figure", "[htbp]", &format!("\\centering\n{content}\n\\caption{{{caption}}}{label}")),
        }
    }

    fn table(&mut self, node: &Node, alignments: &[Alignment], has_head: bool, was_boxed: bool, label: &str) -> String {
        let rows: Vec<&Node> = node.without_caption().collect();
        let columns = format!("{{@{{}}{}@{{}}}}", self.columns(&rows, alignments));
        let caption = self.caption(node);
        let (head, body) = rows.split_at(usize::from(has_head));
        let head =
            format!("\\toprule\n{}{}", self.all(head.iter().copied()), if has_head { "\\midrule\n" } else { "" });
        let body = self.all(body.iter().copied()) + "\\bottomrule";
        if was_boxed {
            let caption =
                caption.map(|text| format!("\\refstepcounter{{table}}{label}Table~\\thetable: {text}\\endgraf\n"));
            return caption.unwrap_or_default() + &environment("tabular", &columns, &(head + &body));
        }
        let (caption, uncount) = match caption {
            Some(caption) => (format!("\\caption{{{caption}}}{label}\\\\\n"), ""),
            // longtable counts itself even without a caption.
            None => (String::new(), "\\addtocounter{table}{-1}\n\n"),
        };
        environment("longtable", &columns, &format!("{caption}{head}\\endfirsthead\n{head}\\endhead\n{body}")) + uncount
    }

    fn columns(&self, rows: &[&Node], alignments: &[Alignment]) -> String {
        let width = |column: usize| {
            let cells = rows.iter().filter_map(|row| row.children.get(column));
            cells.map(|cell| self.document.plain(&cell.children).chars().count()).max()
        };
        let widths: Vec<usize> = (0..alignments.len()).map(|column| width(column).unwrap_or(0) + 3).collect();
        let needs_lines = |node: &Node| match node.kind {
            Kind::Formula(index) => self.document.math.is_display(index),
            Kind::LineBreak | Kind::List(_) | Kind::CodeBlock(_) | Kind::Quote | Kind::Figure => true,
            Kind::Cell => node.children.iter().any(|child| child.kind == Kind::Paragraph),
            _ => false,
        };
        let wraps = widths.iter().sum::<usize>() > CHARACTERS_A_LINE || rows.iter().any(|row| row.holds(&needs_lines));
        // Capping the long columns leaves the short ones room for their words.
        let total: usize = widths.iter().map(|&width| width.min(CHARACTERS_A_LINE / 2)).sum();
        let column = |(alignment, &width): (&Alignment, &usize)| {
            let (letter, ragged) = match alignment {
                Alignment::Right => ("r", "raggedleft"),
                Alignment::Center => ("c", "centering"),
                Alignment::Left | Alignment::None => ("l", "raggedright"),
            };
            let share = 999 * width.min(CHARACTERS_A_LINE / 2) / total;
            if wraps {
                format!(">{{\\{ragged}\\arraybackslash}}p{{\\dimexpr 0.{share:03}\\linewidth-2\\tabcolsep}}")
            } else {
                letter.to_owned()
            }
        };
        alignments.iter().zip(&widths).map(column).collect()
    }
}

/// Such as `\clearpage`, which counts nothing.
fn is_layout(raw: &str) -> bool {
    raw.trim().strip_prefix('\\').is_some_and(|name| is_among(LAYOUT, name))
}

/// The key itself, so that raw LaTeX can cite it too, unless TeX would stumble on it.
fn citation_key(key: &str) -> String {
    let is_plain = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || "-_:.+/".contains(c));
    if is_plain { key.to_owned() } else { crate::support::checksum::sha256(key)[..12].to_owned() }
}

fn style_command(style: Style) -> &'static str {
    match style {
        Style::Emphasis => "emph",
        Style::Strong => "textbf",
        Style::Superscript => "textsuperscript",
        Style::Subscript => "textsubscript",
        Style::Strikeout => "sout",
        Style::SmallCaps => "textsc",
        Style::Underline => "underline",
        Style::Typewriter => "texttt",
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

fn graphic(image: &Image) -> String {
    let width = image.width.map(|width| format!("width={}", width.latex("\\linewidth")));
    let height = image.height.map(|height| format!("height={},keepaspectratio", height.latex("\\textheight")));
    let sizes: Vec<String> = width.into_iter().chain(height).collect();
    format!("\\protect\\CfiveFit{{\\protect\\includegraphics[{}]{{{}}}}}", sizes.join(","), image.print_path())
}
