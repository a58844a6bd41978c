//! What LaTeX's commands and environments mean to somebody who looks for blocks.

use super::token::{Gap, Kind};
use crate::latex::syntax::{group, option, skip_options};
use crate::read::tolerant::is_font_or_space;
use crate::support::notation::is_among;

/// Commands that are known to print no number, beside those that the reader knows.
const SILENT: &str = "em sc large Large LARGE huge hfil strut checkmark dagger ddagger bullet xspace underline qed \
    qedhere protect nobreak shortstack makecell fbox boxed textup textsl rmfamily sffamily mathfrak mathscr boldmath sloppy \
    limits nolimits footnotemark begingroup endgroup makeatletter makeatother else fi newblock appendix leavevmode";
const OPERATORS: &str = "cdot le leq leqslant ge geq geqslant sum prod pm mp setminus backslash \
    cap oplus otimes circ ast star mapsto subset subseteq cong simeq approx sim vee wedge square Box times sqrt nmid";
const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma \
    tau phi varphi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega ell";
const GREEK_LETTERS: &str = "α β γ δ ϵ ε ζ η θ ι κ λ μ ν ξ π ρ σ τ ϕ φ χ ψ ω Γ Δ Θ Λ Σ Φ Ψ Ω ℓ";
/// With the number of their arguments that are not printed.
const LAYOUT: [(&str, usize); 4] = [
    ("addlinespace makebox rowcolors", 0),
    (
        "cline cmidrule color textcolor rowcolor cellcolor arrayrulecolor label ref eqref cref Cref autoref pageref cite \
        citep citet CfiveCite tag includegraphics href url usepackage documentclass vspace phantom hphantom vphantom \
        noalign scalebox parbox raisebox hypersetup geometry lstset tikzset usetikzlibrary hyphenation",
        1,
    ),
    ("multicolumn multirow setlength addtolength setcounter fontsize rule resizebox cfiveblock", 2),
    ("definecolor", 3),
];
const ENVIRONMENTS: [(&str, usize); 3] = [
    ("table table* figure figure* lstlisting Verbatim", 0),
    ("tabular array longtable supertabular multicols multicols* minipage alignat alignat* minted thebibliography", 1),
    ("tabularx tabular* xltabular", 2),
];
const VERBATIM: &str = "verbatim verbatim* Verbatim lstlisting minted alltt";

