//! Rules that read a context column: one small search for each column that bears on the examples.

use super::columns::Columns;
use super::job::{Example, Job};
use super::projection::{Depth, Projection};
use super::proposal::{Found, Proposal};
use super::rule::{Input, Rule, united};
use crate::bounds;
use crate::context::discover::evidence::Evidence;
use crate::context::discover::findings::Probe;
use crate::error::Result;
use crate::features::ranking::Source;
use crate::lang::Expr;
use crate::lang::context::{Derived, Query, Reach, Summary};

/// The first few of those that `passed` the probes, computed in full. No two have the same values, nor one an own column's.
fn computed(job: &Job, passed: Vec<Probe>, columns: &Columns, most: usize) -> Result<Vec<Found>> {
    let (mut found, among) = (Vec::<Found>::new(), passed.len());
    for (rank, Probe { derived, evidence, cost }) in passed.into_iter().enumerate().take(bounds::COMPUTED_COLUMNS) {
        let Some(column) = (if found.len() < most { columns.get(derived)? } else { None }) else { continue };
        let is_own = job.readable.iter().any(|&own| *job.table().columns[own] == column.texts);
        if !is_own && found.iter().all(|earlier| earlier.column.texts != column.texts) {
            found.push(Found { column, evidence, cost, rank, among });
        }
    }
    Ok(found)
}

/// A column that is the outputs as they stand needs no search. Of the others, only the first so many get one.
pub fn proposals(job: &Job, passed: Vec<Probe>, columns: &Columns, mut searches: usize) -> Result<Vec<Proposal>> {
    let (found, mut proposals) = (computed(job, passed, columns, bounds::CONTEXT_COLUMNS)?, Vec::new());
    for one in &found {
        if let Some(copy) = copy_of(job, one, &job.examples) {
            proposals.push(copy);
        } else if searches > 0 && adds_something(job, one, &job.examples) {
            searches -= 1;
            proposals.extend(rules_with(job, one, &found, &job.examples)?);
        }
    }
    Ok(proposals)
}

/// The simplest rule with context for just some examples, which the shown rule misses.
pub fn for_a_case(
    job: &Job,
    mut passed: Vec<Probe>,
    columns: &Columns,
    missed: &[Example],
) -> Result<Option<Proposal>> {
    passed.retain(|probe| probe.evidence == Evidence::Same);
    let Some(first) = computed(job, passed, columns, 1)?.pop() else { return Ok(None) };
    match copy_of(job, &first, missed) {
        None if adds_something(job, &first, missed) => Ok(rules_with(job, &first, &[], missed)?.into_iter().next()),
        copy => Ok(copy),
    }
}

/// For the first of these columns that reads the own table: how many rows of its group are above a row, and below it.
pub fn places_in_group(inputs: &[Input], columns: &Columns) -> Result<Vec<Input>> {
    let is_own_query = |input: &Input| match &input.context()?.derived {
        Derived::Rows(query) if query.table.is_none() => Some(query.keys.clone()),
        _ => None,
    };
    let Some(keys) = inputs.iter().find_map(is_own_query) else { return Ok(Vec::new()) };
    let mut places = Vec::new();
    for reach in [Reach::Above, Reach::Below] {
        let derived = Derived::Rows(Query::new(None, keys.clone(), reach, Summary::Count));
        places.extend(columns.get(derived)?.map(Input::Context));
    }
    Ok(places)
}

fn copy_of(job: &Job, found: &Found, examples: &[Example]) -> Option<Proposal> {
    let copy = Rule { expr: Expr::Cell(0), inputs: vec![Input::Context(found.column.clone())] };
    let fits = job.misses(&copy, examples).is_empty();
    fits.then(|| Proposal { found: Some(found.clone()), ..Proposal::assembled(copy, Source::Context, 0) })
}

/// Where an own column says the same on the examples, the main search finds the same rules without context.
fn adds_something(job: &Job, found: &Found, examples: &[Example]) -> bool {
    let is_alike = |&column: &usize| {
        examples.iter().all(|&(row, _)| job.table().columns[column].get(row) == found.column.texts.get(row))
    };
    !job.readable.iter().any(is_alike)
}

/// `all` are the columns that were found with it.
fn rules_with(job: &Job, found: &Found, all: &[Found], examples: &[Example]) -> Result<Vec<Proposal>> {
    let with_found = |proposal: Proposal| Proposal { found: Some(found.clone()), ..proposal };
    let context = Input::Context(found.column.clone());
    let partners = match found.evidence {
        Evidence::Same => Vec::new(),
        Evidence::Within | Evidence::Mostly => {
            let mut partners = job.columns_shown_by(examples, bounds::CONTEXT_PARTNERS);
            if found.evidence == Evidence::Mostly {
                let keys = found.column.derived.own_columns(job.table().width());
                partners.extend(keys.into_iter().take(bounds::CONTEXT_PARTNERS).map(Input::Own));
            }
            // One output may show several, as a greatest value with its column's name does.
            let is_also_shown =
                |other: &&Found| other.evidence == Evidence::Within && found.evidence == Evidence::Within;
            let others = all.iter().filter(is_also_shown).map(|other| Input::Context(other.column.clone()));
            partners.extend(others.filter(|other| *other != context).take(1));
            partners
        }
    };
    // The context column comes first, since the search favours earlier columns.
    let inputs = [vec![context.clone()], united(&partners)].concat();
    let mut rules =
        Projection::small(job, inputs)?.search(job, examples, Depth::Shallow, Source::Context, bounds::RANKED)?;
    rules.retain(|proposal| proposal.rule.inputs.contains(&context));
    Ok(rules.into_iter().take(bounds::RULES_OF_A_CONTEXT).map(with_found).collect())
}
