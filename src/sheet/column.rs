//! The new columns of a sheet, and what they have been told beyond their cells.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use super::page::{Computed, Page, Slot};
use super::stored::Likeness;
use crate::api::program::Program;

/// Rows and columns are the grid's.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Told {
    pub column: u32,
    /// The rows that were typed since it was added, the latest last. Its other cells were there before.
    pub typed: Vec<u32>,
    /// Those that were typed again as they were, and so are no slips.
    pub meant: Vec<u32>,
    pub rejected: Vec<(u32, String)>,
    /// The columns that it may read, unless the sheet chooses.
    pub chosen: Vec<u32>,
}

#[derive(Clone, Default)]
pub struct NewColumn {
    pub told: Told,
    /// A saved rule that fills it, and what that rule's outputs are, unless the column's cells say.
    pub applied: Option<(Program, Option<Likeness>)>,
    /// A filler's saved state, for the next learning to start from.
    pub restoring: Option<String>,
    pub outcome: Option<Arc<Outcome>>,
    /// The sheet's revision that the outcome holds for, unless there have been edits since.
    pub learned_at: Option<u64>,
}

/// Which columns are being filled. Going back a step puts an earlier one in its place.
#[derive(Clone, Default)]
pub struct Plan {
    /// A row of their table.
    pub anchor: u32,
    /// Each may read those before it.
    pub columns: Vec<NewColumn>,
}

impl Plan {
    pub fn targets(&self) -> Vec<u32> {
        self.columns.iter().map(|column| column.told.column).collect()
    }

    pub fn place_of(&self, column: u32) -> Option<usize> {
        self.columns.iter().position(|own| own.told.column == column)
    }

    /// The columns from this place on must be learned again.
    pub fn outdate(&mut self, from: usize) {
        self.columns.iter_mut().skip(from).for_each(|column| column.learned_at = None);
    }
}

/// Whether a new column's cell is the person's. An empty text says that its row should be blank, and spaces say nothing.
pub fn is_taken(page: &Page, slot: &Slot) -> bool {
    page.shows(slot) || slot.computed != Computed::No || page.text(slot).is_empty()
}
