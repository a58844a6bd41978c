//! Writes a document as HTML.

use pulldown_cmark::Alignment;

use super::images::Image;
use super::numbering::Numbering;
use super::resolve::EQUATION;
use super::tree::{Kind, Node, ReferenceForm, Style};
use super::{Document, drawings};
use crate::support::error::Result;
use crate::support::escape;

#[derive(Default)]
pub struct Inserted {
    pub html: String,
    /// What is no part of a theorem that the fragment stands in, and so follows that.
    pub beside: String,
}

pub struct Writer<'a> {
    document: &'a Document,
    /// Makes a fragment that has this number.
    fragment: &'a dyn Fn(&str, &str) -> Result<Inserted>,
    /// What waits for the end of the theorem that is being written, if one is.
    beside: Option<String>,
    /// List items for the top-level headings written so far.
    pub contents: String,
    /// List items for the footnotes written so far.
    pub footnotes: String,
}

impl<'a> Writer<'a> {
    pub fn new(document: &'a Document, fragment: &'a dyn Fn(&str, &str) -> Result<Inserted>) -> Self {
        Self { document, fragment, beside: None, contents: String::new(), footnotes: String::new() }
    }

    pub fn write<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> Result<String> {
        nodes.into_iter().map(|node| self.node(node)).collect()
    }

    fn node(&mut self, node: &Node) -> Result<String> {
        let id = attribute("id", node.id.as_deref().unwrap_or_default());
        let number = node.number.as_deref().unwrap_or_default();
        let caption = node.caption().map(|caption| self.write(&caption.children)).transpose()?;
        let inner = match node.kind {
            Kind::Table { .. } | Kind::Image(_) | Kind::Only { on_web: false, .. } => String::new(),
            Kind::Figure | Kind::Panel => self.figure(node)?,
            Kind::Theorem(_) => {
                self.beside.get_or_insert_default();
                self.write(node.without_caption())?
            }
            _ => self.write(node.without_caption())?,
        };
        let element = |name: &str| format!("<{name}{id}>{inner}</{name}>");
        let division = |class: &str, lead: &str| format!("<div class=\"{class}\"{id}>{lead}{inner}</div>\n");
        Ok(match &node.kind {
            Kind::Text(text) => escape::html(text),
            Kind::Code(text) => format!("<code{id}>{}</code>", escape::html(text)),
            Kind::CodeBlock(text) => format!("<pre tabindex=\"0\"><code>{}</code></pre>\n", escape::html(text)),
            Kind::RawLatex(_) => inner,
            Kind::Drawing(latex) => match drawings::path(latex) {
                path if self.document.pictures.contains_key(&path) => {
                    format!("<img class=\"drawing\" src=\"{path}\" alt=\"A drawing\">")
                }
                _ => "<span class=\"drawing muted\">The drawing is in the PDF.</span>".into(),
            },
            Kind::RawHtml(html) => without_html_comments(html),
            Kind::Formula(index) => inner + self.document.math.html(*index),
            Kind::LineBreak => "<br>\n".into(),
            Kind::Rule => "<hr>\n".into(),
            Kind::Group | Kind::Only { .. } if node.id.is_some() => format!("<span{id}></span>{inner}"),
            Kind::Group | Kind::Only { .. } | Kind::Caption | Kind::Row | Kind::Cell => inner,
            Kind::Paragraph if inner.trim().is_empty() => String::new(),
            Kind::Paragraph => element("p") + "\n",
            Kind::Heading(heading) => self.heading(node, heading.level, &inner),
            Kind::Quote => element("blockquote") + "\n",
            Kind::Center => division("center", ""),
            Kind::Callout => {
                division("callout", &caption.map(|title| format!("<p><b>{title}</b></p>")).unwrap_or_default())
            }
            Kind::List(None) => element("ul") + "\n",
            Kind::List(Some(numbering)) => format!("<ol{}>{inner}</ol>\n", list_attributes(*numbering)),
            Kind::Item => element("li") + "\n",
            Kind::Definitions => element("dl") + "\n",
            Kind::Term => element("dt") + "\n",
            Kind::Definition => element("dd") + "\n",
            Kind::Styled(Style::SmallCaps) => format!("<span class=\"smallcaps\"{id}>{inner}</span>"),
            Kind::Styled(style) => element(tag(*style)),
            Kind::Link { address, title } => {
                format!("<a href=\"{}\"{id}{}>{inner}</a>", escape::html(address), attribute("title", title))
            }
            Kind::Image(image) => image_element(image, &id, &self.document.plain(&node.children)),
            Kind::Figure | Kind::Panel => {
                let lead = match number.find('(') {
                    Some(letter) => number[letter..].to_owned(),
                    None => format!("<b>Figure {number}.</b>"),
                };
                format!("<figure{id}>{inner}<figcaption>{lead} {}</figcaption></figure>\n", caption.unwrap_or_default())
            }
            Kind::Table { alignments, has_head } => {
                let caption = caption
                    .map(|caption| format!("<caption><b>Table {number}.</b> {caption}</caption>"))
                    .unwrap_or_default();
                let rows = self.rows(node, alignments, *has_head)?;
                format!(
                    "<div class=\"scroll\" tabindex=\"0\"><table class=\"ruled\"{id}>{caption}{rows}</table></div>\n"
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
                let name = caption.map(|name| format!(" ({name})")).unwrap_or_default();
                let lead = format!("<span class=\"lead\"><b>{} {number}</b>{name}.</span> ", theorem.name);
                division(if theorem.is_italic { "theorem italic" } else { "theorem" }, &lead)
                    + &self.beside.take().unwrap_or_default()
            }
            Kind::Proof => {
                division("proof", &format!("<i class=\"lead\">{}.</i> ", caption.as_deref().unwrap_or("Proof")))
            }
            Kind::Reference { id, form } => self.reference(id, *form, inner),
            Kind::Cite(key) => format!("<a href=\"#ref-{0}\">{0}</a>", self.document.reference(key).0),
            Kind::Authors(key) => self.write(&self.document.reference(key).1.authors)?,
            Kind::References => {
                let items = self.document.references.iter().zip(1..);
                let items = items
                    .map(|(work, number)| Ok(format!("<li id=\"ref-{number}\">{}</li>\n", self.write(&work.text)?)));
                format!("<ol class=\"references\">\n{}</ol>\n", items.collect::<Result<String>>()?)
            }
            Kind::Insert(insert) => {
                let Inserted { mut html, beside } = (self.fragment)(&insert.key, number)?;
                *self.beside.as_mut().unwrap_or(&mut html) += &beside;
                html
            }
        })
    }

    fn reference(&self, id: &str, form: ReferenceForm, own_text: String) -> String {
        let target = &self.document.targets[id];
        let number = if own_text.is_empty() { target.number.clone() } else { own_text };
        let text = match form {
            ReferenceForm::Bare => number,
            ReferenceForm::Bracketed => format!("({number})"),
            ReferenceForm::Named if target.name != EQUATION => format!("{}&nbsp;{number}", target.name),
            ReferenceForm::Named => format!("{}&nbsp;({number})", target.name),
        };
        format!("<a href=\"#{}\">{text}</a>", escape::html(id))
    }

    /// An image with no description of its own is described by the caption.
    fn figure(&mut self, figure: &Node) -> Result<String> {
        match &figure.children[..] {
            [Node { kind: Kind::Image(image), .. }, caption] => {
                Ok(image_element(image, "", &self.document.plain(&caption.children)))
            }
            _ => self.write(figure.without_caption()),
        }
    }

    fn heading(&mut self, node: &Node, level: usize, title: &str) -> String {
        let id = escape::html(node.id.as_deref().unwrap_or_default());
        let number =
            node.number.as_ref().map(|number| format!("<span class=\"number\">{number}</span> ")).unwrap_or_default();
        if level == 1 {
            // A link cannot hold another.
            let text = if title.contains("<a ") {
                escape::html(&self.document.plain(&node.children))
            } else {
                title.to_owned()
            };
            self.contents += &format!("<li><a href=\"#{id}\">{number}{text}</a></li>\n");
        }
        // The paper's title is the h1.
        let level = (level + 1).min(6);
        format!("<h{level} id=\"{id}\">{number}{title}</h{level}>\n")
    }

    fn rows(&mut self, table: &Node, alignments: &[Alignment], has_head: bool) -> Result<String> {
        let mut html = String::from(if has_head { "<thead>" } else { "<tbody>" });
        for (position, row) in table.without_caption().enumerate() {
            let is_head = has_head && position == 0;
            let name = if is_head { "th" } else { "td" };
            html += "<tr>";
            for (cell, alignment) in row.children.iter().zip(alignments) {
                let class = match alignment {
                    Alignment::Right => "right",
                    Alignment::Center => "center",
                    Alignment::Left | Alignment::None => "",
                };
                html += &format!("<{name}{}>{}</{name}>", attribute("class", class), self.node(cell)?);
            }
            html += if is_head { "</tr></thead><tbody>\n" } else { "</tr>\n" };
        }
        Ok(html + "</tbody>")
    }
}

/// Nothing, if the value is empty.
fn attribute(name: &str, value: &str) -> String {
    if value.is_empty() { String::new() } else { format!(" {name}=\"{}\"", escape::html(value)) }
}

fn tag(style: Style) -> &'static str {
    match style {
        Style::Emphasis => "em",
        Style::Strong => "strong",
        Style::Superscript => "sup",
        Style::Subscript => "sub",
        Style::Strikeout => "del",
        Style::SmallCaps => "span",
        Style::Underline => "u",
        Style::Typewriter => "code",
    }
}

