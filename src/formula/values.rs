//! Formulas that give a cell its value: a number, a date or a truth where the column holds those, and otherwise a text.
//!
//! A number is rounded only where that would show. Under a format of two places, `=B2/C2` stands for the rule that rounds to two.

use rust_decimal::Decimal;

use super::term::{TIDY, Term, call};
use super::writer::{Goal, Wanted, Writer, cells_of, possible};
use crate::error::Result;
use crate::explain::describe::before_percent;
use crate::lang::{Decimals, Expr, Moment, Node, Number, NumberFormat, Operator, Rounding};
use crate::run::Scope;
use crate::values::date_format::DAY;

/// Binary's error in a result of any size, and its share of a large one.
const ERROR: f64 = 1e-10;
const SHARE_OF_ERROR: f64 = 1e-11;
/// A millisecond, in days.
const ERROR_OF_A_DATE: f64 = 1e-8;

/// What an output that is no text is stored as.
#[derive(Clone, Copy, PartialEq)]
pub enum Held {
    Number(f64),
    /// A serial number.
    Date(f64),
    Truth(bool),
}

/// How a column stores its outputs.
#[derive(Clone, Copy)]
pub struct Storage<'a> {
    pub held: &'a dyn Fn(&str) -> Option<Held>,
    /// Nobody sees whether a number is rounded to so many places or more, if there is such a number.
    pub unseen_places: Option<usize>,
}

impl Storage<'_> {
    pub fn wanted(&self, output: &str) -> Wanted {
        match (self.held)(output) {
            None => Wanted::Spelled(output.into()),
            Some(Held::Truth(truth)) => Wanted::Truth(truth),
            Some(Held::Date(serial)) => Wanted::Near(serial, ERROR_OF_A_DATE),
            Some(Held::Number(number)) => {
                let rounding =
                    self.unseen_places.map_or(0.0, |unseen| 0.5 / 10f64.powi(unseen.max(places_of(output)) as i32));
                Wanted::Near(number, rounding + ERROR + SHARE_OF_ERROR * number.abs())
            }
        }
    }

    fn constant(&self, output: &str) -> Term {
        match (self.held)(output) {
            None => output.into(),
            Some(Held::Truth(truth)) => call!(if truth { "TRUE" } else { "FALSE" }),
            Some(Held::Date(_)) => call!("VALUE", output),
            Some(Held::Number(number)) => Decimal::try_from(number).map_or(call!("VALUE", output), Term::from),
        }
    }
}

/// Those of the number that a numeral stands for. A percent has two more than it shows.
pub fn places_of(numeral: &str) -> usize {
    let shown =
        numeral.split_once('.').map_or(0, |(_, fraction)| fraction.bytes().take_while(u8::is_ascii_digit).count());
    shown + 2 * usize::from(numeral.ends_with('%'))
}

/// The value as it is, and rounded as a format rounds it after so many `further` places have been moved before the point.
fn roundings(value: &Term, decimals: Decimals, further: i64) -> Vec<Term> {
    let places = match decimals {
        Decimals::AsRead => return vec![value.clone()],
        Decimals::Places(_, most) => Term::from(i64::from(most) + further),
        Decimals::Significant(count) | Decimals::UpToSignificant(count) => {
            Term::from(i64::from(count) - 1) - call!("INT", call!("LOG10", call!("ABS", value)))
        }
    };
    let rounded = [value.untidied(), value.clone(), call!(TIDY, value, 9)].map(|value| call!("ROUND", value, &places));
    [value.clone()].into_iter().chain(rounded).collect()
}

