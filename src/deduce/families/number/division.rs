//! Whole quotients and remainders, of a number of the row by another or by a constant.
//!
//! The largest row's quotient suggests a constant divisor. So does what the rows' numbers share once their remainders
//! are taken off. Small numbers fit by chance, so one row may only suggest a usual size of pack.

use rust_decimal::Decimal;

use super::target::Target;
use super::terms::Operand;
use crate::bounds;
use crate::lang::{Number, Operator, Rounding};
use crate::values::number::{remainder, significant_digits};

/// The likeliest first.
pub const USUAL_DIVISORS: [u32; 14] = [12, 10, 100, 60, 24, 6, 7, 2, 4, 5, 8, 3, 16, 20];

#[derive(Clone, Copy)]
enum Part {
    Quotient(Rounding),
    Remainder,
}

const PARTS: [Part; 3] = [Part::Quotient(Rounding::Down), Part::Quotient(Rounding::Up), Part::Remainder];

impl Part {
    fn of(self, value: Decimal, divisor: Decimal) -> Option<Decimal> {
        match self {
            Self::Quotient(rounding) => rounding.apply(value.checked_div(divisor)?, Decimal::ONE),
            Self::Remainder => remainder(value, divisor),
        }
    }

    fn number(self, value: &Operand, divisor: Number) -> Number {
        let value = value.view.expr.clone();
        match self {
            Self::Quotient(rounding) => {
                Number::Round(Box::new(value.with(Operator::Over, divisor)), rounding, Decimal::ONE)
            }
            Self::Remainder => Number::Remainder(Box::new(value), Box::new(divisor)),
        }
    }

    /// Whether it gives the target on every row, and is more than a plain division or a copy.
    fn fits(self, value: &Operand, divisor: impl Fn(usize) -> Decimal, target: &Target) -> bool {
        let mut rows = 0..target.values.len();
        rows.clone().all(|row| self.of(value.exact[row], divisor(row)) == Some(target.values[row]))
            && rows.clone().any(|row| value.exact[row] > divisor(row))
            && rows.any(|row| remainder(value.exact[row], divisor(row)) != Some(Decimal::ZERO))
    }
}

/// Each with the digits of its constant.
pub fn explanations(operands: &[Operand], target: &Target) -> Vec<(Number, usize)> {
    let mut found = Vec::new();
    if !target.values.iter().all(|value| value.scale() == 0 && value.is_sign_positive()) {
        return found;
    }
    let operands = &operands[..operands.len().min(bounds::PAIRED_COLUMNS)];
    let is_one_value = target.distinct_values() == 1;
    for value in
        operands.iter().filter(|value| value.exact.iter().zip(&target.values).all(|(own, wanted)| own >= wanted))
    {
        for part in PARTS {
            for divisor in operands.iter().filter(|divisor| divisor.view.column != value.view.column) {
                if part.fits(value, |row| divisor.exact[row], target) {
                    found.push((part.number(value, divisor.view.expr.clone()), 0));
                }
            }
            // Any small number is some remainder of one row's.
            let is_telling = !is_one_value || matches!(part, Part::Quotient(_)) && target.digits() >= 1.0;
            let divisors = USUAL_DIVISORS.map(Decimal::from).into_iter().chain(suggested(part, value, target));
            let fitting = divisors.filter(|&divisor| is_telling && part.fits(value, |_| divisor, target));
            for divisor in fitting.take(1) {
                found.push((part.number(value, Number::Constant(divisor)), significant_digits(divisor)));
            }
        }
    }
    found
}

/// The one divisor that several different outputs point to.
fn suggested(part: Part, value: &Operand, target: &Target) -> Option<Decimal> {
    let rows = value.exact.iter().zip(&target.values).filter(|_| target.distinct_values() > 2);
    match part {
        Part::Quotient(rounding) => {
            let (value, quotient) = rows.max()?;
            rounding.apply(value.checked_div(*quotient)?, Decimal::ONE)
        }
        Part::Remainder => rows.map(|(value, left)| value - left).reduce(greatest_common_divisor),
    }
}

fn greatest_common_divisor(mut a: Decimal, mut b: Decimal) -> Decimal {
    while let Some(left) = a.checked_rem(b) {
        (a, b) = (b, left);
    }
    a
}
