//! The functions on numbers.

use std::cmp::Ordering;

use once_cell::sync::Lazy;
use regex::Regex;
use rust_decimal::Decimal;

use super::dates;
use super::value::{Computed, Stop, Value, steadily, sure, valid};
use crate::formula::term::TIDY;
use crate::lang::{Aggregate, Decimals, Grouping, NumberFormat, Rounding};
use crate::values::number::scaled;

/// Numbers that differ only in their last digits may be taken for equal.
pub fn compare(a: f64, b: f64) -> Computed<Ordering> {
    sure(a == b || (a - b).abs() > 1e-12 * a.abs().max(b.abs()))?;
    a.partial_cmp(&b).ok_or(Stop::Unsure)
}

fn rounded(number: f64, rounding: Rounding, step: Option<Decimal>) -> Computed<f64> {
    steadily(number, |exact| rounding.apply(exact, step?))?.normalize().to_string().parse().map_err(|_| Stop::Unsure)
}

/// Only what every English setting reads alike, or what none reads.
pub fn read(text: &str, date_offset: i64) -> Computed<f64> {
    static PLAIN: Lazy<Regex> = Lazy::new(|| {
        Regex::new(r"^ *[-+]?([0-9]+|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]+)?([eE][-+]?[0-9]{1,2})? *$")
            .expect("a valid pattern")
    });
    if !PLAIN.is_match(text) {
        return dates::read(text, date_offset);
    }
    // Excel keeps fifteen digits. The loss of later ones matters only before the point.
    sure(text.bytes().take_while(|&byte| byte != b'.').filter(u8::is_ascii_digit).count() <= 15)?;
    text.trim().replace(',', "").parse().map_err(|_| Stop::Unsure)
}

/// With a format of zeros, and perhaps groups, places and a sign of currency or percent.
fn written(number: f64, format: &str, date_offset: i64) -> Computed<String> {
    static FORMAT: Lazy<Regex> =
        Lazy::new(|| Regex::new(r"^([$£€]?)(#,##)?(0+)(?:\.(0+)(#*))?(%?)$").expect("a valid pattern"));
    let Some(parts) = FORMAT.captures(format) else { return dates::written(number, format, date_offset) };
    let part = |index: usize| parts.get(index).map_or("", |part| part.as_str());
    let format = NumberFormat {
        digits: part(3).len() as u8,
        decimals: Decimals::Places(part(4).len() as u8, (part(4).len() + part(5).len()) as u8),
        grouping: if part(2).is_empty() { Grouping::Ungrouped } else { Grouping::Thousands(',') },
        currency: part(1).into(),
        ..NumberFormat::default()
    };
    let text = steadily(number, |exact| {
        let mut text = String::new();
        format.write(scaled(exact, 2 * part(6).len() as i32)?, &mut text).map(|()| text + part(6))
    })?;
    // One of them keeps the minus of what rounds to zero.
    sure(number >= 0.0 || text.starts_with('-')).map(|()| text)
}

pub fn apply(name: &str, values: &[Value], date_offset: i64) -> Computed {
    match (name, values) {
        ("VALUE" | "DATEVALUE" | "TIMEVALUE", [Value::Text(text)]) => {
            let number = if name == "VALUE" { read(text, date_offset)? } else { dates::read(text, date_offset)? };
            sure(name != "DATEVALUE" || number >= 1.0)?;
            sure(name != "TIMEVALUE" || number < 1.0)?;
            return Ok(Value::Number(if name == "DATEVALUE" { number.floor() } else { number }));
        }
        ("TEXT", [number, format]) => {
            return Ok(Value::Text(written(number.number()?, &format.text()?, date_offset)?.into()));
        }
        ("VALUE", [number @ Value::Number(_)]) => return Ok(number.clone()),
        ("DATEDIF", [start, end, unit]) => {
            return dates::whole_periods([start.number()?, end.number()?], &unit.text()?, date_offset)
                .map(Value::Number);
        }
        _ => {}
    }
    let numbers = values.iter().map(Value::number).collect::<Computed<Vec<f64>>>()?;
    let places = || values[1].whole().ok().and_then(|places| scaled(Decimal::ONE, -places.clamp(-20, 20) as i32));
    Ok(Value::Number(match (name, &numbers[..]) {
        ("<" | ">=", &[a, b]) => return Ok(Value::Truth(compare(a, b)?.is_lt() == (name == "<"))),
        (">" | "<=", &[a, b]) => return Ok(Value::Truth(compare(a, b)?.is_gt() == (name == ">"))),
        ("+", &[a, b]) => compare(a, -b).map(|_| a + b)?,
        ("-", &[a, b]) => compare(a, b).map(|_| a - b)?,
        ("*", &[a, b]) => a * b,
        ("/", &[a, b]) => valid(b != 0.0).map(|()| a / b)?,
        ("ABS", &[a]) => a.abs(),
        // They differ on zero to the power of zero, and on the odd roots of negative numbers.
        ("POWER", &[a, b]) => sure(a > 0.0 || b > 0.0 && (a == 0.0 || b.fract() == 0.0)).map(|()| a.powf(b))?,
        ("SQRT", &[a]) => valid(a >= 0.0).map(|()| a.sqrt())?,
        ("LN", &[a]) => valid(a > 0.0).map(|()| a.ln())?,
        ("LOG10", &[a]) => valid(a > 0.0).map(|()| a.log10())?,
        ("EXP", &[a]) => a.exp(),
        ("INT", &[a]) => rounded(a, Rounding::Down, Some(Decimal::ONE))?,
        ("ROUND" | TIDY, &[a, _]) => rounded(a, Rounding::Nearest, places())?,
        ("ROUNDUP", &[a, _]) => rounded(a, Rounding::AwayFromZero, places())?,
        ("ROUNDDOWN", &[a, _]) => rounded(a, Rounding::TowardZero, places())?,
        ("MOD", &[_, b]) => sure(b > 0.0).and(values[0].whole())?.rem_euclid(values[1].whole()?.max(1)) as f64,
        // They differ on negative numbers, and on steps that binary cannot hold.
        ("FLOOR" | "CEILING" | "MROUND", &[a, b]) if a >= 0.0 && b > 0.0 && (4.0 * b).fract() == 0.0 => {
            let rounding = match name {
                "FLOOR" => Rounding::Down,
                "CEILING" => Rounding::Up,
                _ => Rounding::Nearest,
            };
            rounded(a, rounding, Decimal::try_from(b).ok())?
        }
        _ => dates::apply(name, values, date_offset)?,
    }))
}

pub fn aggregated(aggregate: Aggregate, mut numbers: Vec<f64>) -> Computed<f64> {
    let value = aggregate.of_floats(&mut numbers);
    match aggregate {
        Aggregate::Sum | Aggregate::Least | Aggregate::Greatest if numbers.is_empty() => Ok(0.0),
        _ => valid(!value.is_nan()).map(|()| value),
    }
}

/// For `SMALL` and `LARGE`. The last number says which of the others is wanted.
pub fn nth(from_the_top: bool, mut numbers: Vec<f64>) -> Computed<f64> {
    let place = numbers.pop().ok_or(Stop::Unsure)? as usize;
    numbers.sort_by(f64::total_cmp);
    if from_the_top {
        numbers.reverse();
    }
    sure(!numbers.is_empty() && place > 0)?;
    numbers.get(place - 1).copied().ok_or(Stop::Error)
}
