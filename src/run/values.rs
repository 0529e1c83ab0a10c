//! The operators that give numbers, moments, lists and truths.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::code::Step;
use super::integers::Small;
use super::items::Items;
use super::machine::{Frame, KEPT_CELLS, Machine, Outcome, bounded, defined, optional};
use crate::lang::Node;
use crate::lang::ast::{List, Moment, Number, Predicate};
use crate::lang::matching::nth;
use crate::text::keys::{Keys, SPACE, Text, run_end};
use crate::values::date_format::Stamp;
use crate::values::forms::{Aggregate, Notation, NumberFormat};
use crate::values::quantity::quantities;
use crate::values::working_days::Holidays;
use crate::values::{amount, date_reader, number};

fn push(items: &mut Items, item: &str) -> Outcome {
    items.push(item);
    bounded(items.bytes())
}

/// The value of a text that holds an amount and nothing else.
#[inline]
pub fn amount_in(text: &str, notation: Notation, keys: &mut Keys) -> Option<Decimal> {
    match Small::read(text.as_bytes(), notation) {
        Some(plain) => Some(plain.into()),
        None if text.is_empty() => None,
        None => amount::read(text, notation, keys).map(|amount| amount.value),
    }
}

impl Machine {
    pub(super) fn integer(&mut self, frame: &Frame, step: &Step) -> Outcome<i32> {
        defined(Some(self.number(frame, step)?).filter(Decimal::is_integer).and_then(|value| value.to_i32()))
    }

    #[inline]
    pub(super) fn number(&mut self, frame: &Frame, step: &Step) -> Outcome<Decimal> {
        let Some(memo) = step.memo else { return self.number_anew(frame, step) };
        if let (known, true) = self.memo(memo) {
            return defined(known.is_defined.then_some(known.number));
        }
        let (value, run) = (optional(self.number_anew(frame, step))?, self.run);
        let (kept, _) = self.memo(memo);
        (kept.run, kept.is_defined, kept.number) = (run, value.is_some(), value.unwrap_or_default());
        defined(value)
    }

    #[inline]
    pub(super) fn write_number(
        &mut self,
        frame: &Frame,
        step: &Step,
        format: &NumberFormat,
        out: &mut String,
    ) -> Outcome {
        let value = match self.small(frame, step) {
            Some(small) if small.write(format, out).is_some() => return self.charge(64),
            Some(small) => small.into(),
            None => self.number(frame, step)?,
        };
        defined(format.write(value, out))
    }

    /// The value by machine integers alone. `None` says only that they will not do.
    #[inline(always)]
    pub(super) fn small(&mut self, frame: &Frame, step: &Step) -> Option<Small> {
        match step.node {
            Node::Number(Number::ReadNumber(_, 1 | -1, notation) | Number::Amount(_, notation))
                if frame.operand(step, 0).is_stretch =>
            {
                Small::read(self.stretch(frame, frame.operand(step, 0)).ok()?.as_bytes(), *notation)
            }
            _ => self.small_computed(frame, step),
        }
    }

    fn small_computed(&mut self, frame: &Frame, step: &Step) -> Option<Small> {
        let Node::Number(number) = step.node else { unreachable!("a number is wanted") };
        let operand = |index| frame.operand(step, index);
        match number {
            Number::Constant(value) => Small::of(*value),
            Number::Round(_, rounding, multiple) => {
                self.small(frame, operand(0))?.rounded(*rounding, Small::of(*multiple)?)
            }
            Number::Scale(_, power) => self.small(frame, operand(0))?.scaled(*power),
            Number::Arithmetic(_, operator, _) => {
                self.small(frame, operand(0))?.with(*operator, self.small(frame, operand(1))?)
            }
            _ => None,
        }
    }

