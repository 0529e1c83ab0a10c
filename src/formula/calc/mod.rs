//! Computes a formula as Excel and LibreOffice both would. Wherever they could differ, it says that it is unsure, and
//! such a formula is never offered. `docs/formulas.md` lists those places.

pub mod cells;
mod dates;
mod numbers;
mod texts;
pub mod value;

use std::rc::Rc;

use rust_decimal::prelude::ToPrimitive;
use rustc_hash::FxHashMap;
use strum::VariantArray;
use unicode_normalization::UnicodeNormalization;

use self::cells::Cells;
use self::value::{Computed, LONGEST_TEXT, Stop, Value, sure, valid};
use super::term::Term;
use crate::lang::Aggregate;
use crate::run::Scope;

/// The bytes that may be read for one row. A formula that takes more would be slow in a sheet too.
const ROW_WORK: usize = 4 << 20;
/// A shorter part is computed again where it repeats.
const REMEMBERED_LENGTH: usize = 40;

/// The value on a row, and the work that it took.
pub fn compute(term: &Term, row: Scope, cells: &Cells) -> (Computed, usize) {
    let mut calculator = Calculator { row, cells, work: 0, known: FxHashMap::default() };
    (calculator.value(term), calculator.work)
}

struct Calculator<'a> {
    row: Scope<'a>,
    cells: &'a Cells,
    work: usize,
    /// By the address of a call's arguments.
    known: FxHashMap<*const Term, Value>,
}

/// An error is a value like any other until something uses it.
fn kept(computed: Computed) -> Computed {
    match computed {
        Err(Stop::Error) => Ok(Value::Error),
        Ok(Value::Text(text)) if text.len() > LONGEST_TEXT || text.contains('\0') => Err(Stop::Unsure),
        Ok(Value::Number(number)) if !number.is_finite() => Err(Stop::Unsure),
        other => other,
    }
}

impl Calculator<'_> {
    fn value(&mut self, term: &Term) -> Computed {
        kept(match term {
            Term::Text(text) => Ok(Value::Text(text.clone())),
            // Excel keeps fifteen digits of what is typed.
            Term::Number(number) => number
                .to_f64()
                .filter(|_| number.mantissa().abs() < 10i128.pow(15))
                .map(Value::Number)
                .ok_or(Stop::Unsure),
            Term::Cell(column) => {
                self.cells.value(*column, self.row.cells.get(usize::from(*column)).ok_or(Stop::Unsure)?)
            }
            Term::Reference(..) => Err(Stop::Unsure),
            Term::Item => self.row.item.map(|item| Value::Text(item.into())).ok_or(Stop::Unsure),
            Term::Digits => Ok(Value::Array((0..10).map(|digit| Value::Number(digit.into())).collect())),
            Term::Call(name, arguments, ..REMEMBERED_LENGTH) => self.call(name, arguments),
            Term::Call(name, arguments, _) => {
                if let Some(known) = self.known.get(&arguments.as_ptr()) {
                    return Ok(known.clone());
                }
                let value = kept(self.call(name, arguments))?;
                self.known.insert(arguments.as_ptr(), value.clone());
                Ok(value)
            }
        })
    }

    fn call(&mut self, name: &str, arguments: &[Term]) -> Computed {
        let mut values = Vec::with_capacity(arguments.len());
        for argument in arguments {
            values.push(self.value(argument)?);
            // These look at no more than they need.
            match (name, &values[..]) {
                ("IF" | "IFERROR", [Value::Array(_)]) => {}
                ("IF", [test]) => return self.value(&arguments[if test.truth()? { 1 } else { 2 }]),
                ("IFERROR", [Value::Blank]) => return Err(Stop::Unsure),
                ("IFERROR", [first]) if *first != Value::Error => return Ok(values.remove(0)),
                _ => {}
            }
        }
        if let Some(&aggregate) = Aggregate::VARIANTS.iter().find(|&&aggregate| function_of(aggregate) == name) {
            // A cell that is referred to counts only if it holds a number.
            let is_passed_over = |(argument, value): &(&Term, Value)| {
                matches!(argument, Term::Cell(_)) && matches!(value, Value::Text(_) | Value::Blank)
            };
            let counted = arguments.iter().zip(values).filter(|each| !is_passed_over(each));
            let counted: Vec<Value> = counted.map(|(_, value)| value).collect();
            return numbers::aggregated(aggregate, numbers_among(&counted)?).map(Value::Number);
        } else if ["CONCAT", "TEXTJOIN", "AND", "OR", "SMALL", "LARGE"].contains(&name) {
            return gathered(name, &values);
        } else if ["NETWORKDAYS", "WORKDAY"].contains(&name) {
            return dates::of_working_days(name, &numbers_among(&values)?, self.cells.date_offset).map(Value::Number);
        }
        let mut lengths =
            values.iter().filter_map(|value| if let Value::Array(items) = value { Some(items.len()) } else { None });
        let Some(length) = lengths.next() else { return self.apply(name, &values) };
        // The digits lie across and every other array lies down, so together they would make a table.
        let has_digits = arguments.contains(&Term::Digits);
        sure(lengths.all(|other| other == length && !has_digits) && !["SEQUENCE", "SWITCH", "CHOOSE"].contains(&name))?;
        let mut results = Vec::with_capacity(length);
        for index in 0..length {
            let at = |value: &Value| if let Value::Array(items) = value { items[index].clone() } else { value.clone() };
            results.push(kept(self.apply(name, &values.iter().map(at).collect::<Vec<_>>()))?);
        }
        Ok(Value::Array(results.into()))
    }

    /// A function of single values.
    fn apply(&mut self, name: &str, values: &[Value]) -> Computed {
        const EACH_CALL: usize = 64;
        self.work += EACH_CALL
            + values.iter().map(|value| if let Value::Text(text) = value { text.len() } else { 0 }).sum::<usize>();
        sure(self.work <= ROW_WORK)?;
        match (name, values) {
            ("TRUE" | "FALSE", []) => Ok(Value::Truth(name == "TRUE")),
            ("NOT", [test]) => Ok(Value::Truth(!test.truth()?)),
            ("IF", [test, then, otherwise]) => Ok(if test.truth()? { then } else { otherwise }.clone()),
            ("IFERROR", [first, second]) => Ok(if *first == Value::Error { second } else { first }.clone()),
            ("ISNUMBER", [Value::Truth(_)]) => Err(Stop::Unsure),
            ("ISNUMBER", [value]) => Ok(Value::Truth(matches!(value, Value::Number(_)))),
            ("=" | "<>", [a, b]) => Ok(Value::Truth(are_equal(a, b)? == (name == "="))),
            ("SWITCH", [key, pairs @ ..]) => {
                for pair in pairs.chunks_exact(2) {
                    if sure(*key != Value::Blank).and(are_equal(key, &pair[0]))? {
                        return Ok(pair[1].clone());
                    }
                }
                Err(Stop::Error)
            }
            ("CHOOSE", [index, choices @ ..]) => usize::try_from(index.whole()? - 1)
                .ok()
                .and_then(|index| choices.get(index))
                .cloned()
                .ok_or(Stop::Error),
            ("SEQUENCE", [count]) => {
                let count = count.whole()?;
                sure((1..=LONGEST_TEXT as i64).contains(&count))?;
                Ok(Value::Array((1..=count).map(|place| Value::Number(place as f64)).collect()))
            }
            _ if values.contains(&Value::Error) => Err(Stop::Error),
            _ => texts::apply(name, values)
                .transpose()
                .unwrap_or_else(|| numbers::apply(name, values, self.cells.date_offset)),
        }
    }
}

