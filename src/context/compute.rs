//! A context column, on every row.

use std::sync::Arc;

use super::across::Crosser;
use super::numbering::Numbering;
use super::query;
use super::values::{Work, texts_of};
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::Expr;
use crate::lang::context::{Across, Derived, Key, Matching};
use crate::limits::MAX_CELL_BYTES;
use crate::run::{Code, Machine, Scope};
use crate::table::grid::Grid;
use crate::table::texts::{Texts, is_blank};
use crate::table::workbook::Workbook;

/// A context column with its values.
pub struct Computed {
    pub derived: Derived,
    pub texts: Texts,
}

pub fn column(book: &Workbook, derived: &Derived, budget: &Budget) -> Result<Texts> {
    let own = &book.own;
    let texts = match derived {
        Derived::Rows(query) => {
            let table = book.table(query.table);
            let stacked = query.stacked.map(|kept| table.stacked(kept.into())).transpose()?;
            let table = stacked.as_ref().unwrap_or(table);
            query::column(own, table, query, &Work::new(budget, own.rows() + table.rows()))?
        }
        Derived::Across(columns, across) => of_cells(own, columns, across, &Work::new(budget, 2 * own.rows()))?,
        Derived::Value(expr) => Arc::unwrap_or_clone(texts_of(own, expr, &Work::new(budget, own.rows()))?),
        Derived::Carried(first, next) => carried(own, &[], [first, next], &Work::new(budget, 2 * own.rows()))?,
        Derived::CarriedBy(key, first, next) => {
            let key = Key { own: key.clone(), other: key.clone(), matching: Matching::Loose };
            carried(own, &[key], [first, next], &Work::new(budget, 2 * own.rows()))?
        }
        Derived::With(first, then) => column(&book.widened([Arc::new(column(book, first, budget)?)]), then, budget)?,
    };
    Ok(texts.finished())
}

fn of_cells(own: &Grid, columns: &[u16], across: &Across, work: &Work) -> Result<Texts> {
    let (mut texts, mut crosser, mut value) = (Texts::with_room(own.rows())?, Crosser::default(), String::new());
    for row in 0..own.rows() {
        work.spend(columns.len())?;
        value.clear();
        let cells = crosser.cells(own, row, columns);
        crosser.write(across, &cells, &mut value);
        texts.push(&value)?;
    }
    Ok(texts)
}

fn carried(own: &Grid, keys: &[Key], exprs: [&Expr; 2], work: &Work) -> Result<Texts> {
    /// A value that grows from row to row costs a visit for so many of its bytes.
    const VISIT_BYTES: usize = 16;
    let (mut machine, [first, next]) = (Machine::default(), exprs.map(Code::of));
    let groups = Numbering::new(own, own, keys, work)?;
    // For each group, the latest row that has a value.
    let (mut texts, mut latest) = (Texts::with_room(own.rows())?, vec![None; groups.count as usize]);
    for (row, &group) in groups.own.iter().enumerate() {
        let Some(latest) = latest.get_mut(group as usize) else {
            texts.push("")?;
            continue;
        };
        let above = latest.map_or("", |row| texts.get(row));
        work.spend(1 + (own.width() + above.len()) / VISIT_BYTES)?;
        let mut cells = own.row(row);
        cells.push(above);
        let value = machine.output(if latest.is_none() { &first } else { &next }, Scope::row(&cells));
        let value = value.filter(|value| value.len() <= MAX_CELL_BYTES).unwrap_or_default();
        texts.push(&value)?;
        if !is_blank(&value) {
            *latest = Some(row);
        }
    }
    Ok(texts)
}
