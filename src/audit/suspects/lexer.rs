//! Cuts a text into the few kinds of thing that tell data from prose.

use crate::latex::Place;
use crate::latex::syntax::{command, group, option, skip_options};
use crate::support::notation::is_among;

/// The commands that are known to print no figure: those of fonts, rules and spaces, and some signs.
const HARMLESS: &str = "bf it tt rm sf sc em emph small scriptsize footnotesize tiny large Large normalsize ttfamily \
    itshape bfseries boldsymbol bm mbox hbox makebox centering raggedright hline toprule midrule bottomrule addlinespace \
    quad qquad hfill hfil hspace vspace strut relax par noindent allowbreak newline linebreak phantom hphantom left right \
    lvert rvert vert dots ldots cdots vdots ddots checkmark times dagger ddagger ast star bullet circ pm infty emptyset \
    to in cup cap ensuremath displaystyle xspace footnote underline operatorname setminus subset subseteq cong \
    smallskip medskip bigskip qed qedhere";
const HARMLESS_STARTS: [&str; 4] = ["text", "math", "end", "big"];
/// A number after one of these is a name.
const NAMED: &str = "theorem lemma corollary proposition conjecture definition example remark table figure fig section \
    appendix chapter page equation case step algorithm line version length";
const NUMERALS: &str = "three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen \
    seventeen eighteen nineteen twenty";

const DASHES: [char; 2] = ['-', '–'];

#[derive(Clone, Copy, PartialEq)]
pub enum Piece {
    Number(u32),
    /// A letter with a number, such as `B12` or `v_3`.
    Label(u8, u32),
    /// Three numbers that go together, with whether a `K` stands before them.
    Triple(bool),
    Digest,
    /// "edges", "cycles", `E`, `x_A` and the like.
    CountWord,
    /// "singleton", "counts" or "types".
    KindWord,
    Word,
    /// A command that is not known to print no figure.
    Macro,
    /// `=` or `:`.
    Equals,
    /// A variable or an operator, beside which a number is part of a formula.
    Formula,
    NextCell,
    NextRow,
    NextLine,
    /// A sentence ends.
    Stop,
    /// An environment begins or ends.
    Boundary,
}

pub fn pieces(text: &str) -> impl Iterator<Item = (Place, Piece)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let place = (text.len() - rest.len()) as Place;
            let next = rest.chars().next()?;
            let piece = match next {
                _ if next.is_ascii_hexdigit() && digest(&mut rest) => Some(Piece::Digest),
                '0'..='9' if date(&mut rest) => Some(Piece::Word),
                '0'..='9' if !text[..place as usize].ends_with(DASHES) && range(&mut rest) => Some(Piece::Formula),
                '0'..='9' => numbers(&mut rest),
                _ if next.is_alphabetic() => Some(word(&mut rest)),
                _ => {
                    rest = &rest[next.len_utf8()..];
                    sign(next, &mut rest)
                }
            };
            if let Some(piece) = piece {
                return Some((place, piece));
            }
        }
    })
}

/// Takes a day such as 2026-03-05, which would pass for a triple.
fn date(rest: &mut &str) -> bool {
    let Some((day, after)) = rest.split_at_checked(10) else { return false };
    let is_date = day.starts_with("20") && day.as_bytes()[4] == b'-' && day.parse::<jiff::civil::Date>().is_ok();
    let is_whole = is_date && !after.starts_with(|c: char| c.is_ascii_digit());
    *rest = if is_whole { after } else { rest };
    is_whole
}

fn sign(sign: char, rest: &mut &str) -> Option<Piece> {
    Some(match sign {
        '\\' => return control_sequence(rest),
        '&' => Piece::NextCell,
        '\n' if rest.trim_start_matches(' ').starts_with('\n') => Piece::Stop,
        '\n' => Piece::NextLine,
        '.' | '?' if rest.trim_start_matches(['$', '}']).starts_with([' ', '\n']) => Piece::Stop,
        '=' | ':' => Piece::Equals,
        '+' | '/' | '<' | '>' | '≤' | '≥' | '≡' | '·' => Piece::Formula,
        '#' if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            digits(rest);
            Piece::Formula
        }
        // An exponent or a footnote's mark.
        '^' => {
            if group(rest).is_none() {
                *rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            }
            return None;
        }
        _ => return None,
    })
}

