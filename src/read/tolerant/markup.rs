//! Turns LaTeX, Markdown and HTML into plain notation, with every line where it was. Comments go too.
//!
//! Each command that is set aside has a known number of arguments. Any other stays, as a word that is no label.

use super::html::{self, ROW_END, SPACER};
use crate::support::notation::{begins_hash_comment, is_among};

/// Commands that only change how their argument looks.
const FONTS: &str = "mathbf mathrm mathit mathsf mathtt mathcal mathbb boldsymbol bm text textbf textit texttt textrm \
    textsf textsc textnormal emph mbox hbox ensuremath mathord operatorname";
const SPACING: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad hline noindent \
    allowbreak centering raggedright small footnotesize scriptsize tiny normalsize large bf tt rm it sf bfseries \
    ttfamily itshape displaystyle textstyle scriptstyle nonumber notag endhead endfirsthead endfoot endlastfoot hfill \
    smallskip medskip bigskip linebreak thinspace enspace newpage clearpage pagebreak maketitle relax";
/// Commands whose arguments are layout: `o` is one in square brackets that may be missing, `m` one that must be there.
const LAYOUT: [(&str, &str); 6] = [
    ("label ref eqref tag cline hspace vspace phantom hphantom vphantom end noalign", "m"),
    (
        "caption cite cmidrule documentclass usepackage rowcolor cellcolor color section subsection paragraph title",
        "om",
    ),
    ("toprule midrule bottomrule addlinespace", "o"),
    ("setlength addtolength setcounter", "mm"),
    ("rule", "omm"),
    ("newcommand renewcommand", "moom"),
];
/// These have one more argument, which is text.
const WRAPPERS: [(&str, &str); 4] =
    [("multicolumn", "mm"), ("multirow", "omom"), ("textcolor", "om"), ("resizebox", "mm")];
const ENVIRONMENTS: [(&str, &str); 5] = [
    ("tabular array longtable supertabular alignedat", "om"),
    ("tabular* tabularx", "mom"),
    ("table table* figure figure*", "o"),
    ("alignat alignat* multicols", "m"),
    ("minipage", "ooom"),
];
const SIGNS: [(&str, &str); 14] = [
    ("{ lbrace", "{"),
    ("} rbrace", "}"),
    ("lbrack", "["),
    ("rbrack", "]"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("infty", "∞"),
    ("sqcup cup", "⊔"),
    ("to rightarrow", "→"),
    ("colon", ":"),
    ("prime", "'"),
    ("mid vert", "|"),
    ("_", "_"),
    ("&", "&"),
];

pub struct Plain {
    pub text: String,
    /// The line of the first comment.
    pub comment: Option<u32>,
}

struct Translator<'a> {
    rest: &'a str,
    plain: String,
    /// For each open brace, whether it is a bracket, and not just the argument of a font.
    braces: Vec<bool>,
    is_latex: bool,
}

pub fn plain(text: &str) -> Plain {
    let html = html::without_tags(text);
    let text = html.as_deref().unwrap_or(text);
    let (preamble, rest) = text.split_at(text.find("\\begin{document}").unwrap_or(0));
    let plain = String::with_capacity(text.len());
    let mut translator = Translator { rest, plain, braces: Vec::new(), is_latex: text.contains('\\') };
    translator.drop_but_line_ends(preamble);
    let mut comment = None;
    loop {
        let is_special = |byte: u8| !byte.is_ascii() || b"%#/(\\_^{}*".contains(&byte);
        let ordinary = translator.rest.bytes().position(is_special).unwrap_or(translator.rest.len());
        let ordinary = translator.take(ordinary);
        translator.plain.push_str(ordinary);
        if translator.rest.is_empty() {
            return Plain { text: translator.plain, comment };
        }
        if let Some(length) = comment_length(translator.rest) {
            comment.get_or_insert_with(|| 1 + translator.plain.matches('\n').count() as u32);
            translator.take(length);
            translator.plain.push(SPACER);
        } else {
            translator.translate_next();
        }
    }
}

/// Whether a command of LaTeX's only changes how things look.
pub fn is_font_or_space(name: &str) -> bool {
    is_among(FONTS, name) || is_among(SPACING, name)
}

fn comment_length(text: &str) -> Option<usize> {
    let line_end = || text.find('\n').unwrap_or(text.len());
    if text.starts_with('%') || text.starts_with("//") || begins_hash_comment(text) {
        Some(line_end())
    } else if text.starts_with("(*") {
        Some(text[2..line_end()].find("*)")? + 4)
    } else {
        None
    }
}

