//! A CSV or TSV file, or a log: its delimiter and its width, and its records as a sheet's rows.

use std::path::Path;

use nsps::{Area, Cell, Mark, MarkKind, Sheet};

use crate::Result;
use crate::arguments::{TableArgs, has_extension};
use crate::decode::Source;
use crate::records::{Record, Records, quoted};

/// The records that are handed to a sheet at once.
const BATCH: usize = 1024;
/// Of the rows beyond its extent, a sheet is given so many with examples.
const LATER_EXAMPLES: usize = 2000;
/// A table goes on beyond the rows that a sheet holds if it has one of so many last ones.
const LAST_ROWS: usize = 8;

/// How much of a file a sheet holds.
#[derive(Clone, Copy)]
pub struct Extent {
    pub rows: usize,
    pub bytes: u64,
}

impl Extent {
    pub const WHOLE: Self = Self { rows: usize::MAX, bytes: u64::MAX };
}

pub struct TextFile {
    pub source: Source,
    pub delimiter: u8,
    /// The cells of its first record that is no title, and how many of its columns have anything in them.
    pub span: usize,
    pub width: usize,
    /// Whether every filled cell is in quotes.
    pub is_quoted: bool,
    /// To end a message with, if another delimiter may be what was meant.
    pub hint: String,
    /// The lines of the titles, which have fewer delimiters than the rows.
    titles: Vec<u64>,
    /// The line that each of the sheet's rows begins on.
    pub lines: Vec<u64>,
    /// Whether those are all its records, and otherwise how many of them are its first ones.
    pub is_whole: bool,
    first_rows: usize,
    /// The sheet's rows that have a cell beyond its width, each with the last such.
    long_rows: Vec<(u32, usize)>,
}

/// The first records that are not blank.
fn sample(source: &Source, delimiter: u8) -> Result<Vec<Record>> {
    let (mut records, mut record, mut found) = (Records::new(source, delimiter)?, Record::default(), Vec::new());
    while found.len() < 500 && (records.reader.position < 4 << 20 || found.len() < 3) && records.read(&mut record)? {
        found.extend(record.filled().next().map(|_| record.clone()));
    }
    Ok(found)
}

/// The commonest number of cells, apart from one, and how many records have it.
fn usual_width(records: &[Record]) -> (usize, usize) {
    let count =
        |width: usize| records.iter().filter(|record| record.width() == width && !record.has_stray_quotes()).count();
    let widths = records.iter().map(Record::width).filter(|&width| width > 1);
    // Of widths that are equally common, the first wins.
    widths.rev().map(|width| (width, count(width))).max_by_key(|&(_, count)| count).unwrap_or((1, 0))
}

fn delimiter(source: &Source, args: &TableArgs) -> Result<u8> {
    match args.delimiter.as_deref().map(str::as_bytes) {
        _ if source.is_converted => return Ok(b','),
        Some(b"tab" | b"\\t") => return Ok(b'\t'),
        Some(&[byte]) if !b"\"\r\n".contains(&byte) => return Ok(byte),
        Some(_) => return Err("--delimiter must be one ASCII character other than a quote, or \"tab\"".into()),
        None => {}
    }
    Ok(likeliest_delimiter(source)?.unwrap_or(if has_extension(Path::new(&source.name), &["tsv"]) {
        b'\t'
    } else {
        b','
    }))
}

