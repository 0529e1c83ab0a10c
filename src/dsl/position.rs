//! Where a position lies in a text.

use std::ops::Range;

use super::ast::Position;
use super::matching::nth;
use super::token::Token;
use crate::text::keys::{SPACE, Text, run_end, run_start};

/// The stretch between two positions, unless one is undefined or they cross.
#[inline]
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
    pub fn locate(&self, text: &Text, left: Option<usize>) -> Option<usize> {
        let within = |at: i64| usize::try_from(at).ok().filter(|&at| at <= text.len());
        match self {
            Self::ConstPos(k) => within(i64::from(*k) + if *k < 0 { text.len() as i64 + 1 } else { 0 }),
            Self::Start(token, k) => token.nth(text, *k).map(|found| found.start),
            Self::End(token, k) => token.nth(text, *k).map(|found| found.end),
            Self::Between(before, after, k) => nth(|| meetings(text, before, after), *k),
            Self::NextStart(token) => left.and_then(|left| token.matches(text).map(|m| m.start).find(|&at| at > left)),
            Self::NextEnd(token) => {
                let left = left?;
                token.matches(text).find(|found| found.end > left || found.start == left).map(|found| found.end)
            }
            Self::Length(length) => within(left? as i64 + i64::from(*length)),
            Self::Shift(inner, by) => within(inner.locate(text, left)? as i64 + i64::from(*by)),
            Self::OrEdge(inner) => inner.locate(text, left).or(Some(left.map_or(0, |_| text.len()))),
            Self::Trimmed(inner) => inner.locate(text, left).map(|at| trimmed(text.keys, at, left.is_some())),
        }
    }
}

#[inline]
pub fn trimmed(keys: &[u8], at: usize, right_end: bool) -> usize {
    if right_end { run_start(keys, at, SPACE) } else { run_end(keys, at, SPACE) }
}

fn meetings<'a>(text: &'a Text, before: &'a Token, after: &'a Token) -> impl Iterator<Item = usize> {
    let mut starts = after.matches(text).map(|found| found.start).peekable();
    before.matches(text).map(|found| found.end).filter(move |&end| {
        while starts.next_if(|&start| start < end).is_some() {}
        starts.peek() == Some(&end)
    })
}
