//! The blocks of a claim as they are written.

use super::polynomial::{Polynomial, Values};
use super::tokens::FormulaToken::{Number, Sign};
use super::tokens::tokens;
use crate::claim::limits::{MAX_SHAPES, MAX_VERTICES};
use crate::claim::named_blocks;
use crate::claim::notation::{too_many_vertices, without_markup};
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
        "write a block as C5, K4 or P4; by its name, as K4-e, K(2,3), S4, W4, theta(1,2,3), cube, petersen or graph6:Dhc; \
         or by its edges, as 1-2 2-3 1-3 3-4; and a mixture as C3 C5, C4^3 S3^2, C4 (1-2 2-3 1-3 3-4) or C",
    )
}

impl Shapes {
    pub fn parse(text: &str) -> Result<Self> {
        ShapeFormula::all_at(&ShapeFormula::parse_all(text, &[])?, Values::default())
    }
}

impl Shape {
    /// The one shape that a text names, if it does, with no count.
    pub fn named(text: &str) -> Option<Self> {
        match Shapes::parse(&without_markup(text)).ok()?.all() {
            [only] if only.count.is_none() => Some(only.clone()),
            _ => None,
        }
    }
}

/// Cuts at each space or comma outside brackets.
fn terms(text: &str) -> Vec<&str> {
    let mut round = 0;
    let mut braces = 0;
    let parts = |next: char| {
        round += i32::from(next == '(') - i32::from(next == ')');
        // A code in graph6 may have any brace.
        if round == 0 {
            braces += i32::from(next == '{') - i32::from(next == '}');
        }
        round == 0 && braces == 0 && (next.is_whitespace() || next == ',')
    };
    text.split(parts).filter(|term| !term.is_empty()).collect()
}

impl ShapeFormula {
    pub fn parse_all(text: &str, variables: &[String]) -> Result<Vec<Self>> {
        let mut shapes = match Self::parse_list(text, variables) {
            Ok(shapes) => shapes,
            Err(error) => match Self::parse_pattern(text) {
                Some(only) => vec![only?],
                None => Self::parse_mixture(text, variables).ok_or(error)??,
            },
        };
        if shapes.iter().any(|shape| shape.count.is_some()) {
            // As in a product: C3^4 C5 has one 5-cycle.
            for shape in &mut shapes {
                shape.count.get_or_insert(1.into());
            }
        }
        Ok(shapes)
    }

    /// `None` unless the text is a list of edges or a name.
    fn parse_pattern(text: &str) -> Option<Result<Self>> {
        let has_edges = text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(['-', '>']);
        let pattern = if has_edges { Pattern::parse(text) } else { named_blocks::parse(text)? };
        let of_pattern =
            |own: Pattern| Self { size: Some((own.size() as u64).into()), form: Form::Pattern(own), count: None };
        Some(pattern.map(of_pattern))
    }

    /// Terms such as `C4^3`, `K4-e` and `(1-2 1-3 1-4)^2`. `None` if one is not understood.
    fn parse_mixture(text: &str, variables: &[String]) -> Option<Result<Vec<Self>>> {
        let mut shapes = Vec::new();
        for term in terms(text) {
            if let Ok(listed) = Self::parse_list(term, variables) {
                shapes.extend(listed);
                continue;
            }
            let mut name = term;
            let mut count = None;
            if let Some((before, after)) = term.rsplit_once('^')
                && let Ok([Number(number)]) = tokens(after, variables).as_deref()
                && !number.is(0)
            {
                name = before;
                count = Some(number.clone());
            }
            let bare = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name);
            match Self::parse_pattern(bare.trim())? {
                Ok(shape) => shapes.push(Self { count, ..shape }),
                Err(error) => return Some(Err(error)),
            }
        }
        (!shapes.is_empty()).then_some(Ok(shapes))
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
            let shape = Shape { form: formula.form.clone(), size, count };
            if shapes.iter().any(|other| other.size.is_none() != size.is_none()) {
                return Err(Error::invalid("C allows cycles of any length, so it stands alone"));
            }
            if shapes.iter().filter(|other| other.size == size).count() == MAX_SHAPES {
                return Err(Error::failed(format!("this is past the limit of {MAX_SHAPES} block graphs of one order")));
            }
            match shapes.iter_mut().find(|other| other.size == size && other.form == shape.form) {
                None => shapes.push(shape),
                Some(_) if values.names.is_empty() => {
                    return Err(Error::invalid(format!("{} stands twice", shape.name())));
                }
                Some(same) => same.count = same.count.zip(count).map(|(one, other)| one.saturating_add(other)),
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
