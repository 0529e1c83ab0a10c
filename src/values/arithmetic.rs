//! Operators, functions and aggregates of decimals. What has no exact result goes by way of floating point.

use rust_decimal::prelude::{FromPrimitive, ToPrimitive};
use rust_decimal::{Decimal, RoundingStrategy};

use super::forms::{Aggregate, Function, Operator};

/// The digits that are kept of a result in floating point. Platforms may differ in the further ones.
const ROUGH_DIGITS: u32 = 14;
/// A whole power up to this one is multiplied out.
const EXACT_POWER: u32 = 4;

/// Quicker than the nearest float, and within a few bits of it.
pub fn roughly(number: Decimal) -> f64 {
    number.mantissa() as f64 / 10f64.powi(number.scale() as i32)
}

pub fn from_float(value: f64) -> Option<Decimal> {
    Some(
        Decimal::from_f64(value)?
            .round_sf_with_strategy(ROUGH_DIGITS, RoundingStrategy::MidpointAwayFromZero)?
            .normalize(),
    )
}

impl Operator {
    pub fn apply(self, a: Decimal, b: Decimal) -> Option<Decimal> {
        match self {
            Self::Plus => a.checked_add(b),
            Self::Minus => a.checked_sub(b),
            Self::Times => a.checked_mul(b),
            Self::Over => a.checked_div(b).map(|quotient| quotient.normalize()),
            Self::Least => Some(a.min(b)),
            Self::Greatest => Some(a.max(b)),
            Self::Power => match b.to_u32().filter(|power| b.is_integer() && (1..=EXACT_POWER).contains(power)) {
                Some(power) => (1..power).try_fold(a, |product, _| product.checked_mul(a)),
                None => from_float(self.of_floats(roughly(a), roughly(b))),
            },
        }
    }

    /// Not finite where `apply` gives nothing, or where an operand is not a number.
    #[inline]
    pub fn of_floats(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Plus => a + b,
            Self::Minus => a - b,
            Self::Times => a * b,
            Self::Over => a / b,
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Least => a.min(b),
            Self::Greatest => a.max(b),
            Self::Power if a == 0.0 && b == 0.0 => f64::NAN,
            Self::Power => a.powf(b),
        }
    }
}

impl Function {
    pub fn apply(self, value: Decimal) -> Option<Decimal> {
        from_float(self.of_float(roughly(value)))
    }

    pub fn of_float(self, value: f64) -> f64 {
        match self {
            Self::SquareRoot => value.sqrt(),
            Self::NaturalLog => value.ln(),
            Self::CommonLog => value.log10(),
            Self::Exponential => value.exp(),
        }
    }
}

impl Aggregate {
    /// Those that people take of the numbers in one text.
    pub const OF_A_TEXT: [Self; 4] = [Self::Sum, Self::Least, Self::Greatest, Self::Mean];

    /// `None` for no numbers, or if one has no value. The deviation is that of a sample, and needs two.
    pub fn of(self, values: impl Iterator<Item = Option<Decimal>>) -> Option<Decimal> {
        let mut values: Vec<Decimal> = values.collect::<Option<_>>()?;
        let mean = |values: &[Decimal]| Operator::Over.apply(sum(values)?, values.len().into());
        match self {
            Self::Sum => sum(&values),
            Self::Least => values.into_iter().reduce(Decimal::min),
            Self::Greatest => values.into_iter().reduce(Decimal::max),
            Self::Mean => mean(&values),
            Self::Median => {
                values.sort_unstable();
                mean(&values[values.len().checked_sub(1)? / 2..=values.len() / 2])
            }
            Self::Deviation => from_float(self.of_floats(&mut Vec::from_iter(values.into_iter().map(roughly)))),
        }
    }

    /// Not a number where `of` gives nothing. It may reorder the values.
    pub fn of_floats(self, values: &mut [f64]) -> f64 {
        let (count, total) = (values.len(), values.iter().sum::<f64>());
        let mean = total / count as f64;
        match self {
            _ if count == 0 => f64::NAN,
            Self::Sum => total,
            Self::Least => values.iter().copied().fold(f64::INFINITY, f64::min),
            Self::Greatest => values.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            Self::Mean => mean,
            Self::Median => {
                let mut nth = |place: usize| *values.select_nth_unstable_by(place, f64::total_cmp).1;
                nth((count - 1) / 2).midpoint(nth(count / 2))
            }
            Self::Deviation => {
                (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1) as f64).sqrt()
            }
        }
    }
}

fn sum(values: &[Decimal]) -> Option<Decimal> {
    let (&first, others) = values.split_first()?;
    others.iter().try_fold(first, |sum, &value| sum.checked_add(value))
}
