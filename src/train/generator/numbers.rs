//! Columns of numbers, and what people do to them.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::{CELL, Row, chance, one_of, pick, rows, setting, weighted};
use crate::dsl::number::scaled;
use crate::dsl::{Bucket, Decimals, Exponent, Grouping, NumberFormat, Operator, Rounding, Sign};

/// How the values of a column are spread.
#[derive(Clone, Copy)]
struct Spread {
    digits: (u32, u32),
    places: (u32, u32),
    negative: u32,
}

impl Spread {
    fn new(rng: &mut Rng) -> Self {
        let least = pick(rng, &[0, 1, 1, 1, 2, 2, 3, 4]);
        let places = if least == 0 {
            (2, 5)
        } else {
            pick(rng, &[(0, 0), (0, 0), (0, 0), (2, 2), (2, 2), (1, 1), (0, 3), (1, 5), (0, 2)])
        };
        Self {
            digits: (least, least + pick(rng, &[0, 1, 1, 2, 3, 4])),
            places,
            negative: pick(rng, &[0, 0, 0, 15, 40]),
        }
    }

    fn draw(self, rng: &mut Rng) -> Decimal {
        let (digits, places) = (rng.u32(self.digits.0..=self.digits.1), rng.u32(self.places.0..=self.places.1));
        let top = 10i64.pow(digits + places);
        let value = Decimal::new(rng.i64((top / 10).max(1)..top.max(2)), places);
        let value = if self.places.0 == self.places.1 { value } else { value.normalize() };
        if chance(rng, self.negative) { -value } else { value }
    }
}

fn decorated(rng: &mut Rng) -> NumberFormat {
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

fn text(format: &NumberFormat, value: Decimal) -> Option<String> {
    let mut out = String::new();
    format.write(value, &mut out).map(|()| out)
}

pub fn column(rng: &mut Rng) -> Vec<Row> {
    let (spread, second, setting) = (Spread::new(rng), Spread::new(rng), setting(rng));
    let mut read = if chance(rng, 22) { decorated(rng) } else { NumberFormat::default() };
    let mut written = if chance(rng, 14) { decorated(rng) } else { NumberFormat::default() };
    let places = |rng: &mut Rng| {
        Some(pick(rng, &[0, 1, 1, 2, 2, 2, 3, 4])).map(|n| Decimals::Places(if chance(rng, 85) { n } else { 0 }, n))
    };
    // A step that suits the size of the values.
    let power =
        rng.i32(-(spread.places.1 as i32).min(2)..spread.digits.1.max(1) as i32).max(spread.digits.0 as i32 - 3);
    let step = scaled(Decimal::new(pick(rng, &[10, 10, 10, 10, 50, 50, 25, 20]), 1), power)
        .unwrap_or(Decimal::ONE)
        .normalize();
    let rounding =
        weighted(rng, &[(11, Rounding::Nearest), (4, Rounding::Down), (4, Rounding::Up), (1, Rounding::TowardZero)]);
    let (scale, operator) = (
        pick(rng, &[2, -2, 3, -3, -3, -6, 1, -1]),
        pick(rng, &[Operator::Plus, Operator::Minus, Operator::Times, Operator::Over]),
    );
    let (between, dash) = (one_of(rng, "\u{1}|\u{1}|\u{1}| x |-|, | |/"), one_of(rng, "-|-|-| - | to |.."));
    let unit = Decimal::new(1, step.scale());
    let gap = if step > unit && chance(rng, 40) { unit } else { Decimal::ZERO };
    let bucket = Bucket {
        step,
        origin: if rng.bool() { gap } else { Decimal::ZERO },
        width: step - gap,
        upper: gap.is_zero() && chance(rng, 10),
    };
    let (suffix, width, constant) = (
        if chance(rng, 12) { one_of(rng, "%| kg|K| USD|M| units") } else { "" },
        rng.usize(6..10),
        Decimal::from(pick(rng, &[1, 1, 2, 10, 12, 60])),
    );

    let kind = rng.u8(..100);
    match kind {
        ..18 => written.decimals = places(rng).unwrap_or_default(),
        18..28 => {
            written = NumberFormat { digits: (spread.digits.1 + rng.u32(..3)).max(2) as u8, ..NumberFormat::default() }
        }
        28..33 => read.digits = spread.digits.1 as u8 + 1,
        33..41 => read = decorated(rng),
        41..47 => {
            written = NumberFormat {
                decimals: if rng.bool() { Decimals::Places(2, 2) } else { Decimals::AsRead },
                ..decorated(rng)
            }
        }
        47..49 => {
            let exponent = Some(Exponent { mark: pick(rng, &['e', 'E']), plus: rng.bool(), digits: rng.u8(1..=2) });
            *if rng.bool() { &mut read } else { &mut written } =
                NumberFormat { exponent, decimals: Decimals::Places(2, 2), ..NumberFormat::default() };
        }
        _ if chance(rng, 25) || operator == Operator::Over && kind >= 87 => {
            written.decimals = places(rng).unwrap_or_default()
        }
        _ if chance(rng, 35) => written.decimals = Decimals::Places(0, 28),
        _ => {}
    }
    let pair = chance(rng, 10) && !setting.text(rng).contains(CELL);
    rows(rng, |rng| {
        let (a, b) = (spread.draw(rng), second.draw(rng).abs());
        let (mut input, mut output) = (
            text(&read, a)?,
            text(
                &written,
                match kind {
                    49..66 => rounding.apply(a, step)?,
                    66..74 => scaled(a, scale)?,
                    74..76 => a.abs(),
                    85..87 => operator.apply(a, constant)?.round_dp(6),
                    87..97 => operator.apply(a, b)?,
                    _ => a,
                },
            )?,
        );
        match kind {
            76..85 => {
                let [low, high] = bucket.ends(a.abs())?.map(|end| text(&written, end));
                (input, output) = (text(&read, a.abs())?, low? + dash + &high?);
            }
            87..97 => input = input + between + &text(&read, b)?,
            97.. => output = format!("{output:>width$}"),
            ..28 if pair => {
                (input, output) = (format!("{input}{CELL}{}", text(&read, b)?), output + dash + &text(&written, b)?)
            }
            _ => {}
        }
        Some((setting.around(rng, &input), output + suffix))
    })
}
