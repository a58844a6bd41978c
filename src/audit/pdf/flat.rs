//! From the lines of a PDF to one text with LaTeX's cells, headings and footnotes.
//!
//! It adds those marks, and takes away nothing but references, so the text still has the print's own gaps.

use std::collections::BTreeSet;

use super::layout::{Line, Placed};
use crate::claim::Lettered;

/// How many lines at the top or the bottom of a page may repeat those of the page before.
const EDGE: usize = 4;

/// The line with `&` between its cells, if it is a row of a table.
fn as_row(line: &Line) -> Option<String> {
    const HEADINGS: [&str; 9] = ["graph", "triple", "edges", "cycles", "|e|", "|e|/5", "r", "s", "t"];
    // Each with the gap after it. A space after a comma parts no cells.
    let mut before = ' ';
    let words: Vec<&str> =
        line.text.split_inclusive(|c| (std::mem::replace(&mut before, c) != ',' && c == ' ') || c == '\t').collect();
    let all = |is_wanted: &dyn Fn(&str) -> bool| words.iter().all(|word| is_wanted(word.trim_end()));
    let is_label = |word: &str| Lettered::parse(word).is_some();
    let is_figure = |word: &str| {
        let figures = word.trim_start_matches(['K', '_']);
        !word.ends_with(['.', ','])
            && figures.contains(|c: char| c.is_ascii_digit())
            && figures.chars().all(|c| c.is_ascii_digit() || "(){}, \u{2009}".contains(c))
    };
    let is_heading =
        |word: &str| HEADINGS.contains(&word.to_lowercase().as_str()) || word.trim_start_matches('(').starts_with("x_");
    if words.len() > 1 && all(&|word| is_label(word) && word.chars().next() == line.text.chars().next()) {
        return Some(format!("&{}", words.join("&")));
    } else if words.len() > 1 && (all(&|word| is_label(word) || is_figure(word)) || all(&is_heading)) {
        return Some(words.join("&"));
    }
    let cells: Vec<&str> = line.text.split('\t').collect();
    let is_short = |cell: &&str| cell.replace(", ", ",").split(' ').count() <= 4;
    (cells.len() > 1 && cells.iter().all(is_short) && !line.text.contains('=')).then(|| cells.join("\t&"))
}

/// The line without what is typed as a reference in LaTeX: the number of an equation, and citations of `works`.
fn as_prose(line: &Line, works: &BTreeSet<&str>) -> String {
    let is_number = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || c == '.');
    let text = match line.text.rsplit_once("\t(") {
        Some((text, number)) if number.strip_suffix(')').is_some_and(is_number) => text,
        _ => &line.text,
    };
    // A block in mathematics has no full space after its commas, and one in a list has another beside it.
    let is_list = text.contains("], [") || text.contains("] [") || text.contains("] and [");
    let is_citation = |(before, inside): &(&str, &str)| {
        let cited: Vec<&str> = inside.trim_end_matches(']').split(", ").flat_map(|term| term.split('–')).collect();
        inside.ends_with(']')
            && !before.ends_with('}')
            && cited.iter().all(|number| works.contains(number))
            && (cited.len() == 1 || !is_list && before.contains(char::is_alphabetic))
    };
    text.split_inclusive(']')
        .map(|piece| piece.rsplit_once('[').filter(is_citation).map_or(piece, |(text, _)| text))
        .collect()
}

