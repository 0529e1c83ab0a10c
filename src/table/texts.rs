//! A column of text, in Arrow's `utf8` layout.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_BATCH_BYTES};

#[derive(Clone, PartialEq, Eq)]
pub struct Texts {
    text: String,
    /// Where each cell begins, and then where the last ends.
    offsets: Vec<i32>,
}

fn no_room<T>(_: T) -> Error {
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
        self.text.push_str(cell);
        self.offsets.push(self.text.len() as i32);
        Ok(())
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
        (0..self.len()).map(|row| self.get(row))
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
