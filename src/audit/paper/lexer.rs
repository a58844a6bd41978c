//! Cuts the flat text of a paper into tokens. It never refuses a text, since a paper is mostly no list.

use super::atoms::{self, Indices};
use super::commands::{self, Meaning};
use super::token::{Gap, Kind, Medium, Token};
use crate::latex::Place;
use crate::latex::syntax::{command, group, skip_options};
use crate::read::tolerant::Words;
use crate::support::error::{Error, Result};

/// At 12 bytes each, and with room for an appendix of over three million edges.
const MAX_TOKENS: usize = 16_000_000;
const DASHES: [char; 7] = ['-', '‐', '‑', '‒', '–', '—', '−'];

pub struct Lexed {
    pub tokens: Vec<Token>,
    pub asides: Vec<Token>,
    pub words: Words,
    pub unclosed: Option<Place>,
}

struct Tokenizer<'a> {
    text: &'a str,
    rest: &'a str,
    medium: Medium,
    lexed: Lexed,
    /// Where the piece begins that is being taken.
    place: Place,
    gap: Gap,
    /// How many dollar signs the gap has.
    dollars: usize,
    /// Whether the gap has a dash that may be a minus sign.
    has_minus: bool,
    is_verbatim: bool,
    is_in_argument: bool,
    is_in_angles: bool,
    /// For each open brace of a plain text, whether it is a bracket and not LaTeX's.
    braces: Vec<bool>,
}

pub fn lex(text: &str, medium: Medium) -> Result<Lexed> {
    let mut lexer = Tokenizer {
        text,
        rest: text,
        medium,
        lexed: Lexed { tokens: Vec::new(), asides: Vec::new(), words: Words::new(Vec::new()), unclosed: None },
        place: 0,
        gap: Gap::ROW | Gap::PARAGRAPH,
        dollars: 0,
        has_minus: false,
        is_verbatim: false,
        is_in_argument: false,
        is_in_angles: false,
        braces: Vec::new(),
    };
    lexer.run()?;
    Ok(lexer.lexed)
}

impl<'a> Tokenizer<'a> {
    fn run(&mut self) -> Result<()> {
        while let Some(next) = self.rest.chars().next() {
            self.place = (self.rest.as_ptr().addr() - self.text.as_ptr().addr()) as Place;
            if next.is_alphanumeric() {
                self.take_atom("");
            } else {
                self.rest = &self.rest[next.len_utf8()..];
                if next == '\\' { self.take_command()? } else { self.take_sign(next) }
            }
            if self.lexed.tokens.len() + self.lexed.asides.len() > MAX_TOKENS {
                return Err(Error::failed(format!("above the limit of {MAX_TOKENS} words, numbers and signs")));
            }
        }
        Ok(())
    }

    fn is_latex(&self) -> bool {
        self.medium == Medium::Latex && !self.is_verbatim
    }

    fn last_kind(&self) -> Kind {
        self.lexed.tokens.last().map_or(Kind::Break, |token| token.kind)
    }

