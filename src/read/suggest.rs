//! Advice for a file that states no claim and is no list of 5-cycles. It never leads to a verdict.

use super::tolerant::{self, Expected};
use crate::check::tally::{self, Tally};
use crate::claim::{Claim, Lettered, Shapes};
use crate::decomposition::Listing;
use crate::support::error::{Error, Problem};

const NO_CLAIM: &str = "this states no claim, and is no list of 5-cycles of some K(r,s,t)";

/// The error to report, in place of the one that came of reading the text as 5-cycles.
pub fn advise(text: &str, mut refusal: Error) -> Error {
    let expected = Expected::unclaimed(Shapes::any_cycles());
    let Ok((listing, _)) = tolerant::decide(text, 1, &expected, &Ok) else { return refusal };
    let published = listing.labels.iter().filter(|label| Lettered::parse(&label.to_string()).is_some()).count();
    let has_published_labels = 2 * published > listing.labels.len();
    let is_mostly_fives =
        2 * listing.blocks.iter().filter(|block| (5..=6).contains(&block.len())).count() >= listing.blocks.len();
    if has_published_labels && is_mostly_fives {
        return refusal;
    }
    match candidates(&listing).into_iter().find(|claim| listing.clone().check(claim).is_ok()) {
        Some(claim) => Error::invalid(format!(
            "{NO_CLAIM}; if you mean --graph '{}' --blocks '{}', say so, with these flags or in a header",
            claim.graph, claim.shapes
        )),
        None if has_published_labels || is_mostly_fives => refusal,
        None => {
            let advice = "say what it holds, as in --graph K13 --blocks C3, and for base blocks add --group 'mod 13'";
            refusal.problems.truncate(1);
            refusal.problems.push(Problem::new(format!("{NO_CLAIM}; {advice}")));
            refusal
        }
    }
}

/// The claims whose counts the blocks might meet.
fn candidates(listing: &Listing) -> Vec<Claim> {
    let mut sizes: Vec<usize> = listing.blocks.iter().map(|block| block.len()).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let order = listing.labels.len();
    if order > 2000 {
        return Vec::new();
    }
    let mut claims = Vec::new();
    for letter in ["C", "K", "P"] {
        let shapes: Vec<String> = sizes.iter().map(|size| format!("{letter}{size}")).collect();
        let claim = |graph: &str| Claim::parse(&format!("graph: {graph}\nblocks: {}", shapes.join(" "))).ok();
        let Some(complete) = claim(&format!("K{order}")) else { continue };
        let edges = tally::edges_in(&complete, &listing.blocks);
        let tally = Tally::of(&complete, order, &listing.blocks);
        let copies = edges.div_ceil(complete.graph.edges());
        let mut parts: Vec<usize> =
            (0..order as u32).map(|u| (0..order as u32).filter(|&v| tally.get(u, v) == 0).count()).collect();
        parts.sort_unstable();
        let powers: Vec<String> =
            parts.chunk_by(usize::eq).map(|run| format!("{}^{}", run[0], run.len() / run[0].max(1))).collect();
        let hole = parts.last().copied().unwrap_or(1);
        let graphs = [
            format!("{}K{order}*", copies / 2),
            format!("{copies}K{order}"),
            format!("K{order}-I"),
            format!("K{order}+I"),
            format!("K{order}-K{hole}"),
            format!("K({})", powers.join(",")),
        ];
        claims.extend(graphs.iter().filter_map(|graph| claim(graph)).filter(|claim| claim.graph.edges() == edges));
    }
    claims
}
