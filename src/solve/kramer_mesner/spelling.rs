//! Labels the vertices so that a chosen group reads as it would in a paper.
//!
//! The long cycles of one element become copies of the integers modulo its order. A second generator that normalizes it
//! then multiplies, and may step through the copies. Whatever no formula says is spelt out in cycles.

use super::matrix::Images;
use crate::claim::{Generator, Group, Label};
use crate::group::FiniteGroup;
use crate::support::error::Result;

fn cycle(images: &Images, start: usize) -> Vec<usize> {
    let next = |&point: &usize| Some(images[point] as usize).filter(|&next| next != start);
    std::iter::successors(Some(start), next).collect()
}

/// The group, unless it moves nothing, and the label of each place.
pub fn spelled(group: &FiniteGroup, elements: &[Images], order: usize) -> Result<(Option<Group>, Vec<Label>)> {
    let period = |element: usize| (0..order).map(|point| cycle(&elements[element], point).len()).max().unwrap_or(1);
    let merit = |&element: &usize| {
        let powers = group.closure(&[element]);
        let is_normal = group.generators.iter().all(|&by| powers.contains(&group.conjugate(element, by)));
        let length = period(element);
        let in_long_cycles = (0..order).filter(|&point| cycle(&elements[element], point).len() == length).count();
        (
            is_normal && length > 2 && 2 * in_long_cycles > order,
            in_long_cycles * (length - 1),
            std::cmp::Reverse(element),
        )
    };
    let mut generators = vec![(0..group.order).max_by_key(merit).unwrap_or(0)];
    while group.closure(&generators).len() < group.order {
        let reach = |&more: &usize| {
            (group.closure(&[&generators[..], &[more]].concat()).len(), std::cmp::Reverse((period(more), more)))
        };
        generators.extend((0..group.order).max_by_key(reach));
    }
    let first = &elements[generators[0]];
    let modulus = period(generators[0]);
    let powers = group.closure(&generators[..1]);
    let second = generators.get(1).and_then(|&second| {
        let multiplier = powers.iter().position(|&power| power == group.conjugate(generators[0], second))?;
        Some((&elements[second], multiplier % modulus))
    });
    let (words, steps) = words(first, modulus, second.map(|(images, _)| images), order);
    let labels: Vec<Label> = words.iter().filter_map(|word| Label::parse(word)).collect();
    let mut formulas = vec![format!("mod {modulus}")];
    if let Some((_, multiplier)) = second {
        formulas.push(format!("*{multiplier} mod {modulus}"));
        formulas.push(format!("(x,y) -> ({multiplier}x,y+1) mod ({modulus},{steps})"));
        formulas.push(format!("(x,y,z) -> ({multiplier}x,y+1,z) mod ({modulus},{steps},-)"));
    }
    let texts: Vec<String> =
        generators.iter().filter_map(|&own| shortest(&elements[own], &labels, &formulas)).collect();
    Ok((if texts.is_empty() { None } else { Some(Group::parse(&texts.join("; "))?) }, labels))
}

/// The label of each place, and through how many copies the second generator steps.
fn words(first: &Images, modulus: usize, second: Option<&Images>, order: usize) -> (Vec<String>, usize) {
    let mut is_taken = vec![false; order];
    // The zero of each copy, in rounds that the second generator goes through.
    let mut rounds: Vec<Vec<usize>> = Vec::new();
    let mut starts: Vec<usize> = (0..order).filter(|&point| cycle(first, point).len() == modulus).collect();
    starts.sort_by_key(|&point| second.map(|second| cycle(second, point).len()));
    for start in starts {
        let mut round = second.map_or(vec![start], |second| cycle(second, start));
        let mut is_new =
            |&zero: &usize| cycle(first, zero).iter().all(|&point| !std::mem::replace(&mut is_taken[point], true));
        round.retain(&mut is_new);
        if !round.is_empty() {
            rounds.push(round);
        }
    }
    let steps = rounds.iter().map(Vec::len).max().unwrap_or(1);
    let (stepped, others): (Vec<_>, Vec<_>) = rounds.into_iter().partition(|round| steps > 1 && round.len() == steps);
    let others = others.concat();
    let mut indices: Vec<(usize, String)> = Vec::new();
    for (z, round) in stepped.iter().enumerate() {
        let z = if stepped.len() > 1 || !others.is_empty() { format!("_{z}") } else { String::new() };
        indices.extend(round.iter().enumerate().map(|(y, &zero)| (zero, format!("_{y}{z}"))));
    }
    let is_alone = stepped.is_empty() && others.len() == 1;
    indices.extend(
        others.iter().enumerate().map(|(y, &zero)| (zero, if is_alone { String::new() } else { format!("_{y}") })),
    );
    let mut words = vec![String::new(); order];
    for (zero, index) in indices {
        for (x, point) in cycle(first, zero).into_iter().enumerate() {
            words[point] = format!("{x}{index}");
        }
    }
    let spare = words.iter().filter(|word| word.is_empty()).count();
    for (number, word) in words.iter_mut().filter(|word| word.is_empty()).enumerate() {
        *word = if spare == 1 { "inf".to_owned() } else { format!("inf_{number}") };
    }
    (words, steps)
}

/// A permutation as one of the formulas with what that leaves out, or else in cycles. `None` for the identity.
fn shortest(images: &Images, labels: &[Label], formulas: &[String]) -> Option<String> {
    let in_cycles = |is_left: &dyn Fn(usize) -> bool| -> String {
        let cycles = (0..labels.len()).filter(|&point| is_left(point)).map(|point| cycle(images, point));
        let spell = |cycle: Vec<usize>| {
            format!("({})", Vec::from_iter(cycle.iter().map(|&point| labels[point].to_string())).join(" "))
        };
        cycles.filter(|cycle| cycle.len() > 1 && cycle.iter().min() == cycle.first()).map(spell).collect()
    };
    let with_formula = |formula: &String| {
        let parsed = Group::parse(formula).ok()?;
        let map = Generator::actions(&parsed.generators()[0]).into_iter().next()?;
        let is_left = |point: usize| map(&labels[point]) == labels[point];
        let agrees = |point: usize| is_left(point) || map(&labels[point]) == labels[images[point] as usize];
        let rest = in_cycles(&is_left);
        let is_of_use = (0..labels.len()).all(agrees) && !(0..labels.len()).all(is_left);
        is_of_use.then(|| if rest.is_empty() { formula.clone() } else { format!("{formula} with {rest}") })
    };
    let whole = Some(in_cycles(&|_| true)).filter(|cycles| !cycles.is_empty());
    formulas.iter().filter_map(with_formula).min_by_key(String::len).or(whole)
}
