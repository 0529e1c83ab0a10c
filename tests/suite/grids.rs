//! Sheets in a short notation, for the tests of those.

use nsps::{Area, Cell, Sheet, Value};

use crate::patient;

pub const GRID: &str = "Main";

/// What reads as a number is one, under the format after any `@`. `#` begins an error, `'` a text, and `=` makes the rest the
/// value of a formula.
pub fn cell(row: u32, column: u32, text: &str) -> Cell<'_> {
    let (number, format) = text.split_once('@').unwrap_or((text, ""));
    if let Some(value) = text.strip_prefix('=') {
        let cell = if value.is_empty() { Cell::new(row, column, Value::Uncomputed) } else { cell(row, column, value) };
        cell.with_formula("=")
    } else if let Ok(number) = number.parse() {
        Cell::new(row, column, Value::Number(number)).with_format(format)
    } else if text.starts_with('#') {
        Cell::new(row, column, Value::Error(text.into()))
    } else {
        Cell::text(row, column, text.trim_start_matches('\''))
    }
}

/// Rows end at `;` and cells at `|`.
pub fn cells(text: &str) -> Vec<Cell<'_>> {
    let rows = (0..).zip(text.split(';'));
    rows.flat_map(|(row, line)| (0..).zip(line.split('|')).map(move |(column, text)| cell(row, column, text))).collect()
}

pub fn opened(text: &str) -> Sheet {
    let mut sheet = Sheet::new(&patient(), false);
    sheet.set_cells(GRID, Area::ALL, cells(text)).unwrap();
    sheet
}

/// With the column of a cell, such as `C4`, added and learned.
pub fn learned(mut sheet: Sheet, at: &str) -> Sheet {
    let (row, column) = place(at);
    sheet.add_column(GRID, row, column).unwrap();
    sheet.learn(None).unwrap();
    sheet
}

pub fn place(name: &str) -> (u32, u32) {
    (name[1..].parse::<u32>().unwrap() - 1, u32::from(name.as_bytes()[0] - b'A'))
}

pub fn enter(sheet: &mut Sheet, at: &str, text: &str) {
    let (row, column) = place(at);
    sheet.edit([if text.is_empty() { Cell::new(row, column, Value::Empty) } else { cell(row, column, text) }]).unwrap();
    sheet.learn(None).unwrap();
}

/// Each as its name and its notation, such as `C4 0.25@0%`.
pub fn listed(cells: &[Cell]) -> String {
    let one = |cell: &Cell| {
        let value = match &cell.value {
            Value::Text(text) if text.parse::<f64>().is_ok() || text.starts_with(['#', '=']) => format!("'{text}"),
            Value::Text(text) | Value::Error(text) => text.to_string(),
            Value::Number(number) | Value::Date(number) if cell.format.is_empty() => number.to_string(),
            Value::Number(number) | Value::Date(number) => format!("{number}@{}", cell.format),
            other => format!("{other:?}"),
        };
        format!("{}{} {value}", char::from(b'A' + cell.column as u8), cell.row + 1)
    };
    cells.iter().map(one).collect::<Vec<_>>().join("; ")
}

pub fn changes(sheet: &mut Sheet) -> String {
    listed(&sheet.changes(Area::ALL).unwrap())
}

pub fn filled(text: &str, at: &str) -> String {
    changes(&mut learned(opened(text), at))
}
