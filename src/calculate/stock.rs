//! All the terms that a formula may use, each with its values on the sample and its price.
//!
//! Their numbers read a row that has every context column of the stock after its own cells. A [`Candidate`] keeps just
//! those that it reads.

use super::dates::{Dated, day_of};
use super::goals::Outputs;
use super::sample::Sample;
use super::spans;
use crate::algebra::tree::{Labels, Materials, Term, Tree};
use crate::bounds;
use crate::context::compute;
use crate::context::discover::catalog::{Catalog, Profile, floats_of};
use crate::context::discover::findings::Figure;
use crate::context::discover::{lone_cells, possible};
use crate::error::Result;
use crate::lang::context::Derived;
use crate::lang::{Expr, Layout, Node, Notation, Number};
use crate::table::workbook::Workbook;
use crate::text::keys::Keys;
use crate::values::arithmetic::roughly;
use crate::values::date_reader::stamps;
use crate::values::kind::Kind;
use crate::values::number::{numbers, scaled};
use crate::values::working_days::Holidays;

/// A rule that floating point has found. Its cells are the own table's, and then those of its `context`.
pub struct Candidate {
    pub expr: Expr,
    pub context: Vec<Derived>,
    pub bits: f64,
}

pub struct Stock<'a> {
    pub catalog: &'a Catalog<'a>,
    pub materials: Materials,
    context: Vec<Derived>,
    /// The own ones first.
    pub dates: Vec<Dated>,
    /// Each list with the text that holds it. The last is empty.
    pub holidays: Vec<(Expr, Holidays)>,
    /// The work that one search for a formula may do on it.
    pub work: usize,
}

/// Which of a formula's terms count as zero where they are undefined.
#[derive(Clone, Copy, PartialEq)]
pub enum Zeroed {
    /// Only those that are undefined on these rows of the sample, which have outputs all the same.
    AsNeeded(u64),
    /// Also every own column that has blanks. What a lookup does not find is never taken for zero unasked.
    OwnCells(u64),
}

impl<'a> Stock<'a> {
    /// The `outputs` suggest dates of a report, and the start of a series.
    pub fn new(
        catalog: &'a Catalog<'a>,
        sample: &Sample,
        outputs: Option<&Outputs>,
        figures: Vec<Figure>,
        work: usize,
    ) -> Result<Self> {
        let materials = Materials { rows: sample.rows.len(), ..Materials::default() };
        let holidays = vec![(Expr::ConstStr(String::new()), Holidays::new([]))];
        let mut stock = Self { catalog, materials, context: Vec::new(), dates: Vec::new(), holidays, work };
        stock.add_own_cells(sample);
        stock.add_from_names();
        if !figures.is_empty() {
            possible(stock.add_holidays())?;
        }
        stock.add_figures(figures, sample.outputs.len());
        stock.add_from_dates(outputs);
        stock.add_start_of_a_series(outputs);
        Ok(stock)
    }

    pub fn width(&self) -> usize {
        self.catalog.book.own.width()
    }

    /// The cell that a context column is read by.
    pub fn cell_of(&mut self, derived: Derived) -> Expr {
        self.context.push(derived);
        Expr::Cell((self.width() + self.context.len() - 1) as u16)
    }

    fn add_own_cells(&mut self, sample: &Sample) {
        let mut amounts = Vec::new();
        for column in &self.catalog.own {
            let cells = || sample.rows.iter().map(|&row| column.texts.get(row));
            let values = floats_of(column.kind, cells());
            if let Some(moment) = column.kind.moment(column.cell()) {
                let serials =
                    if column.kind == Kind::Duration { floats_of(Kind::Clock, cells()) } else { values.clone() };
                self.dates.push(Dated {
                    moment,
                    kind: column.kind,
                    serials,
                    bits: column.bits,
                    about: Some(column.index),
                });
            }
            if column.repeats >= 2.0 * bounds::USUAL_REPEATS && !column.has_fractions && !column.kind.is_date() {
                let bits = column.bits + if column.kind.is_text() { 1.0 } else { 4.0 };
                self.materials.labels.push(Labels {
                    text: column.cell(),
                    values: cells().map(str::to_owned).collect(),
                    bits,
                });
            }
            if column.kind.is_amount() {
                amounts.push((column, values.clone()));
            }
            let is_in_most_texts =
                column.kind.is_text() && 2 * values.iter().filter(|value| value.is_nan()).count() < values.len();
            if column.is_summable() || is_in_most_texts {
                let bits = column.bits + if is_in_most_texts { bounds::BITS_OF_A_SCRAP } else { 0.0 };
                let term = Term::new(column.number(), values, bits);
                self.materials.terms.push(Term {
                    about: Some((column.index, column.bits)),
                    is_a_cell: column.is_summable(),
                    ..term
                });
            }
        }
        self.dates.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        self.dates.truncate(bounds::OWN_DATES);
        self.materials.labels.truncate(bounds::TESTED_COLUMNS);
        let others: Vec<usize> =
            self.catalog.own.iter().filter(|column| !column.kind.is_amount()).map(|column| column.index).collect();
        self.materials.terms.extend(spans::terms(&amounts, &others));
    }

