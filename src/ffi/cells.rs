//! A sheet's cells, marks and notes, as structs.

use super::base::nsps_str;
use super::boundary::{array, optional, text};
use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_MARKS, MAX_TABLE_CELLS};
use crate::{Area, Author, Cell, Mark, MarkKind, Note, NoteKind, Value};

/// The cell holds nothing.
pub const NSPS_CELL_EMPTY: i32 = 0;
/// Text, which must be stored as text whatever it looks like.
pub const NSPS_CELL_TEXT: i32 = 1;
/// A number. Under a format for dates or times, it is taken for NSPS_CELL_DATE.
pub const NSPS_CELL_NUMBER: i32 = 2;
/// A date, a time or a length of time, as a spreadsheet's serial number of days.
pub const NSPS_CELL_DATE: i32 = 3;
/// False if its number is 0, and otherwise true.
pub const NSPS_CELL_BOOLEAN: i32 = 4;
/// An error, whose text is such as `#N/A`.
pub const NSPS_CELL_ERROR: i32 = 5;
/// A formula whose value was never computed.
pub const NSPS_CELL_UNCOMPUTED: i32 = 6;

/// The value is the person's: the host handed it over.
pub const NSPS_AUTHOR_PERSON: i32 = 0;
/// It is a rule's.
pub const NSPS_AUTHOR_RULE: i32 = 1;
/// It is a rule's that is below the least confidence. It may be shown, but is not to be written.
pub const NSPS_AUTHOR_GUESS: i32 = 2;

/// These are a table's rows of data, without its header and its totals. Formulas may know it by the mark's name.
pub const NSPS_MARK_TABLE: i32 = 0;
/// These rows name the columns of the table below them.
pub const NSPS_MARK_HEADER: i32 = 1;
/// These rows are data, whatever they look like.
pub const NSPS_MARK_DATA: i32 = 2;
/// These rows are no part of any table, as totals and notes are not.
pub const NSPS_MARK_SKIPPED: i32 = 3;
/// The mark's name is that of these columns, in the table that the area reaches into.
pub const NSPS_MARK_NAME: i32 = 4;
/// These cells are merged.
pub const NSPS_MARK_MERGED: i32 = 5;
/// These rows are hidden. They are read and filled, but not asked about.
pub const NSPS_MARK_HIDDEN: i32 = 6;
/// These cells are never written, as filtered and protected ones must not be. They are read.
pub const NSPS_MARK_LOCKED: i32 = 7;
/// A filled value is from these cells. Only a sheet says this.
pub const NSPS_MARK_ORIGIN: i32 = 8;

/// Likely rules give the row different outputs. The note's value is another of them.
pub const NSPS_NOTE_DISAGREEMENT: i32 = 0;
/// The rule gives the row no output.
pub const NSPS_NOTE_NO_OUTPUT: i32 = 1;
/// The row looks unlike the examples, or unlike all that a saved rule was learned on.
pub const NSPS_NOTE_UNUSUAL: i32 = 2;
/// A typed cell may be a slip. The note's value is what the rule gives.
pub const NSPS_NOTE_SLIP: i32 = 3;
/// A typed cell is a case that the rule lacks. The note's value is what the rule gives.
pub const NSPS_NOTE_UNEXPLAINED: i32 = 4;
/// The person has rejected the note's value here.
pub const NSPS_NOTE_REJECTED: i32 = 5;
/// The rule reads an error in this row, and passes it on.
pub const NSPS_NOTE_ERROR: i32 = 6;
/// Formulas from this cell down have no stored values.
pub const NSPS_NOTE_UNCOMPUTED: i32 = 7;
/// This column is not read, since it is only begun.
pub const NSPS_NOTE_UNREAD: i32 = 8;

