//! The other tables that rules may look into: the files of `--table`, and a workbook's other sheets.

use std::path::Path;

use crate::decode::Source;
use crate::input::{self, Origin};
use crate::layout::{Table, TableArgs, Wiring};
use crate::rows::Rows;
use crate::workbook::{Sheet, kinds};
use crate::{Result, header};

pub struct Other {
    pub name: String,
    pub rows: Rows,
    /// What its columns hold, for a formula.
    pub kinds: String,
}

pub fn read(args: &TableArgs, own: &Table) -> Result<Vec<Other>> {
    let mut others: Vec<Other> = Vec::new();
    if let Some(origin) = &own.origin {
        for sheet in origin.book.sheets.iter().filter(|sheet| sheet.name != origin.sheet().name) {
            others.push(Other::read(sheet.name.clone(), sheet.source(&args.file.to_string_lossy())?, Some(sheet))?);
        }
    }
    for given in &args.table {
        let (name, path) = name_and_path(given);
        if others.iter().any(|other| other.name == name) {
            return Err(format!("two tables are named {name:?}: pass one as --table NAME=FILE").into());
        }
        let (source, origin) = input::open(path, None, args.encoding.as_deref())?;
        others.push(Other::read(name, source, origin.as_ref().map(Origin::sheet))?);
    }
    Ok(others)
}

/// A table is named after its file, unless it is given as `NAME=FILE`.
fn name_and_path(given: &Path) -> (String, &Path) {
    match given.to_str().and_then(|text| text.split_once('=')).filter(|_| !given.exists()) {
        Some((name, path)) => (name.to_owned(), Path::new(path)),
        None => (given.file_stem().unwrap_or_default().to_string_lossy().into_owned(), given),
    }
}

impl Other {
    /// Its first row names its columns, unless its numbers show that row to be data.
    fn read(name: String, source: Source, sheet: Option<&Sheet>) -> Result<Self> {
        let table = Table::of(source, &TableArgs::default(), false)?;
        let header = header::by_digits(&table, &table.head[0], &table.head[1..]).unwrap_or(true);
        let wiring = Wiring::by_place(&table, table.width);
        let check =
            |record: &_, _, _| if sheet.is_some() { Ok(true) } else { table.check_width(record, 0).map(|()| true) };
        let rows = Rows::read(&table, &wiring, &table.names(&wiring, header), header, check)?;
        Ok(Self { name, kinds: String::from_iter(kinds(sheet, table.width, rows.first_row)), rows })
    }
}
