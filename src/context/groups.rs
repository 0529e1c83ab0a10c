//! The rows of a table that have the same keys as each row that is being filled, side by side.

use std::ops::Range;

use super::numbering::{NO_GROUP, Numbering};

pub struct Groups {
    /// The group of each own row.
    pub of_own: Vec<u32>,
    /// The table's rows, group by group, each group in the table's order.
    pub rows: Vec<u32>,
    /// Where each group begins in `rows`, and then where the last ends.
    pub starts: Vec<u32>,
}

impl Groups {
    /// A counting sort, which keeps the table's order within each group.
    pub fn new(Numbering { own, other, count }: Numbering) -> Self {
        let mut starts = vec![0u32; count as usize + 1];
        for &group in other.iter().filter(|&&group| group != NO_GROUP) {
            starts[group as usize + 1] += 1;
        }
        for group in 0..count as usize {
            starts[group + 1] += starts[group];
        }
        let mut next = starts.clone();
        let mut rows = vec![0; starts[count as usize] as usize];
        for (row, &group) in (0..).zip(&other).filter(|&(_, &group)| group != NO_GROUP) {
            rows[next[group as usize] as usize] = row;
            next[group as usize] += 1;
        }
        Self { of_own: own, rows, starts }
    }

    /// The place in `rows` of an own row's group.
    pub fn span(&self, own_row: usize) -> Range<usize> {
        match self.of_own[own_row] {
            NO_GROUP => 0..0,
            group => self.starts[group as usize] as usize..self.starts[group as usize + 1] as usize,
        }
    }
}
