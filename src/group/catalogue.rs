//! Small groups, by construction and by name.
//!
//! Nearly all the groups of known designs are an abelian group that is extended by a small one. So the catalogue has the
//! split metacyclic groups, the affine groups of the small fields, the dicyclic groups and a few others, with their products.

use std::sync::LazyLock;

use super::Permutation;
use super::table::MAX_ORDER;
use crate::support::numbers::{gcd, prime_powers};

const LARGEST_LISTED: usize = 700;
/// Of the cyclic group by which another is extended.
const LARGEST_TOP: usize = 24;

/// A group by generators, which permute `points` points.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    pub name: String,
    pub order: usize,
    pub points: usize,
    pub generators: Vec<Permutation>,
}

fn permutation(points: usize, image: impl Fn(usize) -> usize) -> Permutation {
    (0..points).map(|point| image(point) as u32).collect()
}

fn power(base: usize, exponent: usize, modulus: usize) -> usize {
    (0..exponent).fold(1 % modulus, |power, _| power * base % modulus)
}

impl Recipe {
    fn new(name: impl Into<String>, order: usize, generators: Vec<Permutation>) -> Self {
        Self { name: name.into(), order, points: generators[0].len(), generators }
    }

    fn cyclic(order: usize) -> Self {
        Self::new(format!("Z{order}"), order, vec![permutation(order, |x| (x + 1) % order)])
    }

    /// The extension by a cyclic group whose generator permutes the points so, and normalizes this group.
    fn extended(&self, automorphism: &[u32], top: usize) -> Self {
        let points = self.points;
        let mut generators = self.generators.clone();
        for generator in &mut generators {
            generator.extend(points as u32..(points + top) as u32);
        }
        let image = |x: usize| if x < points { automorphism[x] as usize } else { points + (x - points + 1) % top };
        generators.push(permutation(points + top, image));
        let base = if self.name.contains(' ') { format!("({})", self.name) } else { self.name.clone() };
        Self::new(format!("{base} : Z{top}"), self.order * top, generators)
    }

    fn metacyclic(modulus: usize, multiplier: usize, top: usize) -> Self {
        Self::cyclic(modulus).extended(&permutation(modulus, |x| x * multiplier % modulus), top)
    }

    fn times(&self, other: &Self) -> Self {
        let points = self.points + other.points;
        let shifted = |own: &Permutation, start: usize| {
            permutation(points, |x| x.checked_sub(start).and_then(|x| own.get(x)).map_or(x, |&y| start + y as usize))
        };
        let ours = self.generators.iter().map(|own| shifted(own, 0));
        let generators = ours.chain(other.generators.iter().map(|own| shifted(own, self.points))).collect();
        let [left, right] =
            [self, other].map(|own| if own.name.contains(':') { format!("({})", own.name) } else { own.name.clone() });
        Self::new(format!("{left} x {right}"), self.order * other.order, generators)
    }

    fn dicyclic(order: usize) -> Self {
        let half = order / 2;
        let turn = permutation(order, |x| x / half * half + (x + 1) % half);
        let flip =
            permutation(order, |x| if x < half { half + (half - x) % half } else { (order + half / 2 - x) % half });
        Self::new(format!("Q{order}"), order, vec![turn, flip])
    }

    fn symmetric(degree: usize) -> Self {
        let generators =
            vec![permutation(degree, |x| (x + 1) % degree), permutation(degree, |x| if x < 2 { 1 - x } else { x })];
        Self::new(format!("S{degree}"), (1..=degree).product(), generators)
    }

    fn alternating(degree: usize) -> Self {
        let three_cycle =
            |last: usize| permutation(degree, |x| if x == last { 0 } else { *[1, last].get(x).unwrap_or(&x) });
        Self::new(format!("A{degree}"), (3..=degree).product(), (2..degree).map(three_cycle).collect())
    }

    /// On the vectors of a plane over a prime field.
    fn special_linear(prime: usize) -> Self {
        let shear = |a: usize, b: usize| {
            permutation(prime * prime, |v| {
                (v % prime + a * (v / prime)) % prime + prime * ((v / prime + b * (v % prime)) % prime)
            })
        };
        Self::new(format!("SL(2,{prime})"), prime * (prime * prime - 1), vec![shear(1, 0), shear(0, 1)])
    }

