//! The proof of a theorem for all orders, as a journal prints one. All of it is LaTeX.

use super::subject::Subject;
use crate::check::induction::Proved;
use crate::claim::orders::induction::Step;
use crate::claim::orders::{AllOrders, Multiset};
use crate::render::design::claim_notation;
use crate::render::design::notation::and;

/// The proof has other uses for these.
const LETTERS_IN_USE: [&str; 9] = ["a", "b", "c", "g", "h", "k", "m", "t", "w"];
/// The command that refers to the entry of a certificate, by its digest. It prints `[entry 3]`, if the paper has it.
pub const REFERENCE: &str = "cfiveentryof";
/// A page cannot break within one table.
const ROWS_IN_A_TABLE: usize = 20;

pub struct Proof {
    /// The paragraphs before the table, each in sentences.
    pub paragraphs: Vec<Vec<String>>,
    pub heading: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub conclusion: String,
}

/// `first + growth·t`.
fn growing(first: u64, growth: u64) -> String {
    let term = if growth == 1 { "t".to_owned() } else { format!("{growth}t") };
    match (first, growth) {
        (_, 0) => first.to_string(),
        (0, _) => term,
        _ => format!("{first}+{term}"),
    }
}

/// In exponential notation. With each repeat, `added` gains so many of one value.
fn powers(values: &Multiset, added: Option<(u64, u64)>) -> String {
    let mut all: Vec<(u64, u64)> = values.powers().collect();
    if let Some((value, _)) = added.filter(|(value, _)| !values.values().any(|own| own == *value)) {
        all.push((value, 0));
    }
    let growth = |value: u64| added.filter(|(own, _)| *own == value).map_or(0, |(_, growth)| growth);
    let each: Vec<String> =
        all.into_iter().map(|(value, times)| format!("{value}^{{{}}}", growing(times, growth(value)))).collect();
    each.join("\\,")
}

fn numbers(orders: impl Iterator<Item = u64>) -> String {
    and(&orders.map(|order| format!("${order}$")).collect::<Vec<_>>())
}

fn row(step: &Step) -> Vec<String> {
    let points = step.repeat.as_ref().map_or(0, |repeat| repeat.points);
    let added = |position: usize| step.repeat.as_ref().map(|repeat| (repeat.weights[position], points));
    let groups: Vec<String> = (0..).zip(&step.groups).map(|(position, group)| powers(group, added(position))).collect();
    let fillings: Vec<String> = step.fillings().into_iter().map(|(first, growth)| growing(first, growth)).collect();
    let times =
        |run: &[String]| if run.len() > 1 { format!("{}\\times {}", run.len(), run[0]) } else { run[0].clone() };
    let cells = [
        growing(step.order, step.stride()),
        step.groups.len().to_string(),
        growing(step.groups[0].count(), points),
        groups.chunk_by(String::eq).map(times).collect::<Vec<_>>().join(";\\ "),
        step.extra.to_string(),
        fillings.join(",\\ "),
    ];
    cells.map(|cell| format!("${cell}$")).to_vec()
}

fn necessity(family: &AllOrders, n: &str, subject: &Subject, block: &str) -> Vec<String> {
    let copies = if family.copies > 1 { family.copies.to_string() } else { String::new() };
    let divisor = family.degree_divisor;
    let degree = if copies.is_empty() { format!("{n}-1") } else { format!("{copies}({n}-1)") };
    let (count, all) = if family.is_directed {
        (format!("${}$ of arcs", family.arcs.len()), format!("{copies}{n}({n}-1)"))
    } else {
        (format!("${}$ of edges", family.arcs.len() / 2), format!("{copies}{n}({n}-1)/2"))
    };
    let renamed = if n == family.variable { String::new() } else { format!(", and let ${n}$ be its order") };
    let mut sentences = vec![format!(
        "Let {} have a {}{renamed}. Then the number {count} of ${block}$ divides ${all}$.",
        subject.graph, subject.object
    )];
    if divisor > 1 && family.is_directed {
        sentences.push(format!(
            "If blocks have as many arcs into a vertex as out of it, that number is a multiple of ${divisor}$, and so is ${degree}$."
        ));
    } else if divisor > 1 {
        sentences.push(format!("Each degree in ${block}$ is a multiple of ${divisor}$, and so is ${degree}$."));
    }
    if family.period() > 1 {
        let residues: Vec<String> = family.residues().iter().map(u64::to_string).collect();
        sentences.push(format!("Hence ${n}\\equiv {}\\pmod{{{}}}$.", residues.join(","), family.period()));
    }
    sentences
}

