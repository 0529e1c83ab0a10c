//! Streams a text file back with its filled cells. Rows beyond those that the sheet holds go through the programs here.

use std::borrow::Cow;

use indicatif::{ProgressBar, ProgressStyle};
use nsps::internal::Guard;
use nsps::internal::sheet;
use nsps::{Author, Cell, Program, Runner, Sheet};

use crate::Result;
use crate::counts::Counts;
use crate::destination::Destination;
use crate::records::Record;
use crate::text_file::TextFile;
use crate::workbook::Tab;
use crate::workbook::new::NewBook;

/// One column to fill.
pub struct Job {
    column: usize,
    program: Program,
    runner: Runner,
    /// For each of the program's columns, the file's. One that has none is blank.
    wiring: Vec<Option<u32>>,
    guard: Guard,
}

impl Job {
    pub fn new(sheet: &Sheet, column: u32, guard: Guard) -> Result<Self> {
        let program = sheet.program(column)?.ok_or("there is no program")?;
        Ok(Self {
            column: column as usize,
            runner: program.runner(),
            program,
            wiring: sheet::wiring(sheet, column)?,
            guard,
        })
    }
}

pub struct TextWriter<'a> {
    pub text: &'a TextFile,
    /// The table's rows of data in the sheet.
    pub rows: &'a [u32],
    /// Those to write among the sheet's rows, row by row.
    pub cells: &'a [Cell<'a>],
    pub jobs: Vec<Job>,
    /// Whether cells are kept from opening as formulas.
    pub is_guarded: bool,
    pub counts: &'a mut Counts,
}

impl TextWriter<'_> {
    pub fn write_text(self, destination: &mut Destination) -> Result<()> {
        const CHUNK_BYTES: usize = 64 << 10;
        let (source, mut bytes) = (&self.text.source, Vec::new());
        source.charset.encode(if source.charset.has_mark { "\u{feff}" } else { "" }, &mut bytes)?;
        self.each_record(|record| {
            let encoded = source.charset.encode(&record.raw, &mut bytes);
            encoded.map_err(|error| format!("{}, line {}: {error}", source.name, record.line))?;
            if bytes.len() > CHUNK_BYTES {
                destination.write(&bytes)?;
                bytes.clear();
            }
            Ok(())
        })?;
        Ok(destination.write(&bytes)?)
    }

    /// All its cells are text.
    pub fn workbook(self) -> Result<Vec<u8>> {
        let (mut book, mut row) = (NewBook::default(), 0);
        book.begin(&Tab { name: "Sheet1".into(), ..Tab::default() })?;
        self.each_record(|record| {
            if !record.names_the_delimiter() {
                (0..record.width())
                    .try_for_each(|column| book.write(&Cell::text(row, column as u32, record.cell(column)), false))?;
                row += 1;
            }
            Ok(())
        })?;
        book.bytes()
    }

    /// Passes on each record, filled.
    fn each_record(mut self, mut take: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        let text = self.text;
        let bar = ProgressBar::new(text.source.size);
        bar.set_style(ProgressStyle::with_template("{bar:40} {bytes}/{total_bytes} {eta}")?);
        let (mut records, mut record) = (text.records()?, Record::default());
        let goes_on = text.reaches_the_end(self.rows);
        while records.read(&mut record)? {
            match text.row(record.line) {
                Some(row) => self.put_in(row, &mut record),
                None if goes_on && !record.names_the_delimiter() && record.filled().next().is_some() => {
                    self.fill(&mut record)?
                }
                None => {}
            }
            // What was text in a log must not become a formula in a CSV file.
            if self.is_guarded && text.source.is_converted {
                let safe = Guard::default().protect(&record.cell(0)).into_owned();
                self.counts.protected += u64::from(safe != record.cell(0));
                record.set(0, &safe, text.delimiter, false);
            }
            take(&record)?;
            if bar.position() != records.reader.position {
                bar.set_position(records.reader.position);
            }
        }
        bar.finish_and_clear();
        Ok(())
    }

    /// For a row that the sheet holds.
    fn put_in(&mut self, row: u32, record: &mut Record) {
        let own = self.cells.split_off(..self.cells.partition_point(|cell| cell.row <= row)).unwrap_or_default();
        for job in self.jobs.iter().filter(|job| job.column >= self.text.width) {
            if job.column >= record.width() && self.rows.binary_search(&row).is_ok() {
                record.set(job.column, "", self.text.delimiter, self.text.is_quoted);
            }
        }
        for cell in own {
            let job = self.jobs.iter().find(|job| job.column == cell.column as usize);
            let guard = job.map(|job| &job.guard).filter(|_| self.is_guarded && cell.author == Author::Rule);
            self.counts.protected +=
                u64::from(set(self.text, record, cell.column as usize, &sheet::in_full(cell, false), guard));
        }
    }

    /// For a row beyond those.
    fn fill(&mut self, record: &mut Record) -> Result<()> {
        let (text, last) = (self.text, self.jobs.iter().map(|job| job.column).max().unwrap_or(0));
        for job in self.jobs.iter_mut() {
            if !record.is_blank(job.column) {
                continue;
            }
            text.check_width(record.line, record.filled().next_back().unwrap_or(0), last)?;
            let cells: Vec<Cow<str>> = job
                .wiring
                .iter()
                .map(|column| column.map(|column| record.cell(column as usize)).unwrap_or_default())
                .collect();
            let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
            let output = job
                .runner
                .run(&cells)
                .map_err(|error| format!("{}, line {}: {error}", text.source.name, record.line))?;
            match (output, job.program.unfamiliar_column(&cells)) {
                (None, _) => self.counts.add_unfilled(record.line),
                (Some(_), Some(column)) => self.counts.add_unfamiliar(record.line, cells[column]),
                (Some(_), None) => {}
            }
            let output = output.unwrap_or_default();
            self.counts.filled += u64::from(!output.is_empty());
            if !output.is_empty() || job.column >= text.width {
                self.counts.protected +=
                    u64::from(set(text, record, job.column, output, self.is_guarded.then_some(&job.guard)));
            }
        }
        Ok(())
    }
}

/// Says whether the guard changed the value.
fn set(text: &TextFile, record: &mut Record, column: usize, value: &str, guard: Option<&Guard>) -> bool {
    let safe = guard.map_or(value.into(), |guard| guard.protect(value));
    record.set(column, &safe, text.delimiter, text.is_quoted);
    safe.len() != value.len()
}
