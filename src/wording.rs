//! Small jobs on words, mostly for messages.

/// Somebody's text, cut short and made safe for a terminal.
pub fn excerpt(text: &str) -> String {
    const LENGTH: usize = 70;
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut shown: String = characters.by_ref().take(LENGTH).collect();
    if characters.next().is_some() {
        shown.push_str("...");
    }
    shown
}

/// "1 cycle", "2 cycles".
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// The text of some HTML, with `gap` for each tag.
pub fn without_tags(html: &str, gap: &str) -> String {
    html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect::<Vec<_>>().join(gap)
}

/// Whether a word is in a list that has spaces between its words.
pub fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}
