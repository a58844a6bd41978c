//! The entries of an appendix. The claim of an entry is read from its words, and its blocks are checked against that.
//! Then the entry is written again and compared with the print, word for word.

use std::collections::HashMap;
use std::ops::Range;

use super::{PrintLines, Printed, headings, text};
use crate::audit::{Counted, Evidence, Report};
use crate::claim::{Claim, Label, Mark, Shape};
use crate::decomposition::{Decomposition, Listing};
use crate::render::design::entry::{self, CONVENTION, DEFINITION, Entry, Numbering, OPENING, VERTICES};
use crate::render::design::names::{self, BlockGraph, Names};
use crate::support::error::{Error, Result};
use crate::support::wording::{counted, excerpt};

/// The edges of each block graph, as a header spells them, by its name.
type Definitions = HashMap<String, String>;

pub fn read_all(lines: &mut PrintLines, evidence: &Evidence, report: &mut Report) -> Vec<Printed> {
    let count = lines.lines.len();
    let starts: Vec<usize> = (0..count).filter(|&index| begins_entry(lines, index)).collect();
    for start in lines.openings("Each base block") {
        let convention = lines.spelling(start..count, CONVENTION);
        lines.take(convention.unwrap_or_default());
    }
    let mut printed = Vec::new();
    let mut last_start = 0;
    let mut definitions = Definitions::new();
    let mut defined = lines.openings(DEFINITION).into_iter().peekable();
    for (&start, end) in starts.iter().zip(starts.iter().skip(1).copied().chain([count])) {
        while let Some(first) = defined.next_if(|&first| first < start) {
            definitions.extend(definition(lines, first..start));
        }
        match read(lines, start..end, &definitions, evidence, report) {
            Ok(found) => {
                headings::check_above(lines, last_start..start, &found, report);
                printed.push(found);
            }
            Err(mut error) => {
                for problem in &mut error.problems {
                    *problem = (lines.at)(start, format!("in this entry, {}", problem.message));
                }
                report.absorb(error);
            }
        }
        last_start = start;
    }
    for first in defined {
        definition(lines, first..count);
    }
    printed
}

/// The number that a PDF shows before an entry, and what follows it.
fn numbered(line: &str) -> (&str, &str) {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    line.trim_start().split_once('.').filter(|(number, _)| is_number(number)).unwrap_or(("", line))
}

fn begins_entry(lines: &PrintLines, index: usize) -> bool {
    let line = lines.lines[index];
    let is_marked = if lines.is_exact { line.starts_with('$') } else { !numbered(line).0.is_empty() };
    (is_marked || line.trim_start().starts_with(OPENING)) && line.contains("into") && {
        let head = text::squeezed(&lines.lines[index..lines.lines.len().min(index + 3)]);
        head.contains(&format!(".{}", VERTICES.replace(' ', "")))
    }
}

/// The lines from the first of some as far as one that ends a sentence.
fn to_full_stop(lines: &PrintLines, mut among: Range<usize>) -> Option<usize> {
    among.find(|&index| text::plain(lines.lines[index]).trim_end().ends_with('.'))
}

/// The name and the edges in "(v1,v2,v3) of H has the edges v1v2 and v2v3."
fn defined(words: &str) -> Option<(&str, String)> {
    let (name, edges) = words.split_once(")of")?.1.split_once("hastheedges")?;
    let edge = |edge: &str| {
        let ends = edge.replace(['_', '{', '}'], "");
        let (from, to) = ends.strip_prefix('v')?.split_once('v')?;
        Some(format!("{from}{}{to}", if from.ends_with('>') { "" } else { "-" }))
    };
    let edges = edges.split('.').next()?.replace("and", ",");
    Some((name, edges.split(',').map(edge).collect::<Option<Vec<_>>>()?.join(" ")))
}

fn definition(lines: &mut PrintLines, among: Range<usize>) -> Option<(String, String)> {
    let own = among.start..to_full_stop(lines, among)? + 1;
    let words = text::squeezed(&lines.lines[own.clone()]);
    let (name, edges) = defined(&words)?;
    let spelled = lines.spelling(own.clone(), &entry::definition(name, &Shape::named(&edges)?))?;
    lines.take(spelled);
    // A PDF has the labels of the drawing next.
    let is_label = |word: &str| word.strip_prefix("v_").is_some_and(|index| index.parse::<u8>().is_ok());
    let has_labels = |line: &&&str| text::plain(line).split_whitespace().all(is_label);
    lines.take(own.end..own.end + lines.lines[own.end..].iter().take_while(has_labels).count());
    Some((name.to_owned(), edges))
}

