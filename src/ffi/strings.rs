//! Columns of text in each of Arrow's layouts, checked once and then read without copying.

use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES};
use crate::text::keys::is_plain;

/// A bit for each row, of which the first `offset` belong to no row. Without bits, no row is null.
#[derive(Clone, Copy, Default)]
pub struct Validity<'a> {
    pub bits: &'a [u8],
    pub offset: usize,
}

impl Validity<'_> {
    #[inline]
    pub fn is_null(&self, row: usize) -> bool {
        let bit = self.offset + row;
        self.bits.get(bit / 8).is_some_and(|bits| bits >> (bit % 8) & 1 == 0)
    }
}

/// Cells that stand one after another.
pub struct Packed<'a, T> {
    offsets: &'a [T],
    first: usize,
    /// From the first offset to the last.
    bytes: &'a [u8],
    /// The same, if it is all UTF-8, which spares checking each cell.
    text: Option<&'a str>,
}

impl<'a, T: Copy + Ord + Into<i64>> Packed<'a, T> {
    /// There is one more offset than there are rows. `bytes` gives the bytes up to the last one.
    pub fn new(offsets: &'a [T], bytes: impl FnOnce(usize) -> Result<&'a [u8]>) -> Result<Self> {
        let [first, last] = [0, offsets.len() - 1].map(|at| isize::try_from(offsets[at].into()).unwrap_or(-1));
        // Without an early exit, this is done a vector at a time.
        let decreases = offsets.iter().zip(&offsets[1..]).fold(false, |decreases, (a, b)| decreases | (a > b));
        if first < 0 || last < 0 || decreases {
            return Err(Error::invalid("its offsets are negative or decrease"));
        }
        let bytes = &bytes(last as usize)?[first as usize..];
        Ok(Self { offsets, first: first as usize, bytes, text: simdutf8::basic::from_utf8(bytes).ok() })
    }

    #[inline(always)]
    fn cell(&self, row: usize) -> Option<&'a str> {
        let range = self.offsets[row].into() as usize - self.first..self.offsets[row + 1].into() as usize - self.first;
        self.text.and_then(|text| text.get(range.clone())).or_else(|| std::str::from_utf8(&self.bytes[range]).ok())
    }
}

/// A length, and then a short text itself, or else its start, its buffer and its offset there.
pub type View = [[u8; 4]; 4];

/// The place of a row's value in a dictionary, if it is one that could be.
pub type Indices<'a> = Box<dyn Fn(usize) -> Option<usize> + 'a>;

pub enum Layout<'a> {
    Nulls,
    Narrow(Packed<'a, i32>),
    Wide(Packed<'a, i64>),
    Views(&'a [View], Vec<&'a [u8]>),
    Dictionary(Indices<'a>, Box<Strings<'a>>),
}

pub struct Strings<'a> {
    pub rows: usize,
    pub validity: Validity<'a>,
    pub layout: Layout<'a>,
}

impl<'a> Strings<'a> {
    /// Whether every cell is known to be plain.
    pub fn are_plain(&self) -> bool {
        match &self.layout {
            Layout::Nulls => true,
            Layout::Narrow(Packed { text, .. }) | Layout::Wide(Packed { text, .. }) => text.is_some_and(is_plain),
            Layout::Views(..) => false,
            Layout::Dictionary(_, values) => values.are_plain(),
        }
    }

    /// A guess at the bytes of all the cells.
    pub fn bytes(&self) -> usize {
        match &self.layout {
            Layout::Narrow(Packed { bytes, .. }) | Layout::Wide(Packed { bytes, .. }) => bytes.len(),
            _ => self.rows.saturating_mul(size_of::<View>()),
        }
    }

    /// Sets the cells of the rows from `first` on. A row whose cell is null or at fault is no longer `ready`.
    pub fn read<'b>(&self, first: usize, cells: impl Iterator<Item = &'b mut &'a str>, ready: &mut [bool])
    where
        'a: 'b,
    {
        let each = cells.zip(ready).zip(first..);
        if let (Layout::Narrow(packed), []) = (&self.layout, self.validity.bits) {
            for ((cell, ready), row) in each {
                *ready &= packed.cell(row).map(|found| *cell = found).is_some() && cell.len() <= MAX_CELL_BYTES;
            }
        } else {
            for ((cell, ready), row) in each {
                *ready &= self.cell(row).ok().flatten().map(|found| *cell = found).is_some();
            }
        }
    }

    /// `None` for a null.
    #[inline(always)]
    pub fn cell(&self, row: usize) -> Result<Option<&'a str>> {
        let cell = match &self.layout {
            _ if self.validity.is_null(row) => return Ok(None),
            Layout::Narrow(packed) => packed.cell(row),
            Layout::Wide(packed) => packed.cell(row),
            _ => return self.scattered_cell(row),
        };
        match cell {
            Some(cell) if cell.len() <= MAX_CELL_BYTES => Ok(Some(cell)),
            _ => checked(cell),
        }
    }

    #[inline(never)]
    fn scattered_cell(&self, row: usize) -> Result<Option<&'a str>> {
        const LONGEST_INLINE: usize = 12;
        match &self.layout {
            Layout::Views(views, buffers) => {
                let [length, _, buffer, offset] = views[row].map(|field| u32::from_ne_bytes(field) as usize);
                let bytes = match length {
                    ..=LONGEST_INLINE => Some(&views[row].as_flattened()[4..4 + length]),
                    _ => buffers.get(buffer).and_then(|bytes| bytes.get(offset..)?.get(..length)),
                };
                let bytes = bytes.ok_or_else(|| Error::invalid("the cell lies outside its buffers"))?;
                checked(simdutf8::basic::from_utf8(bytes).ok())
            }
            Layout::Dictionary(indices, values) => {
                let index = indices(row).filter(|&index| index < values.rows);
                values.cell(index.ok_or_else(|| Error::invalid("the cell's index is outside its dictionary"))?)
            }
            _ => Ok(None),
        }
    }
}

fn checked(cell: Option<&str>) -> Result<Option<&str>> {
    let cell = cell.ok_or_else(|| Error::invalid("the cell is not valid UTF-8"))?;
    limits::check("the cell", cell.len(), MAX_CELL_BYTES, "bytes").map(|()| Some(cell))
}
