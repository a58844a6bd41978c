//! Chooses the group and its action, and shares the work among them.
//!
//! Up to half of the steps go to new actions, each of which gets a short look. The others go to those that survived theirs,
//! with three times the steps at each turn, and soonest to those that came closest. An action that passes every test may
//! still be hopeless, so none keeps the whole budget. The work is handed out in rounds, so the result does not depend on the
//! number of threads.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::actions::{Acting, CosetAction, fewest_fixed};
use super::hunt::{BaseOrbit, Catch, hunt};
use super::matrix::Matrix;
use super::shapes::Design;
use super::spelling;
use crate::claim::Claim;
use crate::decomposition::Decomposition;
use crate::group::catalogue::{self, Recipe};
use crate::group::{FiniteGroup, Lattice};
use crate::solve::strategy::{Progress, Settled, Strategy};
use crate::support::error::{Error, Result};
use crate::support::parallel;
use crate::support::random::{Random, scramble};
use crate::support::wording::counted;

const FIRST_LOOK: u64 = 1_000_000;
const LONGEST_TURN: u64 = 2_000_000_000;
const SHORTEST_ROUND: u64 = 16_000_000;
/// In edges.
const SMALL_BLOCK: usize = 10;
/// The draws after which a group is taken to have no new action.
const DRAWS: usize = 60;
/// Actions with one invariant need not be equivalent, so more than one is tried.
const WITH_ONE_INVARIANT: usize = 2;

struct Contender<'a> {
    recipe: &'a Recipe,
    acting: OnceLock<Option<Acting>>,
    /// Its share of the looks at new actions, and the steps that those have taken.
    weight: f64,
    spent: f64,
    drawn: FxHashMap<u64, Vec<CosetAction>>,
}

struct Survivor {
    contender: usize,
    action: CosetAction,
    spent: u64,
    next_turn: u64,
    /// Its steps count so many times, by how far it was from a solution.
    handicap: f64,
}

/// A look at a new action of a group, or another turn for a survivor.
struct Turn {
    contender: usize,
    survivor: Option<Survivor>,
}

struct Played {
    steps: u64,
    /// A new action comes with its invariant.
    action: Option<(CosetAction, Option<u64>)>,
    catch: Catch,
}

/// It makes its tables at its first turn, which most claims never reach.
pub struct ChosenGroup<'a> {
    claim: &'a Claim,
    /// Without them, it takes those of the catalogue that are neither too small nor too large.
    recipes: Option<&'a [Recipe]>,
    seed: u64,
    budget: u64,
    contest: Option<Contest<'a>>,
}

impl<'a> ChosenGroup<'a> {
    pub fn new(claim: &'a Claim, recipes: Option<&'a [Recipe]>, seed: u64, budget: u64) -> Self {
        Self { claim, recipes, seed, budget, contest: None }
    }
}

impl Strategy for ChosenGroup<'_> {
    fn run(&mut self, steps: u64, progress: Progress) -> Result<Option<Settled>> {
        let contest = match &mut self.contest {
            Some(contest) => contest,
            unmade => unmade.insert(Contest::new(
                Design::of(self.claim).map_err(Error::failed)?,
                self.recipes,
                self.seed,
                self.budget,
            )),
        };
        contest.run(steps, progress)
    }

    fn tried(&self) -> Option<String> {
        let counts =
            self.contest.as_ref()?.contenders.iter().map(|own| own.drawn.values().map(Vec::len).sum::<usize>());
        let actions = counted(counts.clone().sum::<usize>(), "action");
        Some(format!(
            "The method of Kramer and Mesner had {actions} of {}",
            counted(counts.filter(|&count| count > 0).count(), "group")
        ))
    }
}

struct Contest<'a> {
    design: Design<'a>,
    parts: Vec<u64>,
    contenders: Vec<Contender<'a>>,
    survivors: Vec<Survivor>,
    seed: u64,
    budget: u64,
    turns: u64,
    /// The steps that went to new actions, and to survivors.
    spent: [u64; 2],
    /// The looks since one last found a new action.
    dry_looks: usize,
}