fn read(
    lines: &mut PrintLines,
    among: Range<usize>,
    definitions: &Definitions,
    evidence: &Evidence,
    report: &mut Report,
) -> Result<Printed> {
    let start = among.start;
    let unreadable = || Error::failed("the claim cannot be read");
    let colon = among.clone().find(|&index| lines.lines[index].contains(':')).ok_or_else(unreadable)?;
    let own = start..to_full_stop(lines, colon..among.end).ok_or_else(|| Error::failed("the list has no end"))? + 1;
    let number = if lines.is_exact { "" } else { numbered(lines.lines[start]).0 };
    let words = text::squeezed(&lines.lines[own.clone()]);
    let (head, list) = words[number.len()..].trim_start_matches('.').rsplit_once(':').ok_or_else(unreadable)?;
    let (opening, numbering, head) = match head.strip_prefix(&OPENING.replace(' ', "")) {
        Some(head) => (OPENING, Numbering::Numbered, head),
        None => (number, Numbering::Unnumbered, head),
    };
    let said = Said::of(head).ok_or_else(unreadable)?;
    let terms = said.terms(definitions);
    let claim = Claim::parse(&said.header(&terms).ok_or_else(unreadable)?).map_err(Error::into_failure)?;
    // One claim may have several spellings that print alike, and its digest depends on the spelling.
    let in_files = evidence.sources().flatten().find(|file| entry::prints_alike(&file.claim, &claim));
    let claim = in_files.map_or(claim, |file| file.claim.clone());
    // In a PDF a footnote may have come between the blocks.
    let in_doubt = |error: Error| if lines.is_exact { error } else { error.into_failure() };
    let listing = listing(list, &claim, &terms).map_err(in_doubt)?;
    let is_unbroken = !list.replace("orbit", "").contains(char::is_lowercase);
    let design = listing.check(&claim).map_err(|error| if is_unbroken { error } else { in_doubt(error) })?;

    let mut graphs = Names::default().of_claim(&claim);
    for term in &terms {
        if let Some(position) = term.position(&claim)
            && let Some(shape) = definitions.get(term.name).and_then(|edges| Shape::named(edges))
        {
            graphs[position] = BlockGraph { name: term.name.to_owned(), shape, is_directed: claim.graph.is_directed };
        }
    }
    let ours = Entry::of(&design, design.listed(), &graphs, numbering);
    let blocks = names::listed(&graphs);
    let called = said.name.map_or(String::new(), |name| format!(", called {name}"));
    let again = format!("{opening} {}{called}. {} {}", ours.heading, ours.introduction, ours.items.join(" "));
    match lines.spelling(own.clone(), &again) {
        Some(spelled) => lines.take(spelled),
        None => {
            let message = "these blocks hold, but the entry is not the one that c5cert writes of them";
            report.unread.push((lines.at)(start, message.into()));
            lines.take(own);
        }
    }
    let design = design.into_sorted();
    let digest = Decomposition::from(design.clone()).digest();
    report.findings.extend(evidence.fault(&claim, Some(&digest)).map(|fault| (lines.at)(start, fault)));
    let what =
        format!("{} as a decomposition of {}", counted(design.base().len(), "printed block"), claim.graph.name());
    report.check(Counted::Block, design.base().len(), (lines.at)(start, what));
    Ok(Printed { blocks, design })
}

/// The parts of an entry before its colon, without spaces.
struct Said<'a> {
    graph: &'a str,
    blocks: &'a str,
    name: Option<&'a str>,
    sentences: &'a str,
    /// From "Base blocks", or whatever stands for it.
    lead: &'a str,
}

impl<'a> Said<'a> {
    fn of(head: &'a str) -> Option<Self> {
        let (heading, sentences) = head.split_once(&format!(".{}", VERTICES.replace(' ', "")))?;
        let (graph, rest) = heading.split_once("into")?;
        let (blocks, name) = rest.split_once(",called").map_or((rest, None), |(blocks, name)| (blocks, Some(name)));
        let lead = &sentences[sentences.rfind(".Base").max(sentences.rfind(".The"))?..];
        Some(Self { graph, blocks, name, sentences, lead })
    }

