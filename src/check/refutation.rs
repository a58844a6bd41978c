//! The checker of refutations: what it means for an argument to show that a claim has no decomposition.
//!
//! It lists every possible block, or class, itself, and shares nothing with the search. docs/refuting.md has the format.

use std::collections::{BTreeMap, BTreeSet};

use super::develop;
use crate::claim::{Claim, FactorType, Label, Mark};
use crate::support::error::{Error, Result};

/// Of the vertices and the edges.
const LIMITS: [u64; 2] = [24, 600];
const LIMITS_WITH_A_GROUP: [u64; 2] = [63, 4000];
const MAX_VERTICES_FOR_ROLES: u64 = 200;
const MAX_UNITS: usize = 500_000;
const MAX_STEPS: u64 = 3_000_000_000;

/// A class, or a block where there are no classes: its edges, and the size and the mark of each block. Both ascend.
type UnitEdges = (Vec<(usize, usize)>, Vec<(usize, Mark)>);

/// Checks the lines of an argument, which come with their numbers. Gives its number of cases.
pub fn check(claim: &Claim, lines: &[(usize, &str)]) -> Result<u64> {
    if claim.graph.excess != 0 {
        return Err(Error::failed("a refutation is of no packing or covering"));
    }
    if let [(number, line)] = lines
        && let Some(degree) = line.strip_prefix("roles ")
    {
        return by_roles(claim, degree).map(|()| 0).map_err(|error| error.at(*number));
    }
    let [vertices, edges] = if claim.group.is_some() { LIMITS_WITH_A_GROUP } else { LIMITS };
    if claim.graph.order() > vertices || claim.graph.edges() > edges {
        return Err(Error::failed(format!(
            "cases are checked in graphs of up to {vertices} vertices and {edges} edges"
        )));
    }
    let mut tree = Cases::new(claim, lines)?;
    let at = |tree: &Cases, error: Error| error.at(lines.get(tree.read.saturating_sub(1)).map_or(1, |line| line.0));
    tree.gather_orbits().map_err(|error| at(&tree, error))?;
    tree.node((0..tree.units.len()).collect()).map_err(|error| at(&tree, error))?;
    match lines.get(tree.read) {
        Some(&(number, _)) => Err(Error::invalid("this line comes after the end of the argument").at(number)),
        None => Ok(tree.cases),
    }
}

/// Each vertex has some degree in so many of its blocks. No choice of these numbers adds up to what the blocks have.
fn by_roles(claim: &Claim, degree: &str) -> Result<()> {
    let graph = &claim.graph;
    let role = degree.parse::<usize>().map_err(|_| Error::invalid("this is no degree"))?;
    let ([shape], Some(size)) = (claim.shapes.all(), claim.shapes.all()[0].size) else {
        return Err(Error::invalid("roles are counted only where all blocks are alike"));
    };
    if graph.order().max(size as u64) > MAX_VERTICES_FOR_ROLES || graph.edges() > MAX_VERTICES_FOR_ROLES.pow(2) {
        return Err(Error::failed(format!("roles are counted in graphs of up to {MAX_VERTICES_FOR_ROLES} vertices")));
    }
    let mut in_block = vec![0; size];
    shape.form.for_each_edge(&Vec::from_iter(0..size as u32), graph.is_directed, |u, v| {
        in_block[u as usize] += 1;
        in_block[v as usize] += 1;
    });
    if !in_block.contains(&role) {
        return Err(Error::invalid(format!("no vertex of a block has the degree {role}")));
    }
    let blocks = (graph.edges() / shape.form.edges(size, graph.is_directed)) as usize;
    let wanted = blocks * in_block.iter().filter(|&&own| own == role).count();
    // Which numbers of times the vertices so far can have that degree.
    let mut is_total = vec![false; wanted + 1];
    is_total[0] = true;
    let mut steps = 0;
    for degree in graph.host().degrees().into_iter().map(|degree| degree as usize) {
        // Which numbers are sums of the other degrees.
        let mut is_sum = vec![true];
        for sum in 1..=degree {
            is_sum.push(in_block.iter().any(|&own| own != role && own <= sum && is_sum[sum - own]));
        }
        let times: Vec<usize> = (0..=degree / role).filter(|times| is_sum[degree - times * role]).collect();
        steps += (times.len() * is_total.len()) as u64;
        if steps > MAX_STEPS {
            return Err(Error::failed(format!("past the limit of {MAX_STEPS} steps")));
        }
        is_total = (0..=wanted).map(|total| times.iter().any(|&own| own <= total && is_total[total - own])).collect();
    }
    if is_total[wanted] {
        return Err(Error::invalid(format!("the vertices can have the degree {role} just {wanted} times in all")));
    }
    Ok(())
}

