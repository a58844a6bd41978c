//! One spelling for a line of our LaTeX, and for the same line as a PDF shows it.

use crate::latex::syntax::command;

/// With no commands, braces or dollar signs. A subscript follows `_`, and the braces of a set are parentheses.
pub fn plain(line: &str) -> String {
    let mut plain = String::new();
    let mut rest = line;
    let mut index_depth = 0;
    while let Some(next) = rest.chars().next() {
        rest = &rest[next.len_utf8()..];
        match next {
            '\\' => match command(&mut rest) {
                "infty" => plain.push('∞'),
                "times" => plain.push('×'),
                "Theta" => plain.push('Θ'),
                "{" => plain.push('('),
                "}" => plain.push(')'),
                "symbol" => {
                    let (code, after) = rest.trim_start_matches('{').split_once('}').unwrap_or_default();
                    plain.extend(code.parse().ok().and_then(char::from_u32));
                    rest = after;
                }
                _ => {}
            },
            '{' if plain.ends_with('_') || index_depth > 0 => index_depth += 1,
            '}' if index_depth > 0 => index_depth -= 1,
            ',' if index_depth > 0 => plain.push('_'),
            '{' | '}' | '$' => {}
            '⦃' => plain.push('('),
            '⦄' => plain.push(')'),
            '∗' => plain.push('*'),
            'ˆ' => plain.push('^'),
            '′' | '’' => plain.push('\''),
            '–' => plain.push_str("--"),
            '~' => plain.push(' '),
            _ => plain.push(next),
        }
    }
    plain.replace("^'", "'")
}

/// What a reader would compare: the letters and digits, and the signs that keep two numbers apart or tell two graphs apart.
pub fn skeleton(line: &str) -> String {
    let plain = plain(&line.replace("7→", ""));
    let next = plain.chars().skip(1).chain([' ']);
    let is_kept = |&(c, next): &(char, char)| {
        c.is_ascii_alphanumeric() || "∞+*×,".contains(c) || "_^".contains(c) && next.is_ascii_digit()
    };
    plain.chars().zip(next).filter(is_kept).map(|(c, _)| c).collect()
}

/// Printed blocks such as `4C_{3},2C_{5}` as a claim spells them.
pub fn shapes(printed: &str) -> String {
    let term = |term: &str| match term.split_at(term.find(char::is_alphabetic).unwrap_or(0)) {
        ("", shape) => shape.to_owned(),
        (count, shape) => format!("{shape}^{count}"),
    };
    plain(printed).replace("cycles", "C").replace(' ', "").split(',').map(term).collect::<Vec<_>>().join(" ")
}

/// The cells of a row, which LaTeX parts by `&` and a PDF by a gap.
pub fn cells<'a>(line: &'a str, gaps: &[char]) -> Vec<&'a str> {
    let cells: Vec<&str> = if line.contains('&') { line.split('&').collect() } else { line.split(gaps).collect() };
    cells.into_iter().map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

/// Some lines as one, without spaces, and with one spelling for each sign. Indices and other commands stay.
pub fn squeezed(lines: &[&str]) -> String {
    const SIGNS: [(&str, &str); 15] = [
        ("\\Theta", "Θ"),
        ("\\allowbreak", ""),
        ("\\par", ""),
        ("\\ ", ""),
        ("\\infty", "∞"),
        ("\\times", "×"),
        ("\\ldots", "..."),
        ("…", "..."),
        ("−", "-"),
        ("\\mapsto", "->"),
        // The bar of this arrow is a glyph of its own, which has no Unicode.
        ("\u{FFFD}→", "->"),
        ("7→", "->"),
        ("↦", "->"),
        ("\\to ", ">"),
        ("→", ">"),
    ];
    let mut text = String::new();
    for line in lines {
        let line = line.trim_end();
        text += line.strip_suffix('-').filter(|rest| rest.ends_with(char::is_lowercase)).unwrap_or(line);
        text.push(' ');
    }
    let text = SIGNS.iter().fold(text, |text, (from, to)| text.replace(from, to));
    // A command keeps its end, which a space or a dollar sign may have marked.
    let mut squeezed = String::new();
    let mut is_command = false;
    for next in text.chars() {
        if !(next.is_whitespace() || "$~".contains(next)) {
            squeezed.push(next);
        } else if is_command {
            squeezed += "{}";
        }
        is_command = next == '\\' || is_command && next.is_ascii_alphabetic();
    }
    squeezed
}
