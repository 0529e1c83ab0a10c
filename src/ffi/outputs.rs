//! Runs a program down whole columns, and gathers its outputs in Arrow's `utf8` layout.

use super::strings::Strings;
use crate::Program;
use crate::dsl::eval::{MAX_OUTPUT_BYTES, Machine, Scope};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_BATCH_BYTES, MAX_BATCH_ROWS};

#[derive(Default)]
pub struct Outputs {
    pub offsets: Vec<i32>,
    pub bytes: String,
    pub validity: Vec<u8>,
    pub nulls: usize,
}

pub fn no_room<T>(_: T) -> Error {
    Error::new(ErrorKind::LimitExceeded, "there is not enough memory for the outputs")
}

/// The rows to run, and what the caller has to say about them.
pub trait Rows {
    /// Whether a row has no output whatever the program, given whether some cell of it is null.
    fn is_null(&self, row: usize, has_null: bool) -> bool;
    /// Hears of each row without output, and why, unless it is just that the program cannot handle it. An error ends the run.
    fn failed(&mut self, row: usize, cause: Option<Error>) -> Result<()>;
}

impl Outputs {
    pub fn of(program: &Program, columns: &[Strings], count: usize, rows: &mut impl Rows) -> Result<Self> {
        limits::check("the batch", count, MAX_BATCH_ROWS, "rows")?;
        let mut outputs = Self::with_room(count, columns.iter().map(Strings::bytes).fold(0, usize::saturating_add))?;
        let (mut machine, mut cells, code) = (Machine::default(), vec![""; columns.len()], program.code());
        machine.cells_are_plain = columns.iter().all(Strings::are_plain);
        // Up to here, the bytes have room for any one output, so that running out of memory is an error and no abort.
        let mut roomy = 0;
        for row in 0..count {
            let written = match read_row(columns, row, &mut cells) {
                Ok(has_null) if rows.is_null(row, has_null) => Ok(false),
                Ok(_) => match machine.run(code, Scope::row(&cells), &mut outputs.bytes) {
                    Ok(()) => Ok(true),
                    stopped => Program::has_output(stopped),
                },
                Err(error) => Err(error),
            };
            if !matches!(written, Ok(true)) {
                rows.failed(row, written.err())?;
                outputs.validity[row / 8] ^= 1 << (row % 8);
                outputs.nulls += 1;
            }
            if outputs.bytes.len() > roomy {
                limits::check("the batch's output", outputs.bytes.len(), MAX_BATCH_BYTES, "bytes")?;
                outputs.bytes.try_reserve(MAX_OUTPUT_BYTES).map_err(no_room)?;
                roomy = MAX_BATCH_BYTES.min(outputs.bytes.capacity() - MAX_OUTPUT_BYTES);
            }
            outputs.offsets.push(outputs.bytes.len() as i32);
        }
        outputs.give_back_room();
        Ok(outputs)
    }

    fn with_room(rows: usize, input_bytes: usize) -> Result<Self> {
        const MOST_EXPECTED_BYTES: usize = 64 << 20;
        let mut outputs = Self::default();
        outputs.offsets.try_reserve_exact(rows + 1).map_err(no_room)?;
        outputs.offsets.push(0);
        outputs.validity.try_reserve_exact(rows.div_ceil(8)).map_err(no_room)?;
        outputs.validity.resize(rows / 8, u8::MAX);
        outputs.validity.extend((!rows.is_multiple_of(8)).then(|| (1 << (rows % 8)) - 1));
        // A guess, which spares growing the buffer: that takes a lock which all the host's threads share.
        outputs.bytes.try_reserve(input_bytes.min(MOST_EXPECTED_BYTES) + MAX_OUTPUT_BYTES).map_err(no_room)?;
        Ok(outputs)
    }

    /// A block that is freed at the size at which it was made can be used again without new pages, so only one that is
    /// mostly empty is shrunk.
    fn give_back_room(&mut self) {
        if self.bytes.len() < self.bytes.capacity() / 4 {
            self.bytes.shrink_to_fit();
        }
    }
}

/// Sets the row's cells, with the nulls blank, and says whether there were any.
#[inline(always)]
pub fn read_row<'a>(columns: &[Strings<'a>], row: usize, cells: &mut [&'a str]) -> Result<bool> {
    let mut has_null = false;
    for (cell, column) in cells.iter_mut().zip(columns) {
        let value = column.cell(row)?;
        has_null |= value.is_none();
        *cell = value.unwrap_or_default();
    }
    Ok(has_null)
}
