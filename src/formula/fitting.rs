//! Finds a term that is right on every row.
//!
//! It is written for a sample of the rows, and then computed on all. A row on which it is wrong joins the sample, and the
//! writing starts again.

use rust_decimal::prelude::ToPrimitive;

use super::calc;
use super::calc::cells::Cells;
use super::calc::value::{Computed, Stop, Value};
use super::print::{self, refusal};
use super::term::{Term, call};
use super::values::Storage;
use super::variants::variants;
use super::writer::{Wanted, Writer, possible};
use crate::budget::Budget;
use crate::error::Result;
use crate::lang::{Expr, Node, Number, Predicate};
use crate::run::{Code, Machine, Scope};

/// The rows that the sample begins with, and how often one more may join it.
const FIRST_ROWS: usize = 24;
const ROUNDS: usize = 40;
/// A formula that is longer gives way to one of half its length that is right only on the column itself.
const READABLE: usize = 80;

/// What a term is wanted for.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    /// Exactly this text, which is empty where it is undefined.
    Text(&'a Expr),
    /// The same, or a number that is written so.
    Shown(&'a Expr),
    /// The value that a cell would hold for this text.
    Stored(&'a Expr, Storage<'a>),
    /// This number, and surely none where it is undefined.
    Number(&'a Number),
    Test(&'a Predicate),
}

/// The rows of one table, as a sheet holds them.
pub struct Rows<'a> {
    pub count: usize,
    pub row: Box<dyn Fn(usize) -> Vec<&'a str> + 'a>,
    pub cells: Cells,
    pub budget: &'a Budget,
}

impl Rows<'_> {
    /// `references` are those of the first row's cells, by which the length of a formula is judged.
    pub fn fit(&self, part: Part, references: &[&str]) -> Result<Term> {
        let sample: Vec<Vec<&str>> = (0..self.count.min(FIRST_ROWS)).map(&self.row).collect();
        let (variants, mut machine) = (variants(&sample), Machine::default());
        let mut variants: Vec<Vec<&str>> =
            variants.iter().map(|cells| cells.iter().map(String::as_str).collect()).collect();
        variants.retain(|cells| match part {
            Part::Text(expr) | Part::Shown(expr) | Part::Stored(expr, _) => {
                machine.value(expr, Scope::row(cells)).is_some_and(|output| !output.is_empty())
            }
            Part::Number(number) => machine.decimal(number, Scope::row(cells)).is_some(),
            Part::Test(_) => true,
        });
        variants
            .retain(|cells| (0..).zip(cells).all(|(column, cell)| self.cells.value(column, cell) != Err(Stop::Unsure)));

        let attempt = |variants: &[Vec<&str>]| {
            let (writer, mut sample) = (Writer::new(self.budget, &self.cells), sample.clone());
            for _ in 0..ROUNDS {
                let rows: Vec<Scope> = sample.iter().chain(variants).map(|cells| Scope::row(cells)).collect();
                let term = written(&writer, part, &rows)?;
                let length = print::formula(&term, references, false)?.len();
                match self.first_wrong_row(&term, part)?.map(&self.row) {
                    None => return Ok((term, length)),
                    Some(wrong) if sample.contains(&wrong) => break,
                    Some(wrong) => sample.push(wrong),
                }
            }
            Err(refusal("none was found that Excel and LibreOffice both compute rightly on every row"))
        };
        let (term, _) = match possible(attempt(&variants))? {
            Some(sturdy) if sturdy.1 <= READABLE => sturdy,
            Some(sturdy) => possible(attempt(&[]))?.filter(|plain| 2 * plain.1 < sturdy.1).unwrap_or(sturdy),
            None => attempt(&[])?,
        };
        Ok(term)
    }

    /// A term's value on every row.
    pub fn values(&self, term: &Term) -> Result<Vec<Computed>> {
        let value = |row: usize| {
            Ok(self.budget.check().map(|()| calc::compute(term, Scope::row(&(self.row)(row)), &self.cells).0)?)
        };
        (0..self.count).map(value).collect()
    }

    fn first_wrong_row(&self, term: &Term, part: Part) -> Result<Option<usize>> {
        let mut machine = Machine::default();
        let code = match part {
            Part::Text(expr) | Part::Shown(expr) | Part::Stored(expr, _) => Code::of(expr),
            Part::Number(number) => Code::unshared(Node::Number(number)),
            Part::Test(test) => Code::unshared(Node::Test(test)),
        };
        for index in 0..self.count {
            self.budget.check()?;
            let cells = (self.row)(index);
            let row = Scope::row(&cells);
            let computed = calc::compute(term, row, &self.cells).0;
            let is_right = match (part, &computed) {
                (Part::Text(_), Ok(Value::Text(_))) | (Part::Shown(_), Ok(Value::Text(_) | Value::Number(_))) => {
                    Wanted::Text(machine.output(&code, row).unwrap_or_default()).is_met(computed)
                }
                (Part::Text(_) | Part::Shown(_), _) => false,
                (Part::Stored(_, storage), _) => {
                    storage.wanted(&machine.output(&code, row).unwrap_or_default()).is_met(computed)
                }
                (Part::Number(_), _) => match machine.computed(&code, row).and_then(|number| number.to_f64()) {
                    Some(number) => Wanted::Number(number).is_met(computed),
                    None => is_no_number(&computed),
                },
                (Part::Test(_), _) => Wanted::Truth(machine.passes(&code, row)).is_met(computed),
            };
            if !is_right {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}

fn is_no_number(computed: &Computed) -> bool {
    matches!(computed, Ok(Value::Text(_) | Value::Blank | Value::Error))
}

fn written(writer: &Writer, part: Part, rows: &[Scope]) -> Result<Term> {
    match part {
        Part::Text(expr) => writer.whole(expr, rows, false),
        // A sheet would show a serial number as the date that it came from.
        Part::Shown(expr) => {
            writer.whole(expr, rows, !expr.nodes().any(|node| matches!(node, Node::Number(Number::Since(..)))))
        }
        Part::Stored(expr, storage) => writer.stored(expr, storage, rows),
        Part::Test(test) => writer.test(test, rows),
        Part::Number(number) => {
            let (term, goal) = (writer.number(number, rows)?, writer.number_goal(number, rows)?);
            // An empty cell counts as zero, but an empty text is no number.
            let strict = term.with_cells(&|column| match writer.cells.holding(column).has_values {
                true => call!("IF", call!("ISNUMBER", Term::Cell(column)), Term::Cell(column), call!("VALUE", "")),
                false => call!("&", Term::Cell(column), ""),
            });
            for (&row, _) in rows.iter().zip(&goal.wanted).filter(|(_, wanted)| **wanted == Wanted::Nothing) {
                if !is_no_number(&writer.compute(&term, row)?) {
                    return Ok(strict);
                }
            }
            Ok(term)
        }
    }
}
