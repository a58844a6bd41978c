//! The pieces of a paper that are made from the certificates.

use crate::graph::Triple;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fragment {
    Table,
    Plot,
    Verifier,
    Matrices(Triple),
    Cycles(Triple),
}

impl Fragment {
    pub fn file_name(self) -> String {
        match self {
            Self::Table => "table.tex".into(),
            Self::Plot => "plot.tex".into(),
            Self::Verifier => "verifier.tex".into(),
            Self::Matrices(triple) => format!("{}-matrices.tex", triple.stem()),
            Self::Cycles(triple) => format!("{}-cycles.tex", triple.stem()),
        }
    }
}
