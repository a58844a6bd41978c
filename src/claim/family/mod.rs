//! A family of claims: a formula with variables, and the values that they take. Each claim that it gives is a *member*.

mod each;
mod range;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

pub use range::{Progression, Range};

use super::formula::{GraphFormula, GraphKind, ShapeFormula, TypeFormula, Values, variables_in};
use super::notation::without_markup;
use super::{Claim, FactorType, Factors, Form, Shape};
use crate::support::error::{Error, Result};
use crate::support::wording::excerpt;
use range::MAX_MEMBERS;

/// For every type of class that spans the graph.
const EACH: &str = "each";
/// A theorem has these letters for graphs, a matching and a type.
const LETTERS_IN_USE: [&str; 7] = ["C", "F", "G", "H", "I", "K", "P"];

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
    pub graph: GraphFormula,
    pub shapes: Vec<ShapeFormula>,
    /// There are no types for `any`, nor for `each`.
    pub factors: Option<Vec<TypeFormula>>,
    pub variables: Vec<String>,
    /// One for each variable.
    pub ranges: Vec<Range>,
    /// The values of the variables, with the last changing fastest.
    choices: Vec<Vec<i64>>,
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

    fn variables(&self) -> Result<(Vec<String>, Vec<Range>)> {
        let mut names: Vec<String> = Vec::new();
        let mut ranges = Vec::new();
        for text in &self.ranges {
            let about = |error: Error| error.about(&format!("for `{}`", excerpt(text)));
            let (name, list) = text.split_once('=').unwrap_or_default();
            let name = name.trim().to_owned();
            if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphabetic()) {
                return Err(about(range::unknown()));
            }
            if LETTERS_IN_USE.contains(&name.as_str()) {
                return Err(about(Error::invalid(format!("in a theorem {name} has another meaning; rename it"))));
            }
            if names.contains(&name) {
                return Err(Error::invalid(format!("{name} is given values twice")));
            }
            ranges.push(Range::parse(list, &names).map_err(about)?);
            names.push(name);
        }
        Ok((names, ranges))
    }
}

fn too_many() -> Error {
    Error::failed(format!("this is past the limit of {MAX_MEMBERS} members for a family"))
}

fn parse_key<T>(key: &str, text: &str, variables: &[String], parse: fn(&str, &[String]) -> Result<T>) -> Result<T> {
    parse(&without_markup(text), variables).map_err(|error| error.about(&format!("{key} `{}`", excerpt(text))))
}

impl ClaimFamily {
    /// Fails if some values give no claim.
    pub fn new(wording: Wording) -> Result<Self> {
        let (variables, ranges) = wording.variables()?;
        let mut used: BTreeSet<String> = ranges.iter().flat_map(Range::variables).map(str::to_owned).collect();
        let texts = [Some(&wording.graph), wording.blocks.as_ref(), wording.factors.as_ref()];
        for (key, text) in super::KEYS.into_iter().zip(texts) {
            if let Some(text) = text.filter(|text| !text.trim_start().starts_with("edges")) {
                used.extend(parse_key(key, text, &variables, variables_in)?);
            }
        }
        if let Some(name) = variables.iter().find(|name| !used.contains(*name)) {
            return Err(Error::invalid(format!("the claim has no {{{name}}}")));
        }

        let graph = parse_key("graph", &wording.graph, &variables, GraphFormula::parse)?;
        if graph.excess.is_some() && variables.iter().any(|name| name == "e") {
            return Err(Error::invalid("in a packing or a covering e stands for an edge; rename the variable"));
        }
        let factors = match &wording.factors {
            Some(_) if wording.has_each() => Some(Vec::new()),
            Some(text) => Some(parse_key("factors", text, &variables, TypeFormula::parse_all)?),
            None => None,
        };
        let blocks = wording.blocks.as_deref().or(factors.is_some().then_some("C"));
        let blocks = blocks.ok_or_else(|| Error::invalid("the family does not say what the blocks are"))?;
        let shapes = parse_key("blocks", blocks, &variables, ShapeFormula::parse_all)?;
        let mut family = Self { wording, graph, shapes, factors, variables, ranges, choices: Vec::new() };
        family.choices = family.all_choices()?;
        family.require_members()?;
        Ok(family)
    }

