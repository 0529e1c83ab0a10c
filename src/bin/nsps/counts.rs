//! What has been done to the cells.

use nsps::internal::short;

use crate::terminal::say;

#[derive(Default)]
pub struct Counts {
    pub filled: u64,
    pub protected: u64,
    unfilled: u64,
    first_unfilled_line: Option<u64>,
    unfamiliar: u64,
    /// The first of those: its line, and the cell that is new.
    first_unfamiliar: Option<(u64, String)>,
}

impl Counts {
    pub fn add_unfilled(&mut self, line: u64) {
        self.unfilled += 1;
        self.first_unfilled_line = Some(self.first_unfilled_line.map_or(line, |first| first.min(line)));
    }

    pub fn add_unfamiliar(&mut self, line: u64, cell: &str) {
        self.unfamiliar += 1;
        self.first_unfamiliar.get_or_insert_with(|| (line, short(cell)));
    }

    pub fn report(self) {
        let Counts { filled, protected, unfilled, first_unfilled_line, unfamiliar, first_unfamiliar } = self;
        say!("Filled {filled} cell(s).");
        if let Some(line) = first_unfilled_line {
            say!("Left {unfilled} blank, for which the program has no output; the first is on line {line}.");
        }
        if let Some((line, cell)) = first_unfamiliar {
            say!(
                "Check {unfamiliar} row(s) that are unlike those the program was learned on; the first is on line {line}: {cell}."
            );
        }
        if protected > 0 {
            say!(
                "Put an apostrophe before {protected} that a spreadsheet would have taken for formulas; --no-formula-guard turns that off."
            );
        }
    }
}