/// `None` if none splits a row.
fn likeliest_delimiter(source: &Source) -> Result<Option<u8>> {
    if let Some([b's', b'e', b'p', b'=', byte @ ..0x80, b'\r' | b'\n', ..]) =
        source.reader()?.chunk()?.map(str::as_bytes)
    {
        return Ok(Some(*byte));
    }
    let tabbed = has_extension(Path::new(&source.name), &["tsv"]);
    let mut ranked = Vec::new();
    for candidate in *b",;\t|" {
        let Ok(records) = sample(source, candidate) else { continue };
        // Only the true delimiter leaves cells empty, or is not followed by a space.
        let gaps = records.iter().any(|record| record.filled().count() < record.width());
        let tight =
            records.iter().any(|record| (1..record.width()).any(|column| !record.cell(column).starts_with(' ')));
        let count = usual_width(&records).1;
        if count > 0 {
            ranked.push((
                (candidate == b'\t' && tabbed, gaps && 2 * count > records.len(), tight, count, candidate == b'\t'),
                candidate,
            ));
        }
    }
    ranked.sort_unstable();
    match ranked[..] {
        [] => Ok(None),
        [.., (a, first), (b, second)] if a == b => {
            let (first, second) = (char::from(first), char::from(second));
            Err(format!("{}: cells could be separated by {first:?} or by {second:?}: pass --delimiter", source.name)
                .into())
        }
        [.., (_, best)] => Ok(Some(best)),
    }
}

/// A text as a table of one column, with a cell for each line.
fn by_lines(text: &Source) -> Result<Source> {
    let (mut reader, mut rest, mut has_ended) = (text.reader()?, String::new(), false);
    let mut next_lines = || -> Result<Option<String>> {
        if has_ended {
            return Ok(None);
        }
        let chunk = reader.chunk()?;
        has_ended = chunk.is_none();
        let last_end = chunk.map_or(Some(rest.len()), |chunk| Some(rest.len() + chunk.rfind('\n')? + 1));
        rest.push_str(chunk.unwrap_or_default());
        let whole: String = rest.drain(..last_end.unwrap_or(0)).collect();
        Ok(Some(whole.lines().map(|line| quoted(line, b',', false) + "\n").collect()))
    };
    Source::converted(text.name.clone(), std::iter::from_fn(|| next_lines().transpose()))
}

impl TextFile {
    /// `single` says that the table may well have one column, so that a delimiter on a few lines is only text.
    pub fn open(source: Source, args: &TableArgs, single: bool) -> Result<Self> {
        let source = if args.lines { by_lines(&source)? } else { source };
        let delimiter = delimiter(&source, args)?;
        let mut head = sample(&source, delimiter).map_err(|error| format!("{}: {error}", source.name))?;
        head.retain(|record| !record.names_the_delimiter());
        let (usual, count) = usual_width(&head);
        if single && count > 0 && head[0].width() == 1 && 2 * count <= head.len() && args.delimiter.is_none() {
            let line = head.iter().find(|record| record.width() > 1).map_or(0, |record| record.line);
            let (name, mark) = (&source.name, char::from(delimiter));
            return Err(format!("{name}, line {line}: {mark:?} could be text or could separate cells: quote the cell, or pass --delimiter").into());
        }
        let starts_table = |record: &Record| record.width() >= usual && record.filled().count() >= usual.min(2);
        let first = head
            .iter()
            .position(starts_table)
            .filter(|&first| first < 12 && head[..first].iter().all(|r| r.width() < usual || r.filled().count() == 1));
        let mut above: Vec<Record> = head.drain(..first.unwrap_or(0)).collect();
        // A narrow line is a title where unfilled rows keep their delimiters, and otherwise may be one of them.
        let ragged = head.iter().any(|record| record.width() < usual);
        above.retain(|record| record.width() + usize::from(ragged) < usual);
        let Some(width) = head.iter().filter_map(|record| record.filled().next_back()).max() else {
            return Err(format!("{} has no rows", source.name).into());
        };
        let hint = match (count, &args.delimiter) {
            (0, Some(_)) => likeliest_delimiter(&source).ok().flatten().map(|other| {
                format!("; --delimiter {:?} splits no row, but {:?} would", char::from(delimiter), char::from(other))
            }),
            _ => None,
        };
        Ok(Self {
            delimiter,
            span: head[0].width(),
            width: (width + 1).min(head[0].width()),
            is_quoted: !source.is_converted
                && head.iter().all(|record| record.filled().all(|column| record.is_quoted(column))),
            hint: hint.unwrap_or_default(),
            titles: above.iter().map(|record| record.line).collect(),
            lines: Vec::new(),
            is_whole: true,
            first_rows: 0,
            long_rows: Vec::new(),
            source,
        })
    }

