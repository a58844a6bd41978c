//! One certificate as an appendix or a page prints it, in the words of the field. The audit reads these words back.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::claim_notation;
use super::names::{BlockGraph, with_counts};
use super::notation::{self, and};
use crate::check::{Blocks, Checked, develop};
use crate::claim::{Claim, Family, Form, Generator, Label, Mark, Shape, spell_moduli};

/// How the sentences begin that the audit looks for.
pub const OPENING: &str = "A decomposition of";
pub const VERTICES: &str = "Vertex set";
pub const DEFINITION: &str = "The copy";
pub const CONVENTION: &str = "Each base block or base class below stands for its distinct images under the group \
    that the maps generate. A map fixes every point that it does not name, and a label $x_{y}$ is the pair $(x,y)$.";
const MARKS: &str = "A name in brackets says which graph a block is.";

#[derive(Clone, Copy, PartialEq)]
pub enum Numbering {
    /// As in `B_1 = (0,1,3)`, for a matrix or a page to refer to.
    Numbered,
    Unnumbered,
}

/// All in LaTeX.
#[derive(Serialize)]
pub struct Entry {
    /// The graph and the blocks, as in `$K_{7}$ into $K_{3}$`.
    pub heading: String,
    /// The factors, the vertices and the maps. It ends with its only colon.
    pub introduction: String,
    /// A block or a class each, with its punctuation.
    pub items: Vec<String>,
    pub has_classes: bool,
}

/// "The copy $(v_1,v_2,v_3)$ of $H$ has the edges ...".
pub fn definition(name: &str, shape: &Shape) -> String {
    let [before, after] = round_the_name(shape);
    format!("{before}${name}${after}")
}

/// The words of a definition before the graph's name, and after it.
pub fn round_the_name(shape: &Shape) -> [String; 2] {
    let Form::Pattern(pattern) = &shape.form else { return Default::default() };
    let positions: Vec<String> = (1..=pattern.size()).map(|position| format!("v_{{{position}}}")).collect();
    let edge = |&(i, j, is_arc): &(usize, usize, bool)| {
        format!("${}{}{}$", positions[i], if is_arc { "\\to " } else { "" }, positions[j])
    };
    let mut edges = pattern.edges().to_vec();
    edges.sort_unstable();
    let edges = and(&edges.iter().map(edge).collect::<Vec<_>>());
    [format!("{DEFINITION} $({})$ of ", notation::commas(&positions)), format!(" has the edges {edges}.")]
}

impl Entry {
    /// `listed` are the blocks to print. `graphs` has a name for each shape, with the spelling that its definition has.
    pub fn of(design: &Checked, listed: &Blocks, graphs: &[BlockGraph], numbering: Numbering) -> Self {
        let claim = design.claim();
        let heading =
            format!("${}$ into ${}$", claim_notation::graph(&claim.graph), with_counts(&claim.shapes, graphs));
        let mut sentences = vec![format!("{VERTICES} ${}${}.", vertex_set(design), structure(design))];
        for (shape, graph) in claim.shapes.all().iter().zip(graphs) {
            if shape.form != graph.shape.form {
                sentences.push(definition(&graph.name, shape).replacen("The", "Here the", 1));
            }
        }
        if claim.shapes.need_marks() {
            sentences.push(MARKS.to_owned());
        }
        sentences.extend(notation::leftover(design));
        sentences.push(lead(claim, listed.units().nth(1).is_some()));
        let items = items(design, listed, graphs, numbering);
        Self { heading, introduction: sentences.join(" "), items, has_classes: claim.factors.is_some() }
    }
}

/// Whether two claims differ at most in what an entry does not show, such as how the maps are parted.
pub fn prints_alike(one: &Claim, other: &Claim) -> bool {
    let forms = |claim: &Claim| claim.shapes.all().iter().map(Shape::to_string).collect::<BTreeSet<_>>();
    one.graph.is_same(&other.graph) && forms(one) == forms(other) && lead(one, false) == lead(other, false)
}

fn items(design: &Checked, listed: &Blocks, graphs: &[BlockGraph], numbering: Numbering) -> Vec<String> {
    let claim = design.claim();
    let labels = design.labels().iter().map(notation::label).collect::<Vec<_>>();
    let orbits = claim.group.as_ref().and_then(|_| develop::develop(claim, &design.permutations(), listed).ok());
    let lengths = orbits.map(|orbits| orbits.orbit_lengths).unwrap_or_default();
    let longest = design.group_order().or(lengths.iter().copied().max());
    let count = listed.units().count();
    let mut items = Vec::new();
    for (position, unit) in listed.units().enumerate() {
        let mut blocks = Vec::new();
        for block in listed.within(unit) {
            let vertices = notation::block(claim, &labels, block);
            blocks.push(match block.shape(claim) {
                Some(shape) if block.mark != Mark::NONE => format!("${vertices}$~[${}$]", graphs[shape].name),
                _ => format!("${vertices}$"),
            });
        }
        let mut item = blocks.join(", ");
        if numbering == Numbering::Numbered {
            item.insert_str(1, &format!("{}_{{{}}}=", if claim.factors.is_some() { 'F' } else { 'B' }, position + 1));
        }
        if let Some(length) = lengths.get(position).filter(|&&length| Some(length) != longest) {
            item += &format!(" [orbit~{length}]");
        }
        item.push(if position + 1 == count {
            '.'
        } else if claim.factors.is_some() {
            ';'
        } else {
            ','
        });
        items.push(item);
    }
    items
}

