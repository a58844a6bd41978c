//! A manuscript as a tree.

use pulldown_cmark::Alignment;

use crate::render::Fragment;

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    pub children: Vec<Node>,
    pub line: usize,
    /// The name that references use.
    pub id: Option<String>,
    /// Filled in by `resolve`, as LaTeX will count.
    pub number: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Text(String),
    Code(String),
    CodeBlock(String),
    RawLatex(String),
    RawHtml(String),
    /// A formula's place in the document's math.
    Formula(usize),
    LineBreak,
    Rule,
    Group,
    Paragraph,
    Heading {
        level: usize,
        numbered: bool,
        begins_appendix: bool,
    },
    Quote,
    /// With its first number, if it is ordered.
    List(Option<u64>),
    Item,
    Emphasis,
    Strong,
    Link(String),
    /// The children are its description; the width is in percent of the line.
    Image {
        source: String,
        width: Option<u32>,
    },
    /// Around an image that stands alone.
    Figure,
    /// The children are rows, the header first, and perhaps a caption.
    Table(Vec<Alignment>),
    Row,
    Cell,
    Caption,
    /// `resolve` makes the note's text its children.
    Footnote(String),
    /// The children may begin with a caption, which is its name.
    Theorem(&'static Theorem),
    Proof,
    Reference(String),
    /// With the author's names before it, if it is part of the sentence.
    Citation {
        works: Vec<Cited>,
        in_text: bool,
    },
    References,
    Fragment(Fragment),
}

#[derive(Clone, PartialEq)]
pub struct Cited {
    pub key: String,
    /// Text before and after, as in `[see @key, p. 3]`.
    pub prefix: String,
    pub suffix: String,
}

#[derive(PartialEq)]
pub struct Theorem {
    /// Quarto's prefix for its ids.
    pub prefix: &'static str,
    pub name: &'static str,
    pub is_italic: bool,
}

const fn theorem(prefix: &'static str, name: &'static str, is_italic: bool) -> Theorem {
    Theorem { prefix, name, is_italic }
}

/// `templates/paper.tex` declares an environment for each.
pub const THEOREMS: &[Theorem] = &[
    theorem("thm", "Theorem", true),
    theorem("lem", "Lemma", true),
    theorem("cor", "Corollary", true),
    theorem("prp", "Proposition", true),
    theorem("cnj", "Conjecture", true),
    theorem("def", "Definition", false),
    theorem("exm", "Example", false),
    theorem("exr", "Exercise", false),
    theorem("rem", "Remark", false),
];

/// Whether `@name` points into the document, and not into the bibliography.
pub fn is_cross_reference(name: &str) -> bool {
    let prefix = name.split_once('-').map_or("", |(prefix, _)| prefix);
    ["sec", "eq", "fig", "tbl"].contains(&prefix) || THEOREMS.iter().any(|theorem| theorem.prefix == prefix)
}

impl Node {
    pub fn new(kind: Kind, line: usize) -> Self {
        Self { kind, children: Vec::new(), line, id: None, number: None }
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Kind::Text(text.into()), 0)
    }

    pub fn around(kind: Kind, children: Vec<Self>) -> Self {
        let line = children.first().map_or(0, |child| child.line);
        Self { children, ..Self::new(kind, line) }
    }

    pub fn caption(&self) -> Option<&Self> {
        self.children.iter().find(|child| child.kind == Kind::Caption)
    }

    pub fn without_caption(&self) -> impl Iterator<Item = &Self> + Clone {
        self.children.iter().filter(|child| child.kind != Kind::Caption)
    }
}

impl Cited {
    /// The work's number with its prefix and suffix.
    pub fn around(&self, number: &str, escape: fn(&str) -> String) -> String {
        let prefix = if self.prefix.is_empty() { String::new() } else { escape(&self.prefix) + " " };
        let suffix = if self.suffix.is_empty() { String::new() } else { format!(", {}", escape(&self.suffix)) };
        format!("{prefix}{number}{suffix}")
    }

    pub fn separator(works: &[Self]) -> &'static str {
        if works.iter().all(|work| work.suffix.is_empty()) { ", " } else { "; " }
    }
}