    /// The numbers that headers hold, as "VAT 19%" does. One in the new column's name is the likeliest.
    fn add_from_names(&mut self) {
        let others = self.catalog.book.others.iter().flat_map(|(_, table)| &table.names);
        let is_a_number = |name: &&str| !name.contains(char::is_alphabetic);
        let bare =
            self.catalog.own.iter().map(|column| column.name).chain(others.map(String::as_str)).filter(is_a_number);
        let mut keys = Keys::default();
        for (name, bits) in
            [(self.catalog.name, 3.0)].into_iter().chain(bare.take(bounds::TESTED_COLUMNS).map(|name| (name, 7.0)))
        {
            let keys = keys.analyse(&name[..name.floor_char_boundary(bounds::MEASURED_BYTES)]).keys;
            for found in numbers(keys, Notation::Point).take(2) {
                let power = if keys[found.span.end..].trim_ascii_start().starts_with(b"%") { -2 } else { 0 };
                let value = found.value.and_then(|value| scaled(value, power));
                let rows = self.materials.rows;
                self.materials
                    .terms
                    .extend(value.map(|value| Term::new(Number::Constant(value), vec![roughly(value); rows], bits)));
            }
        }
    }

    fn add_holidays(&mut self) -> Result<()> {
        let book = self.catalog.book;
        let one_row = Workbook { own: book.own.with_rows(&[0])?.into(), others: book.others.clone() };
        for list in lone_cells::lists_of_dates(self.catalog)
            .into_iter()
            .take(bounds::PROSPECTS)
            .filter(|_| !self.dates.is_empty())
            .collect::<Vec<_>>()
        {
            let holidays = Holidays::in_text(compute::column(&one_row, &list, self.catalog.budget)?.get(0).as_bytes());
            let text = self.cell_of(list);
            // Whoever keeps a list of holidays means to use it.
            self.holidays.insert(0, (text, holidays));
        }
        Ok(())
    }

    /// So many rows are `known`.
    fn add_figures(&mut self, mut figures: Vec<Figure>, known: usize) {
        figures.sort_by(|a, b| a.bits.total_cmp(&b.bits));
        let most_dates = self.dates.len() + bounds::CONTEXT_DATES;
        for Figure { derived, kind, numbers, bits, about } in figures.into_iter().take(bounds::CONTEXT_TERMS) {
            if kind.is_date() && self.dates.len() < most_dates {
                let moment = kind.moment(self.cell_of(derived));
                self.dates.extend(moment.map(|moment| Dated { moment, kind, serials: numbers, bits, about }));
            } else if kind.is_amount() || kind == Kind::Duration {
                let bits = bits
                    + if numbers[..known].iter().all(|number| number.is_nan()) { bounds::BITS_OF_A_GAP } else { 0.0 };
                let about = about.and_then(|index| self.profile(index)).map(|column| (column.index, column.bits));
                let number = kind.number(self.cell_of(derived));
                self.materials.terms.push(Term { about, ..Term::new(number, numbers, bits) });
            }
        }
    }

    fn profile(&self, index: usize) -> Option<&'a Profile<'a>> {
        self.catalog.own.iter().find(|column| column.index == index)
    }

    pub fn own_dates(&self) -> &[Dated] {
        &self.dates[..self
            .catalog
            .own
            .iter()
            .filter(|column| column.kind.moment(Expr::Item).is_some())
            .count()
            .min(bounds::OWN_DATES)]
    }

