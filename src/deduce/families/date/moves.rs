//! The ways to move a date or a time: rounding, the edges of a period, a fiscal year, an interval, another zone.
//!
//! The first three are few, and all are tried. The others are worked out from the date that the pivot's output shows.

use rust_decimal::Decimal;
use strum::VariantArray;

use super::dialects::Dialect;
use crate::bounds;
use crate::budget::Timed;
use crate::deduce::cursor::Cursor;
use crate::deduce::views::pool::{MomentView, Tier};
use crate::lang::{Interval, Layout, Moment, Number, Operator, Period, Rounding, Side};
use crate::text::keys::Keys;
use crate::values::date_format::{Stamp, TIME_STEPS};
use crate::values::date_reader::stamps;
use crate::values::translate::in_english;

/// A moment, and its stamps on the active rows.
pub struct Move {
    pub moment: Moment,
    pub stamps: Vec<Stamp>,
}

/// `apply` takes a stamp and its place among the active rows. The move is kept if it changes something.
fn push(
    moves: &mut Vec<Move>,
    before: &[Stamp],
    apply: impl Fn(&Stamp, usize) -> Option<Stamp>,
    moment: impl FnOnce() -> Moment,
) {
    let after: Option<Vec<Stamp>> = before.iter().enumerate().map(|(index, stamp)| apply(stamp, index)).collect();
    moves.extend(after.filter(|after| after != before).map(|stamps| Move { moment: moment(), stamps }));
}

pub fn roundings(view: &MomentView, before: &[Stamp]) -> Vec<Move> {
    use Period::*;
    let inner = || Box::new(view.expr.clone());
    let mut moves = Vec::new();
    for step in TIME_STEPS.into_iter().rev().filter(|_| before[0].millis.is_some()) {
        for rounding in [Rounding::Down, Rounding::Nearest, Rounding::Up] {
            push(
                &mut moves,
                before,
                |stamp, _| stamp.rounded(rounding, step),
                || Moment::RoundTime(inner(), rounding, step),
            );
        }
    }
    for period in
        [Month, WeekFromMonday, WeekFromSunday, Quarter, Year].into_iter().filter(|_| before[0].year.is_some())
    {
        push(&mut moves, before, |stamp, _| stamp.edge(period, false), || Moment::StartOf(period, inner()));
        push(&mut moves, before, |stamp, _| stamp.edge(period, true), || Moment::EndOf(period, inner()));
    }
    moves
}

/// Into each fiscal year, those that begin with a quarter first.
pub fn fiscal_years(view: &MomentView, before: &[Stamp], is_one_row: bool) -> Vec<Move> {
    const FIRST_MONTHS: [u8; 11] = [10, 7, 4, 9, 2, 3, 5, 6, 8, 11, 12];
    let mut moves = Vec::new();
    for month in FIRST_MONTHS.into_iter().take(if is_one_row { 4 } else { FIRST_MONTHS.len() }) {
        for named_by in [Side::Right, Side::Left] {
            let moment = || Moment::Fiscal(Box::new(view.expr.clone()), month, named_by);
            push(&mut moves, before, |stamp, _| stamp.fiscal(month, named_by), moment);
        }
    }
    moves
}

/// The dates and times that the first active row's output could begin with.
pub fn shown(cursor: &Cursor, dialects: &[Dialect]) -> Vec<Stamp> {
    let rest = cursor.rests()[0];
    let mut english = String::new();
    in_english(
        dialects[dialects.len().min(2) - 1].language,
        &rest[..rest.floor_char_boundary(bounds::DATE_BYTES)],
        &mut english,
    );
    let mut keys = Keys::default();
    let text = keys.analyse(&english);
    let mut found = Vec::new();
    for layout in [Layout::MonthFirst, Layout::DayFirst] {
        // A weekday may come first.
        let first = stamps(text.keys, layout)
            .next()
            .filter(|date| !text.keys[..date.span.start].iter().any(u8::is_ascii_digit));
        found.extend(first.and_then(|date| date.stamp).filter(|stamp| !found.contains(stamp)));
    }
    found
}

