//! What a passage is about: the graph of its heading, the graphs named before it, and the kind of its blocks.

use super::{Gap, Kind, Paper};

/// How far back in a section a graph is looked for.
const MENTIONS_CONSIDERED: usize = 20;
const LEVELS: [&str; 5] = ["chapter", "section", "subsection", "subsubsection", "paragraph"];

#[derive(Default)]
pub struct Section {
    pub start: usize,
    /// The one graph that its heading, or one above it, names.
    pub graph: Option<usize>,
    /// Then a count that is wrong for 5-cycles may be right.
    pub has_other_blocks: bool,
    /// Then a list that is too short for its graph may be right.
    pub has_base_blocks: bool,
}

/// All its numbers are positions of tokens.
pub struct Outline {
    sections: Vec<Section>,
    /// The graphs named outside tables.
    mentions: Vec<usize>,
    /// Whether anything shows that the paper's cycles have five vertices.
    pub has_five_cycles: bool,
}

/// The 7 of "7-cycles".
fn cycle_length(paper: &Paper, at: usize) -> Option<&str> {
    (paper.gap(at + 1).has(Gap::LINK) && paper.is_word(at + 1, "cycle cycles")).then(|| paper.spelling(at))
}

fn names_other_blocks(paper: &Paper, at: usize) -> bool {
    let is_block = paper.is_word(at.wrapping_sub(1), "into of") && !paper.kind(at + 1).is_label();
    let symbol = if is_block { paper.spelling(at).strip_prefix("C_") } else { None };
    let length = cycle_length(paper, at).or(symbol).and_then(|length| length.parse::<u64>().ok());
    length.is_some_and(|length| length > 2 && length != 5)
        || paper.is_word(at, "triangles hexagons paths stars trees factors")
}

impl Outline {
    pub fn new(paper: &Paper) -> Self {
        let mut outline = Self { sections: vec![Section::default()], mentions: Vec::new(), has_five_cycles: false };
        let mut by_level = [None; LEVELS.len()];
        for at in 0..paper.tokens.len() {
            if paper.kind(at) == Kind::Heading {
                let heading = (at + 1..).take_while(|&own| !matches!(paper.kind(own), Kind::Break | Kind::Heading));
                let mut graphs = heading.filter(|&own| paper.kind(own) == Kind::Graph);
                let level = LEVELS.iter().position(|level| *level == paper.spelling(at)).unwrap_or(1);
                by_level[level..].fill(None);
                by_level[level] =
                    graphs.next().filter(|&first| graphs.all(|other| paper.spelling(other) == paper.spelling(first)));
                let graph = by_level.iter().rev().find_map(|&graph| graph);
                outline.sections.push(Section { start: at, graph, ..Section::default() });
            } else if paper.kind(at) == Kind::Graph && !paper.gap(at + 1).has(Gap::CELL) {
                outline.mentions.push(at);
            }
            let section = outline.sections.last_mut().expect("the paper begins with a section");
            section.has_other_blocks |= names_other_blocks(paper, at);
            section.has_base_blocks |=
                paper.is_word(at, "base starter starters orbit orbits develop developed developing mod modulo");
            outline.has_five_cycles |= matches!(cycle_length(paper, at), Some("5" | "five"))
                || ["C_5", "x_A", "x_a", "xA", "pentagon", "pentagons", "singleton", "singletons"]
                    .contains(&paper.spelling(at));
        }
        outline
    }

    pub fn section(&self, at: usize) -> &Section {
        &self.sections[self.sections.partition_point(|section| section.start <= at) - 1]
    }

    /// The graphs named earlier in the section, latest first.
    pub fn mentions(&self, at: usize) -> impl Iterator<Item = usize> {
        let start = self.section(at).start;
        let earlier = &self.mentions[..self.mentions.partition_point(|&mention| mention < at)];
        earlier.iter().rev().take(MENTIONS_CONSIDERED).copied().take_while(move |&mention| mention >= start)
    }
}
