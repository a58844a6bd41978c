//! The small designs: which are in hand, what each other one may cost, and the searches for them.
//!
//! A *price* weighs the time of a search and the room in print together. A small design that is still to be found has 1.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use super::counting::{Counts, Type};
use super::transversal;
use crate::claim::conditions::first_failed;
use crate::claim::orders::Multiset;
use crate::decomposition::{Decomposition, Refutation};
use crate::read::Ingredients;
use crate::solve::any::{GroupChoice, settle_within};
use crate::solve::strategy::{Answer, Progress, Settled};
use crate::support::error::Result;
use crate::support::numbers::gcd;
use crate::support::parallel;

/// The most vertices that are searched on.
pub const LARGEST: u64 = 220;
const FIRST_EFFORT: u64 = 30_000_000;
/// So small a design often has no group, and prints short enough without one.
const FEW_EDGES: u64 = 150;
const PRICE_IN_HAND: f64 = 0.6;
const PRICE_OF_INFLATION: f64 = 0.4;

pub struct Searching<'a> {
    pub seed: u64,
    /// The steps that all searches which fail may take together.
    pub budget: u64,
    /// Is given each design and refutation as soon as it is found.
    pub keep: &'a (dyn Fn(&Settled) -> Result<()> + Sync),
    pub progress: Progress<'a>,
}

pub enum Finding {
    Design(Decomposition),
    Refutation(Refutation),
    Counting,
    /// With the steps of the last search, and the number of searches.
    Nothing(u64, u64),
}

pub struct Stock<'a> {
    pub counts: Counts<'a>,
    pub findings: BTreeMap<Type, Finding>,
    searching: &'a Searching<'a>,
    /// The steps for one search. They grow when the planner sees no other way.
    effort: u64,
    pub spent: u64,
    pub failures: u64,
    prices: RefCell<HashMap<Type, f64>>,
}

pub fn price_of_search(order: u64) -> f64 {
    1.0 + (order * order) as f64 / 1600.0
}

impl<'a> Stock<'a> {
    pub fn new(counts: Counts<'a>, given: &Ingredients, searching: &'a Searching<'a>) -> Self {
        let mut findings = BTreeMap::new();
        let family = counts.family;
        let type_of = |parts: Option<Vec<u64>>| Type::of(&Multiset::from_iter(parts?));
        for design in given.certificates.values() {
            let claim = design.claim();
            if let Some(kind) = type_of(claim.graph.parts())
                && claim.implies(&family.claim(&kind.parts()))
            {
                findings.insert(kind, Finding::Design(design.clone()));
            }
        }
        for refutation in given.refutations.values() {
            if let Some(kind) = type_of(refutation.claim.graph.parts())
                && family.claim(&kind.parts()).implies(&refutation.claim)
            {
                findings.insert(kind, Finding::Refutation(refutation.clone()));
            }
        }
        Self { counts, findings, searching, effort: FIRST_EFFORT, spent: 0, failures: 0, prices: RefCell::default() }
    }

    /// No detour can stand in for the small complete graphs, so they get more.
    fn steps_for(&self, kind: Type) -> u64 {
        self.effort.saturating_mul(if kind.is_complete() { 4 } else { 1 }).min(self.searching.budget / 4)
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= self.searching.budget
    }

    /// False if the searches can get no longer.
    pub fn try_harder(&mut self) -> bool {
        let can_grow = self.effort < self.searching.budget / 4 && !self.is_spent();
        self.effort = self.effort.saturating_mul(8);
        self.prices.get_mut().clear();
        can_grow
    }

    pub fn is_impossible(&self, kind: Type) -> bool {
        matches!(self.findings.get(&kind), Some(Finding::Refutation(_) | Finding::Counting))
    }

    pub fn impossible_orders(&self) -> impl Iterator<Item = u64> {
        self.findings.keys().filter(|&&kind| kind.is_complete() && self.is_impossible(kind)).map(|kind| kind.order())
    }

    fn is_found(&self, kind: Type) -> bool {
        matches!(self.findings.get(&kind), Some(Finding::Design(_)))
    }

