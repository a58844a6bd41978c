//! The way of a listing to the checker, and from a refusal to its reasons.

use super::diagnose::Diagnosis;
use super::{Listing, places, widening};
use crate::check::{Block, Checked, Refusal, develop};
use crate::claim::{Claim, Label, Mark, Shape};
use crate::support::error::{Error, ErrorKind, Problem, Result};
use crate::support::wording::excerpt;

impl Listing {
    /// The result's claim may have its group spelt out further, for labels such as `3_a`.
    pub fn check(self, claim: &Claim) -> Result<Checked> {
        match widening::widened(claim, &self.labels) {
            Some(widened) => self.clone().check_as_claimed(claim).or_else(|_| self.check_as_claimed(&widened)),
            None => self.check_as_claimed(claim),
        }
    }

    fn check_as_claimed(mut self, claim: &Claim) -> Result<Checked> {
        if self.blocks.is_empty() {
            return Err(Error::invalid("no blocks were found"));
        }
        self.require_marks(claim)?;
        let doubt = counted_from_one(claim, &self.labels);
        self.put_labels_in_order(claim)?;
        if claim.group.is_some() {
            if let Err(error) = develop::permutations(claim, &self.labels)
                && error.kind() == ErrorKind::Failed
            {
                return Err(error);
            }
            // A mistyped base block is best named before it has hundreds of images.
            Error::if_any(Diagnosis { claim, listing: &self, permutations: &[], developed: None }.of_listed())?;
        }
        let labels = &self.labels;
        let refusal = match Checked::new(claim, labels, &mut self.blocks, |all| places::if_likely(claim, labels, all)) {
            Ok(checked) => return Ok(checked),
            Err(refusal) => refusal,
        };
        claim.require_distinct_types()?;
        match (refusal, doubt) {
            (_, Some(doubt)) if labels.len() as u64 > claim.graph.order() => Err(doubt),
            (Refusal::Group(position, error), _) => match position.and_then(|position| self.line(position)) {
                Some(line) => Err(error.at(line)),
                None => Err(error),
            },
            (Refusal::Blocks(developed), _) => {
                let permutations = &develop::permutations(claim, labels)?;
                Err(Diagnosis { claim, listing: &self, permutations, developed: developed.as_deref() }
                    .problems()
                    .into())
            }
        }
    }

    /// A block with no mark is not wrong, but nothing can be said of it.
    fn require_marks(&self, claim: &Claim) -> Result<()> {
        let shapes = &claim.shapes;
        if !shapes.need_marks() {
            return Ok(());
        }
        let lacks_mark = |block: Block<'_>| block.mark == Mark::NONE && shapes.of_size(block.len()).len() > 1;
        let Some(position) = self.blocks.iter().position(lacks_mark) else { return Ok(()) };
        let names: Vec<String> =
            shapes.all()[shapes.of_size(self.blocks.get(position).len())].iter().map(Shape::name).collect();
        let message = format!(
            "this block may be {}; say which at the beginning of its line, as in `{}: …`",
            excerpt(&names.join(" or ")),
            excerpt(&names[0])
        );
        Err(Error::from(Problem { line: self.line(position), ..Problem::new(message) }).into_failure())
    }
}

/// GAP and Magma have the points 1 to n, where a modulus acts on 0 to n − 1.
fn counted_from_one(claim: &Claim, listed: &[Label]) -> Option<Error> {
    let modulus = (*claim.group.as_ref()?.moduli().first()?)?;
    let has = |number: u64| listed.iter().any(|label| label.numbers().next() == Some(number));
    (has(modulus) && !has(0)).then(|| {
        Error::failed(format!(
            "the group acts on the numbers 0 to {}, so {modulus} stays fixed. If the points are counted from 1, write \
             0 for {modulus}, or give the group as a permutation, such as (1 .. {modulus})",
            modulus - 1
        ))
    })
}
