//! `--ask`: puts the filler's questions to the person at the terminal, until the column can be trusted or is beyond it.

use std::fs::File;
use std::io::{self, BufRead, BufReader};

use nsps::internal::{sheet, short};
use nsps::{Area, Cell, Standing};

use crate::document::{Document, label};
use crate::terminal::{self, say};
use crate::{Result, report};

/// Standard input, unless the table came from there.
pub fn keyboard(table_is_piped: bool) -> Result<Box<dyn BufRead>> {
    if !table_is_piped {
        return Ok(Box::new(io::stdin().lock()));
    }
    let terminal = File::open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" });
    let terminal = terminal.map_err(|error| format!("--ask needs a terminal when the table is piped in: {error}"))?;
    Ok(Box::new(BufReader::new(terminal)))
}

/// The end of the input ends the questions. `typed` makes the cell for an answer in a row.
pub fn interview(
    document: &mut Document,
    column: u32,
    typed: &impl Fn(&str, u32) -> Cell<'static>,
    keyboard: &mut dyn BufRead,
) -> Result<()> {
    let table = document.table()?;
    let question = |document: &Document| {
        document.sheet.report(column).map(|own| own.question.filter(|_| own.standing != Standing::Beyond))
    };
    while let Some(row) = question(document)? {
        say!("Line {}:", document.line(row));
        for (input, cell) in report::cells_to_show(document, row, column)? {
            say!("  {}: {}", label(&table, input), short(&cell));
        }
        let offer = document
            .sheet
            .cells(Area::new(row..row + 1, column..column + 1))?
            .pop()
            .unwrap_or(Cell::text(row, column, ""));
        let (label, shown) = (label(&table, column), sheet::in_full(&offer, document.is_1904()));
        terminal::write(&match shown.is_empty() {
            true => format!("Type its {label}, or press Enter if that is blank: "),
            false => format!("Is its {label} {}? Press Enter for yes, or type it: ", short(&shown)),
        });
        let mut answer = String::new();
        if keyboard.read_line(&mut answer).map_err(|error| format!("the answer cannot be read: {error}"))? == 0 {
            say!("");
            break;
        }
        let answer = answer.trim_end_matches(['\n', '\r']);
        document.tell(vec![if answer.is_empty() { offer } else { typed(answer, row) }])?;
        document.sheet.learn(None)?;
    }
    Ok(())
}
