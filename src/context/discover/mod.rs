//! Finds the few context columns that could explain a person's examples.
//!
//! 1. A [`catalog`] says what each column holds, and which columns of two tables share values.
//! 2. From that come the [`selections`]: ways to reach rows from an own row.
//! 3. The [`probes`] summarise each selection in every way, on the example rows alone.
//!    So do those across [`spans`] of the row.
//! 4. Unless a plain one gives the outputs, so do those that need the [`annex`], and the [`combinations`] of several.
//! 5. Where the values are [`evidence`] about the outputs, the column is kept. The simplest few are computed in full.
//!
//! The costs here decide only what is left out. The selector chooses among what is kept, and is told the costs.

mod annex;
mod catalog;
mod combinations;
pub mod evidence;
mod filters;
mod probes;
mod selections;
mod spans;

use std::sync::Arc;

use self::annex::Annex;
use self::catalog::Catalog;
use self::evidence::{Evidence, Targets};
use self::probes::{Findings, Probe};
use self::selections::Selection;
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
    let catalog = Catalog::new(book, readable, 0..0, budget)?;
    let targets = Targets::new(&catalog, examples);
    let selections = selections::all(&catalog)?;
    let mut findings = Findings { passed: spans::probes(&catalog, &targets), terms: Vec::new() };
    probe_each(&catalog, &selections, &targets, &mut findings)?;
    let Findings { mut passed, terms } = findings;
    let is_plain = |probe: &Probe| probe.evidence == Evidence::Same && probe.cost <= bounds::PLAIN_SELECTION_COST;
    if !book.is_long() && !passed.iter().any(is_plain) {
        passed.extend(possible(by_way_of_the_annex(&catalog, readable, &selections, &targets))?.into_iter().flatten());
        passed.extend(combinations::probes(terms, &targets, book.own.width()));
    }
    passed.sort_by_key(|probe| probe.cost);

    let mut found: Vec<Found> = Vec::new();
    let (among, mut visits) = (passed.len(), 0);
    for (rank, probe) in passed.into_iter().enumerate().take(bounds::COMPUTED_COLUMNS) {
        visits += book.own.rows() + probe.derived.queries().map(|query| book.table(query.table).rows()).sum::<usize>();
        let has_enough =
            found.len() == bounds::CONTEXT_COLUMNS || found.iter().any(|one| is_enough(book, one.evidence));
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

/// In a long table each selection and each column is costly, so one that simply gives the outputs is enough.
fn is_enough(book: &Workbook, evidence: Evidence) -> bool {
    evidence == Evidence::Same && book.is_long()
}

fn probe_each(catalog: &Catalog, selections: &[Selection], targets: &Targets, findings: &mut Findings) -> Result<()> {
    let (book, mut visits) = (catalog.book, 0);
    for selection in selections {
        visits += book.own.rows() + book.table(selection.table).rows();
        if visits > bounds::DISCOVERY_VISITS || findings.passed.iter().any(|probe| is_enough(book, probe.evidence)) {
            break;
        }
        catalog.budget.check()?;
        possible(probes::of_selection(catalog, selection, targets, findings))?;
    }
    Ok(())
}

fn by_way_of_the_annex(
    plain: &Catalog,
    readable: &[usize],
    direct: &[Selection],
    targets: &Targets,
) -> Result<Vec<Probe>> {
    let annex = Annex::new(plain, direct)?;
    let helpers = annex.width..annex.book.own.width();
    if helpers.is_empty() && annex.book.others.len() == annex.tables {
        return Ok(Vec::new());
    }
    let catalog = Catalog::new(&annex.book, readable, helpers, plain.budget)?;
    let mut selections = selections::all(&catalog)?;
    selections.retain(|selection| annex.is_needed_by(selection));
    let mut findings = Findings::default();
    probe_each(&catalog, &selections, targets, &mut findings)?;
    let restated =
        |probe: Probe| Probe { derived: annex.restated(probe.derived), cost: probe.cost + bounds::ANNEX_COST, ..probe };
    Ok(findings.passed.into_iter().map(restated).collect())
}

/// `None` for a column that is too much work.
pub fn possible<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::LimitExceeded => Ok(None),
        other => other.map(Some),
    }
}
