//! The macros that a manuscript or a bibliography defines, and their expansion.

use std::collections::{BTreeMap, BTreeSet};

use crate::latex::syntax::{command, group, next_command, option, skip_options};
use crate::support::notation::is_among;

const DEFINERS: &str = "newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator \
    DeclarePairedDelimiter def gdef let";
/// These define something or set a package up, and change neither the page nor any number.
const SETTINGS: &str = "usetikzlibrary tikzset tikzstyle tikzcdset usepgfplotslibrary pgfplotsset pgfdeclarelayer pgfsetlayers \
    definecolor colorlet newenvironment newcolumntype newlength NewDocumentCommand DeclareDocumentCommand \
    DeclarePairedDelimiterX DeclarePairedDelimiterXPP DeclareMathAlphabet DeclareMathSymbol DeclareSymbolFont \
    DeclareUnicodeCharacter allowdisplaybreaks hyphenation";
/// LaTeX spells accented and special letters with these, so a paper must not redefine them.
const LETTERS: &str = "H L O P S AA AE OE SS aa ae oe ss b c d i j k l o r t u v";
const MAX_DEPTH: usize = 40;
/// How much text the expansion of one formula or field may add.
const MAX_GROWTH: usize = 200_000;

#[derive(Clone, Default, PartialEq)]
struct FormulaMacro {
    parameters: usize,
    /// The value of the first parameter, if it is optional.
    default: Option<String>,
    body: String,
    /// Made by `\let`, so the body is another command as it was then.
    is_alias: bool,
    /// A pair of delimiters, which may be given a star or a size.
    is_paired: bool,
    /// The definition as the author wrote it.
    written: String,
}

/// For each name, its definitions with their lines.
#[derive(Default, Clone)]
pub struct FormulaMacros {
    by_name: BTreeMap<String, Vec<(usize, FormulaMacro)>>,
    order: Vec<String>,
    /// Defined in ways that only TeX follows.
    unread: BTreeSet<String>,
}

/// Whether a text begins with a definition.
pub fn is_definition(text: &str) -> bool {
    text.strip_prefix('\\').map(|mut rest| command(&mut rest)).is_some_and(|name| is_among(DEFINERS, name))
}

/// Whether some LaTeX begins by setting a package up.
pub fn is_setting(latex: &str) -> bool {
    latex.trim_start().strip_prefix('\\').is_some_and(|mut rest| is_among(SETTINGS, command(&mut rest)))
}

/// A group, a command or one character.
pub fn argument<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    if text.starts_with('{') {
        return group(rest);
    }
    let first = text.chars().next()?;
    *rest = &text[first.len_utf8()..];
    if first == '\\' {
        command(rest);
    }
    Some(&text[..text.len() - rest.len()])
}

impl FormulaMacros {
    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Takes the definition that `rest` begins with.
    pub fn define(&mut self, rest: &mut &str, line: usize) -> Result<(), String> {
        let (definer, name, definition) =
            read(rest).ok_or("this definition is not understood; write it as \\newcommand{\\name}[1]{text with #1}")?;
        let known = self.by_name.entry(name.to_owned()).or_default();
        if known.is_empty() {
            self.order.push(name.to_owned());
        }
        let differs =
            |last: &FormulaMacro| FormulaMacro { written: definition.written.clone(), ..last.clone() } != definition;
        if known.last().is_none_or(|(_, last)| differs(last) && definer != "providecommand") {
            known.push((line, definition));
        }
        Ok(())
    }

    /// If this defines a command, the page must not give it a meaning of its own.
    pub fn leave_to_tex(&mut self, mut statement: &str) {
        let defines = is_definition(statement) || statement.starts_with("\\Declare") || statement.starts_with("\\New");
        let name = next_command(&mut statement).and_then(|_| next_command(&mut argument(&mut statement)?));
        if defines {
            self.unread.extend(name.map(str::to_owned));
        }
    }

    /// The first such command in a text.
    pub fn left_to_tex<'a>(&self, tex: &'a str) -> Option<&'a str> {
        tex.split('\\').skip(1).map(|mut rest| command(&mut rest)).find(|name| self.unread.contains(*name))
    }

    /// Takes the definitions out of some TeX, and gives what is left.
    pub fn extract(&mut self, tex: &str, line: usize) -> Result<String, String> {
        let mut rest = tex;
        let mut left = String::new();
        while let Some(at) = rest.find('\\') {
            left += &rest[..at];
            rest = &rest[at..];
            if is_definition(rest) {
                self.define(&mut rest, line)?;
            } else {
                left += argument(&mut rest).unwrap_or_default();
            }
        }
        Ok(left + rest)
    }

    /// Takes the definitions that can be read. A command that stays undefined is reported where it is used.
    pub fn gather(&mut self, tex: &str) {
        let mut rest = tex;
        while let Some(at) = rest.find('\\') {
            let mut definition = &rest[at..];
            let is_read = is_definition(definition) && self.define(&mut definition, 0).is_ok();
            rest = if is_read { definition } else { &rest[at + 1..] };
        }
    }

    /// A macro that cannot be defined once, in the preamble, is expanded for LaTeX too.
    fn is_local(&self, name: &str) -> bool {
        self.by_name[name].len() > 1 || name.contains('@') || is_among(LETTERS, name)
    }

    pub fn expand(&self, tex: &str, line: usize) -> Result<String, String> {
        let mut expansion = Expansion { macros: self, line, wanted: &|_| true, room: MAX_GROWTH, text: String::new() };
        expansion.add(tex, 0).map(|()| expansion.text)
    }

    /// As LaTeX is to see it, after `definitions`.
    pub fn localized(&self, tex: &str, line: usize) -> String {
        let wanted = &|name: &str| self.is_local(name);
        let mut expansion = Expansion { macros: self, line, wanted, room: MAX_GROWTH, text: String::new() };
        expansion.add(tex, 0).map_or_else(|_| tex.to_owned(), |()| expansion.text)
    }

    /// As they were written. MathJax lets any of them define a name, taken or not, so LaTeX is made to as well.
    pub fn definitions(&self) -> String {
        let definition = |name: &String| {
            let (line, FormulaMacro { written, is_alias, .. }) = &self.by_name[name][0];
            let clearing = match next_command(&mut written.as_str()) {
                Some("def" | "gdef" | "let") => String::new(),
                Some("renewcommand") => format!("\\providecommand{{\\{name}}}{{}}"),
                _ => format!("\\let\\{name}\\undefined"),
            };
            let written = if *is_alias { written.clone() } else { self.localized(written, *line) };
            format!("{clearing}{}\n", crate::support::escape::latex_math(&written))
        };
        self.order.iter().filter(|name| !self.is_local(name)).map(definition).collect()
    }
}

