//! Finds the few context columns that could explain a person's examples.
//!
//! 1. A [`catalog`] says what each column holds, and which columns of two tables share values.
//! 2. From that come the [`selections`]: ways to reach rows from an own row.
//! 3. The [`probes`] summarise each selection in every way, on the example rows alone.
//! 4. Where the values are [`evidence`] about the outputs, the column is kept. The simplest few are computed in full.
//!
//! The costs here decide only what is left out. The selector chooses among what is kept, and is told the costs.

mod catalog;
pub mod evidence;
mod probes;
mod selections;

use std::sync::Arc;

use self::catalog::Catalog;
use self::evidence::{Evidence, Targets};
use super::compute;
use crate::bounds;
use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::lang::context::Derived;
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;

/// A context column with its values.
pub struct Computed {
    pub derived: Derived,
    pub texts: Texts,
}

/// One that bears on the examples.
#[derive(Clone)]
pub struct Found {
    pub column: Arc<Computed>,
    pub evidence: Evidence,
    /// How many choices it makes, and how unusual they are.
    pub cost: u32,
    /// How many cheaper ones passed the probes, and how many did in all.
    pub rank: usize,
    pub among: usize,
}

/// The simplest first, no two with the same values. `known` are columns that need not be computed again.
pub fn discover(
    book: &Workbook,
    readable: &[usize],
    examples: &[(usize, &str)],
    known: &[Arc<Computed>],
    budget: &Budget,
) -> Result<Vec<Found>> {
    let catalog = Catalog::new(book, readable, budget)?;
    let targets = Targets::new(&catalog, examples);
    let mut passed = probes::across(&catalog, &targets);
    // In a long table each selection and each column is costly, so one that simply gives the outputs is enough.
    let is_enough = |evidence| book.own.rows() > bounds::ALWAYS_DISCOVERED_ROWS && evidence == Evidence::Same;
    let mut visits = 0;
    for selection in selections::all(&catalog)? {
        visits += book.own.rows() + book.table(selection.table).rows();
        if visits > bounds::DISCOVERY_VISITS || passed.iter().any(|probe| is_enough(probe.evidence)) {
            break;
        }
        budget.check()?;
        passed.extend(possible(probes::of_selection(&catalog, &selection, &targets))?.into_iter().flatten());
    }
    passed.sort_by_key(|probe| probe.cost);

    let mut found: Vec<Found> = Vec::new();
    let (among, mut visits) = (passed.len(), 0);
    for (rank, probe) in passed.into_iter().enumerate().take(bounds::COMPUTED_COLUMNS) {
        visits += book.own.rows() + book.table(probe.derived.table()).rows();
        let has_enough = found.len() == bounds::CONTEXT_COLUMNS || found.iter().any(|one| is_enough(one.evidence));
        if has_enough || rank > 0 && visits > bounds::COMPUTED_VISITS {
            break;
        }
        let column = match known.iter().find(|known| known.derived == probe.derived) {
            Some(known) => known.clone(),
            None => match possible(compute::column(book, &probe.derived, budget))? {
                Some(texts) => Arc::new(Computed { derived: probe.derived, texts }),
                None => continue,
            },
        };
        let is_own = readable.iter().any(|&own| *book.own.columns[own] == column.texts);
        if !is_own && found.iter().all(|earlier| earlier.column.texts != column.texts) {
            found.push(Found { column, evidence: probe.evidence, cost: probe.cost, rank, among });
        }
    }
    Ok(found)
}

/// `None` for a column that is too much work.
fn possible<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::LimitExceeded => Ok(None),
        other => other.map(Some),
    }
}
