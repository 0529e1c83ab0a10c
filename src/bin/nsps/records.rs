//! The records of a CSV or TSV file. Unlike a CSV library, this keeps each record's exact text, so that everything
//! but the filled cell is written back as it was.

use std::borrow::Cow;
use std::ops::Range;

use crate::Result;
use crate::decode::{Reader, Source};

/// A record this long is far more likely an unclosed quote.
const MAX_RECORD_BYTES: usize = 64 << 20;

#[derive(Clone, Default)]
pub struct Record {
    /// With its line end.
    pub raw: String,
    fields: Vec<Range<usize>>,
    /// The line that it starts on, from 1.
    pub line: u64,
}

impl Record {
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |span| &self.raw[span.clone()])
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        self.field(column).trim_start_matches(' ').starts_with('"')
    }

    /// A cell's value. Those past the record's end are empty.
    pub fn cell(&self, column: usize) -> Cow<'_, str> {
        let field = self.field(column);
        match field.trim_matches(' ').strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            Some(inner) if inner.contains('"') => inner.replace("\"\"", "\"").into(),
            Some(inner) => inner.into(),
            None => field.into(),
        }
    }

    pub fn is_blank(&self, column: usize) -> bool {
        self.cell(column).trim().is_empty()
    }

    /// The columns that are not blank.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.width()).filter(|&column| !self.is_blank(column))
    }

    /// Whether it is a first line such as `sep=;`, which is no row.
    pub fn names_the_delimiter(&self) -> bool {
        self.line == 1 && self.raw.starts_with("sep=")
    }

    /// Whether a quote opens or closes in the middle of a cell, as it does under the wrong delimiter.
    pub fn has_stray_quotes(&self) -> bool {
        (0..self.width())
            .any(|column| self.is_quoted(column) != (self.field(column).trim_end_matches(' ').ends_with('"')))
    }

    /// Puts `value` in `column`, and leaves every other byte as it is.
    pub fn set(&mut self, column: usize, value: &str, delimiter: u8, quote: bool) {
        while self.width() <= column {
            let end = self.fields.last().map_or(0, |last| last.end);
            self.raw.insert(end, delimiter.into());
            self.fields.push(end + 1..end + 1);
        }
        let field = quoted(value, delimiter, quote || self.is_quoted(column));
        let old = self.fields[column].clone();
        self.raw.replace_range(old.clone(), &field);
        self.fields[column].end = old.start + field.len();
        for later in &mut self.fields[column + 1..] {
            *later = later.start - old.len() + field.len()..later.end - old.len() + field.len();
        }
    }
}

/// A cell as a file holds it: in quotes if it needs them, or `always`.
pub fn quoted(value: &str, delimiter: u8, always: bool) -> Cow<'_, str> {
    let needs_quotes = always || value.contains(['"', '\n', '\r', char::from(delimiter)]);
    if needs_quotes { format!("\"{}\"", value.replace('"', "\"\"")).into() } else { value.into() }
}

pub struct Records {
    is_converted: bool,
    pub reader: Reader,
    delimiter: u8,
    text: String,
    start: usize,
    ended: bool,
    line: u64,
}

impl Records {
    pub fn new(source: &Source, delimiter: u8) -> Result<Self> {
        Ok(Self {
            is_converted: source.is_converted,
            reader: source.reader()?,
            delimiter,
            text: String::new(),
            start: 0,
            ended: false,
            line: 1,
        })
    }

    /// Reads the next record into `record`, or returns false at the end.
    pub fn read(&mut self, record: &mut Record) -> Result<bool> {
        loop {
            let rest = &self.text[self.start..];
            if let Some(length) = split(rest.as_bytes(), self.delimiter, self.ended, &mut record.fields) {
                let is_torn = |span: &Range<usize>| {
                    memchr::memchr2(b'\n', b'\r', rest[span.clone()].as_bytes()).is_some()
                        && !rest[span.clone()].trim_end_matches(' ').ends_with('"')
                };
                if record.fields.iter().any(is_torn) {
                    let line = self.line;
                    return Err(format!("line {line}: a quote is opened, and closed in the middle of a cell on a later line: double a quote that is text").into());
                }
                record.raw.clear();
                record.raw.push_str(&rest[..length]);
                let line_ends = record.raw.matches('\n').count().max(record.raw.matches('\r').count());
                let lines = if self.is_converted { 1 } else { line_ends };
                (record.line, self.line, self.start) = (self.line, self.line + lines as u64, self.start + length);
                return Ok(length > 0);
            }
            if self.ended || rest.len() > MAX_RECORD_BYTES {
                return Err(format!(
                    "line {}: a quote is opened and never closed, or the line is over 64 MiB",
                    self.line
                )
                .into());
            }
            self.text.drain(..std::mem::take(&mut self.start));
            // Doubling keeps a long record from being scanned again for every chunk.
            let wanted = 2 * self.text.len();
            while !self.ended && self.text.len() <= wanted {
                match self.reader.chunk()? {
                    Some(chunk) => self.text.push_str(chunk),
                    None => self.ended = true,
                }
            }
        }
    }
}

/// The length of what `text` begins with in quotes, in which two quotes stand for one. `None` if they are not closed.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    while text.get(at) == Some(&b'"') {
        at += 2 + memchr::memchr(b'"', &text[at + 1..])?;
    }
    Some(at)
}

/// Most programs that write TSV quote nothing, so there a quote is text unless it closes where a cell ends, and takes in
/// no row. `None` if more of the text must be seen.
fn opens_a_cell(text: &[u8], ended: bool) -> Option<bool> {
    let length = quoted_length(text);
    let inside = &text[..length.unwrap_or(text.len())];
    if inside.contains(&b'\t') && memchr::memchr2(b'\n', b'\r', inside).is_some() {
        return Some(false);
    }
    match length.and_then(|length| text[length..].iter().find(|&&byte| byte != b' ')) {
        Some(next) => Some(b"\t\n\r".contains(next)),
        None => ended.then_some(length.is_some()),
    }
}

/// Finds the fields of the first record, and returns its length. `None` if it may go on beyond `text`.
fn split(text: &[u8], delimiter: u8, ended: bool, fields: &mut Vec<Range<usize>>) -> Option<usize> {
    fields.clear();
    let mut start = 0;
    loop {
        let mut at = start + text[start..].iter().take_while(|&&byte| byte == b' ' && delimiter != b' ').count();
        if text.get(at) == Some(&b'"') && (delimiter != b'\t' || opens_a_cell(&text[at..], ended)?) {
            at += quoted_length(&text[at..])?;
        }
        let end = memchr::memchr3(delimiter, b'\n', b'\r', &text[at..]).map_or(text.len(), |found| at + found);
        fields.push(start..end);
        match text[end..] {
            [] | [b'\r'] => return ended.then_some(text.len()),
            [b'\r', b'\n', ..] => return Some(end + 2),
            [b'\r' | b'\n', ..] => return Some(end + 1),
            _ => start = end + 1,
        }
    }
}
