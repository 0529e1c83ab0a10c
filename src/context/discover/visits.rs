//! The work that is left for finding context columns. A visit takes about as long as adding one number.

use std::cell::Cell;

use crate::bounds;
use crate::table::workbook::Workbook;

pub struct Visits {
    left: Cell<usize>,
    has_refused: Cell<bool>,
}

impl Visits {
    /// Enough for the plain summaries under every key, however long and wide the tables are, up to a most.
    pub fn for_all_of(book: &Workbook) -> Self {
        let rows = book.own.rows() + book.others.iter().map(|(_, table)| table.rows()).sum::<usize>();
        let pairs = book.own.width().min(bounds::CATALOGUED_COLUMNS).pow(2);
        let visits =
            bounds::LEAST_VISITS + rows.saturating_mul(bounds::VISITS_OF_A_ROW) + pairs * bounds::VISITS_OF_A_PAIR;
        Self::up_to(visits.min(bounds::MOST_VISITS))
    }

    /// Enough for every lookup, and for all that a short own table has.
    pub fn for_other_tables(book: &Workbook) -> Self {
        let rows: usize = book.others.iter().map(|(_, table)| table.rows()).sum();
        Self::up_to((bounds::LEAST_VISITS + rows.saturating_mul(bounds::VISITS_OF_A_ROW)).min(bounds::MOST_VISITS))
    }

    pub fn up_to(visits: usize) -> Self {
        Self { left: Cell::new(visits), has_refused: Cell::new(false) }
    }

    /// Takes so many, if they are left. What cannot be afforded is passed over, and smaller work goes on.
    pub fn afford(&self, visits: usize) -> bool {
        let left = self.left.get().checked_sub(visits);
        self.left.set(left.unwrap_or(self.left.get()));
        self.has_refused.set(self.has_refused.get() || left.is_none());
        left.is_some()
    }

    /// Does some work with one part in so many of what is left, so that what follows has its turn too.
    pub fn within_a_share<T>(&self, parts: usize, work: impl FnOnce() -> T) -> T {
        let least = bounds::LEAST_SHARE_OF_VISITS * bounds::MOST_PARTS / parts.max(bounds::MOST_PARTS);
        let share = (self.left.get() / parts).max(least);
        let held_back = self.left.get().saturating_sub(share);
        self.left.set(self.left.get() - held_back);
        let result = work();
        self.left.set(self.left.get() + held_back);
        result
    }

    pub fn has_refused(&self) -> bool {
        self.has_refused.get()
    }
}
