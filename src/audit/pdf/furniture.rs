//! What is on a page and is no part of the text: line numbers, watermarks, running heads, page numbers.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::layout::{Glyph, Line, Page, Placed};

/// The left and right edges of the prose on the pages so far.
#[derive(Default)]
pub struct Margins(Option<(f64, f64)>);

impl Margins {
    /// Takes out the numbers that count the lines, in a column outside the text.
    pub fn drop_line_numbers(&mut self, glyphs: &mut Vec<Glyph>) {
        let is_digit = |glyph: &Glyph| glyph.text.bytes().all(|byte| byte.is_ascii_digit());
        let follows = |a: &Glyph, b: &Glyph, gap: f64| {
            (a.y - b.y).abs() < 0.5 * a.size && (-0.5..gap).contains(&((b.x - a.x - a.width) / a.size))
        };
        for run in glyphs
            .chunk_by(|a, b| follows(a, b, 0.8))
            .filter(|run| run.iter().filter(|glyph| !is_digit(glyph)).count() >= 12)
        {
            let (left, right) = self.0.unwrap_or((f64::MAX, f64::MIN));
            if run.iter().filter(|glyph| glyph.text.starts_with(char::is_lowercase)).count() >= 8 {
                self.0 = Some((left.min(run[0].x), right.max(run[run.len() - 1].x)));
            }
        }
        let Some((left, right)) = self.0 else { return };
        let mut numbers: Vec<(u64, Range<usize>)> = Vec::new();
        let mut start = 0;
        for word in glyphs.chunk_by(|a, b| follows(a, b, 0.15)) {
            let is_outside = word.iter().all(|glyph| {
                is_digit(glyph)
                    && (glyph.x + glyph.width < left - 0.8 * glyph.size || glyph.x > right + 1.5 * glyph.size)
            });
            let beside =
                [start.max(1) - 1, start + word.len()].map(|at| glyphs.get(at).map_or(0.0, |glyph| glyph.size));
            // The numbers of a list or a table are as large as what they stand beside.
            let is_small = word[0].size < 0.8 * beside[0].max(beside[1]) || word[0].size < 6.5;
            let value = (is_outside && is_small)
                .then(|| word.iter().map(|glyph| glyph.text.as_str()).collect::<String>().parse().ok())
                .flatten();
            numbers.extend(value.map(|value| (value, start..start + word.len())));
            start += word.len();
        }
        let step =
            numbers.get(1).map(|second| second.0.wrapping_sub(numbers[0].0)).filter(|step| [1, 5, 10].contains(step));
        if numbers.len() == 1
            || step.is_some_and(|step| numbers.windows(2).all(|pair| pair[0].0.checked_add(step) == Some(pair[1].0)))
        {
            for (_, range) in numbers.into_iter().rev() {
                drop(glyphs.drain(range));
            }
        }
    }
}

/// The lines of the text; and apart from them each watermark and running head once, to be audited on its own.
pub fn separate(pages: &[Page]) -> (Vec<Placed<'_>>, Vec<Placed<'_>>) {
    let without_number =
        |line: &Line| line.text.trim_matches(|c: char| c.is_ascii_digit() || c.is_whitespace()).to_owned();
    let is_at_edge = |page: &Page, position: usize| position < 2 || position + 2 >= page.lines.len();
    let mut repeats: HashMap<String, usize> = HashMap::new();
    for page in pages {
        let at_edge =
            page.lines.iter().enumerate().filter(|&(position, line)| is_at_edge(page, position) && line.is_in_margin);
        for (_, line) in at_edge {
            *repeats.entry(without_number(line)).or_default() += 1;
        }
    }
    let mut text = Vec::new();
    let mut furniture = Vec::new();
    let mut shown = HashSet::new();
    for (number, page) in (1..).zip(pages) {
        let mut own = Vec::new();
        for (position, line) in page.lines.iter().enumerate() {
            let rest = without_number(line);
            let has_words = rest.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 2);
            let is_page_number = line.text.parse::<u32>().is_ok()
                && (position == 0
                    || position + 1 == page.lines.len()
                    || is_at_edge(page, position) && line.is_in_margin);
            let is_head = is_at_edge(page, position)
                && line.is_in_margin
                && has_words
                && repeats[&rest] > 1
                && !line.is_header_of_table();
            match (is_page_number, is_head) {
                (true, _) => {}
                (_, true) => own.push(line),
                _ => text.push((number, line)),
            }
        }
        // Only the page's own number may differ from head to head.
        let key = |line: &Line| {
            line.text
                .split_whitespace()
                .filter(|word| word.parse::<usize>().is_err() || !line.text.contains('\t'))
                .collect::<String>()
        };
        furniture.extend(
            own.into_iter().chain(&page.watermarks).filter(|line| shown.insert(key(line))).map(|line| (number, line)),
        );
    }
    (text, furniture)
}
