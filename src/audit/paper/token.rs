//! The tokens of a paper, and what may stand between two of them.

use crate::latex::Place;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Latex,
    /// Its lines are rows, and its braces are brackets. It may have LaTeX in it, as Markdown does.
    Plain,
    /// As `pdf::layout` writes it. Only its tabs and line ends are in the print; its cells and tables are guesses.
    Pdf,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    /// What stands between it and the token before.
    pub gap: Gap,
    pub place: Place,
    /// Its spelling, among the reader's words.
    pub word: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Digits alone.
    Number,
    /// `3_1`, `-2`, `A7`, `∞`
    Label,
    /// A label that may as well be a variable: `a`, `x_i`, `2n`, a Greek letter.
    Letter,
    /// One of a series such as `abd bce cdf`, where each word may be a block.
    Packed,
    Word,
    /// `K_{13}`, `2K(3,3,3)`, `K_{10}-I`
    Graph,
    /// A command that is not known to print no number.
    Macro,
    Digest,
    Open,
    Close,
    /// The end of a sentence, or of a row's number.
    Stop,
    /// `=` or `:`
    Name,
    /// `∈` or `≡`, after which come the values of a variable.
    In,
    /// `∉` or `≠`
    NotIn,
    Operator,
    Dots,
    /// A decimal, a date, an address or a sign that means nothing here.
    Other,
    /// The heading's own tokens follow, and then a break.
    Heading,
    Break,
}

impl Kind {
    pub fn is_label(self) -> bool {
        matches!(self, Self::Number | Self::Label | Self::Letter | Self::Packed)
    }
}

/// A set of separators.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Gap(u16);

impl Gap {
    pub const NOTHING: Self = Self(0);
    pub const SPACE: Self = Self(1);
    /// A dash or an arrow.
    pub const LINK: Self = Self(1 << 1);
    pub const COMMA: Self = Self(1 << 2);
    /// One formula ends and another begins.
    pub const APART: Self = Self(1 << 3);
    /// `;` or `|`
    pub const SEMICOLON: Self = Self(1 << 4);
    /// The border of a cell, or a wide space.
    pub const WALL: Self = Self(1 << 5);
    /// `&`, which shows a table.
    pub const CELL: Self = Self(1 << 6);
    pub const UNION: Self = Self(1 << 7);
    /// A line ends in the file, and perhaps not in the print.
    pub const LINE: Self = Self(1 << 8);
    /// A line ends in the print.
    pub const ROW: Self = Self(1 << 9);
    /// A row or an item ends, and not just a line of prose.
    pub const ITEM: Self = Self(1 << 10);
    pub const RULE: Self = Self(1 << 11);
    pub const PARAGRAPH: Self = Self(1 << 12);
    /// An environment or a table begins or ends.
    pub const FRAME: Self = Self(1 << 13);
    /// These two stand only between blocks: a name or a row's number; and a full stop or an outer bracket.
    pub const NAME: Self = Self(1 << 14);
    pub const END: Self = Self(1 << 15);

    /// Whether it has any of these.
    pub fn has(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }
}

impl std::ops::BitOr for Gap {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitOrAssign for Gap {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
