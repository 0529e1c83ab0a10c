//! One learning.

use super::job::Job;
use super::learned::{Course, Learned, Progress};
use super::proposal::Proposal;
use super::rule::{Rule, seen};
use super::select::select;
use super::sources::{self, Kept};
use super::{question, revise};
use crate::bounds;
use crate::error::Result;
use crate::model::case::Case;

/// With so few digits, a confidence is read back from a saved state exactly.
const CONFIDENCE_STEPS: f64 = 1e9;

/// `before` was learned from some of the job's edits. Beside the result comes what the judge was shown, if there was a rule.
pub fn learn(job: &Job, before: &Learned, kept: &mut Kept) -> Result<(Learned, Option<Case>)> {
    let mut learned = Learned { edits: job.edits.clone(), course: course(job, before), ..Learned::default() };

    // The earlier rules compete with new ones, unless the shown one foresaw all that has been typed since.
    let mut proposals = revise::kept(job, before);
    (learned.left_out, learned.vain_searches) = (before.left_out, before.vain_searches);
    if !job.examples.is_empty() && !is_foreseen(job, before, &learned.course, &proposals) {
        let found = sources::gather(job, before, &learned.course, &proposals, kept)?;
        proposals.splice(0..0, found.proposals);
        learned.left_out = found.left_out;
        learned.vain_searches =
            if found.was_in_vain && job.budget.is_within_deadline() { before.vain_searches + 1 } else { 0 };
    }
    learned.progress = if job.budget.is_within_deadline() { Progress::Complete } else { Progress::OutOfTime };

    // The judge orders them, and "no rule" may win.
    let case;
    (learned.rules, case) = select(job, before, &learned.course, proposals)?;
    let is_a_guess = job.examples.len() < bounds::EXAMPLES_BEYOND_GUESSING;
    let most_junk = if is_a_guess { bounds::UNBELIEVABLE } else { bounds::JUNK };
    if let Some(first) = learned.rules.first().filter(|first| !first.verdict.loses_to_no_rule(most_junk)) {
        learned.has_rule = true;
        learned.guarded = job.guarded(&first.proposal.rule);
        let chance = if job.defied(&first.proposal.rule).is_some() { 0.0 } else { first.verdict.right };
        learned.confidence = (chance * CONFIDENCE_STEPS).ceil() / CONFIDENCE_STEPS;
    }

    learned.questions = question::rows(job, &learned)?;
    Ok((learned, case))
}

fn is_foreseen(job: &Job, before: &Learned, course: &Course, earlier: &[Proposal]) -> bool {
    before.has_rule
        && (!before.is_a_rehearsal || before.confidence >= bounds::LIKELY)
        && before.progress == Progress::Complete
        && course.corrections == before.course.corrections
        && earlier.iter().any(|proposal| proposal.has_led && job.defied(&proposal.rule).is_none())
}

fn course(job: &Job, before: &Learned) -> Course {
    let outputs = |rule: Option<&Rule>, rows: Vec<usize>| match rule {
        Some(rule) => rule.outputs(job.table(), rows),
        None => vec![None; rows.len()],
    };
    let leader = before.shown_rule().or(before.leader().map(|leader| &leader.proposal.rule));
    let mut course = before.course.clone();
    let new = &job.examples[before.edits.typed.len()..];
    let mut first_unasked = None;
    for (&(row, typed), foreseen) in new.iter().zip(outputs(leader, new.iter().map(|(row, _)| *row).collect())) {
        course.passed.remove(&row);
        if leader.is_some() && seen(&foreseen) == typed {
            course.streak += 1;
            continue;
        }
        course.corrections += 1;
        course.streak = 0;
        if before.questions.first() != Some(&row) {
            first_unasked = Some(first_unasked.map_or(row, |first: usize| first.min(row)));
        }
    }
    if let Some(corrected) = first_unasked.filter(|_| !before.is_a_rehearsal) {
        let above: Vec<usize> = job.surveyed_rows().take_while(|&row| row < corrected).collect();
        let shown = outputs(before.shown_rule(), above.clone());
        course.passed.extend(above.into_iter().zip(shown.into_iter().map(Option::unwrap_or_default)));
    }
    course.passed.retain(|&row, output| !job.edits.is_rejected(row, output));
    course
}
