//! The formula of a summary across some cells of the row.

use std::sync::Arc;

use super::{MEAN_PLACES, Numbers, Written, exactly, last_of};
use crate::budget::Budget;
use crate::context::values::whole_number;
use crate::error::Result;
use crate::formula::fitting::Part;
use crate::formula::placed::{Extent, Placed, array_of};
use crate::formula::print::refusal;
use crate::formula::term::{TIDY, Term, call};
use crate::lang::context::Across;
use crate::lang::{Expr, Notation, Number, Side};
use crate::table::grid::Grid;
use crate::table::texts::is_blank;
use crate::text::keys::Keys;

/// Some neighbouring columns.
struct Span<'a> {
    /// All their cells as one column, by which terms for any one of them are found.
    stacked: Placed,
    range: Term,
    names: &'a [String],
    budget: &'a Budget,
}

pub fn written(own: &Placed, columns: &[u16], summary: &Across, budget: &Budget) -> Result<Written> {
    let (Some(&first), Some(&last)) = (columns.first(), columns.last()) else {
        return Err(refusal("it reads no columns"));
    };
    let (first, last) = (usize::from(first), usize::from(last));
    // This also refuses a column that no sheet has.
    columns.iter().try_for_each(|&column| own.on_each_row(&Term::Cell(column), Extent::Whole).map(drop))?;
    if first > last
        || own.grid.columns[first..=last]
            .iter()
            .any(|column| column.iter().any(|cell| is_blank(cell) && !cell.is_empty()))
    {
        return Err(refusal("its columns are out of order, or some of their cells hold only spaces"));
    }
    let is_skipped = |column: &usize| !columns.contains(&(*column as u16));
    if !columns.is_sorted_by(|a, b| a < b)
        || (first..=last).filter(is_skipped).any(|column| !own.grid.columns[column].text().is_empty())
    {
        return Err(refusal("its columns do not stand side by side"));
    }
    let cells = Grid::new(&[""], own.grid.rows() * columns.len(), |row, _| {
        Ok(own.grid.columns[usize::from(columns[row % columns.len()])].get(row / columns.len()))
    })?;
    let mut stacked = own.clone();
    stacked.hold_only(Arc::new(cells), own.common_holding(columns.iter().copied().map(usize::from))?);
    Span { stacked, range: own.across(first, last), names: &own.grid.names[first..=last], budget }
        .written(summary, None)
}

impl Span<'_> {
    /// A term for one cell, as an array.
    fn each(&self, term: &Term) -> Result<Term> {
        self.stacked.on_each_row(term, Extent::Whole).map(|_| term.with_cells(&|_| self.range.clone()))
    }

    /// The cells' numbers, with an empty text for a cell that has none or is not `among` them.
    fn numbers(&self, among: &Option<Term>) -> Result<(Term, i64)> {
        let (number, mut keys) = (Number::ReadNumber(Expr::Cell(0).into(), 1, Notation::Point), Keys::default());
        let is_mixed = |cell: &str| cell.contains(char::is_numeric) && whole_number(cell, &mut keys).is_none();
        if self.stacked.grid.columns[0].iter().any(is_mixed) {
            return Err(refusal("some of the cells hold a number among other text"));
        }
        let Numbers { term, has_gaps, places } = Numbers::new(&self.stacked, &number, self.budget)?;
        let array = self.each(&term)?;
        let is_plain = among.is_none() && (term == Term::Cell(0) || !has_gaps);
        let has_number = among.iter().fold(call!("ISNUMBER", &array), |mask, among| mask * among);
        Ok((if is_plain { array } else { call!("IF", has_number, array, "") }, places))
    }

    /// `among` is an array that says which cells count, unless all do.
    fn written(&self, summary: &Across, among: Option<Term>) -> Result<Written> {
        let is_filled = call!("<>", &self.range, "");
        let filled = among.iter().fold(call!("*", is_filled, 1), |mask, among| mask * among);
        let pick = |mask: Term, results: Term, side: Side| match side {
            Side::Left => call!("XLOOKUP", 1, mask, results, ""),
            Side::Right => last_of(mask, results),
        };
        let join = |mask: Term, between: &str| {
            Ok(call!("TEXTJOIN", between, call!("TRUE"), call!("IF", mask, array_of(self.names)?, "")))
        };
        let level_with = |function: &'static str| -> Result<Term> {
            let (numbers, _) = self.numbers(&among)?;
            Ok(call!("ISNUMBER", &numbers) * call!("=", &numbers, call!(function, &numbers)))
        };
        let cell = |term: Term| Written { term, has_values: self.stacked.cells.holding(0).has_values, is_array: true };
        let text = |term: Result<Term>| term.map(|term| Written { term, has_values: false, is_array: true });
        let number = |term: Term, numbers: &Term| Written { term, has_values: true, is_array: *numbers != self.range };
        let name = |mask: Term, side: Side| text(array_of(self.names).map(|names| pick(mask, names, side)));
        match summary {
            Across::FirstFilled => Ok(cell(pick(filled, self.range.clone(), Side::Left))),
            Across::LastFilled => Ok(cell(pick(filled, self.range.clone(), Side::Right))),
            Across::Smallest => Ok(cell(pick(level_with("MIN")?, self.range.clone(), Side::Left))),
            Across::Largest => Ok(cell(pick(level_with("MAX")?, self.range.clone(), Side::Left))),
            Across::NameOfFirstFilled => name(filled, Side::Left),
            Across::NameOfLastFilled => name(filled, Side::Right),
            Across::NameOfSmallest => name(level_with("MIN")?, Side::Left),
            Across::NameOfLargest => name(level_with("MAX")?, Side::Left),
            Across::NamesOfFilled(between) => text(join(filled, between)),
            Across::NamesOfSmallest(between) => text(join(level_with("MIN")?, between)),
            Across::NamesOfLargest(between) => text(join(level_with("MAX")?, between)),
            Across::CountFilled => Ok(number(call!("SUM", &filled), &filled)),
            Across::Total => {
                self.numbers(&among).map(|(numbers, places)| number(exactly(call!("SUM", &numbers), places), &numbers))
            }
            Across::Average => {
                let (numbers, _) = self.numbers(&among)?;
                Ok(number(call!("IFERROR", call!(TIDY, call!("AVERAGE", &numbers), MEAN_PLACES), ""), &numbers))
            }
            Across::Among(test, inner) => {
                let passes = self.each(&self.stacked.fit(Part::Test(&test.of_cell(0)), self.budget)?)?;
                self.written(inner, Some(among.into_iter().fold(passes, |mask, among| mask * among)))
            }
        }
    }
}
