//! A table at its place in a workbook, and the references to its cells.

use std::sync::Arc;

use once_cell::sync::Lazy;
use regex::Regex;

use super::calc::cells::{Cells, DAYS_TO_1904, Holding};
use super::fitting::{Part, Rows};
use super::print::{check_references, refusal};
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
    /// that is filled, a `-` among them is a column of the sheet that the table lacks, such as the filled one.
    pub fn new(table: &'a str, first_cell: &'a str, kinds: &'a str) -> Self {
        Self { table, first_cell, kinds }
    }
}

/// A column that a formula gives, beside a table's own.
pub struct Further {
    /// For the first row.
    pub term: Term,
    pub texts: Arc<Texts>,
    pub has_values: bool,
    pub is_array: bool,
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
    /// The sheet's column for each of its own, from 0, and the row of its first, from 1.
    columns: Vec<usize>,
    pub top: usize,
    /// The formulas of the further columns.
    further: Vec<Term>,
    /// For a table that is stacked: its columns that stayed, and the table as the sheet has it.
    stacked: Option<(usize, Arc<Grid>)>,
}

fn letters(column: usize) -> String {
    address::letters(column as u32)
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
        } else if kinds.len() != grid.width() || kinds.contains(|kind| kind != 't' && kind != 'v') {
            return Err(Error::invalid(format!(
                "{what} needs a kind, t or v, for each of its {} column(s)",
                grid.width()
            )));
        } else if grid.rows() == 0 {
            return Err(refusal(format!("{what} has no rows")));
        }
        let holding =
            |column: usize| Holding { has_values: kinds.as_bytes().get(column) == Some(&b'v'), is_computed: false };
        let holdings = (0..grid.width()).map(holding).collect();
        let cells = Cells { holdings, date_offset: if dates_from_1904 { DAYS_TO_1904 } else { 0 } };
        let sheet = parts.get(1).map_or("", |sheet| sheet.as_str()).to_owned();
        Ok(Self { grid: grid.clone(), cells, sheet, columns, top, further: Vec::new(), stacked: None })
    }

    /// Whether a column of the sheet that it lacks stands among its own, so that no range may span them.
    pub fn has_a_gap(&self) -> bool {
        self.columns.windows(2).any(|pair| pair[1] > pair[0] + 1)
    }

    pub fn push(&mut self, column: Further) {
        let (mut names, mut columns) = (self.grid.names.clone(), self.grid.columns.clone());
        names.push(String::new());
        columns.push(column.texts);
        self.grid = Arc::new(Grid::of(names, columns));
        self.cells.holdings.push(Holding { has_values: column.has_values, is_computed: true });
        self.further.push(column.term);
    }

    /// Its ranges then have two dimensions together: the columns that stay lie down, and the headings across.
    pub fn stacked(self, kept: usize) -> Result<Self> {
        let spread = self.common_holding(kept..self.grid.width())?;
        let heading = Holding { has_values: false, is_computed: true };
        let holdings = [&self.cells.holdings[..kept], &[heading, spread]].concat();
        let (grid, cells) = (Arc::new(self.grid.stacked(kept)?), Cells { holdings, ..self.cells });
        Ok(Self { stacked: Some((kept, self.grid)), grid, cells, ..self })
    }

    /// Takes another table of one column in the place of its own.
    pub fn hold_only(&mut self, column: Arc<Grid>, holding: Holding) {
        (self.grid, self.cells.holdings, self.further) = (column, vec![holding], Vec::new());
    }

    /// What all these columns hold, unless they differ.
    pub fn common_holding(&self, columns: impl Iterator<Item = usize>) -> Result<Holding> {
        let mut holdings = columns.map(|column| self.cells.holdings[column]);
        holdings
            .next()
            .filter(|&first| holdings.all(|other| other == first))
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

    pub fn cell(&self, column: usize) -> Term {
        match column.checked_sub(self.width()) {
            Some(further) => self.further[further].clone(),
            None => self.reference(format!("{}{}", letters(self.columns[column]), self.top)),
        }
    }

    /// A term that reads cells by their columns, for the first row.
    pub fn in_first_row(&self, term: &Term) -> Term {
        term.with_cells(&|column| self.cell(column.into()))
    }

    /// The first row's cells from one column to another.
    pub fn across(&self, first: usize, last: usize) -> Term {
        self.reference(format!(
            "{}{top}:{}{top}",
            letters(self.columns[first]),
            letters(self.columns[last]),
            top = self.top
        ))
    }

    /// The cells from one column to another.
    pub fn block(&self, first: usize, last: usize, extent: Extent) -> Term {
        let rows = self.stacked.as_ref().map_or(&self.grid, |(_, unstacked)| unstacked).rows();
        let (top, bottom) = (self.top, self.top + rows - 1);
        let [first, last] = [first, last].map(|column| letters(self.columns[column]));
        self.reference(match extent {
            Extent::Whole => format!("${first}${top}:${last}${bottom}"),
            Extent::DownToHere => format!("${first}${top}:${last}{top}"),
            Extent::FromHere => format!("${first}{top}:${last}${bottom}"),
        })
    }

    /// A term that reads cells by their columns, as an array of its values on many rows.
    pub fn on_each_row(&self, term: &Term, extent: Extent) -> Result<Term> {
        /// These make one value of an array, or take no range.
        const OF_SINGLE_ROWS: [&str; 14] = [
            "CONCAT", "TEXTJOIN", "MIN", "MAX", "SUM", "AND", "OR", "SMALL", "LARGE", "SEQUENCE", "SWITCH", "CHOOSE",
            "EDATE", "EOMONTH",
        ];
        let is_further = |term: &Term| matches!(term, Term::Cell(column) if usize::from(*column) >= self.width());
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