    pub fn records(&self) -> Result<Records> {
        Records::new(&self.source, self.delimiter)
    }

    /// Hands its first records to a sheet, and returns the marks for its titles.
    pub fn load(&mut self, sheet: &mut Sheet, grid: &str, extent: Extent) -> Result<Vec<Mark>> {
        let (mut records, mut batch) = (self.records()?, vec![Record::default(); BATCH]);
        loop {
            let mut count = 0;
            while count < BATCH && self.lines.len() + count < extent.rows && records.read(&mut batch[count])? {
                count += usize::from(!batch[count].names_the_delimiter());
            }
            self.hand_over(sheet, grid, &batch[..count])?;
            if count < BATCH || records.reader.position > extent.bytes {
                break;
            }
        }
        (self.first_rows, self.is_whole) = (self.lines.len(), !records.read(&mut batch[0])?);
        let title = |row: u32| Mark::new(MarkKind::Skipped, grid, Area::new(row..row + 1, Area::ALL.columns()));
        Ok(self.titles.iter().filter_map(|&line| self.row(line)).map(title).collect())
    }

    /// Hands over the records beyond those that have a cell in one of these columns, or whose line `is_told`.
    pub fn load_later_examples(
        &mut self,
        sheet: &mut Sheet,
        grid: &str,
        columns: &[u32],
        is_told: impl Fn(u64) -> bool,
    ) -> Result<()> {
        let Some(&last) = self.lines.last().filter(|_| !self.is_whole) else { return Ok(()) };
        let (mut records, mut record, mut found) = (self.records()?, Record::default(), Vec::new());
        while records.read(&mut record)? {
            let is_example =
                found.len() < LATER_EXAMPLES && columns.iter().any(|&column| !record.is_blank(column as usize));
            if record.line > last && (is_example || is_told(record.line)) {
                found.push(record.clone());
            }
        }
        self.hand_over(sheet, grid, &found)
    }

    fn hand_over(&mut self, sheet: &mut Sheet, grid: &str, records: &[Record]) -> Result<()> {
        let top = self.lines.len() as u32;
        let cells = (top..).zip(records).flat_map(|(row, record)| {
            (0..record.width()).map(move |column| Cell::text(row, column as u32, record.cell(column)))
        });
        let area = Area::new(top..top + records.len() as u32, Area::ALL.columns());
        sheet.set_cells(grid, area, cells).map_err(|error| format!("{}: {error}", self.source.name))?;
        for (row, record) in (top..).zip(records) {
            self.lines.push(record.line);
            self.long_rows
                .extend((self.width..record.width()).rfind(|&column| !record.is_blank(column)).map(|last| (row, last)));
        }
        Ok(())
    }

    /// The sheet's row that begins on a line.
    pub fn row(&self, line: u64) -> Option<u32> {
        self.lines.binary_search(&line).ok().map(|row| row as u32)
    }

    /// Whether a table with these of the sheet's rows goes on in the records that the sheet does not hold.
    pub fn reaches_the_end(&self, rows: &[u32]) -> bool {
        !self.is_whole && rows.last().is_some_and(|&last| last as usize + LAST_ROWS >= self.first_rows)
    }

    /// Refuses a row of data with a cell beyond both the table and the last column that is filled.
    pub fn check_widths(&self, last_target: usize, is_data: impl Fn(u32) -> bool) -> Result<()> {
        let mut rows = self.long_rows.iter().filter(|(row, _)| is_data(*row));
        rows.try_for_each(|&(row, last)| self.check_width(self.lines[row as usize], last, last_target))
    }

    pub fn check_width(&self, line: u64, last_filled: usize, last_target: usize) -> Result<()> {
        if last_filled < self.width.max(last_target + 1) {
            return Ok(());
        }
        let (name, width, mark) = (&self.source.name, self.width, char::from(self.delimiter));
        Err(format!(
            "{name}, line {line}: {} cells, but the table has {width}: quote a cell that holds {mark:?}",
            last_filled + 1
        )
        .into())
    }
}
