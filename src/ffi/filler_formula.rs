//! A filler's program as a spreadsheet formula.

use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::boundary::{array, produce, shared, text};
use super::filler::nsps_filler;
use super::synthesizer::{flag, nsps_cancel};
use crate::Place;
use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_OTHER_TABLES};

/// Where a table stands in a workbook, and what its cells hold.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct nsps_place {
    /// The name of another table, or empty for the one that is filled.
    pub table: nsps_str,
    /// The first cell of its first row, such as `A2` or `'Price list'!B3`.
    pub first_cell: nsps_str,
    /// Empty if every cell holds text. Otherwise a letter for each column: `t` for text, and `v` where numbers, dates and
    /// times are held as such. The table must give those in full, and dates as `2031-05-17`. An `m` is a column that mixes
    /// values with texts that look like some, or holds truths or errors: no formula reads it.
    pub kinds: nsps_str,
}

/// The workbook's dates count from 1904.
pub const NSPS_FORMULA_1904: u32 = 1;
/// The formula is written as an `.xlsx` file holds it, with `_xlfn.` before the newer functions.
pub const NSPS_FORMULA_STORED: u32 = 2;

/// A spreadsheet formula for the table's first row, which gives the program's output on every row when it is filled down.
/// `places` are those of the table, and of each other table that the program reads. `flags` is 0, or a sum of the
/// NSPS_FORMULA_ constants. `cancel` may be NULL.
///
/// Unless it is NULL, `*is_array` is 1 if the formula computes with arrays, and otherwise 0. It must then be set by `Formula2`, or be
/// stored as an array formula.
///
/// Fails with NSPS_UNSUPPORTED, which names the cause, if there is none that Excel 2021 and LibreOffice 24.8 both compute.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_filler_formula(
    filler: *const nsps_filler,
    places: *const nsps_place,
    count: usize,
    flags: u32,
    cancel: *const nsps_cancel,
    is_array: *mut i32,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let filler = &shared(filler, "filler")?.0;
            limits::check("the workbook", count, MAX_OTHER_TABLES + 1, "places")?;
            if flags & !(NSPS_FORMULA_1904 | NSPS_FORMULA_STORED) != 0 {
                return Err(Error::invalid(format!("{flags} is not a sum of the NSPS_FORMULA_ constants")).into());
            }
            let read = |given: nsps_str| text(given, "a place", MAX_CELL_BYTES);
            let place =
                |given: &nsps_place| Ok(Place::new(read(given.table)?, read(given.first_cell)?, read(given.kinds)?));
            let places = array(places, count, "places")?.iter().map(place).collect::<Result<Vec<_>>>()?;
            let formula = filler.formula(&places, flags & NSPS_FORMULA_1904 != 0, flag(cancel))?;
            if let Some(is_array) = is_array.as_mut() {
                *is_array = formula.is_array.into();
            }
            Ok(if flags & NSPS_FORMULA_STORED == 0 { formula.text } else { formula.stored }.into())
        })
    }
}
