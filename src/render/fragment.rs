//! The pieces of a paper that are made from the certificates.

use crate::markdown::{Float, Insert};
use crate::project::Collection;

/// A number is a certificate's place in the collection.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fragment {
    Table,
    Plot,
    Verifier,
    Matrices(usize),
    Cycles(usize),
}

impl Fragment {
    /// The one that a directive such as `matrices 9 19 23` names. `None` if there is no such directive.
    pub fn named(kind: &str, certificate: &str, collection: &Collection) -> Option<Result<Self, String>> {
        Some(match (kind, certificate) {
            ("table", "") => Ok(Self::Table),
            ("plot", "") => Ok(Self::Plot),
            ("verifier", "") => Ok(Self::Verifier),
            ("matrices", _) => collection.position(certificate).map(Self::Matrices),
            ("cycles", _) => collection.position(certificate).map(Self::Cycles),
            _ => return None,
        })
    }

    /// The name of its file without `.tex`, and its key in a Markdown document.
    pub fn key(self, collection: &Collection) -> String {
        let of = |position: usize, kind: &str| format!("{}-{kind}", collection.entries[position].name);
        match self {
            Self::Table => "table".into(),
            Self::Plot => "plot".into(),
            Self::Verifier => "verifier".into(),
            Self::Matrices(position) => of(position, "matrices"),
            Self::Cycles(position) => of(position, "cycles"),
        }
    }

    pub fn of_key(key: &str, collection: &Collection) -> Self {
        let (certificate, kind) = key.rsplit_once('-').unwrap_or(("", key));
        Self::named(kind, certificate, collection).and_then(Result::ok).expect("the key is one that `key` gave")
    }

    pub fn insert(self, collection: &Collection) -> Insert {
        let key = self.key(collection);
        let input = format!("\\input{{generated/{key}.tex}}");
        let (latex, float) = match self {
            Self::Plot => ("\\CfivePlotFigure".into(), Some((Float::Figure, "fig-region"))),
            Self::Table => (input, Some((Float::Table, "tbl-certificates"))),
            _ => (input, None),
        };
        Insert { key, latex, float }
    }
}
