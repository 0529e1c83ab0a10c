//! Works out how a table is laid out: its delimiter, where it starts, how wide it is, and which column to fill.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::decode::Source;
use crate::input::{self, Origin};
use crate::records::{Record, Records};
use crate::workbook::kinds;

#[derive(clap::Args, Default)]
pub struct TableArgs {
    /// A CSV, TSV, .xlsx or .ods file, or - for standard input
    pub file: PathBuf,
    /// Write the table to this file, not to standard output: text, which may replace the input, or a new .xlsx
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The column to fill, by its header or its number from 1; `fill` takes several [default: the last]
    #[arg(short, long)]
    pub column: Vec<String>,
    /// The sheet of a workbook to fill; rules may look into the others [default: the first]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Take each line of the file as one cell, as in a log
    #[arg(long, conflicts_with_all = ["sheet", "delimiter"])]
    lines: bool,
    /// Another table that rules may look into, named after its file; repeat it for several
    #[arg(long, value_name = "[NAME=]FILE")]
    pub table: Vec<PathBuf>,
    /// The character between cells, or "tab" [default: detected]
    #[arg(short, long)]
    delimiter: Option<String>,
    /// The encoding of a file that has no byte-order mark, such as windows-1250 [default: detected]
    #[arg(long)]
    pub encoding: Option<String>,
    /// The table's first row names its columns [default: detected]
    #[arg(long)]
    header: bool,
    /// The table's first row is data
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// Put no apostrophe before a filled cell that a spreadsheet would take for a formula
    #[arg(long)]
    pub no_formula_guard: bool,
}

