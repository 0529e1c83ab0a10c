//! A job with context while it is being drawn, and the parts that such jobs share.

use fastrand::Rng;

use super::row::written;
use super::sheet::{Sheet, distinct, number};
use crate::budget::Budget;
use crate::context::compute;
use crate::lang::context::{Derived, Key, Matching, Query, Reach, Summary};
use crate::lang::{DatePart, Epoch, Expr, Layout, Moment, Notation, Number};
use crate::train::generator::dice::{chance, one_of};
use crate::train::generator::labels::labels;

/// The tables of a job that is being drawn.
pub struct Draft {
    pub own: Sheet,
    pub others: Vec<Sheet>,
}

pub type Outputs = Option<Vec<String>>;
pub type Job = fn(&mut Rng, &mut Draft) -> Outputs;

pub fn cell(column: usize) -> Expr {
    Expr::Cell(column as u16)
}

pub fn amount(column: usize) -> Number {
    Number::ReadNumber(Box::new(cell(column)), 1, Notation::Point)
}

pub fn moment(column: usize) -> Moment {
    Moment::ReadDate(Box::new(cell(column)), 1, Layout::MonthFirst)
}

pub fn day(column: usize) -> Number {
    Number::Since(Epoch::Serial1900, Box::new(moment(column)))
}

pub fn month(column: usize) -> Expr {
    Expr::Date(moment(column), vec![DatePart::Year, DatePart::Month2])
}

pub fn key(own: Expr, other: Expr) -> Key {
    Key { own, other, matching: Matching::Loose }
}

impl Draft {
    pub fn column(&self, derived: Derived) -> Outputs {
        let texts = compute::column(&self.own.workbook(&self.others).ok()?, &derived, &Budget::default()).ok()?;
        Some(texts.iter().map(str::to_owned).collect())
    }

    /// In the latest other table, if there is one.
    pub fn query(&self, keys: Vec<Key>, reach: Reach, summary: Summary) -> Outputs {
        let table = self.others.len().checked_sub(1).map(|last| last as u16);
        self.column(Derived::Rows(Query::new(table, keys, reach, summary)))
    }

    /// A column that names each row or a kind of row.
    pub fn identifier(&self, rng: &mut Rng) -> Option<usize> {
        let any = self.own.any(rng, |cells| {
            distinct(cells).len() > 2 && cells.iter().all(|cell| !cell.contains('.') && cell.len() < 40)
        });
        self.own.key(rng).filter(|_| chance(rng, 70)).or(any)
    }
}

/// Numbers as a person writes them, perhaps after a step with one of the row's own, with a fallback for blanks.
pub fn finished(rng: &mut Rng, own: &Sheet, values: Vec<String>) -> Outputs {
    let partner = own.numeric(rng).filter(|_| chance(rng, 20));
    let (step, write, is_rounded) = (rng.u8(..5), written(rng), chance(rng, 25));
    let (fallback, before) = (one_of(rng, "|||||0|n/a|Not found"), one_of(rng, "|||||||||||||||No. |#"));
    let output = |(row, value): (usize, String)| {
        let own_number = partner.map(|partner| number(&own.columns[partner][row]).unwrap_or_default());
        let computed = match (number(&value), own_number) {
            (Some(value), Some(own)) => match step {
                0 | 1 => value.checked_mul(own),
                2 => Some(own - value),
                3 => own.checked_div(value),
                _ => Some(own + value),
            },
            (Some(number), None) if is_rounded || number.scale() > 4 => Some(number),
            _ if value.is_empty() => None,
            _ => return format!("{before}{value}"),
        };
        computed.map_or_else(|| fallback.to_owned(), &write)
    };
    Some(values.into_iter().enumerate().map(output).collect())
}

pub fn labelled(rng: &mut Rng, holds: impl Iterator<Item = bool>) -> Outputs {
    let labels = labels(rng, 2);
    Some(holds.map(|holds| labels[usize::from(holds)].clone()).collect())
}

/// No keys, one or two, a month, or a run.
pub fn partition(rng: &mut Rng, sheet: &Sheet, percent_whole: u32) -> Option<Vec<Key>> {
    let same = |expr: Expr, matching| Key { own: expr.clone(), other: expr, matching };
    if chance(rng, percent_whole) {
        return Some(Vec::new());
    }
    Some(match rng.u8(..10) {
        0 => vec![same(cell(sheet.key(rng)?), Matching::Exact), same(cell(sheet.key(rng)?), Matching::Exact)],
        1 => vec![same(month(sheet.dated(rng)?), Matching::Exact)],
        2 => vec![same(cell(sheet.key(rng)?), Matching::Run)],
        _ => vec![same(cell(sheet.key(rng)?), Matching::Exact)],
    })
}
