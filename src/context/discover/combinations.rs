//! Arithmetic on two or three context columns, such as an opening stock plus what was bought less what was sold.

use super::evidence::{Evidence, Targets};
use super::probes::{Probe, Term};
use crate::bounds;
use crate::lang::context::Derived;
use crate::lang::{Expr, Notation, Number, NumberFormat, Operator};

#[derive(Clone, Copy)]
enum Source<'a> {
    Own(usize),
    Context(&'a Derived),
}

#[derive(Clone, Copy)]
struct Operand<'a> {
    source: Source<'a>,
    numbers: &'a [f64],
    cost: u32,
}

type Step = fn(f64, f64) -> f64;

const OPERATORS: [(Operator, Step); 4] = [
    (Operator::Minus, |a, b| a - b),
    (Operator::Plus, |a, b| a + b),
    (Operator::Over, |a, b| a / b),
    (Operator::Times, |a, b| a * b),
];

/// Those that give the outputs, where the outputs show too many digits for that to be chance. The own table is so wide.
pub fn probes(mut terms: Vec<Term>, targets: &Targets, width: usize) -> Vec<Probe> {
    let Some((shown, digits)) = targets.single_numbers().filter(|(shown, _)| shown.len() > 1) else {
        return Vec::new();
    };
    terms.sort_by_key(|term| term.cost);
    let own =
        targets.own_numbers.iter().map(|(column, numbers)| Operand { source: Source::Own(*column), numbers, cost: 0 });
    let mut operands: Vec<Operand> = own.take(bounds::COMBINED_TERMS / 4).collect();
    for Term { derived, numbers, cost } in &terms {
        // A column of zeros, or of ones, would change nothing.
        let is_idle = [0.0, 1.0].iter().any(|idle| numbers.iter().all(|number| number == idle));
        if operands.len() < bounds::COMBINED_TERMS && !is_idle && operands.iter().all(|other| other.numbers != numbers)
        {
            operands.push(Operand { source: Source::Context(derived), numbers, cost: *cost });
        }
    }
    let gives = |value: &dyn Fn(usize) -> f64| shown.iter().enumerate().all(|(at, shown)| shown.is(value(at)));
    let mut probes = Vec::new();
    for (&a, &b) in operands.iter().flat_map(|a| operands.iter().map(move |b| (a, b))) {
        for (operator, step) in OPERATORS {
            if digits >= bounds::DIGITS_OF_A_PAIR && gives(&|at| step(a.numbers[at], b.numbers[at])) {
                probes.extend(combined(a, &[(operator, b)], width));
            }
        }
        for &c in operands.iter().filter(|_| digits >= bounds::DIGITS_OF_A_TRIPLE) {
            if gives(&|at| a.numbers[at] + b.numbers[at] - c.numbers[at]) {
                probes.extend(combined(a, &[(Operator::Plus, b), (Operator::Minus, c)], width));
            }
        }
    }
    probes
}

/// `None` unless at least two operands are context columns.
fn combined(first: Operand, steps: &[(Operator, Operand)], width: usize) -> Option<Probe> {
    let (mut columns, mut cost) = (Vec::new(), 2);
    let mut read = |operand: Operand| {
        cost += operand.cost;
        let column = match operand.source {
            Source::Own(column) => column,
            Source::Context(derived) => {
                columns.push(derived.clone());
                width + columns.len() - 1
            }
        };
        Number::ReadNumber(Expr::Cell(column as u16).into(), 1, Notation::Point)
    };
    let first = read(first);
    let number = steps.iter().fold(first, |number, &(operator, operand)| number.with(operator, read(operand)));
    let value = Derived::Value(Expr::Number(number, NumberFormat::default()));
    let is_combined = columns.len() > 1;
    let derived = columns.into_iter().rev().fold(value, |then, column| column.followed_by(then));
    is_combined.then_some(Probe { derived, evidence: Evidence::Same, cost })
}
