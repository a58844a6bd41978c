//! The one reader of every notation. It accounts for each piece of a text.
//!
//! 1. `markup` and `tokens` make words, brackets and separators, and `pieces` groups them.
//! 2. A piece that looks like a block is one. `titles` and `numbering` name the few rules by which another may go.
//! 3. `account` sets those aside with a note, and stops at any piece that no rule takes.
//! 4. `rows` and `grids` make the blocks.
//!
//! What is set aside is settled before any block is checked. The checker only chooses among readings that keep every
//! label: whether `(3,1)` is a vertex or an edge, and where the classes end.

mod account;
mod expected;
mod grids;
mod html;
mod markup;
mod numbering;
mod pieces;
mod rows;
mod spellings;
mod text;
mod titles;
mod tokens;
mod words;

pub use account::{Account, passed_over};
pub use expected::{Arrangement, Expected};
pub use markup::{is_font_or_space, plain};
pub use words::{Sort, Words};

use crate::decomposition::Listing;
use crate::support::encoding::{NOT_UTF_8, UNDECODED};
use crate::support::error::{Error, ErrorKind, Problem, Result, capped};
use crate::support::notation::digit_runs;
use pieces::{Piece, PieceRole};
use rows::Rows;
use text::Text;
use tokens::Token;

/// The largest text in which other arrangements are looked for, once it has been refused.
const MAX_ADVISED: usize = 1 << 20;
const ARRANGEMENTS: [(&str, &str); 6] = [
    ("incidence", "an incidence matrix"),
    ("incidence,columns", "an incidence matrix with a row for each block"),
    ("latin", "a Latin square"),
    ("words", "blocks whose vertices are run together, one character each"),
    ("columns", "a table that is read down its columns"),
    ("words,columns", "a table of single characters that is read down its columns"),
];

pub struct Refusal {
    pub error: Error,
    /// How far the likeliest reading is from the outline of the claim. `None` if the text has no block at all.
    misfit: Option<Misfit>,
    /// Whether the blocks were read, and it was the judge who refused them.
    pub is_judged: bool,
}

/// The shares of odd blocks and of odd classes, in thousandths.
type Misfit = (usize, usize);
const NO_FIT: Misfit = (1000, 1000);

impl Refusal {
    fn unread(error: Error, misfit: Option<Misfit>) -> Self {
        Self { error, misfit, is_judged: false }
    }

    /// Advice on another layout comes first, since with it the blocks hold. Of two readings that fit equally well, the
    /// likelier is one that the checker could decide.
    pub fn is_likelier_than(&self, other: &Self) -> bool {
        let rank = |own: &Self| {
            let is_undecided = own.error.kind() == ErrorKind::Failed;
            (own.is_judged || !is_undecided, own.misfit.unwrap_or(NO_FIT), is_undecided)
        };
        rank(self) < rank(other)
    }

    pub fn found_no_blocks(&self) -> bool {
        self.misfit.is_none()
    }
}

/// What `judge` makes of the first reading that it accepts. Otherwise the errors of the likeliest.
pub fn decide<T>(
    text: &str,
    first_line: u32,
    expected: &Expected,
    judge: &dyn Fn(Listing) -> Result<T>,
) -> Result<(T, Account), Refusal> {
    let plain = markup::plain(text);
    let mut refusal = match decide_plain(&plain.text, first_line, expected, judge) {
        Ok((value, account)) => {
            return Ok((value, Account { comment: plain.comment.map(|line| line + first_line - 1), ..account }));
        }
        Err(refusal) => refusal,
    };
    // What such bytes stood for is not known, so nothing is said of the blocks.
    let is_spoilt = |line: &str| line.contains(UNDECODED) && line.contains(|c: char| c.is_ascii_digit());
    if let Some(position) = plain.text.lines().position(is_spoilt) {
        return Err(Refusal::unread(Problem::at(first_line as usize + position, NOT_UTF_8).into(), Some(NO_FIT)));
    }
    if expected.claim.is_none() || expected.arrangement != Arrangement::default() || text.len() > MAX_ADVISED {
        return Err(refusal);
    }
    let mut advice = None;
    for (flag, looks) in ARRANGEMENTS {
        let other = Expected { arrangement: Arrangement::parse(flag).unwrap_or_default(), ..expected.clone() };
        let message = format!("this looks like {looks}; if it is, add --as {flag}");
        match decide_plain(&plain.text, first_line, &other, judge) {
            // It has not been read, which is not to say that it is wrong.
            Ok(_) => return Err(Refusal::unread(Error::failed(message), Some(NO_FIT))),
            Err(other) if other.misfit == Some((0, 0)) && refusal.misfit != other.misfit => {
                advice = advice.or(Some(message))
            }
            Err(_) => {}
        }
    }
    refusal.error.problems.extend(advice.map(Problem::new));
    Err(refusal)
}

