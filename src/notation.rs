//! Bits of notation that several readers of plain text share.

/// The runs of ASCII digits in a text.
pub fn digit_runs(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty())
}

/// Whether a text begins with a `#` comment, and not with what a spreadsheet puts in a broken cell.
pub fn begins_hash_comment(text: &str) -> bool {
    const CELL_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    text.starts_with('#') && !CELL_ERRORS.iter().any(|error| text.starts_with(error))
}
