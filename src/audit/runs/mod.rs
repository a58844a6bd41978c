//! Finds where a paper has blocks, and not what it claims of them.
//!
//! A *run* is a stretch of labels that could be blocks. `brackets` and `bare` find the blocks, and `joining` groups them.

mod bare;
mod blocks;
mod brackets;
mod joining;

use std::ops::Range;

pub use brackets::MAX_ARITY;

use super::paper::{Gap, Medium, Paper};
use crate::latex::Place;
use crate::support::error::Result;
use blocks::{Found, Weight};

#[derive(Clone)]
pub struct Block {
    /// In plain notation.
    pub text: String,
    pub place: Place,
    /// What stands between it and the block before. The first of a run begins a paragraph.
    pub gap: Gap,
    pub begins_run: bool,
    /// The number with which its row begins, if it is the first of that row.
    pub lead: Option<u64>,
    /// The same for all the blocks in one outer bracket.
    pub parent: Option<usize>,
    /// Whether it has nothing but labels.
    pub is_legible: bool,
}

impl Block {
    pub fn labels(&self) -> Vec<&str> {
        labels(&self.text)
    }

    pub fn is_bracketed(&self) -> bool {
        self.text.starts_with(['(', '[', '{', '<'])
    }
}

/// The labels of a block in plain notation, without their signs.
pub fn labels(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric() && !"_'^∞".contains(c)).filter(|label| !label.is_empty()).collect()
}

/// The blocks of a paper, before they are grouped.
pub struct Candidates {
    found: Vec<Found>,
    /// For each token, whether it is in a block or in a list of values.
    pub is_listed: Vec<bool>,
}

/// The blocks of all the runs, a run after another.
pub struct Runs {
    pub blocks: Vec<Block>,
    /// The tokens of each run, from its first block to its last.
    pub spans: Vec<Range<usize>>,
    /// For each token, whether it is in a block of a run.
    pub is_in_block: Vec<bool>,
}

impl Candidates {
    pub fn find(paper: &Paper) -> Self {
        let (mut found, values) = brackets::find(paper);
        let mut is_listed = vec![false; paper.tokens.len()];
        let lists = found.iter().filter(|block| block.weight != Weight::Phrase);
        for tokens in values.into_iter().chain(lists.map(|block| block.tokens.clone())) {
            is_listed[tokens].fill(true);
        }
        for block in bare::find(paper, &is_listed) {
            is_listed[block.tokens.clone()].fill(block.weight == Weight::Sure);
            found.push(block);
        }
        found.sort_by_key(|block| block.tokens.start);
        // Letters in a row may stand within a phrase.
        found.dedup_by(|next, block| next.tokens.start < block.tokens.end);
        joining::confirm_letters(paper, &mut found);
        Self { found, is_listed }
    }

    /// A block is left out only if every one of its labels has been checked.
    pub fn into_runs(mut self, paper: &Paper, is_checked: &[bool]) -> Runs {
        self.found
            .retain(|block| block.labels(paper).next().is_none() || !block.labels(paper).all(|at| is_checked[at]));
        let mut runs = Runs { blocks: Vec::new(), spans: Vec::new(), is_in_block: vec![false; paper.tokens.len()] };
        for run in joining::groups(paper, self.found) {
            runs.spans.push(run[0].tokens.start..run[run.len() - 1].tokens.end);
            let mut last_end = None;
            for block in run {
                let start = block.tokens.start;
                runs.is_in_block[block.tokens.clone()].fill(true);
                runs.blocks.push(Block {
                    text: block.spell(paper),
                    place: paper.tokens[start].place,
                    gap: last_end.map_or(Gap::ROW | Gap::PARAGRAPH | Gap::NAME, |end| joining::gap(paper, end..start)),
                    begins_run: last_end.is_none(),
                    lead: joining::lead(paper, start, last_end.unwrap_or(0)),
                    parent: block.parent,
                    is_legible: block.is_legible(paper),
                });
                last_end = Some(block.tokens.end);
            }
        }
        runs
    }
}

/// The blocks of a text of which nothing has been checked.
pub fn in_text(text: &str, medium: Medium) -> Result<Vec<Block>> {
    let paper = Paper::new(text, medium)?;
    Ok(Candidates::find(&paper).into_runs(&paper, &vec![false; paper.tokens.len()]).blocks)
}
