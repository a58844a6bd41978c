//! The search under the claim's own group, which can also show that there is no solution.

use super::columns::ColumnList;
use super::hunt::{BaseOrbit, Catch, hunt};
use super::matrix::{Images, Matrix, Remainder};
use super::shapes::Design;
use crate::claim::{Claim, Label};
use crate::decomposition::Refutation;
use crate::group::{FiniteGroup, Lattice, Permutation};
use crate::solve::labels;
use crate::solve::strategy::{Progress, Settled, Strategy, as_bug};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::random::scramble;

/// Well within what the checker takes.
const MAX_TEXT: usize = 4 << 20;

/// One way to put the claim's labels on the graph, with what its group then does.
pub struct Placed {
    pub labels: Vec<Label>,
    pub lattice: Lattice,
    pub permutations: Vec<Permutation>,
}

impl Placed {
    /// There are none if the group is too large.
    pub fn all(claim: &Claim) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for labels in labels::placements(claim)? {
            let generators = labels::generators_on_places(claim, &labels)?;
            if let Some((group, permutations)) = FiniteGroup::generated(&generators, labels.len())
                && let Some(lattice) = Lattice::of(group)
            {
                all.push(Self { labels, lattice, permutations });
            }
        }
        Ok(all)
    }

    pub fn matrix<'a>(&'a self, design: &'a Design<'a>) -> Option<Matrix<'a>> {
        let narrow = |images: &Permutation| -> Images {
            std::array::from_fn(|at| images.get(at).map_or(0, |&image| image as u8))
        };
        Matrix::new(design, &self.lattice, self.permutations.iter().map(narrow).collect())
    }
}

pub struct GivenGroup<'a> {
    claim: &'a Claim,
    /// Those that may still have a solution. They are made at the first turn.
    placements: Option<Vec<Placed>>,
    has_one_placement: bool,
    seed: u64,
    spent: u64,
}

impl<'a> GivenGroup<'a> {
    pub fn new(claim: &'a Claim, seed: u64) -> Self {
        Self { claim, placements: None, has_one_placement: false, seed, spent: 0 }
    }
}

impl Strategy for GivenGroup<'_> {
    fn run(&mut self, steps: u64, _: Progress) -> Result<Option<Settled>> {
        let claim = self.claim;
        if self.placements.is_none() {
            self.placements = Some(Placed::all(claim)?);
            self.has_one_placement = self.placements.iter().flatten().count() == 1;
        }
        let placements = self.placements.take().unwrap_or_default();
        let budget = (steps - self.spent) / placements.len().max(1) as u64;
        let design = Design::of(claim).map_err(Error::failed)?;
        let mut open = Vec::new();
        for placed in placements {
            let Some(matrix) = placed.matrix(&design) else { continue };
            let found = |orbits: &[BaseOrbit]| {
                super::solution::decomposition(&design, claim, placed.labels.clone(), &matrix.elements, orbits)
            };
            match hunt(&matrix, budget, scramble(self.seed) ^ steps, &|| false).0 {
                Catch::Found(orbits) => return Ok(Some(Settled::Found(found(&orbits)?))),
                // A hunt may leave a tree open that is small when it is gone through in order.
                catch if self.has_one_placement && claim.group.is_some() => {
                    let is_dead = matches!(catch, Catch::Dead);
                    match all_cases(&matrix, if is_dead { u64::MAX } else { budget / 4 }) {
                        Some(AllCases::Solution(orbits)) => return Ok(Some(Settled::Found(found(&orbits)?))),
                        Some(AllCases::Argument(text)) => return refutation(claim, &placed.labels, &text),
                        None if is_dead => continue,
                        None => {}
                    }
                }
                Catch::Dead => continue,
                Catch::Open(_) => {}
            }
            open.push(placed);
        }
        self.placements = Some(open);
        self.spent = steps;
        Ok(None)
    }

    fn tried(&self) -> Option<String> {
        let has_ended = self.claim.group.is_some() && self.placements.as_ref()?.is_empty();
        has_ended.then(|| "The method of Kramer and Mesner has nothing more to try with that group".to_owned())
    }
}

/// `None` if it is past the checker's limits.
fn refutation(claim: &Claim, labels: &[Label], cases: &str) -> Result<Option<Settled>> {
    let vertices = Vec::from_iter(labels.iter().map(Label::to_string)).join(" ");
    match Refutation::of_argument(claim, &format!("vertices {vertices}\n{cases}")) {
        Err(error) if error.kind() == ErrorKind::Invalid => Err(as_bug(error)),
        result => Ok(result.ok().map(Settled::Refuted)),
    }
}

enum AllCases {
    Solution(Vec<BaseOrbit>),
    /// The tree of cases of a refutation.
    Argument(String),
}

/// `None` if they are too many.
fn all_cases(matrix: &Matrix, budget: u64) -> Option<AllCases> {
    let list = ColumnList::<{ super::matrix::MAX_WORDS }>::exact(matrix, budget.min(2_000_000_000))?;
    let mut writer = CaseWriter { list, text: String::new(), chosen: Vec::new() };
    match writer.node(&matrix.whole(), 0) {
        Some(()) => Some(AllCases::Argument(writer.text)),
        None => (!writer.chosen.is_empty() && !writer.list.is_stopped()).then_some(AllCases::Solution(writer.chosen)),
    }
}

struct CaseWriter<'a, const W: usize> {
    list: ColumnList<'a, W>,
    text: String,
    chosen: Vec<BaseOrbit>,
}

impl<const W: usize> CaseWriter<'_, W> {
    /// Writes why the columns from `start` on cannot cover what is left. `None` if they can, or if it is stopped.
    fn node(&mut self, left: &Remainder<W>, start: usize) -> Option<()> {
        let matrix = self.list.matrix;
        let end = self.list.columns.len();
        self.list.steps += (100 + 4 * W * (end - start)) as u64;
        if self.text.len() > MAX_TEXT {
            self.list.until = 0;
        }
        if self.list.is_stopped() || matrix.is_done(left) {
            return None;
        }
        if left.edges == 0 {
            self.text += "counts\n";
            return Some(());
        }
        let columns = &self.list.columns[start..];
        let is_bare = |&row: &usize| {
            matrix.entry(&left.demands, row) > 0 && columns.iter().all(|own| matrix.entry(&own.entries, row) == 0)
        };
        let row =
            matrix.scarcest(columns, matrix.support(&left.demands)).or_else(|| (1..matrix.rows.len()).find(is_bare))?;
        self.text += &format!("edge {} {}\n", matrix.rows[row].ends.0, matrix.rows[row].ends.1);
        self.list.columns[start..].sort_by_key(|column| matrix.entry(&column.entries, row) == 0);
        for position in start..end {
            let column = self.list.columns[position];
            if matrix.entry(&column.entries, row) == 0 {
                break;
            }
            let block = self.list.bases[column.base as usize];
            let shape = &matrix.design.shapes[column.shape as usize];
            let vertices = block[..shape.size].iter().map(u8::to_string);
            let mark = matrix.design.claim.shapes.spell_mark(shape.size, shape.mark);
            self.text += &format!("case {mark}{}\n", Vec::from_iter(vertices).join(" "));
            let rest = matrix.without(left, &column);
            matrix.append_fitting(&mut self.list.columns, position..end, &rest);
            self.chosen.push((block, column.shape.into(), column.length.into()));
            self.node(&rest, end)?;
            self.chosen.pop();
            self.list.columns.truncate(end);
        }
        self.text += "end\n";
        Some(())
    }
}
