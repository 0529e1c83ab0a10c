//! A spreadsheet formula that does what a program does, on the rows at hand.
//!
//! Each part of the program suggests several formulas, from the plain ones that a person would try first to the general.
//! A [`calc`]ulator that knows where Excel and LibreOffice agree tries them, and [`fitting`] takes the shortest that gives
//! the part's values on every row. For a table that is [`placed`] in a sheet, [`context`] adds other rows and tables. A [`live`]
//! formula gives [`values`] and not their texts.

mod calc;
mod conditions;
mod context;
mod cuts;
mod dates;
mod fitting;
mod idioms;
mod layouts;
mod lists;
pub mod live;
mod numbers;
pub mod placed;
mod print;
mod term;
mod texts;
pub mod values;
mod variants;
mod writer;

use self::calc::cells::Cells;
use self::fitting::{Part, Rows};
use self::placed::{Place, Placed};
pub use self::print::Formula;
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::Expr;
use crate::lang::context::Derived;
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
    let mut is_array = false;
    let placed = |table: usize| Placed::find(&book.others[table].0, &book.others[table].1, places, dates_from_1904);
    let sheets = context::Sheets { book, placed: &placed, budget };
    // No context column reads another, so each is written for the table as it is.
    let columns = context.iter().map(|derived| sheets.column(&own, derived)).collect::<Result<Vec<_>>>()?;
    for column in columns {
        is_array |= column.is_array;
        own.push(column);
    }
    let term = own.in_first_row(&own.fit(Part::Shown(expr), budget)?);
    Formula::of(&term, is_array)
}
