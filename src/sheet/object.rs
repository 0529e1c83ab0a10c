//! What a host tells a sheet.

use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::cell::{Area, Cell, Value};
use super::column::{NewColumn, Plan, Told, is_taken};
use super::drawn::Drawn;
use super::history::{History, Step};
use super::marks::{Mark, Marks};
use super::page::{Kind, Page, Patch, Slot};
use super::stored::{Epoch, Likeness};
use super::tables::{Found, Located};
use crate::api::options::Options;
use crate::api::program::Program;
use crate::bounds;
use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_MARKS, MAX_OTHER_TABLES, MAX_REJECTIONS, MAX_TABLE_ROWS};
use crate::run::Machine;
use crate::text::address;

/// A workbook's cells, and the new columns that a person fills in one of its tables.
///
/// Hand over the grids, [add](Self::add_column) the column of the active cell, [`learn`](Self::learn), and write the
/// [`changes`](Self::changes). Then pass the person's edits in, and do the last two again. Rows and columns are the grid's,
/// and count from 0. A call that fails leaves it as it was.
///
/// ```
/// use nsps::{Area, Cell, Options, Sheet, Value};
/// let rows = [["Name", "Badge"], ["Ada Lovelace", "Lovelace, A."], ["Grace Hopper", ""], ["Alan Turing", ""]];
/// let cells = (0..).zip(rows).flat_map(|(row, texts)| (0..).zip(texts).map(move |(column, text)| Cell::text(row, column, text)));
/// let mut sheet = Sheet::new(&Options::new(), false);
/// sheet.set_cells("Staff", Area::ALL, cells)?;
/// sheet.add_column("Staff", 2, 1)?;
/// sheet.learn(None)?;
/// assert_eq!(sheet.changes(Area::ALL)?[0].value, Value::Text("Hopper, G.".into()));
/// # Ok::<(), nsps::Error>(())
/// ```
#[derive(Clone)]
pub struct Sheet {
    pub(super) options: Options,
    pub(super) epoch: Epoch,
    pub(super) least_confidence: f64,
    pub(super) allows_context: bool,
    pub(super) pages: Vec<Page>,
    pub(super) marks: Marks,
    /// Counts the changes that cannot be taken back: those of marks and of other grids.
    pub(super) revision: u64,
    /// The place of the page with the new columns, once there has been one.
    pub(super) own: Option<usize>,
    pub(super) plan: Plan,
    pub(super) found: OnceCell<Arc<Found>>,
    pub(super) history: History,
    pub(super) drawn: Drawn,
}

impl Sheet {
    /// Without any grid. The workbook's dates count from 1900 unless it has `dates_from_1904`.
    pub fn new(options: &Options, dates_from_1904: bool) -> Self {
        Self {
            options: options.clone(),
            epoch: Epoch { is_1904: dates_from_1904 },
            least_confidence: 0.0,
            allows_context: true,
            pages: Vec::new(),
            marks: Marks::default(),
            revision: 0,
            own: None,
            plan: Plan::default(),
            found: OnceCell::new(),
            history: History::default(),
            drawn: Drawn::default(),
        }
    }

    /// An area of the grid of this name now holds just these cells. A grid may come in parts, and may be handed over again at
    /// any time: a cell that holds what the sheet filled in is still the rule's, and any other is the person's.
    pub fn set_cells<'a>(&mut self, grid: &str, area: Area, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<()> {
        let (count, mut stray) = (self.pages.len(), None);
        let place = self.page_named(grid).or_else(|_| self.new_page(grid))?;
        let is_inside = |cell: &Cell| {
            stray = stray.or((!area.contains(cell.row, cell.column)).then_some((cell.row, cell.column)));
            stray.is_none()
        };
        let is_filled =
            |cell: &Cell| !cell.formula.is_empty() || !matches!(&cell.value, Value::Text(text) if text.is_empty());
        let patch = self.pages[place].patch(cells.into_iter().take_while(is_inside).filter(is_filled));
        let outside = stray
            .map(|(row, column)| Error::invalid(format!("the cell in row {row}, column {column} is outside the area")));
        let mut patch = outside.map_or(patch, Err).inspect_err(|_| self.pages.truncate(count))?;

