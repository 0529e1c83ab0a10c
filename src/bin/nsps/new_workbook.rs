//! Writes a new `.xlsx` workbook of values. Text is written as text, so it never becomes a formula or a number.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use crate::Result;
use crate::workbook::{Cell, Kind, Sheet};

pub fn bytes<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> Result<Vec<u8>> {
    let mut book = Workbook::new();
    for sheet in sheets {
        let fault = |error: XlsxError| format!("the sheet {:?} cannot be written: {error}", sheet.name);
        let written = book.add_worksheet().set_name(&sheet.name).map_err(fault)?;
        for (row, cells) in (0..).zip(&sheet.rows) {
            for (column, cell) in (0..=u16::MAX).zip(cells).filter(|(_, cell)| !cell.text.is_empty()) {
                write(written, row, column, cell).map_err(|error| format!("{} (row {})", fault(error), row + 1))?;
            }
        }
    }
    Ok(book.save_to_buffer()?)
}

/// A cell whose text is not just what its kind would be read as stays text, as "007" does among numbers.
fn write(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    Cell { text, kind }: &Cell,
) -> std::result::Result<(), XlsxError> {
    let formatted = match kind {
        Kind::Number => number(text),
        Kind::Moment => moment(text),
        Kind::Duration => duration(text),
        Kind::Truth if ["TRUE", "FALSE"].contains(&text.as_str()) => {
            return sheet.write_boolean(row, column, text == "TRUE").map(drop);
        }
        Kind::Truth | Kind::Text => None,
    };
    match formatted {
        Some((value, format)) => {
            sheet.write_number_with_format(row, column, value, &Format::new().set_num_format(format))
        }
        None => sheet.write_string(row, column, text),
    }
    .map(drop)
}

fn number(text: &str) -> Option<(f64, &'static str)> {
    const KEPT_DIGITS: usize = 15;
    let value = text.parse::<f64>().ok().filter(|value| value.is_finite() && value.to_string() == text)?;
    (text.replace(['-', '.'], "").trim_matches('0').len() <= KEPT_DIGITS).then_some((value, "General"))
}

fn moment(text: &str) -> Option<(f64, &'static str)> {
    let format = match text.replace(|c: char| c.is_ascii_digit(), "9").split('.').next()? {
        "9999-99-99" => "yyyy-mm-dd",
        "99:99:99" => "hh:mm:ss",
        "9999-99-99 99:99:99" => "yyyy-mm-dd hh:mm:ss",
        _ => return None,
    };
    Some((ExcelDateTime::parse_from_str(text).ok()?.to_excel(), format))
}

fn duration(text: &str) -> Option<(f64, &'static str)> {
    let parts: Vec<u32> = text.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [hours, minutes @ ..60, seconds @ ..60] = parts[..] else { return None };
    Some(((f64::from(hours) * 3600.0 + f64::from(minutes * 60 + seconds)) / 86_400.0, "[h]:mm:ss"))
}