impl Writer<'_> {
    /// For a whole program. It gives an empty text where that has no output.
    pub fn stored(&self, expr: &Expr, storage: Storage, rows: &[Scope]) -> Result<Term> {
        let (term, goal) = (self.held(expr, storage, rows)?, self.stored_goal(expr, storage, rows)?);
        self.emptied(expr, term, goal, &Wanted::Spelled(String::new()))
    }

    fn stored_goal<'b>(&self, expr: &Expr, storage: Storage, rows: &'b [Scope<'b>]) -> Result<Goal<'b>> {
        let wanted =
            |&row: &Scope| Ok(self.value(expr, row)?.map_or(Wanted::Nothing, |output| storage.wanted(&output)));
        Ok(Goal { rows, wanted: rows.iter().map(wanted).collect::<Result<_>>()? })
    }

    /// Right on those of `rows` where `expr` is defined. What has no value of its own is made from its text.
    fn held(&self, expr: &Expr, storage: Storage, rows: &[Scope]) -> Result<Term> {
        let goal = self.stored_goal(expr, storage, rows)?;
        let mut terms = possible(self.values_of(expr, storage, rows))?.unwrap_or_default();
        for cell in cells_of(expr.nodes()) {
            if matches!(cell, Term::Cell(column) if self.cells.holding(column).has_values) {
                terms.extend(parts_of_a_date(&cell));
            }
        }
        let has_values = goal.wanted.iter().any(|wanted| !matches!(wanted, Wanted::Spelled(_) | Wanted::Nothing));
        let own = self.shortest(terms, &goal)?;
        if let Some(own) = own.as_ref().filter(|_| has_values) {
            return Ok(own.clone());
        }
        let text = match (self.text(expr, rows), &own) {
            (Ok(text), _) => text,
            (Err(error), Some(own)) => return possible::<()>(Err(error)).map(|_| own.clone()),
            (Err(error), None) => return Err(error),
        };
        let (spelled, value) = (call!("&", &text, ""), call!("VALUE", &text));
        let either =
            [call!("IFERROR", &value, &text), call!("IFERROR", &value, &spelled), call!("EXACT", &text, "TRUE")];
        let terms = [text, spelled, value].into_iter().chain(either).chain(own).collect();
        self.shortest(terms, &goal)?.ok_or_else(|| self.lacking(expr))
    }

    fn values_of(&self, expr: &Expr, storage: Storage, rows: &[Scope]) -> Result<Vec<Term>> {
        Ok(match (expr, expr.pieces()) {
            (Expr::ConstStr(output), _) => vec![storage.constant(output)],
            (&Expr::Cell(column), _) => {
                let cell = Term::Cell(column);
                vec![call!("IF", call!("=", &cell, ""), "", &cell), cell]
            }
            (Expr::If(test, then, otherwise), _) => {
                self.choices(test, [then, otherwise], rows, |arm, rows| self.held(arm, storage, rows))?
            }
            (Expr::Optional(inner), _) => vec![self.stored(inner, storage, rows)?],
            (Expr::Except(rule, exact), _) => {
                let ordinary = |rows: &[Scope]| self.stored(rule, storage, rows);
                self.with_exceptions(rule, exact, rows, ordinary, |output| storage.constant(output))?
            }
            (Expr::Lookup(key, table), _) => {
                // A key that is held as a number is compared with numbers.
                let keys: [&dyn Fn(&str) -> Term; 2] =
                    [&|key| key.into(), &|key| key.parse::<Decimal>().map_or(key.into(), Term::from)];
                let source = self.text(key, rows)?;
                let switch = |written: &dyn Fn(&str) -> Term| {
                    let entries = table.iter().flat_map(|(key, output)| [written(key), storage.constant(output)]);
                    Term::call("SWITCH", std::iter::once(source.clone()).chain(entries).collect())
                };
                keys.map(switch).into()
            }
            (Expr::Number(number, format), _) => self.amounts_of(number, format, 0, rows)?,
            (_, [Expr::Number(percent, format), Expr::ConstStr(sign)]) if sign == "%" => {
                match before_percent(percent) {
                    Some(number) => self.amounts_of(number, format, 2, rows)?,
                    None => roundings(&(self.number(percent, rows)? / 100), format.decimals, 2),
                }
            }
            (Expr::Date(moment, _), _) => {
                let serial = self.serial(moment, rows)?;
                [call!("INT", &serial), call!("MOD", &serial, 1)]
                    .into_iter()
                    .chain(parts_of_a_date(&serial))
                    .chain([serial])
                    .collect()
            }
            (Expr::Compound(number, _), _) => {
                let mut terms = Vec::new();
                // Its unit may have been changed on the way.
                for part in Node::Number(number).and_inner() {
                    let Node::Number(length) = part else { continue };
                    let Some(days) = possible(self.days(length, rows))?.flatten() else { continue };
                    // An earlier time alone is on the next day.
                    terms.extend([call!("IF", call!("<", &days, 0), days.clone() + 1, &days), days]);
                }
                for count in possible(self.number(number, rows))?
                    .iter()
                    .flat_map(|count| [count.clone(), call!("ROUND", count, 0)])
                {
                    terms.extend([24, 1440, i64::from(DAY)].map(|units| count.clone() / units));
                }
                terms
            }
            _ => Vec::new(),
        })
    }

    /// A rounding to the nearest is left out too, where it would not show.
    fn amounts_of(&self, number: &Number, format: &NumberFormat, further: i64, rows: &[Scope]) -> Result<Vec<Term>> {
        let mut values = Vec::from_iter(possible(self.number(number, rows))?);
        if let Number::Round(unrounded, Rounding::Nearest, _) = number {
            values.extend(possible(self.number(unrounded, rows))?);
        }
        Ok(values.iter().flat_map(|value| roundings(value, format.decimals, further)).collect())
    }

    /// A length of time in days, whatever its own unit, if it is made of times that cells hold.
    fn days(&self, length: &Number, rows: &[Scope]) -> Result<Option<Term>> {
        Ok(match length {
            Number::Elapsed(start, end, _) => {
                let serial = |moment: &Moment| self.serial(moment, rows);
                Some(serial(end)? - serial(start)?)
            }
            Number::Quantity(source, ..) => {
                if let Expr::Cell(column) = **source {
                    Some(Term::Cell(column))
                } else {
                    None
                }
            }
            Number::Arithmetic(a, operator, b) => match (self.days(a, rows)?, operator, self.days(b, rows)?) {
                (Some(a), Operator::Plus, Some(b)) => Some(a + b),
                (Some(a), Operator::Minus, Some(b)) => Some(a - b),
                (Some(a), Operator::Times, None) => Some(a * self.number(b, rows)?),
                (Some(a), Operator::Over, None) => Some(a / self.number(b, rows)?),
                (None, Operator::Times, Some(b)) => Some(self.number(a, rows)? * b),
                _ => None,
            },
            _ => None,
        })
    }
}

fn parts_of_a_date(serial: &Term) -> [Term; 5] {
    ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE"].map(|part| call!(part, serial))
}
