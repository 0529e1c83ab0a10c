//! Works out how a table is laid out: its delimiter, where it starts, how wide it is, and which column to fill.

use std::borrow::Cow;
use std::path::PathBuf;

use crate::Result;
use crate::decode::Source;
use crate::records::{Record, Records};

#[derive(clap::Args)]
pub struct TableArgs {
    /// A CSV or TSV file, or - for standard input
    pub file: PathBuf,
    /// Write the table to this file, not to standard output; it may be the input
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The column to fill, by its header or its number from 1 [default: the last]
    #[arg(short, long)]
    pub column: Option<String>,
    /// The character between cells, or "tab" [default: detected]
    #[arg(short, long)]
    delimiter: Option<String>,
    /// The encoding of a file that has no byte-order mark, such as windows-1250 [default: detected]
    #[arg(long)]
    encoding: Option<String>,
    /// The table's first row names its columns [default: detected]
    #[arg(long)]
    header: bool,
    /// The table's first row is data
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
}

pub struct Table {
    pub source: Source,
    pub delimiter: u8,
    /// The first records that are not blank, from the first that could be a header or an example.
    pub head: Vec<Record>,
    /// Above them: rows of one cell, as wide as the table. They are titles over a header, and otherwise data.
    loose: Vec<Record>,
    pub width: usize,
    /// Whether the first of `head` is a header, if that is certain.
    pub header: Option<bool>,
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
        Some(b"tab" | b"\\t") => return Ok(b'\t'),
        Some(&[byte]) if !b"\"\r\n".contains(&byte) => return Ok(byte),
        Some(_) => return Err("--delimiter must be one ASCII character other than a quote, or \"tab\"".into()),
        None => {}
    }
    if let Some([b's', b'e', b'p', b'=', byte @ ..0x80, b'\r' | b'\n', ..]) =
        source.reader()?.chunk()?.map(str::as_bytes)
    {
        return Ok(*byte);
    }
    let tabbed = args.file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tsv"));
    let mut ranked = Vec::new();
    for candidate in *b",;\t|" {
        let Ok(records) = sample(source, candidate) else { continue };
        // Only the true delimiter leaves cells empty, or is not followed by a space.
        let gaps = records.iter().any(|record| record.filled().count() < record.width());
        let tight =
            records.iter().any(|record| (1..record.width()).any(|column| !record.cell(column).starts_with(' ')));
        let count = usual_width(&records).1;
        ranked.extend((count > 0).then_some((
            (candidate == b'\t' && tabbed, gaps && 2 * count > records.len(), tight, count, candidate == b'\t'),
            candidate,
        )));
    }
    ranked.sort_unstable();
    match ranked[..] {
        [] => Ok(if tabbed { b'\t' } else { b',' }),
        [.., (a, first), (b, second)] if a == b => {
            let (first, second) = (char::from(first), char::from(second));
            Err(format!("{}: cells could be separated by {first:?} or by {second:?}: pass --delimiter", source.name)
                .into())
        }
        [.., (_, best)] => Ok(best),
    }
}

impl Table {
    /// `single` says that the table may well have one column, so that a delimiter on a few lines is only text.
    pub fn open(args: &TableArgs, single: bool) -> Result<Self> {
        let source = Source::open(&args.file, args.encoding.as_deref())?;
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
        let named = args.column.as_ref().is_some_and(|column| column.parse::<usize>().is_err());
        let header = (args.header || args.no_header || named).then_some(!args.no_header);
        Ok(Self { source, delimiter, head, loose, width, header })
    }

    /// The index of the column that `--column` names, or of the last.
    pub fn target(&self, wanted: Option<&str>) -> Result<usize> {
        let Some(wanted) = wanted else { return Ok(self.width - 1) };
        let names: Vec<Cow<str>> = (0..self.width).map(|column| self.head[0].cell(column)).collect();
        let find = |same: fn(&str, &str) -> bool| {
            (0..self.width).filter(|&at| same(names[at].trim(), wanted.trim())).collect::<Vec<_>>()
        };
        let exact = find(|a, b| a == b);
        match (wanted.parse::<usize>(), &if exact.is_empty() { find(str::eq_ignore_ascii_case) } else { exact }[..]) {
            (Ok(number), _) if (1..=self.width.max(self.head[0].width())).contains(&number) => Ok(number - 1),
            (_, &[column]) => Ok(column),
            (_, []) => Err(format!("there is no column {wanted:?}: line {} has {names:?}", self.head[0].line).into()),
            _ => Err(format!("several columns are named {wanted:?}: pass its number").into()),
        }
    }

    /// The line of the first row of data.
    pub fn first_line(&self, header: bool) -> u64 {
        if header { self.head[0].line + 1 } else { self.loose.first().unwrap_or(&self.head[0]).line }
    }

    /// What the digits in the first row say: a header lacks those that a column has on nearly every other row.
    pub fn header_by_digits(&self) -> Option<bool> {
        let has_digit = |record: &Record, column: usize| record.cell(column).contains(|c: char| c.is_ascii_digit());
        let numeric = (0..self.width).filter(|&column| {
            let filled = || self.head[1..].iter().filter(|record| !record.is_blank(column));
            filled().count() > 0
                && 10 * filled().filter(|record| has_digit(record, column)).count() >= 9 * filled().count()
        });
        numeric.map(|column| !has_digit(&self.head[0], column)).reduce(|a, b| a || b)
    }

    /// The cells of a row that a program reads: all but the target.
    pub fn inputs<'a>(&self, record: &'a Record, target: usize) -> Result<Vec<Cow<'a, str>>> {
        if let Some(extra) = record.filled().next_back().filter(|&last| last >= self.width.max(target + 1)) {
            let (name, line, width) = (&self.source.name, record.line, self.width);
            let mark = char::from(self.delimiter);
            return Err(format!(
                "{name}, line {line}: {} cells, but the table has {width}: quote a cell that holds {mark:?}",
                extra + 1
            )
            .into());
        }
        Ok((0..self.width).filter(|&column| column != target).map(|column| record.cell(column)).collect())
    }

    pub fn records(&self) -> Result<Records> {
        Records::new(&self.source, self.delimiter)
    }
}

pub fn borrowed<'a>(cells: &'a [Cow<str>]) -> Vec<&'a str> {
    cells.iter().map(AsRef::as_ref).collect()
}
