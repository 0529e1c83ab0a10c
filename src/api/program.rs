//! A learned program: running it, describing it, and its text form.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::dsl::eval::{MAX_OUTPUT_BYTES, MAX_WORK_BYTES, Machine, Scope, Stop};
use crate::dsl::plan::Plan;
use crate::dsl::syntax::{self, FORMAT_VERSION, Fault, MAX_NESTING};
use crate::dsl::{Expr, describe};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{self, MAX_CELL_BYTES, MAX_COLUMNS, MAX_PROGRAM_BYTES};
use crate::text::keys::is_plain;

/// A string transformation. Clones share it, and it may be used from many threads at once.
///
/// `to_string` gives its text form and `parse` reads that back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    columns: usize,
    pub(crate) expr: Arc<Expr>,
}

impl Program {
    pub(crate) fn new(columns: usize, expr: Expr) -> Self {
        Self { columns, expr: Arc::new(expr) }
    }

    /// The number of cells in a row.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The output for one row, or `None` if the program cannot handle that row.
    pub fn run(&self, cells: &[&str]) -> Result<Option<String>> {
        let mut out = String::new();
        Ok(self.interpret(&mut Machine::default(), cells, &mut out)?.then_some(out))
    }

    /// Runs many rows without allocating for each.
    pub fn runner(&self) -> Runner {
        Runner { program: self.clone(), plan: Plan::of(&self.expr), machine: Machine::default(), out: String::new() }
    }

    /// One English sentence that says what the program does.
    pub fn describe(&self) -> String {
        describe::sentence(self.columns, &self.expr)
    }

    fn interpret(&self, machine: &mut Machine, cells: &[&str], out: &mut String) -> Result<bool> {
        self.check_width(cells.len())?;
        limits::check_cells(cells)?;
        let exceeded = |message: String| Err(Error::new(ErrorKind::LimitExceeded, message));
        match machine.run(&self.expr, Scope::row(cells), out) {
            Ok(()) => Ok(true),
            Err(Stop::Undefined) => Ok(false),
            Err(Stop::OutputTooLong) => {
                exceeded(format!("the output is longer than the limit of {MAX_OUTPUT_BYTES} bytes"))
            }
            Err(Stop::TooMuchWork) => {
                exceeded(format!("the program reads more than the limit of {MAX_WORK_BYTES} bytes for one row"))
            }
        }
    }

    pub(crate) fn check_width(&self, cells: usize) -> Result<()> {
        if cells == self.columns {
            return Ok(());
        }
        Err(Error::invalid(format!("the row has {cells} cell(s), but the program reads rows of {}", self.columns)))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&syntax::print(self.columns, &self.expr))
    }
}

impl FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        limits::check("the program text", text.len(), MAX_PROGRAM_BYTES, "bytes")?;
        let (columns, expr) = syntax::parse(text).map_err(|fault| match fault {
            Fault::Malformed(cause) => Error::invalid(format!("bad program text: {cause}")),
            Fault::TooDeep => Error::new(
                ErrorKind::LimitExceeded,
                format!("the program nests deeper than the limit of {MAX_NESTING}"),
            ),
            Fault::Newer(version) => {
                let message = format!("program format version {version} is newer than this library's {FORMAT_VERSION}");
                Error::new(ErrorKind::Unsupported, message)
            }
        })?;
        limits::check("the program", columns, MAX_COLUMNS, "columns")?;
        Ok(Self::new(columns, expr))
    }
}

/// A program with its scratch space, for one thread.
pub struct Runner {
    program: Program,
    plan: Option<Plan>,
    machine: Machine,
    out: String,
}

impl Runner {
    /// As [`Program::run`]. The output is valid until the next row.
    pub fn run(&mut self, cells: &[&str]) -> Result<Option<&str>> {
        self.out.clear();
        let written = match self.plan.as_ref().filter(|_| self.suits_plan(cells, false)) {
            Some(plan) => plan.write(cells, &mut self.out).is_some(),
            None => self.program.interpret(&mut self.machine, cells, &mut self.out)?,
        };
        Ok(written.then_some(&self.out))
    }

    /// Appends the row's output to `out`, if there is one. `plain` promises that every cell is plain.
    #[inline]
    pub(crate) fn append(&mut self, cells: &[&str], plain: bool, out: &mut String) -> Result<bool> {
        let Some(plan) = self.plan.as_ref().filter(|_| self.suits_plan(cells, plain)) else {
            return Ok(self.run(cells)?.map(|output| out.push_str(output)).is_some());
        };
        let start = out.len();
        let written = plan.write(cells, out).is_some();
        if !written {
            out.truncate(start);
        }
        Ok(written)
    }

    #[inline]
    fn suits_plan(&self, cells: &[&str], plain: bool) -> bool {
        cells.len() == self.program.columns
            && cells.iter().all(|cell| cell.len() <= MAX_CELL_BYTES && (plain || is_plain(cell)))
    }
}

impl fmt::Debug for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Runner").field(&self.program).finish()
    }
}