pub struct Table {
    pub source: Source,
    /// Where it is from, if that is a workbook.
    pub origin: Option<Origin>,
    pub delimiter: u8,
    /// The first records that are not blank, from the first that could be a header or an example.
    pub head: Vec<Record>,
    /// Above them: rows of one cell, as wide as the table. They are titles over a header, and otherwise data.
    pub loose: Vec<Record>,
    pub width: usize,
    /// Whether the first of `head` is a header, if that is certain.
    pub header: Option<bool>,
    /// To end a message with, if another delimiter or another sheet may be what was meant.
    pub hint: String,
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

pub fn has_extension(path: &Path, any: &[&str]) -> bool {
    path.extension().is_some_and(|extension| any.iter().any(|other| extension.eq_ignore_ascii_case(other)))
}

/// Whether some column is given by its name, which shows that there is a header.
pub fn is_any_name(columns: &[String]) -> bool {
    columns.iter().any(|column| column.parse::<usize>().is_err())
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

impl Table {
    /// `single` says that the table may well have one column, so that a delimiter on a few lines is only text.
    pub fn open(args: &TableArgs, single: bool) -> Result<Self> {
        let (source, origin) = input::open(&args.file, args.sheet.as_deref(), args.encoding.as_deref())?;
        if args.lines && origin.is_none() {
            return Ok(Self { header: Some(args.header), ..Self::of(input::by_lines(&source)?, args, single)? });
        }
        let mut table = Self { origin, ..Self::of(source, args, single)? };
        if args.sheet.is_none() && table.origin.as_ref().is_some_and(|origin| origin.book.sheets.len() > 1) {
            table.hint = "; this is the first sheet, so pass --sheet for another".into();
        }
        Ok(table)
    }

    pub fn of(source: Source, args: &TableArgs, single: bool) -> Result<Self> {
        let delimiter = delimiter(&source, args)?;
        let mut head = sample(&source, delimiter).map_err(|error| format!("{}: {error}", source.name))?;
        head.retain(|record| !(record.line == 1 && record.raw.starts_with("sep=")));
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
        let mut loose: Vec<Record> = head.drain(..first.unwrap_or(0)).collect();
        // A narrow line is a title where unfilled rows keep their delimiters, and otherwise may be one of them.
        let ragged = head.iter().any(|record| record.width() < usual);
        loose.retain(|record| record.width() >= usual || ragged && record.width() + 1 == usual);
        let Some(width) = head.iter().filter_map(|record| record.filled().next_back()).max() else {
            return Err(format!("{} has no rows", source.name).into());
        };
        let width = (width + 1).min(head[0].width());
        let header = (args.header || args.no_header || is_any_name(&args.column)).then_some(!args.no_header);
        let hint = match (count, &args.delimiter) {
            (0, Some(_)) => likeliest_delimiter(&source).ok().flatten().map(|other| {
                format!("; --delimiter {:?} splits no row, but {:?} would", char::from(delimiter), char::from(other))
            }),
            _ => None,
        };
        Ok(Self { source, origin: None, delimiter, head, loose, width, header, hint: hint.unwrap_or_default() })
    }

    /// The columns that have this name in the first row: exactly, or else in another case.
    pub fn named(&self, name: &str) -> Vec<usize> {
        let find = |same: fn(&str, &str) -> bool| {
            (0..self.width).filter(move |&at| same(self.head[0].cell(at).trim(), name.trim()))
        };
        let exact: Vec<usize> = find(|a, b| a == b).collect();
        if exact.is_empty() { find(|a, b| a.to_lowercase() == b.to_lowercase()).collect() } else { exact }
    }

    /// The index of the column that a flag gives by its number or its name.
    pub fn column(&self, wanted: &str) -> Result<usize> {
        let names: Vec<Cow<str>> = (0..self.width).map(|column| self.head[0].cell(column)).collect();
        match (wanted.parse::<usize>(), &self.named(wanted)[..]) {
            (Ok(number), _) if (1..=self.width.max(self.head[0].width())).contains(&number) => Ok(number - 1),
            (_, &[column]) => Ok(column),
            (_, []) => {
                Err(format!("there is no column {wanted:?}: line {} has {names:?}{}", self.head[0].line, self.hint)
                    .into())
            }
            _ => Err(format!("several columns are named {wanted:?}: pass its number").into()),
        }
    }

    /// The line of the first row of data.
    pub fn first_line(&self, header: bool) -> u64 {
        if header { self.head[0].line + 1 } else { self.loose.first().unwrap_or(&self.head[0]).line }
    }

    /// A column's name in the header, or else its number.
    pub fn label(&self, column: usize, header: bool) -> String {
        let name = self.head[0].cell(column);
        if header && !name.trim().is_empty() { name.trim().into() } else { format!("column {}", column + 1) }
    }

    pub fn kinds(&self, first_row: u64) -> Vec<char> {
        kinds(self.origin.as_ref().map(Origin::sheet), self.width, first_row)
    }

    /// What the header calls each of a program's columns. An empty name is none.
    pub fn names(&self, wiring: &Wiring, header: bool) -> Vec<String> {
        let name = |column: usize| self.head[0].cell(column).trim().to_owned();
        wiring.inputs.iter().map(|input| input.filter(|_| header).map(name).unwrap_or_default()).collect()
    }

    /// Makes room for a column after all the others, and returns its index.
    pub fn new_column(&mut self) -> usize {
        self.width = self.width.max(self.head[0].width());
        self.width
    }

    /// Refuses a row with a cell beyond both the table and the last column that is filled.
    pub fn check_width(&self, record: &Record, last_target: usize) -> Result<()> {
        if let Some(extra) = record.filled().next_back().filter(|&last| last >= self.width.max(last_target + 1)) {
            let (name, line, width) = (&self.source.name, record.line, self.width);
            let mark = char::from(self.delimiter);
            return Err(format!(
                "{name}, line {line}: {} cells, but the table has {width}: quote a cell that holds {mark:?}",
                extra + 1
            )
            .into());
        }
        Ok(())
    }

    pub fn records(&self) -> Result<Records> {
        Records::new(&self.source, self.delimiter)
    }
}

/// Where a program's cells come from, and where its output goes.
#[derive(Clone)]
pub struct Wiring {
    /// For each of its columns, the table's. One that has none is blank.
    pub inputs: Vec<Option<usize>>,
    pub target: usize,
}

impl Wiring {
    /// Every column but the target, in order.
    pub fn by_place(table: &Table, target: usize) -> Self {
        Self { inputs: (0..table.width).filter(|&column| column != target).map(Some).collect(), target }
    }

    pub fn cells<'a>(&self, record: &'a Record) -> Vec<Cow<'a, str>> {
        self.inputs.iter().map(|column| column.map(|column| record.cell(column)).unwrap_or_default()).collect()
    }

    pub fn output(&self, program: &nsps::Program, record: &Record) -> Option<String> {
        program.run(&borrowed(&self.cells(record))).ok()?
    }
}

pub fn borrowed<'a>(cells: &'a [Cow<str>]) -> Vec<&'a str> {
    cells.iter().map(AsRef::as_ref).collect()
}
