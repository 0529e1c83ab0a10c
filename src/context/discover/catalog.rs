//! What each column of each table holds, going by a sample of its cells.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use once_cell::unsync::OnceCell;
use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use crate::bounds;
use crate::budget::Budget;
use crate::context::groups::Groups;
use crate::context::numbering::Numbering;
use crate::context::values::{Work, numbers_of, whole_date, whole_duration, whole_number};
use crate::error::Result;
use crate::lang::context::Key;
use crate::lang::{Epoch, Expr, Layout, Moment, Notation, Number};
use crate::table::grid::Grid;
use crate::table::texts::{Texts, is_blank, spread};
use crate::table::workbook::Workbook;
use crate::text::keys::Keys;
use crate::values::units::Unit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Numbers,
    Dates(Layout),
    /// Hours and minutes, as a length of time or a time of day.
    Durations,
    Words,
}

pub struct Profile<'a> {
    pub index: usize,
    pub name: &'a str,
    pub texts: &'a Texts,
    pub content: Content,
    /// The share of its cells that are blank.
    pub blanks: f64,
    /// Whether some of its numbers are not whole, so that it is an amount and no key.
    pub has_fractions: bool,
    /// The share of its filled cells that repeat an earlier one.
    pub repeats: f64,
    /// The share of its cells that equal the one above.
    pub runs: f64,
    floats: OnceCell<Vec<f64>>,
}

pub struct Catalog<'a> {
    pub book: &'a Workbook,
    pub budget: &'a Budget,
    /// The columns that are not blank: of the own table, and of each other.
    pub own: Vec<Profile<'a>>,
    /// Columns that were derived to serve as keys. They follow the own table's.
    pub helpers: Vec<Profile<'a>>,
    others: Vec<Vec<Profile<'a>>>,
    /// The latest that was asked for. Selections with the same keys follow each other.
    groups: RefCell<Option<Grouped>>,
}

struct Grouped {
    table: Option<u16>,
    keys: Vec<Key>,
    groups: Rc<Groups>,
}

impl<'a> Catalog<'a> {
    pub fn new(book: &'a Workbook, readable: &[usize], helpers: Range<usize>, budget: &'a Budget) -> Result<Self> {
        let (own, helpers) = (profiles(&book.own, readable.iter().copied()), profiles(&book.own, helpers));
        let mut others = Vec::new();
        for (_, table) in &book.others {
            budget.check()?;
            others.push(profiles(table, 0..table.width()));
        }
        Ok(Self { book, budget, own, helpers, others, groups: RefCell::default() })
    }

    pub fn columns(&self, table: Option<u16>) -> &[Profile<'a>] {
        table.map_or(&self.own, |index| &self.others[usize::from(index)])
    }

    pub fn work(&self, table: Option<u16>) -> Work<'a> {
        Work::new(self.budget, self.book.own.rows() + self.book.table(table).rows())
    }

    pub fn groups(&self, table: Option<u16>, keys: &[Key]) -> Result<Rc<Groups>> {
        if let Some(latest) =
            self.groups.borrow().as_ref().filter(|latest| latest.table == table && latest.keys == keys)
        {
            return Ok(latest.groups.clone());
        }
        let groups =
            Rc::new(Groups::new(Numbering::new(&self.book.own, self.book.table(table), keys, &self.work(table))?));
        self.groups.replace(Some(Grouped { table, keys: keys.to_vec(), groups: groups.clone() }));
        Ok(groups)
    }

    /// Roughly a column's numbers, or its dates as numbers, on every row. A row without one is not a number.
    pub fn floats<'p>(&self, table: Option<u16>, column: &'p Profile) -> Result<&'p [f64]> {
        let rough = |number: Option<Decimal>| number.map_or(f64::NAN, roughly);
        let read = || numbers_of(self.book.table(table), &column.number(), &self.work(table));
        column.floats.get_or_try_init(|| Ok(read()?.into_iter().map(rough).collect())).map(Vec::as_slice)
    }
}

