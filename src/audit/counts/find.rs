//! Marks each number that may be a claim about a graph, whatever its layout.

use std::ops::Range;

use super::StatedCount;
use super::nouns::{Noun, numeral};
use super::symbols;
use crate::audit::five::sizes::Sizes;
use crate::audit::paper::{Gap, Kind, Outline, Paper};
use crate::audit::runs::Runs;

const UNREAD: &str = "this looks like a claim, in a form that the audit does not read";
/// With one of these and a graph in a sentence, any number there may be a count.
const COUNTING: &str = "edges cycles pentagons copies size";

/// `is_settled` says of each token whether it has been checked, or is a member of some list.
pub fn find(paper: &Paper, outline: &Outline, runs: &Runs, is_settled: &[bool]) -> Vec<StatedCount> {
    let mut is_in_run = vec![false; paper.tokens.len()];
    for span in &runs.spans {
        let row = paper.sentence(span.start).start;
        is_in_run[row..span.end].fill(true);
    }
    let mut counts = Vec::new();
    let mut is_table_of_graphs = false;
    let mut start = 0;
    while start < paper.tokens.len() {
        let sentence = start..paper.sentence(start).end.min(paper.tokens.len());
        let has = |is_wanted: &dyn Fn(usize) -> bool| sentence.clone().any(is_wanted);
        if paper.gap(start).has(Gap::FRAME) || start == 0 {
            is_table_of_graphs = speaks_of_graphs(paper, start);
        }
        let context = Context {
            is_row: (start..=sentence.end).any(|at| paper.gap(at).has(Gap::CELL)),
            has_graph: has(&|at| paper.kind(at) == Kind::Graph),
            is_counting: has(&|at| paper.is_word(at, COUNTING) || is_count_symbol(paper, at)),
            is_table_of_graphs,
            sentence: sentence.clone(),
            heading: outline.section(start).graph,
        };
        for at in sentence.clone().filter(|&at| !is_settled[at] && !runs.is_in_block[at]) {
            if context.marks(paper, at, is_in_run[at]) {
                counts.push(context.count(paper, outline, at));
            }
        }
        start = sentence.end;
    }
    counts
}

/// Whether the table that begins here has a graph or a count's name in some cell.
fn speaks_of_graphs(paper: &Paper, start: usize) -> bool {
    let table = (start..paper.tokens.len()).take_while(|&at| at == start || !paper.gap(at).has(Gap::FRAME));
    let mut in_cells =
        table.filter(|&at| (at.saturating_sub(2).max(start)..at + 3).any(|near| paper.gap(near).has(Gap::CELL)));
    in_cells.any(|at| paper.kind(at) == Kind::Graph || paper.is_word(at, COUNTING) || is_count_symbol(paper, at))
}

/// `|E|` or `x_A`.
fn is_count_symbol(paper: &Paper, at: usize) -> bool {
    paper.spelling(at) == "E" && paper.gap(at).has(Gap::SEMICOLON)
        || ["x_A", "x_B", "x_C"].contains(&paper.spelling(at))
}

fn value(paper: &Paper, at: usize) -> Option<u64> {
    match paper.kind(at) {
        Kind::Number => paper.number(at),
        // As in `19^*`, with a footnote's mark.
        Kind::Label => paper.spelling(at).split_once('^')?.0.parse().ok(),
        Kind::Word => numeral(paper, at).filter(|&value| {
            value != 5 && Noun::of_number(paper, at).is_some_and(|(noun, _)| (at + 1..at + 3).contains(&noun))
        }),
        _ => None,
    }
}

/// What is known of a sentence, or of a table's row.
struct Context {
    sentence: Range<usize>,
    is_row: bool,
    has_graph: bool,
    is_counting: bool,
    is_table_of_graphs: bool,
    /// The graph of the heading above.
    heading: Option<usize>,
}

impl Context {
    fn marks(&self, paper: &Paper, at: usize, is_in_run: bool) -> bool {
        match paper.kind(at) {
            Kind::Digest => true,
            Kind::Number if symbols::stated(paper, at).is_some() => true,
            Kind::Macro if self.is_row => self.has_graph && paper.gap(at).has(Gap::CELL),
            // Commands before the graph and the word, such as those of a preamble, only set the sentence up.
            Kind::Macro => {
                let is_under_way =
                    (self.sentence.start..at).any(|own| paper.kind(own) == Kind::Graph || paper.is_word(own, COUNTING));
                self.has_graph
                    && (self.is_counting && is_under_way
                        || (at..at + 6).any(|own| own < self.sentence.end && Noun::at(paper, own).is_some()))
            }
            _ => value(paper, at).is_some_and(|value| {
                let is_in_table = self.is_row && self.is_table_of_graphs && (self.has_graph || !is_in_run);
                !is_term(paper, at) && (is_in_table && is_in_short_cell(paper, at) || self.is_count(paper, at, value))
            }),
        }
    }

