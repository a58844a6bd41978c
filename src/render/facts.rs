//! The variables that every template sees. `docs/templates.md` lists them, and they are for good.

use std::path::Path;

use serde::Serialize;
use tera::{Context, Value};

use super::design::block_drawing::BlockDrawing;
use super::design::names::{BlockGraph, Names};
use super::design::{claim_notation, entry, matrix, notation, table};
use crate::claim::{Triple, tuple};
use crate::markdown;
use crate::project::{Accounted, Collection, Entry, Manuscript, Metadata, Name, Paper, Refuted, SavedInduction};
use crate::support::{escape, files};

/// What the templates speak of.
pub struct Subject<'a> {
    pub metadata: &'a Metadata,
    pub collection: &'a Collection,
    pub appendices: &'a [usize],
    pub printed: &'a [usize],
    pub prints_as_written: bool,
    pub shows_file_names: bool,
    pub names: &'a [(Name, String)],
    pub families: &'a [Accounted],
    pub doi: Option<&'a str>,
    /// The project, whose `templates/` replace the built-in ones.
    pub root: Option<&'a Path>,
    pub paper: Option<&'a Paper>,
}

#[derive(Serialize)]
struct CertificateFacts<'a> {
    name: &'a str,
    file: String,
    source: String,
    digest: &'a str,
    claim: serde_json::Value,
    /// The claim as the web table's filter sees it.
    spelling: String,
    directed: bool,
    vertices: u64,
    edges: u64,
    blocks: usize,
    /// The same as `blocks`.
    cycles: usize,
    classes: usize,
    listed: usize,
    has_matrices: bool,
    automorphisms: Option<&'a str>,
    /// The position of its block among `block_graphs`.
    block_graph: Option<usize>,
    latex: Formulas,
    html: Formulas,
    is_five_cycles: bool,
    boundary: bool,
    #[serde(flatten)]
    five_cycles: Option<FiveCycleFacts>,
}

/// The graph, the blocks and the name are formulas without dollar signs. The others are text, and may be empty.
#[derive(Serialize)]
struct Formulas {
    graph: String,
    blocks: String,
    factors: String,
    group: String,
    /// What `[names]` calls the certificate.
    name: Option<String>,
}

#[derive(Serialize)]
struct FiveCycleFacts {
    r: u64,
    s: u64,
    t: u64,
    /// "9,19,23".
    sizes: String,
    x_a: u64,
    x_b: u64,
    x_c: u64,
    /// "(137,22,4)".
    counts: String,
}

impl<'a> CertificateFacts<'a> {
    fn of(entry: &'a Entry, automorphisms: Option<&'a str>, names: &Names, name: Option<String>) -> Self {
        let summary = &entry.summary;
        let claim = &entry.summary.claim;
        let blocks = names.blocks(claim);
        let five_cycles = summary.five_cycles.map(|(triple, [x_a, x_b, x_c])| {
            let [r, s, t] = triple.sizes();
            FiveCycleFacts { r, s, t, sizes: format!("{r},{s},{t}"), x_a, x_b, x_c, counts: tuple([x_a, x_b, x_c]) }
        });
        // These two cells need no names, and finding a name tests for isomorphism.
        let [_, _, _, factors, group, ..] =
            table::cells(summary, &Names::default()).map(|cell| cell.replace(table::NOTHING, ""));
        let graph = claim_notation::graph(&claim.graph);
        let html = Formulas {
            graph: notation::html(&format!("${graph}$")),
            blocks: name_in_html(&blocks),
            factors: notation::html(&factors),
            group: notation::html(&group),
            name: name.as_deref().map(name_in_html),
        };
        let latex = Formulas { graph, blocks, factors, group, name };
        Self {
            name: &entry.name,
            file: entry.file_name(),
            source: files::file_name(&entry.source),
            digest: &entry.digest,
            claim: claim.to_json(),
            spelling: [claim.graph.name()]
                .into_iter()
                .chain(claim.keys().into_iter().skip(1).map(|(_, value)| value))
                .collect::<Vec<_>>()
                .join(" | "),
            directed: claim.graph.is_directed,
            vertices: claim.graph.order(),
            edges: summary.edges(),
            blocks: summary.blocks,
            cycles: summary.blocks,
            classes: summary.classes,
            listed: summary.listed,
            has_matrices: five_cycles.is_some() || matrix::obstacle(claim).is_none(),
            automorphisms,
            block_graph: names.positions(claim).first().copied(),
            latex,
            html,
            is_five_cycles: five_cycles.is_some(),
            boundary: entry.triple().is_some_and(Triple::is_on_boundary),
            five_cycles,
        }
    }
}

