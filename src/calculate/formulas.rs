//! One formula for the whole column.
//!
//! An output that is no value, such as a blank or "n/a", must be where the formula gives nothing. So may the zeros be.

use super::goals::{Aim, Finish, Outputs};
use super::sample::Sample;
use super::stock::{Candidate, Stock, Zeroed};
use crate::algebra::bank::Bank;
use crate::algebra::solve::{Goal, Solution, solve};
use crate::algebra::window::Window;
use crate::bounds;
use crate::error::Result;
use crate::lang::{Expr, Number, Predicate};
use crate::table::texts::is_blank;

/// What it costs to give zero, or a label, where a formula gives nothing.
const FALLBACK_BITS: f64 = 3.0;

/// One thing that the solver is asked for.
struct Attempt<'a> {
    aim: &'a Aim,
    /// Whether the zeros are where the formula gives nothing.
    falls_back_on_zero: bool,
}

/// The cheapest first. None costs more than `most_bits` before it is written.
pub fn search(stock: &Stock, sample: &Sample, outputs: &Outputs, most_bits: f64) -> Result<Vec<Candidate>> {
    let aims = outputs.aims(&stock.dates, &stock.holidays);
    let mut others: Vec<&str> = outputs
        .windows()
        .iter()
        .zip(&sample.outputs)
        .filter(|(window, _)| window.is_none())
        .map(|(_, output)| *output)
        .collect();
    others.dedup();
    if others.len() > 1 {
        return Ok(Vec::new());
    }
    let (attempts, goals) = attempts(&aims);
    let mut bank = Bank::new(&stock.materials, bounds::BANK_STEPS.min(stock.work / bounds::WORK_OF_A_STEP));
    let mut solutions = solve(&mut bank, &goals, most_bits, stock.work, stock.catalog.budget)?;
    for solution in &mut solutions {
        solution.bits += surcharge(stock, outputs, &attempts[solution.goal], &goals[solution.goal], solution);
    }
    solutions.sort_by(|a, b| a.bits.total_cmp(&b.bits));

    let label = others.first().filter(|label| !is_blank(label));
    let mut candidates = Vec::new();
    for Solution { goal, tree, bits, .. } in solutions.into_iter().take(bounds::WRITTEN_FORMULAS) {
        let Attempt { aim, falls_back_on_zero } = attempts[goal];
        let needed = goals[goal].rows.iter().fold(0, |rows, row| rows | 1 << row);
        let mut numbers: Vec<Number> = Vec::new();
        for (zeroed, of_zeros) in [(Zeroed::AsNeeded(needed), 0.0), (Zeroed::OwnCells(needed), 0.5)] {
            let number = stock.number(&tree, zeroed);
            if numbers.contains(&number) {
                continue;
            }
            numbers.push(number.clone());
            let number = if falls_back_on_zero { number.otherwise(Number::whole(0)) } else { number };
            for (expr, of_format) in outputs.written(number, &aim.finish) {
                let expr = label
                    .into_iter()
                    .fold(expr, |expr, label| is_undefined(&expr).choose(Expr::ConstStr((*label).into()), expr));
                candidates.push(stock.candidate(&expr, bits + of_zeros + of_format));
            }
        }
    }
    candidates.sort_by(|a, b| a.bits.total_cmp(&b.bits));
    Ok(candidates)
}

pub fn is_undefined(expr: &Expr) -> Predicate {
    Predicate::Blank(Expr::Optional(expr.boxed()).into())
}

fn attempts(aims: &[Aim]) -> (Vec<Attempt<'_>>, Vec<Goal>) {
    let mut all = Vec::new();
    for aim in aims {
        let rows = 0..aim.windows.len();
        let is_zero = |row: usize| aim.windows[row].is_some_and(|window| window.holds(0.0));
        let undefined = rows.clone().filter(|&row| aim.windows[row].is_none()).collect();
        all.push((Attempt { aim, falls_back_on_zero: false }, Goal { undefined, ..aim.goal(|_| true) }));
        if matches!(aim.finish, Finish::Nothing) && rows.clone().any(is_zero) && aim.windows.iter().all(Option::is_some)
        {
            let goal = Goal {
                undefined: rows.filter(|&row| is_zero(row)).collect(),
                bits: aim.bits + FALLBACK_BITS,
                ..aim.goal(|row| !is_zero(row))
            };
            all.push((Attempt { aim, falls_back_on_zero: true }, goal));
        }
    }
    all.into_iter().filter(|(_, goal)| !goal.rows.is_empty()).unzip()
}

/// For rounding, and for context that counts as zero on an example.
fn surcharge(stock: &Stock, outputs: &Outputs, attempt: &Attempt, goal: &Goal, solution: &Solution) -> f64 {
    let (materials, tree) = (&stock.materials, &solution.tree);
    let is_exact = |(&row, window): (&usize, &Window)| {
        (tree.value(materials, row) - window.middle()).abs() <= 1e-4 * window.width()
    };
    let is_rounded =
        matches!(attempt.aim.finish, Finish::Nothing) && !goal.rows.iter().zip(&goal.windows).all(is_exact);
    let of_rounding = match outputs {
        Outputs::Numbers(shown) if is_rounded => shown.rounding_bits(),
        Outputs::Portions(_) if is_rounded => 2.0,
        _ => 0.0,
    };
    let has_gap = |term: &usize| {
        !materials.terms[*term].is_a_cell && goal.rows.iter().any(|row| materials.terms[*term].gaps >> row & 1 == 1)
    };
    of_rounding + if tree.terms().iter().any(has_gap) { bounds::BITS_OF_A_GAP / 2.0 } else { 0.0 }
}
