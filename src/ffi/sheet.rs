//! Sheets: what a host tells one, and learning from that.

use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::boundary::{array, exclusive, free, guard, optional, produce, shared, text, write};
use super::cells::{self, nsps_area, nsps_cell, nsps_mark};
use super::options::nsps_options;
use super::program::nsps_program;
use super::synthesizer::{flag, nsps_cancel};
use crate::Sheet;
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_STATE_BYTES};

/// A workbook's grids of typed cells, and the new columns that a person fills in one of its tables. Rows and columns are the
/// grid's, and count from 0. A call that fails leaves it as it was.
///
/// Hand over the grids, add the column of the active cell, learn, and write the changes. Then pass the person's edits in, and
/// do the last two again.
pub struct nsps_sheet(pub(super) Sheet);

/// Makes a sheet without any grid. `options` may be NULL for the defaults. The workbook's dates count from 1900 if
/// `dates_from_1904` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_new(
    options: *const nsps_options,
    dates_from_1904: i32,
    out: *mut *mut nsps_sheet,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let options = optional(options).map(|options| options.0.clone()).unwrap_or_default();
            Ok(nsps_sheet(Sheet::new(&options, dates_from_1904 != 0)))
        })
    }
}

/// An area of the grid of this name now holds just these `count` cells, in any order. `area` may be NULL for the whole grid.
///
/// A grid may come in parts, and may be handed over again at any time: a cell that holds what the sheet filled in is still the
/// rule's, and any other is the person's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_set_cells(
    sheet: *mut nsps_sheet,
    grid: nsps_str,
    area: *const nsps_area,
    cells: *const nsps_cell,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.set_cells(
                text(grid, "the grid's name", MAX_CELL_BYTES)?,
                cells::area(area),
                cells::cells(cells, count)?,
            )?)
        })
    }
}

/// Takes these `count` marks in the place of all earlier ones. The findings are marks too, so a host overrules them by handing
/// back what it would rather have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_set_marks(
    sheet: *mut nsps_sheet,
    marks: *const nsps_mark,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.set_marks(&cells::marks(marks, count)?)?)
        })
    }
}

/// Below this confidence, from 0 to 1, a column's values are guesses: nsps_sheet_cells has them, and nsps_sheet_changes does
/// not. Above 0, so are a saved rule's values on rows that are new to it. It is 0 at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_set_least_confidence(
    sheet: *mut nsps_sheet,
    confidence: f64,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.set_least_confidence(confidence)?)
        })
    }
}

/// Makes this cell's column one to fill, unless it is one. Its table is the one around the cell, and its filled cells there are
/// the examples. Later columns must be in the same table, and may read the earlier ones.
///
/// Fails with NSPS_INVALID_ARGUMENT if there is no such table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_add_column(
    sheet: *mut nsps_sheet,
    grid: nsps_str,
    row: u32,
    column: u32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.add_column(text(grid, "the grid's name", MAX_CELL_BYTES)?, row, column)?)
        })
    }
}

/// The person typed or confirmed these `count` cells, in the grid with the new columns. In one of those, an empty text says that
/// the row should be blank, and a suspected slip that is typed again was meant. It is one step to take back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_edit(
    sheet: *mut nsps_sheet,
    cells: *const nsps_cell,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.edit(cells::cells(cells, count)?)?)
        })
    }
}

/// The person says that a filled value is wrong. The row never shows it again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_reject(
    sheet: *mut nsps_sheet,
    row: u32,
    column: u32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.reject(row, column)?)
        })
    }
}

/// Lets a new column read only these `count` columns. With none, it may read all but those that are only begun, and the later
/// new ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_choose_columns(
    sheet: *mut nsps_sheet,
    column: u32,
    chosen: *const u32,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            limits::check("the choice", count, MAX_COLUMNS, "columns")?;
            Ok(sheet.choose_columns(column, array(chosen, count, "chosen")?)?)
        })
    }
}

/// From the next learning, a saved rule fills a new column, until a cell of that is typed. If `program` is NULL, it is learned again.
///
/// The rule finds its columns and tables by their names. If the table has none of those, it goes by their places. Its outputs
/// become values like these `count` cells', under their formats, or without any like the column's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_apply(
    sheet: *mut nsps_sheet,
    column: u32,
    program: *const nsps_program,
    like: *const nsps_cell,
    count: usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            let like: Vec<_> = cells::cells(like, count)?.collect();
            Ok(sheet.apply(column, optional(program).map(|program| &program.0), &like)?)
        })
    }
}

/// Takes back the latest edit, rejection or new column. After the next learning, all is as it was before that. `*is_done` is 0
/// if there was nothing to take back, and otherwise 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_undo(
    sheet: *mut nsps_sheet,
    is_done: *mut i32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            write(is_done, "is_done", 0)?;
            Ok(write(is_done, "is_done", sheet.undo().into())?)
        })
    }
}

/// Takes again the step that was last taken back. `*is_done` is 0 if there is none, as after a further edit, and otherwise 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_redo(
    sheet: *mut nsps_sheet,
    is_done: *mut i32,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            write(is_done, "is_done", 0)?;
            Ok(write(is_done, "is_done", sheet.redo().into())?)
        })
    }
}

/// Learns each new column that has been outdated, each within the time budget. Finding no rule is not a failure, and nor is a
/// column without an example: see nsps_sheet_report. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_learn(
    sheet: *mut nsps_sheet,
    cancel: *const nsps_cancel,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.learn(flag(cancel))?)
        })
    }
}

/// Its new columns with their rules, which cells those filled, and its history, as a text that this and every later version can
/// load. The grids and the marks are not in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_save(
    sheet: *const nsps_sheet,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            Ok(sheet.save().into())
        })
    }
}

/// Takes the state that nsps_sheet_save gave, in place of its own. Hand the grids over first, with the filled cells or without
/// them. After the next learning, it shows what it showed. Its history is dropped if the person's cells have changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_load(
    sheet: *mut nsps_sheet,
    state: nsps_str,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.load(text(state, "the saved state", MAX_STATE_BYTES)?)?)
        })
    }
}

/// Frees a sheet. Its lists, programs and fillers go on working.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_free(sheet: *mut nsps_sheet) {
    unsafe { free(sheet) }
}
