//! Rules that read a context column: one small search for each column that bears on the examples.

use super::job::{Example, Job};
use super::projection::{Depth, Projection};
use super::proposal::Proposal;
use super::rule::{Input, Rule, united};
use crate::bounds;
use crate::context::discover::evidence::Evidence;
use crate::context::discover::{Found, discover};
use crate::error::Result;
use crate::features::ranking::Source;
use crate::lang::Expr;

/// Columns are looked for with a few of the `passed` rows as further examples, and then without. `earlier` are the rules
/// from before, whose columns need not be computed again.
pub fn proposals(job: &Job, earlier: &[Proposal], passed: &[Example]) -> Result<Vec<Proposal>> {
    let inputs = earlier.iter().flat_map(|proposal| &proposal.rule.inputs);
    let mut known: Vec<_> = inputs.filter_map(Input::context).cloned().collect();
    let further = passed.iter().rev().step_by(passed.len().div_ceil(bounds::PASSED_PROBES).max(1));
    let with_passed: Vec<Example> = job.examples.iter().chain(further).copied().collect();
    let mut proposals: Vec<Proposal> = Vec::new();
    let mut left = bounds::CONTEXT_COLUMNS;
    let is_worth_two = !passed.is_empty()
        && job.examples.len() < bounds::PROBED_ROWS
        && job.table().rows() <= bounds::ALWAYS_DISCOVERED_ROWS;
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
        for found in found.into_iter().take(most.min(left)) {
            let rules = rules_with(job, &found, examples)?;
            proposals.extend(rules.into_iter().map(|proposal| Proposal { found: Some(found.clone()), ..proposal }));
            known.push(found.column);
            left -= 1;
        }
    }
    Ok(proposals)
}

fn rules_with(job: &Job, found: &Found, examples: &[Example]) -> Result<Vec<Proposal>> {
    let context = Input::Context(found.column.clone());
    let copy = Rule { expr: Expr::Cell(0), inputs: vec![context.clone()] };
    if job.misses(&copy, examples).is_empty() {
        return Ok(vec![Proposal::assembled(job, copy, Source::Context, 0)]);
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
            partners
        }
    };
    // The context column comes first, since the search favours earlier columns.
    let inputs = [vec![context.clone()], united(&partners)].concat();
    let mut rules =
        Projection::small(job, inputs)?.search(job, examples, Depth::Shallow, Source::Context, bounds::RANKED)?;
    rules.retain(|proposal| proposal.rule.inputs.contains(&context));
    rules.truncate(bounds::RULES_OF_A_CONTEXT);
    Ok(rules)
}
