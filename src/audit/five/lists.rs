//! Lists of cycles: each must be a decomposition, and a numbered one canonical, sorted and without gaps.

use std::collections::BTreeSet;
use std::ops::Range;

use super::manuscript::FiveCyclePaper;
use crate::audit::paper::{Gap, Kind};
use crate::audit::{Counted, Report};
use crate::check::five::check;
use crate::claim::{Cycle, Triple, Vertex};
use crate::decomposition::five::{Certificate, Wording, departures, diagnose};

/// The smallest decomposition has this many cycles, so a shorter run is likely an example in the text.
const FEWEST_CYCLES: usize = 3;

pub struct List {
    pub start: usize,
    pub triple: Triple,
    pub is_numbered: bool,
    /// The well-formed entries, in the published labelling.
    pub entries: Vec<Entry>,
    pub certificate: Option<Certificate>,
}

pub struct Entry {
    pub token: usize,
    pub number: u64,
    pub cycle: Cycle,
}

/// A number and the labels after it.
struct WrittenCycle {
    token: usize,
    last: usize,
    /// 0 if it has none.
    number: u64,
    cycle: Option<Cycle>,
}

pub fn find(manuscript: &FiveCyclePaper, report: &mut Report) -> Vec<List> {
    let mut runs: Vec<Vec<WrittenCycle>> = vec![Vec::new()];
    let mut unnumbered: Vec<Vec<WrittenCycle>> = vec![Vec::new()];
    let mut is_interrupted = false;
    let paper = manuscript.paper;
    for line in lines(manuscript) {
        let labels = line.clone().filter_map(|at| manuscript.label(at)).count();
        let words = line.clone().filter(|&at| is_word(manuscript, at)).count();
        let written = if labels >= 3 && words <= 2 { entries(manuscript, line.clone()) } else { Vec::new() };
        let is_bare = written.is_empty() && labels >= 5 && words <= 2;
        let bare = if is_bare { bare_cycles(manuscript, line.clone()) } else { Vec::new() };
        let has_title = line.clone().any(|at| matches!(paper.kind(at), Kind::Heading | Kind::Graph));
        let current = unnumbered.last_mut().expect("there is always a run");
        if !bare.is_empty() {
            current.extend(bare);
        } else if !current.is_empty() && (words > 0 || has_title) {
            unnumbered.push(Vec::new());
        }
        is_interrupted |= has_title;
        let Some(next) = written.first() else { continue };
        // A heading or a graph's name ends a list, unless the numbering runs on past it.
        let last_number = runs.last().and_then(|run| run.last()).map(|last| last.number);
        if std::mem::take(&mut is_interrupted) && last_number != next.number.checked_sub(1) {
            runs.push(Vec::new());
        }
        runs.last_mut().expect("there is always a run").extend(written);
    }

    let mut lists = Vec::new();
    for mut run in runs {
        // Columns set side by side in a table are read across, and numbered down.
        let is_across = |pair: &[WrittenCycle]| {
            manuscript.line(pair[0].token) == manuscript.line(pair[1].token)
                && pair[1].number > pair[0].number.saturating_add(1)
        };
        if run.windows(2).any(is_across) {
            run.sort_by_key(|written| written.number);
        }
        let mut starts: Vec<usize> = (0..run.len())
            .filter(|&at| at == 0 || matches!(&run[at..], [first, second, ..] if begins_list(first, second)))
            .collect();
        starts.push(run.len());
        for written in starts.windows(2).map(|pair| &run[pair[0]..pair[1]]) {
            if written.len() >= FEWEST_CYCLES || matches!(written, [first, second] if begins_list(first, second)) {
                lists.extend(check_list(manuscript, written, report));
            }
        }
    }
    lists.extend(
        unnumbered
            .iter()
            .filter(|run| run.len() >= FEWEST_CYCLES)
            .filter_map(|run| check_list(manuscript, run, report)),
    );
    lists
}

