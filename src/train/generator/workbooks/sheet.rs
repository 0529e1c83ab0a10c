//! A table that jobs are set on, and what its columns are good for.

use std::path::Path;
use std::sync::Arc;

use fastrand::Rng;
use rust_decimal::Decimal;
use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::context::values::whole_number;
use crate::error::{Error, Result};
use crate::table::grid::Grid;
use crate::table::workbook::Workbook;
use crate::text::keys::Keys;
use crate::train::generator::Row;
use crate::train::generator::dice::{chance, pick};
use crate::values::date_format::Stamp;
use crate::values::forms::Layout;
use crate::values::kind::whole_date;

#[derive(Clone, Default)]
pub struct Sheet {
    pub names: Vec<String>,
    pub columns: Vec<Vec<String>>,
}

/// A whole job.
#[derive(Clone)]
pub struct Assignment {
    pub own: Sheet,
    pub others: Vec<Sheet>,
    /// One for each own row. Not all are blank.
    pub outputs: Vec<String>,
    /// That of the new column, if it has one yet.
    pub name: String,
    /// Whether it is known to be the same job with its rows in any order.
    pub takes_any_order: bool,
}

impl Assignment {
    pub fn new(own: Sheet, others: Vec<Sheet>, outputs: Vec<String>) -> Self {
        Self { own, others, outputs, name: String::new(), takes_any_order: false }
    }

    pub fn forget_names(&mut self) {
        let names = self.others.iter_mut().chain([&mut self.own]).flat_map(|sheet| &mut sheet.names);
        names.chain([&mut self.name]).for_each(String::clear);
    }
}

