//! The rows that deduction works on, and the means to run an expression on them.

use std::cell::{OnceCell, RefCell};

use rust_decimal::Decimal;

use super::effort::Effort;
use super::rows::RowSet;
use crate::bounds;
use crate::budget::Timed;
use crate::lang::Node;
use crate::lang::{Expr, List, Number, Predicate};
use crate::run::{Code, Machine, Scope};
use crate::values::evidence::DateEvidence;

/// A row and its output.
pub type Labelled<'a> = (&'a [&'a str], &'a str);

/// What a search is given.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The examples, then rows without outputs, then rows that only the trainer may look at.
    pub rows: &'a [Scope<'a>],
    /// The examples' outputs, or in training every row's.
    pub outputs: &'a [&'a str],
    pub examples: usize,
    /// How many rows are examples or rows without outputs.
    pub known: usize,
    /// Examples that are not among `rows`. They show which keys recur; programs are checked against them afterwards.
    pub further: &'a [Labelled<'a>],
    /// For each column, what all its rows say about how its dates are written.
    pub evidence: &'a [DateEvidence],
}

pub struct Sheet<'a> {
    pub problem: Problem<'a>,
    pub effort: &'a Effort,
    pub examples: RowSet,
    /// The rows that a search can see. No view or fact depends on any other.
    pub known: RowSet,
    pub all: RowSet,
    /// The rows that are long enough for the clock to be read before each piece of work on them.
    slow: RowSet,
    lowered: OnceCell<Vec<String>>,
    machine: RefCell<Machine>,
    output: RefCell<String>,
}

impl<'a> Sheet<'a> {
    pub fn new(problem: Problem<'a>, effort: &'a Effort) -> Self {
        let all = RowSet::first(problem.rows.len());
        let slow = all.filter(|row| problem.rows[row].cells.iter().any(|cell| cell.len() > bounds::QUICK_CELL_BYTES));
        Self {
            problem,
            effort,
            examples: RowSet::first(problem.examples),
            known: RowSet::first(problem.known),
            all,
            slow: slow | RowSet::only(0),
            lowered: OnceCell::new(),
            machine: RefCell::default(),
            output: RefCell::default(),
        }
    }

    /// The known rows without outputs.
    pub fn others(&self) -> RowSet {
        self.known - self.examples
    }

    pub fn scope(&self, row: usize) -> Scope<'a> {
        self.problem.rows[row]
    }

    pub fn check(&self) -> Timed<()> {
        self.effort.budget.check()
    }

    /// Checks the budget before work on a row, unless the row is so short that reading the clock would cost more.
    pub fn pace(&self, row: usize) -> Timed<()> {
        if self.slow.contains(row) { self.check() } else { Ok(()) }
    }

    /// Something for each row, within the budget.
    pub fn each<T>(&self, mut make: impl FnMut(usize) -> T) -> Timed<Vec<T>> {
        let mut made = Vec::with_capacity(self.all.len());
        for row in self.all.iter() {
            self.pace(row)?;
            made.push(make(row));
        }
        Ok(made)
    }

    pub fn value(&self, expr: &Expr, row: usize) -> Option<String> {
        self.value_in(expr, self.scope(row))
    }

    pub fn value_in(&self, expr: &Expr, scope: Scope) -> Option<String> {
        self.machine.borrow_mut().value(expr, scope)
    }

    /// Runs compiled code, and passes on what it writes.
    pub fn with_output<T>(&self, code: &Code, scope: Scope, then: impl FnOnce(&str) -> T) -> Option<T> {
        let mut output = self.output.borrow_mut();
        output.clear();
        self.machine.borrow_mut().run(code, scope, &mut output).ok()?;
        Some(then(&output))
    }

    pub fn passes(&self, test: &Code, scope: Scope) -> bool {
        self.machine.borrow_mut().passes(test, scope)
    }

    /// One entry for each row, filled in for `rows`.
    pub fn values(&self, expr: &Expr, rows: RowSet) -> Timed<Vec<Option<String>>> {
        let code = Code::unshared(Node::Text(expr));
        self.each(|row| if rows.contains(row) { self.with_output(&code, self.scope(row), str::to_owned) } else { None })
    }

    pub fn number(&self, number: &Number, row: usize) -> Option<Decimal> {
        self.machine.borrow_mut().decimal(number, self.scope(row))
    }

    /// Whether most examples' outputs hold their `value`, in any case. If the first two do not, no more are looked at.
    pub fn shows(&self, mut value: impl FnMut(usize) -> Option<String>) -> Timed<bool> {
        let mut misses = 0;
        for row in self.examples.iter() {
            self.pace(row)?;
            let is_shown = value(row).is_some_and(|value| self.lowered_outputs()[row].contains(&value.to_lowercase()));
            misses += usize::from(!is_shown);
            if 2 * misses >= self.examples.len() || misses == 2 && row == 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How many times the usual work one node is, by the length of the examples' rows.
    pub fn heaviness(&self) -> usize {
        let bytes =
            |row: usize| self.scope(row).cells.iter().take(bounds::COLUMNS).map(|cell| cell.len() + 1).sum::<usize>();
        let mean = self.examples.iter().map(bytes).sum::<usize>() / self.examples.len();
        mean.div_ceil(bounds::USUAL_ROW_BYTES).clamp(1, bounds::HEAVIEST)
    }

    pub fn lowered_outputs(&self) -> &[String] {
        self.lowered.get_or_init(|| self.examples.iter().map(|row| self.problem.outputs[row].to_lowercase()).collect())
    }

    pub fn holds_in(&self, predicate: &Predicate, scope: Scope) -> bool {
        self.machine.borrow_mut().holds(predicate, scope)
    }

    /// The rows on which `predicate` holds.
    pub fn holding(&self, predicate: &Predicate) -> Timed<RowSet> {
        let code = Code::unshared(Node::Test(predicate));
        let truths = self.each(|row| self.passes(&code, self.scope(row)))?;
        Ok(self.all.filter(|row| truths[row]))
    }

    /// No items where the list is undefined.
    pub fn items(&self, list: &List, row: usize) -> Vec<String> {
        self.machine.borrow_mut().items(list, self.scope(row)).unwrap_or_default()
    }
}
