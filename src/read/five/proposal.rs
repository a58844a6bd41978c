//! From blocks with no claim to cycles of a graph K(r,s,t), whose vertices are renamed one to one.

use super::deviation::{Deviation, Deviations};
use super::integers::Integers;
use super::labelling::Labelling;
use crate::check::Series;
use crate::check::five::{CheckedCycles, check};
use crate::claim::{Cycle, Label, Lettered, Triple, Vertex};
use crate::decomposition::Listing;
use crate::decomposition::five::{Wording, departures, diagnose};
use crate::support::error::{Error, Problem, Result, capped};
use crate::support::wording::{counted, excerpt};

/// A valid list of 5-cycles as its file has it.
pub struct ReadCycles {
    pub checked: CheckedCycles,
    pub deviations: Deviations,
    /// Empty if each cycle has the next line.
    lines: Series,
    ends_with_newline: bool,
}

fn line_of(lines: &Series, position: usize) -> usize {
    if position < lines.len() { lines.at(position) as usize } else { position + 1 }
}

impl ReadCycles {
    pub(super) fn published(checked: CheckedCycles) -> Self {
        Self { checked, deviations: Deviations::default(), lines: Series::default(), ends_with_newline: true }
    }

    /// Adds how the file departs from the published format. `text` is what its bytes say.
    pub fn survey(&mut self, bytes: &[u8], text: &str, name: Option<&str>) {
        self.deviations.take_name(name);
        self.deviations.take_text(bytes, text, line_of(&self.lines, 0));
        self.ends_with_newline = text.ends_with('\n');
    }

    /// Where and why the file differs from its canonical text. Nothing if it is that text.
    pub fn departures(&self) -> impl Iterator<Item = Problem> {
        let cycles = self.checked.cycles();
        let of_cycles =
            departures(cycles).map(|(position, reason)| Problem::at(line_of(&self.lines, position), reason));
        let unended = (!self.ends_with_newline)
            .then(|| Problem::at(line_of(&self.lines, cycles.len() - 1), "the last line has no line end"));
        let of_text = self
            .deviations
            .in_text()
            .map(|(description, line)| Problem { line, ..Problem::new(format!("not canonical: {description}")) });
        of_text.chain(of_cycles).chain(unended)
    }
}

/// `sizes` are those in the file's name.
pub fn judge(listing: &Listing, sizes: Option<[u64; 3]>) -> Result<ReadCycles> {
    let mut integers = Integers::default();
    let are_integers =
        listing.blocks.get(0).iter().all(|&vertex| listing.labels[vertex as usize].as_number().is_some());
    let vertex = |label: &Label| match (label.as_number(), Lettered::parse(&label.to_string())) {
        (Some(value), _) if are_integers => integers
            .stand_in(value)
            .ok_or_else(|| format!("more than {}", counted(Vertex::INDICES, "different integer"))),
        (_, Some(lettered)) if !are_integers => lettered
            .vertex()
            .ok_or_else(|| format!("a label is out of range: no index is above {}", Vertex::INDICES - 1)),
        (None, None) => Err(format!("`{label}` is not a vertex label such as A0, B12 or C7")),
        _ => Err("labels and plain integers are mixed".to_owned()),
    };
    let vertices: Vec<Result<Vertex, String>> = listing.labels.iter().map(vertex).collect();
    let mut cycles = Vec::with_capacity(listing.blocks.len());
    let mut faults = Vec::new();
    for (position, block) in listing.blocks.iter().enumerate() {
        match cycle(&block, &vertices, are_integers) {
            Ok(cycle) => cycles.push(cycle),
            Err(fault) if faults.len() < 1000 => {
                let labels: Vec<String> =
                    block.iter().take(40).map(|&at| listing.labels[at as usize].to_string()).collect();
                let message = format!("`{}`: {fault}", excerpt(&labels.join(" ")));
                faults.push(Problem { line: listing.line(position), ..Problem::new(message) });
            }
            Err(_) => break,
        }
    }
    Error::if_any(capped(faults))?;
    decide(cycles, listing.lines.clone(), are_integers.then_some(&integers), sizes)
}

fn cycle(block: &[u32], vertices: &[Result<Vertex, String>], are_integers: bool) -> Result<Cycle, String> {
    let vertex = |at: usize| vertices[block[at] as usize].clone();
    match block.len() {
        5 => Ok(Cycle([vertex(0)?, vertex(1)?, vertex(2)?, vertex(3)?, vertex(4)?])),
        // One end may be spelt `a0` and the other `A0`.
        6 if !are_integers && vertex(0).is_ok() && vertex(0) == vertex(5) => cycle(&block[..5], vertices, false),
        length => {
            let is_numbered = length == 6 && (are_integers || vertex(0).is_err());
            let advice = if is_numbered { "; if the first is the cycle's number, put a colon after it" } else { "" };
            Err(format!("wrong length: a cycle has 5 vertices, and this has {length}{advice}"))
        }
    }
}

/// For cycles that had a line each, in the published format.
pub fn judge_published(cycles: Vec<Cycle>, sizes: Option<[u64; 3]>) -> Result<ReadCycles> {
    decide(cycles, Series::default(), None, sizes)
}

fn decide(
    mut cycles: Vec<Cycle>,
    lines: Series,
    integers: Option<&Integers>,
    sizes: Option<[u64; 3]>,
) -> Result<ReadCycles> {
    let named = sizes.map(Triple::of).transpose()?;
    let integers = integers.map(|integers| integers.assign_parts(&mut cycles)).transpose()?;
    let mut deviations = Deviations::default();
    if integers.is_some() {
        deviations.take(Deviation::Integers, None);
    }
    // The usual case needs no survey of the labels.
    if let Some(triple) = named {
        match check(triple, cycles) {
            Ok(checked) => return Ok(ReadCycles { checked, deviations, lines, ends_with_newline: true }),
            Err(refused) => cycles = refused,
        }
    }

    let labelling = Labelling::infer(&cycles, sizes)?;
    labelling.apply(&mut cycles);
    if labelling.counts_from_one() {
        deviations.take(Deviation::FromOne, None);
    }
    if labelling.reorders_parts() {
        deviations.take(Deviation::PartOrder, None);
    }
    let triple = labelling.triple();
    let cycles = match (check(triple, cycles), named) {
        (Ok(_), Some(named)) if named != triple => {
            return Err(Error::invalid(format!("the name says {named}, but the cycles decompose {triple}")));
        }
        (Ok(checked), _) => return Ok(ReadCycles { checked, deviations, lines, ends_with_newline: true }),
        (Err(refused), _) => refused,
    };
    let label = |vertex| {
        let original = labelling.original(vertex);
        integers.as_ref().and_then(|names| names.get(&original)).map_or_else(|| original.to_string(), u64::to_string)
    };
    let wording = Wording {
        at: &|position, message| Problem { line: position.map(|at| line_of(&lines, at)), ..Problem::new(message) },
        whereabouts: &|position| format!("line {}", line_of(&lines, position)),
        label: &label,
        blames_both: false,
    };
    let mut error = Error::from(diagnose(named.unwrap_or(triple), &cycles, &wording));
    if named.is_none() {
        error.problems.push(Problem::new(format!("no sizes were given; {triple} was inferred from the cycles")));
    }
    Err(error)
}
