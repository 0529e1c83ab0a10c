//! A table at its place in a workbook, and the references to its cells.

use std::sync::Arc;

use once_cell::sync::Lazy;
use regex::Regex;

use super::calc::cells::{Cells, DAYS_TO_1904, Holding};
use super::fitting::{Part, Rows};
use super::print::{check_references, refusal, sheet_prefix};
use super::term::Term;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::lang::words::quoted;
use crate::table::grid::Grid;
use crate::table::texts::Texts;
use crate::text::address;

/// Those of a worksheet.
const LAST_ROW: usize = address::ROWS as usize;
const LAST_COLUMN: usize = address::COLUMNS as usize;

/// Where a table stands in a workbook, and what its cells hold.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub(crate) table: &'a str,
    pub(crate) first_cell: &'a str,
    pub(crate) kinds: &'a str,
}

impl<'a> Place<'a> {
    /// `table` is the name of another table, or empty for the one that is filled. `first_cell` is the first of its first
    /// row, such as `A2` or `'Price list'!B3`.
    ///
    /// `kinds` is empty if every cell holds text, or has a letter for each column: `t` for text, and `v` where numbers,
    /// dates and times are held as such. The table must give those in full, and dates as `2031-05-17`. In the table
    /// that is filled, a `-` among them is a column of the sheet that the table lacks, such as the filled one. An `m` is
    /// one that mixes values with texts that look like some, or holds truths or errors: no formula reads it.
    pub fn new(table: &'a str, first_cell: &'a str, kinds: &'a str) -> Self {
        Self { table, first_cell, kinds }
    }
}

/// A column that a formula gives, beside a table's own.
pub struct Further {
    /// For the first row.
    pub term: Term,
    pub texts: Arc<Texts>,
    pub holding: Holding,
    pub is_array: bool,
    /// What a message calls it.
    pub name: String,
}

/// What is known of one of a table's own columns.
#[derive(Clone, Default)]
pub struct Footing {
    /// The sheet's column, from 0.
    pub place: usize,
    /// Its range by a declared table's name, such as `Sales[Region]`.
    pub field: Option<String>,
    /// The sheet's other cells in that column, if they are only a few texts above the table.
    pub texts_above: Option<Vec<String>>,
    /// What makes of a cell the text that the table has for it, unless that is its value. It reads the cell as its item.
    pub look: Option<Term>,
}

/// Which rows of a column a range holds, as the formula is filled down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    DownToHere,
    FromHere,
}

#[derive(Clone)]
pub struct Placed {
    /// With the further columns.
    pub grid: Arc<Grid>,
    pub cells: Cells,
    /// Empty, or the sheet's name with its `!`.
    sheet: String,
    columns: Vec<Footing>,
    /// The sheet's row for each of its own, from 0, and that of the first, from 1.
    lines: Arc<[u32]>,
    pub top: usize,
    /// The row that formulas are written for, from 1.
    pub here: usize,
    /// The formulas of the further columns.
    further: Vec<Term>,
    /// For a table that is stacked: its columns that stayed, and the table as the sheet has it.
    stacked: Option<(usize, Arc<Grid>)>,
}

impl Placed {
    pub fn find(name: &str, grid: &Arc<Grid>, places: &[Place], dates_from_1904: bool) -> Result<Self> {
        static CELL: Lazy<Regex> =
            Lazy::new(|| Regex::new(r"^(.*!)?\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})$").expect("a valid pattern"));
        let what = if name.is_empty() { "the table".into() } else { format!("the table {}", quoted(name)) };
        let place = places.iter().find(|place| place.table == name);
        let Place { first_cell, kinds, .. } =
            place.ok_or_else(|| Error::invalid(format!("no place is given for {what}")))?;
        check_references(&[first_cell])?;
        let parts = CELL
            .captures(first_cell)
            .ok_or_else(|| Error::invalid(format!("{} is not a cell, such as A2", quoted(first_cell))))?;
        let left = parts[2].bytes().fold(0, |column, letter| 26 * column + usize::from(letter & 0x1f)) - 1;
        let top: usize = parts[3].parse().unwrap_or(LAST_ROW);
        let all_kinds = if kinds.is_empty() { "t".repeat(grid.width()) } else { (*kinds).to_owned() };
        let is_own = |kind: &char| *kind != '-' || !name.is_empty();
        let (columns, kinds): (Vec<usize>, String) =
            (left..).zip(all_kinds.chars()).filter(|(_, kind)| is_own(kind)).unzip();
        if left + all_kinds.len() > LAST_COLUMN || top + grid.rows() > LAST_ROW + 1 {
            return Err(Error::invalid(format!("{what} would not fit a worksheet from {first_cell}")));
        } else if kinds.len() != grid.width() || kinds.contains(|kind| !"tvm".contains(kind)) {
            return Err(Error::invalid(format!(
                "{what} needs a kind, t, v or m, for each of its {} column(s)",
                grid.width()
            )));
        } else if grid.rows() == 0 {
            return Err(refusal(format!("{what} has no rows")));
        }
        let holdings = kinds
            .chars()
            .map(|kind| Holding { has_values: kind == 'v', is_unknown: kind == 'm', ..Holding::default() })
            .collect();
        let cells = Cells {
            holdings,
            names: grid.names.clone(),
            date_offset: if dates_from_1904 { DAYS_TO_1904 } else { 0 },
            ..Cells::default()
        };
        let sheet = match parts.get(1).map_or("", |sheet| sheet.as_str()) {
            given if given.is_empty() || given.starts_with('\'') => given.to_owned(),
            bare => sheet_prefix(bare.trim_end_matches('!'))?,
        };
        let columns = columns.into_iter().map(|place| Footing { place, ..Footing::default() }).collect();
        Ok(Self::new(grid.clone(), cells, sheet, columns, (top as u32 - 1..).take(grid.rows()).collect()))
    }

