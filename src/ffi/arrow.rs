//! Whole columns through the Arrow C Data Interface.

use super::arrow_data::{ArrowArray, ArrowSchema, Columns};
use super::base::{nsps_error, nsps_status};
use super::boundary::{exclusive, guard, shared, write};
use super::outputs::{Outputs, Rows, read_row};
use super::program::nsps_program;
use super::synthesizer::nsps_synthesizer;
use crate::error::{Error, Result};

fn at_row(error: Error, row: usize) -> Error {
    error.within(format_args!("the row at index {row}"))
}

/// As `guard`, for a call that makes an array of outputs. On failure both results are marked as released.
pub unsafe fn produce_array(
    out_schema: *mut ArrowSchema,
    out_array: *mut ArrowArray,
    error: *mut *mut nsps_error,
    make: impl FnOnce() -> Result<Outputs>,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let of_schema = write(out_schema, "out_schema", ArrowSchema::of_text(false));
            let of_array = write(out_array, "out_array", ArrowArray::released());
            of_schema.and(of_array)?;
            write(out_array, "out_array", ArrowArray::owning(make()?))?;
            Ok(write(out_schema, "out_schema", ArrowSchema::of_text(true))?)
        })
    }
}

/// A table, with the columns that a program reads.
struct Reading<'a> {
    table: &'a Columns<'a>,
    columns: Vec<usize>,
}

impl Rows for Reading<'_> {
    #[inline]
    fn is_null(&self, row: usize, has_null: bool) -> bool {
        let is_null = |&column: &usize| matches!(self.table.columns[column].cell(row), Ok(None));
        self.table.validity.is_null(row) || has_null && self.columns.iter().all(is_null)
    }

    fn failed(&mut self, row: usize, cause: Option<Error>) -> Result<()> {
        cause.map_or(Ok(()), |error| Err(at_row(error, row)))
    }
}

/// Runs the program on every row of an array of the Arrow C Data Interface, which is borrowed and not copied.
///
/// The array is a struct of nsps_program_columns columns, as a record batch is, or a single column. A column is `utf8`,
/// `large_utf8`, `utf8_view`, a dictionary of one of those, or all null, with any offset. A null cell is read as blank.
///
/// The result is a `utf8` array, which you release. A row is null in it if the program cannot handle that row, or if
/// all its cells that the program reads are null. On failure both results are marked as released: NSPS_UNSUPPORTED names
/// a column of another type, and NSPS_INVALID_ARGUMENT or NSPS_LIMIT_EXCEEDED names the row at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_run_arrow(
    program: *const nsps_program,
    schema: *const ArrowSchema,
    array: *const ArrowArray,
    out_schema: *mut ArrowSchema,
    out_array: *mut ArrowArray,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce_array(out_schema, out_array, error, || {
            let (program, table) = (&shared(program, "program")?.0, Columns::read(schema, array)?);
            program.check_width(table.columns.len())?;
            let mut columns = program.reads();
            if columns.is_empty() {
                columns.extend(0..table.columns.len());
            }
            Outputs::of(program, &table.columns, table.rows, &mut Reading { table: &table, columns })
        })
    }
}

/// As nsps_synthesizer_add_input, for every row of an array such as nsps_program_run_arrow takes. It adds all of them
/// or, on failure, none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_synthesizer_add_arrow(
    synthesizer: *mut nsps_synthesizer,
    schema: *const ArrowSchema,
    array: *const ArrowArray,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        guard(error, || {
            let (synthesizer, table) = (&mut exclusive(synthesizer, "synthesizer")?.0, Columns::read(schema, array)?);
            let read = |row: usize, cells: &mut [_]| {
                cells.fill("");
                match table.validity.is_null(row) {
                    true => Ok(()),
                    false => read_row(&table.columns, row, cells).map(drop).map_err(|error| at_row(error, row)),
                }
            };
            Ok(synthesizer.add_inputs(table.rows, table.columns.len(), read)?)
        })
    }
}
