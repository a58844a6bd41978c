//! Finds one decomposition of each isomorphism class, among those with a given group.
//!
//! Partial solutions grow a row at a time. Two that a symmetry of the problem turns into each other have equally many
//! completions, so one goes on for both, with the sum of their *weights*. One that has no symmetry left is completed by plain
//! backtracking. In the end the weight of a solution must be the length of its orbit, which the orbit–stabilizer theorem
//! gives by itself. That is the consistency check of Kaski and Östergård (Classification Algorithms for Codes and Designs,
//! chapter 10). Solutions that are isomorphic only by a permutation that does not normalize the group are then told by
//! their canonical forms.

use indexmap::IndexMap;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::columns::ColumnList;
use super::equivalence::{Equivalence, Key};
use super::given::Placed;
use super::hunt::BaseOrbit;
use super::matrix::{Column, Matrix, Remainder};
use crate::decomposition::Decomposition;
use crate::decomposition::isomorphism::{Signature, symmetry};
use crate::solve::strategy::Progress;
use crate::support::error::{Error, Result};
use crate::support::parallel;

/// Of the partial solutions that wait, and of the completions of one.
const MAX_KEPT: usize = 400_000;
/// So many partial solutions are taken in hand at once.
const BATCH: usize = 64;

/// Is given each new class. It says whether more are wanted.
pub type Keeper<'a> = &'a mut dyn FnMut(Vec<Decomposition>) -> Result<bool>;

/// Some columns, by their bases, in ascending order.
type Partial = Vec<u32>;

struct Weighed {
    columns: Partial,
    weight: BigUint,
    symmetries: BigUint,
}

/// What has come of one partial solution.
#[derive(Default)]
struct Offspring {
    found: Vec<(Key, Weighed, bool)>,
    steps: u64,
    is_whole: bool,
}

/// Whether it came to the end. `known` has the classes that are not to be given again.
pub fn classify(
    matrix: &Matrix,
    placed: &Placed,
    budget: u64,
    known: &mut FxHashSet<Signature>,
    keep: Keeper,
    progress: Progress,
) -> Result<bool> {
    match matrix.words {
        1 => with::<1>(matrix, placed, budget, known, keep, progress),
        2 => with::<2>(matrix, placed, budget, known, keep, progress),
        _ => with::<{ super::matrix::MAX_WORDS }>(matrix, placed, budget, known, keep, progress),
    }
}

fn with<const W: usize>(
    matrix: &Matrix,
    placed: &Placed,
    budget: u64,
    known: &mut FxHashSet<Signature>,
    keep: Keeper,
    progress: Progress,
) -> Result<bool> {
    let too_many = || Error::failed("there are too many orbits of blocks to list them all; give a larger --group");
    let list = ColumnList::<W>::exact(matrix, budget.min(1_000_000_000)).ok_or_else(too_many)?;
    let equivalence = Equivalence::of(&list, placed);
    let (_, all_symmetries) = equivalence.of_partial(&list, &[])?;
    let mut level = vec![Weighed { columns: Vec::new(), weight: 1_u32.into(), symmetries: all_symmetries.clone() }];
    let mut solutions: IndexMap<Key, Weighed, FxBuildHasher> = IndexMap::default();
    let mut spent = list.steps;
    while !level.is_empty() {
        let mut next: IndexMap<Key, Weighed, FxBuildHasher> = IndexMap::default();
        for (number, batch) in level.chunks(BATCH).enumerate() {
            let allowed = budget.saturating_sub(spent) / batch.len().div_ceil(8) as u64;
            let offspring: Vec<Offspring> =
                parallel::map(batch, |parent| offspring(&list, &equivalence, parent, allowed))
                    .into_iter()
                    .collect::<Result<_>>()?;
            let before = solutions.len();
            let is_whole = offspring.iter().all(|own| own.is_whole);
            spent += offspring.iter().map(|own| own.steps).sum::<u64>();
            for (key, own, is_solution) in offspring.into_iter().flat_map(|own| own.found) {
                let kept = if is_solution { &mut solutions } else { &mut next };
                kept.entry(key).and_modify(|known| known.weight += &own.weight).or_insert(own);
            }
            let new = new_classes(&list, placed, solutions[before..].values().collect(), known)?;
            if !keep(new)? || !is_whole || spent > budget || next.len() > MAX_KEPT {
                return Ok(false);
            }
            progress((100 * number * BATCH / level.len()) as u64, &|| {
                format!("of this level; {} classes so far", known.len())
            });
        }
        level = next.into_values().collect();
    }
    if solutions.values().any(|own| &own.weight * &own.symmetries != all_symmetries) {
        return Err(Error::failed("this is a bug in c5cert: the count fails the orbit-stabilizer check"));
    }
    Ok(true)
}

