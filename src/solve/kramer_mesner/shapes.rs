//! What the search needs to know of a claim's blocks, whatever the group.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::factors::uniform_types;
use crate::claim::{Claim, Family, Form, Mark, Shape};

pub const MAX_VERTICES: usize = 128;
pub const MAX_BLOCK: usize = 16;
/// Of a block that is no clique, since all its arrangements are listed.
pub const MAX_SPARSE_BLOCK: usize = 8;
pub const MAX_SHAPES: usize = 4;
pub const MAX_INDEX: u64 = 31;

/// The vertex at each position. Those beyond its size are 0.
pub type Block = [u8; MAX_BLOCK];
/// A set of vertices.
pub type VertexSet = u128;

pub struct BlockShape {
    form: Form,
    pub mark: Mark,
    /// Its vertices, and its positions. These are one more if the last has the point of its factor.
    pub vertices: usize,
    pub size: usize,
    pub factor_points: Range<usize>,
    /// By positions, and as often as the block has them.
    pub edges: Vec<(usize, usize)>,
    pub is_clique: bool,
    pub count: Option<u64>,
    pub automorphisms: u64,
    /// The different blocks on the vertices 0, 1, and so on.
    pub arrangements: Vec<Block>,
    /// One for each way in which the block can lie on an edge.
    pub growths: Vec<Vec<Growth>>,
}

/// A step in building a block, one position at a time.
pub struct Growth {
    pub position: usize,
    /// The points that may stand there.
    pub allowed: VertexSet,
    /// The earlier positions that it is joined to, and whether that edge leads to them.
    pub neighbours: Vec<(usize, bool)>,
    /// An earlier position with the same neighbours, which is to have the lesser vertex.
    pub twin: Option<usize>,
}

/// The positions of one degree.
pub struct Role {
    pub positions: usize,
    /// By the degree of a vertex: the least and the most times that it can have this role, if blocks can make up that degree.
    pub times: Vec<Option<(usize, usize)>>,
}

pub struct Design<'a> {
    pub claim: &'a Claim,
    /// The vertices of the graph, and those together with the points of the factors.
    pub vertices: usize,
    pub order: usize,
    /// With those at the points of the factors.
    pub edges: usize,
    pub is_directed: bool,
    pub shapes: Vec<BlockShape>,
    /// None, unless all blocks have one shape and there are no factors.
    pub roles: Vec<Role>,
}

impl<'a> Design<'a> {
    /// Whether `of` succeeds. This takes no time.
    pub fn may_take(claim: &Claim) -> bool {
        shapes_with_factors(claim).is_ok()
    }

    /// An error says what is beyond the method's limits.
    pub fn of(claim: &'a Claim) -> Result<Self, String> {
        let graph = &claim.graph;
        let vertices = graph.order() as usize;
        let mut order = vertices;
        let mut shapes = Vec::new();
        for (shape, factors) in shapes_with_factors(claim)? {
            let mark = claim.shapes.find(&shape).map_or(Mark::NONE, |position| claim.shapes.mark(position));
            shapes.push(BlockShape::new(&shape, mark, vertices, order..order + factors, graph.is_directed));
            order += factors;
        }
        let most_degree = graph.host().degrees().into_iter().max().unwrap_or(0) as usize;
        let roles = match &shapes[..] {
            [only] if order == vertices => only.roles(2 * most_degree),
            _ => Vec::new(),
        };
        let edges = graph.edges() as usize + (order - vertices) * vertices;
        Ok(Self { claim, vertices, order, edges, is_directed: graph.is_directed, shapes, roles })
    }

    /// The number of blocks, if they were all of the largest shape.
    pub fn blocks(&self) -> usize {
        self.edges / self.shapes.iter().map(|shape| shape.edges.len()).max().unwrap_or(1)
    }

