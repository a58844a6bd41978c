//! An induction as a Lean theorem for all orders. `templates/designs/induction.lean` has what it is made of.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::certificate::{self, list, number, unshadowed};
use crate::check::Block;
use crate::check::induction::Proved;
use crate::claim::Mark;
use crate::claim::orders::induction::{Exception, Step};
use crate::claim::orders::{AllOrders, Multiset};
use crate::decomposition::Decomposition;
use crate::solve::induction::{field_tables, relabelled};
use crate::support::error::{Error, Result};
use crate::support::numbers::{gcd, lcm, prime_powers};

const KERNEL: &str = "(by decide +kernel)";

/// Gives a verified certificate by its digest.
pub type Certificates<'a> = &'a dyn Fn(&str) -> Option<Cow<'a, Decomposition>>;

/// One paragraph: the block, a lemma for each design, and the theorem. `names` and `checker` are as for a certificate.
pub fn theorem(
    name: &str,
    proved: &Proved,
    certificates: Certificates,
    names: &BTreeSet<&str>,
    checker: &str,
) -> Result<String> {
    let family = &proved.family;
    let plain = |text: String| unshadowed(&text, names, checker);
    let shape =
        plain(certificate::shape(&family.claim(&Multiset::ones(family.size)), family.size as usize, Mark::NONE));
    let problem = format!("«{name}: block»");
    let lemma = |parts: &Multiset| format!("«{name}: type {parts}»");
    let mut text = format!("def {problem} : Spectrum.Problem := ⟨{shape}, {}, by decide +kernel⟩\n", family.copies);
    let mut types = Vec::new();
    for (parts, digest) in &proved.designs {
        let found = certificates(digest).ok_or_else(|| Error::failed("a design of the induction cannot be read"))?;
        let vertices = relabelled(&found, &family.shape, family.is_directed);
        let runs = certificate::runs(
            vertices.chunks(family.size as usize).map(|vertices| Block { mark: Mark::NONE, vertices }).collect(),
            parts.sum() as usize,
            &|_| Some(shape.clone()),
        );
        let checked = format!("⟨_, Checker.of_runs {} {runs} {KERNEL}⟩", family.copies + 1);
        let proof = if parts.count() == parts.sum() {
            format!("Spectrum.multi_of_complete (n := {}) {checked}", parts.sum())
        } else {
            format!("Spectrum.multi_of_decomposes {checked} {KERNEL}")
        };
        text +=
            &format!("theorem {} : Spectrum.Multi {problem} {} :=\n  {proof}\n", lemma(parts), list(parts.to_vec()));
        types.push((parts.clone(), lemma(parts)));
    }
    let colours = list(proved.colours.iter().map(|colour| colour - 1));
    for (parts, factor) in &proved.inflations {
        let transversal = transversal(proved.colours.iter().copied().max().unwrap_or(0), *factor);
        types.push((parts.scaled(*factor), format!("{}.inflate {colours} {transversal} {KERNEL}", lemma(parts))));
    }
    let with_fields = |step: &Step| {
        let groups = step.groups.len() as u64;
        let points = step.groups[0].count();
        (2..groups - 1).any(|small| gcd(small, points) > 1).then_some((groups, points))
    };
    let transversals: BTreeSet<(u64, u64)> = proved.steps.iter().filter_map(with_fields).collect();
    let [divisor, out, into] = degree_witness(family)?;
    let modulus = lcm(lcm(divisor, family.arcs.len() as u64), family.period());
    let missing = list(proved.exceptions.keys());
    let mut proof = format!(
        "Spectrum.Plan.spectrum {problem}\n    {}\n    {divisor} {out} {into} {modulus}\n    {}\n    {}\n    \
         {KERNEL} {KERNEL} {KERNEL} n large {}",
        plan(proved, types.iter().map(|(parts, _)| parts), &transversals),
        each(types.iter().map(|(_, proof)| proof.clone())),
        each(transversals.iter().map(|&(groups, points)| transversal(groups, points))),
        if proved.exceptions.is_empty() { "_root_.List.not_mem_nil" } else { "outside" },
    );
    let mut graph = format!("copies {} (complete n)", family.copies);
    if family.copies == 1 {
        graph = "complete n".to_owned();
        proof = format!("Spectrum.one_copy <| {proof}");
    }
    let mut statement = format!("∃ blocks, {} [{shape}] blocks", plain(format!("Decomposes ({graph})")));
    if family.period() > 1 {
        statement = format!("({statement}) ↔ n % {} ∈ {}", family.period(), list(family.residues()));
    } else {
        proof = format!("({proof}).2 (by simp [Nat.mod_one])");
    }
    let outside = if proved.exceptions.is_empty() { String::new() } else { format!(" (outside : n ∉ {missing})") };
    // A plan with very many steps is more than Lean elaborates within its default allowance.
    text += "set_option maxHeartbeats 0 in\n";
    Ok(format!(
        "{text}/-- {} -/\ntheorem «all orders: {name}» (n : Nat) (large : {} ≤ n){outside} :\n    {statement} :=\n  {proof}\n\
         #print axioms «all orders: {name}»",
        description(proved),
        family.size
    ))
}

