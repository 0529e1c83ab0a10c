//! A number that the outputs show in several units: "2h 15m", "02:15:00", "5' 11\"" or "40°26'46\"N".
//!
//! Each output is read as numbers with labels. The labels of all the rows give the format, and the numbers give a
//! target in the smallest unit, which is explained like any other.

use std::cmp::Reverse;

use rust_decimal::Decimal;
use strum::VariantArray;

use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::extents::run;
use crate::deduce::families::number::explain::explanations;
use crate::deduce::families::number::target::Target;
use crate::deduce::family::Proposals;
use crate::features::rules::Rule;
use crate::lang::{CompoundFormat, Expr, Portion, Zeros};
use crate::values::units::Dimension;

const DIMENSIONS: [Dimension; 4] = [Dimension::Time, Dimension::Length, Dimension::Angle, Dimension::Mass];

/// One number of an output.
struct Shown<'a> {
    digits: &'a str,
    value: Decimal,
    label: &'a str,
    /// In the base unit of its dimension.
    size: Decimal,
}

/// What one output begins with.
#[derive(Default)]
struct Reading<'a> {
    negative: bool,
    numbers: Vec<Shown<'a>>,
    between: Option<&'a str>,
    /// The letter of a hemisphere after it, with any space before.
    sign: &'a str,
    length: usize,
}

fn number_at(text: &str) -> Option<(&str, Decimal)> {
    let whole = run(text, |c| c.is_ascii_digit());
    let fraction = text[whole.len()..].strip_prefix('.').map_or("", |rest| run(rest, |c| c.is_ascii_digit()));
    let digits = &text[..whole.len() + if fraction.is_empty() { 0 } else { 1 + fraction.len() }];
    Some((digits, digits.parse().ok().filter(|_| !whole.is_empty())?))
}

/// With a dimension, numbers with its units. Without, numbers with colons between them.
fn read(text: &str, dimension: Option<Dimension>) -> Option<Reading<'_>> {
    let mut reading = Reading { negative: text.starts_with('-'), ..Reading::default() };
    let mut start = usize::from(reading.negative);
    while let Some((digits, value)) = number_at(&text[start..]) {
        let after = &text[start + digits.len()..];
        let space = usize::from(after.starts_with(' '));
        let (size, label) = match dimension.map(|dimension| dimension.unit_at(&after[space..])) {
            Some(Some((unit, length))) => (unit.size(), &after[..space + length]),
            Some(None) => break,
            None => (Decimal::ONE, ""),
        };
        if dimension.is_some() && reading.numbers.last().is_some_and(|last| last.size <= size) {
            break;
        }
        if !reading.numbers.is_empty() {
            reading.between = Some(&text[reading.length..start]);
        }
        reading.numbers.push(Shown { digits, value, label, size });
        reading.length = start + digits.len() + label.len();
        let gaps: &[&str] = if dimension.is_some() { &[" and ", ", ", " ", "-", ""] } else { &[":"] };
        let Some(gap) = gaps.iter().find(|gap| text[reading.length..].starts_with(**gap)) else { break };
        start = reading.length + gap.len();
    }
    if dimension.is_none() {
        let count = Some(reading.numbers.len()).filter(|count| (2..=3).contains(count))?;
        for (shown, power) in reading.numbers.iter_mut().zip((0..count as u32).rev()) {
            shown.size = 60u32.pow(power).into();
        }
    }
    let rest = &text[reading.length..];
    let letter = run(rest.strip_prefix(' ').unwrap_or(rest), char::is_alphabetic);
    if dimension == Some(Dimension::Angle) && ["N", "S", "E", "W"].contains(&letter) {
        reading.sign = &rest[..usize::from(rest.starts_with(' ')) + 1];
        reading.negative = ["S", "W"].contains(&letter);
        reading.length += reading.sign.len();
    }
    (!reading.numbers.is_empty()).then_some(reading)
}

pub fn propose(proposals: &mut Proposals) -> Timed<()> {
    let cursor = proposals.cursor;
    if number_at(cursor.ahead().trim_start_matches('-')).is_none() {
        return Ok(());
    }
    for dimension in [None].into_iter().chain(DIMENSIONS.map(Some)) {
        let readings: Option<Vec<Reading>> =
            cursor.active.iter().map(|row| read(cursor.rest(row), dimension)).collect();
        if let Some(readings) = readings.filter(|readings| readings.iter().any(|reading| reading.numbers.len() > 1)) {
            propose_readings(proposals, &readings)?;
        }
    }
    Ok(())
}

