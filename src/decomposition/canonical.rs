//! The canonical text.

use std::io::{self, Write};

use super::{Checked, Label};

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
