//! The labels of ordered lists: `3.`, `(a)`, `iv)` and their like.

const ROMAN: [(&str, u64); 9] =
    [("c", 100), ("xc", 90), ("l", 50), ("xl", 40), ("x", 10), ("ix", 9), ("v", 5), ("iv", 4), ("i", 1)];

#[derive(Clone, Copy, PartialEq)]
pub struct Numbering {
    pub first: u64,
    /// As HTML's `type`: `1`, `a`, `A`, `i` or `I`.
    pub style: char,
    pub before: &'static str,
    pub after: &'static str,
}

impl Numbering {
    pub fn decimal(first: u64) -> Self {
        Self { first, style: '1', before: "", after: "." }
    }

    /// A letter that is also a Roman numeral is read in the style of the item before it.
    pub fn of(label: &str, previous: Option<Self>) -> Option<Self> {
        let (before, rest) = label.strip_prefix('(').map_or(("", label), |rest| ("(", rest));
        let (after, name) = [")", "."].into_iter().find_map(|after| Some((after, rest.strip_suffix(after)?)))?;
        let is_upper = name.bytes().all(|byte| byte.is_ascii_uppercase());
        let lower = if is_upper { name.to_lowercase() } else { name.to_owned() };
        let letter = match lower.as_bytes() {
            &[letter @ b'a'..=b'z'] => Some((u64::from(letter - b'a') + 1, 'a')),
            _ => None,
        };
        let roman = roman(&lower).map(|value| (value, 'i'));
        let prefers_roman = match previous.map(|previous| previous.style.to_ascii_lowercase()) {
            Some('i') => lower != "c",
            Some('a') => false,
            _ => lower == "i",
        };
        let number = if name == "#" {
            Some(1)
        } else if name.starts_with('+') {
            None
        } else {
            name.parse::<u32>().ok()
        };
        let (first, style) = number.map(|number| (number.into(), '1')).or(if prefers_roman {
            roman.or(letter)
        } else {
            letter.or(roman)
        })?;
        let style = if is_upper { style.to_ascii_uppercase() } else { style };
        (before.is_empty() || after == ")").then_some(Self { first, style, before, after })
    }

    pub fn is_like(self, other: Self) -> bool {
        Self { first: other.first, ..self } == other
    }
}

/// Up to 99, so that words such as "mix" and "did" are no numerals.
fn roman(text: &str) -> Option<u64> {
    let spell = |mut value: u64| {
        let mut spelt = String::new();
        for (numeral, worth) in ROMAN {
            spelt += &numeral.repeat((value / worth) as usize);
            value %= worth;
        }
        spelt
    };
    text.bytes().all(|byte| b"ivxlc".contains(&byte)).then(|| (1..100).find(|&value| spell(value) == text)).flatten()
}
