//! How a graph is spelt and called, and a graph that is given by its edges.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::graph::{Family, Graph};
use super::label::Label;
use super::notation;
use crate::support::error::{Error, Result};
use crate::support::wording::excerpt;

impl Graph {
    pub(super) fn listed(text: &str) -> Result<Self> {
        let label = |word: &str| {
            Label::parse(&word.replace(['{', '}'], ""))
                .ok_or_else(|| Error::invalid(format!("`{}` is not a label", excerpt(word))))
        };
        let terms = notation::edges(text)?.into_iter().map(|(from, to, is_arc)| Ok((label(from)?, label(to)?, is_arc)));
        let terms = terms.collect::<Result<Vec<_>>>()?;
        let is_directed = terms.iter().any(|&(.., is_arc)| is_arc);
        let labels: BTreeSet<&Label> = terms.iter().flat_map(|(from, to, _)| [from, to]).collect();
        let labels: Vec<Label> = labels.into_iter().cloned().collect();
        let place = |label: &Label| labels.partition_point(|other| other < label) as u32;
        let mut edges = BTreeMap::new();
        for (from, to, is_arc) in &terms {
            let (p, q) = (place(from), place(to));
            let pairs = match (is_directed, is_arc) {
                _ if p == q => return Err(Error::invalid(format!("{from} is joined to itself"))),
                (false, _) => vec![(p.min(q), p.max(q))],
                (true, true) => vec![(p, q)],
                (true, false) => vec![(p, q), (q, p)],
            };
            for pair in pairs.into_iter() {
                *edges.entry(pair).or_default() += 1;
            }
        }
        Ok(Self { is_directed, ..Self::simple(Family::Listed { labels, edges }) })
    }

    /// How a message calls it.
    pub fn name(&self) -> String {
        match self.family {
            Family::Listed { .. } => "the listed graph".to_owned(),
            Family::LessMatching(_) | Family::PlusMatching(_) | Family::Hole { .. }
                if self.copies > 1 && !self.changes_once =>
            {
                let simple = Self::simple(self.family.clone());
                format!("{}({simple}){}", self.copies, if self.is_directed { "*" } else { "" })
            }
            _ => self.to_string(),
        }
    }

    /// A note for `3K8-I`, by which papers mean something else.
    pub fn doubt(text: &str) -> Option<String> {
        let graph = Self::parse(text).ok().filter(|graph| graph.copies > 1 && !text.contains('('))?;
        let bare = graph.to_string();
        let meaning = graph.name();
        (bare != meaning).then(|| {
            format!("{bare} is read as {meaning}, and not as {}", Self { changes_once: true, ..graph.clone() })
        })
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = if self.changes_once { ("(", ")") } else { ("", "") };
        if self.copies > 1 {
            write!(f, "{open}{}", self.copies)?;
        }
        match &self.family {
            Family::Complete(order) => write!(f, "K{order}"),
            Family::Multipartite(parts) => write!(f, "K({})", notation::spell_sizes(parts, 4)),
            Family::MultipartiteWithHole(parts) => {
                let (sizes, mut hole): (Vec<u64>, Vec<u64>) = parts.iter().copied().unzip();
                hole.retain(|&size| size > 0);
                write!(f, "K({})-K({})", notation::spell_sizes(&sizes, 4), notation::spell_sizes(&hole, 4))
            }
            Family::LessMatching(order) => write!(f, "K{order}{close}-I"),
            Family::PlusMatching(order) => write!(f, "K{order}{close}+I"),
            Family::Hole { order, hole } => write!(f, "K{order}{close}-K{hole}"),
            Family::BlownCycle { length, size } => write!(f, "C{length}[{size}]"),
            Family::Circulant { order, differences } => {
                write!(f, "Circ({order};{})", notation::spell_sizes(differences, usize::MAX))
            }
            Family::Listed { labels, edges } => {
                f.write_str("edges")?;
                let sign = if self.is_directed { '>' } else { '-' };
                let mut each = edges.iter().flat_map(|(pair, &count)| std::iter::repeat_n(pair, count as usize));
                return each.try_for_each(|&(p, q)| write!(f, " {}{sign}{}", labels[p as usize], labels[q as usize]));
            }
        }?;
        f.write_str(if self.is_directed { "*" } else { "" })?;
        if self.excess == 0 { Ok(()) } else { write!(f, "{:+}e", self.excess) }
    }
}
