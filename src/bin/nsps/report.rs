//! What `nsps fill` tells a person about how far the filled column can be trusted.

use nsps::{Doubt, Place, Reason};

use crate::Result;
use crate::column::Column;
use crate::layout::Table;
use crate::others::Other;

/// The most doubtful row is always shown, and up to so many that score at least this.
const SHOWN_DOUBTS: usize = 5;
const STRONG_DOUBT: f64 = 0.2;
/// The cells of a row that are shown, and the characters of each.
const SHOWN_CELLS: usize = 4;
const SHOWN_CHARACTERS: usize = 80;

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

/// A line for each example that the rule disagrees with.
pub fn slips(column: &Column) -> Result<String> {
    let mut report = String::new();
    for exception in column.filler.exceptions() {
        let (line, typed) = (column.rows.lines[exception.example], column.filler.output(exception.example)?);
        let (typed, expected) = (short(&typed.unwrap_or_default()), short(&exception.expected));
        report += &match exception.is_a_slip {
            true => format!("Line {line} may be a slip: it has {typed}, and the others suggest {expected}.\n"),
            false => format!("Line {line} has {typed}, where the rule gives {expected}. Type more rows like it.\n"),
        };
    }
    Ok(report)
}

/// The rows worth checking, or that there are none.
pub fn doubts(column: &Column) -> Result<String> {
    let mut doubts = column.filler.doubts(SHOWN_DOUBTS, None)?;
    doubts.retain(|doubt| column.is_open[doubt.row]);
    doubts.truncate(doubts.partition_point(|doubt| doubt.score >= STRONG_DOUBT).max(1));
    let mut lines = String::new();
    for doubt in &doubts {
        lines += &format!("  {}{}\n", row_in_short(column, doubt.row)?, remark(column, doubt)?);
    }
    Ok(match column.filler.question().filter(|&row| column.is_open[row]) {
        _ if !lines.is_empty() => format!("Worth checking:\n{lines}"),
        Some(row) if column.filler.confidence() == 0.0 => {
            format!("Type the output of {}next.\n", row_in_short(column, row)?)
        }
        _ if column.is_open.contains(&true) => "No filled row looks doubtful.\n".into(),
        _ => String::new(),
    })
}

fn row_in_short(column: &Column, row: usize) -> Result<String> {
    let cells: String = cells_to_show(column, row)?.into_iter().map(|(_, cell)| short(cell) + " ").collect();
    Ok(format!("line {}: {cells}", column.rows.lines[row]))
}

/// The first few of a row's cells that the rule reads, or of any if it reads none, each with its column in the table.
pub fn cells_to_show(column: &Column, row: usize) -> Result<Vec<(usize, &str)>> {
    let reads = column.filler.program().reads();
    let mut cells = Vec::new();
    for (place, input) in column.wiring.inputs.iter().enumerate() {
        if let Some(input) = input.filter(|_| cells.len() < SHOWN_CELLS && (reads.is_empty() || reads.contains(&place)))
        {
            cells.push((input, column.filler.cell(row, place)?));
        }
    }
    Ok(cells)
}

fn remark(column: &Column, doubt: &Doubt) -> Result<String> {
    let Some(output) = column.filler.output(doubt.row)? else { return Ok("has no output".into()) };
    let rival =
        column.filler.alternatives(doubt.row)?.into_iter().map(|(other, _)| other).find(|other| *other != output);
    let output = short(&output);
    Ok(match (rival, doubt.reason) {
        (Some(rival), Reason::Disagreement) => format!("gives {output}, but could be {}", short(&rival)),
        (_, Reason::Unusual) => format!("gives {output}, and looks unlike the examples"),
        _ => format!("gives {output}, on which likely programs disagree"),
    })
}

/// In quotes, and without its middle if it is long.
pub fn short(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    match characters.len().checked_sub(SHOWN_CHARACTERS) {
        Some(hidden @ 1..) => {
            let (head, tail) = characters.split_at(SHOWN_CHARACTERS / 2);
            format!("{:?}", String::from_iter(head) + "…" + &String::from_iter(&tail[hidden..]))
        }
        _ => format!("{text:?}"),
    }
}

fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

/// The formula for the first row of data, as a spreadsheet would number it. Each other table is taken to be on a sheet
/// of its name.
pub fn formula(table: &Table, column: &Column, others: &[Other]) -> Result<String> {
    let is_unbroken = column.rows.is_unbroken && others.iter().all(|other| other.rows.is_unbroken);
    if column.filler.program().needs_table() && !is_unbroken {
        return Err("there is no formula that reads other rows where blank rows stand among them".into());
    }
    let target = column.wiring.target;
    let kinds = (0..).zip(table.kinds(column.rows.first_row)).map(|(at, kind)| if at == target { '-' } else { kind });
    let kinds = String::from_iter(kinds);
    let first_cell = format!("A{}", column.rows.first_row);
    let first_cells: Vec<String> =
        others.iter().map(|other| format!("'{}'!A{}", other.name.replace('\'', "''"), other.rows.first_row)).collect();
    let mut places = vec![Place::new("", &first_cell, &kinds)];
    places.extend(
        others.iter().zip(&first_cells).map(|(other, first_cell)| Place::new(&other.name, first_cell, &other.kinds)),
    );
    let is_from_1904 = table.origin.as_ref().is_some_and(|origin| origin.book.has_dates_from_1904);
    let formula = column.filler.formula(&places, is_from_1904, None)?;
    Ok(format!("Formula for {}{}: {}", letters(target), column.rows.first_row, formula.text))
}
