//! The tests that a person would narrow some rows by: a label in a column of few, a number's sign, or a blank.

use super::catalog::Profile;
use super::visits::Visits;
use crate::bounds;
use crate::lang::{Expr, Number, Predicate};
use crate::table::texts::is_blank;

pub struct Filter<'a> {
    pub test: Predicate,
    /// Whether the row at this place passes.
    pub passes: Box<dyn Fn(usize) -> bool + 'a>,
}

/// Those on these columns of a table that some of its `rows` pass, and others fail.
pub fn of<'a>(columns: impl Iterator<Item = &'a Profile<'a>>, rows: &[u32], visits: &Visits) -> Vec<Filter<'a>> {
    let mut filters = Vec::new();
    for column in columns.take(bounds::SHAPED_COLUMNS) {
        let cells = || rows.iter().map(|&row| column.texts.get(row as usize));
        if column.repeats >= bounds::USUAL_REPEATS && column.kind.is_text() {
            for label in labels(cells()) {
                let test = Predicate::Equal(column.cell().into(), Expr::ConstStr(label.into()).into());
                filters.push(Filter { test, passes: Box::new(move |row| column.texts.get(row) == label) });
            }
        } else if column.kind.is_amount()
            && cells().any(|cell| cell.starts_with(['-', '(', '0']))
            && let Some(numbers) = column.floats(visits)
        {
            let zero = || Number::whole(0);
            filters
                .push(Filter { test: zero().less_than(column.number()), passes: Box::new(|row| numbers[row] > 0.0) });
            filters
                .push(Filter { test: column.number().less_than(zero()), passes: Box::new(|row| numbers[row] < 0.0) });
        }
        if column.has_blanks() {
            let test = Predicate::Blank(column.cell().into());
            filters.push(Filter {
                test: test.clone().negated(),
                passes: Box::new(|row| !is_blank(column.texts.get(row))),
            });
            filters.push(Filter { test, passes: Box::new(|row| is_blank(column.texts.get(row))) });
        }
    }
    filters.retain(|filter| {
        let passing = rows.iter().filter(|&&row| (filter.passes)(row as usize)).count();
        0 < passing && passing < rows.len()
    });
    filters.truncate(bounds::FILTERS);
    filters
}

/// The different cells that are not blank, if they are few enough to be labels.
pub fn labels<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut labels = Vec::new();
    for cell in cells.filter(|cell| !is_blank(cell)) {
        if labels.len() == bounds::FILTER_LABELS && !labels.contains(&cell) {
            return Vec::new();
        } else if !labels.contains(&cell) {
            labels.push(cell);
        }
    }
    labels
}
