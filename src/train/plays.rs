//! What the selector learns from: a person who fills a generated job through a filler, learning by learning.
//!
//! Each rule of each learning is run on the whole table, which says for free how right it is.

use std::time::Duration;

use fastrand::Rng;

use super::episode::spoil;
use super::generator::workbooks::headers::header;
use super::generator::workbooks::sheet::{Assignment, Sheet};
use super::generator::workbooks::workbook;
use crate::budget::Budget;
use crate::error::Result;
use crate::features::ranking::Feature;
use crate::fill::edits::Edits;
use crate::fill::job::{Job, Networks};
use crate::fill::learn::{Kept, learn};
use crate::fill::learned::Learned;
use crate::fill::naming;
use crate::fill::overview::Overview;
use crate::fill::rule::{Rule, seen};
use crate::model::selector::RuleFeatures;
use crate::table::workbook::Workbook;

/// The few learnings that take longer would take most of a run's time. They are weighed as they stand, as at run time.
const LEARNING_TIME: Duration = Duration::from_millis(600);

/// One learning.
pub struct Round {
    /// At least one, the filler's choice first.
    pub rules: Vec<RuleFeatures>,
    /// The share of the untyped rows that each gets right.
    pub rows_right: Vec<f32>,
}

/// How a person picks the next row to type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    /// The first that is wrong.
    ReadsDown,
    /// Any that is wrong. The first example is anywhere too.
    Skims,
    /// The one that the filler asks about.
    Answers,
    /// The first few at once, and then the first that is wrong.
    TypesAhead,
}

/// The learnings of one job, at least one.
pub fn rounds(rng: &mut Rng, networks: Networks, real: &[Sheet], jobs: &[Assignment]) -> Vec<Round> {
    loop {
        let assignment = workbook(rng, real, jobs);
        match play(rng, networks, &assignment) {
            Ok(rounds) if !rounds.is_empty() => return rounds,
            _ => {}
        }
    }
}

fn play(rng: &mut Rng, networks: Networks, assignment: &Assignment) -> Result<Vec<Round>> {
    const SLIPS_IN_A_HUNDRED: u8 = 3;
    const MOST_TYPED: usize = 10;
    let (book, wanted) = (assignment.own.workbook(&assignment.others)?, &assignment.outputs);
    let overview = Overview::of(&book.own);
    let habit = match rng.u8(..100) {
        ..40 => Habit::ReadsDown,
        40..52 => Habit::Skims,
        52..92 => Habit::Answers,
        _ => Habit::TypesAhead,
    };
    let most_typed = (if rng.u8(..3) == 0 { MOST_TYPED } else { MOST_TYPED / 2 }).min(wanted.len() / 2 + 1);
    let filled: Vec<usize> = (0..wanted.len()).filter(|&row| !wanted[row].is_empty()).collect();
    let mut next = match habit {
        Habit::Skims => Vec::from_iter(rng.choice(filled)),
        Habit::TypesAhead => (0..rng.usize(2..6).min(most_typed)).collect(),
        Habit::ReadsDown | Habit::Answers => filled[..1].to_vec(),
    };
    let (mut edits, mut learned, mut kept, mut rounds) = (
        Edits { name: assignment.name.as_str().into(), ..Edits::default() },
        Learned::default(),
        Kept::default(),
        Vec::new(),
    );
    let mut rivals: Vec<Vec<Rule>> = Vec::new();
    // An output that was foreseen needs no search, so a run of those may go on for longer.
    let goes_on = |typed: usize, learned: &Learned| {
        typed < most_typed || learned.course.streak > 0 && typed < MOST_TYPED.min(wanted.len() / 2 + 1)
    };
    while !next.is_empty() && goes_on(edits.typed.len(), &learned) {
        for row in next {
            let slips = !edits.typed.is_empty() && rng.u8(..100) < SLIPS_IN_A_HUNDRED;
            let typed = if slips { spoil(rng, &wanted[row], &wanted[0]) } else { wanted[row].clone() };
            edits.typed.push((row, typed.into()));
        }
        let rules;
        (learned, rules) = learn(
            &Job::new(&book, &overview, &edits, networks, Budget::new(LEARNING_TIME, None)),
            &learned,
            &mut kept,
        )?;

        let untyped: Vec<usize> = (0..wanted.len()).filter(|&row| edits.typed(row).is_none()).collect();
        let wrong_rows = |outputs: Vec<Option<String>>| -> Vec<usize> {
            untyped
                .iter()
                .zip(&outputs)
                .filter(|(row, output)| seen(output) != wanted[**row])
                .map(|(row, _)| *row)
                .collect()
        };
        let each = learned
            .rules
            .iter()
            .map(|weighed| wrong_rows(weighed.proposal.rule.outputs(&book.own, untyped.iter().copied())));
        let mut wrong: Vec<Vec<usize>> = each.collect();
        if !rules.is_empty() {
            let rows_right = wrong.iter().map(|wrong| 1.0 - wrong.len() as f32 / untyped.len() as f32).collect();
            rounds.push(Round { rules, rows_right });
            rivals.push(learned.rules.iter().map(|weighed| weighed.proposal.rule.clone()).collect());
        }
        let shown_wrong = if learned.has_rule { wrong.swap_remove(0) } else { wrong_rows(vec![None; untyped.len()]) };
        next = Vec::from_iter(match habit {
            Habit::ReadsDown | Habit::TypesAhead => shown_wrong.first().copied(),
            Habit::Skims => rng.choice(shown_wrong),
            Habit::Answers => learned.questions.first().copied(),
        });
    }
    if assignment.name.is_empty() {
        add_a_name(rng, &book, &mut rounds, &rivals);
    }
    Ok(rounds)
}

/// A generated job does not say what it is for, so it is named once it has been played: after the rule that got the most
/// rows right in the end. Each round is then told what it would have been told of that name.
fn add_a_name(rng: &mut Rng, book: &Workbook, rounds: &mut [Round], rivals: &[Vec<Rule>]) {
    let Some((last, rules)) = rounds.last().zip(rivals.last()) else { return };
    let best =
        (0..rules.len()).rev().max_by(|&a, &b| last.rows_right[a].total_cmp(&last.rows_right[b])).map(|at| &rules[at]);
    let Some(best) = best else { return };
    let name = header(rng, &best.purposes(), &naming::names_read(book, best), &book.own.names);
    for (round, rules) in rounds.iter_mut().zip(rivals) {
        for (told, features) in round.rules.iter_mut().zip(naming::features(book, &name, &Vec::from_iter(rules))) {
            told.features.extend(features.into_iter().map(Feature::id));
        }
    }
}
