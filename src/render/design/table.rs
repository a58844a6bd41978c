//! The table of the certificates that are not 5-cycles. It has only the columns that some certificate needs.

use serde::Serialize;

use super::claim_notation;
use super::names::{Names, with_counts};
use crate::claim::{Generator, Group};
use crate::decomposition::Summary;
use crate::project::Collection;
use crate::support::escape;

pub const HEADINGS: [&str; 7] = ["Name", "Graph", "Blocks", "Factors", "Group", "Edges", "Block count"];
pub const NOTHING: &str = "--";
/// A cell has one line. What is longer is left to the appendix.
const LONGEST: usize = 26;
const MOST_LENGTHS: usize = 5;

fn short(latex: String, length: usize, otherwise: String) -> String {
    if length > LONGEST { otherwise } else { latex.replace("\\allowbreak ", "") }
}

/// The group by its formulas, if it has only those and they are short.
fn formulas(group: &Group) -> Option<String> {
    let generator = |generator: &Generator| match generator {
        Generator::Permutation(_) | Generator::Linear(_) | Generator::With(..) => None,
        other => Some(other.to_string().replace('*', "$\\times $")),
    };
    let spelled = group.generators().iter().map(generator).collect::<Option<Vec<_>>>()?;
    (group.to_string().len() <= LONGEST).then(|| spelled.join("; "))
}

/// A row in LaTeX, with every column but no name.
pub fn cells(summary: &Summary, names: &Names) -> [String; 7] {
    let claim = &summary.claim;
    let all = summary.claim.shapes.all();
    let lengths = &summary.block_sizes;
    let shapes = format!("${}$", with_counts(&claim.shapes, &names.of_claim(claim)));
    let blocks = if claim.shapes.has_pattern() && all.len() <= MOST_LENGTHS {
        shapes
    } else if all[0].size.is_some() {
        short(shapes, claim.shapes.to_string().len(), format!("{} shapes", all.len()))
    } else if lengths.len() > MOST_LENGTHS {
        format!("cycles, {} lengths", lengths.len())
    } else {
        format!("${}$", lengths.iter().map(|length| format!("C_{{{length}}}")).collect::<Vec<_>>().join(","))
    };
    let factors = claim.factors.as_ref().map(|factors| {
        let types = factors.types().iter().map(|claimed| {
            let space = if claimed.is_frame || claimed.sizes.is_empty() { "\\ " } else { "" };
            claimed.count.map_or(String::new(), |count| format!("{count}{space}"))
                + &claim_notation::factor_type(claimed)
        });
        let latex = format!("${}$", types.collect::<Vec<_>>().join(","));
        let several = format!("{} classes", summary.classes);
        if factors.types().is_empty() { "any".to_owned() } else { short(latex, factors.to_string().len(), several) }
    });
    let by_order = || match summary.group_order {
        Some(order)
            if claim
                .group
                .as_ref()
                .is_some_and(|group| group.generators().len() == 1 && group.generators()[0].actions().len() == 1) =>
        {
            format!("cyclic, order {order}")
        }
        Some(order) => format!("order {order}"),
        None => "a large group".to_owned(),
    };
    let large_graph = format!("$G$ ({} vertices)", claim.graph.order());
    let is_listed = claim_notation::graph(&claim.graph) == "G";
    [
        NOTHING.to_owned(),
        short(
            format!("${}$", claim_notation::graph(&claim.graph)),
            if is_listed { usize::MAX } else { claim.graph.name().len() },
            large_graph,
        ),
        blocks,
        factors.unwrap_or_else(|| NOTHING.to_owned()),
        claim.group.as_ref().map_or(NOTHING.to_owned(), |group| formulas(group).unwrap_or_else(by_order)),
        summary.edges().to_string(),
        summary.blocks.to_string(),
    ]
}

#[derive(Serialize)]
pub struct Table {
    headings: Vec<&'static str>,
    rows: Vec<Vec<String>>,
    /// The numbers of the columns that a narrow page may leave to the appendix, in the order in which they go.
    spare: Vec<usize>,
}

impl Table {
    pub fn of(collection: &Collection, names: &Names, shows_file_names: bool) -> Self {
        let mut rows = Vec::new();
        for (entry, name) in collection.entries.iter().zip(&names.certificates) {
            if entry.triple().is_some() {
                continue;
            }
            let mut row = cells(&entry.summary, names);
            if let Some(name) = name {
                row[0] = format!("${name}$");
            } else if shows_file_names {
                row[0] = format!("\\texttt{{{}}}", escape::latex(&entry.name));
            }
            rows.push(row);
        }
        let columns: Vec<usize> =
            (0..HEADINGS.len()).filter(|&column| rows.iter().any(|row| row[column] != NOTHING)).collect();
        Self {
            spare: [4, 3, 0]
                .iter()
                .filter_map(|own| Some(1 + columns.iter().position(|column| column == own)?))
                .collect(),
            headings: columns.iter().map(|&column| HEADINGS[column]).collect(),
            rows: rows.iter().map(|row| columns.iter().map(|&column| row[column].clone()).collect()).collect(),
        }
    }
}
