//! What a claim asks for, with all that it leaves free settled at random: so many classes of each kind.

use crate::claim::{Claim, FactorType, Mark, Shape};
use crate::support::random::Random;

pub struct ClassType {
    /// The size and the mark of each block, in ascending order.
    pub blocks: Vec<(usize, Mark)>,
    pub count: usize,
    /// The size of the part that it lacks, if it is a class of a frame.
    pub hole: Option<usize>,
}

/// `None` if the choices do not add up. Free numbers are often multiples of `order`, so that full orbits can be used.
pub fn draw(claim: &Claim, order: usize, random: &mut Random) -> Option<Vec<ClassType>> {
    let any = [FactorType { is_frame: false, sizes: Vec::new(), count: None }];
    let of_shape = |shape: &Shape| FactorType {
        is_frame: false,
        sizes: shape.size.iter().map(|&size| size as u64).collect(),
        count: shape.count,
    };
    let types: Vec<FactorType> = match &claim.factors {
        Some(factors) if factors.types().is_empty() => any.to_vec(),
        Some(factors) => factors.types().to_vec(),
        None => claim.shapes.all().iter().map(of_shape).collect(),
    };
    let mut kinds = Vec::new();
    let mut left = claim.graph.edges() as usize;
    for (position, claimed) in types.iter().enumerate() {
        let mut count = claimed.count.unwrap_or(0) as usize;
        while count > 0 {
            let mut kind = one(claim, position, claimed, random)?;
            let is_settled = !claimed.sizes.is_empty() && (claim.factors.is_none() || !claim.shapes.need_marks());
            kind.count = if is_settled { count } else { 1 + random.below(count) };
            count -= kind.count;
            left = left.checked_sub(kind.count.checked_mul(edges(claim, &kind)?)?)?;
            kinds.push(kind);
        }
    }
    let free: Vec<usize> = (0..types.len()).filter(|&position| types[position].count.is_none()).collect();
    for _ in 0..32 {
        if left == 0 || free.is_empty() {
            break;
        }
        let position = free[random.below(free.len())];
        let Some(mut kind) = one(claim, position, &types[position], random) else { continue };
        let Some(each) = edges(claim, &kind).filter(|&each| each <= left) else { continue };
        let has_choice = free.len() > 1 || types[position].sizes.is_empty() || claim.shapes.need_marks();
        kind.count = match random.below(3) {
            _ if !has_choice => left / each,
            0 => left / each,
            1 => order * random.below(left / each / order + 1),
            _ => random.below(left / each + 1),
        };
        left -= kind.count * each;
        kinds.push(kind);
    }
    let has_count = |(position, shape): (usize, &Shape)| {
        let is_own = |&&(size, mark): &&(usize, Mark)| claim.shapes.position(size, mark) == Some(position);
        let found = || kinds.iter().map(|kind| kind.count * kind.blocks.iter().filter(is_own).count()).sum::<usize>();
        shape.count.is_none_or(|count| count == found() as u64)
    };
    (left == 0 && claim.shapes.all().iter().enumerate().all(has_count)).then_some(kinds)
}

fn edges(claim: &Claim, kind: &ClassType) -> Option<usize> {
    let of_block = |&(size, mark): &(usize, Mark)| {
        Some(claim.shapes.form(size, mark)?.edges(size, claim.graph.is_directed) as usize)
    };
    kind.blocks.iter().map(of_block).sum()
}

/// The blocks of a class with these sizes. Most known designs have classes of one shape, so half of them get that.
fn with_marks(claim: &Claim, sizes: &[usize], random: &mut Random) -> Vec<(usize, Mark)> {
    let is_uniform = claim.shapes.need_marks() && random.below(2) == 0;
    let mut blocks: Vec<(usize, Mark)> = Vec::new();
    for &size in sizes {
        let shapes = claim.shapes.of_size(size);
        blocks.push(match blocks.last() {
            _ if shapes.len() < 2 => (size, Mark::NONE),
            Some(&last) if is_uniform && last.0 == size => last,
            _ => (size, claim.shapes.mark(shapes.start + random.below(shapes.len()))),
        });
    }
    blocks.sort_unstable();
    blocks
}

/// A class of some type. Without factors, it is a block of the shape at `position`.
fn one(claim: &Claim, position: usize, claimed: &FactorType, random: &mut Random) -> Option<ClassType> {
    let graph = &claim.graph;
    let shapes = claim.shapes.all();
    let order = graph.order() as usize;
    let mut sizes = Vec::from_iter(claimed.sizes.iter().map(|&size| size as usize));
    let hole = claimed.is_frame.then(|| {
        let holes = graph.frame_holes();
        let drawn = holes[random.below(holes.len())].clone().count();
        if sizes.is_empty() { drawn } else { order.saturating_sub(sizes.iter().sum()) }
    });
    let shortest = if graph.is_directed || graph.copies > 1 || random.below(8) == 0 { 2 } else { 3 };
    let mut size_up_to = |most: usize| match shapes[random.below(shapes.len())].size {
        Some(size) => (size <= most).then_some(size),
        None if random.below(3) == 0 => (most >= 2).then_some(most),
        None => (most >= shortest).then(|| shortest + random.below(most + 1 - shortest)),
    };
    if sizes.is_empty() && claim.factors.is_none() {
        sizes.push(size_up_to(order)?);
    } else if sizes.is_empty() {
        let mut left = order - hole.unwrap_or(0);
        while left > 0 {
            sizes.push(size_up_to(left)?);
            left -= sizes.last()?;
        }
        sizes.sort_unstable();
    }
    let blocks = if claim.factors.is_some() {
        with_marks(claim, &sizes, random)
    } else {
        vec![(sizes[0], claim.shapes.mark(position))]
    };
    Some(ClassType { blocks, count: 0, hole })
}
