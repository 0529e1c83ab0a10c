//! Reads the values of an `.xlsx` or `.ods` workbook. Each sheet then passes for a CSV file, a row to a line.
//!
//! A number is read in full, to the 15 digits that a spreadsheet keeps, and a date as `2031-05-17`, whatever its format.

use std::fs::File;
use std::io::{Cursor, Read};

use calamine::{Data, ExcelDateTime, Reader, Sheets};

use crate::Result;
use crate::decode::Source;
use crate::records::quoted;
use crate::terminal::say;

/// The cells from A1 to a sheet's furthest.
const MAX_CELLS: usize = 50_000_000;

/// What a cell holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Text,
    Number,
    Moment,
    Duration,
    Truth,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub kind: Kind,
}

pub struct Sheet {
    pub name: String,
    /// From A1.
    pub rows: Vec<Vec<Cell>>,
}

pub struct Workbook {
    pub sheets: Vec<Sheet>,
    pub has_dates_from_1904: bool,
}

fn number_text(value: f64) -> String {
    format!("{value:.14e}").parse::<f64>().unwrap_or(value).to_string()
}

fn duration_text(seconds: f64) -> String {
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    format!("{sign}{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
}

/// A date, a time, or both, as ISO 8601 has them but for a space between.
fn moment_text(moment: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
    let fraction = if millisecond == 0 { String::new() } else { format!(".{millisecond:03}") };
    let (date, time) =
        (format!("{year:04}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}{fraction}"));
    match moment.as_f64() {
        0.0..1.0 => time,
        _ if time == "00:00:00" => date,
        _ => format!("{date} {time}"),
    }
}

/// OpenDocument writes both times of day and durations as `PT09H30M00S`.
fn iso_duration(text: &str) -> Option<Cell> {
    let parts = text.trim_start_matches('-').strip_prefix("PT")?.split(['H', 'M', 'S']).take(3);
    let seconds = parts.map(|part| part.parse::<f64>().ok()).try_fold(0.0, |sum, part| Some(60.0 * sum + part?))?;
    Some(match if text.starts_with('-') { -seconds } else { seconds } {
        seconds @ 0.0..86_400.0 => Cell { text: format!("{:0>8}", duration_text(seconds)), kind: Kind::Moment },
        seconds => Cell { text: duration_text(seconds), kind: Kind::Duration },
    })
}

impl From<&Data> for Cell {
    fn from(data: &Data) -> Self {
        let (text, kind) = match data {
            Data::Int(value) => (value.to_string(), Kind::Number),
            Data::Float(value) => (number_text(*value), Kind::Number),
            Data::Bool(value) => (value.to_string().to_uppercase(), Kind::Truth),
            Data::DateTime(days) if days.is_duration() => (duration_text(86_400.0 * days.as_f64()), Kind::Duration),
            Data::DateTime(days) if days.as_f64() < 0.0 => (number_text(days.as_f64()), Kind::Number),
            Data::DateTime(moment) => (moment_text(moment), Kind::Moment),
            Data::DateTimeIso(text) => (text.trim_end_matches("T00:00:00").replace('T', " "), Kind::Moment),
            Data::DurationIso(text) => {
                return iso_duration(text).unwrap_or(Self { text: text.clone(), kind: Kind::Text });
            }
            other => (other.to_string(), Kind::Text),
        };
        Self { text, kind }
    }
}

impl Workbook {
    /// Only the sheets that have cells.
    pub fn read(name: &str, mut file: File) -> Result<Self> {
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..]))
            .map_err(|_| format!("{name} is an archive, but no workbook that can be read: save it as .xlsx or CSV"))?;
        let has_dates_from_1904 = matches!(&book, Sheets::Xlsx(book) if book.has_1904_epoch());
        let mut sheets = Vec::new();
        for sheet in book.sheet_names() {
            let fault = |cause: &dyn std::fmt::Display| format!("{name}, sheet {sheet:?}: {cause}");
            let values = book.worksheet_range(&sheet).map_err(|error| fault(&error))?;
            let formulas = book.worksheet_formula(&sheet).unwrap_or_default();
            let (top, left) = formulas.start().unwrap_or_default();
            let is_computed = |&(row, column, _): &(usize, usize, _)| {
                values.get_value((top + row as u32, left + column as u32)).is_some_and(|value| *value != Data::Empty)
            };
            if formulas.used_cells().count() > 0 && !formulas.used_cells().any(|cell| is_computed(&cell)) {
                say!(
                    "{}",
                    fault(
                        &"its formulas have no values, and are read as blank: open and save it in a spreadsheet first"
                    )
                );
            }
            let Some((bottom, right)) = values.end() else { continue };
            if (bottom as usize + 1).saturating_mul(right as usize + 1) > MAX_CELLS {
                return Err(fault(&format!(
                    "it spans more than {MAX_CELLS} cells: clear those that are far from the table"
                ))
                .into());
            }
            let row = |row| {
                (0..=right).map(|column| values.get_value((row, column)).map(Cell::from).unwrap_or_default()).collect()
            };
            let rows: Vec<Vec<Cell>> = (0..=bottom).map(row).collect();
            if rows.iter().flatten().any(|cell| !cell.text.trim().is_empty()) {
                sheets.push(Sheet { name: sheet, rows });
            }
        }
        Ok(Self { sheets, has_dates_from_1904 })
    }

    /// The place of the sheet with this name in any case, or else of the first.
    pub fn find(&self, file: &str, name: Option<&str>) -> Result<usize> {
        let names: Vec<&str> = self.sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        match name {
            None if names.is_empty() => Err(format!("{file} has no rows").into()),
            None => Ok(0),
            Some(name) => names
                .iter()
                .position(|other| other.to_lowercase() == name.to_lowercase())
                .ok_or_else(|| format!("{file} has no sheet {name:?} with cells: it has {names:?}").into()),
        }
    }
}

impl Sheet {
    pub fn source(&self, file: &str) -> Result<Source> {
        let line = |row: &Vec<Cell>| {
            row.iter().map(|cell| quoted(&cell.text, b',', false)).collect::<Vec<_>>().join(",") + "\n"
        };
        Source::converted(format!("{file}, sheet {:?}", self.name), self.rows.iter().map(|row| Ok(line(row))))
    }

    /// What a column holds from this row down, counted from 1: the kind of most of its filled cells.
    pub fn kind(&self, column: usize, first_row: u64) -> Kind {
        let cells = self.rows.iter().skip(first_row as usize - 1).filter_map(|row| row.get(column));
        let kinds: Vec<Kind> = cells.filter(|cell| !cell.text.is_empty()).map(|cell| cell.kind).collect();
        let is_commonest = |kind: &Kind| 2 * kinds.iter().filter(|other| *other == kind).count() > kinds.len();
        [Kind::Number, Kind::Moment, Kind::Duration, Kind::Truth].into_iter().find(is_commonest).unwrap_or_default()
    }
}

/// For a formula: `t` or `v` for each of so many columns, by whether it holds text or values from this row down.
pub fn kinds(sheet: Option<&Sheet>, width: usize, first_row: u64) -> Vec<char> {
    let holds_values =
        |column| sheet.is_some_and(|sheet| ![Kind::Text, Kind::Truth].contains(&sheet.kind(column, first_row)));
    (0..width).map(|column| if holds_values(column) { 'v' } else { 't' }).collect()
}
