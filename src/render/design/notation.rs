//! Labels, sets and groups as a paper writes them, in LaTeX; and the same in HTML.

use std::collections::BTreeSet;

use crate::check::{Block, Checked};
use crate::claim::{Claim, Form, Generator, Group, Label};
use crate::decomposition::Leftover;
use crate::support::escape;

/// `3_{1}`, `\infty_{2}`, `\mathrm{x3}`.
pub fn label(label: &Label) -> String {
    let text = label.to_string();
    let spell_index = |index: &str| {
        index.split('_').map(|place| if place == "inf" { "\\infty" } else { place }).collect::<Vec<_>>().join(",")
    };
    let (stem, index) = text.split_once('_').map_or((&*text, None), |(stem, index)| (stem, Some(spell_index(index))));
    let stem = match stem.strip_prefix("inf") {
        Some(primes) if label.is_infinite() => format!("\\infty{primes}"),
        _ if stem.len() > 1 && stem.contains(char::is_alphabetic) => format!("\\mathrm{{{stem}}}"),
        _ => stem.to_owned(),
    };
    index.map_or(stem.clone(), |index| format!("{stem}_{{{index}}}"))
}

/// With commas between them, at which a long list may be broken.
pub fn commas(items: &[String]) -> String {
    items.join(if items.len() > 6 { ",\\allowbreak " } else { "," })
}

/// A clique as a set, and any other block as a list. `labels` are in LaTeX.
pub fn block(claim: &Claim, labels: &[String], block: Block<'_>) -> String {
    let members = commas(&block.iter().map(|&vertex| labels[vertex as usize].clone()).collect::<Vec<_>>());
    if block.form(claim) == Some(&Form::Clique) { format!("\\{{{members}\\}}") } else { format!("({members})") }
}

/// A set of labels that ascend, with dots for a run.
pub fn set(labels: &[&Label]) -> String {
    let follows = |a: &&Label, b: &&Label| {
        let last = a.numbers().enumerate().last();
        last.is_some_and(|(place, number)| number < u64::MAX && a.with_number(place, number + 1) == **b)
    };
    let items = labels.chunk_by(follows).flat_map(|run| match run {
        [first, second, _, _, .., last] => vec![label(first), label(second), "\\ldots".to_owned(), label(last)],
        _ => run.iter().map(|member| label(member)).collect(),
    });
    format!("\\{{{}\\}}", commas(&items.collect::<Vec<_>>()))
}

/// As `set`, with the residues of the group and a full grid of pairs by their usual names.
pub fn vertex_set(labels: &[Label], group: Option<&Group>) -> String {
    let moduli: Vec<u64> =
        group.iter().flat_map(|group| group.generators()).flat_map(Generator::moduli).flatten().collect();
    let numbers = |values: &BTreeSet<u64>| match values.len() as u64 {
        count if moduli.contains(&count) && values.last() == Some(&(count - 1)) => format!("\\mathbb{{Z}}_{{{count}}}"),
        _ => set(&values.iter().copied().map(Label::number).collect::<Vec<_>>().iter().collect::<Vec<_>>()),
    };
    let pair = |label: &Label| {
        label.to_string().split_once('_').and_then(|(x, i)| x.parse::<u64>().ok().zip(i.parse::<u64>().ok()))
    };
    let plain: BTreeSet<u64> = labels.iter().filter_map(Label::as_number).collect();
    let (firsts, seconds): (BTreeSet<u64>, BTreeSet<u64>) = labels.iter().filter_map(pair).unzip();
    let is_grid = firsts.len() > 1 && labels.iter().filter_map(pair).count() == firsts.len() * seconds.len();
    let others: Vec<&Label> =
        labels.iter().filter(|label| label.as_number().is_none() && !(is_grid && pair(label).is_some())).collect();
    let pieces = [
        (!plain.is_empty()).then(|| numbers(&plain)),
        is_grid.then(|| {
            format!("\\{{x_{{i}}\\mid x\\in {},\\allowbreak\\ i\\in {}\\}}", numbers(&firsts), numbers(&seconds))
        }),
        (!others.is_empty()).then(|| set(&others)),
    ];
    pieces.into_iter().flatten().collect::<Vec<_>>().join("\\cup ")
}

/// The edges that a packing leaves or a covering repeats, as a sentence.
pub fn leftover(design: &Checked) -> Option<String> {
    let graph = &design.claim().graph;
    let labels = design.labels();
    let leftover = Leftover::of(design)?;
    let edge = |u: u32, v: u32| {
        let ends = format!("{},{}", label(&labels[u as usize]), label(&labels[v as usize]));
        if graph.is_directed { format!("$({ends})$") } else { format!("$\\{{{ends}\\}}$") }
    };
    let edges = leftover.describe(edge, |letter, index| format!("${letter}_{{{index}}}$"));
    Some(format!("The {} is {edges}.", if graph.excess < 0 { "leave" } else { "excess" }))
}

/// How many signs some LaTeX of this module prints.
pub fn width(latex: &str) -> usize {
    html(latex).split('<').map(|piece| piece.rsplit('>').next().unwrap_or_default().chars().count()).sum()
}

/// Turns text that this module wrote into HTML. It knows no other LaTeX.
pub fn html(latex: &str) -> String {
    const SIGNS: [(&str, &str); 17] = [
        ("\\allowbreak ", "\u{200B}"),
        ("\\allowbreak", ""),
        ("\\infty", "∞"),
        ("\\ldots", "…"),
        ("\\cup ", " ∪ "),
        ("\\mid ", " | "),
        ("\\in ", " ∈ "),
        ("\\to ", " → "),
        ("\\mapsto ", " ↦ "),
        ("\\Theta", "Θ"),
        ("\\times ", " × "),
        ("\\mathbb{Z}", "ℤ"),
        ("\\{", "⦃"),
        ("\\}", "⦄"),
        ("\\;", " "),
        ("\\ ", " "),
        ("~", "\u{A0}"),
    ];
    let text = SIGNS.iter().fold(latex.to_owned(), |text, (from, to)| text.replace(from, to));
    let mut html = String::new();
    let mut closings = Vec::new();
    let mut is_math = false;
    let mut rest = text.as_str();
    while let Some(next) = rest.chars().next() {
        let groups = [("_{", "<sub>", "</sub>"), ("^{", "<sup>", "</sup>"), ("\\mathrm{", "<span>", "</span>")];
        if let Some((start, opening, closing)) = groups.into_iter().find(|(start, ..)| rest.starts_with(start)) {
            html += opening;
            closings.push(closing);
            rest = &rest[start.len()..];
            continue;
        }
        match next {
            '$' => is_math = !is_math,
            '}' => html += closings.pop().unwrap_or_default(),
            '⦃' => html.push('{'),
            '⦄' => html.push('}'),
            '-' if is_math => html += " − ",
            'a'..='z' | 'A'..='Z' if is_math && closings.last() != Some(&"</span>") => {
                html += &format!("<i>{next}</i>")
            }
            _ => html += &escape::html(&next.to_string()),
        }
        rest = &rest[next.len_utf8()..];
    }
    html.replace("</i><i>", "")
}

pub fn and(things: &[String]) -> String {
    match things {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => things.concat(),
    }
}
