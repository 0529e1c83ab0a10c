//! Conditions: the tests that tell rows apart, and an `If` as one piece of the output.
//!
//! For a guess at where the piece ends, each constant and each view that writes it on some rows is an arm. Where two or
//! three arms cover all the rows, a test that separates them completes the piece. Where none do, the rows are split by
//! the look of their outputs, and each arm is learned like any program.

mod separate;
mod views;

use std::cmp::Reverse;
use std::rc::Rc;

use self::separate::{separating, single_tests};
use super::lookup::is_foreign;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::{Cursor, Offsets};
use crate::deduce::extents;
use crate::deduce::family::{Family, Proposals};
use crate::deduce::rows::RowSet;
use crate::deduce::spec::Spec;
use crate::deduce::views::pool::{Pool, TestView, Tier, Views};
use crate::features::facts::{Fact, TextKind};
use crate::features::rules::Rule;
use crate::features::values::{Amount, Share, UpTo};
use crate::lang::{Expr, Predicate};
use crate::text::keys::OwnedText;
use crate::text::shape::outline;

pub struct Conditions;

impl Views for Conditions {
    fn tests(&self, pool: &Pool, tier: Tier) -> Timed<Vec<TestView>> {
        match tier {
            Tier::Near => views::of_cells(pool),
            Tier::Wide => Ok(Vec::new()),
            Tier::Deep => views::of_parts(pool),
        }
    }
}

impl Family for Conditions {
    fn propose(&self, proposals: &mut Proposals) -> Timed<()> {
        let cursor = proposals.cursor;
        if proposals.tier != Tier::Deep || cursor.alone() || cursor.inside_word() {
            return Ok(());
        }
        for ends in extents::all(&cursor) {
            if proposals.is_written(&ends) {
                continue;
            }
            cursor.sheet.check()?;
            let mut decisions = decide(&cursor, &arms(&cursor, &ends)?, cursor.active, 2)?;
            // For the whole output, that is a split, which the planner makes.
            if decisions.is_empty() && !(cursor.at_start() && cursor.finishes(&ends)) {
                decisions = with_learned_arms(proposals, &ends)?;
            }
            for decision in decisions {
                offer(proposals, decision)?;
            }
        }
        Ok(())
    }
}

/// Something that writes the piece on some rows.
struct Arm {
    expr: Expr,
    rows: RowSet,
}

/// A whole condition, with its first test.
struct Decision {
    expr: Expr,
    test: Rc<TestView>,
    arms: usize,
}

impl Decision {
    fn new(test: &Rc<TestView>, then: &Expr, otherwise: &Expr, arms: usize) -> Self {
        let expr = match &test.predicate {
            Predicate::Not(inner) => (**inner).clone().choose(otherwise.clone(), then.clone()),
            predicate => predicate.clone().choose(then.clone(), otherwise.clone()),
        };
        Self { expr, test: test.clone(), arms }
    }
}

fn offer(proposals: &mut Proposals, decision: Decision) -> Timed<()> {
    let cursor = proposals.cursor;
    let Some(subprogram) = proposals.offer(Rule::Conditional, decision.expr)? else { return Ok(()) };
    let others = cursor.sheet.others();
    let holds = decision.test.holds;
    let alike = cursor.pool.resembling(holds, cursor.active, others);
    subprogram.strained = true;
    subprogram.remark(Fact::Holds(Share::among(holds, others)));
    subprogram.remark(Fact::Nearest(Share::among(others - (holds - alike) - (alike - holds), others)));
    subprogram.remark(Fact::SimplestTest(UpTo(decision.test.cost.div_ceil(2) as usize)));
    subprogram.remark(Fact::TestCost(Amount(decision.test.cost as usize)));
    subprogram.remark(Fact::SpareExamples(Amount(cursor.active.len().saturating_sub(decision.arms))));
    Ok(())
}