struct Cases<'a> {
    claim: &'a Claim,
    order: usize,
    lines: &'a [(usize, &'a str)],
    read: usize,
    /// All that fit into the graph, each with the position of its type. Under a group a unit is a whole orbit of them, and
    /// has that position once for each.
    units: Vec<(UnitEdges, Vec<usize>)>,
    numbers: BTreeMap<UnitEdges, usize>,
    /// The edges that the cases so far have left, and the units that they have taken.
    left: Vec<Vec<i64>>,
    taken: Vec<usize>,
    cases: u64,
    steps: u64,
}

impl<'a> Cases<'a> {
    fn new(claim: &'a Claim, lines: &'a [(usize, &'a str)]) -> Result<Self> {
        let order = claim.graph.order() as usize;
        let host = claim.graph.host();
        let left = (0..order as u32).map(|u| (0..order as u32).map(|v| host.between(u, v) as i64).collect()).collect();
        let units = Vec::new();
        let numbers = BTreeMap::new();
        let taken = Vec::new();
        let mut tree = Self { claim, order, lines, read: 0, units, numbers, left, taken, cases: 0, steps: 0 };
        let types = claim.factors.as_ref().map_or(&[][..], |factors| factors.types());
        let is_wanted = |size: usize| {
            types.is_empty() || types.iter().any(|own| own.sizes.is_empty() || own.sizes.contains(&(size as u64)))
        };
        let mut blocks = Vec::new();
        for size in (2..=order).filter(|&size| is_wanted(size)) {
            for mark in claim.shapes.of_size(size).map(|position| claim.shapes.mark(position)) {
                let mut found = BTreeSet::new();
                tree.list_blocks(&tree.edges_of(mark, &Vec::from_iter(0..size)), size, &mut Vec::new(), &mut found)?;
                blocks.extend(found.into_iter().map(|edges| (vertices_of(&edges), (edges, vec![(size, mark)]))));
            }
        }
        if claim.factors.is_some() {
            tree.list_classes(&blocks, 0, &UnitEdges::default())?;
        } else {
            tree.units = blocks.into_iter().map(|(_, block)| (block, Vec::new())).collect();
        }
        tree.numbers = tree.units.iter().map(|(unit, _)| unit.clone()).zip(0..).collect();
        Ok(tree)
    }

    /// If the claim has a group, reads the label of each vertex, and joins the units of each orbit. A decomposition that the
    /// group keeps has all units of an orbit equally often.
    fn gather_orbits(&mut self) -> Result<()> {
        if self.claim.group.is_none() {
            return Ok(());
        }
        self.read = 1;
        let words = self.lines.first().and_then(|(_, line)| line.strip_prefix("vertices ")).unwrap_or_default();
        let labels: Vec<Label> = words.split_whitespace().map(Label::parse).collect::<Option<_>>().unwrap_or_default();
        let sorted = develop::all_labels(self.claim, &labels)?;
        if labels.len() != self.order || sorted.len() != self.order || sorted.iter().any(|own| !labels.contains(own)) {
            return Err(Error::invalid(format!(
                "expected `vertices` and {} labels, which the group permutes",
                self.order
            )));
        }
        let place = |label: &Label| labels.iter().position(|own| own == label).expect("they are the same labels");
        let mut generators = Vec::new();
        for images in develop::permutations(self.claim, &sorted)? {
            let mut on_places = vec![0; self.order];
            for (label, image) in sorted.iter().zip(images) {
                on_places[place(label)] = place(&sorted[image as usize]);
            }
            generators.push(self.symmetry(on_places)?);
        }
        let mut orbits = Vec::new();
        let mut orbit_of = BTreeMap::new();
        for unit in 0..self.units.len() {
            if orbit_of.contains_key(&unit) {
                continue;
            }
            let mut joined: (UnitEdges, Vec<usize>) = Default::default();
            for member in self.orbit(unit, &generators)? {
                let ((edges, blocks), types) = &self.units[member];
                joined.0.0.extend(edges);
                joined.0.1.extend(blocks);
                joined.1.extend(types);
                orbit_of.insert(member, orbits.len());
            }
            joined.0.0.sort_unstable();
            orbits.push(joined);
        }
        for number in self.numbers.values_mut() {
            *number = orbit_of[number];
        }
        self.units = orbits;
        Ok(())
    }

    fn spend(&mut self, steps: usize, stored: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps > MAX_STEPS || stored > MAX_UNITS {
            return Err(Error::failed(format!(
                "past the limits of {MAX_UNITS} possible blocks or classes, and {MAX_STEPS} steps"
            )));
        }
        Ok(())
    }

    fn edge(&self, u: usize, v: usize) -> (usize, usize) {
        if self.claim.graph.is_directed || u < v { (u, v) } else { (v, u) }
    }

    /// None, if no shape has this size and mark.
    fn edges_of(&self, mark: Mark, block: &[usize]) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        let block = Vec::from_iter(block.iter().map(|&vertex| vertex as u32));
        if let Some(form) = self.claim.shapes.form(block.len(), mark) {
            form.for_each_edge(&block, self.claim.graph.is_directed, |u, v| {
                edges.push(self.edge(u as usize, v as usize))
            });
        }
        edges
    }

    fn image(&self, edges: &[(usize, usize)], map: &[usize]) -> Vec<(usize, usize)> {
        let mut image: Vec<_> = edges.iter().map(|&(u, v)| self.edge(map[u], map[v])).collect();
        image.sort_unstable();
        image
    }

    /// Every copy of a shape in the graph that begins with some vertices.
    fn list_blocks(
        &mut self,
        shape: &[(usize, usize)],
        size: usize,
        block: &mut Vec<usize>,
        found: &mut BTreeSet<Vec<(usize, usize)>>,
    ) -> Result<()> {
        self.spend(10 * shape.len() + self.order, found.len())?;
        if shape.iter().any(|&(i, j)| i.max(j) < block.len() && self.left[block[i]][block[j]] == 0) {
            return Ok(());
        }
        if block.len() == size {
            found.insert(self.image(shape, block));
            return Ok(());
        }
        for vertex in 0..self.order {
            if !block.contains(&vertex) {
                block.push(vertex);
                self.list_blocks(shape, size, block, found)?;
                block.pop();
            }
        }
        Ok(())
    }

    /// Every class that has some blocks, and perhaps more from a list in which the sizes ascend.
    fn list_classes(&mut self, blocks: &[(u64, UnitEdges)], vertices: u64, class: &UnitEdges) -> Result<()> {
        let Some(factors) = &self.claim.factors else { return Ok(()) };
        let all = (1 << self.order) - 1;
        let sizes: Vec<u64> = class.1.iter().map(|&(size, _)| size as u64).collect();
        let may_begin = |own: &FactorType| own.sizes.is_empty() || own.sizes.starts_with(&sizes);
        if !factors.types().is_empty() && !factors.types().iter().any(may_begin) {
            return Ok(());
        }
        let position = factors.position(&sizes, self.holes().contains(&(all - vertices)), vertices == all);
        if vertices != 0 && (position.is_some() || factors.types().is_empty() && vertices == all) {
            self.units.push((class.clone(), Vec::from_iter(position)));
        }
        let blocks = if vertices == all { &[] } else { blocks };
        self.spend(blocks.len() + 200, self.units.len())?;
        for (at, (own, block)) in blocks.iter().enumerate().filter(|(_, (own, _))| own & vertices == 0) {
            let mut larger = ([&class.0[..], &block.0].concat(), [&class.1[..], &block.1].concat());
            larger.0.sort_unstable();
            self.spend(200, 0)?;
            self.list_classes(&blocks[at + 1..], vertices | own, &larger)?;
        }
        Ok(())
    }

    /// What a class of a frame may lack.
    fn holes(&self) -> Vec<u64> {
        let is_frame = self.claim.factors.as_ref().is_some_and(|factors| factors.has_frame());
        let holes = if is_frame { self.claim.graph.frame_holes() } else { Vec::new() };
        holes.into_iter().map(|hole| hole.map(|vertex| 1 << vertex).sum()).collect()
    }

    fn take(&mut self, unit: usize, sign: i64) {
        for &(u, v) in &self.units[unit].0.0 {
            self.left[u][v] -= sign;
            if !self.claim.graph.is_directed {
                self.left[v][u] -= sign;
            }
        }
    }

    /// For each number that the claim gives, how many the taken units and some others have, and that number.
    fn counts<'b>(&'b self, others: &'b [usize]) -> impl Iterator<Item = (u64, u64)> + 'b {
        let units = move || self.taken.iter().chain(others).map(|&unit| &self.units[unit]);
        let shapes = &self.claim.shapes;
        let of_shapes = shapes.all().iter().enumerate().filter_map(move |(at, shape)| {
            let count = shape.count?;
            let is_own = |&&(size, mark): &&(usize, Mark)| shapes.position(size, mark) == Some(at);
            Some((units().flat_map(|((_, blocks), _)| blocks).filter(is_own).count() as u64, count))
        });
        let types = self.claim.factors.iter().flat_map(|factors| factors.types()).enumerate();
        of_shapes.chain(types.filter_map(move |(at, own)| {
            own.count.map(|count| (units().flat_map(|unit| &unit.1).filter(|&&own| own == at).count() as u64, count))
        }))
    }

    fn fits(&self, unit: usize) -> bool {
        let has_room = |same: &[(usize, usize)]| self.left[same[0].0][same[0].1] >= same.len() as i64;
        self.units[unit].0.0.chunk_by(|a, b| a == b).all(has_room)
            && self.counts(&[unit]).all(|(found, most)| found <= most)
    }

    /// The first word of the next line, and the rest of it.
    fn next_line(&mut self) -> Result<(&'a str, &'a str)> {
        let &(_, line) =
            self.lines.get(self.read).ok_or_else(|| Error::invalid("the argument stops before its end"))?;
        self.read += 1;
        Ok(line.split_once(' ').unwrap_or((line, "")))
    }

    fn vertices(&self, text: &str) -> Result<Vec<usize>> {
        let vertex = |word: &str| word.parse().ok().filter(|&vertex| vertex < self.order);
        let vertices: Option<Vec<usize>> = text.split_whitespace().map(vertex).collect();
        vertices.ok_or_else(|| Error::invalid(format!("the vertices are the numbers below {}", self.order)))
    }

    /// Shows that what is left has no decomposition. `possible` has every unit that one could use.
    fn node(&mut self, mut possible: Vec<usize>) -> Result<()> {
        let edges: usize = possible.iter().map(|&unit| self.units[unit].0.0.len()).sum();
        self.spend(20 * possible.len() + 200 + if self.claim.group.is_some() { edges } else { 0 }, 0)?;
        possible.retain(|&unit| self.fits(unit));
        let edge = match self.next_line()? {
            ("counts", "") => {
                let is_done = self.left.iter().flatten().all(|&edges| edges == 0);
                let is_short = is_done && self.counts(&[]).any(|(found, claimed)| found != claimed);
                return if is_short { Ok(()) } else { Err(Error::invalid("edges are left, or the counts are right")) };
            }
            ("edge", ends) => match self.vertices(ends)?[..] {
                [u, v] if self.left[u][v] > 0 => self.edge(u, v),
                _ => return Err(Error::invalid("this is no edge that is left")),
            },
            _ => return Err(Error::invalid("expected `edge` or `counts`")),
        };
        let mut symmetries = Vec::new();
        loop {
            match self.next_line()? {
                ("symmetry", images) if self.claim.group.is_none() => {
                    symmetries.push(self.symmetry(self.vertices(images)?)?)
                }
                ("case", blocks) => {
                    let unit = self
                        .named(blocks)?
                        .filter(|unit| possible.binary_search(unit).is_ok() && self.units[*unit].0.0.contains(&edge));
                    let unit = unit.ok_or_else(|| Error::invalid("this is no open way to cover the edge"))?;
                    self.cases += 1;
                    self.take(unit, 1);
                    self.taken.push(unit);
                    self.node(possible.clone())?;
                    self.taken.pop();
                    self.take(unit, -1);
                    // No decomposition of what is left has this unit, and so none has an image of it.
                    let refuted = self.orbit(unit, &symmetries)?;
                    possible.retain(|unit| !refuted.contains(unit));
                }
                ("end", "") => break,
                _ => return Err(Error::invalid("expected `symmetry`, `case` or `end`")),
            }
        }
        match possible.iter().filter(|&&unit| self.units[unit].0.0.contains(&edge)).count() {
            0 => Ok(()),
            open => Err(Error::invalid(format!(
                "the edge {} {} has ways to be covered that no case deals with: {open}",
                edge.0, edge.1
            ))),
        }
    }

    /// The unit with these blocks, if there is one.
    fn named(&self, blocks: &str) -> Result<Option<usize>> {
        let shapes = &self.claim.shapes;
        let mut unit = UnitEdges::default();
        for block in blocks.split('|') {
            let (name, vertices) = block.split_once(':').unwrap_or(("", block));
            let vertices = self.vertices(vertices)?;
            let position = shapes.of_size(vertices.len()).find(|&at| shapes.all()[at].name() == name.trim());
            let mark = position.map_or(Mark::NONE, |position| shapes.mark(position));
            unit.0.extend(self.edges_of(mark, &vertices));
            unit.1.push((vertices.len(), mark));
        }
        unit.0.sort_unstable();
        unit.1.sort_unstable();
        Ok(self.numbers.get(&unit).copied())
    }

    /// A permutation that keeps what is left, and the parts that a frame's classes lack.
    fn symmetry(&mut self, images: Vec<usize>) -> Result<Vec<usize>> {
        self.spend(self.order * self.order, 0)?;
        let all = 0..self.order;
        let holes = self.holes();
        let keeps_edges = |u: usize| all.clone().all(|v| self.left[u][v] == self.left[images[u]][images[v]]);
        let keeps_hole =
            |hole: &u64| holes.contains(&all.clone().filter(|v| hole >> v & 1 == 1).map(|v| 1 << images[v]).sum());
        let is_permutation = images.len() == self.order && all.clone().all(|vertex| images.contains(&vertex));
        if is_permutation && all.clone().all(keeps_edges) && holes.iter().all(keeps_hole) {
            return Ok(images);
        }
        Err(Error::invalid("this is no symmetry of what is left"))
    }

    fn orbit(&mut self, unit: usize, symmetries: &[Vec<usize>]) -> Result<BTreeSet<usize>> {
        let mut orbit = BTreeSet::from([unit]);
        let mut waiting = vec![unit];
        while let Some(next) = waiting.pop() {
            self.spend(500 * symmetries.len(), 0)?;
            let (edges, blocks) = &self.units[next].0;
            for map in symmetries {
                let image = self.numbers.get(&(self.image(edges, map), blocks.clone()));
                waiting.extend(image.filter(|&&image| orbit.insert(image)));
            }
        }
        Ok(orbit)
    }
}

fn vertices_of(edges: &[(usize, usize)]) -> u64 {
    edges.iter().fold(0, |vertices, &(u, v)| vertices | 1 << u | 1 << v)
}
