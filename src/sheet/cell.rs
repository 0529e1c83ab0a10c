//! Cells and areas, as a host hands them over and gets them back.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::text::address;

/// What a cell holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Nothing.
    #[default]
    Empty,
    /// Text, which must be stored as text whatever it looks like.
    Text(Cow<'a, str>),
    /// A number. Under a format for dates or times, it is taken for a `Date`.
    Number(f64),
    /// A date, a time or a length of time, as a spreadsheet's serial number of days.
    Date(f64),
    /// True or false.
    Boolean(bool),
    /// An error, such as `#N/A`.
    Error(Cow<'a, str>),
    /// A formula whose value was never computed.
    Uncomputed,
}

impl Value<'_> {
    /// The same, with its own copy of any text.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Empty => Value::Empty,
            Self::Text(text) => Value::Text(text.into_owned().into()),
            Self::Number(number) => Value::Number(number),
            Self::Date(serial) => Value::Date(serial),
            Self::Boolean(truth) => Value::Boolean(truth),
            Self::Error(text) => Value::Error(text.into_owned().into()),
            Self::Uncomputed => Value::Uncomputed,
        }
    }
}

/// Whose a cell's value is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Author {
    /// The person's: the host handed it over.
    #[default]
    Person,
    /// A rule's.
    Rule,
    /// A rule's that is below the least confidence. It may be shown, but is not to be written.
    Guess,
}

/// One cell of a grid. Rows and columns count from 0.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cell<'a> {
    /// Its row.
    pub row: u32,
    /// Its column.
    pub column: u32,
    /// Its value.
    pub value: Value<'a>,
    /// Its number format as English Excel writes it, such as `0.00%`. An empty one is the general format.
    pub format: Cow<'a, str>,
    /// Its formula, if it has one. Where the text is not at hand, `=` will do.
    pub formula: Cow<'a, str>,
    /// Whose the value is. A sheet does not read this.
    pub author: Author,
}

impl<'a> Cell<'a> {
    /// Without a format or a formula.
    pub fn new(row: u32, column: u32, value: Value<'a>) -> Self {
        Self { row, column, value, ..Self::default() }
    }

    /// One that holds text.
    pub fn text(row: u32, column: u32, text: impl Into<Cow<'a, str>>) -> Self {
        Self::new(row, column, Value::Text(text.into()))
    }

    /// The same under a number format.
    pub fn with_format(self, format: impl Into<Cow<'a, str>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// The same as the result of a formula.
    pub fn with_formula(self, formula: impl Into<Cow<'a, str>>) -> Self {
        Self { formula: formula.into(), ..self }
    }

    /// The same, with its own copies of its texts.
    pub fn into_owned(self) -> Cell<'static> {
        let Self { row, column, value, format, formula, author } = self;
        Cell {
            row,
            column,
            value: value.into_owned(),
            format: format.into_owned().into(),
            formula: formula.into_owned().into(),
            author,
        }
    }
}

/// A rectangle of cells. `bottom` and `right` are just past its last row and column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    /// Its first row.
    pub top: u32,
    /// Its first column.
    pub left: u32,
    /// The row after its last.
    pub bottom: u32,
    /// The column after its last.
    pub right: u32,
}

impl Area {
    /// A whole grid.
    pub const ALL: Self = Self { top: 0, left: 0, bottom: u32::MAX, right: u32::MAX };

    /// These rows of these columns.
    pub fn new(rows: std::ops::Range<u32>, columns: std::ops::Range<u32>) -> Self {
        Self { top: rows.start, left: columns.start, bottom: rows.end, right: columns.end }
    }

    /// Whether it holds a cell.
    pub fn contains(&self, row: u32, column: u32) -> bool {
        self.rows().contains(&row) && self.columns().contains(&column)
    }

    /// Its rows.
    pub fn rows(&self) -> std::ops::Range<u32> {
        self.top..self.bottom.max(self.top)
    }

    /// Its columns.
    pub fn columns(&self) -> std::ops::Range<u32> {
        self.left..self.right.max(self.left)
    }

    pub(crate) fn shares_columns(&self, columns: &std::ops::Range<u32>) -> bool {
        self.left < columns.end && columns.start < self.right
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.shares_columns(&other.columns()) && self.top < other.bottom && other.top < self.bottom
    }
}

/// Such as `B2:D9`.
impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |row: u32, column: u32| address::name(row.min(u32::MAX - 1), column);
        write!(f, "{}:{}", name(self.top, self.left), name(self.bottom.saturating_sub(1), self.right.saturating_sub(1)))
    }
}
