//! `c5cert info`

use serde::Serialize;
use serde_json::json;

use super::claim_flags::ClaimFlags;
use super::console;
use crate::claim::conditions::{block_counts, conditions, require_possible};
use crate::claim::{BoundaryParameters, Claim, Condition, Triple, tuple};
use crate::solve::local;
use crate::support::error::{Error, Result};
use crate::support::wording::counted;

/// Show the counting conditions of a claim, or a triple's conditions, counts and boundary parameters
#[derive(clap::Args)]
#[command(
    override_usage = "c5cert info [OPTIONS] --graph <GRAPH> --blocks <BLOCKS>\n       c5cert info [OPTIONS] <R> <S> <T>",
    after_help = "Example:\n  c5cert info --graph K25 --blocks K4"
)]
pub struct Arguments {
    /// For 5-cycles of K(r,s,t): the part sizes, in any order
    #[arg(num_args = 1..=3, value_names = ["R", "S", "T"], required_unless_present = "graph", conflicts_with = "graph")]
    sizes: Vec<u64>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    claim: ClaimFlags,
}

#[derive(Serialize)]
struct Info {
    triple: [u64; 3],
    edges: u128,
    admissible: bool,
    conditions: [Condition; 3],
    cycles: Option<u128>,
    singleton_counts: Option<[u128; 3]>,
    boundary: bool,
    boundary_parameters: Option<BoundaryParameters>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let triple = match arguments.sizes[..] {
        [] => None,
        [r, s, t] => Some(Triple::new(r, s, t)?),
        _ => return Err(Error::failed("a triple has three part sizes")),
    };
    match triple {
        Some(triple) if arguments.claim.stated()?.adds_nothing() => of_triple(triple, arguments),
        _ => of_claim(&arguments.claim.claim(triple)?, arguments),
    }
}

fn of_claim(claim: &Claim, arguments: &Arguments) -> Result<()> {
    claim.require_distinct_types()?;
    let graph = &claim.graph;
    let mut conditions = conditions(claim);
    // A group for which the search finds no labels may still act on others, so its condition denies nothing.
    match local::require_within_limits(claim).and_then(|()| local::group_condition(claim)) {
        Ok(Some(failed)) if !failed.holds => console::note(format!(
            "`solve` finds no labels on which this group will do, though there may be some: {}",
            failed.reason
        )),
        Ok(holding) => conditions.extend(holding),
        Err(error) if claim.group.is_some() => console::note(format!("the group is not counted: {error}")),
        Err(_) => {}
    }
    let is_admissible = conditions.iter().all(|condition| condition.holds);
    let counts = if is_admissible { block_counts(claim) } else { None };
    let blocks = counts.map(|counts| counts.iter().map(|&(_, count)| count).sum::<u64>());
    if arguments.json {
        console::json(&json!({
            "claim": claim.to_json(),
            "vertices": graph.order(),
            "edges": graph.edges(),
            "blocks": blocks,
            "admissible": is_admissible,
            "conditions": conditions,
        }))?;
    } else {
        let verdict = if is_admissible {
            "meets the counting conditions, which may not be enough"
        } else {
            "fails a counting condition"
        };
        console::line(format!("{} into {} {verdict}", graph.name(), claim.shapes))?;
        print_conditions(&conditions)?;
        row("in all", format!("{} vertices, {}", graph.order(), counted(graph.edges(), graph.edge_noun())))?;
        if let Some(blocks) = blocks {
            row("blocks", blocks.to_string())?;
        }
    }
    require_possible(claim)
}

fn row(name: &str, value: String) -> Result<()> {
    console::line(format!("  {name:<13} {value}"))
}

fn print_conditions(conditions: &[Condition]) -> Result<()> {
    conditions.iter().try_for_each(|condition| {
        row(condition.name, format!("{}: {}", if condition.holds { "holds" } else { "FAILS" }, condition.reason))
    })
}

fn of_triple(triple: Triple, arguments: &Arguments) -> Result<()> {
    let info = Info {
        triple: triple.sizes(),
        edges: triple.edges(),
        admissible: triple.is_admissible(),
        conditions: triple.conditions(),
        cycles: triple.is_admissible().then(|| triple.edges() / 5),
        singleton_counts: triple.singleton_counts(),
        boundary: triple.is_on_boundary(),
        boundary_parameters: triple.boundary_parameters(),
    };
    if arguments.json {
        console::json(&info)?;
    } else {
        print(triple, &info)?;
    }
    triple.require_admissible()
}

fn print(triple: Triple, info: &Info) -> Result<()> {
    console::line(format!("{triple} is {}admissible", if info.admissible { "" } else { "not " }))?;
    print_conditions(&info.conditions)?;
    row("edges", info.edges.to_string())?;
    let Some(counts) = info.singleton_counts else { return Ok(()) };
    row("cycles", (info.edges / 5).to_string())?;
    row(
        "decomposition",
        "exists: the conjecture is proved in Coq, and `make -C proof` in c5cert's sources checks that".into(),
    )?;
    row("singletons", format!("(x_A,x_B,x_C) = {}", tuple(counts)))?;
    row(
        "position",
        match info.boundary_parameters {
            Some(BoundaryParameters { h, g, a, b, u, v }) => {
                format!("on the boundary, with h = {h}, g = {g}, a = {a}, b = {b}, u = {u}, v = {v}")
            }
            None if info.boundary => {
                "on the boundary, but no multiple of an odd triple, so it has no h, g, a, b".into()
            }
            None => "in the interior".into(),
        },
    )
}