/// With products of rings by their usual names.
fn vertex_set(design: &Checked) -> String {
    let labels = design.labels();
    let group = design.claim().group.as_ref();
    let moduli = group.map(|group| group.moduli()).unwrap_or_default();
    let places =
        |label: &Label| label.to_string().split('_').map(|word| word.parse().ok()).collect::<Option<Vec<u64>>>();
    let tuples: Vec<Vec<u64>> = labels.iter().filter_map(places).filter(|tuple| tuple.len() > 1).collect();
    let Some(width) = tuples.first().map(Vec::len).filter(|&width| tuples.iter().all(|tuple| tuple.len() == width))
    else {
        return notation::vertex_set(labels, group);
    };
    let mut factors = Vec::new();
    let mut size = 1;
    for place in 0..width {
        let values: Vec<Label> =
            BTreeSet::from_iter(tuples.iter().map(|tuple| tuple[place])).into_iter().map(Label::number).collect();
        let count = values.len() as u64;
        size *= values.len();
        factors.push(match moduli.get(place) {
            Some(&modulus) if modulus == Some(count) && values.last() == Some(&Label::number(count - 1)) => {
                format!("\\mathbb{{Z}}_{{{count}}}")
            }
            _ => notation::set(&values.iter().collect::<Vec<_>>()),
        });
    }
    let others: Vec<Label> =
        labels.iter().filter(|label| places(label).is_none_or(|tuple| tuple.len() < 2)).cloned().collect();
    match factors.join("\\times ") {
        _ if size != tuples.len() => notation::vertex_set(labels, group),
        product if others.is_empty() => product,
        product => format!("({product})\\cup {}", notation::vertex_set(&others, None)),
    }
}

/// The parts, the hole, the matching or the edges.
fn structure(design: &Checked) -> String {
    let graph = &design.claim().graph;
    let labels = design.labels();
    let keeps_singles =
        matches!(graph.family, Family::Multipartite(_) | Family::MultipartiteWithHole(_) | Family::BlownCycle { .. });
    let mut parts = design.parts();
    parts.retain(|part| part.len() > 1 || keeps_singles);
    let parts: Vec<Vec<&Label>> =
        parts.iter().map(|part| part.iter().map(|&vertex| &labels[vertex as usize]).collect()).collect();
    let spell =
        |parts: &[Vec<&Label>]| parts.iter().map(|part| format!("${}$", notation::set(part))).collect::<Vec<_>>();
    let described = || {
        let (finite, others): (Vec<_>, Vec<_>) =
            parts.iter().cloned().partition(|part| part.iter().all(|label| !label.is_infinite()));
        match rule(&finite) {
            Some(rule) if others.is_empty() => rule,
            Some(rule) => format!("{} and, among the other vertices, {rule}", spell(&others).join(", ")),
            None => and(&spell(&parts)),
        }
    };
    match &graph.family {
        Family::Multipartite(_) => format!("; the parts are {}", described()),
        Family::MultipartiteWithHole(_) => {
            let host = graph.host();
            let places = labels.iter().zip(design.places());
            let hole: Vec<&Label> =
                places.filter(|&(_, &place)| host.is_in_hole[place as usize]).map(|(label, _)| label).collect();
            format!("; the parts are {}; the hole is ${}$", described(), notation::set(&hole))
        }
        Family::BlownCycle { .. } => format!("; the parts round the cycle are {}", and(&spell(&parts))),
        Family::LessMatching(_) | Family::PlusMatching(_) => format!("; the edges of $I$ are {}", described()),
        Family::Hole { hole: 2.., .. } => format!("; the hole is {}", and(&spell(&parts))),
        Family::Listed { labels, edges } => {
            let (open, close) = if graph.is_directed { ("(", ")") } else { ("\\{", "\\}") };
            let end = |place: u32| notation::label(&labels[place as usize]);
            let each = edges
                .iter()
                .flat_map(|(&(p, q), &count)| vec![format!("${open}{},{}{close}$", end(p), end(q)); count as usize]);
            format!("; $G$ has the {}s {}", graph.edge_noun(), and(&each.collect::<Vec<_>>()))
        }
        _ => String::new(),
    }
}

