//! Runs a program down whole columns, and gathers its outputs in Arrow's `utf8` layout.

use super::strings::Strings;
use crate::Program;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_OUTPUT_BYTES;
use crate::limits::{self, MAX_BATCH_BYTES, MAX_BATCH_ROWS};
use crate::run::{Block, Machine, Scope};
use crate::table::texts::Texts;

#[derive(Default)]
pub struct Outputs {
    pub offsets: Vec<i32>,
    pub bytes: Vec<u8>,
    pub validity: Vec<u8>,
    pub nulls: usize,
    /// That of a row which is run by itself.
    output: String,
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

/// The cells that are held at once. A wide table has fewer rows in a block.
const BLOCK_CELLS: usize = 16_384;

impl Outputs {
    pub fn of(program: &Program, columns: &[Strings], count: usize, rows: &mut impl Rows) -> Result<Self> {
        limits::check("the batch", count, MAX_BATCH_ROWS, "rows")?;
        let mut outputs = Self::with_room(count, columns.iter().map(Strings::bytes).fold(0, usize::saturating_add))?;
        let width = program.columns() + program.context().map_or(0, |context| context.columns.len());
        let size = (BLOCK_CELLS / width).clamp(1, Block::ROWS);
        let (mut block, mut cells, mut ready) =
            (Block::new(program.code()), vec![""; size * width], [true; Block::ROWS]);
        block.machine.cells_are_plain = columns.iter().all(Strings::are_plain);
        for first in (0..count).step_by(size) {
            let size = size.min(count - first);
            let (cells, ready) = (&mut cells[..size * width], &mut ready[..size]);
            for (row, ready) in ready.iter_mut().enumerate() {
                *ready = !rows.is_null(first + row, false);
            }
            for (index, column) in columns.iter().enumerate() {
                column.read(first, cells[index..].iter_mut().step_by(width), ready);
            }
            block.fill(cells, ready);
            let mut row = 0;
            while row < size {
                let end = row + ready[row..].iter().take_while(|&&ready| ready).count();
                if end > row {
                    block.join(row..end, &mut outputs.bytes, &mut outputs.offsets);
                } else {
                    outputs.add_alone(program, &mut block.machine, columns, &mut cells[..width], rows)?;
                }
                row = end.max(row + 1);
                outputs.make_room()?;
            }
        }
        outputs.give_back_room();
        Ok(outputs)
    }

    /// For a program that only copies a column.
    pub fn copied(texts: &Texts) -> Result<Self> {
        let mut outputs = Self::with_room(texts.len(), 0)?;
        outputs.offsets.extend_from_slice(&texts.offsets()[1..]);
        outputs.bytes.try_reserve_exact(texts.text().len()).map_err(no_room)?;
        outputs.bytes.extend_from_slice(texts.text().as_bytes());
        outputs.give_back_room();
        Ok(outputs)
    }

    /// The same, but for some rows, in order, that have these outputs or none.
    pub fn overridden(self, overrides: &[(usize, Option<&str>)]) -> Result<Self> {
        let added: usize = overrides.iter().map(|(_, output)| output.map_or(0, str::len)).sum();
        limits::check("the batch's output", self.bytes.len() + added, MAX_BATCH_BYTES, "bytes")?;
        let mut changed = Self { validity: self.validity, nulls: self.nulls, offsets: self.offsets, ..Self::default() };
        changed.bytes.try_reserve_exact(self.bytes.len() + added).map_err(no_room)?;
        let (mut overrides, mut start) = (overrides.iter().peekable(), 0);
        for row in 0..changed.offsets.len() - 1 {
            let end = changed.offsets[row + 1] as usize;
            match overrides.next_if(|(overridden, _)| *overridden == row) {
                Some((_, output)) => {
                    changed.bytes.extend_from_slice(output.unwrap_or_default().as_bytes());
                    changed.set_null(row, output.is_none());
                }
                None => changed.bytes.extend_from_slice(&self.bytes[start..end]),
            }
            (changed.offsets[row + 1], start) = (changed.bytes.len() as i32, end);
        }
        Ok(changed)
    }

    fn set_null(&mut self, row: usize, is_null: bool) {
        let (bits, bit) = (&mut self.validity[row / 8], 1 << (row % 8));
        self.nulls = self.nulls + usize::from(is_null) - usize::from(*bits & bit == 0);
        *bits = if is_null { *bits & !bit } else { *bits | bit };
    }

    /// Runs the next row by itself.
    fn add_alone<'a>(
        &mut self,
        program: &Program,
        machine: &mut Machine,
        columns: &[Strings<'a>],
        cells: &mut [&'a str],
        rows: &mut impl Rows,
    ) -> Result<()> {
        let row = self.offsets.len() - 1;
        self.output.clear();
        let written = match read_row(columns, row, cells) {
            Ok(has_null) if rows.is_null(row, has_null) => Ok(false),
            Ok(_) => Program::has_output(machine.run(program.code(), Scope::row(cells), &mut self.output)),
            Err(error) => Err(error),
        };
        if !matches!(written, Ok(true)) {
            rows.failed(row, written.err())?;
            self.set_null(row, true);
        }
        self.bytes.extend_from_slice(self.output.as_bytes());
        self.offsets.push(self.bytes.len() as i32);
        Ok(())
    }

    /// For any one output or block, so that running out of memory is an error and not an abort.
    fn make_room(&mut self) -> Result<()> {
        limits::check("the batch's output", self.bytes.len(), MAX_BATCH_BYTES, "bytes")?;
        self.bytes.try_reserve(MAX_OUTPUT_BYTES).map_err(no_room)
    }

    fn with_room(rows: usize, input_bytes: usize) -> Result<Self> {
        const MOST_EXPECTED_BYTES: usize = 64 << 20;
        let mut outputs = Self::default();
        outputs.offsets.try_reserve_exact(rows + 1).map_err(no_room)?;
        outputs.offsets.push(0);
        outputs.validity.try_reserve_exact(rows.div_ceil(8)).map_err(no_room)?;
        outputs.validity.resize(rows / 8, u8::MAX);
        if !rows.is_multiple_of(8) {
            outputs.validity.push((1 << (rows % 8)) - 1);
        }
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