        let (page, is_own) = (&self.pages[place], self.own == Some(place));
        for (column, drawn) in
            self.drawn.columns.iter_mut().filter(|(column, _)| is_own && area.columns().contains(column))
        {
            drawn.sift(page, &area.rows(), patch.entry(*column).or_default());
        }
        // A host cannot hold a blank that was typed, so it does not hand one back.
        patch.values_mut().for_each(|slots| slots.retain(|slot| slot.kind != Kind::Empty));
        page.clear_the_rest(&mut patch, area, |slot| page.is_a_typed_blank(slot));
        let before = self.pages[place].apply(patch);
        if is_own && !before.is_empty() {
            self.history.record(Step { cells: before.clone(), plan: self.plan.clone() });
            self.take_as_typed(&before);
            self.notice(&before);
        } else if !before.is_empty() {
            self.revise();
        }
        Ok(())
    }

    /// Takes these in the place of all earlier marks. The [`findings`](Self::findings) are marks too, so a host overrules
    /// them by handing back what it would rather have.
    pub fn set_marks(&mut self, marks: &[Mark]) -> Result<()> {
        limits::check("the sheet", marks.len(), MAX_MARKS, "marks")?;
        marks.iter().try_for_each(|mark| limits::check("a mark's name", mark.name.len(), MAX_CELL_BYTES, "bytes"))?;
        let marks = Marks::new(marks);
        if marks != self.marks {
            self.marks = marks;
            self.revise();
        }
        Ok(())
    }

    /// Below this confidence, a column's values are guesses: [`cells`](Self::cells) has them, and
    /// [`changes`](Self::changes) does not. Above 0, so are a saved rule's values on rows that are new to it.
    pub fn set_least_confidence(&mut self, confidence: f64) -> Result<()> {
        if !(0.0..=1.0).contains(&confidence) {
            return Err(Error::invalid(format!("a confidence is from 0 to 1, and this is {confidence}")));
        }
        self.least_confidence = confidence;
        Ok(())
    }

    /// Makes this cell's column one to fill, unless it is one. Its table is the one around the cell, and its filled cells
    /// there are the examples. Later columns must be in the same table, and may read the earlier ones.
    pub fn add_column(&mut self, grid: &str, row: u32, column: u32) -> Result<()> {
        let place = self.page_named(grid)?;
        if row as usize >= MAX_TABLE_ROWS || column as usize >= MAX_COLUMNS {
            return Err(Error::invalid(format!("no grid has a cell in row {row}, column {column}")));
        }
        if !self.plan.columns.is_empty() {
            let block = &self.table()?.block;
            let is_near = (block.columns.start.saturating_sub(2)..block.columns.end + 2).contains(&column);
            if self.own != Some(place) || !is_near || !(block.area().top.saturating_sub(1)..=block.end).contains(&row) {
                let (cell, area) = (address::name(row, column), block.area());
                return Err(Error::invalid(format!(
                    "{cell} in {grid:?} is not in the table that is being filled, {area}"
                )));
            } else if self.plan.place_of(column).is_some() {
                return Ok(());
            }
        }
        let mut plan = self.plan.clone();
        plan.anchor = if plan.columns.is_empty() { row } else { plan.anchor };
        plan.columns.push(NewColumn { told: Told { column, ..Told::default() }, ..NewColumn::default() });
        plan.outdate(0);
        let found = Found::new(&self.pages, &self.marks, &self.options, Some((place, plan.anchor, &plan.targets())))?;
        if self.own.replace(place).is_some_and(|before| before != place) {
            (self.history, self.drawn) = (History::default(), Drawn::default());
        }
        // Columns that are added together are taken back together.
        let is_a_step = self.plan.columns.last().is_none_or(|last| last.outcome.is_some());
        let before = std::mem::replace(&mut self.plan, plan);
        if is_a_step {
            self.history.record(Step { cells: Patch::new(), plan: before });
        }
        self.found = OnceCell::with_value(Arc::new(found));
        Ok(())
    }

    /// The person typed or confirmed these cells, in the grid with the new columns. In one of those, an empty text says that
    /// the row should be blank, and a suspected slip that is typed again was meant. It is one step to take back.
    pub fn edit<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<()> {
        let (place, plan) = (self.own_page()?, self.plan.clone());
        let patch = self.pages[place].patch(cells.into_iter())?;
        let before = self.pages[place].apply(patch.clone());
        let mut is_changed = !before.is_empty();
        self.take_as_typed(&before);
        for (column, slots) in &patch {
            self.drawn.columns.entry(*column).and_modify(|drawn| drawn.forget(slots));
            let Some(own) = self.plan.place_of(*column).map(|at| &mut self.plan.columns[at]) else { continue };
            let has = |slots: &[Slot], row: u32| slots.binary_search_by_key(&row, |slot| slot.row).is_ok();
            let Some((outcome, rule)) =
                own.outcome.as_ref().and_then(|outcome| Some((outcome, outcome.rule.as_ref()?)))
            else {
                continue;
            };
            for row in rule.exceptions.iter().map(|exception| outcome.table().block.rows[exception.example]) {
                if has(slots, row)
                    && !before.get(column).is_some_and(|changed| has(changed, row))
                    && !own.told.meant.contains(&row)
                {
                    own.told.meant.push(row);
                    is_changed = true;
                }
            }
        }
        if is_changed {
            self.notice(&before);
            self.history.record(Step { cells: before, plan });
        }
        Ok(())
    }

    /// The person says that a filled value is wrong. The row never shows it again.
    pub fn reject(&mut self, row: u32, column: u32) -> Result<()> {
        let (place, page) = (self.place_of(column)?, &self.pages[self.own_page()?]);
        let own = &self.plan.columns[place];
        let is_open = page.slot(row, column).is_none_or(|slot| !is_taken(page, slot));
        let ruled =
            own.outcome.as_ref().and_then(|outcome| outcome.rule.as_ref().zip(outcome.table().block.index(row)));
        let output =
            ruled.filter(|_| is_open).map(|(rule, index)| rule.output(&mut Machine::default(), index)).transpose()?;
        let rejection =
            output.flatten().map(|output| (row, output)).filter(|rejection| !own.told.rejected.contains(rejection));
        let rejection =
            rejection.ok_or_else(|| Error::invalid(format!("{} has no filled value", address::name(row, column))))?;
        limits::check("the column", own.told.rejected.len() + 1, MAX_REJECTIONS, "rejections")?;
        self.change(place, |own| own.told.rejected.push(rejection));
        Ok(())
    }

    /// Lets a new column read only these columns. With none, it may read all but those that are only begun, and the later
    /// new ones.
    pub fn choose_columns(&mut self, column: u32, chosen: &[u32]) -> Result<()> {
        let (place, columns) = (self.place_of(column)?, self.table()?.block.columns.clone());
        let is_later = |other: u32| self.plan.place_of(other).is_some_and(|other| other >= place);
        if let Some(other) = chosen.iter().find(|&&other| !columns.contains(&other) || is_later(other)) {
            let cause = if columns.contains(other) { "is not filled before it" } else { "is not in its table" };
            return Err(Error::invalid(format!(
                "column {} cannot read column {other}, which {cause}",
                address::letters(column)
            )));
        }
        if self.plan.columns[place].told.chosen != chosen {
            self.change(place, |own| own.told.chosen = chosen.to_vec());
        }
        Ok(())
    }

    /// From the next learning, a saved rule fills the column, until a cell of it is typed. With `None`, it is learned again.
    ///
    /// The rule finds its columns and tables by their names. If the table has none of those, it goes by their places. Its outputs
    /// become values `like` these cells', under their formats, or without any like the column's own.
    pub fn apply(&mut self, column: u32, program: Option<&Program>, like: &[Cell]) -> Result<()> {
        let (place, mut likeness) = (self.place_of(column)?, Likeness::default());
        like.iter().for_each(|cell| likeness.add(&cell.value, &cell.format));
        let applied = program.map(|program| (program.clone(), Some(likeness).filter(|_| !like.is_empty())));
        if self.plan.columns[place].applied != applied {
            self.change(place, |own| own.applied = applied);
        }
        Ok(())
    }

    /// Takes back the latest edit, rejection or new column. After the next learning, all is as it was before that. False if
    /// there is nothing to take back.
    pub fn undo(&mut self) -> bool {
        let Some(step) = self.history.past.pop() else { return false };
        let back = self.go_to(step);
        self.history.future.push(back);
        true
    }

    /// Takes again the step that was last taken back. False if there is none, as after a further edit.
    pub fn redo(&mut self) -> bool {
        let Some(step) = self.history.future.pop() else { return false };
        let back = self.go_to(step);
        self.history.past.push(back);
        true
    }

    /// Returns the step that leads back.
    fn go_to(&mut self, Step { cells, plan }: Step) -> Step {
        let cells = self.own.map(|own| self.pages[own].apply(cells)).unwrap_or_default();
        self.drawn
            .stale
            .extend(cells.iter().flat_map(|(&column, slots)| slots.iter().map(move |slot| (column, slot.row))));
        if plan.targets() != self.plan.targets() || !self.keeps_the_tables(&cells) {
            self.found.take();
        }
        Step { cells, plan: std::mem::replace(&mut self.plan, plan) }
    }

    /// A step that changes only what one column has been told.
    fn change(&mut self, place: usize, change: impl FnOnce(&mut NewColumn)) {
        if self.plan.columns[place].outcome.is_some() {
            self.history.record(Step { cells: Patch::new(), plan: self.plan.clone() });
        }
        change(&mut self.plan.columns[place]);
        self.plan.outdate(place);
    }

    /// Puts the changed cells of new columns last among their examples.
    fn take_as_typed(&mut self, changed: &Patch) {
        for own in &mut self.plan.columns {
            let Some(slots) = changed.get(&own.told.column) else { continue };
            let is_kept = |row: &u32| slots.binary_search_by_key(row, |slot| slot.row).is_err();
            own.told.meant.retain(is_kept);
            own.told.typed.retain(is_kept);
            own.told.typed.extend(slots.iter().map(|slot| slot.row).take(bounds::TEACHING_CELLS));
            own.applied = None;
        }
    }

    /// Whether these cells are all in the new columns' rows of data.
    fn keeps_the_tables(&self, changed: &Patch) -> bool {
        let block = self.found.get().and_then(|found| found.own.as_ref()).map(|own| &own.block);
        let is_data = |slot: &Slot| block.is_some_and(|block| block.index(slot.row).is_some());
        changed.iter().all(|(&column, slots)| self.plan.place_of(column).is_some() && slots.iter().all(is_data))
    }

    /// Forgets what these changed cells have outdated.
    pub(super) fn notice(&mut self, changed: &Patch) {
        if self.keeps_the_tables(changed) {
            self.plan
                .outdate(changed.keys().filter_map(|&column| self.plan.place_of(column)).min().unwrap_or(usize::MAX));
        } else {
            self.found.take();
            self.plan.outdate(0);
        }
    }

    pub(super) fn revise(&mut self) {
        self.revision += 1;
        self.found.take();
    }

    pub(super) fn found(&self) -> Result<&Arc<Found>> {
        let targets = self.plan.targets();
        let own = self.own.filter(|_| !targets.is_empty()).map(|own| (own, self.plan.anchor, &targets[..]));
        self.found.get_or_try_init(|| Found::new(&self.pages, &self.marks, &self.options, own).map(Arc::new))
    }

    pub(super) fn table(&self) -> Result<&Located> {
        self.found()?.own.as_ref().ok_or_else(no_column)
    }

    pub(super) fn own_page(&self) -> Result<usize> {
        self.own.ok_or_else(no_column)
    }

    pub(super) fn place_of(&self, column: u32) -> Result<usize> {
        self.plan
            .place_of(column)
            .ok_or_else(|| Error::invalid(format!("the column at index {column} has not been added")))
    }

    pub(super) fn page_named(&self, grid: &str) -> Result<usize> {
        let missing = || Error::invalid(format!("there is no grid named {:?}", &grid[..grid.floor_char_boundary(100)]));
        self.pages.iter().position(|page| page.name == grid).ok_or_else(missing)
    }

    fn new_page(&mut self, grid: &str) -> Result<usize> {
        if grid.is_empty() {
            return Err(Error::invalid("a grid needs a name"));
        }
        limits::check("the grid's name", grid.len(), MAX_CELL_BYTES / 2, "bytes")?;
        limits::check("the sheet", self.pages.len() + 1, MAX_OTHER_TABLES + 1, "grids")?;
        self.pages.push(Page::new(grid, self.epoch));
        Ok(self.pages.len() - 1)
    }
}

fn no_column() -> Error {
    Error::invalid("no column has been added")
}

impl std::fmt::Debug for Sheet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sheet")
            .field("grids", &self.pages.len())
            .field("columns", &self.plan.targets())
            .finish_non_exhaustive()
    }
}