    fn is_count(&self, paper: &Paper, at: usize, value: u64) -> bool {
        let before = at.wrapping_sub(1);
        let noun = Noun::of_number(paper, at);
        let is_assigned = paper.kind(before) == Kind::Name
            && (is_count_symbol(paper, before.wrapping_sub(1)) || paper.is_word(before.wrapping_sub(1), COUNTING));
        let is_said_of_graph = paper.is_word(before, "has have into contains") && noun.is_some();
        if !self.has_graph {
            let has_other_name = (self.sentence.start..at).any(|own| is_other_graph(paper, own));
            return value > 2
                && (is_assigned || self.heading.is_some() && noun.is_some() || has_other_name && is_said_of_graph);
        }
        let follows_graph =
            (self.sentence.start..at).rev().find(|&own| !matches!(paper.kind(own), Kind::Name | Kind::Number));
        let has_plural = (at + 1..self.sentence.end.min(at + 3))
            .take_while(|&own| paper.kind(own) == Kind::Word && !paper.gap(own).has(Gap::COMMA))
            .any(|own| paper.spelling(own).len() > 4 && paper.spelling(own).ends_with('s'));
        // Every 5-cycle has five edges, and one or two of anything is seldom a total.
        is_said_of_graph
            || follows_graph.is_some_and(|own| paper.kind(own) == Kind::Graph)
            || value > 2 && (is_assigned || noun.is_some() || has_plural || self.is_counting && value != 5)
    }

    fn count(&self, paper: &Paper, outline: &Outline, at: usize) -> StatedCount {
        let text = format!("{}{}", if paper.kind(at) == Kind::Macro { "\\" } else { "" }, paper.spelling(at));
        let mut count = StatedCount::in_doubt(paper.tokens[at].place, &text, UNREAD.to_owned());
        let by_formula = symbols::stated(paper, at).map(|noun| (at, noun));
        let Some(value) = value(paper, at) else { return count };
        let Some((noun_at, mut noun)) = by_formula.or_else(|| Noun::of_number(paper, at)) else { return count };
        count.said = Some((value, noun));

        let graphs: Vec<usize> = self.sentence.clone().filter(|&own| paper.kind(own) == Kind::Graph).collect();
        let earlier = graphs.iter().copied().rfind(|&own| own < at);
        let later = graphs.iter().copied().find(|&own| own > at);
        let is_of_next = paper.is_word(noun_at + 1, "of in") && !paper.is_word(noun_at, "copies");
        let is_of_singletons = matches!(noun, Noun::Singletons(_));
        // Only 5-cycles have singletons, so no other word can make them something else.
        let is_plain = is_of_singletons || paper.is_plainly_said(at);
        let in_section = if is_of_singletons { outline.mentions(at).next().or(self.heading) } else { self.heading };
        let named = if is_of_next { later.or(earlier) } else { earlier.or(later) };
        let Some(subject) = (if is_plain { named.or(in_section) } else { named }) else { return count };
        if !paper.is_whole_graph(subject) {
            return count;
        }
        let Some(graph) = paper.graph(subject) else { return count };

        let sizes = Sizes::at(paper, subject);
        let has_five_cycles = outline.has_five_cycles && !outline.section(at).has_other_blocks;
        if sizes.is_some() && has_five_cycles && noun == Noun::Blocks(None) && paper.is_word(noun_at, "cycles") {
            noun = Noun::Blocks(Some(5));
        }
        count.actual = match noun {
            Noun::Singletons(part) => sizes.and_then(Sizes::singleton_counts).map(|counts| counts[part as usize]),
            _ => noun.in_graph(&graph),
        };
        let is_subject = |own: usize| paper.spelling(own) == paper.spelling(subject);
        let is_only_graph = graphs.iter().all(|&own| is_subject(own))
            && (named.is_some() || is_of_singletons || outline.mentions(at).all(is_subject));
        let says_so = if sizes.is_some() && (noun == Noun::Edges || noun == Noun::Blocks(Some(5)) || is_of_singletons) {
            by_formula.is_some() || is_total(paper, at, noun_at)
        } else {
            matches!(noun, Noun::Edges | Noun::Vertices)
                && subject + 2 == at
                && paper.is_word(subject + 1, "has")
                && noun_at == at + 1
                && paper.kind(noun_at + 1) == Kind::Stop
        };
        // Papers differ on what `3K_8-I` is, on the edges of a digraph, and on whether `2K_3` is two triangles.
        count.is_exact = is_plain && is_only_graph && says_so && graph.copies == 1 && !graph.is_directed;
        if let Some(actual) = count.actual {
            count.doubt = format!("it is not clear what this counts; {} has {actual} {}", graph.name(), noun.name());
        }
        count.said = Some((value, noun));
        count.graph = Some(graph);
        count
    }
}

