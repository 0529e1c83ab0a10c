//! From the arguments to the columns to fill: which they are, and whether their table has a header.

use nsps::internal::letters;
use nsps::internal::sheet::Layout;
use nsps::{Area, Cell, MarkKind};

use crate::Result;
use crate::arguments::TableArgs;
use crate::document::{Document, Origin, label};
use crate::terminal::say;

/// The lines that are named when rows are left out.
const NAMED_LINES: usize = 5;

/// The columns to fill, and a row of their table.
pub struct Choice {
    pub row: u32,
    pub columns: Vec<u32>,
    /// Whether the table has a header, if that is known.
    pub header: Option<bool>,
    /// The name of the first column, if it is new.
    pub new_name: Option<String>,
}

/// The rows in which a table's columns are named, if they are.
fn head(table: &Layout) -> std::ops::Range<u32> {
    if table.header.is_empty() { table.area.top..table.area.top + 1 } else { table.header.clone() }
}

pub fn first_row(table: &Layout) -> u32 {
    table.rows.first().copied().unwrap_or(table.area.top)
}

/// The columns that have this name above a table or beside that: exactly, or else in another case.
pub fn named(document: &Document, table: &Layout, name: &str) -> Vec<u32> {
    let cells = document.cells(Area::new(head(table), Area::ALL.columns()));
    let mut names: Vec<(u32, String)> = cells.map(|cell| (cell.column, document.text(cell.row, cell.column))).collect();
    names.extend(table.area.columns().zip(table.names.iter().cloned()));
    let find = |same: fn(&str, &str) -> bool| {
        let mut columns: Vec<u32> =
            names.iter().filter(|(_, own)| same(own.trim(), name.trim())).map(|(column, _)| *column).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    };
    Some(find(|a, b| a == b))
        .filter(|exact| !exact.is_empty())
        .unwrap_or_else(|| find(|a, b| a.to_lowercase() == b.to_lowercase()))
}

/// The column after a table's last. In a text file, that is after all of the file's.
pub fn next_column(document: &Document, table: &Layout) -> u32 {
    match &document.origin {
        Origin::Text(text) => text.span as u32,
        Origin::Book(_) => table.area.right,
    }
}

/// The one that is filled unless something speaks for another.
pub fn last_column(document: &Document, table: &Layout) -> u32 {
    match &document.origin {
        Origin::Text(text) => text.width as u32 - 1,
        Origin::Book(_) => table.area.right - 1,
    }
}

/// The column that a flag gives by its number or its name.
pub fn column(document: &Document, table: &Layout, wanted: &str) -> Result<u32> {
    let known = next_column(document, table)
        .max(document.cells(Area::new(head(table), Area::ALL.columns())).last().map_or(0, |cell| cell.column + 1));
    match (wanted.parse::<u32>(), &named(document, table, wanted)[..]) {
        (Ok(number), _) if (1..=known).contains(&number) => Ok(number - 1),
        (_, &[column]) => Ok(column),
        (_, []) => {
            let row = head(table).end - 1;
            let names: Vec<String> = (table.area.left..known).map(|column| document.text(row, column)).collect();
            Err(format!("there is no column {wanted:?}: line {} has {names:?}{}", document.line(row), document.hint())
                .into())
        }
        _ => Err(format!("several columns are named {wanted:?}: pass its number").into()),
    }
}

/// The table that has a column, or else the largest.
pub fn table_with<'a>(document: &Document, tables: &'a [Layout], wanted: Option<&String>) -> &'a Layout {
    let columns = |table: &Layout| match wanted.map(|wanted| (wanted, wanted.parse::<u32>())) {
        Some((_, Ok(number))) => vec![number.wrapping_sub(1)],
        Some((name, _)) => named(document, table, name),
        None => Vec::new(),
    };
    // A block of one column beside a table is that table's new column.
    let holds = |table: &&Layout| {
        table.area.columns().len() > 1 && columns(table).iter().any(|column| table.area.columns().contains(column))
    };
    tables.iter().find(holds).or_else(|| tables.iter().find(|table| !columns(table).is_empty())).unwrap_or(&tables[0])
}

/// How many of a table's rows have a cell in a column, and the place of the last.
fn filling(document: &Document, table: &Layout, column: u32) -> (usize, usize) {
    let cells = document.cells(Area::new(table.area.rows(), column..column + 1));
    cells
        .filter_map(|cell| table.rows.binary_search(&cell.row).ok())
        .fold((0, 0), |(count, _), place| (count + 1, place))
}

/// A row and a column that someone has begun: it is filled at its top, and blank from there on. One that ends soonest is the
/// likeliest, and then the one with the active cell.
fn begun(document: &Document, tables: &[Layout]) -> Option<(u32, u32)> {
    let active = if let Origin::Book(book) = &document.origin { book.tabs[book.own].active_column } else { None };
    let mut found = Vec::new();
    for (rank, table) in tables.iter().enumerate() {
        let mut columns: Vec<u32> = document
            .cells(Area::new(table.area.top..first_row(table) + 1, Area::ALL.columns()))
            .map(|cell| cell.column)
            .collect();
        columns.dedup();
        let is_anothers = |column: &u32| {
            tables.iter().any(|other| other.area.columns().len() > 1 && other.area.contains(first_row(table), *column))
        };
        for column in columns.into_iter().filter(|column| table.area.columns().contains(column) || !is_anothers(column))
        {
            let (count, last) = filling(document, table, column);
            if count > 0 && 2 * count > last && last + 1 < table.rows.len() {
                found.push((2 * count > table.rows.len(), Some(column) != active, rank, std::cmp::Reverse(column)));
            }
        }
    }
    found.into_iter().min().map(|(.., rank, column)| (first_row(&tables[rank]), column.0))
}

