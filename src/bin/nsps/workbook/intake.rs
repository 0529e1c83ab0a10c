//! Hands a workbook's cells to a sheet as they are read, and refuses a small file that would fill the memory.

use nsps::{Area, Cell, Mark, MarkKind, Sheet, Value};

use crate::Result;

/// A workbook may have so many cells and bytes of text, and so many more for each byte of its file. Real ones have far fewer.
const CELLS: (u64, u64) = (4_000_000, 2);
const TEXT_BYTES: (u64, u64) = (64 << 20, 100);
/// The cells that are handed over at once.
const BATCH: usize = 16_384;

pub struct Intake<'a> {
    sheet: &'a mut Sheet,
    pub marks: Vec<Mark>,
    file_bytes: u64,
    cells: u64,
    text_bytes: u64,
    grid: String,
    batch: Vec<Cell<'static>>,
    /// The first row that has not been handed over.
    top: u32,
}

impl<'a> Intake<'a> {
    pub fn new(sheet: &'a mut Sheet, file_bytes: u64) -> Self {
        Self {
            sheet,
            marks: Vec::new(),
            file_bytes,
            cells: 0,
            text_bytes: 0,
            grid: String::new(),
            batch: Vec::new(),
            top: 0,
        }
    }

    pub fn begin(&mut self, grid: &str) {
        (self.grid, self.top) = (grid.into(), 0);
    }

    /// Counts what is about to be held.
    pub fn spend(&mut self, cells: u64, text_bytes: u64) -> Result<()> {
        self.cells = self.cells.saturating_add(cells);
        self.text_bytes = self.text_bytes.saturating_add(text_bytes);
        for (spent, (fixed, for_a_byte), unit) in
            [(self.cells, CELLS, "cells"), (self.text_bytes, TEXT_BYTES, "bytes of text")]
        {
            let limit = fixed + for_a_byte * self.file_bytes;
            if spent > limit {
                return Err(format!(
                    "it unpacks to more than {limit} {unit}, which is the limit for a file of its size"
                )
                .into());
            }
        }
        Ok(())
    }

    pub fn add(&mut self, cell: Cell<'static>) -> Result<()> {
        let text = if let Value::Text(text) | Value::Error(text) = &cell.value { text.len() } else { 0 };
        self.spend(1, (text + cell.formula.len()) as u64)?;
        self.add_counted(cell)
    }

    /// Rows come in order.
    pub fn add_counted(&mut self, cell: Cell<'static>) -> Result<()> {
        if cell.row < self.top {
            return Err(format!("row {} stands after later ones", cell.row + 1).into());
        } else if self.batch.len() >= BATCH && self.batch.iter().rev().take(1).all(|last| last.row < cell.row) {
            self.flush()?;
        }
        self.batch.push(cell);
        Ok(())
    }

    /// Hidden rows that follow each other are one mark.
    pub fn mark(&mut self, kind: MarkKind, area: Area, name: &str) -> Result<()> {
        let is_continued = |last: &&mut Mark| {
            kind == MarkKind::Hidden && (last.kind, last.area.bottom) == (kind, area.top) && last.grid == self.grid
        };
        if let Some(last) = self.marks.last_mut().filter(is_continued) {
            last.area.bottom = area.bottom;
            return Ok(());
        }
        self.marks.push(Mark::new(kind, &self.grid, area).named(name));
        self.spend(1, (size_of::<Mark>() + self.grid.len() + name.len()) as u64)
    }

    /// A grid without cells is not handed over.
    pub fn flush(&mut self) -> Result<()> {
        let Some(last) = self.batch.iter().map(|cell| cell.row).max() else { return Ok(()) };
        let area = Area { top: self.top, bottom: last.saturating_add(1), ..Area::ALL };
        self.top = area.bottom;
        Ok(self.sheet.set_cells(&self.grid, area, self.batch.drain(..))?)
    }
}
