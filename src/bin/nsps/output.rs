//! Writes the table back with its blanks filled.

use std::borrow::Cow;
use std::collections::BTreeMap;

use indicatif::{ProgressBar, ProgressStyle};
use nsps::{Program, Runner};

use crate::destination::{Destination, check_distinct};
use crate::guard::Guard;
use crate::input::Origin;
use crate::layout::{Table, TableArgs, Wiring, borrowed, has_extension};
use crate::records::Record;
use crate::report::short;
use crate::terminal::say;
use crate::workbook::{Cell, Kind, Sheet};
use crate::{Result, new_workbook};

/// What the table is written as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// With the input's delimiter, whatever the output's name says.
    Text,
    Workbook,
}

impl Form {
    pub fn of(args: &TableArgs, table: &Table) -> Result<Self> {
        let Some(output) = &args.output else { return Ok(Self::Text) };
        let (name, is_workbook) = (output.display(), has_extension(output, &["xlsx"]));
        if is_workbook || table.source.is_converted {
            for read in args.table.iter().chain([&args.file]) {
                check_distinct(Some(output), Some(read), "read and written, since only its values would be kept")?;
            }
        }
        if has_extension(output, &["xlsm", "xlsb", "xls", "ods", "numbers", "parquet"]) {
            return Err(format!("{name}: nsps writes text and .xlsx workbooks: name it .csv, .tsv or .xlsx").into());
        }
        if has_extension(output, if table.delimiter == b'\t' { &["csv"] } else { &["tsv", "tab"] }) {
            say!("{name} keeps the input's delimiter, {:?}, whatever its name.", char::from(table.delimiter));
        }
        Ok(if is_workbook { Self::Workbook } else { Self::Text })
    }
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

impl Counts {
    fn report(self) {
        let Counts { filled, protected, unfilled, first_unfilled_line, unfamiliar, first_unfamiliar } = self;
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
    }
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
    /// Writes the table to `destination`, and says on standard error what was done.
    pub fn write(self, form: Form, destination: &mut Destination) -> Result<()> {
        let counts = match form {
            Form::Text => self.write_text(destination)?,
            Form::Workbook => Self { guards: false, ..self }.write_workbook(destination)?,
        };
        counts.report();
        Ok(())
    }

    fn write_text(&self, destination: &mut Destination) -> Result<Counts> {
        const CHUNK_BYTES: usize = 64 << 10;
        let (source, mut bytes, mut protected) = (&self.table.source, Vec::new(), 0);
        source.charset.encode(if source.charset.has_mark { "\u{feff}" } else { "" }, &mut bytes)?;
        let counts = self.each_record(|record| {
            // What was text in a workbook or a log must not become a formula in a CSV file.
            for column in (0..record.width()).filter(|_| self.guards && source.is_converted) {
                let guard = self.jobs.iter().find(|job| job.wiring.target == column).map(|job| &job.guard);
                if let Cow::Owned(safe) = guard.unwrap_or(&Guard::default()).protect(&record.cell(column)) {
                    record.set(column, &safe, self.table.delimiter, false);
                    protected += 1;
                }
            }
            let encoded = source.charset.encode(&record.raw, &mut bytes);
            encoded.map_err(|error| format!("{}, line {}: {error}", source.name, record.line))?;
            if bytes.len() > CHUNK_BYTES {
                destination.write(&bytes)?;
                bytes.clear();
            }
            Ok(())
        })?;
        destination.write(&bytes)?;
        Ok(Counts { protected: counts.protected + protected, ..counts })
    }

    /// A cell that stays as it was keeps its kind, and a filled one takes that of its column.
    fn write_workbook(&self, destination: &mut Destination) -> Result<Counts> {
        let origin = self.table.origin.as_ref();
        let (read, first_row) = (origin.map(Origin::sheet), self.table.first_line(self.header));
        let kinds: Vec<Kind> = (0..self.table.width)
            .map(|column| read.map_or(Kind::Text, |sheet| sheet.kind(column, first_row)))
            .collect();
        let mut filled = Sheet { name: read.map_or("Sheet1", |sheet| &sheet.name).into(), rows: Vec::new() };
        let counts = self.each_record(|record| {
            let cell = |column: usize| {
                let text = record.cell(column).into_owned();
                let was =
                    read.and_then(|sheet| sheet.rows[filled.rows.len()].get(column)).filter(|was| was.text == text);
                Cell { kind: was.map(|was| was.kind).or(kinds.get(column).copied()).unwrap_or_default(), text }
            };
            if !(record.line == 1 && record.raw.starts_with("sep=") && read.is_none()) {
                filled.rows.push((0..record.width()).map(cell).collect());
            }
            Ok(())
        })?;
        let sheets = origin.map_or(std::slice::from_ref(&filled), |origin| &origin.book.sheets);
        destination.write(&new_workbook::bytes(
            sheets.iter().map(|sheet| if sheet.name == filled.name { &filled } else { sheet }),
        )?)?;
        if origin.is_some() {
            say!("The new workbook has the values of the old one, without its formulas and formats.");
        }
        Ok(counts)
    }

    /// Passes on each record, filled.
    fn each_record(&self, mut take: impl FnMut(&mut Record) -> Result<()>) -> Result<Counts> {
        let table = self.table;
        let bar = ProgressBar::new(table.source.size);
        bar.set_style(ProgressStyle::with_template("{bar:40} {bytes}/{total_bytes} {eta}")?);
        let is_quoted = |record: &Record| record.filled().all(|column| record.is_quoted(column));
        let quote = !table.source.is_converted && table.head.iter().all(is_quoted);
        let (mut records, mut record, mut counts) = (table.records()?, Record::default(), Counts::default());
        let mut runners: Vec<Runner> = self.jobs.iter().map(|job| job.program.runner()).collect();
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
            take(&mut record)?;
            if bar.position() != records.reader.position {
                bar.set_position(records.reader.position);
            }
        }
        bar.finish_and_clear();
        Ok(counts)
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