/// Where examples are told apart from the table, a name that it lacks, or a last column that is full, adds a column.
/// A table whose rule is `saved` may be all examples.
pub fn choose(document: &Document, args: &TableArgs, tells_examples: bool, saves: bool) -> Result<Choice> {
    let header = args.header();
    if let Some(first) = args.at.first() {
        return Ok(Choice {
            row: first.row,
            columns: args.at.iter().map(|cell| cell.column).collect(),
            header,
            new_name: None,
        });
    }
    let tables = document.layouts()?;
    let table = table_with(document, &tables, args.column.first());
    let (row, last, next) = (first_row(table), last_column(document, table), next_column(document, table));
    let one = |row: u32, column: u32| Ok(Choice { row, columns: vec![column], header, new_name: None });
    if let Some(wanted) = args.column.first() {
        let is_new = named(document, table, wanted).is_empty()
            && wanted.parse().ok().is_none_or(|number: u32| number == next + 1);
        if is_new && tells_examples {
            return Ok(Choice {
                row,
                columns: vec![next],
                header,
                new_name: Some(wanted.clone()).filter(|name| name.parse::<u32>().is_err()),
            });
        }
        let columns = args.column.iter().map(|wanted| column(document, table, wanted)).collect::<Result<_>>()?;
        return Ok(Choice { row, columns, header, new_name: None });
    }
    let last_table = table_with(document, &tables, Some(&(last + 1).to_string()));
    let filled = filling(document, last_table, last).0;
    let is_full = filled == last_table.rows.len();
    if tells_examples {
        return one(row, if is_full || last == table.area.left { next } else { last });
    }
    // In a text file, the last column is the one unless it cannot be.
    let is_plain = matches!(document.origin, Origin::Text(_)) && filled > 0 && !is_full || saves && is_full;
    let (row, column) = begun(document, &tables).filter(|_| !is_plain).unwrap_or((first_row(last_table), last));
    one(row, column)
}

/// Adds the columns to the sheet, overrules it where the arguments do, and says what it has found.
pub fn settle(document: &mut Document, choice: &Choice) -> Result<()> {
    for (index, &column) in choice.columns.iter().enumerate() {
        if choice.columns[..index].contains(&column) {
            return Err(format!("column {} is given twice, to be filled or read", column + 1).into());
        }
        document
            .sheet
            .add_column(&document.grid, choice.row, column)
            .map_err(|error| format!("{}: {error}", document.name))?;
    }
    let table = document.table()?;
    let rows = |rows| Area::new(rows, table.area.columns());
    match choice.header {
        Some(true) => document.mark_area(MarkKind::Header, rows(head(&table)), "")?,
        Some(false) => document.mark_area(MarkKind::Data, rows(head(&table)), "")?,
        None => {}
    }
    take_in_the_whole_file(document)?;
    let table = document.table()?;
    if let Origin::Text(text) = &document.origin {
        text.check_widths(choice.columns.iter().copied().max().unwrap_or(0) as usize, |row| {
            table.rows.binary_search(&row).is_ok()
        })?;
    }
    if let Some(name) = &choice.new_name {
        let column = choice.columns[0];
        document.mark_area(MarkKind::Name, Area::new(table.area.rows(), column..column + 1), name)?;
        document.told.extend(table.header.clone().last().map(|row| Cell::text(row, column, name.clone())));
    }
    announce(document, &document.table()?, choice);
    Ok(())
}

/// Where a text file holds just one table, all its columns are that table's, also those that are blank or nearly so.
fn take_in_the_whole_file(document: &mut Document) -> Result<()> {
    let (Origin::Text(text), tables) = (&document.origin, document.layouts()?) else { return Ok(()) };
    let (own, whole) = (tables[0].area, 0..(text.width as u32).max(tables[0].area.right));
    let is_beside = |other: &Layout| {
        other.area.columns().len() > 1 && (other.area.right <= own.left || own.right <= other.area.left)
    };
    if own.columns() == whole || tables[1..].iter().any(is_beside) {
        return Ok(());
    }
    let mut marks = document.sheet.findings()?;
    marks.truncate(marks.iter().skip(1).take_while(|mark| mark.kind != MarkKind::Table).count() + 1);
    marks.iter_mut().for_each(|mark| mark.area = Area::new(mark.area.rows(), whole.clone()));
    document.mark(marks)
}

fn announce(document: &Document, table: &Layout, choice: &Choice) {
    if matches!(document.origin, Origin::Book(_)) {
        let labels: Vec<String> = choice.columns.iter().map(|&column| label(table, column)).collect();
        let column = letters(choice.columns[0]);
        say!("Filling {} ({column}) in the table {} of {}.", labels.join(" and "), table.area, document.name);
    }
    match (choice.header, table.header.clone().last()) {
        (None, Some(row)) => say!("Reading line {} as the header; pass --no-header if it is not.", document.line(row)),
        (None, None) => say!("Reading line {} as data; pass --header if it is not.", document.line(table.area.top)),
        _ => {}
    }
    let below = document.cells(Area { top: first_row(table), bottom: u32::MAX, ..table.area }).map(|cell| cell.row);
    let mut left_out: Vec<u32> = below.filter(|row| table.rows.binary_search(row).is_err()).collect();
    left_out.sort_unstable();
    left_out.dedup();
    if !left_out.is_empty() {
        let lines: Vec<String> = left_out.iter().take(NAMED_LINES).map(|&row| document.line(row).to_string()).collect();
        let more = if left_out.len() > NAMED_LINES {
            format!(" and {} more", left_out.len() - NAMED_LINES)
        } else {
            String::new()
        };
        say!("Leaving out line(s) {}{more}, as totals, notes or other tables.", lines.join(", "));
    }
}
