//! The sizes past which the library refuses. `docs/limits.md` explains them.

use crate::error::{Error, ErrorKind, Result};

pub const MAX_CELL_BYTES: usize = 256 << 10;
pub const MAX_COLUMNS: usize = 16_384;
pub const MAX_EXAMPLES: usize = 10_000;
/// All the text of a synthesizer's examples.
pub const MAX_EXAMPLE_BYTES: usize = 256 << 20;
pub const MAX_INPUT_ROWS: usize = 1 << 24;
/// All the text of a synthesizer's rows without outputs, with four bytes for each cell.
pub const MAX_INPUT_BYTES: usize = 512 << 20;
pub const MAX_TABLE_ROWS: usize = 1 << 24;
pub const MAX_TABLE_CELLS: usize = 1 << 28;
/// The tables beside a filler's own.
pub const MAX_OTHER_TABLES: usize = 256;
/// The values that are rejected in one filler.
pub const MAX_REJECTIONS: usize = 10_000;
/// The rules in a filler's saved state, and its text.
pub const MAX_SAVED_RULES: usize = 256;
pub const MAX_STATE_BYTES: usize = 1 << 30;
/// The text of one grid of a sheet, its number formats, and the marks of all its grids.
pub const MAX_GRID_BYTES: usize = i32::MAX as usize;
pub const MAX_FORMATS: usize = u16::MAX as usize;
pub const MAX_FORMAT_BYTES: usize = 1024;
pub const MAX_MARKS: usize = 1 << 22;
/// The context columns of one program.
pub const MAX_CONTEXT_COLUMNS: usize = 64;
/// The rows that one context column may look at: so many, and so many more for each row of its tables.
pub const MAX_CONTEXT_VISITS: usize = 1 << 26;
pub const MAX_CONTEXT_VISITS_PER_ROW: usize = 64;
pub const MAX_PROGRAM_BYTES: usize = 16 << 20;
/// The longest output, or text on the way to one.
pub const MAX_OUTPUT_BYTES: usize = 4 << 20;
/// The bytes that all of a program's operators together may read for one row.
pub const MAX_WORK_BYTES: usize = 256 << 20;
pub const MAX_WEIGHTS_BYTES: usize = 64 << 20;
pub const MAX_BATCH_ROWS: usize = 1 << 27;
/// What Arrow's 32-bit offsets can reach.
pub const MAX_BATCH_BYTES: usize = i32::MAX as usize;
pub const MAX_SAMPLES: usize = 1_000_000;

/// Refuses `size` if it is over `limit`.
#[inline]
pub fn check(what: impl std::fmt::Display, size: usize, limit: usize, unit: &str) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    Err(Error::new(ErrorKind::LimitExceeded, format!("{what} has {size} {unit}; the limit is {limit}")))
}

#[inline]
pub fn check_cells(cells: &[&str]) -> Result<()> {
    match cells.iter().position(|cell| cell.len() > MAX_CELL_BYTES) {
        Some(at) => check(format_args!("cell {}", at + 1), cells[at].len(), MAX_CELL_BYTES, "bytes"),
        None => Ok(()),
    }
}
