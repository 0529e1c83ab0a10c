//! A learned program: running it, describing it, and its text form.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Result};
use crate::explain::describe::Ending;
use crate::explain::describe::{self, Setting};
use crate::explain::origins::{Origin, origins};
use crate::lang::Expr;
use crate::lang::context::Context;
use crate::lang::familiar::Familiar;
use crate::lang::syntax::{self, FORMAT_VERSION, Fault, MAX_NESTING, Parsed};
use crate::limits::{self, MAX_OUTPUT_BYTES, MAX_PROGRAM_BYTES, MAX_WORK_BYTES};
use crate::run::{Code, Machine, Scope, Stop};

self_cell::self_cell!(
    /// A tree with its compiled form.
    struct Compiled {
        owner: Expr,
        #[covariant]
        dependent: Code,
    }
);

/// A string transformation. Clones share it, and it may be used from many threads at once.
///
/// `to_string` gives its text form and `parse` reads that back.
#[derive(Clone)]
pub struct Program {
    columns: usize,
    compiled: Arc<Compiled>,
    /// None, or one for each column and then the output's.
    names: Arc<[String]>,
    /// A program with context always has names.
    context: Option<Arc<Context>>,
    /// So does one that knows the patterns of its rows.
    familiar: Arc<Familiar>,
    /// The cells of an example, by which the description shows formats. They are not saved.
    example: Arc<[String]>,
    /// What left the search without a rule. It is not saved either.
    ending: Option<Ending>,
}

impl Program {
    pub(crate) fn new(columns: usize, expr: Expr) -> Self {
        let compiled = Arc::new(Compiled::new(expr, |expr| Code::of(expr)));
        Self {
            columns,
            compiled,
            names: Arc::default(),
            context: None,
            familiar: Arc::default(),
            example: Arc::default(),
            ending: None,
        }
    }

    pub(crate) fn learned_from(self, example: Arc<[String]>, ending: Option<Ending>) -> Self {
        Self { example, ending, ..self }
    }

    /// `names` has one for each column.
    pub(crate) fn on_table(self, names: &[String], context: Option<Context>, familiar: Familiar) -> Self {
        let is_named = context.is_some() || !familiar.is_empty() || names.iter().any(|name| !name.is_empty());
        let names = names.iter().cloned().chain([String::new()]).filter(|_| is_named).collect();
        Self { names, context: context.map(Arc::new), familiar: familiar.into(), ..self }
    }

    /// Whether it reads other rows or other tables. It then runs only by [`run_table`](Self::run_table).
    pub fn needs_table(&self) -> bool {
        self.context.is_some()
    }

    pub(crate) fn context(&self) -> Option<&Context> {
        self.context.as_deref()
    }

    /// One for each column. An empty name is none.
    pub(crate) fn column_names(&self) -> Vec<String> {
        (0..self.columns).map(|index| self.name(index).unwrap_or_default().to_owned()).collect()
    }

    /// The same program with a name for each column, and one for its output. The description uses them, and the text form
    /// keeps them. An empty name is none.
    pub fn with_names(&self, columns: &[&str], output: &str) -> Result<Self> {
        if columns.len() != self.columns {
            return Err(Error::invalid(format!(
                "there are {} name(s), but the program reads rows of {}",
                columns.len(),
                self.columns
            )));
        }
        let named =
            Self { names: columns.iter().chain([&output]).map(|&name| name.to_owned()).collect(), ..self.clone() };
        limits::check("the program text", named.to_string().len(), MAX_PROGRAM_BYTES, "bytes").map(|()| named)
    }

    /// The name of the column with this index, if it has one. The index after the last column's is the output's.
    pub fn name(&self, index: usize) -> Option<&str> {
        self.names.get(index).map(String::as_str).filter(|name| !name.is_empty())
    }

    pub(crate) fn expr(&self) -> &Expr {
        self.compiled.borrow_owner()
    }

