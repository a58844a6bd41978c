//! Writes a document as HTML.

use pulldown_cmark::Alignment;

use super::tree::{Cited, Kind, Node};
use super::{Document, web_image};
use crate::error::Result;
use crate::render::facts::CertificateFacts;
use crate::render::{Fragment, Renderer, escape, plot, value};
use crate::wording::without_tags;

pub struct Writer<'a> {
    renderer: &'a Renderer<'a>,
    document: &'a Document,
    /// List items for the top-level headings written so far.
    pub contents: String,
    /// List items for the footnotes written so far.
    pub footnotes: String,
    headings: usize,
}

impl<'a> Writer<'a> {
    pub fn new(renderer: &'a Renderer, document: &'a Document) -> Self {
        Self { renderer, document, contents: String::new(), footnotes: String::new(), headings: 0 }
    }

    pub fn write<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> Result<String> {
        nodes.into_iter().map(|node| self.node(node)).collect()
    }

    fn node(&mut self, node: &Node) -> Result<String> {
        let id = node.id.as_ref().map(|id| format!(" id=\"{id}\"")).unwrap_or_default();
        let number = node.number.as_deref().unwrap_or_default();
        let caption = node.caption().map(|caption| self.write(&caption.children)).transpose()?;
        // A table writes its own rows, and a figure its image's description.
        let inner = if matches!(node.kind, Kind::Table(_) | Kind::Image { .. }) {
            String::new()
        } else {
            self.write(node.without_caption())?
        };
        let element = |name: &str| format!("<{name}{id}>{inner}</{name}>");
        Ok(match &node.kind {
            Kind::Text(text) => escape::html(text),
            Kind::Code(text) => format!("<code>{}</code>", escape::html(text)),
            Kind::CodeBlock(text) => format!("<pre tabindex=\"0\"><code>{}</code></pre>\n", escape::html(text)),
            Kind::RawLatex(_) => String::new(),
            Kind::RawHtml(html) => html.clone(),
            Kind::Formula(index) => self.document.math.html(*index).to_owned(),
            Kind::LineBreak => "<br>\n".into(),
            Kind::Rule => "<hr>\n".into(),
            Kind::Group | Kind::Caption | Kind::Row | Kind::Cell => inner,
            Kind::Paragraph => element("p") + "\n",
            Kind::Heading { level, .. } => self.heading(node, *level, &inner),
            Kind::Quote => element("blockquote") + "\n",
            Kind::List(None) => element("ul") + "\n",
            Kind::List(Some(first)) => format!("<ol start=\"{first}\">{inner}</ol>\n"),
            Kind::Item => element("li") + "\n",
            Kind::Emphasis => element("em"),
            Kind::Strong => element("strong"),
            Kind::Link(address) => format!("<a href=\"{}\">{inner}</a>", escape::html(address)),
            Kind::Image { source, width } => {
                let shown = source.strip_suffix(".pdf").map_or_else(|| source.clone(), |stem| format!("{stem}.svg"));
                let style = width.map(|percent| format!(" style=\"width:{percent}%\"")).unwrap_or_default();
                format!(
                    "<img{id} src=\"{}\" alt=\"{}\"{style}>",
                    web_image(&shown),
                    escape::html(&self.document.plain(node))
                )
            }
            Kind::Figure => {
                let caption = self.write(&node.children[0].children)?;
                format!("<figure{id}>{inner}<figcaption><b>Figure {number}.</b> {caption}</figcaption></figure>\n")
            }
            Kind::Table(alignments) => {
                let caption = caption
                    .map(|caption| format!("<caption><b>Table {number}.</b> {caption}</caption>"))
                    .unwrap_or_default();
                format!(
                    "<div class=\"scroll\" tabindex=\"0\"><table class=\"ruled\"{id}>{caption}{}</table></div>\n",
                    self.rows(node, alignments)?
                )
            }
            Kind::Footnote(_) if node.children.is_empty() => {
                format!("<sup><a href=\"#note-{number}\">{number}</a></sup>")
            }
            Kind::Footnote(_) => {
                let back = format!("<a href=\"#mark-{number}\" aria-label=\"Back to the text\">\u{21A9}</a>");
                self.footnotes += &format!("<li id=\"note-{number}\" value=\"{number}\">{inner} {back}</li>\n");
                format!("<sup id=\"mark-{number}\"><a href=\"#note-{number}\">{number}</a></sup>")
            }
            Kind::Theorem(theorem) => {
                let class = if theorem.is_italic { "theorem italic" } else { "theorem" };
                let name = caption.map(|name| format!(" ({name})")).unwrap_or_default();
                format!(
                    "<div class=\"{class}\"{id}><span class=\"lead\"><b>{} {number}</b>{name}.</span> {inner}</div>\n",
                    theorem.name
                )
            }
            Kind::Proof => format!(
                "<div class=\"proof\"{id}><i class=\"lead\">{}.</i> {inner}</div>\n",
                caption.as_deref().unwrap_or("Proof")
            ),
            Kind::Reference(target) => {
                let (name, number) = &self.document.targets[target];
                // An equation's number comes as MathML, whose own link browsers do not all follow.
                let number = if inner.is_empty() { number.clone() } else { without_tags(&inner, "") };
                format!("<a href=\"#{target}\">{name}&nbsp;{number}</a>")
            }
            Kind::Citation { works, in_text } => self.citation(works, *in_text),
            Kind::References => {
                let items = self.document.references.iter().zip(1..);
                let items = items
                    .map(|(work, number)| Ok(format!("<li id=\"ref-{number}\">{}</li>\n", self.write(&work.text)?)));
                format!("<ol class=\"references\">\n{}</ol>\n", items.collect::<Result<String>>()?)
            }
            Kind::Fragment(fragment) => self.fragment(*fragment, number)?,
        })
    }

