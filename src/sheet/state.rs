//! Saving a sheet and loading it. The grids and the marks are the host's to keep.
//!
//! The saved form is the line `nsps sheet 1`, and then `Saved` in JSON.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use super::cell::{Area, Cell, Value};
use super::column::{NewColumn, Plan, Told};
use super::drawn::{Drawn, DrawnColumn, Written};
use super::history::{History, Step};
use super::object::Sheet;
use super::page::{Page, Patch};
use super::stored::Likeness;
use crate::api::filler::parse_state;
use crate::bounds;
use crate::error::{Error, Result};
use crate::limits::{MAX_COLUMNS, MAX_TABLE_ROWS};

const STATE_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    /// The name of the grid with the new columns, or empty if there have been none.
    grid: String,
    least_confidence: f64,
    now: SavedStep,
    written: Vec<SavedWritten>,
    /// The rows and columns of the blanks that were typed.
    blanks: Vec<(u32, u32)>,
    /// The CRC-32 of the person's cells in that grid. The steps hold only for those.
    cells: u32,
    past: Vec<SavedStep>,
    future: Vec<SavedStep>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedStep {
    /// Each with its row, column, value, format and formula.
    cells: Vec<(u32, u32, Value<'static>, String, String)>,
    anchor: u32,
    columns: Vec<SavedColumn>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedColumn {
    told: Told,
    /// A saved rule's program, and what its outputs are.
    applied: Option<(String, Option<Likeness>)>,
    /// Its filler's own saved state.
    filler: Option<String>,
}

/// The digests of `drawn.rs`, as words of four bytes with the lowest first, in Base64.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedWritten {
    column: u32,
    /// For each filled cell its row, and the digests of its source cells, its value and its format.
    filled: String,
    /// For each typed cell, those of its source cells and its value.
    typed: String,
}

fn encoded(words: impl Iterator<Item = u32>) -> String {
    BASE64_STANDARD.encode(Vec::from_iter(words.flat_map(u32::to_le_bytes)))
}

fn decoded<const WORDS: usize>(text: &str) -> Result<Vec<[u32; WORDS]>> {
    let bytes = BASE64_STANDARD.decode(text).ok().filter(|bytes| bytes.len() % (4 * WORDS) == 0);
    let bytes = bytes.ok_or_else(|| Error::invalid("its digests are damaged"))?;
    let words: Vec<u32> = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    Ok(words.as_chunks().0.to_vec())
}

fn typed_blanks(page: &Page, column: u32) -> impl Iterator<Item = (u32, u32)> {
    page.slots(column, Area::ALL.rows())
        .iter()
        .filter(|slot| page.is_a_typed_blank(slot))
        .map(move |slot| (slot.row, column))
}

impl SavedWritten {
    fn of((&column, drawn): (&u32, &DrawnColumn)) -> Self {
        let filled = encoded(drawn.written.iter().flat_map(|own| [own.row, own.pair.0, own.pair.1, own.format]));
        Self { column, filled, typed: encoded(drawn.typed.iter().flat_map(|pair| [pair.0, pair.1])) }
    }

    fn restored(&self) -> Result<DrawnColumn> {
        let mut drawn = DrawnColumn::default();
        drawn.written = decoded(&self.filled)?
            .into_iter()
            .map(|[row, source, value, format]| Written { row, pair: (source, value), format })
            .collect();
        drawn.typed = decoded(&self.typed)?.into_iter().map(|[source, value]| (source, value)).collect();
        let is_in_order = drawn.written.is_sorted_by(|a, b| a.row < b.row);
        if is_in_order { Ok(drawn) } else { Err(Error::invalid("its filled rows are out of order")) }
    }
}

impl SavedStep {
    fn of(page: Option<&Page>, cells: &Patch, plan: &Plan) -> Self {
        let slots = cells.iter().flat_map(|(&column, slots)| slots.iter().map(move |slot| (column, slot)));
        let cell =
            |cell: Cell| (cell.row, cell.column, cell.value.into_owned(), cell.format.into(), cell.formula.into());
        let column = |own: &NewColumn| SavedColumn {
            told: own.told.clone(),
            applied: own.applied.as_ref().map(|(program, likeness)| (program.to_string(), likeness.clone())),
            filler: own.restoring.clone().or_else(|| own.outcome.as_ref().map(|outcome| outcome.filler.save())),
        };
        Self {
            cells: slots.filter_map(|(column, slot)| Some(cell(page?.cell(slot, column)))).collect(),
            anchor: plan.anchor,
            columns: plan.columns.iter().map(column).collect(),
        }
    }

    /// The nearest of some steps, as far as their cells are few enough.
    fn nearest(page: Option<&Page>, steps: &[Step]) -> Vec<Self> {
        let mut cells = 0;
        let has_room = |step: &&Step| {
            cells += step.cells.values().map(Vec::len).sum::<usize>();
            cells <= bounds::SAVED_CELLS
        };
        let count = steps.iter().rev().take_while(has_room).count();
        steps[steps.len() - count..].iter().map(|step| Self::of(page, &step.cells, &step.plan)).collect()
    }

    fn restored(self, page: &mut Page) -> Result<Step> {
        let mut plan = Plan { anchor: self.anchor, columns: Vec::new() };
        for SavedColumn { told, applied, filler } in self.columns {
            if told.column as usize >= MAX_COLUMNS
                || self.anchor as usize >= MAX_TABLE_ROWS
                || plan.place_of(told.column).is_some()
            {
                return Err(Error::invalid("a column is out of range, or is there twice"));
            }
            let applied =
                applied.map(|(program, likeness)| Ok::<_, Error>((program.parse()?, likeness))).transpose()?;
            plan.columns.push(NewColumn { told, applied, restoring: filler, ..NewColumn::default() });
        }
        let cell = |(row, column, value, format, formula): (_, _, _, String, String)| {
            Cell::new(row, column, value).with_format(format).with_formula(formula)
        };
        Ok(Step { cells: page.patch(self.cells.into_iter().map(cell))?, plan })
    }
}

impl Sheet {
    /// Its new columns with their rules, which cells those filled, and its history, as a text that this and every later
    /// version can load. The grids and the marks are not in it.
    pub fn save(&self) -> String {
        let page = self.own.map(|own| &self.pages[own]);
        let saved = Saved {
            grid: page.map(|page| page.name.clone()).unwrap_or_default(),
            least_confidence: self.least_confidence,
            now: SavedStep::of(page, &Patch::new(), &self.plan),
            written: self.drawn.columns.iter().map(SavedWritten::of).collect(),
            blanks: page
                .into_iter()
                .flat_map(|page| self.plan.targets().into_iter().flat_map(|column| typed_blanks(page, column)))
                .collect(),
            cells: page.map_or(0, Page::checksum),
            past: SavedStep::nearest(page, &self.history.past),
            future: SavedStep::nearest(page, &self.history.future),
        };
        format!(
            "nsps sheet {STATE_VERSION}\n{}\n",
            serde_json::to_string(&saved).expect("texts and numbers can be written")
        )
    }

    /// Takes the state that [`save`](Self::save) gave, in place of its own. Hand the grids over first, with the filled cells
    /// or without them. After the next learning, it shows what it showed. Its history is dropped if the person's cells have changed.
    pub fn load(&mut self, state: &str) -> Result<()> {
        let saved: Saved = parse_state(state, "sheet", STATE_VERSION)?;
        let mut loaded = Self {
            own: None,
            plan: Plan::default(),
            history: History::default(),
            drawn: Drawn::default(),
            ..self.clone()
        };
        loaded.restore(saved).map_err(|error| error.within("the saved state"))?;
        loaded.revise();
        *self = loaded;
        Ok(())
    }

    fn restore(&mut self, saved: Saved) -> Result<()> {
        self.set_least_confidence(saved.least_confidence)?;
        if saved.grid.is_empty() {
            return Ok(());
        }
        self.own = Some(self.page_named(&saved.grid)?);
        let own = self.own_page()?;
        let page = &mut self.pages[own];
        self.plan = saved.now.restored(page)?.plan;
        for written in &saved.written {
            let (mut drawn, mut slots) = (written.restored()?, page.slots(written.column, Area::ALL.rows()).to_vec());
            drawn.sift(page, &Area::ALL.rows(), &mut slots);
            page.apply(Patch::from([(written.column, slots)]));
            self.drawn.columns.insert(written.column, drawn);
        }
        // A host cannot hold a blank that was typed.
        let blanks = saved.blanks.iter().filter(|(row, column)| page.slot(*row, *column).is_none());
        let blanks: Vec<Cell> = blanks.map(|&(row, column)| Cell::text(row, column, "")).collect();
        let blanks = page.patch(blanks.into_iter())?;
        page.apply(blanks);
        if page.checksum() == saved.cells {
            let mut restored =
                |steps: Vec<SavedStep>| steps.into_iter().map(|step| step.restored(page)).collect::<Result<_>>();
            self.history = History { past: restored(saved.past)?, future: restored(saved.future)? };
        }
        Ok(())
    }
}