fn control_sequence(rest: &mut &str) -> Option<Piece> {
    let name = command(rest);
    let layout_arguments = match name {
        "\\" | "tabularnewline" | "cr" | "item" => return Some(Piece::NextRow),
        "section" | "subsection" | "chapter" | "caption" | "bibitem" | "par" | "newpage" | "title" | "author"
        | "date" | "maketitle" => return Some(Piece::Stop),
        "frac" | "binom" | "cdot" | "le" | "leq" | "ge" | "geq" | "equiv" | "pmod" | "mid" | "sum" => {
            return Some(Piece::Formula);
        }
        "begin" | "end" => {
            let environment = group(rest).unwrap_or_default();
            skip_options(rest);
            match environment {
                _ if name == "end" => {}
                // Coordinates are no claim, and labels there are part of a drawing.
                "picture" | "tikzpicture" | "pspicture" => {
                    *rest = rest.split_once(&format!("\\end{{{environment}}}")).map_or("", |(_, after)| after)
                }
                "tabular" | "array" | "longtable" | "multicols" => drop(group(rest)),
                _ => {}
            }
            return Some(Piece::Boundary);
        }
        "multicolumn" | "multirow" | "setlength" | "setcounter" | "fontsize" | "cfiveblock" => 2,
        "definecolor" => 3,
        "vskip" | "hskip" | "kern" | "dimen" | "penalty" | "setbox" | "sbox" | "usebox" | "box" | "wd" | "ht"
        | "dp" | "count" | "char" => {
            digits(rest);
            return None;
        }
        "cline" | "cmidrule" | "color" | "textcolor" | "rowcolor" | "cellcolor" | "arrayrulecolor" | "label"
        | "ref" | "eqref" | "cref" | "cite" | "citep" | "citet" | "CfiveCite" | "tag" | "includegraphics" | "href"
        | "url" | "usepackage" => 1,
        _ if name.len() > 1
            && !name.contains('@')
            && !name.starts_with("cfive")
            && !is_among(HARMLESS, name)
            && !HARMLESS_STARTS.iter().any(|start| name.starts_with(start)) =>
        {
            return Some(Piece::Macro);
        }
        _ => return None,
    };
    skip_options(rest);
    option(rest, '(', b')');
    for _ in 0..layout_arguments {
        group(rest);
    }
    None
}

fn digest(rest: &mut &str) -> bool {
    let length = rest.bytes().take(200).take_while(u8::is_ascii_hexdigit).count();
    let is_digest = length >= 32
        && rest[..length].contains(|c: char| c.is_ascii_alphabetic())
        && rest[..length].contains(|c: char| c.is_ascii_digit());
    if is_digest {
        *rest = &rest[length..];
    }
    is_digest
}

