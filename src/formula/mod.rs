//! A spreadsheet formula that does what a program does, on the rows at hand.
//!
//! Each part of the program suggests several formulas, from the plain ones that a person would try first to the general.
//! A [`calc`]ulator that knows where Excel and LibreOffice agree tries them, and [`fitting`] takes the shortest that gives
//! the part's values on every row. For a table that is [`placed`] in a sheet, [`context`] adds other rows and tables.

mod calc;
mod conditions;
mod context;
mod cuts;
mod dates;
mod fitting;
mod idioms;
mod layouts;
mod lists;
mod numbers;
pub mod placed;
mod print;
mod term;
mod texts;
mod variants;
mod writer;

use self::calc::cells::Cells;
use self::fitting::{Part, Rows};
use self::placed::{Place, Placed};
use self::term::Term;
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::Expr;
use crate::lang::context::{Derived, Summary};
use crate::table::workbook::Workbook;

/// For rows of text. `row` gives the cells of each of `count` rows.
pub fn write<'a>(
    expr: &Expr,
    references: &[&str],
    count: usize,
    row: impl Fn(usize) -> Vec<&'a str> + 'a,
    budget: &'a Budget,
) -> Result<String> {
    print::check_references(references)?;
    let rows = Rows { count, row: Box::new(row), cells: Cells::default(), budget };
    print::formula(&rows.fit(Part::Text(expr), references)?, references, false)
}

/// A formula for the first row of a column, which is then filled down.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// As it is typed in English Excel.
    pub text: String,
    /// As an `.xlsx` file holds it, with `_xlfn.` before the newer functions.
    pub stored: String,
    /// Whether it computes with arrays. It must then be set by `Formula2`, or be stored as an array formula.
    pub is_array: bool,
}

/// For a workbook's own table. `expr` reads the `context` columns after the table's own.
pub fn write_placed(
    expr: &Expr,
    context: &[Derived],
    book: &Workbook,
    places: &[Place],
    dates_from_1904: bool,
    budget: &Budget,
) -> Result<Formula> {
    let mut own = Placed::find("", &book.own, places, dates_from_1904)?;
    let spans_columns = |step: &Derived| match step {
        Derived::Rows(query) => {
            query.table.is_none() && (query.stacked.is_some() || matches!(query.summary, Summary::Named(_)))
        }
        other => matches!(other, Derived::Across(..)),
    };
    if own.has_a_gap() && context.iter().flat_map(Derived::steps).any(spans_columns) {
        return Err(print::refusal("it reads a span of columns, and another column stands among the table's"));
    }
    let mut is_array = false;
    let sheets = context::Sheets { book, places, dates_from_1904, budget };
    // No context column reads another, so each is written for the table as it is.
    let columns = context.iter().map(|derived| sheets.column(&own, derived)).collect::<Result<Vec<_>>>()?;
    for column in columns {
        is_array |= column.is_array;
        own.push(column);
    }
    let term = own.in_first_row(&own.fit(Part::Shown(expr), budget)?);
    is_array |= term.calls(&["SEQUENCE"]) || term.has(&|term| *term == Term::Digits);
    Ok(Formula { text: print::formula(&term, &[], false)?, stored: print::formula(&term, &[], true)?, is_array })
}
