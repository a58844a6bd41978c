//! All the subgroups of a small group, in classes of conjugates.

use rustc_hash::FxHashSet;

use super::table::{FiniteGroup, MAX_ORDER};
use crate::support::numbers::is_prime;

/// Groups with more are mostly 2-groups of high rank, which seldom act on a design.
const MAX_SUBGROUPS: usize = 4000;
const MAX_CLASSES: usize = 400;

type Members = [u64; MAX_ORDER / 64];

pub struct Subgroup {
    pub elements: Vec<usize>,
    /// Its position in `Lattice::classes`.
    pub class: usize,
    members: Members,
}

pub struct ConjugacyClass {
    /// The first of them is its representative.
    pub subgroups: std::ops::Range<usize>,
    pub order: usize,
    /// These two are of the representative.
    pub generators: Vec<usize>,
    pub normalizer: Vec<usize>,
}

pub struct Lattice {
    pub group: FiniteGroup,
    pub subgroups: Vec<Subgroup>,
    /// In ascending order, so the trivial subgroup is first.
    pub classes: Vec<ConjugacyClass>,
    /// About how many products it took.
    pub work: u64,
}

fn members(elements: impl Iterator<Item = usize>) -> Members {
    let mut members = Members::default();
    for element in elements {
        members[element / 64] |= 1 << (element % 64);
    }
    members
}

fn has(members: &Members, element: usize) -> bool {
    members[element / 64] >> (element % 64) & 1 == 1
}

impl Subgroup {
    pub fn lies_in(&self, other: &Self) -> bool {
        self.members.iter().zip(&other.members).all(|(own, others)| own & !others == 0)
    }
}

/// The generators and the elements of one subgroup of each class.
fn extensions(group: &FiniteGroup, must_normalize: bool, work: &mut usize) -> Option<Vec<(Vec<usize>, Vec<usize>)>> {
    let mut found = vec![(Vec::new(), vec![0])];
    let mut known = FxHashSet::from_iter([members(0..1)]);
    let mut next = 0;
    while let Some((generators, elements)) = found.get(next).cloned() {
        let own = members(elements.iter().copied());
        let mut tried = own;
        for element in 0..group.order {
            let normalizes = || generators.iter().all(|&generator| has(&own, group.conjugate(generator, element)));
            if has(&tried, element) || must_normalize && !normalizes() {
                continue;
            }
            let mut powers = std::iter::successors(Some(element), |&power| Some(group.product(element, power)));
            let index = 1 + powers.position(|power| has(&own, power))?;
            *work += 4 * index;
            if !is_prime(index as u64) {
                continue;
            }
            let more = [&generators[..], &[element]].concat();
            let larger = group.closure(&more);
            *work += 100 + larger.len() * (more.len() + 2);
            let is_minimal = larger.len() == index * elements.len();
            for &member in if is_minimal { &larger } else { &elements } {
                let same = group.product(element, member);
                tried[same / 64] |= 1 << (same % 64);
            }
            if !known.contains(&members(larger.iter().copied())) {
                for by in group.cosets(&larger).1 {
                    known.insert(members(larger.iter().map(|&member| group.conjugate(member, by))));
                }
                found.push((more, larger));
            }
        }
        if known.len() > MAX_SUBGROUPS || found.len() > MAX_CLASSES {
            return None;
        }
        next += 1;
    }
    Some(found)
}

impl Lattice {
    /// `None` if there are too many.
    ///
    /// This is Neubüser's cyclic extension method. Every solvable subgroup has a normal one of prime index, so it is enough
    /// to extend one subgroup of each class by the elements that normalize it. If that does not reach the whole group, some
    /// subgroups are not solvable, and all elements are tried.
    pub fn of(group: FiniteGroup) -> Option<Self> {
        let mut work = group.order * group.order;
        let mut found = extensions(&group, true, &mut work)?;
        if found.iter().all(|(_, elements)| elements.len() < group.order) {
            found = extensions(&group, false, &mut work)?;
        }
        found.sort_by_key(|(_, elements)| elements.len());
        work += found.len() * group.order * 30;
        let mut lattice = Self { group, subgroups: Vec::new(), classes: Vec::new(), work: work as u64 };
        for (generators, elements) in found {
            lattice.add_class(generators, &elements);
        }
        Some(lattice)
    }

    fn add_class(&mut self, generators: Vec<usize>, elements: &[usize]) {
        let group = &self.group;
        let own = members(elements.iter().copied());
        let normalizes = |&by: &usize| generators.iter().all(|&generator| has(&own, group.conjugate(generator, by)));
        let normalizer: Vec<usize> = (0..group.order).filter(normalizes).collect();
        let start = self.subgroups.len();
        for by in group.cosets(&normalizer).1 {
            let elements: Vec<usize> = elements.iter().map(|&element| group.conjugate(element, by)).collect();
            let members = members(elements.iter().copied());
            self.subgroups.push(Subgroup { elements, class: self.classes.len(), members });
        }
        let subgroups = start..self.subgroups.len();
        self.classes.push(ConjugacyClass { subgroups, order: elements.len(), generators, normalizer });
    }

    pub fn representative(&self, class: usize) -> &Subgroup {
        &self.subgroups[self.classes[class].subgroups.start]
    }

    /// Burnside's mark: how many cosets of a subgroup of one class are fixed by a subgroup of another.
    pub fn mark(&self, of_cosets: usize, fixing: usize) -> usize {
        let outer = self.representative(of_cosets);
        let inner = &self.classes[fixing];
        let within = self.subgroups[inner.subgroups.clone()].iter().filter(|own| own.lies_in(outer)).count();
        within * inner.normalizer.len() / outer.elements.len()
    }
}
