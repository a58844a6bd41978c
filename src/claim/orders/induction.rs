//! What an induction says, and its text. Nothing here is checked.

use std::collections::BTreeMap;
use std::fmt;

use super::{AllOrders, Multiset};
use crate::claim::Wording;
use crate::claim::notation::number;
use crate::support::encoding::uncommented_lines;
use crate::support::error::{Error, Result};
use crate::support::wording::excerpt;

const FORMAT: &str = "1";
const MAX_LINES: usize = 2000;
pub const MAX_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub struct Induction {
    pub family: AllOrders,
    /// The admissible orders that it does not give.
    pub exceptions: BTreeMap<u64, Exception>,
    /// The digest of a certificate for each type.
    pub designs: BTreeMap<Multiset, String>,
    /// For each position of the block, counted from 1. Only inflations need them.
    pub colours: Vec<u64>,
    /// A type among the designs, and into how many vertices each of its own is made.
    pub inflations: Vec<(Multiset, u64)>,
    pub steps: Vec<Step>,
}

#[derive(Clone, PartialEq)]
pub enum Exception {
    Counting,
    /// With the digest of the refutation.
    Refuted(String),
    Open,
}

/// Wilson's construction on a transversal design, whose groups are then filled.
#[derive(Clone)]
pub struct Step {
    pub order: u64,
    /// The weights of the points in each group.
    pub groups: Vec<Multiset>,
    /// The vertices that all groups share when they are filled.
    pub extra: u64,
    pub repeat: Option<Repeat>,
}

/// The step holds again each time that every group gains so many points.
#[derive(Clone)]
pub struct Repeat {
    pub points: u64,
    /// Of the new points, for each group.
    pub weights: Vec<u64>,
}

impl Step {
    /// How much each repeat adds to the order, or 0.
    pub fn stride(&self) -> u64 {
        self.repeat.as_ref().map_or(0, |repeat| repeat.points * repeat.weights.iter().sum::<u64>())
    }

    /// The orders of the complete graphs that it leaves, each with what a repeat adds to it.
    pub fn fillings(&self) -> Vec<(u64, u64)> {
        let mut all = Vec::new();
        for (position, group) in self.groups.iter().enumerate() {
            let growth = self.repeat.as_ref().map_or(0, |repeat| repeat.points * repeat.weights[position]);
            let filling = (group.sum() + self.extra, growth);
            if (self.extra <= 1 || position + 1 == self.groups.len()) && !all.contains(&filling) {
                all.push(filling);
            }
        }
        all
    }
}

fn value<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (own, value) = line.split_once(':')?;
    own.trim().eq_ignore_ascii_case(key).then_some(value.trim())
}

fn numbers(text: &str) -> Option<Vec<u64>> {
    text.split_whitespace().map(number).collect()
}

fn digest(word: &str) -> Option<String> {
    (word.len() == 64 && word.bytes().all(|byte| byte.is_ascii_hexdigit())).then(|| word.to_ascii_lowercase())
}

fn spaced(numbers: &[u64]) -> String {
    numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(" ")
}

