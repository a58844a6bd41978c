//! What a certificate claims: a graph, the blocks that it falls into, and perhaps factors and a group.

mod block_graph;
pub mod conditions;
mod cycle;
mod factors;
pub mod family;
pub mod formula;
mod graph;
mod graph_notation;
mod group;
mod implication;
pub mod known;
mod label;
mod lettered;
pub mod limits;
mod linear;
mod named_blocks;
mod notation;
pub mod orders;
mod pattern;
mod shapes;
mod triple;

use std::fmt;

pub(crate) use cycle::Edge;
pub use cycle::{Cycle, Part, Vertex};
pub use factors::{FactorType, Factors};
pub use family::{ClaimFamily, Member, Wording};
pub use graph::{Family, Graph, Host};
pub use group::{Generator, Group};
pub use label::Label;
pub use lettered::Lettered;
pub use limits::MAX_EDGES;
pub use linear::spell_moduli;
pub use shapes::{Form, Mark, Shape, Shapes};
pub use triple::{BoundaryParameters, Condition, Triple, tuple};

use crate::support::checksum::sha256;
use crate::support::error::{Error, Problem, Result};
use crate::support::wording::excerpt;

/// The keys of a header, in their order. Each is a flag too.
pub const KEYS: [&str; 4] = ["graph", "blocks", "factors", "group"];

/// The versions of the format. The second has mixtures with marks or patterns.
const FORMATS: [&str; 2] = ["1", "2"];

/// A statement that some graph decomposes into some blocks. It displays as a certificate's header.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Claim {
    pub(crate) graph: Graph,
    pub(crate) shapes: Shapes,
    pub(crate) factors: Option<Factors>,
    pub(crate) group: Option<Group>,
}

impl Claim {
    /// Reads a header: lines such as `graph: K15`, `blocks: C3`, `factors: 3^5` and `group: mod 15`.
    ///
    /// # Errors
    /// If a line is not understood, a key that is needed is missing, or the graph is past a limit.
    pub fn parse(header: &str) -> Result<Self> {
        let mut stated = Stated::default();
        for (line, text) in (1..).zip(header.lines()).filter(|(_, text)| !text.trim().is_empty()) {
            let (key, value) = text.split_once(':').unwrap_or((text, ""));
            stated.set(key.trim(), value).map_err(|error| error.at(line))?;
        }
        stated.claim()
    }

    /// Fails if the parts do not go together.
    fn new(graph: Graph, shapes: Shapes, factors: Option<Factors>, group: Option<Group>) -> Result<Self> {
        if shapes.has_arcs() && !graph.is_directed {
            return Err(Error::invalid(format!("the blocks have arcs, and {} is not directed", graph.name())));
        }
        if let Some((one, other)) = shapes.twins(graph.is_directed) {
            let [one, other] = [one, other].map(|shape| excerpt(&shape.name()));
            return Err(Error::invalid(format!("{one} and {other} are the same graph, so a block could be either")));
        }
        if factors.as_ref().is_some_and(Factors::has_frame) && graph.edges() > 0 && graph.frame_holes().is_empty() {
            return Err(Error::invalid(format!("a frame needs parts or a hole, and {} has neither", graph.name())));
        }
        Ok(Self { graph, shapes, factors, group })
    }

    /// Fails if one class could be counted under two types, as under `3^2` and `frame` in K(2^4). Blocks that satisfy
    /// such a claim when each class counts under its sizes satisfy it in any sense, but nothing may deny it.
    pub(crate) fn require_distinct_types(&self) -> Result<()> {
        let types = self.factors.as_ref().map_or(&[][..], Factors::types);
        let Some(frame) = types.iter().find(|claimed| claimed.is_frame && claimed.sizes.is_empty()) else {
            return Ok(());
        };
        let holes = self.graph.frame_holes();
        for sized in types.iter().filter(|claimed| !claimed.sizes.is_empty()) {
            let vertices: u64 = sized.sizes.iter().sum();
            let may_lack_a_hole = holes.iter().any(|hole| vertices + hole.end - hole.start == self.graph.order());
            if may_lack_a_hole && sized.count.or(frame.count).is_some() {
                return Err(Error::failed(format!(
                    "the claim is ambiguous: one class may count both under `{sized}` and under `{frame}`"
                )));
            }
        }
        Ok(())
    }

