//! What a sheet gives back.

use super::base::{nsps_error, nsps_status, nsps_str};
use super::boundary::{exclusive, guard, optional, produce, shared, write};
use super::cells::{self, nsps_area};
use super::filler::nsps_filler;
use super::filler_formula::NSPS_FORMULA_STORED;
use super::filler_results::standing_of;
use super::list::nsps_list;
use super::program::nsps_program;
use super::sheet::nsps_sheet;
use super::synthesizer::{flag, nsps_cancel};
use crate::{Error, FormulaForm};

/// For nsps_sheet_formulas: the grids hold a text file, of which a spreadsheet makes numbers and dates as it opens that.
pub const NSPS_FORMULA_TEXT_FILE: u32 = 4;

/// Where a new column stands after the last learning.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_report {
    /// The chance that every row is right, those of the new columns that it reads included. It is 0 for a saved rule.
    pub confidence: f64,
    /// The row that the person should look at next, or -1.
    pub question: i64,
    /// What its rule does, in one English sentence. Empty without an example.
    pub description: nsps_str,
    /// Its standing in English, with what would help.
    pub advice: nsps_str,
    /// How many of its cells the rule was learned from.
    pub examples: u32,
    /// An NSPS_STANDING_*.
    pub standing: i32,
}

/// The tables that it finds, each as an NSPS_MARK_TABLE followed by the marks of its header and its skipped rows. The one with the
/// new columns is first. The others have the names that rules know them by, and the small ones hold the constants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_findings(
    sheet: *const nsps_sheet,
    out: *mut *mut nsps_list,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            Ok(sheet.findings()?.into())
        })
    }
}

/// Says where a new column stands. It fails until that has been learned. The texts are valid until `sheet` is next passed without
/// `const`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_report(
    sheet: *const nsps_sheet,
    column: u32,
    report: *mut nsps_report,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            let own = sheet.report(column)?;
            let given = nsps_report {
                confidence: own.confidence,
                question: own.question.map_or(-1, i64::from),
                description: nsps_str::lent(&own.description),
                advice: nsps_str::lent(&own.advice),
                examples: own.examples as u32,
                standing: standing_of(own.standing),
            };
            Ok(write(report, "report", given)?)
        })
    }
}

/// What a person may want to know of a new column: unread and uncomputed cells, suspected slips and rejections, and then up to
/// `most` rows with errors and as many that are worth checking, the most doubtful first. With those, it reads every row.
/// `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_notes(
    sheet: *const nsps_sheet,
    column: u32,
    most: usize,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_list,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            Ok(sheet.notes(column, most, flag(cancel))?.into())
        })
    }
}

/// What an area of the grid with the new columns shows, column by column: the person's cells, and the rules' values and guesses.
/// Empty cells are left out. `area` may be NULL for the whole grid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_cells(
    sheet: *const nsps_sheet,
    area: *const nsps_area,
    out: *mut *mut nsps_list,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            Ok(sheet.cells(cells::area(area))?.into())
        })
    }
}

/// The cells that the host must write so that it holds what an area shows, column by column. An empty one is to be cleared. They
/// are then taken to be written. Wherever they are, the cells that undoing and redoing changed are among them. `area` may be NULL
/// for the whole grid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_changes(
    sheet: *mut nsps_sheet,
    area: *const nsps_area,
    out: *mut *mut nsps_list,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &mut exclusive(sheet, "sheet")?.0;
            Ok(sheet.changes(cells::area(area))?.into())
        })
    }
}

/// The cells that a new column's rule fills, each with its formula and the value of that, to be written in the place of its
/// changes. They are the person's once they are handed back. A cell that no formula serves has only its value, and a formula that
/// computes with arrays is in braces. `flags` is 0, NSPS_FORMULA_STORED or NSPS_FORMULA_TEXT_FILE. `cancel` may be NULL.
///
/// Fails with NSPS_UNSUPPORTED, which names the cause, if there is none that Excel 2021 and LibreOffice 24.8 both compute.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_formulas(
    sheet: *const nsps_sheet,
    column: u32,
    flags: u32,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_list,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            let form = match flags {
                0 => FormulaForm::Typed,
                NSPS_FORMULA_STORED => FormulaForm::Stored,
                NSPS_FORMULA_TEXT_FILE => FormulaForm::ForATextFile,
                _ => {
                    return Err(Error::invalid(format!(
                        "{flags} is not 0, NSPS_FORMULA_STORED or NSPS_FORMULA_TEXT_FILE"
                    ))
                    .into());
                }
            };
            Ok(sheet.formulas(column, form, flag(cancel))?.into())
        })
    }
}

/// The cells that a new column's rule reads for one row, as marks with their columns' names: those of the row itself, the one that
/// it looks up in another table, and the rows of a total. There are none for a saved rule. `cancel` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_origins(
    sheet: *const nsps_sheet,
    row: u32,
    column: u32,
    cancel: *const nsps_cancel,
    out: *mut *mut nsps_list,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            Ok(sheet.origins(row, column, flag(cancel))?.into())
        })
    }
}

/// A new column's rule, with the names of its table, to apply elsewhere. NSPS_NO_OUTPUT if it has no example.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_program(
    sheet: *const nsps_sheet,
    column: u32,
    out: *mut *mut nsps_program,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            sheet.program(column)?.map(nsps_program).ok_or_else(nsps_error::no_output)
        })
    }
}

/// A copy of a new column's filler, for completions, alternatives and the origins within cells. Its table has the other columns of
/// the sheet's, in order, and the rows that nsps_sheet_filler_row gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_filler(
    sheet: *const nsps_sheet,
    column: u32,
    out: *mut *mut nsps_filler,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let sheet = &shared(sheet, "sheet")?.0;
            Ok(nsps_filler(sheet.filler(column)?.clone()))
        })
    }
}

/// The place of a grid's row in a new column's filler. -1 if it is no row of data, or if `sheet` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_sheet_filler_row(sheet: *const nsps_sheet, column: u32, row: u32) -> i64 {
    unsafe { optional(sheet) }.and_then(|sheet| sheet.0.filler_row(column, row)).map_or(-1, |place| place as i64)
}
