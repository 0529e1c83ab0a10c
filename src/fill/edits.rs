//! All that a person has told a filler, in the order in which they told it.

use std::sync::Arc;

/// A row, and a text for it.
pub type Entry = (usize, Arc<str>);

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Edits {
    /// At most one for each row.
    pub typed: Vec<Entry>,
    pub rejected: Vec<Entry>,
    /// The columns that may be read, in order, unless all may.
    pub columns: Option<Vec<usize>>,
    /// Whether rules may read no other rows and no other tables.
    pub is_row_by_row: bool,
    /// The header of the column that is being filled. An empty one is none.
    pub name: Arc<str>,
}

impl Edits {
    pub fn typed(&self, row: usize) -> Option<&str> {
        self.typed.iter().find(|(typed, _)| *typed == row).map(|(_, output)| &**output)
    }

    pub fn is_rejected(&self, row: usize, output: &str) -> bool {
        self.rejected.iter().any(|(rejected, value)| *rejected == row && **value == *output)
    }

    /// Whether these are `earlier` with nothing taken back.
    pub fn extend(&self, earlier: &Self) -> bool {
        self.typed.starts_with(&earlier.typed)
            && self.rejected.starts_with(&earlier.rejected)
            && (&self.columns, self.is_row_by_row, &self.name)
                == (&earlier.columns, earlier.is_row_by_row, &earlier.name)
    }
}
