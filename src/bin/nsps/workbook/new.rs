//! Writes a new `.xlsx` workbook. Text is written as text, so it never becomes a formula or a number.

use nsps::{Cell, Value};
use rust_xlsxwriter::{Format, Formula, Workbook, XlsxError};

use super::tabs::Tab;
use crate::Result;

/// The days from the start of 1900 to that of 1904.
pub const DAYS_TO_1904: f64 = 1462.0;

#[derive(Default)]
pub struct NewBook(Workbook);

impl NewBook {
    /// Cells then go to this sheet.
    pub fn begin(&mut self, tab: &Tab) -> Result<()> {
        let fault = |error: XlsxError| format!("the sheet {:?} cannot be written: {error}", tab.name);
        self.0
            .add_worksheet()
            .set_name(&tab.name)
            .map_err(fault)?
            .set_active(tab.is_active && !tab.is_hidden)
            .set_hidden(tab.is_hidden);
        Ok(())
    }

    /// It takes the place of an earlier one. Its date counts from 1900 unless `is_1904`.
    pub fn write(&mut self, cell: &Cell, is_1904: bool) -> Result<()> {
        let sheet = self.0.worksheets_mut().last_mut().ok_or("no sheet has been begun")?;
        let (row, column, format) = (cell.row, cell.column as u16, Format::new().set_num_format(&*cell.format));
        let formula = || Formula::new(&cell.formula).set_result(result(&cell.value));
        let written = match &cell.value {
            _ if cell.formula.starts_with('{') => {
                sheet.write_array_formula_with_format(row, column, row, column, formula(), &format)
            }
            _ if !cell.formula.is_empty() => sheet.write_formula_with_format(row, column, formula(), &format),
            Value::Text(text) | Value::Error(text) if !text.is_empty() => sheet.write_string(row, column, &**text),
            Value::Date(serial @ 1.0..) if is_1904 && !cell.format.contains("[h") => {
                sheet.write_with_format(row, column, serial + DAYS_TO_1904, &format)
            }
            Value::Number(number) | Value::Date(number) => sheet.write_with_format(row, column, *number, &format),
            Value::Boolean(truth) => sheet.write_boolean(row, column, *truth),
            _ => Ok(sheet.clear_cell(row, column)),
        };
        written.map(drop).map_err(|error| format!("row {} cannot be written to a workbook: {error}", row + 1).into())
    }

    pub fn bytes(mut self) -> Result<Vec<u8>> {
        Ok(self.0.save_to_buffer()?)
    }
}

/// What is stored beside a formula until a spreadsheet computes it.
fn result(value: &Value) -> String {
    match value {
        Value::Text(text) => text.to_string(),
        Value::Number(number) | Value::Date(number) => number.to_string(),
        Value::Boolean(truth) => truth.to_string().to_uppercase(),
        _ => String::new(),
    }
}
