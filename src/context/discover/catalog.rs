//! What each column of each table holds, going by its kind and a sample of its cells.

use once_cell::unsync::OnceCell;
use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::visits::Visits;
use crate::bounds;
use crate::budget::Budget;
use crate::context::values::{Work, loose};
use crate::error::Result;
use crate::lang::{Expr, Moment, Node, Number};
use crate::run::{Code, Machine, Scope, amount_in};
use crate::table::grid::Grid;
use crate::table::texts::{Texts, is_blank, spread};
use crate::table::workbook::Workbook;
use crate::text::keys::Keys;
use crate::text::names;
use crate::values::arithmetic::roughly;
use crate::values::kind::Kind;

pub struct Profile<'a> {
    pub index: usize,
    pub name: &'a str,
    pub texts: &'a Texts,
    pub kind: Kind,
    /// The share of its cells that are blank.
    pub blanks: f64,
    /// Whether some of its numbers are not whole, so that it is an amount and no key.
    pub has_fractions: bool,
    /// Whether its numbers only say which row it is, as serial numbers and years do.
    pub is_index: bool,
    /// The share of its filled cells that repeat an earlier one, in the sample.
    pub repeats: f64,
    /// The same among all its rows, roughly. A long column may have many small groups of which a sample shows few.
    pub recurs: f64,
    /// The share of its cells that equal the one above.
    pub runs: f64,
    /// What it takes to choose it among its table's columns of that kind.
    pub bits: f64,
    floats: OnceCell<Vec<f64>>,
}

pub struct Catalog<'a> {
    pub book: &'a Workbook,
    pub budget: &'a Budget,
    /// That of the column which is being filled.
    pub name: &'a str,
    /// The columns that are not blank: of the own table, and of each other.
    pub own: Vec<Profile<'a>>,
    /// Columns that were derived to serve as keys. They follow the own table's.
    pub helpers: Vec<Profile<'a>>,
    others: Vec<Vec<Profile<'a>>>,
}

impl<'a> Catalog<'a> {
    pub fn new(book: &'a Workbook, readable: &[usize], name: &'a str, budget: &'a Budget) -> Result<Self> {
        let mut others = Vec::new();
        for (_, table) in &book.others {
            budget.check()?;
            others.push(profiles(table, 0..table.width(), name));
        }
        let own = profiles(&book.own, readable.iter().copied(), name);
        Ok(Self { book, budget, name, own, helpers: Vec::new(), others })
    }

    /// For a workbook that has further own columns, from this one on, and perhaps further tables.
    pub fn with_helpers(&self, book: &'a Workbook, first: usize) -> Result<Self> {
        let readable: Vec<usize> = self.own.iter().map(|column| column.index).collect();
        let helpers = profiles(&book.own, first..book.own.width(), "");
        Ok(Self { helpers, ..Self::new(book, &readable, self.name, self.budget)? })
    }

    pub fn columns(&self, table: Option<u16>) -> &[Profile<'a>] {
        table.map_or(&self.own, |index| &self.others[usize::from(index)])
    }

    pub fn work(&self, table: Option<u16>) -> Work<'a> {
        Work::new(self.budget, self.book.own.rows() + self.book.table(table).rows())
    }
}

/// Roughly the numbers in some cells of a kind. One without is not a number.
pub fn floats_of<'a>(kind: Kind, cells: impl Iterator<Item = &'a str>) -> Vec<f64> {
    let (number, mut machine, mut keys) = (kind.number(Expr::Cell(0)), Machine::default(), Keys::default());
    let code = Code::unshared(Node::Number(&number));
    let read = |cell: &str| match kind {
        Kind::Amount { notation, .. } => amount_in(cell, notation, &mut keys),
        _ => machine.computed(&code, Scope::row(&[cell])),
    };
    cells.map(read).map(|number| number.map_or(f64::NAN, roughly)).collect()
}