    /// Those in the new column's name, and those that would give the outputs.
    fn report_dates(&self, from: &Dated, outputs: Option<&Outputs>) -> Vec<Dated> {
        let (name, mut keys) = (self.catalog.name, Keys::default());
        let keys = keys.analyse(&name[..name.floor_char_boundary(bounds::MEASURED_BYTES)]).keys;
        let layouts = [self.catalog.book.own.habits().layout, Layout::DayFirst, Layout::MonthFirst];
        let named = layouts.into_iter().find_map(|layout| stamps(keys, layout).find_map(|found| found.stamp?.date()));
        let mut dates = Vec::from_iter(named.map(|date| Dated::constant(date, self.materials.rows, 0.5)));
        if let Some(outputs @ (Outputs::Numbers(_) | Outputs::Portions(_))) = outputs {
            dates.extend(from.report_dates(&outputs.windows(), &|_| true));
            for end in self.own_dates().iter().filter(|end| end.serials.iter().any(|serial| serial.is_nan())) {
                dates.extend(from.report_dates(&outputs.windows(), &|row| end.serials[row].is_nan()));
            }
        }
        dates
    }

    fn add_from_dates(&mut self, outputs: Option<&Outputs>) {
        let (own, mut terms) = (self.own_dates(), Vec::new());
        for (at, date) in own.iter().enumerate() {
            terms.extend(date.parts());
            let reports = if date.kind.is_date() { self.report_dates(date, outputs) } else { Vec::new() };
            for other in
                self.dates[at + 1..].iter().chain(&reports).filter(|other| other.kind.is_date() == date.kind.is_date())
            {
                terms.extend(
                    [date.until(other, &self.holidays), other.until(date, &self.holidays)].into_iter().flatten(),
                );
            }
            let is_constant = |dated: &&Dated| dated.serials.iter().all(|&serial| serial == dated.serials[0]);
            let open_ends =
                own.iter().filter(|end| end.about != date.about && end.serials.iter().any(|serial| serial.is_nan()));
            for end in open_ends.filter(|end| end.kind.is_date()) {
                for report in self.dates.iter().chain(&reports).filter(is_constant) {
                    terms.extend(until_or_else(date.until(end, &[]), date.until(report, &[]), report.bits));
                }
            }
        }
        self.materials.terms.extend(terms);
    }

    /// A series of dates counts from its first. It takes two to show a step.
    fn add_start_of_a_series(&mut self, outputs: Option<&Outputs>) {
        const START_BITS: f64 = 4.0;
        let Some(Outputs::Dates(serials, _)) = outputs else { return };
        let known: Vec<f64> = serials.iter().flatten().copied().collect();
        let start = known.iter().copied().min_by(f64::total_cmp).filter(|_| known.len() > 1).and_then(day_of);
        self.dates.extend(start.map(|start| Dated::constant(start, self.materials.rows, START_BITS)));
    }

    /// Whether a term of the row's own cells is undefined on some row of the table, as far as is known.
    fn has_own_gaps(&self, term: &Term) -> bool {
        let columns = Node::Number(&term.number).columns(0);
        let is_own = columns.iter().all(|&column| column < self.width());
        let has_blanks = |&column: &usize| self.profile(column).is_some_and(Profile::has_blanks);
        is_own && (term.gaps != 0 || !columns.is_empty() && columns.iter().all(has_blanks))
    }

    pub fn number(&self, tree: &Tree, zeroed: Zeroed) -> Number {
        let is_zeroed = |term: usize| match (&self.materials.terms[term], zeroed) {
            (term, Zeroed::AsNeeded(rows)) => term.gaps & rows != 0,
            (term, Zeroed::OwnCells(rows)) => term.gaps & rows != 0 || self.has_own_gaps(term),
        };
        tree.number(&self.materials, &is_zeroed)
    }

    pub fn candidate(&self, expr: &Expr, bits: f64) -> Candidate {
        let width = self.width();
        let read: Vec<usize> = expr.columns(width).into_iter().filter(|&column| column >= width).collect();
        let place = |column: usize| read.iter().position(|&other| other == column).map_or(column, |at| width + at);
        let context = read.iter().map(|&column| self.context[column - width].clone()).collect();
        Candidate { expr: expr.renumbered(width, &place), context, bits }
    }
}

/// Each measure to an end that may be missing, with the same measure to a report's date where it is.
fn until_or_else(to_end: Vec<Term>, to_report: Vec<Term>, report_bits: f64) -> Vec<Term> {
    let interval = |term: &Term| if let Number::Elapsed(.., interval) = term.number { Some(interval) } else { None };
    let joined = |first: Term| {
        let second = to_report.iter().find(|second| interval(second) == interval(&first))?;
        let value = |row: usize| match (first.gaps >> row & 1, second.gaps >> row & 1) {
            (0, _) => first.values[row],
            (_, 0) => second.values[row],
            _ => f64::NAN,
        };
        let values = (0..first.values.len()).map(value).collect();
        Some(Term::new(first.number.clone().otherwise(second.number.clone()), values, first.bits + report_bits))
    };
    to_end.into_iter().filter_map(joined).collect()
}
