//! Running a program over whole columns, laid out as Arrow's strings are.

use super::base::c_char;

use super::base::{NSPS_NO_OUTPUT, NSPS_OK, nsps_error, nsps_status, status_of};
use super::boundary::{array, free, optional, produce, shared};
use super::outputs::{Outputs, Rows, no_room};
use super::program::nsps_program;
use super::strings::{Layout, Packed, Strings, Validity};
use crate::api::table::Bound;
use crate::error::{Error, Result};
use crate::lang::Expr;
use crate::limits::{self, MAX_BATCH_ROWS};
use crate::{Filler, Program};

/// A borrowed column of text in Arrow's `utf8` layout: row `i` is the bytes from `offsets[i]` to `offsets[i + 1]`.
#[repr(C)]
pub struct nsps_column {
    /// One more than there are rows. They never decrease, and need not start at 0.
    pub offsets: *const i32,
    pub bytes: *const c_char,
    /// The size of `bytes`. No offset is beyond it.
    pub bytes_len: usize,
    /// NULL, or a bit for each row, the least significant first. A row whose bit is 0 is read as blank.
    pub validity: *const u8,
}

/// The outputs of a program on many rows.
pub struct nsps_batch {
    pub(super) outputs: Outputs,
    statuses: Vec<nsps_status>,
}

fn all_ok(rows: usize) -> Result<Vec<nsps_status>> {
    let mut statuses = Vec::new();
    statuses.try_reserve_exact(rows.max(1)).map_err(no_room)?;
    statuses.resize(rows, NSPS_OK);
    Ok(statuses)
}

impl nsps_batch {
    fn new(program: &Program, columns: &[Strings], rows: usize) -> Result<Self> {
        let mut statuses = all_ok(rows)?;
        Ok(Self { outputs: Outputs::of(program, columns, rows, &mut statuses)?, statuses })
    }

    pub(super) fn of_table(bound: &Bound) -> Result<Self> {
        if let Expr::Cell(column) = *bound.program.expr()
            && let Some(texts) = bound.columns().nth(column.into())
        {
            return Ok(Self { outputs: Outputs::copied(texts)?, statuses: all_ok(texts.len())? });
        }
        let mut columns = Vec::new();
        for texts in bound.columns() {
            let packed = Packed::new(texts.offsets(), |_| Ok(texts.text().as_bytes()))?;
            columns.push(Strings { rows: texts.len(), validity: Validity::default(), layout: Layout::Narrow(packed) });
        }
        Self::new(&bound.program, &columns, bound.own.rows())
    }

    pub(super) fn of_filler(filler: &Filler) -> Result<Self> {
        let (Self { outputs, mut statuses }, overrides) = (Self::of_table(filler.bound())?, filler.overrides());
        for (row, output) in &overrides {
            statuses[*row] = if output.is_some() { NSPS_OK } else { NSPS_NO_OUTPUT };
        }
        Ok(Self { outputs: outputs.overridden(&overrides)?, statuses })
    }
}

unsafe fn strings<'a>(column: &nsps_column, number: usize, rows: usize) -> Result<Strings<'a>> {
    let misplaced =
        || Error::invalid(format!("the offsets of column {number} are negative, decrease or pass its bytes"));
    let offsets = unsafe { array(column.offsets, rows + 1, format_args!("`offsets` of column {number}")) }?;
    let last = usize::try_from(offsets[rows]).ok().filter(|&last| last <= column.bytes_len).ok_or_else(misplaced)?;
    let bytes = unsafe { array(column.bytes.cast::<u8>(), last, format_args!("`bytes` of column {number}")) }?;
    let bits_len = if column.validity.is_null() { 0 } else { rows.div_ceil(8) };
    let bits = unsafe { array(column.validity, bits_len, "validity") }?;
    let packed = Packed::new(offsets, |_| Ok(bytes)).map_err(|_| misplaced())?;
    Ok(Strings { rows, validity: Validity { bits, offset: 0 }, layout: Layout::Narrow(packed) })
}

impl Rows for Vec<nsps_status> {
    fn is_null(&self, _: usize, _: bool) -> bool {
        false
    }

    fn failed(&mut self, row: usize, cause: Option<Error>) -> Result<()> {
        self[row] = cause.map_or(NSPS_NO_OUTPUT, |error| status_of(error.kind()));
        Ok(())
    }
}

/// Runs the program on `rows` rows of `count` columns, in one call and without allocating for each row.
///
/// A row that fails does not fail the call: see nsps_batch_statuses. The call fails with NSPS_INVALID_ARGUMENT if
/// `count` is not nsps_program_columns or offsets are out of order or range, or with NSPS_LIMIT_EXCEEDED. To use
/// several threads, give each a part that begins at a multiple of 8 rows: advance `offsets` by that row, and
/// `validity`, whose first bit is always the first row's, by an eighth of it. nsps_program_run_arrow takes any slice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_program_run_batch(
    program: *const nsps_program,
    columns: *const nsps_column,
    count: usize,
    rows: usize,
    out: *mut *mut nsps_batch,
    error: *mut *mut nsps_error,
) -> nsps_status {
    unsafe {
        produce(out, error, || {
            let program = &shared(program, "program")?.0;
            program.check_width(count)?;
            limits::check("the batch", rows, MAX_BATCH_ROWS, "rows")?;
            let mut all = Vec::new();
            for (column, number) in array(columns, count, "columns")?.iter().zip(1..).filter(|_| rows > 0) {
                all.push(strings(column, number, rows)?);
            }
            Ok(nsps_batch::new(program, &all, rows)?)
        })
    }
}

/// The outputs, valid until `batch` is freed. A row without one is empty, and its validity bit is 0. All NULL if
/// `batch` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_batch_column(batch: *const nsps_batch) -> nsps_column {
    use std::ptr::null;
    match unsafe { optional(batch) } {
        Some(nsps_batch { outputs: Outputs { offsets, bytes, validity, .. }, .. }) => {
            // An empty vector's pointer is not an address at all, which Go's runtime takes for corruption.
            let start = |bytes: &[u8]| if bytes.is_empty() { c"".as_ptr().cast() } else { bytes.as_ptr() };
            nsps_column {
                offsets: offsets.as_ptr(),
                bytes: start(bytes).cast(),
                bytes_len: bytes.len(),
                validity: start(validity),
            }
        }
        None => nsps_column { offsets: null(), bytes: null(), bytes_len: 0, validity: null() },
    }
}

/// For each row, the status that nsps_program_run would give. Valid until `batch` is freed. NULL if `batch` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_batch_statuses(batch: *const nsps_batch) -> *const nsps_status {
    unsafe { optional(batch) }.map_or(std::ptr::null(), |batch| batch.statuses.as_ptr())
}

/// Frees a batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_batch_free(batch: *mut nsps_batch) {
    unsafe { free(batch) }
}
