//! What `nsps fill` tells a person about how far the filled column can be trusted.

use nsps::internal::{sheet, short};
use nsps::{Area, Note, NoteKind};

use crate::Result;
use crate::document::{Document, label};

/// The most doubtful row is always shown, and up to so many that score at least this.
const SHOWN_DOUBTS: usize = 5;
const STRONG_DOUBT: f64 = 0.2;
/// The cells of a row that are shown.
const SHOWN_CELLS: usize = 4;

/// The confidence in words, and in percent.
pub fn confidence(chance: f64) -> String {
    let words = match chance {
        0.9.. => "sure",
        0.6.. => "likely",
        0.2.. => "unsure",
        _ => "a guess",
    };
    // Never quite 100.
    format!("{words} ({}% that every row is right)", ((100.0 * chance) as u32).min(99))
}

/// Each is whole lines.
pub struct Remarks {
    pub on_the_tables: String,
    pub slips: String,
    /// The rows worth checking, or that there are none.
    pub doubts: String,
    pub has_open_rows: bool,
}

/// What could not be read.
pub fn on_the_tables(document: &Document, notes: &[Note]) -> Result<String> {
    let table = document.table()?;
    let line = |note: &Note| match note.kind {
        NoteKind::Unread => format!("{} {}; pass --input to choose.\n", label(&table, note.column), note.text),
        NoteKind::Uncomputed => format!("The table {}.\n", note.text),
        _ => String::new(),
    };
    Ok(notes.iter().map(line).collect())
}

impl Remarks {
    pub fn of(document: &Document, column: u32) -> Result<Self> {
        let (notes, report) = (document.sheet.notes(column, SHOWN_DOUBTS, None)?, document.sheet.report(column)?);
        let (mut slips, mut checks, mut count) = (String::new(), String::new(), 0);
        for note in &notes {
            match note.kind {
                NoteKind::Slip | NoteKind::Unexplained => {
                    slips += &format!("Line {} {}.\n", document.line(note.row), note.text)
                }
                NoteKind::Error => checks += &format!("  line {}: {}\n", document.line(note.row), note.text),
                NoteKind::Disagreement | NoteKind::NoOutput | NoteKind::Unusual
                    if count == 0 || note.score >= STRONG_DOUBT =>
                {
                    checks += &format!("  {}{}\n", row_in_short(document, note.row, column)?, note.text);
                    count += 1;
                }
                _ => {}
            }
        }
        let table = document.table()?;
        let typed = document.cells(Area::new(table.area.rows(), column..column + 1));
        let has_open_rows = typed.filter(|cell| table.rows.binary_search(&cell.row).is_ok()).count() < table.rows.len();
        let doubts = match report.question {
            _ if !checks.is_empty() => format!("Worth checking:\n{checks}"),
            Some(row) if report.confidence == 0.0 => {
                format!("Type the output of {}next.\n", row_in_short(document, row, column)?)
            }
            _ if has_open_rows => "No filled row looks doubtful.\n".into(),
            _ => String::new(),
        };
        Ok(Self { on_the_tables: on_the_tables(document, &notes)?, slips, doubts, has_open_rows })
    }
}

fn row_in_short(document: &Document, row: u32, column: u32) -> Result<String> {
    let cells: String = cells_to_show(document, row, column)?.into_iter().map(|(_, cell)| short(&cell) + " ").collect();
    Ok(format!("line {}: {cells}", document.line(row)))
}

/// The first few of a row's cells that a column's rule reads, or of any if it reads none, each with its column.
pub fn cells_to_show(document: &Document, row: u32, column: u32) -> Result<Vec<(u32, String)>> {
    let wiring = sheet::wiring(&document.sheet, column)?;
    let reads = document.sheet.program(column)?.map(|program| program.reads()).unwrap_or_default();
    let mut columns: Vec<u32> = reads.into_iter().filter_map(|read| wiring[read]).collect();
    if columns.is_empty() {
        columns = document.table()?.area.columns().filter(|&other| other != column).collect();
    }
    Ok(columns.into_iter().take(SHOWN_CELLS).map(|column| (column, document.text(row, column))).collect())
}
