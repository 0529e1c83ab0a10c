//! The tables that were found, and their cells as the texts that a filler reads.

use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::cell::Area;
use super::find::Finder;
use super::find::block::Block;
use super::marks::{MarkKind, Marks};
use super::page::{Kind, Page, Slot};
use crate::api::options::Options;
use crate::error::{Error, Result};
use crate::limits::MAX_OTHER_TABLES;
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::text::address;

/// One column of a table.
#[derive(Clone)]
pub struct Column {
    pub texts: Arc<Texts>,
    /// The places of its errors, each with its text, and of its formulas without a value.
    pub faults: Vec<(usize, Option<String>)>,
}

/// A table where it stands.
pub struct Located {
    /// The place of its page.
    pub page: usize,
    pub block: Block,
    /// What rules call it.
    pub name: String,
    /// One for each column.
    pub names: Vec<String>,
    columns: OnceCell<Vec<Column>>,
}

/// The table with the new columns, if there are any, and the others.
pub struct Found {
    pub own: Option<Located>,
    pub others: Vec<Located>,
}

/// The cell that each of a table's rows has in a column. A merged cell stands for each of its rows.
pub fn slots<'a>(page: &'a Page, marks: &Marks, block: &Block, column: u32) -> Vec<Option<&'a Slot>> {
    let mut held = page.slots(column, block.body().rows()).iter().peekable();
    let mut slots = Vec::with_capacity(block.rows.len());
    for &row in &block.rows {
        while held.next_if(|slot| slot.row < row).is_some() {}
        slots.push(held.next_if(|slot| slot.row == row));
    }
    let merges = marks.of(&page.name, MarkKind::Merged).iter().map(|mark| mark.area);
    let mut merges: Vec<Area> = merges.filter(|area| area.left == column && area.rows().len() > 1).collect();
    merges.sort_by_key(|area| area.top);
    let mut done = 0;
    for area in merges {
        let [start, end] = [area.top, area.bottom].map(|edge| block.rows.partition_point(|&row| row < edge).max(done));
        slots[start..end].fill(page.slot(area.top, column));
        done = end;
    }
    slots
}

impl Column {
    pub fn read(page: &Page, slots: &[Option<&Slot>], is_as_shown: bool) -> Result<Self> {
        let (mut texts, mut faults) = (Texts::with_room(slots.len())?, Vec::new());
        for (place, slot) in slots.iter().enumerate() {
            texts.push(
                &slot
                    .map(|slot| if is_as_shown { page.as_shown(slot) } else { page.in_full(slot) })
                    .unwrap_or_default(),
            )?;
            if let Some(slot) = slot.filter(|slot| slot.is_faulty()) {
                faults.push((place, (slot.kind == Kind::Error).then(|| page.text(slot).to_owned())));
            }
        }
        Ok(Self { texts: Arc::new(texts.finished()), faults })
    }

    pub fn is_faulty(&self, place: usize) -> bool {
        self.faults.binary_search_by_key(&place, |(place, _)| *place).is_ok()
    }
}

impl Located {
    fn new(pages: &[Page], marks: &Marks, page: usize, block: Block, name: String) -> Self {
        Self { names: block.names(&pages[page], marks), page, block, name, columns: OnceCell::new() }
    }

    pub fn name_of(&self, column: u32) -> &str {
        &self.names[(column - self.block.columns.start) as usize]
    }

    /// Its name, or else its letters.
    pub fn label(&self, column: u32) -> String {
        match self.name_of(column) {
            "" => format!("column {}", address::letters(column)),
            name => name.into(),
        }
    }

    /// In full. They are read when they are first asked for.
    pub fn columns(&self, pages: &[Page], marks: &Marks) -> Result<&[Column]> {
        let page = &pages[self.page];
        let read = || {
            Grid::check_size(self.block.rows.len(), self.block.columns.len())?;
            self.block
                .columns
                .clone()
                .map(|column| Column::read(page, &slots(page, marks, &self.block, column), false))
                .collect()
        };
        let columns = self.columns.get_or_try_init(read);
        columns
            .map(Vec::as_slice)
            .map_err(|error: Error| error.within(format_args!("{} in {:?}", self.block.area(), page.name)))
    }

    pub fn grid(&self, pages: &[Page], marks: &Marks) -> Result<Grid> {
        let columns = self.columns(pages, marks)?.iter().map(|column| column.texts.clone()).collect();
        Ok(Grid::of(self.names.clone(), columns))
    }
}

impl Found {
    /// `own` has the place of the page with the new columns, a row of their table, and those columns.
    pub fn new(pages: &[Page], marks: &Marks, options: &Options, own: Option<(usize, u32, &[u32])>) -> Result<Self> {
        let mut found = Self { own: None, others: Vec::new() };
        let mut lesser = Vec::new();
        for (place, page) in pages.iter().enumerate() {
            let (mut finder, mut blocks) = (Finder::new(page, marks, options), Vec::new());
            let own = own.filter(|(own, ..)| *own == place);
            if let Some((_, row, targets)) = own {
                let block;
                (block, blocks) = finder.table_at(row, targets)?;
                finder.taken = vec![Area { bottom: block.end.max(block.area().bottom), ..block.area() }];
                let name = block.declared.clone().unwrap_or_default();
                found.own = Some(Located::new(pages, marks, place, block, name));
            }
            blocks.extend(finder.others());
            // A grid's largest table has its name.
            blocks.sort_by_key(|block| std::cmp::Reverse(block.rows.len() * block.columns.len()));
            for (rank, block) in blocks.into_iter().enumerate() {
                let by_its_place =
                    || format!("{} at {}", page.name, address::name(block.area().top, block.columns.start));
                let is_main = rank == 0 && own.is_none();
                let declared = block
                    .declared
                    .clone()
                    .filter(|name| !name.is_empty() && pages.iter().all(|page| page.name != *name));
                let name = if is_main { page.name.clone() } else { declared.unwrap_or_else(by_its_place) };
                let located = Located::new(pages, marks, place, block, name);
                if is_main { found.others.push(located) } else { lesser.push((own.is_none(), located)) }
            }
        }
        // Where there are too many, the lesser tables of other grids go first.
        lesser.sort_by_key(|(is_elsewhere, _)| *is_elsewhere);
        for (_, located) in lesser {
            if found.others.len() < MAX_OTHER_TABLES && found.others.iter().all(|other| other.name != located.name) {
                found.others.push(located);
            }
        }
        Ok(found)
    }
}
