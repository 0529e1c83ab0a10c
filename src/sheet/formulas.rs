//! A new column's rule as formulas.

use super::cell::{Area, Author, Cell, Value};
use super::footing::{Reads, Surveyor};
use super::object::Sheet;
use super::outcome::{Outcome, Rule, Source};
use super::stored::{Likeness, Storer, looks_computed};
use crate::budget::{Budget, Cancel};
use crate::error::Result;
use crate::formula::live::{Live, Wish, refusal};
use crate::formula::placed::Placed;
use crate::formula::values::{Held, Storage, places_of};
use crate::lang::Expr;
use crate::lang::context::{Query, Reach, Summary};
use crate::run::{Code, Machine, Scope};
use crate::table::texts::Texts;
use crate::text::address;

/// How formulas are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormulaForm {
    /// As they are typed in English Excel.
    Typed,
    /// As an `.xlsx` file holds them, with `_xlfn.` before the newer functions.
    Stored,
    /// As they are typed, where the grids hold a text file, of which a spreadsheet makes numbers and dates as it opens that.
    ForATextFile,
}

/// Which cells a formula is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Those that the rule fills.
    Filling,
    /// The whole column, with the typed cells too.
    Replacing,
}

impl Sheet {
    /// The cells that a new column's rule fills, each with its formula and the value of that, to be written in the place of its
    /// [`changes`](Self::changes). They are the person's once they are handed back. A cell that no formula serves, such as one
    /// that passes an error on, has only its value.
    ///
    /// A formula that computes with arrays is in braces. It fails with [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported), and names the cause, if there is none.
    pub fn formulas(&self, column: u32, form: FormulaForm, cancel: Option<&Cancel>) -> Result<Vec<Cell<'static>>> {
        let (own, table) = (&self.plan.columns[self.place_of(column)?], self.outcome_of(column)?.table());
        let (Live { formula, first, numbers }, served) = self.live(column, Purpose::Filling, form, cancel)?;
        let text = if form == FormulaForm::Stored { &formula.stored } else { &formula.text };
        let (mut fills, mut cells) = (self.fills(own, Area::ALL.rows())?.into_iter().peekable(), Vec::new());
        for place in self.open_rows(own, Area::ALL.rows()) {
            let (row, fill) =
                (table.block.rows[place], fills.next_if(|(filled, _)| *filled == place).map(|(_, cell)| cell));
            if fill.as_ref().is_some_and(|cell| cell.author == Author::Guess) {
                return Err(refusal("the rule is below the least confidence"));
            } else if place < first || served.binary_search(&place).is_err() {
                cells.extend(fill);
                continue;
            }
            let mut cell = fill.unwrap_or(Cell { author: Author::Rule, ..Cell::text(row, column, "") });
            if let (Value::Number(number), Ok(at)) =
                (&mut cell.value, numbers.binary_search_by_key(&place, |(place, _)| *place))
            {
                *number = numbers[at].1;
            }
            let copy = address::copied(text, i64::from(row - table.block.rows[first]), 0);
            cells.push(cell.with_formula(if formula.is_array { format!("{{{copy}}}") } else { copy }));
        }
        Ok(cells)
    }

    /// With the places of the rows that it serves.
    pub(super) fn live(
        &self,
        column: u32,
        purpose: Purpose,
        form: FormulaForm,
        cancel: Option<&Cancel>,
    ) -> Result<(Live, Vec<usize>)> {
        let (budget, outcome) = (Budget::until_cancelled(cancel), self.outcome_of(column)?);
        let rule = outcome.rule.as_ref().filter(|rule| !matches!(rule.source, Source::Saved));
        let rule = rule.ok_or_else(|| refusal("no rule has been learned"))?;
        let (book, whole) = (outcome.filler.book(), rule.bound.program.expr());
        let expr = if purpose == Purpose::Filling { whole.rule() } else { whole };
        let (outputs, served) = self.served(column, rule, expr, &budget)?;

        let is_converted = form == FormulaForm::ForATextFile;
        let storer = if is_converted { self.storer_of_a_text_file(outcome) } else { rule.storer.clone() };
        let held = |output: &str| match storer.value(output.into()).0 {
            Value::Number(number) => Some(Held::Number(number)),
            Value::Date(serial) => Some(Held::Date(serial)),
            Value::Boolean(truth) => Some(Held::Truth(truth)),
            _ => None,
        };
        let surveyor = |table| Surveyor { sheet: self, table, is_converted };
        let placed = |other: usize| -> Result<Placed> {
            let (table, grid) = (&outcome.found.others[other], &book.others[other].1);
            surveyor(table).placed(
                grid,
                &Vec::from_iter(table.block.columns.clone()),
                &reads_of_another(rule, other as u16, grid.width()),
            )
        };
        let mut typed = outcome.filler.typed_rows();
        typed.sort_unstable();
        let wish = Wish {
            expr,
            context: rule.bound.context.iter().map(|column| (&column.derived, &column.texts)).collect(),
            book,
            placed: &placed,
            place: column as usize,
            storage: Storage { held: &held, unseen_places: self.unseen_places(column, outcome, &storer)? },
            rows: &served,
            outputs: &outputs,
            is_typed: &|place| typed.binary_search(&place).is_ok(),
            budget: &budget,
        };
        let places: Vec<u32> = outcome.table().block.columns.clone().filter(|&other| other != column).collect();
        let own = surveyor(outcome.table()).placed(&book.own, &places, &own_reads(rule, expr))?;
        Ok((wish.written(own)?, served))
    }

    /// What each row shows, and the rows in which that is what `expr` gives.
    fn served(&self, column: u32, rule: &Rule, expr: &Expr, budget: &Budget) -> Result<(Texts, Vec<usize>)> {
        let (filler, code, mut machine) = (&self.outcome_of(column)?.filler, Code::of(expr), Machine::default());
        let (mut outputs, mut served) = (Texts::with_room(filler.rows())?, Vec::new());
        let mut overrides = filler.overrides().into_iter().peekable();
        for place in 0..filler.rows() {
            budget.check()?;
            let shown = match overrides.next_if(|(row, _)| *row == place) {
                Some((_, typed)) => typed.map(str::to_owned),
                None => rule.output(&mut machine, place)?,
            };
            let (shown, given) =
                (shown.unwrap_or_default(), machine.output(&code, Scope::row(&rule.bound.cells(place))));
            if rule.fault(place).is_none() && !rule.is_idle(place) && given.unwrap_or_default() == shown {
                served.push(place);
            }
            outputs.push(&shown)?;
        }
        Ok((outputs.finished(), served))
    }

    /// A column's format may hide places, and so do examples that were computed. One that a later column reads hides none.
    fn unseen_places(&self, column: u32, outcome: &Outcome, storer: &Storer) -> Result<Option<usize>> {
        let mut rules = self.plan.columns.iter().filter_map(|own| own.outcome.as_ref()?.rule.as_ref());
        let is_read = rules.any(|rule| rule.reads.iter().any(|input| input.place == column));
        let examples = examples(outcome)?;
        let computed = examples.iter().filter(|output| looks_computed(output)).map(|output| places_of(output));
        Ok(computed.chain(storer.places().filter(|_| !is_read)).min())
    }

    /// A spreadsheet will make values of the examples, if they all look like some.
    fn storer_of_a_text_file(&self, outcome: &Outcome) -> Storer {
        let any = Storer::new(Likeness::any(), self.epoch);
        let is_a_value = |output: &String| !matches!(any.value(output.clone()).0, Value::Text(_));
        let has_values = examples(outcome).is_ok_and(|examples| examples.iter().all(is_a_value));
        if has_values { any } else { Storer::new(Likeness::default(), self.epoch) }
    }
}

