//! Tables, and running a program on a whole one.

use std::sync::Arc;

use super::program::Program;
use crate::budget::{Budget, Cancel};
use crate::context::compute::Computed;
use crate::context::{bind, compute};
use crate::error::{Error, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_OTHER_TABLES};
use crate::run::{Machine, Scope};
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;

/// Rows of text under named columns. It never changes. Clones share it, and it may be used from many threads at once.
#[derive(Clone)]
pub struct Table(pub(crate) Arc<Grid>);

impl Table {
    /// There is a name for each column, and an empty name is none. `cells` holds the rows one after another.
    pub fn new(names: &[&str], cells: &[&str]) -> Result<Self> {
        let width = names.len();
        Grid::check_size(0, width)?;
        if !cells.len().is_multiple_of(width) {
            return Err(Error::invalid(format!("{} cell(s) do not make whole rows of {width}", cells.len())));
        }
        Self::read(names, cells.len() / width, |row, column| Ok(cells[row * width + column]))
    }

    /// `cell` gives the text at a row and a column.
    pub(crate) fn read<'a>(
        names: &[&str],
        rows: usize,
        cell: impl Fn(usize, usize) -> Result<&'a str>,
    ) -> Result<Self> {
        Ok(Self(Arc::new(Grid::new(names, rows, cell)?)))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.0.width()
    }
}

impl std::fmt::Debug for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Table").field("names", &self.0.names).field("rows", &self.rows()).finish()
    }
}

/// The workbook with a further table, or with this one in the place of the one of its name.
pub(super) fn with_table(book: &Workbook, name: &str, table: &Table) -> Result<Workbook> {
    if name.is_empty() {
        return Err(Error::invalid("another table needs a name"));
    }
    limits::check("the table's name", name.len(), MAX_CELL_BYTES, "bytes")?;
    let mut book = book.clone();
    book.set(name, table.0.clone());
    limits::check("the workbook", book.others.len(), MAX_OTHER_TABLES, "other tables").map(|()| book)
}

/// A program with all the columns that it reads.
#[derive(Clone)]
pub(crate) struct Bound {
    pub program: Program,
    pub own: Arc<Grid>,
    pub context: Vec<Arc<Computed>>,
}

impl Bound {
    /// Finds a program's tables and columns by their names, and computes its context.
    pub fn new(program: &Program, book: &Workbook, budget: &Budget) -> Result<Self> {
        let book = bind::as_learned(book, &program.column_names(), program.context(), program.expr())?;
        let mut context = Vec::new();
        for derived in program.context().iter().flat_map(|context| &context.columns) {
            context
                .push(Arc::new(Computed { texts: compute::column(&book, derived, budget)?, derived: derived.clone() }));
        }
        Ok(Self { program: program.clone(), own: book.own, context })
    }

    /// The table's own, and then those of the context.
    pub fn columns(&self) -> impl Iterator<Item = &Texts> {
        self.own.columns.iter().map(|column| &**column).chain(self.context.iter().map(|column| &column.texts))
    }

    pub fn cells(&self, row: usize) -> Vec<&str> {
        self.columns().map(|column| column.get(row)).collect()
    }

    pub fn run(&self, machine: &mut Machine, row: usize) -> Result<Option<String>> {
        let mut out = String::new();
        let outcome = machine.run(self.program.code(), Scope::row(&self.cells(row)), &mut out);
        Ok(Program::has_output(outcome)?.then_some(out))
    }
}

impl Program {
    /// The output for each row of a table, or `None` where the program cannot handle the row. `others` are the other
    /// tables, each with its name.
    ///
    /// The program finds its tables and its named columns by their names, so they may have moved, and there may be
    /// further ones. A column without a name is found by its place.
    pub fn run_table(
        &self,
        table: &Table,
        others: &[(&str, &Table)],
        cancel: Option<&Cancel>,
    ) -> Result<Vec<Option<String>>> {
        let (bound, mut machine) = (self.bound_to(table, others, cancel)?, Machine::default());
        (0..table.rows()).map(|row| bound.run(&mut machine, row)).collect()
    }

    pub(crate) fn bound_to(&self, table: &Table, others: &[(&str, &Table)], cancel: Option<&Cancel>) -> Result<Bound> {
        let mut book = Workbook { own: table.0.clone(), others: Vec::new() };
        for (name, other) in others {
            book = with_table(&book, name, other)?;
        }
        Bound::new(self, &book, &Budget::until_cancelled(cancel))
    }
}
