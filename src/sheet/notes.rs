//! What a sheet has to say of a new column, and of its rows.

use crate::api::filler::Standing;

/// Where a new column stands after the last learning.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// What its rule does, in one English sentence. Empty without an example.
    pub description: String,
    /// The chance that every row is right, those of the new columns that it reads included. It is 0 for a saved rule.
    pub confidence: f64,
    /// What it needs.
    pub standing: Standing,
    /// The same in English, with what would help.
    pub advice: String,
    /// The row that the person should look at next.
    pub question: Option<u32>,
    /// How many of its cells the rule was learned from.
    pub examples: usize,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Likely rules give the row different outputs. The note's value is another of them.
    Disagreement,
    /// The rule gives it no output.
    NoOutput,
    /// It looks unlike the examples, or unlike all that a saved rule was learned on.
    Unusual,
    /// A typed cell may be a slip. The note's value is what the rule gives.
    Slip,
    /// A typed cell is a case that the rule lacks. The note's value is what the rule gives.
    Unexplained,
    /// The person has rejected the note's value here.
    Rejected,
    /// The rule reads an error in this row, and passes it on.
    Error,
    /// Formulas from this cell down have no stored values.
    Uncomputed,
    /// This column is not read, since it is only begun.
    Unread,
}

/// Something that a person may want to know of a cell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// The cell's row.
    pub row: u32,
    /// The cell's column.
    pub column: u32,
    /// For the first three kinds, the chance that the row is wrong. It is 1 where nothing has weighed that.
    pub score: f64,
    /// A text that its kind speaks of, or else empty.
    pub value: String,
    /// All of it in English, to follow the cell's name: "may be a slip: it has …".
    pub text: String,
}
