//! Writes the table back with its blanks filled.

use std::collections::BTreeMap;
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use nsps::{Program, Runner};

use crate::Result;
use crate::destination::Destination;
use crate::guard::Guard;
use crate::layout::{Table, Wiring, borrowed, has_extension};
use crate::records::Record;
use crate::report::short;
use crate::terminal::say;

/// The output is text with the input's delimiter, whatever its name says.
pub fn check_kind(output: Option<&Path>, delimiter: u8) -> Result<()> {
    let Some(output) = output else { return Ok(()) };
    let name = output.display();
    if has_extension(output, &["xlsx", "xlsm", "xlsb", "xls", "ods", "numbers", "parquet"]) {
        return Err(
            format!("{name}: nsps writes text, not workbooks or other binary tables: name it .csv or .tsv").into()
        );
    }
    if has_extension(output, if delimiter == b'\t' { &["csv"] } else { &["tsv", "tab"] }) {
        say!("{name} keeps the input's delimiter, {:?}, whatever its name.", char::from(delimiter));
    }
    Ok(())
}

/// One column to fill.
pub struct Job {
    pub program: Program,
    pub wiring: Wiring,
    pub guard: Guard,
    /// By their lines: outputs that take the place of whatever is there.
    pub told: BTreeMap<u64, String>,
    /// By their lines: the outputs of a program that reads other rows or tables.
    pub computed: BTreeMap<u64, Option<String>>,
}

/// What has been done to the cells.
#[derive(Default)]
struct Counts {
    filled: u64,
    protected: u64,
    unfilled: u64,
    first_unfilled_line: Option<u64>,
    unfamiliar: u64,
    /// The first of those: its line, and the cell that is new.
    first_unfamiliar: Option<(u64, String)>,
}

pub struct Filler<'a> {
    pub table: &'a Table,
    pub jobs: &'a [Job],
    pub header: bool,
    /// The text that stands for a blank.
    pub blank: Option<&'a str>,
    /// Whether cells are kept from opening as formulas.
    pub guards: bool,
}

impl Filler<'_> {
    /// Streams the table to `destination`, and says on standard error what was done.
    pub fn write(&self, destination: &mut Destination) -> Result<()> {
        const CHUNK_BYTES: usize = 64 << 10;
        let table = self.table;
        let bar = ProgressBar::new(table.source.size);
        bar.set_style(ProgressStyle::with_template("{bar:40} {bytes}/{total_bytes} {eta}")?);
        let quote = table.head.iter().all(|record| record.filled().all(|column| record.is_quoted(column)));
        let (mut records, mut record) = (table.records()?, Record::default());
        let mut runners: Vec<Runner> = self.jobs.iter().map(|job| job.program.runner()).collect();
        let (mut bytes, mut counts) = (Vec::new(), Counts::default());
        table.source.charset.encode(if table.source.charset.has_mark { "\u{feff}" } else { "" }, &mut bytes)?;
        while records.read(&mut record)? {
            let is_data = record.line >= table.first_line(self.header) && record.filled().next().is_some();
            for (job, runner) in self.jobs.iter().zip(&mut runners) {
                let target = job.wiring.target;
                if is_data {
                    self.fill(job, runner, &mut record, quote, &mut counts)?;
                } else if self.header && record.line == table.head[0].line && target >= table.width {
                    let name = job.program.name(job.program.columns()).unwrap_or("output");
                    record.set(target, name, table.delimiter, quote);
                }
            }
            let encoded = table.source.charset.encode(&record.raw, &mut bytes);
            encoded.map_err(|error| format!("{}, line {}: {error}", table.source.name, record.line))?;
            if bytes.len() > CHUNK_BYTES {
                destination.write(&bytes)?;
                bytes.clear();
                bar.set_position(records.reader.position);
            }
        }
        destination.write(&bytes)?;
        bar.finish_and_clear();

        let Counts { filled, protected, unfilled, first_unfilled_line, unfamiliar, first_unfamiliar } = counts;
        say!("Filled {filled} cell(s).");
        if let Some(line) = first_unfilled_line {
            say!("Left {unfilled} blank, for which the program has no output; the first is on line {line}.");
        }
        if let Some((line, cell)) = first_unfamiliar {
            say!(
                "Check {unfamiliar} row(s) that are unlike those the program was learned on; the first is on line {line}: {cell}."
            );
        }
        if protected > 0 {
            say!(
                "Put an apostrophe before {protected} that a spreadsheet would have taken for formulas; --no-formula-guard turns that off."
            );
        }
        Ok(())
    }

    fn fill(
        &self,
        job: &Job,
        runner: &mut Runner,
        record: &mut Record,
        quote: bool,
        counts: &mut Counts,
    ) -> Result<()> {
        let (table, target) = (self.table, job.wiring.target);
        if let Some(told) = job.told.get(&record.line) {
            record.set(target, told, table.delimiter, quote);
            return Ok(());
        }
        if !record.is_blank(target) {
            if self.blank == Some(record.cell(target).trim()) {
                record.set(target, "", table.delimiter, quote);
            }
            return Ok(());
        }
        table.check_width(record, self.jobs.iter().map(|job| job.wiring.target).max().unwrap_or(target))?;
        let cells = job.wiring.cells(record);
        let cells = borrowed(&cells);
        let output = match job.computed.get(&record.line) {
            Some(computed) => computed.as_deref(),
            None => {
                runner.run(&cells).map_err(|error| format!("{}, line {}: {error}", table.source.name, record.line))?
            }
        };
        if let Some(column) = job.program.unfamiliar_column(&cells).filter(|_| output.is_some()) {
            counts.unfamiliar += 1;
            counts.first_unfamiliar.get_or_insert_with(|| (record.line, short(cells[column])));
        }
        let text = output.unwrap_or_default();
        let value = if self.guards { job.guard.protect(text) } else { text.into() };
        counts.filled += u64::from(output.is_some());
        counts.protected += u64::from(value != text);
        counts.unfilled += u64::from(output.is_none());
        counts.first_unfilled_line = counts.first_unfilled_line.or(output.is_none().then_some(record.line));
        if !value.is_empty() || target >= table.width {
            record.set(target, &value, table.delimiter, quote);
        }
        Ok(())
    }
}