    fn before(&self) -> &'a str {
        &self.text[..self.place as usize]
    }

    fn push(&mut self, kind: Kind, spelling: &str) {
        let word = self.lexed.words.id(spelling);
        self.push_word(kind, word);
    }

    fn push_word(&mut self, kind: Kind, word: u32) {
        // In `n-1` the dash joins no two labels.
        let is_difference =
            matches!((self.last_kind(), kind), (Kind::Letter, Kind::Number) | (Kind::Number, Kind::Letter));
        if std::mem::take(&mut self.has_minus) && is_difference && !self.gap.has(Gap::WALL | Gap::ROW) {
            self.push(Kind::Operator, "-");
        }
        if std::mem::take(&mut self.dollars) > 1 {
            self.gap |= Gap::APART;
        }
        self.lexed.tokens.push(Token { kind, gap: std::mem::take(&mut self.gap), place: self.place, word });
    }

    fn take_atom(&mut self, sign: &str) {
        if let Some((kind, spelling)) = atoms::identifier(&mut self.rest) {
            return self.push(kind, spelling);
        }
        let is_in_list = self.gap.has(Gap::COMMA) && !self.gap.has(Gap::SPACE) && self.last_kind().is_label();
        let stem = sign.to_owned() + &atoms::stem(&mut self.rest, !is_in_list);
        if stem.is_empty() {
            // A subscript digit that follows no stem.
            self.rest = &self.rest[self.rest.ceil_char_boundary(1)..];
            return self.push(Kind::Other, "?");
        }
        self.take_indices(&stem);
    }

    fn take_indices(&mut self, stem: &str) {
        let is_latex = self.is_latex();
        let indices = Indices::take(&mut self.rest, is_latex);
        if let Some(name) = atoms::graph(stem, &indices, &mut self.rest, is_latex) {
            return self.push(Kind::Graph, &name);
        }
        let (kind, word) = atoms::label(stem, &indices, &mut self.lexed.words);
        let next_word = self.rest.strip_prefix([' ', '\n', '~']).unwrap_or_default();
        let is_article = matches!(&*self.lexed.words[word].text, "a" | "A" | "I")
            && self.last_kind() != Kind::Letter
            && next_word.chars().take(2).filter(|c| c.is_lowercase()).count() == 2;
        match stem {
            "vs" => {
                self.gap |= Gap::LINK;
                self.rest = self.rest.strip_prefix('.').unwrap_or(self.rest);
            }
            // A PDF may spell the bar of ↦ as a 7, and that of ≠ as a 6.
            "7" if self.medium == Medium::Pdf && self.take_prefix("→") => self.push(Kind::Operator, "↦"),
            "6" if self.medium == Medium::Pdf && self.take_prefix("=") => self.push(Kind::NotIn, "≠"),
            _ => self.push_word(if is_article { Kind::Word } else { kind }, word),
        }
    }

    fn take_prefix(&mut self, prefix: &str) -> bool {
        let after = self.rest.strip_prefix(prefix);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn take_sign(&mut self, sign: char) {
        let is_pdf = self.medium == Medium::Pdf;
        match sign {
            '\n' => {
                self.gap |= if self.is_latex() { Gap::LINE } else { Gap::LINE | Gap::ROW };
                if self.rest.trim_start_matches([' ', '\t']).starts_with('\n') {
                    self.gap |= Gap::ROW | Gap::PARAGRAPH;
                }
            }
            '\t' if !self.is_latex() => self.gap |= Gap::WALL,
            ' ' if !self.is_latex() && !is_pdf && self.rest.starts_with("  ") && !self.gap.has(Gap::LINE) => {
                self.gap |= Gap::WALL
            }
            // In a PDF, `0,1,4, 0,2,7` shows where its formulas end.
            ' ' if is_pdf && self.before().ends_with(',') => self.gap |= Gap::SPACE | Gap::APART,
            '&' => self.gap |= if is_pdf { Gap::CELL } else { Gap::CELL | Gap::WALL },
            ',' | '，' => self.gap |= Gap::COMMA,
            ';' | '|' | '∣' => self.gap |= Gap::SEMICOLON,
            '∪' | '⊔' => self.gap |= Gap::UNION,
            '→' | '↔' => self.gap |= Gap::LINK,
            '$' => self.dollars += 1,
            '{' if self.medium == Medium::Plain => self.open_brace(),
            '}' if self.braces.pop() == Some(true) => self.push(Kind::Close, "}"),
            '{' | '}' | '"' | '`' | '“' | '”' | '\'' | '‘' | '’' => {}
            '(' => self.push(Kind::Open, "("),
            '[' => self.push(Kind::Open, "["),
            '⦃' => self.push(Kind::Open, "{"),
            '⟨' | '〈' => self.push(Kind::Open, "<"),
            '<' if begins_angles(self.rest) => {
                self.is_in_angles = true;
                self.push(Kind::Open, "<");
            }
            ')' => self.push(Kind::Close, ")"),
            ']' => self.push(Kind::Close, "]"),
            '⦄' => self.push(Kind::Close, "}"),
            '⟩' | '〉' => self.push(Kind::Close, ">"),
            '>' if std::mem::take(&mut self.is_in_angles) => self.push(Kind::Close, ">"),
            '=' | ':' => self.push(Kind::Name, ":"),
            '/' | '\u{338}' if self.take_prefix("∈") || self.take_prefix("=") => self.push(Kind::NotIn, "≠"),
            '∈' | '≡' => self.push(Kind::In, "∈"),
            '∉' | '≠' => self.push(Kind::NotIn, "≠"),
            '∞' => self.take_indices("∞"),
            '.' | '·' if self.rest.trim_start_matches([' ', '\u{2009}']).starts_with(sign) => {
                self.rest = self.rest.trim_start_matches([sign, ' ', '\u{2009}']);
                self.push(Kind::Dots, "...");
            }
            '…' | '⋯' | '⋮' => self.push(Kind::Dots, "..."),
            '.' if self.before().ends_with("\\right") || self.before().ends_with("\\left") => {}
            '.' | '?' | '!' if !self.rest.starts_with(char::is_alphanumeric) => self.push(Kind::Stop, "."),
            '*' if self.take_prefix("*") => {}
            '+' | '/' | '<' | '>' | '*' | '∗' | '≤' | '≥' | '·' | '±' | '↦' => self.push(Kind::Operator, "*"),
            '×' => self.push(Kind::Operator, "×"),
            // A PDF has an accent as a glyph before its label.
            '¯' | '˜' | '˙' | '\u{300}'..='\u{308}' if is_pdf && !self.before().ends_with(char::is_alphabetic) => {
                self.push(Kind::Macro, "accent")
            }
            // The indices of something that is no label.
            '_' | '^' => {
                self.rest = &self.text[self.place as usize..][..self.rest.len() + 1];
                let length = self.rest.len();
                let is_latex = self.is_latex();
                Indices::take(&mut self.rest, is_latex);
                self.rest = &self.rest[usize::from(self.rest.len() == length)..];
                self.push(Kind::Other, if sign == '_' { "_" } else { "^" });
            }
            '#' => {
                self.rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
                self.push(Kind::Other, "#");
            }
            _ if DASHES.contains(&sign) => self.take_dash(sign),
            _ if sign.is_whitespace() || "~•".contains(sign) => self.gap |= Gap::SPACE,
            _ => self.push(Kind::Other, "?"),
        }
    }

    fn open_brace(&mut self) {
        // A directive of c5cert's Markdown names certificates by their sizes.
        if let Some(end) = self.rest.strip_prefix("{<").and_then(|rest| rest.lines().next()?.find(">}}")) {
            self.rest = &self.rest[end + "{<>}}".len()..];
            return self.push(Kind::Other, "?");
        }
        let before = self.before();
        let is_argument = before.ends_with('}') && self.last_kind() != Kind::Close
            || before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
        self.braces.push(!is_argument);
        if !is_argument {
            self.push(Kind::Open, "{");
        }
    }

    /// A dash is a sign if it clings to a number and not to what is before it.
    fn take_dash(&mut self, dash: char) {
        let length = self.rest.len();
        self.rest = self.rest.trim_start_matches(DASHES);
        self.take_prefix(">");
        let is_single = matches!(dash, '-' | '−') && self.rest.len() == length;
        let follows_label =
            (self.last_kind().is_label() || self.last_kind() == Kind::Close) && self.gap == Gap::NOTHING;
        let follows_word = self.last_kind() == Kind::Word && self.gap == Gap::NOTHING;
        if is_single && !follows_label && !follows_word && self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return self.take_atom("-");
        }
        self.gap |= Gap::LINK;
        self.has_minus = is_single;
    }

    fn take_command(&mut self) -> Result<()> {
        let name = command(&mut self.rest);
        let is_pdf = self.medium == Medium::Pdf;
        let opens_brace = self.rest.starts_with('{') && !self.is_in_argument;
        let meaning = commands::meaning(name, &mut self.rest);
        if opens_brace && self.rest.is_empty() && !self.text.ends_with('}') {
            self.lexed.unclosed = Some(self.place);
        }
        match meaning {
            _ if name == "(" || name == ")" => self.dollars += 1,
            Meaning::Gap(_) if is_pdf => self.gap |= Gap::ITEM,
            Meaning::Gap(gap) => self.gap |= gap,
            Meaning::Token(kind, spelling) => self.push(kind, spelling),
            Meaning::Stem(stem) => self.take_indices(stem),
            Meaning::Frame(is_verbatim) => {
                self.gap |= Gap::ROW | Gap::FRAME;
                self.is_verbatim = is_verbatim;
            }
            Meaning::Heading => {
                self.push(Kind::Heading, name);
                self.take_argument()?;
                self.push(Kind::Break, "");
            }
            Meaning::Footnote if !self.is_in_argument => {
                let gap = std::mem::take(&mut self.gap);
                std::mem::swap(&mut self.lexed.tokens, &mut self.lexed.asides);
                self.push(Kind::Break, "");
                self.take_argument()?;
                std::mem::swap(&mut self.lexed.tokens, &mut self.lexed.asides);
                self.gap = gap;
            }
            Meaning::Footnote => {}
        }
        Ok(())
    }

    /// Within an argument, or if it is never closed, the argument is read as any other text.
    fn take_argument(&mut self) -> Result<()> {
        const LONGEST: usize = 20_000;
        skip_options(&mut self.rest);
        let near = &self.rest[..self.rest.floor_char_boundary(LONGEST)];
        let mut after = near;
        let Some(argument) = (!self.is_in_argument).then(|| group(&mut after)).flatten() else { return Ok(()) };
        let after = &self.rest[near.len() - after.len()..];
        self.rest = argument;
        self.is_in_argument = true;
        self.run()?;
        self.rest = after;
        self.is_in_argument = false;
        Ok(())
    }
}

/// Whether a `<` before this text opens a list.
fn begins_angles(text: &str) -> bool {
    let near = &text[..text.floor_char_boundary(400)];
    near.find(['<', '>', '=', '$', '\n'])
        .is_some_and(|end| near[end..].starts_with('>') && near[..end].contains([',', ' ']))
}
