//! Random numbers, and the formats that people write them in.

use std::ops::RangeInclusive;

use fastrand::Rng;
use rust_decimal::Decimal;

use super::dice::{chance, one_of, pick, weighted};
use crate::lang::{Decimals, Grouping, NumberFormat, Sign};
use crate::values::number::scaled;

/// How the values of a column are spread.
#[derive(Clone)]
pub struct Spread {
    /// Before the point.
    pub digits: RangeInclusive<u32>,
    pub places: RangeInclusive<u32>,
    /// The percentage that are negative.
    pub negative: u32,
}

impl Spread {
    pub fn new(rng: &mut Rng) -> Self {
        const PLACES: [(u32, u32); 9] = [(0, 0), (0, 0), (0, 0), (2, 2), (2, 2), (1, 1), (0, 3), (1, 5), (0, 2)];
        let least = pick(rng, &[0, 1, 1, 1, 2, 2, 3, 4]);
        let (fewest, most) = if least == 0 { (2, 5) } else { pick(rng, &PLACES) };
        let digits = least..=least + pick(rng, &[0, 1, 1, 2, 3, 4]);
        Self { digits, places: fewest..=most, negative: pick(rng, &[0, 0, 0, 15, 40]) }
    }

    /// Positive values of everyday size.
    pub fn modest(rng: &mut Rng) -> Self {
        let places = pick(rng, &[0, 0, 0, 1, 2, 2]);
        Self { digits: 1..=rng.u32(2..=4), places: places..=places, negative: 0 }
    }

    pub fn draw(&self, rng: &mut Rng) -> Decimal {
        let places = rng.u32(self.places.clone());
        let top = 10i64.pow(rng.u32(self.digits.clone()) + places);
        let value = Decimal::new(rng.i64((top / 10).max(1)..top.max(2)), places);
        let value = if self.places.start() == self.places.end() { value } else { value.normalize() };
        if chance(rng, self.negative) { -value } else { value }
    }

    /// A step to round by that suits the size of the values.
    pub fn step(&self, rng: &mut Rng) -> Decimal {
        let finest = -(*self.places.end() as i32).min(2);
        let power = rng.i32(finest..(*self.digits.end()).max(1) as i32).max(*self.digits.start() as i32 - 3);
        let lead = Decimal::new(pick(rng, &[10, 10, 10, 10, 50, 50, 25, 20]), 1);
        scaled(lead, power).unwrap_or(Decimal::ONE).normalize()
    }
}

/// With groups, a currency mark or an accountant's sign.
pub fn decorated(rng: &mut Rng) -> NumberFormat {
    let decimal_comma = chance(rng, 15);
    let mark = if decimal_comma { pick(rng, &['.', '.', ' ']) } else { ',' };
    NumberFormat {
        decimal_comma,
        grouping: weighted(
            rng,
            &[(30, Grouping::Thousands(mark)), (8, Grouping::Ungrouped), (1, Grouping::Lakhs(','))],
        ),
        sign: weighted(rng, &[(14, Sign::Leading), (4, Sign::Brackets), (1, Sign::Trailing), (1, Sign::Always)]),
        currency: one_of(rng, "|||$|$|$|€|£").into(),
        ..NumberFormat::default()
    }
}

/// Exactly so many places, or now and then at most so many.
pub fn places(rng: &mut Rng) -> Decimals {
    let most = pick(rng, &[0, 1, 1, 2, 2, 2, 3, 4]);
    Decimals::Places(if chance(rng, 85) { most } else { 0 }, most)
}

pub fn with_decimals(decimals: Decimals) -> NumberFormat {
    NumberFormat { decimals, ..NumberFormat::default() }
}

pub fn text(format: &NumberFormat, value: Decimal) -> Option<String> {
    let mut out = String::new();
    format.write(value, &mut out).map(|()| out)
}
