//! Where a position lies in a text.

use std::ops::Range;

use super::ast::Position;
use super::matching::nth;
use super::token::Token;
use crate::text::keys::{SPACE, Text, run_end, run_start};
use crate::values::forms::Side;

/// The stretch between two positions, unless one is undefined or they cross.
#[inline(always)]
pub fn span(text: &Text, left: &Position, right: &Position) -> Option<Range<usize>> {
    if let (Position::Start(token, k), Position::End(same, also)) = (left, right)
        && k == also
        && token == same
    {
        return token.nth(text, *k);
    }
    let start = left.locate(text, None)?;
    let end = right.locate(text, Some(start))?;
    (start <= end).then_some(start..end)
}

impl Position {
    /// `left` is the left end, if this is a right end.
    #[inline(always)]
    pub fn locate(&self, text: &Text, left: Option<usize>) -> Option<usize> {
        match self {
            Self::ConstPos(k) => constant_place(*k, text.len()),
            Self::Length(length) => left?.checked_add(*length as usize).filter(|&at| at <= text.len()),
            Self::Start(token, k) => token.nth(text, *k).map(|found| found.start),
            Self::End(token, k) => token.nth(text, *k).map(|found| found.end),
            _ => self.locate_compound(text, left),
        }
    }

    fn locate_compound(&self, text: &Text, left: Option<usize>) -> Option<usize> {
        let within = |at: i64| usize::try_from(at).ok().filter(|&at| at <= text.len());
        match self {
            Self::ConstPos(_) | Self::Length(_) | Self::Start(..) | Self::End(..) => self.locate(text, left),
            Self::Between(before, after, k) => nth(|| meetings(text, before, after), *k),
            Self::NextStart(token) => next_match(text, token, Side::Left, left?).map(|found| found.start),
            Self::NextEnd(token) => next_match(text, token, Side::Right, left?).map(|found| found.end),
            Self::Shift(inner, by) => within(inner.locate(text, left)? as i64 + i64::from(*by)),
            Self::OrEdge(inner) => inner.locate(text, left).or(Some(left.map_or(0, |_| text.len()))),
            Self::Trimmed(inner) => inner.locate(text, left).map(|at| trimmed(text.keys, at, left.is_some())),
        }
    }
}

/// Where `ConstPos(k)` falls in a text of this length.
#[inline]
pub fn constant_place(k: i32, length: usize) -> Option<usize> {
    let distance = k.unsigned_abs() as usize;
    if k < 0 { (length + 1).checked_sub(distance) } else { (distance <= length).then_some(distance) }
}

/// Whether this side of a match lies after the left end `left`. An empty match at `left` ends after it.
#[inline]
pub fn is_next(found: &Range<usize>, side: Side, left: usize) -> bool {
    match side {
        Side::Left => found.start > left,
        Side::Right => found.end > left || found.start == left,
    }
}

#[inline]
pub fn trimmed(keys: &[u8], at: usize, right_end: bool) -> usize {
    if right_end { run_start(keys, at, SPACE) } else { run_end(keys, at, SPACE) }
}

fn next_match(text: &Text, token: &Token, side: Side, left: usize) -> Option<Range<usize>> {
    token.matches(text).find(|found| is_next(found, side, left))
}

fn meetings<'a>(text: &'a Text, before: &'a Token, after: &'a Token) -> impl Iterator<Item = usize> {
    let mut starts = after.matches(text).map(|found| found.start).peekable();
    before.matches(text).map(|found| found.end).filter(move |&end| {
        while starts.next_if(|&start| start < end).is_some() {}
        starts.peek() == Some(&end)
    })
}
