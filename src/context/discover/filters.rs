//! The tests that a person would narrow some rows by: a label in a column of few, or a number's sign.

use rust_decimal::Decimal;

use super::catalog::{Catalog, Content, Profile};
use crate::bounds;
use crate::error::Result;
use crate::lang::{Expr, Number, Predicate};
use crate::table::texts::is_blank;

pub struct Filter<'a> {
    pub test: Predicate,
    /// Whether the row at this place passes.
    pub passes: Box<dyn Fn(usize) -> bool + 'a>,
}

/// Those on these columns of a table that some of its `rows` pass, and others fail.
pub fn of<'a>(
    catalog: &Catalog,
    table: Option<u16>,
    columns: impl Iterator<Item = &'a Profile<'a>>,
    rows: &[u32],
) -> Result<Vec<Filter<'a>>> {
    let mut filters = Vec::new();
    for column in columns {
        if column.repeats >= bounds::USUAL_REPEATS && column.content == Content::Words {
            for label in labels(rows.iter().map(|&row| column.texts.get(row as usize))) {
                let test = Predicate::Equal(column.cell().into(), Expr::ConstStr(label.into()).into());
                filters.push(Filter { test, passes: Box::new(move |row| column.texts.get(row) == label) });
            }
        } else if column.content == Content::Numbers {
            let (numbers, zero) = (catalog.floats(table, column)?, || Number::Constant(Decimal::ZERO));
            if rows.iter().any(|&row| numbers[row as usize] <= 0.0) {
                filters.push(Filter {
                    test: zero().less_than(column.number()),
                    passes: Box::new(|row| numbers[row] > 0.0),
                });
                filters.push(Filter {
                    test: column.number().less_than(zero()),
                    passes: Box::new(|row| numbers[row] < 0.0),
                });
            }
        }
    }
    filters.retain(|filter| {
        let passing = rows.iter().filter(|&&row| (filter.passes)(row as usize)).count();
        0 < passing && passing < rows.len()
    });
    filters.truncate(bounds::FILTERS);
    Ok(filters)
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
