//! The meaning of every operator, as plainly as it can be written: nothing is shared, remembered or masked.

use std::ops::Range;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use crate::lang::matching::nth;
use crate::lang::*;
use crate::run::Scope;
use crate::text::keys::{OwnedText, SPACE, Text, is, run_end, run_start};
use crate::values::date_format::Stamp;
use crate::values::date_reader;
use crate::values::number::{numbers, scaled};
use crate::values::quantity::quantities;
use crate::values::working_days::Holidays;

fn source(expr: &Expr, scope: Scope) -> Option<OwnedText> {
    text(expr, scope).map(OwnedText::new)
}

fn place(position: &Position, text: &Text, left: Option<usize>) -> Option<usize> {
    let found = |token: &Token| token.scan(text).collect::<Vec<Range<usize>>>();
    let at = match position {
        Position::ConstPos(k) => i64::from(*k) + if *k < 0 { text.len() as i64 + 1 } else { 0 },
        Position::Start(token, k) => nth(|| found(token).into_iter(), *k)?.start as i64,
        Position::End(token, k) => nth(|| found(token).into_iter(), *k)?.end as i64,
        Position::Between(before, after, k) => {
            let meets = |first: &Range<usize>| found(after).iter().any(|second| second.start == first.end);
            nth(|| found(before).into_iter().filter(meets), *k)?.end as i64
        }
        Position::NextStart(token) => {
            found(token).iter().find(|next| Some(next.start) > left.or(Some(usize::MAX)))?.start as i64
        }
        Position::NextEnd(token) => {
            let left = left?;
            found(token).iter().find(|next| next.end > left || next.start == left)?.end as i64
        }
        Position::Length(length) => left? as i64 + i64::from(*length),
        Position::Shift(inner, by) => place(inner, text, left)? as i64 + i64::from(*by),
        Position::OrEdge(inner) => place(inner, text, left).unwrap_or(left.map_or(0, |_| text.len())) as i64,
        Position::Trimmed(inner) if left.is_some() => run_start(text.keys, place(inner, text, left)?, SPACE) as i64,
        Position::Trimmed(inner) => run_end(text.keys, place(inner, text, left)?, SPACE) as i64,
    };
    usize::try_from(at).ok().filter(|&at| at <= text.len())
}

pub fn text(expr: &Expr, scope: Scope) -> Option<String> {
    let mut whole = String::new();
    let out = &mut whole;
    match expr {
        Expr::ConstStr(constant) => *out += constant,
        Expr::Cell(column) => *out += scope.cells.get(usize::from(*column))?,
        Expr::Item => *out += scope.item?,
        Expr::Concat(pieces) => return pieces.iter().map(|piece| text(piece, scope)).collect(),
        Expr::SubStr(inner, left, right) => {
            let inner = source(inner, scope)?;
            let start = place(left, &inner.view(), None)?;
            let end = place(right, &inner.view(), Some(start)).filter(|&end| start <= end)?;
            *out += inner.view().slice(start..end);
        }
        Expr::Replace(inner, token, with) => {
            let inner = source(inner, scope)?;
            let (inner, mut kept) = (inner.view(), 0);
            for found in token.scan(&inner) {
                out.extend([inner.slice(kept..found.start), with]);
                kept = found.end;
            }
            *out += inner.slice(kept..inner.len());
        }
        Expr::Without(inner, unwanted) => *out = text(inner, scope)?.replace(&text(unwanted, scope)?, ""),
        Expr::PadTo(inner, side, width, filler) => {
            return text(&Expr::Pad(inner.clone(), *side, integer(width, scope)?.try_into().ok()?, *filler), scope);
        }
        Expr::Take(inner, side, count) | Expr::Drop(inner, side, count) => {
            let inner = source(inner, scope)?;
            let length = inner.view().len();
            let count = usize::try_from(integer(count, scope)?).ok()?.min(length);
            *out += inner.view().slice(match (matches!(expr, Expr::Take(..)), side) {
                (true, Side::Left) => 0..count,
                (true, Side::Right) => length - count..length,
                (false, Side::Left) => count..length,
                (false, Side::Right) => 0..length - count,
            });
        }
        Expr::Number(value, format) => format.write(number(value, scope)?, out)?,
        Expr::Date(value, parts) => return moment(value, scope)?.text(parts),
        Expr::TimeRange(value, bucket, parts, between) => {
            let [low, high] = moment(value, scope)?.range(bucket)?;
            *out = low.text(parts)? + between + &high.text(parts)?;
        }
        Expr::Join(items, between) => *out = list(items, scope)?.join(between),
        Expr::Nth(items, index) => {
            let items = list(items, scope)?;
            return nth(|| items.iter(), integer(index, scope)?).cloned();
        }
        Expr::Lookup(key, table) => return table.get(&text(key, scope)?).cloned(),
        Expr::If(test, then, otherwise) => return text(if holds(test, scope) { then } else { otherwise }, scope),
        Expr::Optional(inner) => *out = text(inner, scope).unwrap_or_default(),
        text_leaf!() => expr.with_text_leaf(|leaf, inner| leaf.write(&source(inner, scope)?.view(), out))??,
        number_leaf!() => expr.with_number_leaf(|leaf, value| leaf.write(number(value, scope)?, out))??,
        Expr::Except(rule, rows) => return rows.output(scope.cells).map(str::to_owned).or_else(|| text(rule, scope)),
        Expr::NoRule => return None,
    }
    Some(whole)
}

