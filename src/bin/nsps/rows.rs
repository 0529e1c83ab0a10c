//! A table's rows of data in memory, as the library takes them.

use crate::Result;
use crate::layout::{Table, Wiring};
use crate::records::Record;

/// Rows past these are filled like the others, but do not inform the program.
const MAX_LEARNED_ROWS: usize = 1 << 20;
const MAX_LEARNED_BYTES: u64 = 128 << 20;

pub struct Rows {
    pub table: nsps::Table,
    /// The line that each begins on.
    pub lines: Vec<u64>,
    /// The row that a spreadsheet would show the first in.
    pub first_row: u64,
    /// Whether no blank row stands between two of them.
    pub is_unbroken: bool,
    /// Whether none was left out.
    pub is_whole: bool,
}

impl Rows {
    /// `take` is told each row's place, and whether the table is too long to be learned from in full. It says whether
    /// the row is to be kept.
    pub fn read(
        table: &Table,
        wiring: &Wiring,
        names: &[String],
        header: bool,
        mut take: impl FnMut(&Record, usize, bool) -> Result<bool>,
    ) -> Result<Self> {
        let (mut text, mut ends, mut lines) = (String::new(), vec![0], Vec::new());
        let (mut first_row, mut follows_a_gap, mut is_unbroken, mut is_whole) = (1, false, true, true);
        let (mut records, mut record) = (table.records()?, Record::default());
        while records.read(&mut record)? {
            if record.line < table.first_line(header) || record.filled().next().is_none() {
                first_row += u64::from(lines.is_empty() && !record.raw.starts_with("sep="));
                follows_a_gap = !lines.is_empty();
                continue;
            }
            let is_beyond = lines.len() >= MAX_LEARNED_ROWS || records.reader.position > MAX_LEARNED_BYTES;
            if !take(&record, lines.len(), is_beyond)? {
                is_whole = false;
                continue;
            }
            is_unbroken &= !follows_a_gap;
            lines.push(record.line);
            for cell in wiring.cells(&record) {
                text.push_str(&cell);
                ends.push(text.len());
            }
        }
        let cells: Vec<&str> = ends.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect();
        let held = nsps::Table::new(&names.iter().map(String::as_str).collect::<Vec<_>>(), &cells);
        let held = held.map_err(|error| format!("{}: {error}", table.source.name))?;
        Ok(Self { table: held, lines, first_row, is_unbroken, is_whole })
    }
}
