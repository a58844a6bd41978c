//! Every block that fits into a small graph, or every class.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::claim::{Claim, Form, Mark};

/// A set of pairs of vertices.
pub type Mask = u128;
/// The size and the mark of each block of a unit.
pub type BlockKinds = Vec<(usize, Mark)>;
const MAX_UNITS: usize = 300_000;
/// For listing them.
const MIN_STEPS: u64 = 1_000_000;
const MAX_STEPS: u64 = 200_000_000;

#[derive(Clone, Default)]
pub struct Unit {
    pub blocks: Vec<(Mark, Vec<u32>)>,
    pub pairs: Mask,
    /// The pairs that it has twice, as a 2-cycle does.
    pub doubled: Mask,
    vertices: u32,
    /// Which of the claim's numbers it counts towards, once for each time.
    pub counted: Vec<usize>,
}

pub struct Units {
    pub all: Vec<Unit>,
    /// The ends of each pair that is an edge, and how many edges it is.
    pub pairs: Vec<(u32, u32, u64)>,
    pub bits: Vec<Vec<Mask>>,
    /// The numbers that the claim gives: first for its shapes, and then for its types.
    pub counts: Vec<Option<u64>>,
    pub by_pairs: FxHashMap<(Mask, Mask, BlockKinds), usize>,
    steps_left: u64,
}

impl Unit {
    pub fn kinds(&self) -> BlockKinds {
        self.blocks.iter().map(|(mark, vertices)| (vertices.len(), *mark)).collect()
    }
}

/// A shape, for building its blocks a vertex at a time.
struct Growing<'a> {
    form: &'a Form,
    /// Among the claim's shapes.
    position: usize,
    mark: Mark,
    /// The edges from each of its vertices to earlier ones.
    back: Vec<Vec<(usize, usize)>>,
}

impl<'a> Growing<'a> {
    /// `None` if it has a pair more than twice.
    fn new(claim: &'a Claim, position: usize, size: usize) -> Option<Self> {
        let form = &claim.shapes.all()[position].form;
        let mut back = vec![Vec::new(); size];
        form.for_each_edge(&Vec::from_iter(0..size as u32), claim.graph.is_directed, |i, j| {
            back[i.max(j) as usize].push((i as usize, j as usize));
        });
        if back.iter().any(|own| own.iter().any(|edge| own.iter().filter(|&other| other == edge).count() > 2)) {
            return None;
        }
        Some(Self { form, position, mark: claim.shapes.mark(position), back })
    }
}

impl Units {
    /// `None` if they are too many, or if a block has a pair more than twice.
    pub fn of(claim: &Claim, steps: u64) -> Option<Self> {
        let order = claim.graph.order() as u32;
        let host = claim.graph.host();
        let mut pairs = Vec::new();
        let mut bits = vec![vec![0; order as usize]; order as usize];
        for (u, v) in (0..order).flat_map(|u| (0..order).map(move |v| (u, v))) {
            if host.between(u, v) > 0 && (claim.graph.is_directed || u < v) {
                let bit = Mask::checked_shl(1, pairs.len() as u32)?;
                bits[u as usize][v as usize] = bit;
                bits[v as usize][u as usize] |= if claim.graph.is_directed { 0 } else { bit };
                pairs.push((u, v, host.between(u, v)));
            }
        }
        let types = claim.factors.as_ref().map_or(&[][..], |factors| factors.types());
        let counts =
            claim.shapes.all().iter().map(|shape| shape.count).chain(types.iter().map(|own| own.count)).collect();
        let steps_left = steps.clamp(MIN_STEPS, MAX_STEPS);
        let mut units = Self { all: Vec::new(), pairs, bits, counts, by_pairs: FxHashMap::default(), steps_left };
        let is_free = types.is_empty() || types.iter().any(|own| own.sizes.is_empty());
        let is_wanted = |size: usize| is_free || types.iter().any(|own| own.sizes.contains(&(size as u64)));
        for size in (2..=order as usize).filter(|&size| is_wanted(size)) {
            for position in claim.shapes.of_size(size) {
                let shape = Growing::new(claim, position, size)?;
                units.grow(&shape, &mut Vec::new(), (0, 0), &mut FxHashSet::default())?;
            }
        }
        if claim.factors.is_some() {
            let blocks = std::mem::take(&mut units.all);
            units.gather(claim, &blocks, &Unit::default())?;
        }
        units.by_pairs = units.all.iter().map(|unit| (unit.pairs, unit.doubled, unit.kinds())).zip(0..).collect();
        Some(units)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.saturating_sub(steps as u64);
        (self.steps_left > 0 && self.all.len() < MAX_UNITS).then_some(())
    }

