//! Which filled values the host has been given, so that it is told only of changes, and so that a cell which it hands back is
//! known to be the rule's or the person's.
//!
//! Only digests are kept. A value is the rule's if it is still in its row, or if its whole row has moved, as in a sort.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::cell::{Cell, Value};
use super::page::{Computed, Page, Slot};

/// The digests of a row's source cells and of one of its values.
pub type Pair = (u32, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Written {
    pub row: u32,
    pub pair: Pair,
    pub format: u32,
}

#[derive(Clone, Default)]
pub struct DrawnColumn {
    /// In the order of their rows.
    pub written: Vec<Written>,
    /// Those of the person's own cells.
    pub typed: Vec<Pair>,
    /// Those that were written, and have since been handed over as something else.
    displaced: FxHashSet<Pair>,
}

#[derive(Clone, Default)]
pub struct Drawn {
    pub columns: BTreeMap<u32, DrawnColumn>,
    /// The columns and rows of the person's own cells that going back or forth has changed.
    pub stale: BTreeSet<(u32, u32)>,
}

/// FNV-1a, since digests are saved.
pub fn digest(start: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(start ^ 0x811c_9dc5, |digest, &byte| (digest ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// A host may round a number's last bits, and may have its own name for an error.
pub fn digest_of(value: &Value) -> u32 {
    const ROUNDED_BITS: u32 = 12;
    match value {
        Value::Text(text) => digest(1, text.as_bytes()),
        Value::Number(number) | Value::Date(number) => {
            digest(2, &((number + 0.0).to_bits().wrapping_add(1 << (ROUNDED_BITS - 1)) >> ROUNDED_BITS).to_le_bytes())
        }
        Value::Boolean(truth) => digest(3, &[u8::from(*truth)]),
        Value::Error(_) => 4,
        Value::Empty | Value::Uncomputed => 0,
    }
}

impl Written {
    pub fn of(cell: &Cell, source: u32) -> Self {
        Self { row: cell.row, pair: (source, digest_of(&cell.value)), format: digest(0, cell.format.as_bytes()) }
    }
}

impl DrawnColumn {
    fn within(&self, rows: &Range<u32>) -> Range<usize> {
        let start = self.written.partition_point(|written| written.row < rows.start);
        start..self.written.partition_point(|written| written.row < rows.end).max(start)
    }

    /// The host says that these rows hold just these cells. Those that it was given are emptied.
    pub fn sift(&mut self, page: &Page, rows: &Range<u32>, slots: &mut [Slot]) {
        let (span, mut kept) = (self.within(rows), Vec::new());
        for written in &self.written[span.clone()] {
            let slot = slots.binary_search_by_key(&written.row, |slot| slot.row).ok().map(|at| &mut slots[at]);
            match slot.filter(|slot| slot.computed == Computed::No && digest_of(&page.value(slot)) == written.pair.1) {
                Some(slot) => {
                    *slot = Slot::empty(slot.row);
                    kept.push(*written);
                }
                None => self.displaced.extend([written.pair]),
            }
        }
        self.written.splice(span, kept);
    }

    pub fn has_displaced(&self) -> bool {
        !self.displaced.is_empty()
    }

    /// Of a column's cells, those that were written and have moved with their rows.
    pub fn claim(&mut self, mut cells: Vec<Written>) -> Vec<Slot> {
        let mut displaced = std::mem::take(&mut self.displaced);
        for pair in &self.typed {
            displaced.remove(pair);
        }
        cells.retain(|cell| displaced.contains(&cell.pair));
        self.written.extend(&cells);
        self.written.sort_by_key(|written| written.row);
        self.written.dedup_by_key(|written| written.row);
        cells.iter().map(|cell| Slot::empty(cell.row)).collect()
    }

    /// The person has put something else in these rows, which are in order.
    pub fn forget(&mut self, slots: &[Slot]) {
        self.written.retain(|written| slots.binary_search_by_key(&written.row, |slot| slot.row).is_err());
    }

    /// Takes these as all that is written in some rows. Returns the rows that differ from before, in order. A row that is
    /// `fixed` stays as it was.
    pub fn replace(&mut self, rows: &Range<u32>, mut now: Vec<Written>, is_fixed: impl Fn(u32) -> bool) -> Vec<u32> {
        let span = self.within(rows);
        let before = &self.written[span.clone()];
        let find = |among: &[Written], row: u32| {
            among.binary_search_by_key(&row, |written| written.row).ok().map(|at| among[at])
        };
        let is_new = |own: &&Written| {
            find(before, own.row).is_none_or(|old| (old.pair.1, old.format) != (own.pair.1, own.format))
        };
        let mut changed: Vec<u32> = now.iter().filter(is_new).map(|written| written.row).collect();
        let (fixed, gone): (Vec<Written>, Vec<Written>) =
            before.iter().filter(|old| find(&now, old.row).is_none()).partition(|old| is_fixed(old.row));
        changed.extend(gone.iter().map(|written| written.row));
        changed.sort_unstable();
        now.extend(fixed);
        now.sort_by_key(|written| written.row);
        self.written.splice(span, now);
        changed
    }
}
