//! The cells of one grid, column by column. Only filled cells take room.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cell::{Area, Cell, Value};
use super::format::Format;
use super::stored::{self, Epoch};
use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_FORMAT_BYTES, MAX_FORMATS, MAX_GRID_BYTES, MAX_TABLE_ROWS};
use crate::table::texts::{is_blank, no_room};
use crate::text::address;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Only in a patch, where it takes a cell away.
    Empty,
    Text,
    Number,
    Date,
    Boolean,
    Error,
    Uncomputed,
}

/// All that is kept of a cell's formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Computed {
    No,
    Yes,
    /// From several other rows of its own column, as a total is.
    FromItsColumn,
}

/// One cell of a column.
#[derive(Clone, Copy)]
pub struct Slot {
    pub row: u32,
    format: u16,
    pub kind: Kind,
    pub computed: Computed,
    /// A number's bits, or where a text begins and its length.
    payload: u64,
}

impl Slot {
    pub fn empty(row: u32) -> Self {
        Self { row, format: 0, kind: Kind::Empty, computed: Computed::No, payload: 0 }
    }

    pub fn is_faulty(&self) -> bool {
        matches!(self.kind, Kind::Error | Kind::Uncomputed)
    }
}

/// Cells that take the place of others, by their columns and in the order of their rows.
pub type Patch = BTreeMap<u32, Vec<Slot>>;

#[derive(Clone)]
pub struct Page {
    pub name: String,
    pub epoch: Epoch,
    /// Each in the order of its rows. None is empty.
    columns: BTreeMap<u32, Vec<Slot>>,
    /// Every text that a cell has had, so that an earlier slot stays valid.
    text: String,
    formats: Vec<Format>,
    format_places: FxHashMap<String, u16>,
}

fn within(slots: &[Slot], rows: Range<u32>) -> Range<usize> {
    let start = slots.partition_point(|slot| slot.row < rows.start);
    start..start + slots[start..].partition_point(|slot| slot.row < rows.end)
}

fn computed(cell: &Cell) -> Computed {
    if cell.formula.is_empty() {
        return Computed::No;
    }
    let references = if cell.formula.contains(':') { address::references(&cell.formula) } else { Vec::new() };
    let spans_its_column = references.windows(2).any(|pair| {
        let ((before, first), (after, last)) = (&pair[0], &pair[1]);
        let is_a_range = &cell.formula[before.end..after.start] == ":" && !cell.formula[..before.start].ends_with('!');
        let is_apart = last.row < cell.row || cell.row < first.row;
        is_a_range && is_apart && first.row < last.row && [first.column, last.column] == [cell.column; 2]
    });
    if spans_its_column { Computed::FromItsColumn } else { Computed::Yes }
}

impl Page {
    pub fn new(name: &str, epoch: Epoch) -> Self {
        let (formats, format_places) = (vec![Format::new("")], FxHashMap::default());
        Self { name: name.into(), epoch, columns: BTreeMap::new(), text: String::new(), formats, format_places }
    }

    /// A column's cells in these rows.
    pub fn slots(&self, column: u32, rows: Range<u32>) -> &[Slot] {
        self.columns.get(&column).map_or(&[], |slots| &slots[within(slots, rows)])
    }

    pub fn slot(&self, row: u32, column: u32) -> Option<&Slot> {
        self.slots(column, row..row.saturating_add(1)).first()
    }

    /// Those among these that have any cell.
    pub fn columns(&self, among: Range<u32>) -> impl DoubleEndedIterator<Item = u32> {
        self.columns.range(among.start..among.end.max(among.start)).map(|(column, _)| *column)
    }

    /// Whether a cell shows anything.
    pub fn shows(&self, slot: &Slot) -> bool {
        slot.kind != Kind::Text || !is_blank(self.text(slot))
    }

