//! The rows whose answers would settle most.
//!
//! The question is the row that is most likely to be wrong, and that tries at once the most ways in which rows visibly differ:
//! each arm and each limit of the rule, blank against filled, zero, negative, the extremes, and each label.
//!
//! Sure means tried. The questions end once the rule is sure and has foreseen an output, each of those ways has been typed or
//! is not doubted, a few answers have gone to its other doubts, and no row is unexpectedly without an output or has text unread.
//! A rule that is only likely must also have foreseen several, and leave no row that is worth a question.

use rustc_hash::FxHashMap;

use super::doubting::Inspection;
use super::job::Job;
use super::learned::Learned;
use super::rule::{Input, Rule, cells};
use crate::bounds;
use crate::error::Result;
use crate::rank::doubts::{Doubted, Quota};
use crate::search::inputs::signature;
use crate::table::texts::is_blank;
use crate::text::keys::Keys;

/// The most useful first.
pub fn rows(job: &Job, learned: &Learned) -> Result<Vec<usize>> {
    let Some(first) = learned.rules.first() else { return Ok(unlike_the_examples(job)) };
    let rule = &first.proposal.rule;
    let inspection = Inspection::new(job, learned)?;
    let doubted = by_their_worth(job, rule, &inspection)?;

    let mut rows = Vec::from_iter(job.defied(rule));
    let unread = doubted.iter().find(|doubted| doubted.has_unread_text).map(|doubted| doubted.row);
    rows.extend(unread.filter(|_| learned.has_rule && learned.course.streak > 0));
    if is_believed(learned, &doubted) {
        rows.extend(without_an_answer(job, rule, &doubted));
        rows.extend(untried(learned, &inspection, &doubted));
        if learned.course.streak > 0 || !rows.is_empty() {
            return Ok(rows);
        }
    }
    rows.extend(doubted.iter().map(|doubted| doubted.row).take(bounds::QUESTIONS));
    Ok(if rows.is_empty() { unlike_the_examples(job) } else { rows })
}

/// The surveyed rows, by how likely each is to be wrong, how much it would try, and how easily a person could work it out.
fn by_their_worth(job: &Job, rule: &Rule, inspection: &Inspection) -> Result<Vec<Doubted>> {
    let mut doubted = inspection.most_doubtful(job.surveyed_rows(), Quota { most: job.survey.len(), floor: 0.0 })?;
    let is_running = rule.inputs.iter().filter_map(Input::context).any(|column| column.derived.is_running());
    let worth = |&Doubted { row, score, .. }: &Doubted| {
        let tried = inspection
            .novelty(row)
            .map_or(0.0, |novelty| novelty.cover() + bounds::COVER_OF_AN_ESSENTIAL * novelty.essentials() as f64);
        let effort = if is_running { (1.0 + row as f64 / bounds::CHECKABLE_ROWS).sqrt() } else { 1.0 };
        score.powf(bounds::POWER_OF_A_DOUBT) * (bounds::LEAST_COVER + tried) / effort
    };
    doubted.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
    Ok(doubted)
}

/// Whether only the rows that a rule has not been tried on are still worth a question.
fn is_believed(learned: &Learned, doubted: &[Doubted]) -> bool {
    let is_tried_out = learned.course.streak >= bounds::TRIALS_OF_A_LIKELY_RULE
        && doubted.iter().all(|doubted| doubted.score < bounds::DOUBT_WORTH_A_QUESTION);
    learned.confidence >= if is_tried_out { bounds::LIKELY_ENOUGH } else { bounds::SURE }
}

/// The doubted rows that differ from every typed one.
fn untried(learned: &Learned, inspection: &Inspection, doubted: &[Doubted]) -> Vec<usize> {
    // Other traits than the essential ones are too many to try them all, so only a few answers are spent on them.
    let has_patience = learned.course.streak < bounds::TRIALS_OF_OTHER_TRAITS;
    let needs_a_trial = |doubted: &&Doubted| match inspection.novelty(doubted.row) {
        Some(novelty) if novelty.essentials() > 0 => doubted.score >= bounds::DOUBT_OF_AN_ESSENTIAL,
        Some(novelty) => has_patience && novelty.cover() > 0.0 && doubted.score >= bounds::DOUBT_OF_ANOTHER_TRAIT,
        None => false,
    };
    doubted.iter().filter(needs_a_trial).map(|doubted| doubted.row).take(bounds::QUESTIONS).collect()
}

/// The rows that a rule cannot vouch for, however sure it is.
fn without_an_answer(job: &Job, rule: &Rule, doubted: &[Doubted]) -> Vec<usize> {
    let shows_blanks = job.examples.iter().any(|(_, output)| output.is_empty());
    let reads_something = |row: usize| rule.inputs.iter().any(|input| !is_blank(input.cell(job.table(), row)));
    let gaps = doubted.iter().filter(|doubted| doubted.is_undefined && !shows_blanks && reads_something(doubted.row));
    let mut rows: Vec<usize> = gaps.map(|doubted| doubted.row).take(bounds::QUESTIONS).collect();
    rows.extend(first_unmatched(job, rule));
    // Nothing is known of what context gives a stray blank row.
    let reads_context = rule.inputs.iter().any(|input| input.context().is_some());
    rows.extend(job.stray_rows.first().filter(|_| reads_context));
    rows
}

/// The first surveyed row whose key finds nothing in another table, or nothing clearly, unless an example shows that case.
fn first_unmatched(job: &Job, rule: &Rule) -> Option<usize> {
    let mut lookups =
        rule.inputs.iter().filter_map(Input::context).filter(|column| column.derived.reads_other_tables());
    lookups.find_map(|column| {
        let keys = column.derived.own_columns(job.table().width());
        let has_key = |row: usize| keys.iter().all(|&key| !is_blank(job.table().columns[key].get(row)));
        let is_unmatched = |row: &usize| is_blank(column.texts.get(*row)) && has_key(*row);
        job.surveyed_rows().find(is_unmatched).filter(|_| !job.examples.iter().any(|(row, _)| is_unmatched(row)))
    })
}

/// Where nothing is known: the first row of each kind that no example is like, the commonest kind first.
fn unlike_the_examples(job: &Job) -> Vec<usize> {
    let mut keys = Keys::default();
    let inputs: Vec<Input> = job.own_inputs().into_iter().take(bounds::PAIRED_COLUMNS).collect();
    let mut kind = |row: usize| signature(&cells(&inputs, job.table(), row), &mut keys);
    let shown: Vec<_> = job.examples.iter().take(bounds::WORKING_EXAMPLES).map(|(row, _)| kind(*row)).collect();
    let mut kinds = FxHashMap::default();
    for row in job.surveyed_rows() {
        kinds.entry(kind(row)).or_insert((row, 0usize)).1 += 1;
    }
    let is_blank_row = |row: usize| inputs.iter().all(|input| is_blank(input.cell(job.table(), row)));
    let mut firsts: Vec<_> = kinds.into_iter().collect();
    firsts.sort_by_key(|(kind, (row, count))| {
        (is_blank_row(*row), shown.contains(kind), std::cmp::Reverse(*count), *row)
    });
    firsts.into_iter().map(|(_, (row, _))| row).take(bounds::QUESTIONS).collect()
}
