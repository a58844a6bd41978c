//! The blocks of a claim as they are written.

use super::polynomial::{Polynomial, Values};
use super::tokens::FormulaToken::{Number, Sign};
use super::tokens::tokens;
use crate::claim::limits::MAX_VERTICES;
use crate::claim::named_blocks;
use crate::claim::notation::too_many_vertices;
use crate::claim::pattern::Pattern;
use crate::claim::shapes::{Form, Shape, Shapes};
use crate::support::error::{Error, Result};

/// The fields mean what those of a `Shape` do.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShapeFormula {
    pub form: Form,
    pub size: Option<Polynomial>,
    pub count: Option<Polynomial>,
}

fn unknown() -> Error {
    Error::invalid(
        "write blocks as C5, K4 or P4; as C3 C5, C3^4 C5^2 or C; by one name, as K4-e, K(2,3), S4, W4, theta(1,2,3), cube, \
         petersen or graph6:Dhc; or by their edges, as 1-2 2-3 1-3 3-4",
    )
}

impl Shapes {
    pub fn parse(text: &str) -> Result<Self> {
        ShapeFormula::all_at(&ShapeFormula::parse_all(text, &[])?, Values::default())
    }
}

impl ShapeFormula {
    pub fn parse_all(text: &str, variables: &[String]) -> Result<Vec<Self>> {
        let pattern = if text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(['-', '>']) {
            Pattern::parse(text)?
        } else {
            match Self::parse_list(text, variables) {
                Ok(shapes) => return Ok(shapes),
                Err(error) => named_blocks::parse(text).ok_or(error)??,
            }
        };
        let size = Some((pattern.size() as u64).into());
        Ok(vec![Self { form: Form::Pattern(pattern), size, count: None }])
    }

    /// Cycles, cliques and paths.
    fn parse_list(text: &str, variables: &[String]) -> Result<Vec<Self>> {
        let mut shapes: Vec<Self> = Vec::new();
        let mut tokens = tokens(text, variables)?.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let form = match token {
                Sign(',') => continue,
                Sign('C') => Form::Cycle,
                Sign('K') => Form::Clique,
                Sign('P') => Form::Path,
                _ => return Err(unknown()),
            };
            let size = match tokens.next_if(|next| matches!(next, Number(_))) {
                Some(Number(size)) => Some(size),
                _ if form == Form::Cycle => None,
                _ => return Err(unknown()),
            };
            let count = match tokens.next_if_eq(&Sign('^')).map(|_| tokens.next()) {
                None => None,
                Some(Some(Number(count))) if !count.is(0) => Some(count),
                Some(_) => return Err(unknown()),
            };
            shapes.push(Self { form, size, count });
        }
        if shapes.iter().any(|shape| shape.count.is_some()) {
            // As in a product: C3^4 C5 has one 5-cycle.
            for shape in &mut shapes {
                shape.count.get_or_insert(1.into());
            }
        }
        if shapes.is_empty() { Err(unknown()) } else { Ok(shapes) }
    }

    /// A term whose count is 0 is left out, and two that the values make alike become one.
    pub fn all_at(formulas: &[Self], values: Values) -> Result<Shapes> {
        let mut shapes: Vec<Shape> = Vec::new();
        for formula in formulas {
            let count = formula.count.as_ref().map(|count| count.count_at(values)).transpose()?;
            if count == Some(0) {
                continue;
            }
            let size = match formula.size.as_ref().map(|size| size.count_at(values)).transpose()? {
                None => None,
                Some(0 | 1) => return Err(Error::invalid("a block has at least two vertices")),
                Some(size @ 2..=MAX_VERTICES) => Some(size as usize),
                Some(_) => return Err(too_many_vertices()),
            };
            match shapes.iter_mut().find(|other| other.size == size || other.size.is_none() || size.is_none()) {
                None => shapes.push(Shape { form: formula.form.clone(), size, count }),
                Some(same) if same.size == size && same.form == formula.form && !values.names.is_empty() => {
                    same.count = same.count.zip(count).map(|(one, other)| one.saturating_add(other));
                }
                Some(_) => {
                    return Err(Error::invalid(
                        "two of these may have the same number of vertices, so a block could be either",
                    ));
                }
            }
        }
        if shapes.is_empty() {
            shapes.push(Shape { form: Form::Cycle, size: None, count: Some(0) });
        }
        Ok(Shapes::of(shapes))
    }
}

impl From<&Shape> for ShapeFormula {
    fn from(shape: &Shape) -> Self {
        let size = shape.size.map(|size| Polynomial::from(size as u64));
        Self { form: shape.form.clone(), size, count: shape.count.map(Polynomial::from) }
    }
}