const MARK_KINDS: [(i32, MarkKind); 9] = [
    (NSPS_MARK_TABLE, MarkKind::Table),
    (NSPS_MARK_HEADER, MarkKind::Header),
    (NSPS_MARK_DATA, MarkKind::Data),
    (NSPS_MARK_SKIPPED, MarkKind::Skipped),
    (NSPS_MARK_NAME, MarkKind::Name),
    (NSPS_MARK_MERGED, MarkKind::Merged),
    (NSPS_MARK_HIDDEN, MarkKind::Hidden),
    (NSPS_MARK_LOCKED, MarkKind::Locked),
    (NSPS_MARK_ORIGIN, MarkKind::Origin),
];

/// A rectangle of cells, counted from 0. `bottom` and `right` are just past its last row and column.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_area {
    pub top: u32,
    pub left: u32,
    pub bottom: u32,
    pub right: u32,
}

/// One cell of a grid. What is all zeros is empty.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_cell {
    /// That of a number, a date or a boolean.
    pub number: f64,
    /// That of a text or an error.
    pub text: nsps_str,
    /// Its number format as English Excel writes it, such as `0.00%`. An empty one is the general format.
    pub format: nsps_str,
    /// Its formula, if it has one. Where the text is not at hand, `=` will do.
    pub formula: nsps_str,
    pub row: u32,
    pub column: u32,
    /// An NSPS_CELL_*.
    pub kind: i32,
    /// An NSPS_AUTHOR_*. A sheet does not read it.
    pub author: i32,
}

/// Something that is so of an area of a grid.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_mark {
    pub grid: nsps_str,
    /// That of a table or of columns, or else empty.
    pub name: nsps_str,
    pub area: nsps_area,
    /// An NSPS_MARK_*.
    pub kind: i32,
}

/// Something that a person may want to know of a cell.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_note {
    /// For the first three kinds, the chance that the row is wrong. It is 1 where nothing has weighed that.
    pub score: f64,
    /// A text that its kind speaks of, or else empty.
    pub value: nsps_str,
    /// All of it in English, to follow the cell's name.
    pub text: nsps_str,
    pub row: u32,
    pub column: u32,
    /// An NSPS_NOTE_*. Later versions may add kinds.
    pub kind: i32,
}

impl From<nsps_area> for Area {
    fn from(nsps_area { top, left, bottom, right }: nsps_area) -> Self {
        Self { top, left, bottom, right }
    }
}

/// NULL is a whole grid.
pub(super) unsafe fn area(area: *const nsps_area) -> Area {
    unsafe { optional(area) }.map_or(Area::ALL, |&area| area.into())
}

unsafe fn cell<'a>(given: &nsps_cell) -> Result<Cell<'a>> {
    let read = |given: nsps_str, name: &'static str| unsafe { text(given, name, MAX_CELL_BYTES) };
    let value = match given.kind {
        NSPS_CELL_EMPTY => Value::Empty,
        NSPS_CELL_TEXT => Value::Text(read(given.text, "its text")?.into()),
        NSPS_CELL_NUMBER => Value::Number(given.number),
        NSPS_CELL_DATE => Value::Date(given.number),
        NSPS_CELL_BOOLEAN => Value::Boolean(given.number != 0.0),
        NSPS_CELL_ERROR => Value::Error(read(given.text, "its text")?.into()),
        NSPS_CELL_UNCOMPUTED => Value::Uncomputed,
        other => return Err(Error::invalid(format!("{other} is not an NSPS_CELL_ constant"))),
    };
    let cell = Cell::new(given.row, given.column, value);
    Ok(cell.with_format(read(given.format, "its format")?).with_formula(read(given.formula, "its formula")?))
}

