//! Running text in TeX, as in a bibliography's fields or a command amid Markdown. Macros are expanded before this.

use unicode_normalization::UnicodeNormalization;

use super::macros::argument;
use super::math::{self, Math};
use super::tree::{Kind, Node, ReferenceForm, Style};
use crate::latex::syntax::{command, group, option, skip_options};
use crate::support::escape::ACCENTS;
use crate::support::notation::is_among;

const SIGNS: &str = "i=ı j=ȷ l=ł L=Ł o=ø O=Ø ss=ß SS=SS aa=å AA=Å ae=æ AE=Æ oe=œ OE=Œ dh=ð DH=Ð dj=đ DJ=Đ th=þ TH=Þ ng=ŋ \
    S=§ P=¶ dag=† ddag=‡ pounds=£ copyright=© textcopyright=© textregistered=® texttrademark=™ euro=€ texteuro=€ \
    textdegree=° textsection=§ textdagger=† textbullet=• dots=… ldots=… textellipsis=… textendash=– textemdash=— emdash=— hyphen=- \
    textquoteleft=‘ textquoteright=’ textquotesingle=' textquotedblleft=“ textquotedblright=” textquotedbl=\" lq=‘ rq=’ \
    guillemotleft=« guillemotright=» textasciitilde=~ textasciicircum=^ textbackslash=\\ textunderscore=_ textbar=| \
    textless=< textgreater=> slash=/ textperiodcentered=· texttimes=× textpm=± textmu=µ TeX=TeX LaTeX=LaTeX \
    LaTeXe=LaTeX2e BibTeX=BibTeX qed=□ &=& %=% $=$ #=# _=_ {={ }=} quad=\u{2003} qquad=\u{2003}\u{2003} ,=\u{2009} \
    thinspace=\u{2009} enspace=\u{2002} nobreakspace=\u{A0} space=\u{A0} ;=\u{2009} :=\u{2009}";
/// These print nothing, and so do those of the second list with their argument.
const SILENT: &str = "- / @ ! relax protect unskip ignorespaces xspace allowbreak nobreak maketitle centering rm sf normalfont upshape \
    mdseries rmfamily sffamily tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge hskip kern";
const SILENT_WITH_ARGUMENT: &str = "index hyphenation phantom vphantom bibliographystyle selectlanguage";
/// These arrange the printed page, and mean nothing on the web.
pub const LAYOUT: &str = "newpage clearpage cleardoublepage pagebreak nopagebreak linebreak noindent indent bigskip medskip \
    smallskip vfill hfill tableofcontents listoffigures listoftables sloppy raggedbottom qedhere";
const LAYOUT_WITH_ARGUMENT: &str = "vspace hspace thispagestyle pagestyle pagenumbering enlargethispage";
const TRANSPARENT: &str = "text textrm textsf textup textmd textnormal mbox hbox makebox MakeUppercase MakeLowercase \
    uppercase lowercase NoCaseChange emphasize";
const MAX_DEPTH: usize = 40;

pub struct TexText<'a> {
    pub math: &'a mut Math,
    pub line: usize,
    /// The commands that were not understood. Their arguments are kept as text.
    pub unknown: Vec<String>,
    /// Whether a formula that the web cannot show is to be read as text, so that it cannot stop TeX either.
    pub is_wary: bool,
}

fn style(name: &str) -> Option<Style> {
    Some(match name {
        "emph" | "textit" | "textsl" | "em" | "it" | "sl" | "itshape" | "slshape" | "mkbibemph" => Style::Emphasis,
        "textbf" | "bf" | "bfseries" | "mkbibbold" => Style::Strong,
        "textsc" | "sc" | "scshape" => Style::SmallCaps,
        "texttt" | "tt" | "ttfamily" => Style::Typewriter,
        "textsuperscript" => Style::Superscript,
        "textsubscript" => Style::Subscript,
        "underline" | "uline" => Style::Underline,
        "sout" => Style::Strikeout,
        _ => return None,
    })
}

fn is_declaration(name: &str) -> bool {
    name.len() == 2 || ["shape", "series", "family"].iter().any(|end| name.ends_with(end))
}

/// The style that a command such as `\em` gives to the rest of its group.
pub fn declared_style(name: &str) -> Option<Style> {
    if is_declaration(name) { style(name) } else { None }
}

/// The combining mark of a command such as `\'` or `\H`.
pub fn accent(name: &str) -> Option<&'static str> {
    if name.len() == 1 { ACCENTS.split(' ').find_map(|entry| entry.strip_prefix(name)) } else { None }
}

