//! Finds the arguments and environments that a manuscript does not print.

use super::conditionals::{Conditionals, Fate, TestOutcome};
use super::reader::Reader;
use super::syntax::{addresses, command, group, option, place_in, skip_options};
use super::uses::{Hidden, Hiding};
use crate::support::notation::is_among;

/// The notes of todonotes, fixme and changes, which an option switches off.
const NOTES: &str = "todo missingfigure fxnote fxwarning fxerror fxfatal deleted comment";
/// Of macros that hand an argument on to another.
const MAX_DEPTH: usize = 8;

impl Reader<'_> {
    /// Takes note of a passage, unless it comes from a macro and not from the file at hand.
    pub(super) fn hide(&mut self, passage: &str, fate: &Fate) {
        let Some(file) = self.open.last_mut() else { return };
        let Some(range) = place_in(&file.addresses, passage) else { return };
        let hiding = match fate {
            Fate::Printed => return,
            Fate::Unprinted => Hiding::Passage,
            // The same question has the same answer until something is defined or set.
            Fate::Doubtful(question) => Hiding::Doubtful(format!("{question} {}", self.settings)),
        };
        file.hidden.push(Hidden { range, hiding });
    }

    /// The arguments of a command that may not print them all, which are then taken off `rest`.
    pub(super) fn unprinted_arguments<'t>(
        &mut self,
        name: &str,
        rest: &mut &'t str,
        depth: usize,
    ) -> Option<Vec<(&'t str, Fate)>> {
        let mut ahead = *rest;
        let mut arguments = Vec::new();
        let fates = if let Some(has_option) = self.macros.takes_option(name) {
            let mut fates = self.fates(name, depth);
            if has_option && !fates.is_empty() {
                let fate = fates.remove(0);
                arguments.extend(option(&mut ahead, '[', b']').map(|text| (text, fate)));
            }
            fates
        } else if name == "@gobble" {
            vec![Fate::Unprinted]
        } else if name == "replaced" || is_among(NOTES, name) {
            skip_options(&mut ahead);
            let fate = Fate::Doubtful(format!("\\{name}"));
            if name == "replaced" { vec![Fate::Printed, fate] } else { vec![fate] }
        } else {
            self.branches(name, &mut ahead)?.to_vec()
        };
        if arguments.iter().map(|(_, fate)| fate).chain(&fates).all(|fate| *fate == Fate::Printed) {
            return None;
        }
        for fate in fates {
            arguments.push((group(&mut ahead)?, fate));
        }
        *rest = ahead;
        Some(arguments)
    }

    /// Of a test that takes them as arguments, after the question.
    fn branches(&self, name: &str, rest: &mut &str) -> Option<[Fate; 2]> {
        if !is_among("iftoggle nottoggle ifbool notbool ifdef ifundef ifthenelse", name) {
            return None;
        }
        let question = group(rest)?.trim();
        let mut is_negated = is_among("nottoggle notbool ifundef", name);
        let outcome = match name {
            "ifthenelse" => {
                let mut inside = question.strip_prefix('\\')?;
                let test = command(&mut inside);
                let first = group(&mut inside)?.trim();
                is_negated = test == "isundefined";
                match test {
                    "boolean" if inside.is_empty() => self.conditionals.switch(first),
                    "isundefined" if inside.is_empty() => Conditionals::is_defined(first.get(1..)?, &self.macros),
                    "equal" => {
                        let value = self.macros.constant(first.strip_prefix('\\')?)?;
                        let second = group(&mut inside)?;
                        let is_plain = inside.is_empty() && !second.contains('\\') && !value.contains('\\');
                        if is_plain { TestOutcome::Known(value == second) } else { TestOutcome::Switch }
                    }
                    _ => TestOutcome::Switch,
                }
            }
            "ifdef" | "ifundef" => Conditionals::is_defined(question.get(1..)?, &self.macros),
            _ => self.conditionals.switch(question),
        };
        Some(match outcome {
            TestOutcome::Known(holds) if holds != is_negated => [Fate::Printed, Fate::Unprinted],
            TestOutcome::Known(_) => [Fate::Unprinted, Fate::Printed],
            _ => [true, false].map(|branch| Fate::Doubtful(format!("\\{name}{{{question}}} {branch}"))),
        })
    }

    /// For each parameter of one of the author's macros.
    fn fates(&mut self, name: &str, depth: usize) -> Vec<Fate> {
        if let Some(fates) = self.known_fates.get(name) {
            return fates.clone();
        }
        let meanings = if depth < MAX_DEPTH { self.macros.meanings(name) } else { None };
        let Some((parameters, bodies, is_sure)) = meanings else {
            return Vec::new();
        };
        // A macro may call itself.
        self.known_fates.insert(name.to_owned(), Vec::new());
        let in_each: Vec<Vec<Fate>> = bodies.iter().map(|body| self.fates_in(body, parameters, depth)).collect();
        let agreed = |parameter: usize| {
            let all_are = |fate: Fate| in_each.iter().all(|fates| fates[parameter] == fate);
            if all_are(Fate::Printed) {
                Fate::Printed
            } else if is_sure && all_are(Fate::Unprinted) {
                Fate::Unprinted
            } else {
                Fate::Doubtful(format!("\\{name} {parameter}"))
            }
        };
        let fates: Vec<Fate> = (0..parameters).map(agreed).collect();
        self.known_fates.insert(name.to_owned(), fates.clone());
        fates
    }

    /// A parameter is printed if the macro's text has it outside every passage that is not, or may not be.
    fn fates_in(&mut self, body: &str, parameters: usize, depth: usize) -> Vec<Fate> {
        let mut conditionals = self.conditionals.clone();
        let mut passages = Vec::new();
        let mut rest = body;
        while let Some((_, after)) = rest.split_once('\\') {
            rest = after;
            let name = command(&mut rest);
            if let Some(arguments) = self.unprinted_arguments(name, &mut { rest }, depth + 1) {
                passages.extend(arguments);
            } else {
                conditionals.obey(name, &mut rest, &self.macros, &mut passages);
            }
        }
        let fate = |parameter: usize| {
            let mut fate = Fate::Unprinted;
            for (_, mark) in body.match_indices(&format!("#{parameter}")) {
                let around: Vec<&Fate> = passages
                    .iter()
                    .filter(|(text, fate)| *fate != Fate::Printed && place_in(&addresses(text), mark).is_some())
                    .map(|(_, fate)| fate)
                    .collect();
                if around.is_empty() {
                    return Fate::Printed;
                }
                if !around.contains(&&Fate::Unprinted) {
                    // In two branches it is printed either way, or is no note.
                    if fate != Fate::Unprinted {
                        return Fate::Printed;
                    }
                    fate = around[0].clone();
                }
            }
            fate
        };
        (1..=parameters).map(fate).collect()
    }

    /// Whether the command says that an environment is printed, or that it is not.
    pub(super) fn declare_environment(&mut self, name: &str, mut rest: &str) -> bool {
        let is_definition = matches!(name, "newenvironment" | "renewenvironment" | "NewEnviron" | "RenewEnviron");
        let is_excluded = name == "excludecomment" || name == "excludeversion";
        if !is_definition && !is_excluded && !matches!(name, "includecomment" | "includeversion" | "specialcomment") {
            return false;
        }
        let Some(environment) = group(&mut rest) else { return false };
        skip_options(&mut rest);
        let opening = if is_definition { group(&mut rest).unwrap_or_default() } else { "" };
        let keeps_body = opening.contains("\\BODY");
        let mut fate = if is_excluded || opening.contains("\\comment") || name.ends_with("Environ") && !keeps_body {
            Fate::Unprinted
        } else {
            Fate::Printed
        };
        let old = self.environments.get(environment).unwrap_or(&Fate::Printed);
        if self.conditionals.in_doubt() && *old != fate
            || opening.contains("\\if") && (keeps_body || fate != Fate::Printed)
        {
            fate = Fate::Doubtful(format!("\\begin{{{environment}}}"));
        }
        self.environments.insert(environment.to_owned(), fate);
        true
    }

    /// Whether `\begin` opens an environment that is not printed. Its body is then taken off `rest`.
    pub(super) fn skip_environment(&mut self, rest: &mut &str) -> bool {
        let mut ahead = *rest;
        let Some(name) = group(&mut ahead) else { return false };
        let Some(fate) = self.environments.get(name).filter(|fate| **fate != Fate::Printed).cloned() else {
            return false;
        };
        let found = ahead.split_once(&format!("\\end{{{name}}}"));
        if let Some((body, _)) = found {
            self.hide(body, &fate);
        }
        if fate == Fate::Unprinted {
            *rest = found.map_or("", |(_, after)| after);
        }
        fate == Fate::Unprinted
    }
}
