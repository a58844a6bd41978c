//! The different words of a text, each looked at once.

use rustc_hash::FxHashMap;

use crate::claim::Label;

pub type WordId = u32;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    /// `7`, `-2`, or a tuple such as `3_1`
    Number,
    Infinity,
    /// `x_3`, `A0`
    Indexed,
    Letter,
    /// `alice`, which is prose unless blocks have it
    Name,
    /// A word that can be no label, and has no digit, sign or dots.
    Prose,
    /// `1.5`, `2^3`, `...`, `\dots`
    Odd,
}

pub struct Word {
    pub text: Box<str>,
    pub sort: Sort,
    /// What labels of one family share: `a0` and `a17` have one style, and so have all single letters.
    pub style: u32,
    pub label: Option<Label>,
}

impl Word {
    /// Its value, if it is digits and nothing more.
    pub fn value(&self) -> Option<u64> {
        if self.text.starts_with(|c: char| c.is_ascii_digit()) { self.text.parse().ok() } else { None }
    }

    /// The number in it, if it has just one: 7 for `7` and for `B_7`.
    pub fn index(&self) -> Option<u64> {
        let mut numbers = self.label.as_ref()?.numbers();
        let first = numbers.next()?;
        (numbers.next().is_none() && !self.text.contains('-')).then_some(first)
    }
}

pub struct Words {
    all: Vec<Word>,
    ids: FxHashMap<Box<str>, WordId>,
    styles: FxHashMap<String, u32>,
    pub moduli: Vec<Option<u64>>,
}

impl std::ops::Index<WordId> for Words {
    type Output = Word;

    fn index(&self, id: WordId) -> &Word {
        &self.all[id as usize]
    }
}

impl Words {
    pub fn new(moduli: Vec<Option<u64>>) -> Self {
        Self { all: Vec::new(), ids: FxHashMap::default(), styles: FxHashMap::default(), moduli }
    }

    pub fn all(&self) -> &[Word] {
        &self.all
    }

    pub fn style_count(&self) -> usize {
        self.styles.len()
    }

    pub fn id(&mut self, text: &str) -> WordId {
        if let Some(&id) = self.ids.get(text) {
            return id;
        }
        let spelled = whole_number(text).unwrap_or_else(|| text.to_owned());
        let label = with_residues(&spelled, &self.moduli).and_then(|word| Label::parse(&word));
        let sort = sort_of(&spelled, label.as_ref());
        let style = match sort {
            Sort::Letter => "a".to_owned(),
            Sort::Name | Sort::Prose => format!("{spelled} "),
            _ => spelled.replace(|c: char| c.is_ascii_digit() || "-'".contains(c), "") + "0",
        };
        let next_style = self.styles.len() as u32;
        let style = *self.styles.entry(style).or_insert(next_style);
        self.all.push(Word { text: spelled.into(), sort, style, label });
        self.ids.insert(text.into(), self.all.len() as u32 - 1);
        self.all.len() as u32 - 1
    }

    /// The style that a word would have if each O in it were a 0, and each I or l a 1.
    pub fn style_when_mended(&self, word: &Word) -> Option<u32> {
        let (first, rest) = word.text.split_at_checked(1)?;
        let is_slip = |c: char| c.is_ascii_digit() || "OIl".contains(c);
        if rest.is_empty() || !rest.trim_start_matches('_').chars().all(is_slip) {
            return None;
        }
        self.styles.get(&format!("{first}{}0", if rest.starts_with('_') { "_" } else { "" })).copied()
    }
}

fn sort_of(text: &str, label: Option<&Label>) -> Sort {
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    match label {
        Some(label) if label.is_infinite() => Sort::Infinity,
        _ if has_digit && text.bytes().all(|byte| byte.is_ascii_digit() || b"_-'".contains(&byte)) => {
            let is_date = text.trim_start_matches('-').replace("_-", "_").contains('-');
            if is_date { Sort::Odd } else { Sort::Number }
        }
        Some(_) if has_digit || text.ends_with("_inf") || text.ends_with("_∞") => Sort::Indexed,
        Some(_) if text.trim_end_matches('\'').len() == 1 => Sort::Letter,
        Some(_) => Sort::Name,
        None if text.chars().count() > 1 && text.chars().all(|c| c.is_alphabetic() || "'!?_/\u{FFFD}".contains(c)) => {
            Sort::Prose
        }
        None => Sort::Odd,
    }
}

/// `3` for `3.0` or `3.000e+00`, as spreadsheets and NumPy write it.
fn whole_number(text: &str) -> Option<String> {
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
    let (whole, rest) = unsigned.split_once('.')?;
    let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
    let exponent: usize = exponent.parse().ok().filter(|&exponent| exponent < 19)?;
    if whole.is_empty() || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let fraction = format!("{fraction:0<exponent$}");
    let (moved, rest) = fraction.split_at(exponent);
    rest.bytes().all(|byte| byte == b'0').then(|| format!("{sign}{whole}{moved}"))
}

/// The word with each negative number made a residue. `None` if that number's place has no modulus.
fn with_residues(word: &str, moduli: &[Option<u64>]) -> Option<String> {
    let mut spelled = String::new();
    let mut place = 0;
    for run in word.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let run = str::from_utf8(run).ok()?;
        if !run.starts_with(|c: char| c.is_ascii_digit()) {
            spelled.push_str(run);
            continue;
        }
        if spelled == "-" || spelled.ends_with("_-") {
            let modulus = (*moduli.get(place)?)?;
            spelled.pop();
            spelled.push_str(&((modulus - run.parse::<u64>().ok()? % modulus) % modulus).to_string());
        } else {
            spelled.push_str(run);
        }
        place += 1;
    }
    Some(spelled)
}
