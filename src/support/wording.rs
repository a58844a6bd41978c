//! Words for messages.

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