impl Induction {
    pub fn new(family: AllOrders) -> Self {
        Self {
            family,
            exceptions: BTreeMap::new(),
            designs: BTreeMap::new(),
            colours: Vec::new(),
            inflations: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// Whether a text, or its beginning, is meant as one.
    pub fn is_meant(text: &str) -> bool {
        uncommented_lines(text).next().is_some_and(|(_, line)| value(line, "induction").is_some())
    }

    pub fn parse(text: &str) -> Result<Self> {
        if text.len() > MAX_BYTES || uncommented_lines(text).count() > MAX_LINES {
            return Err(Error::failed(format!(
                "this is past the limit of {MAX_LINES} lines and 1 MiB for an induction"
            )));
        }
        let mut lines = uncommented_lines(text);
        let mut header = |key: &str| {
            let (place, line) = lines.next().ok_or_else(|| Error::invalid(format!("the line `{key}:` is missing")))?;
            let missing = || Error::invalid(format!("`{key}:` should stand here")).at(place);
            value(line, key).map(str::to_owned).ok_or_else(missing)
        };
        let format = header("induction")?;
        if format != FORMAT {
            return Err(Error::other_format(excerpt(&format), FORMAT));
        }
        let wording = Wording {
            graph: header("graph")?,
            blocks: Some(header("blocks")?),
            factors: None,
            ranges: vec![header("for")?],
        };
        if !wording.is_endless() {
            return Err(Error::invalid("an induction is for a range with no end, as in `for: n=5..`"));
        }
        let mut induction = Self::new(AllOrders::new(&wording)?);
        for (place, line) in lines {
            if induction.add(&line.split_whitespace().collect::<Vec<_>>().join(" ")).is_none() {
                let message = format!("`{}` is no line of an induction, or says something twice", excerpt(line));
                return Err(Error::invalid(message).at(place));
            }
        }
        Ok(induction)
    }

    fn add(&mut self, line: &str) -> Option<()> {
        let (word, rest) = line.split_once(' ')?;
        let mut is_new = true;
        match word {
            "open" => is_new = self.exceptions.insert(number(rest)?, Exception::Open).is_none(),
            "none" => {
                let (order, ground) = rest.split_once(" by ")?;
                let ground =
                    if ground == "counting" { Exception::Counting } else { Exception::Refuted(digest(ground)?) };
                is_new = self.exceptions.insert(number(order)?, ground).is_none();
            }
            "design" => {
                let (parts, file) = rest.split_once(" is ")?;
                is_new = self.designs.insert(Multiset::parse(parts)?, digest(file)?).is_none();
            }
            "colours" => is_new = std::mem::replace(&mut self.colours, numbers(rest)?).is_empty(),
            "inflate" => {
                let (parts, factor) = rest.split_once(" by ")?;
                self.inflations.push((Multiset::parse(parts)?, number(factor)?));
            }
            "order" => self.steps.push(Step::parse(rest)?),
            _ => return None,
        }
        is_new.then_some(())
    }

    /// Those that have a design.
    pub fn direct_orders(&self) -> Vec<u64> {
        self.designs.keys().filter(|parts| parts.count() == parts.sum()).map(Multiset::sum).collect()
    }

    /// The orders of the theorem that are left open.
    pub fn open(&self) -> Vec<u64> {
        let named = self.exceptions.range(self.family.from..);
        named.filter(|(_, own)| **own == Exception::Open).map(|(&order, _)| order).collect()
    }

    /// Those that have no decomposition, though they are admissible.
    pub fn none(&self) -> Vec<u64> {
        let named = self.exceptions.range(self.family.from..);
        named.filter(|(_, own)| **own != Exception::Open).map(|(&order, _)| order).collect()
    }

    /// The theorem, in plain text.
    pub fn statement(&self) -> String {
        let AllOrders { variable: n, from, shape, .. } = &self.family;
        let commas = |orders: &[u64]| spaced(orders).replace(' ', ", ");
        let mut conditions = Vec::new();
        if self.family.period() > 1 {
            conditions.push(format!("{n} ≡ {} (mod {})", commas(&self.family.residues()), self.family.period()));
        }
        if !self.none().is_empty() {
            conditions.push(format!("{n} ≠ {}", commas(&self.none())));
        }
        let mut text = format!("for {n} ≥ {from}, {} decomposes into {shape}", self.family.graph());
        if !conditions.is_empty() {
            text += &format!(" if and only if {}", conditions.join(" and "));
        }
        if !self.open().is_empty() {
            text += &format!(", except possibly for {n} = {}", commas(&self.open()));
        }
        text
    }

    /// As in `induction-kn-k4.txt`.
    pub fn file_name(&self) -> String {
        let of_order = self.family.claim(&Multiset::ones(2)).file_name();
        format!("induction-{}", of_order.replacen("k2", "kn", 1))
    }
}

impl Step {
    fn parse(text: &str) -> Option<Self> {
        let (order, rest) = text.split_once(" from ")?;
        let (groups, mut extra) = rest.split_once(" plus ")?;
        let mut repeat = None;
        if let Some((before, after)) = extra.split_once(" repeat ") {
            let (points, weights) = after.split_once(" of ")?;
            repeat = Some(Repeat { points: number(points)?, weights: numbers(weights)? });
            extra = before;
        }
        let groups = groups.split('|').map(Multiset::parse).collect::<Option<_>>()?;
        Some(Self { order: number(order)?, groups, extra: number(extra)?, repeat })
    }
}

impl fmt::Display for Induction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let AllOrders { variable, from, shape, .. } = &self.family;
        writeln!(
            f,
            "induction: {FORMAT}\ngraph: {}\nblocks: {shape}\nfor: {variable}={from}..\n",
            self.family.graph()
        )?;
        for (order, exception) in &self.exceptions {
            match exception {
                Exception::Counting => writeln!(f, "none {order} by counting")?,
                Exception::Refuted(digest) => writeln!(f, "none {order} by {digest}")?,
                Exception::Open => writeln!(f, "open {order}")?,
            }
        }
        for (parts, digest) in &self.designs {
            writeln!(f, "design {parts} is {digest}")?;
        }
        if !self.colours.is_empty() {
            writeln!(f, "colours {}", spaced(&self.colours))?;
        }
        for (parts, factor) in &self.inflations {
            writeln!(f, "inflate {parts} by {factor}")?;
        }
        for Step { order, groups, extra, repeat } in &self.steps {
            let groups: Vec<String> = groups.iter().map(Multiset::to_string).collect();
            write!(f, "order {order} from {} plus {extra}", groups.join(" | "))?;
            if let Some(Repeat { points, weights }) = repeat {
                write!(f, " repeat {points} of {}", spaced(weights))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