    fn grow(
        &mut self,
        shape: &Growing<'_>,
        block: &mut Vec<u32>,
        (pairs, doubled): (Mask, Mask),
        seen: &mut FxHashSet<(Mask, Mask)>,
    ) -> Option<()> {
        self.spend(self.bits.len())?;
        let Some(edges) = shape.back.get(block.len()) else {
            let vertices = block.iter().map(|vertex| 1 << vertex).sum();
            self.all.extend(seen.insert((pairs, doubled)).then(|| Unit {
                blocks: vec![(shape.mark, block.clone())],
                pairs,
                doubled,
                vertices,
                counted: vec![shape.position],
            }));
            return Some(());
        };
        let least = match shape.form {
            Form::Clique => block.last(),
            Form::Cycle => block.first(),
            _ => None,
        };
        for vertex in least.copied().unwrap_or(0)..self.bits.len() as u32 {
            if block.contains(&vertex) {
                continue;
            }
            block.push(vertex);
            let add = |(pairs, doubled): (Mask, Mask), &(i, j): &(usize, usize)| {
                let bit = self.bits[block[i] as usize][block[j] as usize];
                (bit != 0).then_some((pairs | bit, doubled | pairs & bit))
            };
            if let Some(masks) = edges.iter().try_fold((pairs, doubled), add) {
                self.grow(shape, block, masks, seen)?;
            }
            block.pop();
        }
        Some(())
    }

    /// Adds the classes that go on from some blocks with later ones.
    fn gather(&mut self, claim: &Claim, later: &[Unit], class: &Unit) -> Option<()> {
        let factors = claim.factors.as_ref()?;
        let order = self.bits.len() as u32;
        let sizes = Vec::from_iter(class.blocks.iter().map(|(_, vertices)| vertices.len() as u64));
        let has = class.vertices.count_ones();
        let is_hole = |hole: std::ops::Range<u64>| {
            hole.map(|vertex| 1 << vertex).sum::<u32>() == !class.vertices & ((1 << order) - 1)
        };
        let position = factors.position(
            &sizes,
            factors.has_frame() && claim.graph.frame_holes().into_iter().any(is_hole),
            has == order,
        );
        if has > 0 && (position.is_some() || factors.types().is_empty() && has == order) {
            let of_type = position.map(|position| claim.shapes.all().len() + position);
            self.all.push(Unit { counted: class.counted.iter().copied().chain(of_type).collect(), ..class.clone() });
        }
        let may_follow = |size: usize| {
            let fits =
                |own: &[u64]| own.is_empty() || own.starts_with(&sizes) && own.get(sizes.len()) == Some(&(size as u64));
            has + size as u32 <= order
                && (factors.types().is_empty() || factors.types().iter().any(|own| fits(&own.sizes)))
        };
        let allowed: Vec<bool> = (0..=order as usize).map(may_follow).collect();
        let later = if allowed[2..].contains(&true) { later } else { &[] };
        self.spend(later.len() + 100)?;
        for (at, block) in later.iter().enumerate() {
            if block.vertices & class.vertices == 0 && allowed[block.vertices.count_ones() as usize] {
                let larger = Unit {
                    blocks: [&class.blocks[..], &block.blocks].concat(),
                    pairs: class.pairs | block.pairs,
                    doubled: class.doubled | block.doubled,
                    vertices: class.vertices | block.vertices,
                    counted: [&class.counted[..], &block.counted].concat(),
                };
                self.gather(claim, &later[at + 1..], &larger)?;
            }
        }
        Some(())
    }
}

pub fn positions(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(position)
    })
}
