//! The rows whose answers would settle most.
//!
//! The row that halves the gap around a limit comes first, and then those most likely to be wrong, which the doubts give.
//! Once an answer has been foreseen, the fault may lie elsewhere: the gap gets only every other question, and rows with
//! traits that no example has are preferred.
//!
//! There is no question once the rule is sure, has foreseen an output, leaves no row unexpectedly without one or with text
//! unread, and has been tried on a few of the rows that are still doubted.

use rustc_hash::FxHashMap;

use super::cases;
use super::cover::{Cover, Novelty};
use super::job::Job;
use super::learned::Learned;
use super::misfits::Misfits;
use super::rule::{Input, Rule, cells, united};
use crate::bounds;
use crate::deduce::sheet::Labelled;
use crate::error::Result;
use crate::lang::Expr;
use crate::rank::doubts::{Doubted, Doubting, Quota, most_doubtful};
use crate::rank::order::Chances;
use crate::search::inputs::{Surveyed, signature};
use crate::table::texts::is_blank;
use crate::text::keys::Keys;

/// The most useful first.
pub fn rows(job: &Job, learned: &Learned) -> Result<Vec<usize>> {
    let Some(first) = learned.rules.first() else { return Ok(unlike_the_examples(job)) };
    let rule = &first.proposal.rule;
    let doubted = doubts(job, learned, job.surveyed_rows(), Quota { most: job.survey.len(), floor: 0.0 })?;
    let mut rows = Vec::from_iter(job.defied(rule));
    if learned.confidence >= bounds::SURE {
        let shows_blanks = job.examples.iter().any(|(_, output)| output.is_empty());
        let reads_something = |row: usize| rule.inputs.iter().any(|input| !is_blank(input.cell(job.table(), row)));
        let gaps =
            doubted.iter().filter(|doubted| doubted.is_undefined && !shows_blanks && reads_something(doubted.row));
        rows.extend(gaps.map(|doubted| doubted.row).take(bounds::QUESTIONS));
        rows.extend(first_unmatched(job, rule));
        // Nothing is known of what context gives a stray blank row.
        let reads_context = rule.inputs.iter().any(|input| input.context().is_some());
        rows.extend(job.stray_rows.first().filter(|_| reads_context));
        rows.extend(doubted.iter().find(|doubted| doubted.has_unread_text).map(|doubted| doubted.row));
        let is_doubted = doubted.first().is_some_and(|first| first.score >= bounds::DOUBT_WHEN_SURE);
        let trials = if is_doubted || reads_context { bounds::TRIALS_WHEN_DOUBTED } else { 1 };
        if learned.course.streak >= trials || !rows.is_empty() {
            return Ok(rows);
        }
    }
    let is_nearly_right = first.prospects.rows_right >= bounds::LIKELY;
    let is_the_gaps_turn = learned.course.streak.is_multiple_of(2);
    rows.extend(cases::row_in_a_gap(job, rule).filter(|_| is_nearly_right && is_the_gaps_turn));

    let mut covers = FxHashMap::default();
    if learned.course.streak > 0 {
        let novelties = Cover::new(job, &learned.course).under(rule, &rule.outputs(job.table(), job.surveyed_rows()));
        covers.extend(job.surveyed_rows().zip(novelties.iter().map(Novelty::cover)));
    }
    let worth = |at: usize| doubted[at].score * (bounds::LEAST_COVER + covers.get(&doubted[at].row).unwrap_or(&0.0));
    let mut order: Vec<usize> = (0..doubted.len()).collect();
    order.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
    rows.extend(order.into_iter().map(|at| doubted[at].row).take(bounds::QUESTIONS));
    Ok(if rows.is_empty() { unlike_the_examples(job) } else { rows })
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

/// Of these rows, those on which the first rule is most likely to be wrong. There is a rule.
pub fn doubts(job: &Job, learned: &Learned, rows: impl Iterator<Item = usize>, quota: Quota) -> Result<Vec<Doubted>> {
    let rules = &learned.rules[..learned.rules.len().min(bounds::RANKED)];
    let first_columns: Vec<Input> = (0..job.table().width().min(bounds::PAIRED_COLUMNS)).map(Input::Own).collect();
    let inputs = united(rules.iter().flat_map(|weighed| &weighed.proposal.rule.inputs).chain(&first_columns));
    let row = |row: usize| cells(&inputs, job.table(), row);
    let exprs: Vec<Expr> = rules.iter().map(|weighed| weighed.proposal.rule.over(&inputs)).collect();
    let total: f64 = rules.iter().map(|weighed| weighed.prospects.all_right).sum();
    let shares = rules.iter().map(|weighed| weighed.prospects.all_right / total.max(f64::MIN_POSITIVE));

    let typed: Vec<Vec<&str>> = learned.edits.typed.iter().map(|(at, _)| row(*at)).collect();
    let examples: Vec<Labelled> =
        typed.iter().zip(&learned.edits.typed).map(|(cells, (_, output))| (&cells[..], &**output)).collect();
    let misfits = Misfits::of(job, &rules[0].proposal.rule)?;
    let doubting = Doubting {
        reaches_a_misfit: &|row| misfits.reach(row),
        examples: &examples,
        programs: exprs.iter().zip(shares).collect(),
        exceptions: &rules[0].exceptions,
    };
    let chances = Chances { right: learned.confidence, junk: 1.0 - rules[0].prospects.rows_right };
    let survey: Vec<Surveyed> = job.survey.iter().map(|&(at, weight)| Surveyed { cells: row(at), weight }).collect();
    let (ranker, budget) = (job.networks.ranker, job.budget.without_deadline());
    most_doubtful(&doubting, Some(chances), &survey, rows.map(|at| (at, row(at))), ranker, quota, &budget)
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
