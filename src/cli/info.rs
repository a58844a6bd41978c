//! `c5cert info`

use serde::Serialize;

use super::console;
use crate::support::error::Result;
use crate::tripartite::{BoundaryParameters, Condition, Triple, tuple};

/// Show a triple's conditions, counts and boundary parameters
#[derive(clap::Args)]
#[command(after_help = "Example:\n  c5cert info 35 65 91")]
pub struct Arguments {
    /// A part size; the three may come in any order
    r: u64,
    /// A part size
    s: u64,
    /// A part size
    t: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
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
    let triple = Triple::new(arguments.r, arguments.s, arguments.t)?;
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
    let row = |name: &str, value: String| console::line(format!("  {name:<14}{value}"));
    console::line(format!("{triple} is {}admissible", if info.admissible { "" } else { "not " }))?;
    for condition in &info.conditions {
        row(condition.name, format!("{}: {}", if condition.holds { "holds" } else { "FAILS" }, condition.reason))?;
    }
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