    /// The number of cells in a row.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The columns, counted from 0, whose cells its rule reads.
    pub fn reads(&self) -> Vec<usize> {
        let mut columns = self.expr().columns(self.columns);
        let derived = self.context().map_or(&[][..], |context| &context.columns);
        columns.extend(derived.iter().flat_map(|derived| derived.own_columns(self.columns)));
        columns.retain(|&column| column < self.columns);
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Whether a row's output depends on other rows of its table. If not, a table may be run in parts.
    pub fn reads_other_rows(&self) -> bool {
        self.context().is_some_and(|context| context.columns.iter().any(|derived| derived.reads_other_rows()))
    }

    /// The output for one row, or `None` if the program cannot handle that row.
    pub fn run(&self, cells: &[&str]) -> Result<Option<String>> {
        let mut out = String::new();
        Ok(self.append(&mut Machine::default(), cells, &mut out)?.then_some(out))
    }

    /// The first column in which a row is unlike all that the program was learned on, as `0,35` is among `1.25` and `10.5`.
    /// Its output is then worth checking. Only a [`Filler`](crate::Filler)'s programs know their rows.
    pub fn unfamiliar_column(&self, cells: &[&str]) -> Option<usize> {
        self.familiar.first_unlike(cells)
    }

    /// Runs many rows without allocating for each.
    pub fn runner(&self) -> Runner {
        Runner { program: self.clone(), machine: Machine::default(), out: String::new() }
    }

    /// One English sentence that says what the program does.
    pub fn describe(&self) -> String {
        self.describe_with(self.context())
    }

    /// `context` is its own, but for the names of the other tables' columns.
    pub(crate) fn describe_with(&self, context: Option<&Context>) -> String {
        let example: Vec<&str> = self.example.iter().map(String::as_str).collect();
        let Self { columns, ending, .. } = *self;
        describe::sentence(self.expr(), Setting { columns, names: &self.names, context, row: &example, ending })
    }

    /// Which part of which cell gave each part of a row's output, in the order of the output, or `None` if the row has
    /// none. A constant has no origin, and a part that is computed from several has one for each.
    pub fn origins(&self, cells: &[&str]) -> Result<Option<Vec<Origin>>> {
        Ok(self.run(cells)?.map(|_| origins(self.expr(), cells)))
    }

    /// Appends the row's output to `out`, and says whether there is one.
    fn append(&self, machine: &mut Machine, cells: &[&str], out: &mut String) -> Result<bool> {
        self.check_width(cells.len())?;
        limits::check_cells(cells)?;
        Self::has_output(machine.run(self.code(), Scope::row(cells), out))
    }

    pub(crate) fn code(&self) -> &Code<'_> {
        self.compiled.borrow_dependent()
    }

    pub(crate) fn has_output(outcome: std::result::Result<(), Stop>) -> Result<bool> {
        let exceeded = |message: String| Err(Error::new(ErrorKind::LimitExceeded, message));
        match outcome {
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

    /// Whether it can run on single rows of so many cells.
    pub(crate) fn check_width(&self, cells: usize) -> Result<()> {
        if self.needs_table() {
            let message = "the program reads other rows or other tables, so it runs only on a whole table";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if cells == self.columns {
            return Ok(());
        }
        Err(Error::invalid(format!("the row has {cells} cell(s), but the program reads rows of {}", self.columns)))
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        (self.columns, self.expr(), &self.names, &self.context, &self.familiar)
            == (other.columns, other.expr(), &other.names, &other.context, &other.familiar)
    }
}

impl Eq for Program {}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("columns", &self.columns).field("expr", self.expr()).finish()
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&if self.names.is_empty() {
            syntax::print(self.columns, self.expr())
        } else {
            syntax::print_named(&self.names, self.context(), &self.familiar, self.expr())
        })
    }
}

impl FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        limits::check("the program text", text.len(), MAX_PROGRAM_BYTES, "bytes")?;
        let Parsed { columns, names, context, familiar, expr } = syntax::parse(text).map_err(|fault| match fault {
            Fault::TooLarge(error) => error,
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
        Ok(Self {
            names: names.into(),
            context: context.map(Arc::new),
            familiar: familiar.into(),
            ..Self::new(columns, expr)
        })
    }
}

/// A program with its scratch space, for one thread.
pub struct Runner {
    program: Program,
    machine: Machine,
    out: String,
}

impl Runner {
    /// As [`Program::run`]. The output is valid until the next row.
    pub fn run(&mut self, cells: &[&str]) -> Result<Option<&str>> {
        self.out.clear();
        Ok(self.program.append(&mut self.machine, cells, &mut self.out)?.then_some(&self.out))
    }
}

impl fmt::Debug for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Runner").field(&self.program).finish()
    }
}
