//! Searches that cost, all together, no more than a few passes over the text.

use std::collections::HashMap;

pub struct Finder<'s> {
    text: &'s str,
    line_starts: Vec<usize>,
    blank_lines: Vec<usize>,
    /// For each opening bracket, brace or parenthesis, the one that closes it within the paragraph.
    partners: HashMap<usize, usize>,
    /// For each needle, where the last search began and what it found.
    found: HashMap<String, (usize, usize)>,
}

impl<'s> Finder<'s> {
    pub fn new(text: &'s str) -> Self {
        let mut line_starts = vec![0];
        let mut blank_lines = Vec::new();
        let mut partners = HashMap::new();
        let mut open: [Vec<usize>; 3] = Default::default();
        for line in text.split_inclusive('\n') {
            let start = line_starts[line_starts.len() - 1];
            line_starts.push(start + line.len());
            if line.trim_matches([' ', '\t', '>', '\n']).is_empty() {
                blank_lines.push(start);
                open = Default::default();
            }
            // The brackets of a formula, as in $[0,1)$, need not balance.
            let has_formulas = line.replace("\\$", "").matches('$').count() % 2 == 0;
            let mut is_escaped = false;
            let mut in_formula = false;
            for (at, byte) in (start..).zip(line.bytes()) {
                in_formula ^= byte == b'$' && !is_escaped && has_formulas;
                let kind = |signs: &[u8]| {
                    if is_escaped || in_formula { None } else { signs.iter().position(|&sign| sign == byte) }
                };
                if let Some(kind) = kind(b"[{(") {
                    open[kind].push(at);
                }
                partners.extend(kind(b"]})").and_then(|kind| open[kind].pop()).map(|opener| (opener, at)));
                is_escaped = byte == b'\\' && !is_escaped;
            }
        }
        Self { text, line_starts, blank_lines, partners, found: HashMap::new() }
    }

    /// The place of the next `needle`, or the end of the text.
    pub fn next(&mut self, needle: &str, from: usize) -> usize {
        if let Some(&(_, found)) = self.found.get(needle).filter(|(began, found)| (*began..=*found).contains(&from)) {
            return found;
        }
        let found = self.text[from..].find(needle).map_or(self.text.len(), |offset| from + offset);
        self.found.insert(needle.to_owned(), (from, found));
        found
    }

    pub fn partner(&self, opener: usize) -> Option<usize> {
        self.partners.get(&opener).copied()
    }

    pub fn line_start(&self, row: usize) -> usize {
        self.line_starts[row]
    }

    pub fn paragraph_end(&self, at: usize) -> usize {
        self.blank_lines.get(self.blank_lines.partition_point(|&start| start <= at)).copied().unwrap_or(self.text.len())
    }
}
