//! The edges that are missing or repeated. Under a group one edge speaks for its whole orbit.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Diagnosis;
use crate::check::tally::{self, Tally};
use crate::claim::{Family, Group};
use crate::decomposition::places;
use crate::support::error::{MAX_PROBLEMS, Problem};
use crate::support::wording::{counted, listed};

type Pair = (u32, u32);

/// How many pairs are looked at in the search for missing edges.
const MAX_PAIRS: usize = 400_000_000;

impl Diagnosis<'_> {
    pub(super) fn of_edges(&self) -> Vec<Problem> {
        let claim = self.claim;
        let blocks = self.blocks();
        let order = self.listing.labels.len();
        let graph = &claim.graph;
        let noun = claim.graph.edge_noun();
        let uses = tally::edges_in(claim, blocks);
        let totals = Problem::new(format!(
            "the blocks have {}, and {} has {}",
            counted(uses, noun),
            graph.name(),
            graph.edges()
        ));
        if order as u64 != graph.order() || uses > 4 * graph.edges() {
            return Vec::from_iter((uses != graph.edges()).then_some(totals));
        }
        let host = graph.host();
        let tally = Tally::of(claim, order, blocks);
        let mut places = match places::propose(claim, &self.listing.labels, blocks) {
            Ok(places) => places,
            Err(stranger) => {
                let position = self.listing.blocks.iter().position(|block| block.contains(&(stranger as u32)));
                let message = format!("{} is not a vertex of {}", self.label(stranger as u32), graph.name());
                return vec![self.at(position.unwrap_or(usize::MAX), message)];
            }
        };
        let are_places_found =
            !matches!(graph.family, Family::Complete(_) | Family::Circulant { .. } | Family::Listed { .. });
        if are_places_found {
            places::improve(&host, &tally, &mut places);
        }
        let wanted = |(u, v): Pair| host.between(places[u as usize], places[v as usize]);
        let mut repeated = BTreeSet::new();
        for block in blocks.iter() {
            tally::for_each_edge(claim, block, |u, v| {
                if tally.get(u, v) > wanted((u, v)) {
                    repeated.insert(self.oriented((u, v)));
                }
            });
        }
        let surplus: u64 = repeated.iter().map(|&(u, v)| tally.get(u, v) - wanted((u, v))).sum();
        let shortfall = graph.own_edges() + surplus - uses;
        // A packing may leave any edges, and a covering repeat any, if their number is right.
        if graph.excess < 0 && surplus == 0 || graph.excess > 0 && shortfall == 0 {
            let (verb, found) = if graph.excess < 0 { ("leave", shortfall) } else { ("repeat", surplus) };
            let message = format!("the blocks {verb} {}, not {}", counted(found, noun), graph.excess.abs());
            return Vec::from_iter((uses != graph.edges()).then(|| Problem::new(message)));
        }
        if graph.excess > 0 {
            repeated.clear();
        }
        let pairs =
            (0..order as u32).flat_map(|u| (if graph.is_directed { 0 } else { u }..order as u32).map(move |v| (u, v)));
        let missing = pairs
            .take(MAX_PAIRS)
            .filter(|&(u, v)| tally.get(u, v) < wanted((u, v)))
            .take(if graph.excess < 0 { 0 } else { shortfall as usize });
        let wrong = [self.representatives(repeated.into_iter()), self.representatives(missing)].concat();
        let mut problems: Vec<Problem> = wrong
            .iter()
            .map(|(edge, orbit)| self.of_edge(*edge, orbit, tally.get(edge.0, edge.1), wanted(*edge)))
            .collect();
        if !problems.is_empty() {
            let missing = counted(shortfall, noun);
            let surplus = counted(surplus, "use");
            problems.push(Problem::new(format!(
                "in all, {} has {missing} left over, and {surplus} too many",
                graph.name()
            )));
        }
        if are_places_found && !problems.is_empty() {
            problems.push(Problem::new(self.describe_places(&places)));
        }
        problems
    }

    fn oriented(&self, (u, v): Pair) -> Pair {
        if self.claim.graph.is_directed { (u, v) } else { (u.min(v), u.max(v)) }
    }

    /// The first edges that are no images of earlier ones, each with its orbit.
    fn representatives(&self, edges: impl Iterator<Item = Pair>) -> Vec<(Pair, FxHashSet<Pair>)> {
        let mut found: Vec<(Pair, FxHashSet<Pair>)> = Vec::new();
        for edge in edges {
            if found.len() == MAX_PROBLEMS / 2 {
                break;
            }
            if found.iter().all(|(_, orbit)| !orbit.contains(&edge)) {
                let mut orbit = FxHashSet::from_iter([edge]);
                let mut waiting = vec![edge];
                while let Some((u, v)) = waiting.pop()
                    && orbit.len() < 1 << 20
                {
                    let images = self.permutations.iter().map(|to| self.oriented((to[u as usize], to[v as usize])));
                    waiting.extend(images.filter(|&image| orbit.insert(image)));
                }
                found.push((edge, orbit));
            }
        }
        found
    }

    fn of_edge(&self, edge: Pair, orbit: &FxHashSet<Pair>, used: u64, wanted: u64) -> Problem {
        let mut holders = Vec::new();
        if used > 0 {
            for (position, block) in self.listing.blocks.iter().enumerate() {
                tally::for_each_edge(self.claim, block, |u, v| {
                    if orbit.contains(&self.oriented((u, v))) {
                        holders.push((position, (u, v)));
                    }
                });
            }
        }
        let names = listed(holders.iter().map(|&(position, own)| {
            let line = self.listing.line(position).map_or(String::new(), |line| format!(" on line {line}"));
            let own = if self.developed.is_some() { format!("{} of ", self.spell_edge(own)) } else { String::new() };
            format!("{own}{}{line}", self.spell(position))
        }));
        let name = self.name(edge, orbit.len());
        let block = if self.developed.is_some() { "base block" } else { "block" };
        let message = match (used, wanted) {
            (0, _) => format!("{name} is in no {block}"),
            (_, 0) => format!("{name} is not in the graph, but is used: {names}"),
            _ => format!("{name} is used {}, not {}: {names}", times(used), times(wanted)),
        };
        self.at(holders.last().map_or(usize::MAX, |&(position, _)| position), message)
    }

    fn spell_edge(&self, (u, v): Pair) -> String {
        format!("{}{}{}", self.label(u), if self.claim.graph.is_directed { '>' } else { '-' }, self.label(v))
    }

    fn name(&self, edge: Pair, images: usize) -> String {
        let noun = self.claim.graph.edge_noun();
        let spelled = self.spell_edge(edge);
        let difference = self.claim.group.as_ref().and_then(Group::cyclic_modulus).and_then(|modulus| {
            let labels = [edge.0, edge.1].map(|vertex| &self.listing.labels[vertex as usize]);
            let [from, to] = labels.map(|label| label.numbers().next().filter(|&number| number < modulus));
            let difference = (to? + modulus - from?) % modulus;
            let is_pure = labels[0].with_number(0, 0) == labels[1].with_number(0, 0);
            Some(match is_pure {
                true if self.claim.graph.is_directed => format!("difference {difference}"),
                true => format!("difference ±{}", difference.min(modulus - difference)),
                false => format!("mixed difference {difference}"),
            })
        });
        match difference {
            Some(difference) => format!("the {difference}, as in {spelled},"),
            None if images > 1 => format!("the {noun} {spelled}, like each of its {images} images,"),
            None => format!("the {noun} {spelled}"),
        }
    }

    /// Which labels were taken for the parts, the hole or the matching.
    fn describe_places(&self, places: &[u32]) -> String {
        let graph = &self.claim.graph;
        let mut vertices: Vec<u32> = (0..places.len() as u32).collect();
        vertices.sort_by_key(|&vertex| places[vertex as usize]);
        let mut rest = &mut vertices[..];
        let sizes: Vec<usize> = graph.host().part_of().chunk_by(u32::eq).map(<[u32]>::len).collect();
        let sets = sizes.iter().filter_map(|&size| rest.split_off_mut(..size)).filter(|set| set.len() > 1).map(|set| {
            set.sort_unstable();
            format!("{{{}}}", listed(set.iter().map(|&vertex| self.label(vertex))))
        });
        let what = match graph.family {
            Family::Hole { .. } => "the hole was",
            Family::Multipartite(_) | Family::MultipartiteWithHole(_) | Family::BlownCycle { .. } => {
                "the parts of several vertices were"
            }
            _ => "the matching was",
        };
        format!("{what} taken to be {}, which fits the blocks best", listed(sets))
    }
}

fn times(count: u64) -> String {
    match count {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        _ => format!("{count} times"),
    }
}