fn integer(value: &Number, scope: Scope) -> Option<i32> {
    number(value, scope).filter(Decimal::is_integer)?.to_i32()
}

fn number(value: &Number, scope: Scope) -> Option<Decimal> {
    match value {
        Number::Constant(constant) => Some(*constant),
        Number::ReadNumber(inner, k, notation) => {
            let inner = source(inner, scope)?;
            nth(|| numbers(inner.view().keys, *notation), *k)?.value
        }
        Number::Count(items) => Some(list(items, scope)?.len().into()),
        Number::Arithmetic(a, operator, b) => operator.apply(number(a, scope)?, number(b, scope)?),
        Number::Remainder(a, b) => crate::values::number::remainder(number(a, scope)?, number(b, scope)?),
        Number::Abs(inner) => Some(number(inner, scope)?.abs()),
        Number::Scale(inner, power) => scaled(number(inner, scope)?, (*power).into()),
        Number::Round(inner, rounding, step) => rounding.apply(number(inner, scope)?, *step),
        Number::ReadAs(inner, k, system) => {
            let inner = source(inner, scope)?;
            let inner = inner.view();
            nth(|| system.matches(&inner), *k)?.value
        }
        Number::Quantity(inner, k, notation, unit) => {
            let inner = source(inner, scope)?;
            let inner = inner.view();
            unit.of_base(nth(|| quantities(&inner, *notation, unit.dimension()), *k)?.value?)
        }
        Number::Convert(inner, from, to) => from.convert(number(inner, scope)?, *to),
        Number::Total(aggregate, items, notation) => {
            let joined = OwnedText::new(list(items, scope)?.join(";") + ";");
            aggregate.of(numbers(joined.view().keys, *notation).map(|found| found.value))
        }
        Number::Since(epoch, inner) => epoch.number(&moment(inner, scope)?),
        Number::Elapsed(start, end, interval) => moment(start, scope)?.elapsed(&moment(end, scope)?, *interval),
        Number::Amount(inner, notation) => amount_of(&text(inner, scope)?, *notation),
        Number::OfAmounts(aggregate, items, notation) => {
            aggregate.of(list(items, scope)?.iter().filter_map(|item| amount_of(item, *notation)).map(Some))
        }
        Number::Otherwise(first, fallback) => number(first, scope).or_else(|| number(fallback, scope)),
        Number::Function(function, inner) => function.apply(number(inner, scope)?),
        Number::WorkingDays(from, to, listed) => {
            Some(holidays(listed, scope)?.count(moment(from, scope)?.date()?, moment(to, scope)?.date()?).into())
        }
    }
}

fn amount_of(text: &str, notation: Notation) -> Option<Decimal> {
    crate::values::amount::read(text, notation, &mut Default::default()).map(|amount| amount.value)
}

fn holidays(listed: &Expr, scope: Scope) -> Option<Holidays> {
    Some(Holidays::in_text(source(listed, scope)?.view().keys))
}

