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

/// The text of some HTML, with `gap` for each tag.
pub fn without_tags(html: &str, gap: &str) -> String {
    html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect::<Vec<_>>().join(gap)
}

/// Whether a word is in a list that has spaces between its words.
pub fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}
