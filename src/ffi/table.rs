//! Tables, and running a program on a whole one.

use super::arrow_data::{ArrowArray, ArrowSchema, Columns};
use super::base::{nsps_error, nsps_status, nsps_str};
use super::batch::nsps_batch;
use super::boundary::{array, free, optional, produce, row, shared, text};
use super::program::nsps_program;
use super::synthesizer::{flag, nsps_cancel};
use crate::limits::{self, MAX_CELL_BYTES, MAX_OTHER_TABLES};
use crate::table::grid::Grid;
use crate::{Error, Table};

/// Rows of text under named columns. It never changes.
pub struct nsps_table(pub(super) Table);

/// Makes a table from a copy of `cells`, which has `rows` times `columns` texts, row by row. `names` has one for each column,
/// and an empty name is none. It may be NULL if there are none.
///
/// Fails with NSPS_INVALID_ARGUMENT or NSPS_LIMIT_EXCEEDED, and names any cell that is at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_table_new(
    names: *const nsps_str,
    columns: usize,
    cells: *const nsps_str,
    rows: usize,
    out: *mut *mut nsps_table,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            Grid::check_size(rows, columns)?;
            let names = if names.is_null() {
                vec![""; columns]
            } else {
                row(names, columns).map_err(|error| error.within("the names"))?
            };
            let cells = array(cells, rows * columns, "cells")?;
            let cell = |row: usize, column: usize| text(cells[row * columns + column], "the cell", MAX_CELL_BYTES);
            Ok(nsps_table(Table::read(&names, rows, cell)?))
        })
    }
}

/// Makes a table from a copy of an array such as nsps_program_run_arrow takes, with the names of its schema. A null is blank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_table_from_arrow(
    schema: *const ArrowSchema,
    array: *const ArrowArray,
    out: *mut *mut nsps_table,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let (given, names) = (Columns::read(schema, array)?, ArrowSchema::names(schema)?);
            let cell = |row: usize, column: usize| match given.validity.is_null(row) {
                true => Ok(""),
                false => given.columns[column].cell(row).map(Option::unwrap_or_default),
            };
            Ok(nsps_table(Table::read(&names, given.rows, cell)?))
        })
    }
}

/// The number of rows. 0 if `table` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_table_rows(table: *const nsps_table) -> usize {
    unsafe { optional(table) }.map_or(0, |table| table.0.rows())
}

/// The number of columns. 0 if `table` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_table_columns(table: *const nsps_table) -> usize {
    unsafe { optional(table) }.map_or(0, |table| table.0.columns())
}

/// Frees a table. The fillers that were given it keep their own references.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_table_free(table: *mut nsps_table) {
    unsafe { free(table) }
}

/// Runs the program on every row of a table. `others` are `count` further tables, and `names` their names. The program finds
/// its tables and its named columns by their names, so they may have moved, and there may be further ones. A column without
/// a name is found by its place. `cancel` may be NULL.
///
/// Fails with NSPS_INVALID_ARGUMENT, which names the table or the column that is missing, or with NSPS_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_run_table(
    program: *const nsps_program,
    table: *const nsps_table,
    names: *const nsps_str,
    others: *const *const nsps_table,
    count: usize,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_batch,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let (program, table) = (&shared(program, "program")?.0, &shared(table, "table")?.0);
            limits::check("the workbook", count, MAX_OTHER_TABLES, "other tables")?;
            let names = row(names, count).map_err(|error: Error| error.within("the names"))?;
            let mut named = Vec::new();
            for (name, &other) in names.into_iter().zip(array(others, count, "others")?) {
                named.push((name, &shared(other, "one of `others`")?.0));
            }
            Ok(nsps_batch::of_table(&program.bound_to(table, &named, flag(cancel))?)?)
        })
    }
}
