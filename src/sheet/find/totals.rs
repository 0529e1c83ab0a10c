//! Tells the rows that sum others up.
//!
//! A formula over its own column settles it. A label is believed only with a second sign, since data can have such words too:
//! a cell that is missing, a number that is the sum of those above, or the table's edge.

use super::rows::{Class, Profile, Row};
use super::words::{Label, label};
use crate::lang::Notation;
use crate::sheet::cell::Value;
use crate::sheet::page::{Computed, Page, Slot};
use crate::text::keys::Keys;
use crate::values::amount;
use crate::values::arithmetic::roughly;

pub struct Totals<'a> {
    page: &'a Page,
    profile: &'a Profile,
    left: u32,
    /// The first row that no sum has been tried on, so that no row is added up twice.
    start: u32,
    /// Whether a row with a total's label has turned out to be data. Such labels are then one of the table's values.
    has_labelled_data: bool,
    keys: Keys,
}

impl<'a> Totals<'a> {
    /// For a table that begins at this row and column.
    pub fn new(page: &'a Page, profile: &'a Profile, top: u32, left: u32) -> Self {
        Self { page, profile, left, start: top, has_labelled_data: false, keys: Keys::default() }
    }

    /// The rows are asked about in order. One is at the edge if no row of data follows it at once.
    pub fn is_total(&mut self, row: &Row, is_at_the_edge: bool) -> bool {
        let habits = || self.profile.columns.iter().zip(&row.cells);
        if habits().any(|(habit, cell)| {
            !habit.reads_itself && cell.is_some_and(|(slot, _)| slot.computed == Computed::FromItsColumn)
        }) {
            self.start = row.number + 1;
            return true;
        }
        let texts = row.cells.iter().flatten().filter(|(_, class)| matches!(class, Class::Words | Class::Mixed));
        let label = texts.take(2).map(|(slot, _)| label(self.page.text(slot))).max();
        let has_numbers = row.cells.iter().flatten().any(|(slot, class)| *class == Class::Digits || slot.is_faulty());
        let is_incomplete = self.profile.missing(row) > 0;
        let lacks_its_label = habits().find(|(habit, _)| habit.is_dense).is_some_and(|(_, cell)| cell.is_none());
        match label {
            _ if !has_numbers => false,
            None | Some(Label::Ordinary) => is_at_the_edge && lacks_its_label && self.adds_up(row),
            Some(label) => {
                let ends_the_table = is_at_the_edge && label == Label::Plainly;
                let is_total = self.adds_up(row) || !self.has_labelled_data && (is_incomplete || ends_the_table);
                self.has_labelled_data |= !is_total && label == Label::Plainly;
                is_total
            }
        }
    }

    /// Whether most of its numbers are the sums of two or more above them.
    fn adds_up(&mut self, row: &Row) -> bool {
        const TOLERANCE: f64 = 1e-3;
        let (mut numbers, mut sums, page) = (0, 0, self.page);
        for (column, cell) in (self.left..).zip(&row.cells) {
            let Some(own) = cell.and_then(|(slot, _)| self.number(slot)) else { continue };
            let above: Vec<f64> =
                page.slots(column, self.start..row.number).iter().filter_map(|slot| self.number(slot)).collect();
            numbers += 1;
            sums += usize::from(
                above.len() > 1 && own != 0.0 && (above.iter().sum::<f64>() - own).abs() <= TOLERANCE * own.abs(),
            );
        }
        self.start = row.number + 1;
        sums > 0 && 2 * sums >= numbers
    }

    fn number(&mut self, slot: &Slot) -> Option<f64> {
        match self.page.value(slot) {
            Value::Number(number) => Some(number),
            Value::Text(text) => {
                let read = |notation| amount::read(&text, notation, &mut self.keys);
                [Notation::Point, Notation::Comma].into_iter().find_map(read).map(|amount| roughly(amount.value))
            }
            _ => None,
        }
    }
}
