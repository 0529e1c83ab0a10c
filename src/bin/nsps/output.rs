//! Writes the table back with its blanks filled.

use std::io::Read;

use nsps::internal::Guard;
use nsps::internal::sheet;
use nsps::{Area, Author, Cell, Value};

use crate::Result;
use crate::arguments::{TableArgs, has_extension};
use crate::counts::Counts;
use crate::destination::{Destination, check_distinct, check_no_hard_link};
use crate::document::{Document, Origin};
use crate::records::quoted;
use crate::terminal::say;
use crate::text_output::{Job, TextWriter};
use crate::workbook::new::NewBook;
use crate::workbook::{Tab, rewrite};

const CHUNK_BYTES: usize = 64 << 10;
/// A workbook's sheet is written as text up to so many cells from A1, and so many rows at a time.
const MAX_CELLS: u64 = 50_000_000;
const BAND_ROWS: usize = 4096;
/// The typed cells by which the formula guard goes.
const GUARDING_EXAMPLES: usize = 2000;

/// What the table is written as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// With the input's delimiter, whatever the output's name says.
    Text,
    NewWorkbook,
    /// A new one with every table, for formulas to read.
    LiveWorkbook,
    SameWorkbook {
        is_1904: bool,
    },
}

impl Form {
    /// It refuses an output that would overwrite an input, unless that is a text file that is filled in place.
    pub fn of(args: &TableArgs, document: &Document, is_live: bool) -> Result<Self> {
        let Some(output) = &args.output else { return Ok(Self::Text) };
        args.tables()
            .try_for_each(|(_, other)| check_distinct(Some(output), Some(other), "the output and another table"))?;
        let (name, is_xlsx) = (output.display(), has_extension(output, &["xlsx"]));
        match &document.origin {
            Origin::Text(text) if !is_xlsx && !text.source.is_converted => check_no_hard_link(output, &args.file)?,
            _ => check_distinct(Some(output), Some(&args.file), "read and written")?,
        }
        match &document.origin {
            Origin::Book(book) if book.extension().is_some_and(|own| has_extension(output, &[own])) => {
                return Ok(Self::SameWorkbook { is_1904: book.is_1904 });
            }
            _ if is_live && is_xlsx && document.is_1904() => {
                return Err(format!(
                    "{}: its dates count from 1904, so save it as .xlsx before passing --live",
                    document.name
                )
                .into());
            }
            _ if is_live && is_xlsx => return Ok(Self::LiveWorkbook),
            _ if has_extension(output, &["xlsm", "xlsb", "xls", "ods", "numbers", "parquet"]) => {
                return Err(format!("{name}: nsps writes text and .xlsx workbooks, and an .xlsm only from one: name it .csv, .tsv or .xlsx").into());
            }
            _ => {}
        }
        let delimiter = if let Origin::Text(text) = &document.origin { text.delimiter } else { b',' };
        if has_extension(output, if delimiter == b'\t' { &["csv"] } else { &["tsv", "tab"] }) {
            say!("{name} keeps the input's delimiter, {:?}, whatever its name.", char::from(delimiter));
        }
        Ok(if is_xlsx { Self::NewWorkbook } else { Self::Text })
    }
}

/// Writes the document with these new columns to `destination`, and says on standard error what was done. Each column's guard
/// is shown its examples. If it `is_guarded`, text is kept from opening as a formula.
pub fn write(
    document: &mut Document,
    mut columns: Vec<(u32, Guard)>,
    is_guarded: bool,
    form: Form,
    destination: &mut Destination,
) -> Result<()> {
    let (table, mut counts) = (document.table()?, Counts::default());
    for (column, guard) in &mut columns {
        let typed = document
            .cells(Area::new(table.header.end..table.area.bottom, *column..*column + 1))
            .take(GUARDING_EXAMPLES);
        typed.for_each(|cell| guard.note_example(&sheet::in_full(&cell, false)));
        let gaps = sheet::gaps(&document.sheet, *column)?;
        gaps.unfilled.into_iter().for_each(|row| counts.add_unfilled(document.line(row)));
        gaps.unfamiliar.into_iter().for_each(|(row, cell)| counts.add_unfamiliar(document.line(row), &cell));
    }
    let mut cells = document.sheet.changes(Area::ALL).map_err(|error| format!("{}: {error}", document.name))?;
    counts.filled =
        cells.iter().filter(|cell| cell.author == Author::Rule && !matches!(cell.value, Value::Error(_))).count()
            as u64;
    cells.splice(..0, document.told.iter().rev().cloned());
    cells.sort_by_key(|cell| (cell.row, cell.column));
    cells.dedup_by_key(|cell| (cell.row, cell.column));

    let is_guarded = is_guarded && form == Form::Text;
    match (&mut document.origin, form) {
        (Origin::Book(book), Form::SameWorkbook { .. }) => {
            let mut file = rewrite::rewritten(book, &cells, table.header.end)
                .map_err(|error| format!("{}: {error}", document.name))?;
            let mut chunk = vec![0; CHUNK_BYTES];
            while let count @ 1.. = file.read(&mut chunk)? {
                destination.write(&chunk[..count])?;
            }
        }
        (Origin::Book(_), Form::NewWorkbook) | (_, Form::LiveWorkbook) => {
            destination.write(&new_workbook(document, &cells, form)?)?
        }
        (Origin::Book(_), _) => {
            counts.protected = write_as_text(document, &cells, is_guarded.then_some(&columns), destination)?
        }
        (Origin::Text(text), _) => {
            let job = |(column, guard): (u32, Guard)| Job::new(&document.sheet, column, guard);
            let jobs = columns.into_iter().map(job).collect::<Result<Vec<_>>>()?;
            let writer = TextWriter { text, rows: &table.rows, cells: &cells, jobs, is_guarded, counts: &mut counts };
            if form == Form::Text { writer.write_text(destination)? } else { destination.write(&writer.workbook()?)? }
        }
    }
    counts.report();
    Ok(())
}

