//! Finds the context columns that could explain a person's examples, without computing any of them in full.
//!
//! 1. A [`catalog`] says what each column holds, and [`links`] which columns of two tables share values.
//! 2. From that come the [`selections`]: ways to reach rows from an own row.
//! 3. The [`probes`] summarise each selection in every way, on the rows that a few probed rows have [`reached`]. So do
//!    those across [`spans`] of the row, and those that need the [`annex`].
//! 4. The [`findings`] are the columns whose texts are [`evidence`] about the outputs, and the *figures*: every column of
//!    numbers, for the search for formulas to choose from.
//!
//! The costs here decide only what is left out, and what is tried first should the [`visits`] run out.

mod annex;
pub mod catalog;
pub mod evidence;
mod filters;
pub mod findings;
mod links;
pub mod lone_cells;
mod prober;
mod probes;
mod reached;
mod selections;
mod spans;
#[cfg(test)]
mod tests;
mod totals;
pub mod visits;

use once_cell::unsync::OnceCell;

use self::annex::Annex;
use self::catalog::Catalog;
use self::evidence::{Evidence, Targets};
use self::findings::{Figure, Findings, Probe};
use self::prober::{Prober, Round};
use self::reached::{Reached, Reacher};
use self::selections::Selection;
use self::visits::Visits;
use crate::bounds;
use crate::error::{ErrorKind, Result};

/// What discovery needs to know of a workbook, whichever rows it probes.
pub struct Discovery<'a> {
    pub catalog: &'a Catalog<'a>,
    selections: Vec<Selection>,
    annex: OnceCell<Option<Annex>>,
}

impl<'a> Discovery<'a> {
    pub fn new(catalog: &'a Catalog<'a>, visits: &Visits) -> Result<Self> {
        Ok(Self { catalog, selections: selections::all(catalog, visits)?, annex: OnceCell::new() })
    }

    /// Those that pass come the cheapest first.
    pub fn probe(&self, targets: &Targets, visits: &Visits) -> Result<Findings> {
        let mut findings = Findings::default();
        for figure in lone_cells::figures(self.catalog, targets.rows.len()) {
            findings.note(figure.numbers.clone(), figure.bits, |_| figure);
        }
        visits.within_a_share(bounds::PARTS_FOR_A_SELECTION, || {
            spans::probe(self.catalog, targets, visits, &mut findings)
        });
        probe_each(self.catalog, &self.selections, targets, visits, &mut findings)?;
        let is_plain = |probe: &Probe| probe.evidence == Evidence::Same && probe.cost <= bounds::PLAIN_SELECTION_COST;
        if !findings.passed.iter().any(is_plain) {
            possible(self.probe_the_annex(targets, visits, &mut findings))?;
        }
        findings.passed.sort_by_key(|probe| probe.cost);
        Ok(findings)
    }

    fn probe_the_annex(&self, targets: &Targets, visits: &Visits, findings: &mut Findings) -> Result<()> {
        let adds_something =
            |annex: &Annex| annex.book.own.width() > annex.width || annex.book.others.len() > annex.tables;
        let made =
            || Annex::new(self.catalog, &self.selections, visits).map(|annex| Some(annex).filter(adds_something));
        let Some(annex) = self.annex.get_or_try_init(made)? else { return Ok(()) };
        let catalog = self.catalog.with_helpers(&annex.book, annex.width)?;
        let mut selections = selections::all(&catalog, visits)?;
        selections.retain(|selection| annex.is_needed_by(selection));
        selections.iter_mut().for_each(|selection| selection.cost += bounds::ANNEX_COST);
        let mut further = Findings::default();
        probe_each(&catalog, &selections, targets, visits, &mut further)?;
        let restated = |probe: Probe| Probe { derived: annex.restated(probe.derived), ..probe };
        findings.passed.extend(further.passed.into_iter().map(restated));
        for Figure { derived, kind, numbers, bits, about } in further.figures {
            findings.note(numbers, bits, |numbers| Figure {
                derived: annex.restated(derived),
                kind,
                numbers,
                bits,
                about,
            });
        }
        Ok(())
    }
}

/// In rounds of rising cost, so that a bound leaves out only the least likely.
fn probe_each(
    catalog: &Catalog,
    selections: &[Selection],
    targets: &Targets,
    visits: &Visits,
    findings: &mut Findings,
) -> Result<()> {
    let reacher = Reacher::new(catalog, &targets.rows)?;
    let all: Vec<(&Selection, OnceCell<_>)> = selections.iter().map(|selection| (selection, OnceCell::new())).collect();
    for costs in bounds::ROUNDS_OF_COSTS {
        let round = Round { catalog, targets, visits, costs };
        for in_one_table in all.chunk_by(|a, b| a.0.table == b.0.table) {
            let is_other = in_one_table[0].0.table.is_some();
            let parts = if is_other { bounds::PARTS_FOR_OTHER_TABLES * catalog.book.others.len() } else { 1 };
            visits.within_a_share(parts, || {
                in_one_table
                    .iter()
                    .try_for_each(|(selection, reached)| probe_one(&round, &reacher, selection, reached, findings))
            })?;
        }
    }
    Ok(())
}

/// What it has `reached` is kept from round to round.
fn probe_one(
    round: &Round,
    reacher: &Reacher,
    selection: &Selection,
    reached: &OnceCell<Option<Reached>>,
    findings: &mut Findings,
) -> Result<()> {
    let Round { catalog, targets, visits, costs } = round;
    let needs_numbers = selection.table.is_none() && selection.reach.is_a_window();
    let has_no_use =
        (needs_numbers || targets.known() == 0) && !targets.have_a_use_for(prober::bits(selection.cost, None));
    if selection.cost > *costs.end() || has_no_use {
        return Ok(());
    }
    catalog.budget.check()?;
    let reach = || possible(reacher.reached(selection, visits)).map(Option::flatten);
    if let Some(reached) = reached.get_or_try_init(reach)? {
        let mut prober = Prober { round, selection, only: None, members: reached.rows(), findings };
        visits.within_a_share(bounds::PARTS_FOR_A_SELECTION, || probes::try_all(&mut prober));
    }
    Ok(())
}

/// `None` for a column that is too much work.
pub fn possible<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::LimitExceeded => Ok(None),
        other => other.map(Some),
    }
}