    fn number_anew(&mut self, frame: &Frame, step: &Step) -> Outcome<Decimal> {
        let Node::Number(number) = step.node else { unreachable!("a number is wanted") };
        let operand = |index| frame.operand(step, index);
        self.charge(64)?;
        if let Number::ReadNumber(..) | Number::Amount(..) = number
            && let Some(small) = self.small(frame, step)
        {
            return Ok(small.into());
        }
        defined(match number {
            Number::Constant(value) => Some(*value),
            Number::ReadNumber(_, k, notation) => {
                self.with_text(frame, step, |text| defined(nth(|| number::numbers(text.keys, *notation), *k)))?.value
            }
            Number::Count(_) => Some(self.with_items(frame, operand(0), |_, items| Ok(items.len()))?.into()),
            Number::Arithmetic(_, operator, _) => {
                operator.apply(self.number(frame, operand(0))?, self.number(frame, operand(1))?)
            }
            Number::Remainder(..) => {
                number::remainder(self.number(frame, operand(0))?, self.number(frame, operand(1))?)
            }
            Number::Abs(_) => Some(self.number(frame, operand(0))?.abs()),
            Number::Scale(_, power) => number::scaled(self.number(frame, operand(0))?, (*power).into()),
            Number::Round(_, rounding, multiple) => rounding.apply(self.number(frame, operand(0))?, *multiple),
            Number::ReadAs(_, k, system) => {
                self.with_text(frame, step, |text| defined(nth(|| system.matches(text), *k)))?.value
            }
            Number::Quantity(_, k, notation, unit) => {
                let read = |text: &Text| defined(nth(|| quantities(text, *notation, unit.dimension()), *k));
                self.with_text(frame, step, read)?.value.and_then(|base| unit.of_base(base))
            }
            Number::Convert(_, from, to) => from.convert(self.number(frame, operand(0))?, *to),
            Number::Total(aggregate, _, notation) => {
                self.with_items(frame, operand(0), |machine, items| Ok(machine.total(*aggregate, items, *notation)))?
            }
            Number::Since(epoch, _) => epoch.number(&self.moment(frame, operand(0))?),
            Number::Elapsed(.., interval) => {
                self.moment(frame, operand(0))?.elapsed(&self.moment(frame, operand(1))?, *interval)
            }
            Number::Amount(_, notation) => {
                self.with_str(frame, operand(0), |machine, text| Ok(amount_in(text, *notation, &mut machine.keys)))?
            }
            Number::OfAmounts(aggregate, _, notation) => self.with_items(frame, operand(0), |machine, items| {
                Ok(aggregate
                    .of(items.iter().filter_map(|item| amount_in(item, *notation, &mut machine.keys)).map(Some)))
            })?,
            Number::Otherwise(..) => match optional(self.number(frame, operand(0)))? {
                None => Some(self.number(frame, operand(1))?),
                value => value,
            },
            Number::Function(function, _) => function.apply(self.number(frame, operand(0))?),
            Number::WorkingDays(..) => {
                let (from, to) = (self.moment(frame, operand(0))?, self.moment(frame, operand(1))?);
                let holidays = self.holidays(frame, operand(2))?;
                from.date().zip(to.date()).map(|(from, to)| holidays.count(from, to).into())
            }
        })
    }

    fn holidays(&mut self, frame: &Frame, text: &Step) -> Outcome<Holidays> {
        self.with_str(frame, text, |machine, text| {
            machine.charge(text.len())?;
            Ok(Holidays::in_text(machine.keys.analyse(text).keys))
        })
    }

    fn total(&mut self, aggregate: Aggregate, items: &Items, notation: Notation) -> Option<Decimal> {
        let mut text = self.strings.pop().unwrap_or_default();
        text.clear();
        // The items are joined by a mark that no number holds.
        text.extend(items.iter().flat_map(|item| [item, ";"]));
        let total = aggregate.of(number::numbers(self.keys.analyse(&text).keys, notation).map(|found| found.value));
        self.strings.push(text);
        total
    }

    #[inline(always)]
    pub(super) fn moment(&mut self, frame: &Frame, step: &Step) -> Outcome<Stamp> {
        self.moment_by_places(frame, step).map_or_else(|| self.moment_remembered(frame, step), Ok)
    }

    /// The value if it is read from a text that is just a date. `None` says only that it is not.
    #[inline(always)]
    pub(super) fn moment_by_places(&mut self, frame: &Frame, step: &Step) -> Option<Stamp> {
        let Node::Moment(Moment::ReadDate(_, 1 | -1, layout)) = step.node else { return None };
        let source = Some(frame.operand(step, 0)).filter(|source| source.is_stretch)?;
        let text = self.stretch(frame, source).ok()?;
        self.places[step.operands as usize % KEPT_CELLS].read(text.as_bytes(), *layout)
    }

    pub(super) fn moment_remembered(&mut self, frame: &Frame, step: &Step) -> Outcome<Stamp> {
        let Some(memo) = step.memo else { return self.moment_anew(frame, step) };
        if let (known, true) = self.memo(memo) {
            return defined(known.is_defined.then_some(known.stamp));
        }
        let (value, run) = (optional(self.moment_anew(frame, step))?, self.run);
        let (kept, _) = self.memo(memo);
        (kept.run, kept.is_defined, kept.stamp) = (run, value.is_some(), value.unwrap_or_default());
        defined(value)
    }

