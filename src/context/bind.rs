//! Finds a program's tables and columns among those at hand, by their names.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::lang::Expr;
use crate::lang::context::{Context, Derived, Summary};
use crate::lang::words::quoted;
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;

/// The tables at hand, laid out as they were when a program was learned. `names` are those of its own columns.
pub fn as_learned(book: &Workbook, names: &[String], context: Option<&Context>, expr: &Expr) -> Result<Workbook> {
    let derived = context.map_or(&[][..], |context| &context.columns);
    let mut needed = expr.columns(names.len());
    needed.extend(derived.iter().flat_map(|derived| derived.own_columns(names.len())));
    let own = arranged(&book.own, names, &needed, "the table")?;

    let mut others = Vec::new();
    for (index, schema) in (0..).zip(context.map_or(&[][..], |context| &context.tables)) {
        let what = format!("the table {}", quoted(&schema.name));
        let Some((_, table)) = book.others.iter().find(|(name, _)| *name == schema.name) else {
            return Err(Error::invalid(format!("the program needs {what}, which was not given")));
        };
        let reading = || derived.iter().flat_map(Derived::queries).filter(|query| query.table == Some(index));
        let needed: Vec<usize> = reading().flat_map(|query| query.other_columns(schema.columns.len())).collect();
        let mut grid = arranged(table, &schema.columns, &needed, &what)?;
        // A row may name a column that is new.
        if reading().any(|query| query.stacked.is_some() || matches!(query.summary, Summary::Named(_))) {
            for (name, column) in
                table.names.iter().zip(&table.columns).filter(|(name, _)| !schema.columns.contains(name))
            {
                grid.names.push(name.clone());
                grid.columns.push(column.clone());
            }
        }
        others.push((schema.name.clone(), Arc::new(grid)));
    }
    Ok(Workbook { own: Arc::new(own), others })
}

/// A table with just these columns. One that it lacks is blank, unless it is `needed`.
fn arranged(table: &Grid, names: &[String], needed: &[usize], what: &str) -> Result<Grid> {
    let mut blank = None;
    let mut columns = Vec::new();
    for (index, name) in names.iter().enumerate() {
        match table.find(names, index) {
            Some(column) => columns.push(table.columns[column].clone()),
            None if needed.contains(&index) => {
                let column = if name.is_empty() { (index + 1).to_string() } else { quoted(name) };
                return Err(Error::invalid(format!("the program reads column {column}, which {what} lacks")));
            }
            None => {
                if blank.is_none() {
                    blank = Some(Arc::new(Texts::blank(table.rows())?));
                }
                columns.extend(blank.clone());
            }
        }
    }
    Ok(Grid::of(names.to_vec(), columns))
}
