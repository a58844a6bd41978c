//! Draws the ways for a group to act on a graph. Each orbit of vertices is the set of cosets of a subgroup.

use super::matrix::Images;
use super::shapes::{Design, MAX_VERTICES};
use crate::group::Lattice;
use crate::support::numbers::{is_prime, prime_powers};
use crate::support::random::{Random, scramble};

/// For each orbit of parts: the stabilizer of a part, and within that those of its orbits of vertices. They are positions
/// in `Lattice::subgroups`. In a complete graph each vertex is a part. The orbits of factors follow in the same form.
pub type CosetAction = Vec<(usize, Vec<usize>)>;

/// A group with what is needed to draw its actions.
pub struct Acting {
    pub lattice: Lattice,
    /// The classes of subgroups of prime order.
    primes: Vec<usize>,
    /// For each class, how many of its cosets each of those fixes.
    marks: Vec<Vec<usize>>,
    /// For each class, one over the number of classes of its order.
    shares: Vec<f64>,
}

/// An action that is being drawn.
struct Draw<'a> {
    acting: &'a Acting,
    /// The points that each class of prime order fixes so far, and the most that any may.
    fixed: Vec<usize>,
    most_fixed: usize,
    /// An orbit is as likely as this power of its length.
    power: u32,
}

impl Acting {
    pub fn new(lattice: Lattice) -> Self {
        let classes = &lattice.classes;
        let primes: Vec<usize> = (0..classes.len()).filter(|&class| is_prime(classes[class].order as u64)).collect();
        let marks =
            (0..classes.len()).map(|class| primes.iter().map(|&prime| lattice.mark(class, prime)).collect()).collect();
        let shares = classes
            .iter()
            .map(|own| 1.0 / classes.iter().filter(|other| other.order == own.order).count() as f64)
            .collect();
        Self { lattice, primes, marks, shares }
    }

    /// An action that counting does not rule out, with a number that it shares with those that are equivalent to it.
    /// `parts` are the sizes of the graph's.
    pub fn draw(
        &self,
        design: &Design,
        parts: &[u64],
        random: &mut Random,
        steps: &mut u64,
    ) -> Option<(CosetAction, u64)> {
        let order = design.vertices;
        let size = design.shapes[design.shapes.len() - 1].vertices;
        let most_fixed =
            random.pick(&[size.min(4), size + 1, size + 1, (order / 6).max(size + 3), order / 3 + 1, order / 2]);
        let power = 1 + random.below(3) as u32;
        let mut draw = Draw { acting: self, fixed: vec![0; self.primes.len()], most_fixed, power };
        let mut action = CosetAction::new();
        for equal in parts.chunk_by(|a, b| a == b) {
            action.extend(draw.on_parts(equal[0] as usize, equal.len(), random, steps)?);
        }
        let is_possible =
            |(&prime, &fixed): (&usize, &usize)| may_fix(design, self.lattice.classes[prime].order, fixed);
        if !self.primes.iter().zip(&draw.fixed).all(is_possible) {
            return None;
        }
        let mut invariant = self.invariant(&action, &draw.fixed);
        // Any number of factors may be fixed.
        draw.most_fixed = usize::MAX;
        for shape in design.shapes.iter().filter(|shape| !shape.factor_points.is_empty()) {
            let on_factors = draw.on_parts(1, shape.factor_points.len(), random, steps)?;
            invariant = scramble(invariant) ^ self.invariant(&on_factors, &draw.fixed);
            action.extend(on_factors);
        }
        Some((action, invariant))
    }

    fn index(&self, subgroup: usize) -> usize {
        self.lattice.group.order / self.lattice.subgroups[subgroup].elements.len()
    }

    fn invariant(&self, action: &CosetAction, fixed: &[usize]) -> u64 {
        let of_class = |class: usize| {
            let own = &self.lattice.classes[class];
            let marks = self.primes.iter().zip(&self.marks[class]).zip(fixed);
            let of_prime = |((&prime, &mark), &fixed): ((&usize, &usize), &usize)| {
                scramble((self.lattice.classes[prime].normalizer.len() << 40 | mark << 20 | fixed) as u64)
            };
            scramble(marks.map(of_prime).fold((own.order << 20 | own.normalizer.len()) as u64, u64::wrapping_add))
        };
        let of_subgroup = |&subgroup: &usize| of_class(self.lattice.subgroups[subgroup].class);
        let of_parts = |(stabilizer, within): &(usize, Vec<usize>)| {
            scramble(within.iter().map(of_subgroup).fold(scramble(of_subgroup(stabilizer)), u64::wrapping_add))
        };
        action.iter().map(of_parts).fold(0, u64::wrapping_add)
    }

