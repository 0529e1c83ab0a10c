//! A position of the language, with the place where it falls on each row.

use std::ops::Range;

use super::tokens::Matched;
use crate::deduce::rows::RowSet;
use crate::lang::{Position, Side};

/// The place of a position that is undefined on a row.
pub const NOWHERE: u32 = u32::MAX;

/// The core of a position. Tokens are indices into those of its text, and `side` is the side of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Constant(i32),
    Match { token: usize, side: Side, k: i32 },
    Between { before: usize, after: usize, k: i32 },
    Next { token: usize, side: Side },
    Length(u32),
}

/// A position, in a form that is cheap to copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub base: Base,
    pub shift: i32,
    pub or_edge: bool,
    pub trimmed: bool,
}

pub struct Anchor {
    pub form: Form,
    /// Its place on each row.
    pub places: Box<[u32]>,
    pub defined: RowSet,
    /// The rows where it falls between the same kinds of character as on the row that it was found on.
    pub alike: RowSet,
}

impl Anchor {
    /// Equal for anchors that fall on the same places of `rows`.
    pub fn digest(&self, rows: RowSet) -> u64 {
        rows.digest(|row| self.places[row])
    }
}

/// The stretch between two ends on a row, if it is defined there.
#[inline]
pub fn between(left: &[u32], right: &[u32], row: usize) -> Option<Range<usize>> {
    (right[row] != NOWHERE && left[row] <= right[row]).then_some(left[row] as usize..right[row] as usize)
}

impl From<Base> for Form {
    fn from(base: Base) -> Self {
        Self { base, shift: 0, or_edge: false, trimmed: false }
    }
}

impl Form {
    pub fn or_edge(self) -> Self {
        Self { or_edge: true, ..self }
    }

    /// Whether it is measured from one thing, and not moved.
    pub fn is_simple(&self) -> bool {
        self.shift == 0 && !matches!(self.base, Base::Between { .. })
    }

    pub fn position(&self, tokens: &[Matched]) -> Position {
        let named = |index: usize| tokens[index].token.clone();
        let mut position = match self.base {
            Base::Constant(k) => Position::ConstPos(k),
            Base::Match { token, side: Side::Left, k } => Position::Start(named(token), k),
            Base::Match { token, side: Side::Right, k } => Position::End(named(token), k),
            Base::Between { before, after, k } => Position::Between(named(before), named(after), k),
            Base::Next { token, side: Side::Left } => Position::NextStart(named(token)),
            Base::Next { token, side: Side::Right } => Position::NextEnd(named(token)),
            Base::Length(length) => Position::Length(length),
        };
        if self.shift != 0 {
            position = Position::Shift(Box::new(position), self.shift);
        }
        if self.or_edge {
            position = Position::OrEdge(Box::new(position));
        }
        if self.trimmed { Position::Trimmed(Box::new(position)) } else { position }
    }
}