impl<'a> Contest<'a> {
    fn new(design: Design<'a>, named: Option<&'a [Recipe]>, seed: u64, budget: u64) -> Self {
        let parts = design.claim.graph.runs().unwrap_or_default();
        let blocks = design.blocks() as f64;
        let edges = design.shapes[design.shapes.len() - 1].edges.len() as f64;
        let mut contenders = Vec::new();
        for same_order in named.unwrap_or_else(|| &catalogue::ALL).chunk_by(|a, b| a.order == b.order) {
            let base_blocks = blocks / same_order[0].order as f64;
            let order = same_order[0].order;
            let fixed = match named {
                Some(_) => Some(0),
                None if (0.125..=45.0).contains(&base_blocks) => fewest_fixed(&design, order),
                None => None,
            };
            if let Some(fixed) = fixed
                && !parts.is_empty()
            {
                // Up to about 120 rows are easy, and a group with less than one full orbit of blocks seldom has a design.
                let ease =
                    libm::exp(-(base_blocks - 120.0 / edges).clamp(0.0, 120.0) / 6.0) * (1.5 * base_blocks).min(1.0);
                let has_few_fixed = fixed <= design.shapes[design.shapes.len() - 1].vertices + 1;
                let weight = ease * libm::pow(same_order.len() as f64, -0.6) * if has_few_fixed { 1.0 } else { 0.2 };
                // Small blocks leave room for a search under a small group, and there are far more large groups.
                let weight = if edges <= SMALL_BLOCK as f64 { weight / order as f64 } else { weight };
                let spent = (50_000 + 2 * order * order) as f64;
                for recipe in same_order {
                    let drawn = FxHashMap::default();
                    contenders.push(Contender { recipe, acting: OnceLock::new(), weight, spent, drawn });
                }
            }
        }
        Self { design, parts, contenders, survivors: Vec::new(), seed, budget, turns: 0, spent: [0; 2], dry_looks: 0 }
    }

    fn hand_out(&mut self) -> Vec<Turn> {
        let [on_new, on_survivors] = self.spent;
        // Small blocks that are no cliques fall to groups so small that the winner needs a long turn.
        let is_sparse = self.design.shapes.iter().all(|shape| !shape.is_clique && shape.edges.len() <= SMALL_BLOCK);
        let on_new = if is_sparse { 3 * on_new } else { on_new };
        let round = SHORTEST_ROUND.max((on_new + on_survivors) / 16);
        let mut turns = Vec::new();
        let is_dry = self.dry_looks > 10 * self.contenders.len();
        let mut due = on_new.saturating_sub(on_survivors).max(if is_dry { round } else { 0 });
        let rank = |survivor: &Survivor| (survivor.spent as f64 * survivor.handicap).to_bits();
        self.survivors.sort_by_key(|survivor| std::cmp::Reverse(rank(survivor)));
        // So that a long turn does not run alone.
        if due > 0
            && let Some(best) = self.survivors.last()
        {
            due = due.max(2 * best.next_turn);
        }
        while due > 0
            && let Some(survivor) = self.survivors.pop()
        {
            due = due.saturating_sub(survivor.next_turn);
            turns.push(Turn { contender: survivor.contender, survivor: Some(survivor) });
        }
        turns.sort_by_key(|turn| std::cmp::Reverse(turn.survivor.as_ref().map(|survivor| survivor.next_turn)));
        if on_new <= on_survivors + round || turns.is_empty() {
            let mut order = Vec::from_iter(0..self.contenders.len());
            order.sort_by_cached_key(|&at| (self.contenders[at].spent / self.contenders[at].weight).to_bits());
            let looks = (self.contenders.len() / 8).clamp(2, 32);
            turns.extend(order.into_iter().take(looks).map(|contender| Turn { contender, survivor: None }));
        }
        turns
    }

