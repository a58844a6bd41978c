//! What a family is about, in a journal's words: its graph, the values of its variables, and what the graph has.

use crate::claim::family::{Progression, Range};
use crate::claim::formula::{GraphKind, Polynomial, Power, ShapeFormula, TypeFormula, Values};
use crate::claim::{ClaimFamily, Family, Form};
use crate::project::Accounted;
use crate::render::design::claim_notation::{polynomial, powers, shape_formula, variable, whole_graph};
use crate::render::design::names::stand_in;
use crate::render::design::notation::{self, and, commas};

/// All in LaTeX.
pub struct Subject {
    /// Sentences that say what `G` or `H` is, where nothing else does.
    pub definitions: Vec<String>,
    pub graph: String,
    /// What may follow "into".
    pub blocks: String,
    /// What may follow "has a", as "resolvable decomposition into copies of $K_{3}$".
    pub object: String,
    /// What may follow "for". It is empty if there is one member and no variable.
    pub range: String,
}

impl Subject {
    /// `names` has the paper's name, if there is one, for each block that is given by its edges.
    pub fn of(accounted: &Accounted, names: &[Option<String>]) -> Self {
        let family = &accounted.family;
        let order = family.graph.order();
        let types_of_members = accounted.members.iter().flat_map(|(member, _)| {
            let types = member.claim.factors.iter().flat_map(|factors| factors.types());
            types.map(|claimed| claimed.spans(member.claim.graph.order()))
        });
        let all_span = types_of_members.into_iter().all(|spans| spans);
        let spans = |claimed: &TypeFormula| {
            !claimed.is_frame && (all_span || claimed.sizes.is_empty() || Power::sum(&claimed.sizes) == order)
        };
        let has_two_factors = family.graph.excess.is_none()
            && matches!(family.shapes[..], [ShapeFormula { size: None, count: None, .. }])
            && family.factors.as_ref().is_some_and(|types| types.iter().all(spans));
        let noun = |claimed: &TypeFormula| match (claimed.is_frame, spans(claimed)) {
            _ if has_two_factors => "factor",
            (true, _) => "holey parallel class",
            (false, true) => "parallel class",
            (false, false) => "partial parallel class",
        };

        let copies = copies(family, names);
        let class = if has_two_factors { "factor" } else { "parallel class" };
        let classes = family.factors.as_ref().map(|types| match &types[..] {
            [] if family.wording.has_each() => format!("{} of type $F$", plural(class)),
            [] => plural(class),
            _ => and(&types.iter().map(|claimed| classes(claimed, noun(claimed))).collect::<Vec<_>>()),
        });
        let is_any = family.factors == Some(Vec::new()) && !family.wording.has_each();
        let object = match &classes {
            Some(classes) if has_two_factors => {
                let directed = if family.graph.is_directed { "directed " } else { "" };
                let with = if is_any { String::new() } else { format!(" into {classes}") };
                format!("{directed}$2$-factorization{with}")
            }
            Some(_) if is_any => format!("resolvable {}", decomposition(family, &copies)),
            Some(classes) => decomposition(family, &format!("{copies} that can be arranged in {classes}")),
            None => decomposition(family, &copies),
        };

        let mut ranges: Vec<String> =
            family.variables.iter().zip(&family.ranges).map(|(name, own)| range(&variable(name), own)).collect();
        if accounted.induction.is_some() {
            ranges = vec![format!("${}\\ge {}$", variable(&family.variables[0]), accounted.members[0].0.values[0])];
        }
        if family.wording.has_each() {
            ranges.push(format!("every type $F$ of {}", if has_two_factors { "$2$-factor" } else { class }));
        }
        let arranged = classes.map_or(String::new(), |classes| format!(", in {classes}"));
        Self {
            definitions: definitions(family, names),
            graph: format!("${}$", whole_graph(&family.graph)),
            blocks: format!("{copies}{arranged}{}", leftover(family).map_or(String::new(), |own| format!(", {own}"))),
            object,
            range: and(&ranges),
        }
    }
}

fn plural(noun: &str) -> String {
    match noun.strip_suffix('y') {
        Some(stem) => format!("{stem}ies"),
        None if noun.ends_with('s') => format!("{noun}es"),
        None => format!("{noun}s"),
    }
}

/// "one copy", "$a+1$ copies", or with no count "copies".
fn counted(count: Option<&Polynomial>, noun: &str) -> String {
    match count {
        Some(count) if count.is(1) => format!("one {noun}"),
        Some(count) => format!("${}$ {}", polynomial(count), plural(noun)),
        None => plural(noun),
    }
}

pub fn pattern_name(names: &[Option<String>], position: usize) -> String {
    names.get(position).cloned().flatten().unwrap_or_else(|| stand_in(position))
}

