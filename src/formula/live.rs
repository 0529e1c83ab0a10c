//! The formula that stands in a column's cells, where all is known of the sheet: what each cell holds, and what is around a table.
//!
//! It gives values, as [`values`](super::values) has them. What reads the row above is written for the table's second row.

use std::sync::Arc;

pub use super::calc::cells::{Cells, DAYS_TO_1904, Holding, is_plainly_text};
use super::calc::value::Value;
use super::context::Sheets;
use super::fitting::{Part, Rows};
use super::placed::{Further, Placed};
use super::print::Formula;
pub use super::print::{refusal, sheet_prefix};
use super::term::{Term, call};
use super::values::Storage;
use super::writer::possible;
use crate::budget::Budget;
use crate::error::Result;
use crate::formula::calc;
use crate::lang::context::{Derived, Query, Reach, Summary};
use crate::lang::{Expr, Predicate};
use crate::run::Scope;
use crate::table::texts::Texts;
use crate::table::workbook::Workbook;

/// A column to write.
pub struct Wish<'a> {
    pub expr: &'a Expr,
    /// What `expr` reads after the table's own columns, each with its texts.
    pub context: Vec<(&'a Derived, &'a Texts)>,
    pub book: &'a Workbook,
    /// Gives each of the other tables, by its place among them.
    pub placed: &'a dyn Fn(usize) -> Result<Placed>,
    /// The sheet's column that it stands in.
    pub place: usize,
    pub storage: Storage<'a>,
    /// The table's rows on which it must be right, in order.
    pub rows: &'a [usize],
    /// Each row's output, and whether its cell stays as it was typed.
    pub outputs: &'a Texts,
    pub is_typed: &'a dyn Fn(usize) -> bool,
    pub budget: &'a Budget,
}

pub struct Live {
    pub formula: Formula,
    /// The table's row that it is written for. It does not serve those above.
    pub first: usize,
    /// The numbers that it gives, each with its row, in order.
    pub numbers: Vec<(usize, f64)>,
}

/// What makes of a cell, as its item, the text that a format shows.
pub type Look = Term;

/// `cells` has each one's value in full, and its look.
pub fn look<'a>(
    format: &str,
    date_offset: i64,
    cells: impl Iterator<Item = (&'a str, &'a str)> + Clone,
) -> Option<Look> {
    let held =
        Cells { holdings: vec![Holding { has_values: true, ..Holding::default() }], date_offset, ..Cells::default() };
    let shown = call!("TEXT", Term::Cell(0), format);
    let gives = |term: &Term, (value, look): (&str, &str)| {
        calc::compute(term, Scope::row(&[value]), &held).0 == Ok(Value::Text(look.into()))
    };
    let terms = [shown.clone(), call!("IF", call!("ISNUMBER", Term::Cell(0)), shown, call!("&", Term::Cell(0), ""))];
    let found = terms.into_iter().find(|term| cells.clone().all(|cell| gives(term, cell)))?;
    Some(found.replacing(&Term::Cell(0), &Term::Item))
}

/// Whether a column that is so held gives a formula this very text.
pub fn stays_text(holding: Holding, text: &str) -> bool {
    matches!(Cells { holdings: vec![holding], ..Cells::default() }.value(0, text), Ok(Value::Text(_)))
}

/// The own column, if a query takes just its cell from the rows that it reaches.
fn column_of(derived: &Derived, reach: &Reach, summary: fn(Expr) -> Summary) -> Option<u16> {
    let Derived::Rows(query) = derived else { return None };
    let Some(&Expr::Cell(column)) = query.summary.operands().0 else { return None };
    (*query == Query::new(None, Vec::new(), reach.clone(), summary(Expr::Cell(column)))).then_some(column)
}

/// Each row with the text of the one above.
fn shifted(texts: &Texts) -> Result<Arc<Texts>> {
    let mut above = Texts::with_room(texts.len())?;
    std::iter::once("").chain(texts.iter()).take(texts.len()).try_for_each(|text| above.push(text))?;
    Ok(Arc::new(above.finished()))
}