#[derive(Deserialize)]
struct TableLine {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl TableLine {
    fn sheet(self) -> Result<Sheet> {
        let Self { names, rows } = self;
        if names.is_empty() || rows.is_empty() || rows.iter().any(|row| row.len() != names.len()) {
            return Err(Error::invalid("a table needs names, and rows with a cell for each"));
        }
        let columns = (0..names.len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
        let sheet = Sheet { names, columns };
        sheet.grid().map(|_| sheet)
    }
}

/// What each line of a file holds, in JSON.
fn read_lines<Line: DeserializeOwned, T>(path: &Path, convert: fn(Line) -> Result<T>) -> Result<Vec<T>> {
    let text = std::fs::read_to_string(path).map_err(|error| Error::io(path, error))?;
    let read = |(line, number): (&str, usize)| {
        let parsed = serde_json::from_str(line).map_err(|error| Error::invalid(error.to_string()));
        parsed.and_then(convert).map_err(|error| Error::invalid(format!("{}, line {number}: {error}", path.display())))
    };
    text.split('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty()).map(read).collect()
}

/// Reads a file with a table on each line: `{"names": ["column", …], "rows": [["cell", …], …]}`.
pub fn read_sheets(path: &Path) -> Result<Vec<Sheet>> {
    read_lines(path, TableLine::sheet)
}

/// Reads a file with a job on each line: `{"rows": [{"inputs": […], "output": …}, …]}`. It may have the columns' `names`, the
/// new one's as its `target`, other `tables`, and a `kind`, which is "sequence" if the order of its rows matters.
pub fn read_jobs(path: &Path) -> Result<Vec<Assignment>> {
    #[derive(Deserialize)]
    struct JobLine {
        rows: Vec<Row>,
        names: Option<Vec<String>>,
        target: Option<String>,
        #[serde(default)]
        tables: Vec<TableLine>,
        kind: Option<String>,
    }
    let jobs = read_lines(path, |JobLine { rows, names, target, tables, kind }| {
        let (rows, outputs): (Vec<_>, Vec<String>) = rows.into_iter().map(|row| (row.inputs, row.output)).unzip();
        if outputs.iter().all(String::is_empty) {
            return Err(Error::invalid("a job needs a row with an output"));
        }
        let own = TableLine { names: names.unwrap_or_else(|| vec![String::new(); rows[0].len()]), rows }.sheet()?;
        let others = tables.into_iter().map(TableLine::sheet).collect::<Result<_>>()?;
        let takes_any_order = kind.is_some_and(|kind| kind != "sequence");
        Ok(Assignment { own, others, outputs, name: target.unwrap_or_default(), takes_any_order })
    })?;
    if jobs.is_empty() { Err(Error::invalid(format!("{} holds no jobs", path.display()))) } else { Ok(jobs) }
}

pub fn number(cell: &str) -> Option<Decimal> {
    whole_number(cell, &mut Keys::default()).filter(|number| number.abs() < Decimal::from(1_000_000_000_000u64))
}

pub fn date(cell: &str) -> Option<Stamp> {
    whole_date(cell, Layout::MonthFirst, &mut Keys::default()).filter(|_| number(cell).is_none())
}

/// The different filled cells, in the order in which they come.
pub fn distinct(cells: &[String]) -> Vec<String> {
    let mut seen = FxHashSet::default();
    cells.iter().filter(|cell| !cell.is_empty() && seen.insert(*cell)).cloned().collect()
}

/// Whether four fifths of the filled cells pass, and there are some.
pub fn mostly(cells: &[String], test: impl Fn(&str) -> bool) -> bool {
    const VOTERS: usize = 40;
    let filled = || cells.iter().filter(|cell| !cell.is_empty()).take(VOTERS);
    filled().count() > 2 && 5 * filled().filter(|cell| test(cell)).count() >= 4 * filled().count()
}

impl Sheet {
    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    pub fn row(&self, row: usize) -> Vec<String> {
        self.columns.iter().map(|column| column[row].clone()).collect()
    }

    /// Returns the new column's place.
    pub fn push(&mut self, name: &str, cells: Vec<String>) -> usize {
        self.names.push(name.to_owned());
        self.columns.push(cells);
        self.columns.len() - 1
    }

    pub fn remove(&mut self, column: usize) -> Vec<String> {
        self.names.remove(column);
        self.columns.remove(column)
    }

    pub fn with_rows(&self, rows: &[usize]) -> Self {
        let columns = self.columns.iter().map(|column| rows.iter().map(|&row| column[row].clone()).collect()).collect();
        Self { names: self.names.clone(), columns }
    }

    /// Some of its rows, in order, and of a wide table some of its columns.
    pub fn excerpt(&self, rng: &mut Rng) -> Self {
        let count = pick(rng, &[12, 16, 25, 40, 60, 100, 150, 200, 300, 300]).min(self.rows());
        let step = if rng.bool() { 1 } else { self.rows() / count };
        let start = rng.usize(..=self.rows() - count * step);
        let mut sheet = self.with_rows(&(0..count).map(|at| start + at * step).collect::<Vec<_>>());
        let width = pick(rng, &[3, 5, 7, 9, 12, 18]);
        while sheet.columns.len() > width {
            // The first column says what a row is about.
            sheet.remove(rng.usize(1..sheet.columns.len()));
        }
        sheet
    }

    pub fn any(&self, rng: &mut Rng, suits: impl Fn(&[String]) -> bool) -> Option<usize> {
        rng.choice((0..self.columns.len()).filter(|&column| suits(&self.columns[column])).collect::<Vec<_>>())
    }

    pub fn numeric(&self, rng: &mut Rng) -> Option<usize> {
        self.any(rng, |cells| mostly(cells, |cell| number(cell).is_some()) && distinct(cells).len() > 3)
    }

    pub fn dated(&self, rng: &mut Rng) -> Option<usize> {
        self.any(rng, |cells| mostly(cells, |cell| date(cell).is_some()))
    }

    pub fn wordy(&self, rng: &mut Rng) -> Option<usize> {
        self.any(rng, |cells| mostly(cells, |cell| number(cell).is_none()) && distinct(cells).len() > 3)
    }

    /// A column whose values recur.
    pub fn key(&self, rng: &mut Rng) -> Option<usize> {
        let takes_numbers = chance(rng, 40);
        let is_code =
            |cell: &str| cell.len() <= 30 && number(cell).is_none_or(|number| takes_numbers && number.is_integer());
        self.any(rng, |cells| (2..=cells.len() * 2 / 3).contains(&distinct(cells).len()) && mostly(cells, is_code))
    }

    fn grid(&self) -> Result<Arc<Grid>> {
        let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        Grid::new(&names, self.rows(), |row, column| Ok(&self.columns[column][row])).map(Arc::new)
    }

    pub fn workbook(&self, others: &[Sheet]) -> Result<Workbook> {
        let named = |(sheet, number): (&Sheet, usize)| Ok((format!("Sheet{number}"), sheet.grid()?));
        Ok(Workbook { own: self.grid()?, others: others.iter().zip(2..).map(named).collect::<Result<_>>()? })
    }
}