    /// The index and the shape, if this is a complete graph with one shape of block and no factors.
    pub fn of_complete_graph(&self) -> Option<(usize, &BlockShape)> {
        let is_plain = matches!(self.claim.graph.family, Family::Complete(_)) && !self.is_directed;
        let has_one_shape = self.shapes.len() == 1 && self.claim.factors.is_none();
        (is_plain && has_one_shape).then(|| (self.claim.graph.copies as usize, &self.shapes[0]))
    }
}

/// Each shape with the number of factors that are made of it, or what is beyond the method's limits.
fn shapes_with_factors(claim: &Claim) -> Result<Vec<(Shape, usize)>, String> {
    let graph = &claim.graph;
    let all: Vec<(Shape, usize)> = if claim.factors.is_some() {
        let types = uniform_types(claim).into_iter().flatten().filter(|own| own.factors > 0);
        types.map(|own| (own.shape, own.factors)).collect()
    } else {
        claim.shapes.all().iter().map(|shape| (shape.clone(), 0)).collect()
    };
    if all.is_empty() {
        return Err("it takes only factors that span the graph, with blocks of one shape in each".to_owned());
    }
    let fits = |(shape, factors): &(Shape, usize)| {
        let most = if shape.form == Form::Clique && *factors == 0 { MAX_BLOCK } else { MAX_SPARSE_BLOCK };
        shape.size.is_some_and(|size| size <= most)
    };
    let points = graph.order() + all.iter().map(|&(_, factors)| factors as u64).sum::<u64>();
    if graph.excess != 0 {
        Err("it takes no packing or covering".to_owned())
    } else if points > MAX_VERTICES as u64 || graph.copies >= MAX_INDEX || all.len() > MAX_SHAPES {
        Err(format!(
            "its limits are {MAX_VERTICES} vertices and factors, an index below {MAX_INDEX} and {MAX_SHAPES} kinds of block"
        ))
    } else if !all.iter().all(fits) {
        Err(format!("its limits are cliques of {MAX_BLOCK} vertices and other blocks of {MAX_SPARSE_BLOCK}"))
    } else {
        Ok(all)
    }
}

pub fn sorted_edges(edges: impl Iterator<Item = (u8, u8)>, is_directed: bool) -> Vec<(u8, u8)> {
    let mut sorted: Vec<(u8, u8)> = edges.map(|(u, v)| if is_directed || u < v { (u, v) } else { (v, u) }).collect();
    sorted.sort_unstable();
    sorted
}

impl BlockShape {
    /// `order` is the graph's.
    fn new(shape: &Shape, mark: Mark, order: usize, factor_points: Range<usize>, is_directed: bool) -> Self {
        let vertices = shape.size.unwrap_or(0);
        let mut edges = Vec::new();
        let positions = Vec::from_iter(0..vertices as u32);
        shape.form.for_each_edge(&positions, is_directed, |i, j| edges.push((i as usize, j as usize)));
        let mut distinct = sorted_edges(edges.iter().map(|&(i, j)| (i as u8, j as u8)), is_directed);
        distinct.dedup();
        let pairs = vertices * (vertices - 1) / if is_directed { 1 } else { 2 };
        let is_clique = edges.len() == pairs && distinct.len() == pairs && factor_points.is_empty();
        let mut size = vertices;
        if !factor_points.is_empty() {
            edges.extend((0..vertices).map(|position| (vertices, position)));
            size += 1;
        }
        let mut shape = Self {
            form: shape.form.clone(),
            mark,
            vertices,
            size,
            factor_points,
            edges,
            is_clique,
            count: shape.count,
            automorphisms: (1..=vertices as u64).product(),
            arrangements: vec![std::array::from_fn(|at| if at < size { at as u8 } else { 0 })],
            growths: Vec::new(),
        };
        if is_clique {
            shape.growths.push(shape.growth((0, 1), order, is_directed));
        } else {
            shape.arrange(order, is_directed);
        }
        shape
    }

    pub fn edges_of(&self, block: &Block) -> impl Iterator<Item = (u8, u8)> {
        self.edges.iter().map(|&(i, j)| (block[i], block[j]))
    }