    fn moment_anew(&mut self, frame: &Frame, step: &Step) -> Outcome<Stamp> {
        let Node::Moment(moment) = step.node else { unreachable!("a moment is wanted") };
        let operand = |index| frame.operand(step, index);
        defined(match moment {
            Moment::ReadDate(_, k, layout) => {
                self.with_text(frame, step, |text| defined(nth(|| date_reader::stamps(text.keys, *layout), *k)))?.stamp
            }
            Moment::RoundTime(_, rounding, seconds) => self.moment(frame, operand(0))?.rounded(*rounding, *seconds),
            Moment::StartOf(period, _) => self.moment(frame, operand(0))?.edge(*period, false),
            Moment::EndOf(period, _) => self.moment(frame, operand(0))?.edge(*period, true),
            Moment::FromNumber(epoch, _) => epoch.stamp(self.number(frame, operand(0))?),
            Moment::Add(.., interval) => {
                self.moment(frame, operand(0))?.plus(self.number(frame, operand(1))?, *interval)
            }
            Moment::InZone(_, offset) => self.moment(frame, operand(0))?.in_zone(*offset),
            Moment::Fiscal(_, first_month, named_by) => self.moment(frame, operand(0))?.fiscal(*first_month, *named_by),
            Moment::AddWorkingDays(..) => {
                let (start, count) = (self.moment(frame, operand(0))?, self.integer(frame, operand(1))?);
                self.holidays(frame, operand(2))?.add(defined(start.date())?, count).map(Stamp::of)
            }
            Moment::Fixed(year, month, day) => {
                chrono::NaiveDate::from_ymd_opt((*year).into(), (*month).into(), (*day).into()).map(Stamp::of)
            }
        })
    }

    pub(super) fn list(&mut self, frame: &Frame, step: &Step, out: &mut Items) -> Outcome {
        let Node::List(list) = step.node else { unreachable!("a list is wanted") };
        let operand = |index| frame.operand(step, index);
        match list {
            List::Cells => frame.scope.cells.iter().try_for_each(|cell| push(out, cell)),
            List::Columns(columns) => {
                columns.iter().try_for_each(|&column| push(out, defined(frame.scope.cells.get(usize::from(column)))?))
            }
            List::Matches(_, token) => self.with_text(frame, step, |text| {
                // An empty text has no fields, rather than one empty field.
                token.matches(text).filter(|_| text.len() > 0).try_for_each(|found| push(out, text.slice(found)))
            }),
            List::Filter(..) => self.with_items(frame, operand(0), |machine, items| {
                for item in items.iter() {
                    if machine.test(&frame.with_item(item), operand(1))? {
                        push(out, item)?;
                    }
                }
                Ok(())
            }),
            List::Map(..) => self.with_items(frame, operand(0), |machine, items| {
                for item in items.iter() {
                    optional(machine.with_str(&frame.with_item(item), operand(1), |_, value| push(out, value)))?;
                }
                Ok(())
            }),
            List::Arrange(_, order) => self.list(frame, operand(0), out).map(|()| out.arrange(*order)),
        }?;
        self.charge(out.bytes() + 8 * out.len())
    }

    pub(super) fn test(&mut self, frame: &Frame, step: &Step) -> Outcome<bool> {
        let Node::Test(predicate) = step.node else { unreachable!("a test is wanted") };
        let operand = |index| frame.operand(step, index);
        self.charge(0)?;
        let outcome = match predicate {
            Predicate::Blank(_) => self.with_text(frame, step, |text| Ok(run_end(text.keys, 0, SPACE) == text.len())),
            Predicate::Has(_, token, count) => self.with_text(frame, step, |text| {
                Ok(token.matches(text).take(*count as usize).count() == *count as usize)
            }),
            Predicate::HasExactly(_, token, count) => {
                self.with_text(frame, step, |text| Ok(token.matches(text).count() == *count as usize))
            }
            Predicate::StartsWith(_, token) => {
                self.with_text(frame, step, |text| Ok(defined(token.nth(text, 1))?.start == 0))
            }
            Predicate::EndsWith(_, token) => {
                self.with_text(frame, step, |text| Ok(defined(token.nth(text, -1))?.end == text.len()))
            }
            Predicate::Is(_, token) => {
                self.with_text(frame, step, |text| Ok(token.nth(text, 1) == Some(0..text.len())))
            }
            Predicate::Contains(..) => self.with_str(frame, operand(0), |machine, whole| {
                machine.with_str(frame, operand(1), |_, part| Ok(whole.contains(part)))
            }),
            Predicate::Less(..) => self.number(frame, operand(0)).and_then(|a| Ok(a < self.number(frame, operand(1))?)),
            Predicate::Equal(..) => {
                self.with_str(frame, operand(0), |machine, a| machine.with_str(frame, operand(1), |_, b| Ok(a == b)))
            }
            Predicate::Before(..) => self
                .moment(frame, operand(0))
                .and_then(|a| Ok(defined(a.millis_to(&self.moment(frame, operand(1))?))? > 0)),
            Predicate::Not(_) => self.test(frame, operand(0)).map(|holds| !holds),
            Predicate::And(..) => Ok(self.test(frame, operand(0))? && self.test(frame, operand(1))?),
            Predicate::Or(..) => Ok(self.test(frame, operand(0))? || self.test(frame, operand(1))?),
        };
        Ok(optional(outcome)?.unwrap_or(false))
    }
}