impl Profile<'_> {
    pub fn cell(&self) -> Expr {
        Expr::Cell(self.index as u16)
    }

    /// Its date, if it holds dates.
    pub fn date(&self) -> Option<Moment> {
        self.kind.moment(self.cell()).filter(|_| self.kind.is_date())
    }

    /// What its cells are added and ordered by.
    pub fn number(&self) -> Number {
        self.kind.number(self.cell())
    }

    /// Roughly that number on every row. `None` if it is text, or if reading it would take more visits than are left.
    pub fn floats(&self, visits: &Visits) -> Option<&[f64]> {
        let each = if self.kind.is_amount() { bounds::VISITS_OF_A_CELL } else { bounds::VISITS_OF_A_DATE };
        let is_at_hand = self.is_ordered() && (self.floats.get().is_some() || visits.afford(each * self.texts.len()));
        is_at_hand.then(|| &self.floats.get_or_init(|| floats_of(self.kind, self.texts.iter()))[..])
    }

    pub fn has_blanks(&self) -> bool {
        self.blanks > 0.0
    }

    /// Whether its cells can be added.
    pub fn is_summable(&self) -> bool {
        self.kind.is_amount() || self.kind == Kind::Duration
    }

    pub fn is_ordered(&self) -> bool {
        !self.kind.is_text()
    }

    /// Whether both hold amounts, or both dates.
    pub fn compares_with(&self, other: &Profile) -> bool {
        self.is_ordered() && self.kind.is_like(other.kind)
    }

    /// Whether some of its cells differ only in case or spaces.
    pub fn is_spelled_variously(&self) -> bool {
        let sample = spread(self.texts.len(), bounds::PROFILED_ROWS).map(|row| self.texts.get(row));
        let written: FxHashSet<&str> = sample.filter(|cell| !is_blank(cell)).collect();
        self.kind.is_text() && written.iter().map(|cell| loose(cell)).collect::<FxHashSet<_>>().len() < written.len()
    }
}

/// People mostly calculate from the columns nearest to the new one, and from those that its `name` speaks of.
fn profiles<'a>(table: &'a Grid, columns: impl Iterator<Item = usize>, name: &str) -> Vec<Profile<'a>> {
    let mut all: Vec<Profile> =
        columns.filter_map(|index| profile(table, index)).take(bounds::CATALOGUED_COLUMNS).collect();
    let name = names::words(name);
    for at in 0..all.len() {
        let like_it = |some: &[Profile]| some.iter().filter(|other| other.kind.is_like(all[at].kind)).count() as f64;
        let choice = (like_it(&all).log2() + like_it(&all[at..]).log2()) / 2.0;
        let named = names::overlap(&names::words(all[at].name), &name);
        all[at].bits = bounds::BITS_OF_A_COLUMN
            + choice * (1.0 - named * bounds::SAVED_BY_A_NAME)
            + f64::from(u8::from(all[at].is_index)) * bounds::BITS_OF_AN_INDEX;
    }
    all
}

/// A sample of a few times the root of the rows is likely to hold some key twice, even if each has only two rows.
fn recurrence(texts: &Texts) -> f64 {
    let size = bounds::PROFILED_ROWS.max(bounds::ROOTS_IN_A_SAMPLE * texts.len().isqrt()).min(texts.len());
    let filled: Vec<&str> =
        spread(texts.len(), size).map(|row| texts.get(row)).filter(|cell| !is_blank(cell)).collect();
    let repeated = filled.len() - filled.iter().collect::<FxHashSet<_>>().len();
    (repeated as f64 / filled.len().max(1) as f64 * texts.len() as f64 / size as f64).min(1.0)
}

/// `None` for a blank column.
fn profile(table: &Grid, index: usize) -> Option<Profile<'_>> {
    const YEARS: std::ops::RangeInclusive<i64> = 1900..=2100;
    let (texts, kind) = (&*table.columns[index], Some(table.kind(index)).filter(|&kind| kind != Kind::Blank)?);
    let sample = spread(texts.len(), bounds::PROFILED_ROWS);
    let filled: Vec<&str> = sample.clone().map(|row| texts.get(row)).filter(|cell| !is_blank(cell)).collect();
    let numbers: Vec<Decimal> = match kind {
        Kind::Amount { notation, .. } => {
            let (first, mut keys) = (texts.iter().take(bounds::TYPED_CELLS), Keys::default());
            first.filter_map(|cell| amount_in(cell, notation, &mut keys)).collect()
        }
        _ => Vec::new(),
    };
    let has_fractions = !numbers.iter().all(Decimal::is_integer);
    let counts_up = numbers.windows(2).all(|pair| pair[0].checked_add(Decimal::ONE) == Some(pair[1]));
    let are_years = numbers.iter().all(|&number| i64::try_from(number).is_ok_and(|year| YEARS.contains(&year)));
    let distinct = filled.iter().collect::<FxHashSet<_>>().len();
    let continued = sample.clone().filter(|&row| row > 0 && texts.get(row) == texts.get(row - 1)).count();
    Some(Profile {
        index,
        name: &table.names[index],
        texts,
        kind,
        blanks: 1.0 - filled.len() as f64 / sample.clone().count() as f64,
        has_fractions,
        is_index: numbers.len() > 2 && !has_fractions && (counts_up || are_years),
        repeats: (filled.len() - distinct) as f64 / filled.len().max(1) as f64,
        recurs: recurrence(texts),
        runs: continued as f64 / sample.count() as f64,
        bits: 0.0,
        floats: OnceCell::new(),
    })
}