fn lines(manuscript: &FiveCyclePaper) -> impl Iterator<Item = Range<usize>> {
    let paper = manuscript.paper;
    let ends =
        |&at: &usize| paper.gap(at).has(Gap::LINE | Gap::ROW) || matches!(paper.kind(at), Kind::Heading | Kind::Break);
    let mut start = 0;
    (1..=paper.tokens.len()).filter(ends).map(move |end| std::mem::replace(&mut start, end)..end)
}

/// Or a variable, or dots.
fn is_word(manuscript: &FiveCyclePaper, at: usize) -> bool {
    let kind = manuscript.paper.kind(at);
    matches!(kind, Kind::Word | Kind::Dots | Kind::Graph)
        || kind.is_label() && manuscript.label(at).is_none() && manuscript.number(at).is_none()
}

/// The cycles of a line that has no numbers, if all its labels fall into cycles.
fn bare_cycles(manuscript: &FiveCyclePaper, line: Range<usize>) -> Vec<WrittenCycle> {
    if line.clone().any(|at| manuscript.number(at).is_some()) {
        return Vec::new();
    }
    let labels: Vec<(usize, Vertex)> = line.filter_map(|at| Some((at, manuscript.label(at)?))).collect();
    let written = |walk: &[(usize, Vertex)]| {
        let cycle = Cycle::from_walk(&walk.iter().map(|&(_, vertex)| vertex).collect::<Vec<_>>());
        // A matrix's header has labels of one part.
        let cycle = cycle.filter(|cycle| cycle.0.iter().any(|vertex| vertex.part() != cycle.0[0].part()))?;
        Some(WrittenCycle { token: walk[0].0, last: walk[walk.len() - 1].0, number: 0, cycle: Some(cycle) })
    };
    let mut lengths = [6, 5].into_iter().filter(|&length| labels.len().is_multiple_of(length));
    lengths.find_map(|length| labels.chunks(length).map(written).collect()).unwrap_or_default()
}

/// A cycle quoted in the text is right if it is one of a printed decomposition.
pub fn claim_examples(manuscript: &FiveCyclePaper, printed: &[(usize, Certificate)]) {
    for example in lines(manuscript).filter(|line| line.len() < 100).flat_map(|line| bare_cycles(manuscript, line)) {
        let is_in = |certificate: &Certificate| {
            example.cycle.is_some_and(|cycle| certificate.cycles().binary_search(&cycle.canonical()).is_ok())
        };
        if printed.iter().take(200).any(|(_, certificate)| is_in(certificate)) {
            manuscript.claim(example.token..example.last + 1);
        }
    }
}

fn begins_list(first: &WrittenCycle, second: &WrittenCycle) -> bool {
    first.number == 1 && second.number == 2
}

/// The entries of a line that begins with a number.
fn entries(manuscript: &FiveCyclePaper, line: Range<usize>) -> Vec<WrittenCycle> {
    let content: Vec<usize> = line
        .filter(|&at| manuscript.paper.kind(at).is_label() || is_word(manuscript, at))
        .skip_while(|&at| is_word(manuscript, at))
        .collect();
    if content.first().and_then(|&at| manuscript.number(at)).is_none() {
        return Vec::new();
    }
    let written = content.chunk_by(|_, &next| manuscript.number(next).is_none()).filter_map(|entry| {
        let number = manuscript.number(entry[0])?;
        let labels = || entry[1..].iter().map(|&at| manuscript.label(at));
        let cycle = labels().collect::<Option<Vec<Vertex>>>().and_then(|walk| Cycle::from_walk(&walk));
        // A matrix's header may follow a number, but its labels are all of one part.
        let mut parts = labels().flatten().map(Vertex::part);
        let first_part = parts.next()?;
        parts.any(|part| part != first_part).then_some(WrittenCycle {
            token: entry[0],
            last: entry[entry.len() - 1],
            number,
            cycle,
        })
    });
    written.collect()
}

