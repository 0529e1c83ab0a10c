//! What a formula would find in a table's columns, and around them.
//!
//! A rule reads texts, and a formula reads typed cells. Where a formula would miss what the rule sees, as `SUMIFS` does a number
//! that is stored as text, there is none, and the refusal names the cell.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::marks::{Mark, MarkKind};
use super::object::Sheet;
use super::page::{Kind, Page, Slot};
use super::tables::{self, Column, Located};
use crate::bounds;
use crate::error::Result;
use crate::formula::live::{self, Cells, DAYS_TO_1904, Holding, is_plainly_text, refusal, sheet_prefix};
use crate::formula::placed::{Footing, Placed};
use crate::lang::words::quoted;
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::text::address;

/// What a formula reads of a table.
#[derive(Default)]
pub struct Reads {
    /// Columns of its grid, of which it reads the cell in its own row.
    pub cells: Vec<usize>,
    /// Those in which it looks for other rows, or finds what to look for. An error in one would spread.
    pub keys_and_ranges: Vec<usize>,
    pub has_ranges: bool,
}

/// One table that a formula reads.
pub struct Surveyor<'a> {
    pub sheet: &'a Sheet,
    pub table: &'a Located,
    /// Whether its cells are the texts of a file, which a spreadsheet converts as it opens that.
    pub is_converted: bool,
}

