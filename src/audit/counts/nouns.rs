//! What a number may count.

use crate::audit::paper::{Gap, Kind, Paper};
use crate::claim::{Graph, Part};
use crate::decomposition::Summary;

#[derive(Clone, Copy, PartialEq)]
pub enum Noun {
    Edges,
    Vertices,
    /// With the length of the cycles, if the word gives it.
    Blocks(Option<u64>),
    /// Base blocks or base classes.
    Base,
    Classes,
    /// The 5-cycles that meet this part once.
    Singletons(Part),
}

impl Noun {
    /// The noun that a token is.
    pub fn at(paper: &Paper, position: usize) -> Option<Self> {
        let before = position.wrapping_sub(1);
        let length =
            if paper.gap(position).has(Gap::LINK) { paper.number(before).or(numeral(paper, before)) } else { None };
        let noun = match paper.spelling(position).to_lowercase().as_str() {
            _ if paper.kind(position) != Kind::Word => return None,
            "edges" | "arcs" => return Some(Self::Edges),
            "vertices" | "points" => return Some(Self::Vertices),
            "triangles" => Self::Blocks(Some(3)),
            "pentagons" => Self::Blocks(Some(5)),
            "hexagons" => Self::Blocks(Some(6)),
            "cycles" => Self::Blocks(length),
            "blocks" | "triples" | "copies" | "paths" | "cliques" => Self::Blocks(None),
            "classes" | "factors" => Self::Classes,
            _ => return None,
        };
        let is_base = paper.is_word(if length.is_some() { before.wrapping_sub(1) } else { before }, "base starter");
        Some(if is_base { Self::Base } else { noun })
    }

    /// The noun that follows a number, after a few adjectives; or that of "the number of edges is".
    pub fn of_number(paper: &Paper, number: usize) -> Option<(usize, Self)> {
        let sentence = paper.sentence(number);
        let is_adjective = |at: usize| {
            paper.kind(at) == Kind::Word && !paper.is_word(at, "and or of in with to for")
                || paper.gap(at + 1).has(Gap::LINK)
        };
        for at in number + 1..sentence.end.min(number + 6) {
            if paper.gap(at).has(Gap::COMMA | Gap::CELL) {
                break;
            }
            // The "edge" of "edge-disjoint" is no noun.
            if let Some(noun) = Self::at(paper, at) {
                return Some((at, noun));
            } else if !is_adjective(at) {
                break;
            }
        }
        let is_stated = paper.is_word(number.wrapping_sub(1), "is") || paper.kind_before(number) == Kind::Name;
        let is_counted =
            |at: usize| at + 2 == number || (at.saturating_sub(4)..at).any(|word| paper.is_word(word, "number"));
        (sentence.start..number)
            .rev()
            .filter(|&at| is_stated && is_counted(at))
            .find_map(|at| Some((at, Self::at(paper, at)?)))
    }

    pub fn name(self) -> String {
        match self {
            Self::Edges => "edges".into(),
            Self::Vertices => "vertices".into(),
            Self::Blocks(Some(_)) => "cycles".into(),
            Self::Blocks(None) => "blocks".into(),
            Self::Base => "base blocks or classes".into(),
            Self::Classes => "classes".into(),
            Self::Singletons(part) => format!("cycles with their singleton in {part}"),
        }
    }

    /// How many there are, if the graph settles it.
    pub fn in_graph(self, graph: &Graph) -> Option<u64> {
        match self {
            Self::Edges => Some(graph.edges()),
            Self::Vertices => Some(graph.order()),
            Self::Blocks(Some(length @ 1..)) if graph.edges().is_multiple_of(length) => Some(graph.edges() / length),
            _ => None,
        }
    }

    pub fn in_decomposition(self, summary: &Summary) -> Option<u64> {
        let count = match self {
            Self::Edges | Self::Vertices => return self.in_graph(&summary.claim.graph),
            Self::Blocks(Some(length)) if summary.block_sizes.iter().ne(&[length as usize]) => return None,
            Self::Blocks(_) => summary.blocks,
            Self::Base => summary.listed,
            Self::Classes => summary.classes,
            Self::Singletons(_) => return None,
        };
        Some(count as u64)
    }
}

/// The value of a number from three to twenty that is written as a word.
pub fn numeral(paper: &Paper, at: usize) -> Option<u64> {
    const NUMERALS: &str = "three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen \
        seventeen eighteen nineteen twenty";
    NUMERALS.split(' ').position(|numeral| paper.is_word(at, numeral)).map(|position| position as u64 + 3)
}
