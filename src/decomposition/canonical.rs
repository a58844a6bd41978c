//! The canonical text.

use std::io::{self, Write};
use std::ops::Range;

use crate::check::Checked;
use crate::claim::{Label, Mark};
use crate::support::parallel;

/// The digits in a block's number: at least three.
pub fn number_width(blocks: usize) -> usize {
    blocks.to_string().len().max(3)
}

/// The header, a blank line, and a block to a line, with a blank line between classes.
pub fn write(checked: &Checked, is_numbered: bool, output: &mut dyn Write) -> io::Result<()> {
    let blocks = checked.base();
    let width = number_width(checked.base().len());
    let spelled: Vec<String> = checked.labels().iter().map(|label: &Label| format!("{label} ")).collect();
    let class_starts: Vec<usize> = blocks.classes().map(|class| class.start).skip(1).collect();
    let lines = |batch: &Range<usize>| {
        let mut text = Vec::new();
        for position in batch.clone() {
            if class_starts.binary_search(&position).is_ok() {
                text.push(b'\n');
            }
            if is_numbered {
                write!(text, "{:0width$} ", position + 1)?;
            }
            let block = blocks.get(position);
            if block.mark != Mark::NONE {
                text.extend(checked.claim().shapes.spell_mark(block.len(), block.mark).bytes());
            }
            for &vertex in block {
                text.extend_from_slice(spelled[vertex as usize].as_bytes());
            }
            text.pop();
            text.push(b'\n');
        }
        io::Result::Ok(text)
    };
    writeln!(output, "{}", checked.claim().header())?;
    // A few batches at a time, so that the whole text is never in memory.
    for batches in blocks.batches().chunks(2 * rayon::current_num_threads()) {
        for text in parallel::map(batches, lines) {
            output.write_all(&text?)?;
        }
    }
    Ok(())
}