fn propose_readings(proposals: &mut Proposals, readings: &[Reading]) -> Timed<()> {
    let cursor = proposals.cursor;
    let mut sizes: Vec<Decimal> =
        readings.iter().flat_map(|reading| &reading.numbers).map(|shown| shown.size).collect();
    sizes.sort_unstable_by_key(|&size| Reverse(size));
    sizes.dedup();
    let smallest = sizes[sizes.len() - 1];
    let values: Option<Vec<Decimal>> = readings.iter().map(|reading| value(reading, smallest)).collect();
    let mut lengths = readings.iter().map(|reading| reading.length);
    let (Some(values), Some(format), Some(ends)) = (values, format(readings, &sizes), cursor.skip(|_| lengths.next()))
    else {
        return Ok(());
    };
    // A time that is copied or merely laid out anew is no count of seconds.
    if proposals.is_written(&ends) {
        return Ok(());
    }
    let step = 10f64.powi(-i32::from(format.places));
    let margins = |row: usize| if readings[row].negative { [step, step / 2.0] } else { [step / 2.0, step] };
    let formats = variants(&cursor, readings, format);
    for explanation in explanations(&cursor, proposals.tier, &Target::within(values, margins))?
        .iter()
        .take(bounds::COMPOUND_EXPLANATIONS)
    {
        for format in &formats {
            let expr = Expr::Compound(explanation.number.clone(), format.clone());
            let is_whole =
                cursor.sheet.value(&expr, cursor.pivot).as_deref() == Some(cursor.up_to(&ends, cursor.pivot));
            if is_whole && let Some(subprogram) = proposals.offer(Rule::Measured, expr)? {
                explanation.tell(subprogram);
            }
        }
    }
    Ok(())
}

fn value(reading: &Reading, unit: Decimal) -> Option<Decimal> {
    let mut total = Decimal::ZERO;
    for shown in &reading.numbers {
        total = total.checked_add(shown.value.checked_mul(shown.size.checked_div(unit)?.normalize())?)?;
    }
    Some(if reading.negative { -total } else { total })
}

/// `None` if a unit is no whole number of the smallest.
fn format(readings: &[Reading], sizes: &[Decimal]) -> Option<CompoundFormat> {
    let numbers = || readings.iter().flat_map(|reading| &reading.numbers);
    let mut portions = Vec::new();
    for &size in sizes {
        let own = || numbers().filter(move |shown| shown.size == size);
        let is_padded = own().any(|shown| shown.digits.starts_with('0') && run(shown.digits, |c| c != '.').len() > 1);
        let count = size.checked_div(sizes[sizes.len() - 1]).filter(Decimal::is_integer)?;
        let (label, singular) = labels(&own().collect::<Vec<_>>());
        let digits = if is_padded || label.is_empty() && !portions.is_empty() { 2 } else { 0 };
        portions.push(Portion { size: count.try_into().ok()?, digits, label, singular });
    }
    let signs = readings.iter().find(|reading| !reading.sign.is_empty()).map(|reading| {
        let (space, letter) = reading.sign.split_at(reading.sign.len() - 1);
        let [plus, minus] = if "NS".contains(letter) { ["N", "S"] } else { ["E", "W"] };
        (format!("{space}{plus}"), format!("{space}{minus}"))
    });
    Some(CompoundFormat {
        portions,
        between: readings.iter().find_map(|reading| reading.between)?.to_owned(),
        places: numbers().map(|shown| shown.value.scale() as u8).max()?,
        signs,
        ..CompoundFormat::default()
    })
}

/// The label of one unit, and its singular. A word that no example shows in both forms takes or loses an "s".
fn labels(own: &[&Shown]) -> (String, Option<String>) {
    let of = |one: bool| own.iter().find(|shown| (shown.value == Decimal::ONE) == one).map(|shown| shown.label);
    let is_word =
        |label: &str| ["second", "minute", "hour", "day", "week", "pound", "ounce", "degree"].contains(&label.trim());
    let (plural, singular) = match (of(false), of(true)) {
        (Some(plural), Some(singular)) => (plural.to_owned(), singular),
        (Some(plural), None) => {
            (plural.to_owned(), plural.strip_suffix('s').filter(|stem| stem.trim().len() > 1).unwrap_or(plural))
        }
        (None, singular) => {
            let singular = singular.unwrap_or_default();
            (if is_word(singular) { format!("{singular}s") } else { singular.to_owned() }, singular)
        }
    };
    let singular = (singular != plural).then(|| singular.to_owned());
    (plural, singular)
}

/// The choices that nothing shown decides.
fn variants(cursor: &Cursor, readings: &[Reading], shown: CompoundFormat) -> Vec<CompoundFormat> {
    let mut widths = vec![shown.clone()];
    let is_wide = |reading: &Reading| reading.numbers.iter().all(|shown| run(shown.digits, |c| c != '.').len() == 2);
    if shown.portions[0].digits == 0
        && cursor.active.len() <= bounds::EXAMPLES_WIDE_BY_CHANCE
        && readings.iter().all(is_wide)
    {
        let portions = shown.portions.iter().map(|portion| Portion { digits: 2, ..portion.clone() }).collect();
        widths.push(CompoundFormat { portions, ..shown });
    }
    let mut formats = Vec::new();
    for format in widths {
        for &zeros in Zeros::VARIANTS.iter().filter(|&&zeros| zeros != Zeros::Dropped || format.between != ":") {
            formats.extend([false, true].map(|truncate| CompoundFormat { zeros, truncate, ..format.clone() }));
        }
    }
    formats
}
