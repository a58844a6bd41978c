//! The canonical order of blocks, and the canonical text.

use std::io::{self, Write};

use rayon::prelude::*;

use super::{Blocks, Checked, Claim, Label};

/// Writes each block at its least, then sorts the blocks within each class, and the classes.
pub fn sort(claim: &Claim, mut blocks: Blocks) -> Blocks {
    blocks.rewrite_each(|block| {
        claim.shapes.form(block.len()).iter().for_each(|form| form.make_least(block, claim.graph.is_directed));
    });
    let mut sorted = Blocks::default();
    if claim.factors.is_none() {
        // Comparing one word for the first three vertices spares most visits to the blocks themselves.
        let prefix =
            |block: &[u32]| (0..3).fold(0, |word, at| word << 21 | block.get(at).map_or(0, |&v| u64::from(v) + 1));
        let mut keys: Vec<(u64, usize)> = blocks.iter().map(prefix).zip(0..).collect();
        keys.par_sort_unstable_by_key(|&(prefix, _)| prefix);
        for run in keys.chunk_by_mut(|a, b| a.0 == b.0) {
            run.sort_unstable_by_key(|&(_, position)| blocks.get(position));
        }
        keys.iter().for_each(|&(_, position)| sorted.push(blocks.get(position)));
        return sorted;
    }
    let mut classes: Vec<Vec<&[u32]>> = blocks.classes().map(|class| blocks.within(class).collect()).collect();
    classes.iter_mut().for_each(|class| class.sort_unstable());
    classes.sort_unstable();
    for class in classes {
        class.iter().for_each(|block| sorted.push(block));
        sorted.end_class();
    }
    sorted
}

/// The digits in a block's number: at least three.
pub fn number_width(blocks: usize) -> usize {
    blocks.to_string().len().max(3)
}

/// The header, a blank line, and a block to a line, with a blank line between classes.
pub fn write(checked: &Checked, is_numbered: bool, output: &mut dyn Write) -> io::Result<()> {
    let (blocks, width) = (checked.base(), number_width(checked.base().len()));
    let spelled: Vec<String> = checked.labels().iter().map(|label: &Label| format!("{label} ")).collect();
    let mut class_starts = blocks.classes().map(|class| class.start).skip(1).peekable();
    let mut text = format!("{}\n", checked.claim()).into_bytes();
    for (position, block) in blocks.iter().enumerate() {
        if class_starts.next_if_eq(&position).is_some() {
            text.push(b'\n');
        }
        if is_numbered {
            write!(text, "{:0width$} ", position + 1)?;
        }
        block.iter().for_each(|&vertex| text.extend_from_slice(spelled[vertex as usize].as_bytes()));
        text.pop();
        text.push(b'\n');
        if text.len() > 1 << 16 {
            output.write_all(&text)?;
            text.clear();
        }
    }
    output.write_all(&text)
}
