//! The cells that one row's value in a context column is from.

use std::sync::Arc;

use super::values::{Work, loose, texts_of};
use super::{compute, query};
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::Node;
use crate::lang::context::{Derived, Query, Summary};
use crate::table::workbook::Workbook;

/// Some cells of one column.
pub struct Cells {
    /// One of the other tables by its place, or else the own one.
    pub table: Option<u16>,
    /// `None` for the column that is being filled.
    pub column: Option<usize>,
    /// In order.
    pub rows: Vec<u32>,
}

/// The own row's keys are among them, and the keys that those match are not, unless rows are only counted.
pub fn of(book: &Workbook, derived: &Derived, row: usize, budget: &Budget) -> Result<Vec<Cells>> {
    let width = book.own.width();
    let in_the_row = |columns: Vec<usize>| {
        columns.into_iter().map(|column| Cells { table: None, column: Some(column), rows: vec![row as u32] })
    };
    Ok(match derived {
        Derived::Across(..) | Derived::Value(_) | Derived::CarriedBy(..) => {
            in_the_row(derived.own_columns(width)).collect()
        }
        Derived::Carried(..) => {
            let above = row.checked_sub(1).map(|above| Cells { table: None, column: None, rows: vec![above as u32] });
            in_the_row(derived.own_columns(width)).chain(above).collect()
        }
        Derived::With(first, then) => {
            let widened = book.widened([Arc::new(compute::column(book, first, budget)?)]);
            let mut cells = of(&widened, then, row, budget)?;
            cells.retain(|cells| cells.table.is_some() || cells.column != Some(width));
            cells.extend(of(book, first, row, budget)?);
            cells
        }
        Derived::Rows(query) => {
            let keys = query.parts().own.into_iter().flat_map(|part| part.columns(width)).collect();
            in_the_row(keys).chain(of_a_query(book, query, row, budget)?).collect()
        }
    })
}

fn of_a_query(book: &Workbook, query: &Query, row: usize, budget: &Budget) -> Result<Vec<Cells>> {
    let (own, table) = (&book.own, book.table(query.table));
    let stacked = query.stacked.map(|kept| table.stacked(kept.into())).transpose()?;
    let read = stacked.as_ref().unwrap_or(table);
    let work = Work::new(budget, own.rows() + read.rows());
    let rows = query::rows_read(own, read, query, row, &work)?;

    let (text, numbers) = query.summary.operands();
    let operands = text.map(Node::Text).into_iter().chain(numbers.into_iter().flatten().map(Node::Number));
    let mut columns: Vec<usize> = operands.flat_map(|part| part.columns(read.width())).collect();
    if let Summary::Named(name) = &query.summary {
        let name = loose(texts_of(own, name, &work)?.get(row)).to_string();
        columns.extend(read.names.iter().position(|other| loose(other) == name));
    } else if columns.is_empty() {
        columns = query.parts().other.into_iter().flat_map(|part| part.columns(read.width())).collect();
    }
    let cells = |column: usize, rows: Vec<u32>| Cells { table: query.table, column: Some(column), rows };
    let Some(kept) = query.stacked.map(usize::from) else {
        return Ok(columns.into_iter().map(|column| cells(column, rows.clone())).collect());
    };
    // Each row of a stacked table is one cell.
    let spread = table.width() - kept;
    Ok(rows.into_iter().map(|row| cells(kept + row as usize % spread, vec![row / spread as u32])).collect())
}
