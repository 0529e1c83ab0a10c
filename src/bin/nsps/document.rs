//! What the user names, as a sheet: a text file, a log or a workbook, with the other tables.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use nsps::internal::sheet::{self, Layout};
use nsps::{Area, Cell, Mark, MarkKind, Options, Sheet, Value};

use crate::Result;
use crate::arguments::TableArgs;
use crate::decode::{Source, rewindable};
use crate::text_file::{Extent, TextFile};
use crate::workbook::Book;
use crate::workbook::new::DAYS_TO_1904;

/// The name of a text file's grid.
const TEXT_GRID: &str = "the sheet";

pub enum Origin {
    Text(TextFile),
    Book(Book),
}

pub struct Document {
    /// For messages.
    pub name: String,
    pub origin: Origin,
    pub sheet: Sheet,
    /// The name of the grid to fill.
    pub grid: String,
    /// Those of the grids that came from further files, and of all that came from text files.
    pub further_grids: Vec<String>,
    pub text_grids: Vec<String>,
    marks: Vec<Mark>,
    /// Cells that are written with the filled ones, or in their place: what the arguments or the person gave, and formulas.
    pub told: Vec<Cell<'static>>,
}

/// With its name, and whether it is a zip archive.
pub fn open(path: &Path) -> Result<(String, File, bool)> {
    let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
    let (mut file, mut start) = (rewindable(path).map_err(|error| format!("{name}: {error}"))?, Vec::new());
    file.by_ref().take(4).read_to_end(&mut start)?;
    file.rewind()?;
    Ok((name, file, start == b"PK\x03\x04"))
}

impl Document {
    /// `single` says that the table may well have one column. Of a text file, only the `extent` is held.
    pub fn open(args: &TableArgs, options: &Options, single: bool, extent: Extent) -> Result<Self> {
        let (name, file, is_a_workbook) = open(&args.file)?;
        let mut document = if is_a_workbook {
            let (book, sheet, marks) = Book::read(&name, file, args.sheet.as_deref(), options)?;
            let grid = book.tabs[book.own].name.clone();
            Self {
                name: format!("{name}, sheet {grid:?}"),
                origin: Origin::Book(book),
                further_grids: Vec::new(),
                text_grids: Vec::new(),
                sheet,
                grid,
                marks,
                told: Vec::new(),
            }
        } else if args.sheet.is_some() {
            return Err(format!("{name} is no workbook, so it has no sheets").into());
        } else {
            let mut text = TextFile::open(Source::of(name.clone(), file, args.encoding.as_deref())?, args, single)?;
            let mut sheet = Sheet::new(options, false);
            let marks = text.load(&mut sheet, TEXT_GRID, extent)?;
            Self {
                name,
                origin: Origin::Text(text),
                further_grids: Vec::new(),
                text_grids: vec![TEXT_GRID.into()],
                sheet,
                grid: TEXT_GRID.into(),
                marks,
                told: Vec::new(),
            }
        };
        for (name, path) in args.tables() {
            document.add_table(&name, path, args)?;
        }
        document.mark([])?;
        Ok(document)
    }

