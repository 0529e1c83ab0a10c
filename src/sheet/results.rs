//! The cells that a sheet gives back. Their values are from the last learning, but for what has been typed or rejected since.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cell::{Area, Author, Cell, Value};
use super::column::{NewColumn, is_taken};
use super::drawn::{Written, digest, digest_of};
use super::marks::Mark;
use super::notes::Report;
use super::object::Sheet;
use super::outcome::{Outcome, Source};
use super::page::Slot;
use super::stored;
use super::tables::{Column, Located};
use crate::api::filler::Filler;
use crate::api::program::Program;
use crate::error::{Error, Result};
use crate::run::Machine;
use crate::table::texts::Texts;

impl Sheet {
    /// The tables that it finds, each as a table's mark followed by those of its header and its skipped rows. The one with the
    /// new columns is first. The others have the names that rules know them by, and the small ones hold the constants.
    pub fn findings(&self) -> Result<Vec<Mark>> {
        let found = self.found()?;
        let tables = found.own.iter().chain(&found.others);
        Ok(tables.flat_map(|table| table.block.marks(&self.pages[table.page].name, &table.name)).collect())
    }

    /// Where a new column stands. It fails until that has been learned.
    pub fn report(&self, column: u32) -> Result<&Report> {
        Ok(&self.outcome_of(column)?.report)
    }

    /// A new column's rule, with the names of its table, to [`apply`](Self::apply) elsewhere. `None` without an example.
    pub fn program(&self, column: u32) -> Result<Option<Program>> {
        Ok(self.outcome_of(column)?.rule.as_ref().map(|rule| rule.bound.program.clone()))
    }

    /// A new column's filler, for completions, alternatives and origins. Its table has the other columns of the sheet's,
    /// in order, and the rows that [`filler_row`](Self::filler_row) gives.
    pub fn filler(&self, column: u32) -> Result<&Filler> {
        Ok(&self.outcome_of(column)?.filler)
    }

    /// The place of a grid's row in a new column's filler, if it is a row of data.
    pub fn filler_row(&self, column: u32, row: u32) -> Option<usize> {
        self.outcome_of(column).ok()?.table().block.index(row)
    }

    pub(super) fn outcome_of(&self, column: u32) -> Result<&Outcome> {
        let outcome = self.plan.columns[self.place_of(column)?].outcome.as_deref();
        outcome.ok_or_else(|| Error::invalid(format!("the column at index {column} has not been learned yet")))
    }

