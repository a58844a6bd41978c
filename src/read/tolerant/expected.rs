//! What the claim and the flags tell the reader before it begins.

use crate::claim::{Claim, Family, Form, Shapes};
use crate::support::error::{Error, Result};
use crate::support::wording::excerpt;

/// What cannot be told from the text, and `--as` names.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Arrangement {
    pub words: bool,
    pub columns: bool,
    pub incidence: bool,
    pub latin: bool,
}

impl Arrangement {
    pub fn parse(names: &str) -> Result<Self> {
        let mut arrangement = Self::default();
        for name in names.split(',') {
            match name.trim() {
                "words" => arrangement.words = true,
                "columns" => arrangement.columns = true,
                "incidence" => arrangement.incidence = true,
                "latin" => arrangement.latin = true,
                other => {
                    let other = excerpt(other);
                    return Err(Error::failed(format!("`{other}` is none of words, columns, incidence and latin")));
                }
            }
        }
        if arrangement.latin && arrangement.incidence {
            return Err(Error::failed("a table cannot be both latin and incidence"));
        }
        Ok(arrangement)
    }

    /// Whether a row of the text is a row of a table, and not a block.
    pub fn is_grid(self) -> bool {
        self.columns || self.incidence || self.latin
    }
}

#[derive(Clone)]
pub struct Expected {
    pub shapes: Shapes,
    pub arrangement: Arrangement,
    /// `None` for a file that states no claim.
    pub claim: Option<Claim>,
    /// The modulus of each place of a label, where the claim leaves no doubt of it.
    pub moduli: Vec<Option<u64>>,
}

impl Expected {
    pub fn of(claim: &Claim, arrangement: Arrangement) -> Self {
        let moduli = match (&claim.group, &claim.graph.family) {
            (Some(group), _) => group.moduli(),
            (None, Family::Circulant { order, .. }) => vec![Some(*order)],
            _ => Vec::new(),
        };
        Self { shapes: claim.shapes.clone(), arrangement, claim: Some(claim.clone()), moduli }
    }

    pub fn unclaimed(shapes: Shapes) -> Self {
        Self { shapes, arrangement: Arrangement::default(), claim: None, moduli: Vec::new() }
    }

    /// Whether so many labels can be a block, or a row of a table.
    pub fn fits(&self, length: usize) -> bool {
        self.shapes.has_size(length) || self.arrangement.is_grid() && length > 1
    }

    /// Whether the claim names this size, and does not merely allow any.
    pub fn names_size(&self, length: usize) -> bool {
        self.shapes.all().iter().any(|shape| shape.size == Some(length))
    }

    /// Whether so many labels can be a cycle with its first vertex again at the end.
    pub fn fits_closed(&self, length: usize) -> bool {
        let is_cycle = |position: usize| self.shapes.all()[position].form == Form::Cycle;
        length > 2 && !self.arrangement.is_grid() && self.shapes.of_size(length - 1).any(is_cycle)
    }

    pub fn has_only_pairs(&self) -> bool {
        self.shapes.all().iter().all(|shape| shape.size == Some(2))
    }

    pub fn has_classes(&self) -> bool {
        self.claim.as_ref().is_some_and(|claim| claim.factors.is_some())
    }

    pub fn order(&self) -> Option<u64> {
        self.claim.as_ref().map(|claim| claim.graph.order())
    }
}
