//! The rows whose context has passed over a cell that is no amount, as a total does with "see note 12".
//!
//! Such a row is always doubted, unless a typed row has done the same and so shows that nothing is lost.

use super::job::Job;
use super::rule::{Input, Rule};
use crate::context::compute;
use crate::context::discover::possible;
use crate::error::Result;
use crate::lang::context::{Derived, Query, Summary};
use crate::lang::{Expr, Node, NumberFormat, Predicate};
use crate::table::texts::{Texts, is_blank};
use crate::text::keys::Keys;

/// For each query that meets some, how many of those cells each row reaches.
pub struct Misfits(Vec<Texts>);

fn reaches_some(counts: &Texts, row: usize) -> bool {
    !["", "0"].contains(&counts.get(row))
}

impl Misfits {
    pub fn of(job: &Job, rule: &Rule) -> Result<Self> {
        let mut all = Vec::new();
        for column in rule.inputs.iter().filter_map(Input::context) {
            let Derived::Rows(query @ Query { stacked: None, .. }) = &column.derived else { continue };
            let Some(is_misfit) = misfit_test(job, query) else { continue };
            let only = Some(query.only.clone().into_iter().fold(is_misfit, Predicate::and));
            let counted = Derived::Rows(Query { only, summary: Summary::Count, ..query.clone() });
            let counts = possible(compute::column(job.book, &counted, &job.budget.without_deadline()))?;
            all.extend(counts.filter(|counts| !job.examples.iter().any(|(row, _)| reaches_some(counts, *row))));
        }
        Ok(Self(all))
    }

    pub fn reach(&self, row: usize) -> bool {
        self.0.iter().any(|counts| reaches_some(counts, row))
    }
}

/// Whether a row of a query's table has such a cell among those that are summarised. `None` if no row has.
fn misfit_test(job: &Job, query: &Query) -> Option<Predicate> {
    let (table, mut keys) = (job.book.table(query.table), Keys::default());
    let numbers = query.summary.operands().1.into_iter().flatten();
    let mut tests = Vec::new();
    for column in numbers.flat_map(|number| Node::Number(number).columns(0)) {
        let (kind, cell) = (table.kind(column), Expr::Cell(column as u16));
        let is_plain = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        if table.columns[column].iter().any(|text| !is_plain(text) && !is_blank(text) && !kind.fits(text, &mut keys)) {
            let number = kind.number(cell.clone());
            let lacks_it =
                Predicate::Blank(Expr::Optional(Expr::Number(number, NumberFormat::default()).into()).into());
            tests.push(Predicate::Blank(cell.into()).negated().and(lacks_it));
        }
    }
    tests.into_iter().reduce(Predicate::or)
}