    /// What each element does to the places of the graph, whose parts are runs of places.
    pub fn elements(&self, action: &CosetAction) -> Vec<Images> {
        let group = &self.lattice.group;
        let subgroups = &self.lattice.subgroups;
        let mut elements = vec![[0; MAX_VERTICES]; group.order];
        let mut start = 0;
        for (stabilizer, within) in action {
            let (part_of, parts) = group.cosets(&subgroups[*stabilizer].elements);
            let size = within.iter().map(|&own| self.index(own)).sum::<usize>() / parts.len();
            let mut next: Vec<usize> = (0..parts.len()).map(|part| start + part * size).collect();
            for &own in within {
                let (coset_of, cosets) = group.cosets(&subgroups[own].elements);
                let mut places = Vec::new();
                for &coset in &cosets {
                    places.push(next[part_of[coset]]);
                    next[part_of[coset]] += 1;
                }
                for (element, images) in elements.iter_mut().enumerate() {
                    for (&coset, &place) in cosets.iter().zip(&places) {
                        images[place] = places[coset_of[group.product(element, coset)]] as u8;
                    }
                }
            }
            start += size * parts.len();
        }
        elements
    }
}

impl Draw<'_> {
    fn weight(&self, class: usize, length: usize) -> f64 {
        let fits =
            self.fixed.iter().zip(&self.acting.marks[class]).all(|(fixed, more)| fixed + more <= self.most_fixed);
        if fits { length.pow(self.power) as f64 } else { 0.0 }
    }

    fn take(&mut self, subgroup: usize) {
        for (fixed, more) in
            self.fixed.iter_mut().zip(&self.acting.marks[self.acting.lattice.subgroups[subgroup].class])
        {
            *fixed += more;
        }
    }

    fn on_parts(&mut self, size: usize, count: usize, random: &mut Random, steps: &mut u64) -> Option<CosetAction> {
        let mut action = CosetAction::new();
        let mut left = count;
        while left > 0 {
            *steps += 30 + 6 * self.acting.lattice.classes.len() as u64;
            let (stabilizer, within) = self.orbit_of_parts(size, left, random, steps)?;
            left -= self.acting.index(stabilizer);
            action.push((stabilizer, within));
        }
        action.sort();
        Some(action)
    }

    /// Of at most `most` parts of one size.
    fn orbit_of_parts(
        &mut self,
        size: usize,
        most: usize,
        random: &mut Random,
        steps: &mut u64,
    ) -> Option<(usize, Vec<usize>)> {
        let acting = self.acting;
        let lattice = &self.acting.lattice;
        let of_class = |class: usize| match lattice.group.order / lattice.classes[class].order {
            length if length > most => 0.0,
            length => acting.shares[class] * self.weight(if size == 1 { class } else { 0 }, length),
        };
        let class = random.weighted(&Vec::from_iter((0..lattice.classes.len()).map(of_class)))?;
        let stabilizer = lattice.classes[class].subgroups.start;
        let order = lattice.classes[class].order;
        let mut within = Vec::new();
        let mut left = size;
        while left > 0 {
            let of_subgroup = |own: &crate::group::Subgroup| match order / own.elements.len() {
                length if length <= left && own.lies_in(&lattice.subgroups[stabilizer]) => {
                    self.weight(own.class, length)
                }
                _ => 0.0,
            };
            let mut own = stabilizer;
            if size > 1 {
                *steps += 8 * lattice.subgroups.len() as u64;
                own = random.weighted(&Vec::from_iter(lattice.subgroups.iter().map(of_subgroup)))?;
            }
            self.take(own);
            left -= order / lattice.subgroups[own].elements.len();
            within.push(own);
        }
        within.sort_unstable();
        Some((stabilizer, within))
    }
}

/// The fewest vertices that some automorphism must fix, in a group of this order. `None` if one could fix no number.
pub fn fewest_fixed(design: &Design, order: usize) -> Option<usize> {
    let mut fewest = 0;
    for (prime, _) in prime_powers(order as u64) {
        let mut numbers = (design.vertices % prime as usize..=design.vertices / 2).step_by(prime as usize);
        fewest = fewest.max(numbers.find(|&fixed| may_fix(design, prime as usize, fixed))?);
    }
    Some(fewest)
}

/// Whether an automorphism of a prime order could fix just so many vertices.
fn may_fix(design: &Design, prime: usize, fixed: usize) -> bool {
    let [shape] = &design.shapes[..] else { return true };
    // It must fix some block, whose other vertices it moves in whole cycles.
    if !design.blocks().is_multiple_of(prime) && fixed < shape.vertices % prime {
        return false;
    }
    let Some((index, _)) = design.of_complete_graph() else { return true };
    // If it can turn no block, and fixes each block through two fixed vertices, then those carry a smaller design.
    if !shape.automorphisms.is_multiple_of(prime as u64) && prime > index && fixed > 1 {
        let has_edges = (index * fixed * (fixed - 1) / 2).is_multiple_of(shape.edges.len());
        return fixed >= shape.size && has_edges && design.roles[0].times[index * (fixed - 1)].is_some();
    }
    if !shape.is_clique || fixed == 0 {
        return true;
    }
    // Of the blocks through a fixed vertex, it fixes as many as there are modulo the prime, each with some other fixed ones.
    let through = index * (design.order - 1) / (shape.size - 1);
    let others = (shape.size - 1) % prime;
    if index > 1 || others == 0 {
        return through.is_multiple_of(prime) || fixed > others;
    }
    let adds_up =
        |blocks: usize| blocks % prime == through % prime && (fixed - 1 - blocks * others).is_multiple_of(prime);
    (usize::from(fixed > 1)..=(fixed - 1) / others).any(adds_up)
}
