//! The interpreter. A program is immutable; a [`Machine`] holds the buffers, so that a row costs no allocation.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::ast::{Expr, List, Moment, Number, Order, Predicate, Side};
use super::convert::quantity::quantities;
use super::convert::{pairs, reshape, translate};
use super::date_format::Stamp;
use super::matching::nth;
use super::{date_reader, number, position};
use crate::text::keys::{Keys, SPACE, Text, is_plain, run_end};

/// The longest output, or text on the way to one.
pub const MAX_OUTPUT_BYTES: usize = 4 << 20;
/// The bytes that all of a program's operators together may read for one row.
pub const MAX_WORK_BYTES: usize = 256 << 20;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Undefined,
    OutputTooLong,
    TooMuchWork,
}

type Outcome<T = ()> = Result<T, Stop>;

fn defined<T>(value: Option<T>) -> Outcome<T> {
    value.ok_or(Stop::Undefined)
}

/// `Ok(None)` for what is merely undefined.
fn optional<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Stop::Undefined) => Ok(None),
        other => other.map(Some),
    }
}

#[inline]
fn bounded(out: &str) -> Outcome {
    if out.len() > MAX_OUTPUT_BYTES { Err(Stop::OutputTooLong) } else { Ok(()) }
}

/// What an expression can refer to.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub cells: &'a [&'a str],
    pub item: Option<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn row(cells: &'a [&'a str]) -> Self {
        Self { cells, item: None }
    }

    pub fn item(item: &'a str) -> Self {
        Self { cells: &[], item: Some(item) }
    }
}

/// A list's items, as stretches of one text.
#[derive(Default)]
pub struct Items {
    text: String,
    spans: Vec<(usize, usize)>,
}

impl Items {
    fn push(&mut self, item: &str) -> Outcome {
        self.text.push_str(item);
        self.spans.push((self.text.len() - item.len(), self.text.len()));
        bounded(&self.text)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.spans.iter().map(|&(start, end)| &self.text[start..end])
    }

    fn arrange(&mut self, order: Order) {
        let Self { text, spans } = self;
        match order {
            Order::Reversed => spans.reverse(),
            Order::Sorted => spans.sort_unstable_by_key(|&(start, end)| &text[start..end]),
            Order::Distinct => {
                // Sorting twice keeps the first of each without allocating a set.
                let reversed = spans.first() > spans.last();
                let place = |span: (usize, usize)| if reversed { (!span.0, !span.1) } else { span };
                let sorted = spans.is_sorted_by_key(|&(start, end)| &text[start..end]);
                spans.sort_unstable_by_key(|&span| (&text[span.0..span.1], place(span)));
                spans.dedup_by_key(|&mut (start, end)| &text[start..end]);
                if !sorted {
                    spans.sort_unstable_by_key(|&span| place(span));
                }
            }
        }
    }
}

#[derive(Default)]
pub struct Machine {
    strings: Vec<String>,
    keys: Vec<Keys>,
    lists: Vec<Items>,
    work: usize,
}

impl Machine {
    /// Appends the value of `expr` to `out`, which is left as it was on failure.
    #[inline]
    pub fn run(&mut self, expr: &Expr, scope: Scope, out: &mut String) -> Outcome {
        let start = out.len();
        self.work = 0;
        self.write(expr, scope, out).inspect_err(|_| out.truncate(start))
    }

    pub fn value(&mut self, expr: &Expr, scope: Scope) -> Option<String> {
        let mut out = String::new();
        self.run(expr, scope, &mut out).ok().map(|()| out)
    }

    pub fn decimal(&mut self, number: &Number, scope: Scope) -> Option<Decimal> {
        self.work = 0;
        self.number(number, scope).ok()
    }

    pub fn holds(&mut self, predicate: &Predicate, scope: Scope) -> bool {
        self.work = 0;
        self.test(predicate, scope) == Ok(true)
    }