    /// The one spelling that all spellings of a block share.
    pub fn least(&self, block: &Block, is_directed: bool) -> Block {
        let mut wide = block.map(u32::from);
        self.form.make_least(&mut wide[..self.vertices], is_directed);
        wide.map(|vertex| vertex as u8)
    }

    fn arrange(&mut self, order: usize, is_directed: bool) {
        let mut all = vec![self.arrangements[0]];
        for position in 1..self.vertices {
            for (earlier, other) in (0..all.len()).flat_map(|earlier| (0..position).map(move |other| (earlier, other)))
            {
                let mut swapped = all[earlier];
                swapped.swap(position, other);
                all.push(swapped);
            }
        }
        let own = sorted_edges(self.edges_of(&all[0]), is_directed);
        let mut seen = FxHashSet::default();
        let mut symmetries = Vec::new();
        let mut arrangements = Vec::new();
        for block in all {
            let edges = sorted_edges(self.edges_of(&block), is_directed);
            if edges == own {
                symmetries.push(block);
            }
            if seen.insert(edges) {
                arrangements.push(block);
            }
        }
        let mut starts = self.edges.clone();
        if !is_directed {
            starts.extend(self.edges.iter().map(|&(i, j)| (j, i)));
        }
        starts.sort_unstable();
        starts.dedup();
        starts.retain(|&(i, j)| symmetries.iter().all(|images| (images[i] as usize, images[j] as usize) >= (i, j)));
        self.growths = starts.into_iter().map(|start| self.growth(start, order, is_directed)).collect();
        self.automorphisms = symmetries.len() as u64;
        self.arrangements = arrangements;
    }

    /// After the first two, each position is the one with the most edges to those before it.
    fn growth(&self, (first, second): (usize, usize), graph_order: usize, is_directed: bool) -> Vec<Growth> {
        let neighbours = |position: usize, earlier: &[usize]| -> Vec<(usize, bool)> {
            let other_end = |&(i, j): &(usize, usize)| {
                if i == position { Some((j, true)) } else { (j == position).then_some((i, false)) }
            };
            self.edges.iter().filter_map(other_end).filter(|(other, _)| earlier.contains(other)).collect()
        };
        let mut order = vec![first, second];
        while let Some(next) =
            (0..self.size).filter(|own| !order.contains(own)).max_by_key(|&own| neighbours(own, &order).len())
        {
            order.push(next);
        }
        let identity: Block = std::array::from_fn(|at| at as u8);
        let are_twins = |one: usize, other: usize| {
            let mut swapped = identity;
            swapped.swap(one, other);
            let edges = |block: &Block| sorted_edges(self.edges_of(block), is_directed);
            one.max(other) < self.vertices && edges(&swapped) == edges(&identity)
        };
        let step = |(depth, &position): (usize, &usize)| {
            let twin = order[..depth].iter().skip(2).rev().copied().find(|&other| are_twins(position, other));
            let points = if position < self.vertices { 0..graph_order } else { self.factor_points.clone() };
            let allowed = points.fold(0, |set: VertexSet, point| set | 1 << point);
            Growth { position, allowed, neighbours: neighbours(position, &order[..depth]), twin }
        };
        order.iter().enumerate().map(step).collect()
    }

    fn roles(&self, most_degree: usize) -> Vec<Role> {
        let degree = |position: usize| self.edges.iter().filter(|&&(i, j)| i == position || j == position).count();
        let mut degrees: Vec<usize> = (0..self.size).map(degree).collect();
        degrees.sort_unstable();
        let role = |equal: &[usize]| {
            let mut times = vec![Some((0, 0))];
            for total in 1..=most_degree {
                let after = |&last: &usize| {
                    let (least, most) = times[total.checked_sub(last).filter(|&before| before < total)?]?;
                    Some((least + usize::from(last == equal[0]), most + usize::from(last == equal[0])))
                };
                times.push(degrees.iter().filter_map(after).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))));
            }
            Role { positions: equal.len(), times }
        };
        degrees.chunk_by(|a, b| a == b).map(role).collect()
    }
}
