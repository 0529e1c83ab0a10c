//! One table.

use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::texts::{Texts, is_blank, spread};
use crate::bounds;
use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_TABLE_CELLS, MAX_TABLE_ROWS};
use crate::values::kind::{self, Habits, Kind};

/// The last two columns of a table that is stacked.
pub const STACKED_NAMES: [&str; 2] = ["heading", "value"];

/// At least one column. All are equally long.
pub struct Grid {
    /// One for each column. An empty name is none.
    pub names: Vec<String>,
    pub columns: Vec<Arc<Texts>>,
    /// Decided when they are first asked for.
    kinds: OnceCell<(Vec<Kind>, Habits)>,
}

impl Grid {
    pub fn of(names: Vec<String>, columns: Vec<Arc<Texts>>) -> Self {
        Self { names, columns, kinds: OnceCell::new() }
    }

    /// Refuses a size before any cell is read.
    pub fn check_size(rows: usize, columns: usize) -> Result<()> {
        if columns == 0 {
            return Err(Error::invalid("a table needs at least one column"));
        }
        limits::check("the table", columns, MAX_COLUMNS, "columns")?;
        limits::check("the table", rows, MAX_TABLE_ROWS, "rows")?;
        limits::check("the table", rows.saturating_mul(columns), MAX_TABLE_CELLS, "cells")
    }

    /// `cell` gives the text at a row and a column.
    pub fn new<'a>(names: &[&str], rows: usize, cell: impl Fn(usize, usize) -> Result<&'a str>) -> Result<Self> {
        Self::check_size(rows, names.len())?;
        limits::check_cells(names).map_err(|error| error.within("the names"))?;
        let mut columns = Vec::new();
        for column in 0..names.len() {
            let mut texts = Texts::with_room(rows)?;
            for row in 0..rows {
                let added = cell(row, column).and_then(|text| {
                    limits::check("the cell", text.len(), MAX_CELL_BYTES, "bytes")?;
                    texts.push(text)
                });
                added.map_err(|error| error.within(format_args!("the row at index {row}, column {}", column + 1)))?;
            }
            columns.push(Arc::new(texts.finished()));
        }
        Ok(Self::of(names.iter().map(|&name| name.to_owned()).collect(), columns))
    }

    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    fn decided(&self) -> &(Vec<Kind>, Habits) {
        fn sample(column: &Arc<Texts>) -> Vec<&str> {
            let is_filled = |cell: &&str| !is_blank(cell);
            let spread = spread(column.len(), bounds::PROFILED_ROWS).map(|row| column.get(row));
            let filled: Vec<&str> = spread.filter(is_filled).collect();
            let is_sparse = filled.len() < bounds::TYPED_CELLS && !column.text().is_empty();
            if is_sparse { column.iter().filter(is_filled).take(bounds::PROFILED_ROWS).collect() } else { filled }
        }
        self.kinds.get_or_init(|| kind::of_columns(&self.columns.iter().map(sample).collect::<Vec<_>>()))
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.decided().0[column]
    }

    pub fn habits(&self) -> Habits {
        self.decided().1
    }

    /// Just these rows, with the kinds of the whole.
    pub fn with_rows(&self, rows: &[usize]) -> Result<Self> {
        let places: Vec<u32> = rows.iter().map(|&row| row as u32).collect();
        let columns =
            self.columns.iter().map(|column| column.gathered(&places).map(Arc::new)).collect::<Result<_>>()?;
        Ok(Self { names: self.names.clone(), columns, kinds: self.kinds.clone() })
    }

    pub fn row(&self, row: usize) -> Vec<&str> {
        self.columns.iter().map(|column| column.get(row)).collect()
    }

    /// With a row for each cell after the first `kept` columns: those columns, the cell's column's name, and the cell.
    pub fn stacked(&self, kept: usize) -> Result<Self> {
        let spread = self.width() - kept;
        let names: Vec<&str> = self.names[..kept].iter().map(String::as_str).chain(STACKED_NAMES).collect();
        Self::new(&names, self.rows() * spread, |row, column| {
            let (row, source) = (row / spread, kept + row % spread);
            Ok(match column.checked_sub(kept) {
                None => self.columns[column].get(row),
                Some(0) => &self.names[source],
                Some(_) => self.columns[source].get(row),
            })
        })
    }

    /// Where the column is that stood at `index` among `names`: the one of that name, the second of two alike if it was
    /// the second, or the one in that place if it had no name.
    pub fn find(&self, names: &[String], index: usize) -> Option<usize> {
        let name = &names[index];
        if name.is_empty() {
            return (index < self.width()).then_some(index);
        }
        let earlier = names[..index].iter().filter(|other| *other == name).count();
        (0..self.width()).filter(|&column| self.names[column] == *name).nth(earlier)
    }
}
