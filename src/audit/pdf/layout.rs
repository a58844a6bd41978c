//! From glyphs to lines, with LaTeX's subscripts.
//!
//! Glyphs are taken in the order in which they are drawn, which for TeX is the order of reading.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::claim::Lettered;

/// Gaps, as shares of the font's size. The space after a comma in mathematics is a sixth.
const THIN_GAP: f64 = 0.13;
const WORD_GAP: f64 = 0.2;
const CELL_GAP: f64 = 0.7;

/// With x along its baseline, and y up.
pub struct Glyph {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub size: f64,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub struct Page {
    pub lines: Vec<Line>,
    pub watermarks: Vec<Line>,
    /// Why some of it was not read.
    pub fault: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Line {
    /// With a tab for each wide gap.
    pub text: String,
    pub size: f64,
    /// Whether it is above or below all the lines but another like it, with a gap between.
    pub is_in_margin: bool,
}

impl Page {
    pub fn new(glyphs: &[Glyph], watermarks: &[Glyph], fault: Option<&str>) -> Self {
        Self { lines: Self::lines(glyphs), watermarks: Self::lines(watermarks), fault: fault.map(str::to_owned) }
    }

    fn lines(glyphs: &[Glyph]) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut heights = Vec::new();
        let mut rest = glyphs;
        while let Some(first) = rest.first() {
            let is_beside = |pair: &[Glyph]| {
                (pair[1].y - first.y).abs() < 0.7 * first.size.max(pair[1].size)
                    && pair[1].x > pair[0].x - 3.0 * first.size
            };
            let (line, after) = rest.split_at(1 + rest.windows(2).take_while(|pair| is_beside(pair)).count());
            lines.push(Line::new(line));
            heights.push(first.y);
            rest = after;
        }
        for (position, (line, &own)) in lines.iter_mut().zip(&heights).enumerate() {
            if position < 2 || position + 2 >= heights.len() {
                let others = || heights.iter().filter(|&&height| (height - own).abs() > 0.5 * line.size);
                line.is_in_margin = others().all(|&height| height < own - 1.6 * line.size)
                    || others().all(|&height| height > own + 1.6 * line.size);
            }
        }
        lines
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }
}

impl Line {
    fn new(glyphs: &[Glyph]) -> Self {
        let mut text = String::new();
        let mut script = "";
        let is_figure = |c: char| c.is_ascii_digit() || c == '∞';
        let mut base = &glyphs[0];
        // The last glyph of an index, and whether an exponent of that is open.
        let mut index = base;
        let mut is_raised = false;
        let mut end = glyphs[0].x;
        for glyph in glyphs.iter().filter(|glyph| !glyph.text.trim().is_empty()) {
            let is_exponent = script == "_{" && glyph.size < 0.9 * index.size && glyph.y > index.y + 0.1 * index.size;
            if std::mem::replace(&mut is_raised, is_exponent) != is_exponent {
                text += if is_exponent { "^{" } else { "}" };
            }
            let level = match (glyph.y - base.y) / base.size {
                _ if is_exponent => script,
                _ if glyph.size > 0.9 * base.size => "",
                ..-0.08 => "_{",
                0.2.. => "^{",
                _ => "",
            };
            if level != script && !script.is_empty() {
                text.push('}');
            }
            match (glyph.x - end) / base.size {
                CELL_GAP.. => text.push('\t'),
                WORD_GAP.. => text.push(' '),
                // `1\,3` is not 13.
                THIN_GAP.. if text.ends_with(is_figure) && glyph.text.starts_with(is_figure) => text.push('\u{2009}'),
                _ => {}
            }
            if std::mem::replace(&mut script, level) != level {
                text += level;
            }
            text.extend(glyph.text.nfkc().map(|c| {
                if c == '−' {
                    '-'
                } else if c == '{' || c == '}' {
                    if c == '{' { '⦃' } else { '⦄' }
                } else if c.is_control() || "\\&$".contains(c) {
                    '¤'
                } else {
                    c
                }
            }));
            end = glyph.x + glyph.width;
            if level.is_empty() {
                base = glyph;
            } else if !is_exponent {
                index = glyph;
            }
        }
        if is_raised {
            text.push('}');
        }
        Self {
            text: if script.is_empty() { text } else { text + "}" },
            is_in_margin: false,
            size: glyphs
                .iter()
                .map(|glyph| glyph.size)
                .fold(f64::MAX, |least, size| if size < 0.9 * glyphs[0].size { least } else { least.min(size) }),
        }
    }

    /// A table's header is repeated on each of its pages, and is no running head.
    pub fn is_header_of_table(&self) -> bool {
        self.text.matches('\t').count() > 1
            || self.text.contains("x_")
            || self.text.split_whitespace().any(|word| Lettered::parse(word).is_some())
    }

    pub fn with_text(&self, text: &str) -> Self {
        Self { text: text.to_owned(), ..*self }
    }
}

/// A line, with the number of its page.
pub type Placed<'a> = (usize, &'a Line);
