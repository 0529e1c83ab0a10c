//! A person who fills a generated or a real job through a filler, learning by learning.

use std::time::Duration;

use fastrand::Rng;

use super::episode::spoil;
use super::generator::workbooks::headers::header;
use super::generator::workbooks::sheet::{Assignment, Sheet};
use super::generator::workbooks::workbook;
use super::round::{Round, Truth, doubted_rows};
use crate::budget::Budget;
use crate::error::Result;
use crate::fill::doubting::Inspection;
use crate::fill::edits::Edits;
use crate::fill::job::{Job, Networks};
use crate::fill::learn::learn;
use crate::fill::learned::{Learned, Weighed};
use crate::fill::naming;
use crate::fill::overview::Overview;
use crate::fill::rule::{Rule, seen};
use crate::fill::sources::Kept;
use crate::model::case::Case;
use crate::rank::doubts::RowDescriber;
use crate::table::workbook::Workbook;

/// The few learnings that take longer would take most of a run's time. They are weighed as they stand, as at run time.
const LEARNING_TIME: Duration = Duration::from_millis(600);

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
        ..35 => Habit::ReadsDown,
        35..43 => Habit::Skims,
        43..93 => Habit::Answers,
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
        let job = Job::new(&book, &overview, &edits, networks, Budget::new(LEARNING_TIME, None));
        let case;
        (learned, case) = learn(&job, &learned, &mut kept)?;
        let untyped: Vec<usize> = (0..wanted.len()).filter(|&row| edits.typed(row).is_none()).collect();
        if let Some(case) = case {
            rounds.push(round(rng, &job, &learned, case, (wanted, &untyped))?);
            rivals.push(learned.rules.iter().map(|weighed| weighed.proposal.rule.clone()).collect());
        }
        let shown =
            learned.shown_rule().map_or(vec![None; wanted.len()], |rule| rule.outputs(&book.own, 0..wanted.len()));
        let shown_wrong: Vec<usize> = untyped.iter().copied().filter(|&row| seen(&shown[row]) != wanted[row]).collect();
        next = Vec::from_iter(match habit {
            Habit::ReadsDown | Habit::TypesAhead => shown_wrong.first().copied(),
            Habit::Skims => rng.choice(shown_wrong),
            // Were they never to check a trusted column, the judge could not learn what a further answer is worth.
            Habit::Answers => learned.questions.first().copied().or(rng.choice(untyped).filter(|_| rng.u8(..3) == 0)),
        });
    }
    if assignment.name.is_empty() {
        add_a_name(rng, &book, &mut rounds, &rivals);
    }
    Ok(rounds)
}

/// `wanted` are the outputs of all the rows, of which some are `untyped`.
fn round(
    rng: &mut Rng,
    job: &Job,
    learned: &Learned,
    case: Case,
    (wanted, untyped): (&[String], &[usize]),
) -> Result<Round> {
    let truth = |weighed: &Weighed| {
        let outputs = weighed.proposal.rule.outputs(job.table(), untyped.iter().copied());
        let truth = Truth::of(outputs.iter().map(seen).zip(untyped.iter().map(|&row| &*wanted[row])));
        // The person is right: what is no slip is a case that the rule lacks.
        Truth { is_right: truth.is_right && !weighed.lacks_a_case, ..truth }
    };
    let (inspection, first) = (Inspection::new(job, learned)?, &learned.rules[0].proposal.rule);
    let rows = inspection.with_doubting(|doubting, survey| {
        let mut describer = RowDescriber::new(doubting, survey);
        let is_wrong = |row: usize| seen(&first.output(job.table(), row)) != wanted[row];
        doubted_rows(rng, job.surveyed_rows().collect(), |row| {
            (describer.features(row, &inspection.cells(row)), is_wrong(row))
        })
    });
    Ok(Round { case, truths: learned.rules.iter().map(truth).collect(), rows })
}

/// A generated job does not say what it is for, so it is named once it has been played: after the rule that got the most
/// rows right in the end. Each round is then told what it would have been told of that name.
fn add_a_name(rng: &mut Rng, book: &Workbook, rounds: &mut [Round], rivals: &[Vec<Rule>]) {
    let Some((last, rules)) = rounds.last().zip(rivals.last()) else { return };
    let best = (0..rules.len()).rev().max_by(|&a, &b| last.truths[a].rows_right.total_cmp(&last.truths[b].rows_right));
    let Some(best) = best.map(|at| &rules[at]) else { return };
    let name = header(rng, &best.purposes(), &naming::names_read(book, best), &book.own.names);
    for (round, rules) in rounds.iter_mut().zip(rivals) {
        naming::tell(book, &name, &Vec::from_iter(rules), &mut round.case);
    }
}
