//! Reads a table's column into a synthesizer.

use nsps::{Options, Synthesizer};

use crate::Result;
use crate::guard::Guard;
use crate::layout::{Table, Wiring, borrowed};
use crate::records::Record;

/// Rows past these are filled like the others, but do not inform the program.
const MAX_EXAMPLES: usize = 2000;
const MAX_INPUTS: usize = 1 << 20;
const MAX_BYTES: u64 = 128 << 20;

/// A column as the synthesizer has it, with the line that each example and each input came from.
pub struct Column {
    pub wiring: Wiring,
    pub synthesizer: Synthesizer,
    /// Each with its typed output.
    pub examples: Vec<(u64, String)>,
    pub input_lines: Vec<u64>,
    pub guard: Guard,
    /// The row that a spreadsheet would show the first row of data in.
    pub first_row: u64,
}

impl Column {
    /// A cell that holds just `blank` is an example whose output is empty.
    pub fn read(table: &Table, wiring: Wiring, header: bool, blank: Option<&str>, options: &Options) -> Result<Self> {
        let (synthesizer, target) = (Synthesizer::with_options(options)?, wiring.target);
        let mut column = Self {
            wiring,
            synthesizer,
            examples: Vec::new(),
            input_lines: Vec::new(),
            guard: Guard::default(),
            first_row: 1,
        };
        let (mut records, mut record) = (table.records()?, Record::default());
        while records.read(&mut record)? {
            let is_above = record.line < table.first_line(header);
            column.first_row += u64::from(is_above && !record.raw.starts_with("sep="));
            if is_above || record.filled().next().is_none() {
                continue;
            }
            table.check_width(&record, target)?;
            let (cells, typed) = (column.wiring.cells(&record), record.cell(target));
            let added = if !record.is_blank(target) && column.examples.len() < MAX_EXAMPLES {
                let output = if blank == Some(typed.trim()) { "" } else { &typed };
                column.examples.push((record.line, output.to_owned()));
                column.guard.note_example(output);
                column.synthesizer.add_example(&borrowed(&cells), output)
            } else if record.is_blank(target)
                && column.input_lines.len() < MAX_INPUTS
                && records.reader.position < MAX_BYTES
            {
                column.input_lines.push(record.line);
                column.synthesizer.add_input(&borrowed(&cells))
            } else {
                Ok(())
            };
            added.map_err(|error| format!("{}, line {}: {error}", table.source.name, record.line))?;
        }
        Ok(column)
    }
}