impl Wish<'_> {
    pub fn written(&self, own: Placed) -> Result<Live> {
        if *self.expr.rule() == Expr::NoRule {
            return Err(refusal("no rule was found"));
        }
        let may_start_lower = own.grid.rows() > 1 && !own.skips_rows();
        if let Some(step) = self.step(own.grid.width() as u16).filter(|_| may_start_lower) {
            // What is carried unrounded may drift from the rule, and is then rounded at each step.
            for storage in [self.storage, Storage { unseen_places: None, ..self.storage }] {
                if let Some(live) = possible(self.carried(own.clone(), &step, storage))?.flatten() {
                    return Ok(live);
                }
            }
        }
        self.row_by_row(own, may_start_lower)
    }

    fn row_by_row(&self, mut own: Placed, may_start_lower: bool) -> Result<Live> {
        let neighbour = |own: &Placed, derived: &Derived| {
            let column = column_of(derived, &Reach::Above, Summary::Last).filter(|_| may_start_lower)?;
            Some((own.place_of(column.into())?, own.cells.holding(column)))
        };
        let first = usize::from(self.context.iter().any(|(derived, _)| neighbour(&own, derived).is_some()));
        own.here += first;
        let sheets = Sheets { book: self.book, placed: self.placed, budget: self.budget };
        let further = |&(derived, texts): &(&Derived, &Texts)| match neighbour(&own, derived) {
            Some((place, holding)) => Ok(Further {
                term: own.above(place),
                texts: Arc::new(texts.clone()),
                holding,
                is_array: false,
                name: "the row above".into(),
            }),
            None => sheets.column(&own, derived),
        };
        let columns = self.context.iter().map(further).collect::<Result<Vec<_>>>()?;
        let has_arrays = columns.iter().any(|column| column.is_array);
        columns.into_iter().for_each(|column| own.push(column));

        let places = &self.rows[self.rows.partition_point(|&row| row < first)..];
        let rows = self.rows_of(&own, places);
        let term = rows.fit(Part::Stored(self.expr, self.storage), &vec!["A1"; own.grid.width()])?;
        let number = |(&row, value)| if let Ok(Value::Number(number)) = value { Some((row, number)) } else { None };
        let numbers = places.iter().zip(rows.values(&term)?).filter_map(number).collect();
        Ok(Live { formula: Formula::of(&own.in_first_row(&term).untidied(), has_arrays)?, first, numbers })
    }

    fn rows_of<'a>(&'a self, own: &'a Placed, places: &'a [usize]) -> Rows<'a> {
        Rows { count: places.len(), row: Box::new(|at| own.grid.row(places[at])), ..own.rows(self.budget) }
    }

    /// How a row's value follows from the one above, which it reads as one more cell, if the rule is just that.
    fn step(&self, width: u16) -> Option<Expr> {
        let [(derived, _)] = self.context[..] else { return None };
        if let Derived::Carried(_, next) = derived {
            return Some(next.clone());
        }
        let head = Expr::Cell(column_of(derived, &Reach::UpToHere, Summary::LastFilled)?);
        Some(Expr::If(Predicate::Blank(head.clone().into()), Expr::Cell(width).into(), head.into()))
    }

    /// The formula that reads the cell above in its own column. `None` unless it gives every output when it is filled down.
    fn carried(&self, mut own: Placed, step: &Expr, storage: Storage) -> Result<Option<Live>> {
        own.here += 1;
        let has_values = self.outputs.iter().any(|output| (storage.held)(output).is_some());
        let (term, texts) = (own.above(self.place), shifted(self.context[0].1)?);
        own.push(Further {
            term,
            texts,
            holding: Holding::computed(has_values),
            is_array: false,
            name: "the value above".into(),
        });
        let places = Vec::from_iter(1..own.grid.rows());
        let term = self.rows_of(&own, &places).fit(Part::Stored(step, storage), &vec!["A1"; own.grid.width()])?;

        let (mut above, mut numbers) = (self.outputs.get(0).to_owned(), Vec::new());
        for row in places {
            self.budget.check()?;
            let (mut cells, output) = (own.grid.row(row), self.outputs.get(row));
            cells.splice(cells.len() - 1.., [above.as_str()]);
            let value = calc::compute(&term, Scope::row(&cells), &own.cells).0;
            if !self.storage.wanted(output).is_met(value.clone()) || self.rows.binary_search(&row).is_err() {
                return Ok(None);
            }
            above = match value {
                Ok(Value::Number(number)) if !(self.is_typed)(row) => {
                    numbers.push((row, number));
                    number.to_string()
                }
                _ => output.to_owned(),
            };
        }
        Ok(Some(Live { formula: Formula::of(&own.in_first_row(&term).untidied(), false)?, first: 1, numbers }))
    }
}