fn check_list(manuscript: &FiveCyclePaper, written: &[WrittenCycle], report: &mut Report) -> Option<List> {
    let start = written[0].token;
    let is_numbered = written.iter().any(|entry| entry.number > 0);
    let mut cycles: Vec<Cycle> = written.iter().filter_map(|entry| entry.cycle).collect();
    let (labelling, misnamed) =
        manuscript.identify(start, cycles.iter().flat_map(Cycle::vertices), 5 * written.len()).ok()?;
    let length = written.len() as u128;
    let needed = labelling.triple().edges() / 5;
    let is_whole = labelling.triple().edges() == 5 * length && (is_numbered || misnamed.is_none());
    // A line may have been lost or doubled. Any other list may be of base blocks or of another kind, and is a run.
    let is_nearly_whole = is_numbered
        && labelling.triple().is_admissible()
        && (2 * needed..=3 * (needed + 1 + needed / 10)).contains(&(3 * length))
        && !manuscript.outline.section(start).has_other_blocks
        && !manuscript.outline.section(start).has_base_blocks;
    let has_five_vertices = |cycle: &&Cycle| BTreeSet::from_iter(cycle.vertices()).len() == 5;
    if !is_whole && !is_nearly_whole || 2 * cycles.iter().filter(has_five_vertices).count() <= written.len() {
        return None;
    }
    // Some lists count from 0.
    let origin = u64::from(written[0].number != 0);
    let malformed = written.iter().filter(|entry| entry.cycle.is_none());
    report.find(
        malformed.map(|entry| manuscript.at(entry.token, format!("cycle {} is not five vertex labels", entry.number))),
    );
    let numbered = if is_numbered { written } else { &[] };
    report.find(numbered.iter().enumerate().filter_map(|(position, entry)| {
        // Allowing either keeps one wrong number, or one missing line, to one finding.
        let after_previous = position.checked_sub(1).map_or(origin, |before| written[before].number + 1);
        let is_right = [after_previous, position as u64 + origin].contains(&entry.number);
        (!is_right).then(|| {
            manuscript.at(entry.token, format!("the numbering has {} where {after_previous} should come", entry.number))
        })
    }));

    report.check(
        Counted::Cycle,
        written.len(),
        manuscript.at(start, format!("a list of {} cycles of {}", written.len(), labelling.triple())),
    );
    for entry in written.iter() {
        manuscript.claim(entry.token..entry.last + 1);
    }
    report.findings.extend(misnamed.map(|fault| manuscript.at(start, fault)));
    labelling.apply(&mut cycles);
    let well_formed = written.iter().filter(|entry| entry.cycle.is_some()).zip(&cycles);
    let entries: Vec<Entry> =
        well_formed.map(|(entry, &cycle)| Entry { token: entry.token, number: entry.number, cycle }).collect();
    let departed: Vec<_> = if is_numbered { departures(&cycles).collect() } else { Vec::new() };
    // A list that is canonical but for a few lines was meant to be so.
    if departed.len() <= (cycles.len() / 3).max(1) {
        report.find(departed.into_iter().map(|(position, reason)| manuscript.at(entries[position].token, reason)));
    } else {
        report.notes.push(manuscript.at(start, "this list is in the author's own order, and not in the canonical one"));
    }

    let triple = labelling.triple();
    let certificate = check(triple, cycles).map(Certificate::from).map_err(|cycles| {
        let wording = Wording {
            at: &|position, message| manuscript.at(position.map_or(start, |position| entries[position].token), message),
            whereabouts: &|position| manuscript.whereabouts(entries[position].token),
            label: &|vertex| labelling.original(vertex).to_string(),
            blames_both: true,
        };
        report.findings.extend(diagnose(triple, &cycles, &wording));
    });
    Some(List { start, triple, is_numbered, entries, certificate: certificate.ok() })
}