impl Surveyor<'_> {
    fn page(&self) -> &Page {
        &self.sheet.pages[self.table.page]
    }

    fn is_on_the_own_page(&self) -> bool {
        self.sheet.own == Some(self.table.page)
    }

    fn is_the_own_table(&self) -> bool {
        self.sheet.table().is_ok_and(|own| std::ptr::eq(own, self.table))
    }

    fn cell_name(&self, row: u32, column: u32) -> String {
        let name = address::name(row, column);
        if self.is_on_the_own_page() { name } else { format!("{name} of {}", quoted(&self.page().name)) }
    }

    /// `grid` is the table as a rule reads it, and `places` has the sheet's column for each of that one's.
    pub fn placed(&self, grid: &Arc<Grid>, places: &[u32], reads: &Reads) -> Result<Placed> {
        let (page, block) = (self.page(), &self.table.block);
        if block.rows.is_empty() || block.body().bottom > address::ROWS || block.columns.end > address::COLUMNS {
            return Err(refusal(format!("the table {} has no rows, or would not fit a worksheet", block.area())));
        }
        let date_offset = if page.epoch.is_1904 { DAYS_TO_1904 } else { 0 };
        let (mut cells, mut footings) = (Cells { date_offset, ..Cells::default() }, Vec::new());
        for (at, (&column, texts)) in places.iter().zip(&grid.columns).enumerate() {
            let mut footing = Footing { place: column as usize, ..Footing::default() };
            let mut holding = Holding { is_unknown: true, ..Holding::default() };
            if reads.cells.contains(&at) || reads.keys_and_ranges.contains(&at) {
                let slots = tables::slots(page, &self.sheet.marks, block, column);
                if reads.keys_and_ranges.contains(&at) {
                    self.check_range(&slots, column, reads.has_ranges)?;
                }
                if grid.names[at] == self.table.name_of(column) {
                    holding = self.holding(&slots, column, texts)?;
                    let may_mix = self.is_the_own_table() && !reads.keys_and_ranges.contains(&at);
                    let mistaken = self.texts_among_values(&slots, column, holding, may_mix)?;
                    cells.texts.extend(mistaken.into_iter().map(|text| (at as u16, text)));
                    footing.field = self.field(column);
                    footing.texts_above = self.texts_above(column).filter(|_| footing.field.is_none());
                } else {
                    holding = Holding::computed(false);
                    footing.look = Some(self.look(&slots, column, texts, date_offset)?);
                }
            }
            cells.holdings.push(holding);
            cells.names.push(self.table.label(column));
            footings.push(footing);
        }
        let sheet = if self.is_on_the_own_page() { String::new() } else { sheet_prefix(&page.name)? };
        Ok(Placed::new(grid.clone(), cells, sheet, footings, block.rows[..].into()))
    }

    fn check_range(&self, slots: &[Option<&Slot>], column: u32, is_a_range: bool) -> Result<()> {
        let block = &self.table.block;
        if let Some(slot) = slots.iter().flatten().find(|slot| slot.is_faulty()) {
            return Err(refusal(format!("{} holds an error, which would spread", self.cell_name(slot.row, column))));
        }
        let mut among = self.page().slots(column, block.body().rows()).iter();
        match among.find(|slot| is_a_range && block.index(slot.row).is_none()) {
            Some(slot) => Err(refusal(format!(
                "{} stands among the rows that it reads, and is no part of them",
                self.cell_name(slot.row, column)
            ))),
            None => Ok(()),
        }
    }

    fn holding(&self, slots: &[Option<&Slot>], column: u32, texts: &Texts) -> Result<Holding> {
        let (page, rows, filled) = (self.page(), &self.table.block.rows, || slots.iter().flatten());
        if let Some((slot, _)) =
            slots.iter().zip(rows).filter_map(|(slot, row)| slot.zip(Some(row))).find(|(slot, row)| slot.row != **row)
        {
            return Err(refusal(format!(
                "{} is merged with the cells below, which a formula finds empty",
                self.cell_name(slot.row, column)
            )));
        } else if self.is_converted {
            let has_values = texts.iter().any(|text| !is_plainly_text(text));
            return Ok(Holding { has_values, has_truths: has_values, ..Holding::default() });
        }
        let earlier = self.sheet.outcome_of(column).ok().filter(|_| self.is_the_own_table());
        let likeness = earlier.and_then(|earlier| earlier.rule.as_ref()).map(|rule| &rule.storer.likeness);
        let has = |kind: Kind| filled().any(|slot| slot.kind == kind);
        let empty_texts = filled().filter(|slot| slot.kind == Kind::Text && page.text(slot).is_empty()).count();
        let blanks = texts.iter().filter(|text| text.is_empty()).count();
        let holding = Holding {
            has_values: has(Kind::Number) || has(Kind::Date) || has(Kind::Boolean),
            has_truths: has(Kind::Boolean),
            is_computed: empty_texts > 0,
            is_unknown: false,
        };
        // A blank counts as zero, and an empty text does not. An earlier new column may come to hold either.
        let may_hold_both = if likeness.is_some() { blanks > 0 } else { 0 < empty_texts && empty_texts < blanks };
        if holding.has_values && may_hold_both {
            return Err(refusal(format!(
                "{} may have both empty cells and empty texts among its values",
                self.table.label(column)
            )));
        }
        Ok(holding)
    }

    /// The texts that look like the values around them. A range would pass over one, so they are refused unless the column
    /// `may_mix` them, and then only if it has the same as a value too.
    fn texts_among_values(
        &self,
        slots: &[Option<&Slot>],
        column: u32,
        holding: Holding,
        may_mix: bool,
    ) -> Result<Vec<String>> {
        let (page, filled) =
            (self.page(), || slots.iter().flatten().filter(|_| holding.has_values && !self.is_converted));
        let is_mistaken = |slot: &&&Slot| slot.kind == Kind::Text && !live::stays_text(holding, page.text(slot));
        let texts: FxHashMap<&str, u32> =
            filled().filter(is_mistaken).rev().map(|slot| (page.text(slot), slot.row)).collect();
        let is_twofold =
            |slot: &&Slot| texts.get_key_value(&*page.in_full(slot)).filter(|_| slot.kind != Kind::Text || !may_mix);
        match filled().filter(|_| !texts.is_empty()).find_map(is_twofold) {
            Some((text, &row)) => {
                let (cell, text) = (self.cell_name(row, column), quoted(text));
                Err(refusal(format!("{cell} holds {text} as a text, among values: enter it again as a value")))
            }
            None => Ok(texts.into_keys().map(str::to_owned).collect()),
        }
    }

    /// For a column that is read as it is shown.
    fn look(&self, slots: &[Option<&Slot>], column: u32, looks: &Texts, date_offset: i64) -> Result<live::Look> {
        let page = self.page();
        let values = Column::read(page, slots, false)?.texts;
        self.texts_among_values(slots, column, self.holding(slots, column, &values)?, false)?;
        let first = slots.iter().flatten().find(|slot| matches!(slot.kind, Kind::Number | Kind::Date));
        let format = first.map(|slot| page.format(slot).code.replace(['"', '\\'], "")).unwrap_or_default();
        let cells = (0..looks.len()).map(|row| (values.get(row), looks.get(row)));
        live::look(&format, date_offset, cells).ok_or_else(|| {
            refusal(format!("Excel and LibreOffice could show {} differently", self.table.label(column)))
        })
    }

    /// The range of a declared table's column, by names that need no escaping.
    fn field(&self, column: u32) -> Option<String> {
        let (page, block) = (self.page(), &self.table.block);
        let name = block.declared.as_deref().filter(|name| self.sheet.page_named(name).is_err())?;
        let is_it = |mark: &&Mark| mark.name == name && mark.area.rows() == block.body().rows();
        let area = self.sheet.marks.of(&page.name, MarkKind::Table).iter().find(is_it)?.area;
        let heading = page.text(page.slot(area.top.checked_sub(1)?, column)?);
        let is_plain = |text: &str, marks: &str| {
            text.starts_with(char::is_alphabetic)
                && !text.ends_with(' ')
                && text.chars().all(|c| c.is_alphanumeric() || marks.contains(c))
        };
        let is_whole =
            block.header.len() == 1 && area.columns().contains(&column) && area.rows().len() == block.rows.len();
        (is_whole && is_plain(name, "_") && is_plain(heading, " ")).then(|| format!("{name}[{heading}]"))
    }

    /// All that stands outside the table in a column, if that is a few texts above it.
    fn texts_above(&self, column: u32) -> Option<Vec<String>> {
        let (page, body) = (self.page(), self.table.block.body());
        let above = page.slots(column, 0..body.top);
        let is_new = self.is_on_the_own_page() && self.sheet.plan.place_of(column).is_some();
        let is_alone =
            !is_new && above.len() <= bounds::TITLE_ROWS && page.slots(column, body.bottom..u32::MAX).is_empty();
        let text = |slot: &Slot| {
            Some(page.text(slot)).filter(|text| is_alone && slot.kind == Kind::Text && is_plainly_text(text))
        };
        above.iter().map(|slot| text(slot).map(str::to_owned)).collect::<Option<_>>().filter(|_| is_alone)
    }
}
