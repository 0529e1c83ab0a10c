//! What one new column is learned from: its examples, and its table as a filler reads it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::column::{NewColumn, is_taken};
use super::inputs::{self, Example, Input};
use super::object::Sheet;
use super::page::{Page, Slot};
use super::stored::{self, Likeness};
use super::tables::{self, Column, Found, Located};
use crate::api::program::Program;
use crate::bounds;
use crate::error::{Error, Result};
use crate::lang::words::AS_SHOWN;
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;

pub struct Lesson<'a> {
    sheet: &'a Sheet,
    pub found: &'a Arc<Found>,
    pub table: &'a Located,
    page: &'a Page,
    /// In the order in which they were typed.
    pub examples: Vec<Example>,
    pub likeness: Likeness,
    /// The places of the rows that are to be filled.
    pub open_rows: Vec<usize>,
    /// Every other column of the table.
    pub inputs: Vec<Input>,
    pub unfinished: Vec<u32>,
}

impl<'a> Lesson<'a> {
    /// For the column at `place` among these. Those before it have been learned.
    pub fn new(sheet: &'a Sheet, columns: &[NewColumn], place: usize) -> Result<Self> {
        let (found, table, own) = (sheet.found()?, sheet.table()?, &columns[place]);
        let mut lesson = Self {
            sheet,
            found,
            table,
            page: &sheet.pages[table.page],
            examples: Vec::new(),
            likeness: Likeness::default(),
            open_rows: Vec::new(),
            inputs: Vec::new(),
            unfinished: Vec::new(),
        };
        lesson.read_examples(own);
        lesson.read_inputs(columns, place)?;
        if lesson.inputs.is_empty() {
            return Err(Error::invalid(format!("the table {} has no other column to read", table.block.area())));
        }
        if own.applied.is_none() {
            lesson.choose_inputs(own)?;
        }
        Ok(lesson)
    }

