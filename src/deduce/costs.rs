//! The symbolic order: a hand-made cost for every choice, least first.
//!
//! The symbolic strategy follows it. In the guided strategy it decides only what is left out when a bound is reached,
//! and it reaches the network as facts. Strain is also decided here, and opens the later tiers.

use super::cursor::Cursor;
use super::piece::{Content, Stretch, Subprogram};
use super::views::anchor::{Base, Form};
use super::views::tokens::Matched;
use crate::features::facts::TextKind;
use crate::features::walk::Walk;
use crate::lang::{Class, Side, Token};
use crate::text::shape::cuts;

const PIECE: u32 = 10;
const CONSTANT: u32 = 8;
/// For each letter or digit of a constant.
const SPELLED_CHARACTER: u32 = 9;
const ENDS_INSIDE_A_WORD: u32 = 4;
const CUT_AT_START: u32 = 10;
const CUT_AT_END: u32 = 3;
const RECASED: u32 = 2;
const DERIVED_SOURCE: u32 = 4;
const EMPTY_ON_SOME_ROW: u32 = 8;
/// For each rule of a subprogram.
const RULE: u32 = 2;
const MEMORISED_WORD: u32 = 16;

/// A further branch.
pub const BRANCH: u32 = 25;
/// A branch whose pieces are not known yet.
pub const UNKNOWN_BRANCH: u32 = 3 * BRANCH;
/// Taken off a right end that closes the match which its left end opened.
pub const ONE_MATCH_DISCOUNT: u32 = 6;
/// For each row without output on which an inner program is undefined.
pub const UNDEFINED_ROW: u32 = 6;

/// The costs of tests.
pub mod test {
    pub const BLANK: u32 = 0;
    /// Whether a text holds a literal.
    pub const LITERAL: u32 = 2;
    /// Whether it holds a class.
    pub const CLASS: u32 = 3;
    /// More for a match at an edge.
    pub const AT_AN_EDGE: u32 = 1;
    /// More for an exact count, besides the count itself.
    pub const EXACT_COUNT: u32 = 3;
    pub const SIGN: u32 = 4;
    pub const TWO_CELLS: u32 = 5;
    /// Besides the threshold's significant digits.
    pub const THRESHOLD: u32 = 7;
    pub const LENGTH: u32 = 9;
    pub const REMAINDER: u32 = 10;
    // What one example's cell begins with, or is.
    pub const FIRST_CHARACTER: u32 = 10;
    pub const FIRST_WORD: u32 = 11;
    pub const WHOLE_CELL: u32 = 12;
    /// More for ignoring case.
    pub const IN_ANY_CASE: u32 = 1;
    /// More for looking at a part of a cell.
    pub const PART: u32 = 4;
    /// More for joining two tests, besides their own costs.
    pub const JOINED: u32 = 2;
}

/// A piece's cost, and whether it is strained.
pub struct Price {
    pub cost: u32,
    pub strained: bool,
}

/// `next` is where the piece leaves the outputs.
pub fn of_piece(cursor: &Cursor, content: &Content, next: &[u32]) -> Price {
    match content {
        Content::Optional => Price { cost: PIECE, strained: false },
        Content::Constant(length) => of_constant(cursor, &cursor.ahead()[..*length], next),
        Content::Stretch(stretch) => of_stretch(cursor, stretch),
        Content::Subprograms(_, subprograms) => {
            Price { cost: of_walk(&subprograms[0].walk), strained: subprograms[0].strained }
        }
    }
}

/// The cost of a piece that is chosen whole.
pub fn of_walk(walk: &Walk) -> u32 {
    PIECE + RULE * walk.rules.len() as u32 + MEMORISED_WORD * walk.memorised as u32
}

/// Orders the subprograms of one piece.
pub fn of_subprogram(subprogram: &Subprogram) -> usize {
    subprogram.walk.rules.len() + 2 * subprogram.walk.memorised
}

fn of_constant(cursor: &Cursor, text: &str, next: &[u32]) -> Price {
    let spelled = text.chars().filter(|c| c.is_alphanumeric()).count() as u32;
    let splits = cursor.cuts_output(next);
    Price {
        cost: CONSTANT + SPELLED_CHARACTER * spelled + ENDS_INSIDE_A_WORD * u32::from(splits),
        strained: spelled > 0 && (splits || cursor.inside_word()),
    }
}

fn of_stretch(cursor: &Cursor, stretch: &Stretch) -> Price {
    let Stretch { source, spans, recased } = stretch;
    let is_cut = |side: Side| cursor.active.any(|row| cuts(source.keys(row), spans[row].at(side) as usize));
    let patchy = cursor.active.any(|row| spans[row].len() == 0 && !cursor.rest(row).is_empty());
    let surcharges = [
        (is_cut(Side::Left), CUT_AT_START),
        (is_cut(Side::Right), CUT_AT_END),
        (*recased, RECASED),
        (source.kind != TextKind::Cell, DERIVED_SOURCE),
        (patchy, EMPTY_ON_SOME_ROW),
    ];
    // An initial is as natural as a word, and bare or padded digits have no words to cut.
    let initial = cursor.active.all(|row| spans[row].len() == 1);
    let has_words = !matches!(source.kind, TextKind::Digits | TextKind::Padded);
    Price {
        cost: PIECE + surcharges.iter().filter(|(applies, _)| *applies).map(|(_, cost)| cost).sum::<u32>(),
        strained: patchy || has_words && (is_cut(Side::Left) || is_cut(Side::Right) && !initial),
    }
}

/// The edges of the text, then the nearest matches of the most general tokens, then constant offsets, then everything
/// with more parts.
pub fn of_position(form: &Form, tokens: &[Matched]) -> u32 {
    let base = match form.base {
        Base::Constant(0 | -1) => 0,
        Base::Length(1) => 3,
        Base::Match { token, k, .. } => 2 + of_token(&tokens[token].token) + of_ordinal(k),
        Base::Next { token, .. } => 6 + of_token(&tokens[token].token),
        Base::Length(_) => 14,
        Base::Between { k, .. } => 14 + of_ordinal(k),
        Base::Constant(k) => 15 + u32::from(k < 0),
    };
    base + 12 * u32::from(form.shift != 0) + 4 * u32::from(form.or_edge) + 4 * u32::from(form.trimmed)
}

fn of_token(token: &Token) -> u32 {
    match token {
        Token::Any(Class::Digits | Class::Alphabets | Class::Alphanumeric | Class::NonSpaces | Class::Spaces) => 1,
        Token::Literal(text) if text.keys().len() == 1 => 1,
        Token::Any(Class::Word | Class::Number) | Token::Literal(_) | Token::Field(_) => 2,
        _ => 3,
    }
}

fn of_ordinal(k: i32) -> u32 {
    2 * k.unsigned_abs() + u32::from(k < 0)
}
