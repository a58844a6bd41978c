//! Chooses labels for the vertices of a graph, on which its group can act.

use std::collections::BTreeSet;

use crate::check::permutations;
use crate::claim::{Claim, Family, Generator, Group, Label};
use crate::group::invariant_partitions;
use crate::support::error::{Error, Result};

/// So many ways are tried to put the labels of some permutations on a graph with parts.
pub const MAX_PLACEMENTS: usize = 12;

/// The label of each place.
pub fn of_places(claim: &Claim) -> Result<Vec<Label>> {
    Ok(placements(claim)?.swap_remove(0))
}

/// At least one way to give each place a label. Permutations say nothing of the parts, so those are sought.
pub fn placements(claim: &Claim) -> Result<Vec<Vec<Label>>> {
    let labels = usual_labels(claim)?;
    let generators = claim.group.as_ref().map_or(&[][..], Group::generators);
    let are_permutations =
        !generators.is_empty() && generators.iter().all(|own| matches!(own, Generator::Permutation(_)));
    let parts = claim.graph.runs().unwrap_or_default();
    if !are_permutations || parts.iter().all(|&size| size == 1) {
        return Ok(vec![labels]);
    }
    let partitions = invariant_partitions(&generators_on_places(claim, &labels)?, &parts, MAX_PLACEMENTS);
    if partitions.is_empty() {
        return Err(no_action(claim));
    }
    Ok(partitions.iter().map(|places| places.iter().map(|&place| labels[place as usize].clone()).collect()).collect())
}

fn usual_labels(claim: &Claim) -> Result<Vec<Label>> {
    let graph = &claim.graph;
    let order = claim.graph.order();
    let generators = claim.group.as_ref().map_or(&[][..], Group::generators);
    let parts = graph.runs().unwrap_or_default();
    let mut moduli = generators.iter().map(Generator::moduli).find(|moduli| !moduli.is_empty());
    // A later linear map may have the modulus of a place that the first generator leaves alone.
    for map in generators.iter().filter(|generator| matches!(generator, Generator::Linear(_))) {
        for (known, own) in moduli.iter_mut().flatten().zip(map.moduli()) {
            *known = known.or(own);
        }
    }
    let spelled: Vec<String> = match (&graph.family, moduli) {
        (Family::Listed { labels, .. }, _) => return Ok(labels.clone()),
        (Family::Circulant { .. } | Family::MultipartiteWithHole(_), _) => {
            return Ok((0..order).map(Label::number).collect());
        }
        (_, Some(moduli)) => in_orbits(&parts, &moduli),
        (Family::Multipartite(_), None) if parts.len() <= 26 && generators.is_empty() => ('A'..)
            .zip(parts)
            .flat_map(|(letter, size)| (0..size).map(move |index| format!("{letter}{index}")))
            .collect(),
        (_, None) => return named_by(generators, order),
    };
    let mut labels: Vec<Label> = spelled.iter().filter_map(|word| Label::parse(word)).collect();
    // The labels that go `with` a formula stand in for infinities, from the last.
    let is_joined = |generator: &&Generator| matches!(generator, Generator::With(..));
    let named: BTreeSet<&Label> =
        generators.iter().filter(is_joined).filter_map(Generator::named).flat_map(|images| images.keys()).collect();
    let absent: Vec<&Label> = named.iter().copied().filter(|label| !labels.contains(label)).collect();
    let spare = labels.iter_mut().filter(|label| label.is_infinite() && !named.contains(&**label));
    for (label, name) in spare.rev().zip(absent.into_iter().rev()) {
        *label = name.clone();
    }
    Ok(labels)
}

/// The labels that some permutations move, and as many numbers more as the graph needs.
fn named_by(generators: &[Generator], order: u64) -> Result<Vec<Label>> {
    let mut labels = BTreeSet::new();
    for generator in generators {
        if let Generator::Permutation(images) = generator {
            labels.extend(images.keys().cloned());
        }
    }
    if labels.len() as u64 > order {
        return Err(Error::invalid(format!(
            "the group moves {} labels, and the graph has {order} vertices",
            labels.len()
        )));
    }
    for number in 0.. {
        if labels.len() as u64 == order {
            break;
        }
        labels.insert(Label::number(number));
    }
    Ok(labels.into_iter().collect())
}

/// Fills the parts with copies of the group. Where some equal parts can be its cosets they are, and otherwise a part
/// takes whole copies. What is left over becomes infinities.
fn in_orbits(parts: &[u64], moduli: &[Option<u64>]) -> Vec<String> {
    let order = moduli.iter().flatten().fold(1_u64, |product, &modulus| product.saturating_mul(modulus));
    // The copy and the element of each place, or nothing for an infinity.
    let mut places: Vec<Option<(u64, u64)>> = Vec::new();
    let mut copies = 0;
    let mut rest = parts;
    while let Some(&size) = rest.first() {
        let equal = rest.iter().take_while(|&&other| other == size).count() as u64;
        let cosets = (1..=equal).rev().find(|cosets| order % cosets == 0 && size % (order / cosets) == 0).unwrap_or(1);
        let length = order / cosets;
        let whole = size / (order / cosets);
        for coset in 0..cosets {
            let member = |index: u64| {
                (index < whole * length).then(|| (copies + index / length, coset + index % length * cosets))
            };
            places.extend((0..size).map(member));
        }
        rest = &rest[cosets as usize..];
        copies += whole;
    }
    let infinities = places.iter().filter(|place| place.is_none()).count();
    let mut seen = 0;
    let spell = |place: Option<(u64, u64)>| {
        let Some((copy, mut element)) = place else {
            seen += 1;
            return if infinities == 1 { "inf".to_owned() } else { format!("inf_{seen}") };
        };
        let mut numbers: Vec<u64> = moduli
            .iter()
            .map(|modulus| {
                modulus.map_or(copy, |modulus| {
                    let digit = element % modulus;
                    element /= modulus;
                    digit
                })
            })
            .collect();
        let has_room = moduli.contains(&None) || copies == 1;
        numbers.extend((!has_room && moduli.len() == 1).then_some(copy));
        let prefix = if has_room || moduli.len() == 1 { String::new() } else { "x".repeat(copy as usize) };
        prefix + &numbers.iter().map(u64::to_string).collect::<Vec<_>>().join("_")
    };
    places.into_iter().map(spell).collect()
}

pub fn no_action(claim: &Claim) -> Error {
    let graph = claim.graph.name();
    Error::failed(format!(
        "found no way for this group to act on {graph}; to choose the labels yourself, list its edges with --graph @FILE"
    ))
}

/// The generators of the claim's group, as permutations of the places.
pub fn generators_on_places(claim: &Claim, labels: &[Label]) -> Result<Vec<Vec<u32>>> {
    let mut places: Vec<u32> = (0..labels.len() as u32).collect();
    places.sort_by_key(|&place| &labels[place as usize]);
    let sorted: Vec<Label> = places.iter().map(|&place| labels[place as usize].clone()).collect();
    let on_vertices = permutations(claim, &sorted).map_err(|_| no_action(claim))?;
    let translate = |permutation: Vec<u32>| {
        let mut images = vec![0; places.len()];
        for (&place, image) in places.iter().zip(permutation) {
            images[place as usize] = places[image as usize];
        }
        images
    };
    Ok(on_vertices.into_iter().map(translate).collect())
}