fn digits(rest: &mut &str) -> Option<u32> {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// Two numbers with a dash between them, as of pages.
fn range(rest: &mut &str) -> bool {
    let mut after = *rest;
    digits(&mut after);
    let mut end = after.trim_start_matches(DASHES);
    let is_range = end.len() < after.len() && digits(&mut end).is_some() && !end.starts_with(DASHES);
    if is_range {
        *rest = end;
    }
    is_range
}

/// Passes over a comma or a like sign between two numbers, with any spacing.
fn separator(rest: &mut &str) -> bool {
    let mut after = *rest;
    let mut signs = 0;
    while let Some(piece) = ["\\,", "\\;", "\\!", "\\ ", "\\times", "×", ",", ";", "_", "x", " ", "~", "{", "}"]
        .iter()
        .find(|piece| after.starts_with(**piece))
    {
        signs += usize::from(["\\times", "×", ",", ";", "_", "x"].contains(piece));
        after = &after[piece.len()..];
        if rest.len() - after.len() > 20 {
            break;
        }
    }
    let is_one = signs == 1 && after.starts_with(|c: char| c.is_ascii_digit());
    if is_one {
        *rest = after;
    }
    is_one
}

/// Exactly three numbers.
fn triple(rest: &mut &str) -> bool {
    let mut after = *rest;
    let is_triple = (0..3).all(|position| digits(&mut after).is_some() && separator(&mut after) == (position < 2));
    if is_triple {
        *rest = after;
    }
    is_triple
}

fn numbers(rest: &mut &str) -> Option<Piece> {
    let mut after = *rest;
    // A volume, a year and pages are no triple.
    if triple(&mut after) && !after.starts_with(DASHES) {
        *rest = after;
        return Some(Piece::Triple(false));
    }
    let value = digits(rest)?;
    if let Some(after) = ["-cycle", "$-cycle"].iter().find_map(|ending| rest.strip_prefix(ending)) {
        *rest = after.strip_prefix('s').unwrap_or(after);
        return Some(Piece::CountWord);
    }
    if let Some(after) = [",", "{,}", "\\,"].iter().find_map(|comma| rest.strip_prefix(comma)).filter(|after| {
        after.bytes().take(5).take_while(u8::is_ascii_digit).count() == 3 && !after[3..].starts_with(',') && value < 100
    }) {
        *rest = &after[3..];
    }
    // As in 3_a, where the part follows the number.
    if let Some(after) = rest.strip_prefix(['_', '^']) {
        let part = after.trim_start_matches('{').trim_start_matches("\\mathrm{");
        let length = part.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if length == 1 && (rest.starts_with('_') || part.starts_with(char::is_alphabetic)) {
            *rest = &part[1..];
            return Some(Piece::Label(part.as_bytes()[0], value));
        }
    }
    let is_fraction = rest.strip_prefix('.').is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()));
    let is_label_next = rest.starts_with(['A', 'B', 'C']);
    if is_fraction || !is_label_next && rest.starts_with(char::is_alphabetic) {
        // A length, a version or a coefficient.
        *rest = rest.trim_start_matches(|c: char| c.is_alphanumeric() || is_fraction && c == '.');
        return None;
    }
    Some(Piece::Number(value))
}

fn word(rest: &mut &str) -> Piece {
    let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
    *rest = after;
    let is_one_of = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    let mut subscript = after.trim_start_matches("\\textsubscript").trim_start_matches(['_', '^', '{', '}', '$', '[']);
    if word.len() > 1 {
        *rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
        return match () {
            () if is_among(NAMED, &word.to_lowercase()) => {
                let number = rest.trim_start_matches([' ', '~', '.', '$', '\n']);
                if number.starts_with(|c: char| c.is_ascii_digit()) && !triple(&mut { number }) {
                    *rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
                }
                Piece::Word
            }
            () if ["edges", "cycles", "pentagons", "copies", "5-cycles"]
                .iter()
                .any(|noun| rest.trim_start_matches([' ', '~', '\n']).starts_with(noun))
                && word != "five"
                && is_among(NUMERALS, word) =>
            {
                Piece::Macro
            }
            () if is_one_of(&["edges", "cycles", "pentagons", "copies", "size", "xa", "xb", "xc"]) => Piece::CountWord,
            () if is_one_of(&["singleton", "singletons", "counts", "types"]) => Piece::KindWord,
            () => Piece::Word,
        };
    }
    let mut sizes = subscript.trim_start_matches(['(', ' ', '_', '{']);
    if is_one_of(&["k"]) && triple(&mut sizes) {
        *rest = sizes;
        return Piece::Triple(true);
    }
    if word == "E" && !after.starts_with(" &")
        || word == "x" && after.starts_with('_') && subscript.starts_with(['A', 'B', 'C'])
    {
        *rest = if word == "x" { &subscript[1..] } else { after };
        return Piece::CountWord;
    }
    // As in (A,0).
    let pair = after
        .strip_prefix(',')
        .map(str::trim_start)
        .filter(|index| index.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(')'));
    subscript = pair.unwrap_or(subscript);
    let Some(index) = digits(&mut subscript) else {
        return if matches!(word, "a" | "I") && after.starts_with(' ') { Piece::Word } else { Piece::Formula };
    };
    if after.starts_with("_{") && subscript.starts_with(',') {
        subscript = subscript.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    }
    *rest = subscript;
    Piece::Label(word.as_bytes()[0], index)
}
