//! Reads a table's column into a filler.

use std::collections::BTreeMap;

use nsps::{Filler, Options};

use crate::Result;
use crate::guard::Guard;
use crate::layout::{Table, Wiring};
use crate::records::Record;
use crate::rows::Rows;

/// Filled cells past these stay as they are, but do not inform the program.
const MAX_EXAMPLES: usize = 2000;

/// What a column's examples are read with.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub table: &'a Table,
    pub header: bool,
    /// The text that stands for a blank.
    pub blank: Option<&'a str>,
    /// Outputs that are not in the table, by their lines.
    pub given: &'a [(u64, String)],
}

pub struct Column {
    pub wiring: Wiring,
    pub filler: Filler,
    pub rows: Rows,
    /// Whether each row's cell is to be filled.
    pub is_open: Vec<bool>,
    /// The outputs that were told apart from the table, by their lines.
    pub told: BTreeMap<u64, String>,
    pub guard: Guard,
}

impl Reading<'_> {
    /// What was typed, unless that stands for a blank.
    pub fn meant<'b>(&self, typed: &'b str) -> &'b str {
        if self.blank == Some(typed.trim()) { "" } else { typed }
    }
}

impl Column {
    pub fn read(reading: Reading, wiring: Wiring, options: &Options) -> Result<Self> {
        let Reading { table, header, given, .. } = reading;
        let (target, mut examples, mut is_open) = (wiring.target, Vec::new(), Vec::new());
        let take = |record: &Record, row: usize, is_beyond: bool| {
            table.check_width(record, target)?;
            let is_example = !record.is_blank(target) && examples.len() < MAX_EXAMPLES;
            let is_kept = !is_beyond || is_example || given.iter().any(|(line, _)| *line == record.line);
            examples.extend(is_example.then(|| (row, reading.meant(&record.cell(target)).to_owned())));
            is_open.extend(is_kept.then(|| record.is_blank(target)));
            Ok(is_kept)
        };
        let rows = Rows::read(table, &wiring, &table.names(&wiring, header), header, take)?;
        let mut filler = Filler::new(options, &rows.table)?;
        filler
            .choose_columns(&(0..wiring.inputs.len()).filter(|&at| wiring.inputs[at].is_some()).collect::<Vec<_>>())?;
        let mut column = Self { wiring, filler, rows, is_open, told: BTreeMap::new(), guard: Guard::default() };
        let name = &table.source.name;
        for (row, output) in examples {
            column.set(row, &output).map_err(|error| format!("{name}, line {}: {error}", column.rows.lines[row]))?;
        }
        for (line, typed) in given {
            let row = column
                .rows
                .lines
                .binary_search(line)
                .map_err(|_| format!("{name}: no row of data begins on line {line}"))?;
            column.tell(row, reading.meant(typed))?;
        }
        Ok(column)
    }

    fn set(&mut self, row: usize, output: &str) -> Result<()> {
        self.guard.note_example(output);
        Ok(self.filler.set_output(row, output)?)
    }

    /// Takes an example that the table does not hold.
    pub fn tell(&mut self, row: usize, output: &str) -> Result<()> {
        self.set(row, output)?;
        self.told.insert(self.rows.lines[row], output.to_owned());
        self.is_open[row] = false;
        Ok(())
    }
}