fn new_classes<const W: usize>(
    list: &ColumnList<W>,
    placed: &Placed,
    solutions: Vec<&Weighed>,
    known: &mut FxHashSet<Signature>,
) -> Result<Vec<Decomposition>> {
    let matrix = list.matrix;
    let checked = |solution: &Weighed| {
        let orbit = |&base: &u32| -> BaseOrbit {
            let column = &list.columns[base as usize];
            (list.bases[base as usize], column.shape.into(), column.length.into())
        };
        let orbits: Vec<BaseOrbit> = solution.columns.iter().map(orbit).collect();
        let found = super::solution::decomposition(
            matrix.design,
            matrix.design.claim,
            placed.labels.clone(),
            &matrix.elements,
            &orbits,
        )?;
        Ok((found.with_blocks(symmetry)?.signature, found))
    };
    let all: Vec<(Signature, Decomposition)> =
        parallel::map(&solutions, |solution| checked(solution)).into_iter().collect::<Result<_>>()?;
    Ok(all.into_iter().filter_map(|(signature, found)| known.insert(signature).then_some(found)).collect())
}

fn offspring<const W: usize>(
    list: &ColumnList<W>,
    equivalence: &Equivalence,
    parent: &Weighed,
    allowed: u64,
) -> Result<Offspring> {
    let matrix = list.matrix;
    let left =
        parent.columns.iter().fold(matrix.whole(), |left, &base| matrix.without(&left, &list.columns[base as usize]));
    let mut columns = list.columns.clone();
    let start = columns.len();
    matrix.append_fitting(&mut columns, 0..start, &left);
    let steps = (W * start) as u64;
    let mut tree = Backtracking { matrix, columns, chosen: parent.columns.clone(), found: Vec::new(), steps, allowed };
    let mut only_row = None;
    if parent.symmetries > 1_u32.into() {
        // With no group, rows in their own order close one vertex after another, which keeps the most symmetry.
        let first_open = || (1..matrix.rows.len()).find(|&row| matrix.entry(&left.demands, row) > 0);
        let scarcest = matrix.scarcest(&tree.columns[start..], matrix.support(&left.demands));
        only_row = if matrix.group_order() == 1 && scarcest.is_some() { first_open() } else { scarcest };
    }
    tree.branch(&left, start, only_row, only_row.is_some());
    let is_whole = !tree.is_stopped();
    let mut offspring = Offspring { found: Vec::new(), steps: tree.steps, is_whole };
    for (mut columns, is_solution) in tree.found {
        columns.sort_unstable();
        offspring.steps += equivalence.cost(list, &columns);
        if offspring.steps > allowed.saturating_add(allowed / 8) {
            offspring.is_whole = false;
            break;
        }
        let (key, symmetries) = equivalence.of_partial(list, &columns)?;
        offspring.found.push((key, Weighed { columns, weight: parent.weight.clone(), symmetries }, is_solution));
    }
    Ok(offspring)
}

struct Backtracking<'a, const W: usize> {
    matrix: &'a Matrix<'a>,
    columns: Vec<Column<W>>,
    chosen: Partial,
    /// With each, whether it is a whole solution.
    found: Vec<(Partial, bool)>,
    steps: u64,
    allowed: u64,
}

impl<const W: usize> Backtracking<'_, W> {
    fn is_stopped(&self) -> bool {
        self.steps > self.allowed || self.found.len() > MAX_KEPT
    }

    /// Finds each set of the columns from `start` on just once that covers `row`, and then all else unless it `ends_with_row`.
    fn branch(&mut self, left: &Remainder<W>, start: usize, row: Option<usize>, ends_with_row: bool) {
        let matrix = self.matrix;
        let end = self.columns.len();
        if left.edges == 0 {
            if matrix.is_done(left) {
                self.found.push((self.chosen.clone(), true));
            }
            return;
        }
        self.steps += (20 + (end - start) * (W + 1)) as u64;
        let Some(scarcest) = matrix.scarcest(&self.columns[start..], matrix.support(&left.demands)) else { return };
        let row = match row {
            Some(row) if matrix.entry(&left.demands, row) > 0 => row,
            _ if ends_with_row => return self.found.push((self.chosen.clone(), false)),
            _ => scarcest,
        };
        let mut choices = start;
        for position in start..end {
            if matrix.entry(&self.columns[position].entries, row) > 0 {
                self.columns.swap(position, choices);
                choices += 1;
            }
        }
        for position in start..choices {
            if self.is_stopped() {
                return;
            }
            let column = self.columns[position];
            let rest = matrix.without(left, &column);
            let first = if matrix.width == 1 { choices } else { position };
            matrix.append_fitting(&mut self.columns, first..end, &rest);
            self.steps += ((end - first) * W / 2) as u64;
            self.chosen.push(column.base);
            self.branch(&rest, end, ends_with_row.then_some(row), ends_with_row);
            self.chosen.pop();
            self.columns.truncate(end);
        }
    }
}