    pub fn items(&mut self, list: &List, scope: Scope) -> Option<Vec<String>> {
        self.work = 0;
        self.with_items(list, scope, |_, items| Ok(items.iter().map(str::to_owned).collect())).ok()
    }

    #[inline]
    fn charge(&mut self, bytes: usize) -> Outcome {
        const EACH_OPERATOR: usize = 8;
        self.work += bytes + EACH_OPERATOR;
        if self.work > MAX_WORK_BYTES { Err(Stop::TooMuchWork) } else { Ok(()) }
    }

    #[inline]
    fn with_str<T>(
        &mut self,
        expr: &Expr,
        scope: Scope,
        then: impl FnOnce(&mut Self, &str) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut buffer = None;
        let text = match expr {
            Expr::Cell(column) => defined(scope.cells.get(usize::from(*column)).copied()),
            Expr::Item => defined(scope.item),
            _ => {
                let buffer = buffer.insert(self.strings.pop().unwrap_or_default());
                buffer.clear();
                self.write(expr, scope, buffer).map(|()| buffer.as_str())
            }
        };
        let outcome = text.and_then(|text| self.charge(text.len()).and_then(|()| then(self, text)));
        self.strings.extend(buffer);
        outcome
    }

    #[inline]
    fn with_text<T>(&mut self, expr: &Expr, scope: Scope, then: impl FnOnce(&Text) -> Outcome<T>) -> Outcome<T> {
        self.with_str(expr, scope, |machine, text| {
            if is_plain(text) {
                return then(&Text::plain(text));
            }
            // Finding clusters costs far more than reading bytes.
            machine.charge(8 * text.len())?;
            let mut keys = machine.keys.pop().unwrap_or_default();
            let outcome = then(&keys.analyse(text));
            machine.keys.push(keys);
            outcome
        })
    }

    fn with_items<T>(
        &mut self,
        list: &List,
        scope: Scope,
        then: impl FnOnce(&mut Self, &Items) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut items = self.lists.pop().unwrap_or_default();
        items.text.clear();
        items.spans.clear();
        let outcome = self.list(list, scope, &mut items).and_then(|()| then(self, &items));
        self.lists.push(items);
        outcome
    }

    fn write(&mut self, expr: &Expr, scope: Scope, out: &mut String) -> Outcome {
        let mut push = |text: &str| {
            out.push_str(text);
            Ok(())
        };
        match expr {
            Expr::ConstStr(text) => self.charge(text.len()).and_then(|()| push(text)),
            Expr::Cell(_) | Expr::Item => self.with_str(expr, scope, |_, text| push(text)),
            Expr::Concat(pieces) => pieces.iter().try_for_each(|piece| self.write(piece, scope, out)),
            Expr::SubStr(source, left, right) => {
                self.with_text(source, scope, |text| push(text.slice(defined(position::span(text, left, right))?)))
            }
            Expr::If(condition, then, otherwise) => {
                let branch = if self.test(condition, scope)? { then } else { otherwise };
                self.write(branch, scope, out)
            }
            Expr::Optional(inner) => {
                let start = out.len();
                optional(self.write(inner, scope, out)).map(|written| written.unwrap_or_else(|| out.truncate(start)))
            }
            _ => self.write_computed(expr, scope, out),
        }?;
        bounded(out)
    }