    fn heading(&mut self, node: &Node, level: usize, title: &str) -> String {
        self.headings += 1;
        let id = node.id.clone().unwrap_or_else(|| format!("heading-{}", self.headings));
        let number =
            node.number.as_ref().map(|number| format!("<span class=\"number\">{number}</span> ")).unwrap_or_default();
        if level == 1 {
            self.contents +=
                &format!("<li><a href=\"#{id}\">{number}{}</a></li>\n", escape::html(&self.document.plain(node)));
        }
        // The paper's title is the h1.
        let level = (level + 1).min(6);
        format!("<h{level} id=\"{id}\">{number}{title}</h{level}>\n")
    }

    fn rows(&mut self, table: &Node, alignments: &[Alignment]) -> Result<String> {
        let mut html = String::from("<thead>");
        for (position, row) in table.without_caption().enumerate() {
            let name = if position == 0 { "th" } else { "td" };
            html += "<tr>";
            for (cell, alignment) in row.children.iter().zip(alignments) {
                let class = match alignment {
                    Alignment::Right => " class=\"right\"",
                    Alignment::Center => " class=\"center\"",
                    Alignment::Left | Alignment::None => "",
                };
                html += &format!("<{name}{class}>{}</{name}>", self.node(cell)?);
            }
            html += if position == 0 { "</tr></thead><tbody>\n" } else { "</tr>\n" };
        }
        Ok(html + "</tbody>")
    }

    fn citation(&self, works: &[Cited], in_text: bool) -> String {
        let authors = if in_text {
            escape::html(&self.document.reference(&works[0].key).1.authors) + "&nbsp;"
        } else {
            String::new()
        };
        let cited = works.iter().map(|work| {
            let number = self.document.reference(&work.key).0;
            work.around(&format!("<a href=\"#ref-{number}\">{number}</a>"), escape::html)
        });
        format!("{authors}[{}]", cited.collect::<Vec<_>>().join(Cited::separator(works)))
    }

    fn fragment(&self, fragment: Fragment, number: &str) -> Result<String> {
        let renderer = self.renderer;
        let card = |triple, section: &str| {
            let certificate = value(&renderer.collection.get(triple).map(CertificateFacts::of));
            renderer.render("site/card.html", [("certificate", certificate), ("section", section.into())])
        };
        match fragment {
            Fragment::Table => renderer.render("site/table.html", [("number", number.into())]),
            Fragment::Plot => renderer.render(
                "site/plot.html",
                [("number", number.into()), ("plot", value(&plot::plot(renderer.collection)))],
            ),
            Fragment::Verifier => renderer.render("site/verifier.html", [("verifier", renderer.verifier().into())]),
            Fragment::Matrices(triple) => card(triple, "matrices"),
            Fragment::Cycles(triple) => card(triple, "cycles"),
        }
    }
}
