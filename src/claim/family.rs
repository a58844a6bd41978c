//! A family of claims: a claim with variables in braces, and the values that they take.

use serde::{Deserialize, Serialize};

use super::{Claim, FactorType, Stated};
use crate::support::error::{Error, Result};
use crate::support::wording::excerpt;

/// For every type of class that spans the graph.
const EACH: &str = "each";
const MAX_VALUES: i64 = 1_000_000;

/// As flags, settings and ledgers have it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Wording {
    pub graph: String,
    pub blocks: Option<String>,
    pub factors: Option<String>,
    #[serde(rename = "for")]
    pub ranges: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClaimFamily {
    pub wording: Wording,
    /// Each with its values.
    pub variables: Vec<(String, Vec<i64>)>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    /// One for each variable.
    pub values: Vec<i64>,
    pub claim: Claim,
}

impl Wording {
    /// Whether it stands for more than one claim.
    pub fn is_family(&self) -> bool {
        !self.ranges.is_empty() || self.has_each()
    }

    pub fn has_each(&self) -> bool {
        self.factors.as_deref().map(str::trim) == Some(EACH)
    }
}

/// `n=5..60`, `n=19,21..39` with a step of 2, or `n=5,7,12`.
fn variable(text: &str) -> Result<(String, Vec<i64>)> {
    let unknown = || Error::invalid("write values as n=5..60, as n=19,21..39 for a step of 2, or as n=5,7,12");
    let (name, list) = text.split_once('=').map(|(name, list)| (name.trim(), list)).ok_or_else(unknown)?;
    let number = |word: &str| word.trim().parse::<i32>().map(i64::from).map_err(|_| unknown());
    let (mut values, mut before) = (Vec::new(), None);
    for term in list.split(',') {
        let Some((first, last)) = term.split_once("..") else {
            before = Some(number(term)?);
            values.extend(before);
            continue;
        };
        let (first, last) = (number(first)?, number(last)?);
        let step = before.take().map_or(1, |before| first - before);
        if step < 1 || last < first || (last - first) / step + values.len() as i64 > MAX_VALUES {
            return Err(Error::invalid(format!("a range goes up, and has at most {MAX_VALUES} values")));
        }
        values.extend((first..=last).step_by(step as usize));
    }
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphabetic()) {
        return Err(unknown());
    }
    if !values.is_sorted_by(|a, b| a < b) {
        return Err(Error::invalid("the values must go up"));
    }
    Ok((name.to_owned(), values))
}

impl ClaimFamily {
    /// Fails if some values give no claim.
    pub fn new(wording: Wording) -> Result<Self> {
        let variables = wording
            .ranges
            .iter()
            .map(|text| variable(text).map_err(|error| error.about(&format!("for `{}`", excerpt(text)))));
        let family = Self { variables: variables.collect::<Result<_>>()?, wording };
        let texts = [Some(&family.wording.graph), family.wording.blocks.as_ref(), family.wording.factors.as_ref()];
        for (at, (name, _)) in family.variables.iter().enumerate() {
            let formulas = texts
                .iter()
                .flatten()
                .flat_map(|text| text.split('{').skip(1).filter_map(|rest| rest.split('}').next()));
            if !formulas.flat_map(|formula| formula.split(|c: char| !c.is_ascii_alphabetic())).any(|word| word == name)
            {
                return Err(Error::invalid(format!("the claim has no {{{name}}}")));
            }
            if family.variables[..at].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::invalid(format!("{name} is given values twice")));
            }
        }
        if family.variables.iter().fold(1_i64, |all, (_, values)| all.saturating_mul(values.len() as i64)) > MAX_VALUES
        {
            return Err(Error::failed(format!("the variables have more than {MAX_VALUES} choices of values")));
        }
        for values in family.choices() {
            family.claim(&values).map_err(|error| error.about(&format!("where {}", family.spell(&values))))?;
        }
        Ok(family)
    }

    /// As in `n=16, k=3`.
    pub fn spell(&self, values: &[i64]) -> String {
        self.variables
            .iter()
            .zip(values)
            .map(|((name, _), value)| format!("{name}={value}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The last variable changes fastest.
    fn choices(&self) -> impl Iterator<Item = Vec<i64>> + Send + '_ {
        (0..self.variables.iter().map(|(_, values)| values.len()).product()).map(|mut number: usize| {
            let mut choice = Vec::new();
            for (_, values) in self.variables.iter().rev() {
                choice.insert(0, values[number % values.len()]);
                number /= values.len();
            }
            choice
        })
    }

    /// They are made as they are asked for.
    pub fn members(&self) -> impl Iterator<Item = Member> + Send + '_ {
        self.choices().flat_map(|values| {
            let claim = self.claim(&values).expect("`new` has made every claim");
            let claims: Box<dyn Iterator<Item = Claim> + Send> =
                if self.wording.has_each() { Box::new(with_each_type(claim)) } else { Box::new([claim].into_iter()) };
            claims.map(move |claim| Member { values: values.clone(), claim })
        })
    }

    /// With `any` in place of `each`.
    fn claim(&self, values: &[i64]) -> Result<Claim> {
        let mut stated = Stated::default();
        stated.set("graph", &self.fill(&self.wording.graph, values)?)?;
        if let Some(blocks) = &self.wording.blocks {
            let filled = self.fill(blocks, values)?;
            stated
                .set("blocks", &filled.split(' ').filter(|term| !term.ends_with("^0")).collect::<Vec<_>>().join(" "))?;
        }
        if let Some(factors) = &self.wording.factors {
            let filled = if self.wording.has_each() { "any".to_owned() } else { self.fill(factors, values)? };
            let is_there = |term: &&str| term.split_once('x').is_none_or(|(count, _)| count.trim() != "0");
            stated.set("factors", &filled.split(';').filter(is_there).collect::<Vec<_>>().join(";"))?;
        }
        stated.claim()
    }

    fn fill(&self, text: &str, values: &[i64]) -> Result<String> {
        let variables: Vec<(&str, i64)> =
            self.variables.iter().map(|(name, _)| name.as_str()).zip(values.iter().copied()).collect();
        fill(text, &variables, |_| !values.is_empty())
    }
}