    fn header(&self, terms: &[Term<'_>]) -> Option<String> {
        let with_count = |Term { count, shape, .. }: &Term<'_>| {
            if count.is_empty() { shape.clone() } else { format!("{shape}^{count}") }
        };
        let shapes: Vec<String> = terms.iter().map(with_count).collect();
        let mut header = format!("graph: {}\nblocks: {}\n", self.graph()?, shapes.join(" "));
        let (lead, maps) = self.lead.split_once("under").map_or((self.lead, None), |(lead, maps)| (lead, Some(maps)));
        if !lead.contains("block") {
            let types = text::plain(lead.split_once("oftype").map_or("any", |(_, types)| types));
            let types = types.replace("and", "; ").replace('×', " x ").replace('[', " ").replace(']', "");
            header += &format!("factors: {types}\n");
        }
        if let Some(maps) = maps {
            let maps = text::plain(maps).replace("and", "; ").replace("with", " with ").replace("(mod", " (mod ");
            header += &format!("group: {}\n", maps.replace(",...,", " .. "));
        }
        Some(header)
    }

    fn graph(&self) -> Option<String> {
        if self.graph == "G" {
            let edges = self.sentences.split_once("Ghasthe")?.1.split('.').next()?;
            let sign = if edges.starts_with("arcs") { ">" } else { "-" };
            let edges = text::plain(edges);
            let each = edges.split('(').skip(1).map(|edge| Some(edge.split_once(')')?.0.replace(',', sign)));
            return Some(format!("edges {}", each.collect::<Option<Vec<_>>>()?.join(" ")));
        }
        // A PDF may put the star before the index or after it.
        let graph = text::plain(&self.graph.replace("_{", "{")).replace("^*", "*");
        let star = if graph.contains('*') { "*" } else { "" };
        let mut graph = graph.replace('*', "");
        let excess = if graph.ends_with('e') { graph.rfind(['+', '-']) } else { None };
        graph.insert_str(excess.unwrap_or(graph.len()), star);
        Some(graph)
    }

    fn terms(&self, definitions: &Definitions) -> Vec<Term<'a>> {
        let here: HashMap<&str, String> = self.sentences.split("Herethecopy").skip(1).filter_map(defined).collect();
        let mut depth = 0;
        let parts_terms = |next: char| {
            depth += i32::from("({".contains(next)) - i32::from(")}".contains(next));
            depth == 0 && next == ','
        };
        let mut terms = Vec::new();
        for term in self.blocks.split(parts_terms) {
            let mut name =
                if definitions.contains_key(term) { term } else { term.trim_start_matches(char::is_numeric) };
            let count = &term[..term.len() - name.len()];
            if !count.is_empty() {
                name = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name);
            }
            let edges = here.get(name).or(definitions.get(name));
            terms.push(Term {
                count,
                name,
                shape: edges.map_or_else(|| text::shapes(name), |edges| format!("({edges})")),
            });
        }
        terms
    }
}

/// One of the block graphs in a heading.
struct Term<'a> {
    /// It may be empty.
    count: &'a str,
    name: &'a str,
    /// As a claim spells it.
    shape: String,
}

impl Term<'_> {
    fn position(&self, claim: &Claim) -> Option<usize> {
        claim.shapes.find(&Shape::named(&self.shape)?)
    }
}

fn listing(list: &str, claim: &Claim, terms: &[Term<'_>]) -> Result<Listing> {
    let mark_of = |term: &Term<'_>| Some((text::skeleton(term.name), claim.shapes.mark(term.position(claim)?)));
    let marks: HashMap<String, Mark> = terms.iter().filter_map(mark_of).collect();
    let mut listing = Listing::default();
    let list = text::plain(list);
    let mut rest = list.as_str();
    while let Some(at) = rest.find(['(', '[', ';', '.']) {
        let (sign, after) = rest[at..].split_at(1);
        rest = after;
        if sign == "("
            && let Some((block, after)) = rest.split_once(')')
        {
            add_block(block, &mut listing)?;
            rest = after;
        } else if sign == "["
            && let Some((name, after)) = rest.split_once(']')
        {
            if let Some((&mark, last)) = marks.get(&text::skeleton(name)).zip(listing.blocks.len().checked_sub(1)) {
                listing.blocks.set_mark(last, mark);
            }
            rest = after;
        } else if claim.factors.is_some() {
            listing.blocks.end_class();
        }
    }
    Ok(listing)
}

fn add_block(block: &str, listing: &mut Listing) -> Result<()> {
    for word in block.split(',') {
        let label = Label::parse(word)
            .ok_or_else(|| Error::failed(format!("`{}` cannot be read as a label", excerpt(word))))?;
        listing.blocks.push_vertex(listing.labels.len() as u32);
        listing.labels.push(label);
    }
    listing.blocks.end_block();
    Ok(())
}
