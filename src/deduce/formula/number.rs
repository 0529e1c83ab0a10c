//! Numbers: read from the row, changed, and written.

use rust_decimal::{Decimal, RoundingStrategy};

use super::number_format::{Written, formats, targets};
use super::{Family, Proposals, list};
use crate::budget::Step;
use crate::deduce::graph::Cursor;
use crate::deduce::table::Table;
use crate::dsl::number::{numbers, scaled};
use crate::dsl::{Bucket, Expr, Notation, Number, Operator, Rounding, Side};
use crate::text::keys::{DIGIT, follows};

/// A number that a row holds, with its value on every row.
pub struct Reading {
    pub number: Number,
    pub values: Vec<Option<Decimal>>,
}

fn readings(table: &Table) -> Step<Vec<Reading>> {
    use Notation::*;
    const MOST: usize = 48;
    let mut readings: Vec<Reading> = Vec::new();
    for cell in table.cells() {
        let earlier = readings.len();
        for notation in [Point, AccountingPoint, Comma, AccountingComma, Unsigned] {
            let found =
                table.each(|row| numbers(cell.keys(row), notation).map(|found| found.value).collect::<Vec<_>>())?;
            for k in [1, -1, 2, -2, 3, -3, 4, 5, 6] {
                let pick = |found: &Vec<Option<Decimal>>| *crate::dsl::matching::nth(|| found.iter(), k)?;
                let values: Vec<_> = found.iter().map(pick).collect();
                let same = |other: &Reading| other.values[..table.known.len()] == values[..table.known.len()];
                if readings.len() < MOST
                    && table.examples.any(|row| values[row].is_some())
                    && !readings[earlier..].iter().any(same)
                {
                    readings.push(Reading { number: Number::ReadNumber(cell.expr.boxed(), k, notation), values });
                }
            }
        }
    }
    Ok(readings)
}

/// A number with its values on the active rows.
type Operand<'a> = (&'a Number, Vec<Decimal>);

fn operands<'a>(cursor: &Cursor, readings: &'a [Reading]) -> Vec<Operand<'a>> {
    let on_active = |reading: &'a Reading| {
        Some((&reading.number, cursor.active.iter().map(|row| reading.values[row]).collect::<Option<_>>()?))
    };
    readings.iter().filter_map(on_active).collect()
}

pub fn propose(cursor: &Cursor, proposals: &mut Proposals) -> Step<()> {
    let (table, output) = (cursor.table, cursor.table.output(cursor.pivot));
    let at = output.position(cursor.offsets[cursor.pivot] as usize);
    let spaces = |row: usize| cursor.rest(row).bytes().take(32).take_while(|&byte| byte == b' ').count();
    let padded = (at == 0 || spaces(cursor.pivot) > 1) && cursor.active.any(|row| spaces(row) > 0);
    let soon = cursor.rest_keys(cursor.pivot).iter().skip(spaces(cursor.pivot)).take(5).any(u8::is_ascii_digit);
    if !soon || follows(output.keys, at, DIGIT) && cursor.rest_keys(cursor.pivot)[0] != b' ' {
        return Ok(());
    }
    let operands = operands(cursor, table.caches.numbers.get_or_try_init(|| readings(table))?);
    for written in targets(cursor, |row| if padded { spaces(row) } else { 0 }) {
        let first = cursor.active.iter().next().unwrap_or(0);
        let width = (spaces(first) + written[0].length) as u16;
        let mut numbers = explanations(&operands, &written);
        if written.iter().all(|w| w.places == 0 && w.value.is_sign_positive() && w.value < Decimal::ONE_THOUSAND)
            && at == 0
            && written.iter().any(|w| !w.value.is_zero())
        {
            let counts = table.caches.counts.get_or_try_init(|| list::counts(table))?;
            let fits = |operand: &Operand| operand.1.iter().zip(&written).all(|(count, w)| *count == w.value);
            numbers.extend(
                self::operands(cursor, counts).into_iter().filter(fits).take(24).map(|(count, _)| count.clone()),
            );
        }
        let formats = formats(&written);
        for number in numbers {
            let whole = matches!(number, Number::Count(_));
            for format in formats.iter().take(if whole { 1 } else { usize::MAX }) {
                let expr = Expr::Number(number.clone(), format.clone());
                let expr = if padded { Expr::Pad(Box::new(expr), Side::Left, width, ' ') } else { expr };
                // Part of a number is not a number: "12" must not be read out of "123".
                let complete =
                    |value: String| value.len() == written[0].length + if padded { spaces(first) } else { 0 };
                if table.value(&expr, first).is_some_and(complete) {
                    proposals.offer(Family::Number, expr)?;
                }
            }
        }
    }
    ranges(cursor, &operands, proposals)
}