pub enum Meaning<'a> {
    Gap(Gap),
    Token(Kind, &'a str),
    /// It begins a label, as this sign would.
    Stem(&'a str),
    /// An environment begins or ends, and what follows is verbatim or not.
    Frame(bool),
    Heading,
    Footnote,
}

/// Takes the arguments that are not printed off `rest`.
pub fn meaning<'a>(name: &'a str, rest: &mut &str) -> Meaning<'a> {
    let item = Gap::ROW | Gap::ITEM;
    match name {
        "\\" | "tabularnewline" | "cr" | "newline" => {
            *rest = rest.strip_prefix('*').unwrap_or(rest);
            *rest = without_length(rest).unwrap_or(rest);
            Meaning::Gap(item)
        }
        "item" | "[" | "]" => Meaning::Gap(if name == "item" { item } else { Gap::ROW }),
        "par" | "newpage" | "clearpage" | "smallskip" | "medskip" | "bigskip" => Meaning::Gap(item | Gap::PARAGRAPH),
        "hline" | "toprule" | "midrule" | "bottomrule" => Meaning::Gap(Gap::RULE),
        "quad" | "qquad" | "hfill" => Meaning::Gap(Gap::WALL),
        "hspace" => {
            skip_arguments(rest, 1);
            Meaning::Gap(Gap::WALL)
        }
        "to" | "rightarrow" | "longrightarrow" | "leftrightarrow" | "textendash" => Meaning::Gap(Gap::LINK),
        "cup" | "sqcup" | "uplus" => Meaning::Gap(Gap::UNION),
        "mid" | "vert" | "lvert" | "rvert" | "|" => Meaning::Gap(Gap::SEMICOLON),
        "{" | "lbrace" => Meaning::Token(Kind::Open, "{"),
        "}" | "rbrace" => Meaning::Token(Kind::Close, "}"),
        "lbrack" | "lfloor" | "lceil" => Meaning::Token(Kind::Open, "["),
        "rbrack" | "rfloor" | "rceil" => Meaning::Token(Kind::Close, "]"),
        "langle" => Meaning::Token(Kind::Open, "<"),
        "rangle" => Meaning::Token(Kind::Close, ">"),
        "colon" | "coloneqq" => Meaning::Token(Kind::Name, ":"),
        "in" | "equiv" => Meaning::Token(Kind::In, "∈"),
        "notin" | "ne" | "neq" => Meaning::Token(Kind::NotIn, "≠"),
        "dots" | "ldots" | "cdots" | "vdots" | "ddots" | "hdots" | "dotsc" => Meaning::Token(Kind::Dots, "..."),
        "pmod" | "bmod" | "mod" => Meaning::Token(Kind::Word, "mod"),
        "gcd" | "lcm" | "max" | "min" => Meaning::Token(Kind::Word, name),
        "frac" | "tfrac" | "dfrac" | "binom" => {
            skip_arguments(rest, 2);
            Meaning::Token(Kind::Operator, "/")
        }
        "infty" => Meaning::Stem("∞"),
        "chapter" | "section" | "subsection" | "subsubsection" | "paragraph" => Meaning::Heading,
        "footnote" | "thanks" => Meaning::Footnote,
        "caption" | "title" | "author" | "date" | "maketitle" => Meaning::Token(Kind::Break, ""),
        "bibitem" => {
            skip_arguments(rest, 1);
            Meaning::Token(Kind::Break, "")
        }
        "begin" | "end" => environment(name == "begin", rest),
        "vskip" | "hskip" | "kern" | "dimen" | "penalty" | "setbox" | "sbox" | "usebox" | "box" | "wd" | "ht"
        | "dp" | "count" | "char" | "tolerance" => {
            *rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            Meaning::Gap(Gap::SPACE)
        }
        _ if is_among(OPERATORS, name) => Meaning::Token(Kind::Operator, if name == "times" { "×" } else { "*" }),
        _ if let Some((_, letter)) = GREEK.split(' ').zip(GREEK_LETTERS.split(' ')).find(|(own, _)| *own == name) => {
            Meaning::Stem(letter)
        }
        _ if let Some(&(_, arguments)) = LAYOUT.iter().find(|(names, _)| is_among(names, name)) => {
            skip_arguments(rest, arguments);
            // Its overhangs follow its colour.
            while name == "rowcolor"
                && let Some(after) = without_length(rest)
            {
                *rest = after;
            }
            Meaning::Gap(Gap::SPACE)
        }
        _ if name.starts_with("cfive") || name.contains('@') => Meaning::Token(Kind::Other, "?"),
        _ if name.len() < 2 && !name.starts_with(char::is_alphabetic) => Meaning::Gap(Gap::SPACE),
        _ if is_font_or_space(name) || is_among(SILENT, name) => Meaning::Gap(Gap::NOTHING),
        _ => Meaning::Token(Kind::Macro, name),
    }
}

/// After an option such as `[2pt]`, which a block such as `[0,1,3]` is not.
fn without_length(mut text: &str) -> Option<&str> {
    option(&mut text, '[', b']')?.ends_with(char::is_alphabetic).then_some(text)
}

fn environment(is_beginning: bool, rest: &mut &str) -> Meaning<'static> {
    let name = group(rest).unwrap_or_default();
    // Coordinates are no claim, and labels there are part of a drawing.
    if is_beginning && is_among("picture tikzpicture pspicture", name) {
        skip_environment(rest, name);
    }
    if is_beginning && let Some(&(_, arguments)) = ENVIRONMENTS.iter().find(|(names, _)| is_among(names, name)) {
        skip_arguments(rest, arguments);
    }
    Meaning::Frame(is_beginning && is_among(VERBATIM, name))
}

/// One drawing may hold another.
fn skip_environment(rest: &mut &str, name: &str) {
    let begin = format!("\\begin{{{name}}}");
    let end = format!("\\end{{{name}}}");
    let mut depth = 1;
    while depth > 0 {
        let Some((inside, after)) = rest.split_once(&end) else { return };
        depth = depth + inside.matches(&begin).count() - 1;
        *rest = after;
    }
}

fn skip_arguments(rest: &mut &str, count: usize) {
    skip_options(rest);
    option(rest, '(', b')');
    for _ in 0..count {
        group(rest);
    }
}
