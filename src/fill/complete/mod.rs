//! The likeliest whole output for a half-typed cell.
//!
//! What rests on more evidence is tried first: a rule that was learned, then a search on all the examples with the prefix
//! as a constraint, then such a search on the one example that is most like the row, and last the row's own [`cells`].
//! A value that ends as no output would, or that the person seems to be correcting, is given only if there is no other.

mod cells;

use super::doubting::Inspection;
use super::job::{Example, Job};
use super::learned::Learned;
use super::projection::{Depth, Projection};
use super::rule::{self, Input, Rule, united};
use crate::bounds;
use crate::error::Result;
use crate::rank::doubts::Quota;
use crate::search::constraint::Wanted;
use crate::search::inputs::signature;
use crate::text::keys::Keys;

pub fn complete(job: &Job, learned: &Learned, row: usize, prefix: &str) -> Result<Option<String>> {
    if let Some(typed) = job.edits.typed(row).filter(|typed| !typed.is_empty() && typed.starts_with(prefix)) {
        return Ok(Some(typed.to_owned()));
    }
    let offered: Vec<String> =
        learned.rules.iter().filter_map(|weighed| weighed.proposal.rule.output(job.table(), row)).collect();
    let corrected = being_corrected(job, learned, row, prefix)?;
    let mut choice = Choice { job, row, prefix, corrected: corrected.as_deref(), last_resort: None };
    if let Some(output) = choice.among(offered.iter().cloned()) {
        return Ok(Some(output));
    }
    if prefix.is_empty() {
        return Ok(choice.last_resort);
    }
    if let Some(output) = searched(learned, &mut choice)? {
        return Ok(Some(output));
    }
    job.budget.without_deadline().check()?;
    Ok(choice.among(cells::completions(job, row, prefix, &offered)).or(choice.last_resort))
}

/// The value that a row shows, if the person is probably typing over it: they passed other rows to reach a doubtful one
/// that was not asked about.
fn being_corrected(job: &Job, learned: &Learned, row: usize, prefix: &str) -> Result<Option<String>> {
    let shown = learned.shown_rule().and_then(|rule| rule.output(job.table(), row));
    let is_next = row == 0 || job.edits.typed(row - 1).is_some() || learned.questions.first() == Some(&row);
    if is_next || prefix.is_empty() || !shown.as_ref().is_some_and(|shown| shown.starts_with(prefix)) {
        return Ok(None);
    }
    let quota = Quota { most: 1, floor: bounds::DOUBT_OF_A_RETYPED_ROW };
    let is_doubted = !Inspection::new(job, learned)?.most_doubtful([row].into_iter(), quota)?.is_empty();
    Ok(shown.filter(|_| is_doubted))
}

struct Choice<'a> {
    job: &'a Job<'a>,
    row: usize,
    prefix: &'a str,
    corrected: Option<&'a str>,
    /// The first value that was allowed but unlikely.
    last_resort: Option<String>,
}

impl Choice<'_> {
    /// The first that is likely.
    fn among(&mut self, outputs: impl IntoIterator<Item = String>) -> Option<String> {
        for output in outputs {
            if output.is_empty() || !output.starts_with(self.prefix) || self.job.edits.is_rejected(self.row, &output) {
                continue;
            }
            if self.corrected != Some(&output) && self.is_tidy(&output) {
                return Some(output);
            }
            self.last_resort.get_or_insert(output);
        }
        None
    }

    /// Whether it is free of the loose ends that a wrong rule leaves, but for those that typed outputs have too.
    fn is_tidy(&self, output: &str) -> bool {
        let loose_ends: [fn(&str) -> bool; 3] = [
            |text| text.ends_with(|c: char| c.is_whitespace() || ",;:-_/(".contains(c)),
            |text| text.contains("  "),
            |text| text.matches('(').count() != text.matches(')').count(),
        ];
        let typed = || self.job.examples.iter().take(bounds::WORKING_EXAMPLES).map(|(_, typed)| *typed);
        loose_ends.iter().all(|has| !has(output) || typed().any(has))
    }
}

/// From searches on the columns that the shown rule reads, and those that the prefix shows.
fn searched(learned: &Learned, choice: &mut Choice) -> Result<Option<String>> {
    let Choice { job, row, prefix, corrected, .. } = *choice;
    let shown_by_prefix = job.columns_shown_by(&[(row, prefix)], bounds::CONTEXT_PARTNERS);
    let mut inputs =
        united(learned.rules.iter().take(1).flat_map(|weighed| &weighed.proposal.rule.inputs).chain(&shown_by_prefix));
    inputs.truncate(bounds::NARROW_COLUMNS);
    let examples: Vec<Example> =
        job.examples.iter().copied().filter(|(at, output)| *at != row && !output.is_empty()).collect();
    if inputs.is_empty() || examples.is_empty() {
        return Ok(None);
    }
    let projection = Projection::new(job, inputs, bounds::OTHER_ROWS)?;
    let nearest = nearest(job, &projection.inputs, &examples, row, prefix);
    let all = (2..=bounds::COMPLETING_EXAMPLES).contains(&examples.len()).then_some(&examples[..]);
    let mut wanted = vec![(row, Wanted::Prefix(prefix))];
    wanted.extend(corrected.map(|value| (row, Wanted::Not(value))));
    for examples in all.into_iter().chain(nearest.chunks(1)) {
        let found = projection.searches(job, examples, &wanted, Depth::Shallow)?;
        let outputs = found
            .iter()
            .flatten()
            .filter_map(|found| Rule::new(&found.expr, &projection.inputs).output(job.table(), row));
        if let Some(output) = choice.among(outputs.filter(|output| output.len() > prefix.len())) {
            return Ok(Some(output));
        }
    }
    Ok(None)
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