fn decide_plain<T>(
    plain: &str,
    first_line: u32,
    expected: &Expected,
    judge: &dyn Fn(Listing) -> Result<T>,
) -> Result<(T, Account), Refusal> {
    let mut words = Words::new(expected.moduli.clone());
    let parsed = tokens::parse(plain, first_line, &mut words);
    let mut tokens = parsed.map_err(|problem| Refusal::unread(problem.into(), Some(NO_FIT)))?;
    if expected.has_only_pairs() {
        spellings::link_games(&mut tokens, &words);
    }
    let is_bits =
        |word: &words::Word| word.text.len() > 2 && word.text.bytes().all(|byte| byte == b'0' || byte == b'1');
    if expected.arrangement.words || expected.arrangement.incidence && words.all().iter().any(is_bits) {
        tokens = spellings::with_characters_as_labels(&tokens, &mut words, expected);
    }
    let mut most_aside = usize::MAX;
    let mut likeliest = match decide_spelling(&tokens, &words, expected, &mut most_aside, judge) {
        Ok(accepted) => return Ok(accepted),
        Err(refusal) => refusal,
    };
    for arity in [Some(2), Some(3), Some(4), None] {
        let respelled = match arity {
            Some(arity) => spellings::with_tuples(&tokens, &mut words, arity),
            None => spellings::with_touching_labels_apart(&tokens, &mut words),
        };
        match respelled.map(|tokens| decide_spelling(&tokens, &words, expected, &mut most_aside.clone(), judge)) {
            Some(Ok(accepted)) => return Ok(accepted),
            Some(Err(other)) if other.found_no_blocks() => {}
            Some(Err(other)) if likeliest.found_no_blocks() || other.is_likelier_than(&likeliest) => likeliest = other,
            _ => {}
        }
    }
    Err(likeliest)
}

