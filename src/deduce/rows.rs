//! A set of a sheet's rows.

use std::ops::{BitAnd, BitOr, Sub};

use crate::bounds;
use crate::features::values::Share;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RowSet(u64);

const _: () = assert!(
    bounds::WORKING_EXAMPLES + bounds::OTHER_ROWS + bounds::SPARE_ROWS <= RowSet::CAPACITY,
    "the examples and the sample of other rows must fit one RowSet"
);

impl RowSet {
    pub const CAPACITY: usize = 64;
    pub const NONE: RowSet = RowSet(0);

    /// Rows 0 to `count - 1`.
    pub fn first(count: usize) -> Self {
        Self(((1u128 << count) - 1) as u64)
    }

    pub fn only(row: usize) -> Self {
        Self(1 << row)
    }

    pub fn lowest(self) -> Option<usize> {
        self.iter().next()
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, row: usize) -> bool {
        self.0 >> row & 1 == 1
    }

    pub fn covers(self, other: RowSet) -> bool {
        (other - self).is_empty()
    }

    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let row = (left != 0).then(|| left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some(row)
        })
    }

    pub fn filter(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        Self(self.iter().filter(|&row| keep(row)).fold(0, |set, row| set | 1 << row))
    }

    pub fn all(self, test: impl FnMut(usize) -> bool) -> bool {
        self.iter().all(test)
    }

    pub fn any(self, test: impl FnMut(usize) -> bool) -> bool {
        self.iter().any(test)
    }

    /// A digest of something about each of these rows.
    pub fn digest<T: std::hash::Hash>(self, value: impl FnMut(usize) -> T) -> u64 {
        self.iter().map(value).fold(1, |sum, value| crate::text::shape::digest((sum, value)))
    }
}

impl Share {
    pub fn among(rows: RowSet, all: RowSet) -> Self {
        Self::of((rows & all).len(), all.len())
    }
}

impl BitAnd for RowSet {
    type Output = RowSet;
    fn bitand(self, other: RowSet) -> RowSet {
        RowSet(self.0 & other.0)
    }
}

impl BitOr for RowSet {
    type Output = RowSet;
    fn bitor(self, other: RowSet) -> RowSet {
        RowSet(self.0 | other.0)
    }
}

impl Sub for RowSet {
    type Output = RowSet;
    fn sub(self, other: RowSet) -> RowSet {
        RowSet(self.0 & !other.0)
    }
}
