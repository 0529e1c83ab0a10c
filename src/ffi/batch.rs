//! Running a program over whole columns, laid out as Arrow's strings are.

use libc::c_char;

use super::base::{NSPS_INVALID_ARGUMENT, NSPS_NO_OUTPUT, NSPS_OK, nsps_error, nsps_status, status_of};
use super::boundary::{array, free, optional, produce, shared};
use super::program::nsps_program;
use crate::dsl::eval::MAX_OUTPUT_BYTES;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_BATCH_BYTES, MAX_BATCH_ROWS};
use crate::text::keys::is_plain;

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
#[derive(Default)]
pub struct nsps_batch {
    offsets: Vec<i32>,
    bytes: String,
    validity: Vec<u8>,
    statuses: Vec<nsps_status>,
}

/// A column whose offsets are known to be in order and in range.
struct Column<'a> {
    offsets: &'a [i32],
    /// From the first offset to the last.
    bytes: &'a [u8],
    /// The same, if it is all UTF-8, which spares checking each row.
    text: Option<&'a str>,
    validity: &'a [u8],
}

impl<'a> Column<'a> {
    unsafe fn new(column: &nsps_column, number: usize, rows: usize) -> Result<Self> {
        let offsets = unsafe { array(column.offsets, rows + 1, format_args!("`offsets` of column {number}")) }?;
        let (first, last) = (offsets[0] as usize, offsets[rows] as usize);
        if offsets[0] < 0 || !offsets.is_sorted() || last > column.bytes_len {
            return Err(Error::invalid(format!(
                "the offsets of column {number} are negative, decrease or pass its bytes"
            )));
        }
        let bytes =
            &unsafe { array(column.bytes.cast::<u8>(), last, format_args!("`bytes` of column {number}")) }?[first..];
        let validity = unsafe {
            array(column.validity, if column.validity.is_null() { 0 } else { rows.div_ceil(8) }, "validity")
        }?;
        Ok(Self { offsets, bytes, text: std::str::from_utf8(bytes).ok(), validity })
    }

    /// `None` if the cell is not UTF-8.
    #[inline]
    fn cell(&self, row: usize) -> Option<&'a str> {
        if self.validity.get(row / 8).is_some_and(|bits| bits >> (row % 8) & 1 == 0) {
            return Some("");
        }
        let range = (self.offsets[row] - self.offsets[0]) as usize..(self.offsets[row + 1] - self.offsets[0]) as usize;
        self.text.and_then(|text| text.get(range.clone())).or_else(|| std::str::from_utf8(&self.bytes[range]).ok())
    }
}

fn run(program: &crate::Program, columns: &[Column], rows: usize) -> Result<nsps_batch> {
    let no_room = |_| Error::new(ErrorKind::LimitExceeded, "there is not enough memory for the outputs");
    let (mut batch, mut runner, mut cells) =
        (nsps_batch::default(), program.runner(), Vec::with_capacity(columns.len()));
    batch.offsets.try_reserve_exact(rows + 1).and(batch.statuses.try_reserve_exact(rows.max(1))).map_err(no_room)?;
    batch.validity.try_reserve_exact(rows.div_ceil(8)).map_err(no_room)?;
    batch.validity.resize(rows.div_ceil(8), 0);
    batch.offsets.push(0);
    // A guess, which spares growing the buffer: that takes a lock which all the host's threads share.
    let expected = columns.iter().map(|column| column.bytes.len()).fold(0, usize::saturating_add);
    batch.bytes.try_reserve(expected.min(64 << 20) + MAX_OUTPUT_BYTES).map_err(no_room)?;
    let plain = columns.iter().all(|column| column.text.is_some_and(is_plain));
    for row in 0..rows {
        cells.clear();
        for cell in columns.iter().map_while(|column| column.cell(row)) {
            cells.push(cell);
        }
        // Room for any one output is reserved beforehand, so that running out of memory is an error and not an abort.
        batch.bytes.try_reserve(MAX_OUTPUT_BYTES).map_err(no_room)?;
        let status = match (cells.len() == columns.len()).then(|| runner.append(&cells, plain, &mut batch.bytes)) {
            None => NSPS_INVALID_ARGUMENT,
            Some(Err(error)) => status_of(error.kind()),
            Some(Ok(false)) => NSPS_NO_OUTPUT,
            Some(Ok(true)) => NSPS_OK,
        };
        limits::check("the batch's output", batch.bytes.len(), MAX_BATCH_BYTES, "bytes")?;
        batch.validity[row / 8] |= u8::from(status == NSPS_OK) << (row % 8);
        batch.statuses.push(status);
        batch.offsets.push(batch.bytes.len() as i32);
    }
    batch.bytes.shrink_to_fit();
    Ok(batch)
}

/// Runs the program on `rows` rows of `count` columns, in one call and without allocating for each row.
///
/// A row that fails does not fail the call: see nsps_batch_statuses. The call fails with NSPS_INVALID_ARGUMENT if
/// `count` is not nsps_program_columns or offsets are out of order or range, or with NSPS_LIMIT_EXCEEDED. To use
/// several threads, give each a part of the rows by advancing `offsets`.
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
            let given = array(columns, count, "columns")?.iter().zip(1..).filter(|_| rows > 0);
            Ok(run(
                program,
                &given.map(|(column, number)| Column::new(column, number, rows)).collect::<Result<Vec<_>>>()?,
                rows,
            )?)
        })
    }
}

/// The outputs, valid until `batch` is freed. A row without one is empty, and its validity bit is 0. All NULL if
/// `batch` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nsps_batch_column(batch: *const nsps_batch) -> nsps_column {
    use std::ptr::null;
    match unsafe { optional(batch) } {
        Some(nsps_batch { offsets, bytes, validity, .. }) => {
            // An empty vector's pointer is not an address at all, which Go's runtime takes for corruption.
            let start = |bytes: &[u8]| if bytes.is_empty() { c"".as_ptr().cast() } else { bytes.as_ptr() };
            nsps_column {
                offsets: offsets.as_ptr(),
                bytes: start(bytes.as_bytes()).cast(),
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
