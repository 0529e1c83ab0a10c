//! What each piece of a program writes for a block of rows, and the joining of those into outputs.

use std::ops::Range;

use crate::text::digits::Word;
use crate::text::vector::copy;

/// The rows of a block. Their lanes fit the nearest cache.
pub const ROWS: usize = 128;
/// What may be written past an output, and later written over.
const SLACK: usize = 8;

pub enum Lane<'a> {
    /// The same on every row.
    Constant(Word),
    Borrowed(Box<[&'a str; ROWS]>),
    Words(Box<[Word; ROWS]>),
    /// Texts one after another, and where each lies.
    Written(String, Box<[(u32, u32); ROWS]>),
}

impl<'a> Lane<'a> {
    pub fn constant(text: &'a str) -> Self {
        Word::of(text).map_or_else(|| Self::Borrowed(Box::new([text; ROWS])), Self::Constant)
    }

    pub fn words() -> Self {
        Self::Words(Box::new([Word::default(); ROWS]))
    }

    pub fn written() -> Self {
        Self::Written(String::new(), Box::new([(0, 0); ROWS]))
    }

    fn bytes(&self, rows: Range<usize>) -> usize {
        match self {
            Self::Constant(word) => rows.len() * word.len(),
            Self::Borrowed(texts) => texts[rows].iter().map(|text| text.len()).sum(),
            Self::Words(_) => rows.len() * size_of::<u64>(),
            Self::Written(_, spans) => spans[rows].iter().map(|(start, end)| (end - start) as usize).sum(),
        }
    }

    /// Writes a row's text at the start of `out`, and returns its length.
    #[inline(always)]
    fn write(&self, row: usize, out: &mut [u8]) -> usize {
        match self {
            Self::Constant(word) => word.write(out),
            Self::Words(words) => words[row % ROWS].write(out),
            Self::Borrowed(texts) => copy(texts[row % ROWS].as_bytes(), out),
            Self::Written(text, spans) => {
                let (start, end) = spans[row % ROWS];
                copy(&text.as_bytes()[start as usize..end as usize], out)
            }
        }
    }
}

/// Appends the outputs of `rows` to `bytes`, and where each ends to `ends`.
pub fn join(lanes: &[Lane], rows: Range<usize>, bytes: &mut Vec<u8>, ends: &mut Vec<i32>) {
    let (mut at, first) = (bytes.len(), ends.len());
    bytes.resize(at + lanes.iter().map(|lane| lane.bytes(rows.clone())).sum::<usize>() + SLACK, 0);
    ends.resize(first + rows.len(), 0);
    let out = &mut bytes[..];
    for (row, end) in rows.zip(&mut ends[first..]) {
        for lane in lanes {
            at += lane.write(row, &mut out[at..]);
        }
        *end = at as i32;
    }
    bytes.truncate(at);
}
