//! Formulas for context columns.
//!
//! The calculator cannot compute these, since that would take every pair of rows. Instead, all that a formula reads of one
//! row is checked on every row, [`keys`] are checked to match as the query's do, and the functions that join those parts
//! mean what the query's [`conditions`] and [`summaries`] mean. The tests compute each of them in LibreOffice.

mod across;
mod conditions;
mod keys;
mod summaries;

use std::sync::Arc;

use super::calc::cells::Holding;
use super::calc::value::Value;
use super::fitting::Part;
use super::placed::{Further, Placed};
use super::print::refusal;
use super::term::{TIDY, Term, call};
use crate::budget::Budget;
use crate::context::{compute, summarise};
use crate::error::Result;
use crate::lang::context::{Derived, Summary};
use crate::lang::{Expr, Number, NumberFormat};
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;

const MEAN_PLACES: i64 = summarise::MEAN_PLACES as i64;

/// A workbook whose tables have places.
pub struct Sheets<'a> {
    pub book: &'a Workbook,
    /// Gives each of the other tables, by its place among them.
    pub placed: &'a dyn Fn(usize) -> Result<Placed>,
    pub budget: &'a Budget,
}

/// A formula for the first row. Where it has no value, it gives an empty text.
struct Written {
    term: Term,
    /// Whether it gives numbers, dates and times as such.
    has_values: bool,
    is_array: bool,
}

/// A term for a number of each row.
struct Numbers {
    term: Term,
    /// Whether some row has none.
    has_gaps: bool,
    /// The most decimals that one has.
    places: i64,
}

impl Numbers {
    fn new(table: &Placed, number: &Number, budget: &Budget) -> Result<Self> {
        let term = table.fit(Part::Number(number), budget)?;
        let (mut has_gaps, mut places) = (false, 0);
        for value in table.rows(budget).values(&term)? {
            let Ok(Value::Number(number)) = value else {
                has_gaps = true;
                continue;
            };
            let is_whole = |scaled: f64| (scaled - scaled.round()).abs() <= 1e-14 * scaled.abs();
            while places < MEAN_PLACES && !is_whole(number * 10f64.powi(places as i32)) {
                places += 1;
            }
        }
        Ok(Self { term, has_gaps, places })
    }
}

/// A sum of numbers with so many decimals, without binary's error.
fn exactly(sum: Term, places: i64) -> Term {
    if places == 0 { sum } else { call!(TIDY, sum, places) }
}

/// The last of some results where a mask is 1. LibreOffice's `XLOOKUP` misses the first item when it searches backwards.
fn last_of(mask: Term, results: Term) -> Term {
    call!("IFERROR", call!("LOOKUP", 2, call!("/", 1, mask), results), "")
}

/// Empty where a test holds.
fn unless(test: Term, term: Term) -> Term {
    call!("IF", test, "", term)
}

/// A cell that a formula has picked from a column that may have empty ones, which would otherwise count as zero.
fn as_picked(term: Term, has_values: bool, has_blanks: bool) -> Term {
    match (has_blanks, has_values) {
        (false, _) => term,
        (true, false) => call!("&", term, ""),
        (true, true) => unless(call!("=", &term, ""), term),
    }
}

impl Sheets<'_> {
    pub fn column(&self, own: &Placed, derived: &Derived) -> Result<Further> {
        if let Derived::With(first, then) = derived {
            let (mut widened, first) = (own.clone(), self.column(own, first)?);
            let is_array = first.is_array;
            widened.push(first);
            return self.column(&widened, then).map(|then| Further { is_array: is_array || then.is_array, ..then });
        }
        let spans_columns = match derived {
            Derived::Rows(query) => query.table.is_none() && matches!(query.summary, Summary::Named(_)),
            other => matches!(other, Derived::Across(..)),
        };
        if spans_columns && own.has_a_gap() {
            return Err(refusal("it reads a span of columns, and another column stands among the table's"));
        }
        let book = Workbook { own: own.grid.clone(), others: self.book.others.clone() };
        let texts = Arc::new(compute::column(&book, derived, self.budget)?);
        let Written { term, has_values, is_array } = self.written(own, derived, &texts)?;
        let has_truths = self.has_truths(own, derived)?;
        let holding = Holding { has_truths, ..Holding::computed(has_values) };
        Ok(Further { term, texts, holding, is_array, name: "what it reads of other cells".into() })
    }

    /// Whether it picks its cells from a column that holds truths.
    fn has_truths(&self, own: &Placed, derived: &Derived) -> Result<bool> {
        let Derived::Rows(query) = derived else { return Ok(false) };
        let Some(&Expr::Cell(column)) = query.summary.operands().0 else { return Ok(false) };
        let table = query.table.map_or(Ok(own.clone()), |table| (self.placed)(table.into()))?;
        Ok(table.cells.holding(column).has_truths)
    }

    fn written(&self, own: &Placed, derived: &Derived, texts: &Texts) -> Result<Written> {
        match derived {
            Derived::Rows(query) => {
                let Some(mut table) = query.table.map(|table| (self.placed)(table.into())).transpose()? else {
                    return summaries::written(own, own, query, texts, self.budget);
                };
                if let Some(kept) = query.stacked {
                    table = table.stacked(kept.into())?;
                }
                summaries::written(own, &table, query, texts, self.budget)
            }
            Derived::Across(columns, summary) => across::written(own, columns, summary, self.budget),
            Derived::Value(Expr::Number(number, format)) if *format == NumberFormat::default() => {
                let Numbers { term, has_gaps, places } = Numbers::new(own, number, self.budget)?;
                let term = exactly(own.in_first_row(&term), places);
                Ok(Written {
                    term: if has_gaps { call!("IFERROR", term, "") } else { term },
                    has_values: true,
                    is_array: false,
                })
            }
            Derived::Value(expr) => Ok(Written {
                term: own.in_first_row(&own.fit(Part::Text(expr), self.budget)?),
                has_values: false,
                is_array: false,
            }),
            Derived::Carried(..) | Derived::CarriedBy(..) | Derived::With(..) => {
                Err(refusal("each output comes from the one above"))
            }
        }
    }
}