    /// Whether a key and a value, in any case of letters, are understood.
    pub(crate) fn is_header_line(key: &str, value: &str) -> bool {
        Stated::default().set(&key.to_lowercase(), value).is_ok()
    }

    /// The keys that it has, with their canonical values.
    pub(crate) fn keys(&self) -> Vec<(&'static str, String)> {
        let goes_without_saying = self.factors.is_some() && self.shapes == Shapes::any_cycles();
        let values = [
            Some(self.graph.to_string()),
            (!goes_without_saying).then(|| self.shapes.to_string()),
            self.factors.as_ref().map(Factors::to_string),
            self.group.as_ref().map(Group::to_string),
        ];
        KEYS.into_iter().zip(values).filter_map(|(key, value)| Some((key, value?))).collect()
    }

    /// As a canonical text has it. A claim that the first format can state names no format, since digests never change.
    pub(crate) fn header(&self) -> String {
        let has_brackets = self.shapes.has_pattern() && !self.shapes.is_lone_pattern();
        if has_brackets || self.shapes.need_marks() {
            format!("format: {}\n{self}", FORMATS[1])
        } else {
            self.to_string()
        }
    }

    pub(crate) fn to_json(&self) -> serde_json::Value {
        self.keys().into_iter().collect()
    }

    /// K(r,s,t) into cycles of one length.
    pub(crate) fn tripartite(triple: Triple, length: usize) -> Self {
        let parts = triple.sizes().map(u64::from).to_vec();
        let graph = Graph::simple(Family::Multipartite(parts));
        Self { graph, shapes: Shapes::cycles(length), factors: None, group: None }
    }

    /// The triple, if this is the claim of a certificate in the published format.
    pub(crate) fn five_cycle_triple(&self) -> Option<Triple> {
        let is_bare = self.factors.is_none() && self.group.is_none();
        if is_bare && self.shapes == Shapes::cycles(5) { self.graph.triple() } else { None }
    }

    /// In a few words, such as `K9 into factors 4,5`.
    pub(crate) fn name(&self) -> String {
        let parts = self.keys().into_iter().filter_map(|(key, value)| match key {
            "blocks" => Some(value),
            "factors" => Some(format!("factors {value}")),
            _ => None,
        });
        format!("{} into {}", self.graph.name(), parts.collect::<Vec<_>>().join(", in "))
    }

    /// Rewrites a block as the least of the ways to write it, if it has one of the shapes.
    pub(crate) fn make_least(&self, mark: Mark, vertices: &mut [u32]) {
        if let Some(form) = self.shapes.form(vertices.len(), mark) {
            form.make_least(vertices, self.graph.is_directed);
        }
    }

    /// Whether a class may have so many vertices.
    pub(crate) fn allows_class_of(&self, vertices: u64) -> bool {
        let mut types = self.factors.iter().flat_map(Factors::types);
        let lacks_hole = |hole: &std::ops::Range<u64>| vertices + hole.end - hole.start == self.graph.order();
        vertices == self.graph.order()
            || self.factors.as_ref().is_some_and(Factors::has_frame) && self.graph.frame_holes().iter().any(lacks_hole)
            || types.any(|claimed| claimed.sizes.iter().sum::<u64>() == vertices)
    }

    /// A name for its file, such as `k15-c3-mod-15.txt`.
    pub(crate) fn file_name(&self) -> String {
        if let Some(triple) = self.five_cycle_triple() {
            return triple.file_name();
        }
        let short = |(key, value): (&str, String)| match key {
            _ if value.len() <= 24 => value,
            "group" => key.to_owned(),
            _ => format!("{key} {}", &sha256(&value)[..8]),
        };
        let text = self.keys().into_iter().map(short).collect::<Vec<_>>().join(" ").to_lowercase();
        let text = if self.graph.excess > 0 { text.replacen('+', " plus ", 1) } else { text };
        let text = text.replace("k(", "k").replace("+i", " plus i").replace(',', "_").replace('^', "x");
        let text = text.replacen('*', if self.graph.is_directed { " directed" } else { "times" }, 1);
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        words.collect::<Vec<_>>().join("-") + ".txt"
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.keys().iter().try_for_each(|(key, value)| writeln!(f, "{key}: {value}"))
    }
}