fn list_attributes(numbering: Numbering) -> String {
    let class = match (numbering.before, numbering.after) {
        ("(", _) => "enclosed",
        (_, ")") => "closed",
        _ => "",
    };
    let style = if numbering.style == '1' { String::new() } else { numbering.style.to_string() };
    let counter = match numbering.style {
        _ if class.is_empty() => "",
        'a' => "--style:lower-alpha",
        'A' => "--style:upper-alpha",
        'i' => "--style:lower-roman",
        'I' => "--style:upper-roman",
        _ => "--style:decimal",
    };
    format!(
        " start=\"{}\"{}{}{}",
        numbering.first,
        attribute("type", &style),
        attribute("class", class),
        attribute("style", counter)
    )
}

fn image_element(image: &Image, id: &str, caption: &str) -> String {
    let sizes = [("width", image.width), ("height", image.height)];
    let sizes: Vec<String> =
        sizes.iter().filter_map(|(name, size)| Some(format!("{name}:{}", size.as_ref()?.css()))).collect();
    let path = image.web_path();
    let style = attribute("style", &sizes.join(";"));
    let description = escape::html(if image.description.is_empty() { caption } else { &image.description });
    if path.to_lowercase().ends_with(".pdf") {
        return format!(
            "<object{id} data=\"{path}\" type=\"application/pdf\"{style}><a href=\"{path}\">{description} (PDF)</a></object>"
        );
    }
    format!("<img{id} src=\"{path}\" alt=\"{description}\"{}{style}>", attribute("title", &image.title))
}

fn without_html_comments(html: &str) -> String {
    let mut pieces = html.split("<!--");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |kept, piece| kept + piece.split_once("-->").map_or("", |(_, after)| after))
}
