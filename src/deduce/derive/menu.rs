//! What every menu of choices is made from.

use std::cell::RefCell;

use super::choice::Detail;
use super::glances::Glances;
use super::partial::Partial;
use crate::deduce::cursor::Cursor;
use crate::deduce::planner::Planner;
use crate::deduce::rows::RowSet;
use crate::deduce::sheet::Sheet;

#[derive(Clone, Copy)]
pub struct Menu<'a> {
    pub planner: &'a Planner<'a>,
    pub partial: &'a Partial,
    pub detail: Detail,
    pub glances: &'a RefCell<Glances>,
}

impl<'a> Menu<'a> {
    pub fn sheet(&self) -> &'a Sheet<'a> {
        &self.planner.means.pool.sheet
    }

    pub fn cursor(&self, node: usize) -> Cursor<'a> {
        self.planner.cursor(self.partial.state(node))
    }

    /// The rows without outputs that reach the current branch.
    pub fn others(&self) -> RowSet {
        self.partial.reached_others()
    }

    pub fn with_facts(&self) -> bool {
        self.detail == Detail::Guided
    }
}
