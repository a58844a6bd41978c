//! An author's macros. Those that only stand for text are expanded; programs are passed over.

use std::collections::HashMap;

use super::syntax::{command, group, option, skip_options};

#[derive(Default)]
pub struct Macros(HashMap<String, Macro>);

struct Macro {
    parameters: usize,
    body: String,
}

impl Macros {
    /// Takes a definition off `rest`, if `definer` begins one.
    pub fn define(&mut self, definer: &str, rest: &mut &str) -> bool {
        let definition = match definer {
            "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" => latex_definition(rest),
            "def" | "gdef" | "edef" | "xdef" => tex_definition(rest),
            "newenvironment" | "renewenvironment" => {
                for _ in 0..3 {
                    skip_options(rest);
                    group(rest);
                }
                None
            }
            _ => return false,
        };
        match definition {
            Some((name, _)) if definer == "providecommand" && self.0.contains_key(name) => {}
            Some((name, Some(found))) if found.is_text() => drop(self.0.insert(name.to_owned(), found)),
            Some((name, _)) => drop(self.0.remove(name)),
            None => {}
        }
        true
    }

    /// What a macro stands for, taking its arguments off `rest`.
    pub fn expand(&self, name: &str, rest: &mut &str) -> Option<String> {
        let found = self.0.get(name)?;
        let arguments: Vec<&str> = (0..found.parameters).map(|_| group(rest)).collect::<Option<_>>()?;
        let mut pieces = found.body.split('#');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let argument = piece.bytes().next().and_then(|digit| arguments.get(usize::from(digit.wrapping_sub(b'1'))));
            text.extend(argument.map_or(["#", piece], |argument| [argument, &piece[1..]]));
        }
        Some(text)
    }
}

impl Macro {
    /// Expanding anything else would show both branches of a test, or the same data twice.
    fn is_text(&self) -> bool {
        let is_program = ["\\if", "def\\", "\\csname", "\\@", "command"].iter().any(|sign| self.body.contains(sign));
        !is_program && (1..=self.parameters).all(|number| self.body.matches(&format!("#{number}")).count() <= 1)
    }
}

/// The name, and the macro if its parameters are plain ones.
type Definition<'a> = Option<(&'a str, Option<Macro>)>;

fn latex_definition<'a>(rest: &mut &'a str) -> Definition<'a> {
    skip_options(rest);
    let name = match group(rest) {
        Some(name) => name.trim().strip_prefix('\\')?,
        None => defined_name(rest)?,
    };
    let parameters =
        option(rest, '[', b']').map_or(Some(0), |count| count.trim().parse().ok().filter(|&count| count <= 9));
    let has_default = option(rest, '[', b']').is_some();
    let body = group(rest)?.to_owned();
    Some((name, parameters.filter(|_| !has_default).map(|parameters| Macro { parameters, body })))
}

fn tex_definition<'a>(rest: &mut &'a str) -> Definition<'a> {
    const LONGEST_PATTERN: usize = 100;
    let name = defined_name(rest)?;
    let (pattern, after) = rest.split_at(rest.bytes().take(LONGEST_PATTERN).position(|byte| byte == b'{')?);
    *rest = after;
    let body = group(rest)?.to_owned();
    let is_plain = "#1#2#3#4#5#6#7#8#9".starts_with(pattern.trim());
    Some((name, is_plain.then(|| Macro { parameters: pattern.trim().len() / 2, body })))
}

fn defined_name<'a>(rest: &mut &'a str) -> Option<&'a str> {
    *rest = rest.trim_start().strip_prefix('\\')?;
    Some(command(rest))
}
