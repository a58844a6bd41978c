//! `\if ... \else ... \fi`, and the switches that `\newif` makes.

use std::collections::HashMap;

use super::syntax::{command, next_command};

#[derive(Default)]
pub struct Conditionals {
    /// Whether a switch is taken at its word. If not, both of its branches are read.
    pub trusts_switches: bool,
    /// By the name after `if`. `None` if it was set under a test whose outcome is unknown.
    switches: HashMap<String, Option<bool>>,
    /// For each open test, whether its outcome is known.
    open: Vec<bool>,
    unknown: usize,
}

impl Conditionals {
    /// Whether TeX might be skipping the text at hand.
    pub fn in_doubt(&self) -> bool {
        self.unknown > 0
    }

    /// Whether the command was one of these. A branch that is not taken is cut off `rest`.
    pub fn obey(&mut self, name: &str, rest: &mut &str) -> bool {
        match name {
            "newif" => {
                let switch = next_command(rest).and_then(|name| name.strip_prefix("if"));
                self.switches.extend(switch.map(|switch| (switch.to_owned(), Some(false))));
            }
            // Its two commands are only named here, as in \let\ifdraft\iffalse.
            "let" => {
                let (switch, meaning) =
                    (next_command(rest).and_then(|name| name.strip_prefix("if")), next_command(rest));
                let value = meaning.and_then(|name| self.outcome(name)).filter(|_| !self.in_doubt());
                self.switches.extend(switch.map(|switch| (switch.to_owned(), value)));
            }
            "else" if self.open.last() == Some(&true) => {
                self.skip_branch(rest);
                self.open.pop();
            }
            "else" => {}
            "fi" => self.unknown -= usize::from(self.open.pop() == Some(false)),
            _ if self.is_test(name, rest) => match self.outcome(name) {
                Some(holds) => {
                    if holds || self.skip_branch(rest) {
                        self.open.push(true);
                    }
                }
                None => {
                    self.open.push(false);
                    self.unknown += 1;
                    // What is asked about is not used.
                    if matches!(name, "ifdefined" | "ifx") {
                        next_command(rest);
                    }
                }
            },
            _ => return self.set(name),
        }
        true
    }

    fn set(&mut self, name: &str) -> bool {
        let (value, is_sure) = (name.ends_with("true"), !self.in_doubt());
        let switch = name.strip_suffix(if value { "true" } else { "false" });
        switch.and_then(|switch| self.switches.get_mut(switch)).map(|state| *state = is_sure.then_some(value)).is_some()
    }

    fn outcome(&self, name: &str) -> Option<bool> {
        match name.strip_prefix("if")? {
            "true" => Some(true),
            "false" => Some(false),
            switch => *self.switches.get(switch).filter(|_| self.trusts_switches)?,
        }
    }

    /// `\iff` is an arrow, and a test with arguments, such as `\ifthenelse`, has no `\fi`.
    fn is_test(&self, name: &str, rest: &str) -> bool {
        name.strip_prefix("if").is_some_and(|switch| {
            matches!(switch, "true" | "false")
                || self.switches.contains_key(switch)
                || switch != "f" && !rest.starts_with('{')
        })
    }

    /// Whether the branch ended at `\else`.
    fn skip_branch(&self, rest: &mut &str) -> bool {
        let mut depth = 1;
        while depth > 0 && !rest.is_empty() {
            *rest = rest.split_once('\\').map_or("", |(_, after)| after);
            match command(rest) {
                "fi" => depth -= 1,
                "else" if depth == 1 => return true,
                name if self.is_test(name, rest) => depth += 1,
                _ => {}
            }
        }
        false
    }
}