fn moment(value: &Moment, scope: Scope) -> Option<Stamp> {
    match value {
        Moment::ReadDate(inner, k, layout) => {
            let inner = source(inner, scope)?;
            nth(|| date_reader::stamps(inner.view().keys, *layout), *k)?.stamp
        }
        Moment::RoundTime(inner, rounding, step) => moment(inner, scope)?.rounded(*rounding, *step),
        Moment::StartOf(period, inner) => moment(inner, scope)?.edge(*period, false),
        Moment::EndOf(period, inner) => moment(inner, scope)?.edge(*period, true),
        Moment::FromNumber(epoch, count) => epoch.stamp(number(count, scope)?),
        Moment::Add(inner, count, interval) => moment(inner, scope)?.plus(number(count, scope)?, *interval),
        Moment::InZone(inner, offset) => moment(inner, scope)?.in_zone(*offset),
        Moment::Fiscal(inner, first_month, named_by) => moment(inner, scope)?.fiscal(*first_month, *named_by),
        Moment::AddWorkingDays(inner, count, listed) => {
            holidays(listed, scope)?.add(moment(inner, scope)?.date()?, integer(count, scope)?).map(Stamp::of)
        }
        Moment::Fixed(year, month, day) => {
            chrono::NaiveDate::from_ymd_opt((*year).into(), (*month).into(), (*day).into()).map(Stamp::of)
        }
    }
}

fn list(items: &List, scope: Scope) -> Option<Vec<String>> {
    let mut found = Vec::new();
    match items {
        List::Cells => found.extend(scope.cells.iter().map(|cell| cell.to_string())),
        List::Columns(columns) => {
            for &column in columns {
                found.push(text(&Expr::Cell(column), scope)?);
            }
        }
        List::Matches(inner, token) => {
            let inner = source(inner, scope)?;
            let inner = inner.view();
            found.extend(token.scan(&inner).filter(|_| inner.len() > 0).map(|span| inner.slice(span).to_owned()));
        }
        List::Filter(inner, test) => {
            found = list(inner, scope)?;
            found.retain(|item| holds(test, Scope { item: Some(item), ..scope }));
        }
        List::Map(inner, body) => {
            found.extend(list(inner, scope)?.iter().filter_map(|item| text(body, Scope { item: Some(item), ..scope })));
        }
        List::Arrange(inner, order) => {
            for item in list(inner, scope)? {
                match order {
                    Order::Reversed => found.insert(0, item),
                    Order::Sorted => found.insert(found.partition_point(|other| *other <= item), item),
                    Order::Natural => found.insert(
                        found.partition_point(|other| crate::text::natural::compare(other, &item).is_le()),
                        item,
                    ),
                    Order::Distinct if found.contains(&item) => {}
                    Order::Distinct => found.push(item),
                }
            }
        }
    }
    Some(found)
}

fn holds(test: &Predicate, scope: Scope) -> bool {
    truth(test, scope) == Some(true)
}

fn truth(test: &Predicate, scope: Scope) -> Option<bool> {
    let matches = |inner: &Expr, token: &Token| {
        let inner = source(inner, scope)?;
        Some((token.scan(&inner.view()).collect::<Vec<_>>(), inner.view().len()))
    };
    Some(match test {
        Predicate::Blank(inner) => {
            let inner = source(inner, scope)?;
            (0..inner.view().len()).all(|at| is(inner.view().keys, at, SPACE))
        }
        Predicate::Has(inner, token, count) => matches(inner, token)?.0.len() >= *count as usize,
        Predicate::HasExactly(inner, token, count) => matches(inner, token)?.0.len() == *count as usize,
        Predicate::StartsWith(inner, token) => matches(inner, token)?.0.first()?.start == 0,
        Predicate::EndsWith(inner, token) => {
            let (found, length) = matches(inner, token)?;
            found.last()?.end == length
        }
        Predicate::Is(inner, token) => {
            let (found, length) = matches(inner, token)?;
            *found.first()? == (0..length)
        }
        Predicate::Contains(whole, part) => text(whole, scope)?.contains(&text(part, scope)?),
        Predicate::Less(a, b) => number(a, scope)? < number(b, scope)?,
        Predicate::Equal(a, b) => text(a, scope)? == text(b, scope)?,
        Predicate::Before(a, b) => moment(a, scope)?.millis_to(&moment(b, scope)?)? > 0,
        Predicate::Not(inner) => !holds(inner, scope),
        Predicate::And(a, b) => holds(a, scope) && holds(b, scope),
        Predicate::Or(a, b) => holds(a, scope) || holds(b, scope),
    })
}
