//! The context columns that one learning computes in full. Each is computed once, and a long table affords only a few.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::job::Job;
use super::proposal::Proposal;
use super::rule::{Input, Rule};
use crate::bounds;
use crate::context::compute::{self, Computed};
use crate::context::discover::possible;
use crate::error::Result;
use crate::lang::Expr;
use crate::lang::context::Derived;

pub struct Columns<'a> {
    job: &'a Job<'a>,
    known: RefCell<Vec<Arc<Computed>>>,
    /// The rows that have been computed.
    rows: Cell<usize>,
}

impl<'a> Columns<'a> {
    /// It begins with those of the `earlier` rules.
    pub fn new(job: &'a Job<'a>, earlier: &[Proposal]) -> Self {
        let known =
            earlier.iter().flat_map(|proposal| &proposal.rule.inputs).filter_map(Input::context).cloned().collect();
        Self { job, known: RefCell::new(known), rows: Cell::new(0) }
    }

    pub fn has_refused(&self) -> bool {
        self.rows.get() >= bounds::COMPUTED_ROWS
    }

    /// `None` if it is too much work.
    pub fn get(&self, derived: Derived) -> Result<Option<Arc<Computed>>> {
        if let Some(known) = self.known.borrow().iter().find(|known| known.derived == derived) {
            return Ok(Some(known.clone()));
        } else if self.rows.get() >= bounds::COMPUTED_ROWS {
            return Ok(None);
        }
        let book = self.job.book;
        let rows = book.own.rows() + derived.queries().map(|query| book.table(query.table).rows()).sum::<usize>();
        self.rows.set(self.rows.get() + rows);
        let Some(texts) = possible(compute::column(book, &derived, &self.job.budget))? else { return Ok(None) };
        let column = Arc::new(Computed { derived, texts });
        self.known.borrow_mut().push(column.clone());
        Ok(Some(column))
    }

    /// Of an expression that reads these columns after the own ones.
    pub fn rule(&self, expr: &Expr, context: Vec<Derived>) -> Result<Option<Rule>> {
        let mut inputs: Vec<Input> = (0..self.job.table().width()).map(Input::Own).collect();
        for derived in context {
            let Some(column) = self.get(derived)? else { return Ok(None) };
            inputs.push(Input::Context(column));
        }
        Ok(Some(Rule::new(expr, &inputs)))
    }
}
