//! Formulas that read, compute and write numbers.

use rust_decimal::Decimal;

use super::calc::cells::DAYS_TO_1904;
use super::calc::function_of;
use super::calc::value::Value;
use super::idioms::{DIGITS, Kind, without};
use super::term::{TIDY, Term, call};
use super::writer::{Goal, Wanted, Writer, possible};
use crate::error::Result;
use crate::lang::matching::nth;
use crate::lang::*;
use crate::run::Scope;
use crate::text::keys::OwnedText;
use crate::values::number::{numbers, scaled};

/// The ways to round to a multiple of `step`, the plainest first.
pub fn roundings(value: &Term, rounding: Rounding, step: Decimal) -> Vec<Term> {
    // The quotient is freed of binary's error before it is cut off.
    let quotients = [value.clone() / step, call!("ROUND", value.clone() / step, 9)];
    let whole = |quotient: &Term| match rounding {
        Rounding::Nearest => call!("ROUND", quotient, 0),
        Rounding::Down => call!("INT", quotient),
        Rounding::Up => Term::from(0) - call!("INT", Term::from(0) - quotient),
        Rounding::TowardZero => call!("ROUNDDOWN", quotient, 0),
        Rounding::AwayFromZero => call!("ROUNDUP", quotient, 0),
    };
    let (by_places, by_step) = match rounding {
        Rounding::Nearest => ("ROUND", "MROUND"),
        Rounding::Down | Rounding::TowardZero => ("ROUNDDOWN", "FLOOR"),
        Rounding::Up | Rounding::AwayFromZero => ("ROUNDUP", "CEILING"),
    };
    let places = (-15..=15).find(|&places| scaled(Decimal::ONE, -places) == Some(step));
    let plain = places.map_or_else(|| call!(by_step, value, step), |places| call!(by_places, value, i64::from(places)));
    let of_one_sign = call!(by_places, &quotients[0], 0) * step;
    [plain, of_one_sign].into_iter().chain(quotients.iter().map(|quotient| whole(quotient) * step)).collect()
}

/// The ways to find the lower end of the range that holds a value.
pub fn lower_ends(value: &Term, bucket: &Bucket) -> Vec<Term> {
    let (rounding, back) = if bucket.upper { (Rounding::Up, bucket.step) } else { (Rounding::Down, Decimal::ZERO) };
    roundings(&(value.clone() - bucket.origin), rounding, bucket.step)
        .into_iter()
        .map(|end| end - back + bucket.origin)
        .collect()
}

