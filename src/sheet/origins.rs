//! The cells that a filled value is from.

use super::cell::Area;
use super::marks::{Mark, MarkKind, RowSet};
use super::object::Sheet;
use super::outcome::Source;
use super::tables::Located;
use crate::budget::{Budget, Cancel};
use crate::context::origins::{self, Cells};
use crate::error::Result;

impl Sheet {
    /// The cells that a new column's rule reads for one row: those of the row itself, the one that it looks up in another table,
    /// and the rows of a total. Each mark has its column's name. There are none for a saved rule, or outside the table.
    pub fn origins(&self, row: u32, column: u32, cancel: Option<&Cancel>) -> Result<Vec<Mark>> {
        let (outcome, budget) = (self.outcome_of(column)?, Budget::until_cancelled(cancel));
        let (own, book) = (outcome.table(), outcome.filler.book());
        let rule = outcome.rule.as_ref().filter(|rule| !matches!(rule.source, Source::Saved));
        let Some((rule, place)) = rule.zip(own.block.index(row)) else { return Ok(Vec::new()) };
        let in_the_row = |column: usize| Cells { table: None, column: Some(column), rows: vec![place as u32] };
        let columns = rule.bound.program.expr().rule().columns(book.own.width());
        let mut read: Vec<Cells> =
            columns.into_iter().filter(|&column| column < book.own.width()).map(in_the_row).collect();
        for context in &rule.bound.context {
            read.extend(origins::of(book, &context.derived, place, &budget)?);
        }
        let mut marks = Vec::new();
        for Cells { table, column: at, rows } in read {
            let (table, source) = match table.map(|other| &outcome.found.others[usize::from(other)]) {
                Some(other) => (other, other.block.columns.start + at.unwrap_or(0) as u32),
                None => (own, at.and_then(|at| rule.wiring[at]).unwrap_or(column)),
            };
            marks.extend(self.stretches(table, source, &rows));
        }
        marks.sort_by(|a, b| {
            (&a.grid, a.area.left, a.area.top, a.area.bottom).cmp(&(&b.grid, b.area.left, b.area.top, b.area.bottom))
        });
        marks.dedup();
        Ok(marks)
    }

    /// A mark for each run of these rows of a table, in one column.
    fn stretches(&self, table: &Located, column: u32, places: &[u32]) -> Vec<Mark> {
        let rows = places.iter().map(|&place| table.block.rows[place as usize]);
        let mark =
            |rows| Mark::new(MarkKind::Origin, &self.pages[table.page].name, Area::new(rows, column..column + 1));
        RowSet::of(rows.map(|row| row..row + 1).collect())
            .0
            .into_iter()
            .map(|rows| mark(rows).named(table.name_of(column)))
            .collect()
    }
}
