//! An expression's value on every row of a table, and the forms in which cells are compared.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

use rust_decimal::Decimal;

use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::lang::{Expr, Node, Notation, Number, Predicate};
use crate::limits::{MAX_CONTEXT_VISITS, MAX_CONTEXT_VISITS_PER_ROW};
use crate::run::{Code, Machine, Scope, Small};
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::text::keys::{ALPHANUMERIC, Keys, kind};
use crate::values::number::numbers;

/// The work that one context column may still do, counted in rows that it looks at.
pub struct Work<'a> {
    budget: &'a Budget,
    left: Cell<usize>,
}

impl<'a> Work<'a> {
    /// For tables with so many rows in all.
    pub fn new(budget: &'a Budget, rows: usize) -> Self {
        Self {
            budget,
            left: Cell::new(MAX_CONTEXT_VISITS.saturating_add(MAX_CONTEXT_VISITS_PER_ROW.saturating_mul(rows))),
        }
    }

    #[inline]
    pub fn spend(&self, visits: usize) -> Result<()> {
        /// The clock is read once for so many visits.
        const PACE: usize = 4096;
        let before = self.left.get();
        let Some(left) = before.checked_sub(visits) else {
            let message = "a context column would compare too many pairs of rows; give it smaller tables";
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        };
        self.left.set(left);
        if left / PACE != before / PACE {
            self.budget.check()?;
        }
        Ok(())
    }
}

/// Runs `visit` on each row, with only the cells that `node` reads.
fn each_row(table: &Grid, node: Node, work: &Work, mut visit: impl FnMut(Scope) -> Result<()>) -> Result<()> {
    let read = node.columns(table.width());
    let mut cells = vec![""; read.last().map_or(0, |last| last + 1)];
    for row in 0..table.rows() {
        work.spend(1)?;
        for &column in &read {
            cells[column] = table.columns[column].get(row);
        }
        visit(Scope::row(&cells))?;
    }
    Ok(())
}

/// Blank where it is undefined.
pub fn texts_of(table: &Grid, expr: &Expr, work: &Work) -> Result<Arc<Texts>> {
    if let Expr::Cell(column) = expr {
        return Ok(table.columns[usize::from(*column)].clone());
    }
    let (mut machine, code, mut value) = (Machine::default(), Code::of(expr), String::new());
    let mut texts = Texts::with_room(table.rows())?;
    each_row(table, Node::Text(expr), work, |row| {
        value.clear();
        machine.run(&code, row, &mut value).unwrap_or_default();
        texts.push(&value)
    })?;
    Ok(Arc::new(texts))
}

pub fn numbers_of(table: &Grid, number: &Number, work: &Work) -> Result<Vec<Option<Decimal>>> {
    let (mut machine, code) = (Machine::default(), Code::unshared(Node::Number(number)));
    let mut values = Vec::with_capacity(table.rows());
    if let Number::ReadNumber(source, 1, notation) | Number::Amount(source, notation) = number
        && let Expr::Cell(column) = **source
    {
        // Most cells hold a plain number, which needs no machine.
        let mut cells = vec![""; usize::from(column) + 1];
        for cell in table.columns[usize::from(column)].iter() {
            work.spend(1)?;
            values.push(Small::read(cell.as_bytes(), *notation).map(Decimal::from).or_else(|| {
                cells[usize::from(column)] = cell;
                machine.computed(&code, Scope::row(&cells))
            }));
        }
        return Ok(values);
    }
    each_row(table, Node::Number(number), work, |row| {
        values.push(machine.computed(&code, row));
        Ok(())
    })?;
    Ok(values)
}

pub fn truths_of(table: &Grid, test: &Predicate, work: &Work) -> Result<Vec<bool>> {
    let (mut machine, code) = (Machine::default(), Code::unshared(Node::Test(test)));
    let mut truths = Vec::with_capacity(table.rows());
    each_row(table, Node::Test(test), work, |row| {
        truths.push(machine.passes(&code, row));
        Ok(())
    })?;
    Ok(truths)
}

/// The value of a cell that holds one number, and no other letter or digit.
pub fn whole_number(cell: &str, keys: &mut Keys) -> Option<Decimal> {
    const LONGEST: usize = 64;
    if cell.len() > LONGEST {
        return None;
    }
    if let Some(plain) = Small::read(cell.as_bytes(), Notation::Point) {
        return Some(plain.into());
    }
    let keys = keys.analyse(cell).keys;
    let found = numbers(keys, Notation::Point).next()?;
    let mut around = keys[..found.span.start].iter().chain(&keys[found.span.end..]);
    found.value.filter(|_| around.all(|&key| kind(key) & ALPHANUMERIC == 0))
}

/// A key in small letters, with single spaces inside it and none around it, and a number without needless zeros.
pub fn loose(key: &str) -> Cow<'_, str> {
    let key = key.trim();
    let (whole, fraction) = key.split_once('.').unwrap_or((key, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !whole.is_empty() && is_digits(whole) && is_digits(fraction) {
        let start = (whole.len() - whole.trim_start_matches('0').len()).min(whole.len() - 1);
        let decimals = fraction.trim_end_matches('0').len();
        return key[start..whole.len() + decimals + usize::from(decimals > 0)].into();
    }
    if key.bytes().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase()) {
        return key.into();
    }
    let mut plain = String::with_capacity(key.len());
    for word in key.split_whitespace() {
        if !plain.is_empty() {
            plain.push(' ');
        }
        if word.is_ascii() {
            plain.extend(word.chars().map(|c| c.to_ascii_lowercase()));
        } else {
            plain.extend(word.chars().flat_map(char::to_lowercase));
        }
    }
    plain.into()
}

/// Whether `part` stands in `text` with no letter or digit running on at either end.
pub fn holds_words(text: &str, part: &str) -> bool {
    let joins =
        |a: Option<char>, b: Option<char>| a.zip(b).is_some_and(|(a, b)| a.is_alphanumeric() && b.is_alphanumeric());
    !part.is_empty()
        && text.match_indices(part).any(|(at, _)| {
            !joins(text[..at].chars().next_back(), part.chars().next())
                && !joins(part.chars().next_back(), text[at + part.len()..].chars().next())
        })
}