fn read<'a>(rest: &mut &'a str) -> Option<(&'a str, &'a str, FormulaMacro)> {
    let start = *rest;
    let definer = next_command(rest)?;
    let star = if rest.starts_with('*') { "*" } else { "" };
    *rest = &rest[star.len()..];
    let name = next_command(&mut argument(rest)?)?;
    let mut made = FormulaMacro {
        is_alias: definer == "let",
        is_paired: definer == "DeclarePairedDelimiter",
        ..FormulaMacro::default()
    };
    *rest = rest.trim_start();
    made.body = match definer {
        "let" => format!("\\{}", next_command(rest)?),
        "DeclareMathOperator" => format!("\\operatorname{star}{{{}}}", group(rest)?),
        "DeclarePairedDelimiter" => {
            made.parameters = 1;
            format!("\\left{} #1 \\right{}", argument(rest)?, argument(rest)?)
        }
        "def" | "gdef" => {
            while let Some(after) = rest.strip_prefix(&format!("#{}", made.parameters + 1)) {
                *rest = after;
                made.parameters += 1;
            }
            group(rest)?.to_owned()
        }
        _ => {
            made.parameters = option(rest, '[', b']')
                .map_or(Some(0), |count| count.trim().parse().ok().filter(|&count| count < 10))?;
            made.default = option(rest, '[', b']').map(str::to_owned);
            argument(rest)?.to_owned()
        }
    };
    made.written = start[..start.len() - rest.len()].trim().to_owned();
    Some((definer, name, made))
}

struct Expansion<'a> {
    macros: &'a FormulaMacros,
    line: usize,
    wanted: &'a dyn Fn(&str) -> bool,
    room: usize,
    text: String,
}

impl Expansion<'_> {
    fn add(&mut self, tex: &str, depth: usize) -> Result<(), String> {
        let mut rest = tex;
        while let Some((before, after)) = rest.split_once('\\') {
            append(&mut self.text, before);
            rest = after;
            let name = command(&mut rest);
            if !self.macros.by_name.contains_key(name) || !(self.wanted)(name) {
                self.text.extend(["\\", name]);
                continue;
            }
            let known = &self.macros.by_name[name];
            // The definition in force, or the first one for a use that comes before it.
            let (_, found) = &known[known.partition_point(|(line, _)| *line <= self.line).saturating_sub(1)];
            let body = found.applied(&mut rest).ok_or_else(|| format!("\\{name} lacks an argument"))?;
            self.room = self.room.saturating_sub(body.len() + 1);
            if self.room == 0 || depth > MAX_DEPTH {
                return Err(format!("\\{name} expands without end"));
            }
            if found.is_alias && self.macros.by_name.get(&body[1..]).is_none_or(|later| later[0].0 >= known[0].0) {
                self.text += &body;
            } else {
                self.add(&body, depth + 1)?;
            }
        }
        append(&mut self.text, rest);
        Ok(())
    }
}

impl FormulaMacro {
    fn applied(&self, rest: &mut &str) -> Option<String> {
        *rest = rest.trim_start_matches(' ');
        if self.is_paired {
            // On the page they always stretch.
            skip_options(rest);
        }
        let mut values =
            Vec::from_iter(self.default.as_deref().map(|default| option(rest, '[', b']').unwrap_or(default)));
        while values.len() < self.parameters {
            values.push(argument(rest)?);
        }
        let mut pieces = self.body.split('#');
        let mut body = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let number = piece.bytes().next().map_or(usize::MAX, |digit| usize::from(digit.wrapping_sub(b'1')));
            match values.get(number) {
                Some(value) if !body.ends_with('\\') => {
                    append(&mut body, value);
                    append(&mut body, &piece[1..]);
                }
                _ => body.extend(["#", piece]),
            }
        }
        Some(body)
    }
}

/// Keeps a letter from joining the name of the command before it.
fn append(text: &mut String, more: &str) {
    let name = text.bytes().rev().take(40).take_while(u8::is_ascii_alphabetic).count();
    if name > 0 && text[..text.len() - name].ends_with('\\') && more.starts_with(|c: char| c.is_ascii_alphabetic()) {
        text.push(' ');
    }
    *text += more;
}
