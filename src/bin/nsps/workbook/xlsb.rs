//! Reads the values of an `.xlsb` file. Of its formats, only those of dates are known.

use std::fs::File;
use std::io::{self, BufReader, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsb};
use nsps::{Cell, Options, Sheet, Value};

use super::OTHER_TABS;
use super::intake::Intake;
use super::tabs::Tab;
use super::xml::{self, Archive};
use crate::Result;

pub type Binary = Xlsb<BufReader<File>>;

/// `None` if the archive is something else. Its shared texts are all read at once, so they are measured first.
pub fn open(archive: &mut Archive, file: File, size: u64) -> Result<Option<Binary>> {
    const MEASURED_BYTES: u64 = 1 << 20;
    if xml::find(archive, "xl/workbook.bin").is_none() {
        return Ok(None);
    }
    if let Some(index) = xml::find(archive, "xl/sharedStrings.bin") {
        let (mut part, mut nothing) = (archive.by_index(index)?, Sheet::new(&Options::new(), false));
        let mut intake = Intake::new(&mut nothing, size);
        while let count @ 1.. = io::copy(&mut part.by_ref().take(MEASURED_BYTES), &mut io::sink())? {
            intake.spend(0, count)?;
        }
    }
    Ok(Some(Xlsb::new(BufReader::new(file))?))
}

fn value(data: &DataRef) -> (Value<'static>, &'static str) {
    let text = |text: &str| (Value::Text(text.to_owned().into()), "");
    match data {
        DataRef::Int(number) => (Value::Number(*number as f64), ""),
        DataRef::Float(number) => (Value::Number(*number), ""),
        DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => text(own),
        DataRef::SharedString(shared) => text(shared),
        DataRef::Bool(truth) => (Value::Boolean(*truth), ""),
        DataRef::DateTime(days) if days.is_duration() => (Value::Date(days.as_f64()), "[h]:mm:ss"),
        DataRef::DateTime(days) if days.as_f64() < 1.0 => (Value::Date(days.as_f64()), "hh:mm:ss"),
        DataRef::DateTime(days) if days.as_f64().fract() == 0.0 => (Value::Date(days.as_f64()), "yyyy-mm-dd"),
        DataRef::DateTime(days) => (Value::Date(days.as_f64()), "yyyy-mm-dd hh:mm:ss"),
        DataRef::Error(error) => (Value::Error(error.to_string().into()), ""),
        DataRef::Empty => (Value::Empty, ""),
    }
}

pub fn read(book: &mut Binary, intake: &mut Intake) -> Result<Vec<Tab>> {
    let tab = |sheet: &calamine::Sheet| Tab {
        name: sheet.name.clone(),
        is_hidden: sheet.visible != SheetVisible::Visible,
        ..Tab::default()
    };
    let tabs: Vec<Tab> = book.sheets_metadata().iter().map(tab).collect();
    for tab in tabs.iter().take(OTHER_TABS + 1) {
        intake.begin(&tab.name);
        let mut cells = book.worksheet_cells_reader(&tab.name)?;
        while let Some(cell) = cells.next_cell()? {
            let ((row, column), (value, format)) = (cell.get_position(), value(cell.get_value()));
            intake.add(Cell::new(row, column, value).with_format(format))?;
        }
        intake.flush()?;
    }
    Ok(tabs)
}