    /// The operators that are not on the path of a plain extraction, kept apart so that its stack frame stays small.
    #[inline(never)]
    fn write_computed(&mut self, expr: &Expr, scope: Scope, out: &mut String) -> Outcome {
        match expr {
            Expr::Case(case, source) => self.with_text(source, scope, |text| {
                case.write(text, out);
                Ok(())
            }),
            Expr::Clean(clean, source) => self.with_text(source, scope, |text| defined(clean.write(text, out))),
            Expr::Replace(source, token, replacement) => self.with_text(source, scope, |text| {
                let mut kept = 0;
                for found in token.matches(text) {
                    out.extend([text.slice(kept..found.start), replacement]);
                    kept = found.end;
                    bounded(out)?;
                }
                out.push_str(text.slice(kept..text.len()));
                Ok(())
            }),
            Expr::Without(source, unwanted) => self.with_str(source, scope, |machine, text| {
                machine.with_str(unwanted, scope, |_, unwanted| {
                    out.extend(text.split(unwanted));
                    Ok(())
                })
            }),
            Expr::Pad(source, side, width, filler) => self.with_text(source, scope, |text| {
                reshape::pad(text, *side, (*width).into(), *filler, out);
                Ok(())
            }),
            Expr::Take(source, side, count) | Expr::Drop(source, side, count) => {
                let count = defined(usize::try_from(self.integer(count, scope)?).ok())?;
                self.with_text(source, scope, |text| {
                    let cut =
                        if *side == Side::Left { count.min(text.len()) } else { text.len().saturating_sub(count) };
                    let first_part = matches!(expr, Expr::Take(..)) == (*side == Side::Left);
                    out.push_str(text.slice(if first_part { 0..cut } else { cut..text.len() }));
                    Ok(())
                })
            }
            Expr::Number(number, format) => defined(format.write(self.number(number, scope)?, out)),
            Expr::NumberRange(number, bucket, format, separator) => {
                let [low, high] = defined(bucket.ends(self.number(number, scope)?))?;
                defined(format.write(low, out))?;
                out.push_str(separator);
                defined(format.write(high, out))
            }
            Expr::Date(moment, parts) => defined(self.moment(moment, scope)?.write_all(parts, out)),
            Expr::TimeRange(moment, bucket, parts, separator) => {
                let [low, high] = defined(self.moment(moment, scope)?.range(bucket))?;
                defined(low.write_all(parts, out))?;
                out.push_str(separator);
                defined(high.write_all(parts, out))
            }
            Expr::Join(list, separator) => self.with_items(list, scope, |_, items| {
                items.iter().enumerate().try_for_each(|(index, item)| {
                    out.extend([if index == 0 { "" } else { separator }, item]);
                    bounded(out)
                })
            }),
            Expr::Nth(list, index) => {
                let index = self.integer(index, scope)?;
                self.with_items(list, scope, |_, items| defined(nth(|| items.iter(), index)).map(|item| *out += item))
            }
            Expr::Lookup(key, table) => {
                self.with_str(key, scope, |_, key| defined(table.get(key)).map(|to| *out += to))
            }
            _ => self.write_converted(expr, scope, out),
        }
    }

    #[inline(never)]
    fn write_converted(&mut self, expr: &Expr, scope: Scope, out: &mut String) -> Outcome {
        match expr {
            Expr::Extract(component, source) => {
                self.with_str(source, scope, |_, text| defined(component.of(text)).map(|part| *out += part))
            }
            Expr::ValueOf(source, key) => {
                self.with_str(source, scope, |_, text| defined(pairs::value_of(text, key, out)))
            }
            Expr::Group(source, side, size, separator) => self.with_text(source, scope, |text| {
                defined(reshape::group(text, *side, (*size).into(), separator, MAX_OUTPUT_BYTES, out))
            }),
            Expr::Mask(source, masked, first, last, cover) => self.with_text(source, scope, |text| {
                reshape::mask(text, *masked, [*first, *last].map(usize::from), *cover, out);
                Ok(())
            }),
            Expr::Shorten(source, limit, kept, ending) => self.with_text(source, scope, |text| {
                reshape::shorten(text, (*limit).into(), (*kept).into(), ending, out);
                Ok(())
            }),
            Expr::PadTo(source, side, width, filler) => {
                let width = defined(u16::try_from(self.integer(width, scope)?).ok())?;
                self.with_text(source, scope, |text| {
                    reshape::pad(text, *side, width.into(), *filler, out);
                    Ok(())
                })
            }
            Expr::Script(source, zero) => {
                self.with_str(source, scope, |_, text| defined(reshape::script(text, *zero, out)))
            }
            Expr::InEnglish(language, source) => self.with_str(source, scope, |machine, text| {
                // Looking a word up costs far more than reading it.
                machine.charge(8 * text.len()).map(|()| translate::in_english(*language, text, out))
            }),
            Expr::Spell(number, system) => defined(system.write(self.number(number, scope)?, out)),
            Expr::Abbreviate(number, ladder) => defined(ladder.write(self.number(number, scope)?, out)),
            Expr::Compound(number, format) => defined(format.write(self.number(number, scope)?, out)),
            Expr::Except(rule, rows) => match rows.output(scope.cells) {
                Some(output) => self.charge(output.len()).map(|()| *out += output),
                None => self.write(rule, scope, out),
            },
            Expr::NoRule => Err(Stop::Undefined),
            _ => unreachable!("the other operators are written by the callers"),
        }
    }

