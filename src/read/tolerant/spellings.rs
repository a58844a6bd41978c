//! Ways in which one vertex may be spelt with several tokens, or several with one. None of them drops a label.

use std::collections::BTreeSet;

use super::expected::Expected;
use super::tokens::{Separation, Token, TokenKind};
use super::words::{Sort, Words};

/// Each innermost bracket with so many labels becomes one vertex. `None` if there is no such bracket.
pub fn with_tuples(tokens: &[Token], words: &mut Words, arity: usize) -> Option<Vec<Token>> {
    let mut spelled = Vec::<Token>::new();
    let mut opened_at = None;
    for &token in tokens {
        if token.kind == TokenKind::Open {
            opened_at = Some(spelled.len());
        }
        if token.kind == TokenKind::Close
            && let Some(mut at) = opened_at.take()
            && let Some(mut vertex) = tuple(&spelled[at + 1..], words, arity)
        {
            let stem =
                if spelled[at].gap == Separation::Nothing { spelled[..at].last().and_then(Token::word) } else { None };
            if let Some(stem) = stem.filter(|&stem| words[stem].sort != Sort::Number) {
                vertex = format!("{}_{vertex}", words[stem].text.trim_end_matches('_'));
                at -= 1;
            }
            spelled[at].kind = TokenKind::Word(words.id(&vertex));
            spelled.truncate(at + 1);
        } else {
            spelled.push(token);
        }
    }
    (spelled.len() < tokens.len()).then_some(spelled)
}

fn tuple(inside: &[Token], words: &Words, arity: usize) -> Option<String> {
    let mut members = Vec::new();
    for token in inside.iter().filter(|token| !token.ends_row()) {
        let word = &words[token.word()?];
        match (word.sort, &word.label) {
            _ if members.len() == arity => return None,
            // Its modulus depends on its place in the tuple.
            (Sort::Number, _) if word.text.starts_with('-') => members.push(word.text.to_string()),
            (Sort::Number | Sort::Infinity | Sort::Letter | Sort::Indexed, Some(label)) => {
                members.push(label.to_string())
            }
            _ => return None,
        }
    }
    (members.len() == arity).then(|| members.join("_"))
}

/// Labels that touch, as in `A_0B_0`, are set apart. `None` if none do.
pub fn with_touching_labels_apart(tokens: &[Token], words: &mut Words) -> Option<Vec<Token>> {
    let mut spelled = Vec::new();
    for &token in tokens {
        let Some(id) = token.word().filter(|&id| words[id].sort == Sort::Indexed) else {
            spelled.push(token);
            continue;
        };
        let text = words[id].text.clone();
        let mut gap = token.gap;
        for part in text.as_bytes().chunk_by(|a, b| !(a.is_ascii_digit() && b.is_ascii_alphabetic())) {
            spelled.push(Token { kind: TokenKind::Word(words.id(&String::from_utf8_lossy(part))), gap, ..token });
            gap = Separation::Space;
        }
    }
    (spelled.len() > tokens.len()).then_some(spelled)
}

/// Where blocks are pairs, the `v` of `0 v 1` is a link.
pub fn link_games(tokens: &mut [Token], words: &Words) {
    for at in 1..tokens.len().saturating_sub(1) {
        let is_player = |token: Token| match token.kind {
            // Among small letters, `v` is one more.
            TokenKind::Word(id) => words[id].sort != Sort::Letter || words[id].text.starts_with(char::is_uppercase),
            kind => kind == TokenKind::Open || kind == TokenKind::Close,
        };
        let is_versus = tokens[at].word().is_some_and(|id| matches!(&*words[id].text, "v" | "vs"));
        let is_spaced = tokens[at].gap == Separation::Space && tokens[at + 1].gap == Separation::Space;
        let is_between = tokens[at - 1].kind != TokenKind::Open && tokens[at + 1].kind != TokenKind::Close;
        if is_versus && is_spaced && is_between && is_player(tokens[at - 1]) && is_player(tokens[at + 1]) {
            tokens[at].kind = TokenKind::Link;
        }
    }
}

/// For `--as words`: each word becomes a bracket of its characters. Titles, names and row numbers stay.
pub fn with_characters_as_labels(tokens: &[Token], words: &mut Words, expected: &Expected) -> Vec<Token> {
    let rows = || tokens.split_inclusive(Token::ends_row);
    // As in `Day 1`: a name that begins several rows, before a number.
    let heading = |row: &[Token], words: &Words| match row {
        [name, number, ..] if words[number.word()?].value().is_some() => {
            name.word().filter(|&id| words[id].sort == Sort::Name)
        }
        _ => None,
    };
    let mut seen = BTreeSet::new();
    let headings: BTreeSet<_> = rows().filter_map(|row| heading(row, words)).filter(|&id| !seen.insert(id)).collect();
    let texts = |row: &[Token], words: &Words| -> Vec<Option<Box<str>>> {
        let is_marker = |at: usize| match row.get(at + 1).map(|next| next.kind) {
            _ if at < 2 && heading(row, words).is_some_and(|id| headings.contains(&id)) => true,
            Some(TokenKind::Stop) => at == 0 && row.len() > 3,
            next => next == Some(TokenKind::Name),
        };
        (0..row.len())
            .map(|at| match row[at].word() {
                Some(word) if !is_marker(at) => Some(words[word].text.clone()),
                _ => None,
            })
            .collect()
    };
    let mut lengths: Vec<usize> =
        rows().flat_map(|row| texts(row, words)).flatten().map(|text| length(&text)).collect();
    lengths.sort_unstable();
    let usual = lengths.get(lengths.len() / 2).copied();
    let fits = |text: &str| {
        if expected.arrangement.is_grid() { Some(length(text)) == usual } else { expected.fits(length(text)) }
    };
    let mut alphabet = BTreeSet::new();
    for row in rows().map(|row| texts(row, words)).filter(|row| row.iter().flatten().all(|text| fits(text))) {
        alphabet.extend(row.iter().flatten().flat_map(|text| text.chars()));
    }
    let mut spelled = Vec::new();
    for row in rows() {
        let texts = texts(row, words);
        let all = texts.iter().flatten().count();
        let fitting = texts.iter().flatten().filter(|text| fits(text)).count();
        let is_foreign = |text: &str| text.chars().filter(|c| c.is_alphabetic() && !alphabet.contains(c)).count() > 1;
        let is_title = 2 * fitting <= all && fitting < all && texts.iter().flatten().any(|text| is_foreign(text));
        for (&token, text) in row.iter().zip(texts) {
            match text {
                Some(text) if !is_title && length(&text) > 1 => {
                    spelled.push(Token { kind: TokenKind::Open, gap: Separation::Space, ..token });
                    for character in text.chars() {
                        let kind = TokenKind::Word(words.id(character.encode_utf8(&mut [0; 4])));
                        spelled.push(Token { kind, gap: Separation::Comma, ..token });
                    }
                    spelled.push(Token { kind: TokenKind::Close, ..token });
                }
                _ => spelled.push(token),
            }
        }
    }
    spelled
}

fn length(text: &str) -> usize {
    text.chars().count()
}