/// As much of a claim as flags and header lines have given so far.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Stated {
    pub graph: Option<Graph>,
    pub shapes: Option<Shapes>,
    factors: Option<Factors>,
    group: Option<Group>,
    /// What was stated before `shapes` and `factors`. The claim must imply it, which only the whole claim can tell.
    earlier_shapes: Vec<Shapes>,
    earlier_factors: Vec<Factors>,
    /// On spellings that may not mean what their author thinks.
    pub notes: Vec<Problem>,
}

impl From<Claim> for Stated {
    fn from(claim: Claim) -> Self {
        let Claim { graph, shapes, factors, group } = claim;
        Self { graph: Some(graph), shapes: Some(shapes), factors, group, ..Self::default() }
    }
}

impl Stated {
    /// Takes one key. If it has that key already, the later value is kept, and must imply the earlier.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let plain = notation::without_markup(value);
        if key == "graph" && self.graph.is_none() {
            self.notes.extend(Graph::doubt(&plain).map(Problem::new));
        }
        match key {
            "graph" => agree(&mut self.graph, Graph::parse(&plain), Graph::is_same),
            "blocks" => Shapes::parse(&plain).map(|new| self.earlier_shapes.extend(self.shapes.replace(new))),
            "factors" => Factors::parse(&plain).map(|new| self.earlier_factors.extend(self.factors.replace(new))),
            "group" => agree(&mut self.group, Group::parse(&plain), Group::eq),
            "format" if FORMATS.contains(&plain.as_str()) => Ok(()),
            "format" => return Err(Error::other_format(excerpt(value), FORMATS.join(" or "))),
            _ => Err(Error::invalid("a claim has the keys graph, blocks, factors and group")),
        }
        .map_err(|error| error.about(&format!("{} `{}`", excerpt(key), excerpt(value))))
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it says no more than a file with no claim means.
    pub fn adds_nothing(&self) -> bool {
        self.is_empty() || *self == Self { shapes: Some(Shapes::cycles(5)), ..Self::default() }
    }

    pub fn claim(self) -> Result<Claim> {
        let lacks = |what: &str, example: &str| {
            Problem::new(format!("the claim does not say {what}; add a flag or a header line, as in {example}"))
        };
        let graph = self.graph.ok_or_else(|| lacks("which graph", "--graph K13 or `graph: K13`"))?;
        let shapes = self.shapes.or_else(|| self.factors.as_ref().map(|_| Shapes::any_cycles()));
        let shapes = shapes.ok_or_else(|| lacks("what the blocks are", "--blocks C3 or `blocks: C3`"))?;
        let claim = Claim::new(graph, shapes, self.factors, self.group)?;
        let with_shapes = self.earlier_shapes.into_iter().map(|shapes| Claim { shapes, ..claim.clone() });
        let with_factors = self.earlier_factors.into_iter().map(|own| Claim { factors: Some(own), ..claim.clone() });
        for earlier in with_shapes.chain(with_factors) {
            let earlier = Claim::new(earlier.graph, earlier.shapes, earlier.factors, None)?;
            if !claim.implies(&earlier) {
                return Err(Error::invalid(format!(
                    "the claim `{}` disagrees with `{}`, which a flag or an earlier line gives",
                    excerpt(&claim.name()),
                    excerpt(&earlier.name())
                )));
            }
        }
        Ok(claim)
    }

    /// The claim that it states. If it states only a part of one, the rest is that of `other`.
    pub fn claim_or(mut self, other: &Claim) -> Result<Claim> {
        if self.graph.is_none() || self.shapes.is_none() && self.factors.is_none() {
            self.graph.get_or_insert_with(|| other.graph.clone());
            self.shapes.get_or_insert_with(|| other.shapes.clone());
            self.factors = self.factors.or_else(|| other.factors.clone());
            self.group = self.group.or_else(|| other.group.clone());
        }
        self.claim()
    }
}

/// The later spelling is kept, since a header comes after the flags, and its blocks follow its numbering.
fn agree<T: fmt::Display>(known: &mut Option<T>, new: Result<T>, is_same: fn(&T, &T) -> bool) -> Result<()> {
    match (known.as_ref(), new?) {
        (Some(known), new) if !is_same(known, &new) => Err(Error::invalid(format!(
            "this disagrees with `{}`, which a flag or an earlier line gives",
            excerpt(&known.to_string())
        ))),
        (_, new) => {
            *known = Some(new);
            Ok(())
        }
    }
}
