//! The table that is being filled, and the others beside it.

use std::sync::Arc;

use super::grid::Grid;

#[derive(Clone)]
pub struct Workbook {
    pub own: Arc<Grid>,
    /// Each with its name. No two have the same.
    pub others: Vec<(String, Arc<Grid>)>,
}

impl Workbook {
    /// One of the other tables by its place, or else its own.
    pub fn table(&self, other: Option<u16>) -> &Grid {
        other.map_or(&self.own, |index| &self.others[usize::from(index)].1)
    }

    /// Adds a table, or puts it in the place of the one with its name.
    pub fn set(&mut self, name: &str, table: Arc<Grid>) {
        match self.others.iter_mut().find(|(other, _)| other == name) {
            Some((_, old)) => *old = table,
            None => self.others.push((name.to_owned(), table)),
        }
    }
}