/// All are checked before the first is given, so that none need be kept.
pub(super) unsafe fn cells<'a>(cells: *const nsps_cell, count: usize) -> Result<impl Iterator<Item = Cell<'a>>> {
    limits::check("the call", count, MAX_TABLE_CELLS.min(isize::MAX as usize / size_of::<nsps_cell>()), "cells")?;
    let all: &'a [nsps_cell] = unsafe { array(cells, count, "cells") }?;
    for given in all {
        unsafe { cell(given) }
            .map_err(|error| error.within(format_args!("the cell in row {}, column {}", given.row, given.column)))?;
    }
    Ok(all.iter().filter_map(|given| unsafe { cell(given) }.ok()))
}

pub(super) unsafe fn marks(marks: *const nsps_mark, count: usize) -> Result<Vec<Mark>> {
    limits::check("the sheet", count, MAX_MARKS, "marks")?;
    let mark = |given: &nsps_mark| {
        let unknown = || Error::invalid(format!("{} is not an NSPS_MARK_ constant", given.kind));
        let (_, kind) = MARK_KINDS.into_iter().find(|(number, _)| *number == given.kind).ok_or_else(unknown)?;
        let [grid, name] =
            [given.grid, given.name].map(|given| unsafe { text(given, "a mark's name", MAX_CELL_BYTES) });
        Ok(Mark::new(kind, grid?, given.area.into()).named(name?))
    };
    unsafe { array(marks, count, "marks") }?.iter().map(mark).collect()
}

impl nsps_cell {
    pub(super) fn lent(cell: &Cell) -> Self {
        let (kind, number, text) = match &cell.value {
            Value::Empty => (NSPS_CELL_EMPTY, 0.0, ""),
            Value::Text(text) => (NSPS_CELL_TEXT, 0.0, &**text),
            Value::Number(number) => (NSPS_CELL_NUMBER, *number, ""),
            Value::Date(serial) => (NSPS_CELL_DATE, *serial, ""),
            Value::Boolean(truth) => (NSPS_CELL_BOOLEAN, f64::from(*truth), ""),
            Value::Error(text) => (NSPS_CELL_ERROR, 0.0, &**text),
            Value::Uncomputed => (NSPS_CELL_UNCOMPUTED, 0.0, ""),
        };
        let author = match cell.author {
            Author::Person => NSPS_AUTHOR_PERSON,
            Author::Rule => NSPS_AUTHOR_RULE,
            Author::Guess => NSPS_AUTHOR_GUESS,
        };
        let [text, format, formula] = [text, &cell.format, &cell.formula].map(nsps_str::lent);
        Self { number, text, format, formula, row: cell.row, column: cell.column, kind, author }
    }
}

impl nsps_mark {
    pub(super) fn lent(mark: &Mark) -> Self {
        let Area { top, left, bottom, right } = mark.area;
        let kind =
            MARK_KINDS.into_iter().find(|(_, kind)| *kind == mark.kind).map_or(NSPS_MARK_DATA, |(number, _)| number);
        Self {
            grid: nsps_str::lent(&mark.grid),
            name: nsps_str::lent(&mark.name),
            area: nsps_area { top, left, bottom, right },
            kind,
        }
    }
}

impl nsps_note {
    pub(super) fn lent(note: &Note) -> Self {
        let kind = match note.kind {
            NoteKind::Disagreement => NSPS_NOTE_DISAGREEMENT,
            NoteKind::NoOutput => NSPS_NOTE_NO_OUTPUT,
            NoteKind::Unusual => NSPS_NOTE_UNUSUAL,
            NoteKind::Slip => NSPS_NOTE_SLIP,
            NoteKind::Unexplained => NSPS_NOTE_UNEXPLAINED,
            NoteKind::Rejected => NSPS_NOTE_REJECTED,
            NoteKind::Error => NSPS_NOTE_ERROR,
            NoteKind::Uncomputed => NSPS_NOTE_UNCOMPUTED,
            NoteKind::Unread => NSPS_NOTE_UNREAD,
        };
        let [value, text] = [&note.value, &note.text].map(|text| nsps_str::lent(text));
        Self { score: note.score, value, text, row: note.row, column: note.column, kind }
    }
}
