//! The macros of c5cert's own fragments, which are too much of a program to expand.

use std::collections::HashMap;

use crate::latex::Dialect;
use crate::latex::syntax::group;

/// The second argument of `\CfiveFact`, for each value of a `\cfivefacts` line.
const FACTS: [&str; 6] = ["edges", "cycles", "xA", "xB", "xC", "digest"];

#[derive(Default)]
pub struct OurMacros {
    /// From `facts.tex`, by graph.
    facts: HashMap<String, [String; 6]>,
}

impl Dialect for OurMacros {
    fn expand(&mut self, name: &str, rest: &mut &str) -> Option<String> {
        let mut after = *rest;
        let text = match name {
            "cfivefacts" => {
                let [graph, values @ ..] = [(); 7].map(|()| group(&mut after).unwrap_or_default().to_owned());
                self.facts.insert(graph, values);
                String::new()
            }
            // In the summary table, this measures the widest entry and prints nothing.
            "cfive@entry" => String::new(),
            "CfiveFact" => {
                let (values, fact) = (self.facts.get(group(&mut after)?)?, group(&mut after)?);
                let value = FACTS.iter().position(|&known| known == fact).map(|position| values[position].clone());
                value.or_else(|| (fact == "counts").then(|| format!("({})", values[2..5].join(","))))?
            }
            _ => return None,
        };
        *rest = after;
        Some(text)
    }
}