/// The constants and views that write the piece on some rows, those that write it on the most first.
fn arms(cursor: &Cursor, ends: &Offsets) -> Timed<Vec<Arm>> {
    let wanted = |row: usize| cursor.up_to(ends, row);
    let mut arms: Vec<Arm> = Vec::new();
    for row in cursor.active.iter().filter(|&row| wanted(row).len() <= bounds::LABEL_BYTES) {
        let rows = cursor.active.filter(|other| wanted(other) == wanted(row));
        if rows.lowest() == Some(row) && (rows.len() > 1 || is_foreign(cursor, wanted(row), row)) {
            arms.push(Arm { expr: Expr::ConstStr(wanted(row).to_owned()), rows });
        }
    }
    for view in cursor.pool.cells.iter().chain(cursor.pool.parts()?) {
        let rows = cursor.active.filter(|row| !wanted(row).is_empty() && view.str(row) == wanted(row));
        // Some part of a cell writes nearly anything on one row.
        let least = if view.kind == TextKind::Cell { 1 } else { 2 };
        if rows.len() >= least && arms.iter().filter(|arm| arm.rows == rows).count() < bounds::ALIKE_ARMS {
            arms.push(Arm { expr: view.expr.clone(), rows });
        }
    }
    arms.retain(|arm| arm.rows != cursor.active);
    arms.sort_by_key(|arm| Reverse(arm.rows.len()));
    arms.truncate(bounds::TRIED_ARMS);
    Ok(arms)
}

/// The conditions that write the piece on `rows`. `count` is the arms that one with a single test would have in all.
fn decide(cursor: &Cursor, arms: &[Arm], rows: RowSet, count: usize) -> Timed<Vec<Decision>> {
    let mut decisions = Vec::new();
    if !arms.iter().fold(RowSet::NONE, |covered, arm| covered | arm.rows).covers(rows) {
        return Ok(decisions);
    }
    for (index, first) in arms.iter().enumerate() {
        for second in arms[index + 1..].iter().filter(|second| (first.rows | second.rows).covers(rows)) {
            if decisions.len() < bounds::DECISIONS {
                let tests = separating(cursor.pool, rows - second.rows, rows - first.rows)?;
                decisions.extend(tests.iter().map(|test| Decision::new(test, &first.expr, &second.expr, count)));
            }
        }
    }
    // Inside an output, a further arm needs a row to spare.
    let whole = cursor.at_start();
    if !decisions.is_empty() || count >= bounds::ARMS.min(cursor.active.len() - usize::from(!whole)) {
        return Ok(decisions);
    }
    for first in arms.iter().filter(|arm| matches!(arm.expr, Expr::ConstStr(_)) && rows.covers(arm.rows)) {
        let tests = single_tests(cursor.pool, first.rows, rows - first.rows)?;
        if tests.is_empty() {
            continue;
        }
        for rest in decide(cursor, arms, rows - first.rows, count + 1)?.iter().take(bounds::PROSPECTS) {
            let best = tests.iter().take(bounds::PROSPECTS);
            decisions.extend(best.map(|test| Decision::new(test, &first.expr, &rest.expr, rest.arms)));
        }
        break;
    }
    Ok(decisions)
}

/// Where the piece has just two outlines, each may be one arm.
fn with_learned_arms(proposals: &Proposals, ends: &Offsets) -> Timed<Vec<Decision>> {
    let cursor = proposals.cursor;
    let mut decisions = Vec::new();
    let outline_of = |row: usize| outline(OwnedText::new(cursor.up_to(ends, row)).view().keys);
    let own = outline_of(cursor.pivot);
    let yes = cursor.active.filter(|row| outline_of(row) == own);
    let no = cursor.active - yes;
    let Some(other) = no.lowest().map(outline_of) else { return Ok(decisions) };
    if cursor.active.len() < bounds::EXAMPLES_FOR_LEARNED_ARMS || !no.all(|row| outline_of(row) == other) {
        return Ok(decisions);
    }
    let tests = separating(cursor.pool, yes, no)?;
    let mut solutions = Vec::new();
    for rows in [yes, no].into_iter().filter(|_| !tests.is_empty()) {
        let Some(solver) = proposals.solver() else { return Ok(decisions) };
        let solution = solver.solve(Spec::inner(rows, |row| cursor.up_to(ends, row)), Tier::Near)?;
        if solution.programs.is_empty() || solution.strained {
            return Ok(decisions);
        }
        solutions.push(solution);
    }
    for test in tests.iter().take(bounds::PROSPECTS) {
        for then in solutions[0].programs.iter().take(bounds::PROSPECTS) {
            let otherwise = solutions[1].programs.iter().take(bounds::PROSPECTS);
            decisions.extend(otherwise.map(|otherwise| Decision::new(test, then, otherwise, 2)));
        }
    }
    Ok(decisions)
}
