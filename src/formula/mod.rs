//! A spreadsheet formula that does what a program does, on the rows at hand.
//!
//! Each part of the program suggests several formulas, from the plain ones that a person would try first to the general.
//! A [`calc`]ulator that knows where Excel and LibreOffice agree tries them on a sample, and the shortest that gives the
//! part's values is taken. The whole is then computed on every row. A row on which it is wrong joins the sample, and the
//! writing starts again.

mod calc;
mod conditions;
mod cuts;
mod dates;
mod idioms;
mod layouts;
mod lists;
mod numbers;
mod print;
mod term;
mod texts;
mod variants;
mod writer;

use self::print::refusal;
use self::term::Term;
use self::variants::variants;
use self::writer::{Goal, Writer, possible};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::lang::Expr;
use crate::run::{Code, Machine, Scope};

/// The rows that the sample begins with, and how often one more may join it.
const FIRST_ROWS: usize = 24;
const ROUNDS: usize = 40;
/// A formula that is longer gives way to one of half its length that is right only on the column itself.
const READABLE: usize = 160;

/// `row` gives the cells of each of `count` rows.
pub fn write<'a>(
    expr: &Expr,
    references: &[&str],
    count: usize,
    row: impl Fn(usize) -> Vec<&'a str>,
    budget: &Budget,
) -> Result<String> {
    print::check_references(references)?;
    let sample: Vec<Vec<&str>> = (0..count.min(FIRST_ROWS)).map(&row).collect();
    let variants = variants(&sample);
    let mut machine = Machine::default();
    let mut variants: Vec<Vec<&str>> =
        variants.iter().map(|cells| cells.iter().map(String::as_str).collect()).collect();
    variants.retain(|cells| machine.value(expr, Scope::row(cells)).is_some_and(|output| !output.is_empty()));

    let attempt = |variants: &[Vec<&str>]| {
        let (writer, mut sample) = (Writer::new(budget), sample.clone());
        for _ in 0..ROUNDS {
            let rows: Vec<Scope> = sample.iter().chain(variants).map(|cells| Scope::row(cells)).collect();
            let term = writer.whole(expr, &rows)?;
            let formula = print::formula(&term, references)?;
            match first_wrong_row(&term, expr, (0..count).map(&row), budget)? {
                None => return Ok(formula),
                Some(wrong) if sample.contains(&wrong) => break,
                Some(wrong) => sample.push(wrong),
            }
        }
        Err(refusal("none was found that Excel and LibreOffice both compute rightly on every row"))
    };
    match possible(attempt(&variants))? {
        Some(sturdy) if sturdy.len() <= READABLE => Ok(sturdy),
        Some(sturdy) => Ok(possible(attempt(&[]))?.filter(|plain| 2 * plain.len() < sturdy.len()).unwrap_or(sturdy)),
        None => attempt(&[]),
    }
}

fn first_wrong_row<'a>(
    term: &Term,
    expr: &Expr,
    rows: impl Iterator<Item = Vec<&'a str>>,
    budget: &Budget,
) -> Result<Option<Vec<&'a str>>> {
    let (mut machine, code) = (Machine::default(), Code::of(expr));
    for cells in rows {
        budget.check().map_err(Error::from)?;
        let wanted = machine.output(&code, Scope::row(&cells)).unwrap_or_default();
        if !Goal::is_shown(calc::compute(term, Scope::row(&cells)).0, &wanted) {
            return Ok(Some(cells));
        }
    }
    Ok(None)
}
