//! Rules that read a context column: one small search for each column that bears on the examples.

use std::sync::Arc;

use super::job::{Example, Job};
use super::projection::{Depth, Projection};
use super::proposal::Proposal;
use super::rule::{Input, Rule, united};
use crate::bounds;
use crate::context::compute;
use crate::context::discover::evidence::Evidence;
use crate::context::discover::{Computed, Found, discover};
use crate::error::Result;
use crate::features::ranking::Source;
use crate::lang::Expr;
use crate::lang::context::{Derived, Query, Reach, Summary};

/// Columns are looked for with a few of the `passed` rows as further examples, and then without. `earlier` are the rules
/// from before, whose columns need not be computed again.
pub fn proposals(job: &Job, earlier: &[Proposal], passed: &[Example]) -> Result<Vec<Proposal>> {
    let inputs = earlier.iter().flat_map(|proposal| &proposal.rule.inputs);
    let mut known: Vec<_> = inputs.filter_map(Input::context).cloned().collect();
    let further = passed.iter().rev().step_by(passed.len().div_ceil(bounds::PASSED_PROBES).max(1));
    let with_passed: Vec<Example> = job.examples.iter().chain(further).copied().collect();
    let mut proposals: Vec<Proposal> = Vec::new();
    let mut left = bounds::CONTEXT_COLUMNS;
    let is_worth_two = !passed.is_empty() && job.examples.len() < bounds::PROBED_ROWS && !job.book.is_long();
    for (examples, most) in
        [(&with_passed, left / 2), (&job.examples, left)].into_iter().skip(usize::from(!is_worth_two))
    {
        let mut found = discover(job.book, &job.readable, examples, &known, &job.budget)?;
        found.retain(|found| {
            proposals
                .iter()
                .filter_map(|proposal| proposal.found.as_ref())
                .all(|other| other.column.texts != found.column.texts)
        });
        for one in found.iter().take(most.min(left)) {
            proposals.extend(rules_with(job, one, &found, examples)?);
            known.push(one.column.clone());
            left -= 1;
        }
    }
    Ok(proposals)
}

/// The simplest rule with context for just some examples, which the shown rule misses.
pub fn for_a_case(job: &Job, missed: &[Example]) -> Result<Option<Proposal>> {
    let found = discover(job.book, &job.readable, missed, &[], &job.budget)?;
    let gives_outputs = |found: &&Found| matches!(found.evidence, Evidence::Same | Evidence::Computed(_));
    match found.iter().find(gives_outputs) {
        Some(first) => Ok(rules_with(job, first, &[], missed)?.into_iter().next()),
        None => Ok(None),
    }
}

/// For the first of these columns that reads the own table: how many rows of its group are above a row, and below it.
pub fn places_in_group(job: &Job, inputs: &[Input]) -> Result<Vec<Input>> {
    let is_own_query = |input: &Input| match &input.context()?.derived {
        Derived::Rows(query) if query.table.is_none() => Some(query.keys.clone()),
        _ => None,
    };
    let Some(keys) = inputs.iter().find_map(is_own_query) else { return Ok(Vec::new()) };
    let mut places = Vec::new();
    for reach in [Reach::Above, Reach::Below] {
        let derived = Derived::Rows(Query::new(None, keys.clone(), reach, Summary::Count));
        let texts = compute::column(job.book, &derived, &job.budget)?;
        places.push(Input::Context(Arc::new(Computed { derived, texts })));
    }
    Ok(places)
}

/// `all` are the columns that were found with it.
fn rules_with(job: &Job, found: &Found, all: &[Found], examples: &[Example]) -> Result<Vec<Proposal>> {
    let with_found = |proposal: Proposal| Proposal { found: Some(found.clone()), ..proposal };
    let context = Input::Context(found.column.clone());
    let copy = Rule { expr: Expr::Cell(0), inputs: vec![context.clone()] };
    if job.misses(&copy, examples).is_empty() {
        return Ok(vec![with_found(Proposal::assembled(job, copy, Source::Context, 0))]);
    }
    // Where an own column says the same on the examples, the main search finds the same rules without context.
    let is_alike = |&column: &usize| {
        examples.iter().all(|&(row, _)| job.table().columns[column].get(row) == found.column.texts.get(row))
    };
    if job.readable.iter().any(is_alike) {
        return Ok(Vec::new());
    }
    let partners = match found.evidence {
        Evidence::Same | Evidence::Shifted => Vec::new(),
        Evidence::Computed(column) | Evidence::Tested(Some(column)) => vec![Input::Own(column)],
        Evidence::Within | Evidence::Mostly | Evidence::Tested(None) => {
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