/// A name or a place with TeX's accents and signs, as plain text. `None` if it holds more than that.
pub fn plain(tex: &str) -> Option<String> {
    let mut reader = TexText { math: &mut Math::default(), line: 0, unknown: Vec::new(), is_wary: false };
    let nodes = reader.read(tex);
    let text = |node: &Node| if let Kind::Text(text) = &node.kind { Some(text.clone()) } else { None };
    if reader.unknown.is_empty() { nodes.iter().map(text).collect() } else { None }
}

impl TexText<'_> {
    pub fn read(&mut self, tex: &str) -> Vec<Node> {
        self.nodes(tex, 0)
    }

    fn nodes(&mut self, tex: &str, depth: usize) -> Vec<Node> {
        const LIGATURES: [(&str, &str); 9] = [
            ("---", "—"),
            ("--", "–"),
            ("``", "“"),
            ("''", "”"),
            ("`", "‘"),
            ("'", "’"),
            ("~", "\u{A0}"),
            ("}", ""),
            ("\n", " "),
        ];
        if depth > MAX_DEPTH {
            self.unknown.push("{".into());
            return vec![Node::text(tex)];
        }
        let mut rest = tex;
        let mut nodes = Vec::new();
        while let Some(next) = rest.chars().next() {
            let ligature = LIGATURES.iter().find(|(written, _)| rest.starts_with(written));
            let formula = [("$$", "$$"), ("$", "$"), ("\\(", "\\)")]
                .iter()
                .find_map(|(open, close)| rest.strip_prefix(open)?.split_once(close));
            let made = if let Some((written, printed)) = ligature {
                rest = &rest[written.len()..];
                vec![Node::text(*printed)]
            } else if let Some((formula, after)) = formula {
                rest = after;
                self.formula(formula, depth)
            } else if next == '{' {
                let whole = rest;
                self.nodes(group(&mut rest).unwrap_or(&whole[1..]), depth + 1)
            } else {
                rest = &rest[next.len_utf8()..];
                if next == '\\' { self.command(&mut rest, depth + 1) } else { vec![Node::text(next)] }
            };
            for node in made {
                match (nodes.last_mut(), &node.kind) {
                    (Some(Node { kind: Kind::Text(text), .. }), Kind::Text(more)) => *text += more,
                    _ => nodes.push(Node { line: self.line, ..node }),
                }
            }
        }
        nodes
    }

    fn formula(&mut self, tex: &str, depth: usize) -> Vec<Node> {
        match tex.trim() {
            "" => Vec::new(),
            "'" | "^\\prime" | "^{\\prime}" => vec![Node::text("′")],
            _ if self.is_wary && !math::converts(tex) => {
                self.unknown.push(format!("${tex}$"));
                self.nodes(tex, depth + 1)
            }
            _ => vec![Node::new(Kind::Formula(self.math.add(tex, false, self.line)), self.line)],
        }
    }

    fn argument(&mut self, rest: &mut &str, depth: usize) -> Vec<Node> {
        self.nodes(argument(rest).unwrap_or_default(), depth)
    }

    fn command(&mut self, rest: &mut &str, depth: usize) -> Vec<Node> {
        let start = *rest;
        let name = command(rest);
        if name.starts_with(char::is_alphabetic) {
            *rest = rest.trim_start();
        }
        if let Some(mark) = accent(name) {
            return self.accented(rest, name, mark, depth);
        }
        if let Some(sign) = SIGNS.split(' ').find_map(|entry| entry.strip_prefix(name)?.strip_prefix('=')) {
            return vec![Node::text(sign)];
        }
        let line = self.line;
        let one = |kind: Kind| vec![Node::new(kind, line)];
        let address = |rest: &mut &str| argument(rest).unwrap_or_default().replace('\\', "");
        match name {
            " " | "\n" | "newblock" | "par" => vec![Node::text(" ")],
            "\\" | "newline" => one(Kind::LineBreak),
            "ensuremath" => self.formula(argument(rest).unwrap_or_default(), depth),
            "url" | "nolinkurl" | "doi" => {
                let address = address(rest);
                let target = if name == "doi" { crate::support::escape::doi_url(&address) } else { address.clone() };
                vec![Node::link(target, vec![Node::text(address)])]
            }
            "href" => vec![Node::link(address(rest), self.argument(rest, depth))],
            "path" | "verb" => {
                let delimited =
                    rest.chars().next().filter(|&c| c != '{').and_then(|c| rest[c.len_utf8()..].split_once(c));
                let code = delimited.inspect(|(_, after)| *rest = after).map(|(code, _)| code);
                one(Kind::Code(code.or_else(|| group(rest)).unwrap_or_default().to_owned()))
            }
            "enquote" | "mkbibquote" => {
                [vec![Node::text("“")], self.argument(rest, depth), vec![Node::text("”")]].concat()
            }
            "textcolor" | "foreignlanguage" => {
                argument(rest);
                self.argument(rest, depth)
            }
            "ref" | "eqref" | "autoref" | "cref" | "Cref" => {
                let form = match name {
                    "ref" => ReferenceForm::Bare,
                    "eqref" => ReferenceForm::Bracketed,
                    _ => ReferenceForm::Named,
                };
                let ids = argument(rest).unwrap_or_default().split(',');
                let references = ids.map(|id| one(Kind::Reference { id: id.trim().to_owned(), form }));
                references.collect::<Vec<_>>().join(&Node::text(", "))
            }
            "cite" | "citep" | "citet" | "parencite" | "textcite" | "autocite" => self.citation(rest, name, depth),
            _ if is_among(SILENT, name) => {
                if matches!(name, "hskip" | "kern") {
                    *rest = rest
                        .trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c))
                        .get(2..)
                        .unwrap_or_default();
                }
                Vec::new()
            }
            _ if is_among(SILENT_WITH_ARGUMENT, name) => argument(rest).map(|_| Vec::new()).unwrap_or_default(),
            _ if is_among(LAYOUT, name) || is_among(LAYOUT_WITH_ARGUMENT, name) => {
                skip_options(rest);
                if is_among(LAYOUT_WITH_ARGUMENT, name) {
                    argument(rest);
                }
                one(Kind::RawLatex(format!("\\{}", start[..start.len() - rest.len()].trim_end())))
            }
            _ if is_among(TRANSPARENT, name) => self.argument(rest, depth),
            _ => match style(name) {
                // A declaration such as `\it` lasts to the end of its group.
                Some(style) if is_declaration(name) => {
                    vec![Node::around(Kind::Styled(style), self.nodes(std::mem::take(rest), depth))]
                }
                Some(style) => vec![Node::around(Kind::Styled(style), self.argument(rest, depth))],
                None if self.is_wary && !rest.starts_with('{') && math::converts(&format!("\\{name}")) => {
                    self.formula(&format!("\\{name}"), depth)
                }
                None => {
                    self.unknown.push(format!("\\{name}"));
                    let has_argument = rest.starts_with('{') && !rest.starts_with("{}");
                    let space = if start[name.len()..].starts_with(' ') { " " } else { "" };
                    Vec::from_iter((!has_argument).then(|| Node::text(format!("{name}{space}"))))
                }
            },
        }
    }

    fn accented(&mut self, rest: &mut &str, name: &str, mark: &str, depth: usize) -> Vec<Node> {
        let is_bare_command = rest.trim_start().starts_with('\\');
        let mut nodes = self.argument(rest, depth);
        if is_bare_command {
            *rest = rest.trim_start();
        }
        match nodes.first_mut() {
            Some(Node { kind: Kind::Text(text), .. }) if !text.is_empty() => {
                let dotted = text.replace('ı', "i").replace('ȷ', "j");
                let (letter, others) = dotted.split_at(dotted.chars().next().map_or(0, char::len_utf8));
                *text = [letter, mark, others].concat().nfc().collect();
            }
            _ => nodes.insert(0, Node::text(name)),
        }
        nodes
    }

    fn citation(&mut self, rest: &mut &str, name: &str, depth: usize) -> Vec<Node> {
        let remarks: Vec<&str> = std::iter::from_fn(|| option(rest, '[', b']')).collect();
        let keys: Vec<&str> = argument(rest).unwrap_or_default().split(',').map(str::trim).collect();
        let mut nodes = Vec::new();
        if matches!(name, "citet" | "textcite") {
            nodes.extend([Node::new(Kind::Authors(keys[0].to_owned()), self.line), Node::text("\u{A0}")]);
        }
        nodes.push(Node::text("["));
        if let [before, _] = remarks[..] {
            nodes.extend(self.nodes(&format!("{before} "), depth));
        }
        let numbers: Vec<_> =
            keys.iter().map(|key| vec![Node::new(Kind::Cite((*key).to_owned()), self.line)]).collect();
        nodes.extend(numbers.join(&Node::text(", ")));
        if let Some(after) = remarks.last().filter(|after| !after.is_empty()) {
            nodes.extend(self.nodes(&format!(", {after}"), depth));
        }
        nodes.push(Node::text("]"));
        nodes
    }
}