impl<'a> Translator<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn take_prefix(&mut self, prefix: &str) -> bool {
        let is_there = self.rest.starts_with(prefix);
        if is_there {
            self.take(prefix.len());
        }
        is_there
    }

    fn translate_next(&mut self) {
        if self.take_prefix("**") || self.is_latex && self.take_prefix("{}") {
            return self.plain.push(SPACER);
        }
        for (spelling, primes) in [("^\\prime", "'"), ("^{\\prime}", "'"), ("^{\\prime\\prime}", "''"), ("″", "''")] {
            if self.take_prefix(spelling) {
                return self.plain.push_str(primes);
            }
        }
        let character = self.rest.chars().next().unwrap_or_default();
        self.take(character.len_utf8());
        match character {
            '\\' => self.command(),
            '_' if self.rest.starts_with('{') && group_length(self.rest) > 0 => {
                let index = self.take(group_length(self.rest));
                let spelled = index.replace("\\infty", "∞").replace("\\,", "").replace('−', "-");
                self.plain.push('_');
                self.plain.push_str(&spelled.replace(['{', '}', ' ', '\n'], "").replace(',', "_"));
                self.drop_but_line_ends(index);
                // In `u_{1}2` the 2 is no part of the index.
                if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
                    self.plain.push(SPACER);
                }
            }
            '{' => {
                self.braces.push(true);
                self.plain.push('{');
            }
            '}' if self.braces.pop() == Some(false) => {}
            '₀'..='₉' => {
                self.plain.push('_');
                let mut digit = Some(character);
                while let Some(subscript) = digit {
                    self.plain.extend(char::from_digit(subscript as u32 - '₀' as u32, 10));
                    digit = self.rest.chars().next().filter(|next| ('₀'..='₉').contains(next));
                    self.take(digit.map_or(0, char::len_utf8));
                }
            }
            '′' | '‘' | '’' => self.plain.push('\''),
            '，' => self.plain.push(','),
            _ => self.plain.push(character),
        }
    }

    /// Translates the command whose backslash has just been passed.
    fn command(&mut self) {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = self.take(if letters > 0 { letters } else { self.rest.chars().next().map_or(0, char::len_utf8) });
        if let Some(sign) = look_up(&SIGNS, name) {
            self.plain.push_str(sign);
        } else if name == "\n" {
            self.join_wrapped_word();
        } else if is_among("\\ newline par item cr tabularnewline", name) {
            self.take_prefix("*");
            let argument = &self.rest[..group_length(self.rest)];
            if ["pt]", "ex]", "em]", "mm]", "cm]"].iter().any(|unit| argument.ends_with(unit)) {
                self.skip_arguments("o");
            }
            self.plain.push(ROW_END);
        } else if name == "begin" {
            let environment = self.take(group_length(self.rest)).trim_matches(['{', '}']);
            self.skip_arguments(look_up(&ENVIRONMENTS, environment).unwrap_or_default());
            self.plain.push(SPACER);
        } else if let Some(arguments) = look_up(&LAYOUT, name) {
            self.take_prefix("*");
            self.skip_arguments(arguments);
            self.plain.push(SPACER);
        } else if let Some(arguments) = look_up(&WRAPPERS, name) {
            self.skip_arguments(arguments);
            self.open_argument();
        } else if is_among(FONTS, name) {
            self.open_argument();
        } else if is_among("pmod bmod mod", name) {
            self.plain.push_str(" mod ");
            self.open_argument();
        } else if is_among(SPACING, name) || name.len() < 2 && " ,;:!/()[]".contains(name) {
            self.plain.push(SPACER);
        } else {
            self.plain.push('\\');
            self.plain.push_str(name);
            self.open_argument();
        }
    }

    /// GAP breaks a long line with a backslash, even within a number. The line end moves behind that number.
    fn join_wrapped_word(&mut self) {
        if self.plain.ends_with(|c: char| c.is_ascii_digit()) {
            let digits = self.take(self.rest.bytes().take_while(u8::is_ascii_digit).count());
            self.plain.push_str(digits);
        }
        self.plain.push('\n');
    }

    fn skip_arguments(&mut self, kinds: &str) {
        for kind in kinds.chars() {
            let length = match (kind, self.rest.as_bytes().first()) {
                // An option never has commas, and a block in square brackets has.
                ('o', Some(b'[')) if !is_list_of_labels(&self.rest[..group_length(self.rest)]) => {
                    group_length(self.rest)
                }
                ('m', Some(b'{')) => group_length(self.rest),
                ('m', Some(b'\\')) => 1 + self.rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count(),
                _ => 0,
            };
            let argument = self.take(length);
            self.drop_but_line_ends(argument);
        }
    }

    fn open_argument(&mut self) {
        if self.take_prefix("{") {
            self.braces.push(false);
        }
    }

    fn drop_but_line_ends(&mut self, dropped: &str) {
        for _ in dropped.matches('\n') {
            self.plain.extend([SPACER, '\n']);
        }
    }
}

fn look_up(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|(names, _)| is_among(names, name)).map(|&(_, meaning)| meaning)
}

fn is_list_of_labels(argument: &str) -> bool {
    let words = argument.split(|c: char| !c.is_alphanumeric() && c != '.').filter(|word| !word.is_empty());
    words.clone().count() > 1
        && words.clone().all(|word| word.len() == 1 || word.ends_with(|c: char| c.is_ascii_digit()))
}

/// The length of the `{...}` or `[...]` that a text begins with, or 0.
fn group_length(text: &str) -> usize {
    const LONGEST: usize = 4000;
    let (open, close) = match text.as_bytes().first() {
        Some(b'{') => (b'{', b'}'),
        Some(b'[') => (b'[', b']'),
        _ => return 0,
    };
    let mut depth = 0;
    for (at, byte) in text.bytes().take(LONGEST).enumerate() {
        depth += i32::from(byte == open) - i32::from(byte == close);
        if depth == 0 {
            return at + 1;
        }
    }
    0
}