/// `cells` take the places of those in its own sheet.
fn new_workbook(document: &Document, cells: &[Cell], form: Form) -> Result<Vec<u8>> {
    let plain = |name: &String| Tab { name: name.clone(), ..Tab::default() };
    let mut tabs = match &document.origin {
        Origin::Book(book) => {
            say!("The new workbook has the values of the old one, without its formulas and most of its formats.");
            book.tabs.clone()
        }
        Origin::Text(_) => vec![plain(&document.grid)],
    };
    tabs.extend(document.further_grids.iter().filter(|_| form == Form::LiveWorkbook).map(plain));
    let (mut new, is_1904) = (NewBook::default(), document.is_1904());
    for tab in tabs {
        let is_own = tab.name == document.grid;
        new.begin(&Tab { is_active: is_own, ..tab.clone() })?;
        let mut values = sheet::cells(&document.sheet, &tab.name, Area::ALL).map(|cell| cell.with_formula(""));
        values.try_for_each(|cell| new.write(&cell, is_1904))?;
        cells.iter().filter(|_| is_own).try_for_each(|cell| new.write(cell, is_1904))?;
    }
    new.bytes()
}

/// A workbook's own sheet as CSV, in full. What was text there must not become a formula here, so with `guards` all of it is
/// guarded. Returns how many cells that changed.
fn write_as_text(
    document: &Document,
    mut cells: &[Cell],
    guards: Option<&Vec<(u32, Guard)>>,
    destination: &mut Destination,
) -> Result<u64> {
    let held = |rows| sheet::cells(&document.sheet, &document.grid, Area::new(rows, Area::ALL.columns()));
    let places = held(Area::ALL.rows())
        .map(|cell| (cell.row, cell.column))
        .chain(cells.iter().map(|cell| (cell.row, cell.column)));
    let (height, width) =
        places.fold((0, 0), |(height, width), (row, column)| (height.max(row + 1), width.max(column + 1)));
    if u64::from(height) * u64::from(width) > MAX_CELLS {
        return Err(format!("{}: it spans more than {MAX_CELLS} cells: write it as a workbook, or clear those that are far from the table", document.name).into());
    }
    let (no_examples, mut protected) = (Guard::default(), 0);
    for top in (0..height).step_by(BAND_ROWS) {
        let rows = top..height.min(top + BAND_ROWS as u32);
        let written = cells.split_off(..cells.partition_point(|cell| cell.row < rows.end)).unwrap_or_default();
        let mut band: Vec<Cell> = written.iter().cloned().chain(held(rows.clone())).collect();
        band.sort_by_key(|cell| (cell.row, cell.column));
        band.dedup_by_key(|cell| (cell.row, cell.column));
        let (mut band, mut text) = (band.into_iter().peekable(), String::new());
        for (row, column) in rows.flat_map(|row| (0..width).map(move |column| (row, column))) {
            if let Some(cell) = band.next_if(|cell| (cell.row, cell.column) == (row, column)) {
                let value = sheet::in_full(&cell, document.is_1904());
                let guard = guards.map(|guards| {
                    guards.iter().find(|(own, _)| *own == column).map_or(&no_examples, |(_, guard)| guard)
                });
                let safe = guard.map_or_else(|| (*value).into(), |guard| guard.protect(&value));
                protected += u64::from(safe != value);
                text += &quoted(&safe, b',', false);
            }
            text.push(if column + 1 < width { ',' } else { '\n' });
        }
        destination.write(text.as_bytes())?;
    }
    Ok(protected)
}