/// The computations whose results, shown to as many places as the outputs show, are the outputs.
fn explanations(operands: &[Operand], written: &[Written]) -> Vec<Number> {
    const MOST: usize = 40;
    let gives = |value: &dyn Fn(usize) -> Option<Decimal>| {
        written.iter().enumerate().all(|(row, written)| {
            let places = written.value.scale();
            value(row).is_some_and(|v| {
                v.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero) == written.value
            })
        })
    };
    let exactly =
        |value: &dyn Fn(usize) -> Option<Decimal>| (0..written.len()).all(|row| value(row) == Some(written[row].value));
    let varied = written.iter().any(|other| other.value != written[0].value);
    // With nothing but zeros to go by, anything could be rounded or scaled to fit.
    let telling = written.iter().any(|written| !written.value.is_zero());
    let mut found = Vec::new();
    for (number, values) in operands {
        let inner = || Box::new((*number).clone());
        if gives(&|row| Some(values[row])) {
            found.push((*number).clone());
        } else if gives(&|row| Some(values[row].abs())) {
            found.push(Number::Abs(inner()));
        }
        if !telling || exactly(&|row| Some(values[row])) {
            continue;
        }
        let powers = [-9, -6, -4, -3, -2, -1, 1, 2, 3, 4, 6, 9].into_iter();
        found
            .extend(powers.filter(|&p| gives(&|row| scaled(values[row], p.into()))).map(|p| Number::Scale(inner(), p)));
        for step in steps(values[0], written[0].value) {
            use Rounding::*;
            let fits = |rounding: &Rounding| exactly(&|row| rounding.apply(values[row], step));
            found.extend(
                [Nearest, Down, Up, TowardZero, AwayFromZero]
                    .into_iter()
                    .filter(fits)
                    .map(|r| Number::Round(inner(), r, step)),
            );
        }
        for (operator, inverse) in [(Operator::Plus, Operator::Minus), (Operator::Times, Operator::Over)] {
            let constant = (0..written.len()).find_map(|row| inverse.apply(written[row].value, values[row]));
            let usual = |constant: &Decimal| {
                constant.abs() == Decimal::ONE && (varied || written[0].value.abs() > Decimal::TWO)
            };
            if let Some(constant) = constant.filter(|constant| varied && constant.scale() < 6 || usual(constant))
                && gives(&|row| operator.apply(values[row], constant))
            {
                found.push(Number::Arithmetic(inner(), operator, Box::new(Number::Constant(constant.normalize()))));
            }
        }
    }
    let few = &operands[..operands.len().min(16)];
    for (index, (a, of_a)) in few.iter().enumerate().filter(|_| telling) {
        for (other, (b, of_b)) in few.iter().enumerate().filter(|(_, (_, of_b))| of_b != of_a || written.len() == 1) {
            let operators = [Operator::Minus, Operator::Over, Operator::Plus, Operator::Times];
            for operator in operators.into_iter().take(if index < other { 4 } else { 2 * usize::from(index != other) })
            {
                if gives(&|row| operator.apply(of_a[row], of_b[row])) && !exactly(&|row| Some(of_a[row])) {
                    found.push(Number::Arithmetic(Box::new((*a).clone()), operator, Box::new((*b).clone())));
                }
            }
        }
    }
    found.truncate(MOST);
    found
}

/// The usual steps that could round `value` to `target`.
fn steps(value: Decimal, target: Decimal) -> impl Iterator<Item = Decimal> {
    let gap = value.checked_sub(target).map(|gap| gap.abs());
    let near = gap.is_some_and(|gap| target.is_zero() || gap <= target.abs());
    let usual = (-4..8)
        .filter(move |_| near)
        .flat_map(|power| [10, 20, 25, 50].map(|lead| scaled(Decimal::new(lead, 1), power)));
    let divides = move |step: &Decimal| target.checked_rem(*step).is_some_and(|left| left.is_zero());
    usual.flatten().filter(move |step| Some(*step) > gap).filter(divides).map(|step| step.normalize())
}

/// Two numbers with a separator between them, the ends of the range that a number of the row falls in.
fn ranges(cursor: &Cursor, operands: &[Operand], proposals: &mut Proposals) -> Step<()> {
    let rest = cursor.rest(cursor.pivot);
    let Some(low) = Written::read(rest, Notation::Point) else { return Ok(()) };
    let tail = &rest[low.length..];
    let second = |gap: usize| Some((tail.get(..gap)?, Written::read(tail.get(gap..)?, Notation::Point)?));
    let Some((separator, high)) =
        (1..=6).filter(|&gap| !tail.as_bytes().get(gap - 1).is_some_and(u8::is_ascii_digit)).find_map(second)
    else {
        return Ok(());
    };
    let Some(width) = high.value.checked_sub(low.value).filter(|width| *width > Decimal::ZERO) else { return Ok(()) };
    let (ends, unit) = ([low.value, high.value], Decimal::new(1, high.value.scale()));
    let format = formats(&[low, high]).swap_remove(1);
    let place = cursor.active.iter().position(|row| row == cursor.pivot).unwrap_or(0);
    for (number, _) in
        operands.iter().filter(|(_, values)| ends[0] <= values[place] && values[place] < ends[1].saturating_add(unit))
    {
        for (step, upper) in [(width, false), (width.saturating_add(unit), false), (width, true)] {
            let origin = ends[0].checked_rem(step).map(|left| if left.is_sign_negative() { left + step } else { left });
            let bucket =
                Bucket { step: step.normalize(), origin: origin.unwrap_or_default().normalize(), width, upper };
            proposals.offer(
                Family::Number,
                Expr::NumberRange((*number).clone(), bucket, format.clone(), separator.into()),
            )?;
        }
    }
    Ok(())
}