/// No spelling may set more aside than the plainest does, which lowers `most_aside` to its own.
fn decide_spelling<T>(
    tokens: &[Token],
    words: &Words,
    expected: &Expected,
    most_aside: &mut usize,
    judge: &dyn Fn(Listing) -> Result<T>,
) -> Result<(T, Account), Refusal> {
    let (text, mut pieces) = find_blocks(tokens, words, expected);
    titles::demote_parameters(&text, &mut pieces);
    titles::demote_column_names(&text, &mut pieces);
    let columns = numbering::take_first_columns(&text, &mut pieces);
    numbering::mark_names(&text, &mut pieces);
    numbering::mark_headings(&text, &mut pieces);
    let aside = pieces.iter().filter(|piece| piece.role != PieceRole::Block).flat_map(|piece| piece.ids(&text));
    let aside = aside.map(|id| digit_runs(&words[id].text).count().max(words[id].text.split('_').count())).sum();
    if aside > *most_aside {
        return Err(Refusal::unread(Error::invalid("no blocks were found"), None));
    }
    *most_aside = aside;
    let (mut account, mut problems) = account::settle(&text, &pieces);
    for block in pieces.iter().filter(|piece| columns > 0 && piece.role == PieceRole::Block) {
        let taken = block.before(&text).iter().rposition(|token| token.word().is_some()).unwrap_or(0);
        account.add_marker(block.line, || text.spell(&tokens[taken..=taken]));
        account.row_number.get_or_insert(block.line);
    }
    let mut rows = Rows::of(&text, &pieces, &mut account, &mut problems);
    drop(pieces);
    let refuse = |mut error: Error, misfit| {
        error.problems.extend(account.notes());
        Refusal::unread(error, misfit)
    };
    if rows.rows.is_empty() {
        return Err(refuse(Error::invalid("no blocks were found"), None));
    }
    if expected.arrangement.is_grid() && problems.is_empty() {
        rows = grids::blocks(rows, expected).map_err(|error| refuse(error, Some(NO_FIT)))?;
    }
    problems.sort_by_key(|problem| problem.line);
    let mut likeliest: Option<(Misfit, Error)> = None;
    for listing in rows.listings(expected.has_classes()) {
        let misfit = misfit(&listing, expected, problems.len());
        let result = if problems.is_empty() { judge(listing) } else { Err(capped(problems.clone()).into()) };
        match result {
            Ok(value) => return Ok((value, account)),
            Err(error) if likeliest.as_ref().is_none_or(|(least, _)| misfit < *least) => {
                likeliest = Some((misfit, error))
            }
            Err(_) => {}
        }
    }
    let (misfit, error) = likeliest.expect("there is always one listing");
    Err(Refusal { is_judged: problems.is_empty(), ..refuse(error, Some(misfit)) })
}

/// Words such as `alice` are labels if nothing else is, or if a block has them.
fn find_blocks<'a>(tokens: &'a [Token], words: &'a Words, expected: &'a Expected) -> (Text<'a>, Vec<Piece>) {
    let mut text = Text::new(tokens, words, expected, false);
    let mut pieces = pieces::cut(&text);
    let takes_names = pieces.iter().all(|piece| piece.role != PieceRole::Block);
    if takes_names {
        text = Text::new(tokens, words, expected, true);
        pieces = pieces::cut(&text);
    }
    let mut has_more = false;
    for (number, block) in pieces.iter().filter(|piece| piece.role == PieceRole::Block).enumerate() {
        // A first row may have the names of the columns.
        if number == 0 && !block.is_bracketed && !takes_names {
            continue;
        }
        for id in block.tokens(&text).iter().filter_map(Token::word) {
            if matches!(words[id].sort, Sort::Name | Sort::Letter) && !text.looks_like_label[id as usize] {
                text.looks_like_label[id as usize] = true;
                has_more = true;
            }
        }
    }
    if has_more {
        pieces = pieces::cut(&text);
    }
    (text, pieces)
}

fn misfit(listing: &Listing, expected: &Expected, strays: usize) -> Misfit {
    let blocks = &listing.blocks;
    let mut odd_blocks = strays;
    let mut sorted = Vec::new();
    for block in blocks.iter() {
        block.vertices.clone_into(&mut sorted);
        sorted.sort_unstable();
        // Pairs are seldom meant as cycles of length 2.
        let has_size = expected.shapes.has_size(block.len()) && (block.len() > 2 || expected.names_size(2));
        odd_blocks += usize::from(!has_size || sorted.windows(2).any(|pair| pair[0] == pair[1]));
    }
    let mut odd_classes = 0;
    for class in blocks.classes() {
        let mut vertices: Vec<u32> = blocks.within(class).flatten().copied().collect();
        let count = vertices.len() as u64;
        vertices.sort_unstable();
        vertices.dedup();
        let is_claimed = expected.claim.as_ref().is_some_and(|claim| claim.allows_class_of(count));
        odd_classes += usize::from(!is_claimed) + usize::from(vertices.len() as u64 != count);
    }
    let share = |part: usize, whole: usize| (1000 * part).div_ceil(whole.max(1));
    (share(odd_blocks, blocks.len()), share(odd_classes, 2 * blocks.classes().len()))
}
