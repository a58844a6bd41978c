//! Cuts the value of a claim's key into numbers and signs, and reads lists of sizes such as `2^9,5`.

use super::polynomial::{Polynomial, Values};
use crate::claim::limits::MAX_VERTICES;
use crate::claim::notation::{number, too_many_vertices};
use crate::support::error::{Error, Result};

#[derive(Debug, Clone, PartialEq)]
pub enum FormulaToken {
    Number(Polynomial),
    /// Any other character, in upper case.
    Sign(char),
}

use FormulaToken::{Number, Sign};

/// Where there are variables, braces with no comma or brace in them hold a formula. Other braces are LaTeX's.
pub fn tokens(text: &str, variables: &[String]) -> Result<Vec<FormulaToken>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut touches_number = false;
    while let Some(next) = rest.chars().next() {
        let braced = rest.strip_prefix('{').and_then(|after| Some(after.split_once('}')?.0));
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        let (value, length) = match braced {
            Some(formula) if !variables.is_empty() && !formula.contains(['{', ',']) => {
                (Some(Polynomial::parse(formula, variables)?), formula.len() + 2)
            }
            _ => (number(digits).map(Polynomial::from), digits.len().max(next.len_utf8())),
        };
        rest = &rest[length..];
        if let Some(value) = value {
            if touches_number {
                return Err(Error::invalid(
                    "two numbers touch, which is ambiguous; write a product within one pair of braces, as {2*n}, \
                     and put a comma between two sizes",
                ));
            }
            tokens.push(Number(value));
            touches_number = true;
        } else if !"_{}".contains(next) {
            touches_number = false;
            if !next.is_whitespace() {
                tokens.push(Sign(next.to_ascii_uppercase()));
            }
        }
    }
    Ok(tokens)
}

/// What follows a word in upper case, if the tokens begin with it.
pub fn after_word<'a>(tokens: &'a [FormulaToken], word: &str) -> Option<&'a [FormulaToken]> {
    tokens.strip_prefix(&word.chars().map(Sign).collect::<Vec<_>>()[..])
}

pub fn position(tokens: &[FormulaToken], signs: &str) -> Option<usize> {
    tokens.iter().position(|token| matches!(token, Sign(sign) if signs.contains(*sign)))
}

/// `exponent` parts or blocks of the size `base`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Power {
    pub base: Polynomial,
    pub exponent: Polynomial,
}

impl Power {
    pub fn parse_all(mut tokens: &[FormulaToken]) -> Result<Vec<Self>> {
        let unknown = || Error::invalid("a size is a number such as 5, or 2^9 for nine 2s");
        let mut powers = Vec::new();
        loop {
            let (base, exponent, rest) = match tokens {
                [] if powers.is_empty() => return Err(Error::invalid("no sizes are given")),
                [] => return Ok(powers),
                [Sign(','), rest @ ..] => {
                    tokens = rest;
                    continue;
                }
                [Number(base), Sign('^'), Number(exponent), rest @ ..] => (base, exponent.clone(), rest),
                [Number(base), rest @ ..] => (base, 1.into(), rest),
                _ => return Err(unknown()),
            };
            if base.is(0) || exponent.is(0) {
                return Err(unknown());
            }
            powers.push(Self { base: base.clone(), exponent });
            tokens = rest;
        }
    }

    pub fn of_sizes(sizes: &[u64]) -> Vec<Self> {
        let power = |run: &[u64]| Self { base: run[0].into(), exponent: (run.len() as u64).into() };
        sizes.chunk_by(u64::eq).map(power).collect()
    }

    pub fn sum(powers: &[Self]) -> Polynomial {
        powers.iter().map(|power| power.base.clone() * power.exponent.clone()).sum()
    }

    /// The sizes in ascending order, without any that is 0.
    pub fn sizes_at(powers: &[Self], values: Values) -> Result<Vec<u64>> {
        let mut sizes = Self::as_written(powers, values)?;
        sizes.retain(|&size| size > 0);
        sizes.sort_unstable();
        Ok(sizes)
    }

    /// A power of 0 gives one 0.
    pub fn as_written(powers: &[Self], values: Values) -> Result<Vec<u64>> {
        let mut sizes = Vec::new();
        let mut sum = 0_u64;
        for power in powers {
            let size = power.base.count_at(values)?;
            let times = power.exponent.count_at(values)?;
            sum = sum.saturating_add(size.saturating_mul(times));
            if sum > MAX_VERTICES {
                return Err(too_many_vertices());
            }
            sizes.extend(std::iter::repeat_n(size, if size == 0 { times.min(1) } else { times } as usize));
        }
        Ok(sizes)
    }
}
