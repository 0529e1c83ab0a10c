//! Chooses among the formulas that are suggested for one part of a program.

use std::cell::{Cell, RefCell};

use rust_decimal::prelude::ToPrimitive;

use super::calc;
use super::calc::cells::Cells;
use super::calc::value::{Computed, Stop, Value};
use super::print::{LONGEST_TERM, refusal};
use super::term::Term;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::explain::describe;
use crate::lang::{Expr, Node, Number};
use crate::run::{Machine, Scope};

/// The bytes that may be read in trying formulas, which takes about a second.
const WORK: usize = 600 << 20;
/// The cells that a part's text is looked for in, whatever the part does.
const SEARCHED_CELLS: usize = 3;

/// `None` where there is no formula. Any other failure is passed on.
pub fn possible<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
        other => other.map(Some),
    }
}

/// The first few cells that some nodes read, or the item.
pub fn cells_of<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<Term> {
    let mut cells = Vec::new();
    for node in nodes {
        let cell = match node {
            Node::Text(Expr::Cell(column)) => Term::Cell(*column),
            Node::Text(Expr::Item) => Term::Item,
            _ => continue,
        };
        if cells.len() < SEARCHED_CELLS && !cells.contains(&cell) {
            cells.push(cell);
        }
    }
    cells
}

#[derive(Clone, PartialEq)]
pub enum Wanted {
    /// This text, or what becomes it where a text is needed.
    Text(String),
    /// This very text, as a cell's result.
    Spelled(String),
    Number(f64),
    /// A number that is no further from the first than the second.
    Near(f64, f64),
    Truth(bool),
    /// The part is undefined. An error or an empty text is best, since it spares a test.
    Nothing,
}

/// What a formula should give on each row.
pub struct Goal<'a> {
    pub rows: &'a [Scope<'a>],
    pub wanted: Vec<Wanted>,
}

impl<'a> Goal<'a> {
    /// The rows that want something.
    pub fn defined(&self) -> Vec<Scope<'a>> {
        self.rows
            .iter()
            .zip(&self.wanted)
            .filter(|(_, wanted)| **wanted != Wanted::Nothing)
            .map(|(row, _)| *row)
            .collect()
    }

    /// Whether a cell with this value shows exactly this text.
    pub fn is_shown(computed: Computed, text: &str) -> bool {
        matches!(computed, Ok(Value::Text(own)) if *own == *text)
    }

    /// The rows that want a text, with it.
    pub fn texts(&self) -> impl Iterator<Item = (Scope<'_>, &str)> {
        let each = self.rows.iter().zip(&self.wanted);
        each.filter_map(
            |(row, wanted)| if let Wanted::Text(text) = wanted { Some((*row, text.as_str())) } else { None },
        )
    }
}

impl Wanted {
    pub fn is_met(&self, computed: Computed) -> bool {
        let Ok(value) = computed else { return false };
        match (self, &value) {
            (Self::Text(text), _) => value.text().is_ok_and(|own| *own == **text),
            (Self::Number(number), Value::Number(own)) => (own - number).abs() <= 1e-12 * number.abs(),
            (Self::Spelled(text), Value::Text(own)) => **own == **text,
            (Self::Near(number, distance), Value::Number(own)) => (own - number).abs() <= *distance,
            (Self::Truth(truth), Value::Truth(own)) => own == truth,
            (Self::Nothing, _) => value == Value::Error || value.text().is_ok_and(|own| own.is_empty()),
            _ => false,
        }
    }
}

pub struct Writer<'a> {
    budget: &'a Budget,
    pub cells: &'a Cells,
    work: Cell<usize>,
    pub machine: RefCell<Machine>,
}

impl<'a> Writer<'a> {
    pub fn new(budget: &'a Budget, cells: &'a Cells) -> Self {
        Self { budget, cells, work: Cell::new(0), machine: RefCell::default() }
    }

    /// Counts work, and ends the writing if it has been cancelled or has done enough.
    pub fn spend(&self, work: usize) -> Result<()> {
        self.budget.check()?;
        self.work.set(self.work.get().saturating_add(work));
        if self.work.get() > WORK {
            Err(refusal("the rows are too long or too varied to search for one"))
        } else {
            Ok(())
        }
    }

    pub fn compute(&self, term: &Term, row: Scope) -> Result<Computed> {
        let (value, work) =
            if term.length() > LONGEST_TERM { (Err(Stop::Unsure), 0) } else { calc::compute(term, row, self.cells) };
        self.spend(work + term.length()).map(|()| value)
    }

    pub fn value(&self, expr: &Expr, row: Scope) -> Result<Option<String>> {
        let mut machine = self.machine.borrow_mut();
        let value = machine.value(expr, row);
        self.spend(machine.work() + 256).map(|()| value)
    }

    pub fn text_goal<'b>(&self, expr: &Expr, rows: &'b [Scope<'b>]) -> Result<Goal<'b>> {
        let wanted = rows.iter().map(|&row| Ok(self.value(expr, row)?.map_or(Wanted::Nothing, Wanted::Text)));
        Ok(Goal { rows, wanted: wanted.collect::<Result<_>>()? })
    }

    pub fn number_goal<'b>(&self, number: &Number, rows: &'b [Scope<'b>]) -> Result<Goal<'b>> {
        let mut wanted = Vec::new();
        for &row in rows {
            let mut machine = self.machine.borrow_mut();
            wanted.push(
                machine.decimal(number, row).and_then(|value| value.to_f64()).map_or(Wanted::Nothing, Wanted::Number),
            );
            self.spend(machine.work())?;
        }
        Ok(Goal { rows, wanted })
    }

    /// Whether a term gives what is wanted on the rows that want something, or else on those that want nothing.
    fn meets(&self, term: &Term, goal: &Goal, wants_nothing: bool) -> Result<bool> {
        for (&row, wanted) in goal.rows.iter().zip(&goal.wanted) {
            if (*wanted == Wanted::Nothing) == wants_nothing && !wanted.is_met(self.compute(term, row)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The shortest that meets the goal. One that also gives nothing where nothing is wanted may be a little longer.
    pub fn shortest(&self, mut terms: Vec<Term>, goal: &Goal) -> Result<Option<Term>> {
        /// As long as a short test.
        const ALLOWANCE: usize = 24;
        terms.sort_by_key(Term::length);
        terms.dedup();
        let mut first: Option<Term> = None;
        for term in terms {
            if first.as_ref().is_some_and(|first| term.length() > first.length() + ALLOWANCE) {
                break;
            }
            if self.meets(&term, goal, false)? {
                if self.meets(&term, goal, true)? {
                    return Ok(Some(term));
                }
                first.get_or_insert(term);
            }
        }
        Ok(first)
    }

    /// The refusal for a part that no formula was found for.
    pub fn lacking(&self, part: &Expr) -> Error {
        refusal(format!(
            "no function that Excel and LibreOffice share was found to give {} on these rows",
            describe::phrase(part, &self.cells.names)
        ))
    }
}