    fn price_as_found(&self, kind: Type) -> f64 {
        match self.findings.get(&kind) {
            Some(Finding::Design(_)) => PRICE_IN_HAND,
            _ if self.is_spent() || kind.order() > LARGEST => f64::INFINITY,
            Some(&Finding::Nothing(steps, times)) if steps < self.steps_for(kind) => {
                price_of_search(kind.order()) * (1 + 2 * times) as f64
            }
            None if kind.is_complete() || self.counts.allow(kind) => price_of_search(kind.order()),
            _ => f64::INFINITY,
        }
    }

    /// The types that give this one if each vertex is made into so many. The first is the type itself.
    fn sources(&self, kind: Type) -> impl Iterator<Item = (Type, u64)> {
        let common = gcd(kind.size, kind.other);
        let colours = self.counts.colours;
        (1..=common)
            .filter(move |&factor| common.is_multiple_of(factor) && transversal::exists(colours, factor))
            .map(move |factor| (Type::new(kind.count, kind.size / factor, kind.other / factor), factor))
    }

    pub fn source_in_hand(&self, kind: Type) -> Option<(Type, u64)> {
        self.sources(kind).find(|&(small, _)| self.is_found(small))
    }

    pub fn has(&self, kind: Type) -> bool {
        kind.part_count() < 2 || self.source_in_hand(kind).is_some()
    }

    fn cheapest_source(&self, kind: Type) -> (Type, f64) {
        let mut cheapest = (kind, f64::INFINITY);
        for (small, factor) in self.sources(kind) {
            let is_possible = factor == 1 || !small.is_complete() || self.counts.allow(small);
            let price = self.price_as_found(small) + if factor > 1 { PRICE_OF_INFLATION } else { 0.0 };
            if is_possible && price < cheapest.1 {
                cheapest = (small, price);
            }
        }
        cheapest
    }

    /// It is infinite if there is no hope at this effort.
    pub fn price(&self, kind: Type) -> f64 {
        if kind.part_count() < 2 {
            return 0.0;
        }
        *self.prices.borrow_mut().entry(kind).or_insert_with(|| self.cheapest_source(kind).1)
    }

    pub fn charge(&mut self, steps: u64) {
        self.spent += steps;
        self.prices.get_mut().clear();
    }

    /// One search for each type that is not in hand and has a price, all at once.
    pub fn search(&mut self, types: &[Type]) -> Result<()> {
        let lacking = types.iter().filter(|&&kind| !self.has(kind) && self.price(kind).is_finite());
        let sources: BTreeMap<Type, u64> =
            lacking.map(|&kind| self.cheapest_source(kind).0).map(|kind| (kind, self.steps_for(kind))).collect();
        let family = self.counts.family;
        let Searching { seed, budget, keep, progress } = *self.searching;
        let names =
            || sources.keys().map(|kind| family.claim(&kind.parts()).graph.name()).collect::<Vec<_>>().join(" ");
        progress((self.spent / (budget / 100).max(1)).min(100), &names);
        let search = |&(kind, &steps): &(&Type, &u64)| {
            let claim = family.claim(&kind.parts());
            if first_failed(&claim).is_some() {
                return Ok(Some(Finding::Counting));
            }
            let mut answer = settle_within(&claim, &GroupChoice::Auto, seed, Some(steps), &|_, _| ())?;
            if matches!(answer, Answer::GaveUp(_)) && claim.graph.edges() <= FEW_EDGES {
                answer = settle_within(&claim, &GroupChoice::None, seed, Some(steps / 2), &|_, _| ())?;
            }
            let Answer::Settled(settled) = answer else { return Ok(None) };
            keep(&settled)?;
            Ok(Some(match settled {
                Settled::Found(design) => Finding::Design(design),
                Settled::Refuted(refutation) => Finding::Refutation(refutation),
            }))
        };
        let found: Vec<Option<Finding>> =
            parallel::map(&Vec::from_iter(&sources), search).into_iter().collect::<Result<_>>()?;
        let mut wasted = 0;
        for ((kind, steps), finding) in sources.into_iter().zip(found) {
            let earlier = if let Some(Finding::Nothing(_, times)) = self.findings.get(&kind) { *times } else { 0 };
            if finding.is_none() {
                wasted += steps;
                self.failures += 1;
            }
            self.findings.insert(kind, finding.unwrap_or(Finding::Nothing(steps, earlier + 1)));
        }
        self.charge(wasted);
        Ok(())
    }
}
