//! A plan in full: each unknown with the vertices that it may take, and each link with its coverage.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::action::Action;
use super::plan::Plan;
use crate::check::Blocks;

pub struct Model<'a> {
    pub action: &'a Action,
    pub plan: &'a Plan,
    pub unknowns: Vec<Unknown>,
    pub links: Vec<Link>,
    /// Ascending lists of vertices.
    pub domains: Vec<Vec<u32>>,
    /// The unknowns and the links of each base block.
    pub spans: Vec<(Range<usize>, Range<usize>)>,
}

pub struct Unknown {
    pub class: usize,
    pub domain: usize,
    /// How many vertices of its class it stands for.
    pub vertices: usize,
    /// The coverage of its links, with both ends of a loop.
    pub degree: i32,
}

/// Joins the vertex of `a` to the image of the vertex of `b` under the element `shift`.
pub struct Link {
    pub a: usize,
    pub b: usize,
    pub shift: usize,
    pub inverse: usize,
    pub coverage: i32,
}

impl<'a> Model<'a> {
    /// `None` if some unknown can take no vertex.
    pub fn new(action: &'a Action, plan: &'a Plan) -> Option<Self> {
        let mut model =
            Self { action, plan, unknowns: Vec::new(), links: Vec::new(), domains: Vec::new(), spans: Vec::new() };
        let mut known = FxHashMap::default();
        for base_block in &plan.base_blocks {
            let class = &plan.classes[base_block.class];
            let first = model.unknowns.len();
            let first_link = model.links.len();
            let subgroup = &action.subgroups.all[class.subgroup];
            let stabilizer = &action.subgroups.all[base_block.stabilizer];
            let outer = action.orbits_under(class.subgroup);
            let inner = action.orbits_under(base_block.stabilizer);
            for &period in &base_block.quotient.periods {
                let vertices = subgroup.order() / stabilizer.order() * period;
                let fits = |&v: &u32| {
                    let v = v as usize;
                    inner.size[v] == period
                        && outer.size[v] == vertices
                        && !class.hole.contains(&action.places[v].into())
                };
                let domain = *known
                    .entry((class.subgroup, base_block.stabilizer, period, class.hole.clone()))
                    .or_insert_with(|| {
                        model.domains.push((0..action.n as u32).filter(fits).collect());
                        model.domains.len() - 1
                    });
                model.unknowns.push(Unknown { class: base_block.class, domain, vertices, degree: 0 });
            }
            let power =
                |exponent: isize| stabilizer.elements[exponent.rem_euclid(stabilizer.order() as isize) as usize];
            for link in &base_block.quotient.links {
                let a = first + link.a;
                let b = first + link.b;
                let coverage = (action.order / stabilizer.order() * link.edges) as i32;
                model.links.push(Link { a, b, shift: power(link.exponent), inverse: power(-link.exponent), coverage });
                model.unknowns[a].degree += coverage;
                model.unknowns[b].degree += coverage;
            }
            model.spans.push((first..model.unknowns.len(), first_link..model.links.len()));
        }
        model.domains.iter().all(|domain| !domain.is_empty()).then_some(model)
    }

    /// The degree that most unknowns have.
    pub fn usual_degree(&self) -> i32 {
        let mut degrees: Vec<i32> = self.unknowns.iter().map(|unknown| unknown.degree).collect();
        degrees.sort_unstable();
        degrees.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len()).map_or(0, |equal| equal[0])
    }

    /// The least vertex of each orbit of a class's subgroup. No two unknowns of the class may share one.
    pub fn slots(&self, class: usize) -> &'a [u32] {
        &self.action.orbits_under(self.plan.classes[class].subgroup).least
    }

    pub fn edge_orbit(&self, link: &Link, from: u32, to: u32) -> u32 {
        self.action.forward[from as usize * self.action.n + self.action.element(link.shift)[to as usize] as usize]
    }

    /// The logarithm of the expected number of solutions, if edges fell into their orbits at random.
    ///
    /// This is the first-moment estimate. It multiplies the choices of vertices, divides by the spellings of one solution,
    /// and multiplies by the chance that each link in turn finds an orbit with room.
    pub fn log_solutions(&self) -> f64 {
        let action = self.action;
        let ln = |number: usize| libm::log(number.max(1) as f64);
        let all = &action.subgroups.all;
        let mut log_solutions =
            -ln(action.order) * (action.orbits.iter().filter(|orbit| orbit.len() > 1).count().max(1) - 1) as f64;
        let mut used: FxHashMap<(usize, usize), usize> = FxHashMap::default();
        for unknown in &self.unknowns {
            let choices = self.domains[unknown.domain].len();
            let taken = used.entry((unknown.class, unknown.vertices)).or_insert(0);
            log_solutions += ln(choices.saturating_sub(*taken));
            *taken += unknown.vertices;
        }
        let mut alike: FxHashMap<_, usize> = FxHashMap::default();
        let is_single = self.plan.classes.len() == self.plan.base_blocks.len();
        for base_block in &self.plan.base_blocks {
            let equal = alike
                .entry((
                    if is_single { 0 } else { base_block.class },
                    base_block.stabilizer,
                    Rc::as_ptr(&base_block.quotient),
                ))
                .or_insert(0);
            *equal += 1;
            log_solutions -= ln(*equal)
                + base_block.quotient.spellings
                + ln(all[self.plan.classes[base_block.class].subgroup].order());
        }
        log_solutions -=
            self.plan.classes.iter().map(|class| ln(action.order / all[class.subgroup].order())).sum::<f64>();
        // By length: the room that is left in the orbits, in links, and how many orbits a link might fall into.
        let mut levels: FxHashMap<i32, (f64, f64)> = FxHashMap::default();
        let pairs: i32 = action.edge_orbits.iter().map(|orbit| orbit.length).sum();
        let density = f64::from(pairs) / (action.n * (action.n - 1) / if action.is_directed() { 1 } else { 2 }) as f64;
        for orbit in &action.edge_orbits[1..] {
            let level = levels.entry(orbit.length).or_default();
            *level = (level.0 + f64::from(orbit.demanded / orbit.length), level.1 + 1.0);
        }
        for link in &self.links {
            if let Some((room, orbits)) = levels.get_mut(&link.coverage)
                && action.is_simple
            {
                log_solutions += libm::log(room.max(1.0) / *orbits * density);
                *room -= 1.0;
            }
        }
        log_solutions
    }

    /// The base classes, on the places of the graph.
    pub fn blocks(&self, values: &[u32], has_classes: bool) -> Blocks {
        let action = self.action;
        let mut blocks = Blocks::default();
        for (position, base_block) in self.plan.base_blocks.iter().enumerate() {
            let first = self.spans[position].0.start;
            let stabilizer = &action.subgroups.all[base_block.stabilizer];
            let vertex = |&(unknown, exponent): &(usize, usize)| {
                action.element(stabilizer.elements[exponent])[values[first + unknown] as usize]
            };
            let block: Vec<u32> = base_block.quotient.positions.iter().map(vertex).collect();
            let mut is_seen = vec![false; action.n];
            for &element in &action.subgroups.all[self.plan.classes[base_block.class].subgroup].elements {
                let image: Vec<u32> =
                    block.iter().map(|&v| action.places[action.element(element)[v as usize] as usize]).collect();
                if !is_seen[image[0] as usize] {
                    for &place in &image {
                        is_seen[place as usize] = true;
                    }
                    blocks.push(base_block.mark, &image);
                }
            }
            if has_classes && self.plan.base_blocks.get(position + 1).is_none_or(|next| next.class != base_block.class)
            {
                blocks.end_class();
            }
        }
        blocks
    }
}
