//! The other tables that rules may look into: the files of `--table`, and a workbook's other sheets.

use std::path::Path;

use crate::decode::Source;
use crate::layout::{Table, TableArgs, Wiring};
use crate::rows::Rows;
use crate::{Result, header};

pub struct Other {
    pub name: String,
    pub rows: Rows,
}

pub fn read(args: &TableArgs) -> Result<Vec<Other>> {
    let mut others: Vec<Other> = Vec::new();
    for given in &args.table {
        let (name, path) = name_and_path(given);
        if others.iter().any(|other| other.name == name) {
            return Err(format!("two tables are named {name:?}: pass one as --table NAME=FILE").into());
        }
        others.push(Other::read(name, Source::open(path, args.encoding.as_deref())?)?);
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
    fn read(name: String, source: Source) -> Result<Self> {
        let table = Table::of(source, &TableArgs::default(), false)?;
        let header = header::by_digits(&table, &table.head[0], &table.head[1..]).unwrap_or(true);
        let wiring = Wiring::by_place(&table, table.width);
        let check = |record: &_, _, _| table.check_width(record, 0).map(|()| true);
        Ok(Self { name, rows: Rows::read(&table, &wiring, &table.names(&wiring, header), header, check)? })
    }
}
