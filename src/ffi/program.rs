//! Programs.

use super::base::{nsps_error, nsps_status, nsps_str, nsps_string};
use super::boundary::{self, free, optional, produce, row, shared};
use crate::Program;
use crate::limits::MAX_PROGRAM_BYTES;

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

/// The number of cells in the rows that the program reads. 0 if `program` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_columns(program: *const nsps_program) -> usize {
    unsafe { optional(program) }.map_or(0, |program| program.0.columns())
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