/// For each line, whether it interrupts the text at the end of a page: a footnote, or what a long table repeats.
fn asides(lines: &[(usize, Line)], text_size: f64) -> Vec<bool> {
    let pages: Vec<&[(usize, Line)]> = lines.chunk_by(|a, b| a.0 == b.0).collect();
    let mut is_aside = Vec::new();
    for (number, page) in pages.iter().enumerate() {
        let is_small = |(_, line): &&(usize, Line)| line.size < 0.95 * text_size;
        let small = page.len() - page.iter().rev().take_while(is_small).count();
        let footnotes = (small..page.len()).find(|&at| begins_footnote(&page[at].1, &page[at.saturating_sub(1)].1));
        let beside =
            pages[number.saturating_sub(1)..pages.len().min(number + 2)].iter().filter(|other| other[0].0 != page[0].0);
        for (at, (_, line)) in page.iter().enumerate() {
            let has_word = line.text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 2);
            let is_repeated =
                || beside.clone().flat_map(|other| other.iter()).any(|(_, other)| other.text == line.text);
            let is_continued =
                line.text.contains("ontinued") || line.text.contains("cont.") || line.text.contains("cont’d");
            let is_at_edge = at < EDGE || at + EDGE >= page.len();
            is_aside.push(
                footnotes.is_some_and(|first| at >= first) || is_at_edge && has_word && (is_continued || is_repeated()),
            );
        }
    }
    is_aside
}

/// Its mark is smaller than the line above, and touches its first word. A small numbered list of cycles is none.
fn begins_footnote(line: &Line, above: &Line) -> bool {
    let words = line.text.trim_start_matches(|c: char| c.is_ascii_digit() || "*∗†‡".contains(c));
    words.len() < line.text.len()
        && words.trim_start().starts_with(char::is_alphabetic)
        && line.size < 0.85 * above.size
        && as_row(line).is_none()
}

/// The text, without the lines that have been dealt with, and the page of each of its lines.
pub fn flatten(lines: &[(usize, Line)], is_taken: &[bool], furniture: &[Placed]) -> (String, Vec<usize>) {
    let prose = lines.iter().map(|(_, line)| line).filter(|line| line.text.len() > 40 && as_row(line).is_none());
    let percentile = |mut sizes: Vec<f64>, percent: usize| {
        sizes.sort_by(f64::total_cmp);
        sizes.get(sizes.len() * percent / 100).copied()
    };
    // Listings and footnotes are smaller than the text, and may be as long.
    let text_size = percentile(prose.map(|line| line.size).collect(), 90)
        .or_else(|| percentile(lines.iter().map(|(_, line)| line.size).collect(), 50))
        .unwrap_or(f64::MAX);
    let works = lines.iter().filter_map(|(_, line)| Some(line.text.strip_prefix('[')?.split_once(']')?.0));
    let works: BTreeSet<&str> = works.filter(|number| number.parse::<u32>().is_ok()).collect();
    let is_aside = asides(lines, text_size);

    let mut text = String::new();
    let mut page_of_line = Vec::new();
    let mut in_table = false;
    // The command whose argument is open.
    let mut open = "";
    for (index, (number, line)) in lines.iter().enumerate() {
        let is_large = line.size > 1.08 * text_size && line.text.contains(char::is_lowercase);
        let command = if is_taken[index] {
            ""
        } else if is_aside[index] {
            "\\footnote{"
        } else if is_large {
            "\\section{"
        } else {
            ""
        };
        if open != command {
            text.extend([if open.is_empty() { "" } else { "}" }, command]);
            open = command;
        }
        if is_taken[index] {
            // What follows is not about the graph of an earlier heading.
            text += if text.ends_with("\\section{}") { "" } else { "\\section{}" };
            continue;
        }
        let is_heading = command == "\\section{";
        let row = if !is_heading { as_row(line) } else { None };
        if std::mem::replace(&mut in_table, row.is_some()) != in_table && !is_heading {
            text += "\\end{table}";
        }
        text += &match row {
            Some(row) => row + "\\\\",
            None if is_heading => without_number(&as_prose(line, &works)).to_owned(),
            None => as_prose(line, &works),
        };
        text.push('\n');
        page_of_line.push(*number);
    }
    text += if open.is_empty() { "" } else { "}" };
    for &(number, line) in furniture {
        text += &format!("\\section{{}}\\end{{table}} {}. \n", as_prose(line, &works));
        page_of_line.push(number);
    }
    (text, page_of_line)
}

fn without_number(heading: &str) -> &str {
    heading.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
}
