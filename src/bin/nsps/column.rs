//! Reads a table's column into a synthesizer.

use nsps::{Options, Synthesizer};

use crate::Result;
use crate::formula::Guard;
use crate::layout::{Table, borrowed};
use crate::records::Record;

/// Rows past these are filled like the others, but do not inform the program.
const MAX_EXAMPLES: usize = 2000;
const MAX_INPUTS: usize = 1 << 20;
const MAX_BYTES: u64 = 128 << 20;

/// A column as the synthesizer has it, with the line that each example and each input came from.
pub struct Column {
    pub synthesizer: Synthesizer,
    /// Each with its typed output.
    pub examples: Vec<(u64, String)>,
    pub input_lines: Vec<u64>,
    pub guard: Guard,
}

pub fn read_column(table: &Table, target: usize, header: bool, options: &Options) -> Result<Column> {
    let synthesizer = Synthesizer::with_options(options)?;
    let mut column = Column { synthesizer, examples: Vec::new(), input_lines: Vec::new(), guard: Guard::default() };
    let (mut records, mut record) = (table.records()?, Record::default());
    while records.read(&mut record)? {
        if record.line < table.first_line(header) || record.filled().next().is_none() {
            continue;
        }
        let (cells, output) = (table.inputs(&record, target)?, record.cell(target));
        let added = if !record.is_blank(target) && column.examples.len() < MAX_EXAMPLES {
            column.examples.push((record.line, output.to_string()));
            column.guard.note_example(&output);
            column.synthesizer.add_example(&borrowed(&cells), &output)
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
