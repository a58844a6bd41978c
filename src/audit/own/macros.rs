//! The macros of c5cert's own fragments, which are too much of a program to expand.

use std::collections::{HashMap, HashSet};

use crate::latex::Dialect;
use crate::latex::syntax::group;
use crate::render::design::theorem::REFERENCE;

/// The second argument of `\CfiveFact`, for each value of a `\cfivefacts` line.
pub const OF_TRIPLE: [&str; 6] = ["edges", "cycles", "xA", "xB", "xC", "digest"];

#[derive(Default)]
pub struct Macros {
    /// From `facts.tex`, by graph.
    facts: HashMap<String, [String; 6]>,
    /// By certificate and key, for the other kinds.
    single_facts: HashMap<(String, String), String>,
    /// The facts that the paper prints. A command such as `\CfiveCount` is one of no certificate.
    used: HashSet<(String, String)>,
}

impl Macros {
    pub fn uses_fact(&self, certificate: &str, key: &str) -> bool {
        self.used.contains(&(certificate.to_owned(), key.to_owned()))
    }

    pub fn uses_command(&self, name: &str) -> bool {
        self.uses_fact("", name)
    }
}

impl Dialect for Macros {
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
            "cfivewidest" | "cfiveentry" | "cfivedrawing" | REFERENCE => group(&mut after).map(|_| String::new())?,
            // These print their arguments, which follow as they stand.
            "cfiveitem" | "cfivelong" | "cfiveclass" | "cfiveheading" | "cfiverow" | "cfivetable" => String::new(),
            // The second text is only a bookmark.
            "texorpdfstring" => [(); 2].map(|()| group(&mut after))[0]?.to_owned(),
            "cfivefact" => {
                let [certificate, key, value] = [(); 3].map(|()| group(&mut after).unwrap_or_default().to_owned());
                self.single_facts.insert((certificate, key), value);
                String::new()
            }
            "CfiveFact" => {
                let certificate = group(&mut after)?;
                let fact = group(&mut after)?;
                self.used.insert((certificate.to_owned(), fact.to_owned()));
                if let Some(value) = self.single_facts.get(&(certificate.to_owned(), fact.to_owned())) {
                    *rest = after;
                    return Some(value.clone());
                }
                let values = self.facts.get(certificate)?;
                let value = OF_TRIPLE.iter().position(|&known| known == fact).map(|position| values[position].clone());
                value.or_else(|| (fact == "counts").then(|| format!("({})", values[2..5].join(","))))?
            }
            _ => {
                self.used.extend(name.starts_with("Cfive").then(|| (String::new(), name.to_owned())));
                return None;
            }
        };
        *rest = after;
        Some(text)
    }
}