    /// As the symmetries of the Fano plane.
    fn simple_168() -> Self {
        Self::new("PSL(2,7)", 168, vec![permutation(7, |x| (x + 1) % 7), vec![0, 1, 4, 3, 2, 6, 5]])
    }
}

/// The additive group of a field that is not prime, with the powers of a primitive element.
fn field(prime: usize, degree: u32) -> (Recipe, Vec<usize>) {
    let size = prime.pow(degree);
    let digit = |x: usize, place: u32| x / prime.pow(place) % prime;
    let add = |x: usize, y: usize, times: usize| {
        (0..degree).map(|at| (digit(x, at) + times * digit(y, at)) % prime * prime.pow(at)).sum::<usize>()
    };
    // The polynomial t^degree = rest is primitive if the powers of t come round only after all the others.
    let powers_of = |rest: usize| {
        let next = |&x: &usize| Some(add(x * prime % size, rest, digit(x, degree - 1))).filter(|&next| next != 1);
        std::iter::successors(Some(1), next).take(size).collect::<Vec<usize>>()
    };
    let powers = (1..size).map(powers_of).find(|powers| powers.len() == size - 1).expect("every field has one");
    let generators = (0..degree).map(|place| permutation(size, |x| add(x, prime.pow(place), 1))).collect();
    (Recipe::new(format!("Z{prime}^{degree}"), size, generators), powers)
}

/// The field's additive group, and its extensions by multipliers and by the Frobenius map.
fn affine_groups(prime: usize, degree: u32) -> Vec<Recipe> {
    let (additive, powers) = field(prime, degree);
    let units = powers.len();
    let on_logarithms = |image: &dyn Fn(usize) -> usize, points: usize| {
        let mut images = Vec::from_iter(0..points as u32);
        for (exponent, &element) in powers.iter().enumerate() {
            images[element] = powers[image(exponent) % units] as u32;
        }
        images
    };
    let mut groups = vec![additive.clone()];
    for top in (2..=units.min(LARGEST_LISTED / additive.order)).filter(|top| units % top == 0) {
        let multiplier = on_logarithms(&|exponent| exponent + units / top, additive.points);
        groups.push(additive.extended(&multiplier, top));
        if top > 2 {
            let mut semilinear = additive.clone();
            semilinear.generators.extend([multiplier, on_logarithms(&|exponent| exponent * prime, additive.points)]);
            let name = format!("{} : (Z{top} : Z{degree})", additive.name);
            groups.push(Recipe { name, order: additive.order * top * degree as usize, ..semilinear });
        }
    }
    groups
}

/// One generator of each cyclic group of units whose order divides `top`.
fn multipliers(modulus: usize, top: usize) -> Vec<usize> {
    let is_least = |&unit: &usize| {
        (2..top).all(|exponent| gcd(exponent as u64, top as u64) > 1 || power(unit, exponent, modulus) >= unit)
    };
    (1..modulus).filter(|&unit| power(unit, top, modulus) == 1).filter(is_least).collect()
}

fn metacyclic_groups() -> Vec<Recipe> {
    let mut groups = Vec::new();
    for top in 2..=LARGEST_TOP {
        for modulus in 2..=LARGEST_LISTED / top {
            for multiplier in multipliers(modulus, top) {
                // A factor that is central, and prime to the top, belongs to the top.
                let is_misplaced = |&(prime, power): &(u64, u64)| {
                    !(top as u64).is_multiple_of(prime) && multiplier as u64 % power == 1
                };
                if multiplier == 1 && modulus % top == 0 {
                    groups.push(Recipe::cyclic(modulus).times(&Recipe::cyclic(top)));
                } else if multiplier > 1 && !prime_powers(modulus as u64).iter().any(is_misplaced) {
                    groups.push(Recipe::metacyclic(modulus, multiplier, top));
                }
            }
        }
    }
    groups
}

