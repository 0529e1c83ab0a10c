//! `--ask`: puts the filler's questions to the person at the terminal, until the column can be trusted or is beyond it.

use std::fs::File;
use std::io::{self, BufRead, BufReader};

use nsps::Standing;

use crate::Result;
use crate::column::{Column, Reading};
use crate::report::{self, short};
use crate::terminal::{self, say};

/// Standard input, unless the table came from there.
pub fn keyboard(table_is_piped: bool) -> Result<Box<dyn BufRead>> {
    if !table_is_piped {
        return Ok(Box::new(io::stdin().lock()));
    }
    let terminal = File::open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" });
    let terminal = terminal.map_err(|error| format!("--ask needs a terminal when the table is piped in: {error}"))?;
    Ok(Box::new(BufReader::new(terminal)))
}

/// The end of the input ends the questions.
pub fn interview(column: &mut Column, reading: Reading, keyboard: &mut dyn BufRead) -> Result<()> {
    let label = reading.table.label(column.wiring.target, reading.header);
    while let Some(row) = column.filler.question().filter(|_| column.filler.standing() != Standing::Beyond) {
        say!("Line {}:", column.rows.lines[row]);
        for (input, cell) in report::cells_to_show(column, row)? {
            say!("  {}: {}", reading.table.label(input, reading.header), short(cell));
        }
        let shown = column.filler.output(row)?.unwrap_or_default();
        terminal::write(&match shown.is_empty() {
            true => format!("Type its {label}, or press Enter if that is blank: "),
            false => format!("Is its {label} {}? Press Enter for yes, or type it: ", short(&shown)),
        });
        let mut answer = String::new();
        if keyboard.read_line(&mut answer).map_err(|error| format!("the answer cannot be read: {error}"))? == 0 {
            say!("");
            break;
        }
        let typed = answer.trim_end_matches(['\n', '\r']);
        column.tell(row, if typed.is_empty() { &shown } else { reading.meant(typed) })?;
        column.filler.learn(None)?;
    }
    Ok(())
}