    pub fn is_a_typed_blank(&self, slot: &Slot) -> bool {
        slot.kind == Kind::Text && slot.computed == Computed::No && self.text(slot).is_empty()
    }

    /// Empty unless it is a text or an error.
    pub fn text(&self, slot: &Slot) -> &str {
        let (start, length) = ((slot.payload >> 32) as usize, slot.payload as u32 as usize);
        if matches!(slot.kind, Kind::Text | Kind::Error) { &self.text[start..start + length] } else { "" }
    }

    pub fn value(&self, slot: &Slot) -> Value<'_> {
        match slot.kind {
            Kind::Empty => Value::Empty,
            Kind::Text => Value::Text(self.text(slot).into()),
            Kind::Number => Value::Number(f64::from_bits(slot.payload)),
            Kind::Date => Value::Date(f64::from_bits(slot.payload)),
            Kind::Boolean => Value::Boolean(slot.payload != 0),
            Kind::Error => Value::Error(self.text(slot).into()),
            Kind::Uncomputed => Value::Uncomputed,
        }
    }

    pub fn format(&self, slot: &Slot) -> &Format {
        &self.formats[usize::from(slot.format)]
    }

    pub fn in_full(&self, slot: &Slot) -> Cow<'_, str> {
        stored::in_full(&self.value(slot), self.format(slot), self.epoch)
    }

    pub fn as_shown(&self, slot: &Slot) -> Cow<'_, str> {
        stored::as_shown(&self.value(slot), self.format(slot), self.epoch)
    }

    pub fn cell(&self, slot: &Slot, column: u32) -> Cell<'_> {
        let formula = if slot.computed == Computed::No { "" } else { "=" };
        Cell::new(slot.row, column, self.value(slot)).with_format(self.format(slot).code.as_str()).with_formula(formula)
    }

    /// The slots for some cells. Of two at one place, the later counts. The page stays as it is, but for their texts.
    pub fn patch<'a>(&mut self, cells: impl Iterator<Item = Cell<'a>>) -> Result<Patch> {
        let (mut patch, used) = (Patch::new(), self.text.len());
        for cell in cells {
            match self.slot_for(&cell) {
                Ok(slot) => patch.entry(cell.column).or_default().push(slot),
                Err(error) => {
                    self.text.truncate(used);
                    return Err(error.within(format_args!("the cell in row {}, column {}", cell.row, cell.column)));
                }
            }
        }
        for slots in patch.values_mut().filter(|slots| !slots.is_sorted_by(|a, b| a.row < b.row)) {
            slots.reverse();
            slots.sort_by_key(|slot| slot.row);
            slots.dedup_by_key(|slot| slot.row);
        }
        Ok(patch)
    }

    fn slot_for(&mut self, cell: &Cell) -> Result<Slot> {
        limits::check("the grid", (cell.row as usize).saturating_add(1), MAX_TABLE_ROWS, "rows")?;
        limits::check("the grid", (cell.column as usize).saturating_add(1), MAX_COLUMNS, "columns")?;
        let format = self.format_place(&cell.format)?;
        let (kind, payload) = match &cell.value {
            Value::Empty if cell.formula.is_empty() => return Ok(Slot::empty(cell.row)),
            Value::Empty | Value::Uncomputed => (Kind::Uncomputed, 0),
            Value::Text(text) => (Kind::Text, self.text_place(text, cell)?),
            Value::Error(text) => (Kind::Error, self.text_place(text, cell)?),
            Value::Number(number) | Value::Date(number) if !number.is_finite() => {
                return Err(Error::invalid("its number is not finite: hand it over as an error"));
            }
            Value::Number(number) if !self.formats[usize::from(format)].is_for_dates() => {
                (Kind::Number, number.to_bits())
            }
            Value::Number(serial) | Value::Date(serial) => (Kind::Date, serial.to_bits()),
            Value::Boolean(truth) => (Kind::Boolean, u64::from(*truth)),
        };
        Ok(Slot { row: cell.row, format, kind, computed: computed(cell), payload })
    }

    /// A text that the cell holds already keeps its place, so that handing a grid over again takes no room.
    fn text_place(&mut self, text: &str, cell: &Cell) -> Result<u64> {
        let is_beyond =
            self.columns.get(&cell.column).and_then(|slots| slots.last()).is_none_or(|last| last.row < cell.row);
        let held = if is_beyond { None } else { self.slot(cell.row, cell.column) };
        if let Some(held) = held.filter(|held| matches!(held.kind, Kind::Text | Kind::Error) && self.text(held) == text)
        {
            return Ok(held.payload);
        }
        limits::check("its text", text.len(), MAX_CELL_BYTES, "bytes")?;
        limits::check("the grid", self.text.len() + text.len(), MAX_GRID_BYTES, "bytes of text")?;
        self.text.try_reserve(text.len()).map_err(no_room)?;
        self.text.push_str(text);
        Ok(((self.text.len() - text.len()) as u64) << 32 | text.len() as u64)
    }

    fn format_place(&mut self, code: &str) -> Result<u16> {
        if code.is_empty() || code.eq_ignore_ascii_case("general") {
            return Ok(0);
        } else if let Some(&place) = self.format_places.get(code) {
            return Ok(place);
        }
        limits::check("its format", code.len(), MAX_FORMAT_BYTES, "bytes")?;
        limits::check("the grid", self.formats.len() + 1, MAX_FORMATS, "formats")?;
        self.format_places.insert(code.into(), self.formats.len() as u16);
        self.formats.push(Format::new(code));
        Ok(self.formats.len() as u16 - 1)
    }

    /// Adds to a patch the removal of every other cell of an area, unless that is to be `spared`.
    pub fn clear_the_rest(&self, patch: &mut Patch, area: Area, spared: impl Fn(&Slot) -> bool) {
        for column in self.columns(area.columns()) {
            let slots = patch.entry(column).or_default();
            let is_given = |held: &Slot| slots.binary_search_by_key(&held.row, |slot| slot.row).is_ok();
            let rest = self.slots(column, area.rows()).iter().filter(|held| !is_given(held) && !spared(held));
            let removals: Vec<Slot> = rest.map(|held| Slot::empty(held.row)).collect();
            slots.extend(removals);
            slots.sort_by_key(|slot| slot.row);
        }
    }

    /// Returns the patch that takes it back, which has only the cells that did change.
    pub fn apply(&mut self, patch: Patch) -> Patch {
        let mut inverse = Patch::new();
        for (column, given) in patch {
            let (Some(first), Some(last)) = (given.first(), given.last()) else { continue };
            let slots = self.columns.entry(column).or_default();
            let span = within(slots, first.row..last.row + 1);
            let (mut held, mut merged, mut before) = (slots[span.clone()].iter().peekable(), Vec::new(), Vec::new());
            for new in given {
                merged.extend(std::iter::from_fn(|| held.next_if(|old| old.row < new.row)));
                let old = held.next_if(|old| old.row == new.row).copied().unwrap_or(Slot::empty(new.row));
                let is_same = (old.kind, old.format, old.computed, old.payload)
                    == (new.kind, new.format, new.computed, new.payload);
                before.extend((!is_same).then_some(old));
                merged.extend((new.kind != Kind::Empty).then_some(new));
            }
            slots.splice(span, merged);
            if slots.is_empty() {
                self.columns.remove(&column);
            }
            if !before.is_empty() {
                inverse.insert(column, before);
            }
        }
        inverse
    }

    pub fn checksum(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        for (column, slots) in &self.columns {
            for slot in slots.iter().filter(|slot| self.shows(slot)) {
                hasher.update(&column.to_le_bytes());
                hasher.update(&slot.row.to_le_bytes());
                hasher.update(self.in_full(slot).as_bytes());
            }
        }
        hasher.finalize()
    }
}
