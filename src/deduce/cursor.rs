//! A place in the outputs: how much of each is written, and what comes next.

use std::cmp::Reverse;
use std::rc::Rc;

use super::rows::RowSet;
use super::sheet::Sheet;
use super::spec::Spec;
use super::views::pool::Pool;
use crate::bounds;
use crate::text::keys::Text;
use crate::text::shape::cuts;

/// For each row, a number of bytes of its output.
pub type Offsets = Rc<[u32]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub offsets: Offsets,
    /// The rows that the next piece must fit.
    pub active: RowSet,
    /// Rows whose output ended before an `Optional` began. The next piece that reads the row must fail on them.
    pub absent: RowSet,
    /// Whether a constant has been written since, so that an empty piece would not do in place of a failing one.
    pub committed: bool,
}

impl State {
    pub fn start(spec: &Spec, rows: RowSet) -> Self {
        Self { offsets: vec![0; spec.height()].into(), active: rows, absent: RowSet::NONE, committed: false }
    }

    /// The bytes that are still to be written, over all active rows.
    pub fn unwritten(&self, spec: &Spec) -> usize {
        self.active.iter().map(|row| spec.str(row).len() - self.offsets[row] as usize).sum()
    }
}

/// A state, with the row that proposes pieces for the other rows to check.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub pool: &'a Pool<'a>,
    pub sheet: &'a Sheet<'a>,
    pub spec: &'a Spec,
    state: &'a State,
    pub pivot: usize,
}

impl std::ops::Deref for Cursor<'_> {
    type Target = State;
    fn deref(&self) -> &State {
        self.state
    }
}

impl<'a> Cursor<'a> {
    /// The pivot is an unfinished example with the longest output.
    pub fn new(pool: &'a Pool<'a>, spec: &'a Spec, state: &'a State) -> Self {
        let sheet = &pool.sheet;
        let pivot = state.active.iter().max_by_key(|&row| {
            let length = spec.str(row).len();
            (length > state.offsets[row] as usize, sheet.examples.contains(row), length, Reverse(row))
        });
        Self { pool, sheet, spec, state, pivot: pivot.unwrap_or(0) }
    }

    /// What is left of a row's output.
    #[inline]
    pub fn rest(&self, row: usize) -> &'a str {
        &self.spec.str(row)[self.offsets[row] as usize..]
    }

    /// What is left of the pivot's.
    #[inline]
    pub fn ahead(&self) -> &'a str {
        self.rest(self.pivot)
    }

    /// Whether the pivot's row holds the range that is ahead: whole in one cell, or as two cells. Then it was copied, and not
    /// worked out. The arguments are the lengths of its low end, its separator and its high end.
    pub fn holds_range(&self, low: usize, separator: usize, high: usize) -> bool {
        let Some(range) = self.ahead().get(..low + separator + high) else { return false };
        let cells = || self.sheet.scope(self.pivot).cells.iter().take(bounds::COLUMNS);
        let is_cell = |end: Option<&str>| cells().any(|&cell| Some(cell) == end);
        cells().any(|cell| cell.contains(range)) || is_cell(range.get(..low)) && is_cell(range.get(low + separator..))
    }

    /// What is left on each active row, in order.
    pub fn rests(&self) -> Vec<&'a str> {
        self.active.iter().map(|row| self.rest(row)).collect()
    }

    pub fn output(&self) -> Text<'a> {
        self.spec.text(self.pivot)
    }

    /// How many characters of the pivot's output are written.
    pub fn position(&self) -> usize {
        self.output().position(self.offsets[self.pivot] as usize)
    }

    /// A row's output from here up to `ends`.
    pub fn up_to(&self, ends: &[u32], row: usize) -> &'a str {
        &self.spec.str(row)[self.offsets[row] as usize..ends[row] as usize]
    }

    /// Whether there is only one row to go by.
    pub fn alone(&self) -> bool {
        self.active.len() == 1
    }

    pub fn at_start(&self) -> bool {
        self.active.all(|row| self.offsets[row] == 0)
    }

    /// Whether the pivot's output stands in the middle of a word or a number.
    pub fn inside_word(&self) -> bool {
        self.cuts_output(&self.offsets)
    }

    pub fn cuts_output(&self, offsets: &[u32]) -> bool {
        let output = self.output();
        cuts(output.keys, output.position(offsets[self.pivot] as usize))
    }

    /// Where the outputs stand after so many further bytes of each, if every active row has a length.
    pub fn skip(&self, mut length: impl FnMut(usize) -> Option<usize>) -> Option<Offsets> {
        let mut next = [0; RowSet::CAPACITY];
        for row in self.active.iter() {
            next[row] = self.offsets[row] + length(row)? as u32;
        }
        Some(next[..self.offsets.len()].into())
    }

    /// Where the outputs stand after each active row's `value`, if every one is what comes next.
    pub fn advance<S: AsRef<str>>(&self, mut value: impl FnMut(usize) -> Option<S>) -> Option<Offsets> {
        self.skip(|row| {
            let value = value(row)?;
            self.rest(row).starts_with(value.as_ref()).then_some(value.as_ref().len())
        })
    }

    /// The state after a piece that reads the row.
    pub fn after(&self, offsets: Offsets) -> State {
        State { offsets, active: self.active, absent: RowSet::NONE, committed: false }
    }

    pub fn finishes(&self, offsets: &[u32]) -> bool {
        self.active.all(|row| offsets[row] as usize == self.spec.str(row).len())
    }

    /// Whether a piece whose values have these lengths leaves the absent rows without further output.
    pub fn spares_absent(&self, finishes: bool, mut length: impl FnMut(usize) -> Option<usize>) -> bool {
        self.absent.all(|row| length(row).is_none_or(|length| length == 0 && finishes && !self.committed))
    }
}
