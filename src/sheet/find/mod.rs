//! Finds the table around a cell, and the other tables and constants of a workbook.
//!
//! A table's columns are those that stand together around the cell, and [`extent`] finds its rows. A block beyond a blank
//! column joins it if it has just the same rows. What is left of each grid is taken block by block in the same way, and the
//! small ones hold the constants.

pub mod block;
mod extent;
mod header;
mod rows;
mod totals;
mod words;

use std::ops::Range;

use self::block::Block;
use self::extent::Search;
use self::rows::{Class, class};
use super::cell::Area;
use super::marks::{Mark, MarkKind, Marks};
use super::page::Page;
use crate::api::options::Options;
use crate::bounds;
use crate::error::{Error, Result};
use crate::text::address;

pub struct Finder<'a> {
    pub page: &'a Page,
    pub marks: &'a Marks,
    pub options: &'a Options,
    /// Where tables have been found or declared. No other reaches into them.
    pub taken: Vec<Area>,
}

impl<'a> Finder<'a> {
    pub fn new(page: &'a Page, marks: &'a Marks, options: &'a Options) -> Self {
        Self { page, marks, options, taken: Vec::new() }
    }

    fn declared(&self) -> &'a [Mark] {
        self.marks.of(&self.page.name, MarkKind::Table)
    }

    /// The table around a row of the first of the `targets`, with all of those among its columns. It is followed by the
    /// blocks beside it that it has taken in, since each may as well be a table to look into.
    pub fn table_at(&mut self, row: u32, targets: &[u32]) -> Result<(Block, Vec<Block>)> {
        let column = targets[0];
        let own = column.min(targets.iter().copied().min().unwrap_or(column))
            ..targets.iter().copied().max().unwrap_or(column) + 1;
        let declared = self
            .declared()
            .iter()
            .take(bounds::BLOCKS)
            .map(|mark| Block::declared(self.page, self.marks, mark, mark.area.columns()));
        let mut declared: Vec<(Block, &Mark)> = declared.zip(self.declared()).collect();
        let distance = |block: &Block| {
            block.columns.start.saturating_sub(column).max((column + 1).saturating_sub(block.columns.end))
        };
        declared.sort_by_key(|(block, _)| distance(block));
        let holds = |(block, mark): &&(Block, &Mark)| {
            distance(block) <= 1 && (block.area().top..mark.area.bottom).contains(&row)
        };
        if let Some((block, mark)) = declared.iter().find(holds) {
            let columns = block.columns.start.min(own.start)..block.columns.end.max(own.end);
            return Ok((Block::declared(self.page, self.marks, mark, columns), Vec::new()));
        }
        self.taken = declared.iter().map(|(block, _)| block.area()).collect();
        let place = address::name(row, column);
        let block = self.block_at(row, own, targets)?;
        let block =
            block.ok_or_else(|| Error::invalid(format!("there is no table around {place} in {:?}", self.page.name)))?;
        Ok(self.joined(block))
    }

    /// The columns that stand together with these in some rows.
    fn together(&self, mut columns: Range<u32>, rows: &Range<u32>) -> Range<u32> {
        while columns.start > 0 && self.is_filled(columns.start - 1, rows) {
            columns.start -= 1;
        }
        while self.is_filled(columns.end, rows) {
            columns.end += 1;
        }
        columns
    }

    fn is_filled(&self, column: u32, rows: &Range<u32>) -> bool {
        let is_free = |row: u32| !self.taken.iter().any(|area| area.contains(row, column));
        self.page.slots(column, rows.clone()).iter().any(|slot| self.page.shows(slot) && is_free(slot.row))
    }

    /// The nearest columns beyond a blank one, to the left and then to the right.
    fn neighbours(&self, columns: &Range<u32>, rows: &Range<u32>) -> impl Iterator<Item = Range<u32>> + use<> {
        let left = self.page.columns(0..columns.start).rfind(|&column| self.is_filled(column, rows));
        let right = self.page.columns(columns.end..u32::MAX).find(|&column| self.is_filled(column, rows));
        let left = left.map(|column| self.together(column..column + 1, rows).start..column + 1);
        let right = right.map(|column| column..self.together(column..column + 1, rows).end);
        left.into_iter().chain(right)
    }

    fn search(&self, anchor: u32, columns: Range<u32>, targets: &[u32], most_rows: usize) -> Result<Option<Block>> {
        let mut limits = 0..u32::MAX;
        for area in self.taken.iter().filter(|area| area.shares_columns(&columns)) {
            if area.bottom <= anchor {
                limits.start = limits.start.max(area.bottom);
            } else {
                limits.end = limits.end.min(area.top.max(anchor + 1));
            }
        }
        let Self { page, marks, options, .. } = *self;
        Search { page, marks, options, columns, limits, anchor, targets, most_rows }.block()
    }

    /// A first look at the rows nearby finds the header. The columns are then those that the header and the first rows have,
    /// since a title or a note may join what are two tables, and a column may be blank near the anchor.
    fn block_at(&self, anchor: u32, own: Range<u32>, targets: &[u32]) -> Result<Option<Block>> {
        let nearby = anchor.saturating_sub(bounds::NEARBY_ROWS)..anchor.saturating_add(bounds::NEARBY_ROWS);
        let mut columns = self.together(own.clone(), &nearby);
        if !targets.is_empty()
            && !columns.clone().any(|column| !targets.contains(&column) && self.is_filled(column, &nearby))
        {
            // Far below or beside its table, it has no neighbours nearby.
            columns = self.together(own.clone(), &(0..u32::MAX));
            columns = self.neighbours(&columns, &(0..u32::MAX)).take(usize::from(columns == own)).fold(columns, span);
        }
        let Some(glance) = self.search(anchor, columns.clone(), targets, bounds::SAMPLED_ROWS)? else {
            return Ok(None);
        };
        let head = glance.area().rows();
        let narrowed = self.together(own.clone(), &head);
        let columns = if narrowed == own && !targets.is_empty() {
            self.neighbours(&own, &head).take(1).fold(own, span)
        } else {
            narrowed
        };
        let is_whole = columns == glance.columns && glance.rows.len() < bounds::SAMPLED_ROWS;
        let block = if is_whole { Some(glance) } else { self.search(anchor, columns, targets, usize::MAX)? };
        match block {
            Some(block) if !targets.is_empty() => self.with_its_inputs(block, anchor, targets).map(Some),
            other => Ok(other),
        }
    }

    /// A block with no row to fill, or with gaps, may be only the new or sparse columns of the table beside it.
    fn with_its_inputs(&self, block: Block, anchor: u32, targets: &[u32]) -> Result<Block> {
        let is_full = block.rows.iter().all(|&row| self.page.slot(row, targets[0]).is_some());
        let head = block.area().top..block.area().top + 1;
        for beside in self.neighbours(&block.columns, &head) {
            let fills = |gap: &[u32]| gap[0] + 1 < gap[1] && self.is_filled(beside.start, &(gap[0] + 1..gap[1]));
            let has_gaps =
                block.rows.windows(2).filter(|gap| fills(gap)).count() * bounds::ROWS_FOR_A_GAP > block.rows.len();
            if is_full || has_gaps {
                let wider = self.search(anchor, span(block.columns.clone(), beside), targets, usize::MAX)?;
                let is_longer =
                    |wider: &Block| wider.area().top == block.area().top && wider.rows.len() > block.rows.len();
                if let Some(wider) = wider.filter(is_longer) {
                    return Ok(wider);
                }
            }
        }
        Ok(block)
    }

    /// With the blocks beside it that have the same rows, and those on their own.
    fn joined(&self, mut block: Block) -> (Block, Vec<Block>) {
        let (area, mut besides) = (block.area(), Vec::new());
        let is_aligned = |columns: &Range<u32>| {
            let is_dense =
                |column: u32| 10 * self.page.slots(column, block.body().rows()).len() >= 9 * block.rows.len();
            let has = |row: u32| columns.clone().any(|column| self.is_filled(column, &(row..row + 1)));
            let goes_on =
                has(block.end) && has(block.end + 1) || area.top > 1 && has(area.top - 1) && has(area.top - 2);
            block.rows.len() > 1 && columns.clone().any(is_dense) && has(block.body().bottom - 1) && !goes_on
        };
        let mut columns = block.columns.clone();
        while let Some(beside) =
            self.neighbours(&columns, &area.rows()).find(is_aligned).filter(|_| besides.len() < bounds::JOINED_BLOCKS)
        {
            besides.push(Block { columns: beside.clone(), ..block.clone() });
            columns = span(columns, beside);
        }
        block.columns = columns;
        (block, besides)
    }

    /// The grid's tables outside what is taken: those that are declared, and then those that are found.
    pub fn others(mut self) -> Vec<Block> {
        let (mut blocks, own) = (Vec::new(), self.taken.clone());
        for mark in
            self.declared().iter().filter(|mark| !own.iter().any(|area| area.overlaps(&mark.area))).take(bounds::BLOCKS)
        {
            let block = Block::declared(self.page, self.marks, mark, mark.area.columns());
            self.taken.push(Area { bottom: mark.area.bottom, ..block.area() });
            blocks.push(block);
        }
        let mut seed = (0, 0);
        for _ in 0..bounds::BLOCKS {
            let Some((row, column)) = self.next_free_cell(seed) else { break };
            seed = (row, column);
            let found =
                self.block_at(row, column..column + 1, &[]).ok().flatten().filter(|block| !block.rows.is_empty());
            let Some((block, _)) = found.map(|block| self.joined(block)) else {
                self.taken.push(Area::new(row..row + 1, self.together(column..column + 1, &(row..row + 1))));
                continue;
            };
            self.taken.push(block.area());
            blocks.push(block);
        }
        blocks.retain(|block| self.is_worth_reading(block));
        blocks
    }

    /// From this one on, column by column.
    fn next_free_cell(&self, (row, first): (u32, u32)) -> Option<(u32, u32)> {
        for column in self.page.columns(first..u32::MAX) {
            let skipped = self.marks.rows(&self.page.name, MarkKind::Skipped, &(column..column + 1));
            let mut from = if column == first { row } else { 0 };
            while let Some(slot) = self.page.slots(column, from..u32::MAX).first() {
                match self.taken.iter().find(|area| area.contains(slot.row, column)) {
                    Some(area) => from = area.bottom,
                    None if self.page.shows(slot) && !skipped.contains(slot.row) => return Some((slot.row, column)),
                    None => from = slot.row + 1,
                }
            }
        }
        None
    }

    /// A title or a note is not, nor is a table that is nearly all blank.
    fn is_worth_reading(&self, block: &Block) -> bool {
        let slots = || block.columns.clone().flat_map(|column| self.page.slots(column, block.body().rows()));
        let is_sparse = block.rows.len() * block.columns.len()
            > bounds::SPARSE_CELLS + bounds::CELLS_FOR_A_FILLED_ONE * slots().count();
        let is_a_table =
            block.declared.is_some() || block.rows.len() > 1 || block.columns.len() > 1 && !block.header.is_empty();
        !is_sparse && (is_a_table || slots().any(|slot| class(self.page, slot) == Class::Digits))
    }
}

/// From the first of both to the last.
fn span(a: Range<u32>, b: Range<u32>) -> Range<u32> {
    a.start.min(b.start)..a.end.max(b.end)
}