/// Quicker than the nearest float, and within a few bits of it.
pub fn roughly(number: Decimal) -> f64 {
    number.mantissa() as f64 / 10f64.powi(number.scale() as i32)
}

impl Profile<'_> {
    pub fn cell(&self) -> Expr {
        Expr::Cell(self.index as u16)
    }

    /// Its date, if it holds dates.
    pub fn moment(&self) -> Option<Moment> {
        let Content::Dates(layout) = self.content else { return None };
        Some(Moment::ReadDate(Box::new(self.cell()), 1, layout))
    }

    /// What its cells are added and ordered by.
    pub fn number(&self) -> Number {
        match self.moment() {
            Some(moment) => Number::Since(Epoch::Serial1900, Box::new(moment)),
            None if self.content == Content::Durations => {
                Number::Quantity(Box::new(self.cell()), 1, Notation::Point, Unit::Second)
            }
            None => Number::ReadNumber(Box::new(self.cell()), 1, Notation::Point),
        }
    }

    pub fn has_blanks(&self) -> bool {
        self.blanks > 0.0
    }

    /// Whether its cells can be added.
    pub fn is_amount(&self) -> bool {
        matches!(self.content, Content::Numbers | Content::Durations)
    }

    pub fn is_ordered(&self) -> bool {
        self.content != Content::Words
    }

    /// Whether both hold numbers, or both dates.
    pub fn compares_with(&self, other: &Profile) -> bool {
        self.is_ordered() && std::mem::discriminant(&self.content) == std::mem::discriminant(&other.content)
    }
}

fn profiles<'a>(table: &'a Grid, columns: impl Iterator<Item = usize>) -> Vec<Profile<'a>> {
    columns.filter_map(|index| profile(table, index)).take(bounds::CATALOGUED_COLUMNS).collect()
}

/// `None` for a blank column.
fn profile(table: &Grid, index: usize) -> Option<Profile<'_>> {
    let texts = &*table.columns[index];
    let sample = spread(texts.len(), bounds::PROFILED_ROWS);
    let filled: Vec<&str> = sample.clone().map(|row| texts.get(row)).filter(|cell| !is_blank(cell)).collect();
    if filled.is_empty() {
        return None;
    }
    let mut keys = Keys::default();
    let typed: Vec<&str> = spread(filled.len(), bounds::TYPED_CELLS).map(|at| filled[at]).collect();
    let numbers: Vec<Decimal> = typed.iter().filter_map(|cell| whole_number(cell, &mut keys)).collect();
    let is_most = |count: usize| 3 * count >= 2 * typed.len();
    let content = if is_most(numbers.len()) {
        Content::Numbers
    } else if is_most(typed.iter().filter_map(|cell| whole_duration(cell)).count()) {
        Content::Durations
    } else {
        let mut dates =
            |layout| (typed.iter().filter(|cell| whole_date(cell, layout, &mut keys).is_some()).count(), layout);
        let (month_first, day_first) = (dates(Layout::MonthFirst), dates(Layout::DayFirst));
        let (count, layout) = if day_first.0 > month_first.0 { day_first } else { month_first };
        if is_most(count) { Content::Dates(layout) } else { Content::Words }
    };
    let distinct = filled.iter().collect::<FxHashSet<_>>().len();
    let continued = sample.clone().filter(|&row| row > 0 && texts.get(row) == texts.get(row - 1)).count();
    Some(Profile {
        index,
        name: &table.names[index],
        texts,
        content,
        blanks: 1.0 - filled.len() as f64 / sample.clone().count() as f64,
        has_fractions: content == Content::Numbers && !numbers.iter().all(Decimal::is_integer),
        repeats: 1.0 - distinct as f64 / filled.len() as f64,
        runs: continued as f64 / sample.count() as f64,
        floats: OnceCell::new(),
    })
}