    fn slots(&self, column: u32) -> Vec<Option<&'a Slot>> {
        tables::slots(self.page, &self.sheet.marks, &self.table.block, column)
    }

    /// The cells that were there come first, beginning with those just above the first blank, and the last of them are left out
    /// where there are too many.
    fn read_examples(&mut self, own: &NewColumn) {
        let (page, rows) = (self.page, &self.table.block.rows);
        let turns: FxHashMap<u32, usize> = own.told.typed.iter().copied().zip(1..).collect();
        let mut typed = Vec::new();
        for (place, slot) in self.slots(own.told.column).into_iter().enumerate() {
            match slot.filter(|slot| is_taken(page, slot)) {
                Some(slot) if slot.row == rows[place] && !slot.is_faulty() => {
                    typed.push((turns.get(&slot.row).copied(), place, slot))
                }
                Some(_) => {}
                None => self.open_rows.push(place),
            }
        }
        let gap = self.open_rows.first().map_or(0, |&gap| typed.partition_point(|(_, place, _)| *place < gap));
        typed[..gap].rotate_right(gap.min(bounds::NEAREST_CELLS));
        typed.sort_by_key(|(turn, ..)| *turn);
        let older = typed.partition_point(|(turn, ..)| turn.is_none());
        let excess = typed.len().saturating_sub(bounds::TEACHING_CELLS);
        typed.drain(older.saturating_sub(excess)..older.max(excess));

        // Among computed cells, a person types what the format shows. All are then taken to those places.
        let hides_places = |(_, _, slot): &(_, _, &Slot)| stored::hides_places(&page.value(slot), page.format(slot));
        let is_rounded =
            typed.len() > bounds::NEAREST_CELLS && !typed[..bounds::NEAREST_CELLS].iter().any(hides_places);
        for (_, place, slot) in typed {
            let (value, format) = (page.value(slot), page.format(slot));
            self.likeness.add(&value, &format.code);
            let value = if is_rounded { stored::without_computed_places(value, format) } else { value };
            self.examples.push((place, stored::as_typed(&value, format, page.epoch)));
        }
    }

    /// An earlier new column is read as it is filled, and a later one is blank.
    fn read_inputs(&mut self, columns: &[NewColumn], place: usize) -> Result<()> {
        let (sheet, block) = (self.sheet, &self.table.block);
        for (column, source) in block.columns.clone().zip(self.table.columns(&sheet.pages, &sheet.marks)?) {
            let turn = columns.iter().position(|own| own.told.column == column);
            let read = match turn {
                None => source.clone(),
                Some(turn) if turn < place => sheet.as_filled(&columns[turn], &self.slots(column))?,
                Some(turn) if turn > place => {
                    Column { texts: Arc::new(Texts::blank(block.rows.len())?), faults: Vec::new() }
                }
                Some(_) => continue,
            };
            let is_readable = turn.is_none_or(|turn| turn < place);
            self.inputs.push(Input {
                place: column,
                name: self.table.name_of(column).into(),
                column: read,
                is_readable,
            });
        }
        Ok(())
    }

    /// Which may be read, and whether by their values or as they are shown.
    fn choose_inputs(&mut self, own: &NewColumn) -> Result<()> {
        let chosen = &own.told.chosen;
        for input in &mut self.inputs {
            let spoils_every_example =
                !self.examples.is_empty() && self.examples.iter().all(|(row, _)| input.column.is_faulty(*row));
            input.is_readable &= !spoils_every_example && (chosen.is_empty() || chosen.contains(&input.place));
        }
        if chosen.is_empty() {
            for at in inputs::unfinished(&self.inputs, &self.open_rows, &self.examples) {
                self.inputs[at].is_readable = false;
                self.unfinished.push(self.inputs[at].place);
            }
        }
        if self.inputs.iter().all(|input| !input.is_readable) {
            self.examples.clear();
        }
        if !self.likeness.is_text() {
            return Ok(());
        }
        for at in 0..self.inputs.len() {
            let Input { place, is_readable, .. } = self.inputs[at];
            if is_readable
                && self.sheet.plan.place_of(place).is_none()
                && inputs::is_read_as_shown(self.page, &self.slots(place), &self.examples)
            {
                self.read_as_shown(at, inputs::shown_name(&self.table.label(place)))?;
            }
        }
        Ok(())
    }

    fn read_as_shown(&mut self, at: usize, name: String) -> Result<()> {
        self.inputs[at].column = Column::read(self.page, &self.slots(self.inputs[at].place), true)?;
        self.inputs[at].name = name;
        Ok(())
    }

    /// Names the inputs as a saved rule does: by their own names in any case, or if none has one of its names by their places.
    pub fn suit(&mut self, program: &Program) -> Result<()> {
        let wanted = program.column_names();
        let bare = |name: &String| name.strip_suffix(AS_SHOWN).unwrap_or(name).to_owned();
        let mut sources: Vec<Option<usize>> = Vec::new();
        for name in wanted.iter().map(bare) {
            let free = || (0..self.inputs.len()).filter(|at| !name.is_empty() && !sources.contains(&Some(*at)));
            let exact = free().find(|&at| self.inputs[at].name == name);
            sources
                .push(exact.or_else(|| free().find(|&at| self.inputs[at].name.to_lowercase() == name.to_lowercase())));
        }
        if sources.iter().all(Option::is_none) {
            if self.inputs.len() != wanted.len() {
                self.inputs.retain(|input| self.sheet.plan.place_of(input.place).is_none());
            }
            if self.inputs.len() != wanted.len() {
                return Err(Error::invalid(format!(
                    "the rule needs {} column(s) to read, not {}",
                    wanted.len(),
                    self.inputs.len()
                )));
            }
            sources = (0..wanted.len()).map(Some).collect();
        }
        for (name, at) in wanted.into_iter().zip(sources).filter_map(|(name, at)| Some((name, at?))) {
            match name.ends_with(AS_SHOWN) && !self.inputs[at].name.ends_with(AS_SHOWN) {
                true => self.read_as_shown(at, name)?,
                false => self.inputs[at].name = name,
            }
        }
        Ok(())
    }

    /// A table that is just as it was `before` is that very one, and so is such a column, which spares learning and memory.
    pub fn workbook(&self, before: Option<&Workbook>) -> Result<Workbook> {
        let shared = |mut grid: Grid, before: Option<&Arc<Grid>>| {
            let Some(before) = before else { return Arc::new(grid) };
            let mut is_same = grid.names == before.names;
            for (column, old) in grid.columns.iter_mut().zip(&before.columns) {
                if column == old { *column = old.clone() } else { is_same = false }
            }
            if is_same { before.clone() } else { Arc::new(grid) }
        };
        let (names, columns) = self.inputs.iter().map(|input| (input.name.clone(), input.column.texts.clone())).unzip();
        let mut book =
            Workbook { own: shared(Grid::of(names, columns), before.map(|book| &book.own)), others: Vec::new() };
        for other in self.found.others.iter().filter(|_| self.sheet.allows_context) {
            let old = before.and_then(|book| book.others.iter().find(|(name, _)| *name == other.name));
            let grid = other.grid(&self.sheet.pages, &self.sheet.marks)?;
            book.others.push((other.name.clone(), shared(grid, old.map(|(_, grid)| grid))));
        }
        Ok(book)
    }

    /// The examples whose rows have no error in these inputs.
    pub fn sound_examples(&self, inputs: &[usize]) -> Vec<Example> {
        let is_sound = |(row, _): &&Example| inputs.iter().all(|&at| !self.inputs[at].column.is_faulty(*row));
        self.examples.iter().filter(is_sound).cloned().collect()
    }

    pub fn readable(&self) -> Vec<usize> {
        (0..self.inputs.len()).filter(|&at| self.inputs[at].is_readable).collect()
    }
}
