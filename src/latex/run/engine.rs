//! Which TeX sets a paper.

use std::collections::BTreeSet;
use std::str::FromStr;

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    Pdf,
    Xe,
    Lua,
}

const NEED_LUA: [&str; 7] =
    ["luacode", "luatexja", "luatexja-fontspec", "luamplib", "luaotfload", "lua-ul", "luacolor"];
/// LuaLaTeX would do for some of these, but arXiv has only XeLaTeX.
const NEED_XE: [&str; 8] =
    ["fontspec", "unicode-math", "polyglossia", "mathspec", "xeCJK", "xltxtra", "xunicode", "xepersian"];

impl FromStr for Engine {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found =
            [Self::Pdf, Self::Xe, Self::Lua].into_iter().find(|engine| engine.program().eq_ignore_ascii_case(text));
        found.ok_or_else(|| "is not pdflatex, xelatex or lualatex".into())
    }
}

impl Engine {
    pub fn program(self) -> &'static str {
        match self {
            Self::Pdf => "pdflatex",
            Self::Xe => "xelatex",
            Self::Lua => "lualatex",
        }
    }

    /// What a comment such as `% !TeX program = xelatex` asks for, with its line.
    pub fn requested(main: &str) -> Option<(usize, &str)> {
        (1..).zip(main.lines()).take_while(|(_, line)| !line.starts_with("\\begin{document}")).find_map(
            |(number, line)| {
                let (key, value) = line.trim_start().strip_prefix('%')?.split_once('=')?;
                let key: String = key.to_lowercase().split([' ', '%', '\t']).collect();
                // TeXShop adds "mk" for latexmk.
                matches!(key.as_str(), "!texprogram" | "!texts-program")
                    .then(|| (number, value.trim().trim_end_matches("mk")))
            },
        )
    }

    pub fn for_packages(packages: &BTreeSet<String>) -> Self {
        let loads = |names: &[&str]| names.iter().any(|&name| packages.contains(name));
        match (loads(&NEED_LUA), loads(&NEED_XE)) {
            (true, _) => Self::Lua,
            (_, true) => Self::Xe,
            _ => Self::Pdf,
        }
    }
}