    fn integer(&mut self, number: &Number, scope: Scope) -> Outcome<i32> {
        defined(Some(self.number(number, scope)?).filter(Decimal::is_integer).and_then(|value| value.to_i32()))
    }

    fn number(&mut self, number: &Number, scope: Scope) -> Outcome<Decimal> {
        self.charge(64)?;
        defined(match number {
            Number::Constant(value) => Some(*value),
            Number::ReadNumber(source, k, notation) => {
                self.with_text(source, scope, |text| defined(nth(|| number::numbers(text.keys, *notation), *k)))?.value
            }
            Number::Count(list) => Some(self.with_items(list, scope, |_, items| Ok(items.spans.len()))?.into()),
            Number::Arithmetic(a, operator, b) => operator.apply(self.number(a, scope)?, self.number(b, scope)?),
            Number::Abs(inner) => Some(self.number(inner, scope)?.abs()),
            Number::Scale(inner, power) => number::scaled(self.number(inner, scope)?, (*power).into()),
            Number::Round(inner, rounding, step) => rounding.apply(self.number(inner, scope)?, *step),
            Number::ReadAs(source, k, system) => {
                self.with_text(source, scope, |text| defined(nth(|| system.matches(text), *k)))?.value
            }
            Number::Quantity(source, k, notation, unit) => {
                let read = |text: &Text| defined(nth(|| quantities(text, *notation, unit.dimension()), *k));
                self.with_text(source, scope, read)?.value.and_then(|base| unit.of_base(base))
            }
            Number::Convert(inner, from, to) => from.convert(self.number(inner, scope)?, *to),
            Number::Total(aggregate, list, notation) => {
                // The items are joined by a mark that no number holds.
                let joined = |machine: &mut Self, items: &Items| {
                    let mut keys = machine.keys.pop().unwrap_or_default();
                    let mut text = machine.strings.pop().unwrap_or_default();
                    text.clear();
                    text.extend(items.iter().flat_map(|item| [item, ";"]));
                    let total =
                        aggregate.of(number::numbers(keys.analyse(&text).keys, *notation).map(|found| found.value));
                    machine.keys.push(keys);
                    machine.strings.push(text);
                    Ok(total)
                };
                self.with_items(list, scope, joined)?
            }
            Number::Since(epoch, moment) => epoch.number(&self.moment(moment, scope)?),
            Number::Elapsed(start, end, interval) => {
                self.moment(start, scope)?.elapsed(&self.moment(end, scope)?, *interval)
            }
        })
    }