    fn play(&self, turn: &Turn, seed: u64, is_called_off: &dyn Fn() -> bool) -> Played {
        let contender = &self.contenders[turn.contender];
        let mut played = Played { steps: 2000, action: None, catch: Catch::Dead };
        let acting = contender.acting.get_or_init(|| {
            let Recipe { generators, points, order, .. } = contender.recipe;
            let lattice = FiniteGroup::generated(generators, *points).and_then(|(group, _)| Lattice::of(group));
            played.steps += (order * points * 4) as u64 + lattice.as_ref().map_or(FIRST_LOOK, |lattice| lattice.work);
            lattice.map(Acting::new)
        });
        let Some(acting) = acting else { return played };
        let mut random = Random::new(seed);
        let is_new = |(action, invariant): &(CosetAction, u64)| {
            contender
                .drawn
                .get(invariant)
                .is_none_or(|known| known.len() < WITH_ONE_INVARIANT && !known.contains(action))
        };
        played.action = match &turn.survivor {
            Some(survivor) => Some((survivor.action.clone(), None)),
            None => {
                let mut draws =
                    (0..DRAWS).filter_map(|_| acting.draw(&self.design, &self.parts, &mut random, &mut played.steps));
                draws.find(is_new).map(|(action, invariant)| (action, Some(invariant)))
            }
        };
        let Some((action, _)) = &played.action else { return played };
        played.steps += (self.design.order * (3 * self.design.order + 8 * acting.lattice.group.order)) as u64;
        if let Some(matrix) = Matrix::new(&self.design, &acting.lattice, acting.elements(action)) {
            let budget = turn.survivor.as_ref().map_or(FIRST_LOOK, |survivor| survivor.next_turn);
            let (catch, steps) = hunt(&matrix, budget.min(self.budget), random.word(), is_called_off);
            played.catch = catch;
            played.steps += steps;
        }
        played
    }

    /// Of several results it gives that of the first turn.
    fn round(&mut self) -> Result<Option<Decomposition>> {
        let turns = self.hand_out();
        let play = |position: usize, is_called_off: &dyn Fn() -> bool| {
            self.play(&turns[position], scramble(scramble(self.seed) ^ (self.turns + position as u64)), is_called_off)
        };
        let results = parallel::race(turns.len(), play, |played| matches!(played.catch, Catch::Found(_)));
        self.turns += turns.len() as u64;
        for (turn, played) in turns.into_iter().zip(results) {
            if let (Catch::Found(orbits), Some((action, _))) = (&played.catch, &played.action) {
                return self.decomposition(turn.contender, action, orbits).map(Some);
            }
            self.record(turn, played);
        }
        Ok(None)
    }

    fn record(&mut self, turn: Turn, played: Played) {
        let contender = &mut self.contenders[turn.contender];
        self.spent[usize::from(turn.survivor.is_some())] += played.steps;
        let Some((action, invariant)) = played.action else {
            // The action that serves may be one that is seldom drawn, so a group that seems dry fades slowly.
            contender.spent = 1.05 * (contender.spent + played.steps as f64).min(1e100);
            self.dry_looks += 1;
            return;
        };
        if let Some(invariant) = invariant {
            contender.spent += played.steps as f64;
            contender.drawn.entry(invariant).or_default().push(action.clone());
            self.dry_looks = 0;
        }
        let Catch::Open(fewest_edges) = played.catch else { return };
        let handicap = fewest_edges.map_or(20.0, |edges| {
            let share = edges as f64 / self.design.edges as f64;
            let orbits = share * self.design.blocks() as f64 / contender.recipe.order as f64;
            libm::exp(0.8 * orbits.min(5.0) + 3.0 * share) / 2.0
        });
        let (spent, last_turn) = turn.survivor.map_or((0, FIRST_LOOK), |survivor| (survivor.spent, survivor.next_turn));
        let next_turn = LONGEST_TURN.min(3 * last_turn);
        self.survivors.push(Survivor {
            contender: turn.contender,
            action,
            spent: spent + played.steps,
            next_turn,
            handicap,
        });
    }

    fn decomposition(&self, contender: usize, action: &CosetAction, orbits: &[BaseOrbit]) -> Result<Decomposition> {
        let acting = self.contenders[contender].acting.get().and_then(Option::as_ref).expect("it has had a turn");
        let elements = acting.elements(action);
        let (group, labels) = spelling::spelled(&acting.lattice.group, &elements, self.design.vertices)?;
        let claim = Claim { group, ..self.design.claim.clone() };
        super::solution::decomposition(&self.design, &claim, labels, &elements, orbits)
    }

    fn run(&mut self, steps: u64, progress: Progress) -> Result<Option<Settled>> {
        while self.spent.iter().sum::<u64>() < steps {
            if self.survivors.is_empty() && self.dry_looks >= 30 * self.contenders.len() {
                break;
            }
            if let Some(found) = self.round()? {
                return Ok(Some(Settled::Found(found)));
            }
            let percent = self.spent.iter().sum::<u64>() / self.budget.div_ceil(100);
            progress(percent, &|| {
                format!("of the budget; {} are still in the running", counted(self.survivors.len(), "action"))
            });
        }
        Ok(None)
    }
}
