//! Programs.

use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::boundary::{self, free, guard, optional, produce, produce_list, row, shared, write};
use crate::limits::{MAX_CELL_BYTES, MAX_PROGRAM_BYTES};
use crate::{Origin, Program};

/// A string transformation. It never changes.
pub struct nsps_program(pub(super) Program);

/// Runs the program on one row of `count` cells.
///
/// Gives NSPS_NO_OUTPUT for a row that the program cannot handle. Fails with NSPS_INVALID_ARGUMENT if `count` is not
/// nsps_program_columns, or with NSPS_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_run(
    program: *const nsps_program,
    cells: *const nsps_str,
    count: usize,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            shared(program, "program")?
                .0
                .run(&row(cells, count)?)?
                .map(nsps_string::from)
                .ok_or_else(nsps_error::no_output)
        })
    }
}

/// Sets `column` to the first in which a row of `count` cells is unlike all that the program was learned on, as `0,35` is
/// among `1.25` and `10.5`, or to -1. Such a row's output is worth checking. Only a filler's programs know their rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_unfamiliar_column(
    program: *const nsps_program,
    cells: *const nsps_str,
    count: usize,
    column: *mut i64,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let found = shared(program, "program")?.0.unfamiliar_column(&row(cells, count)?);
            Ok(write(column, "column", found.map_or(-1, |found| found as i64))?)
        })
    }
}

/// The number of cells in the rows that the program reads. 0 if `program` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_columns(program: *const nsps_program) -> usize {
    unsafe { optional(program) }.map_or(0, |program| program.0.columns())
}

/// 1 if the program's rule reads the cells of this column, counted from 0, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_reads(program: *const nsps_program, column: usize) -> i32 {
    unsafe { optional(program) }.is_some_and(|program| program.0.reads().contains(&column)).into()
}

/// 1 if the program reads other rows or other tables, and otherwise 0. Only a filler learns such a program. It runs only
/// by nsps_program_run_table, and every call for single rows or columns refuses it with NSPS_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_needs_table(program: *const nsps_program) -> i32 {
    unsafe { optional(program) }.is_some_and(|program| program.0.needs_table()).into()
}

/// 1 if a row's output depends on other rows of its table, and otherwise 0. With 0, a table may be run in parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_reads_other_rows(program: *const nsps_program) -> i32 {
    unsafe { optional(program) }.is_some_and(|program| program.0.reads_other_rows()).into()
}

/// A new handle to the same program, with a name for each of its `count` columns and one for its output. Its description
/// uses them, and its text form keeps them. An empty name is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_with_names(
    program: *const nsps_program,
    names: *const nsps_str,
    count: usize,
    output: nsps_str,
    out: *mut *mut nsps_program,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let output = boundary::text(output, "the output's name", MAX_CELL_BYTES)?;
            Ok(nsps_program(shared(program, "program")?.0.with_names(&row(names, count)?, output)?))
        })
    }
}

/// The name of the column at `index`, or at nsps_program_columns that of the output. It is valid until `program` is freed,
/// and empty if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_name(program: *const nsps_program, index: usize) -> nsps_str {
    let name = unsafe { optional(program) }.and_then(|program| program.0.name(index));
    name.map_or(nsps_str { ptr: c"".as_ptr(), len: 0 }, |name| nsps_str { ptr: name.as_ptr().cast(), len: name.len() })
}

/// A stretch of an output, and a stretch of a cell that it came from. Starts and ends are in bytes.
#[repr(C)]
pub struct nsps_origin {
    pub output_start: usize,
    pub output_end: usize,
    /// Counted from 0.
    pub column: usize,
    pub cell_start: usize,
    pub cell_end: usize,
}

impl From<Origin> for nsps_origin {
    fn from(Origin { output, column, cell }: Origin) -> Self {
        Self { output_start: output.start, output_end: output.end, column, cell_start: cell.start, cell_end: cell.end }
    }
}

/// Says which part of which cell gave each part of a row's output. Writes the first `capacity` origins, in the order of
/// the output, and sets `total` to the number that there are. A constant has no origin, and a part that is computed from
/// several has one for each. `origins` may be NULL if `capacity` is 0. The statuses are those of nsps_program_run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_origins(
    program: *const nsps_program,
    cells: *const nsps_str,
    count: usize,
    origins: *mut nsps_origin,
    capacity: usize,
    total: *mut usize,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_list((origins, "origins"), capacity, (total, "total"), error, || {
            shared(program, "program")?.0.origins(&row(cells, count)?)?.ok_or_else(nsps_error::no_output)
        })
    }
}

/// One English sentence that says what the program does. Its wording may change between versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_describe(
    program: *const nsps_program,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(shared(program, "program")?.0.describe().into())) }
}

/// The program's text form, which this and every later version can read back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_to_text(
    program: *const nsps_program,
    out: *mut *mut nsps_string,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe { produce(out, error, || Ok(shared(program, "program")?.0.to_string().into())) }
}

/// Reads a program's text form.
///
/// Fails with NSPS_INVALID_ARGUMENT and the place of the fault, NSPS_UNSUPPORTED for a newer format, or
/// NSPS_LIMIT_EXCEEDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_from_text(
    text: nsps_str,
    out: *mut *mut nsps_program,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || Ok(nsps_program(boundary::text(text, "the program text", MAX_PROGRAM_BYTES)?.parse()?)))
    }
}

/// Frees a program.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_free(program: *mut nsps_program) {
    unsafe { free(program) }
}