/// The author's names may have any LaTeX.
fn name_in_html(formula: &str) -> String {
    let has_command = formula.replace("\\mathrm{", "").replace("\\allowbreak ", "").contains('\\');
    if has_command || formula.contains(['_', '^']) && !formula.contains('{') {
        markdown::formula(formula).unwrap_or_else(|_| escape::html(formula))
    } else {
        notation::html(&format!("${formula}$"))
    }
}

/// Its definition in LaTeX and in HTML, and its drawing.
pub fn block_graph(position: usize, graph: &BlockGraph) -> Value {
    let [before, after] = entry::round_the_name(&graph.shape).map(|words| notation::html(&words));
    value(&serde_json::json!({
        "id": format!("block-{}", position + 1),
        "definition": entry::definition(&graph.name, &graph.shape),
        "html": format!("{before}{}{after}", name_in_html(&graph.name)),
        "drawing": BlockDrawing::of(&graph.shape, graph.is_directed),
    }))
}

/// The variables, and the facts of each certificate again. `automorphisms` is empty unless it was asked for.
pub fn context(subject: &Subject, automorphisms: &[String], names: &Names) -> (Context, Vec<Value>) {
    let entries = &subject.collection.entries;
    let facts = |(position, entry): (usize, &Entry)| {
        value(&CertificateFacts::of(
            entry,
            automorphisms.get::<usize>(position).map(String::as_str),
            names,
            names.certificates[position].clone(),
        ))
    };
    let all: Vec<Value> = entries.iter().enumerate().map(facts).collect();
    let triples = || entries.iter().filter_map(Entry::triple);
    let boundary_count = triples().filter(|triple| triple.is_on_boundary()).count();
    let edges = |position: &usize| entries[*position].summary.edges();

    let mut context = Context::from_serialize(subject.metadata).expect("the metadata is a plain struct");
    // `preamble.tex` is told when a fragment needs these.
    context.insert("has_greek", &false);
    context.insert("has_cyrillic", &false);
    context.insert("has_drawing", &!names.graphs.is_empty());
    context.insert("file_names", &subject.shows_file_names);
    context.insert("doi", &subject.doi);
    context.insert("doi_url", &subject.doi.map(escape::doi_url));
    // The schema of CITATION.cff allows fewer signs than a DOI may have.
    let is_plain = |doi: &str| doi.chars().all(|c| c.is_ascii_alphanumeric() || ":/_;-.()[]".contains(c));
    context.insert("doi_is_plain", &subject.doi.is_some_and(is_plain));
    context.insert("count", &all.len());
    context.insert("boundary_count", &boundary_count);
    context.insert("interior_count", &(triples().count() - boundary_count));
    context.insert("has_five_cycles", &subject.collection.has_five_cycles());
    context.insert("has_others", &subject.collection.has_others());
    context.insert("total_edges", &entries.iter().map(|entry| entry.summary.edges()).sum::<u64>());
    context.insert("total_cycles", &entries.iter().map(|entry| entry.summary.blocks).sum::<usize>());
    for (key, position) in
        [("smallest", (0..all.len()).min_by_key(edges)), ("largest", (0..all.len()).max_by_key(edges))]
    {
        context.insert_value(key, position.map_or_else(Value::none, |position| all[position].clone()));
    }
    context.insert_value(
        "appendices",
        subject.appendices.iter().map(|&position| all[position].clone()).collect::<Vec<_>>().into(),
    );
    let five_cycles = || (0..all.len()).filter(|&position| entries[position].triple().is_some());
    for (key, position) in
        [("smallest_triple", five_cycles().min_by_key(edges)), ("largest_triple", five_cycles().max_by_key(edges))]
    {
        context.insert_value(key, position.map_or_else(Value::none, |position| all[position].clone()));
    }
    context.insert(
        "is_default_paper",
        &subject.paper.is_some_and(|paper| !matches!(paper.manuscript, Manuscript::Markdown(_))),
    );
    let refuted = |own: &Refuted| {
        let refutation = &own.refutation;
        serde_json::json!({ "name": own.name, "file": own.path(), "page": own.page(), "claim": refutation.claim.to_json(), "reason": refutation.reason(), "statement": refutation.statement(), "digest": refutation.digest() })
    };
    context.insert("refutations", &subject.collection.refutations.iter().map(refuted).collect::<Vec<_>>());
    let proved = |own: &SavedInduction| serde_json::json!({ "name": own.name, "file": own.path(), "statement": own.proved.statement() });
    context.insert("inductions", &subject.collection.inductions.iter().map(proved).collect::<Vec<_>>());
    context.insert_value("certificates", all.clone().into());
    (context, all)
}

pub fn value(data: &impl serde::Serialize) -> Value {
    Value::from_serializable(data)
}
