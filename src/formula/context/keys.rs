//! Terms for a key on both sides, by which a sheet pairs just the rows that the query pairs.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::context::numbering::{NO_GROUP, Numbering};
use crate::context::values::Work;
use crate::error::Result;
use crate::formula::calc::cells::is_plainly_text;
use crate::formula::calc::folded;
use crate::formula::calc::value::{Computed, Value};
use crate::formula::fitting::Part;
use crate::formula::placed::Placed;
use crate::formula::print::refusal;
use crate::formula::term::{Term, call};
use crate::formula::writer::possible;
use crate::lang::Expr;
use crate::lang::context::Key;

/// The longest text that a criterion may be.
const CRITERION_BYTES: usize = 255;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    /// The other side is a column's cells, and the own one may be a criterion of `COUNTIFS` and its like.
    Criterion,
    /// By `=`.
    Equal,
    /// By `EXACT`.
    Exact,
}

/// Both read cells by their columns.
pub struct Pairing {
    pub own: Term,
    pub other: Term,
    pub comparison: Comparison,
    /// Whether some own row has no key. Its term is then empty.
    pub has_blanks: bool,
    /// Whether no own key would match what stands above the table in the other's column.
    pub misses_texts_above: bool,
    /// Whether none would match an empty cell either, as zero does.
    pub misses_blanks: bool,
}

pub fn pairing(own: &Placed, table: &Placed, key: &Key, budget: &Budget) -> Result<Pairing> {
    let work = Work::new(budget, own.grid.rows() + table.grid.rows());
    let wanted = Numbering::new(&own.grid, &table.grid, std::slice::from_ref(key), &work)?;
    let (own_forms, other_forms) = (forms(own, &key.own, budget)?, forms(table, &key.other, budget)?);
    for (own_term, other_term) in own_forms.into_iter().zip(other_forms).filter_map(|(own, other)| own.zip(other)) {
        let (own_values, other_values) = (own.rows(budget).values(&own_term)?, table.rows(budget).values(&other_term)?);
        let pairs_as_wanted = |form: fn(&Value) -> String| pairs_alike(&wanted, [&own_values, &other_values], form);
        if !pairs_as_wanted(strictly) {
            continue;
        }
        let all = || own_values.iter().chain(&other_values).flatten();
        let comparison = match pairs_as_wanted(leniently) {
            true if matches!(other_term, Term::Cell(_)) && all().all(may_be_criterion) => Comparison::Criterion,
            true => Comparison::Equal,
            false if all().any(|value| matches!(value, Value::Number(_))) => continue,
            false => Comparison::Exact,
        };
        let above = if let Term::Cell(column) = other_term { table.texts_above(column.into()) } else { None };
        let misses = |text: &String| {
            let text = folded(text);
            own_values.iter().flatten().all(|value| leniently(value) != text)
        };
        return Ok(Pairing {
            misses_blanks: matches!(other_term, Term::Cell(_)) && !own_values.contains(&Ok(Value::Number(0.0))),
            misses_texts_above: above.is_some_and(|above| above.iter().all(misses)),
            own: own_term,
            other: other_term,
            comparison,
            has_blanks: wanted.own.contains(&NO_GROUP),
        });
    }
    Err(refusal("a sheet would not match the keys as the rule does"))
}

/// The key as its cell holds it, as text, without case and needless spaces, and without needless zeros either.
fn forms(table: &Placed, key: &Expr, budget: &Budget) -> Result<[Option<Term>; 4]> {
    let text = possible(table.fit(Part::Text(key), budget))?;
    let held = if let Expr::Cell(column) = key { Some(Term::Cell(*column)) } else { text.clone() };
    let tidied = text.as_ref().map(|text| call!("LOWER", call!("TRIM", text)));
    let unpadded = tidied.as_ref().map(|text| call!("IFERROR", call!("&", call!("VALUE", text), ""), text));
    Ok([held, text, tidied, unpadded])
}

/// Two values are equal to every sheet if this is. It is empty for a blank.
fn strictly(value: &Value) -> String {
    match value {
        Value::Number(number) => format!("\0{number}"),
        Value::Text(text) => text.to_string(),
        _ => String::new(),
    }
}

/// Two values are unequal to every sheet if this is. An empty cell equals zero.
fn leniently(value: &Value) -> String {
    match value {
        Value::Number(number) => format!("\0{number:.12e}"),
        Value::Text(text) => folded(text),
        _ => leniently(&Value::Number(0.0)),
    }
}

/// Whether it has no wildcard, is no comparison, and could not be taken for a number or a date.
fn may_be_criterion(value: &Value) -> bool {
    let Value::Text(text) = value else { return true };
    text.len() <= CRITERION_BYTES
        && is_plainly_text(text)
        && !text.contains(['*', '?', '~'])
        && !text.starts_with(['<', '>', '=', '#'])
}

/// Whether the rows that are equal in some `form` are just those that are wanted together.
fn pairs_alike(wanted: &Numbering, [own, other]: [&[Computed]; 2], form: fn(&Value) -> String) -> bool {
    if own.iter().chain(other).any(|value| !matches!(value, Ok(Value::Text(_) | Value::Number(_) | Value::Blank))) {
        return false;
    }
    let (mut groups, mut forms) = (FxHashMap::<String, u32>::default(), FxHashMap::<u32, String>::default());
    for (value, &group) in own.iter().flatten().zip(&wanted.own) {
        let is_consistent = match group {
            NO_GROUP => strictly(value).is_empty(),
            _ => {
                !strictly(value).is_empty()
                    && *groups.entry(form(value)).or_insert(group) == group
                    && *forms.entry(group).or_insert_with(|| form(value)) == form(value)
            }
        };
        if !is_consistent {
            return false;
        }
    }
    other
        .iter()
        .flatten()
        .zip(&wanted.other)
        .all(|(value, group)| groups.get(&form(value)).unwrap_or(&NO_GROUP) == group)
}