fn copies(family: &ClaimFamily, names: &[Option<String>]) -> String {
    let mut phrases = Vec::new();
    let mut last_words = String::new();
    let mut patterns = 0..;
    for shape in &family.shapes {
        let runs_one_way = family.graph.is_directed && matches!(shape.form, Form::Cycle | Form::Path);
        let directed = if runs_one_way { "directed " } else { "" };
        if shape.size.is_none() {
            phrases.push(counted(shape.count.as_ref(), &format!("{directed}cycle")));
            continue;
        }
        let name = match shape.form {
            Form::Pattern(_) => pattern_name(names, patterns.next().unwrap_or_default()),
            _ => shape_formula(shape),
        };
        let words = counted(shape.count.as_ref(), &format!("{directed}copy"));
        if shape.count.is_none() && words == last_words {
            phrases.push(format!("${name}$"));
        } else {
            phrases.push(format!("{words} of ${name}$"));
        }
        last_words = words;
    }
    and(&phrases)
}

fn classes(claimed: &TypeFormula, noun: &str) -> String {
    let classes = counted(claimed.count.as_ref(), noun);
    if claimed.sizes.is_empty() { classes } else { format!("{classes} of type $[{}]$", powers(&claimed.sizes)) }
}

fn decomposition(family: &ClaimFamily, blocks: &str) -> String {
    match family.graph.excess.as_ref().zip(leftover(family)) {
        Some((excess, leftover)) if excess.is_packing => format!("packing, {leftover}, by {blocks}"),
        Some((_, leftover)) => format!("covering, {leftover}, by {blocks}"),
        None => format!("decomposition into {blocks}"),
    }
}

fn leftover(family: &ClaimFamily) -> Option<String> {
    let excess = family.graph.excess.as_ref()?;
    let edges = counted(Some(&excess.edges), if family.graph.is_directed { "arc" } else { "edge" });
    Some(format!("with {} of {edges}", if excess.is_packing { "a leave" } else { "an excess" }))
}

fn definitions(family: &ClaimFamily, names: &[Option<String>]) -> Vec<String> {
    let edge = |from: String, to: String, is_arc: bool| {
        if is_arc { format!("${from}\\to {to}$") } else { format!("$\\{{{from},{to}\\}}$") }
    };
    let kind = if family.graph.is_directed { "digraph" } else { "graph" };
    let define = |name: &str, edges: &[String]| format!("Let ${name}$ be the {kind} with the edges {}.", and(edges));
    let mut sentences = Vec::new();
    if let GraphKind::Listed(Family::Listed { labels, edges }) = &family.graph.kind {
        let label = |place: u32| notation::label(&labels[place as usize]);
        let mut all = Vec::new();
        for (&(from, to), &count) in edges {
            all.extend(vec![edge(label(from), label(to), family.graph.is_directed); count as usize]);
        }
        sentences.push(define("G", &all));
    }
    for (position, shape) in family.patterns().iter().enumerate() {
        if let Some(pattern) = shape.pattern()
            && names.get(position).is_none_or(Option::is_none)
        {
            let of_positions =
                |&(i, j, is_arc): &(usize, usize, bool)| edge((i + 1).to_string(), (j + 1).to_string(), is_arc);
            sentences.push(define(&stand_in(position), &pattern.edges().iter().map(of_positions).collect::<Vec<_>>()));
        }
    }
    sentences
}

fn range(name: &str, range: &Range) -> String {
    let progression = |Progression { first, step, last }: &Progression| {
        let second = polynomial(&(first.clone() + (*step).into()));
        let [first, last] = [first, last].map(polynomial);
        if first == last {
            format!("${name}={first}$")
        } else if *step == 1 {
            format!("${first}\\le {name}\\le {last}$")
        } else {
            format!("${name}\\in \\{{{first},{second},\\ldots\\}}$ with ${name}\\le {last}$")
        }
    };
    // This fails just if a bound has a variable.
    let Ok(values) = range.at(Values::default()) else {
        let terms: Vec<String> = range.0.iter().map(progression).collect();
        return if terms.len() == 1 { terms.concat() } else { format!("({})", terms.join(" or ")) };
    };
    let step = values.get(1).map_or(1, |second| second - values[0]);
    let is_progression = values.windows(2).all(|pair| pair[1] - pair[0] == step);
    let runs = values.chunk_by(|a, b| is_progression || a + 1 == *b).flat_map(|run| match run {
        [first, second, _, _, _, .., last] => {
            vec![first.to_string(), second.to_string(), "\\ldots".into(), last.to_string()]
        }
        _ => run.iter().map(i64::to_string).collect(),
    });
    match values[..] {
        [only] => format!("${name}={only}$"),
        [first, _, .., last] if is_progression && step == 1 => format!("${first}\\le {name}\\le {last}$"),
        _ => format!("${name}\\in \\{{{}\\}}$", commas(&runs.collect::<Vec<_>>())),
    }
}