    fn add_table(&mut self, grid: &str, path: &Path, args: &TableArgs) -> Result<()> {
        if sheet::cells(&self.sheet, grid, Area::ALL).next().is_some() {
            return Err(format!("two tables are named {grid:?}: pass one as --table NAME=FILE").into());
        }
        let (name, file, is_a_workbook) = open(path)?;
        self.further_grids.push(grid.into());
        if !is_a_workbook {
            self.text_grids.push(grid.into());
            let mut text =
                TextFile::open(Source::of(name, file, args.encoding.as_deref())?, &TableArgs::default(), false)?;
            self.marks.extend(text.load(&mut self.sheet, grid, Extent::WHOLE)?);
            return text.check_widths(0, |_| true);
        }
        let (book, other, mut marks) = Book::read(&name, file, None, &Options::new())?;
        let (own, shift) =
            (&book.tabs[book.own].name, DAYS_TO_1904 * (f64::from(book.is_1904) - f64::from(self.is_1904())));
        let in_this_calendar = |mut cell: Cell<'static>| {
            if let (Value::Date(serial @ 1.0..), false) = (&mut cell.value, cell.format.contains("[h")) {
                *serial += shift;
            }
            cell
        };
        self.sheet.set_cells(
            grid,
            Area::ALL,
            sheet::cells(&other, own, Area::ALL).map(Cell::into_owned).map(in_this_calendar),
        )?;
        marks.retain(|mark| mark.grid == *own);
        marks.iter_mut().for_each(|mark| mark.grid = grid.into());
        self.marks.extend(marks);
        Ok(())
    }

    pub fn is_1904(&self) -> bool {
        matches!(&self.origin, Origin::Book(book) if book.is_1904)
    }

    /// Adds to what the file itself says.
    pub fn mark(&mut self, marks: impl IntoIterator<Item = Mark>) -> Result<()> {
        self.marks.extend(marks);
        Ok(self.sheet.set_marks(&self.marks)?)
    }

    pub fn mark_area(&mut self, kind: MarkKind, area: Area, name: &str) -> Result<()> {
        self.mark([Mark::new(kind, &self.grid, area).named(name)])
    }

    /// The tables of its own grid: the one that is being filled, and then the largest first. There is at least one.
    pub fn layouts(&self) -> Result<Vec<Layout>> {
        let mut layouts = sheet::layouts(&self.sheet, &self.grid).map_err(|error| format!("{}: {error}", self.name))?;
        if let Some(first) = self.cells(Area::ALL).min_by_key(|cell| cell.row).filter(|_| layouts.is_empty()) {
            // One row of words is no table to look into, but it may be given a column.
            let right = self.cells(Area::ALL).last().map_or(0, |last| last.column + 1);
            let area = Area::new(first.row..first.row + 1, first.column..right);
            layouts.push(Layout {
                area,
                header: first.row..first.row,
                rows: vec![first.row],
                names: vec![String::new(); area.columns().len()],
            });
        }
        Ok(layouts)
    }

    pub fn table(&self) -> Result<Layout> {
        self.layouts()?.into_iter().next().ok_or_else(|| format!("{} has no rows", self.name).into())
    }

    /// The filled ones, column by column.
    pub fn cells(&self, area: Area) -> impl Iterator<Item = Cell<'_>> {
        sheet::cells(&self.sheet, &self.grid, area)
            .filter(|cell| !matches!(&cell.value, Value::Text(text) if text.trim().is_empty()))
    }

    /// In full.
    pub fn text(&self, row: u32, column: u32) -> String {
        let cell = self.cells(Area::new(row..row + 1, column..column + 1)).next();
        cell.map(|cell| sheet::in_full(&cell, self.is_1904()).into_owned()).unwrap_or_default()
    }

    /// The line that a row begins on, from 1.
    pub fn line(&self, row: u32) -> u64 {
        match &self.origin {
            Origin::Text(text) => text.lines.get(row as usize).copied().unwrap_or_default(),
            Origin::Book(_) => u64::from(row) + 1,
        }
    }

    pub fn row(&self, line: u64) -> Option<u32> {
        match &self.origin {
            Origin::Text(text) => text.row(line),
            Origin::Book(_) => u32::try_from(line).ok()?.checked_sub(1),
        }
    }

    /// To end a message with, if another delimiter or another sheet may be what was meant.
    pub fn hint(&self) -> &str {
        match &self.origin {
            Origin::Text(text) => &text.hint,
            Origin::Book(book) if book.tabs.len() > 1 => "; pass --sheet for another sheet",
            Origin::Book(_) => "",
        }
    }

    /// Takes cells that the file does not hold.
    pub fn tell(&mut self, cells: Vec<Cell<'static>>) -> Result<()> {
        self.sheet.edit(cells.iter().cloned())?;
        self.told.extend(cells);
        Ok(())
    }
}

/// A column's name in the header, or else its letters.
pub fn label(table: &Layout, column: u32) -> String {
    let name = column.checked_sub(table.area.left).and_then(|place| table.names.get(place as usize));
    name.filter(|name| !name.is_empty())
        .cloned()
        .unwrap_or_else(|| format!("column {}", nsps::internal::letters(column)))
}
