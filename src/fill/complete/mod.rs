//! The likeliest whole output for a half-typed cell.
//!
//! What rests on more evidence is tried first: a rule that was learned, then a search on all the examples with the prefix
//! as a constraint, then such a search on the one example that is most like the row, and last the row's own [`cells`].

mod cells;

use super::job::{Example, Job};
use super::learned::Learned;
use super::projection::{Depth, Projection};
use super::rule::{self, Input, Rule, united};
use crate::bounds;
use crate::error::Result;
use crate::search::constraint::Wanted;
use crate::search::inputs::signature;
use crate::text::keys::Keys;

pub fn complete(job: &Job, learned: &Learned, row: usize, prefix: &str) -> Result<Option<String>> {
    let is_allowed =
        |output: &String| output.starts_with(prefix) && !output.is_empty() && !job.edits.is_rejected(row, output);
    let offered: Vec<String> =
        learned.rules.iter().filter_map(|weighed| weighed.proposal.rule.output(job.table(), row)).collect();
    let typed = job.edits.typed(row).map(str::to_owned);
    if let Some(output) = typed.iter().chain(&offered).find(|output| is_allowed(output)) {
        return Ok(Some(output.clone()));
    }
    if prefix.is_empty() {
        return Ok(None);
    }
    let shown_by_prefix = job.columns_shown_by(&[(row, prefix)], bounds::CONTEXT_PARTNERS);
    let mut inputs =
        united(learned.rules.iter().take(1).flat_map(|weighed| &weighed.proposal.rule.inputs).chain(&shown_by_prefix));
    inputs.truncate(bounds::NARROW_COLUMNS);
    let examples: Vec<Example> =
        job.examples.iter().copied().filter(|(at, output)| *at != row && !output.is_empty()).collect();
    if !inputs.is_empty() && !examples.is_empty() {
        let projection = Projection::new(job, inputs, bounds::OTHER_ROWS)?;
        let nearest = nearest(job, &projection.inputs, &examples, row, prefix);
        let all = (2..=bounds::COMPLETING_EXAMPLES).contains(&examples.len()).then_some(&examples[..]);
        for examples in all.into_iter().chain(nearest.chunks(1)) {
            let found = projection.searches(job, examples, &[(row, Wanted::Prefix(prefix))], Depth::Shallow)?;
            let mut outputs = found
                .iter()
                .flatten()
                .filter_map(|found| Rule::new(&found.expr, &projection.inputs).output(job.table(), row));
            if let Some(output) = outputs.find(|output| is_allowed(output) && output.len() > prefix.len()) {
                return Ok(Some(output));
            }
        }
    }
    job.budget.without_deadline().check()?;
    Ok(cells::completions(job, row, prefix, &offered).into_iter().find(is_allowed))
}

/// The examples whose outputs begin most like the prefix, and among those whose rows are most like this one.
fn nearest<'a>(job: &Job, inputs: &[Input], examples: &[Example<'a>], row: usize, prefix: &str) -> Vec<Example<'a>> {
    let mut keys = Keys::default();
    let mut look = |row: usize| signature(&rule::cells(inputs, job.table(), row), &mut keys);
    let own = look(row);
    let mut examples: Vec<Example> = examples.iter().rev().take(bounds::WORKING_EXAMPLES).copied().collect();
    examples.sort_by_cached_key(|&(other, output)| (!output.starts_with(prefix), own.distance(look(other))));
    examples.truncate(bounds::NEAREST_EXAMPLES);
    examples
}