impl Writer<'_> {
    pub fn number(&self, number: &Number, rows: &[Scope]) -> Result<Term> {
        let goal = self.number_goal(number, rows)?;
        let inner = |inner: &Number| self.number(inner, rows);
        let mut terms = match number {
            Number::Constant(value) => vec![Term::from(*value)],
            Number::ReadNumber(source, k, notation) => self.readings(source, *k, *notation, rows)?,
            Number::Count(list) => self.counts(list, &goal)?,
            Number::Arithmetic(a, operator, b) => {
                let (name, a, b) =
                    (["+", "-", "*", "/", "MIN", "MAX", "POWER"][*operator as usize], inner(a)?, inner(b)?);
                // Where the order is free, a person names cells from left to right.
                let is_backwards = matches!((&a, &b), (Term::Cell(first), Term::Cell(second)) if first > second);
                let is_free = matches!(name, "+" | "*" | "MIN" | "MAX");
                vec![if is_free && is_backwards { call!(name, b, a) } else { call!(name, a, b) }]
            }
            Number::Amount(source, notation) => self.amounts(source, *notation, rows)?,
            Number::OfAmounts(aggregate, list, notation) => self.of_amounts(*aggregate, list, *notation, rows)?,
            Number::Otherwise(first, fallback) => {
                let (term, fallback) = (inner(first)?, inner(fallback)?);
                let is_missing =
                    Node::Number(first).columns(0).into_iter().map(|at| call!("=", Term::Cell(at as u16), ""));
                let guarded = is_missing.map(|is_missing| call!("IF", is_missing, &fallback, &term));
                let terms: Vec<Term> = guarded.chain([term.clone(), call!("+", &term, 0)]).collect();
                terms.iter().flat_map(|term| [term.clone(), call!("IFERROR", term, &fallback)]).collect()
            }
            Number::Function(function, value) => {
                vec![call!(["SQRT", "LN", "LOG10", "EXP"][*function as usize], inner(value)?)]
            }
            Number::WorkingDays(start, end, holidays) => {
                vec![self.with_holidays(
                    "NETWORKDAYS",
                    [self.serial(start, rows)?, self.serial(end, rows)?],
                    holidays,
                    rows,
                )?]
            }
            Number::Remainder(a, b) => vec![call!("MOD", inner(a)?, inner(b)?)],
            Number::Abs(value) => vec![call!("ABS", inner(value)?)],
            Number::Scale(value, power) => {
                let factor = scaled(Decimal::ONE, power.unsigned_abs().into()).unwrap_or_default();
                vec![if *power < 0 { inner(value)? / factor } else { inner(value)? * factor }]
            }
            Number::Round(value, rounding, step) => roundings(&inner(value)?, *rounding, *step),
            Number::Convert(value, from, to) => {
                let [zero, one] = [0, 1].map(|sample| from.convert(sample.into(), *to).unwrap_or_default());
                let (value, factor) = (inner(value)?, one - zero);
                let short = |number: Decimal| number.round_sf(15).unwrap_or_default();
                let inverse = Decimal::ONE.checked_div(factor).unwrap_or_default();
                vec![value.clone() * short(factor) + short(zero), value / short(inverse) + short(zero)]
            }
            Number::Total(aggregate, list, _) => self.totals(*aggregate, list, rows)?,
            Number::Since(_, moment) => {
                let serial = self.serial(moment, rows)? + self.cells.date_offset;
                let seconds = call!("ROUND", (serial.clone() - 25_569) * 86_400, 0);
                vec![serial.clone() - DAYS_TO_1904, serial, seconds.clone() * 1000, seconds]
            }
            Number::Elapsed(start, end, Interval::Months | Interval::Years) => {
                let (start, end) = (self.serial(start, rows)?, self.serial(end, rows)?);
                ["m", "y"].map(|unit| call!("DATEDIF", &start, &end, unit)).into()
            }
            Number::Elapsed(start, end, _) => {
                let days = self.serial(end, rows)? - self.serial(start, rows)?;
                let seconds = call!("ROUND", days.clone() * 86_400, 0);
                let mut terms = vec![days.clone() / 7, days];
                // An earlier time alone is on the next day.
                for seconds in [call!("MOD", &seconds, 86_400), seconds] {
                    terms.extend([seconds.clone() / 3600, seconds.clone() / 60, seconds]);
                }
                terms
            }
            // A time that a cell holds is a part of a day.
            Number::Quantity(source, ..) => match **source {
                Expr::Cell(column) => [Term::Cell(column), call!("VALUE", Term::Cell(column))]
                    .iter()
                    .flat_map(|days| [24, 1440, 86_400].map(|units| days.clone() * units))
                    .collect(),
                _ => Vec::new(),
            },
            Number::ReadAs(..) => Vec::new(),
        };
        // A difference of decimals shows binary's error.
        terms.extend(terms.iter().map(|term| call!(TIDY, term, 9)).collect::<Vec<_>>());
        self.shortest(terms, &goal)?.ok_or_else(|| self.lacking(&Expr::Number(number.clone(), NumberFormat::default())))
    }

    /// The readings of a text's number, and the same as a percent.
    fn amounts(&self, source: &Expr, notation: Notation, rows: &[Scope]) -> Result<Vec<Term>> {
        let notation = if notation.has_decimal_comma() { Notation::AccountingComma } else { Notation::AccountingPoint };
        let readings = self.readings(source, 1, notation, rows)?;
        let percents = readings.iter().filter(|term| !matches!(term, Term::Cell(_))).map(|term| term.clone() / 100);
        Ok(percents.chain(readings.iter().cloned()).collect())
    }

    fn of_amounts(&self, aggregate: Aggregate, list: &List, notation: Notation, rows: &[Scope]) -> Result<Vec<Term>> {
        let List::Columns(columns) = list else { return self.totals(aggregate, list, rows) };
        let amount = |&column: &u16| self.number(&Number::Amount(Expr::Cell(column).into(), notation), rows);
        let cells = columns.iter().map(|&column| Term::Cell(column)).collect();
        let amounts =
            possible(columns.iter().map(amount).collect::<Result<Vec<Term>>>())?.unwrap_or(Vec::clone(&cells));
        let or_zero = amounts.iter().map(|amount| call!("IFERROR", amount, 0)).collect();
        Ok([cells, amounts, or_zero].map(|arguments| Term::call(function_of(aggregate), arguments)).into())
    }

    fn readings(&self, source: &Expr, k: i32, notation: Notation, rows: &[Scope]) -> Result<Vec<Term>> {
        let mut wanted = Vec::new();
        for &row in rows {
            let text = OwnedText::new(self.value(source, row)?.unwrap_or_default());
            let found = nth(|| numbers(text.view().keys, notation), k);
            wanted.push(found.map_or(Wanted::Nothing, |found| Wanted::Text(text.view().slice(found.span).to_owned())));
        }
        let mut terms = Vec::new();
        if let Expr::Cell(column) = *source
            && self.cells.holding(column).has_values
        {
            terms = vec![Term::Cell(column), Term::Cell(column) * 100];
        }
        let Some(source) = possible(self.text(source, rows))? else { return Ok(terms) };
        let mut texts = vec![Kind::OneOf(format!("{DIGITS}.-")).only(&source, ""), source.clone()];
        let goal = Goal { rows, wanted };
        texts.extend(possible(self.cut(&source, &goal))?.flatten());
        for text in texts {
            let bare =
                ["$", "£", "€", ")"].into_iter().filter(|mark| goal.texts().any(|(_, text)| text.contains(mark)));
            let bare = bare.fold(text.clone(), |text, mark| without(&text, mark));
            let pointed = |text: &Term| call!("SUBSTITUTE", text, ",", ".");
            let is_bracketed = goal.texts().any(|(_, text)| text.contains('('));
            let bare = if is_bracketed { call!("SUBSTITUTE", bare, "(", "-") } else { bare };
            let forms = [
                pointed(&without(&bare, ".")),
                pointed(&without(&bare, " ")),
                pointed(&bare),
                without(&text, "$"),
                bare,
            ];
            terms.extend(forms.map(|form| call!("VALUE", form)));
        }
        Ok(terms)
    }

    /// The ways to write a number. Where the format keeps the places as they were read, the goal shows how many.
    pub fn written(&self, value: &Term, format: &NumberFormat, goal: &Goal) -> Vec<Term> {
        let point = if format.decimal_comma { ',' } else { '.' };
        let shown = goal
            .texts()
            .filter_map(|(_, text)| text.rsplit_once(point))
            .map(|(_, tail)| tail.bytes().take_while(u8::is_ascii_digit).count());
        let shown: Vec<usize> = shown.collect();
        let (fewest, most) = match format.decimals {
            Decimals::Places(fewest, most) => (usize::from(fewest), usize::from(most).min(12)),
            _ => (*shown.iter().min().unwrap_or(&0), *shown.iter().max().unwrap_or(&0).min(&12)),
        };
        let zeros = "0".repeat(format.digits.max(1).into());
        let whole =
            [format.currency.as_str(), if format.grouping == Grouping::Ungrouped { "" } else { "#,##" }, &zeros]
                .concat();
        let fraction = |fewest: usize| format!(".{}{}", "0".repeat(fewest), "#".repeat(most.saturating_sub(fewest)));
        let rounded = call!("ROUND", value, most as i64);
        let mut terms = vec![value.clone(), rounded.clone()];
        for value in [value, &call!("ROUND", value, 9), &rounded] {
            let [plain, pointed] = [whole.clone(), whole.clone() + &fraction(fewest.max(1))]
                .map(|code| call!("TEXT", value, code.as_str()));
            terms.extend([call!("IF", call!("=", &rounded, call!("INT", &rounded)), &plain, &pointed), plain, pointed]);
        }
        let dressed = |text: Term| {
            let text = match (format.grouping, format.decimal_comma) {
                (Grouping::Thousands(mark), true) => {
                    let marked = call!("SUBSTITUTE", call!("SUBSTITUTE", text, ",", "|"), ".", ",");
                    call!("SUBSTITUTE", marked, "|", &*mark.to_string())
                }
                (Grouping::Thousands(mark), false) if mark != ',' => call!("SUBSTITUTE", text, ",", &*mark.to_string()),
                (_, true) => call!("SUBSTITUTE", text, ".", ","),
                _ => text,
            };
            let is_negative = call!("<", value, 0);
            match format.sign {
                Sign::Leading => text,
                Sign::Always => Term::joined([call!("IF", is_negative, "", "+"), text]),
                Sign::Brackets => {
                    call!("IF", is_negative, Term::joined([call!("SUBSTITUTE", &text, "-", "("), ")".into()]), text)
                }
                Sign::Trailing => Term::joined([without(&text, "-"), call!("IF", is_negative, "-", "")]),
            }
        };
        terms.into_iter().map(dressed).collect()
    }

    /// A number in several units at once, with each portion that is zero or without.
    pub fn compounded(&self, value: &Term, format: &CompoundFormat) -> Vec<Term> {
        let whole = call!(if format.truncate { "ROUNDDOWN" } else { "ROUND" }, call!(TIDY, value, 9), 0);
        let mut terms = Vec::new();
        for total in [value, &whole] {
            let (mut kept, mut dropped, mut larger) = (Vec::new(), Vec::new(), None);
            for portion in &format.portions {
                let size = i64::from(portion.size);
                let rest = larger.replace(size).map_or(total.clone(), |larger| call!("MOD", total, larger));
                let count = if size == 1 { rest } else { call!("INT", rest / size) };
                let zeros = "0".repeat(portion.digits.into());
                let digits = if portion.digits > 1 { call!("TEXT", &count, zeros.as_str()) } else { count.clone() };
                let label = match &portion.singular {
                    Some(one) => call!("IF", call!("=", &count, 1), one.as_str(), portion.label.as_str()),
                    None => portion.label.as_str().into(),
                };
                let text = Term::joined([digits, label].into_iter().filter(|part| *part != "".into()));
                let is_zero = call!(
                    "=",
                    if format.zeros == Zeros::Dropped { count } else { call!("INT", total.clone() / size) },
                    0
                );
                dropped.push(call!("IF", is_zero, "", &text));
                kept.push(text);
            }
            let Some(last) = kept.last().cloned() else { continue };
            let between = || Term::from(format.between.as_str());
            let all = kept.into_iter().flat_map(|text| [between(), text]).skip(1);
            let some = Term::call("TEXTJOIN", [vec![between(), call!("TRUE")], dropped].concat());
            terms.extend([Term::joined(all), call!("IF", call!("=", total, 0), last, &some), some]);
        }
        terms
    }

    pub fn range(&self, value: &Term, bucket: &Bucket, format: &NumberFormat, between: &str, goal: &Goal) -> Vec<Term> {
        let mut terms = Vec::new();
        for low in lower_ends(value, bucket) {
            let highs = self.written(&(low.clone() + bucket.width), format, goal);
            terms.extend(
                self.written(&low, format, goal)
                    .into_iter()
                    .zip(highs)
                    .map(|(low, high)| Term::joined([low, between.into(), high])),
            );
        }
        terms
    }

    /// How far a term falls short on the first row that wants a number.
    pub fn shortfall(&self, term: &Term, goal: &Goal) -> Result<Option<i64>> {
        for (&row, wanted) in goal.rows.iter().zip(&goal.wanted) {
            if let (Wanted::Number(wanted), Ok(Value::Number(own))) = (wanted, self.compute(term, row)?) {
                return Ok(Some((wanted - own) as i64));
            }
        }
        Ok(None)
    }
}
