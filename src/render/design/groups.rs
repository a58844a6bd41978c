//! How the appendix is grouped: by family, and what belongs to none by its blocks.

use indexmap::IndexMap;

use super::claim_notation;
use super::names::Names;
use super::notation::and;
use crate::project::{Account, Accounted, Collection};

pub const HEADING: &str = "Decompositions into";

pub struct Group {
    /// Its fragments begin with this.
    pub name: String,
    /// Of its certificates. None is in two groups.
    pub positions: Vec<usize>,
}

/// The families come first, in their order. Each has a group, which may be empty.
pub fn all(collection: &Collection, families: &[Accounted], names: &Names) -> Vec<Group> {
    let mut is_free = vec![true; collection.entries.len()];
    let by_digest: IndexMap<&str, usize> =
        collection.entries.iter().enumerate().map(|(position, entry)| (entry.digest.as_str(), position)).collect();
    let mut groups = Vec::new();
    for family in families {
        let mut positions = Vec::new();
        for (_, account) in &family.members {
            if let Account::Found(position) = account {
                positions.push(*position);
            }
        }
        let ingredients = family.induction.iter().flat_map(|proved| proved.designs.values());
        positions.extend(ingredients.filter_map(|digest| by_digest.get(digest.as_str())));
        positions.sort_unstable();
        positions.retain(|&position| std::mem::take(&mut is_free[position]));
        groups.push(Group { name: family.name.clone(), positions });
    }
    let mut by_blocks: IndexMap<String, Vec<usize>> = IndexMap::new();
    for (position, entry) in collection.entries.iter().enumerate().filter(|&(position, _)| is_free[position]) {
        by_blocks.entry(names.blocks(&entry.summary.claim)).or_default().push(position);
    }
    for (blocks, positions) in by_blocks {
        let mut name = name_of(&blocks);
        while groups.iter().any(|group| group.name == name) {
            name += "-more";
        }
        groups.push(Group { name, positions });
    }
    groups
}

/// `K_{4}-e` becomes `k4-e`.
fn name_of(formula: &str) -> String {
    let plain = formula.replace("\\mathrm", "").replace("\\allowbreak", "").replace(['_', '{', '}'], "").to_lowercase();
    let words: Vec<&str> = plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "blocks".to_owned() } else { words.join("-") }
}

impl Group {
    /// The formula of its blocks, if all its certificates have the same.
    pub fn blocks(&self, collection: &Collection, names: &Names) -> Option<String> {
        let mut each = self.positions.iter().map(|&position| names.blocks(&collection.entries[position].summary.claim));
        let first = each.next()?;
        each.all(|other| other == first).then_some(first)
    }

    pub fn heading(&self, collection: &Collection, names: &Names) -> String {
        match self.blocks(collection, names) {
            Some(blocks) => format!("{HEADING} ${blocks}$"),
            None => format!("{HEADING} several kinds of block"),
        }
    }

    /// As in "$K_{6}$, $K_{10}$ and $K_{5,5,5}$". Where the blocks differ, each graph is followed by its own.
    pub fn graphs(&self, collection: &Collection, names: &Names) -> String {
        let is_mixed = self.blocks(collection, names).is_none();
        let mut graphs = indexmap::IndexSet::new();
        for claim in self.positions.iter().map(|&position| &collection.entries[position].summary.claim) {
            let blocks = if is_mixed { format!(" into ${}$", names.blocks(claim)) } else { String::new() };
            graphs.insert(format!("${}${blocks}", claim_notation::graph(&claim.graph)));
        }
        and(&Vec::from_iter(graphs))
    }
}