    /// It has a row. `sheet` is empty, or a [`sheet_prefix`].
    pub fn new(grid: Arc<Grid>, cells: Cells, sheet: String, columns: Vec<Footing>, lines: Arc<[u32]>) -> Self {
        let top = lines[0] as usize + 1;
        Self { grid, cells, sheet, columns, lines, top, here: top, further: Vec::new(), stacked: None }
    }

    fn bottom(&self) -> usize {
        self.lines[self.lines.len() - 1] as usize + 1
    }

    /// Whether rows of the sheet that it lacks stand among its own.
    pub fn skips_rows(&self) -> bool {
        self.bottom() + 1 - self.top > self.lines.len()
    }

    /// Whether a column of the sheet that it lacks stands among its own, so that no range may span them.
    pub fn has_a_gap(&self) -> bool {
        self.columns.windows(2).any(|pair| pair[1].place > pair[0].place + 1)
    }

    pub fn push(&mut self, column: Further) {
        let (mut names, mut columns) = (self.grid.names.clone(), self.grid.columns.clone());
        names.push(String::new());
        columns.push(column.texts);
        self.grid = Arc::new(Grid::of(names, columns));
        self.cells.holdings.push(column.holding);
        self.cells.names.push(column.name);
        self.further.push(column.term);
    }

    /// Its ranges then have two dimensions together: the columns that stay lie down, and the headings across.
    pub fn stacked(self, kept: usize) -> Result<Self> {
        let spread = self.common_holding(kept..self.grid.width())?;
        let heading = Holding::computed(false);
        let holdings = [&self.cells.holdings[..kept], &[heading, spread]].concat();
        let (grid, cells) = (Arc::new(self.grid.stacked(kept)?), Cells { holdings, names: Vec::new(), ..self.cells });
        Ok(Self { stacked: Some((kept, self.grid)), grid, cells, ..self })
    }

    /// Takes another table of one column in the place of its own.
    pub fn hold_only(&mut self, column: Arc<Grid>, holding: Holding) {
        (self.grid, self.cells.holdings, self.cells.names, self.further) =
            (column, vec![holding], Vec::new(), Vec::new());
        self.cells.texts.clear();
        self.columns = vec![Footing::default()];
    }

    /// What all these columns hold, unless they differ.
    pub fn common_holding(&self, columns: impl Iterator<Item = usize>) -> Result<Holding> {
        let mut holdings = columns.map(|column| self.cells.holdings[column]);
        holdings
            .next()
            .filter(|&first| !first.is_unknown && holdings.all(|other| other == first))
            .ok_or_else(|| refusal("some of the columns that it reads together hold text, and some values"))
    }

    pub fn rows<'a>(&'a self, budget: &'a Budget) -> Rows<'a> {
        Rows { count: self.grid.rows(), row: Box::new(|row| self.grid.row(row)), cells: self.cells.clone(), budget }
    }

    /// A term that reads cells by their columns.
    pub fn fit(&self, part: Part, budget: &Budget) -> Result<Term> {
        self.rows(budget).fit(part, &vec!["A1"; self.grid.width()])
    }

    fn width(&self) -> usize {
        self.grid.width() - self.further.len()
    }

    fn reference(&self, written: String) -> Term {
        Term::Reference(format!("{}{written}", self.sheet).into())
    }

    fn letters(&self, column: usize) -> String {
        address::letters(self.columns[column].place as u32)
    }

    pub fn cell(&self, column: usize) -> Term {
        if let Some(further) = column.checked_sub(self.width()) {
            return self.further[further].clone();
        }
        let cell = self.reference(format!("{}{}", self.letters(column), self.here));
        self.columns[column].look.as_ref().map_or(cell.clone(), |look| look.replacing(&Term::Item, &cell))
    }