/// Excel ignores case, and LibreOffice does by a setting.
fn are_equal(a: &Value, b: &Value) -> Computed<bool> {
    if matches!((a, b), (Value::Number(_), Value::Text(_)) | (Value::Text(_), Value::Number(_))) {
        return Ok(false);
    } else if matches!(a, Value::Number(_)) || matches!(b, Value::Number(_)) {
        return Ok(numbers::compare(a.number()?, b.number()?)?.is_eq());
    }
    let (a, b) = (a.text()?, b.text()?);
    sure(a == b || folded(&a) != folded(&b)).map(|()| a == b)
}

/// What is left of a text for the most lenient comparison.
pub fn folded(text: &str) -> String {
    let kept = text.nfkc().filter(|c| c.is_alphanumeric() || c.is_ascii_graphic() || *c == ' ');
    kept.collect::<String>().to_uppercase()
}

pub fn function_of(aggregate: Aggregate) -> &'static str {
    ["SUM", "MIN", "MAX", "AVERAGE", "MEDIAN", "STDEV"][aggregate as usize]
}

fn items_of(values: &[Value]) -> Computed<Vec<&Value>> {
    let mut items: Vec<&Value> = Vec::new();
    for value in values {
        match value {
            Value::Array(all) => items.extend(all.iter()),
            single => items.push(single),
        }
    }
    valid(!items.contains(&&Value::Error)).map(|()| items)
}

/// Only LibreOffice counts a truth in an array. Both pass over a text there.
fn numbers_among(values: &[Value]) -> Computed<Vec<f64>> {
    let items = items_of(values)?;
    sure(!values.iter().any(|value| matches!(value, Value::Text(_) | Value::Blank)))?;
    sure(!items.iter().any(|item| matches!(item, Value::Truth(_))))?;
    Ok(items.iter().filter_map(|item| item.number().ok()).collect())
}

/// A function of all its arguments' items together.
fn gathered(name: &str, values: &[Value]) -> Computed {
    let items = items_of(values)?;
    let texts = |items: &[&Value]| items.iter().map(|item| item.text()).collect::<Computed<Vec<Rc<str>>>>();
    match name {
        "CONCAT" => Ok(Value::Text(texts(&items)?.concat().into())),
        "TEXTJOIN" => {
            let (mut parts, skips) = (texts(&items[2..])?, items[1].truth()?);
            parts.retain(|part| !skips || !part.is_empty());
            Ok(Value::Text(parts.join(&items[0].text()?).into()))
        }
        "AND" | "OR" => {
            let truths = items.iter().map(|item| item.truth()).collect::<Computed<Vec<bool>>>()?;
            Ok(Value::Truth(if name == "AND" { !truths.contains(&false) } else { truths.contains(&true) }))
        }
        _ => numbers::nth(name == "LARGE", numbers_among(values)?).map(Value::Number),
    }
}