/// In ascending order. A few are there twice, under two names.
pub static ALL: LazyLock<Vec<Recipe>> = LazyLock::new(|| {
    let mut others = vec![Recipe::symmetric(4), Recipe::alternating(5), Recipe::symmetric(5), Recipe::simple_168()];
    others.extend([3, 5].map(Recipe::special_linear));
    others.extend([8, 16, 24, 32, 40, 48].map(Recipe::dicyclic));
    for (prime, degree) in [(2, 2), (2, 3), (2, 4), (2, 5), (3, 2), (3, 3), (3, 4), (5, 2), (5, 3), (7, 2), (11, 2)] {
        others.extend(affine_groups(prime, degree).into_iter().skip(usize::from(degree == 2)));
    }
    let frobenius = [(3, 2, 2), (7, 2, 3), (5, 4, 2)]
        .map(|(modulus, multiplier, top)| Recipe::metacyclic(modulus, multiplier, top));
    let mut all: Vec<Recipe> = (2..=LARGEST_LISTED).map(Recipe::cyclic).chain(metacyclic_groups()).collect();
    for group in others {
        all.extend([2, 3, 5, 7].map(|order| group.times(&Recipe::cyclic(order))));
        all.push(group);
    }
    for (position, group) in frobenius.iter().enumerate() {
        all.extend(frobenius[..=position].iter().map(|other| group.times(other)));
    }
    all.retain(|group| group.order <= LARGEST_LISTED);
    all.sort_by_key(|group| group.order);
    all
});

/// The groups that a name such as `Z7:Z3`, `Q8 x C3` or `SL(2,3)` may mean. Dihedral groups are named by their order.
pub fn named(name: &str) -> Vec<Recipe> {
    let name = name.replace([' ', '_'], "").replace('C', "Z").replace('×', "x").replace('⋊', ":");
    let listed = ALL.iter().filter(|group| group.name.replace(' ', "") == name);
    let mut groups = factors_of(&name).unwrap_or_else(|| listed.cloned().collect());
    groups.retain(|group| (2..=MAX_ORDER).contains(&group.order));
    groups
}

fn factors_of(name: &str) -> Option<Vec<Recipe>> {
    let is_outside = |&(at, _): &(usize, &str)| name[..at].matches('(').count() == name[..at].matches(')').count();
    if let Some((at, _)) = name.match_indices('x').find(is_outside) {
        let (left, right) = (named(&name[..at]), named(&name[at + 1..]));
        return Some(left.iter().flat_map(|left| right.iter().map(|right| left.times(right))).collect());
    }
    let number =
        |text: &str, letter: &str| text.strip_prefix(letter)?.parse().ok().filter(|n| (2..=MAX_ORDER).contains(n));
    if let Some((base, top)) = name.split_once(':')
        && let Some((modulus, top)) = number(base, "Z").zip(number(top, "Z"))
    {
        let proper = multipliers(modulus, top).into_iter().filter(|&unit| unit > 1 && modulus * top <= MAX_ORDER);
        return Some(proper.map(|unit| Recipe::metacyclic(modulus, unit, top)).collect());
    }
    if let Some((base, exponent)) = name.split_once('^')
        && let Some(cyclic) = number(base, "Z").map(Recipe::cyclic)
        && let Ok(exponent @ 2..) = exponent.parse::<u32>()
        && cyclic.order.checked_pow(exponent).is_some_and(|order| order <= MAX_ORDER)
    {
        return Some(vec![(1..exponent).fold(cyclic.clone(), |power, _| power.times(&cyclic))]);
    }
    if let Some(inside) =
        name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inside| !inside.contains('('))
    {
        return Some(named(inside));
    }
    let group = match name.split_at_checked(1)? {
        ("Z", _) => Recipe::cyclic(number(name, "Z")?),
        ("D", _) => number(name, "D")
            .filter(|order| order % 2 == 0 && *order > 4)
            .map(|order| Recipe::metacyclic(order / 2, order / 2 - 1, 2))?,
        ("Q", _) => Recipe::dicyclic(number(name, "Q").filter(|order| order % 4 == 0)?),
        ("S", "3" | "4" | "5" | "6") => Recipe::symmetric(number(name, "S")?),
        ("A", "4" | "5" | "6") => Recipe::alternating(number(name, "A")?),
        _ => return None,
    };
    Some(vec![group])
}
