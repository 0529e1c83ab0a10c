//! `--live`: the filled cells hold formulas.

use nsps::internal::sheet;
use nsps::{Area, Cell, FormulaForm, Value};

use crate::Result;
use crate::document::{Document, Origin};
use crate::output::Form;

/// Makes values of a text file's numbers and dates, in each column that holds nothing else, so that formulas can compute with them.
pub fn enter_values(document: &mut Document) -> Result<()> {
    if matches!(&document.origin, Origin::Text(text) if !text.is_whole) {
        return Err(format!("{} is too long for a workbook with formulas", document.name).into());
    }
    let is_1904 = document.is_1904();
    let entered = |cell: Cell| {
        let Value::Text(text) = &cell.value else { return None };
        let (value, format) = sheet::entered(text, is_1904);
        (!matches!(value, Value::Text(_))).then(|| Cell::new(cell.row, cell.column, value).with_format(format))
    };
    for grid in document.text_grids.clone() {
        for table in sheet::layouts(&document.sheet, &grid)? {
            for column in table.area.columns() {
                let area = Area::new(table.header.end.max(table.area.top)..table.area.bottom, column..column + 1);
                let values: Option<Vec<Cell>> = sheet::cells(&document.sheet, &grid, area).map(entered).collect();
                values.map(|values| document.sheet.set_cells(&grid, area, values)).transpose()?;
            }
        }
    }
    Ok(())
}

/// Has a column's formulas written in the place of its values.
pub fn tell_formulas(document: &mut Document, column: u32, form: Form) -> Result<()> {
    if let (Origin::Book(book), Form::SameWorkbook { .. }) = (&document.origin, form) {
        let is_elsewhere = |grid: &String| book.tabs.iter().all(|tab| tab.name != *grid);
        if let Some(grid) = sheet::grids_read(&document.sheet, column)?.into_iter().find(is_elsewhere) {
            return Err(format!(
                "there is no formula: the table {grid:?} is in another file. Copy it into a sheet of the workbook"
            )
            .into());
        }
    }
    document.told.extend(document.sheet.formulas(column, FormulaForm::Stored, None)?);
    Ok(())
}
