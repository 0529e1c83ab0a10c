//! The few wholly blank rows that many tables have, between their blocks or at their end.
//!
//! They say nothing of a rule, so they are kept out of the search's sample and out of the survey. A rule that would write
//! something on them, such as the comma between two cells, is given a test that leaves them blank.

use crate::bounds;
use crate::lang::{Expr, Predicate, syntax};
use crate::run::{Machine, Scope};
use crate::table::texts::is_blank;

pub fn is_blank_row<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    cells.into_iter().all(is_blank)
}

/// Whether so many blank rows among so many are strays. Where they are common, or an example is one, they are the job.
pub fn are_strays(blank: usize, rows: usize, is_shown: bool) -> bool {
    !is_shown && blank < rows && (1..=bounds::STRAY_ROWS.max(rows / bounds::STRAY_ONE_IN)).contains(&blank)
}

/// `None` if the rule writes nothing on a blank row as it is. `rows` are the examples' and the surveyed rows: the test
/// reads as many columns as it takes to pass none of them.
pub fn guarded(rule: &Expr, rows: &[&[&str]]) -> Option<Expr> {
    let width = rows.first()?.len();
    Machine::default().value(rule, Scope::row(&vec![""; width])).filter(|output| !output.is_empty())?;
    let mut columns = rule.columns(width);
    for row in rows {
        if is_blank_row(columns.iter().map(|&column| row[column])) {
            columns.push(row.iter().position(|cell| !is_blank(cell))?);
        }
    }
    let tests = columns.into_iter().map(|column| Predicate::Blank(Box::new(Expr::Cell(column as u16))));
    let is_stray = tests.reduce(Predicate::and)?;
    let guarded = is_stray.choose(Expr::ConstStr(String::new()), rule.clone());
    Some(guarded).filter(syntax::has_room_for_exceptions)
}