fn construction(proved: &Proved, n: &str, block: &str) -> Vec<String> {
    let family = &proved.family;
    let mut good = vec![format!("is at least ${}$", family.size)];
    if family.period() > 1 {
        good.push("meets the congruence".to_owned());
    }
    if !proved.exceptions.is_empty() {
        good.push(format!("differs from {}", numbers(proved.exceptions.keys().copied())));
    }
    let kind = if family.is_directed { "digraph" } else { "graph" };
    let copies = if family.copies > 1 { format!(", taken ${}$ times,", family.copies) } else { String::new() };
    let mut sentences = vec![
        format!("Call an order \\emph{{good}} if it is $0$ or $1$, or if it {}.", and(&good)),
        format!("We show by induction on ${n}$ that every good order has a decomposition."),
        format!(
            "A \\emph{{design}} is a decomposition of a complete multipartite {kind}{copies} into copies of ${block}$. Its \
             \\emph{{type}} lists the sizes of the parts that are not empty, and an exponent counts equal parts. With \
             one part it needs no blocks."
        ),
        "We use the fundamental construction of R.~M.~Wilson.".to_owned(),
        "Take a transversal design TD$(k,m)$, which exists by the theorem of MacNeish if every prime power that exactly \
         divides $m$ is at least $k-1$."
            .to_owned(),
        "Replace each point by as many vertices as its \\emph{weight}, cover each line by a design whose type is the \
         weights on that line, and add $h$ further vertices."
            .to_owned(),
        "If $h\\le 1$, what remains is a complete graph on each group together with these vertices.".to_owned(),
    ];
    if proved.steps.iter().any(|step| step.extra > 1) {
        sentences.push(
            "If $h>1$, each group of $g$ vertices but the last is covered together with them by a design of type \
             $1^{g}\\,h^{1}$, and one complete graph remains."
                .to_owned(),
        );
    }
    sentences
}

fn ingredients(proved: &Proved) -> Vec<String> {
    let of_type = |parts: &Multiset| format!("${}$", powers(parts, None));
    let with_graph = |(parts, digest): (&Multiset, &String)| {
        let graph = claim_notation::graph(&proved.family.claim(parts).graph);
        format!("{} on ${graph}$\\{REFERENCE}{{{digest}}}", of_type(parts))
    };
    let designs: Vec<String> =
        proved.designs.iter().filter(|(parts, _)| parts.count() < parts.sum()).map(with_graph).collect();
    let mut sentences = Vec::new();
    if !designs.is_empty() {
        sentences.push(format!("We are given a design of each of these types: {}.", and(&designs)));
    }
    if let Some(colours) = proved.colours.iter().max()
        && !proved.inflations.is_empty()
    {
        let inflated =
            |(parts, factor): &(Multiset, u64)| format!("{} from {}", of_type(&parts.scaled(*factor)), of_type(parts));
        sentences.push(format!(
            "A block has a colouring with ${colours}$ colours. So we can replace each vertex of a design by $c$ vertices, \
             and each block by one for every line of a TD$({colours},c)$. This gives {}.",
            and(&proved.inflations.iter().map(inflated).collect::<Vec<_>>())
        ));
    }
    sentences.push(
        "Each row of the table is one construction, which holds for every integer $t\\ge 0$. In it $a\\times w^{b}$ stands for \
         $a$ groups, each with $b$ points of weight $w$. The last column has the orders of the complete graphs that \
         remain, which are good and smaller."
            .to_owned(),
    );
    sentences
}

impl Proof {
    /// `other_cases` are sentences on the exceptions of the induction.
    pub fn of(proved: &Proved, subject: &Subject, block: &str, other_cases: &[String]) -> Self {
        let own = proved.family.variable.as_str();
        let n = if own.len() > 1 || LETTERS_IN_USE.contains(&own) { "n" } else { own };
        let with_entry = |order: u64| format!("${order}$\\{REFERENCE}{{{}}}", proved.designs[&Multiset::ones(order)]);
        let conclusion = match and(&proved.direct_orders().into_iter().map(with_entry).collect::<Vec<_>>()) {
            direct if direct.is_empty() => "Every good order above $1$ stands in the first column.".to_owned(),
            direct => format!("Every good order above $1$ stands in the first column, or is given directly: {direct}."),
        };
        Self {
            paragraphs: vec![
                [necessity(&proved.family, n, subject, block), other_cases.to_vec()].concat(),
                construction(proved, n, block),
                ingredients(proved),
            ],
            heading: [&format!("${n}$"), "$k$", "$m$", "Weights", "$h$", "Needs"].map(str::to_owned).to_vec(),
            rows: proved.steps.iter().map(row).collect(),
            conclusion,
        }
    }

    /// The body of each `tabular`.
    pub fn tables(&self) -> Vec<String> {
        let table = |rows: &[Vec<String>]| {
            let lines: Vec<String> = rows.iter().map(|cells| cells.join(" & ")).collect();
            format!("{} \\\\ \\hline\\noalign{{\\smallskip}}\n{}", self.heading.join(" & "), lines.join(" \\\\\n"))
        };
        self.rows.chunks(ROWS_IN_A_TABLE).map(table).collect()
    }

    /// All that is printed, in pieces that a page does not interrupt. The first names the family.
    pub fn pieces(&self) -> Vec<String> {
        [self.paragraphs.concat(), self.tables(), vec![self.conclusion.clone()]].concat()
    }
}