    /// The cell above the formula's row, in a column of the sheet.
    pub fn above(&self, place: usize) -> Term {
        self.reference(format!("{}{}", address::letters(place as u32), self.here - 1))
    }

    /// `None` for a column whose cells are not read as they are.
    pub fn place_of(&self, column: usize) -> Option<usize> {
        self.columns.get(column).filter(|footing| footing.look.is_none()).map(|footing| footing.place)
    }

    /// One cell, whichever row reads it.
    pub fn fixed_cell(&self, row: usize, column: usize) -> Option<Term> {
        let line = self.place_of(column).and(self.lines.get(row))? + 1;
        Some(self.reference(format!("${}${line}", self.letters(column))))
    }

    /// The texts that a range would take in if it were the whole of a column, unless it would take in more.
    pub fn texts_above(&self, column: usize) -> Option<&[String]> {
        self.columns.get(column)?.texts_above.as_deref()
    }

    /// A call with whole columns in the place of its ranges, so that it takes in later rows. It stays as it is unless all can be.
    pub fn with_whole_columns(&self, call: &Term) -> Term {
        let (mut whole, is_a_range) =
            (call.clone(), |term: &Term| matches!(term, Term::Reference(written) if written.contains([':', '['])));
        let mut rest = call.clone();
        for column in (0..self.columns.len()).filter(|&column| self.texts_above(column).is_some()) {
            let range = self.block(column, column, Extent::Whole);
            whole = whole.replacing(&range, &self.reference(format!("{0}:{0}", self.letters(column))));
            rest = rest.replacing(&range, &Term::Item);
        }
        if rest.has(&is_a_range) { call.clone() } else { whole }
    }

    /// A term that reads cells by their columns, for the first row.
    pub fn in_first_row(&self, term: &Term) -> Term {
        term.with_cells(&|column| self.cell(column.into()))
    }

    /// The first row's cells from one column to another.
    pub fn across(&self, first: usize, last: usize) -> Term {
        self.reference(format!("{}{here}:{}{here}", self.letters(first), self.letters(last), here = self.here))
    }

    /// The cells from one column to another.
    pub fn block(&self, first: usize, last: usize, extent: Extent) -> Term {
        if let Some(field) = self.columns[first].field.as_deref().filter(|_| first == last && extent == Extent::Whole) {
            return Term::Reference(field.into());
        }
        let (top, here, bottom) = (self.top, self.here, self.bottom());
        let [first, last] = [first, last].map(|column| self.letters(column));
        self.reference(match extent {
            Extent::Whole => format!("${first}${top}:${last}${bottom}"),
            Extent::DownToHere => format!("${first}${top}:{last}{here}"),
            Extent::FromHere => format!("{first}{here}:${last}${bottom}"),
        })
    }

    /// A term that reads cells by their columns, as an array of its values on many rows.
    pub fn on_each_row(&self, term: &Term, extent: Extent) -> Result<Term> {
        /// These make one value of an array, or take no range.
        const OF_SINGLE_ROWS: [&str; 14] = [
            "CONCAT", "TEXTJOIN", "MIN", "MAX", "SUM", "AND", "OR", "SMALL", "LARGE", "SEQUENCE", "SWITCH", "CHOOSE",
            "EDATE", "EOMONTH",
        ];
        let is_further = |term: &Term| matches!(term, Term::Cell(column) if usize::from(*column) >= self.width() || self.columns.get(usize::from(*column)).is_some_and(|own| own.look.is_some()));
        if term.calls(&OF_SINGLE_ROWS) || term.has(&is_further) {
            return Err(refusal("what it takes from other rows would need a column of its own"));
        }
        let Some((kept, unstacked)) = &self.stacked else {
            return Ok(term.with_cells(&|column| self.block(column.into(), column.into(), extent)));
        };
        let headings = array_of(&unstacked.names[*kept..])?;
        Ok(term.with_cells(&|column| match usize::from(column).checked_sub(*kept) {
            None => self.block(column.into(), column.into(), extent),
            Some(0) => headings.clone(),
            Some(_) => self.block(*kept, unstacked.width() - 1, extent),
        }))
    }
}

/// A constant array of columns' names, which lies across.
pub fn array_of(names: &[String]) -> Result<Term> {
    const LONGEST: usize = 120;
    if names.iter().any(|name| name.len() > LONGEST || name.contains(|c: char| c.is_control() || "()[]{}".contains(c)))
    {
        return Err(refusal("a column's name is too long, or has a bracket or a line break"));
    }
    let quoted: Vec<String> = names.iter().map(|name| format!("\"{}\"", name.replace('"', "\"\""))).collect();
    Ok(Term::Reference(format!("{{{}}}", quoted.join(",")).into()))
}