/// A text with a value for each formula in braces that has one variable. Other braces stay.
pub fn with_value(text: &str, name: &str, value: i64) -> Result<String> {
    fill(text, &[(name, value)], |formula| formula.contains(name) && !formula.contains(['{', ',']))
}

fn fill(text: &str, variables: &[(&str, i64)], is_formula: impl Fn(&str) -> bool) -> Result<String> {
    let (mut filled, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('{') {
        if !is_formula(after.split('}').next().unwrap_or_default()) {
            (filled, rest) = (format!("{filled}{before}{{"), after);
            continue;
        }
        let (formula, after) =
            after.split_once('}').ok_or_else(|| Error::invalid(format!("`{}` lacks a }}", excerpt(text))))?;
        let value = evaluate(&formula.replace(' ', ""), variables).ok_or_else(|| {
            Error::invalid(format!(
                "`{{{}}}` is not made of whole numbers, the variables, +, - and *",
                excerpt(formula)
            ))
        })?;
        if value < 0 {
            return Err(Error::invalid(format!("`{{{}}}` is {value}", excerpt(formula))));
        }
        (filled, rest) = (format!("{filled}{before}{value}"), after);
    }
    Ok(filled + rest)
}

/// A sum of products. `2n` is `2*n`.
fn evaluate(formula: &str, variables: &[(&str, i64)]) -> Option<i64> {
    let factor = |word: &str| {
        let (digits, name) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
        let variable = || Some(variables.iter().find(|(own, _)| *own == name)?.1);
        match (digits, name) {
            (_, "") => digits.parse().ok(),
            ("", _) => variable(),
            _ => digits.parse::<i64>().ok()?.checked_mul(variable()?),
        }
    };
    let (terms, mut sum) = (formula.replace('-', "+-"), 0_i64);
    for term in terms.trim_start_matches('+').split('+') {
        let (sign, term) = term.strip_prefix('-').map_or((1, term), |rest| (-1, rest));
        sum =
            sum.checked_add(term.split('*').try_fold(sign, |product: i64, word| product.checked_mul(factor(word)?))?)?;
    }
    Some(sum)
}

/// The claim with each way to write its order as a sum of sizes of its blocks.
fn with_each_type(claim: Claim) -> impl Iterator<Item = Claim> + Send {
    let graph = &claim.graph;
    let least = if graph.is_directed || graph.copies > 1 || !claim.shapes.are_cycles() { 2 } else { 3 };
    let (order, mut sizes, mut next) = (graph.order(), Vec::<u64>::new(), least);
    std::iter::from_fn(move || {
        loop {
            let left = order - sizes.iter().sum::<u64>();
            if next > left {
                next = sizes.pop()? + 1;
            } else if claim.shapes.form(next as usize).is_none() || next < left && 2 * next > left {
                next += 1;
            } else {
                sizes.push(next);
                if next == left {
                    let factors = super::Factors::parse(&FactorType::spell(&sizes)).ok();
                    return Some(Claim { factors, ..claim.clone() });
                }
            }
        }
    })
}
