//! The arguments that `fill` and `run` share.

use std::path::{Path, PathBuf};

use nsps::internal::Address;

#[derive(clap::Args, Default)]
pub struct TableArgs {
    /// A CSV, TSV, .xlsx, .xlsm or .ods file, or - for standard input
    pub file: PathBuf,
    /// Write the table to this file, not to standard output: text, which may replace the input, or a workbook
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The column to fill, by its header or its number from 1; `fill` takes several [default: one that is partly filled]
    #[arg(short, long)]
    pub column: Vec<String>,
    /// Any cell of the column to fill, such as D5; the table is the one around it; `fill` takes several
    #[arg(long, value_name = "CELL", value_parser = cell, conflicts_with = "column")]
    pub at: Vec<Address>,
    /// The sheet of a workbook to fill; rules may look into the others [default: the active one]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Take each line of the file as one cell, as in a log
    #[arg(long, conflicts_with_all = ["sheet", "delimiter"])]
    pub lines: bool,
    /// Another table that rules may look into, named after its file; repeat it for several
    #[arg(long, value_name = "[NAME=]FILE")]
    table: Vec<PathBuf>,
    /// The character between cells, or "tab" [default: detected]
    #[arg(short, long)]
    pub delimiter: Option<String>,
    /// The encoding of a file that has no byte-order mark, such as windows-1250 [default: detected]
    #[arg(long)]
    pub encoding: Option<String>,
    /// The table's first row names its columns [default: detected]
    #[arg(long)]
    header: bool,
    /// The table's first row is data
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// Put no apostrophe before a filled cell that a spreadsheet would take for a formula
    #[arg(long)]
    pub no_formula_guard: bool,
}

fn cell(text: &str) -> Result<Address, &'static str> {
    Address::parse(text.trim()).ok_or("a cell is a column's letters and a row's number, such as D5")
}

pub fn has_extension(path: &Path, any: &[&str]) -> bool {
    path.extension().is_some_and(|extension| any.iter().any(|other| extension.eq_ignore_ascii_case(other)))
}

/// Whether some column is given by its name, which shows that there is a header.
pub fn is_any_name(columns: &[String]) -> bool {
    columns.iter().any(|column| column.parse::<usize>().is_err())
}

impl TableArgs {
    /// Whether the table has a header, if the arguments say.
    pub fn header(&self) -> Option<bool> {
        if self.header || self.no_header || self.lines {
            Some(self.header)
        } else {
            is_any_name(&self.column).then_some(true)
        }
    }

    /// How many columns are to be filled.
    pub fn targets(&self) -> usize {
        self.column.len().max(self.at.len()).max(1)
    }

    /// The other tables. Each is named after its file, unless it is given as `NAME=FILE`.
    pub fn tables(&self) -> impl Iterator<Item = (String, &Path)> {
        self.table.iter().map(|given| {
            match given.to_str().and_then(|text| text.split_once('=')).filter(|_| !given.exists()) {
                Some((name, path)) => (name.to_owned(), Path::new(path)),
                None => (given.file_stem().unwrap_or_default().to_string_lossy().into_owned(), given.as_path()),
            }
        })
    }
}