    fn all_choices(&self) -> Result<Vec<Vec<i64>>> {
        let mut choices = vec![Vec::new()];
        for (range, text) in self.ranges.iter().zip(&self.wording.ranges) {
            let mut longer = Vec::new();
            for choice in &choices {
                let values = range.at(self.values(choice));
                let values = values.map_err(|error| error.about(&format!("for `{}`", excerpt(text))))?;
                if longer.len() + values.len() > MAX_MEMBERS {
                    return Err(too_many());
                }
                longer.extend(values.into_iter().map(|value| [&choice[..], &[value]].concat()));
            }
            choices = longer;
        }
        Ok(choices)
    }

    fn require_members(&self) -> Result<()> {
        let mut members: usize = 0;
        for values in &self.choices {
            let claim = self.claim(values).map_err(|error| match values[..] {
                [] => error,
                _ => error.about(&format!("where {}", self.spell(values))),
            })?;
            let own = if self.wording.has_each() { each::count(&claim, MAX_MEMBERS) } else { 1 };
            members = members.saturating_add(own);
            if members > MAX_MEMBERS {
                return Err(too_many());
            }
        }
        if members == 0 { Err(Error::invalid("this family has no member")) } else { Ok(()) }
    }

    /// Its blocks that are given by their edges.
    pub fn patterns(&self) -> Vec<Shape> {
        let mut patterns = Vec::new();
        for shape in &self.shapes {
            if let Form::Pattern(pattern) = &shape.form {
                patterns.push(Shape { form: shape.form.clone(), size: Some(pattern.size()), count: None });
            }
        }
        patterns
    }

    pub fn values<'a>(&'a self, numbers: &'a [i64]) -> Values<'a> {
        Values { names: &self.variables, numbers }
    }

    /// As in `n=16, k=3`.
    fn spell(&self, values: &[i64]) -> String {
        let each = self.variables.iter().zip(values).map(|(name, value)| format!("{name}={value}"));
        each.collect::<Vec<_>>().join(", ")
    }

    /// How the settings name a member: `n=16`, or with `each`, `n=9, 4,5`.
    pub fn name_of(&self, member: &Member) -> String {
        let values = self.spell(&member.values);
        match &member.claim.factors {
            Some(factors) if self.wording.has_each() && values.is_empty() => factors.to_string(),
            Some(factors) if self.wording.has_each() => format!("{values}, {factors}"),
            _ => values,
        }
    }

    /// They are made as they are asked for.
    pub fn members(&self) -> impl Iterator<Item = Member> + Send + '_ {
        self.choices.iter().flat_map(|values| {
            let claim = self.claim(values).expect("`new` has made every claim");
            let claims: Box<dyn Iterator<Item = Claim> + Send> = if self.wording.has_each() {
                let of_sizes = |sizes| Factors::of(vec![FactorType { is_frame: false, sizes, count: None }]);
                Box::new(
                    each::types(&claim).map(move |sizes| Claim { factors: Some(of_sizes(sizes)), ..claim.clone() }),
                )
            } else {
                Box::new([claim].into_iter())
            };
            claims.map(move |claim| Member { values: values.clone(), claim })
        })
    }

    /// With `any` in place of `each`.
    fn claim(&self, numbers: &[i64]) -> Result<Claim> {
        let values = self.values(numbers);
        let graph = self.graph.at(values)?;
        let shapes = ShapeFormula::all_at(&self.shapes, values)?;
        let factors = self.factors.as_ref().map(|types| TypeFormula::all_at(types, values)).transpose()?;
        // Without its hole the graph is complete, and a frame's class would then lack a vertex.
        if matches!(&self.graph.kind, GraphKind::Hole { hole, .. } if hole.at(values) == Some(0))
            && factors.as_ref().is_some_and(Factors::has_frame)
        {
            return Err(Error::invalid("a frame needs a hole, and this one is empty"));
        }
        let claim = Claim::new(graph, shapes, factors, None)?;
        claim.require_distinct_types()?;
        Ok(claim)
    }
}
