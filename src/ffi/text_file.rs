//! For hosts that write text files.

use super::base::{nsps_error, nsps_status, nsps_str};
use super::boundary::{array, guard, text, write};
use crate::limits::{self, MAX_CELL_BYTES, MAX_EXAMPLES, MAX_TABLE_ROWS};
use crate::text::guard::Guard;

/// Says which of a column's `count` cells need an apostrophe in a text file, so that a spreadsheet does not take them for
/// formulas. `marks` has room for `count` bytes, each of which becomes 1 or 0. The `examples` are what the person typed in that
/// column: a phone number with a plus vouches for its like. Signed numbers need none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_guard_cells(
    examples: *const nsps_str,
    example_count: usize,
    cells: *const nsps_str,
    count: usize,
    marks: *mut u8,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            limits::check("the column", example_count, MAX_EXAMPLES, "examples")?;
            limits::check("the column", count, MAX_TABLE_ROWS, "cells")?;
            let mut own = Guard::default();
            for &example in array(examples, example_count, "examples")? {
                own.note_example(text(example, "an example", MAX_CELL_BYTES)?);
            }
            for (index, &cell) in array(cells, count, "cells")?.iter().enumerate() {
                let cell = text(cell, format_args!("cell {}", index + 1), MAX_CELL_BYTES)?;
                let mark = if marks.is_null() { marks } else { marks.add(index) };
                write(mark, "marks", u8::from(own.protect(cell).len() > cell.len()))?;
            }
            Ok(())
        })
    }
}