fn description(proved: &Proved) -> String {
    let mut text = format!("{}, for all orders.", proved.family.name());
    for (order, exception) in &proved.exceptions {
        let reason = match exception {
            Exception::Counting => "which a count rules out",
            Exception::Refuted(_) => "which is refuted",
            Exception::Open => "which is open or rests on a reference",
        };
        text += &format!("\nIt says nothing of {order}, {reason}.");
    }
    text
}

/// A proof for every member of a list.
fn each(proofs: impl Iterator<Item = String>) -> String {
    format!(
        "({}_root_.List.forall_mem_nil _)",
        proofs.map(|proof| format!("Spectrum.each_cons ({proof}) <|\n     ")).collect::<String>()
    )
}

fn plan<'a>(proved: &Proved, types: impl Iterator<Item = &'a Multiset>, transversals: &BTreeSet<(u64, u64)>) -> String {
    let family = &proved.family;
    let direct: Vec<u64> =
        proved.designs.keys().filter(|parts| parts.count() == parts.sum()).map(Multiset::sum).collect();
    let named =
        proved.steps.iter().map(|step| step.order).chain(direct.clone()).chain(proved.exceptions.keys().copied());
    let cycle = proved.steps.iter().fold(family.period(), |cycle, step| lcm(cycle, step.stride().max(1)));
    format!(
        "{{ least := {}, period := {}, last := {}, cycle := {cycle}, residues := {}, missing := {}, direct := {},\n      \
         designs := {},\n      transversals := {}, steps := [{}] }}",
        family.size,
        family.period(),
        1 + named.fold(family.size, u64::max),
        list(family.residues()),
        list(proved.exceptions.keys()),
        list(direct),
        list(types.map(|parts| list(parts.to_vec()))),
        list(transversals.iter().map(|(groups, points)| format!("({groups}, {points})"))),
        proved.steps.iter().map(step).collect::<Vec<_>>().join(","),
    )
}

fn step(step: &Step) -> String {
    let group = |(position, weights): (usize, &Multiset)| {
        let commonest = weights.powers().max_by_key(|&(_, times)| times).map_or(0, |(weight, _)| weight);
        let usual = step.repeat.as_ref().map_or(commonest, |repeat| repeat.weights[position]);
        let others = weights.powers().filter(|&(weight, _)| weight != usual);
        match list(others.map(|(weight, times)| format!("({weight}, {times})"))).as_str() {
            "[]" => format!("([], {usual})"),
            others => format!("(Spectrum.powers {others}, {usual})"),
        }
    };
    let every = step.repeat.as_ref().map_or(0, |repeat| repeat.points);
    let groups = list(step.groups.iter().enumerate().map(group));
    format!(
        "\n      ⟨{}, {}, {}, {}, {every}, {groups}⟩",
        step.order,
        step.stride(),
        step.extra,
        step.groups[0].count()
    )
}

/// A proof that there is a TD(`groups`, `points`). The kernel goes through a field's tables, so each is kept small.
fn transversal(groups: u64, points: u64) -> String {
    let mut fields = Vec::new();
    let mut rest = points;
    for (prime, mut power) in prime_powers(points).into_iter().filter(|&(prime, _)| prime + 1 < groups) {
        rest /= power;
        let least = (1..).map(|exponent| prime.pow(exponent)).find(|size| size + 1 >= groups).unwrap_or(power);
        while power > 1 {
            let size = if power / least >= least { least } else { power };
            let tables = field_tables(prime as usize, size as usize).map(|table| number(&table, size as usize));
            fields.push(format!("Spectrum.Tables.td ⟨{size}, {}⟩ (k := {groups}) {KERNEL}", tables.join(", ")));
            power /= size;
        }
    }
    let linear = format!("(Spectrum.td_linear (k := {groups}) (m := {rest}) {KERNEL})");
    fields.iter().fold(linear, |product, field| format!("(Spectrum.TD.mul {product} ({field}))"))
}

/// Numbers d, x and y such that d divides x times the arcs out of each position plus y times those into it, and so
/// x + y times the degree. Together they force the whole of the family's divisor on the degree.
fn degree_witness(family: &AllOrders) -> Result<[u64; 3]> {
    const LARGEST: u64 = 500;
    let mut degrees = vec![(0, 0); family.size as usize];
    for &(from, to) in &family.arcs {
        degrees[from].0 += 1;
        degrees[to].1 += 1;
    }
    for divisor in (family.degree_divisor..=LARGEST).step_by(family.degree_divisor as usize) {
        for (x, y) in (0..divisor).flat_map(|y| (0..divisor).map(move |x| (x, y))) {
            if divisor / gcd(divisor, x + y) == family.degree_divisor
                && degrees.iter().all(|(out, into)| (x * out + y * into).is_multiple_of(divisor))
            {
                return Ok([divisor, x, y]);
            }
        }
    }
    Err(Error::failed(format!("the degrees of {} are past what Lean is given", family.name())))
}
