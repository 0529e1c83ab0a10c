//! A column of text, in Arrow's `utf8` layout.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_BATCH_BYTES};
use crate::text::vector::append;

#[derive(Clone, PartialEq, Eq)]
pub struct Texts {
    text: String,
    /// Where each cell begins, and then where the last ends.
    offsets: Vec<i32>,
}

pub fn no_room<T>(_: T) -> Error {
    Error::new(ErrorKind::LimitExceeded, "there is not enough memory for the column")
}

impl Texts {
    /// Empty, with room for so many rows.
    pub fn with_room(rows: usize) -> Result<Self> {
        let mut offsets = Vec::new();
        offsets.try_reserve_exact(rows + 1).map_err(no_room)?;
        offsets.push(0);
        Ok(Self { text: String::new(), offsets })
    }

    pub fn blank(rows: usize) -> Result<Self> {
        let mut texts = Self::with_room(rows)?;
        texts.offsets.resize(rows + 1, 0);
        Ok(texts)
    }

    #[inline]
    pub fn push(&mut self, cell: &str) -> Result<()> {
        limits::check("the column", self.text.len() + cell.len(), MAX_BATCH_BYTES, "bytes")?;
        self.text.try_reserve(cell.len()).map_err(no_room)?;
        append(&mut self.text, cell);
        self.offsets.push(self.text.len() as i32);
        Ok(())
    }

    /// The cells at these places, or a blank for a place beyond the last.
    pub fn gathered(&self, places: &[u32]) -> Result<Self> {
        /// Finding so many cells before copying any lets the processor wait for them together.
        const TOGETHER: usize = 256;
        let mut gathered = Self::with_room(places.len())?;
        let expected = (self.text.len() / self.len().max(1) + 1).saturating_mul(places.len());
        gathered.text.try_reserve(expected.min(MAX_BATCH_BYTES / 16)).map_err(no_room)?;
        let mut cells = Vec::with_capacity(TOGETHER);
        for places in places.chunks(TOGETHER) {
            cells.clear();
            cells.extend(
                places.iter().map(|&place| if (place as usize) < self.len() { self.get(place as usize) } else { "" }),
            );
            cells.iter().try_for_each(|cell| gathered.push(cell))?;
        }
        Ok(gathered)
    }

    /// Gives back the room that was not needed.
    pub fn finished(mut self) -> Self {
        self.text.shrink_to_fit();
        self
    }

    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn get(&self, row: usize) -> &str {
        &self.text[self.offsets[row] as usize..self.offsets[row + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.offsets.windows(2).map(|ends| &self.text[ends[0] as usize..ends[1] as usize])
    }

    /// All the cells, one after another.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn offsets(&self) -> &[i32] {
        &self.offsets
    }
}

#[inline]
pub fn is_blank(cell: &str) -> bool {
    !cell.as_bytes().first().is_some_and(u8::is_ascii_graphic) && cell.trim().is_empty()
}

/// So many rows of a table, evenly spaced.
pub fn spread(rows: usize, most: usize) -> impl Iterator<Item = usize> + Clone {
    let count = rows.min(most);
    (0..count).map(move |index| index * rows / count)
}
