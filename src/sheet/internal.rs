//! What the command line needs of a sheet beyond its API. It reads files, which may be too long to hold, and writes them.

use std::borrow::Cow;

use super::cell::{Area, Cell, Value};
use super::format::Format;
use super::formulas::{FormulaForm, Purpose};
use super::object::Sheet;
use super::stored::{self, Epoch, Likeness, Storer};
use crate::error::Result;
use crate::run::Machine;

/// A table that a sheet has found.
pub struct Layout {
    /// With its header.
    pub area: Area,
    /// The rows of that header. There may be none.
    pub header: std::ops::Range<u32>,
    /// Its rows of data, in order.
    pub rows: Vec<u32>,
    /// One for each column.
    pub names: Vec<String>,
}

/// The rows that a column's rule does not vouch for.
#[derive(Default)]
pub struct Gaps {
    /// Those that it gives no output.
    pub unfilled: Vec<u32>,
    /// Those that are new to a saved rule, each with the cell that is.
    pub unfamiliar: Vec<(u32, String)>,
}

/// Whether rules may read other rows and other tables, as they may at first.
pub fn allow_context(sheet: &mut Sheet, is_allowed: bool) {
    sheet.allows_context = is_allowed;
    sheet.revise();
}

/// A grid's tables: the one with the new columns, and then the largest first.
pub fn layouts(sheet: &Sheet, grid: &str) -> Result<Vec<Layout>> {
    let (found, page) = (sheet.found()?, sheet.page_named(grid)?);
    let tables = found.own.iter().chain(&found.others).filter(|table| table.page == page);
    let layout = |table: &super::tables::Located| Layout {
        area: table.block.area(),
        header: table.block.header.clone(),
        rows: table.block.rows.clone(),
        names: table.names.clone(),
    };
    Ok(tables.map(layout).collect())
}

/// The person's cells in an area of a grid, column by column.
pub fn cells<'a>(sheet: &'a Sheet, grid: &str, area: Area) -> impl Iterator<Item = Cell<'a>> + use<'a> {
    sheet.page_named(grid).ok().into_iter().flat_map(move |place| {
        let page = &sheet.pages[place];
        let of_column =
            move |column: u32| page.slots(column, area.rows()).iter().map(move |slot| page.cell(slot, column));
        page.columns(area.columns()).flat_map(of_column)
    })
}

/// For each of the columns of a new column's program, the grid's.
pub fn wiring(sheet: &Sheet, column: u32) -> Result<Vec<Option<u32>>> {
    Ok(sheet.outcome_of(column)?.rule.as_ref().map(|rule| rule.wiring.clone()).unwrap_or_default())
}

/// A formula to fill down a whole new column, and the row that it is for.
pub fn formula(sheet: &Sheet, column: u32, form: FormulaForm) -> Result<(u32, String)> {
    let (live, _) = sheet.live(column, Purpose::Replacing, form, None)?;
    Ok((sheet.outcome_of(column)?.table().block.rows[live.first], live.formula.text))
}

/// The names of the other grids that a new column's rule reads.
pub fn grids_read(sheet: &Sheet, column: u32) -> Result<Vec<String>> {
    let outcome = sheet.outcome_of(column)?;
    let queries = outcome.rule.iter().flat_map(|rule| &rule.bound.context).flat_map(|column| column.derived.queries());
    let pages = queries.filter_map(|query| outcome.found.others.get(usize::from(query.table?))).map(|table| table.page);
    Ok(pages.filter(|&page| page != outcome.table().page).map(|page| sheet.pages[page].name.clone()).collect())
}

/// Of a new column.
pub fn gaps(sheet: &Sheet, column: u32) -> Result<Gaps> {
    let (outcome, mut gaps, mut machine) = (sheet.outcome_of(column)?, Gaps::default(), Machine::default());
    let Some(rule) = &outcome.rule else { return Ok(gaps) };
    for place in sheet.open_rows(&sheet.plan.columns[sheet.place_of(column)?], Area::ALL.rows()) {
        let row = outcome.table().block.rows[place];
        if rule.fault(place).is_some() || rule.output(&mut machine, place)?.is_none() {
            gaps.unfilled.push(row);
        } else if let Some(cell) = rule.unfamiliar_cell(place) {
            gaps.unfamiliar.push((row, cell.to_owned()));
        }
    }
    Ok(gaps)
}

/// A number by all its digits, and a date as `2031-05-17`.
pub fn in_full<'a>(cell: &'a Cell, is_1904: bool) -> Cow<'a, str> {
    match &cell.value {
        Value::Text(text) | Value::Error(text) => (**text).into(),
        Value::Uncomputed => "".into(),
        value => stored::in_full(value, &Format::new(&cell.format), Epoch { is_1904 }),
    }
}

/// The value of a text that is a plain number or is written as [`in_full`] writes a date, with a format that shows it so.
pub fn entered(text: &str, is_1904: bool) -> (Value<'static>, String) {
    let value = Storer::new(Likeness::any(), Epoch { is_1904 }).value(text.into()).0;
    let places =
        text.split_once('.').map_or(0, |(_, fraction)| fraction.bytes().take_while(u8::is_ascii_digit).count());
    let fixed = format!("0{}{}", if places > 0 { "." } else { "" }, "0".repeat(places));
    let format = match value {
        Value::Number(_) if text.ends_with('%') => fixed + "%",
        Value::Number(_) if places > 0 && text.ends_with('0') => fixed,
        Value::Date(_) if text.contains(' ') => "yyyy-mm-dd hh:mm:ss".into(),
        Value::Date(_) if !text.contains(':') => "yyyy-mm-dd".into(),
        Value::Date(0.0..1.0) if text.find(':') == Some(2) => "hh:mm:ss".into(),
        Value::Date(_) => "[h]:mm:ss".into(),
        _ => String::new(),
    };
    (value, format)
}
