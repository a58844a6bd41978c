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
    let plural = if count == "1" {
        ""
    } else if noun.ends_with("ss") {
        "es"
    } else {
        "s"
    };
    format!("{count} {noun}{plural}")
}

/// The first few of some things, and how many more there are.
pub fn listed(things: impl IntoIterator<Item = String>) -> String {
    let mut things = things.into_iter();
    let first = things.by_ref().take(8).collect::<Vec<_>>().join(", ");
    match things.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// "; did you mean `x`?", if one of the known words is near enough to a mistyped one.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let distance = |other: &str| strsim::osa_distance(&word.to_lowercase(), &other.to_lowercase());
    let near =
        known.into_iter().filter(|other| word.len().abs_diff(other.len()) < 4).map(|other| (distance(other), other));
    let (_, best) = near.min().filter(|&(distance, _)| distance <= (word.len() / 3).clamp(1, 3))?;
    Some(format!("; did you mean `{best}`?"))
}