fn examples(outcome: &Outcome) -> Result<Vec<String>> {
    outcome.filler.typed_rows().into_iter().filter_map(|row| outcome.filler.output(row).transpose()).collect()
}

fn own_reads(rule: &Rule, expr: &Expr) -> Reads {
    let width = rule.bound.own.width();
    let mut reads = Reads { cells: expr.rule().columns(width), ..Reads::default() };
    for derived in rule.bound.context.iter().map(|column| &column.derived) {
        reads.keys_and_ranges.extend(derived.own_columns(width));
        for query in derived.queries().filter(|query| query.table.is_none()) {
            reads.has_ranges = true;
            reads.keys_and_ranges.extend((0..width).filter(|_| reads_any_column(query)));
        }
    }
    reads
}

fn reads_of_another(rule: &Rule, table: u16, width: usize) -> Reads {
    let mut reads = Reads::default();
    for query in
        rule.bound.context.iter().flat_map(|column| column.derived.queries()).filter(|query| query.table == Some(table))
    {
        let is_lone = query.keys.is_empty()
            && query.only.is_none()
            && query.reach == Reach::All
            && matches!(query.summary, Summary::Nth(..));
        let columns = if is_lone { &mut reads.cells } else { &mut reads.keys_and_ranges };
        columns.extend(if reads_any_column(query) { (0..width).collect() } else { query.other_columns(width) });
        reads.has_ranges |= !is_lone;
    }
    reads
}

fn reads_any_column(query: &Query) -> bool {
    query.stacked.is_some() || matches!(query.summary, Summary::Named(_))
}