    /// What an area of the grid with the new columns shows, column by column: the person's cells, and the rules' values and
    /// guesses. Empty cells are left out.
    pub fn cells(&self, area: Area) -> Result<Vec<Cell<'static>>> {
        let (page, mut cells) = (&self.pages[self.own_page()?], Vec::new());
        for own in self.plan.columns.iter().filter(|own| area.columns().contains(&own.told.column)) {
            cells.extend(self.fills(own, area.rows())?.into_iter().map(|(_, cell)| cell));
        }
        for column in page.columns(area.columns()) {
            cells.extend(page.slots(column, area.rows()).iter().map(|slot| page.cell(slot, column).into_owned()));
        }
        cells.sort_by_key(|cell| (cell.column, cell.row));
        cells.dedup_by_key(|cell| (cell.column, cell.row));
        Ok(cells)
    }

    /// The cells that the host must write so that it holds what an area shows, column by column. An empty one is to be cleared.
    /// They are then taken to be written. Wherever they are, the cells that `undo` and `redo` changed are among them.
    pub fn changes(&mut self, area: Area) -> Result<Vec<Cell<'static>>> {
        let Some(own) = self.own else { return Ok(Vec::new()) };
        let (page, mut drawn, mut changes) = (&self.pages[own], self.drawn.clone(), Vec::new());
        let stale = std::mem::take(&mut drawn.stale);
        let mut columns: Vec<u32> = self.plan.targets().into_iter().chain(drawn.columns.keys().copied()).collect();
        columns.sort_unstable();
        columns.dedup();
        for column in columns.into_iter().filter(|column| area.columns().contains(column)) {
            let new = self.plan.place_of(column).map(|place| &self.plan.columns[place]);
            let drawn = drawn.columns.entry(column).or_default();
            let (mut fills, mut written) = (Vec::new(), Vec::new());
            if let Some((new, table)) = new.and_then(|new| Some((new, new.outcome.as_ref()?.table()))) {
                let sources = self.sources(table)?;
                fills = self.fills(new, area.rows())?;
                fills.retain(|(_, cell)| cell.author == Author::Rule);
                written = fills.iter().map(|(place, cell)| Written::of(cell, sources(*place))).collect();
                let pair = |slot: &Slot| Some((sources(table.block.index(slot.row)?), digest_of(&page.value(slot))));
                drawn.typed = page.slots(column, table.block.body().rows()).iter().filter_map(pair).collect();
            }
            let unwritable = self.marks.unwritable(&page.name, column);
            let mut fills = fills.into_iter().map(|(_, cell)| cell);
            let mut changed = drawn.replace(&area.rows(), written, |row| unwritable.contains(row));
            changed.extend(stale.range((column, area.top)..(column, area.bottom.max(area.top))).map(|(_, row)| *row));
            changed.sort_unstable();
            changed.dedup();
            let mut next = fills.next();
            for row in changed {
                while next.as_ref().is_some_and(|cell| cell.row < row) {
                    next = fills.next();
                }
                let fill = next
                    .as_mut()
                    .filter(|cell| cell.row == row)
                    .map(|cell| std::mem::replace(cell, Cell::new(row, column, Value::Empty)));
                changes.push(fill.unwrap_or_else(|| self.held(own, row, column)));
            }
        }
        for &(column, row) in stale
            .iter()
            .filter(|(column, row)| !(drawn.columns.contains_key(column) && area.contains(*row, *column)))
            .collect::<Vec<_>>()
        {
            drawn.columns.entry(column).and_modify(|drawn| drawn.forget(&[Slot::empty(row)]));
            changes.push(self.held(own, row, column));
        }
        changes.sort_by_key(|cell| (cell.column, cell.row));
        self.drawn = drawn;
        Ok(changes)
    }

    /// The person's own cell, which may be empty.
    fn held(&self, page: usize, row: u32, column: u32) -> Cell<'static> {
        let page = &self.pages[page];
        page.slot(row, column).map_or(Cell::new(row, column, Value::Empty), |slot| page.cell(slot, column).into_owned())
    }

    /// The places in its table of the rows among these that a new column's rule is to fill.
    pub(super) fn open_rows(&self, own: &NewColumn, rows: Range<u32>) -> Vec<usize> {
        let Some(table) = own.outcome.as_deref().map(Outcome::table) else { return Vec::new() };
        let (page, column, all) = (&self.pages[table.page], own.told.column, &table.block.rows);
        let taken = page.slots(column, rows.clone()).iter().filter(|slot| is_taken(page, slot));
        let (taken, unwritable): (FxHashSet<u32>, _) =
            (taken.map(|slot| slot.row).collect(), self.marks.unwritable(&page.name, column));
        let places = all.partition_point(|&row| row < rows.start)..all.partition_point(|&row| row < rows.end);
        places.filter(|&place| !taken.contains(&all[place]) && !unwritable.contains(all[place])).collect()
    }

    /// The values that a new column's rule gives in these rows, each with the place of its row in the table.
    pub(super) fn fills(&self, own: &NewColumn, rows: Range<u32>) -> Result<Vec<(usize, Cell<'static>)>> {
        let Some((outcome, rule)) = own.outcome.as_deref().and_then(|outcome| Some((outcome, outcome.rule.as_ref()?)))
        else {
            return Ok(Vec::new());
        };
        let rejected: FxHashSet<(u32, &str)> =
            own.told.rejected.iter().map(|(row, value)| (*row, value.as_str())).collect();
        let (mut machine, mut fills) = (Machine::default(), Vec::new());
        for place in self.open_rows(own, rows) {
            let row = outcome.table().block.rows[place];
            let value = rule.value(&mut machine, place, |output| rejected.contains(&(row, output)));
            let (value, format) = value.map_err(|error| error.within(format_args!("row {}", row + 1)))?;
            let is_a_guess = match rule.source {
                Source::Saved => self.least_confidence > 0.0 && rule.unfamiliar_cell(place).is_some(),
                _ => outcome.report.confidence < self.least_confidence,
            };
            if value != Value::Empty {
                let author = if is_a_guess { Author::Guess } else { Author::Rule };
                fills.push((
                    place,
                    Cell { author, ..Cell::new(row, own.told.column, value).with_format(format.code.clone()) },
                ));
            }
        }
        Ok(fills)
    }

    /// A new column as a later one reads it. `slots` are the person's cells in its table's rows.
    pub(super) fn as_filled(&self, own: &NewColumn, slots: &[Option<&Slot>]) -> Result<Column> {
        let page = &self.pages[self.own_page()?];
        let (mut texts, mut faults) = (Texts::with_room(slots.len())?, Vec::new());
        let mut fills = self.fills(own, Area::ALL.rows())?.into_iter().peekable();
        let storer = own.outcome.as_ref().and_then(|outcome| outcome.rule.as_ref()).map(|rule| &rule.storer);
        for (place, slot) in slots.iter().enumerate() {
            let (value, format) = match (fills.next_if(|(own, _)| *own == place).zip(storer), slot) {
                (Some(((_, cell), storer)), _) => (cell.value, storer.format_of_dates()),
                (None, Some(slot)) => (page.value(slot), page.format(slot)),
                (None, None) => {
                    texts.push("")?;
                    continue;
                }
            };
            texts.push(&stored::in_full(&value, format, self.epoch))?;
            match value {
                Value::Error(text) => faults.push((place, Some(text.into_owned()))),
                Value::Uncomputed => faults.push((place, None)),
                _ => {}
            }
        }
        Ok(Column { texts: Arc::new(texts.finished()), faults })
    }

    /// Gives the digest of a row's source cells, by its place in the table.
    pub(super) fn sources<'a>(&self, table: &'a Located) -> Result<impl Fn(usize) -> u32 + use<'a>> {
        let columns = table.block.columns.clone().zip(table.columns(&self.pages, &self.marks)?);
        let sources: Vec<&Texts> =
            columns.filter(|(column, _)| self.plan.place_of(*column).is_none()).map(|(_, own)| &*own.texts).collect();
        Ok(move |place: usize| {
            sources
                .iter()
                .map(|texts| texts.get(place))
                .filter(|cell| !cell.is_empty())
                .fold(0, |sum, cell| digest(sum, cell.as_bytes()))
        })
    }
}