/// A rule that gives just these sets, if they are more than two and there is a plain one.
fn rule(parts: &[Vec<&Label>]) -> Option<String> {
    let count = parts.len() as u64;
    let tells_apart = |key: &dyn Fn(&Label) -> Option<String>| {
        let keys: BTreeSet<_> = parts.iter().map(|part| key(part[0])).collect();
        count > 2
            && keys.len() == parts.len()
            && parts.iter().all(|part| part.iter().all(|label| key(label).is_some_and(|own| Some(own) == key(part[0]))))
    };
    let pair = |label: &Label| label.to_string().split_once('_').map(|(x, y)| (x.to_owned(), y.to_owned()));
    if tells_apart(&|label| Some((label.as_number()? % count).to_string())) {
        Some(format!("the residue classes modulo~{count}"))
    } else if tells_apart(&|label| Some(pair(label)?.0)) {
        Some("the sets of vertices $x_{y}$ with the same $x$".to_owned())
    } else if tells_apart(&|label| Some(pair(label)?.1)) {
        Some("the sets of vertices $x_{y}$ with the same $y$".to_owned())
    } else if tells_apart(&|label| Some((pair(label)?.0.parse::<u64>().ok()? % count).to_string())) {
        Some(format!("the sets of vertices $x_{{y}}$ with the same $x$ modulo~{count}"))
    } else {
        None
    }
}

/// "Base factors of type $[3^5]$ under $x\mapsto x+1$ (mod 7):".
fn lead(claim: &Claim, has_several: bool) -> String {
    let types = claim.factors.as_ref().map(|factors| factors.types());
    let spans = |sizes: &[u64]| sizes.iter().sum::<u64>() == claim.graph.order();
    let noun = match types {
        None => "block",
        Some(types) if types.iter().all(|claimed| spans(&claimed.sizes)) => "factor",
        Some(_) => "class",
    };
    let plural = if !has_several {
        ""
    } else if noun == "class" {
        "es"
    } else {
        "s"
    };
    let mut lead = if claim.group.is_some() { format!("Base {noun}{plural}") } else { format!("The {noun}{plural}") };
    if let Some(types @ [_, ..]) = types {
        let times = |count: Option<u64>| count.map_or(String::new(), |count| format!("{count}\\times "));
        let each =
            types.iter().map(|claimed| format!("${}{}$", times(claimed.count), claim_notation::factor_type(claimed)));
        lead += &format!(" of type {}", each.collect::<Vec<_>>().join(" and "));
    }
    if let Some(group) = &claim.group {
        lead += &format!(" under {}", group.generators().iter().flat_map(maps).collect::<Vec<_>>().join(" and "));
    }
    lead + ":"
}

fn maps(generator: &Generator) -> Vec<String> {
    let map = |from: &str, to: &str, moduli: &[Option<u64>]| {
        format!("${from}\\mapsto {to}$ (mod~${}$)", spell_moduli(moduli))
    };
    match generator {
        Generator::Add { step, modulus } => vec![map("x", &format!("x+{step}"), &[Some(*modulus)])],
        Generator::Multiply { factor, modulus } => vec![map("x", &format!("{factor}x"), &[Some(*modulus)])],
        Generator::Tuple(moduli) => {
            let names: Vec<String> = "xyzuvw".chars().chain('a'..='t').take(moduli.len()).map(String::from).collect();
            let shift = |place: usize| {
                let mut images = names.clone();
                let mut own = vec![None; moduli.len()];
                *images.get_mut(place)? += "+1";
                own[place] = Some(moduli[place]?);
                Some(map(&format!("({})", names.join(",")), &format!("({})", images.join(",")), &own))
            };
            (0..moduli.len()).filter_map(shift).collect()
        }
        Generator::Linear(linear) => {
            let [from, to] = linear.sides();
            vec![map(&from, &to, &linear.moduli)]
        }
        Generator::Permutation(images) => vec![format!("${}$", permutation(images))],
        Generator::With(first, images) => vec![format!("{} with ${}$", maps(first).concat(), permutation(images))],
    }
}

/// A long run is cut short. It has commas, which a PDF keeps and a thin space does not.
fn permutation(images: &BTreeMap<Label, Label>) -> String {
    let follows = |a: &Label, b: &Label| a.distance_to(b).is_some_and(|(_, distance)| distance == 1);
    let mut cycles = Vec::new();
    for cycle in Generator::cycles(images) {
        let mut words = Vec::new();
        for run in cycle.chunk_by(|a, b| follows(a, b)) {
            match run {
                [first, second, _, _, .., last] if second.distance_to(last).is_some() => {
                    let [first, second, last] = [first, second, last].map(|own| notation::label(own));
                    words.extend([first, second, "\\ldots".to_owned(), last]);
                }
                _ => words.extend(run.iter().map(|member| notation::label(member))),
            }
        }
        cycles.push(format!("({})", words.join(",\\allowbreak ")));
    }
    cycles.join("\\allowbreak ")
}