/// The counts of each interval that take `from` to `to`, as far as both give their parts.
fn distances(from: &Stamp, to: &Stamp) -> Vec<(Interval, Decimal)> {
    let has_dates = from.date().is_some() && to.day.is_some();
    let has_times = from.millis.is_some() && to.millis.is_some();
    // A time that is shown without its seconds is compared without them.
    let unit = if to.millis.is_some_and(|millis| millis % 60_000 == 0) { 60_000 } else { 1000 };
    let comparable = |stamp: &Stamp| Stamp {
        millis: stamp.millis.filter(|_| has_times).map(|millis| millis - millis % unit),
        offset: None,
        ..if has_dates || !has_times { Stamp { year: stamp.year.or(from.year), ..*stamp } } else { Stamp::default() }
    };
    let (from, to) = (comparable(from), comparable(to));
    let mut found = Vec::new();
    for &interval in Interval::VARIANTS {
        let count = match interval.millis() {
            Some(size) if from.is_time_alone() => {
                // The shorter way round the clock.
                let day = Interval::Days.millis().unwrap_or(1);
                from.millis_to(&to)
                    .map(|millis| Decimal::from((millis + day * 3 / 2) % day - day / 2) / Decimal::from(size))
            }
            Some(_) => from.elapsed(&to, interval),
            None => Stamp { day: None, ..from }.elapsed(&Stamp { day: None, ..to }, interval),
        };
        found.extend(
            count.filter(|count| count.is_integer() && !count.is_zero()).map(|count| (interval, count.normalize())),
        );
    }
    found
}

/// By another cell's number, by a constant, or into the zone that would give one of the `shown` stamps.
pub fn shifts(cursor: &Cursor, view: &MomentView, before: &[Stamp], shown: &[Stamp]) -> Timed<Vec<Move>> {
    let inner = || Box::new(view.expr.clone());
    let mut moves = Vec::new();
    for to in shown {
        let distances = distances(&before[0], to);
        for &(interval, count) in &distances {
            for number in cursor
                .pool
                .numbers(Tier::Near)?
                .iter()
                .filter(|number| is_apart(&number.expr, number.column != view.column))
            {
                let Some(values) = number.on(cursor.active).filter(|values| values[0].abs() == count.abs()) else {
                    continue;
                };
                let sign = if values[0] == count { Decimal::ONE } else { Decimal::NEGATIVE_ONE };
                let signed = if values[0] == count {
                    number.expr.clone()
                } else {
                    number.expr.clone().with(Operator::Times, Number::Constant(sign))
                };
                push(
                    &mut moves,
                    before,
                    |stamp, row| stamp.plus(sign * values[row], interval),
                    || Moment::Add(inner(), Box::new(signed), interval),
                );
            }
            // Only the largest interval of each kind is said: a day, not 24 hours; 14 days, not two weeks.
            let is_plainest = distances.iter().all(|&(other, _)| {
                other == Interval::Weeks || other.millis() <= interval.millis() || interval.millis().is_none()
            });
            let is_usual = count.abs() <= bounds::SHIFT_ON_ONE_ROW.into() || !cursor.alone();
            if is_plainest
                && is_usual
                && !(interval == Interval::Years && holds_the_year(cursor, view, to)?)
                && interval != Interval::Weeks
            {
                push(
                    &mut moves,
                    before,
                    |stamp, _| stamp.plus(count, interval),
                    || Moment::Add(inner(), Box::new(Number::Constant(count)), interval),
                );
            }
            if let (Interval::Minutes, Some(own), Ok(minutes)) = (interval, before[0].offset, i16::try_from(count)) {
                let zone = own.saturating_add(minutes);
                if zone % 15 == 0 && zone.unsigned_abs() <= 14 * 60 {
                    push(&mut moves, before, |stamp, _| stamp.in_zone(zone), || Moment::InZone(inner(), zone));
                }
            }
        }
    }
    // The first row may be in the wanted zone already.
    if let Some(zone) = before[0].offset {
        push(&mut moves, before, |stamp, _| stamp.in_zone(zone), || Moment::InZone(inner(), zone));
    }
    Ok(moves)
}

/// Whether another column holds the year that is shown. Then it is taken from there, and the date was not moved.
fn holds_the_year(cursor: &Cursor, view: &MomentView, shown: &Stamp) -> Timed<bool> {
    let (row, year) = (cursor.active.lowest().unwrap_or(0), shown.year.map(Decimal::from));
    let mut numbers = cursor.pool.numbers(Tier::Near)?.iter();
    Ok(numbers.any(|number| number.column != view.column && number.values[row] == year))
}

/// Whether a number is unlikely to be a part of the date itself.
fn is_apart(number: &Number, in_another_column: bool) -> bool {
    matches!(number, Number::ReadNumber(_, k, _) if in_another_column || *k == -1)
}