    fn moment(&mut self, moment: &Moment, scope: Scope) -> Outcome<Stamp> {
        defined(match moment {
            Moment::ReadDate(source, k, layout) => {
                self.with_text(source, scope, |text| defined(nth(|| date_reader::stamps(text.keys, *layout), *k)))?
                    .stamp
            }
            Moment::RoundTime(inner, rounding, step) => self.moment(inner, scope)?.rounded(*rounding, *step),
            Moment::StartOf(period, inner) => self.moment(inner, scope)?.edge(*period, false),
            Moment::EndOf(period, inner) => self.moment(inner, scope)?.edge(*period, true),
            Moment::FromNumber(epoch, number) => epoch.stamp(self.number(number, scope)?),
            Moment::Add(inner, count, interval) => {
                self.moment(inner, scope)?.plus(self.number(count, scope)?, *interval)
            }
            Moment::InZone(inner, offset) => self.moment(inner, scope)?.in_zone(*offset),
            Moment::Fixed(year, month, day) => {
                chrono::NaiveDate::from_ymd_opt((*year).into(), (*month).into(), (*day).into()).map(Stamp::of)
            }
        })
    }

    fn list(&mut self, list: &List, scope: Scope, out: &mut Items) -> Outcome {
        match list {
            List::Cells => scope.cells.iter().try_for_each(|cell| out.push(cell)),
            List::Matches(source, token) => self.with_text(source, scope, |text| {
                // An empty text has no fields, rather than one empty field.
                token.matches(text).filter(|_| text.len() > 0).try_for_each(|found| out.push(text.slice(found)))
            }),
            List::Filter(inner, condition) => self.with_items(inner, scope, |machine, items| {
                items.iter().try_for_each(|item| {
                    match machine.test(condition, Scope { item: Some(item), ..scope })? {
                        true => out.push(item),
                        false => Ok(()),
                    }
                })
            }),
            List::Map(inner, body) => self.with_items(inner, scope, |machine, items| {
                items.iter().try_for_each(|item| {
                    let scope = Scope { item: Some(item), ..scope };
                    optional(machine.with_str(body, scope, |_, value| out.push(value))).map(drop)
                })
            }),
            List::Arrange(inner, order) => self.list(inner, scope, out).map(|()| out.arrange(*order)),
        }?;
        self.charge(out.text.len() + 8 * out.spans.len())
    }

    fn test(&mut self, predicate: &Predicate, scope: Scope) -> Outcome<bool> {
        self.charge(0)?;
        let outcome = match predicate {
            Predicate::Blank(source) => {
                self.with_text(source, scope, |text| Ok(run_end(text.keys, 0, SPACE) == text.len()))
            }
            Predicate::Has(source, token, count) => self.with_text(source, scope, |text| {
                Ok(token.matches(text).take(*count as usize).count() == *count as usize)
            }),
            Predicate::HasExactly(source, token, count) => {
                self.with_text(source, scope, |text| Ok(token.matches(text).count() == *count as usize))
            }
            Predicate::StartsWith(source, token) => {
                self.with_text(source, scope, |text| Ok(defined(token.nth(text, 1))?.start == 0))
            }
            Predicate::EndsWith(source, token) => {
                self.with_text(source, scope, |text| Ok(defined(token.nth(text, -1))?.end == text.len()))
            }
            Predicate::Is(source, token) => {
                self.with_text(source, scope, |text| Ok(token.nth(text, 1) == Some(0..text.len())))
            }
            Predicate::Contains(whole, part) => self.with_str(whole, scope, |machine, whole| {
                machine.with_str(part, scope, |_, part| Ok(whole.contains(part)))
            }),
            Predicate::Less(a, b) => self.number(a, scope).and_then(|a| Ok(a < self.number(b, scope)?)),
            Predicate::Equal(a, b) => {
                self.with_str(a, scope, |machine, a| machine.with_str(b, scope, |_, b| Ok(a == b)))
            }
            Predicate::Before(a, b) => {
                self.moment(a, scope).and_then(|a| Ok(defined(a.millis_to(&self.moment(b, scope)?))? > 0))
            }
            Predicate::Not(inner) => self.test(inner, scope).map(|holds| !holds),
            Predicate::And(a, b) => Ok(self.test(a, scope)? && self.test(b, scope)?),
            Predicate::Or(a, b) => Ok(self.test(a, scope)? || self.test(b, scope)?),
        };
        Ok(optional(outcome)?.unwrap_or(false))
    }
}
