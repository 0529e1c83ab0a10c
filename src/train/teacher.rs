//! Turns a generated column into a lesson: the choices that a search would be offered along one right derivation.

use fastrand::Rng;

use super::generator::workbooks::real_column;
use super::generator::workbooks::sheet::Sheet;
use super::generator::{self, Row};
use super::lesson::{Grade, Lesson, Move, Offered};
use super::oracle::{Oracle, RightChoice};
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::derive::choice::{Choice, Detail};
use crate::deduce::derive::deducer::Deducer;
use crate::deduce::derive::partial::Stage;
use crate::deduce::effort::Effort;
use crate::deduce::engine::Engine;
use crate::deduce::sheet::Problem;
use crate::run::Scope;
use crate::search::guided::encoder_view;
use crate::search::inputs::{gather_evidence, signature};
use crate::text::keys::Keys;

/// The nodes that one lesson may cost. The few columns that need more give only their first moves.
const MOST_NODES: usize = 260;
const MOST_MOVES: usize = 120;
/// The fewest rows that decide what is right, however few the search is shown.
const FEWEST_ROWS: usize = 12;
/// The lessons that are set on real tables, where there are some, and their rows.
const REAL_IN_A_HUNDRED: u8 = 35;
const TAUGHT_ROWS: usize = 22;
/// How many examples a lesson has, each equally likely.
const EXAMPLE_COUNTS: [usize; 16] = [1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5, 7];
/// One move in so many is a detour, so that the network also sees the trees that its second choices lead to.
const DETOUR_ONE_IN: u8 = 6;
/// The pieces that a detour may waste.
const DETOUR_SLACK: usize = 2;

/// A lesson that teaches something.
pub fn lesson(rng: &mut Rng, real: &[Sheet]) -> Lesson {
    loop {
        let is_real = !real.is_empty() && rng.u8(..100) < REAL_IN_A_HUNDRED;
        let mut rows = if is_real { real_column(rng, real, TAUGHT_ROWS) } else { generator::column(rng).rows };
        let examples = choose_examples(rng, &mut rows);
        let others = match rng.u8(..100) {
            ..10 => 0,
            10..40 => rng.usize(2..6),
            _ => rng.usize(6..=bounds::OTHER_ROWS),
        };
        rows.truncate((examples + others).max(FEWEST_ROWS));
        let known = rows.len().min(examples + others);
        if let Ok(lesson) = teach(rng, &rows, examples, known)
            && lesson.moves.iter().any(Move::can_go_wrong)
        {
            return lesson;
        }
    }
}

/// Moves the examples to the front. After the first, a person tends to correct the rows that are least alike.
fn choose_examples(rng: &mut Rng, rows: &mut [Row]) -> usize {
    const CONTENDERS: usize = 3;
    let count = EXAMPLE_COUNTS[rng.usize(..EXAMPLE_COUNTS.len())].min(rows.len() - 1);
    let mut keys = Keys::default();
    let mut looks: Vec<_> =
        rows.iter().map(|row| [signature(&row.cells(), &mut keys), signature(&[&row.output], &mut keys)]).collect();
    for next in 1..count {
        let novelty = |row: usize| {
            let [input, output] = looks[row];
            looks[..next].iter().map(|example| example[0].distance(input) + 2 * example[1].distance(output)).min()
        };
        let chosen =
            (0..CONTENDERS).map(|_| rng.usize(next..rows.len())).max_by_key(|&row| novelty(row)).unwrap_or(next);
        rows.swap(next, chosen);
        looks.swap(next, chosen);
    }
    count
}

fn teach(rng: &mut Rng, rows: &[Row], examples: usize, known: usize) -> Timed<Lesson> {
    with_deducer(rows, examples, known, MOST_NODES, |deducer| {
        let mut moves = Vec::new();
        // The moves before the effort ran out still teach.
        walk(rng, deducer, &mut moves).unwrap_or_default();
        Lesson { examples: encoder_view(deducer), page: deducer.page().clone(), moves }
    })
}

/// Deduction from the first `examples` of some rows, which sees the first `known`, and may make so many nodes.
pub fn with_deducer<T>(
    rows: &[Row],
    examples: usize,
    known: usize,
    nodes: usize,
    work: impl FnOnce(&Deducer) -> T,
) -> Timed<T> {
    let cells: Vec<Vec<&str>> = rows.iter().map(Row::cells).collect();
    let scopes: Vec<Scope> = cells.iter().map(|cells| Scope::row(cells)).collect();
    let outputs: Vec<&str> = rows.iter().map(|row| row.output.as_str()).collect();
    let mut evidence = Vec::new();
    for row in &cells[..known] {
        gather_evidence(&mut evidence, row, &mut Keys::default());
    }
    let problem = Problem { rows: &scopes, outputs: &outputs, examples, known, further: &[], evidence: &evidence };
    let effort = Effort::default();
    effort.allow_nodes(nodes);
    let engine = Engine::new(problem, &effort)?;
    Ok(work(&engine.deducer(Detail::Guided)?))
}

/// Follows right choices for as long as there is one.
fn walk(rng: &mut Rng, deducer: &Deducer, moves: &mut Vec<Move>) -> Timed<()> {
    let mut oracle = Oracle::new(deducer);
    let mut partial = deducer.start();
    while moves.len() < MOST_MOVES && partial.program().is_none() {
        let choices = deducer.choices(&partial)?;
        let mut rights = oracle.check(&partial, &choices)?;
        let grades = grade(&partial.stage, &choices, &rights);
        let least_slack = rights.iter().flatten().map(|right| right.slack).min().unwrap_or(0);
        let detour = rng.u8(..DETOUR_ONE_IN) == 0;
        let is_good = |&at: &usize| match &rights[at] {
            Some(right) if detour => right.slack <= least_slack + DETOUR_SLACK,
            _ => grades[at] == Grade::Simplest,
        };
        let Some(taken) = rng.choice((0..choices.len()).filter(is_good).collect::<Vec<_>>()) else { break };

        let offered = choices.iter().zip(grades).map(|(choice, grade)| Offered {
            rule: choice.rules[0].id(),
            facts: choice.facts.shared(),
            glances: choice.glances,
            grade,
        });
        let choice = &choices[taken];
        moves.push(Move {
            rule: choice.rules[0].id(),
            facts: Some(choice.facts.shared()),
            mask: Some(offered.collect()),
        });
        moves.extend(choice.rules[1..].iter().map(|rule| Move {
            rule: rule.id(),
            facts: None,
            mask: Some(Vec::new()),
        }));
        oracle.follow(rights.swap_remove(taken).unwrap_or_default());
        partial = deducer.apply(&partial, choice)?;
    }
    Ok(())
}

/// Among pieces and shapes, simple means few pieces; among the rest, early in the symbolic order.
fn grade(stage: &Stage, choices: &[Choice], rights: &[Option<RightChoice>]) -> Vec<Grade> {
    let by_pieces = matches!(stage, Stage::Shape | Stage::Piece { .. });
    let mut ranks = Vec::new();
    for (choice, right) in choices.iter().zip(rights) {
        ranks.push(right.as_ref().map(|right| (right.slack, if by_pieces { 0 } else { choice.cost })));
    }
    let simplest = ranks.iter().flatten().min();
    let graded = ranks.iter().map(|rank| match rank {
        None => Grade::Wrong,
        Some(rank) if Some(rank) == simplest => Grade::Simplest,
        Some(_) => Grade::Right,
    });
    graded.collect()
}