/// As in "has 55 edges", "the 11 cycles of K" or "edges: 55", with nothing after it that could narrow it.
fn is_total(paper: &Paper, at: usize, noun_at: usize) -> bool {
    if noun_at < at {
        return noun_at + 2 == at && paper.kind_before(at) == Kind::Name;
    }
    let is_announced =
        paper.is_word(at.wrapping_sub(1), "has have contains into the all its these exactly following and");
    let is_next = noun_at == at + 1 || noun_at == at + 2 && paper.gap(noun_at).has(Gap::LINK);
    let after = noun_at + 1;
    let object = if paper.is_word(after + 1, "the this") { after + 2 } else { after + 1 };
    let is_of_all = paper.is_word(after, "of in")
        && (paper.is_word(object, "total order decomposition certificate")
            || paper.kind(object) == Kind::Graph && paper.kind(object + 1) != Kind::Word);
    let ends = matches!(paper.kind(after), Kind::Stop | Kind::Name | Kind::Number)
        || paper.begins_sentence(after)
        || paper.is_word(after, "and") && paper.kind(after + 1) == Kind::Number;
    is_announced && is_next && (ends || is_of_all)
}

/// As `Q_4`, `C_{15}` or "the Petersen graph".
fn is_other_graph(paper: &Paper, at: usize) -> bool {
    let is_symbol = paper.kind(at) == Kind::Label && paper.spelling(at).contains('_');
    let is_name = paper.is_word(at + 1, "graph") && !paper.begins_sentence(at);
    paper.spelling(at).starts_with(char::is_uppercase) && (is_symbol || is_name)
}

/// Whether a number is part of a formula, a range, a name or a word such as "5-cycle".
fn is_term(paper: &Paper, at: usize) -> bool {
    let is_close = |at: usize| !paper.gap(at).has(Gap::COMMA | Gap::CELL);
    let is_operator = |own: usize| matches!(paper.kind(own), Kind::Operator | Kind::In | Kind::NotIn);
    let is_linked = |at: usize| paper.gap(at).has(Gap::LINK) && is_close(at);
    // The members of a family are counted in a row with its graph.
    let is_named =
        paper.is_naming(at.wrapping_sub(1)) || paper.is_word(at.wrapping_sub(1), "found counting refuted open");
    let is_in_brackets = paper.kind_before(at) == Kind::Open && paper.kind(at + 1) == Kind::Close;
    is_operator(at.wrapping_sub(1)) && is_close(at)
        || is_operator(at + 1) && is_close(at + 1)
        || is_linked(at) && paper.kind_before(at) == Kind::Number
        || is_linked(at + 1)
        || is_in_brackets && !paper.gap(at - 1).has(Gap::CELL)
        || is_close(at)
            && is_named
            && Noun::of_number(paper, at).is_none_or(|(noun, _)| noun > at + 1 || paper.is_modulus(at))
        || paper.kind(at + 1) == Kind::Stop
            && paper.gap(at).has(Gap::ROW)
            && paper.gap(at).has(Gap::ITEM | Gap::PARAGRAPH)
}

/// A cell with a sentence in it is prose.
fn is_in_short_cell(paper: &Paper, at: usize) -> bool {
    let is_border = |at: usize| paper.gap(at).has(Gap::CELL | Gap::ITEM | Gap::FRAME);
    (0..4).any(|back| is_border(at.saturating_sub(back))) && (1..5).any(|ahead| is_border(at + ahead))
}
